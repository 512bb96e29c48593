//! Rows for CSV, XLSX and JSON. The headers are those that the table reader knows.

use pdml_toolkit::Text;
use serde::{Serialize, Serializer};

use super::super::graph::{Node, Use};
use super::super::identity::Kind;
use super::super::quantity::measure;
use super::super::totals::Total;
use super::{Content, dispute};
use crate::sheets::{QUANTITY, Sheet};

#[rustfmt::skip]
const LINES: [&str; 27] = [
    "parent", "child", QUANTITY, "unit", "parent_cage", "child_cage", "name", "find_number",
    "designators", "parent_revision", "revision", "usable_on", "serial_from", "serial_to",
    "parent_serial", "serial", "part_number", "position", "distribution", "note", "lots",
    "lot_from", "lot_to", "parent_variant", "variant", "condition", "assignments",
];
const TOTALS: [&str; 8] =
    ["part", QUANTITY, "unit", "cage", "name", "note", "end_items", "variant"];

pub(super) struct Table {
    pub headers: Vec<&'static str>,
    /// An empty cell has no value.
    pub rows: Vec<Vec<Text>>,
}

impl Table {
    pub fn of(content: &Content) -> Self {
        match content.totals {
            Some(totals) => Self::new(TOTALS, totals.iter().map(|it| total(content, it))),
            None => Self::new(LINES, content.graph.uses().map(|(at, it)| line(content, at, it))),
        }
    }

    pub fn new<const N: usize>(
        headers: [&'static str; N],
        rows: impl Iterator<Item = [Option<Text>; N]>,
    ) -> Self {
        let rows = rows.map(|row| row.into_iter().map(Option::unwrap_or_default).collect());
        Self { headers: headers.into(), rows: rows.collect() }
    }

    /// Without the empty columns after `quantity`.
    pub fn into_sheet(mut self, title: &'static str) -> Sheet {
        let fixed = self.headers.iter().take_while(|header| **header != QUANTITY).count();
        for column in (fixed + 1..self.headers.len()).rev() {
            if self.rows.iter().all(|row| row[column].is_empty()) {
                self.headers.remove(column);
                for row in &mut self.rows {
                    row.remove(column);
                }
            }
        }
        Sheet::new(title, self.headers, self.rows)
    }
}

/// Dates are left out: the table is one day's structure, and reads back as that on any other. So
/// are the conditions and assignments that are settled.
fn line(content: &Content, parent: &Node, used: &Use) -> [Option<Text>; LINES.len()] {
    let (line, child) = (used.line(), &content.graph.nodes[used.child]);
    let mut notes = content.notes(used);
    notes.extend(dispute(parent));
    // A table with serials is read as a property book, which has no column `child`.
    let is_numbered_unit =
        child.thing.kind == Kind::Unit && child.thing.serial.as_ref() != Some(&child.thing.number);
    [
        Some(parent.thing.title().into()),
        Some(child.thing.title().into()),
        Some(used.entry.quantity.to_string().into()),
        measure(line),
        parent.thing.cage.clone(),
        child.thing.cage.clone(),
        child.name.clone(),
        line.find_number.clone(),
        Some(line.designators.join(",").into()),
        parent.revision.clone(),
        line.revision.clone().or_else(|| child.configuration().revision.clone()),
        line.usable_on.clone(),
        line.serials.first.clone(),
        line.serials.last.clone(),
        parent.thing.serial.clone(),
        child.thing.serial.clone(),
        is_numbered_unit.then(|| child.thing.number.clone()),
        line.position.clone(),
        line.distribution.clone(),
        Some(notes.join("; ").into()),
        Some(line.terms().lots.join(",").into()),
        line.terms().lot_range.first.clone(),
        line.terms().lot_range.last.clone(),
        parent.configuration().label(),
        child.configuration().label(),
        used.condition().cloned(),
        used.assignments().cloned(),
    ]
}

fn total(content: &Content, total: &Total) -> [Option<Text>; TOTALS.len()] {
    let part = &content.graph.nodes[total.node];
    [
        Some(part.thing.title().into()),
        Some(total.amount.text().into()),
        total.unit.clone(),
        part.thing.cage.clone(),
        part.name.clone(),
        Some(content.notes_on_total(total).join("; ").into()),
        content.cover.request.count.filter(|it| it.get() > 1).map(|it| it.to_string().into()),
        part.configuration().label(),
    ]
}

/// An object for each row, with a member for each cell that has a value.
impl Serialize for Table {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_seq(self.rows.iter().map(|cells| Row(&self.headers, cells)))
    }
}

struct Row<'a>(&'a [&'static str], &'a [Text]);

impl Serialize for Row<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let values = self.1.iter().map(|cell| Some(cell.as_str()).filter(|it| !it.is_empty()));
        let members = self.0.iter().zip(values);
        serializer.collect_map(members.filter(|(name, it)| it.is_some() || **name == QUANTITY))
    }
}
