//! Reads all that a site holds, and asks each master for the same things, in batches.

use std::collections::{BTreeMap, BTreeSet, HashSet};
use std::sync::{Arc, Mutex, PoisonError};

use futures_util::future::join_all;
use pdml_toolkit::access::assertions::{Assertion, Content, Within};
use pdml_toolkit::access::topics::{DataKind, Subject};
use pdml_toolkit::identifier::{Key, KeyKind, natural_order};
use pdml_toolkit::protocol::{Intent, MOST_KEYS, RecordsRequest, Wanted};
use pdml_toolkit::{Document, Integration, Views};

use super::Report;
use crate::authority::Mastery;
use crate::authority::compare::{Holding, Ledger};
use crate::federation::{Failure, Federation, Site, SiteReport, Status};
use crate::overview::counted;

/// What one site may send for one report. The rest is reported as missing.
const MOST_RECORDS: usize = 1_000_000;

/// What is known so far.
struct Survey {
    site: String,
    mastery: Mastery,
    ledger: Ledger,
}

/// Answers are entered off the threads that serve requests, one page at a time.
#[derive(Clone)]
struct Desk(Arc<Mutex<Survey>>);

pub(super) async fn survey(federation: &Federation, site: &Site) -> Result<Report, Failure> {
    let mastery = Mastery::of(&federation.registry.authority);
    let survey = Survey { site: site.name.clone(), mastery, ledger: Ledger::default() };
    let desk = Desk(Arc::new(Mutex::new(survey)));
    let is_copier = federation.registry.authority.grants().any(|grant| grant.site != site.name);
    let everything = is_copier.then(|| RecordsRequest { all: true, ..RecordsRequest::default() });
    let own = desk.hear(federation, &site.name, Vec::from_iter(everything)).await;

    let wanted = desk.with(|survey| Ok(survey.wanted())).await?;
    let calls = wanted.iter().map(|(master, keys)| {
        let batch = |keys: &[Wanted]| RecordsRequest { keys: keys.to_vec(), ..Default::default() };
        let keys = keys.iter().cloned().collect::<Vec<_>>();
        desk.hear(federation, master, keys.chunks(MOST_KEYS).map(batch).collect())
    });
    let sites = [own].into_iter().chain(join_all(calls).await).collect();
    desk.with(|survey| Ok(survey.report(sites))).await
}

impl Desk {
    async fn with<T: Send + 'static>(
        &self,
        work: impl FnOnce(&mut Survey) -> Result<T, Failure> + Send + 'static,
    ) -> Result<T, Failure> {
        let survey = Arc::clone(&self.0);
        let locked = move || work(&mut survey.lock().unwrap_or_else(PoisonError::into_inner));
        tokio::task::spawn_blocking(locked).await.map_err(Failure::unreadable)?
    }

    async fn hear(
        &self,
        federation: &Federation,
        name: &str,
        requests: Vec<RecordsRequest>,
    ) -> SiteReport {
        let mut report = SiteReport::new(name);
        let Some(site) = federation.site(name) else {
            report.status = Status::Failed;
            report.detail = Some("is not in service".to_owned());
            return report;
        };
        let mut allowance = MOST_RECORDS;
        for request in requests {
            if allowance == 0 {
                report.detail = Some("has more records than one report may take".to_owned());
                break;
            }
            let lists = request.keys.iter().filter(|it| it.intent == Some(Intent::Children));
            let lists: Arc<HashSet<Key>> = Arc::new(lists.map(|it| it.key.clone()).collect());
            let mut records = federation.records(site, request, allowance);
            let read = async {
                while let Some(page) = records.next().await? {
                    let (name, views) = (name.to_owned(), federation.views.clone());
                    let lists = Arc::clone(&lists);
                    self.with(move |it| it.enter(&name, &page.documents, &views, &lists)).await?;
                }
                Ok::<_, Failure>(())
            };
            if let Err(failure) = read.await {
                report.fail(&failure);
                break;
            }
            allowance = allowance.saturating_sub(records.paging.records);
            report.take_note(records.paging.lack, records.paging.warnings);
        }
        report
    }
}

