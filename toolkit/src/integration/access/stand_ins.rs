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
        let of_usage = |usage: Instance| {
            let part = |attribute| usage.link(attribute).map(super::structure::part);
            [("alternate_product", false), ("substitute_product", true)].map(
                |(attribute, is_substitute)| {
                    Some(StandIn {
                        source: usage.source().clone(),
                        is_substitute,
                        part: part(attribute)?,
                        usual: part("used_product"),
                        assembly: part("assembly"),
                    })
                },
            )
        };
        usages.flat_map(of_usage).flatten().collect()
    }
}
