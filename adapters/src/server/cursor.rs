//! A place in an answer. The server keeps nothing between pages.

use std::hash::{DefaultHasher, Hash, Hasher};

use pdml_toolkit::protocol::ViewChoice;

use super::problem::Problem;
use crate::index::{Index, Selection};

/// The cursors of one request to one edition of the data. In any other, the same place would repeat
/// or skip records.
pub struct Cursors(String);

impl Cursors {
    pub fn of(index: &Index, selection: &Selection, choice: &ViewChoice) -> Self {
        let mut hasher = DefaultHasher::new();
        index.edition().hash(&mut hasher);
        (selection, choice).hash(&mut hasher);
        Self(format!("{:016x}-", hasher.finish()))
    }

    pub fn write(&self, place: usize) -> String {
        format!("{}{place}", self.0)
    }

    pub fn read(&self, cursor: &str) -> Result<usize, Problem> {
        cursor.strip_prefix(&self.0).and_then(|place| place.parse().ok()).ok_or(Problem::BadCursor)
    }
}
