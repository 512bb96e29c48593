//! A site's records in SQLite, filed under their keys. It is loaded once and then only read.

mod cache;
mod catalogue;
mod filed;
mod keys;
mod load;
mod names;
mod records;
mod search;
mod seen;
mod spellings;
mod store;
mod text;

use std::sync::Arc;

use pdml_toolkit::View;
use pdml_toolkit::identifier::KeyKind;
use pdml_toolkit::protocol::Intent;

use crate::reader::ReadError;
pub use cache::Cache;
use catalogue::Catalogue;
pub use load::Loader;
pub use records::Selection;
pub use spellings::Origin;
use store::Store;

const KINDS: [KeyKind; 4] = [KeyKind::Nsn, KeyKind::Part, KeyKind::Serial, KeyKind::Document];

pub struct Index {
    store: Store,
    /// If there is one, it has all the records, and the general tables are empty.
    catalogue: Option<Catalogue>,
    /// The views that it answers in. A record's `view` is a position here.
    views: Vec<Arc<View>>,
    /// Records are numbered from 1 to this, in the order of the source.
    record_count: usize,
    /// A hash of all the records, by which a cursor from other data is known.
    edition: u128,
}

#[derive(Debug, thiserror::Error)]
pub enum IndexError {
    #[error("the index failed: {0}. Check that the temporary folder (TMPDIR) has room")]
    Sqlite(#[from] rusqlite::Error),
    #[error("the index cannot be made: {0}. Set TMPDIR to a folder with room, outside the source")]
    Folder(#[from] std::io::Error),
    #[error("the index was changed while in use. Start the site again")]
    Damaged,
    #[error("the source has more records than one site can hold. Divide it among several")]
    Full,
}

impl From<IndexError> for ReadError {
    fn from(error: IndexError) -> Self {
        Self::Other(error.to_string())
    }
}

impl Index {
    pub fn views(&self) -> impl Iterator<Item = &Arc<View>> {
        self.views.iter()
    }

    pub fn record_count(&self) -> usize {
        self.record_count
    }

    /// Whether some record offers the file.
    pub fn offers(&self, name: &str) -> Result<bool, IndexError> {
        Ok(self
            .store
            .reader()
            .prepare_cached("SELECT 1 FROM offered WHERE name = ?")?
            .exists([name])?)
    }

    /// The names of all the files that records offer.
    pub fn offered(&self) -> Result<Vec<String>, IndexError> {
        self.column("SELECT DISTINCT name FROM offered")
    }

    fn column(&self, sql: &str) -> Result<Vec<String>, IndexError> {
        let reader = self.store.reader();
        let mut query = reader.prepare(sql)?;
        Ok(query.query_map([], |row| row.get(0))?.collect::<Result<_, _>>()?)
    }

    pub fn edition(&self) -> u128 {
        self.edition
    }
}

fn kind_code(kind: KeyKind) -> u8 {
    kind as u8
}

fn intent_bit(intent: Intent) -> u8 {
    1 << intent as u8
}
