//! The limits on guessing passwords.
//!
//! Guesses count by name and by address, whether or not the name exists. A browser that has given
//! the account's password before has a tally of its own, so that nobody else can lock it out.

use std::net::IpAddr;

use super::MINUTE;
use crate::load::machine;
use crate::store::{Connection, now, values};
use crate::{Problem, secret};

const WINDOW: i64 = 15 * MINUTE;
const MOST_FOR_NAME_AT_ADDRESS: i64 = 5;
const MOST_FOR_NAME: i64 = 20;
const MOST_FOR_ADDRESS: i64 = 30;
const MOST_KNOWN_BROWSERS: i64 = 20;

/// It counts as wrong from the start, or guesses sent all at once would all be checked.
pub(super) struct Guess {
    rows: Vec<i64>,
    narrowest: [u8; 32],
}

/// In seconds.
pub(super) struct Wait(pub i64);

pub(super) fn admit(
    store: &Connection,
    name: &str,
    address: Option<IpAddr>,
    browser: Option<&str>,
) -> Result<Result<Guess, Wait>, Problem> {
    let (name, address) = (name.to_ascii_lowercase(), address.map(machine).unwrap_or_default());
    let is_known = store.exists(
        "SELECT 1 FROM known_browser JOIN account ON account.id = account
         WHERE digest = ? AND lower(name) = ?",
        values![browser.map(secret::digest), name],
    )?;
    let tallies = match browser.filter(|_| is_known) {
        Some(browser) => vec![(format!("browser {browser}"), MOST_FOR_NAME_AT_ADDRESS)],
        None => vec![
            (format!("both {address} {name}"), MOST_FOR_NAME_AT_ADDRESS),
            (format!("name {name}"), MOST_FOR_NAME),
            (format!("address {address}"), MOST_FOR_ADDRESS),
        ],
    };
    let tallies: Vec<_> = tallies.iter().map(|(it, most)| (secret::digest(it), most)).collect();

    let now = now();
    store.execute("DELETE FROM guess WHERE at <= ?", values![now - WINDOW])?;
    let filled = store.each::<i64>(
        "SELECT at FROM guess WHERE tally = ? ORDER BY at DESC LIMIT 1 OFFSET ?",
        &tallies.iter().map(|(tally, most)| values![tally, *most - 1]).collect::<Vec<_>>(),
    )?;
    if let Some(at) = filled.into_iter().flatten().max() {
        return Ok(Err(Wait(at + WINDOW - now)));
    }
    let rows: Vec<_> = tallies.iter().flat_map(|(tally, _)| values![tally, now]).collect();
    Ok(Ok(Guess {
        rows: store.insert_numbered("guess (tally, at)", &rows)?,
        narrowest: tallies[0].0,
    }))
}

impl Guess {
    /// For one that was never checked.
    pub fn withdraw(&self, store: &Connection) -> Result<(), Problem> {
        let delete = "DELETE FROM guess WHERE id = ?";
        self.rows.iter().try_for_each(|row| store.execute(delete, values![row]).map(drop))
    }

    /// The wider tallies stand, or an account of one's own would buy guesses at others.
    pub fn was_right(&self, store: &Connection) -> Result<(), Problem> {
        store.execute("DELETE FROM guess WHERE tally = ?", values![self.narrowest])?;
        self.withdraw(store)
    }
}

/// Gives the browser's new cookie.
pub(super) fn know_browser(
    store: &Connection,
    account: i64,
    earlier: Option<&str>,
) -> Result<String, Problem> {
    let cookie = secret::random()?;
    store.execute(
        "DELETE FROM known_browser WHERE digest = ?1 OR account = ?2 AND id NOT IN
           (SELECT id FROM known_browser WHERE account = ?2 ORDER BY id DESC LIMIT ?3)",
        values![earlier.map(secret::digest), account, MOST_KNOWN_BROWSERS - 1],
    )?;
    store.execute(
        "INSERT INTO known_browser (digest, account) VALUES (?, ?)",
        values![secret::digest(&cookie), account],
    )?;
    Ok(cookie)
}

pub(super) fn forget_browsers(store: &Connection, account: i64) -> Result<(), Problem> {
    store.execute("DELETE FROM known_browser WHERE account = ?", values![account])?;
    Ok(())
}
