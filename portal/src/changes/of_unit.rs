//! The changes that a unit, and each unit in it, has and still lacks.

use std::collections::BTreeSet;
use std::sync::Arc;

use pdml_toolkit::access::changes::{Case, CaseKind};
use pdml_toolkit::access::structure::Goods;
use pdml_toolkit::access::{DocumentRef, PartRef};
use pdml_toolkit::protocol::Wanted;
use pdml_toolkit::{Integration, Text};

use super::gather::{self, Gathered, identify};
use super::roster::{Product, Roster, Unit};
use super::verdict::{Ground, Judge, Verdict};
use super::wording::{case_link, text, unit_url};
use crate::authority::Mastery;
use crate::federation::SiteReport;
use crate::overview::{Table, line};
use crate::structure::Day;
use crate::units::spellings;
use crate::{Problem, Visit};

pub(crate) struct UnitChanges {
    day: Day,
    cases: Vec<Case>,
    /// Those that are lacking come first.
    entries: Vec<Entry>,
}

/// One change on one unit.
struct Entry {
    case: usize,
    unit: Unit,
    /// Its part number on the day.
    number: Option<Text>,
    verdict: Verdict,
    /// It was done, but after the day.
    is_later: bool,
    /// It is recorded as done, but the part that it replaces is in the unit.
    is_undone: bool,
}

struct Found {
    cases: Vec<Case>,
    roster: Roster,
    /// For each unit, its number on the day and its places in the roster.
    places: Vec<(Option<Text>, Vec<usize>)>,
}

impl Entry {
    fn is_lacking(&self) -> bool {
        self.is_later || self.is_undone || !self.verdict.is_done()
    }

    /// Holds the state of the unit that was asked for against the units in it.
    fn check(&mut self, judge: &Judge, numbers: &[(&Text, &Text)], within: &[Self]) {
        let bearer = |part: &PartRef| numbers.iter().find(|it| *it.0 == part.number);
        let note = if self.is_lacking() {
            let is_derived = self.verdict.ground == Some(Ground::Effectivity);
            let done = within.iter().find(|it| is_derived && !it.is_lacking());
            done.map(|it| format!("{} is in it, and is recorded as done", it.unit.label()))
        } else {
            let swaps = judge.renamings.iter();
            let old = swaps.filter(|(_, new)| bearer(new).is_none()).find_map(|it| bearer(it.0));
            self.is_undone = old.is_some();
            old.map(|(number, serial)| {
                format!("{number} serial {serial}, which it replaces, is installed")
            })
        };
        if let Some(note) = note {
            self.verdict = self.verdict.clone().noting(&note);
        }
    }
}

impl UnitChanges {
    #[rustfmt::skip]
    pub const HEADERS: [&str; 11] = [
        "change_number", "change_cage", "change_title", "part_number", "serial", "lacking",
        "incorporation_status", "incorporated", "basis", "stated_by", "note",
    ];

    /// Each of `units` is all that one unit has been, the present first. `sites` is how each has
    /// fared, and takes note of those that fail now.
    pub async fn of(
        visit: &Visit,
        sites: &mut Vec<SiteReport>,
        units: Vec<Vec<Goods>>,
        day: Day,
    ) -> Result<Self, Problem> {
        let units = Arc::new(units);
        let Gathered { integration, sites: fared, found } =
            gather::gather(visit, sites.clone(), move |it| select(&units, it)).await?;
        *sites = fared;
        let registry = Arc::clone(&visit.federation().registry);
        let judge =
            move || Ok(Self::judged(found, &Mastery::new(&registry.authority, &integration), day));
        visit.work(judge).await
    }

    fn judged(Found { cases, roster, places }: Found, mastery: &Mastery, day: Day) -> Self {
        let mut entries: Vec<Entry> = Vec::new();
        let numbers = places.iter().skip(1).filter_map(|(number, places)| {
            Some((number.as_ref()?, &roster.units[*places.first()?].serial))
        });
        let numbers: Vec<_> = numbers.collect();
        for (index, case) in cases.iter().enumerate() {
            let judge = Judge::new(case, &roster, mastery).among(&cases);
            let (products, mut asked) = (judge.products(), None);
            for (place, (number, places)) in places.iter().enumerate() {
                let recorded = places.iter().find(|at| judge.has_record_of(**at));
                let concerned = || places.iter().find(|at| products.has_unit(&roster.units[**at]));
                let Some(&at) = recorded.or_else(concerned) else { continue };
                let verdict = judge.verdict(at);
                let is_later =
                    verdict.date().and_then(|it| it.parse::<Day>().ok()).is_some_and(|it| it > day);
                if verdict.may_lack() || verdict.is_done() || verdict.reason.is_some() {
                    let (unit, number) = (roster.units[at].clone(), number.clone());
                    asked = asked.or((place == 0).then_some(entries.len()));
                    entries.push(Entry {
                        case: index,
                        unit,
                        number,
                        verdict,
                        is_later,
                        is_undone: false,
                    });
                }
            }
            if let Some((own, within)) = asked.and_then(|at| entries[at..].split_first_mut()) {
                own.check(&judge, &numbers, within);
            }
        }
        entries.sort_by_key(|it| !it.is_lacking());
        Self { day, cases, entries }
    }

