//! The form, the progress, and the result.

use std::sync::Arc;
use std::time::Duration;

use actix_multipart::Multipart;
use actix_web::http::header::REFRESH;
use actix_web::web::Path;
use actix_web::{CustomizeResponder, Either, HttpResponse, Responder, ResponseError};
use askama::Template;
use futures_util::TryStreamExt;

use super::export::number;
use super::finding::Mark;
use super::jobs::{IDLE_MINUTES, Job, Place, State};
use super::list::List;
use super::run::{Row, Screening};
use super::{MOST_BYTES, MOST_ROWS, api, too_many_bytes};
use crate::overview::{counted, with_thousands};
use crate::web::Page;
use crate::web::links::url;
use crate::web::page::see_other;
use crate::web::request::Parameters;
use crate::{Problem, Visit};

const ROWS_ON_PAGE: usize = 200;
/// Of the list's own columns, and of one row's items. The downloads have them all.
const MOST_COLUMNS_SHOWN: usize = 6;
const MOST_ITEMS_SHOWN: usize = 5;
const MOST_FIELDS: usize = 10;
/// A short list is done by then, and its reader never sees the page of progress.
const PATIENCE: Duration = Duration::from_millis(1_500);
const REFRESH_SECONDS: u32 = 2;

#[derive(Default, Template)]
#[template(path = "screening/form.html")]
struct Form {
    pasted: String,
    column: String,
    fault: Option<String>,
}

#[derive(Template)]
#[template(path = "screening/progress.html")]
struct Progress<'a> {
    id: &'a str,
    rows: String,
    /// How many of how many different numbers; `None` while it waits for its turn.
    done: Option<(usize, usize)>,
    failure: Option<String>,
}

#[derive(Template)]
#[template(path = "screening/result.html")]
struct Outcome<'a> {
    id: &'a str,
    screening: &'a Screening,
    began: String,
    only: Option<Mark>,
    /// Text that the rows must have.
    text: &'a str,
    rows: Vec<Row<'a>>,
    matching: usize,
    page: usize,
}

pub(super) async fn form() -> Result<Page, Problem> {
    Page::new("Screen a list", &Form::default())
}

pub(super) async fn submit(
    visit: Visit,
    fields: Multipart,
) -> Result<Either<Page, HttpResponse>, Problem> {
    let mut form = Form::default();
    let started = async {
        // A refusal waits until the form is read, so that it can be shown again.
        let (place, bytes) = (Place::take(&visit), form.receive(fields).await?);
        let (place, column) = (place?, form.column.clone());
        let list = visit.work(move || List::read(&bytes, Some(&column))).await?;
        start(place, Arc::new(list)).await
    };
    match started.await {
        Ok(response) => Ok(Either::Right(response)),
        Err(problem) => {
            form.fault = Some(problem.sentence());
            Ok(Either::Left(Page::new("Screen a list", &form)?.status(problem.status_code())))
        }
    }
}

pub(super) async fn again(visit: Visit, id: Path<String>) -> Result<HttpResponse, Problem> {
    let list = Arc::clone(&Job::find(&visit, &id).await?.list);
    start(Place::take(&visit)?, list).await
}

async fn start(place: Place, list: Arc<List>) -> Result<HttpResponse, Problem> {
    let (id, job) = place.start(list).await?;
    job.settle(PATIENCE).await;
    Ok(see_other(&format!("/screen/{id}")))
}

pub(super) async fn show(
    visit: Visit,
    id: Path<String>,
    parameters: Parameters,
) -> Result<CustomizeResponder<Page>, Problem> {
    let job = Job::find(&visit, &id).await?;
    let rows = counted(job.list.lines.len(), "row");
    let mut progress = Progress { id: &id, rows, done: None, failure: None };
    match job.state(&visit) {
        State::Done(screening) => {
            let outcome = Outcome::of(&id, &job, &screening, &parameters)?;
            return Ok(Page::new("Screened list", &outcome)?.customize());
        }
        State::Failed(problem) => {
            progress.failure = Some(problem.sentence());
            let page = Page::new(problem.kind().2, &progress)?;
            return Ok(page.status(problem.status_code()).customize());
        }
        State::Waiting => {}
        State::Running { done, of } => progress.done = Some((done, of)),
    }
    let page = Page::new("Screening a list", &progress)?;
    Ok(page.customize().insert_header((REFRESH, REFRESH_SECONDS)))
}

impl Form {
    fn limits() -> String {
        format!(
            "Up to {} rows and {} MB. The result is kept until {IDLE_MINUTES} minutes after you \
             last open it.",
            figure(MOST_ROWS),
            MOST_BYTES >> 20
        )
    }

    /// Gives the file, or else what was pasted.
    async fn receive(&mut self, mut fields: Multipart) -> Result<Vec<u8>, Problem> {
        let broken = |error| Problem::InvalidRequest(format!("the form cannot be read: {error}"));
        let (mut file, mut received) = (Vec::new(), 0);
        for _ in 0..MOST_FIELDS {
            let Some(field) = fields.try_next().await.map_err(broken)? else { break };
            let name = field.name().unwrap_or_default().to_owned();
            let bytes = api::receive(field, &mut received).await?;
            match name.as_str() {
                _ if received > MOST_BYTES => {}
                "list" => self.pasted = String::from_utf8_lossy(&bytes).into_owned(),
                "column" => self.column = String::from_utf8_lossy(&bytes).into_owned(),
                "file" => file = bytes,
                _ => {}
            }
        }
        match (file.is_empty(), self.pasted.trim().is_empty()) {
            _ if received > MOST_BYTES => Err(too_many_bytes()),
            (true, false) => Ok(self.pasted.clone().into_bytes()),
            (false, true) => Ok(file),
            (true, true) => {
                Err(super::unreadable("paste some numbers, or choose a file that has some"))
            }
            (false, false) => {
                Err(super::unreadable("paste numbers or choose a file, but not both"))
            }
        }
    }
}

