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
pub use site::{Event, Site};
