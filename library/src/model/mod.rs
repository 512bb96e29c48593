//! A dictionary of families and properties, and the parts that its families list or imply.
//!
//! Values are exact text, in their property's unit. Within a family, tables, formulas and patterns
//! name a property by its [`PropertyId::word`], and case counts: `d` is not `D`.

mod family;
mod join;
mod listing;
mod property;
mod records;
mod texts;
mod token;
mod tree;

use std::collections::{BTreeMap, BTreeSet};

pub use family::{Case, Constraint, Derivation, Family, FamilyId, FamilyKind};
pub use listing::{Format, Listing, Pattern, Representation, Table};
pub use property::{CodedValue, Domain, Property, PropertyId, PropertyKind, ValueType, word};
pub use texts::Texts;

/// The names of the sites that stated something. Empty until sites' records are joined.
pub type Sites = BTreeSet<String>;

#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct Library {
    /// By code.
    pub suppliers: BTreeMap<String, Supplier>,
    pub families: BTreeMap<FamilyId, Family>,
    pub properties: BTreeMap<PropertyId, Property>,
    /// Where statements about one family differ. Whoever shows the family shows these.
    pub disagreements: Vec<Disagreement>,
}

/// A distribution field with the restrictions of all of these.
pub fn strictest<'a>(fields: impl IntoIterator<Item = &'a str>) -> String {
    let parts = fields.into_iter().flat_map(|field| field.split(';')).map(str::trim);
    let mut parts: BTreeSet<&str> = parts.filter(|part| !part.is_empty()).collect();
    if ["B", "C", "D", "E", "F"].iter().any(|letter| parts.contains(letter)) {
        parts.remove("A");
    }
    Vec::from_iter(parts).join("; ")
}

#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct Supplier {
    pub code: String,
    /// May be empty.
    pub name: String,
}

#[derive(Debug, Clone, PartialEq, Eq, PartialOrd, Ord)]
pub struct Disagreement {
    pub family: FamilyId,
    /// Whole sentences: who says what, and what was made of it.
    pub message: String,
}
