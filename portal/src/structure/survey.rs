//! Asks the sites for a structure: one batch for each site and level.

use std::collections::BTreeSet;

use futures_util::future::join_all;
use pdml_toolkit::access::structure::Goods;
use pdml_toolkit::access::{PartRef, StockRef};
use pdml_toolkit::identifier::{Key, KeyKind};
use pdml_toolkit::protocol::{Intent, MOST_KEYS, RecordsRequest, Wanted};
use pdml_toolkit::{HashSet, Integration};

use super::answer::Pages;
use super::lines::{Drawer, Lines, key_of};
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
    /// Lines that came twice would count twice.
    asked: HashSet<Wanted>,
}

impl<'a> Survey<'a> {
    pub fn new(federation: &'a Federation) -> Self {
        Self {
            federation,
            lines: super::lists::unfiled(federation),
            sites: federation.sites().iter().map(|site| SiteReport::new(&site.name)).collect(),
            allowances: vec![MOST_RECORDS; federation.sites().len()],
            asked: HashSet::default(),
        }
    }

    /// Matches as a look-up does, but without every record that names the question's numbers: those
    /// of a large assembly would not come within a look-up's one deadline.
    pub async fn identify(&mut self, question: &Question) -> Subject {
        let mut integration = Integration::new(&self.federation.views);
        let (mut asked, mut matches) = (HashSet::default(), Matches::default());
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
        Subject::of(question, &matches, &integration)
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
        let mut reached = HashSet::default();
        for depth in 0.. {
            level.retain(|drawer| reached.insert(drawer.clone()));
            if level.is_empty() || self.is_too_far(depth, "below") {
                break;
            }
            self.descend(&level).await;
            level = level.iter().flat_map(|drawer| self.lines.below(drawer)).collect();
        }
        self.settle(&Vec::from_iter(reached)).await;
    }

    /// Asks for the lists in these drawers. False if all of them have been asked for.
    pub async fn descend(&mut self, drawers: &[Drawer]) -> bool {
        self.ask_anew(wanted(drawers.iter().map(Drawer::key), Intent::Children)).await
    }

    /// Asks what else it takes to trust their lines. False if that is nothing more.
    pub async fn settle(&mut self, drawers: &[Drawer]) -> bool {
        let doubts = drawers.iter().flat_map(|drawer| self.lines.doubts(drawer)).collect();
        self.ask_anew(doubts).await
    }

    /// Follows every line that calls the keys out, and takes every list of its holder from every
    /// site: only then is it known whether the line counts.
    pub async fn climb(&mut self, first: BTreeSet<Key>) {
        let mut level = first.clone();
        for depth in 0.. {
            let all_on = |key: &Key| {
                let intent = (key.kind == KeyKind::Document).then_some(Intent::Children);
                Wanted { key: key.clone(), intent }
            };
            level.retain(|key| !self.asked.contains(&all_on(key)));
            if level.is_empty() || self.is_too_far(depth, "above") {
                break;
            }
            self.ask_anew(level.iter().map(all_on).collect()).await;
            level = level.iter().flat_map(|key| self.lines.above(key)).collect();
            if depth == 0 {
                // Another site may know where a part's units are by their serials alone.
                let is_of_first = |unit: &&Goods| {
                    let part = Goods { number: unit.number.clone(), ..Goods::default() };
                    let stock = Goods { nsn: unit.nsn.clone(), ..Goods::default() };
                    [part, stock].iter().filter_map(key_of).any(|key| first.contains(&key))
                };
                let units = self.lines.units.values().flatten();
                level.extend(units.filter(is_of_first).filter_map(key_of));
            }
        }
    }

    fn is_too_far(&mut self, depth: usize, way: &str) -> bool {
        for site in self.sites.iter_mut().filter(|_| depth == MOST_LEVELS) {
            site.detail.get_or_insert(format!("was not asked {way} level {MOST_LEVELS}"));
        }
        depth == MOST_LEVELS
    }

    async fn ask_anew(&mut self, mut wanted: BTreeSet<Wanted>) -> bool {
        wanted.retain(|it| self.asked.insert(it.clone()));
        let batches = batches(wanted);
        self.ask(&batches, None).await;
        !batches.is_empty()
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
