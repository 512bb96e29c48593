//! What a watch has seen, and so what is new.

use std::collections::{BTreeMap, BTreeSet};

use pdml_toolkit::access::languages::VersionName;
use pdml_toolkit::access::revisions::revision_order;
use pdml_toolkit::access::topics::DataKind;
use pdml_toolkit::marking::{Clearance, Marking};
use serde::{Deserialize, Serialize};

use super::designs::Reading;
use super::observation::Observation;
use super::sighting::{Claim, Name, Sighting, Witnesses};
use crate::authority::Authority;

/// Beyond this, a watch forgets the things that a complete check does not find.
const MOST_REMEMBERED: usize = 100_000;

#[derive(Default, Serialize, Deserialize)]
#[serde(default)]
pub(super) struct Memory {
    /// Every site that has been heard in full.
    sites: BTreeSet<String>,
    things: Vec<(Name, Known)>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub designs: Vec<Reading>,
}

#[derive(Default, Serialize, Deserialize)]
struct Known {
    class: Option<String>,
    masters: BTreeMap<DataKind, String>,
    claims: Vec<(Claim, Marking)>,
    looks: Vec<Look>,
}

/// That a thing has been looked at with certain rights. What those did not admit, or only the
/// unheard sites hold, may have been there all along.
#[derive(Serialize, Deserialize)]
struct Look {
    rights: u16,
    unheard: BTreeSet<String>,
}

pub(super) struct Change {
    pub name: Name,
    pub event: Event,
    /// It is news if it can be seen with any of these rights, which the owner had before.
    pub rights: Vec<u16>,
}

pub(super) enum Event {
    Claim { claim: Claim, master: Option<String>, is_new_document: bool },
    Authority { kind: DataKind, from: Option<String>, to: Option<String> },
}

/// One check.
pub(super) struct Occasion<'a> {
    pub seen: &'a Observation,
    pub authority: &'a Authority,
    pub rights: Clearance,
}

impl Memory {
    /// Remembers all of an observation, and gives what had not been seen before.
    pub fn take_in(&mut self, occasion: &Occasion) -> Vec<Change> {
        let seen = occasion.seen;
        let mut things: BTreeMap<Name, Known> =
            std::mem::take(&mut self.things).into_iter().collect();
        let (mut changes, mut found) = (Vec::new(), BTreeSet::new());
        let has_new_site = !seen.heard.is_subset(&self.sites);
        // Before any thing has this check among its looks.
        let arrivals: Vec<Vec<u16>> = (seen.sightings.values())
            .map(|it| if has_new_site { Vec::new() } else { occasion.arrival(it, &things) })
            .collect();
        for (sighting, arrival) in seen.sightings.values().zip(arrivals) {
            let own = &sighting.name;
            let old = own.among(&things).filter(|it| it == own || !seen.sightings.contains_key(it));
            let name = old.iter().chain([own]).max().unwrap_or(own).clone();
            let mut known = old.as_ref().and_then(|it| things.remove(it)).unwrap_or_default();
            if let Some(old) = &old {
                changes.extend(occasion.transfers(old, &known, sighting));
            }
            known.class = sighting.class.clone().or(known.class);
            known.masters = occasion.masters(&name, &known);
            if !occasion.may_lack_master(&name, &known) {
                changes.extend(occasion.claims(&name, &mut known, sighting, &arrival));
                known.look(occasion);
            }
            found.insert(name.clone());
            things.insert(name, known);
        }
        if things.len() > MOST_REMEMBERED && seen.lacks.is_empty() {
            things.retain(|name, _| found.contains(name));
        }
        self.sites.extend(seen.heard.iter().cloned());
        self.things = things.into_iter().collect();
        changes
    }
}

