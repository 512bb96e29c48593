//! Many look-ups at once: the sites are asked level by level, for the keys of all the questions.
//!
//! Each question has an integration of its own, which gets only the records for its own keys. So
//! it has the items that it would have alone, and what one question brings in never joins another's.
//! Numbers that only start alike are not searched for, since that takes a call for each question.

use std::collections::BTreeSet;
use std::sync::{Arc, PoisonError, RwLock};

use foldhash::{HashSet, HashSetExt};
use futures_util::future::join_all;
use futures_util::{StreamExt, TryStreamExt, stream};
use pdml_toolkit::identifier::KeyKind;
use pdml_toolkit::protocol::{MOST_KEYS, Wanted};
use pdml_toolkit::{Document, Integration, Views};

use super::shelf::Shelf;
use super::{Candidates, Matches};
use crate::authority::{Authority, Mastery};
use crate::federation::{Failure, Site, SiteReport, Status};
use crate::{Lookup, Problem, Question, Visit};

/// A serial leads to a stock number, that to parts, and those to drawings. Only a site that makes
/// up numbers needs many more.
const MOST_LEVELS: usize = 32;
/// Of XML from one site, for one set of questions.
const MOST_BYTES: usize = 128 << 20;
/// Other readers' pages get their turn on the threads between slices.
const SLICE: usize = 25;

#[derive(Clone)]
pub(crate) struct Bulk {
    visit: Visit,
    /// A site that has failed is not asked again, so one that hangs costs one deadline.
    pub sites: Vec<SiteReport>,
    /// For each site. Clones share them, so they call it in turn and learn of its failure.
    lines: Arc<[Line]>,
}

type Line = tokio::sync::Mutex<Option<Failure>>;

/// One site's part in one set of questions.
struct Supplier {
    shelf: Arc<RwLock<Shelf>>,
    has_records: bool,
    bytes: usize,
}

/// One question on its way.
struct Inquiry {
    place: usize,
    question: Question,
    integration: Integration,
    matches: Matches,
    asked: BTreeSet<Wanted>,
    pending: Vec<Wanted>,
    /// The records that are in the integration, by their site and their place on its shelf.
    taken: BTreeSet<(usize, usize)>,
}

/// What the inquiries of one level share.
struct Level {
    /// Of the sites that have sent records, each with its place among all.
    shelves: Vec<(usize, Arc<RwLock<Shelf>>)>,
    sites: Vec<SiteReport>,
    authority: Authority,
    is_last: bool,
}

impl Bulk {
    pub fn new(visit: &Visit) -> Self {
        let sites = visit.federation().sites().iter().map(|site| SiteReport::new(&site.name));
        let lines = visit.federation().sites().iter().map(|_| Line::default()).collect();
        Self { visit: visit.clone(), sites: sites.collect(), lines }
    }

    /// Takes on the failures that a single look-up met.
    pub fn heed(&mut self, lookup: &Lookup) {
        for other in lookup.sites.iter().filter(|site| site.detail.is_some()) {
            let own = self.sites.iter_mut().filter(|own| own.status == Status::Answered);
            own.filter(|own| own.name == other.name).for_each(|own| own.clone_from(other));
        }
    }

    /// Takes on all that a clone has met. A site's first failure is the one that is told.
    pub fn rejoin(&mut self, branch: Self) {
        for (own, other) in self.sites.iter_mut().zip(branch.sites) {
            let is_first = own.status == Status::Answered;
            if is_first {
                own.status = other.status;
            }
            own.take_note(other.detail.filter(|_| is_first), other.warnings);
        }
    }

    pub fn is_complete(&self) -> bool {
        self.sites.iter().all(|site| site.detail.is_none())
    }

    /// What `read` makes of each question's look-up, in their order.
    pub async fn look_up<T: Send + 'static>(
        &mut self,
        questions: Vec<Question>,
        read: impl Fn(&Lookup) -> T + Clone + Send + 'static,
    ) -> Result<Vec<T>, Problem> {
        let (visit, count) = (self.visit.clone(), self.sites.len());
        let empty = || Arc::new(RwLock::new(Shelf::new(&visit.views)));
        let mut suppliers: Vec<_> =
            (0..count).map(|_| Supplier { shelf: empty(), has_records: false, bytes: 0 }).collect();
        let mut open: Vec<Inquiry> = (questions.into_iter().enumerate())
            .map(|(place, question)| Inquiry::new(place, question, &visit.views))
            .collect();
        let (mut asked, mut done) = (HashSet::new(), Vec::new());
        let cores = std::thread::available_parallelism().map_or(2, usize::from);
        for depth in 1.. {
            if open.is_empty() {
                break;
            }
            let keys: BTreeSet<&Wanted> = open.iter().flat_map(|it| &it.pending).collect();
            // A key's `None` sorts before its other intents, and stands for them all.
            let keys: Vec<Wanted> = (keys.into_iter())
                .filter(|it| !asked.contains(&whole(it)) && asked.insert(Wanted::clone(it)))
                .cloned()
                .collect();
            let sites = visit.federation().sites().iter().zip(&*self.lines);
            let sites = sites.zip(&mut self.sites).zip(&mut suppliers);
            let answers = sites.map(|((site, report), it)| it.ask(&visit, site, report, &keys));
            let answers = join_all(answers).await.into_iter().zip(&suppliers);
            // A few at a time, or hundreds of sites would fill the threads' queue.
            let mut filing = Vec::new();
            for (documents, supplier) in answers.filter(|(documents, _)| !documents.is_empty()) {
                let lock = Arc::clone(&supplier.shelf);
                filing.push(visit.work(move || {
                    let mut held = lock.write().unwrap_or_else(PoisonError::into_inner);
                    for document in documents {
                        held.put(document);
                    }
                    Ok(())
                }));
            }
            stream::iter(filing).buffer_unordered(cores).try_collect::<()>().await?;

            let stocked = suppliers.iter().enumerate().filter(|(_, it)| it.has_records);
            let level = Arc::new(Level {
                shelves: stocked.map(|(site, it)| (site, Arc::clone(&it.shelf))).collect(),
                sites: self.sites.clone(),
                authority: visit.federation().registry.authority.clone(),
                is_last: depth == MOST_LEVELS,
            });
            let mut rest = std::mem::take(&mut open).into_iter().peekable();
            let slices = std::iter::from_fn(|| {
                rest.peek()?;
                Some(rest.by_ref().take(SLICE).collect::<Vec<_>>())
            });
            let work = stream::iter(slices).map(|slice| {
                let (level, read) = (Arc::clone(&level), read.clone());
                visit.work(move || Ok(level.advance(slice, read)))
            });
            let mut work = work.buffered(cores);
            while let Some((going_on, ended)) = work.try_next().await? {
                open.extend(going_on);
                done.extend(ended);
            }
        }
        done.sort_by_key(|(place, _)| *place);
        Ok(done.into_iter().map(|(_, answer)| answer).collect())
    }
}

