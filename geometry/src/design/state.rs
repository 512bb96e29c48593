//! One linked entity as it was at some time, and how it differs from before, in words.

use std::collections::{BTreeMap, BTreeSet};

use serde::{Deserialize, Serialize};
use sha2::{Digest, Sha256};

use crate::words::listed;
use crate::xml::XLINK;
use crate::{Entity, Link, OWN_NAMESPACE};

#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
pub struct State {
    kind: String,
    values: BTreeMap<String, String>,
    links: Vec<String>,
}

impl State {
    pub fn of(entity: &Entity) -> Self {
        let attributes = entity.element.attributes.iter().filter(|(name, _)| {
            name.local != "id" && ![XLINK, OWN_NAMESPACE].contains(&name.namespace.as_str())
        });
        // 20.0 is 20, and -0 is 0.
        let plain = |text: &str| {
            text.parse::<f64>().map_or_else(|_| text.to_owned(), |it| (it + 0.0).to_string())
        };
        let values = attributes.map(|(name, value)| (name.local.to_string(), plain(value.trim())));
        let text = Some(entity.element.text()).filter(|text| !text.is_empty());
        Self {
            kind: entity.kind().to_owned(),
            values: values.chain(text.map(|text| ("text".to_owned(), text))).collect(),
            links: entity.links().iter().map(Link::to_string).collect(),
        }
    }

    pub fn place(&self) -> Option<String> {
        let [x, y, z] = ["x", "y", "z"].map(|name| self.values.get(name));
        Some(format!("({}, {}, {})", x?, y?, z?))
    }

    pub fn digest(&self, units: Option<&String>) -> String {
        let values = self.values.iter().flat_map(|(name, value)| [name, value]);
        let all = [&self.kind].into_iter().chain(units).chain(values).chain(&self.links);
        digest(&all.map(String::as_str).collect::<Vec<_>>().join("\0"))
    }

    pub fn noun(&self) -> String {
        if self.kind.starts_with("con") {
            "constraint".to_owned()
        } else {
            self.kind.to_lowercase()
        }
    }

    pub fn since(&self, old: &Self) -> String {
        if self.kind != old.kind {
            return format!("changed from {} to {}", old.kind, self.kind);
        }
        let mut clauses = Vec::new();
        let mut names: BTreeSet<&str> =
            self.values.keys().chain(old.values.keys()).map(String::as_str).collect();
        if let Some((from, to)) = old.place().zip(self.place()).filter(|(from, to)| from != to) {
            let verb = if self.noun() == "point" { "moved" } else { "changed" };
            clauses.push(format!("{verb} from {from} to {to}"));
            names.retain(|name| !["x", "y", "z"].contains(name));
        }
        for name in names {
            let [from, to] =
                [old, self].map(|it| it.values.get(name).map_or("nothing", String::as_str));
            if from != to {
                clauses.push(format!("changed its {name} from {from} to {to}"));
            }
        }
        if self.links != old.links {
            let only_in = |one: &Self, other: &Self| {
                let other: BTreeSet<&String> = other.links.iter().collect();
                listed(
                    &one.links.iter().filter(|it| !other.contains(it)).cloned().collect::<Vec<_>>(),
                )
            };
            clauses.push(match (only_in(self, old).as_str(), only_in(old, self).as_str()) {
                ("", "") => "refers to the same entities in another order".to_owned(),
                (new, "") => format!("now also refers to {new}"),
                ("", gone) => format!("no longer refers to {gone}"),
                (new, gone) => format!("now refers to {new} in place of {gone}"),
            });
        }
        listed(&clauses)
    }
}

pub fn digest(of: &impl ToString) -> String {
    let bytes = Sha256::digest(of.to_string());
    format!("{:016x}", bytes.iter().take(8).fold(0, |all, byte| all << 8 | u64::from(*byte)))
}
