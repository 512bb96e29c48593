//! The limits on guessing passwords.
//!
//! Guesses count by name and by address, whether or not the name exists. A browser that has given
//! the account's password before has a tally of its own, so that nobody else can lock it out.

use std::net::IpAddr;

use rusqlite::{Connection, OptionalExtension, params};

use super::MINUTE;
use crate::load::machine;
use crate::store::now;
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
    let is_known = store
        .prepare("SELECT 1 FROM known_browser JOIN account ON account.id = account WHERE digest = ? AND name = ?")?
        .exists(params![browser.map(secret::digest), name])?;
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
    store.execute("DELETE FROM guess WHERE at <= ?", [now - WINDOW])?;
    let mut filling = store
        .prepare("SELECT at FROM guess WHERE tally = ? ORDER BY at DESC LIMIT 1 OFFSET ? - 1")?;
    let mut filled: Option<i64> = None;
    for (tally, most) in &tallies {
        filled = filled.max(filling.query_row(params![tally, most], |row| row.get(0)).optional()?);
    }
    if let Some(at) = filled {
        return Ok(Err(Wait(at + WINDOW - now)));
    }
    let mut count = store.prepare("INSERT INTO guess (tally, at) VALUES (?, ?)")?;
    let rows = tallies.iter().map(|(tally, _)| count.insert(params![tally, now]));
    Ok(Ok(Guess { rows: rows.collect::<Result<_, _>>()?, narrowest: tallies[0].0 }))
}

impl Guess {
    /// For one that was never checked.
    pub fn withdraw(&self, store: &Connection) -> Result<(), Problem> {
        let mut delete = store.prepare("DELETE FROM guess WHERE id = ?")?;
        Ok(self.rows.iter().try_for_each(|row| delete.execute([row]).map(drop))?)
    }

    /// The wider tallies stand, or an account of one's own would buy guesses at others.
    pub fn was_right(&self, store: &Connection) -> Result<(), Problem> {
        store.execute("DELETE FROM guess WHERE tally = ?", [self.narrowest])?;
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
        "DELETE FROM known_browser WHERE digest = ? OR id IN
           (SELECT id FROM known_browser WHERE account = ? ORDER BY id DESC LIMIT -1 OFFSET ? - 1)",
        params![earlier.map(secret::digest), account, MOST_KNOWN_BROWSERS],
    )?;
    store.execute(
        "INSERT INTO known_browser (digest, account) VALUES (?, ?)",
        params![secret::digest(&cookie), account],
    )?;
    Ok(cookie)
}

pub(super) fn forget_browsers(store: &Connection, account: i64) -> Result<(), Problem> {
    store.execute("DELETE FROM known_browser WHERE account = ?", [account])?;
    Ok(())
}
