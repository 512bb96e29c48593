//! The `[[table]]` entries of `site.toml`.

use std::collections::BTreeMap;

use encoding_rs::Encoding;
use glob::{MatchOptions, Pattern};
use serde::de::Error as _;
use serde::{Deserialize, Deserializer};

use crate::reader::table::{Column, DateOrder, DecimalMark, Kind};

/// One `[[table]]`, or all those that apply to one table, merged.
#[derive(Debug, Default, Clone, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct TableSettings {
    #[serde(deserialize_with = "pattern")]
    pub file: Pattern,
    pub sheet: Option<String>,
    pub kind: Option<Kind>,
    /// 0 for a table with no header.
    pub header_row: Option<usize>,
    #[serde(default, deserialize_with = "separator")]
    pub separator: Option<char>,
    #[serde(default, deserialize_with = "encoding")]
    pub encoding: Option<&'static Encoding>,
    pub decimal: Option<DecimalMark>,
    pub date_order: Option<DateOrder>,
    pub skip: Option<bool>,
    /// In a matrix, the columns of quantities, each headed by its assembly.
    #[serde(default)]
    pub assemblies: Vec<ColumnChoice>,
    #[serde(default)]
    pub columns: BTreeMap<Column, ColumnChoice>,
    #[serde(default)]
    pub constants: BTreeMap<Column, String>,
}

#[derive(Debug, Clone, Deserialize)]
#[serde(untagged, expecting = "expected a header in quotes, or a column's number counted from 1")]
pub(crate) enum ColumnChoice {
    /// Empty to say that no column holds the field.
    Header(String),
    Number(std::num::NonZeroU16),
    /// Negative: -1 is a row's last field, however many it has.
    FromEnd(std::num::NonZeroI16),
}

impl TableSettings {
    pub fn names(&self, file: &str) -> bool {
        names_file(&self.file, file)
    }

    pub fn applies_to(&self, file: &str, sheet: Option<&str>) -> bool {
        self.names(file)
            && self.sheet.as_deref().is_none_or(|wanted| {
                sheet.is_some_and(|sheet| sheet.trim().eq_ignore_ascii_case(wanted.trim()))
            })
    }

    /// Whether the site says how to read the table, so that failing to is an error.
    pub fn describes_layout(&self) -> bool {
        self.kind.is_some()
            || self.header_row.is_some()
            || !self.columns.is_empty()
            || !self.assemblies.is_empty()
    }

    pub(super) fn overridden_by(mut self, later: Self) -> Self {
        self.columns.extend(later.columns);
        self.constants.extend(later.constants);
        Self {
            file: later.file,
            sheet: later.sheet.or(self.sheet),
            kind: later.kind.or(self.kind),
            header_row: later.header_row.or(self.header_row),
            separator: later.separator.or(self.separator),
            encoding: later.encoding.or(self.encoding),
            decimal: later.decimal.or(self.decimal),
            date_order: later.date_order.or(self.date_order),
            skip: later.skip.or(self.skip),
            assemblies: if later.assemblies.is_empty() {
                self.assemblies
            } else {
                later.assemblies
            },
            ..self
        }
    }
}

/// By its path within the source, or by its own name alone.
fn names_file(pattern: &Pattern, file: &str) -> bool {
    names_path(pattern, file) || names_path(pattern, file.rsplit('/').next().unwrap_or(file))
}

pub(super) fn names_path(pattern: &Pattern, path: &str) -> bool {
    let options = MatchOptions {
        case_sensitive: false,
        require_literal_separator: true,
        require_literal_leading_dot: false,
    };
    pattern.as_str() == path || pattern.matches_with(path, options)
}

pub(super) fn pattern<'de, D: Deserializer<'de>>(from: D) -> Result<Pattern, D::Error> {
    Pattern::new(String::deserialize(from)?.trim_start_matches("./")).map_err(D::Error::custom)
}

fn separator<'de, D: Deserializer<'de>>(from: D) -> Result<Option<char>, D::Error> {
    let text = String::deserialize(from)?;
    match (text.as_str(), text.parse()) {
        ("tab" | "\\t", _) => Ok(Some('\t')),
        (_, Ok(one)) if !matches!(one, '"' | '\r' | '\n') => Ok(Some(one)),
        _ => Err(D::Error::custom("expected one character, such as \";\", or \"tab\"")),
    }
}

fn encoding<'de, D: Deserializer<'de>>(from: D) -> Result<Option<&'static Encoding>, D::Error> {
    Encoding::for_label_no_replacement(String::deserialize(from)?.as_bytes()).map(Some).ok_or_else(
        || D::Error::custom("expected an encoding such as utf-8, utf-16le or windows-1252"),
    )
}
