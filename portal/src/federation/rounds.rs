//! One look-up, in rounds under one deadline.
//!
//! Each round sends each site, in one batch, the keys that it has not been asked. The answers may
//! name more keys, as an NSN's do its part numbers, and the rounds end when they name none.

use std::collections::BTreeSet;
use std::time::Duration;

use futures_util::stream::{self, FuturesUnordered};
use futures_util::{StreamExt, TryStreamExt};

use pdml_toolkit::protocol::{Intent, MOST_KEYS, SearchRequest, Wanted};
use pdml_toolkit::{Document, Integration, Views};
use tokio::time::{Instant, timeout_at};

use super::call::{Deadline, OVERTIME};
use super::records::{Batch, LIGHT_BYTES};
use super::{Failure, Federation, Found, SiteReport, Status};
use crate::find::Purpose;
use crate::lookup::{Candidates, Closeness, Matches};
use crate::{Lookup, Question};

/// How long a round waits for the other sites once one has answered. After that the next round starts
/// without them, so that a hanging site does not use up the time of the rest.
const LONGEST_GRACE: Duration = Duration::from_millis(100);

/// Suggestions have this fraction of the time of a look-up.
const HASTE: u32 = 5;
/// A short page is filled up only within this fraction of the time, since each try takes longer.
const FILLING: u32 = 4;
const SEARCHES_AT_ONCE: usize = 3;

enum Call {
    Records(Vec<Wanted>),
    Search(Vec<(Closeness, SearchRequest)>),
}

enum Reply {
    Records(Batch),
    Search(Vec<(Closeness, Found)>),
}

/// A site, by its position, and how its call ended.
type Outcome = (usize, Result<Reply, Failure>);

struct Progress {
    /// Its position among all the sites.
    site: usize,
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
    let is_hasty = question.scope.purpose == Purpose::Suggest;
    let (began, time) = (Instant::now(), federation.timeout / if is_hasty { HASTE } else { 1 });
    let grace = LONGEST_GRACE.min(time / 10);
    federation.deadline.get_or_init(|| Deadline { at: began + time, time });
    // Each call keeps the deadline itself. This is the end of those that a stale answer leads to.
    let end = began + time + time / OVERTIME * 2;
    let mut gathering = Gathering::new(federation, question);
    let mut calls = FuturesUnordered::new();
    loop {
        for at in 0..gathering.sites.len() {
            if let Some(call) = gathering.next_call(at) {
                let sent = send(federation, gathering.sites[at].site, call);
                calls.push(async move {
                    let reply = timeout_at(end, sent).await;
                    (at, reply.unwrap_or(Err(Failure::TimedOut(time))))
                });
            }
        }
        let Some(first) = calls.next().await else {
            if !is_hasty && began.elapsed() < time / FILLING && gathering.widen() {
                continue;
            }
            return gathering.finish();
        };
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
            let answers = searches.into_iter().map(|(way, search)| async move {
                federation.search(site, &search).await.map(|keys| (way, keys))
            });
            let answers = stream::iter(answers).buffered(SEARCHES_AT_ONCE);
            answers.try_collect().await.map(Reply::Search)
        }
    }
}

impl Gathering {
    fn new(federation: &Federation, question: &Question) -> Self {
        let progress = |site: usize| Progress {
            site,
            report: SiteReport::new(&federation.sites()[site].name),
            asked: BTreeSet::new(),
            has_searched: false,
            is_busy: false,
            is_outdated: false,
            first: None,
        };
        let only = question.scope.site.as_ref();
        let is_asked = |site: &usize| only.is_none_or(|it| *it == federation.sites()[*site].name);
        Self {
            views: federation.views.clone(),
            question: question.clone(),
            sites: (0..federation.sites().len()).filter(is_asked).map(progress).collect(),
            integration: Integration::new(&federation.views),
            candidates: Candidates::new(question),
            matches: Matches::default(),
            wanted: first_keys(question),
            bytes: 0,
        }
    }

    /// A site has one call under way at a time, and none after it has failed.
    fn next_call(&mut self, site: usize) -> Option<Call> {
        let seeks_inexact = self.seeks_inexact();
        let site = &mut self.sites[site];
        if site.is_busy || !matches!(site.report.status, Status::Answered | Status::Stale) {
            return None;
        }
        let is_new = |wanted: &&Wanted| {
            !site.asked.contains(wanted)
                && !site.asked.contains(&Wanted { key: wanted.key.clone(), intent: None })
        };
        let keys: Vec<Wanted> =
            self.wanted.iter().filter(is_new).take(MOST_KEYS).cloned().collect();
        // Even with no keys, since only records say that a site's data is incomplete.
        let call = if !keys.is_empty() || site.first.is_none() {
            site.asked.extend(keys.iter().cloned());
            Call::Records(keys)
        } else if !site.has_searched && seeks_inexact {
            site.has_searched = true;
            Call::Search(Some(self.candidates.requests()).filter(|searches| !searches.is_empty())?)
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
                    if let Some((failure, given)) = &batch.paging.stale {
                        site.report.go_stale(failure, *given);
                    }
                    site.report.take_note(batch.paging.lack, batch.paging.warnings);
                    enter(&batch.documents, &mut self.integration, &mut site.report);
                    site.first.get_or_insert(batch.documents);
                }
                (Ok(Reply::Search(answers)), false) => {
                    for (way, keys) in answers {
                        self.candidates.add(&site.report.name, way, keys);
                    }
                }
            }
        }
        self.matches = Matches::of(&self.question, &self.candidates, &self.integration);
        if !self.seeks_inexact() && self.candidates.keys().next().is_some() {
            self.set_back();
        }
        self.wanted.extend(self.matches.wanted(&self.candidates, &self.integration));
        self
    }

    fn seeks_inexact(&self) -> bool {
        self.question.scope.purpose != Purpose::LookUp || !self.matches.has_exact()
    }

    /// Has the sites asked for more keys, if the page is short and they have more.
    fn widen(&mut self) -> bool {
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
    let intent = (question.scope.purpose == Purpose::Suggest).then_some(Intent::Identify);
    question.keys().into_iter().map(|key| Wanted { key, intent }).collect()
}

fn enter(documents: &[Document], integration: &mut Integration, report: &mut SiteReport) {
    for document in documents {
        if let Err(faults) = integration.add_answer(&report.name, document) {
            report.fail(&Failure::Unreadable(faults.to_string()));
        }
    }
}
