//! Finds keys by how they start, a pattern, their look, their names or who issued them.

use std::collections::BTreeSet;
use std::sync::{Mutex, PoisonError};

use pdml_toolkit::identifier::{Key, KeyKind, head_of, look_alikes};
use pdml_toolkit::protocol::{OPTIONAL_SEARCH_MEMBERS, SearchAnswer, SearchRequest};
use rusqlite::{Connection, OptionalExtension, Result, ToSql, params, params_from_iter};

use super::{Index, IndexError, KINDS, kind_code};

/// A pattern that starts with `*` reads every key. One such search runs at a time, so that they
/// cannot take all the connections from look-ups.
static FULL_SCAN: Mutex<()> = Mutex::new(());

struct Search<'a> {
    reader: &'a Connection,
    request: &'a SearchRequest,
    /// No value before this is wanted.
    from: &'a str,
    /// Enough rows to pass those of the value `from`, fill the answer and know that there are more.
    rows: i64,
    found: BTreeSet<(String, KeyKind)>,
}

impl Index {
    /// The first `limit` keys that answer.
    pub fn search(
        &self,
        request: &SearchRequest,
        limit: usize,
    ) -> Result<SearchAnswer, IndexError> {
        let is_open = |pattern: &String| head_of(pattern).trim_start_matches('0').is_empty();
        let _turn = (request.pattern.as_ref().is_some_and(is_open) && request.cage.is_none())
            .then(|| FULL_SCAN.lock().unwrap_or_else(PoisonError::into_inner));
        let mut search = Search {
            reader: &self.store.reader(),
            request,
            from: request.after.as_ref().map_or("", |after| &after.value),
            rows: i64::try_from(limit + KINDS.len() + 1).unwrap_or(i64::MAX),
            found: BTreeSet::new(),
        };
        if request.words.is_empty() {
            let is_asked = |kind: &KeyKind| request.cage.is_none() || *kind == KeyKind::Part;
            KINDS.into_iter().filter(is_asked).try_for_each(|kind| search.numbers(kind))?;
        } else {
            search.names()?;
        }
        let keys = search.found.into_iter().map(|(value, kind)| Key { kind, value });
        let mut keys = keys.filter(|key| request.is_before(key));
        Ok(SearchAnswer {
            keys: keys.by_ref().take(limit).collect(),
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
        if request.pattern.is_none() {
            let prefix = request.prefix_for(kind);
            self.filed(kind, prefix, "*")?;
            if let (KeyKind::Nsn, Some((class, niin))) = (kind, prefix.split_at_checked(4)) {
                self.range(("classed", "class", &class), kind, niin, "*")?;
            }
        }
        for pattern in request.patterns_for(kind) {
            self.filed(kind, head_of(&pattern), &glob(&pattern))?;
            if kind == KeyKind::Nsn {
                self.with_class(&pattern)?;
            }
        }
        Ok(())
    }

    fn filed(&mut self, kind: KeyKind, start: &str, glob: &str) -> Result<()> {
        match &self.request.cage {
            Some(cage) => self.range(("issued", "cage", cage), kind, start, glob),
            None => self.range(("filing", "kind", &kind_code(kind)), kind, start, glob),
        }
    }

    /// A range and GLOB, since LIKE would give meaning to % and _.
    fn range(
        &mut self,
        (table, column, group): (&str, &str, &dyn ToSql),
        kind: KeyKind,
        start: &str,
        glob: &str,
    ) -> Result<()> {
        let sql = format!(
            "SELECT DISTINCT value FROM {table} WHERE {column} = ? AND value >= ? AND value < ? \
             AND +value GLOB ? ORDER BY value LIMIT ?"
        );
        let Self { from, rows, .. } = *self;
        self.take(kind, &sql, params![group, start.max(from), end(start), glob, rows])
    }

    /// The NIINs that fit once their class stands before them.
    fn with_class(&mut self, pattern: &str) -> Result<()> {
        let head = head_of(pattern);
        if let Some((class, start)) = head.split_at_checked(4) {
            return self.range(
                ("classed", "class", &class),
                KeyKind::Nsn,
                start,
                &glob(&pattern[4..]),
            );
        }
        let is_niins_end = pattern.rfind('*') == Some(0) && pattern.len() <= 10;
        if is_niins_end || !pattern.bytes().all(|byte| byte.is_ascii_digit() || byte == b'*') {
            return Ok(());
        }
        let sql = "SELECT DISTINCT value FROM classed WHERE class >= ? AND class < ? AND value >= ? \
                   AND class || value GLOB ? ORDER BY value LIMIT ?";
        let Self { from, rows, .. } = *self;
        self.take(KeyKind::Nsn, sql, params![head, end(head), from, pattern, rows])
    }

    fn take(&mut self, kind: KeyKind, sql: &str, parameters: &[&dyn ToSql]) -> Result<()> {
        let mut query = self.reader.prepare_cached(sql)?;
        for value in query.query_map(parameters, |row| row.get(0))? {
            self.found.insert((value?, kind));
        }
        Ok(())
    }

    /// Goes character by character, and on only from starts that some key has.
    fn alike(&mut self, kind: KeyKind, number: &str) -> Result<()> {
        let mut first = self.reader.prepare_cached(
            "SELECT value FROM filing WHERE kind = ? AND value >= ? ORDER BY value LIMIT 1",
        )?;
        // Each with whether it is a whole key.
        let mut starts = vec![(String::new(), false)];
        for readings in number.chars().map(look_alikes) {
            for (start, _) in std::mem::take(&mut starts) {
                for longer in readings.iter().map(|next| format!("{start}{next}")) {
                    let value = first.query_row(params![kind_code(kind), longer], |row| row.get(0));
                    let value: String = value.optional()?.unwrap_or_default();
                    let is_whole = value == longer;
                    starts.extend(value.starts_with(&longer).then_some((longer, is_whole)));
                }
            }
        }
        self.found.extend(starts.into_iter().filter(|it| it.1).map(|(value, _)| (value, kind)));
        Ok(())
    }

    fn names(&mut self) -> Result<()> {
        let words = &self.request.words;
        let one = "SELECT name FROM word WHERE word >= ? AND word < ? AND +word GLOB ?";
        let mut query = self.reader.prepare_cached(&format!(
            "SELECT DISTINCT value, kind FROM named WHERE name IN ({}) AND value >= ? \
             ORDER BY value, kind LIMIT {}",
            vec![one; words.len()].join(" INTERSECT "),
            self.rows
        ))?;
        let bounds =
            words.iter().flat_map(|it| [head_of(it).to_owned(), end(head_of(it)), glob(it)]);
        let mut rows = query.query(params_from_iter(bounds.chain([self.from.to_owned()])))?;
        while let Some(row) = rows.next()? {
            let (value, code): (String, u8) = (row.get(0)?, row.get(1)?);
            let kind = KINDS.into_iter().find(|kind| kind_code(*kind) == code);
            self.found.extend(kind.map(|kind| (value, kind)));
        }
        Ok(())
    }
}

/// What sorts after all that begins with `start`.
fn end(start: &str) -> String {
    format!("{start}{}", char::MAX)
}

/// Only `*` keeps its meaning.
fn glob(pattern: &str) -> String {
    pattern.replace('[', "[[]").replace('?', "[?]")
}
