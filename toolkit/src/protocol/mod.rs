//! The messages of the site protocol, version 1.

mod files;
mod filter;
mod geometry;
mod readable;
mod search;

use std::net::IpAddr;

use serde::{Deserialize, Serialize};

use crate::binding::{Record, Strictness, Value, xml};
use crate::express::EntityId;
use crate::identifier::{Key, KeyKind};
use crate::marking::Marking;
use crate::{Document, Fault, Faults, View, Views};

pub use files::*;
#[doc(hidden)]
pub use filter::*;
#[doc(hidden)]
pub use geometry::*;
pub use readable::*;
pub use search::*;

pub const VERSION: u32 = 1;

/// Paths below a site's base URL.
pub const SITE_PATH: &str = "pdml/v1/site";
pub const RECORDS_PATH: &str = "pdml/v1/records";
pub const SEARCH_PATH: &str = "pdml/v1/search";

/// The most keys in one request, and the most records or keys that one may ask for.
pub const MOST_KEYS: usize = 1_000;
pub const LARGEST_PAGE: usize = 10_000;

/// The header that ties a site's log to the portal's.
#[doc(hidden)]
pub const REQUEST_ID: &str = "x-request-id";

/// That header's value, if it is fit for a log.
#[doc(hidden)]
pub fn request_id(header: &[u8]) -> Option<&str> {
    let is_plain = |byte: &u8| byte.is_ascii_alphanumeric() || b"-_.".contains(byte);
    str::from_utf8(header)
        .ok()
        .filter(|id| (1..=64).contains(&id.len()) && header.iter().all(is_plain))
}

const ANSWER: &str = "pdml_answer";

/// What a site says of itself.
#[derive(Debug, Clone, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct SiteDescription {
    pub protocol: u32,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub description: Option<String>,
    /// The names of the views that it answers in.
    #[serde(default)]
    pub views: Vec<String>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub records: Option<u64>,
    /// When its data last changed, in RFC 3339 form.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub updated: Option<String>,
    /// Why its data is not up to date, or cannot be had just now.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub fault: Option<String>,
    /// What its data is known to lack, in words.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub incomplete: Option<String>,
}

/// Makes a record a site's own: it names no source and no master, and bears `marking` unless it has
/// a distribution statement. False if there is a marking to bear and the record has no field for it.
#[must_use]
pub fn adopt(view: &View, record: &mut Record, marking: Option<&str>) -> bool {
    let rule = view.mapping().and_then(|mapping| mapping.rule_for(record.entity));
    for field in rule.into_iter().flat_map(|rule| [rule.sources, rule.master]).flatten() {
        if let Some(claim) = record.values.get_mut(field) {
            *claim = Value::Absent;
        }
    }
    let Some(marking) = marking else { return true };
    let Some(own) = rule.and_then(|rule| record.values.get_mut(rule.distribution?)) else {
        return false;
    };
    match own {
        Value::Absent => *own = Value::text(marking),
        // Such as `export controlled`, which must not release it from the site's statement.
        Value::Text(text) if marking != "A" && lacks_statement(text) => {
            *own = Value::text(&format!("{marking}; {text}"));
        }
        _ => {}
    }
    true
}

fn lacks_statement(text: &str) -> bool {
    let marking = Marking::read(text);
    !marking.has_statement() && !marking.is_unknown()
}

/// The position of the field that holds the marking of such records, if they have one.
pub fn marking_field(view: &View, record: EntityId) -> Option<usize> {
    view.mapping()?.rule_for(record)?.distribution
}

/// Why a key is asked for. A site may answer with more than the intent calls for, never with less.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Intent {
    /// What it is, and its other numbers.
    Identify,
    /// What it holds; for a document, what it lists or describes.
    Children,
    /// What holds it.
    Parents,
    /// The documents that describe it.
    Documents,
}

#[derive(Debug, Clone, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
#[serde(from = "FlatWanted")]
pub struct Wanted {
    #[serde(flatten)]
    pub key: Key,
    /// `None` asks for every record that names the key.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub intent: Option<Intent>,
}

/// Read directly, since serde buffers each member of a flattened struct.
#[derive(Deserialize)]
struct FlatWanted {
    kind: KeyKind,
    value: String,
    intent: Option<Intent>,
}

impl From<FlatWanted> for Wanted {
    fn from(FlatWanted { kind, value, intent }: FlatWanted) -> Self {
        Self { key: Key { kind, value }, intent }
    }
}

#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
pub struct RecordsRequest {
    #[serde(default)]
    pub keys: Vec<Wanted>,
    /// Asks for all the site's records, in place of `keys`.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub all: bool,
    /// Asks for the records that offer the file of this name, in place of `keys`.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub file: Option<String>,
    /// The `next` of the page before.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub cursor: Option<String>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub limit: Option<usize>,
    /// Asks for the records of these views alone. A site may send others too.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub views: Vec<String>,
    /// The newest edition of the built-in views that the caller reads.
    #[serde(default = "first_edition")]
    pub view_edition: u32,
}

