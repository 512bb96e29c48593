//! EXPRESS (ISO 10303-11), the language of every master schema.

mod cycles;
mod lexer;
mod model;
mod near;
mod parser;
mod resolve;
mod scope;
mod syntax;

pub use model::*;
pub use near::did_you_mean;

use std::borrow::Cow;

use encoding_rs::{UTF_8, WINDOWS_1252};

use crate::{Fault, Faults};

/// How deeply aggregates, supertype expressions, subtypes and defined types may nest.
const DEEPEST: usize = 48;

/// The text of a schema file. EXPRESS names no encoding, and old schemas' remarks are often Latin-1.
pub fn decode(bytes: &[u8]) -> Cow<'_, str> {
    let encoding = if std::str::from_utf8(bytes).is_ok() { UTF_8 } else { WINDOWS_1252 };
    // A byte order mark overrules it.
    encoding.decode(bytes).0
}

impl Schema {
    /// Reads the schemas in `text` as one.
    pub fn parse(text: &str) -> Result<Self, Faults> {
        resolve::resolve(&parser::parse(None, text)?)
    }

    /// Reads the schemas in several files, each given by its name and its text, as one.
    pub fn parse_files(files: &[(&str, &str)]) -> Result<Self, Faults> {
        let mut schemas = Vec::new();
        let mut faults: Vec<Fault> = Vec::new();
        for (name, text) in files {
            match parser::parse(Some(name), text) {
                Ok(parsed) => schemas.extend(parsed),
                Err(fault) => faults.push(fault.in_file(name)),
            }
        }
        if faults.is_empty() { resolve::resolve(&schemas) } else { Err(Faults(faults)) }
    }
}
