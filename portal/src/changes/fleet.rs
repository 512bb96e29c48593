//! The table of units against changes, for an item or for one change.

use std::collections::BTreeSet;
use std::sync::Arc;

use actix_web::http::StatusCode;
use pdml_toolkit::access::DocumentRef;
use pdml_toolkit::access::changes::{Case, CaseKind, Decision};
use pdml_toolkit::identifier::{Key, KeyKind, natural_order};
use pdml_toolkit::protocol::Wanted;
use pdml_toolkit::{Integration, Text};

use super::gather::{self, Gathered, everything, identify};
use super::roster::{Product, Roster, Unit};
use super::verdict::{Judge, Verdict};
use crate::authority::Mastery;
use crate::federation::SiteReport;
use crate::lookup::Item;
use crate::units::{spellings, with_serial_labelled};
use crate::web::links::Address;
use crate::{Lookup, Problem, Question, Visit};

/// Units times changes.
const MOST_VERDICTS: usize = 1_000_000;

#[derive(Clone)]
pub(super) enum Subject {
    /// With serials, only those units of it.
    Item(Product, Vec<Text>),
    Change(Vec<DocumentRef>),
}

#[derive(Default)]
pub(super) struct Fleet {
    /// Every case that concerns the subject, whether or not it has a column.
    pub cases: Vec<Case>,
    pub columns: Vec<Column>,
    /// By serial, in natural order.
    pub rows: Vec<Row>,
    pub sites: Vec<SiteReport>,
    /// Whether a serial was asked for.
    pub is_of_unit: bool,
}

pub(super) struct Column {
    /// Its place among the cases.
    pub case: usize,
    pub done: usize,
    pub required: usize,
    /// Disputed, unclear or unknown.
    pub in_doubt: usize,
}

pub(super) struct Row {
    pub unit: Unit,
    /// One for each column.
    pub verdicts: Vec<Verdict>,
    /// The labels of the other units that it may be.
    pub twins: BTreeSet<String>,
}

struct Selection {
    cases: Vec<Case>,
    roster: Roster,
    units: Vec<usize>,
}

impl Subject {
    /// `None` if nothing matches exactly.
    pub fn of(lookup: &Lookup) -> Result<Option<Self>, Problem> {
        let (items, documents) =
            (lookup.exact_items().collect::<Vec<_>>(), gather::documents(lookup));
        match items.as_slice() {
            [] if documents.is_empty() => Ok(None),
            [] => Ok(Some(Self::Change(documents))),
            all if all.len() == 1 || are_one_unit(all, &lookup.integration) => {
                let units = all.iter().flat_map(|item| &item.units);
                let mut product = Product::default();
                for item in all {
                    product.add_all(&Product::of_item(item));
                }
                Ok(Some(Self::Item(product, units.map(|unit| unit.serial.clone()).collect())))
            }
            several => {
                let query =
                    |address: Address| address.at("", []).trim_start_matches('?').to_owned();
                let choices: Vec<String> =
                    several.iter().map(|it| format!("'{}'", query(lookup.address(it)))).collect();
                Err(Problem::Particular(
                    (StatusCode::CONFLICT, "ambiguous_query", "The query names several things"),
                    format!(
                        "{} items bear this number. Ask for one in its place: {}",
                        several.len(),
                        choices.join(" or ")
                    ),
                ))
            }
        }
    }

    /// Its cases and units as far as they are known, and the keys that lead to the rest.
    fn select(&self, integration: &Integration) -> (Selection, BTreeSet<Wanted>) {
        let (roster, nobody) = (Roster::of(integration), Mastery::default());
        let serial_key = |serial: &Text| identify(Key::folded(KeyKind::Serial, serial));
        let all = || roster.units.iter().enumerate();
        let (cases, units, wanted) = match self {
            Self::Item(product, serials) => {
                let is_chosen = |unit: &Unit| match serials.as_slice() {
                    [] => product.has_unit(unit),
                    _ => {
                        serials.contains(&unit.serial)
                            && (product.has_unit(unit) || product.keys().next().is_none())
                    }
                };
                let units: Vec<usize> = all().filter(|it| is_chosen(it.1)).map(|it| it.0).collect();
                // A unit that is asked for has the changes of each part that it has been.
                let (mut cases, mut product) = (integration.cases(), product.clone());
                for unit in units.iter().map(|at| &roster.units[*at]) {
                    if !serials.is_empty() && !unit.former.is_empty() {
                        product.add_all(&unit.product);
                    }
                }
                cases.retain(|case| {
                    product.is_named_in(case) || {
                        let judge = Judge::new(case, &roster, &nobody);
                        units.iter().any(|unit| judge.has_record_of(*unit))
                    }
                });
                let mut wanted: BTreeSet<Wanted> = product.keys().map(everything).collect();
                wanted
                    .extend(cases.iter().flat_map(|it| &it.documents).map(|it| identify(it.key())));
                // A record may give nothing of a unit but its serial.
                wanted.extend(units.iter().map(|at| &roster.units[*at].serial).map(serial_key));
                wanted.extend(serials.iter().flat_map(|it| spellings::keys(it)).map(identify));
                (cases, units, wanted)
            }
            Self::Change(documents) => {
                let (cases, mut wanted) = gather::cases_with(documents, integration);
                let mut units = BTreeSet::new();
                for case in cases.iter().filter(|case| case.kind == CaseKind::Change) {
                    let judge = Judge::new(case, &roster, &nobody);
                    let products = judge.products();
                    let own = all()
                        .filter(|(at, unit)| judge.has_record_of(*at) || products.has_unit(unit));
                    units.extend(own.map(|it| it.0));
                    wanted.extend(products.keys().map(everything));
                    let stocked =
                        products.parts.iter().flat_map(|it| integration.stock_items_of(it.id));
                    wanted.extend(stocked.map(|item| everything(item.value.key())));
                    let bare = case
                        .applications
                        .iter()
                        .filter(|it| it.part.is_none() && it.stock.is_none());
                    wanted.extend(bare.filter_map(|it| it.serial.as_ref()).map(serial_key));
                }
                // Its other retrofits are under numbers that the change does not name.
                let retrofitted =
                    units.iter().map(|at| &roster.units[*at]).filter(|it| !it.former.is_empty());
                wanted.extend(retrofitted.map(|unit| serial_key(&unit.serial)));
                (cases, Vec::from_iter(units), wanted)
            }
        };
        (Selection { cases, roster, units }, wanted)
    }
}

