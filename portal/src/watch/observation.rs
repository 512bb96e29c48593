//! All that a watch follows, as the sites have it now, at one access level.

use std::collections::{BTreeMap, BTreeSet, HashSet};
use std::sync::Arc;

use pdml_toolkit::Text;
use pdml_toolkit::marking::{Clearance, Marking};

use super::designs::Design;
use super::sighting::{Name, Sighting, Sort, sightings};
use crate::authority::Authority;
use crate::federation::SiteReport;
use crate::geometry::Place;
use crate::lookup::Bulk;
use crate::structure::Refusal;
use crate::structure::breakdown::{Breakdown, Choices, Part};
use crate::{Lookup, Problem, Question, Visit};

/// Below one watch's item.
const MOST_PARTS: usize = 5_000;
const PARTS_AT_ONCE: usize = 500;
/// How many assemblies one number may stand for.
const MOST_ASSEMBLIES: usize = 8;
const MOST_REPLACEMENTS: usize = 30;

#[derive(Default)]
pub(super) struct Observation {
    pub sightings: BTreeMap<Name, Sighting>,
    pub designs: BTreeMap<Place, Design>,
    /// The sites that gave all that they hold.
    pub heard: BTreeSet<String>,
    /// Those that are paused, down, stale or cut short.
    pub unheard: BTreeSet<String>,
    /// Sentences that quote no record.
    pub lacks: BTreeSet<String>,
    /// Every restriction on all that it was made of.
    pub marking: Marking,
}

/// The fewest rights that admit a marking.
pub(super) fn level_for(marking: Marking) -> Clearance {
    let rights = Clearance::rights().filter_map(|name| name.parse::<Clearance>().ok());
    let rights = rights.chain([Clearance::PUBLIC.signed_in()]);
    let needed = rights.filter(|right| right.bits() & marking.bits() != 0);
    needed.fold(Clearance::PUBLIC, |all, right| all | right)
}

impl Observation {
    /// `visit` has been served nothing else, and `top` is its look-up of the watch's question.
    pub async fn make(visit: &Visit, top: Arc<Lookup>, below: bool) -> Result<Self, Problem> {
        let (federation, mut all) = (visit.federation(), Self::default());
        for site in &federation.registry.paused {
            all.unheard.insert(site.clone());
            all.lacks.insert(format!("The site {site} is paused."));
        }
        let (authority, mut bulk) = (federation.registry.authority.clone(), Bulk::new(visit));
        bulk.heed(&top);
        let parts = if below { all.parts_below(visit, &top.question).await? } else { Vec::new() };
        let read = move |it: &Lookup| (sightings(it, &authority), it.sites.clone());
        let read_top = read.clone();
        all.add(visit.work(move || Ok(read_top(&top))).await?);
        for questions in parts.chunks(PARTS_AT_ONCE) {
            for found in bulk.look_up(questions.to_vec(), read.clone()).await? {
                all.add(found);
            }
        }
        all.follow_replacements(&mut bulk, &federation.registry.authority).await?;
        Box::pin(all.read_designs(visit)).await?;
        let sites = federation.sites().iter().map(|site| site.name.clone());
        all.heard = sites.filter(|site| !all.unheard.contains(site)).collect();
        all.marking = federation.served().marking;
        Ok(all)
    }

    pub fn find(&self, name: &Name) -> Option<&Sighting> {
        self.sightings.get(&name.among(&self.sightings)?)
    }

    /// What replaces a stock item may be replaced in turn. Nothing else about it is followed.
    async fn follow_replacements(
        &mut self,
        bulk: &mut Bulk,
        authority: &Authority,
    ) -> Result<(), Problem> {
        let mut asked: HashSet<Question> = HashSet::new();
        for _ in 0..MOST_REPLACEMENTS {
            let mut questions: Vec<Question> =
                self.sightings.values().filter_map(successor).collect();
            questions.retain(|it| asked.insert(it.clone()));
            if questions.is_empty() {
                return Ok(());
            }
            let authority = authority.clone();
            let read = move |lookup: &Lookup| {
                let mut found = sightings(lookup, &authority);
                found.retain(|it| it.name.sort == Sort::Stock);
                for sighting in &mut found {
                    sighting.kinds.clear();
                }
                (found, lookup.sites.clone())
            };
            for found in bulk.look_up(questions, read).await? {
                self.add(found);
            }
        }
        self.lacks.insert(format!("Replacements are followed for {MOST_REPLACEMENTS} steps only."));
        Ok(())
    }

