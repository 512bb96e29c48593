//! Rows for CSV, XLSX and JSON.

use std::collections::BTreeSet;

use pdml_toolkit::Text;
use pdml_toolkit::access::structure::Goods;
use pdml_toolkit::access::units::Holding;
use serde::{Serialize, Serializer};

use super::dossier::Dossier;
use super::fleet::Fleet;
use super::goods::number;
use super::history::Event;
use super::trace::{Hold, Piece, Trace};
use super::tree::Row;
use crate::sheets::{QUANTITY, Sheet};
use crate::structure::Day;

/// An empty cell has no value.
pub(super) struct Rows {
    headers: Vec<&'static str>,
    rows: Vec<Vec<Text>>,
}

pub(super) type Cell = Option<Text>;

impl Rows {
    pub fn new<const N: usize>(
        headers: [&'static str; N],
        rows: impl IntoIterator<Item = [Cell; N]>,
    ) -> Self {
        let rows = rows.into_iter().map(|row| row.map(Option::unwrap_or_default).into());
        Self { headers: headers.into(), rows: rows.collect() }
    }

    pub fn into_sheet(self, title: &'static str) -> Sheet {
        Sheet::new(title, self.headers, self.rows)
    }
}

/// An object for each row, with a member for each cell that has a value.
impl Serialize for Rows {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_seq(self.rows.iter().map(|cells| Members(&self.headers, cells)))
    }
}

struct Members<'a>(&'a [&'static str], &'a [Text]);

impl Serialize for Members<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let members = self.0.iter().zip(self.1.iter().map(Text::as_str));
        serializer.collect_map(members.filter(|(_, cell)| !cell.is_empty()))
    }
}

pub(super) fn shown(value: impl std::fmt::Display) -> Cell {
    Some(Text::from(format!("{value}"))).filter(|text| !text.is_empty())
}

pub(super) fn joined<T: AsRef<str>>(words: impl IntoIterator<Item = T>) -> Cell {
    shown(words.into_iter().map(|word| word.as_ref().to_owned()).collect::<Vec<_>>().join("; "))
}

/// The values on which lines of property books differ are all given.
fn held<'a>(
    holdings: impl Iterator<Item = &'a Holding>,
    field: fn(&Holding) -> Option<&Text>,
) -> Cell {
    joined(holdings.filter_map(field).collect::<BTreeSet<_>>())
}

impl Row {
    pub(super) fn notes(&self) -> impl Iterator<Item = &'static str> {
        let notes = [(self.is_disputed, "the sites differ"), (self.is_repeat, "also above")];
        notes.into_iter().filter(|(applies, _)| *applies).map(|(_, note)| note)
    }
}

impl Dossier {
    /// The headers are those of a property book, so that the table reads back as one.
    pub(super) fn installed(&self) -> Rows {
        let rows =
            self.tree.iter().map(|row| (row.level, row.stay, &row.sites, joined(row.notes())));
        self.stays(rows)
    }

    /// Level 1 is what holds the unit itself.
    pub(super) fn installed_in(&self) -> Rows {
        let fleet = self.fleet();
        let chain = (1..).zip(fleet.chain(self.unit, self.day));
        let stays =
            chain.flat_map(|(level, unit)| fleet.places(unit, self.day).map(move |at| (level, at)));
        self.stays(stays.map(|(level, at)| (level, at, &fleet.stays[at].sites, None)))
    }

    fn stays<'a>(
        &self,
        stays: impl Iterator<Item = (usize, usize, &'a BTreeSet<Text>, Cell)>,
    ) -> Rows {
        #[rustfmt::skip]
        const HEADERS: [&str; 18] = [
            "part_number", "cage", "nsn", "name", "serial", "lot", QUANTITY, "parent", "parent_cage",
            "parent_nsn", "parent_serial", "position", "installed", "removed", "level", "distribution",
            "sites", "note",
        ];
        let (fleet, day) = (self.fleet(), Some(self.day));
        let rows = stays.map(|(level, at, sites, note)| {
            let (stay, goods) = (&fleet.stays[at], fleet.goods_of(at, day));
            let (record, holder) = (&stay.record, fleet.goods_on(stay.holder, day));
            [
                goods.number.clone(),
                goods.cage.clone(),
                goods.nsn.clone(),
                fleet.name(goods, stay.unit).cloned(),
                goods.serial.clone(),
                fleet.lot_in(at).cloned(),
                if stay.unit.is_some() { shown(1) } else { record.quantity.clone() },
                holder.number.clone(),
                holder.cage.clone(),
                holder.nsn.clone(),
                holder.serial.clone(),
                record.position.clone(),
                record.installed.clone(),
                record.removed.clone(),
                shown(level),
                record.distribution.clone(),
                joined(sites),
                note,
            ]
        });
        Rows::new(HEADERS, rows)
    }

