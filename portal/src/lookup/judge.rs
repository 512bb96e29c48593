//! How closely each thing that the sites have named answers the question.

use std::collections::{BTreeMap, BTreeSet};

use pdml_toolkit::access::{DocumentRef, Inventory, PartRef, StockRef, UnitRef};
use pdml_toolkit::identifier::{
    StockNumber, UnitName, fold, natural_order, same_but_for_spelling, tidy,
};
use pdml_toolkit::{Integration, Text};

use super::item::{Core, Item, Links};
use super::question::Subject;
use super::{Candidates, Closeness, Match, Question, Reading};
use crate::find::{Position, Thing, units};

#[derive(Clone, Copy)]
pub(super) struct Judge<'a> {
    pub question: &'a Question,
    pub integration: &'a Integration,
    pub candidates: Option<&'a Candidates>,
}

pub(super) struct Judged<T> {
    pub thing: T,
    /// Its best match, and the number that gave this.
    pub matched: Match,
    pub number: Text,
    /// `None` for one that bears a key of the question itself, and so comes before all others.
    pub position: Option<Position>,
}

/// An item's units that match.
type Units = Vec<(Closeness, UnitRef)>;

impl<'a> Judge<'a> {
    /// The items and documents that match within the candidates, the better first.
    pub fn all(self, inventory: &Inventory) -> (Vec<Judged<Item>>, Vec<Judged<DocumentRef>>) {
        let links = Links::new(inventory);
        let mut cores = self.cores(inventory, &links);
        // With `serial=`, the item is named by its number, and the unit only narrows it.
        let is_narrowed = self.question.serial.is_some() && self.question.subject != Subject::Unit;
        if is_narrowed {
            cores.retain(|_, it| it.matched.reading != Reading::Serial && !it.thing.is_empty());
        }
        cores.retain(|_, it| self.is_in_reach(it));
        let mut cores = Vec::from_iter(cores);
        cores.sort_by(|(_, one), (_, other)| {
            one.matched.cmp(&other.matched).then_with(|| natural_order(&one.number, &other.number))
        });
        let items = cores.into_iter().map(
            |(core, Judged { thing: mut units, matched, number, position })| {
                if matched.reading != Reading::Serial && !is_narrowed {
                    units.clear();
                } else if matched.is_exact() {
                    units.retain(|(closeness, _)| *closeness <= Closeness::Respelt);
                } else if !is_narrowed {
                    units.retain(|(closeness, _)| *closeness == matched.closeness);
                }
                let mut units: Vec<UnitRef> = units.into_iter().map(|(_, unit)| unit).collect();
                units.sort_by(|one, other| natural_order(&one.serial, &other.serial));
                let thing = links.item(&core, matched, units, self.integration);
                Judged { thing, matched, number, position }
            },
        );

        let documents = self.judged(&inventory.documents, Reading::Document, Self::document);
        let documents = documents
            .into_iter()
            .map(|(matched, document)| self.placed(document.clone(), matched, &document.into()));
        (items.collect(), documents.filter(|it| self.is_in_reach(it)).collect())
    }

    fn cores(self, inventory: &Inventory, links: &Links) -> BTreeMap<Core, Judged<Units>> {
        let mut cores: BTreeMap<Core, Judged<Units>> = BTreeMap::new();
        let mut note = |core: Core, matched: Match, thing: Thing, unit: Option<&UnitRef>| {
            let units = Vec::from_iter(unit.map(|unit| (matched.closeness, unit.clone())));
            let mut new = self.placed(units, matched, &thing);
            let Some(best) = cores.get_mut(&core) else {
                cores.insert(core, new);
                return;
            };
            best.thing.append(&mut new.thing);
            best.position = best.position.take().into_iter().chain(new.position).min();
            if (new.matched, &new.number) < (best.matched, &best.number) {
                (best.matched, best.number) = (new.matched, new.number);
            }
        };
        for (matched, item) in self.judged(&inventory.stock, Reading::Nsn, Self::stock) {
            note(Core::Stock(item.clone()), matched, item.into(), None);
        }
        let named = self.judged(&inventory.parts, Reading::Part, Self::part);
        for (matched, part) in named.iter().copied() {
            for core in links.cores_of_part(part) {
                note(core, matched, part.into(), None);
            }
        }
        // With `part=`, a unit of one of the item's other parts is not the one that was named.
        let is_of_named_part = |unit: &UnitRef| {
            !matches!(self.question.subject, Subject::Part { .. })
                || unit.part.is_none_or(|own| named.iter().any(|(_, part)| part.id == own))
        };
        let units =
            self.units(inventory, links).into_iter().chain(self.named_units(inventory, links));
        for (core, matched, unit) in units.filter(|(.., unit)| is_of_named_part(unit)) {
            note(core, matched, unit.into(), Some(unit));
        }
        for judged in cores.values_mut() {
            judged.position.take_if(|_| !judged.matched.closeness.is_searched());
            judged.thing.sort_by(|one, other| (&one.1, one.0).cmp(&(&other.1, other.0)));
            judged.thing.dedup_by(|one, other| one.1 == other.1);
        }
        cores
    }

