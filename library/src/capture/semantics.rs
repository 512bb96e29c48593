//! The semantic part: what a page's tables mean, and the values that the page lacks.
//!
//! An unknown key is refused, since it is most likely a misspelt one.

use serde::{Deserialize, Serialize};

use super::DecimalMark;

/// The edition of this layout that is written, and the only one that is read.
pub(super) const EDITION: u32 = 1;

#[derive(Debug, Clone, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Semantics {
    pub edition: u32,
    pub supplier: String,
    #[serde(skip_serializing_if = "String::is_empty")]
    pub supplier_name: String,
    #[serde(skip_serializing_if = "String::is_empty")]
    pub cage: String,
    #[serde(skip_serializing_if = "String::is_empty")]
    pub language: String,
    #[serde(skip_serializing_if = "String::is_empty")]
    pub distribution: String,
    pub families: Vec<Family>,
}

/// The parts of one table.
#[derive(Debug, Clone, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Family {
    /// Its anchor.
    pub table: String,
    pub code: String,
    #[serde(skip_serializing_if = "String::is_empty")]
    pub version: String,
    #[serde(skip_serializing_if = "String::is_empty")]
    pub parent: String,
    pub name: Wording,
    pub definition: Wording,
    pub heading_rows: usize,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub decimal_mark: Option<DecimalMark>,
    /// One for each of the table's, in its order.
    pub columns: Vec<Column>,
    /// What the rows across the table mean, as if they were one more column.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub sections: Option<Column>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub properties: Vec<Property>,
}

#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
#[serde(
    untagged,
    deny_unknown_fields,
    expecting = "a text, or an anchor such as {\"anchor\": \"a1\"}"
)]
pub enum Wording {
    Typed(String),
    /// Whatever the page says there.
    Marked {
        anchor: String,
    },
}

#[derive(Debug, Clone, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Column {
    /// As it was when the column was described. By this a column that has moved is noticed.
    pub heading: String,
    pub holds: Holds,
    #[serde(skip_serializing_if = "String::is_empty")]
    pub name: String,
    #[serde(skip_serializing_if = "String::is_empty")]
    pub symbol: String,
    #[serde(skip_serializing_if = "String::is_empty")]
    pub unit: String,
}

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Holds {
    Number,
    #[default]
    Text,
    PartNumber,
    Nsn,
    File,
    Ignored,
}

/// One that has no column.
#[derive(Debug, Clone, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Property {
    pub kind: Kind,
    pub name: String,
    pub symbol: String,
    #[serde(skip_serializing_if = "String::is_empty")]
    pub unit: String,
    /// A context parameter's default, a derived value's formula, or a constant.
    #[serde(skip_serializing_if = "String::is_empty")]
    pub value: String,
}

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Kind {
    #[default]
    Context,
    Derived,
    Constant,
}

impl Default for Wording {
    fn default() -> Self {
        Self::Typed(String::new())
    }
}

impl Family {
    /// Those of the table, and then its sections.
    pub fn all_columns(&self) -> impl Iterator<Item = &Column> {
        self.columns.iter().chain(&self.sections)
    }
}
