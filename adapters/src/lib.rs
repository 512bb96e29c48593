//! The site server and its readers.

mod database;
mod index;
pub mod init;
pub mod pdf;
pub mod reader;
pub mod server;
pub mod settings;
mod site;
mod sorting;

pub use index::Cache;
pub use reader::read_every_table_as_a_family;
pub use site::{Event, Site};
