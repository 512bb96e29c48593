//! The changes that a unit, and each unit in it, has and still lacks.

use std::collections::BTreeSet;
use std::sync::Arc;

use askama::Template;
use pdml_toolkit::access::DocumentRef;
use pdml_toolkit::access::changes::{Case, CaseKind};
use pdml_toolkit::access::structure::Goods;
use pdml_toolkit::identifier::{Key, KeyKind, StockNumber};
use pdml_toolkit::protocol::Wanted;
use pdml_toolkit::{Integration, Text};

use super::gather::{self, Gathered, identify};
use super::roster::{Roster, Unit};
use super::verdict::Judge;
use super::wording::{case_link, text, unit_url};
use crate::authority::Mastery;
use crate::federation::SiteReport;
use crate::overview::{Table, line};
use crate::structure::Day;
use crate::{Problem, Visit};

const MOST_CHANGES_SHOWN: usize = 1_000;

#[derive(Template)]
#[template(path = "changes/unit.html")]
pub(crate) struct UnitSection {
    /// The sites that have failed since the rest of the page was gathered.
    lacks: Vec<String>,
    lacking: Option<Table>,
    done: Option<Table>,
}

struct Found {
    cases: Vec<Case>,
    roster: Roster,
    /// For each unit, its place in the roster under each of its part numbers.
    places: Vec<Vec<usize>>,
}

impl UnitSection {
    /// Each of `units` is all that one unit has been, the present first. `sites` is how each has fared.
    pub async fn of(
        visit: &Visit,
        sites: Vec<SiteReport>,
        units: Vec<Vec<Goods>>,
        day: Day,
    ) -> Result<Self, Problem> {
        let (known, units) = (gather::lacks(&sites), Arc::new(units));
        let Gathered { integration, sites, found } =
            gather::gather(visit, sites, move |it| select(&units, it)).await?;
        let lacks = gather::lacks(&sites).into_iter().filter(|it| !known.contains(it)).collect();
        let registry = Arc::clone(&visit.federation().registry);
        visit
            .work(move || {
                Ok(Self::judged(
                    &found,
                    &Mastery::new(&registry.authority, &integration),
                    day,
                    lacks,
                ))
            })
            .await
    }

    fn judged(
        Found { cases, roster, places }: &Found,
        mastery: &Mastery,
        day: Day,
        lacks: Vec<String>,
    ) -> Self {
        let (mut lacking, mut done) = (Vec::new(), Vec::new());
        for case in cases {
            let judge = Judge::new(case, roster, mastery);
            let products = judge.products();
            for places in places {
                let recorded = places.iter().find(|at| judge.has_record_of(**at));
                let concerned = || places.iter().find(|at| products.has_unit(&roster.units[**at]));
                let Some(&at) = recorded.or_else(concerned) else { continue };
                let (unit, verdict) = (&roster.units[at], judge.verdict(at));
                let is_later =
                    verdict.date().and_then(|it| it.parse::<Day>().ok()).is_some_and(|it| it > day);
                let later = is_later.then(|| line().flag(format!("not yet on {day}")));
                let row = [
                    vec![case_link(case), text(case.title.as_ref())],
                    vec![
                        line()
                            .number_link(&unit.serial, unit_url(unit))
                            .aside(unit.part.as_ref().map_or("", |it| &it.number)),
                    ],
                    later.into_iter().chain(verdict.lines()).collect(),
                ];
                if verdict.may_lack() || is_later {
                    lacking.push(row);
                } else if verdict.is_done() {
                    done.push(row);
                }
            }
        }
        let table = |title, rows: Vec<_>| {
            let note = (rows.len() > MOST_CHANGES_SHOWN).then(|| {
                format!("Of {}, these are the first. Each unit's own page has its own.", rows.len())
            });
            let table = Table::new(
                title,
                ["Change", "Unit", "State"],
                rows.into_iter().take(MOST_CHANGES_SHOWN),
            );
            table.map(|it| Table { note, ..it })
        };
        Self {
            lacks,
            lacking: table("Changes that it lacks, or may lack", lacking),
            done: table("Changes that it has", done),
        }
    }
}

fn select(units: &[Vec<Goods>], integration: &Integration) -> (Found, BTreeSet<Wanted>) {
    let (roster, nobody) = (Roster::of(integration), Mastery::default());
    let place = |goods: &Goods| {
        let bearers = roster.bearing(goods.serial.as_ref()?);
        bearers.filter(|(_, unit)| is(goods, unit)).map(|(at, _)| at).next()
    };
    let places: Vec<Vec<usize>> =
        units.iter().map(|names| names.iter().filter_map(place).collect()).collect();
    let mut cases = integration.cases();
    cases.retain(|case| {
        case.kind == CaseKind::Change && {
            let judge = Judge::new(case, &roster, &nobody);
            let products = judge.products();
            let is_named = |unit: &Unit| products.has_unit(unit) || unit.product.is_named_in(case);
            places
                .iter()
                .flatten()
                .any(|at| judge.has_record_of(*at) || is_named(&roster.units[*at]))
        }
    });
    let serials = units.iter().flatten().filter_map(|it| it.serial.as_ref());
    let keys = (serials.map(|it: &Text| Key::folded(KeyKind::Serial, it)))
        .chain(places.iter().flatten().flat_map(|at| roster.units[*at].product.keys()))
        .chain(cases.iter().flat_map(|case| &case.documents).map(DocumentRef::key));
    let wanted = keys.map(identify).collect();
    (Found { cases, roster, places }, wanted)
}

fn is(goods: &Goods, unit: &Unit) -> bool {
    match (&goods.number, &goods.nsn) {
        (Some(number), _) => unit.product.parts.iter().any(|part| {
            part.number == *number
                && (part.cage == goods.cage || part.cage.is_none() || goods.cage.is_none())
        }),
        (None, Some(nsn)) => {
            unit.product.stock.iter().any(|it| it.key() == StockNumber::stated(nsn).key())
        }
        (None, None) => unit.is_bare(),
    }
}
