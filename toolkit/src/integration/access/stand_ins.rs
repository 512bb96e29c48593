//! The parts that may take another's place.

use super::instance::Instance;
use super::structure::{Goods, numbered};
use super::supply::is_optional;
use crate::Text;
use crate::integration::{Integration, StatementId};

#[derive(Debug, Clone)]
pub struct StandIn {
    pub source: Text,
    /// A substitute does on conditions; an alternate is interchangeable.
    pub is_substitute: bool,
    pub part: Goods,
    /// The part whose place it may take.
    pub usual: Option<Goods>,
    /// Where it may. With none, wherever `usual` is used.
    pub assembly: Option<Goods>,
}

/// That a part has been replaced by another for good, or a stock item by another.
#[derive(Debug, Clone)]
pub struct Supersession {
    pub source: Text,
    pub old: Goods,
    pub new: Goods,
}

#[doc(hidden)]
impl Integration {
    pub fn stand_ins(&self) -> Vec<StandIn> {
        let instances = (0..self.statements.len()).flat_map(|id| self.instances(StatementId(id)));
        let usages = instances.filter(|instance| instance.kind() == "product_usage");
        usages.flat_map(of).collect()
    }

    pub fn supersessions(&self) -> Vec<Supersession> {
        self.statement_ids().flat_map(|id| self.instances(id)).filter_map(supersession).collect()
    }
}

fn supersession(link: Instance) -> Option<Supersession> {
    let part = |end| Some(super::structure::part(link.link(end)?));
    let item =
        |end| Some(numbered(None, Some(link.link(end).filter(|it| it.kind() == "stock_item")?)));
    let name = || link.text("name").unwrap_or_default().to_ascii_lowercase();
    let (old, new) = match link.kind() {
        "product_usage_relationship" => match name().as_str() {
            "replaced by" | "superseded by" => {
                (part("relating_product")?, part("related_product")?)
            }
            "replaces" | "supersedes" => (part("related_product")?, part("relating_product")?),
            _ => return None,
        },
        "relationship"
            if name() == "replaced by"
                && !link.text("description").is_some_and(|it| is_optional(&it)) =>
        {
            (item("relating")?, item("related")?)
        }
        _ => return None,
    };
    Some(Supersession { source: link.source().clone(), old, new })
}

pub(super) fn of(usage: Instance) -> impl Iterator<Item = StandIn> {
    let part = move |attribute| usage.link(attribute).map(super::structure::part);
    let roles = [("alternate_product", false), ("substitute_product", true)];
    roles.into_iter().filter_map(move |(attribute, is_substitute)| {
        Some(StandIn {
            source: usage.source().clone(),
            is_substitute,
            part: part(attribute)?,
            usual: part("used_product"),
            assembly: part("assembly"),
        })
    })
}
