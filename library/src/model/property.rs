//! A property, and the values that it may take.

use std::fmt;

use pdml_toolkit::formula::Real;

use super::{FamilyId, Sites, Texts};

#[derive(Debug, Clone, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct PropertyId {
    /// The family that defines it. It applies where [`super::Family::properties`] says.
    pub family: FamilyId,
    pub code: String,
    pub version: String,
}

#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct Property {
    pub id: PropertyId,
    pub kind: PropertyKind,
    pub name: Texts,
    pub synonyms: Vec<String>,
    pub definition: Texts,
    pub note: Texts,
    /// May be empty.
    pub symbol: String,
    /// Such as `mm`, `kN`, `r/min` or `kg/m^3`. Empty if it has none.
    pub unit: String,
    pub domain: Domain,
    /// For a context parameter, what holds when the user gives nothing.
    pub default: Option<String>,
    pub sites: Sites,
}

#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub enum PropertyKind {
    /// Fixed by the part.
    #[default]
    Characteristic,
    /// Given by the user.
    ContextParameter,
    /// A function of the part and of these context parameters.
    ContextDependent(Vec<PropertyId>),
}

#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct Domain {
    pub value_type: ValueType,
    /// Both ends are included.
    pub minimum: Option<String>,
    pub maximum: Option<String>,
    /// If there are any, no other value is allowed.
    pub values: Vec<CodedValue>,
}

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, serde::Serialize, serde::Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum ValueType {
    /// A plain decimal.
    #[default]
    Number,
    Integer,
    Text,
    /// `true` or `false`.
    Boolean,
}

#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct CodedValue {
    pub code: String,
    pub meaning: Texts,
}

/// A code as a formula can spell it: `speed-limit` is `speed_limit`, and `12` is `_12`.
pub fn word(code: &str) -> String {
    const RESERVED: [&str; 5] = ["and", "or", "not", "in", "implies"];
    let word: String = code.chars().map(|c| if c.is_alphanumeric() { c } else { '_' }).collect();
    let is_taken = word.is_empty()
        || Real::read(&word).is_some()
        || RESERVED.iter().any(|it| it.eq_ignore_ascii_case(&word));
    if is_taken { format!("_{word}") } else { word }
}

impl PropertyId {
    /// What tables, formulas and patterns call it.
    pub fn word(&self) -> String {
        word(&self.code)
    }
}

impl fmt::Display for PropertyId {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}.{}-{}", self.family, self.code, self.version)
    }
}

impl Property {
    const BORROWED: &str = "Another dictionary defines it. This source only gives values of it.";

    /// What stands in for a property that a source has values of, and no definition.
    pub fn borrowed(id: PropertyId, value_type: ValueType) -> Self {
        let domain = Domain { value_type, ..Domain::default() };
        Self { id, domain, note: Texts::new("", Self::BORROWED), ..Self::default() }
    }

    pub fn is_borrowed(&self) -> bool {
        self.note.text() == Self::BORROWED
    }

    /// Its name, or its code if it has none.
    pub fn title(&self) -> &str {
        if self.name.is_empty() { &self.id.code } else { self.name.text() }
    }
}

impl ValueType {
    pub const ALL: [Self; 4] = [Self::Number, Self::Integer, Self::Text, Self::Boolean];

    pub fn is_numeric(self) -> bool {
        matches!(self, Self::Number | Self::Integer)
    }

    pub fn name(self) -> &'static str {
        match self {
            Self::Number => "number",
            Self::Integer => "integer",
            Self::Text => "text",
            Self::Boolean => "boolean",
        }
    }
}

impl PropertyKind {
    pub fn name(&self) -> &'static str {
        match self {
            Self::Characteristic => "characteristic",
            Self::ContextParameter => "context parameter",
            Self::ContextDependent(_) => "context-dependent",
        }
    }
}
