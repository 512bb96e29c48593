//! Sorted lists of byte strings, stored a page at a time. A line omits what it shares with the last.

use rusqlite::{Connection, OptionalExtension, params};

use super::super::{IndexError, Store};

/// A block's `bound` sorts after its lines, and after none of the next block's.
pub const TABLES: &str = "
    CREATE TABLE block (list INTEGER, bound BLOB, lines BLOB);
    CREATE INDEX block_by_bound ON block (list, bound);";

/// With its bound, it fills one of SQLite's pages.
const BLOCK_BYTES: usize = 4_000;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum List {
    /// A number, and the entry that has it.
    Entries,
    /// The number of an entry that repeats an earlier one.
    Repeats,
    /// These three are of [`Filed`](super::Filed) lines.
    Stock,
    Parts,
    Companies,
    /// A CAGE code, a zero and the key of a part.
    Issued,
    /// A supply class, a zero and a NIIN.
    Classed,
    /// A word, a zero and the hash of a name that has it.
    Words,
    /// The hash of a name, and the key of an item that bears it.
    Named,
}

pub struct Block {
    list: List,
    bound: Vec<u8>,
    pub lines: Vec<u8>,
}

impl Block {
    pub fn store(&self, database: &Connection) -> Result<(), IndexError> {
        (database.prepare_cached("INSERT INTO block VALUES (?, ?, ?)")?).execute(params![
            self.list as u8,
            self.bound,
            self.lines
        ])?;
        Ok(())
    }
}

pub struct Packer {
    list: List,
    lines: Vec<u8>,
    last: Vec<u8>,
}

impl Packer {
    pub fn new(list: List) -> Self {
        Self { list, lines: Vec::new(), last: Vec::new() }
    }

    /// Takes a line that sorts after the last, and gives the block before it if that is full.
    pub fn add(&mut self, line: &[u8]) -> Option<Block> {
        let mut shared = self.last.iter().zip(line).take_while(|(one, other)| one == other).count();
        let mut full = None;
        if !self.lines.is_empty() && self.lines.len() + line.len() - shared > BLOCK_BYTES {
            let lines = std::mem::replace(&mut self.lines, Vec::with_capacity(BLOCK_BYTES + 8));
            full = Some(Block { list: self.list, bound: line[..=shared].to_vec(), lines });
            shared = 0;
        }
        put_length(shared, &mut self.lines);
        put_piece(&line[shared..], &mut self.lines);
        line.clone_into(&mut self.last);
        full
    }

    pub fn finish(mut self) -> Option<Block> {
        self.last.push(0);
        (!self.lines.is_empty()).then_some(Block {
            list: self.list,
            bound: self.last,
            lines: self.lines,
        })
    }
}

pub trait Shelf {
    /// The first block of the list whose bound sorts after `line`.
    fn block(&self, list: List, line: &[u8]) -> Result<Option<Block>, IndexError>;
}

impl Shelf for Connection {
    fn block(&self, list: List, line: &[u8]) -> Result<Option<Block>, IndexError> {
        let mut find = self.prepare_cached(
            "SELECT bound, lines FROM block WHERE list = ? AND bound > ? ORDER BY bound LIMIT 1",
        )?;
        let found = find.query_row(params![list as u8, line], |row| {
            Ok(Block { list, bound: row.get(0)?, lines: row.get(1)? })
        });
        Ok(found.optional()?)
    }
}

/// A connection is held for one block, so that a long scan keeps no look-up waiting.
impl Shelf for Store {
    fn block(&self, list: List, line: &[u8]) -> Result<Option<Block>, IndexError> {
        self.reader().block(list, line)
    }
}

/// Goes through a list, and only forward.
pub struct Cursor<'a> {
    shelf: &'a dyn Shelf,
    block: Block,
    /// Where the next line starts in the block.
    at: usize,
    line: Vec<u8>,
    has_ended: bool,
}

impl<'a> Cursor<'a> {
    pub fn new(shelf: &'a dyn Shelf, list: List) -> Self {
        let block = Block { list, bound: Vec::new(), lines: Vec::new() };
        Self { shelf, block, at: 0, line: Vec::new(), has_ended: false }
    }

    pub fn next(&mut self) -> Result<Option<&[u8]>, IndexError> {
        if self.at == self.block.lines.len() {
            let bound = std::mem::take(&mut self.block.bound);
            self.load(&bound)?;
        }
        if self.has_ended {
            return Ok(None);
        }
        let mut rest = &self.block.lines[self.at..];
        self.line.truncate(take_length(&mut rest)?);
        self.line.extend_from_slice(take_piece(&mut rest)?);
        self.at = self.block.lines.len() - rest.len();
        Ok(Some(&self.line))
    }

    /// The first line that does not sort before `wanted`, from the present one on.
    pub fn seek(&mut self, wanted: &[u8]) -> Result<Option<&[u8]>, IndexError> {
        if wanted >= self.block.bound.as_slice() {
            self.load(wanted)?;
            self.next()?;
        }
        while !self.has_ended && self.line.as_slice() < wanted {
            self.next()?;
        }
        Ok((!self.has_ended).then_some(&self.line))
    }

    fn load(&mut self, line: &[u8]) -> Result<(), IndexError> {
        if !self.has_ended {
            match self.shelf.block(self.block.list, line)? {
                Some(block) => (self.block, self.at) = (block, 0),
                None => self.has_ended = true,
            }
        }
        Ok(())
    }
}

fn put_length(mut length: usize, out: &mut Vec<u8>) {
    while length >= 0x80 {
        out.push(length.to_le_bytes()[0] | 0x80);
        length >>= 7;
    }
    out.push(length.to_le_bytes()[0]);
}

fn take_length(bytes: &mut &[u8]) -> Result<usize, IndexError> {
    let mut length = 0;
    for shift in [0, 7, 14, 21, 28] {
        let byte = bytes.split_off_first().ok_or(IndexError::Damaged)?;
        length |= usize::from(byte & 0x7F) << shift;
        if *byte < 0x80 {
            return Ok(length);
        }
    }
    Err(IndexError::Damaged)
}

/// Writes its length and then the piece.
pub fn put_piece(piece: &[u8], out: &mut Vec<u8>) {
    put_length(piece.len(), out);
    out.extend_from_slice(piece);
}

pub fn take_piece<'a>(bytes: &mut &'a [u8]) -> Result<&'a [u8], IndexError> {
    let length = take_length(bytes)?;
    bytes.split_off(..length).ok_or(IndexError::Damaged)
}
