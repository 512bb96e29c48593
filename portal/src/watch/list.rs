//! An account's watches: starting, listing and stopping them.

use std::collections::BTreeSet;
use std::sync::Arc;

use actix_web::http::StatusCode;
use pdml_toolkit::marking::{Clearance, Marking};
use serde::{Deserialize, Serialize};

use super::check::check;
use crate::accounts::Account;
use crate::federation::Served;
use crate::store::{Connection, Row, now, shown_time, values};
use crate::web::request::Parameters;
use crate::{Lookup, Problem, Question, Visit, secret};

const MOST_WATCHES: i64 = 200;
const ID_DIGITS: usize = 20;
const COLUMNS: &str = "id, query, below, mail, created, title, checked, lacks";

#[derive(Clone)]
pub(super) struct Watch {
    pub id: String,
    pub query: String,
    pub below: bool,
    pub mail: bool,
    pub created: i64,
    /// `None` if its item is not found, or may not be seen. Nor is `query` then to be shown.
    pub title: Option<Title>,
    pub checked: Option<i64>,
    pub lacks: Vec<String>,
}

#[derive(Clone, Serialize, Deserialize)]
pub(super) struct Title {
    pub number: String,
    pub name: Option<String>,
    pub marking: Marking,
    pub sites: BTreeSet<String>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct Options {
    #[serde(default)]
    below: bool,
    #[serde(default)]
    mail: bool,
}

impl Title {
    /// A stored one, if a reader with these rights may see it.
    pub fn read(stored: Option<String>, rights: Clearance) -> Result<Option<Self>, Problem> {
        let title = stored.map(|json| serde_json::from_str::<Self>(&json)).transpose();
        Ok(title.map_err(Problem::internal)?.filter(|title| rights.admits(title.marking)))
    }

    pub fn served(&self) -> Served {
        Served { sites: self.sites.clone(), marking: self.marking }
    }
}

impl Watch {
    /// With its title, if `rights` admit that.
    pub fn load(
        store: &Connection,
        account: i64,
        id: &str,
        rights: Clearance,
    ) -> Result<Option<Self>, Problem> {
        let query = format!("SELECT {COLUMNS} FROM watch WHERE account = ? AND id = ?");
        store.optional(&query, values![account, id])?.map(|row| Self::of(&row, rights)).transpose()
    }

    fn of(row: &Row, rights: Clearance) -> Result<Self, Problem> {
        let lacks: String = row.get("lacks")?;
        Ok(Self {
            id: row.get("id")?,
            query: row.get("query")?,
            below: row.get("below")?,
            mail: row.get("mail")?,
            created: row.get("created")?,
            title: Title::read(row.get("title")?, rights)?,
            checked: row.get("checked")?,
            lacks: serde_json::from_str(&lacks).map_err(Problem::internal)?,
        })
    }

    pub fn question(&self) -> Result<Question, Problem> {
        Parameters::read(&self.query).question()
    }

    pub fn last_check(&self) -> Option<String> {
        self.checked.map(shown_time)
    }

