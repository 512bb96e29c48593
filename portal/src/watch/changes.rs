//! `GET /api/v1/changes`: an account's news, for a program that polls.

use std::fmt::{self, Write};

use actix_web::HttpResponse;
use serde::Serialize;

use super::news::{self, News, is_id};
use super::story::Story;
use crate::federation::Release;
use crate::web::request::Parameters;
use crate::{Problem, Visit};

const USUAL_PAGE: usize = 100;
const LARGEST_PAGE: usize = 1_000;
/// How many sets of rights a cursor keeps apart. Beyond that, news may come again.
const MOST_MARKS: usize = 16;
const START: &str = "start";

/// What a reader has been given: for each set of rights that they have polled with, all that it
/// admits up to one id. So news that was hidden when the cursor passed it comes once it is not.
#[derive(Default)]
struct Cursor(Vec<(u16, String)>);

#[derive(Serialize)]
struct Answer<'a> {
    changes: Vec<Change<'a>>,
    cursor: String,
    more: bool,
    #[serde(flatten)]
    release: Option<Release>,
}

#[derive(Serialize)]
struct Change<'a> {
    id: &'a str,
    watch: &'a str,
    at: String,
    #[serde(flatten)]
    story: &'a Story,
    marking: String,
    read: bool,
}

pub(super) async fn since(visit: Visit, parameters: Parameters) -> Result<HttpResponse, Problem> {
    let mut cursor =
        Cursor::read(parameters.get("since").unwrap_or_default()).ok_or_else(|| {
            Problem::InvalidRequest("since= takes the `cursor` of an earlier answer".to_owned())
        })?;
    let limit = parameters.get("limit").map_or(Some(USUAL_PAGE), |text| text.parse().ok());
    let limit = limit.filter(|it| (1..=LARGEST_PAGE).contains(it)).ok_or_else(|| {
        Problem::InvalidRequest(format!("limit= takes a number from 1 to {LARGEST_PAGE}"))
    })?;
    let rest = format!("{} ORDER BY news.id LIMIT {}", cursor.not_given(), limit + 1);
    let mut news = news::select(&visit, rest).await?;
    for piece in &mut news {
        piece.title = None;
    }
    let more = news::serve(&visit, &mut news, limit);
    if let Some(last) = news.last() {
        cursor.advance(visit.federation().clearance().bits(), &last.id);
    }
    let (changes, release) = (news.iter().map(Change::of).collect(), visit.federation().release());
    Ok(HttpResponse::Ok().json(Answer { changes, cursor: cursor.to_string(), more, release }))
}

impl<'a> Change<'a> {
    fn of(news: &'a News) -> Self {
        let (at, marking) = (news.timestamp(), news.marking.to_string());
        Self {
            id: &news.id,
            watch: &news.watch,
            at,
            story: &news.story,
            marking,
            read: news.is_read,
        }
    }
}

impl Cursor {
    fn read(text: &str) -> Option<Self> {
        if text.is_empty() || text == START {
            return Some(Self::default());
        }
        let mark = |mark: &str| {
            let (rights, id) = mark.split_once('-').filter(|(_, id)| is_id(id))?;
            Some((u16::from_str_radix(rights, 16).ok()?, id.to_owned()))
        };
        let marks: Vec<_> = text.split('.').map(mark).collect::<Option<_>>()?;
        (marks.len() <= MOST_MARKS).then_some(Self(marks))
    }

    /// As conditions in SQL.
    fn not_given(&self) -> String {
        self.0.iter().fold(String::new(), |mut sql, (rights, id)| {
            let _ = write!(sql, " AND (news.marking & ~{rights} <> 0 OR news.id > '{id}')");
            sql
        })
    }

    fn advance(&mut self, rights: u16, last: &str) {
        self.0.retain(|(earlier, id)| earlier & !rights != 0 || id.as_str() > last);
        self.0.insert(0, (rights, last.to_owned()));
        self.0.truncate(MOST_MARKS);
    }
}

impl fmt::Display for Cursor {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let marks: Vec<String> =
            self.0.iter().map(|(rights, id)| format!("{rights:x}-{id}")).collect();
        if marks.is_empty() { f.write_str(START) } else { f.write_str(&marks.join(".")) }
    }
}
