//! The `[[model]]` entries of `site.toml`, which say what is published of a geometric model.

use glob::Pattern;
use serde::Deserialize;

use super::table::{names_file, pattern};

#[derive(Debug, Clone, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct ModelSettings {
    #[serde(deserialize_with = "pattern")]
    pub file: Pattern,
    /// The ids of entities, or `*` for all.
    pub publish: Vec<String>,
}

impl ModelSettings {
    pub fn names(&self, file: &str) -> bool {
        names_file(&self.file, file)
    }

    pub fn publishes_all(&self) -> bool {
        self.publish.iter().any(|id| id == "*")
    }
}
