//! How families and properties are named to a reader.

use crate::model::{Family, Property};

impl Family {
    pub fn title_in(&self, language: &str) -> &str {
        if self.name.is_empty() { self.title() } else { self.name.in_language(language) }
    }
}

impl Property {
    pub fn title_in(&self, language: &str) -> &str {
        if self.name.is_empty() { self.title() } else { self.name.in_language(language) }
    }

    /// Empty for a pure number, whose unit is 1.
    pub fn unit_symbol(&self) -> &str {
        if self.unit == "1" { "" } else { &self.unit }
    }
}