fn first_edition() -> u32 {
    readable::FIRST_EDITION
}

impl Default for RecordsRequest {
    fn default() -> Self {
        let (keys, file, cursor, limit, views) = Default::default();
        Self { keys, all: false, file, cursor, limit, views, view_edition: VIEW_EDITION }
    }
}

/// One page of a site's answer to a [`RecordsRequest`].
#[derive(Debug, Clone, Default)]
pub struct Answer {
    pub documents: Vec<Document>,
    /// How many records all the pages hold.
    pub total: Option<usize>,
    /// The cursor of the next page; `None` on the last.
    pub next: Option<String>,
    /// What one of the documents says that it lacks. Such a document may have no records.
    pub incomplete: Option<String>,
}

impl Answer {
    pub fn read(bytes: &[u8], views: &Views) -> Result<Self, Faults> {
        let text = xml::decode(bytes)?;
        let root = xml::root_name(&text)?;
        if root != ANSWER {
            return Err(Fault::new(format!(
                "the root element is <{root}>, where the site protocol has <{ANSWER}>"
            ))
            .into());
        }
        let envelope = xml::envelope(&text)?;
        let attribute = |name: &str| {
            envelope.attributes.iter().find(|(key, _)| key == name).map(|(_, value)| value.as_str())
        };
        let total = attribute("total")
            .map(|total| total.parse().map_err(|_| Fault::new("its total is not a whole number")))
            .transpose()?;
        let is_self_contained = attribute("self_contained") == Some("true");
        let mut documents = Vec::new();
        for (root, text) in &envelope.children {
            let view = views.with_root(root).filter(|view| !view.is_integration()).ok_or_else(|| {
                Fault::new(format!("<{root}> is the root of no view that is known here; name that view's folder with --views"))
            })?;
            let document = Document::read(view, text, Strictness::Lenient)?;
            documents.push(if is_self_contained { document } else { document.completed() });
        }
        Ok(Self {
            total,
            next: attribute("next").filter(|next| !next.is_empty()).map(str::to_owned),
            incomplete: documents.iter().find_map(Document::incomplete).map(str::to_owned),
            documents,
        })
    }

    /// A page of records that need nothing from the documents around them. Each document is given by
    /// its root's name and the XML of its records, and bears `incomplete`.
    pub fn write<'a>(
        total: usize,
        next: Option<&str>,
        incomplete: Option<&str>,
        documents: impl IntoIterator<Item = (&'a str, &'a str)>,
    ) -> String {
        let mut out = format!(
            "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<{ANSWER} total=\"{total}\" self_contained=\"true\""
        );
        end_start_tag("next", next, &mut out);
        for (root, records) in documents {
            out.extend(["<", root]);
            end_start_tag("incomplete", incomplete, &mut out);
            out.extend([records, "</", root, ">\n"]);
        }
        out.extend(["</", ANSWER, ">\n"]);
        out
    }
}

fn end_start_tag(attribute: &str, value: Option<&str>, out: &mut String) {
    if let Some(value) = value {
        out.extend([" ", attribute, "=\""]);
        xml::escape_into(value, out);
        out.push('"');
    }
    out.push_str(">\n");
}

/// Whether a `Host` header names this machine. A server with no token answers to no other name: a
/// page elsewhere can point a name of its own at 127.0.0.1, and would then read all that is served.
pub fn is_loopback(host: &str) -> bool {
    let is_port = |port: &str| port.bytes().all(|byte| byte.is_ascii_digit());
    let name =
        host.rsplit_once(':').filter(|(_, port)| is_port(port)).map_or(host, |(name, _)| name);
    let name = name.strip_prefix('[').and_then(|name| name.strip_suffix(']')).unwrap_or(name);
    name.eq_ignore_ascii_case("localhost")
        || name.parse::<IpAddr>().is_ok_and(|address| address.to_canonical().is_loopback())
}

#[cfg(test)]
mod tests {
    use super::is_loopback;

    #[test]
    fn only_loopback_names_are_our_own() {
        for host in
            ["localhost", "LOCALHOST:8080", "127.0.0.1:80", "127.8.0.1", "[::1]", "[::1]:8080"]
        {
            assert!(is_loopback(host), "{host}");
        }
        for host in [
            "",
            "example.test",
            "localhost.example.test",
            "127.0.0.1.example.test",
            "localhost:80@example.test",
            "192.0.2.1",
            "[2001:db8::1]",
        ] {
            assert!(!is_loopback(host), "{host}");
        }
    }
}
