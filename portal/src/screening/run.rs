//! Screens a list, some hundreds of numbers at a time.

use std::collections::HashMap;
use std::sync::Arc;

use futures_util::TryStreamExt;
use futures_util::future::join_all;
use futures_util::stream::FuturesOrdered;
use serde::Serialize;

use super::finding::{Finding, Mark};
use super::list::{Line, List};
use crate::federation::{Release, Served, SiteReport};
use crate::lookup::Bulk;
use crate::ordering::Catalogue;
use crate::overview::counted;
use crate::{Problem, Question, Visit};

/// The numbers of one set, which the sites are asked for together.
const AT_ONCE: usize = 500;
/// While one set waits for the sites, the others keep the cores busy.
const SETS_AT_ONCE: usize = 3;
/// Similar numbers take a search at each site for each miss, so only so few misses get them.
const MOST_SEARCHES: usize = 10;
/// How many of its numbers the audit trail names.
const AUDITED: usize = 50;

/// A list, with what became of each of its numbers.
pub struct Screening {
    pub(super) list: Arc<List>,
    findings: Vec<Finding>,
    /// For each line, its finding, and the earlier line that has the same number.
    places: Vec<(usize, Option<usize>)>,
    /// Whether the misses have their similar numbers.
    pub(super) has_similar: bool,
    pub(super) sites: Vec<SiteReport>,
    pub(super) served: Served,
    pub(super) release: Option<Release>,
}

#[derive(Serialize)]
pub(super) struct Row<'a> {
    pub query: &'a str,
    #[serde(flatten)]
    pub finding: &'a Finding,
    pub line: usize,
    /// The first line that has the same number.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub repeats: Option<usize>,
    pub notes: Vec<&'a str>,
    #[serde(skip_serializing_if = "<[_]>::is_empty")]
    pub cells: Vec<&'a str>,
}

impl List {
    /// For the audit trail.
    pub(super) fn subject(&self) -> String {
        let first: Vec<&str> =
            self.lines.iter().take(AUDITED).map(|it| it.query.as_str()).collect();
        format!("a list of {}: {}", counted(self.lines.len(), "number"), first.join(", "))
    }
}

impl Visit {
    /// Tells `progress` how many of how many different numbers are done.
    pub async fn screen(
        &self,
        list: Arc<List>,
        progress: impl Fn(usize, usize),
    ) -> Result<Screening, Problem> {
        self.name_subject(&list.subject());
        let own = Arc::clone(&list);
        let Plan { questions, faults, places } = self.work(move || Ok(Plan::of(&own))).await?;
        let (mut bulk, mut findings) = (Bulk::new(self), Vec::new());
        let (mut sets, mut under_way) = (questions.chunks(AT_ONCE), FuturesOrdered::new());
        loop {
            progress(findings.len(), questions.len());
            let room = SETS_AT_ONCE - under_way.len();
            under_way.extend(sets.by_ref().take(room).map(|set| self.find(set, bulk.clone())));
            let Some((found, branch)) = under_way.try_next().await? else { break };
            bulk.rejoin(branch);
            findings.extend(found);
        }
        let has_similar = self.find_similar(&questions, &mut findings, &mut bulk).await?;
        findings.extend(faults.into_iter().map(Finding::invalid));
        let (served, release) = (self.federation().served(), self.federation().release());
        Ok(Screening { list, findings, places, has_similar, sites: bulk.sites, served, release })
    }

    async fn find(
        &self,
        questions: &[Question],
        mut bulk: Bulk,
    ) -> Result<(Vec<Finding>, Bulk), Problem> {
        let views = self.views.clone();
        let found = bulk.look_up(questions.to_vec(), move |it| Finding::of(it, &views)).await?;
        Ok((self.advise(found, &mut bulk).await?, bulk))
    }

    async fn advise(
        &self,
        mut found: Vec<Finding>,
        bulk: &mut Bulk,
    ) -> Result<Vec<Finding>, Problem> {
        let roots: Vec<_> = found.iter().filter_map(|finding| finding.entry.clone()).collect();
        let catalogue = Catalogue::gather(bulk, &self.views, &roots, false).await?;
        let is_complete = bulk.is_complete();
        self.work(move || {
            for finding in &mut found {
                finding.advise(&catalogue, is_complete);
            }
            Ok(found)
        })
        .await
    }

