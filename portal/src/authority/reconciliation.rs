//! What an item's or a document's page says of masters: whose they are, whether they answered, and
//! which copies differ.

use std::collections::{BTreeMap, BTreeSet, HashSet};

use askama::Template;
use pdml_toolkit::access::DocumentRef;
use pdml_toolkit::access::assertions::Within;
use pdml_toolkit::access::topics::{DataKind, Subject};
use pdml_toolkit::identifier::{Key, KeyKind, fold};
use serde::Serialize;

use super::compare::{Difference, Finding, Holding, Ledger, table};
use super::grant::LifeCycleRole;
use super::mastery::{of_document, of_part, of_stock};
use super::scope::noun;
use crate::Lookup;
use crate::lookup::Item;
use crate::overview::{Line, Table, counted, line};

/// A page shows this many differences. JSON and the drift report have them all.
const MOST_SHOWN: usize = 200;
/// More than this are folded away, so that they do not push the item off the screen.
const MOST_UNFOLDED: usize = 6;

/// What the sites assert of a look-up's matches.
pub(crate) struct Reconciler<'a> {
    lookup: &'a Lookup,
    ledger: Ledger,
}

/// Flattened into JSON, it gives nothing where no grant applies.
#[derive(Default, Serialize, Template)]
#[template(path = "authority/reconciliation.html")]
pub(crate) struct Reconciliation {
    #[serde(rename = "authority", skip_serializing_if = "Vec::is_empty")]
    masters: Vec<Master>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    differences: Vec<Difference>,
    /// Sites that were not heard, and that are the master if a number without a CAGE code is theirs.
    #[serde(skip_serializing_if = "BTreeSet::is_empty")]
    possible_masters: BTreeSet<String>,
}

/// The master of one kind of data on one number.
#[derive(Serialize)]
struct Master {
    site: String,
    kind: DataKind,
    number: String,
    role: LifeCycleRole,
    since: String,
    status: Status,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Serialize)]
#[serde(rename_all = "snake_case")]
enum Status {
    Holds,
    HoldsNothing,
    /// Down, paused, or heard only in part.
    NotHeard,
}

impl<'a> Reconciler<'a> {
    pub fn new(lookup: &'a Lookup) -> Self {
        let (mut ledger, integration) = (Ledger::default(), &lookup.integration);
        if !lookup.mastery.is_empty() {
            let items = lookup.matches.items.iter().flat_map(subjects);
            let documents = lookup.matches.documents.iter().map(|(_, it)| of_document(it));
            let keys: HashSet<Key> = items.chain(documents).map(|it| it.key).collect();
            for assertion in integration.assertions(integration.statement_ids()) {
                ledger.note(&assertion);
                if keys.contains(&assertion.subject.key) {
                    ledger.enter(assertion);
                }
            }
            ledger.settle(&lookup.mastery);
        }
        Self { lookup, ledger }
    }

    pub fn item(&self, item: &Item) -> Reconciliation {
        let serials: HashSet<String> = item.units.iter().map(|it| fold(&it.serial)).collect();
        self.about(&subjects(item), |holding| match &holding.within {
            Within::Unit(serial) => serials.is_empty() || serials.contains(&fold(serial)),
            // Of its documents' own lists, the look-up has only the lines that name the item.
            _ => {
                (holding.kind, holding.subject.key.kind) != (DataKind::Structure, KeyKind::Document)
            }
        })
    }

    /// Only of those that match exactly does the look-up have all the lines.
    pub fn documents(&self, documents: &[&DocumentRef]) -> Reconciliation {
        let whole = self.lookup.focus_on_documents().subjects;
        let has_lines = documents.iter().all(|document| whole.contains(&document.id));
        let subjects: Vec<Subject> = documents.iter().map(|it| of_document(it)).collect();
        self.about(&subjects, |holding| has_lines || holding.kind != DataKind::Structure)
    }

