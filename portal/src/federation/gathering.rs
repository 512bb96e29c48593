//! What a look-up knows between its rounds, and what each site is still to be asked.

use std::collections::{BTreeMap, BTreeSet};
use std::ops::Range;

use pdml_toolkit::protocol::{Intent, KeyDigest, KeyFilter, MOST_KEYS, SearchRequest, Wanted};
use pdml_toolkit::{Document, Integration, Views};
use tokio::time::Instant;

use super::records::{Batch, LIGHT_BYTES};
use super::{Failure, Federation, Found, Site, SiteReport, Status};
use crate::find::Purpose;
use crate::lookup::{Candidates, Closeness, Matches};
use crate::{Lookup, Question};

/// What one site is asked in one round.
pub(super) struct Call {
    pub keys: Option<Vec<Wanted>>,
    pub searches: Vec<(Closeness, SearchRequest)>,
}

/// How that ended.
pub(super) struct Outcome {
    /// The site's position in the gathering.
    pub site: usize,
    pub batch: Option<Result<Batch, Failure>>,
    pub found: Result<Vec<(Closeness, Found)>, Failure>,
}

struct Progress {
    /// Its position among all the sites.
    site: usize,
    report: SiteReport,
    asked: BTreeSet<Wanted>,
    /// Whether its filter has answered for it so far.
    is_spared: bool,
    has_searched: bool,
    line: Line,
    /// Its answer to the question's own keys.
    first: Option<Vec<Document>>,
}

#[derive(Clone, Copy, PartialEq)]
enum Line {
    Free,
    Busy,
    /// With a call from before the gathering was set back. Of its answer only that to the
    /// question's own keys counts.
    Outdated,
}

/// What is known so far.
pub(super) struct Gathering {
    views: Views,
    question: Question,
    sites: Vec<Progress>,
    integration: Integration,
    candidates: Candidates,
    matches: Matches,
    wanted: BTreeMap<Wanted, KeyDigest>,
    /// Whether the sites' filters, however old, lack the question's keys.
    expects_miss: bool,
    /// Whether the matches are those of what is known.
    is_judged: bool,
    bytes: usize,
}

impl Progress {
    /// A site has one call under way at a time, and none after it has failed.
    fn is_ready(&self) -> bool {
        self.line == Line::Free && matches!(self.report.status, Status::Answered | Status::Stale)
    }

    /// Whether its answer to the question's own keys is yet to come.
    fn is_unheard(&self) -> bool {
        self.first.is_none() && self.report.status == Status::Answered
    }
}

impl Gathering {
    pub fn new(federation: &Federation, question: &Question) -> Self {
        let progress = |site: usize| Progress {
            site,
            report: SiteReport::new(&federation.sites()[site].name),
            asked: BTreeSet::new(),
            is_spared: false,
            has_searched: false,
            line: Line::Free,
            first: None,
        };
        let only = question.scope.site.as_ref();
        let is_asked = |site: &usize| only.is_none_or(|it| *it == federation.sites()[*site].name);
        let wanted = first_keys(question);
        Self {
            expects_miss: federation.sites().iter().all(|it| it.filter.has_lacked(wanted.values())),
            is_judged: false,
            views: federation.views.clone(),
            question: question.clone(),
            sites: (0..federation.sites().len()).filter(is_asked).map(progress).collect(),
            integration: Integration::new(&federation.views),
            candidates: Candidates::new(question),
            matches: Matches::default(),
            wanted,
            bytes: 0,
        }
    }

    /// The sites that take part.
    pub fn sites(&self) -> Range<usize> {
        0..self.sites.len()
    }

