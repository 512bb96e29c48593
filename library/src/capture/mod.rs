//! Capture: a supplier's HTML catalogue becomes a semantic document, which looks as it did and which
//! can be read as a library.

mod cells;
mod document;
mod grid;
mod guess;
mod heading;
mod html;
mod link;
mod listing;
mod number;
mod passage;
mod reading;
mod remark;
mod semantics;
mod table;

pub use document::{MOST_PROPERTIES, Revision, may_be_semantic};
pub use guess::code_for;
pub use html::{LARGEST_PAGE_MB, Page};
pub use number::DecimalMark;
pub use passage::Passage;
pub use reading::{Captured, Reading};
pub use remark::{Field, Remark, Weight};
pub use semantics::{Column, Family, Holds, Kind, Property, Semantics, Wording};
pub use table::{Layout, MOST_HEADING_ROWS, Table};
