//! Which of the sites' numbers name one thing.

use std::cmp::Ordering;
use std::collections::BTreeSet;
use std::fmt;

use pdml_toolkit::Text;
use pdml_toolkit::access::definitions::Definition;
use pdml_toolkit::access::structure::{Goods, Line};
use pdml_toolkit::identifier::{KeyKind, StockNumber, natural_order};

use super::effectivity::Effectivity;
use super::lines::{Drawer, Filed, Lines, Mention, document_of};
use super::request::narrow;
use super::{Day, Request};

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) enum Kind {
    #[default]
    Part,
    /// Known by its stock number alone.
    Stock,
    /// Physical goods, with or without a serial.
    Unit,
    /// A figure, or a parts list that names no assembly.
    Document,
}

/// Something that holds or is held.
#[derive(Debug, Clone, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Thing {
    pub kind: Kind,
    /// For a unit with no part number, its stock number or else its serial.
    pub number: Text,
    pub cage: Option<Text>,
    /// The site of a number that has no CAGE code there, and several issuers elsewhere.
    pub local_to: Option<Text>,
    pub serial: Option<Text>,
    pub figure: Option<Text>,
}

#[derive(Clone, Copy)]
pub(super) struct Identity<'a> {
    pub lines: &'a Lines,
    preferences: &'a [String],
    /// A retrofitted unit goes by the number that it has on this day.
    day: Day,
}

impl<'a> Identity<'a> {
    pub fn new(lines: &'a Lines, request: &'a Request) -> Self {
        Self { lines, preferences: &request.preferences, day: Effectivity::of(request).day }
    }

    pub fn held(self, line: &Line) -> Thing {
        self.of(&line.source, &line.held, line.is_stay)
    }

    pub fn holder(self, filed: &Filed) -> Thing {
        let line = &filed.line;
        filed.holder().map_or_else(
            || Thing::document_of(line),
            |holder| self.of(&line.source, holder, line.is_stay),
        )
    }

    pub fn of(self, site: &Text, goods: &Goods, is_unit: bool) -> Thing {
        if is_unit {
            let goods = self.fullest(goods);
            let item = self.of(site, &goods, false);
            let number = Some(item.number).filter(|number| !number.is_empty());
            return Thing {
                kind: Kind::Unit,
                number: number.or(goods.serial.clone()).unwrap_or_default(),
                cage: item.cage,
                serial: goods.serial,
                ..Thing::default()
            };
        }
        let Some(number) = goods.number.clone() else {
            let number = goods.nsn.clone().unwrap_or_default();
            return Thing { kind: Kind::Stock, number, ..Thing::default() };
        };
        if goods.cage.is_some() {
            return Thing { number, cage: goods.cage.clone(), ..Thing::default() };
        }
        match self.likely_issuers(site, &number).as_slice() {
            [] => Thing { number, ..Thing::default() },
            [cage] => Thing { number, cage: Some((*cage).clone()), ..Thing::default() },
            _ => Thing { number, local_to: Some(site.clone()), ..Thing::default() },
        }
    }

