//! Browsers' sessions. Only the digests of their ids are kept.

use super::{Account, Actor, HOUR};
use crate::audit::Action;
use crate::store::{Connection, Row, now, values};
use crate::{Problem, secret};

const LONGEST_IDLE: i64 = HOUR;
const LIFETIME: i64 = 12 * HOUR;

/// A live session was used after the first of these times, and began after the second.
fn horizons() -> (i64, i64) {
    (now() - LONGEST_IDLE, now() - LIFETIME)
}

/// Of the row of a session and its account, in which all is null if there is none.
pub(super) fn holder(row: &Row) -> Result<Option<Account>, Problem> {
    let (used, created) = horizons();
    let is_after = |column, time| row.get::<Option<i64>>(column).map(|it| it > Some(time));
    if is_after("used", used)? && is_after("created", created)? {
        Account::of(row)
    } else {
        Ok(None)
    }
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
        values![earlier.map(secret::digest), used, created],
    )?;
    store.execute(
        "INSERT INTO session (digest, account, created, used) VALUES (?1, ?2, ?3, ?3)",
        values![secret::digest(&id), account, now()],
    )?;
    store.execute("UPDATE account SET signed_in = ? WHERE id = ?", values![now(), account])?;
    actor.entry(Action::SignIn, format!("signed in {means}")).write(store)?;
    Ok(id)
}

pub(super) fn end(store: &Connection, id: &str) -> Result<usize, Problem> {
    store.execute("DELETE FROM session WHERE digest = ?", values![secret::digest(id)])
}

pub(super) fn end_all(store: &Connection, account: i64) -> Result<usize, Problem> {
    store.execute("DELETE FROM session WHERE account = ?", values![account])
}
