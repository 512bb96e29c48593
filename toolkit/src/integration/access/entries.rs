//! What records say through the general `entry`, for a feature that gives its kinds a meaning.

use super::instance::Instance;
use crate::Text;
use crate::integration::Integration;

/// An entry that stands for a record, or one within it.
#[derive(Clone, Copy)]
pub struct Entry<'a>(Instance<'a>);

#[doc(hidden)]
impl Integration {
    /// Those that are within no other, in the order in which they were added.
    pub fn entries(&self) -> impl Iterator<Item = Entry<'_>> {
        let is_entry = |it: &Instance| it.kind() == "entry";
        let all = self.statement_ids().flat_map(|id| self.instances(id)).filter(is_entry);
        all.filter(move |it| !it.link("of_subject").is_some_and(|of| is_entry(&of))).map(Entry)
    }
}

/// A text that was not stated is empty.
impl<'a> Entry<'a> {
    pub fn source(self) -> &'a Text {
        self.0.source()
    }

    pub fn distribution(self) -> &'a str {
        self.0.statement.distribution.as_deref().unwrap_or_default()
    }

    pub fn kind(self) -> Text {
        self.attribute("kind")
    }

    pub fn id(self) -> Text {
        self.attribute("id")
    }

    pub fn name(self) -> Text {
        self.attribute("name")
    }

    pub fn text(self) -> Text {
        self.attribute("text")
    }

    pub fn unit(self) -> Text {
        self.attribute("unit")
    }

    fn attribute(self, name: &str) -> Text {
        self.0.text(name).unwrap_or_default()
    }

    pub fn property(self, name: &str) -> Text {
        self.0.property(name).unwrap_or_default()
    }

    /// Every value that it has under that name.
    pub fn properties(self, name: &'a str) -> impl Iterator<Item = Text> {
        let all = self.0.referrers("property", "of_subject");
        all.filter(move |it| it.text("name").is_some_and(|own| own == name))
            .filter_map(|it| it.text("text"))
    }

    /// The entries of that kind within it.
    pub fn within(self, kind: &'a str) -> impl Iterator<Item = Self> {
        self.0.referrers("entry", "of_subject").map(Self).filter(move |it| it.kind() == kind)
    }

    /// The locations of the files that its record names.
    pub fn files(self) -> impl Iterator<Item = Text> {
        let all = Instance::all(self.0.model, self.0.statement);
        all.filter(|it| it.kind() == "file").filter_map(|it| it.text("source"))
    }
}
