//! A property book: what is held, and which unit is installed in which.

use std::collections::{HashMap, HashSet};

use super::super::line::Line;
use super::super::marking::may_mention;
use super::{Column, Draft, Output, ReadError, Table};

const VIEW: &str = "dip3";

/// What a unit is a unit of.
#[derive(Clone, PartialEq, Eq, Hash)]
struct Item {
    part: String,
    cage: String,
    nsn: String,
}

impl Item {
    fn of(line: Line, [part, cage, nsn]: [Column; 3]) -> Self {
        Self { part: line.number(part), cage: line.cage(cage), nsn: line.nsn(nsn) }
    }

    fn is_unknown(&self) -> bool {
        self.part.is_empty() && self.nsn.is_empty()
    }
}

pub fn read(table: &Table, out: &mut Output) -> Result<(), ReadError> {
    let own = [Column::PartNumber, Column::Cage, Column::Nsn];
    let units: Vec<_> = (table.lines())
        .map(|line| (line, Item::of(line, own), line.serial(Column::Serial), line.distribution()))
        .collect();
    // A unit has a row for each of its stays, so a serial is unique if it has one item.
    let mut by_serial = HashMap::new();
    for (_, item, serial, marking) in units.iter().filter(|unit| !unit.1.is_unknown()) {
        let known = by_serial.entry(serial.as_str()).or_insert(Some((item, marking)));
        *known = known.filter(|(first, _)| *first == item);
    }

    let stay = |line: &Line, item: &Item, serial: &str| {
        (
            item.clone(),
            serial.to_owned(),
            line.serial(Column::ParentSerial),
            line.text(Column::Installed).to_owned(),
        )
    };
    let removals = units.iter().filter(|(line, _, serial, _)| {
        !serial.is_empty() && !line.text(Column::Removed).is_empty()
    });
    let ended: HashSet<_> =
        removals.map(|(line, item, serial, _)| stay(line, item, serial)).collect();

    for (line, item, serial, marking) in &units {
        let number = line.number(Column::PropertyNumber);
        if item.is_unknown() && serial.is_empty() && number.is_empty() {
            line.leave_out("it has no NSN, part number, serial or property number");
            continue;
        }
        let unit = [
            ("part_number", item.part.as_str()),
            ("cage_code", &item.cage),
            ("nsn", &item.nsn),
            ("serial_number", serial),
        ];
        let held = if table.has(Column::OnHand) { Column::OnHand } else { Column::Quantity };
        let (cost, currency) = line.price();
        let (lot, quantity) = (line.number(Column::Lot), line.quantity(held));
        let fields = [
            ("name", line.name()),
            ("lot_number", &lot),
            ("quantity", &quantity),
            ("unit", line.unit(held)),
            ("status", line.text(Column::Status)),
            ("holder", line.text(Column::Holder)),
            ("location", line.text(Column::Location)),
            ("property_number", &number),
            ("manufacture_date", &line.date(Column::Manufactured)),
            ("received_date", &line.date(Column::Received)),
            ("as_of", &line.date(Column::AsOf)),
            ("unit_cost", &cost),
            ("currency", &currency),
            ("demil_code", line.text(Column::Demil)),
            ("demil_integrity_code", line.text(Column::DemilIntegrity)),
        ];
        let asset = Draft::of(VIEW, "asset", &[&unit[..], &fields].concat());
        if table.has(Column::ParentSerial) && !serial.is_empty() {
            // However many stays it has had, it is one unit.
            out.fact(asset, marking)?;
        } else {
            out.statement(asset, marking)?;
        }
        retrofit(*line, item, serial).map(|it| out.fact(it, marking)).transpose()?;

        let parent_serial = line.serial(Column::ParentSerial);
        let (installed, removed) = (line.date(Column::Installed), line.date(Column::Removed));
        let mut parent = Item::of(*line, [Column::Parent, Column::ParentCage, Column::ParentNsn]);
        if parent_serial.is_empty() {
            if !(installed.is_empty() && removed.is_empty() && parent.is_unknown()) {
                line.warn("it has no parent_serial, so where it is installed was not read");
            }
            continue;
        }
        // A log has one row for the installation, and another that repeats it with the removal.
        if line.text(Column::Removed).is_empty()
            && !installed.is_empty()
            && ended.contains(&stay(line, item, serial))
        {
            continue;
        }
        if parent.is_unknown() && let Some(Some((found, its_marking))) = by_serial.get(parent_serial.as_str())
            // Serials recur from item to item, and a unit is not installed in one of its own kind.
&& *found != item
&& may_mention(marking, its_marking)
        {
            parent = (*found).clone();
        }
        let fields = [
            ("parent_part_number", parent.part.as_str()),
            ("parent_cage_code", &parent.cage),
            ("parent_nsn", &parent.nsn),
            ("parent_serial_number", &parent_serial),
            ("position", line.text(Column::Position)),
            ("installed", &installed),
            ("removed", &removed),
            ("reason", line.text(Column::Reason)),
            // A unit's lot is on its asset.
            ("lot_number", if serial.is_empty() { &lot } else { "" }),
            ("quantity", if serial.is_empty() { &quantity } else { "" }),
        ];
        out.statement(Draft::of(VIEW, "installation", &[&unit[..], &fields].concat()), marking)?;
    }
    Ok(())
}

/// That the row's unit had another part number, or was modified under the one that it has.
fn retrofit(line: Line, item: &Item, serial: &str) -> Option<Draft> {
    let (former, date) = (line.number(Column::FormerPart), line.date(Column::Retrofitted));
    let kit = line.number(Column::RetrofitKit);
    let is_renumbered = !former.is_empty() && former != item.part;
    let is_modified = !(date.is_empty() && kit.is_empty());
    if serial.is_empty() || item.is_unknown() || !(is_renumbered || is_modified) {
        return None;
    }
    let fields = [
        ("part_number", if is_renumbered { former.as_str() } else { &item.part }),
        ("cage_code", &item.cage),
        ("nsn", if is_renumbered { "" } else { &item.nsn }),
        ("serial_number", serial),
        ("new_part_number", &item.part),
        ("new_cage_code", &item.cage),
        ("new_nsn", &item.nsn),
        ("new_serial_number", serial),
        ("date", &date),
        ("reason", if is_modified { "retrofit" } else { "renumbered" }),
        ("kit_number", &kit),
    ];
    Some(Draft::of(VIEW, "replacement", &fields))
}
