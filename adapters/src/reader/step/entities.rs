//! The entities of AP203, AP214 and AP242 that say what a product is and holds.

use pdml_toolkit::part21::{Exchange, Instance, Value};

/// An entity that declares attributes, followed by the subtypes that are read as it.
#[derive(Clone, Copy)]
pub struct Family(&'static [&'static str]);

pub const PRODUCT: Family = Family(&["PRODUCT"]);
pub const CATEGORY: Family = Family(&["PRODUCT_RELATED_PRODUCT_CATEGORY"]);
pub const VERSION: Family =
    Family(&["PRODUCT_DEFINITION_FORMATION", "PRODUCT_DEFINITION_FORMATION_WITH_SPECIFIED_SOURCE"]);
pub const WITH_DOCUMENTS: &str = "PRODUCT_DEFINITION_WITH_ASSOCIATED_DOCUMENTS";
pub const DEFINITION: Family = Family(&[
    "PRODUCT_DEFINITION",
    WITH_DOCUMENTS,
    "COMPOSITE_ASSEMBLY_DEFINITION",
    "PHYSICALLY_MODELLED_PRODUCT_DEFINITION",
]);
pub const QUANTIFIED: &str = "QUANTIFIED_ASSEMBLY_COMPONENT_USAGE";
pub const MAKE_FROM: &str = "MAKE_FROM_USAGE_OPTION";
pub const PROMISSORY: &str = "PROMISSORY_USAGE_OCCURRENCE";
pub const USAGE: Family = Family(&[
    "PRODUCT_DEFINITION_RELATIONSHIP",
    "NEXT_ASSEMBLY_USAGE_OCCURRENCE",
    "ASSEMBLY_COMPONENT_USAGE",
    QUANTIFIED,
    MAKE_FROM,
    PROMISSORY,
]);
pub const DOCUMENT: Family = Family(&["DOCUMENT", "DOCUMENT_FILE", "DOCUMENT_WITH_CLASS"]);
pub const DOCUMENT_TYPE: Family = Family(&["DOCUMENT_TYPE"]);
pub const DOCUMENT_REFERENCE: Family = Family(&[
    "DOCUMENT_REFERENCE",
    "APPLIED_DOCUMENT_REFERENCE",
    "CC_DESIGN_SPECIFICATION_REFERENCE",
    "AUTO_DESIGN_DOCUMENT_REFERENCE",
]);
pub const EQUIVALENCE: Family =
    Family(&["DOCUMENT_PRODUCT_ASSOCIATION", "DOCUMENT_PRODUCT_EQUIVALENCE"]);
pub const LOCATION: Family =
    Family(&["IDENTIFICATION_ASSIGNMENT", "APPLIED_EXTERNAL_IDENTIFICATION_ASSIGNMENT"]);
pub const EXTERNAL_SOURCE: Family = Family(&["EXTERNAL_SOURCE"]);
pub const APPROVAL: Family = Family(&["APPROVAL"]);
pub const APPROVAL_STATUS: Family = Family(&["APPROVAL_STATUS"]);
pub const APPROVAL_ASSIGNMENT: Family = Family(&[
    "APPROVAL_ASSIGNMENT",
    "APPLIED_APPROVAL_ASSIGNMENT",
    "CC_DESIGN_APPROVAL",
    "AUTO_DESIGN_APPROVAL_ASSIGNMENT",
]);
pub const CLASS: Family = Family(&["SECURITY_CLASSIFICATION"]);
pub const CLASS_LEVEL: Family = Family(&["SECURITY_CLASSIFICATION_LEVEL"]);
pub const CLASS_ASSIGNMENT: Family = Family(&[
    "SECURITY_CLASSIFICATION_ASSIGNMENT",
    "APPLIED_SECURITY_CLASSIFICATION_ASSIGNMENT",
    "CC_DESIGN_SECURITY_CLASSIFICATION",
    "AUTO_DESIGN_SECURITY_CLASSIFICATION_ASSIGNMENT",
]);

const FAMILIES: [Family; 17] = [
    PRODUCT,
    CATEGORY,
    VERSION,
    DEFINITION,
    USAGE,
    DOCUMENT,
    DOCUMENT_TYPE,
    DOCUMENT_REFERENCE,
    EQUIVALENCE,
    LOCATION,
    EXTERNAL_SOURCE,
    APPROVAL,
    APPROVAL_STATUS,
    APPROVAL_ASSIGNMENT,
    CLASS,
    CLASS_LEVEL,
    CLASS_ASSIGNMENT,
];

/// What programs write where they have nothing to say.
const NOTHING: [&str; 7] =
    ["none", "any", "unknown", "not specified", "unspecified", "null", "/null"];

pub fn is_wanted(entity: &[u8]) -> bool {
    entity.ends_with(b"_UNIT")
        || entity == b"MEASURE_REPRESENTATION_ITEM"
        || FAMILIES.iter().any(|family| family.0.iter().any(|name| name.as_bytes() == entity))
}

impl Family {
    pub fn has(self, instance: &Instance) -> bool {
        self.0.iter().any(|entity| instance.is(entity))
    }

    pub fn value(self, instance: &Instance, index: usize) -> &Value {
        instance.attribute(self.0[0], 0, index)
    }

    pub fn text(self, instance: &Instance, index: usize) -> String {
        plain(self.value(instance, index).text())
    }

    /// As [`Self::text`], but empty in place of a filler such as `NONE`.
    pub fn stated(self, instance: &Instance, index: usize) -> String {
        let text = self.text(instance, index);
        if NOTHING.contains(&text.to_lowercase().as_str()) { String::new() } else { text }
    }

    /// What an assignment is assigned to. Each subtype declares that after `inherited` attributes.
    pub fn items(self, instance: &Instance, inherited: usize) -> &[Value] {
        let subtype = self.0[1..].iter().find(|entity| instance.is(entity));
        subtype.map_or(&[], |entity| instance.attribute(entity, inherited, 0).members())
    }
}

/// A file's instances, by family.
#[derive(Clone, Copy)]
pub struct Entities<'a>(pub &'a Exchange);

impl<'a> Entities<'a> {
    /// In the order of their numbers.
    pub fn all(self, family: Family) -> impl Iterator<Item = &'a Instance> {
        self.0.instances.values().filter(move |instance| family.has(instance))
    }

    pub fn follow(self, value: &Value) -> Option<&'a Instance> {
        self.0.follow(value)
    }

    pub fn get(self, family: Family, value: &Value) -> Option<&'a Instance> {
        self.follow(value).filter(|instance| family.has(instance))
    }
}

/// Text on one line, with nothing that XML cannot hold.
pub fn plain(text: &str) -> String {
    text.replace(|c: char| c.is_control() || matches!(c, '\u{FFFE}' | '\u{FFFF}'), " ")
        .trim()
        .to_owned()
}