    /// Whether every miss has been looked up in full.
    async fn find_similar(
        &self,
        questions: &[Question],
        findings: &mut [Finding],
        bulk: &mut Bulk,
    ) -> Result<bool, Problem> {
        let is_miss = |at: &usize| matches!(findings[*at].mark, Mark::NotFound | Mark::Unknown);
        let misses: Vec<usize> = (0..findings.len()).filter(is_miss).collect();
        if misses.is_empty() || misses.len() > MOST_SEARCHES || !bulk.is_complete() {
            return Ok(misses.is_empty());
        }
        let lookups = join_all(misses.iter().map(|at| self.look_up(&questions[*at]))).await;
        if !lookups.iter().all(|lookup| lookup.is_complete()) {
            return Ok(false);
        }
        let views = self.views.clone();
        let found =
            self.work(move || Ok(lookups.iter().map(|it| Finding::of(it, &views)).collect()));
        for (at, finding) in misses.into_iter().zip(self.advise(found.await?, bulk).await?) {
            findings[at] = finding;
        }
        Ok(true)
    }
}

/// Each different number once.
#[derive(Default)]
struct Plan {
    questions: Vec<Question>,
    faults: Vec<String>,
    /// The faults are numbered on from the questions.
    places: Vec<(usize, Option<usize>)>,
}

impl Plan {
    fn of(list: &List) -> Self {
        let (mut plan, mut seen, mut faulty) = (Self::default(), HashMap::new(), Vec::new());
        for line in &list.lines {
            let question = match (line.fault, seen.get(&line.query)) {
                (Some(fault), _) => Err(fault.to_owned()),
                (None, Some((place, first))) => {
                    plan.places.push((*place, Some(*first)));
                    continue;
                }
                (None, None) => Question::typed(&line.query).map_err(|it| it.sentence()),
            };
            match question {
                Ok(question) => {
                    seen.insert(&line.query, (plan.questions.len(), line.number));
                    plan.places.push((plan.questions.len(), None));
                    plan.questions.push(question);
                }
                Err(fault) => {
                    faulty.push(plan.places.len());
                    plan.places.push((plan.faults.len(), None));
                    plan.faults.push(fault);
                }
            }
        }
        for at in faulty {
            plan.places[at].0 += plan.questions.len();
        }
        plan
    }
}

impl Screening {
    pub(super) fn rows(&self) -> impl Iterator<Item = Row<'_>> {
        self.list.lines.iter().zip(&self.places).map(|(line, (place, repeats))| {
            let finding = &self.findings[*place];
            let Line { number, query, notes, cells, .. } = line;
            let notes = finding.notes.iter().chain(notes).map(String::as_str).collect();
            let cells = cells.iter().map(pdml_toolkit::Text::as_str).collect();
            Row { query, finding, line: *number, repeats: *repeats, notes, cells }
        })
    }

    /// A sentence for each site whose data is missing.
    pub fn lacks(&self) -> Vec<String> {
        self.sites.iter().filter_map(SiteReport::lack).collect()
    }

    pub(super) fn is_complete(&self) -> bool {
        self.lacks().is_empty() && self.findings.iter().all(|finding| finding.complete)
    }

    /// How many rows have each mark that any has.
    pub(super) fn counts(&self) -> Vec<(Mark, usize)> {
        let count = |mark| self.places.iter().filter(|it| self.findings[it.0].mark == mark).count();
        Mark::ALL.into_iter().map(|mark| (mark, count(mark))).filter(|it| it.1 > 0).collect()
    }

    /// Such as `12 rows: 9 found, 3 not found`.
    pub fn tally(&self) -> String {
        let words =
            |(mark, count): (Mark, usize)| format!("{count} {}", mark.words().to_lowercase());
        let counts: Vec<String> = self.counts().into_iter().map(words).collect();
        format!("{}: {}", counted(self.places.len(), "row"), counts.join(", "))
    }

    /// Whether no number matched anything exactly.
    pub fn is_empty(&self) -> bool {
        self.findings.iter().all(|it| it.exact().next().is_none() && it.documents.is_empty())
    }

    pub(super) fn size(&self) -> usize {
        self.findings.iter().map(Finding::size).sum()
    }
}
