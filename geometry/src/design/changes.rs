//! What a design's linked entities and verdicts were, and what has changed since, in words.

use std::collections::{BTreeMap, BTreeSet};

use serde::{Deserialize, Serialize};

use super::{Design, GapKind};
use crate::shapes::Shapes;
use crate::words::listed;
use crate::xml::XLINK;
use crate::{Entity, Link, OWN_NAMESPACE, Verdict, constraints};

#[derive(Debug, Clone, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Snapshot {
    owner: String,
    /// By address.
    documents: BTreeMap<String, Taken>,
    /// The links that lead nowhere.
    missing: BTreeSet<Link>,
    /// By the constraint's name. One that an outage kept from being checked is left out.
    verdicts: BTreeMap<String, (Verdict, String)>,
    complete: bool,
}

#[derive(Debug, Clone, Default, PartialEq, Eq, Serialize, Deserialize)]
struct Taken {
    owner: String,
    units: Option<String>,
    whole: bool,
    entities: BTreeMap<String, State>,
}

#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
struct State {
    kind: String,
    values: BTreeMap<String, String>,
    links: Vec<String>,
}

#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
pub struct Change {
    /// The linked entity or document. `None` for a verdict.
    pub link: Option<Link>,
    pub owner: String,
    pub words: String,
    /// A constraint that no longer holds, or a link that no longer leads anywhere.
    pub broke: bool,
}

impl Design {
    pub fn snapshot(&self) -> Snapshot {
        let documents = self.held[1..].iter().map(|held| {
            let entities = held.document.entities().iter();
            let taken = Taken {
                owner: held.source.owner.clone(),
                units: held.document.units().map(str::to_owned),
                whole: held.whole,
                entities: entities
                    .filter_map(|it| Some((it.id()?.to_owned(), State::of(it))))
                    .collect(),
            };
            (held.source.address.clone(), taken)
        });
        let missing = self.gaps.iter().filter(|(_, (kind, _))| *kind == GapKind::Missing);
        let verdicts =
            constraints::evaluate(&Shapes::new(self)).into_iter().filter(|it| !it.awaits);
        Snapshot {
            owner: self.source().owner.clone(),
            documents: documents.collect(),
            missing: missing.map(|(link, _)| link.clone()).collect(),
            verdicts: verdicts.map(|it| (it.name, (it.verdict, it.detail))).collect(),
            complete: self.is_complete(),
        }
    }
}

impl Snapshot {
    /// What could not be fetched, then or now, is no change.
    pub fn since(&self, earlier: &Self) -> Vec<Change> {
        let mut changes = Vec::new();
        for (address, before) in &earlier.documents {
            let mut note = |id: Option<&String>, words: String, broke: bool| {
                let link = Some(Link { document: address.clone(), id: id.cloned() });
                changes.push(Change { link, owner: before.owner.clone(), words, broke });
            };
            let is_missing = |id: Option<&String>| {
                self.missing.contains(&Link { document: address.clone(), id: id.cloned() })
            };
            if is_missing(None) && before.whole {
                note(None, "the document is no longer there".to_owned(), true);
            }
            let now = self.documents.get(address);
            if let Some(now) = now.filter(|now| now.units != before.units) {
                let [from, to] = [before, now].map(|it| it.units.as_deref().unwrap_or("none"));
                note(None, format!("the unit of length changed from {from} to {to}"), false);
            }
            let both_whole = now.filter(|now| now.whole && before.whole);
            for (id, old) in &before.entities {
                let name = format!("{} {id}", old.noun());
                match now.and_then(|now| now.entities.get(id)) {
                    Some(new) if new == old => {}
                    Some(new) => note(Some(id), format!("{name} {}", new.since(old)), false),
                    None if is_missing(Some(id)) => {
                        note(Some(id), format!("{name} is no longer offered"), true);
                    }
                    None if both_whole.is_some() => {
                        note(Some(id), format!("{name} was removed"), false);
                    }
                    None => {}
                }
            }
            for (id, new) in now.into_iter().flat_map(|now| &now.entities) {
                let link = Link { document: address.clone(), id: Some(id.clone()) };
                if earlier.missing.contains(&link) {
                    note(Some(id), format!("{} {id} is offered again", new.noun()), false);
                } else if both_whole.is_some() && !before.entities.contains_key(id) {
                    note(Some(id), format!("{} {id} was added", new.noun()), false);
                }
            }
        }
        for (name, (verdict, detail)) in &self.verdicts {
            let words = match (earlier.verdicts.get(name).map(|it| it.0), verdict) {
                (Some(Verdict::Holds), Verdict::Broken) => "no longer holds",
                (Some(Verdict::NotChecked), Verdict::Broken) => "does not hold",
                (Some(Verdict::Broken), Verdict::Holds) => "holds again",
                (Some(Verdict::Holds | Verdict::Broken), Verdict::NotChecked) => {
                    "can no longer be checked"
                }
                _ => continue,
            };
            changes.push(Change {
                link: None,
                owner: self.owner.clone(),
                words: format!("constraint {name} {words}: {detail}"),
                broke: *verdict == Verdict::Broken,
            });
        }
        changes
    }

    /// With what an outage hid filled in from before, so that a change made meanwhile is still seen.
    #[must_use]
    pub fn keeping(mut self, earlier: &Self) -> Self {
        if self.complete {
            return self;
        }
        for (address, before) in &earlier.documents {
            let now = self
                .documents
                .entry(address.clone())
                .or_insert_with(|| Taken { entities: BTreeMap::new(), ..before.clone() });
            for (id, state) in &before.entities {
                if !self.missing.contains(&Link { document: address.clone(), id: Some(id.clone()) })
                {
                    now.entities.entry(id.clone()).or_insert_with(|| state.clone());
                }
            }
        }
        for (name, verdict) in &earlier.verdicts {
            self.verdicts.entry(name.clone()).or_insert_with(|| verdict.clone());
        }
        self
    }
}

impl State {
    fn of(entity: &Entity) -> Self {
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

    fn noun(&self) -> String {
        if self.kind.starts_with("con") {
            "constraint".to_owned()
        } else {
            self.kind.to_lowercase()
        }
    }

    fn since(&self, old: &Self) -> String {
        if self.kind != old.kind {
            return format!("changed from {} to {}", old.kind, self.kind);
        }
        let mut clauses = Vec::new();
        let mut names: BTreeSet<&str> =
            self.values.keys().chain(old.values.keys()).map(String::as_str).collect();
        let place = |state: &Self| {
            let [x, y, z] = ["x", "y", "z"].map(|name| state.values.get(name));
            Some(format!("({}, {}, {})", x?, y?, z?))
        };
        if let Some((from, to)) = place(old).zip(place(self)).filter(|(from, to)| from != to) {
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
