//! What a description may say. An unknown key is refused, since it is most likely a misspelt one.

use std::collections::BTreeMap;

use serde::{Deserialize, Deserializer, Serialize};

use crate::model::ValueType;

#[derive(Debug, Clone, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Description {
    /// The supplier's code, for each family that names no other.
    pub supplier: Option<String>,
    pub supplier_name: Option<String>,
    /// That of each name and definition which states none.
    pub language: Option<String>,
    pub distribution: Option<String>,
    #[serde(default, rename = "family")]
    pub families: Vec<FamilyDescription>,
}

#[derive(Debug, Clone, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct FamilyDescription {
    pub code: String,
    pub supplier: Option<String>,
    /// `001` if absent.
    pub version: Option<String>,
    pub name: Option<Words>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub synonyms: Vec<String>,
    pub definition: Option<Words>,
    /// `CODE`, `SUPPLIER.CODE` or `SUPPLIER.CODE-VERSION`.
    pub parent: Option<String>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub case_of: Vec<String>,
    pub distribution: Option<String>,
    /// These three are patterns, such as `{size}x{length}`.
    pub number: Option<String>,
    pub cage: Option<String>,
    pub nsn: Option<String>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub key: Vec<String>,
    /// Patterns for paths below the site's folder, such as `models/{designation}.stp`.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub files: Vec<String>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub filters: Vec<String>,
    #[serde(rename = "property", skip_serializing_if = "Vec::is_empty")]
    pub properties: Vec<PropertyDescription>,
    #[serde(rename = "derive", skip_serializing_if = "Vec::is_empty")]
    pub derivations: Vec<Derive>,
    #[serde(rename = "rule", skip_serializing_if = "Vec::is_empty")]
    pub rules: Vec<Rule>,
    #[serde(rename = "table", skip_serializing_if = "Vec::is_empty")]
    pub tables: Vec<TableDescription>,
}

#[derive(Debug, Clone, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct PropertyDescription {
    pub code: String,
    pub version: Option<String>,
    pub name: Option<Words>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub synonyms: Vec<String>,
    pub definition: Option<Words>,
    pub symbol: Option<String>,
    pub unit: Option<String>,
    /// If absent: a number if it has a unit or its cells are numbers, and else a text.
    #[serde(rename = "type")]
    pub value_type: Option<ValueType>,
    pub min: Option<Exact>,
    pub max: Option<Exact>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub values: Vec<ValueDescription>,
    /// Whether the user gives it. What is derived from such a one is context-dependent.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub context: bool,
    pub default: Option<Exact>,
    /// Short for a `derive` without a guard.
    pub formula: Option<Exact>,
}

/// One case of a property, which may be an inherited one. The first that holds counts.
#[derive(Debug, Clone, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Derive {
    pub property: String,
    pub when: Option<String>,
    pub formula: Exact,
}

#[derive(Debug, Clone, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Rule {
    pub holds: String,
    pub reason: Option<String>,
}

/// A column gives the property whose code or name is its header, unless `columns` says otherwise.
#[derive(Debug, Clone, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct TableDescription {
    /// From the description's own folder.
    pub file: Option<String>,
    pub sheet: Option<String>,
    /// Of headers such as `SKT:d` and `NTB:d`, the group to read: `SKT`.
    pub group: Option<String>,
    /// By header: a property, a pattern such as `M{d}-{pitch}`, or nothing to leave the column out.
    #[serde(skip_serializing_if = "BTreeMap::is_empty")]
    pub columns: BTreeMap<String, String>,
    /// What becomes of the columns that give no property. If absent, a warning names them.
    pub other_columns: Option<OtherColumns>,
    /// By header: the cell that a row must have to be read.
    #[serde(rename = "where", skip_serializing_if = "BTreeMap::is_empty")]
    pub only: BTreeMap<String, Exact>,
    /// The header of a column whose cells are lists, such as `10,12,16`: each value gets a row.
    pub split: Option<String>,
    /// In place of a file: the headers, then the rows.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub rows: Vec<Vec<Exact>>,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum OtherColumns {
    /// Each becomes a property, named after its header.
    Read,
    Ignore,
}

#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
#[serde(untagged, expecting = "a text, or texts by language such as { en = \"bore\" }")]
pub enum Words {
    Plain(String),
    ByLanguage(BTreeMap<String, String>),
}

#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
#[serde(untagged, expecting = "a value, or one such as { code = \"A2\", name = \"stainless\" }")]
pub enum ValueDescription {
    Plain(Exact),
    Named { code: Exact, name: Words },
}

/// A text, which a number may be written as without quotes.
#[derive(Debug, Clone, Default, PartialEq, Eq, Serialize)]
#[serde(transparent)]
pub struct Exact(pub String);

impl<'de> Deserialize<'de> for Exact {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        #[derive(Deserialize)]
        #[serde(untagged, expecting = "a text or a number")]
        enum Written {
            Text(String),
            Whole(i64),
            Fraction(f64),
            Truth(bool),
        }
        Ok(Self(match Written::deserialize(deserializer)? {
            Written::Text(text) => text,
            Written::Whole(number) => number.to_string(),
            Written::Fraction(number) => number.to_string(),
            Written::Truth(truth) => truth.to_string(),
        }))
    }
}
