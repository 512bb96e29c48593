//! A change register, and a table of which serials have which changes.

use std::collections::{HashMap, HashSet};

use pdml_toolkit::access::changes::{State, Way};

use super::super::grid::Row;
use super::super::header::Header;
use super::super::line::Line;
use super::change_units::{self, Units};
use super::{Column as C, Draft, Field, Kind, Output, Place, ReadError, Table};
use crate::reader::error::quoted;
use crate::settings::TableSettings;

pub const FILE_NAMES: &str = "change changes ecp ecps eco ecos ecn ecns";

#[rustfmt::skip]
pub const REGISTER: &[C] = &[
    C::ChangeNumber, C::ChangeCage, C::ChangeTitle, C::Status, C::ChangeClass, C::ChangePriority,
    C::ChangeDate, C::AffectedPart, C::PartNumber, C::Cage, C::ReplacedBy, C::EndItem, C::SerialFrom,
    C::SerialTo, C::SerialRange, C::Effectivity, C::Incorporation, C::Drawing, C::NewRevision,
];

#[rustfmt::skip]
pub const INCORPORATION: &[C] = &[
    C::ChangeNumber, C::ChangeCage, C::ChangeTitle, C::Serial, C::PartNumber, C::EndItem, C::Cage,
    C::Nsn, C::Fsc, C::IncorporationStatus, C::Status, C::Incorporation, C::Incorporated, C::ChangeDate,
    C::AsOf,
];

/// The columns that no other kind has. Headers as common as `Date` must not make a title row look
/// like another kind's header.
#[rustfmt::skip]
const OWN: [C; 14] = [
    C::ChangeNumber, C::ChangeCage, C::ChangeTitle, C::ChangeClass, C::ChangePriority, C::ChangeDate,
    C::AffectedPart, C::EndItem, C::Drawing, C::NewRevision, C::Incorporation, C::IncorporationStatus,
    C::Incorporated, C::Effectivity,
];

