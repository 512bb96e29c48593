//! API tokens. Only their digests are kept.

use actix_web::http::StatusCode;
use pdml_toolkit::wording::counted;
use serde::{Deserialize, Serialize};

use super::profile::Moment;
use super::{Account, Actor, DAY, Profile};
use crate::store::{Connection, Row, now, values};
use crate::{Problem, secret};

const MOST_PER_ACCOUNT: usize = 100;
pub(super) const LONGEST_LABEL: usize = 80;
const MOST_DAYS: u32 = 3_650;

#[derive(Serialize)]
pub struct Token {
    pub id: i64,
    pub label: String,
    pub created: Moment,
    pub expires: Option<Moment>,
    pub last_used: Option<Moment>,
}

#[derive(Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub(super) struct Wish {
    pub label: String,
    pub days: Option<u32>,
}

#[derive(Serialize)]
pub(super) struct Issued {
    pub id: i64,
    pub token: String,
    pub expires: Option<Moment>,
}

impl Token {
    pub fn has_expired(&self) -> bool {
        self.expires.is_some_and(|expires| expires.0 <= now())
    }
}

/// Of the row of a token and its account, in which all is null if there is none.
pub(super) fn holder(row: &Row) -> Result<Account, Problem> {
    if row.get::<Option<i64>>("id")?.is_none() {
        return Err(Problem::Unauthorized("the token is not known here, or has been revoked"));
    }
    if row.get::<Option<i64>>("expires")?.is_some_and(|expires| expires <= now()) {
        return Err(Problem::Unauthorized("the token has expired. Create another"));
    }
    // A disabled account has no tokens.
    Account::of(row)?.ok_or(Problem::Unauthorized(
        "the token's owner has not signed in through the OpenID provider for too long. It works \
         again once they do",
    ))
}

pub(super) fn of_account(store: &Connection, account: i64) -> Result<Vec<Token>, Problem> {
    let query = "SELECT id, label, created, expires, used FROM token WHERE account = ? ORDER BY id";
    let token = |row: Row| {
        Ok(Token {
            id: row.get("id")?,
            label: row.get("label")?,
            created: row.get("created")?,
            expires: row.get("expires")?,
            last_used: row.get("used")?,
        })
    };
    store.all(query, values![account])?.into_iter().map(token).collect()
}

/// One that is asked for with the token `parent` ends no later than that one.
pub(super) fn create(
    store: &Connection,
    actor: &Actor,
    name: &str,
    wish: &Wish,
    parent: Option<&str>,
) -> Result<Issued, Problem> {
    let (owner, label) = (Profile::named(store, name)?, wish.label.trim());
    if label.chars().count() > LONGEST_LABEL || label.contains(char::is_control) {
        return Err(Problem::InvalidRequest(format!(
            "a token's label is one line of up to {LONGEST_LABEL} characters"
        )));
    }
    if wish.days.is_some_and(|days| !(1..=MOST_DAYS).contains(&days)) {
        return Err(Problem::InvalidRequest(format!("a token lasts 1 to {MOST_DAYS} days")));
    }
    let name = &owner.name;
    if owner.disabled {
        return Err(Problem::Conflict(format!("{name} is disabled. Enable the account first")));
    }
    if owner.tokens.len() >= MOST_PER_ACCOUNT {
        return Err(Problem::Conflict(format!(
            "{name} has {MOST_PER_ACCOUNT} tokens, the most that an account may. Revoke one first"
        )));
    }
    let latest: Option<i64> = store.one(
        "SELECT min(expires) FROM token WHERE digest = ?",
        values![parent.map(secret::digest)],
    )?;
    let wished = wish.days.map(|days| now() + i64::from(days) * DAY);
    let expires = wished.into_iter().chain(latest).min();
    let token = format!("pdml_{}", secret::random()?);
    let id = store.one(
        "INSERT INTO token (account, digest, label, created, expires) VALUES (?, ?, ?, ?, ?)
         RETURNING id",
        values![owner.id, secret::digest(&token), label, now(), expires],
    )?;
    let label = if label.is_empty() { String::new() } else { format!(" ({label})") };
    actor.did(store, format!("created the token {id}{label} for {name}"))?;
    Ok(Issued { id, token, expires: expires.map(Moment) })
}

pub(super) fn revoke(
    store: &Connection,
    actor: &Actor,
    name: &str,
    id: &str,
) -> Result<(), Problem> {
    let Profile { id: owner, name, .. } = Profile::named(store, name)?;
    let number = id.parse::<i64>().ok();
    if store.execute("DELETE FROM token WHERE account = ? AND id = ?", values![owner, number])? == 0
    {
        // What was given is not quoted, since it may be the token itself.
        return Err(Problem::Particular(
            (StatusCode::NOT_FOUND, "unknown_token", "No such token"),
            format!("{name} has no token with that id. It may have been revoked already"),
        ));
    }
    actor.did(store, format!("revoked the token {id} of {name}"))
}

pub(super) fn revoke_all(store: &Connection, actor: &Actor, name: &str) -> Result<(), Problem> {
    let Profile { id, name, .. } = Profile::named(store, name)?;
    match store.execute("DELETE FROM token WHERE account = ?", values![id])? {
        0 => Ok(()),
        count => actor.did(store, format!("revoked {} of {name}", counted(count, "token"))),
    }
}
