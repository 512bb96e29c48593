//! What a document holds, apart from its spelling as XML.

use crate::Text;
use crate::express::EntityId;

#[derive(Debug, Clone, Default)]
pub struct Content {
    pub header: Header,
    pub records: Vec<Record>,
    /// The line on which each record starts; empty for content that was not read from XML.
    pub lines: Vec<usize>,
}

/// The attributes of the root element.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct Header {
    pub name: Option<String>,
    pub id: Option<String>,
    pub version: Option<String>,
    /// What the document lacks, in words. Absent from a complete document.
    pub incomplete: Option<String>,
    /// The rights of the reader for whom a shared portal made it. It holds nothing that needs others.
    pub access_level: Option<String>,
    /// Every restriction on the data that it was made of.
    pub marking: Option<String>,
}

impl Header {
    pub(super) const ATTRIBUTES: [&str; 6] =
        ["name", "id", "version", "incomplete", "access_level", "marking"];
}

/// One entity's element.
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub struct Record {
    pub entity: EntityId,
    /// The XML `id`. Never set in a view, where references are replaced by what they name.
    pub id: Option<Text>,
    /// One value for each of the entity's own attributes, in their order.
    pub values: Vec<Value>,
    /// The entity elements nested in this one: its subtypes and, under multiple inheritance, the
    /// top of each further hierarchy that it belongs to.
    pub subtypes: Vec<Record>,
}

#[derive(Debug, Clone, Default, PartialEq, Eq, Hash)]
pub enum Value {
    /// Left out, empty, or an aggregate with no members.
    #[default]
    Absent,
    /// Never empty, and without white space at its ends.
    Text(Text),
    /// Never empty. A select's value of a defined type is a list of two: the type's name, as
    /// text, and the value.
    List(Vec<Value>),
    /// An instance embedded in the attribute's element.
    Record(Box<Record>),
    /// The `id` of an instance elsewhere in the document, and the entity that it is named as.
    Reference(EntityId, Text),
}

impl Value {
    /// `text` without the white space around it, or `Absent` if that leaves nothing.
    pub fn text(text: &str) -> Self {
        match text.trim() {
            "" => Self::Absent,
            text => Self::Text(text.into()),
        }
    }

    /// Quicker than `vec!`, which clones.
    #[inline]
    pub(crate) fn absent(count: usize) -> Vec<Self> {
        std::iter::repeat_with(|| Self::Absent).take(count).collect()
    }

    #[inline]
    pub fn is_absent(&self) -> bool {
        matches!(self, Self::Absent)
    }
}
