//! Headers that mean one thing in one program and another in the next. Their values decide.

use std::collections::BTreeMap;

use super::column::{Column, Rank, among, words};
use super::designator;
use super::grid::Row;
use super::header::Header;
use super::kind::{Kind, register};
use super::level;

/// A column whose header may mean a field: how well, whether with a doubt, and where it is.
pub type Rival = (Rank, bool, u32);

/// Drops the `rivals` that do not hold `column` after all.
pub fn sift(
    column: Column,
    rivals: &mut Vec<Rival>,
    header: &Header,
    assigned: &BTreeMap<Column, u32>,
    rows: &[Row],
) {
    let is_list = header.kind == Kind::Structure;
    let name = |index: u32| words(&header.text(index)).concat();
    let is = |index: u32, names: &str| among(names, &name(index));
    let values =
        |index: u32| rows.iter().map(move |row| row.text(index)).filter(|it| !it.is_empty());
    let mostly = |index: u32, test: fn(&str) -> bool| {
        values(index).filter(|text| test(text)).count() * 2 >= values(index).count()
    };
    let has = |column| header.meaning(column).next().is_some();
    let has_parent = assigned.contains_key(&Column::Parent);
    let is_alone = rivals.len() == 1;
    rivals.retain(|&(rank, _, index)| match column {
        // `Item` heads a running number as often as a name.
        Column::Name if is(index, "item") => {
            values(index).any(|text| text.contains(char::is_alphabetic))
                && !level::are_running(values(index))
        }
        Column::Name if header.kind == Kind::Variants && is(index, "description") => {
            !assigned.contains_key(&Column::Variant)
        }
        Column::Child if is(index, "item itemnumber number id") => {
            has_parent && is_alone || !level::are_running(values(index))
        }
        // SAP's word for a part, and everyone else's for what it is made of.
        Column::Child if is(index, "material") => {
            header.meaning(Column::Name).any(|other| is(other, "materialdescription"))
        }
        // Eagle's word for a designator.
        Column::Child if is(index, "part") && has(Column::Value) && has(Column::Footprint) => {
            !mostly(index, designator::is_list)
        }
        // In a book without installations, these may be of a loan or a warranty.
        Column::Installed | Column::Removed
            if is(index, "startdate datefrom fromdate enddate dateto todate") =>
        {
            assigned.contains_key(&Column::ParentSerial)
        }
        Column::RowId => has_parent,
        Column::Designators if rank != Rank::Exact => mostly(index, designator::is_list),
        // Rows with conditions compete for a position, whatever it is called.
        Column::FindNumber if is(index, "slot") => true,
        Column::FindNumber
            if is(index, "position") && assigned.contains_key(&Column::Condition) =>
        {
            true
        }
        // `Condition` heads `new` and `used` as often as a formula.
        Column::Condition if rank != Rank::Exact || is(index, "condition") => {
            values(index).next().is_none() || values(index).any(is_formula)
        }
        Column::Assignments if rank != Rank::Exact => mostly(index, |text| text.contains('=')),
        // A bare `Variant` goes with the number before it.
        Column::ParentVariant if is(index, "variant") => {
            let at = |column| assigned.get(&column).copied();
            (at(Column::Parent).zip(at(Column::Child)))
                .is_some_and(|(parent, child)| parent < index && index < child)
        }
        Column::FindNumber if rank != Rank::Exact => {
            mostly(index, |text| text.len() < 4 || text.contains(|c: char| c.is_ascii_digit()))
        }
        Column::Value if is(index, "comment") => has(Column::Footprint),
        Column::Value => assigned.contains_key(&Column::Designators) || has(Column::Footprint),
        Column::Status => is_list || header.kind == Kind::DocumentRegister || !is(index, "state"),
        Column::DocumentTitle => register::title_language(&header.text(index)).is_none(),
        _ => true,
    });
    let says = |index: u32, some: &str| words(&header.text(index)).iter().any(|it| among(some, it));
    match column {
        // Beside `Qty Per`, a bare `Qty` is the total.
        Column::Quantity if is_list && rivals.iter().any(|it| says(it.2, "per qpa upa")) => {
            rivals.retain(|it| !is(it.2, "quantity"));
        }
        // A second `Part No` after `Vendor` is the vendor's.
        Column::Child => {
            let is_theirs = |it: &Rival| {
                it.2 > 0 && is(it.2 - 1, "vendor supplier manufacturer distributor source")
            };
            let all = rivals.clone();
            let is_ours = |other: &Rival, it: &Rival| other.0 == it.0 && !is_theirs(other);
            rivals.retain(|it| !is_theirs(it) || !all.iter().any(|other| is_ours(other, it)));
        }
        _ => {}
    }
}

fn is_formula(text: &str) -> bool {
    text.contains(['=', '<', '>', '≠', '≤', '≥'])
        || text.contains('(') && words(text).iter().any(|word| word == "in")
}