    fn about(&self, subjects: &[Subject], counts: impl Fn(&Holding) -> bool) -> Reconciliation {
        let grants = &self.lookup.mastery;
        let is_shown = |held: &Subject| {
            subjects.iter().any(|own| {
                own.key == held.key
                    && (own.key.kind == KeyKind::Nsn
                        || own.number == held.number && grants.issuer(own) == held.cage)
            })
        };
        let (mut masters, mut differences) = (BTreeMap::new(), Vec::new());
        let mut possible_masters = BTreeSet::new();
        let holdings = self.ledger.holdings().filter(|(it, _)| is_shown(&it.subject) && counts(it));
        for (holding, all) in holdings {
            let Holding { site, kind, subject, .. } = holding;
            let Some(grant) = grants.over_subject(*kind, subject.clone()) else {
                let sites = grants.possibly_over(*kind, subject).map(|grant| &grant.site);
                possible_masters.extend(sites.filter(|it| !self.lookup.has_answered(it)).cloned());
                continue;
            };
            let counterparts = holding.counterparts(&grant.site, all);
            let status = match counterparts.is_empty() {
                _ if !self.lookup.has_answered(&grant.site) => Status::NotHeard,
                true => Status::HoldsNothing,
                false => Status::Holds,
            };
            if status != Status::NotHeard && *site != grant.site {
                let found = self.ledger.compare(holding, &grant.site, &counterparts).into_iter();
                // That a master lacks the whole number is said in a sentence.
                differences.extend(found.filter(|it| {
                    it.point.finding != Finding::MasterHoldsNothing || *kind == DataKind::Units
                }));
            }
            let master = masters.entry((&grant.site, *kind, &subject.key)).or_insert(Master {
                site: grant.site.clone(),
                kind: *kind,
                number: subject.number.to_string(),
                role: grant.role,
                since: grant.first_day.to_string(),
                status,
            });
            master.status = master.status.min(status);
        }
        Reconciliation { masters: masters.into_values().collect(), differences, possible_masters }
    }
}

fn subjects(item: &Item) -> Vec<Subject> {
    let parts = item.parts.iter().map(|part| of_part(&part.to));
    let documents = item.documents.iter().map(|document| of_document(&document.to));
    item.stock.iter().map(of_stock).chain(parts).chain(documents).collect()
}

impl Reconciliation {
    /// Whether no grant covers any of it.
    pub fn is_empty(&self) -> bool {
        self.masters.is_empty() && self.possible_masters.is_empty()
    }

    fn by_site(&self) -> impl Iterator<Item = &[Master]> {
        self.masters.chunk_by(|one, other| one.site == other.site)
    }

    /// Who holds the master of what.
    pub fn holders(&self) -> Vec<Line> {
        let holder = |masters: &[Master]| {
            let mut terms: Vec<String> =
                masters.iter().map(|it| format!("{} since {}", it.role, it.since)).collect();
            terms.sort();
            terms.dedup();
            line()
                .text(format!("Master of its {}: {}", kinds(masters), masters[0].site))
                .aside(format!("({})", terms.join("; ")))
        };
        self.by_site().map(holder).collect()
    }

    /// What a reader must know before trusting the page.
    pub fn cautions(&self) -> Vec<Line> {
        let mut cautions = Vec::new();
        for masters in self.by_site() {
            let site = &masters[0].site;
            if masters[0].status == Status::NotHeard {
                cautions.push(line().text(format!(
                    "The master, {site}, could not be asked. What other sites say of the {} is a \
                     copy, and may be out of date.",
                    kinds(masters)
                )));
            }
            let lacking = masters.iter().filter(|it| it.status == Status::HoldsNothing);
            let lacking = lacking.map(|Master { kind, number, .. }| match kind {
                DataKind::Parts => format!("part {number}"),
                DataKind::Structure => format!("the list of {number}"),
                DataKind::Documents => format!("document {number}"),
                DataKind::Supply => format!("stock number {number}"),
                DataKind::Units => format!("the units of {number}"),
            });
            let lacking = lacking.collect::<Vec<_>>().join(", ");
            if !lacking.is_empty() {
                cautions.push(line().text(format!(
                    "The master, {site}, holds nothing on {lacking}. There are only copies."
                )));
            }
        }
        cautions.extend(self.possible_masters.iter().map(|site| {
            line().text(format!(
                "The site {site} could not be asked. It may hold the master, since the other \
                 sites do not say whose number this is."
            ))
        }));
        let revisions = self.differences.iter().take(MOST_SHOWN).filter_map(Difference::sentence);
        cautions.extend(revisions.take(MOST_UNFOLDED));
        cautions
    }

    pub fn table(&self) -> Option<Table> {
        let mut table = table(self.differences.iter().take(MOST_SHOWN), true)?;
        table.note = (self.differences.len() > MOST_SHOWN).then(|| {
            format!("These are the first {MOST_SHOWN}. Each site's drift report has the rest.")
        });
        Some(table)
    }

    fn count(&self) -> String {
        counted(self.differences.len(), "difference")
    }

    fn is_unfolded(&self) -> bool {
        self.differences.len() <= MOST_UNFOLDED
    }
}

/// Such as `part data, parts lists and documents`.
fn kinds(masters: &[Master]) -> String {
    let mut nouns: Vec<&str> = masters.iter().map(|it| noun(it.kind)).collect();
    nouns.dedup();
    match nouns.split_last() {
        Some((last, [])) => (*last).to_owned(),
        Some((last, rest)) => format!("{} and {last}", rest.join(", ")),
        None => String::new(),
    }
}
