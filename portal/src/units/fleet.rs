//! The units that the sites' records are about, each with its stays and its retrofits.

use std::collections::{BTreeMap, BTreeSet};

use pdml_toolkit::access::structure::Goods;
use pdml_toolkit::access::units::{Exchange, Holding, Installation, UnitRecords};
use pdml_toolkit::{HashMap, Integration, StatementId, Text};

use super::bearers::{self, Bearer, is_retrofit};
use super::goods::{label, number};
use super::span::{Span, day_of};
use crate::structure::{Day, may_be};

/// One value of a line of a property book.
pub(super) type Field = fn(&Holding) -> &Option<Text>;

#[derive(Default)]
pub(crate) struct Fleet {
    pub units: Vec<Unit>,
    pub stays: Vec<Stay>,
    pub swaps: Vec<Swap>,
    pub holdings: Vec<Holding>,
    /// How a site says that a part's units are told apart.
    pub tracking: Vec<(Goods, Text)>,
    /// Each record of a change or a variance, with its goods and its date.
    pub applications: Vec<(StatementId, Goods, Option<Text>)>,
    by_mention: HashMap<Goods, usize>,
    by_serial: HashMap<Text, Vec<usize>>,
    names: HashMap<Text, BTreeSet<(Goods, Text)>>,
}

/// Its lists hold places in those of the fleet.
#[derive(Default)]
pub(crate) struct Unit {
    pub serial: Text,
    /// One for each part number that it has had.
    pub names: Vec<Goods>,
    /// Finds it again once more records have come.
    pub mention: Goods,
    /// Its records fit several bearers of the serial, and do not say which.
    pub is_vague: bool,
    /// A record installs it in something that has no serial.
    pub has_unnamed_holder: bool,
    pub holdings: Vec<usize>,
    /// Its own stays in other units.
    pub stays: Vec<usize>,
    /// The stays of other goods in it.
    pub contents: Vec<usize>,
    /// Those in which it came out, went in or was retrofitted.
    pub swaps: Vec<usize>,
    /// In the order in which they were made.
    pub retrofits: Vec<usize>,
}

/// A record, with those that say the same or less.
pub(crate) struct Stay {
    pub record: Installation,
    /// `None` for goods without a serial.
    pub unit: Option<usize>,
    pub holder: usize,
    pub span: Span,
    pub sites: BTreeSet<Text>,
    pub statements: Vec<StatementId>,
}

pub(crate) struct Swap {
    pub record: Exchange,
    pub old: Option<usize>,
    pub new: Option<usize>,
    pub day: Option<Day>,
    pub sites: BTreeSet<Text>,
    pub statements: Vec<StatementId>,
}

impl Fleet {
    pub fn of(integration: &Integration) -> Self {
        Self::of_records(integration.unit_records())
    }

    pub fn of_records(records: UnitRecords) -> Self {
        let UnitRecords {
            holdings,
            installations,
            exchanges,
            units,
            names,
            tracking,
            applications,
        } = records;
        let mut fleet = Self { holdings, tracking, applications, ..Self::default() };
        for (part, name) in names {
            let number = part.number.clone().unwrap_or_default();
            fleet.names.entry(number).or_default().insert((part, name));
        }
        fleet.tell_apart(&units, &exchanges);
        for at in 0..fleet.holdings.len() {
            if let Some(unit) = fleet.unit_of(&fleet.holdings[at].goods) {
                fleet.units[unit].holdings.push(at);
            }
        }
        fleet.take_stays(installations);
        for exchange in exchanges {
            fleet.take_swap(exchange);
        }
        (0..fleet.units.len()).for_each(|unit| fleet.order_retrofits(unit));
        fleet
    }

