//! What a design's linked entities and verdicts were, and what has changed since, in words.

use std::collections::{BTreeMap, BTreeSet};

use serde::{Deserialize, Serialize};

use super::state::{State, digest};
use super::{Design, GapKind};
use crate::shapes::Shapes;
use crate::{Link, Verdict, constraints};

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
    /// A digest of each withdrawn entity, under one of its link. The reader may no longer see the
    /// entity itself.
    #[serde(default, skip_serializing_if = "BTreeMap::is_empty")]
    withdrawn: BTreeMap<String, String>,
}

#[derive(Debug, Clone, Default, PartialEq, Eq, Serialize, Deserialize)]
struct Taken {
    /// Empty in older snapshots.
    #[serde(default)]
    name: String,
    owner: String,
    /// The id that stands for the whole document.
    root: Option<String>,
    units: Option<String>,
    whole: bool,
    entities: BTreeMap<String, State>,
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
                name: held.source.name.clone(),
                owner: held.source.owner.clone(),
                root: held.document.root().id().map(str::to_owned),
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
            withdrawn: BTreeMap::new(),
        }
    }
}

impl Snapshot {
    /// What could not be fetched, then or now, is no change.
    pub fn since(&self, earlier: &Self) -> Vec<Change> {
        let mut changes = self.returned(earlier);
        for (address, before) in &earlier.documents {
            let mut note = |id: Option<&String>, words: String, broke: bool| {
                let link = Some(Link { document: address.clone(), id: id.cloned() });
                changes.push(Change { link, owner: before.owner.clone(), words, broke });
            };
            let is_missing = |id: Option<&String>| {
                self.missing.contains(&Link { document: address.clone(), id: id.cloned() })
            };
            let document = if before.name.is_empty() { address } else { &before.name };
            if before.is_gone(address, &self.missing) {
                note(None, format!("the document {document} is no longer there"), true);
            }
            let now = self.documents.get(address);
            if let Some(now) = now.filter(|now| now.units != before.units) {
                let [from, to] = [before, now].map(|it| it.units.as_deref().unwrap_or("none"));
                note(
                    None,
                    format!("the unit of length of {document} changed from {from} to {to}"),
                    false,
                );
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
                if both_whole.is_some()
                    && !before.entities.contains_key(id)
                    && !earlier.missing.contains(&link)
                {
                    note(Some(id), format!("{} {id} was added", new.noun()), false);
                }
            }
        }
        for (name, (verdict, detail)) in &self.verdicts {
            let words = match (earlier.verdicts.get(name).map(|it| it.0), verdict) {
                (Some(Verdict::Holds), Verdict::Broken) => "no longer holds",
                (Some(Verdict::NotChecked), Verdict::Broken) => "does not hold",
                (Some(Verdict::NotChecked), Verdict::Holds) => "can now be checked, and holds",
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

    /// What is offered again, and what of that has changed meanwhile.
    fn returned(&self, earlier: &Self) -> Vec<Change> {
        let change = |link: Link, now: &Taken, words: String| Change {
            link: Some(link),
            owner: now.owner.clone(),
            words,
            broke: false,
        };
        let offered = earlier.missing.iter().filter(|link| self.has(link)).filter_map(|link| {
            let now = self.documents.get(&link.document)?;
            let what = match link.id.as_ref().and_then(|id| now.entities.get_key_value(id)) {
                Some((id, state)) => format!("{} {id}", state.noun()),
                None => format!("the document {}", now.name),
            };
            Some(change(link.clone(), now, format!("{what} is offered again")))
        });
        let mut changes: Vec<Change> = offered.collect();
        if earlier.withdrawn.is_empty() {
            return changes;
        }
        for (link, now, state) in self.entities() {
            if earlier
                .withdrawn
                .get(&digest(&link))
                .is_some_and(|it| *it != state.digest(now.units.as_ref()))
            {
                let (noun, id) = (state.noun(), link.id.as_deref().unwrap_or_default());
                let place =
                    state.place().map(|it| format!(", and is now {it}")).unwrap_or_default();
                let words = format!("{noun} {id} has changed since it was last offered{place}");
                changes.push(change(link, now, words));
            }
        }
        changes
    }

    fn has(&self, link: &Link) -> bool {
        let is_in = |it: &Taken| {
            link.id.as_ref().is_some_and(|id| it.entities.contains_key(id)) || it.is_named_by(link)
        };
        self.documents.get(&link.document).is_some_and(is_in)
    }

    fn entities(&self) -> impl Iterator<Item = (Link, &Taken, &State)> {
        self.documents.iter().flat_map(|(address, taken)| {
            taken.entities.iter().map(move |(id, state)| {
                (Link { document: address.clone(), id: Some(id.clone()) }, taken, state)
            })
        })
    }

    /// With digests of what has been withdrawn, so that a change to it is seen when it comes back.
    #[must_use]
    pub fn awaiting(mut self, earlier: &Self) -> Self {
        if self.missing.is_empty() {
            return self;
        }
        let mut withdrawn = earlier.withdrawn.clone();
        if !self.missing.is_subset(&earlier.missing) {
            let all = earlier.entities();
            withdrawn.extend(
                all.map(|(link, taken, state)| (digest(&link), state.digest(taken.units.as_ref()))),
            );
        }
        for (link, ..) in self.entities() {
            withdrawn.remove(&digest(&link));
        }
        self.withdrawn = withdrawn;
        self
    }

    /// With what an outage hid filled in from before, so that a change made meanwhile is still seen.
    #[must_use]
    pub fn keeping(mut self, earlier: &Self) -> Self {
        if self.complete {
            return self;
        }
        let still_missing: Vec<Link> =
            earlier.missing.iter().filter(|link| !self.has(link)).cloned().collect();
        for (address, before) in &earlier.documents {
            if before.is_gone(address, &self.missing) {
                continue;
            }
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
        self.missing.extend(still_missing);
        for (name, verdict) in &earlier.verdicts {
            self.verdicts.entry(name.clone()).or_insert_with(|| verdict.clone());
        }
        self
    }
}

impl Taken {
    /// Whether a link to its address is one to all of it.
    fn is_named_by(&self, link: &Link) -> bool {
        self.whole && (link.id.is_none() || link.id == self.root)
    }

    /// Whether it was linked to as a whole, and that link now leads nowhere.
    fn is_gone(&self, address: &str, missing: &BTreeSet<Link>) -> bool {
        let links = [None, self.root.clone()].map(|id| Link { document: address.to_owned(), id });
        self.whole && links.iter().any(|it| missing.contains(it))
    }
}