    pub fn is_empty(&self) -> bool {
        self.entries.is_empty()
    }

    fn later(&self, entry: &Entry) -> Option<String> {
        if entry.is_later {
            return Some(format!("not yet on {}", self.day));
        }
        let days = self.cases[entry.case].steps.iter().filter_map(|it| it.date.as_ref());
        let first = days.filter_map(|it| it.parse::<Day>().ok()).min()?;
        (entry.is_lacking() && first > self.day)
            .then(|| format!("first dated {first}, after {}", self.day))
    }

    /// What is lacking, and what is done.
    pub fn tables(&self, most: usize) -> [Option<Table>; 2] {
        let kinds = [("Changes that it lacks, or may lack", true), ("Changes that it has", false)];
        kinds.map(|(title, is_lacking)| {
            let entries = self.entries.iter().filter(|it| it.is_lacking() == is_lacking);
            let rows = entries.clone().take(most).map(|it| {
                let case = &self.cases[it.case];
                let unit = line().number_link(&it.unit.serial, unit_url(&it.unit));
                let later = self.later(it).map(|words| line().flag(words));
                [
                    vec![case_link(case), text(case.title.as_ref())],
                    vec![unit.aside(it.number.as_deref().unwrap_or_default())],
                    later.into_iter().chain(it.verdict.lines()).collect(),
                ]
            });
            let count = entries.count();
            let note = (count > most)
                .then(|| format!("Of {count}, these are the first. The downloads have all."));
            Table::new(title, ["Change", "Unit", "State"], rows).map(|it| Table { note, ..it })
        })
    }

    /// A cell for each of [`Self::HEADERS`].
    pub fn rows(&self) -> impl Iterator<Item = [Option<Text>; 11]> {
        self.entries.iter().map(|it| {
            let (case, verdict) = (&self.cases[it.case], &it.verdict);
            let lacking = match it.is_lacking() {
                true if it.is_later || verdict.is_required() => "yes",
                true => "perhaps",
                false => "no",
            };
            let notes =
                self.later(it).into_iter().chain(verdict.reason.as_deref().map(str::to_owned));
            [
                Some(case.head.number.clone()),
                case.head.cage.clone(),
                case.title.clone(),
                it.number.clone(),
                Some(it.unit.serial.clone()),
                Some(lacking.into()),
                Some(verdict.state().into()),
                verdict.date().cloned(),
                verdict.ground.map(Ground::name).map(Text::from),
                Some(verdict.sources().join("; ").into()),
                Some(notes.collect::<Vec<_>>().join("; ").into()),
            ]
        })
    }
}

fn select(units: &[Vec<Goods>], integration: &Integration) -> (Found, BTreeSet<Wanted>) {
    let (roster, nobody) = (Roster::of(integration), Mastery::default());
    let place = |goods: &Goods| {
        roster.bearing(goods.serial.as_ref()?).find(|(_, unit)| unit.is(goods)).map(|(at, _)| at)
    };
    let places = units.iter().map(|names| {
        (names.first().and_then(|it| it.number.clone()), names.iter().filter_map(place).collect())
    });
    let places: Vec<(_, Vec<usize>)> = places.collect();
    let (present, mut product) = (|| places.iter().flat_map(|it| &it.1), Product::default());
    present().for_each(|at| product.add_all(&roster.units[*at].product));
    let mut cases = integration.cases();
    cases.retain(|case| {
        case.kind == CaseKind::Change
            && (product.is_named_in(case) || {
                let judge = Judge::new(case, &roster, &nobody);
                let products = judge.products();
                present()
                    .any(|at| judge.has_record_of(*at) || products.has_unit(&roster.units[*at]))
            })
    });
    let serials = units.iter().flatten().filter_map(|it| it.serial.as_deref());
    let keys = (serials.flat_map(spellings::keys).chain(product.keys()))
        .chain(cases.iter().flat_map(|case| &case.documents).map(DocumentRef::key));
    let wanted = keys.map(identify).collect();
    (Found { cases, roster, places }, wanted)
}