    pub fn issuers(self, number: &str) -> Vec<&'a Text> {
        let cages = self.lines.mentions(number).iter().filter_map(|mention| mention.cage.as_ref());
        Vec::from_iter(cages.collect::<BTreeSet<_>>())
    }

    /// Whose number it may be that `site` gives without a CAGE code.
    fn likely_issuers(self, site: &Text, number: &Text) -> Vec<&'a Text> {
        let mut issuers = self.issuers(number);
        if issuers.len() < 2 {
            return issuers;
        }
        // A table often has a column for its children's CAGE codes and none for their parents'.
        let at_site = self.lines.mentions(number).iter().filter(|mention| mention.site == *site);
        let own: Vec<&Text> = at_site.filter_map(|mention| mention.cage.as_ref()).collect();
        let is_own_list = |filed: &Filed| {
            filed.line.source == *site && filed.holder().is_some_and(|it| it.cage.is_none())
        };
        let drawer = Drawer(KeyKind::Part, number.clone());
        if own.len() == 1 && self.lines.in_drawer(&drawer).iter().any(is_own_list) {
            return own;
        }
        narrow(&mut issuers, self.preferences, |cage| {
            vec![cage.to_string(), format!("{cage} {number}")]
        });
        issuers
    }

    /// The units that bear a serial, each by the most that is said of it.
    pub fn bearers(self, serial: &str) -> Vec<Goods> {
        let mut mentions: Vec<&Goods> =
            self.lines.units.get(serial).into_iter().flatten().collect();
        mentions
            .sort_by_key(|unit| (unit.number.is_none(), unit.cage.is_none(), unit.nsn.is_none()));
        let mut bearers: Vec<Goods> = Vec::new();
        for unit in mentions {
            let mut same = bearers.iter_mut().filter(|bearer| may_be(unit, bearer));
            match (same.next(), same.next()) {
                (Some(only), None) => only.nsn = only.nsn.take().or(unit.nsn.clone()),
                _ => bearers.push(unit.clone()),
            }
        }
        bearers
    }

    /// A unit of which little is said is the one other that it can be.
    fn fullest(self, unit: &Goods) -> Goods {
        if let Some(goods) = self.lines.retrofits().goods_on(unit, Some(self.day)) {
            return goods.clone();
        }
        let mut bearers = self.bearers(unit.serial.as_deref().unwrap_or_default());
        bearers.retain(|bearer| may_be(unit, bearer));
        <[Goods; 1]>::try_from(bearers).map_or_else(|_| unit.clone(), |[only]| only)
    }

    /// The lines of all of a thing's lists, on any day.
    pub fn lines_of(self, thing: &Thing) -> Vec<&'a Filed> {
        let drawer = thing.drawer().map_or(&[][..], |drawer| self.lines.in_drawer(&drawer));
        let mut lines = Vec::new();
        // The holder is worked out once for each run of lines that spell it alike.
        let is_alike = |one: &Filed, other: &Filed| {
            (&one.line.source, one.holder(), &one.line.list.figure)
                == (&other.line.source, other.holder(), &other.line.list.figure)
        };
        for run in drawer.chunk_by(is_alike).filter(|run| self.holder(&run[0]) == *thing) {
            lines.extend(run);
        }
        lines
    }

    /// What the sites say of its revisions, variants, parameters and constraints.
    pub fn definitions(self, thing: &Thing) -> Vec<&'a Definition> {
        let all = self.lines.definitions.get(&thing.number).into_iter().flatten();
        all.filter(|it| self.of(&it.source, &it.part, false) == *thing).collect()
    }

    /// The name that `site` gives it, or else that of another site.
    pub fn name(self, thing: &Thing, site: Option<&Text>) -> Option<Text> {
        if let Some(figure) = &thing.figure {
            return self.lines.titles.get(&(thing.number.clone(), figure.clone())).cloned();
        }
        let named = self.namers(thing);
        named.min_by_key(|mention| (Some(&mention.site) != site, &mention.site))?.name.clone()
    }

    /// The mentions that give it a name.
    pub fn namers(self, thing: &Thing) -> impl Iterator<Item = &'a Mention> {
        let mentions = self.lines.mentions(&thing.number);
        let mut cages = mentions.iter().filter_map(|mention| mention.cage.as_ref());
        let has_one_issuer = cages.next().is_none_or(|first| cages.all(|cage| cage == first));
        let is_shared = thing.local_to.is_none() && has_one_issuer;
        mentions.iter().filter(move |mention| {
            let is_local = thing.local_to.as_ref().is_none_or(|site| *site == mention.site);
            mention.name.is_some() && (is_shared || mention.cage == thing.cage && is_local)
        })
    }
}

/// Whether two records of one serial can be about one unit.
pub(crate) fn may_be(one: &Goods, other: &Goods) -> bool {
    let key = |unit: &Goods| unit.nsn.as_ref().map(|nsn| StockNumber::stated(nsn).key());
    if one.number.is_some() && other.number.is_some() {
        one.number == other.number
            && (one.cage == other.cage || one.cage.is_none() || other.cage.is_none())
    } else {
        key(one).zip(key(other)).is_none_or(|(one, other)| one == other)
    }
}

impl Thing {
    pub fn document_of(line: &Line) -> Self {
        let (number, figure) = (document_of(line).clone(), line.list.figure.clone());
        Self { kind: Kind::Document, number, figure, ..Self::default() }
    }

    pub fn drawer(&self) -> Option<Drawer> {
        match self.kind {
            Kind::Part => Some(Drawer(KeyKind::Part, self.number.clone())),
            Kind::Unit => Some(Drawer(KeyKind::Serial, self.serial.clone()?)),
            Kind::Document => Some(Drawer(KeyKind::Document, self.number.clone())),
            Kind::Stock => None,
        }
    }

    /// What a preference may call it. The first tells it from all others.
    pub fn handles(&self) -> Vec<String> {
        let parts = self.cage.iter().chain(&self.local_to).chain([&self.number]);
        [self.to_string()].into_iter().chain(parts.map(Text::to_string)).collect()
    }

    /// What it counts as in a total: a unit is one of its part.
    pub fn counted_as(&self) -> Self {
        Self { kind: Kind::Part, serial: None, ..self.clone() }
    }

    /// What stands for it in a column of part numbers.
    pub fn title(&self) -> String {
        match &self.figure {
            Some(figure) => format!("{} figure {figure}", self.number),
            None => self.number.to_string(),
        }
    }

    pub fn order(&self, other: &Self) -> Ordering {
        let within =
            |thing: &Self| thing.figure.clone().or(thing.serial.clone()).unwrap_or_default();
        natural_order(&self.number, &other.number)
            .then_with(|| natural_order(&within(self), &within(other)))
            .then_with(|| self.cmp(other))
    }
}

impl fmt::Display for Thing {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some(cage) = &self.cage {
            write!(f, "{cage} ")?;
        }
        match &self.serial {
            Some(serial) if *serial == self.number => write!(f, "serial {serial}"),
            Some(serial) => write!(f, "{} serial {serial}", self.number),
            None => f.write_str(&self.title()),
        }?;
        self.local_to.iter().try_for_each(|site| write!(f, " of {site}"))
    }
}
