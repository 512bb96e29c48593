//! Records that cannot all be true. They are shown, and nothing is mended.

use std::collections::{BTreeMap, BTreeSet};

use pdml_toolkit::Text;
use serde::Serialize;

use super::fleet::{Field, Fleet, Stay, Swap};
use super::goods::label;
use super::span::day_of;
use super::spellings::Twins;
use crate::structure::{may_be, some_of};

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Serialize)]
#[serde(rename_all = "snake_case")]
pub(crate) enum Kind {
    TwoPlaces,
    RemovedBeforeInstalled,
    SitesDiffer,
    RecordsDiffer,
    Cycle,
    Unclear,
}

#[derive(Clone, PartialEq, Eq, PartialOrd, Ord, Serialize)]
pub(crate) struct Contradiction {
    pub kind: Kind,
    pub text: String,
    /// The sites that the reader may choose among.
    #[serde(skip)]
    pub choices: Vec<Text>,
}

impl Kind {
    pub fn of(self, text: String) -> Contradiction {
        Contradiction { kind: self, text, choices: Vec::new() }
    }

    fn between(one: &BTreeSet<Text>, other: &BTreeSet<Text>) -> Self {
        if one == other { Self::RecordsDiffer } else { Self::SitesDiffer }
    }
}

/// Such as `by depot and fleet`.
pub(super) fn by(sites: &BTreeSet<Text>) -> String {
    format!("by {}", sites.iter().map(Text::as_str).collect::<Vec<_>>().join(" and "))
}

/// Those in the records of these units, and in these further stays of goods without a serial.
pub(super) fn among(
    fleet: &Fleet,
    units: &BTreeSet<usize>,
    stays: impl Iterator<Item = usize>,
) -> BTreeSet<Contradiction> {
    let mut check = Check { fleet, found: BTreeSet::new() };
    let own = units.iter().flat_map(|unit| fleet.units[*unit].stays.iter().copied());
    own.chain(stays).for_each(|stay| check.dates(&fleet.stays[stay]));
    let twins = Twins::among(fleet);
    for &unit in units {
        twins.of(unit).into_iter().for_each(|twin| check.spellings(unit, twin));
        check.overlaps(unit);
        check.cycle(unit);
        check.books(unit);
        check.retrofits(unit);
        check.doubts(unit);
        fleet.units[unit].swaps.iter().for_each(|at| check.replacement(&fleet.swaps[*at]));
    }
    check.found
}

struct Check<'a> {
    fleet: &'a Fleet,
    found: BTreeSet<Contradiction>,
}