    fn placed<T>(self, value: T, matched: Match, thing: &Thing) -> Judged<T> {
        let candidates = self.candidates.filter(|_| matched.closeness.is_searched());
        let position =
            candidates.and_then(|it| it.position_of(matched.closeness, thing, self.integration));
        Judged { thing: value, matched, number: thing.number.into(), position }
    }

    /// Whether it comes after the cursor, and within the keys that have been examined.
    fn is_in_reach<T>(self, judged: &Judged<T>) -> bool {
        if !judged.matched.closeness.is_searched() {
            return self.question.scope.after.is_none();
        }
        judged.position.as_ref().zip(self.candidates).is_some_and(|(at, all)| all.covers(at))
    }

    /// Whether the item passes the filters, by what any site says of it.
    pub fn admits(self, item: &Item) -> bool {
        let scope = &self.question.scope;
        let has_cage =
            |cage: &str| item.parts.iter().any(|part| part.to.cage.as_deref() == Some(cage));
        let has_class = |class: &str| {
            let mut numbers =
                item.stock.iter().flat_map(|it| self.integration.stock_numbers(it.id));
            numbers.any(|number| number.value.class() == Some(class))
        };
        (item.matched.closeness != Closeness::Filter || self.question.text.is_empty())
            && scope.cage.as_deref().is_none_or(has_cage)
            && scope.class.as_deref().is_none_or(has_class)
    }

