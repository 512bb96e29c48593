//! Links that set a password, once, so that nobody but its owner ever knows it.

use actix_web::http::StatusCode;

use super::profile::Moment;
use super::{Actor, DAY, HOUR, Profile};
use crate::store::{Connection, now, values};
use crate::{Problem, secret};

pub(super) const PATH: &str = "/set-password";

const LIFETIME: i64 = 3 * DAY;
/// Shorter, since it makes an operator, and what a server prints is often kept.
const SET_UP_LIFETIME: i64 = HOUR;

#[derive(serde::Serialize)]
pub struct Link {
    pub url: String,
    pub expires: Moment,
}

pub(super) enum Purpose {
    FirstOperator,
    PasswordOf(Box<Profile>),
}

/// It replaces the account's earlier link. The old password holds until the link is used.
pub(super) fn issue(
    store: &Connection,
    actor: &Actor,
    name: &str,
    origin: &str,
) -> Result<Link, Problem> {
    let Profile { id, name, provider, disabled, .. } = Profile::named(store, name)?;
    if provider.is_some() {
        return Err(Problem::Conflict(format!(
            "{name} signs in through the OpenID provider, and has no password here"
        )));
    }
    if disabled {
        return Err(Problem::Conflict(format!("{name} is disabled. Enable the account first")));
    }
    actor.did(store, format!("made a link that sets the password of {name}"))?;
    withdraw(store, id)?;
    insert(store, Some(id), LIFETIME, origin)
}

/// Withdraws the link of the last start, and makes another if no operator can sign in. With
/// replicas, each one's link holds, since nobody can tell which started last.
pub(super) fn issue_set_up(store: &Connection, origin: &str) -> Result<Option<Link>, Problem> {
    let is_set_up = can_operator_sign_in(store)?;
    if is_set_up || !store.has_replicas() {
        store.execute("DELETE FROM password_link WHERE account IS NULL", [])?;
    }
    if is_set_up {
        return Ok(None);
    }
    insert(store, None, SET_UP_LIFETIME, origin).map(Some)
}

fn insert(
    store: &Connection,
    account: Option<i64>,
    lifetime: i64,
    origin: &str,
) -> Result<Link, Problem> {
    let (key, expires) = (secret::random()?, now() + lifetime);
    store.execute(
        "INSERT INTO password_link (digest, account, expires) VALUES (?, ?, ?)",
        values![secret::digest(&key), account, expires],
    )?;
    Ok(Link { url: format!("{origin}{PATH}?key={key}"), expires: Moment(expires) })
}

pub(super) fn purpose(store: &Connection, key: &str) -> Result<Purpose, Problem> {
    let name = store.optional::<Option<String>>(
        "SELECT name FROM password_link LEFT JOIN account ON account.id = account
         WHERE digest = ? AND expires > ?",
        values![secret::digest(key), now()],
    );
    match name? {
        Some(Some(name)) => Ok(Purpose::PasswordOf(Box::new(Profile::named(store, &name)?))),
        Some(None) if !can_operator_sign_in(store)? => Ok(Purpose::FirstOperator),
        _ => Err(Problem::Particular(
            (StatusCode::FORBIDDEN, "link_not_valid", "This link does not work"),
            "it has been used, has expired or was not copied whole. Ask the operator for a new \
             one. A portal with no operator prints a new set-up link when it starts"
                .to_owned(),
        )),
    }
}

/// An operator who can sign in spends every set-up link.
pub(super) fn spend(store: &Connection, key: &str) -> Result<(), Problem> {
    store.execute("DELETE FROM password_link WHERE digest = ?", values![secret::digest(key)])?;
    if can_operator_sign_in(store)? {
        store.execute("DELETE FROM password_link WHERE account IS NULL", [])?;
    }
    Ok(())
}

pub(super) fn withdraw(store: &Connection, account: i64) -> Result<(), Problem> {
    store.execute("DELETE FROM password_link WHERE account = ?", values![account])?;
    Ok(())
}

pub(super) fn can_operator_sign_in(store: &Connection) -> Result<bool, Problem> {
    store.exists(
        "SELECT 1 FROM account
         WHERE is_operator AND NOT is_disabled AND (password IS NOT NULL OR confirmed_until > ?)",
        values![now()],
    )
}