impl Check<'_> {
    fn note(&mut self, kind: Kind, text: String) {
        self.found.insert(kind.of(text));
    }

    fn spellings(&mut self, unit: usize, twin: usize) {
        let [one, other] = [unit.min(twin), unit.max(twin)].map(|it| self.fleet.label(it));
        let text = format!(
            "{one} and {other} may be one unit, spelt in two ways. A trace follows both. A unit's \
             contents and history take them for two."
        );
        self.note(Kind::Unclear, text);
    }

    fn place(&self, stay: &Stay) -> String {
        let position = stay.record.position.as_ref().map(|it| format!("at {it}"));
        let words =
            [self.fleet.label(stay.holder), position.unwrap_or_default(), stay.span.in_words()];
        let words: Vec<String> = words.into_iter().filter(|it| !it.is_empty()).collect();
        format!("in {} ({})", words.join(" "), by(&stay.sites))
    }

    fn dates(&mut self, stay: &Stay) {
        let who = || (stay.label(self.fleet), self.fleet.label(stay.holder), by(&stay.sites));
        if let Some((from, until)) = stay.span.from.zip(stay.span.until).filter(|it| it.1 < it.0) {
            let (goods, holder, sites) = who();
            self.found.insert(Kind::RemovedBeforeInstalled.of(format!(
                "{goods} was removed from {holder} on {until}, before it was installed on {from} \
                 ({sites}). It counts as absent."
            )));
        }
        let dates = [&stay.record.installed, &stay.record.removed].into_iter().flatten();
        for date in dates.filter(|date| day_of(Some(date)).is_none()) {
            let (goods, holder, sites) = who();
            self.found.insert(Kind::Unclear.of(format!(
                "The date {:?} of {goods} in {holder} cannot be read ({sites}), and excludes no day.",
                date.as_str()
            )));
        }
    }

    /// A stay with no first day is only known to reach up to its end.
    fn overlaps(&mut self, unit: usize) {
        let fleet = self.fleet;
        let stays = fleet.units[unit].stays.iter().map(|at| &fleet.stays[*at]);
        let mut stays: Vec<&Stay> = stays.filter(|stay| !stay.span.is_reversed()).collect();
        let end = |stay: &Stay| (stay.span.until.is_none(), stay.span.until);
        let start = |stay: &Stay| {
            stay.span.from.map_or_else(|| (end(stay), false), |from| ((false, Some(from)), true))
        };
        stays.sort_by_key(|stay| (start(stay), end(stay)));
        let mut longest: Option<&Stay> = None;
        for stay in stays {
            if let Some(other) = longest.filter(|other| start(stay) < (end(other), true)) {
                let positions = other.record.position.as_ref().zip(stay.record.position.as_ref());
                let (name, first, second) =
                    (fleet.label(unit), self.place(other), self.place(stay));
                if other.holder != stay.holder || positions.is_some_and(|(a, b)| a != b) {
                    let text = format!("{name} is in two places at once: {first}, and {second}.");
                    self.note(Kind::TwoPlaces, text);
                } else {
                    let text = format!("The dates of {name} differ: {first}, and {second}.");
                    self.note(Kind::between(&other.sites, &stay.sites), text);
                }
            }
            longest = longest.filter(|other| end(other) >= end(stay)).or(Some(stay));
        }
    }

    /// A cycle is whole on the day on which its last stay begins.
    fn cycle(&mut self, unit: usize) {
        let fleet = self.fleet;
        for stay in fleet.units[unit].stays.iter().map(|at| &fleet.stays[*at]) {
            let holds = |other: &&Stay| match stay.span.from {
                Some(day) => other.span.holds(day),
                None => other.span.from.is_none(),
            };
            let mut path = vec![unit];
            let mut next = Some(stay).filter(holds).map(|stay| stay.holder);
            while let Some(holder) = next.filter(|holder| !path.contains(holder)) {
                path.push(holder);
                let mut stays = fleet.units[holder].stays.iter().map(|at| &fleet.stays[*at]);
                next = stays.find(holds).map(|stay| stay.holder);
            }
            if next == Some(unit) {
                path.sort_unstable();
                let names = some_of(path.into_iter().map(|unit| fleet.label(unit)));
                self.note(Kind::Cycle, format!("These are installed in themselves: {names}."));
            }
        }
    }

    /// A book may have a line for each of a unit's stays, so its own lines count only if they have
    /// different property numbers.
    fn books(&mut self, unit: usize) {
        let fields: [(&str, Field); 4] = [
            ("location", |it| &it.location),
            ("holder", |it| &it.holder),
            ("status", |it| &it.status),
            ("lot", |it| &it.lot),
        ];
        for (name, field) in fields {
            let mut books: BTreeMap<_, BTreeSet<String>> = BTreeMap::new();
            let mut values: BTreeMap<&Text, BTreeSet<Text>> = BTreeMap::new();
            for holding in self.fleet.holdings_of(unit) {
                let Some(value) = field(holding) else { continue };
                let book = books.entry((&holding.source, &holding.property_number));
                book.or_default().insert(value.to_lowercase());
                values.entry(value).or_default().insert(holding.source.clone());
            }
            let Some(first) = books.values().next() else { continue };
            if books.values().any(|other| other.is_disjoint(first)) {
                let is_one_site = books.keys().map(|it| it.0).collect::<BTreeSet<_>>().len() == 1;
                let said = values.iter().map(|(value, sites)| format!("{value} ({})", by(sites)));
                let text = format!(
                    "The property books differ on the {name} of {}: {}.",
                    self.fleet.label(unit),
                    some_of(said)
                );
                self.note(if is_one_site { Kind::RecordsDiffer } else { Kind::SitesDiffer }, text);
            }
        }
    }

    fn retrofits(&mut self, unit: usize) {
        let fleet = self.fleet;
        let said = |swap: &Swap| {
            let on = swap.day.map(|day| format!(" on {day}")).unwrap_or_default();
            let (old, new) = (label(&swap.record.old), label(&swap.record.new));
            format!("{old} became {new}{on} ({})", by(&swap.sites))
        };
        for pair in fleet.units[unit].retrofits.windows(2) {
            let [first, second] = [pair[0], pair[1]].map(|at| &fleet.swaps[at]);
            if !may_be(&first.record.new, &second.record.old) {
                let text = format!(
                    "Two retrofits do not follow on: {}, and {}.",
                    said(first),
                    said(second)
                );
                self.note(Kind::between(&first.sites, &second.sites), text);
            }
        }
    }

    fn replacement(&mut self, swap: &Swap) {
        let fleet = self.fleet;
        let (Some(old), Some(new), Some(day)) = (swap.old, swap.new, swap.day) else { return };
        let stays = |unit: usize| fleet.units[unit].stays.iter().map(|at| &fleet.stays[*at]);
        let lead = || {
            let (old, new) = (fleet.label(old), fleet.label(new));
            format!("{new} replaced {old} on {day} ({})", by(&swap.sites))
        };
        let has_ended = stays(old).any(|stay| stay.span.until == Some(day));
        let lasting = stays(old).find(|it| it.span.holds(day) && it.span.from != Some(day));
        if let Some(stay) = lasting.filter(|_| old != new && !has_ended) {
            let text = format!("{}, which is still recorded {}.", lead(), self.place(stay));
            self.note(Kind::between(&swap.sites, &stay.sites), text);
        }
    }

    fn doubts(&mut self, unit: usize) {
        let (fleet, own) = (self.fleet, &self.fleet.units[unit]);
        let may_be_own = |other: &usize| {
            let other = &fleet.units[*other];
            other.is_vague
                && !(other.stays.is_empty() && other.contents.is_empty())
                && own.names.iter().any(|name| may_be(name, &other.mention))
        };
        if fleet.bearers(&own.serial).any(|other| may_be_own(&other)) {
            let text = format!(
                "Several units bear the serial {}, and some installations do not say which they are \
                 about. Those are not followed.",
                own.serial
            );
            self.note(Kind::Unclear, text);
        }
        if own.has_unnamed_holder {
            let text = format!("{} is installed in something without a serial.", fleet.label(unit));
            self.note(Kind::Unclear, text);
        }
    }
}
