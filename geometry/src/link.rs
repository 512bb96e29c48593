//! A simple XLink: `#id`, `URI#id`, or a `URI` alone for a whole document.

use std::fmt;

use percent_encoding::percent_decode_str;
use serde::{Deserialize, Serialize};

#[derive(Debug, Clone, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub struct Link {
    /// As it is written, and empty for the same document. A design's results have addresses here.
    pub document: String,
    /// `None` stands for the whole document.
    pub id: Option<String>,
}

impl Link {
    pub fn parse(href: &str) -> Self {
        let (document, fragment) = href.trim().split_once('#').unwrap_or((href.trim(), ""));
        let fragment = percent_decode_str(fragment).decode_utf8_lossy();
        let id = [("xpointer(id(", "))"), ("element(", ")"), ("id(", ")")]
            .into_iter()
            .find_map(|(before, after)| fragment.strip_prefix(before)?.strip_suffix(after))
            .map_or(&*fragment, |id| id.trim_matches(['\'', '"']));
        Self { document: document.to_owned(), id: (!id.is_empty()).then(|| id.to_owned()) }
    }
}

impl fmt::Display for Link {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.id {
            Some(id) => write!(f, "{}#{id}", self.document),
            None => f.write_str(&self.document),
        }
    }
}