    fn tell_apart(&mut self, mentions: &[Goods], exchanges: &[Exchange]) {
        type Said<'a> = (BTreeSet<&'a Goods>, Vec<[&'a Goods; 2]>);
        let mut by_serial: BTreeMap<Option<&Text>, Said> = BTreeMap::new();
        for mention in mentions {
            by_serial.entry(mention.serial.as_ref()).or_default().0.insert(mention);
        }
        for Exchange { old, new, .. } in exchanges.iter().filter(|it| is_retrofit(it)) {
            by_serial.entry(old.serial.as_ref()).or_default().1.push([old, new]);
        }
        for (serial, (mentions, retrofits)) in by_serial {
            let serial = serial.cloned().unwrap_or_default();
            for Bearer { names, mentions, is_vague } in bearers::among(mentions, &retrofits) {
                let (at, mention) = (self.units.len(), mentions[0].clone());
                self.by_mention.extend(mentions.into_iter().map(|mention| (mention, at)));
                self.by_serial.entry(serial.clone()).or_default().push(at);
                let serial = serial.clone();
                self.units.push(Unit { serial, names, mention, is_vague, ..Unit::default() });
            }
        }
    }

    fn take_stays(&mut self, mut records: Vec<Installation>) {
        // The fullest first, so that it stands for the others.
        records.sort_by_key(|it| {
            (it.installed.is_none(), it.removed.is_none(), it.position.is_none())
        });
        let mut of_lots: HashMap<_, Vec<usize>> = HashMap::default();
        for record in records {
            let unit = self.unit_of(&record.goods);
            let Some(holder) = self.unit_of(&record.holder) else {
                if let Some(unit) = unit {
                    self.units[unit].has_unnamed_holder = true;
                }
                continue;
            };
            let (from, until) =
                (day_of(record.installed.as_ref()), day_of(record.removed.as_ref()));
            let (sites, statements) = (BTreeSet::from([record.source.clone()]), vec![record.id]);
            let stay = Stay { record, unit, holder, span: Span { from, until }, sites, statements };
            let rivals = match unit {
                Some(unit) => &mut self.units[unit].stays,
                None => of_lots.entry((holder, stay.lot_key())).or_default(),
            };
            if let Some(fuller) = rivals.iter().copied().find(|at| self.stays[*at].tells(&stay)) {
                self.stays[fuller].sites.extend(stay.sites);
                self.stays[fuller].statements.extend(stay.statements);
            } else {
                rivals.push(self.stays.len());
                self.units[holder].contents.push(self.stays.len());
                self.stays.push(stay);
            }
        }
    }

    fn take_swap(&mut self, record: Exchange) {
        let (old, new) = (self.unit_of(&record.old), self.unit_of(&record.new));
        let day = day_of(record.date.as_ref());
        let is_same = |swap: &Swap| {
            (swap.old, swap.new, swap.day) == (old, new, day)
                && may_be(&swap.record.old, &record.old)
                && may_be(&swap.record.new, &record.new)
        };
        let known = old.or(new).map_or(&[][..], |unit| &self.units[unit].swaps);
        if let Some(at) = known.iter().copied().find(|at| is_same(&self.swaps[*at])) {
            let swap = &mut self.swaps[at];
            swap.record.reason = swap.record.reason.take().or(record.reason);
            swap.record.kit = swap.record.kit.take().or(record.kit);
            swap.sites.insert(record.source);
            return swap.statements.push(record.id);
        }
        for unit in BTreeSet::from([old, new]).into_iter().flatten() {
            self.units[unit].swaps.push(self.swaps.len());
            self.units[unit].retrofits.extend((old == new).then_some(self.swaps.len()));
        }
        let (sites, statements) = (BTreeSet::from([record.source.clone()]), vec![record.id]);
        self.swaps.push(Swap { record, old, new, day, sites, statements });
    }

    /// By their dates or, where one has none, from number to number.
    fn order_retrofits(&mut self, unit: usize) {
        let (swaps, mut left) = (&self.swaps, std::mem::take(&mut self.units[unit].retrofits));
        left.sort_by_key(|at| swaps[*at].day);
        let mut ordered = Vec::new();
        while left.first().is_some_and(|first| swaps[*first].day.is_none()) {
            let leads_to = |earlier: &usize, later: &usize| {
                let (earlier, later) = (&swaps[*earlier].record, &swaps[*later].record);
                !may_be(&earlier.old, &later.old) && may_be(&earlier.new, &later.old)
            };
            let next = left.iter().position(|at| !left.iter().any(|other| leads_to(other, at)));
            ordered.push(left.remove(next.unwrap_or_default()));
        }
        ordered.append(&mut left);
        self.units[unit].retrofits = ordered;
    }

    pub fn unit_of(&self, mention: &Goods) -> Option<usize> {
        self.by_mention.get(mention).copied()
    }

    pub fn bearers(&self, serial: &str) -> impl Iterator<Item = usize> {
        self.by_serial.get(serial).into_iter().flatten().copied()
    }

    /// Each of its names in turn, with the days on which it bore that.
    pub fn numbering(&self, unit: usize) -> Vec<(&Goods, Span)> {
        let Unit { names, retrofits, .. } = &self.units[unit];
        let fullest = |said: &Goods| names.iter().find(|name| may_be(name, said));
        let first = retrofits.first().and_then(|at| fullest(&self.swaps[*at].record.old));
        let (mut name, mut from) = (first.unwrap_or(&names[0]), None);
        let mut numbering = Vec::new();
        for swap in retrofits.iter().map(|at| &self.swaps[*at]) {
            let is_new = |new: &&Goods| *new != name && number(&swap.record.new).is_some();
            if let Some(new) = fullest(&swap.record.new).filter(is_new) {
                numbering.push((name, Span { from, until: swap.day }));
                (name, from) = (new, swap.day.or(from));
            }
        }
        numbering.push((name, Span { from, until: None }));
        numbering
    }

    /// What it is on a day. With `None`, what it last became.
    pub fn goods_on(&self, unit: usize, day: Option<Day>) -> &Goods {
        let has_begun = |span: &Span| span.from.zip(day).is_none_or(|(from, day)| from <= day);
        let begun = self.numbering(unit).into_iter().rfind(|(_, span)| has_begun(span));
        begun.map_or(&self.units[unit].names[0], |(name, _)| name)
    }

    /// What a stay is of, on a day.
    pub fn goods_of(&self, stay: usize, day: Option<Day>) -> &Goods {
        let stay = &self.stays[stay];
        stay.unit.map_or(&stay.record.goods, |unit| self.goods_on(unit, day))
    }

    pub fn label(&self, unit: usize) -> String {
        label(self.goods_on(unit, None))
    }

    pub fn holdings_of(&self, unit: usize) -> impl Iterator<Item = &Holding> {
        self.units[unit].holdings.iter().map(|at| &self.holdings[*at])
    }

    /// That of its part, or else the one under which it is held.
    pub fn name(&self, goods: &Goods, unit: Option<usize>) -> Option<&Text> {
        let named = goods.number.as_ref().and_then(|number| self.names.get(number));
        let own = named.into_iter().flatten().find(|(part, _)| may_be(part, goods));
        let held = || self.holdings_of(unit?).find_map(|holding| holding.name.as_ref());
        own.map(|(_, name)| name).or_else(held)
    }

    /// Each lot that a record gives a unit.
    pub fn lots_of(&self, unit: usize) -> BTreeSet<&Text> {
        let stays = self.units[unit].stays.iter().map(|at| &self.stays[*at].record.lot);
        self.holdings_of(unit).map(|holding| &holding.lot).chain(stays).flatten().collect()
    }

    pub fn lot_in(&self, stay: usize) -> Option<&Text> {
        let stay = &self.stays[stay];
        stay.record.lot.as_ref().or_else(|| self.lots_of(stay.unit?).pop_first())
    }

    /// Its own stays that hold on a day. More than one is a contradiction.
    pub fn places(&self, unit: usize, day: Day) -> impl Iterator<Item = usize> {
        let stays = self.units[unit].stays.iter().copied();
        stays.filter(move |at| self.stays[*at].span.holds(day))
    }

    /// The unit and what holds it on a day, up to an end item.
    pub fn chain(&self, unit: usize, day: Day) -> Vec<usize> {
        let mut chain = vec![unit];
        while let Some(stay) = self.places(chain[chain.len() - 1], day).next()
            && !chain.contains(&self.stays[stay].holder)
        {
            chain.push(self.stays[stay].holder);
        }
        chain
    }

    /// The units, and all that have ever held one of them.
    pub fn above(&self, units: impl IntoIterator<Item = usize>) -> BTreeSet<usize> {
        reach(units, |unit| self.units[unit].stays.iter().map(|at| self.stays[*at].holder))
    }

    /// The unit, all that it has ever held, and all that those have.
    pub fn below(&self, unit: usize) -> BTreeSet<usize> {
        reach([unit], |unit| self.units[unit].contents.iter().filter_map(|at| self.stays[*at].unit))
    }
}

fn reach<Next: Iterator<Item = usize>>(
    first: impl IntoIterator<Item = usize>,
    next: impl Fn(usize) -> Next,
) -> BTreeSet<usize> {
    let (mut reached, mut pending) = (BTreeSet::new(), Vec::from_iter(first));
    while let Some(unit) = pending.pop() {
        if reached.insert(unit) {
            pending.extend(next(unit));
        }
    }
    reached
}

impl Stay {
    /// What tells goods without a serial from others.
    pub fn lot_key(&self) -> [Option<Text>; 3] {
        let Installation { goods, lot, quantity, .. } = &self.record;
        [number(goods).cloned(), lot.clone(), quantity.clone()]
    }

    /// Whether it says all that `other` does, of the same goods.
    fn tells(&self, other: &Self) -> bool {
        let (own, its) = (&self.record, &other.record);
        let is_own_site = self.sites.contains(&its.source);
        let is_same_start = self.span.from == other.span.from;
        // A log has one row for the installation, and another that repeats it with the removal.
        let is_logged = is_own_site && is_same_start && own.installed.is_some();
        // Two equal rows of a lot are twice as much of it.
        (self.unit.is_some() || !is_own_site && may_be(&own.goods, &its.goods))
            && self.holder == other.holder
            && (its.position.is_none() || own.position.is_none() || own.position == its.position)
            && (is_same_start || its.installed.is_none())
            && (self.span.until == other.span.until || is_logged && its.removed.is_none())
    }

    /// As a sentence names it.
    pub fn label(&self, fleet: &Fleet) -> String {
        let lot = self.record.lot.as_ref().map(|lot| format!(" lot {lot}")).unwrap_or_default();
        self.unit.map_or_else(|| label(&self.record.goods) + &lot, |unit| fleet.label(unit))
    }
}