/// Whether the items are the numbers that one retrofitted unit has had.
fn are_one_unit(items: &[&Item], integration: &Integration) -> bool {
    let Some(first) = items.first().and_then(|item| item.units.first()) else { return false };
    Roster::of(integration).bearing(&first.serial).any(|(_, unit)| {
        let is_its = |item: &&Item| {
            item.units.iter().any(|it| it.serial == unit.serial)
                && Product::of_item(item).has_unit(unit)
        };
        !unit.former.is_empty() && items.iter().all(is_its)
    })
}

/// What matches nothing may be a part number and a serial.
pub(super) async fn look_up(visit: &Visit, question: &Question) -> Arc<Lookup> {
    let lookup = visit.look_up(question).await;
    if lookup.exact_items().next().is_none() && gather::documents(&lookup).is_empty() {
        for question in with_serial_labelled(question) {
            let other = visit.look_up(&question).await;
            if other.exact_items().next().is_some() {
                return other;
            }
        }
    }
    lookup
}

impl Row {
    /// What its serial and its part number leave out.
    pub fn notes(&self) -> impl Iterator<Item = String> {
        let former =
            (!self.unit.former.is_empty()).then(|| format!("was {}", self.unit.former.join(", ")));
        former
            .into_iter()
            .chain(self.twins.iter().map(|twin| format!("may be the same unit as {twin}")))
    }
}

impl Fleet {
    /// An outage is never "not found": the table is then empty, and names the site.
    pub async fn of(visit: &Visit, lookup: &Arc<Lookup>) -> Result<Self, Problem> {
        let Some(subject) = Subject::of(lookup)? else {
            if !lookup.is_complete() {
                return Ok(Self { sites: lookup.sites.clone(), ..Self::default() });
            }
            return Err(Problem::Particular(
                Problem::NoMatch(String::new()).kind(),
                format!(
                    "no site holds an item, a unit or a change with the number {:?}",
                    lookup.question.text
                ),
            ));
        };
        let is_of_change = matches!(subject, Subject::Change(_));
        let is_of_unit = matches!(&subject, Subject::Item(_, serials) if !serials.is_empty());
        let Gathered { integration, sites, found } =
            gather::gather(visit, lookup.sites.clone(), move |integration| {
                subject.select(integration)
            })
            .await?;
        let registry = Arc::clone(&visit.federation().registry);
        let draw_up = move || {
            let mastery = Mastery::new(&registry.authority, &integration);
            Ok(Self { sites, is_of_unit, ..Self::judged(found, &mastery, is_of_change)? })
        };
        visit.work(draw_up).await
    }

    fn judged(
        selection: Selection,
        mastery: &Mastery,
        is_of_change: bool,
    ) -> Result<Self, Problem> {
        let Selection { cases, roster, mut units } = selection;
        let changes = || cases.iter().enumerate().filter(|it| it.1.kind == CaseKind::Change);
        if units.len().saturating_mul(changes().count()) > MOST_VERDICTS {
            return Err(Problem::TooLarge(format!(
                "{} units and {} changes are more than one table holds. Ask for one change, or one unit",
                units.len(),
                changes().count()
            )));
        }
        units.sort_by(|one, other| {
            let (one, other) = (&roster.units[*one], &roster.units[*other]);
            natural_order(&one.serial, &other.serial).then_with(|| one.part.cmp(&other.part))
        });
        let label = |at: usize| roster.units[at].label();
        let row = |at: &usize| {
            let twins = roster.twins[*at].iter().copied().map(label).collect();
            Row { unit: roster.units[*at].clone(), verdicts: Vec::new(), twins }
        };
        let (mut rows, mut columns) = (units.iter().map(row).collect::<Vec<_>>(), Vec::new());
        for (at, case) in changes().filter(|_| !units.is_empty()) {
            let judge = Judge::new(case, &roster, mastery).among(&cases);
            let (products, has_records) =
                (judge.products(), units.iter().any(|it| judge.has_record_of(*it)));
            let goes_by_these = rows.iter().any(|row| products.has_unit(&row.unit));
            if !(is_of_change || has_records || goes_by_these && case.decision != Decision::Refused)
            {
                continue;
            }
            let mut column = Column { case: at, done: 0, required: 0, in_doubt: 0 };
            for (row, unit) in rows.iter_mut().zip(&units) {
                let verdict = judge.verdict(*unit);
                column.done += usize::from(verdict.is_done());
                column.required += usize::from(verdict.is_required());
                column.in_doubt += usize::from(verdict.may_lack() && !verdict.is_required());
                row.verdicts.push(verdict);
                row.twins.extend(judge.renamed(*unit).map(label));
            }
            columns.push(column);
        }
        Ok(Self { cases, columns, rows, ..Self::default() })
    }

    pub fn changes(&self) -> impl Iterator<Item = &Case> {
        self.columns.iter().map(|column| &self.cases[column.case])
    }
}