    /// The units that the question names by their serial together with something else.
    fn unit_names(self) -> &'a [UnitName] {
        if let Subject::Typed(query) = &self.question.subject { &query.units } else { &[] }
    }

    /// The item of a unit that is named and that no site may hold.
    fn alone(self, names: impl Fn(&UnitName) -> bool) -> Option<Closeness> {
        self.unit_names()
            .iter()
            .any(|name| !name.is_guess && names(name))
            .then_some(Closeness::Alone)
    }

    fn named_units<'i>(
        self,
        inventory: &'i Inventory,
        links: &Links,
    ) -> Vec<(Core, Match, &'i UnitRef)> {
        let mut found = Vec::new();
        let pairs = self
            .unit_names()
            .iter()
            .flat_map(|name| inventory.units.iter().map(move |it| (name, it)));
        for (name, unit) in pairs.filter(|(name, unit)| units::bears_serial(name, unit)) {
            let own = inventory.parts.iter().find(|part| unit.part == Some(part.id));
            for core in links.cores_of_unit(unit, &self.integration.stock_items_of_unit(unit.id)) {
                // A unit that names no part, or no issuer, may be any of its item's.
                let may_be = |part: &&PartRef| {
                    own == Some(*part)
                        || (own.is_none_or(|own| own.cage.is_none() && own.number == part.number)
                            && links.cores_of_part(part).contains(&core))
                };
                let stock = if let Core::Stock(item) = &core { Some(item) } else { None };
                let origin =
                    units::Origin { stock, parts: inventory.parts.iter().filter(may_be).collect() };
                if let Some(closeness) = units::closeness(name, &origin) {
                    found.push((core, Match { closeness, reading: Reading::Serial }, unit));
                }
            }
        }
        found
    }

    /// A link names one spelling, so of what it matches only the best counts.
    fn judged<T>(
        self,
        things: &[T],
        reading: Reading,
        judge: fn(Self, &T) -> Option<Closeness>,
    ) -> Vec<(Match, &T)> {
        let mut judged: Vec<_> = things
            .iter()
            .filter_map(|thing| Some((Match { closeness: judge(self, thing)?, reading }, thing)))
            .collect();
        if !matches!(self.question.subject, Subject::Typed(_)) && reading != Reading::Serial {
            let best = judged.iter().map(|(matched, _)| *matched).min();
            judged.retain(|(matched, _)| Some(*matched) == best);
        }
        judged
    }

    /// A unit of which nothing but its serial is said is taken for the one other that bears it.
    fn units<'i>(self, inventory: &'i Inventory, links: &Links) -> Vec<(Core, Match, &'i UnitRef)> {
        let mut found = Vec::new();
        for (mut matched, unit) in self.judged(&inventory.units, Reading::Serial, Self::unit) {
            if self.question.serial.is_some() && matched.is_exact() {
                matched.closeness = Closeness::Respelt;
            }
            let cores = links.cores_of_unit(unit, &self.integration.stock_items_of_unit(unit.id));
            found.extend(cores.into_iter().map(|core| (core, matched, unit)));
        }
        let mut known: BTreeMap<&Text, BTreeSet<Core>> = BTreeMap::new();
        for (core, _, unit) in found.iter().filter(|(core, ..)| !matches!(core, Core::Unit(_))) {
            known.entry(&unit.serial).or_default().insert(core.clone());
        }
        for (core, _, unit) in found.iter_mut().filter(|(core, ..)| matches!(core, Core::Unit(_))) {
            if let Some(only) =
                known.get(&unit.serial).filter(|cores| cores.len() == 1).and_then(BTreeSet::first)
            {
                *core = only.clone();
            }
        }
        if self.question.subject == Subject::Unit && self.question.site.is_some() {
            found.retain(|(core, _, unit)| {
                matches!(core, Core::Unit(_)) && self.is_of_site(unit.local_to.as_ref())
            });
        }
        found
    }

    fn is_of_site(self, local_to: Option<&Text>) -> bool {
        self.question.site.as_deref().is_none_or(|site| local_to.is_some_and(|owner| owner == site))
    }

    fn by_search(self, thing: &Thing) -> Option<Closeness> {
        self.candidates?.way_of(thing, self.integration)
    }

    fn stock(self, item: &StockRef) -> Option<Closeness> {
        let asked = match &self.question.subject {
            Subject::Typed(query) => query.stock_numbers.as_slice(),
            Subject::Stock(number)
                if item.local_to.is_none() || self.is_of_site(item.local_to.as_ref()) =>
            {
                std::slice::from_ref(number)
            }
            _ => return None,
        };
        let closeness = |asked: &StockNumber| match (asked.class(), self.question.digits()) {
            // A pattern reads as a local number, which its `*` is no part of.
            _ if asked.to_string().contains('*') => Some(Closeness::Near),
            _ if asked.is_local() => Some(Closeness::AsTyped),
            // Any eleven digits read as an old number, so here the class has to bear that out.
            (Some(class), 11) => {
                let stated = self.integration.stock_numbers(item.id);
                let mut classes =
                    stated.iter().filter_map(|number| number.value.class()).peekable();
                (classes.peek().is_none() || classes.any(|stated| stated == class))
                    .then_some(Closeness::Respelt)
            }
            (_, ..9) => Some(Closeness::Respelt),
            _ => Some(Closeness::AsTyped),
        };
        let same = asked.iter().filter(|asked| asked.key().value == item.key);
        (same.filter_map(closeness).min())
            .or_else(|| self.alone(|name| units::names_stock(name, item)))
            .or_else(|| self.by_search(&item.into()))
    }

    fn part(self, part: &PartRef) -> Option<Closeness> {
        match &self.question.subject {
            Subject::Typed(query) => {
                let readings = query
                    .parts
                    .iter()
                    .map(|(cage, number)| (cage.as_ref().map(ToString::to_string), number));
                let closeness = readings.filter_map(|(cage, number)| {
                    issued(cage.as_deref(), number.as_str(), part.cage.as_deref(), &part.number)
                });
                (closeness.min())
                    .or_else(|| self.alone(|name| units::names_part(name, part)))
                    .or_else(|| self.by_search(&part.into()))
            }
            Subject::Part { cage, number }
                if cage.is_some() || self.is_of_site(part.local_to.as_ref()) =>
            {
                issued(cage.as_deref(), number, part.cage.as_deref(), &part.number)
            }
            _ => None,
        }
    }

    fn unit(self, unit: &UnitRef) -> Option<Closeness> {
        match &self.question.subject {
            Subject::Typed(query) => {
                let closeness = query
                    .serials
                    .iter()
                    .filter_map(|serial| compare(serial.as_str(), &unit.serial));
                closeness.min().or_else(|| self.by_search(&unit.into()))
            }
            _ => compare(self.question.serial.as_deref()?, &unit.serial)
                .filter(|closeness| *closeness <= Closeness::Respelt),
        }
    }

    fn document(self, document: &DocumentRef) -> Option<Closeness> {
        match &self.question.subject {
            Subject::Typed(query) => {
                let numbers = query.documents.iter().map(|number| (None, number.as_str()));
                let with_cage = query.parts.iter().filter_map(|(cage, number)| {
                    Some((Some(cage.as_ref()?.as_str()), number.as_str()))
                });
                let closeness = numbers.chain(with_cage).filter_map(|(cage, number)| {
                    issued(cage, number, document.cage.as_deref(), &document.number)
                });
                closeness.min().or_else(|| self.by_search(&document.into()))
            }
            Subject::Document { cage, number } if self.is_of_site(document.local_to.as_ref()) => {
                issued(cage.as_deref(), number, document.cage.as_deref(), &document.number)
            }
            _ => None,
        }
    }
}

/// Compares a number and its issuer with those that were asked for.
fn issued(
    asked_cage: Option<&str>,
    asked: &str,
    cage: Option<&str>,
    number: &str,
) -> Option<Closeness> {
    let closeness = compare(asked, number)?;
    match (asked_cage, cage) {
        (Some(asked), Some(cage)) if asked != cage => None,
        (Some(_), None) => Some(Closeness::Near),
        _ => Some(closeness),
    }
}

fn compare(asked: &str, number: &str) -> Option<Closeness> {
    if asked == number {
        Some(Closeness::AsTyped)
    } else if fold(asked) != fold(number) {
        None
    } else if same_but_for_spelling(asked, number) || tidy(number) == asked {
        Some(Closeness::Respelt)
    } else {
        Some(Closeness::Near)
    }
}
