//! Finds keys by how they start, a pattern, their look, their names or who issued them.

use std::collections::BTreeSet;
use std::sync::{Mutex, PoisonError};

use pdml_toolkit::identifier::{Key, KeyKind, head_of, look_alikes};
use pdml_toolkit::protocol::{OPTIONAL_SEARCH_MEMBERS, SearchAnswer, SearchRequest};

use super::catalogue::Lists;
use super::{Index, IndexError, KINDS, text};

/// A pattern that starts with `*` reads every key. One such search runs at a time, so that they
/// cannot take all the connections and cores from look-ups.
static FULL_SCAN: Mutex<()> = Mutex::new(());

type Result<T> = std::result::Result<T, IndexError>;

#[derive(Clone, Copy)]
pub enum Group<'a> {
    Kind(KeyKind),
    /// The parts of a CAGE code.
    Issuer(&'a str),
    /// The NIINs of a supply class.
    Class(&'a str),
}

#[derive(Clone, Copy)]
pub struct Window<'a> {
    /// No value before this is wanted.
    pub from: &'a str,
    pub rows: usize,
}

/// Each method gives the first values in the window, in order and each once.
pub trait Keys {
    /// Those that begin with `start` and fit `pattern`.
    fn range(
        &self,
        group: Group,
        start: &str,
        pattern: &str,
        window: Window,
    ) -> Result<Vec<String>>;

    /// The NIINs that fit once their class stands before them. The pattern names no whole class.
    fn with_class(&self, pattern: &str, window: Window) -> Result<Vec<String>>;

    /// Those with a name in which each of these patterns fits a word.
    fn named(&self, words: &[String], window: Window) -> Result<Vec<Key>>;
}

struct Search<'a> {
    keys: &'a dyn Keys,
    request: &'a SearchRequest,
    window: Window<'a>,
    found: BTreeSet<(String, KeyKind)>,
}

impl Index {
    /// The first `limit` keys that answer.
    pub fn search(&self, request: &SearchRequest, limit: usize) -> Result<SearchAnswer> {
        let is_open = |pattern: &String| head_of(pattern).trim_start_matches('0').is_empty();
        let _turn = (request.pattern.as_ref().is_some_and(is_open) && request.cage.is_none())
            .then(|| FULL_SCAN.lock().unwrap_or_else(PoisonError::into_inner));
        let (lists, reader) =
            (Lists(&self.store), self.catalogue.is_none().then(|| self.store.reader()));
        let keys: &dyn Keys = if let Some(reader) = &reader { &**reader } else { &lists };
        let from = request.after.as_ref().map_or("", |after| &after.value);
        // Enough to pass the keys of the value `from`, fill the answer and know that there are more.
        let window = Window { from, rows: limit + KINDS.len() + 1 };
        let mut search = Search { keys, request, window, found: BTreeSet::new() };
        if request.words.is_empty() {
            let is_asked = |kind: &KeyKind| request.cage.is_none() || *kind == KeyKind::Part;
            KINDS.into_iter().filter(is_asked).try_for_each(|kind| search.numbers(kind))?;
        } else {
            let named = keys.named(&request.words, window)?;
            search.found.extend(named.into_iter().map(|key| (key.value, key.kind)));
        }
        let texts = reader.as_deref().filter(|_| request.text && !request.words.is_empty());
        let pages = texts.map(|it| text::pages(it, &request.words, window)).transpose()?;
        let pages = pages.unwrap_or_default();
        search.found.extend(pages.keys().map(|value| (value.clone(), KeyKind::Document)));

        let keys = search.found.into_iter().map(|(value, kind)| Key { kind, value });
        let mut keys = keys.filter(|key| request.is_before(key));
        let given: Vec<Key> = keys.by_ref().take(limit).collect();
        let documents = given.iter().filter(|key| key.kind == KeyKind::Document);
        let quoted: BTreeSet<&i64> =
            documents.filter_map(|key| pages.get(&key.value)).flatten().collect();
        let passages = quoted
            .into_iter()
            .filter_map(|page| Some(text::passage(texts?, *page, &request.words)));
        Ok(SearchAnswer {
            passages: passages.collect::<Result<_>>()?,
            keys: given,
            truncated: keys.next().is_some(),
            supports: OPTIONAL_SEARCH_MEMBERS.map(str::to_owned).into(),
        })
    }
}

impl Search<'_> {
    fn numbers(&mut self, kind: KeyKind) -> Result<()> {
        let request = self.request;
        if request.alike.is_some() {
            return request.alike_for(kind).into_iter().try_for_each(|it| self.alike(kind, it));
        }
        let group = request.cage.as_deref().map_or(Group::Kind(kind), Group::Issuer);
        if request.pattern.is_none() {
            let prefix = request.prefix_for(kind);
            self.range(group, kind, prefix, "*")?;
            if let (KeyKind::Nsn, Some((class, niin))) = (kind, prefix.split_at_checked(4)) {
                self.range(Group::Class(class), kind, niin, "*")?;
            }
        }
        for pattern in request.patterns_for(kind) {
            self.range(group, kind, head_of(&pattern), &pattern)?;
            if kind == KeyKind::Nsn {
                self.with_class(&pattern)?;
            }
        }
        Ok(())
    }

    fn range(&mut self, group: Group, kind: KeyKind, start: &str, pattern: &str) -> Result<()> {
        let values = self.keys.range(group, start, pattern, self.window)?;
        self.found.extend(values.into_iter().map(|value| (value, kind)));
        Ok(())
    }

    /// The NIINs that fit once their class stands before them.
    fn with_class(&mut self, pattern: &str) -> Result<()> {
        if let Some((class, start)) = head_of(pattern).split_at_checked(4) {
            return self.range(Group::Class(class), KeyKind::Nsn, start, &pattern[4..]);
        }
        let is_niins_end = pattern.rfind('*') == Some(0) && pattern.len() <= 10;
        if is_niins_end || !pattern.bytes().all(|byte| byte.is_ascii_digit() || byte == b'*') {
            return Ok(());
        }
        let values = self.keys.with_class(pattern, self.window)?;
        self.found.extend(values.into_iter().map(|value| (value, KeyKind::Nsn)));
        Ok(())
    }

    /// Goes character by character, and on only from starts that some key has.
    fn alike(&mut self, kind: KeyKind, number: &str) -> Result<()> {
        // Each with whether it is a whole key.
        let mut starts = vec![(String::new(), false)];
        for readings in number.chars().map(look_alikes) {
            for (start, _) in std::mem::take(&mut starts) {
                for longer in readings.iter().map(|next| format!("{start}{next}")) {
                    let one = Window { from: "", rows: 1 };
                    let first = self.keys.range(Group::Kind(kind), &longer, "*", one)?.pop();
                    starts.extend(first.map(|first| first == longer).map(|is| (longer, is)));
                }
            }
        }
        self.found.extend(starts.into_iter().filter(|it| it.1).map(|(value, _)| (value, kind)));
        Ok(())
    }
}
