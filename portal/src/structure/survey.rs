//! Asks the sites for a structure: one batch for each site and level.

use std::collections::{BTreeSet, HashSet};

use futures_util::future::join_all;
use pdml_toolkit::Integration;
use pdml_toolkit::access::{PartRef, StockRef};
use pdml_toolkit::identifier::Key;
use pdml_toolkit::protocol::{Intent, MOST_KEYS, RecordsRequest, Wanted};

use super::lines::{Drawer, Lines};
use super::pages::Pages;
use super::subject::Subject;
use crate::Question;
use crate::federation::{Failure, Federation, SiteReport, Status};
use crate::lookup::{Candidates, Matches};

/// What one site may send for one structure. The rest is reported as missing.
const MOST_RECORDS: usize = 2_000_000;
const MOST_LEVELS: usize = 100_000;
/// A number leads to its stock item, and that to its parts; a serial takes one round more.
const IDENTIFYING_ROUNDS: usize = 4;

pub(super) struct Survey<'a> {
    federation: &'a Federation,
    pub lines: Lines,
    pub sites: Vec<SiteReport>,
    /// How many more records each site may send.
    allowances: Vec<usize>,
}

impl<'a> Survey<'a> {
    pub fn new(federation: &'a Federation) -> Self {
        Self {
            federation,
            lines: super::lists::unfiled(federation),
            sites: federation.sites().iter().map(|site| SiteReport::new(&site.name)).collect(),
            allowances: vec![MOST_RECORDS; federation.sites().len()],
        }
    }

    /// Matches as a look-up does, but without every record that names the question's numbers: those
    /// of a large assembly would not come within a look-up's one deadline.
    pub async fn identify(&mut self, question: &Question) -> Matches {
        let mut integration = Integration::new(&self.federation.views);
        let (mut asked, mut matches) = (HashSet::new(), Matches::default());
        let mut keys = question.keys();
        for _ in 0..IDENTIFYING_ROUNDS {
            keys.retain(|key| asked.insert(key.clone()));
            if keys.is_empty() {
                break;
            }
            self.ask(&batches(wanted(keys, Intent::Identify)), Some(&mut integration)).await;
            matches = Matches::of(question, &Candidates::default(), &integration);
            keys = Vec::new();
            for item in &matches.items {
                keys.extend(item.stock.iter().map(StockRef::key));
                keys.extend(item.parts.iter().map(|part| PartRef::key(&part.to)));
            }
        }
        matches
    }

    /// What the sites say these numbers are.
    pub async fn describe(&mut self, keys: impl IntoIterator<Item = Key>) -> Integration {
        let mut integration = Integration::new(&self.federation.views);
        self.ask(&batches(wanted(keys, Intent::Identify)), Some(&mut integration)).await;
        integration
    }

    /// Follows every list of every number: which of them count is decided once all are known.
    pub async fn walk(&mut self, subject: &Subject) {
        let Some(mut level) = subject.drawers() else {
            return self.ask(&[RecordsRequest { all: true, ..Default::default() }], None).await;
        };
        let (mut reached, mut asked) = (HashSet::new(), HashSet::new());
        for depth in 0.. {
            level.retain(|drawer| reached.insert(drawer.clone()));
            if level.is_empty() {
                break;
            }
            if depth == MOST_LEVELS {
                for site in &mut self.sites {
                    site.detail.get_or_insert(format!("was not asked below level {MOST_LEVELS}"));
                }
                break;
            }
            let keys = level.iter().map(Drawer::key).filter(|key| asked.insert(key.clone()));
            self.ask(&batches(wanted(keys, Intent::Children)), None).await;
            level = level.iter().flat_map(|drawer| self.lines.below(drawer)).collect();
        }
        let doubts = reached.iter().flat_map(|drawer| self.lines.doubts(drawer)).collect();
        self.ask(&batches(doubts), None).await;
    }

    /// A site that has failed is not asked again, so one that hangs costs one deadline.
    async fn ask(&mut self, batches: &[RecordsRequest], mut integration: Option<&mut Integration>) {
        let (federation, keeps_documents) = (self.federation, integration.is_some());
        let sites = federation.sites().iter().zip(&self.sites).zip(&mut self.allowances);
        let calls = sites.map(|((site, report), allowance)| async move {
            let mut answers: Vec<Result<Pages, Failure>> = Vec::new();
            for batch in batches.iter().filter(|_| report.status == Status::Answered) {
                if *allowance == 0 {
                    let lack = Some("has more records than one structure may take".to_owned());
                    let mut pages = Pages::default();
                    pages.paging.lack = lack;
                    answers.push(Ok(pages));
                    break;
                }
                answers
                    .push(federation.pages(site, batch.clone(), *allowance, keeps_documents).await);
                let Some(Ok(pages)) = answers.last() else { break };
                *allowance = allowance.saturating_sub(pages.paging.records);
            }
            answers
        });
        // In the order of the sites, whichever answered first.
        let answers = join_all(calls).await;
        for (report, answers) in self.sites.iter_mut().zip(answers) {
            for (batch, answer) in batches.iter().zip(answers) {
                match answer {
                    Ok(mut pages) => {
                        enter(&mut pages, report, integration.as_deref_mut());
                        self.lines.file(&report.name, batch, pages.structures);
                    }
                    Err(failure) => report.fail(&failure),
                }
            }
        }
    }
}

fn enter(pages: &mut Pages, report: &mut SiteReport, integration: Option<&mut Integration>) {
    report.take_note(pages.paging.lack.take(), std::mem::take(&mut pages.paging.warnings));
    let Some(integration) = integration else { return };
    for document in &pages.documents {
        if let Err(faults) = integration.add_answer(&report.name, document) {
            report.fail(&Failure::unreadable(faults));
        }
    }
}

fn wanted(keys: impl IntoIterator<Item = Key>, intent: Intent) -> BTreeSet<Wanted> {
    keys.into_iter().map(|key| Wanted { key, intent: Some(intent) }).collect()
}

fn batches(wanted: BTreeSet<Wanted>) -> Vec<RecordsRequest> {
    let batch = |keys: &[Wanted]| RecordsRequest { keys: keys.to_vec(), ..Default::default() };
    Vec::from_iter(wanted).chunks(MOST_KEYS).map(batch).collect()
}
