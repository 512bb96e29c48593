//! Searches the sorted lists of a catalogue's keys.

use std::collections::BTreeSet;

use memchr::memmem::Finder;
use pdml_toolkit::identifier::{Key, KeyKind, fits, head_of};

use super::super::search::{Group, Keys, Window};
use super::super::{IndexError, Store};
use super::blocks::{Cursor, List};
use super::{Filed, text};

pub struct Lists<'a>(pub &'a Store);

impl Keys for Lists<'_> {
    fn range(
        &self,
        group: Group,
        start: &str,
        pattern: &str,
        window: Window,
    ) -> Result<Vec<String>, IndexError> {
        let (list, before) = match group {
            Group::Kind(KeyKind::Nsn) => (List::Stock, String::new()),
            Group::Kind(KeyKind::Part) => (List::Parts, String::new()),
            Group::Kind(_) => return Ok(Vec::new()),
            Group::Issuer(cage) => (List::Issued, format!("{cage}\0")),
            Group::Class(class) => (List::Classed, format!("{class}\0")),
        };
        let (mut cursor, pattern) = (Cursor::new(self.0, list), Pattern::new(pattern));
        let mut line = cursor.seek(format!("{before}{}", start.max(window.from)).as_bytes())?;
        let (head, mut found) = (format!("{before}{start}"), Vec::<String>::new());
        while let Some(next) = line.filter(|_| found.len() < window.rows) {
            let next = if before.is_empty() { Filed::read(next)?.key } else { next };
            if !head.is_empty() && !next.starts_with(head.as_bytes()) {
                break;
            }
            let value = &next[before.len()..];
            if pattern.fits(value) && found.last().is_none_or(|last| last.as_bytes() != value) {
                found.push(text(value)?.to_owned());
            }
            line = cursor.next()?;
        }
        Ok(found)
    }

    fn with_class(&self, pattern: &str, window: Window) -> Result<Vec<String>, IndexError> {
        let (head, pattern) = (head_of(pattern).as_bytes(), Pattern::new(pattern));
        let (mut cursor, mut first) = (Cursor::new(self.0, List::Classed), First::new(window));
        let (mut from, mut whole) = (head.to_vec(), Vec::new());
        while let Some(line) = cursor.seek(&from)?.filter(|line| line.starts_with(head)) {
            let class = *line.first_chunk::<4>().ok_or(IndexError::Damaged)?;
            first.offer(&mut cursor, &[&class[..], &[0]].concat(), |niin| {
                whole.clear();
                whole.extend(class);
                whole.extend_from_slice(niin);
                pattern.fits(&whole)
            })?;
            from = [&class[..], &[1]].concat();
        }
        first.values()
    }

    fn named(&self, words: &[String], window: Window) -> Result<Vec<Key>, IndexError> {
        let mut names: Option<Vec<[u8; 8]>> = None;
        for word in words {
            let (head, pattern) = (head_of(word).as_bytes(), Pattern::new(word));
            let (mut cursor, mut own) = (Cursor::new(self.0, List::Words), Vec::new());
            let mut line = cursor.seek(head)?;
            while let Some(next) = line.filter(|line| line.starts_with(head)) {
                let (word, [_, name @ ..]) =
                    next.split_last_chunk::<9>().ok_or(IndexError::Damaged)?;
                let is_left = names.as_ref().is_none_or(|names| names.binary_search(name).is_ok());
                own.extend((is_left && pattern.fits(word)).then_some(*name));
                line = cursor.next()?;
            }
            own.sort_unstable();
            own.dedup();
            names = Some(own);
        }
        let (mut cursor, mut first) = (Cursor::new(self.0, List::Named), First::new(window));
        for name in names.unwrap_or_default() {
            first.offer(&mut cursor, &name, |_| true)?;
        }
        Ok(first.values()?.into_iter().map(|value| Key { kind: KeyKind::Nsn, value }).collect())
    }
}

/// The first values in a window, of several groups that are each in order.
struct First<'a> {
    window: Window<'a>,
    values: BTreeSet<Vec<u8>>,
}

impl<'a> First<'a> {
    fn new(window: Window<'a>) -> Self {
        Self { window, values: BTreeSet::new() }
    }

    /// Goes through the lines that begin with `group`, for as long as they can be among the first.
    fn offer(
        &mut self,
        cursor: &mut Cursor,
        group: &[u8],
        mut fits: impl FnMut(&[u8]) -> bool,
    ) -> Result<(), IndexError> {
        let mut line = cursor.seek(&[group, self.window.from.as_bytes()].concat())?;
        while let Some(value) = line.and_then(|line| line.strip_prefix(group)) {
            let is_full = self.values.len() >= self.window.rows;
            if is_full && self.values.last().is_none_or(|last| value >= last.as_slice()) {
                break;
            }
            if fits(value) && self.values.insert(value.to_vec()) && is_full {
                self.values.pop_last();
            }
            line = cursor.next()?;
        }
        Ok(())
    }

    fn values(self) -> Result<Vec<String>, IndexError> {
        self.values.iter().map(|value| text(value).map(str::to_owned)).collect()
    }
}

struct Pattern<'a> {
    whole: &'a str,
    /// Few of the millions of keys have the longest piece, and that is quickly seen.
    longest: Finder<'a>,
}

impl<'a> Pattern<'a> {
    fn new(whole: &'a str) -> Self {
        let longest = whole.split('*').max_by_key(|piece| piece.len()).unwrap_or_default();
        Self { whole, longest: Finder::new(longest) }
    }

    fn fits(&self, value: &[u8]) -> bool {
        self.longest.find(value).is_some() && text(value).is_ok_and(|it| fits(self.whole, it))
    }
}
