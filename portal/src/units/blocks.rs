//! A unit and a trace, laid out for a reader: the same on a page and in a terminal.

use std::collections::BTreeSet;

use pdml_toolkit::Text;
use pdml_toolkit::access::structure::Goods;
use pdml_toolkit::access::units::Holding;
use pdml_toolkit::access::{Claim, claims};

use super::TRACE;
use super::dossier::Dossier;
use super::fleet::{Field, Fleet};
use super::goods::{item_page, naming, number, unit_page};
use super::history::{Event, Happening};
use super::trace::{Hold, Piece, Trace};
use super::tree::Row;
use crate::overview::{Facts, Line, Table, capitalised, counted, line};
use crate::structure::Day;
use crate::web::links::url;

/// Of the pieces in one end item.
const MOST_PIECES_NAMED: usize = 8;

/// How goods are named, and for which day their links ask.
#[derive(Clone, Copy)]
pub(super) struct Namer<'a> {
    pub fleet: &'a Fleet,
    /// `None` unless the reader has asked for one.
    pub day: Option<Day>,
}

pub(super) fn item(line: Line, goods: &Goods) -> Line {
    match number(goods).zip(item_page(goods)) {
        Some((number, href)) => line.number_link(number, href),
        None => line,
    }
}

pub(super) fn text(value: Option<&Text>) -> Line {
    line().text(value.map_or("", Text::as_str))
}

pub(super) fn sites(sites: &BTreeSet<Text>) -> Line {
    line().by(&Vec::from_iter(sites))
}

/// The first `most` rows, and a note if there are more.
pub(super) fn table<const N: usize>(
    title: &'static str,
    columns: [&'static str; N],
    most: usize,
    rows: impl Iterator<Item = [Vec<Line>; N]>,
) -> Option<Table> {
    let mut rows = rows.peekable();
    let mut table = Table::new(title, columns, rows.by_ref().take(most))?;
    let note = || format!("These are the first {}. The downloads have all.", counted(most, "row"));
    table.note = rows.peek().map(|_| note());
    Some(table)
}

impl Namer<'_> {
    /// Its number, and its serial or lot.
    pub fn goods(self, line: Line, goods: &Goods, lot: Option<&Text>) -> Line {
        let mut line = item(line, goods);
        if let Some(serial) = &goods.serial {
            line = line.aside("serial").number_link(serial, unit_page(goods, self.day));
        }
        lot.into_iter().fold(line, |line, lot| self.lot(line.aside("lot"), goods, lot))
    }

    fn lot(self, line: Line, goods: &Goods, lot: &str) -> Line {
        let day = self.day.map(|day| day.to_string());
        let named = [("lot", lot)].into_iter().chain(naming(goods));
        line.number_link(lot, url(TRACE, named.chain(day.as_deref().map(|it| ("as_of", it)))))
    }

    pub fn named(self, goods: &Goods, unit: Option<usize>, lot: Option<&Text>) -> Line {
        self.goods(line(), goods, lot).text(self.fleet.name(goods, unit).map_or("", Text::as_str))
    }
}

fn stated<'a>(
    holdings: impl Iterator<Item = &'a Holding>,
    field: Field,
) -> Vec<Claim<(&'a Text, &'a Option<Text>)>> {
    claims(holdings.filter_map(|it| Some(((field(it).as_ref()?, &it.as_of), &it.source))))
}

/// The status, the holder and the location that property books give.
pub(super) fn whereabouts(fleet: &Fleet, holdings: &[usize]) -> Vec<Line> {
    let said = holdings.iter().map(|at| {
        let Holding { status, holder, location, source, .. } = &fleet.holdings[*at];
        let words: Vec<&str> =
            [location, holder, status].into_iter().flatten().map(Text::as_str).collect();
        (words.join(", "), source)
    });
    let said = claims(said.filter(|(words, _)| !words.is_empty())).into_iter();
    said.map(|claim| line().text(claim.value).by(&claim.sources)).collect()
}

impl Dossier {
    pub(super) fn heading(&self) -> String {
        let (goods, serial) = (self.goods(), &self.fleet().units[self.unit].serial);
        let name = self.fleet().name(goods, Some(self.unit)).or(number(goods));
        name.map_or_else(|| format!("Serial {serial}"), |name| format!("{name}, serial {serial}"))
    }