impl Survey {
    /// `lists` are the assemblies whose lines a master was asked for. It may send others' lines
    /// besides, which are not their whole lists.
    fn enter(
        &mut self,
        site: &str,
        documents: &[Document],
        views: &Views,
        lists: &HashSet<Key>,
    ) -> Result<(), Failure> {
        // Each document is integrated alone, so that equal lines in two of them stay two lines.
        for document in documents {
            let mut integration = Integration::new(views);
            let statements = integration.add_answer(site, document).map_err(Failure::unreadable)?;
            for assertion in integration.assertions(statements) {
                let Assertion { kind, subject, content, .. } = &assertion;
                if matches!(content, Content::Mention) {
                    self.mastery.learn(&assertion.site, subject);
                }
                let is_wanted = if site == self.site {
                    self.masters(*kind, subject).next().is_some()
                } else {
                    self.ledger.note(&assertion);
                    self.ledger.has_place_for(&assertion)
                        && (*kind != DataKind::Structure || lists.contains(&subject.key))
                };
                if is_wanted {
                    self.ledger.enter(assertion);
                }
            }
        }
        Ok(())
    }

    /// The other sites that may be the master. The class that a copy gives may be its very fault.
    fn masters(&self, kind: DataKind, subject: &Subject) -> impl Iterator<Item = &str> {
        let subject = Subject { class: None, ..subject.clone() };
        let sites = self.mastery.possibly_over(kind, &subject).map(|grant| grant.site.as_str());
        sites.filter(|site| *site != self.site).collect::<Vec<_>>().into_iter()
    }

    fn wanted(&self) -> BTreeMap<String, BTreeSet<Wanted>> {
        let mut wanted: BTreeMap<&str, BTreeSet<Wanted>> = BTreeMap::new();
        for (holding, _) in self.ledger.holdings() {
            for master in self.masters(holding.kind, &holding.subject) {
                wanted.entry(master).or_default().extend(questions(holding));
            }
        }
        wanted.into_iter().map(|(master, keys)| (master.to_owned(), keys)).collect()
    }

    fn report(&mut self, mut sites: Vec<SiteReport>) -> Report {
        self.ledger.settle(&self.mastery);
        let mut report = Report::default();
        let is_whole = |name: &str| sites.iter().any(|it| it.name == name && it.detail.is_none());
        let mut unchecked: BTreeMap<&str, usize> = BTreeMap::new();
        for (copy, all) in self.ledger.holdings().filter(|(it, _)| it.site == self.site) {
            let grant = self.mastery.over_subject(copy.kind, copy.subject.clone());
            let master = grant.map(|grant| grant.site.as_str());
            // Whose a number without a CAGE code is, only the silent master might have said.
            let silent = self
                .masters(copy.kind, &copy.subject)
                .find(|it| !is_whole(it) && master.is_none_or(|master| master == *it));
            match (master.filter(|it| *it != self.site), silent) {
                (_, Some(silent)) => *unchecked.entry(silent).or_default() += 1,
                // Some of a list's lines may be among what the site did not send.
                (Some(_), _) if copy.kind == DataKind::Structure && !is_whole(&self.site) => {}
                (Some(master), _) => {
                    let found = self.ledger.compare(copy, master, &copy.counterparts(master, all));
                    report.compared += 1;
                    report.differing += usize::from(!found.is_empty());
                    report.differences.extend(found);
                }
                (None, None) => {}
            }
        }
        for site in &mut sites {
            if let Some((detail, count)) = site.detail.as_mut().zip(unchecked.get(&*site.name)) {
                let copies = counted(*count, "record");
                *detail = format!("{detail}, so {copies} could not be checked against it");
            }
        }
        report.differences.sort_by(|one, other| {
            let rank = |it: &super::Difference| (it.point.finding.is_absence(), it.kind);
            (rank(one).cmp(&rank(other)))
                .then_with(|| natural_order(&one.subject.number, &other.subject.number))
        });
        Report { sites, ..report }
    }
}

/// What to ask a master for its own word on a copy.
fn questions(holding: &Holding) -> Vec<Wanted> {
    let ask = |key: &Key, intent| Wanted { key: key.clone(), intent: Some(intent) };
    let key = &holding.subject.key;
    match (&holding.within, holding.kind) {
        (Within::Unit(serial), _) => {
            vec![Wanted { key: Key::folded(KeyKind::Serial, serial), intent: None }]
        }
        (_, DataKind::Structure) => vec![ask(key, Intent::Children)],
        // A parts list's revisions may be named on its lines alone.
        (Within::PartsList, _) => vec![ask(key, Intent::Identify), ask(key, Intent::Children)],
        _ => (holding.references().map(|part| &part.key).chain([key]))
            .map(|key| ask(key, Intent::Identify))
            .collect(),
    }
}