impl<'a> Outcome<'a> {
    fn of(
        id: &'a str,
        job: &Job,
        screening: &'a Screening,
        parameters: &'a Parameters,
    ) -> Result<Self, Problem> {
        let (only, text) = (api::mark(parameters)?, parameters.get("text").unwrap_or_default());
        let sought = text.trim().to_lowercase();
        let has_text = |row: &Row| {
            let items = row.finding.exact().flat_map(|item| [number(item), item.heading()]);
            let mut texts = row.cells.iter().copied().chain([row.query]).chain(items);
            sought.is_empty() || texts.any(|text| text.to_lowercase().contains(&sought))
        };
        let rows = screening.rows().filter(|row| only.is_none_or(|mark| mark == row.finding.mark));
        let mut rows: Vec<Row> = rows.filter(has_text).collect();
        let matching = rows.len();
        let page = parameters.get("page").map_or(Ok(1), str::parse::<usize>);
        let page = page.map_err(|_| Problem::InvalidRequest("page= takes a number".to_owned()))?;
        let page = page.clamp(1, matching.div_ceil(ROWS_ON_PAGE).max(1));
        rows.truncate(page * ROWS_ON_PAGE);
        rows.drain(..(page - 1) * ROWS_ON_PAGE);
        let began = job.began.strftime("%Y-%m-%d %H:%M UTC").to_string();
        Ok(Self { id, screening, began, only, text, rows, matching, page })
    }

    fn link(&self, only: Option<Mark>, page: usize) -> String {
        let page = page.to_string();
        let parameters =
            [("status", only.map_or("", Mark::code)), ("text", self.text), ("page", &page)];
        let given = parameters.into_iter().filter(|it| !it.1.is_empty() && *it != ("page", "1"));
        url(&format!("/screen/{}", self.id), given).trim_end_matches('?').to_owned()
    }

    /// Each mark that some row has, after all of them: its words, its link, and whether it is shown.
    fn tabs(&self) -> Vec<(String, String, bool)> {
        let marks = self.screening.counts().into_iter().map(|(mark, count)| (Some(mark), count));
        let tab = |(mark, count): (Option<Mark>, usize)| {
            let words = format!("{} ({})", mark.map_or("All", Mark::words), figure(count));
            (words, self.link(mark, 1), mark == self.only)
        };
        [(None, self.screening.list.lines.len())].into_iter().chain(marks).map(tab).collect()
    }

    fn download(&self, format: &str) -> String {
        let partial = (!self.screening.is_complete()).then_some(("partial", "true"));
        let only = self.only.map(|mark| ("status", mark.code()));
        let parameters = [("format", format)].into_iter().chain(only).chain(partial);
        url(&format!("/api/v1/screen/{}", self.id), parameters)
    }

    fn neighbours(&self) -> Vec<(&'static str, String)> {
        let previous = (self.page > 1).then(|| ("Previous", self.page - 1));
        let next = (self.page * ROWS_ON_PAGE < self.matching).then(|| ("Next", self.page + 1));
        previous.into_iter().chain(next).map(|it| (it.0, self.link(self.only, it.1))).collect()
    }

    fn range(&self) -> String {
        let before = (self.page - 1) * ROWS_ON_PAGE;
        let [first, last] = [before + 1, before + self.rows.len()].map(figure);
        format!("Rows {first} to {last} of {}", figure(self.matching))
    }

    /// The list's own columns, apart from that of the numbers.
    fn columns(&self) -> impl Iterator<Item = usize> {
        let list = &self.screening.list;
        (0..list.headings.len()).filter(|at| Some(*at) != list.own_column)
    }

    fn headings(&self) -> Vec<&str> {
        let heading = |at: usize| self.screening.list.headings[at].as_str();
        self.columns().take(MOST_COLUMNS_SHOWN).map(heading).collect()
    }

    fn given(&self, row: &Row<'a>) -> Vec<&'a str> {
        let cell = |at: usize| row.cells.get(at).copied().unwrap_or_default();
        self.columns().take(MOST_COLUMNS_SHOWN).map(cell).collect()
    }
}

impl Row<'_> {
    fn look_up_url(&self) -> String {
        url("/lookup", [("q", self.query)])
    }

    /// The items shown, each with its number, and how many more there are.
    fn shown(&self) -> (Vec<(&str, &crate::lookup::ItemSummary)>, usize) {
        let items = || self.finding.exact().chain(self.finding.similar());
        let shown = items().take(MOST_ITEMS_SHOWN).map(|item| (number(item), item)).collect();
        (shown, items().count().saturating_sub(MOST_ITEMS_SHOWN))
    }
}

fn figure(count: usize) -> String {
    with_thousands(&count.to_string())
}