    pub fn site<'a>(&self, federation: &'a Federation, at: usize) -> &'a Site {
        &federation.sites()[self.sites[at].site]
    }

    pub fn awaits_first_answers(&self) -> bool {
        self.sites.iter().any(Progress::is_unheard)
    }

    pub fn has_spared(&self) -> bool {
        self.sites.iter().any(|site| site.is_spared)
    }

    /// Counts the answers, and says whether all so far are quick to absorb.
    pub fn weigh(&mut self, outcomes: &[Outcome]) -> bool {
        let batches = outcomes.iter().filter_map(|outcome| outcome.batch.as_ref()?.as_ref().ok());
        self.bytes += batches.map(|batch| batch.bytes).sum::<usize>();
        self.bytes <= LIGHT_BYTES
    }

    /// While it `is_early`, the sites that were spared wait for the first answers of the others.
    pub fn next_call(
        &mut self,
        federation: &Federation,
        at: usize,
        now: Instant,
        is_early: bool,
    ) -> Option<Call> {
        let site = Some(&self.sites[at]).filter(|site| site.is_ready())?;
        let is_first = site.first.is_none();
        let filter = (!is_first || federation.spares_sites())
            .then(|| federation.filter_of(&federation.sites()[site.site], now));
        let keys = self.new_keys(at, filter.flatten().as_ref().map(|filter| &filter.keys));

        // A search that is all but sure to be needed goes with the first keys, and saves a round.
        let is_due = match (&keys, &self.sites[at]) {
            (Some(_), _) => {
                is_first && (self.expects_miss || self.question.scope.purpose != Purpose::LookUp)
            }
            (None, site) => !(is_early && site.is_spared),
        };
        let is_searched = is_due && !self.sites[at].has_searched && self.seeks_inexact();
        let searches = if is_searched { self.candidates.requests() } else { Vec::new() };
        let site = &mut self.sites[at];
        site.has_searched |= is_searched;
        (keys.is_some() || !searches.is_empty()).then(|| {
            site.line = Line::Busy;
            Call { keys, searches }
        })
    }

    /// The keys that are new to the site, unless its filter lacks them all.
    fn new_keys(&mut self, site: usize, filter: Option<&KeyFilter>) -> Option<Vec<Wanted>> {
        let site = &mut self.sites[site];
        let is_new = |wanted: &&Wanted| {
            !site.asked.contains(wanted)
                && !site.asked.contains(&Wanted { key: wanted.key.clone(), intent: None })
        };
        let new = self.wanted.keys().filter(is_new).cloned();
        let may_hold = |filter: &KeyFilter| {
            self.wanted.iter().any(|(wanted, digest)| filter.may_hold(*digest) && is_new(&wanted))
        };
        if filter.is_some_and(|filter| !may_hold(filter)) {
            site.is_spared |= site.first.is_none();
            site.first.get_or_insert_default();
            // Its later batches are then as they would be with no filter, and match its last answers.
            if !site.is_spared {
                let new: Vec<Wanted> = new.collect();
                site.asked.extend(new);
            }
            return None;
        }
        let keys: Vec<Wanted> = new.take(MOST_KEYS).collect();
        // Even with no keys, since only records say that a site's data is incomplete.
        if keys.is_empty() && site.first.is_some() {
            return None;
        }
        site.is_spared = false;
        site.asked.extend(keys.iter().cloned());
        Some(keys)
    }

    pub fn absorb(mut self, outcomes: Vec<Outcome>) -> Self {
        let mut has_news = false;
        for Outcome { site, batch, found } in outcomes {
            let site = &mut self.sites[site];
            let is_current = std::mem::replace(&mut site.line, Line::Free) != Line::Outdated;
            match batch {
                Some(Ok(batch)) if is_current || site.first.is_none() => {
                    if let Some((failure, given)) = &batch.paging.stale {
                        site.report.go_stale(failure, *given);
                    }
                    site.report.take_note(batch.paging.lack, batch.paging.warnings);
                    enter(&batch.documents, &mut self.integration, &mut site.report);
                    has_news |= !batch.documents.is_empty();
                    site.first.get_or_insert(batch.documents);
                }
                Some(Err(failure)) => {
                    site.report.fail(&failure);
                    continue;
                }
                _ => {}
            }
            match found {
                Ok(answers) => {
                    for (way, keys) in answers.into_iter().filter(|_| is_current) {
                        self.candidates.add(&site.report.name, way, keys);
                        has_news = true;
                    }
                }
                Err(failure) => site.report.fail(&failure),
            }
        }
        if std::mem::replace(&mut self.is_judged, true) && !has_news {
            return self;
        }
        self.matches = Matches::of(&self.question, &self.candidates, &self.integration);
        if !self.seeks_inexact() && self.candidates.keys().next().is_some() {
            self.set_back();
        }
        for wanted in self.matches.wanted(&self.candidates, &self.integration) {
            self.wanted.entry(wanted).or_insert_with_key(|wanted| (&wanted.key).into());
        }
        self
    }

    fn seeks_inexact(&self) -> bool {
        self.question.scope.purpose != Purpose::LookUp || !self.matches.has_exact()
    }

    /// Has the sites asked for more keys, if the page is short and they have more.
    pub fn widen(&mut self) -> bool {
        let is_wider = self.matches.is_short && self.candidates.widen();
        self.sites.iter_mut().for_each(|site| site.has_searched &= !is_wider);
        is_wider
    }

    /// A slow site has an exact match after all. What the others sent of inexact ones is forgotten,
    /// or the answer would depend on how slow it was.
    fn set_back(&mut self) {
        (self.integration, self.candidates) =
            (Integration::new(&self.views), Candidates::new(&self.question));
        self.wanted = first_keys(&self.question);
        for site in &mut self.sites {
            site.asked = self.wanted.keys().cloned().collect();
            if site.line == Line::Busy {
                site.line = Line::Outdated;
            }
            enter(
                site.first.as_deref().unwrap_or_default(),
                &mut self.integration,
                &mut site.report,
            );
        }
        self.matches = Matches::of(&self.question, &self.candidates, &self.integration);
    }

    pub fn abandon(mut self, failure: &Failure) -> Lookup {
        self.sites.iter_mut().for_each(|site| site.report.fail(failure));
        self.finish()
    }

    pub fn finish(self) -> Lookup {
        let sites = self.sites.into_iter().map(|site| site.report).collect();
        Lookup::new(self.question, self.integration, self.matches, sites, self.bytes)
    }
}

fn first_keys(question: &Question) -> BTreeMap<Wanted, KeyDigest> {
    let intent = (question.scope.purpose == Purpose::Suggest).then_some(Intent::Identify);
    let keys = question.keys().into_iter().map(|key| (KeyDigest::from(&key), key));
    keys.map(|(digest, key)| (Wanted { key, intent }, digest)).collect()
}

fn enter(documents: &[Document], integration: &mut Integration, report: &mut SiteReport) {
    for document in documents {
        if let Err(faults) = integration.add_answer(&report.name, document) {
            report.fail(&Failure::Unreadable(faults.to_string()));
        }
    }
}
