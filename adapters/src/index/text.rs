//! Files pages under their words, and finds documents by those. A site that indexes no text has
//! none of these tables.

use std::collections::BTreeMap;

use pdml_toolkit::identifier::{Key, KeyKind, fits, head_of, words_of};
use pdml_toolkit::protocol::{Intent, LONGEST_PASSAGE, Passage};
use rusqlite::{Connection, params, params_from_iter};

use super::filed::{end, glob};
use super::search::Window;
use super::{IndexError, Loader, intent_bit, kind_code};

/// Of one document, in one answer.
const MOST_PASSAGES: usize = 200;
const WORDS_BEFORE: usize = 6;
const WORDS_AFTER: usize = 14;

const TABLES: &str = "
    CREATE TABLE page (id INTEGER PRIMARY KEY, file TEXT, number INTEGER, text TEXT);
    CREATE TABLE page_word (word TEXT, page INTEGER, PRIMARY KEY (word, page)) WITHOUT ROWID;
    CREATE TABLE file_key (file TEXT, value TEXT, PRIMARY KEY (file, value)) WITHOUT ROWID;
    CREATE TEMP TABLE unsorted_page_word (word TEXT, page INTEGER);";

impl Loader {
    /// After the last record. It gives the PDFs whose text is wanted.
    pub fn begin_text(&self) -> Result<Vec<String>, IndexError> {
        let (kind, intent) = (kind_code(KeyKind::Document), intent_bit(Intent::Identify));
        self.writer().execute_batch(TABLES)?;
        // A portal must find every record that offers a file by the keys of its passage, since any
        // of them may restrict it. A file for which that fails is left out.
        self.writer().execute_batch(&format!(
            "CREATE TEMP TABLE identified AS SELECT record, value FROM filing
                 WHERE kind = {kind} AND intents & {intent} AND record IN (SELECT record FROM offered);
             INSERT OR IGNORE INTO file_key SELECT name, value FROM offered JOIN identified USING (record)
                 WHERE name LIKE '%.pdf' AND name NOT IN
                     (SELECT name FROM offered WHERE record NOT IN (SELECT record FROM identified));
             DROP TABLE identified;"
        ))?;
        let mut query =
            self.writer().prepare("SELECT DISTINCT file FROM file_key ORDER BY file")?;
        Ok(query.query_map([], |row| row.get(0))?.collect::<Result<_, _>>()?)
    }

    /// A file's pages come in their order.
    pub fn add_page(&self, file: &str, number: u32, text: &str) -> Result<(), IndexError> {
        let writer = self.writer();
        let mut add = writer.prepare_cached("INSERT INTO page VALUES (NULL, ?, ?, ?)")?;
        let page = add.insert(params![file, number, text])?;
        let mut add = writer.prepare_cached("INSERT INTO unsorted_page_word VALUES (?, ?)")?;
        for word in words_of(text) {
            add.execute(params![word, page])?;
        }
        Ok(())
    }

    pub fn end_text(&self) -> Result<(), IndexError> {
        Ok(self.writer().execute_batch(
            "INSERT OR IGNORE INTO page_word SELECT * FROM unsorted_page_word ORDER BY 1, 2;
             DROP TABLE unsorted_page_word;",
        )?)
    }
}

/// The first documents in the window that have all the words on one page. Each has the first such
/// page of each of its files.
pub(super) fn pages(
    reader: &Connection,
    words: &[String],
    window: Window,
) -> Result<BTreeMap<String, Vec<i64>>, IndexError> {
    let mut found: BTreeMap<String, Vec<i64>> = BTreeMap::new();
    if !reader.prepare_cached("SELECT 1 FROM sqlite_master WHERE name = 'page'")?.exists([])? {
        return Ok(found);
    }
    let one = "SELECT page FROM page_word WHERE word >= ? AND word < ? AND +word GLOB ?";
    let mut query = reader.prepare_cached(&format!(
        "SELECT value, min(id) FROM page JOIN file_key USING (file) WHERE id IN ({}) AND value >= ? \
         GROUP BY value, file ORDER BY value, file DESC",
        vec![one; words.len()].join(" INTERSECT "),
    ))?;
    let bounds = words.iter().flat_map(|it| [head_of(it).to_owned(), end(head_of(it)), glob(it)]);
    let mut rows = query.query(params_from_iter(bounds.chain([window.from.to_owned()])))?;
    while let Some(row) = rows.next()?.filter(|_| found.len() <= window.rows) {
        let pages = found.entry(row.get(0)?).or_default();
        if pages.len() < MOST_PASSAGES {
            pages.push(row.get(1)?);
        }
    }
    Ok(found)
}

pub(super) fn passage(
    reader: &Connection,
    page: i64,
    words: &[String],
) -> Result<Passage, IndexError> {
    let mut query = reader.prepare_cached("SELECT file, number, text FROM page WHERE id = ?")?;
    let (file, page, text): (String, u32, String) =
        query.query_row([page], |row| Ok((row.get(0)?, row.get(1)?, row.get(2)?)))?;
    let mut query = reader.prepare_cached("SELECT value FROM file_key WHERE file = ?")?;
    let keys =
        query.query_map([&file], |row| Ok(Key { kind: KeyKind::Document, value: row.get(0)? }))?;
    let keys = keys.collect::<Result<_, _>>()?;
    Ok(Passage { file, page, text: snippet(&text, words), keys })
}

/// The first stretch of the page that has the most of the words.
fn snippet(text: &str, words: &[String]) -> String {
    let runs: Vec<&str> = text.split(' ').collect();
    // A bit for each word, of which a search has at most 100.
    let hits = runs.iter().map(|run| {
        let own = words_of(run);
        let hits = words.iter().map(|pattern| own.iter().any(|word| fits(pattern, word)));
        hits.fold(0_u128, |bits, is_hit| bits << 1 | u128::from(is_hit))
    });
    let hits: Vec<u128> = hits.collect();
    let count =
        |at: &usize| hits[*at..].iter().take(WORDS_AFTER).fold(0, |a, b| a | b).count_ones();
    let best = (0..runs.len()).rev().filter(|at| hits[*at] != 0).max_by_key(count).unwrap_or(0);
    let (start, end) = (best.saturating_sub(WORDS_BEFORE), runs.len().min(best + WORDS_AFTER));
    let (before, after) = ((start > 0).then_some("…"), (end < runs.len()).then_some("…"));
    let shown = before.into_iter().chain(runs[start..end].iter().copied()).chain(after);
    shown.collect::<Vec<_>>().join(" ").chars().take(LONGEST_PASSAGE).collect()
}
