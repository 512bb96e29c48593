//! The index of a source that holds a supply catalogue and nothing else.
//!
//! The general index maps each record to learn its keys, and stores its XML: too slow and too large
//! for tens of millions. Here the keys are read off the few kinds of entry, and XML is written when
//! it is asked for. The answers are the same, and `tests.rs` holds the two to that.

mod blocks;
mod build;
mod form;
mod records;
mod search;
#[cfg(test)]
mod tests;

use std::sync::Arc;

use pdml_toolkit::View;
use pdml_toolkit::identifier::{KeyKind, StockNumber};
use rusqlite::Connection;

use super::{IndexError, Store};
use crate::reader::{Entry, EntryKind};
use blocks::{Cursor, List};
pub use build::Builder;
pub use form::Form;
pub use search::Lists;

pub struct Catalogue {
    form: Form,
    /// The entries that repeat an earlier one, in order. They are stored, and never served.
    repeats: Vec<u32>,
    key_count: usize,
}

impl Catalogue {
    /// The one in that database, if it has one.
    pub fn open(database: &Connection, views: &[Arc<View>]) -> Result<Option<Self>, IndexError> {
        if !database.prepare("SELECT 1 FROM sqlite_schema WHERE name = 'catalogue'")?.exists([])? {
            return Ok(None);
        }
        let view = views.iter().find(|view| view.name() == Entry::VIEW);
        let form = view.and_then(Form::of).ok_or(IndexError::Damaged)?;
        let keys: u32 = database.query_row("SELECT keys FROM catalogue", [], |row| row.get(0))?;
        let (mut cursor, mut repeats) = (Cursor::new(database, List::Repeats), Vec::new());
        while let Some(id) = cursor.next()? {
            repeats.push(u32::from_be_bytes(id.try_into().map_err(|_| IndexError::Damaged)?));
        }
        Ok(Some(Self { form, repeats, key_count: keys as usize }))
    }

    pub fn repeat_count(&self) -> usize {
        self.repeats.len()
    }

    pub fn key_count(&self) -> usize {
        self.key_count
    }

    pub fn each_key(store: &Store, visit: &mut dyn FnMut(KeyKind, &str)) -> Result<(), IndexError> {
        for (kind, list) in [(KeyKind::Nsn, List::Stock), (KeyKind::Part, List::Parts)] {
            let (mut cursor, mut last) = (Cursor::new(store, list), Vec::new());
            while let Some(line) = cursor.next()? {
                let key = Filed::read(line)?.key;
                if key != last {
                    visit(kind, text(key)?);
                    key.clone_into(&mut last);
                }
            }
        }
        Ok(())
    }
}

/// A line that files an entry under a key. No key has a zero byte, so one ends it.
struct Filed<'a> {
    key: &'a [u8],
    id: u32,
    kind: u8,
}

impl<'a> Filed<'a> {
    /// What follows the key.
    fn tail(id: u32, kind: EntryKind) -> [u8; 6] {
        let mut tail = [0, 0, 0, 0, 0, kind as u8];
        tail[1..5].copy_from_slice(&id.to_be_bytes());
        tail
    }

    fn read(line: &'a [u8]) -> Result<Self, IndexError> {
        let (key, [_, id @ .., kind]) = line.split_last_chunk::<6>().ok_or(IndexError::Damaged)?;
        Ok(Self { key, id: u32::from_be_bytes(*id), kind: *kind })
    }
}

/// The stock numbers that an entry is filed under.
fn stock_numbers<'a>(kind: EntryKind, values: &'a [&'a str]) -> &'a [&'a str] {
    match kind {
        EntryKind::Company => &[],
        EntryKind::Replacement => &values[..2],
        _ => &values[..1],
    }
}

fn stock_key(number: &str) -> String {
    national(number).map_or_else(
        || StockNumber::stated(number).key().value,
        |(_, niin)| niin.into_iter().map(char::from).collect(),
    )
}

/// The class and the NIIN of a whole NSN as it is printed.
fn national(number: &str) -> Option<(&[u8], [u8; 9])> {
    let number: &[u8; 16] = number.as_bytes().try_into().ok()?;
    let (class, niin) = (&number[..4], [5, 6, 8, 9, 10, 12, 13, 14, 15].map(|at| number[at]));
    let is_printed = [4, 7, 11].iter().all(|at| number[*at] == b'-');
    (is_printed && class.iter().chain(&niin).all(u8::is_ascii_digit)).then_some((class, niin))
}

fn text(bytes: &[u8]) -> Result<&str, IndexError> {
    str::from_utf8(bytes).map_err(|_| IndexError::Damaged)
}