    pub(super) fn numbers(&self) -> Vec<Line> {
        let goods = self.goods();
        let stock = Goods { nsn: goods.nsn.clone(), ..Goods::default() };
        let numbers = [
            goods
                .number
                .as_ref()
                .map(|_| item(line().aside("Part"), goods).issuer(goods.cage.as_deref())),
            goods.nsn.as_ref().map(|_| item(line().aside("NSN"), &stock)),
        ];
        numbers.into_iter().flatten().collect()
    }

    pub(super) fn facts(&self, namer: Namer) -> Facts {
        let (fleet, mut facts, grower) = (self.fleet(), Facts::default(), self.grower());
        let (grant, day) = (grower.grant(self.unit), Some(self.day));
        let holder = |unit: usize| namer.named(fleet.goods_on(unit, day), Some(unit), None);
        let mut places: Vec<Line> = (fleet.places(self.unit, self.day).map(|at| &fleet.stays[at]))
            .map(|stay| {
                let position = stay.record.position.as_deref().unwrap_or_default();
                let line = holder(stay.holder).aside(position).aside(stay.span.in_words());
                line.by(&Vec::from_iter(&stay.sites)).under(grant)
            })
            .collect();
        let is_certain = places.len() < 2;
        if places.is_empty() && !fleet.units[self.unit].stays.is_empty() {
            places.push(line().aside(format!("No unit, on {}", self.day)));
        }
        facts.add("Installed in", places);
        let chain = fleet.chain(self.unit, self.day);
        facts.add("Within", chain.into_iter().skip(2).filter(|_| is_certain).map(holder));

        let fields: [(&str, Field); 4] = [
            ("Status", |it| &it.status),
            ("Holder", |it| &it.holder),
            ("Location", |it| &it.location),
            ("Property number", |it| &it.property_number),
        ];
        for (label, field) in fields {
            let values = stated(fleet.holdings_of(self.unit), field).into_iter().map(|claim| {
                let (value, as_of) = claim.value;
                let as_of = as_of.as_ref().map(|day| format!("as of {day}")).unwrap_or_default();
                line().text(value).aside(as_of).by(&claim.sources).under(grant)
            });
            facts.add(label, values);
        }
        let lots = fleet.lots_of(self.unit).into_iter();
        facts.add("Lot", lots.map(|lot| namer.lot(line(), self.goods(), lot)));
        let numbering = fleet.numbering(self.unit);
        let numbers =
            numbering.iter().map(|(name, span)| item(line(), name).aside(span.in_words()));
        facts.add("Part numbers", numbers.filter(|_| numbering.len() > 1));
        facts
    }

    /// What it is, and the rest that is said of its stay.
    pub(super) fn branch(&self, row: &Row, namer: Namer) -> (Line, Line) {
        let (fleet, stay) = (self.fleet(), &self.fleet().stays[row.stay]);
        let goods = fleet.goods_of(row.stay, Some(self.day));
        let count = stay.record.quantity.as_ref().filter(|_| stay.unit.is_none());
        let what = namer.named(goods, stay.unit, fleet.lot_in(row.stay));
        let what = what.text(count.map(|count| format!("× {count}")).unwrap_or_default());
        let position = stay.record.position.as_deref().unwrap_or_default();
        let terms = [position, &stay.span.in_words()].map(str::to_owned);
        let terms: Vec<String> = terms.into_iter().filter(|term| !term.is_empty()).collect();
        let rest = line().aside(terms.join(" · ")).by(&Vec::from_iter(&row.sites));
        (row.notes().fold(what, Line::flag), rest.under(self.grower().grant(stay.holder)))
    }

    /// The latest first.
    pub(super) fn timeline(&self, namer: Namer, most: usize) -> Option<Table> {
        let rows = self.history.events.iter().rev().map(|event| {
            let date = event.date(self.fleet()).map(|date| line().number(date));
            [
                vec![date.unwrap_or_else(|| line().aside("no date"))],
                vec![line().text(capitalised(event.what.word()))],
                vec![namer.named(
                    &event.goods,
                    event.unit,
                    event.stay.and_then(|it| self.fleet().lot_in(it)),
                )],
                particulars(event, namer),
                vec![sites(&event.sites)],
            ]
        });
        table("History", ["Date", "Event", "What", "Particulars", "Stated by"], most, rows)
    }
}

