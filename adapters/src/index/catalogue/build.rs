//! Stores entries as they come, and sorts what leads to them.

use std::collections::HashSet;
use std::hash::Hasher;
use std::sync::{Mutex, PoisonError};

use pdml_toolkit::binding::Record;
use pdml_toolkit::identifier::{fold, words_of};
use rusqlite::Connection;
use siphasher::sip::SipHasher13;
use siphasher::sip128;

use super::super::IndexError;
use super::super::load::class_in;
use super::blocks::{self, Block, Cursor, List, Packer};
use super::form::{Form, Stored};
use super::{Filed, national, stock_key, stock_numbers};
use crate::reader::{Entry, EntryKind};
use crate::sorting::Sorter;

/// How many names are remembered. The words of one that is forgotten are only filed again.
const NAMES_IN_MEMORY: usize = 900_000;

pub struct Builder {
    form: Form,
    count: u32,
    edition: sip128::SipHasher13,
    entries: Packer,
    /// In these two, a hash of the entry stands before its number, to bring repeats together.
    stock: Sorter,
    companies: Sorter,
    parts: Sorter,
    issued: Sorter,
    classed: Sorter,
    words: Sorter,
    named: Sorter,
    names: HashSet<u64>,
    line: Vec<u8>,
}

impl Builder {
    pub fn new(form: Form, database: &Connection) -> Result<Self, IndexError> {
        database.execute_batch(blocks::TABLES)?;
        Ok(Self {
            form,
            count: 0,
            edition: sip128::SipHasher13::new(),
            entries: Packer::new(List::Entries),
            stock: Sorter::default(),
            companies: Sorter::default(),
            parts: Sorter::default(),
            issued: Sorter::default(),
            classed: Sorter::default(),
            words: Sorter::default(),
            named: Sorter::default(),
            names: HashSet::new(),
            line: Vec::new(),
        })
    }

    pub fn form(&self) -> &Form {
        &self.form
    }

    /// False, and nothing is added, if a number that says what the entry is about is withheld.
    pub fn add(
        &mut self,
        database: &Connection,
        entry @ Entry { kind, values }: Entry,
        marking: &str,
    ) -> Result<bool, IndexError> {
        let second = match kind {
            EntryKind::Replacement => values[1],
            EntryKind::Reference => values[2],
            _ => values[0],
        };
        if values[0].is_empty() || second.is_empty() {
            return Ok(false);
        }
        self.count = self.count.checked_add(1).ok_or(IndexError::Full)?;
        self.line.clear();
        Stored::write(self.count, entry, marking, &mut self.line);
        if let Some(block) = self.entries.add(&self.line) {
            block.store(database)?;
        }
        let hash = hash_of(&self.line[4..]);
        self.edition.write(&hash);

        let tail = Filed::tail(self.count, kind);
        match kind {
            EntryKind::Company => {
                self.companies.add(&[values[0].as_bytes(), &[0], &hash, &tail])?;
            }
            EntryKind::Reference => {
                let (cage, key) = (values[1].as_bytes(), fold(values[2]));
                self.parts.add(&[key.as_bytes(), &tail])?;
                if !cage.is_empty() {
                    self.issued.add(&[cage, &[0], key.as_bytes()])?;
                }
            }
            _ => {}
        }
        for number in stock_numbers(kind, values) {
            if let Some((class, niin)) = national(number) {
                self.file(entry, &niin, Some(class), &[&hash, &tail])?;
            } else {
                let key = stock_key(number);
                let class = values.iter().find_map(|value| class_in(&key, value.trim()));
                let class = class.as_ref().map(String::as_bytes);
                self.file(entry, key.as_bytes(), class, &[&hash, &tail])?;
            }
        }
        Ok(true)
    }

    fn file(
        &mut self,
        entry: Entry,
        key: &[u8],
        class: Option<&[u8]>,
        [hash, tail]: &[&[u8]; 2],
    ) -> Result<(), IndexError> {
        self.stock.add(&[key, &[0], hash, tail])?;
        if let Some(class) = class {
            self.classed.add(&[class, &[0], key])?;
        }
        let name = if entry.kind == EntryKind::Item { entry.values[1].trim() } else { "" };
        if name.is_empty() {
            return Ok(());
        }
        let hash = hash_of(name.as_bytes());
        if self.names.len() == NAMES_IN_MEMORY {
            self.names.clear();
        }
        if self.names.insert(u64::from_le_bytes(hash)) {
            for word in words_of(name) {
                self.words.add(&[word.as_bytes(), &[0], &hash])?;
            }
        }
        Ok(self.named.add(&[&hash, key])?)
    }

    /// Gives up, for a source that turns out to hold more than a catalogue.
    pub fn abandon(self, database: &Connection) -> Result<Abandoned, IndexError> {
        self.entries.finish().map(|block| block.store(database)).transpose()?;
        Ok(Abandoned { form: self.form, next: 1 })
    }

