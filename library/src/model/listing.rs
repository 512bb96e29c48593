//! The parts of a family, as one source gives them.

use std::collections::BTreeMap;

use super::Sites;

/// Its parts are the natural join of its tables: rows go together where the columns that they share
/// are equal, and each with each where they share none. Filters then leave some out.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct Listing {
    pub tables: Vec<Table>,
    /// Conditions on characteristics, derived ones included. A part exists if all are true.
    pub filters: Vec<String>,
    /// The properties that tell its parts apart. Empty if that was not stated.
    pub key: Vec<String>,
    pub number: Option<Pattern>,
    pub cage: Option<Pattern>,
    pub nsn: Option<Pattern>,
    pub representations: Vec<Representation>,
    /// The files that sites do have, as filled patterns, each with a site that offers it.
    pub offered: BTreeMap<String, String>,
    /// A distribution field, for `Marking::read`.
    pub distribution: String,
    pub sites: Sites,
}

#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct Table {
    /// For messages, such as the name of its file.
    pub name: String,
    /// Properties.
    pub columns: Vec<String>,
    /// Each has one cell for each column. `None` is a value that the table does not give.
    pub rows: Vec<Vec<Option<String>>>,
}

/// A text with properties in braces, such as `{size}x{length}`, or a constant one.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct Pattern(pub String);

#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct Representation {
    pub format: Format,
    /// Such as `site:models/{designation}.stp`. A part that lacks a value in it has no such file.
    pub file: Pattern,
}

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub enum Format {
    Step,
    Dxf,
    Picture,
    #[default]
    Other,
}

impl Listing {
    /// Its one table, if that lists its parts as they are.
    pub fn listed(&self) -> Option<&Table> {
        match &self.tables[..] {
            [table] if self.filters.is_empty() => Some(table),
            _ => None,
        }
    }
}

impl Pattern {
    /// Each constant text with the property that follows it, if one does.
    pub fn pieces(&self) -> impl Iterator<Item = (&str, Option<&str>)> {
        let mut rest = Some(self.0.as_str());
        std::iter::from_fn(move || {
            let text = rest.take().filter(|it| !it.is_empty())?;
            let field = text.split_once('{').and_then(|(a, b)| Some((a, b.split_once('}')?)));
            let Some((before, (name, after))) = field else { return Some((text, None)) };
            rest = Some(after);
            Some((before, Some(name.trim())))
        })
    }

    pub fn properties(&self) -> impl Iterator<Item = &str> {
        self.pieces().filter_map(|(_, property)| property)
    }

    /// `None` if a value is absent.
    pub fn fill<T: AsRef<str>>(&self, value: impl Fn(&str) -> Option<T>) -> Option<String> {
        let mut text = String::new();
        for (constant, property) in self.pieces() {
            text.push_str(constant);
            if let Some(property) = property {
                text.push_str(value(property)?.as_ref());
            }
        }
        Some(text)
    }
}

impl Format {
    pub const ALL: [Self; 4] = [Self::Step, Self::Dxf, Self::Picture, Self::Other];

    pub fn name(self) -> &'static str {
        match self {
            Self::Step => "STEP",
            Self::Dxf => "DXF",
            Self::Picture => "picture",
            Self::Other => "file",
        }
    }

    /// By a file's extension.
    pub fn of_file(name: &str) -> Self {
        match name.rsplit('.').next().unwrap_or_default().to_lowercase().as_str() {
            "stp" | "step" | "p21" => Self::Step,
            "dxf" => Self::Dxf,
            "png" | "jpg" | "jpeg" | "gif" | "svg" | "webp" => Self::Picture,
            _ => Self::Other,
        }
    }
}