fn particulars(event: &Event, namer: Namer) -> Vec<Line> {
    let fleet = namer.fleet;
    let stay = event.stay.map(|at| &fleet.stays[at]).map(|stay| {
        let count = stay.record.quantity.as_deref().filter(|_| stay.unit.is_none());
        let word = if event.what == Happening::Removed { "from" } else { "in" };
        let lead = line().text(count.unwrap_or_default()).text(word);
        let position = stay.record.position.as_deref().unwrap_or_default();
        namer.goods(lead, fleet.goods_on(stay.holder, event.day), None).aside(position)
    });
    let swap = event.swap.map(|at| &fleet.swaps[at].record);
    let new = swap.map(|swap| match event.what {
        Happening::Replaced => namer.goods(line().text("by"), &swap.new, None),
        _ if number(&swap.new) == number(&swap.old) => line(),
        _ => item(line().text("became"), &swap.new),
    });
    let kit =
        swap.and_then(|swap| swap.kit.as_ref()).map(|kit| line().text("with kit").number(kit));
    let reason = event.reason(fleet).filter(|reason| {
        event.what != Happening::Retrofitted || !reason.eq_ignore_ascii_case("retrofit")
    });
    stay.into_iter().chain(new).chain(kit).chain(reason.map(|it| line().aside(it))).collect()
}

impl Trace {
    pub fn verdict(&self) -> String {
        let ever = || ("has been", "at any time".to_owned());
        let (verb, when) = self.day.map_or_else(ever, |day| ("is", format!("on {day}")));
        let holds = self.pieces.iter().flat_map(|piece| &piece.holds);
        let units: BTreeSet<usize> =
            holds.map(|it| self.survey.fleet.stays[it.stay].holder).collect();
        let so_far = if self.lacks().is_empty() { "" } else { ", by the sites that answered" };
        match units.len() {
            0 => format!("No record has it in a unit {when}{so_far}."),
            count => format!(
                "It {verb} in {}{}{so_far}. End items among them: {}.",
                counted(count, "unit"),
                self.day.map(|_| format!(" {when}")).unwrap_or_default(),
                self.end_items().len()
            ),
        }
    }

    pub fn tables(&self, namer: Namer, most: usize) -> Vec<Table> {
        let fleet = namer.fleet;
        let piece = |piece: &Piece| {
            let count = piece.quantity.as_ref().filter(|_| piece.unit.is_none());
            let count = count.map(|count| format!("× {count}")).unwrap_or_default();
            namer.goods(line(), &piece.goods, piece.lot.as_ref()).text(count)
        };
        let ends = self.end_items();
        let ends = ends.iter().map(|(unit, inside)| {
            let first = inside.iter().take(MOST_PIECES_NAMED);
            let first = first.map(|(it, hold)| piece(it).aside(hold.span.in_words()));
            let more = inside.len().checked_sub(MOST_PIECES_NAMED).filter(|more| *more > 0);
            [
                vec![namer.named(fleet.goods_on(*unit, self.day), Some(*unit), None)],
                whereabouts(fleet, &fleet.units[*unit].holdings),
                first.chain(more.map(|more| line().aside(format!("and {more} more")))).collect(),
            ]
        });
        let holds = self.pieces.iter().flat_map(|it| it.holds.iter().map(move |hold| (it, hold)));
        let holds = holds.map(|(it, hold): (&Piece, &Hold)| {
            let stay = &fleet.stays[hold.stay];
            let holder = namer.named(self.holder(hold), Some(stay.holder), None);
            [
                vec![if hold.level == 1 { piece(it) } else { line().aside("within") }],
                vec![holder.aside(if hold.is_end_item { "(end item)" } else { "" })],
                vec![text(stay.record.position.as_ref())],
                vec![line().text(hold.span.in_words())],
                vec![sites(&stay.sites)],
            ]
        });
        let loose = self.pieces.iter().filter(|piece| piece.holds.is_empty());
        let loose = loose.map(|it| [vec![piece(it)], whereabouts(fleet, &it.holdings)]);
        let tables = [
            table("End items", ["End item", "Where it is", "Holds"], most, ends),
            table(
                "Every unit that holds it",
                ["What", "In", "Position", "When", "Stated by"],
                most,
                holds,
            ),
            table("In no unit", ["What", "Where it is"], most, loose),
        ];
        tables.into_iter().flatten().collect()
    }
}
