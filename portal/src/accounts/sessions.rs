//! Browsers' sessions. Only the digests of their ids are kept.

use rusqlite::{Connection, OptionalExtension, params};

use super::credentials::Holder;
use super::{Account, Actor, HOUR};
use crate::audit::Action;
use crate::store::now;
use crate::{Problem, secret};

const LONGEST_IDLE: i64 = HOUR;
const LIFETIME: i64 = 12 * HOUR;

/// A live session was used after the first of these times, and began after the second.
fn horizons() -> (i64, i64) {
    (now() - LONGEST_IDLE, now() - LIFETIME)
}

pub(super) fn holder(store: &Connection, id: &str) -> Result<Option<Holder>, Problem> {
    let mut live = store.prepare_cached(
        "SELECT account, used FROM session WHERE digest = ? AND used > ? AND created > ?",
    )?;
    let (used, created) = horizons();
    let found = live.query_row(params![secret::digest(id), used, created], |row| row.try_into());
    let Some((account, used)) = found.optional()? else { return Ok(None) };
    Ok(Account::load(store, account)?.map(|account| (account, used)))
}

/// Gives a new id, and ends the session that the browser had: someone may have planted that one.
pub(super) fn open(
    store: &Connection,
    actor: &Actor,
    account: i64,
    earlier: Option<&str>,
    means: &str,
) -> Result<String, Problem> {
    let (id, (used, created)) = (secret::random()?, horizons());
    store.execute(
        "DELETE FROM session WHERE digest = ? OR used <= ? OR created <= ?",
        params![earlier.map(secret::digest), used, created],
    )?;
    store.execute(
        "INSERT INTO session (digest, account, created, used) VALUES (?1, ?2, ?3, ?3)",
        params![secret::digest(&id), account, now()],
    )?;
    store.execute("UPDATE account SET signed_in = ? WHERE id = ?", [now(), account])?;
    actor.entry(Action::SignIn, format!("signed in {means}")).write(store)?;
    Ok(id)
}

pub(super) fn end(store: &Connection, id: &str) -> Result<usize, Problem> {
    Ok(store.execute("DELETE FROM session WHERE digest = ?", [secret::digest(id)])?)
}

pub(super) fn end_all(store: &Connection, account: i64) -> Result<usize, Problem> {
    Ok(store.execute("DELETE FROM session WHERE account = ?", [account])?)
}