    fn add(&mut self, (sightings, sites): (Vec<Sighting>, Vec<SiteReport>)) {
        self.heed(&sites);
        for sighting in sightings {
            let Some(known) = self.sightings.get_mut(&sighting.name) else {
                self.sightings.insert(sighting.name.clone(), sighting);
                continue;
            };
            known.holders.extend(sighting.holders);
            known.claims.extend(sighting.claims);
            if sighting.kinds.len() > known.kinds.len() {
                known.kinds = sighting.kinds;
            }
        }
    }

    fn heed(&mut self, sites: &[SiteReport]) {
        for site in sites.iter().filter(|site| site.detail.is_some()) {
            if self.unheard.insert(site.name.clone()) {
                self.lacks.extend(site.lack());
            }
        }
    }

    async fn parts_below(
        &mut self,
        visit: &Visit,
        top: &Question,
    ) -> Result<Vec<Question>, Problem> {
        let mut open = vec![Vec::new()];
        let (mut questions, mut asked) = (Vec::new(), HashSet::new());
        while let Some(preferences) = open.pop() {
            let is_first = preferences.is_empty();
            match visit.breakdown(top, Choices { preferences, ..Choices::default() }).await {
                Ok(Breakdown { parts, tops, sites, undecided, unresolved, .. }) => {
                    self.heed(&sites);
                    if !unresolved.is_empty() {
                        let lack = "A variant or a revision is missing or ambiguous. The parts \
                                    below that are not followed.";
                        self.lacks.insert(lack.to_owned());
                    }
                    if !undecided.is_empty() {
                        self.lacks.insert(
                            "The sites' lists or issuers differ below it, and no master decides. \
                             Only the first list is followed."
                                .to_owned(),
                        );
                    }
                    let new = parts.iter().skip(tops).filter_map(question);
                    questions.extend(new.filter(|it| asked.insert(it.clone())));
                }
                // Such as a stock number with several makers' assemblies.
                Err(Refusal::Ambiguous { choices, .. })
                    if is_first && choices.len() <= MOST_ASSEMBLIES =>
                {
                    open.extend(choices.into_iter().rev().map(|choice| vec![choice]));
                }
                Err(Refusal::NotFound(_) | Refusal::NoStructure(_)) => {}
                Err(Refusal::Problem(problem)) => return Err(problem),
                Err(_) => {
                    let lack = "The parts below it are not followed, since it names too many \
                                assemblies. Watch one by its CAGE code and part number.";
                    self.lacks.insert(lack.to_owned());
                }
            }
        }
        if questions.len() > MOST_PARTS {
            questions.truncate(MOST_PARTS);
            self.lacks.insert(format!(
                "Only the {MOST_PARTS} parts nearest the top are followed. Watch its assemblies \
                 one by one for the rest."
            ));
        }
        Ok(questions)
    }
}

/// For a stock item that is followed only for its replacements.
fn successor(sighting: &Sighting) -> Option<Question> {
    if sighting.name.sort != Sort::Stock || !sighting.kinds.is_empty() {
        return None;
    }
    let given = |name: &str| match name {
        "nsn" => Some(sighting.label.as_str()),
        "site" => sighting.name.issuer.as_deref(),
        _ => None,
    };
    Question::from_parameters(given).ok()
}

/// `None` for a figure.
fn question(part: &Part) -> Option<Question> {
    let given = |name: &str| match name {
        "part" => part.number.as_ref(),
        "cage" => part.number.as_ref().and(part.cage.as_ref()),
        "nsn" if part.number.is_none() => part.nsns.first(),
        "site" => part.local_to.as_ref(),
        _ => None,
    };
    Question::from_parameters(|name| given(name).map(Text::as_str)).ok()
}
