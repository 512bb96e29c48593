//! The geometric models of a watch's parts: what they link to, and what of that has changed.

use std::collections::BTreeMap;

use pdml_geometry::{Change, Snapshot};
use pdml_toolkit::marking::{Clearance, Marking};
use serde::{Deserialize, Serialize};

use super::observation::Observation;
use crate::geometry::Place;
use crate::{Problem, Visit};

const MOST_WATCHED_MODELS: usize = 200;

/// A model, as one check has read it.
pub(super) struct Design {
    /// That of its part.
    pub label: String,
    snapshot: Snapshot,
    marking: Marking,
    is_complete: bool,
}

/// A model as it was last read with certain rights.
#[derive(Serialize, Deserialize)]
pub(super) struct Reading {
    site: String,
    model: String,
    rights: u16,
    marking: Marking,
    snapshot: Snapshot,
}

pub(super) struct Alteration {
    pub place: Place,
    pub changes: Vec<Change>,
    /// Of both the readings that were compared.
    pub marking: Marking,
}

impl Observation {
    /// A site that fails here has still been heard on all else, so it does not count as unheard.
    pub(super) async fn read_designs(&mut self, visit: &Visit) -> Result<(), Problem> {
        let mut models = BTreeMap::new();
        for (sighting, model) in
            self.sightings.values().flat_map(|it| it.models.iter().map(move |own| (it, own)))
        {
            let place = Place { site: model.site.to_string(), model: model.model.to_string() };
            models.entry(place).or_insert_with(|| sighting.label.clone());
        }
        if models.len() > MOST_WATCHED_MODELS {
            self.lacks.insert(format!("Only {MOST_WATCHED_MODELS} geometric models are followed."));
        }
        for (place, label) in models.into_iter().take(MOST_WATCHED_MODELS) {
            let followed = match visit.follow(&place, None).await {
                Ok(followed) => followed,
                Err(Problem::Particular(..)) => {
                    self.lacks
                        .insert(format!("The site {} did not give a geometric model.", place.site));
                    continue;
                }
                Err(problem) => return Err(problem),
            };
            self.lacks.extend(followed.lacks());
            let design = visit.work(move || {
                let (snapshot, is_complete) =
                    (followed.design.snapshot(), followed.report.complete);
                Ok(Design { label, snapshot, marking: followed.served.marking, is_complete })
            });
            self.designs.insert(place, design.await?);
        }
        Ok(())
    }
}

/// Remembers the designs, and gives what has changed. A first reading is no news.
///
/// Two readings are compared only if the rights of each admit all that the other saw. Otherwise a
/// right that was given or taken would pass for an owner's change.
pub(super) fn compare(
    readings: &mut Vec<Reading>,
    seen: &Observation,
    rights: Clearance,
) -> Vec<Alteration> {
    let mut found = Vec::new();
    for (place, design) in &seen.designs {
        let is_own = |it: &Reading| it.site == place.site && it.model == place.model;
        let is_comparable = |it: &Reading| {
            is_own(it) && rights.admits(it.marking) && design.marking.bits() & !it.rights == 0
        };
        let (mut snapshot, mut marking) = (design.snapshot.clone(), design.marking);
        if let Some(earlier) =
            readings.iter().rposition(is_comparable).map(|at| readings.remove(at))
        {
            let (changes, both) = (snapshot.since(&earlier.snapshot), marking | earlier.marking);
            if !changes.is_empty() {
                found.push(Alteration { place: place.clone(), changes, marking: both });
            }
            if !design.is_complete {
                (snapshot, marking) = (snapshot.keeping(&earlier.snapshot), both);
            }
            snapshot = snapshot.awaiting(&earlier.snapshot);
        }
        readings.retain(|it| !is_own(it) || it.rights & !rights.bits() != 0);
        let Place { site, model } = place.clone();
        readings.push(Reading { site, model, rights: rights.bits(), marking, snapshot });
    }
    // Stable, so a model's readings stay in the order of their times.
    readings.sort_by(|one, other| (&one.site, &one.model).cmp(&(&other.site, &other.model)));
    found
}
