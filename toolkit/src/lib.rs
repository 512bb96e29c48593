//! The PDML Toolkit: reads, checks, converts, integrates and draws product data in XML.
//!
//! A [`View`] is the vocabulary of one community, such as a parts manual or a drawing index. Each has a
//! mapping to one Integration Schema, through which a [`Document`] in any view is translated to any other.
//!
//! | To | Use |
//! |---|---|
//! | Load the views, and views of your own | [`Views::built_in`], [`Views::add_folder`] |
//! | Read or check a document | [`Views::read`], [`Views::validate`] |
//! | Put it in another view | [`Document::convert`] |
//! | Make one document of several | [`Integration`] |
//! | Draw it | [`Document::to_html`], [`publish`] |
//! | Describe a view to a partner | [`View::dtd`], [`View::xsd`], [`View::field_reference`] |
//! | Bind any EXPRESS schema to XML | [`dtd_of`], [`xsd_of`] |
//!
//! ```
//! let views = pdml_toolkit::Views::built_in()?;
//! let index = views.read(
//!     "<jedmics_index><jedmics>
//!        <drawing_number>3-61018</drawing_number><revision>C</revision><nuclear>N</nuclear>
//!      </jedmics></jedmics_index>",
//! )?;
//!
//! let conversion = index.convert(&views, "product-description")?;
//!
//! assert!(conversion.document.to_xml().contains("<drawing_revision>C</drawing_revision>"));
//! assert_eq!(conversion.losses[0].to_string(), "jedmics.nuclear (1 record)");
//! # Ok::<(), pdml_toolkit::Faults>(())
//! ```
//!
//! The toolkit opens no network connection. What it refuses comes back as [`Faults`], each with its
//! place and cause. Items that are hidden from this documentation serve the `pdml` program, and may change.

#![warn(missing_docs)]

#[doc(hidden)]
pub mod binding;
#[doc(hidden)]
pub mod codes;
#[doc(hidden)]
pub mod express;
#[doc(hidden)]
pub mod formula;
#[doc(hidden)]
pub mod identifier;
#[doc(hidden)]
pub mod marking;
#[doc(hidden)]
pub mod part21;
#[doc(hidden)]
pub mod protocol;
#[doc(hidden)]
pub mod wording;
#[doc(hidden)]
pub mod xslt;

mod fault;
mod grammar;
mod integration;
mod mapping;
mod publish;
mod view;

pub use fault::{Fault, Faults};
pub use grammar::{dtd_of, xsd_of};
pub use integration::{Conversion, Integration, Loss};
#[doc(hidden)]
pub use integration::{Focus, StatementId, ThingId, access};
pub use publish::publish;
pub use view::{Document, View, Views};
#[doc(hidden)]
pub use view::{FieldReference, Highlight, RecordReference, Reference};

/// Text that is cheap to clone: most values in product data are short enough to be held inline.
#[doc(hidden)]
pub type Text = smol_str::SmolStr;

/// Maps and sets that hash several times as fast as the standard ones.
#[doc(hidden)]
pub use foldhash::{HashMap, HashSet};

#[cfg(doctest)]
#[doc = include_str!("../../docs/toolkit.md")]
struct Manual;