type Embedded = Vec<(&'static str, String)>;

impl Kind {
    pub fn knows(self, column: C) -> bool {
        matches!(self, Self::ChangeRegister | Self::Incorporation) || !OWN.contains(&column)
    }
}

/// A bill, a catalogue or a property book may name the last change to each of its rows.
fn is_of_goods(has: &dyn Fn(C) -> bool) -> bool {
    [C::Parent, C::ParentSerial, C::Level, C::Quantity, C::OnHand, C::Price, C::PropertyNumber]
        .into_iter()
        .any(has)
}

pub fn is_incorporation(has: &dyn Fn(C) -> bool, has_units: bool) -> bool {
    !is_of_goods(has) && (has(C::IncorporationStatus) || has(C::Incorporated) || !has_units)
}

pub fn is_register(has: &dyn Fn(C) -> bool, is_called_so: bool) -> bool {
    let is_plain = !has(C::PartNumber) && !has(C::Nsn) && has(C::ChangeTitle) && has(C::Status);
    let has_sure_sign =
        [C::AffectedPart, C::NewRevision, C::SerialFrom, C::SerialTo, C::SerialRange]
            .into_iter()
            .any(has)
            || has(C::Effectivity) && has(C::ChangeTitle) && !has(C::Revision);
    !is_of_goods(has) && !has(C::Serial) && (is_called_so || is_plain || has_sure_sign)
}

/// A property book's `Status` says "in service". Where it says "done", the table is one of changes.
pub fn by_statuses(
    header: &Header,
    rows: &[Row],
    place: &Place,
    settings: &TableSettings,
) -> Option<Header> {
    if header.kind != Kind::PropertyBook || settings.kind.is_some() {
        return None;
    }
    let settings = TableSettings { kind: Some(Kind::Incorporation), ..settings.clone() };
    let other = Header::of(header.row.as_ref(), place, &settings)?;
    let status = other.meaning(C::Status).next()?;
    let stated = || rows.iter().map(|row| row.text(status)).filter(|text| !text.is_empty());
    let is_likely = !is_of_goods(&|column| other.meaning(column).next().is_some())
        && stated().filter(|text| State::read(text).is_some()).count() * 2 > stated().count();
    is_likely.then_some(other)
}

fn either<T: AsRef<str>>(first: T, second: impl FnOnce() -> T) -> T {
    if first.as_ref().is_empty() { second() } else { first }
}

fn embedded<const N: usize>(fields: [(&'static str, &str); N]) -> Embedded {
    fields
        .into_iter()
        .filter(|it| !it.1.is_empty())
        .map(|(name, text)| (name, text.to_owned()))
        .collect()
}

fn change_number(line: Line) -> Option<String> {
    let number = Some(line.number(C::ChangeNumber)).filter(|number| !number.is_empty());
    if number.is_none() {
        line.leave_out("it has no change_number");
    }
    number
}

/// A change has a row for each of its parts, drawings and ranges.
pub(super) fn read_register(table: &Table, out: &mut Output) -> Result<(), ReadError> {
    let (mut changes, mut places) =
        (Vec::<(Draft, String, [Vec<Embedded>; 3])>::new(), HashMap::new());
    let mut seen = HashSet::new();
    for line in table.lines() {
        let Some(number) = change_number(line) else { continue };
        if [C::SerialFrom, C::SerialTo, C::SerialRange].into_iter().any(|it| line.is_spoilt(it)) {
            line.leave_out("a spreadsheet has spoilt an end of its range of serials");
            continue;
        }
        let header = embedded([
            ("document_number", &number),
            ("cage_code", &line.cage(C::ChangeCage)),
            ("title", line.text(C::ChangeTitle)),
            ("revision_date", &line.date(C::ChangeDate)),
        ]);
        let fields = [
            ("status", C::Status),
            ("change_class", C::ChangeClass),
            ("priority", C::ChangePriority),
        ];
        let draft = Draft::of(
            "eia836-change-proposal",
            "change_proposal",
            &fields.map(|it| (it.0, line.text(it.1))),
        );
        let key = (draft.with("header", Field::Records(vec![header])), line.distribution());
        let at = *places.entry(key).or_insert_with_key(|(draft, marking)| {
            changes.push((draft.clone(), marking.clone(), Default::default()));
            changes.len() - 1
        });
        for (kind, members) in members(line).into_iter().enumerate() {
            let new = members.into_iter().filter(|it| seen.insert((at, kind, it.clone())));
            changes[at].2[kind].extend(new);
        }
    }
    for (draft, marking, lists) in changes {
        let lists = ["parts", "effectivity", "documents"].into_iter().zip(lists);
        out.fact(
            lists.fold(draft, |draft, (name, list)| draft.with(name, Field::Records(list))),
            &marking,
        )?;
    }
    Ok(())
}

/// A row's part, its ranges of units and its drawing.
fn members(line: Line) -> [Vec<Embedded>; 3] {
    let part = either(line.number(C::AffectedPart), || line.number(C::PartNumber));
    let cage = if part.is_empty() { String::new() } else { line.cage(C::Cage) };
    let (new_part, end_item, drawing) =
        (line.number(C::ReplacedBy), line.number(C::EndItem), line.number(C::Drawing));
    let (base, base_cage) = if end_item.is_empty() { (&*part, &*cage) } else { (&*end_item, "") };
    let of_base = embedded([
        ("part_number", base),
        ("cage_code", base_cage),
        ("incorporation", line.text(C::Incorporation)),
    ]);
    [
        Vec::from_iter((!part.is_empty() || !new_part.is_empty()).then(|| {
            embedded([("part_number", &part), ("cage_code", &cage), ("new_part_number", &new_part)])
        })),
        ranges(line, base).into_iter().map(|range| [of_base.clone(), range].concat()).collect(),
        Vec::from_iter((!drawing.is_empty()).then(|| {
            embedded([
                ("document_number", &drawing),
                ("kind", "drawing"),
                ("new_revision", line.text(C::NewRevision)),
            ])
        })),
    ]
}

/// Empty cells may mean that the range is yet to be set, and not that all units are in it.
fn ranges(line: Line, item: &str) -> Vec<Embedded> {
    let range = |units: &Units| match *units {
        Units::Serials(first, last) => embedded([("serial_from", first), ("serial_to", last)]),
        Units::Lot(lot) => embedded([("lot_number", lot)]),
        Units::Since(day) => embedded([("date_from", day)]),
    };
    let (first, last) = (line.number(C::SerialFrom), line.number(C::SerialTo));
    let words = either(line.number(C::SerialRange), || line.number(C::Effectivity));
    let (ends, worded) = (Units::Serials(&first, &last), change_units::read(&words, item));
    if ends != Units::Serials("", "") {
        if !words.is_empty() && worded.is_none_or(|it| it.iter().any(|units| *units != ends)) {
            let words = quoted(&words);
            line.warn(format!("the effectivity {words} was not read, since the row has its own first or last serial"));
        }
        return vec![range(&ends)];
    }
    if let Some(worded) = worded {
        return worded.iter().map(range).collect();
    }
    line.warn(format!(
        "the effectivity {} is not understood, so a unit with no record is unknown. Write it as \
         1 to 10, 15, 20 and up",
        quoted(&words)
    ));
    // In quotes it is shown, and never taken for a serial.
    let kept = format!("\"{words}\"");
    vec![range(&Units::Serials(&kept, &kept))]
}

pub(super) fn read_incorporation(table: &Table, out: &mut Output) -> Result<(), ReadError> {
    let status = if table.has(C::IncorporationStatus) { C::IncorporationStatus } else { C::Status };
    for line in table.lines() {
        let Some(number) = change_number(line) else { continue };
        let serial = line.serial(C::Serial);
        if serial.is_empty() {
            line.leave_out("it has no serial");
            continue;
        }
        let (mut words, done_on) = (line.text(status), line.date(C::Incorporated));
        match (State::read(words), Way::read(line.text(C::Incorporation))) {
            (Some(State::Done(None)), way @ Some(_)) => words = State::Done(way).words(),
            (Some(State::Required(None)), way @ Some(_)) => words = State::Required(way).words(),
            (None, _) if !words.is_empty() => line.warn(format!(
                "{} is no known state of incorporation; it was kept as it is, and does not count as done",
                quoted(words)
            )),
            _ => {}
        }
        // A plain `Date` may be that on which the change is due.
        let is_done = State::read(words).is_some_and(State::is_done);
        let date =
            either(done_on, || if is_done { line.date(C::ChangeDate) } else { String::new() });
        let part = if table.has(C::PartNumber) { C::PartNumber } else { C::EndItem };
        let fields = [
            ("part_number", &*line.number(part)),
            ("cage_code", &line.cage(C::Cage)),
            ("nsn", &line.nsn(C::Nsn)),
            ("serial_number", &serial),
            ("document_number", &number),
            ("document_cage_code", &line.cage(C::ChangeCage)),
            ("title", line.text(C::ChangeTitle)),
            ("incorporation_status", words),
            ("date", &date),
            ("as_of", &line.date(C::AsOf)),
        ];
        out.fact(Draft::of("dip3", "change", &fields), &line.distribution())?;
    }
    Ok(())
}
