//! What the model holds and ISO 13584 has no entity for. It goes in the `remark` of a class or
//! property, as JSON, which other programs show or ignore.

use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};

use crate::model::Derivation;

const LEAD: &str = "pdml:";

/// In each list, `None` stands for the next of those that entities give.
#[derive(Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct OfFamily {
    #[serde(skip_serializing_if = "String::is_empty")]
    pub distribution: String,
    #[serde(skip_serializing_if = "are_all_written")]
    pub derivations: Vec<Option<Derivation>>,
    #[serde(skip_serializing_if = "are_all_written")]
    pub constraints: Vec<Option<String>>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub reasons: Vec<String>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub listings: Vec<OfListing>,
}

#[derive(Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct OfListing {
    pub tables: Vec<String>,
    pub key: Vec<String>,
    #[serde(skip_serializing_if = "are_all_written")]
    pub filters: Vec<Option<String>>,
    /// How many of its extension's filters are its own. The rest are the family's constraints.
    #[serde(skip_serializing_if = "is_zero")]
    pub predicates: usize,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub number: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub cage: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub nsn: Option<String>,
    /// The format and the pattern of each.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub files: Vec<(String, String)>,
    #[serde(skip_serializing_if = "String::is_empty")]
    pub distribution: String,
}

#[derive(Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct OfProperty {
    #[serde(skip_serializing_if = "Option::is_none")]
    pub minimum: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub maximum: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub default: Option<String>,
    /// These two, where its data type cannot say them.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub value_type: Option<crate::model::ValueType>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub unit: Option<String>,
}

#[expect(clippy::trivially_copy_pass_by_ref, reason = "serde passes a reference")]
fn is_zero(count: &usize) -> bool {
    *count == 0
}

fn are_all_written<T>(list: &[Option<T>]) -> bool {
    list.iter().all(Option::is_none)
}

/// `None` if there is nothing to say.
pub fn to_text(remark: &impl Serialize) -> Option<String> {
    serde_json::to_string(remark).ok().filter(|it| it != "{}").map(|it| format!("{LEAD}{it}"))
}

/// `None` for someone else's remark.
pub fn of_text<T: DeserializeOwned>(text: &str) -> Option<Result<T, String>> {
    let json = text.strip_prefix(LEAD).filter(|it| it.starts_with('{'))?;
    Some(serde_json::from_str(json).map_err(|error| error.to_string()))
}

pub fn interleaved<T>(remarked: Vec<Option<T>>, written: Vec<T>) -> Vec<T> {
    let mut written = written.into_iter();
    let mut all: Vec<T> =
        remarked.into_iter().filter_map(|it| it.or_else(|| written.next())).collect();
    all.extend(written);
    all
}
