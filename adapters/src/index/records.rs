//! Finds the records that answer a request, and reads a page of them.

use std::collections::BTreeSet;

use pdml_toolkit::protocol::{Intent, ViewChoice, Wanted};
use rusqlite::{Connection, params};

use super::{Index, IndexError, intent_bit, kind_code};
use crate::reader::Entry;

/// A page ends after the record that takes it past this, whatever its limit.
const PAGE_BYTES: usize = 16 << 20;

#[derive(Hash)]
pub enum Selection {
    All,
    Keys(BTreeSet<Wanted>),
    /// The records that offer a file.
    File(String),
}

pub struct Page<'a> {
    /// The root and the records' XML of each of the site's views that the caller can read.
    pub documents: Vec<(&'a str, String)>,
    /// Where the next page starts.
    pub end: usize,
    pub total: usize,
}

impl Index {
    /// At most `limit` records of the answer, after the first `start`.
    pub fn page(
        &self,
        selection: &Selection,
        choice: &ViewChoice,
        start: usize,
        limit: usize,
    ) -> Result<Page<'_>, IndexError> {
        let wanted: Vec<bool> = self.views.iter().map(|view| choice.wants(view.name())).collect();
        let mut page = self.page_of(selection, &wanted, start, limit)?;
        let mut is_readable = self.views.iter().map(|view| choice.can_read(view.name()));
        page.documents.retain(|_| is_readable.next() == Some(true));
        Ok(page)
    }

    /// `wanted` says of each of the site's views whether its records count.
    fn page_of(
        &self,
        selection: &Selection,
        wanted: &[bool],
        start: usize,
        limit: usize,
    ) -> Result<Page<'_>, IndexError> {
        let mut documents: Vec<_> =
            self.views.iter().map(|view| (view.root(), String::new())).collect();
        let paged = |ids: Vec<u32>| (ids.len(), ids.into_iter().skip(start).take(limit).collect());
        if let Some(catalogue) = &self.catalogue {
            let own = self.views.iter().position(|view| view.name() == Entry::VIEW);
            let own = own.ok_or(IndexError::Damaged)?;
            let left = self.record_count.saturating_sub(start);
            let (total, ids) = match selection {
                _ if !wanted[own] => (0, Vec::new()),
                Selection::All => (self.record_count, catalogue.listing(start, left.min(limit))),
                Selection::Keys(keys) => paged(catalogue.answer(&self.store, keys)?),
                Selection::File(_) => (0, Vec::new()),
            };
            let out = &mut documents[own].1;
            let end = start + catalogue.write(&self.store, &ids, PAGE_BYTES, out)?;
            return Ok(Page { documents, end, total });
        }

        let reader = self.store.reader();
        let (total, ids): (usize, Vec<u32>) = match selection {
            _ if wanted.contains(&false) => paged(among(&reader, selection, wanted)?),
            Selection::All => {
                let ids = (start..self.record_count).take(limit);
                (self.record_count, ids.filter_map(|at| u32::try_from(at + 1).ok()).collect())
            }
            Selection::Keys(keys) => paged(answer(&reader, keys)?),
            Selection::File(name) => paged(offering(&reader, name)?),
        };

        let mut read = reader.prepare_cached("SELECT view, xml FROM record WHERE id = ?")?;
        let (mut end, mut bytes) = (start, 0);
        for id in ids {
            bytes += read.query_row([id], |row| {
                let xml = row.get_ref(1)?.as_str()?;
                documents[row.get::<_, u32>(0)? as usize].1.push_str(xml);
                Ok(xml.len())
            })?;
            end += 1;
            if bytes >= PAGE_BYTES {
                break;
            }
        }
        Ok(Page { documents, end, total })
    }
}

/// The selected records of the `wanted` views.
fn among(
    reader: &Connection,
    selection: &Selection,
    wanted: &[bool],
) -> rusqlite::Result<Vec<u32>> {
    let is_wanted = |view: u32| wanted.get(view as usize) == Some(&true);
    let mut kept = Vec::new();
    let selected = match selection {
        Selection::Keys(keys) => answer(reader, keys)?,
        Selection::File(name) => offering(reader, name)?,
        Selection::All => {
            let mut listing = reader.prepare_cached("SELECT id, view FROM record ORDER BY id")?;
            let mut rows = listing.query([])?;
            while let Some(row) = rows.next()? {
                if is_wanted(row.get(1)?) {
                    kept.push(row.get(0)?);
                }
            }
            return Ok(kept);
        }
    };
    let mut view_of = reader.prepare_cached("SELECT view FROM record WHERE id = ?")?;
    for id in selected {
        if is_wanted(view_of.query_row([id], |row| row.get(0))?) {
            kept.push(id);
        } else if matches!(selection, Selection::File(_)) {
            // A file bears the markings of all its records, and the caller would miss one.
            return Ok(Vec::new());
        }
    }
    Ok(kept)
}

/// What identifies the keys, then the context, then the rest, so that an answer which is cut off
/// still names things. Each record comes once.
pub(super) fn answer(reader: &Connection, keys: &BTreeSet<Wanted>) -> rusqlite::Result<Vec<u32>> {
    let mut filed = reader.prepare_cached(
        "SELECT record, intents FROM filing WHERE kind = ? AND value = ? AND intents & ?",
    )?;
    let (mut identifying, mut rest) = (BTreeSet::new(), BTreeSet::new());
    for Wanted { key, intent } in keys {
        let wanted = intent.map_or(u8::MAX, intent_bit);
        let mut rows = filed.query(params![kind_code(key.kind), key.value, wanted])?;
        while let Some(row) = rows.next()? {
            let identifies = row.get::<_, u8>(1)? & wanted & intent_bit(Intent::Identify) != 0;
            if identifies { &mut identifying } else { &mut rest }.insert(row.get::<_, u32>(0)?);
        }
    }
    let context = &context(reader, identifying.union(&rest))? - &identifying;
    rest.retain(|id| !identifying.contains(id) && !context.contains(id));
    Ok(identifying.into_iter().chain(context).chain(rest).collect())
}

/// With their context, since a file bears the marking of its document too.
fn offering(reader: &Connection, name: &str) -> rusqlite::Result<Vec<u32>> {
    let mut offered = reader.prepare_cached("SELECT record FROM offered WHERE name = ?")?;
    let own: BTreeSet<u32> =
        offered.query_map([name], |row| row.get(0))?.collect::<Result<_, _>>()?;
    Ok(own.union(&context(reader, own.iter())?).copied().collect())
}

/// The records that describe what the matched ones name.
fn context<'a>(
    reader: &Connection,
    matched: impl Iterator<Item = &'a u32>,
) -> rusqlite::Result<BTreeSet<u32>> {
    let mut mentions = reader.prepare_cached("SELECT mentions FROM record WHERE id = ?")?;
    let mut things = BTreeSet::new();
    for id in matched {
        mentions.query_row([id], |row| {
            let hashes = row.get_ref(0)?.as_blob()?.as_chunks().0;
            things.extend(hashes.iter().copied().map(i64::from_le_bytes));
            Ok(())
        })?;
    }
    let mut describing = reader.prepare_cached("SELECT id FROM record WHERE describes = ?")?;
    let mut context = BTreeSet::new();
    for thing in things {
        for id in describing.query_map([thing], |row| row.get(0))? {
            context.insert(id?);
        }
    }
    Ok(context)
}
