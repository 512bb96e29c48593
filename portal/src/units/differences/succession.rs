//! Which parts have superseded which, directly or through their stock numbers.

use std::collections::{BTreeMap, BTreeSet};

use pdml_toolkit::access::stand_ins::Supersession;
use pdml_toolkit::access::structure::Goods;
use pdml_toolkit::identifier::Key;
use pdml_toolkit::{HashMap, Integration, Text};

use super::super::goods::{is_same_item, item_key};

#[derive(Default)]
pub(super) struct Succession {
    /// By the key of what is replaced.
    links: HashMap<Key, Vec<Supersession>>,
    /// By its key, each part with a stock number that it has.
    stocked: HashMap<Key, Vec<Goods>>,
}

impl Succession {
    pub fn of(integration: &Integration) -> Self {
        let mut succession = Self::default();
        for link in integration.supersessions() {
            if let Some(key) = item_key(&link.old) {
                succession.links.entry(key).or_default().push(link);
            }
        }
        for part in integration.inventory().parts {
            let stocked = integration.stock_items_of(part.id).into_iter().map(|item| Goods {
                number: Some(part.number.clone()),
                cage: part.cage.clone(),
                nsn: Some(item.value.key),
                serial: None,
            });
            succession.stocked.entry(part.key()).or_default().extend(stocked);
        }
        succession
    }

    /// The item, and each of its stock numbers alone.
    pub fn forms(&self, item: &Goods) -> Vec<Goods> {
        let stocked = item_key(item).and_then(|key| self.stocked.get(&key)).into_iter().flatten();
        let nsns =
            stocked.filter(|it| is_same_item(it, item)).chain([item]).map(|it| it.nsn.clone());
        let stock = nsns.filter(Option::is_some).map(|nsn| Goods { nsn, ..Goods::default() });
        stock.chain([Goods { serial: None, ..item.clone() }]).collect()
    }

    /// All that have taken its place in turn, each with the site that says so.
    pub fn after(&self, item: &Goods) -> BTreeMap<&Goods, &Text> {
        let mut later = BTreeMap::new();
        let mut pending = if self.links.is_empty() { Vec::new() } else { self.forms(item) };
        while let Some(old) = pending.pop() {
            let links = item_key(&old).and_then(|key| self.links.get(&key)).into_iter().flatten();
            for link in links.filter(|it| is_same_item(&it.old, &old)) {
                if later.insert(&link.new, &link.source).is_none() {
                    pending.extend(self.forms(&link.new));
                }
            }
        }
        later
    }

    /// The site by which `new` has superseded `old`.
    pub fn between(&self, old: &Goods, new: &Goods) -> Option<&Text> {
        let mut later = self.after(old).into_iter();
        later
            .find(|(it, _)| self.forms(new).iter().any(|form| is_same_item(it, form)))
            .map(|it| it.1)
    }

    /// Those under which sites have the next steps from these items.
    pub fn keys(&self, items: &BTreeSet<Goods>) -> BTreeSet<Key> {
        let all = items.iter().flat_map(|item| self.after(item).into_keys().chain([item]));
        all.flat_map(|item| self.forms(item)).filter_map(|it| item_key(&it)).collect()
    }
}