impl Occasion<'_> {
    /// If a document has just come to a part, the rights with which the part was seen without it.
    fn arrival(&self, document: &Sighting, things: &BTreeMap<Name, Known>) -> Vec<u16> {
        if document.name.namesakes(things).next().is_some() {
            return Vec::new();
        }
        let looks =
            document.holders.iter().filter_map(|it| things.get(it)).flat_map(|it| &it.looks);
        looks.filter(|it| it.unheard.is_disjoint(&self.seen.heard)).map(|it| it.rights).collect()
    }

    fn masters(&self, name: &Name, known: &Known) -> BTreeMap<DataKind, String> {
        let master = |kind: &DataKind| {
            let grant = self.authority.over(&name.topic(*kind, known.class.as_deref()))?;
            Some((*kind, grant.site.clone()))
        };
        name.kinds().iter().filter_map(master).collect()
    }

    /// The grants are applied to the thing as it was known, so only they can make a difference.
    fn transfers(&self, old: &Name, known: &Known, sighting: &Sighting) -> Vec<Change> {
        let now = self.masters(old, known);
        let change = |kind: &DataKind| {
            let (from, to) = (known.masters.get(kind).cloned(), now.get(kind).cloned());
            (from != to).then(|| Change {
                name: sighting.name.clone(),
                event: Event::Authority { kind: *kind, from, to },
                rights: vec![self.rights.bits()],
            })
        };
        sighting.kinds.iter().filter_map(change).collect()
    }

    /// Whether an unheard site may hold the CAGE code or the class that would put it under a grant.
    fn may_lack_master(&self, name: &Name, known: &Known) -> bool {
        let is_open = |kind: &DataKind| {
            let topic = name.topic(*kind, known.class.as_deref());
            !known.masters.contains_key(kind) && self.authority.possibly_over(&topic).count() > 0
        };
        !self.seen.unheard.is_empty() && name.kinds().first().is_some_and(is_open)
    }

    fn claims(
        &self,
        name: &Name,
        known: &mut Known,
        sighting: &Sighting,
        arrival: &[u16],
    ) -> Vec<Change> {
        let master = name.kinds().first().and_then(|kind| known.masters.get(kind));
        let counts = |witnesses: &Witnesses| match master {
            Some(master) => witnesses.sites.contains(master) && self.seen.heard.contains(master),
            None => !witnesses.sites.is_disjoint(&self.seen.heard),
        };
        let mut new: Vec<(&Claim, &Witnesses)> = (sighting.claims.iter())
            .filter(|(claim, it)| counts(it) && known.claims.iter().all(|(old, _)| old != *claim))
            .collect();
        new.sort_by(|one, other| revision_order(Some(&one.1.value), Some(&other.1.value)));
        let change = |(claim, witnesses): &(&Claim, &Witnesses)| {
            let was_heard = |look: &&Look| match master {
                Some(master) => !look.unheard.contains(master),
                None => !witnesses.sites.is_subset(&look.unheard),
            };
            let looks = known.looks.iter().filter(was_heard).map(|look| look.rights);
            let arrival = arrival.iter().copied().filter(|_| witnesses.is_current);
            let (master, is_new_document) = (master.cloned(), known.looks.is_empty());
            known.is_advance(claim, witnesses, self.rights).then(|| Change {
                name: sighting.name.clone(),
                event: Event::Claim { claim: (*claim).clone(), master, is_new_document },
                rights: looks.chain(arrival).collect(),
            })
        };
        let changes = new.iter().filter_map(change).filter(|it| !it.rights.is_empty()).collect();
        known.claims.extend(new.into_iter().map(|(claim, it)| (claim.clone(), it.marking)));
        changes
    }
}

impl Known {
    /// An earlier revision that a site loads, or falls back to, is no news.
    fn is_advance(&self, claim: &Claim, witnesses: &Witnesses, rights: Clearance) -> bool {
        let (own, is_approved) = match claim {
            Claim::ReplacedBy(_) => return true,
            Claim::Withdrawn(_) => return false,
            Claim::Approved(name) => (name, true),
            Claim::Issued(name) => (name, false),
        };
        self.claims.iter().filter(|(_, marking)| rights.admits(*marking)).all(
            |(old, _)| match old {
                Claim::ReplacedBy(_) => true,
                Claim::Issued(_) if is_approved => true,
                Claim::Approved(old) | Claim::Withdrawn(old) | Claim::Issued(old) => {
                    // Each language advances by itself.
                    old != own
                        && (witnesses.is_newest
                            || VersionName::language_of(old) != witnesses.language.as_deref()
                            || revision_order(Some(old), Some(own)).is_lt())
                }
            },
        )
    }

    fn look(&mut self, occasion: &Occasion) {
        let (rights, unheard) = (occasion.rights.bits(), &occasion.seen.unheard);
        for look in self.looks.iter_mut().filter(|look| look.rights & !rights == 0) {
            look.unheard.retain(|site| unheard.contains(site));
        }
        if self.looks.iter().all(|look| look.rights != rights) {
            self.looks.push(Look { rights, unheard: unheard.clone() });
        }
    }
}
