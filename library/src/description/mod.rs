//! The short description, in TOML, that makes plain tables a library.

mod build;
mod cells;
mod columns;
mod form;
mod guess;
mod header;
mod interruption;
mod listings;
mod lists;
mod spelling;
mod units;

use std::collections::BTreeSet;

pub use build::build_all;
pub use cells::{DecimalMark, cell};
pub(crate) use cells::{FRACTIONS, is_in_doubt, is_padded};
pub use form::{
    Derive, Description, Exact, FamilyDescription, OtherColumns, PropertyDescription, Rule,
    TableDescription, ValueDescription, Words,
};
pub use guess::{guess, is_table_of_sizes, may_be_family};
pub use header::header;

use crate::check::Finding;
use crate::model::Library;

/// The headers, then the rows. An empty row only keeps the count.
pub type Grid = Vec<Vec<String>>;

/// A table, with what its file shows beyond its cells.
#[derive(Debug, Clone, Default)]
pub struct Fetched {
    pub grid: Grid,
    pub decimals: Decimals,
}

#[derive(Debug, Clone, Default)]
pub struct Decimals {
    /// Whether `36.000` may be thousands, as it may between semicolons.
    pub may_have_commas: bool,
    /// Cells such as `1.125` that are plain decimals whatever the others show, as a workbook's are.
    pub settled: BTreeSet<String>,
}

impl From<Grid> for Fetched {
    fn from(grid: Grid) -> Self {
        Self { grid, decimals: Decimals::default() }
    }
}

impl Description {
    /// A fault says on which line it is.
    pub fn parse(text: &str) -> Result<Self, String> {
        let text = text.trim_start_matches('\u{FEFF}');
        toml::from_str(text).map_err(|error| {
            let before = error.span().and_then(|span| text.get(..span.start));
            let line = before.map(|it| format!("line {}: ", it.matches('\n').count() + 1));
            format!("{}{}", line.unwrap_or_default(), error.message().trim_end())
        })
    }

    pub fn to_toml(&self) -> String {
        // Each of its types has a form in TOML.
        toml::to_string(self).unwrap_or_default()
    }

    /// The library, and what went wrong in making it. `tables` fetches those that are files.
    pub fn build(
        &self,
        tables: &mut dyn FnMut(&TableDescription) -> Result<Grid, String>,
    ) -> (Library, Vec<Finding>) {
        build_all(&Library::default(), &[self], &mut |_, table| tables(table).map(Fetched::from))
    }
}
