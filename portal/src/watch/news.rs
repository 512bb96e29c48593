//! The stored news. All that reads it goes by the reader's rights of that moment.

use std::collections::BTreeMap;

use jiff::Timestamp;
use pdml_toolkit::marking::{Clearance, Marking};
use serde::Deserialize;

use super::check::json;
use super::list::Title;
use super::story::Story;
use crate::accounts::Account;
use crate::federation::Served;
use crate::store::{Connection, Row, now, rfc3339, shown_time, values};
use crate::{Problem, Visit, secret};

/// Half of an id is its time, and half is random.
const HALF_ID: usize = 16;
/// `?1` is the account, and `?2` its rights.
const VISIBLE: &str = "news.account = ?1 AND (news.marking | ?2) = ?2";

pub(super) struct News {
    pub id: String,
    pub watch: String,
    /// That of its watch, if the reader may see it.
    pub title: Option<Title>,
    pub at: i64,
    pub marking: Marking,
    pub story: Story,
    pub is_read: bool,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct Reading {
    /// The latest piece that the reader has seen. Without it, all.
    through: Option<String>,
}

/// In the transaction that stores what the watch has seen.
pub(super) fn add(
    store: &Connection,
    account: i64,
    watch: &str,
    mail: bool,
    stories: &[(Story, Marking)],
) -> Result<(), Problem> {
    // Later than all the account's news, whatever the clock does, or a cursor would pass over it.
    let last = "SELECT max(id) FROM news WHERE account = ?";
    let last: Option<String> = store.one(last, values![account])?;
    let last = last.and_then(|id| i64::from_str_radix(id.get(..HALF_ID)?, 16).ok()).unwrap_or(0);
    let moment = Timestamp::now().as_microsecond().max(last + 1);
    // Ids are sorted within a marking only, so that their gaps say nothing of the others.
    let mut by_marking: BTreeMap<Marking, Vec<&Story>> = BTreeMap::new();
    for (story, marking) in stories {
        by_marking.entry(*marking).or_default().push(story);
    }
    let mut rows = Vec::new();
    for (marking, stories) in by_marking {
        let mut tails = stories.iter().map(|_| secret::random()).collect::<Result<Vec<_>, _>>()?;
        tails.sort();
        for (story, tail) in stories.iter().zip(tails) {
            let id = format!("{moment:016x}{}", &tail[..HALF_ID]);
            rows.extend(values![account, id, watch, now(), marking.bits(), json(story)?, mail]);
        }
    }
    store.insert("news (account, id, watch, at, marking, story, awaits_mail)", &rows)
}

pub(super) fn is_id(text: &str) -> bool {
    text.len() == 2 * HALF_ID && text.bytes().all(|it| matches!(it, b'0'..=b'9' | b'a'..=b'f'))
}

/// An id that is safe to put in SQL.
pub(super) fn checked_id<'a>(name: &str, text: &'a str) -> Result<&'a str, Problem> {
    let refusal = || Problem::InvalidRequest(format!("`{name}` takes the id of a piece of news"));
    is_id(text).then_some(text).ok_or_else(refusal)
}

/// What the reader may see of those that `rest` selects and orders. None is noted as served yet.
pub(super) async fn select(visit: &Visit, rest: String) -> Result<Vec<News>, Problem> {
    let Account { id, clearance, .. } = *visit.signed_in()?;
    let selected = visit.shared()?.store.read(move |store| {
        let query = format!(
            "SELECT news.*, title FROM news JOIN watch ON watch.id = news.watch
             WHERE {VISIBLE} {rest}"
        );
        let rows = store.all(&query, values![id, clearance.bits()])?;
        rows.into_iter().map(|row| News::of(&row, clearance)).collect()
    });
    selected.await
}

/// Cuts what [`select`] gave to a page, notes that as served, and says whether there is more.
pub(super) fn serve(visit: &Visit, news: &mut Vec<News>, most: usize) -> bool {
    let has_more = news.len() > most;
    news.truncate(most);
    for piece in news.iter() {
        let own = Served { sites: piece.story.sites.clone(), marking: piece.marking };
        for served in piece.title.iter().map(Title::served).chain([own]) {
            visit.federation().note_served(&served);
        }
    }
    has_more
}

/// For each watch that has any.
pub(super) async fn unread(visit: &Visit) -> Result<BTreeMap<String, u32>, Problem> {
    let Account { id, clearance, .. } = *visit.signed_in()?;
    let counted = visit.shared()?.store.read(move |store| {
        let query = format!(
            "SELECT watch, count(*) FROM news WHERE {VISIBLE} AND NOT is_read GROUP BY watch"
        );
        Ok(store.all::<(String, u32)>(&query, values![id, clearance.bits()])?.into_iter().collect())
    });
    counted.await
}

pub(super) async fn mark_read(visit: &Visit, Reading { through }: Reading) -> Result<(), Problem> {
    let Account { id, clearance, .. } = *visit.signed_in()?;
    through.as_deref().map(|id| checked_id("through", id)).transpose()?;
    let update =
        format!("UPDATE news SET is_read = TRUE WHERE {VISIBLE} AND id <= coalesce(?3, id)");
    let marked = visit.shared()?.store.write(move |store| {
        store.execute(&update, values![id, clearance.bits(), through])?;
        Ok(())
    });
    marked.await
}

impl News {
    fn of(row: &Row, rights: Clearance) -> Result<Self, Problem> {
        let story: String = row.get("story")?;
        Ok(Self {
            id: row.get("id")?,
            watch: row.get("watch")?,
            title: Title::read(row.get("title")?, rights)?,
            at: row.get("at")?,
            marking: Marking::from_bits(row.get("marking")?),
            story: serde_json::from_str(&story).map_err(Problem::internal)?,
            is_read: row.get("is_read")?,
        })
    }

    pub fn time(&self) -> String {
        shown_time(self.at)
    }

    pub fn timestamp(&self) -> String {
        rfc3339(self.at)
    }
}