    /// The number of entries, with those that repeat others, and a hash of them all.
    pub fn finish(self, database: &mut Connection) -> Result<(u32, u128), IndexError> {
        let shared = Mutex::new(&mut *database);
        let store = |block: Option<Block>| {
            let store =
                |it: Block| it.store(&shared.lock().unwrap_or_else(PoisonError::into_inner));
            block.map_or(Ok(()), store)
        };
        store(self.entries.finish())?;
        let write = |list, sorter: Sorter| {
            let (mut packer, mut keys) = (Packer::new(list), Distinct::default());
            sorter.each(IndexError::Folder, |line| {
                if list == List::Parts {
                    keys.note(Filed::read(line)?.key);
                }
                store(packer.add(line))
            })?;
            store(packer.finish()).map(|()| keys.count)
        };
        let keys = std::thread::scope(|scope| {
            let other = scope.spawn(|| {
                write(List::Issued, self.issued)?;
                write(List::Classed, self.classed)?;
                write(List::Words, self.words)?;
                write(List::Named, self.named)
            });
            let mut repeats = Sorter::default();
            without_repeats(List::Companies, self.companies, &mut repeats, &store)?;
            let stock = without_repeats(List::Stock, self.stock, &mut repeats, &store)?;
            write(List::Repeats, repeats)?;
            let parts = write(List::Parts, self.parts)?;
            other.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))?;
            Ok::<_, IndexError>(stock.saturating_add(parts))
        })?;
        database.execute("CREATE TABLE catalogue (keys INTEGER)", [])?;
        database.execute("INSERT INTO catalogue VALUES (?)", [keys])?;
        Ok((self.count, sip128::Hasher128::finish128(&self.edition).as_u128()))
    }
}

/// Writes a list whose lines were sorted with their entries' hashes, and counts its keys.
///
/// A thing described twice in the same words is described once. Equal lines are that many lines.
fn without_repeats(
    list: List,
    sorter: Sorter,
    repeats: &mut Sorter,
    store: &impl Fn(Option<Block>) -> Result<(), IndexError>,
) -> Result<u32, IndexError> {
    const LINES: [u8; 2] = [EntryKind::Replacement as u8, EntryKind::Characteristic as u8];
    let (mut packer, mut line) = (Packer::new(list), Vec::new());
    let mut write = |key: &[u8], tails: &mut Vec<[u8; 6]>| {
        tails.sort_unstable();
        tails.dedup();
        tails.drain(..).try_for_each(|tail| {
            key.clone_into(&mut line);
            line.extend(tail);
            store(packer.add(&line))
        })
    };
    let (mut keys, mut last_hash, mut tails) = (Distinct::default(), None, Vec::new());
    sorter.each(IndexError::Folder, |line| {
        let (rest, tail) = line.split_last_chunk::<6>().ok_or(IndexError::Damaged)?;
        let (key, hash) = rest.split_last_chunk::<9>().ok_or(IndexError::Damaged)?;
        if key != keys.last {
            write(&keys.last, &mut tails)?;
            last_hash = None;
        }
        keys.note(key);
        if last_hash.replace(*hash) == Some(*hash) && !LINES.contains(&tail[5]) {
            repeats.add(&[&tail[1..5]])?;
        } else {
            tails.push(*tail);
        }
        Ok(())
    })?;
    write(&keys.last, &mut tails)?;
    store(packer.finish()).map(|()| keys.count)
}

/// Counts keys that come in order.
#[derive(Default)]
struct Distinct {
    last: Vec<u8>,
    count: u32,
}

impl Distinct {
    fn note(&mut self, key: &[u8]) {
        if key != self.last {
            key.clone_into(&mut self.last);
            self.count = self.count.saturating_add(1);
        }
    }
}

/// The entries of a catalogue that was not finished.
pub struct Abandoned {
    pub form: Form,
    next: u32,
}

impl Abandoned {
    /// The next few, in the order in which they came. After the last, the database is rid of them.
    pub fn records(&mut self, database: &Connection) -> Result<Vec<Record>, IndexError> {
        const AT_ONCE: usize = 1_000;
        let (mut cursor, mut records) = (Cursor::new(database, List::Entries), Vec::new());
        let mut line = cursor.seek(&self.next.to_be_bytes())?;
        while let Some(found) = line.filter(|_| records.len() < AT_ONCE) {
            let stored = Stored::read(found)?;
            self.next = stored.id.checked_add(1).ok_or(IndexError::Full)?;
            records.push(self.form.record(&stored));
            line = cursor.next()?;
        }
        if records.is_empty() {
            database.execute_batch("DROP TABLE block")?;
        }
        Ok(records)
    }
}

fn hash_of(bytes: &[u8]) -> [u8; 8] {
    SipHasher13::new().hash(bytes).to_le_bytes()
}