fn whole(wanted: &Wanted) -> Wanted {
    Wanted { key: wanted.key.clone(), intent: None }
}

impl Supplier {
    async fn ask(
        &mut self,
        visit: &Visit,
        (site, line): (&Site, &Line),
        report: &mut SiteReport,
        keys: &[Wanted],
    ) -> Vec<Document> {
        let (mut failure, mut documents) = (line.lock().await, Vec::new());
        for keys in keys.chunks(MOST_KEYS) {
            if report.status != Status::Answered {
                break;
            }
            if self.bytes > MOST_BYTES {
                let lack = "has more records on these numbers than one list may take";
                report.take_note(Some(lack.to_owned()), Vec::new());
                break;
            }
            let answer = match failure.clone() {
                Some(earlier) => Err(earlier),
                None => visit.federation().batch(site, keys.to_vec()).await,
            };
            match answer {
                Err(fault) => report.fail(failure.insert(fault)),
                Ok(batch) => {
                    self.bytes += batch.bytes;
                    report.take_note(batch.paging.lack, batch.paging.warnings);
                    documents.extend(batch.documents);
                }
            }
        }
        self.has_records |= !documents.is_empty();
        documents
    }
}

impl Level {
    /// The inquiries that need another level, and what `read` makes of the others.
    fn advance<T>(
        &self,
        inquiries: Vec<Inquiry>,
        read: impl Fn(&Lookup) -> T,
    ) -> (Vec<Inquiry>, Vec<(usize, T)>) {
        let (mut open, mut done, mut spare) = (Vec::new(), Vec::new(), None);
        for mut inquiry in inquiries {
            inquiry.absorb(self);
            if !inquiry.pending.is_empty() && !self.is_last {
                open.push(inquiry);
                continue;
            }
            let is_cut_short = !inquiry.pending.is_empty();
            // Among hundreds of sites, a copy for each would take longer than its look-up.
            let mut sites = spare.take().unwrap_or_else(|| self.sites.clone());
            for site in sites.iter_mut().filter(|_| is_cut_short) {
                site.detail.get_or_insert(format!("was not asked beyond level {MOST_LEVELS}"));
            }
            let Inquiry { place, question, integration, matches, .. } = inquiry;
            let mut lookup = Lookup::new(question, integration, matches, sites, 0);
            lookup.mastery = Mastery::new(&self.authority, &lookup.integration);
            done.push((place, read(&lookup)));
            spare = (!is_cut_short).then_some(lookup.sites);
        }
        (open, done)
    }
}

impl Inquiry {
    fn new(place: usize, question: Question, views: &Views) -> Self {
        let pending: Vec<Wanted> =
            question.keys().into_iter().map(|key| Wanted { key, intent: None }).collect();
        Self {
            place,
            question,
            integration: Integration::new(views),
            matches: Matches::default(),
            asked: pending.iter().cloned().collect(),
            pending,
            taken: BTreeSet::new(),
        }
    }

    fn absorb(&mut self, level: &Level) {
        let (keys, mut has_news) = (std::mem::take(&mut self.pending), false);
        for (site, lock) in &level.shelves {
            let held = lock.read().unwrap_or_else(PoisonError::into_inner);
            let mut places = held.find(&keys);
            places.retain(|at| self.taken.insert((*site, *at)));
            held.hand_over(&places, &level.sites[*site].name, &mut self.integration);
            has_news |= !places.is_empty();
        }
        if has_news {
            let none = Candidates::default();
            self.matches = Matches::of(&self.question, &none, &self.integration);
            self.pending = self.matches.wanted(&none, &self.integration);
            // What its kits and successors are changes nothing of what the item is.
            self.pending.retain(|it| it.intent.is_none() || it.key.kind == KeyKind::Document);
            self.pending
                .retain(|it| !self.asked.contains(&whole(it)) && self.asked.insert(it.clone()));
        }
    }
}
