//! Why a source could not be read.

use std::{fmt, io};

use serde::{Deserialize, Serialize};

use super::Warning;

/// Where in a source something is.
#[derive(Debug, Clone, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Place {
    /// Relative to the source's folder, with `/` between its parts.
    pub file: String,
    pub sheet: Option<String>,
    /// As a spreadsheet numbers it: from 1, empty rows included.
    pub row: Option<usize>,
}

impl Place {
    pub fn file(file: &str) -> Self {
        Self { file: file.to_owned(), sheet: None, row: None }
    }

    #[must_use]
    pub fn at_row(&self, row: usize) -> Self {
        Self { row: Some(row), ..self.clone() }
    }
}

impl fmt::Display for Place {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}", self.file.replace(char::is_control, "?"))?;
        if let Some(sheet) = &self.sheet {
            let is_archive =
                self.file.rsplit('.').next().is_some_and(|end| end.eq_ignore_ascii_case("zip"));
            write!(f, ", {} {sheet:?}", if is_archive { "file" } else { "sheet" })?;
        }
        self.row.map_or(Ok(()), |row| write!(f, ", row {row}"))
    }
}

#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
pub enum ReadError {
    #[error("{place}: {cause}. {fix}")]
    Unreadable { place: Place, cause: String, fix: String },
    /// There are two ways to read a table, and nothing in it decides.
    #[error("{place}: {cause}. {fix}")]
    Ambiguous { place: Place, cause: String, fix: String },
    #[error(
        "{path}: nothing here could be read. A source holds tables (CSV, TSV, XLSX, XLS, ODS), \
         view documents (XML), STEP, S1000D, JEDMICS, PLIB or PUB LOG files, PML models, drawings, or a database{}", listed(.warnings)
    )]
    Nothing { path: String, warnings: Vec<Warning> },
    #[error("{file}{}: {cause}", .line.map(|line| format!(", line {line}")).unwrap_or_default())]
    Settings { file: String, line: Option<usize>, cause: String },
    /// A [`Sink`](super::Sink)'s own message, shown as it is.
    #[error("{0}")]
    Other(String),
}

impl ReadError {
    pub(crate) fn unreadable(file: &str, cause: impl Into<String>, fix: impl Into<String>) -> Self {
        Self::Unreadable { place: Place::file(file), cause: cause.into(), fix: fix.into() }
    }

    pub(crate) fn io(file: &str, error: &io::Error) -> Self {
        match error.kind() {
            io::ErrorKind::NotFound => {
                Self::unreadable(file, "there is no such file or folder", "Check the path")
            }
            _ => Self::unreadable(file, error.to_string(), "Check that you may read it"),
        }
    }
}

fn listed(warnings: &[Warning]) -> String {
    const SHOWN: usize = 20;
    let mut lines = vec![String::new()];
    lines.extend(warnings.iter().take(SHOWN).map(Warning::to_string));
    if warnings.len() > SHOWN {
        lines.push(format!("and {} more", warnings.len() - SHOWN));
    }
    lines.join("\n  ")
}

/// Someone's text, quoted and cut to a length that suits a message.
pub(crate) fn quoted(text: &str) -> String {
    match text.char_indices().nth(60) {
        Some((end, _)) => format!("\"{}...\"", &text[..end]),
        None => format!("\"{text}\""),
    }
}