    pub(super) fn holdings(&self) -> Rows {
        #[rustfmt::skip]
        const HEADERS: [&str; 9] = [
            "site", "status", "holder", "location", "lot", "property_number", "made", "received", "as_of",
        ];
        let rows = self.fleet().holdings_of(self.unit).cloned().map(|it| {
            let Holding { source, status, holder, location, lot, property_number, .. } = it;
            [
                Some(source),
                status,
                holder,
                location,
                lot,
                property_number,
                it.made,
                it.received,
                it.as_of,
            ]
        });
        Rows::new(HEADERS, rows.collect::<BTreeSet<_>>())
    }

    pub(super) fn events(&self) -> Rows {
        #[rustfmt::skip]
        const HEADERS: [&str; 16] = [
            "date", "event", "part", "cage", "serial", "lot", QUANTITY, "name", "in_part", "in_serial",
            "position", "new_part", "new_serial", "reason", "kit", "sites",
        ];
        Rows::new(HEADERS, self.history.events.iter().map(|it| event(self.fleet(), it)))
    }
}

fn event(fleet: &Fleet, event: &Event) -> [Cell; 16] {
    let stay = event.stay.map(|at| &fleet.stays[at]);
    let swap = event.swap.map(|at| &fleet.swaps[at].record);
    let holder = stay.map(|stay| fleet.goods_on(stay.holder, event.day));
    [
        event.date(fleet),
        shown(event.what.word()),
        number(&event.goods).cloned(),
        event.goods.cage.clone(),
        event.goods.serial.clone(),
        event.stay.and_then(|at| fleet.lot_in(at)).cloned(),
        stay.and_then(|stay| stay.record.quantity.clone()),
        fleet.name(&event.goods, event.unit).cloned(),
        holder.and_then(number).cloned(),
        holder.and_then(|holder| holder.serial.clone()),
        stay.and_then(|stay| stay.record.position.clone()),
        swap.and_then(|swap| number(&swap.new)).cloned(),
        swap.and_then(|swap| swap.new.serial.clone()),
        event.reason(fleet).cloned(),
        swap.and_then(|swap| swap.kit.clone()),
        joined(&event.sites),
    ]
}

impl Trace {
    /// A piece that is not installed has one row, with no level.
    pub fn rows(&self) -> Rows {
        #[rustfmt::skip]
        const HEADERS: [&str; 18] = [
            "part", "cage", "serial", "lot", QUANTITY, "level", "in_part", "in_cage", "in_serial",
            "in_name", "end_item", "position", "from", "until", "status", "holder", "location", "sites",
        ];
        let rows = self.pieces.iter().flat_map(|piece| {
            let holds = piece.holds.iter().map(Some).chain(piece.holds.is_empty().then_some(None));
            holds.map(move |hold| self.row(piece, hold))
        });
        Rows::new(HEADERS, rows)
    }

    fn row(&self, piece: &Piece, hold: Option<&Hold>) -> [Cell; 18] {
        let fleet = &self.survey.fleet;
        let stay = hold.map(|hold| &fleet.stays[hold.stay]);
        let holder: Option<&Goods> = hold.map(|hold| self.holder(hold));
        let lines = stay.map_or(&piece.holdings, |stay| &fleet.units[stay.holder].holdings);
        let holdings = || lines.iter().map(|at| &fleet.holdings[*at]);
        let day = |end: fn(&Hold) -> Option<Day>| hold.and_then(end).and_then(shown);
        [
            number(&piece.goods).cloned(),
            piece.goods.cage.clone(),
            piece.goods.serial.clone(),
            piece.lot.clone(),
            piece.quantity.clone(),
            hold.and_then(|hold| shown(hold.level)),
            holder.and_then(number).cloned(),
            holder.and_then(|holder| holder.cage.clone()),
            holder.and_then(|holder| holder.serial.clone()),
            holder.and_then(|holder| fleet.name(holder, stay.map(|it| it.holder))).cloned(),
            hold.filter(|hold| hold.is_end_item).and_then(|_| shown("yes")),
            stay.and_then(|stay| stay.record.position.clone()),
            day(|hold| hold.span.from),
            day(|hold| hold.span.until),
            held(holdings(), |it| it.status.as_ref()),
            held(holdings(), |it| it.holder.as_ref()),
            held(holdings(), |it| it.location.as_ref()),
            stay.map_or_else(|| held(holdings(), |it| Some(&it.source)), |it| joined(&it.sites)),
        ]
    }
}
