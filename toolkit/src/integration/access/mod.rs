//! Typed accessors: the one place where Rust names the Integration Schema's entities and attributes
//! in order to reason about the data.

mod approval;
pub mod assertions;
pub mod changes;
pub mod characteristics;
pub mod definitions;
pub mod entries;
pub mod files;
mod filing;
mod instance;
mod item;
pub mod languages;
pub mod lineage;
pub mod manuals;
pub mod models;
pub mod references;
pub mod reporting;
pub mod representations;
pub mod restating;
pub mod revisions;
pub mod stand_ins;
pub mod structure;
pub mod supply;
mod things;
pub mod topics;
pub mod units;

use std::collections::{BTreeMap, BTreeSet};

pub use filing::{Filer, Filing};
pub use item::{Holdings, Listing, PartLink, Price, Replacement, Said, UnitFacts};
pub use things::{DocumentRef, Inventory, PartRef, StockRef, UnitRef};

use crate::Text;

/// A value, and the sources that stated it.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Claim<T> {
    pub value: T,
    pub sources: Vec<Text>,
}

/// Each value once, in order, with its sources in order.
pub fn claims<'a, T: Ord>(stated: impl IntoIterator<Item = (T, &'a Text)>) -> Vec<Claim<T>> {
    let mut by_value: BTreeMap<T, BTreeSet<&Text>> = BTreeMap::new();
    for (value, source) in stated {
        by_value.entry(value).or_default().insert(source);
    }
    let claim = |(value, sources): (T, BTreeSet<&Text>)| Claim {
        value,
        sources: sources.into_iter().cloned().collect(),
    };
    by_value.into_iter().map(claim).collect()
}
