//! `site.toml`: what a site says about itself, and about tables whose headers do not suffice.

mod models;
mod table;
mod terms;

use std::fs;
use std::path::Path;

use pdml_toolkit::marking::Marking;
use serde::{Deserialize, Deserializer};

use crate::database::DatabaseSettings;
use crate::reader::ReadError;
use crate::reader::drawings::DrawingSettings;
use crate::reader::table::marking;
pub(crate) use table::*;
pub(crate) use terms::Terms;

pub const FILE_NAME: &str = "site.toml";

#[derive(Debug, Default, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Settings {
    pub description: Option<String>,
    /// The marking of every record that has none of its own: a letter, if it is a known one.
    #[serde(default, deserialize_with = "distribution")]
    pub distribution: Option<String>,
    #[serde(default, deserialize_with = "terms::export_control")]
    pub(crate) export_control: Marking,
    #[serde(default, deserialize_with = "terms::data_rights")]
    pub(crate) data_rights: Marking,
    #[serde(default)]
    pub(crate) serve: terms::Serve,
    #[serde(default)]
    pub(crate) withhold: terms::Withhold,
    #[serde(default, rename = "table")]
    pub(crate) tables: Vec<TableSettings>,
    #[serde(default)]
    pub(crate) drawings: Vec<DrawingSettings>,
    #[serde(default, rename = "model")]
    pub(crate) models: Vec<models::ModelSettings>,
    /// Whether the text of the PDFs that the site offers can be searched.
    #[serde(default)]
    pub(crate) index_text: bool,
    pub(crate) seconds_per_pdf: Option<std::num::NonZeroU32>,
    pub(crate) database: Option<DatabaseSettings>,
}

impl Settings {
    /// The settings of a folder, or of the folder that holds a file; the defaults if there are none.
    pub fn for_source(source: &Path) -> Result<Self, ReadError> {
        let path = folder_of(source).join(FILE_NAME);
        if path.symlink_metadata().is_err() {
            return Ok(Self::default());
        }
        Self::read(&path)
    }

    pub(crate) fn read(path: &Path) -> Result<Self, ReadError> {
        let name = path.display().to_string();
        if !path.is_file() {
            return Err(ReadError::unreadable(&name, "it is not a file", "Replace or remove it"));
        }
        let bytes = fs::read(path).map_err(|error| ReadError::io(&name, &error))?;
        Self::parse(&encoding_rs::UTF_8.decode(&bytes).0, &name)
    }

    fn parse(text: &str, file: &str) -> Result<Self, ReadError> {
        toml::from_str(text).map_err(|error| {
            let before = error.span().and_then(|span| text.get(..span.start));
            let line = before.map(|before| before.matches('\n').count() + 1);
            let words = line.and_then(|line| text.lines().nth(line - 1)).unwrap_or_default();
            let mut cause = complaint(words.trim(), error.message().trim());
            let key = line.and_then(|line| key_at(text, line));
            if let Some(key) = key.filter(|key| !cause.contains(&format!("`{key}"))) {
                cause = format!("`{key}`: {cause}");
            }
            ReadError::Settings { file: file.to_owned(), line, cause }
        })
    }

    pub(crate) fn terms(&self) -> Terms {
        Terms {
            distribution: self.distribution.clone(),
            restrictions: self.export_control | self.data_rights,
            serve: self.serve.clone(),
            withhold: self.withhold.clone(),
            models: self.models.clone(),
        }
    }

    /// Whether `source` stands for the database, and not for some other file beside `site.toml`.
    pub(crate) fn is_database(&self, source: &Path) -> bool {
        self.database.as_ref().is_some_and(|database| {
            let file = database.file(folder_of(source)).and_then(|file| file.canonicalize().ok());
            source.is_dir()
                || source.ends_with(FILE_NAME)
                || file.is_some_and(|file| source.canonicalize().is_ok_and(|own| own == file))
        })
    }

    /// What applies to a file, or to one of its sheets. Later entries override earlier ones.
    pub(crate) fn table(&self, file: &str, sheet: Option<&str>) -> TableSettings {
        let entries = self.tables.iter().filter(|entry| entry.applies_to(file, sheet));
        entries.cloned().fold(TableSettings::default(), TableSettings::overridden_by)
    }
}

/// Where a source's `site.toml` lies, and what the names of its files are relative to.
pub(crate) fn folder_of(source: &Path) -> &Path {
    if source.is_dir() { source } else { source.parent().unwrap_or(source) }
}

/// The key whose value reaches a line. In a text that is not TOML, a password might pass for one.
fn key_at(text: &str, line: usize) -> Option<&str> {
    toml::from_str::<serde::de::IgnoredAny>(text).ok()?;
    let lines: Vec<&str> = text.lines().take(line).map(str::trim).collect();
    let is_key = |key: &&str| key.chars().all(|it| it.is_ascii_lowercase() || "_.".contains(it));
    let since_heading = lines.into_iter().rev().take_while(|line| !line.starts_with('['));
    since_heading.filter_map(|line| Some(line.split_once('=')?.0.trim())).find(is_key)
}

/// Quotes the faulty line, unless it may hold a password.
fn complaint(line: &str, message: &str) -> String {
    let lower = line.to_lowercase();
    if !["pass", "pwd", "secret", "://", "url"].iter().any(|sign| lower.contains(sign)) {
        return format!("`{line}`: {message}");
    }
    // Only the message for an unknown key is sure to quote no value.
    let fault = match message.split_once(", expected") {
        Some((fault, _)) if !fault.starts_with("unknown field") => {
            "this value is of the wrong kind"
        }
        _ => message,
    };
    format!("{fault} (the line is not shown, since it may hold a password)")
}

fn distribution<'de, D: Deserializer<'de>>(from: D) -> Result<Option<String>, D::Error> {
    Ok(Some(marking(&String::deserialize(from)?)).filter(|marking| !marking.is_empty()))
}
