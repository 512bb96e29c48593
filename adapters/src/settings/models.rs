//! The `[[model]]` entries of `site.toml`, which say what is published of a geometric model.

use glob::Pattern;
use serde::Deserialize;

use super::table::{names_path, pattern};

#[derive(Debug, Clone, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct ModelSettings {
    #[serde(deserialize_with = "pattern")]
    pub file: Pattern,
    /// The ids of entities, or `*` for all.
    pub publish: Vec<String>,
}

impl ModelSettings {
    /// By its whole path, or a namesake in a subfolder would be published too.
    pub fn names(&self, file: &str) -> bool {
        names_path(&self.file, file)
    }

    pub fn publishes_all(&self) -> bool {
        self.publish.iter().any(|id| id == "*")
    }
}
