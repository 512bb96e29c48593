//! Files keys under the words of their names.
//!
//! Millions of items share some thousands of names, so a word leads to names, and a name to keys.

use std::hash::Hasher;

use pdml_toolkit::identifier::{Key, words_of};
use rusqlite::{Connection, params};
use siphasher::sip::SipHasher13;

use super::kind_code;
use super::seen::Seen;

const TABLES: &str = "
    CREATE TABLE word (word TEXT, name INTEGER, PRIMARY KEY (word, name)) WITHOUT ROWID;
    CREATE TABLE named (name INTEGER, value TEXT, kind INTEGER,
        PRIMARY KEY (name, value, kind)) WITHOUT ROWID;
    CREATE TEMP TABLE unsorted_word (word TEXT, name INTEGER);
    CREATE TEMP TABLE unsorted_named (name INTEGER, value TEXT, kind INTEGER);";

const SORTING: &str = "
    INSERT OR IGNORE INTO word SELECT * FROM unsorted_word ORDER BY 1, 2;
    INSERT OR IGNORE INTO named SELECT * FROM unsorted_named ORDER BY 1, 2, 3;
    DROP TABLE unsorted_word;
    DROP TABLE unsorted_named;";

/// The names whose words are filed already.
pub struct Names(Seen);

impl Names {
    pub fn new(writer: &Connection) -> rusqlite::Result<Self> {
        writer.execute_batch(TABLES)?;
        Ok(Self(Seen::new()))
    }

    pub fn file(&mut self, writer: &Connection, key: &Key, name: &str) -> rusqlite::Result<()> {
        let mut hasher = SipHasher13::new();
        hasher.write(name.as_bytes());
        let hash = hasher.finish();
        if self.0.insert(hash.into())? {
            let mut file = writer.prepare_cached("INSERT INTO unsorted_word VALUES (?, ?)")?;
            for word in words_of(name) {
                file.execute(params![word, hash.cast_signed()])?;
            }
        }
        let mut file = writer.prepare_cached("INSERT INTO unsorted_named VALUES (?, ?, ?)")?;
        file.execute(params![hash.cast_signed(), key.value, kind_code(key.kind)]).map(drop)
    }

    pub fn finish(writer: &Connection) -> rusqlite::Result<()> {
        writer.execute_batch(SORTING)
    }
}
