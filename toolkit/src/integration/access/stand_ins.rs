//! The parts that may take another's place.

use super::instance::Instance;
use super::structure::Goods;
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

#[doc(hidden)]
impl Integration {
    pub fn stand_ins(&self) -> Vec<StandIn> {
        let instances = (0..self.statements.len()).flat_map(|id| self.instances(StatementId(id)));
        let usages = instances.filter(|instance| instance.kind() == "product_usage");
        usages.flat_map(of).collect()
    }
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