    pub fn url(&self) -> String {
        format!("/lookup?{}", self.query)
    }
}

/// The query string that names what is to be watched, and the look-up of that.
pub(super) async fn subject(
    visit: &Visit,
    parameters: &Parameters,
) -> Result<(String, Arc<Lookup>), Problem> {
    if parameters.get("serial").is_some_and(|serial| !serial.is_empty()) {
        let cause = "a watch follows an item or a document, not one unit. Leave out serial=";
        return Err(Problem::InvalidRequest(cause.to_owned()));
    }
    let question = parameters.question()?;
    let lookup = visit.look_up(&question).await;
    if !lookup.matches.has_exact() {
        if lookup.is_complete() {
            return Err(Problem::NoMatch(question.text));
        }
        let (kind, lacks) = (Problem::Incomplete(String::new()).kind(), lookup.lacks().join(" "));
        let cause = format!("the sites that answered hold no exact match. {lacks} Try again later");
        return Err(Problem::Particular(kind, cause));
    }
    let given = ["q", "nsn", "cage", "part", "number", "site"].into_iter().filter_map(|name| {
        Some((name, parameters.get(name).map(str::trim).filter(|value| !value.is_empty())?))
    });
    Ok((form_urlencoded::Serializer::new(String::new()).extend_pairs(given).finish(), lookup))
}

/// Makes its first check. One that the account has already takes the new options, and gives false.
pub(super) async fn start(
    visit: &Visit,
    parameters: &Parameters,
    Options { below, mail }: Options,
) -> Result<(String, bool), Problem> {
    if let Some(obstacle) = obstacle_to_mail(visit)?.filter(|_| mail) {
        return Err(Problem::Conflict(obstacle.to_owned()));
    }
    let ((query, _), account) = (subject(visit, parameters).await?, visit.signed_in()?.id);
    let mut new = secret::random()?;
    new.truncate(ID_DIGITS);
    let started = visit.shared()?.store.write(move |store| {
        let known = store.optional(
            "UPDATE watch SET below = ?, mail = ? WHERE account = ? AND query = ? RETURNING id",
            values![below, mail, account, query],
        )?;
        let is_new = known.is_none();
        let id = known.unwrap_or(new);
        if is_new {
            let row = values![id, account, query, below, mail, now()];
            store.insert("watch (id, account, query, below, mail, created)", &row)?;
        }
        if !mail {
            store.execute("UPDATE news SET awaits_mail = FALSE WHERE watch = ?", values![id])?;
        }
        let count = "SELECT count(*) FROM watch WHERE account = ?";
        if store.one::<i64>(count, values![account])? > MOST_WATCHES {
            return Err(Problem::Conflict(format!(
                "an account has at most {MOST_WATCHES} watches. Stop one, or watch an assembly \
                 with all below it"
            )));
        }
        Ok((id, is_new))
    });
    let (id, is_new) = started.await?;
    check(visit, account, &id).await?;
    Ok((id, is_new))
}

pub(super) fn obstacle_to_mail(visit: &Visit) -> Result<Option<&'static str>, Problem> {
    Ok(match (&visit.shared()?.config.smtp, &visit.signed_in()?.email) {
        (None, _) => Some("this portal sends no e-mail, since its operator has not set `smtp`"),
        (_, None) => Some("your account has no e-mail address. Set one on its page"),
        _ => None,
    })
}

/// The latest first. Each is as the reader may see it now, and has yet to be noted as served.
pub(super) async fn all(visit: &Visit) -> Result<Vec<Watch>, Problem> {
    let Account { id, clearance, .. } = *visit.signed_in()?;
    let listed = visit.shared()?.store.read(move |store| {
        let query = format!("SELECT {COLUMNS} FROM watch WHERE account = ? ORDER BY rowid DESC");
        store.all(&query, values![id])?.iter().map(|row| Watch::of(row, clearance)).collect()
    });
    listed.await
}

pub(super) async fn one(visit: &Visit, id: &str) -> Result<Watch, Problem> {
    let Account { id: account, clearance: rights, .. } = *visit.signed_in()?;
    let id = id.to_owned();
    let loaded = visit.shared()?.store.read(move |store| Watch::load(store, account, &id, rights));
    loaded.await?.ok_or_else(no_such_watch)
}

pub(super) fn note_served(visit: &Visit, watches: &[Watch]) {
    for title in watches.iter().flat_map(|watch| &watch.title) {
        visit.federation().note_served(&title.served());
    }
}

pub(super) async fn check_now(visit: &Visit, id: &str) -> Result<(), Problem> {
    one(visit, id).await?;
    check(visit, visit.signed_in()?.id, id).await
}

/// Its news goes with it.
pub(super) async fn stop(visit: &Visit, id: String) -> Result<(), Problem> {
    let (account, delete) =
        (visit.signed_in()?.id, "DELETE FROM watch WHERE account = ? AND id = ?");
    let store = &visit.shared()?.store;
    let count = store.write(move |store| store.execute(delete, values![account, id])).await?;
    if count == 0 { Err(no_such_watch()) } else { Ok(()) }
}

fn no_such_watch() -> Problem {
    let kind = (StatusCode::NOT_FOUND, "no_such_watch", "No such watch");
    Problem::Particular(kind, "you have no such watch. It may have been stopped".to_owned())
}
