//! Choosing among the parts of a family and of the families below it.
//!
//! A [`Form`] says what can be asked, and answers a [`Query`] with a [`Selection`]. No part is
//! dropped in silence: it fails a condition, or it is among those that are [`LeftOut`].

mod column;
mod condition;
mod context;
mod criterion;
mod curve;
mod form;
mod identity;
mod run;

use std::fmt;
use std::sync::Arc;

pub use column::{Column, Role};
pub use curve::{Curve, Point};
pub use form::Form;

use crate::parts::{Cell, Part, Parts, Value};

/// Each name is a property's code, name or symbol.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct Query {
    /// Such as `bore = 0.5 in`.
    pub conditions: Vec<String>,
    /// Context parameters with their values, such as `load` and `2 kN`.
    pub given: Vec<(String, String)>,
    /// The unit in which a property is shown, and in which bare numbers are taken.
    pub units: Vec<(String, String)>,
    /// A leading `-` puts the greatest first.
    pub sort: Vec<String>,
    /// If there are any, only the parts of these ids, and those even if they are ruled out.
    pub only: Vec<u64>,
}

#[derive(Debug)]
pub struct Selection<'a> {
    /// The form's, in the units that were asked for.
    pub columns: Vec<Column<'a>>,
    pub rows: Vec<Row<'a>>,
    /// How many parts the families have.
    pub considered: usize,
    /// Each condition as it was understood.
    pub conditions: Vec<String>,
    /// The columns that they are on.
    pub tested: Vec<usize>,
    pub context: Vec<Setting>,
    pub left_out: Vec<LeftOut<'a>>,
    /// Sentences on what else the reader should know.
    pub notes: Vec<String>,
}

#[derive(Debug)]
pub struct Row<'a> {
    pub parts: &'a Parts,
    pub part: &'a Part,
    /// For each column. `None` if its family has no such property.
    pub cells: Vec<Option<Cell>>,
    /// Why the context rules it out. Empty unless it was asked for by its id.
    pub objections: Vec<String>,
}

/// The value of a context parameter, in its column's unit.
#[derive(Debug, Clone)]
pub struct Setting {
    pub column: usize,
    pub value: Arc<Value>,
    pub is_default: bool,
}

/// Parts that fail no condition, and are not among the rows.
#[derive(Debug)]
pub struct LeftOut<'a> {
    /// Whether the context rules them out. If not, nobody knows whether they would do.
    pub is_ruled_out: bool,
    /// A clause.
    pub reason: String,
    pub parts: Vec<&'a Part>,
}

/// Why a query has no answer, with what to do about it.
#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Refusal {
    NoSuchFamily(String),
    AmbiguousFamily(String),
    Query(String),
}

impl fmt::Display for Refusal {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (Self::NoSuchFamily(words) | Self::AmbiguousFamily(words) | Self::Query(words)) = self;
        f.write_str(words)
    }
}

impl From<String> for Refusal {
    fn from(words: String) -> Self {
        Self::Query(words)
    }
}

impl Query {
    /// Splits `NAME=VALUE`.
    pub fn pair(text: &str) -> Result<(String, String), Refusal> {
        let pair = text.split_once('=').map(|(name, value)| (name.trim(), value.trim()));
        match pair.filter(|(name, value)| !name.is_empty() && !value.is_empty()) {
            Some((name, value)) => Ok((name.to_owned(), value.to_owned())),
            None => {
                Err(format!("{text:?} must be a name, = and a value, such as 'load=2 kN'").into())
            }
        }
    }
}

impl Row<'_> {
    pub fn value(&self, column: usize) -> Option<&Value> {
        self.cells[column].as_ref()?.as_deref().ok()
    }
}

impl Selection<'_> {
    /// The columns that tell a reader something, those with a condition first.
    pub fn shown(&self) -> Vec<usize> {
        let tells = |at: &usize| {
            let is_news = |row: &Row| {
                let numbers = [&row.part.number, &row.part.nsn, &row.part.cage];
                let is_new = |it: &Value| {
                    it.number.is_some() || !numbers.into_iter().flatten().any(|own| *own == it.text)
                };
                row.value(*at).is_some_and(is_new)
            };
            let column = &self.columns[*at];
            let is_set = self.context.iter().any(|it| it.column == *at);
            !is_set && !column.names_files && self.rows.iter().any(is_news)
        };
        let mut shown: Vec<usize> = (0..self.columns.len()).filter(tells).collect();
        shown.sort_by_key(|at| !self.tested.contains(at));
        shown
    }

    /// With its key, if another column has the same name and unit.
    pub fn title_of(&self, column: usize, language: &str) -> String {
        let (key, title) =
            (&self.columns[column].key, self.columns[column].property.title_in(language));
        let namesakes = self.columns.iter().filter(|it| {
            it.property.title_in(language) == title && it.unit == self.columns[column].unit
        });
        if namesakes.count() > 1 && key != title {
            format!("{title} [{key}]")
        } else {
            title.to_owned()
        }
    }

    /// Such as `speed 3000 r/min`.
    pub fn wording_of(&self, setting: &Setting) -> String {
        let column = &self.columns[setting.column];
        let default = if setting.is_default { " (by default)" } else { "" };
        format!("{} {}{default}", column.title(), column.with_unit(&setting.value.brief()))
    }
}

impl fmt::Display for LeftOut<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let count = pdml_toolkit::wording::counted(self.parts.len(), "part");
        let how = if self.is_ruled_out { "ruled out" } else { "left out, though they may do" };
        let how = if self.parts.len() == 1 { how.replace("they", "it") } else { how.to_owned() };
        let labels = listed(self.parts.iter().map(|part| part.label.clone()), 5, "; ");
        write!(f, "{count} {how}: {} ({labels}).", self.reason.trim_end_matches('.'))
    }
}

/// The first few, and how many more there are.
fn listed(items: impl Iterator<Item = String>, most: usize, separator: &str) -> String {
    let mut items = items.fuse();
    let first: Vec<String> = items.by_ref().take(most).collect();
    match items.count() {
        0 => first.join(separator),
        more => format!("{}{separator}and {more} more", first.join(separator)),
    }
}
