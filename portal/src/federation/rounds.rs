//! One look-up, in rounds under one deadline.
//!
//! Each round sends each site, in one batch, the keys that it has not been asked. The answers may
//! name more keys, as an NSN's do its part numbers, and the rounds end when they name none.

use std::collections::BTreeSet;
use std::time::Duration;

use futures_util::StreamExt;
use futures_util::stream::FuturesUnordered;

use pdml_toolkit::protocol::{MOST_KEYS, SearchAnswer, SearchRequest, Wanted};
use pdml_toolkit::{Document, Integration, Views};
use tokio::time::{Instant, timeout_at};

use super::records::{Batch, LIGHT_BYTES};
use super::{Failure, Federation, SiteReport, Status};
use crate::lookup::{Candidates, Matches};
use crate::{Lookup, Question};

/// How long a round waits for the other sites once one has answered. After that the next round starts
/// without them, so that a hanging site does not use up the time of the rest.
const LONGEST_GRACE: Duration = Duration::from_millis(100);

enum Call {
    Records(Vec<Wanted>),
    Search(Vec<SearchRequest>),
}

enum Reply {
    Records(Batch),
    Search(Vec<(SearchRequest, SearchAnswer)>),
}

/// A site, by its position, and how its call ended.
type Outcome = (usize, Result<Reply, Failure>);

struct Progress {
    report: SiteReport,
    asked: BTreeSet<Wanted>,
    has_searched: bool,
    is_busy: bool,
    /// Whether the call under way was made before the gathering was set back.
    is_outdated: bool,
    /// Its answer to the question's own keys.
    first: Option<Vec<Document>>,
}

/// What is known so far.
struct Gathering {
    views: Views,
    question: Question,
    sites: Vec<Progress>,
    integration: Integration,
    candidates: Candidates,
    matches: Matches,
    wanted: BTreeSet<Wanted>,
    bytes: usize,
}

pub(super) async fn gather(federation: &Federation, question: &Question) -> Lookup {
    let deadline = Instant::now() + federation.timeout;
    let grace = LONGEST_GRACE.min(federation.timeout / 10);
    let mut gathering = Gathering::new(federation, question);
    let mut calls = FuturesUnordered::new();
    loop {
        for site in 0..federation.sites().len() {
            if let Some(call) = gathering.next_call(site) {
                calls.push(async move {
                    let reply = timeout_at(deadline, send(federation, site, call)).await;
                    (site, reply.unwrap_or(Err(Failure::TimedOut(federation.timeout))))
                });
            }
        }
        let Some(first) = calls.next().await else { return gathering.finish() };
        let (mut outcomes, patience) = (vec![first], Instant::now() + grace);
        while let Ok(Some(outcome)) = timeout_at(patience, calls.next()).await {
            outcomes.push(outcome);
        }

        gathering.bytes += outcomes.iter().map(size).sum::<usize>();
        if gathering.bytes <= LIGHT_BYTES {
            gathering = gathering.absorb(outcomes);
            continue;
        }
        // The calls under way go on meanwhile only as far as their sockets' buffers allow.
        match tokio::task::spawn_blocking(move || gathering.absorb(outcomes)).await {
            Ok(absorbed) => gathering = absorbed,
            Err(error) => {
                return Gathering::new(federation, question)
                    .abandon(&Failure::Unreadable(error.to_string()));
            }
        }
    }
}

fn size((_, reply): &Outcome) -> usize {
    if let Ok(Reply::Records(batch)) = reply { batch.bytes } else { 0 }
}

async fn send(federation: &Federation, site: usize, call: Call) -> Result<Reply, Failure> {
    let site = &federation.sites()[site];
    match call {
        Call::Records(keys) => federation.batch(site, keys).await.map(Reply::Records),
        Call::Search(searches) => {
            let mut answers = Vec::new();
            for search in searches {
                let answer = federation.search(site, &search).await?;
                answers.push((search, answer));
            }
            Ok(Reply::Search(answers))
        }
    }
}

