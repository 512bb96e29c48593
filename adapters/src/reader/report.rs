//! What was read from a source, as what, and what was not.

use std::fmt;

use pdml_toolkit::wording::counted;
use serde::{Deserialize, Deserializer, Serialize};

use super::Place;

/// A word of the program's own. Under this name, serde does not try to borrow it from its input.
type Word = &'static str;

#[derive(Debug, Clone, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Report {
    /// From `site.toml`.
    pub description: Option<String>,
    /// One for each file or sheet that was read.
    pub read: Vec<Reading>,
    /// Files that are not data, such as PDFs and images, and those that `site.toml` skips.
    pub passed_over: Vec<Place>,
    pub warnings: Vec<Warning>,
    /// The rows that were left out beyond those with a warning of their own.
    pub unlisted: usize,
    /// What `site.toml` keeps from being served, a line for each of its rules.
    pub withheld: Vec<String>,
    /// How much text can be searched, where `site.toml` asks for that.
    pub text: Option<String>,
}

#[derive(Debug, Clone, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Reading {
    pub place: Place,
    /// Such as `parts manual`.
    #[serde(deserialize_with = "word")]
    pub kind: Word,
    /// Such as `UTF-8 text separated by commas`.
    pub format: String,
    pub header_row: Option<usize>,
    /// Each header that was used, with the field that it gave.
    #[serde(deserialize_with = "columns")]
    pub columns: Vec<(String, Word)>,
    pub ignored_columns: Vec<String>,
    /// The rows that gave records; for a view document, its records.
    pub rows: usize,
}

#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
pub struct Warning {
    pub place: Place,
    /// What is wrong, and what to do about it.
    pub cause: String,
    /// Whether the row, or with no row the whole file or sheet, gave no record.
    pub left_out: bool,
}

impl Report {
    pub fn rows_read(&self) -> usize {
        self.read.iter().map(|reading| reading.rows).sum()
    }

    pub fn rows_left_out(&self) -> usize {
        self.warnings.iter().filter(|one| one.left_out && one.place.row.is_some()).count()
            + self.unlisted
    }

    pub(crate) fn warn(&mut self, place: Place, cause: impl Into<String>) {
        self.warnings.push(Warning { place, cause: cause.into(), left_out: false });
    }

    pub(crate) fn leave_out(&mut self, place: Place, cause: impl Into<String>) {
        self.warnings.push(Warning { place, cause: cause.into(), left_out: true });
    }
}

impl fmt::Display for Warning {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let fate = if self.left_out { "left out: " } else { "" };
        write!(f, "{}: {fate}{}", self.place, self.cause)
    }
}

impl fmt::Display for Reading {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let unit = if self.columns.is_empty() { "record" } else { "row" };
        writeln!(f, "{}: {}, {}", self.place, self.kind, counted(self.rows, unit))?;
        write!(f, "  format:  {}", self.format)?;
        if let Some(row) = self.header_row.filter(|&row| row > 1) {
            write!(f, ", header in row {row}")?;
        }
        let named = |(header, field): &(String, &str)| {
            if header == field { header.clone() } else { format!("{header} -> {field}") }
        };
        if !self.columns.is_empty() {
            let columns: Vec<_> = self.columns.iter().map(named).collect();
            write!(f, "\n  columns: {}", columns.join(", "))?;
        }
        if !self.ignored_columns.is_empty() {
            write!(f, "\n  ignored: {}", self.ignored_columns.join(", "))?;
        }
        Ok(())
    }
}

impl fmt::Display for Report {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        const NAMED: usize = 10;
        if let Some(description) = &self.description {
            writeln!(f, "{description}\n")?;
        }
        for reading in &self.read {
            writeln!(f, "{reading}\n")?;
        }
        if !self.passed_over.is_empty() {
            writeln!(f, "Passed over:")?;
            for place in self.passed_over.iter().take(NAMED) {
                writeln!(f, "  {place}")?;
            }
            if self.passed_over.len() > NAMED {
                writeln!(f, "  and {} more", self.passed_over.len() - NAMED)?;
            }
            writeln!(f)?;
        }
        if let Some(text) = &self.text {
            writeln!(f, "Text that can be searched: {text}\n")?;
        }
        if !self.withheld.is_empty() {
            writeln!(f, "Withheld:\n  {}\n", self.withheld.join("\n  "))?;
        }
        if !self.warnings.is_empty() {
            writeln!(f, "Warnings:")?;
            for warning in &self.warnings {
                writeln!(f, "  {warning}")?;
            }
            writeln!(f)?;
        }
        let (rows, warnings) = (self.rows_read(), self.warnings.len());
        let (rows, warnings) = (counted(rows, "row"), counted(warnings, "warning"));
        write!(f, "{rows} read, {} left out, {warnings}", self.rows_left_out())
    }
}

/// A kept report is read once in a run, so its words may stay for good.
fn word<'de, D: Deserializer<'de>>(from: D) -> Result<Word, D::Error> {
    Ok(String::deserialize(from)?.leak())
}

fn columns<'de, D: Deserializer<'de>>(from: D) -> Result<Vec<(String, Word)>, D::Error> {
    let columns = Vec::<(String, String)>::deserialize(from)?;
    Ok(columns.into_iter().map(|(header, field)| (header, &*field.leak())).collect())
}
