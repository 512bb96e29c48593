//! What a site says of a product besides its lines: its revisions and variants, its parameters and
//! its constraints.

use super::instance::Instance;
use super::structure::{Goods, Range, part};
use crate::Text;

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Definition {
    pub source: Text,
    pub part: Goods,
    /// `None` is every revision.
    pub revision: Option<Text>,
    pub content: Defined,
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Defined {
    /// With no name, the revision as a whole.
    Variant {
        name: Option<Text>,
        dates: Range,
        status: Option<Text>,
    },
    Parameter(Parameter),
    Constraint {
        condition: Text,
        message: Option<Text>,
    },
}

#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct Parameter {
    pub name: Text,
    pub description: Option<Text>,
    pub default: Option<Text>,
    pub allowed: Vec<Text>,
    pub bounds: Range,
}

/// Whether the instance is one of the entities that give a [`Definition`].
pub(super) fn is_one(instance: Instance) -> bool {
    matches!(instance.kind(), "product_variant" | "product_parameter" | "product_constraint")
}

pub(super) fn of(it: Instance) -> Option<Definition> {
    let range = |first, last| Range { first: it.text(first), last: it.text(last) };
    let content = match it.kind() {
        "product_variant" => Defined::Variant {
            name: it.text("name"),
            dates: range("start_date", "end_date"),
            status: it.text("status"),
        },
        "product_parameter" => Defined::Parameter(Parameter {
            name: it.text("name")?,
            description: it.text("description"),
            default: it.text("default_value"),
            allowed: it.texts("allowed_values"),
            bounds: range("minimum", "maximum"),
        }),
        _ => Defined::Constraint {
            condition: it.text("condition")?,
            message: it.text("description"),
        },
    };
    let (source, revision) = (it.source().clone(), it.text("version_id"));
    Some(Definition { source, part: part(it.link("of_product")?), revision, content })
}