impl Gathering {
    fn new(federation: &Federation, question: &Question) -> Self {
        let progress = |name: &str| Progress {
            report: SiteReport::new(name),
            asked: BTreeSet::new(),
            has_searched: false,
            is_busy: false,
            is_outdated: false,
            first: None,
        };
        Self {
            views: federation.views.clone(),
            question: question.clone(),
            sites: federation.sites().iter().map(|site| progress(&site.name)).collect(),
            integration: Integration::new(&federation.views),
            candidates: Candidates::default(),
            matches: Matches::default(),
            wanted: first_keys(question),
            bytes: 0,
        }
    }

    /// A site has one call under way at a time, and none after it has failed.
    fn next_call(&mut self, site: usize) -> Option<Call> {
        let site = &mut self.sites[site];
        if site.is_busy || site.report.status != Status::Answered {
            return None;
        }
        let is_new = |wanted: &&Wanted| {
            !site.asked.contains(wanted)
                && !site.asked.contains(&Wanted { key: wanted.key.clone(), intent: None })
        };
        let keys: Vec<Wanted> =
            self.wanted.iter().filter(is_new).take(MOST_KEYS).cloned().collect();
        let call = if !keys.is_empty() {
            site.asked.extend(keys.iter().cloned());
            Call::Records(keys)
        } else if !site.has_searched && !self.matches.has_exact() {
            site.has_searched = true;
            Call::Search(Some(self.question.searches()).filter(|searches| !searches.is_empty())?)
        } else {
            return None;
        };
        site.is_busy = true;
        Some(call)
    }

    fn absorb(mut self, outcomes: Vec<Outcome>) -> Self {
        for (site, reply) in outcomes {
            let site = &mut self.sites[site];
            site.is_busy = false;
            match (reply, std::mem::take(&mut site.is_outdated)) {
                (Err(failure), _) => site.report.fail(&failure),
                (Ok(_), true) => {}
                (Ok(Reply::Records(batch)), false) => {
                    site.report.take_note(batch.paging.lack, batch.paging.warnings);
                    enter(&batch.documents, &mut self.integration, &mut site.report);
                    site.first.get_or_insert(batch.documents);
                }
                (Ok(Reply::Search(answers)), false) => {
                    for (search, answer) in answers {
                        self.candidates.add(&search, answer);
                    }
                }
            }
        }
        self.matches = Matches::of(&self.question, &self.candidates, &self.integration);
        if self.matches.has_exact() && self.candidates.keys().next().is_some() {
            self.set_back();
        }
        self.wanted.extend(self.matches.wanted(&self.candidates, &self.integration));
        self
    }

    /// A slow site has an exact match after all. What the others sent of inexact ones is forgotten,
    /// or the answer would depend on how slow it was.
    fn set_back(&mut self) {
        (self.integration, self.candidates) =
            (Integration::new(&self.views), Candidates::default());
        self.wanted = first_keys(&self.question);
        for site in &mut self.sites {
            site.asked.clone_from(&self.wanted);
            site.is_outdated = site.is_busy && site.first.is_some();
            enter(
                site.first.as_deref().unwrap_or_default(),
                &mut self.integration,
                &mut site.report,
            );
        }
        self.matches = Matches::of(&self.question, &self.candidates, &self.integration);
    }

    fn abandon(mut self, failure: &Failure) -> Lookup {
        self.sites.iter_mut().for_each(|site| site.report.fail(failure));
        self.finish()
    }

    fn finish(self) -> Lookup {
        let sites = self.sites.into_iter().map(|site| site.report).collect();
        Lookup::new(self.question, self.integration, self.matches, sites, self.bytes)
    }
}

fn first_keys(question: &Question) -> BTreeSet<Wanted> {
    question.keys().into_iter().map(|key| Wanted { key, intent: None }).collect()
}

fn enter(documents: &[Document], integration: &mut Integration, report: &mut SiteReport) {
    for document in documents {
        if let Err(faults) = integration.add_answer(&report.name, document) {
            report.fail(&Failure::Unreadable(faults.to_string()));
        }
    }
}
