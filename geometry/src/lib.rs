//! Linked geometry after UL-PML. No network and no database.
//!
//! A [`Document`] is one PML file. A [`Design`] is a document with whatever it links to: it says what
//! it still wants, and its caller fetches that. [`check`] judges a design.

mod check;
mod constraints;
mod design;
mod document;
pub mod draw;
mod kind;
mod link;
mod remarks;
mod shapes;
mod space;
pub mod step;
mod units;
mod words;
mod xml;

pub use check::{Finding, Outcome, Report, Severity, check};
pub use constraints::{Evaluation, Verdict};
pub use design::{Answer, Change, Design, Gap, GapKind, Linked, Snapshot, Source, Wanted};
pub use document::{About, Document, Entity, is_pml};
pub use link::Link;

pub const NAMESPACE: &str = "http://www.pitt.edu";
/// Of the attributes that say which part a document is, and who may see what of it.
pub const OWN_NAMESPACE: &str = "urn:pdml:geometry";
