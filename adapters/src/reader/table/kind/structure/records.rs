//! The records that a list's entries give.

use std::collections::HashMap;

use super::super::super::line::Line;
use super::super::super::marking::may_mention;
use super::super::super::range;
use super::super::{Column, Draft, Field, Output, ReadError, list, members, quoted};
use super::alternates;
use super::entry::{Entry, Holder, Part};
use super::repeats::{self, List};

const VIEW: &str = "product-structure";

enum Role {
    /// With its place in the list, from 1.
    Line(usize),
    /// For that entry.
    Alternate(usize),
}

pub fn write(entries: &[Entry], out: &mut Output) -> Result<(), ReadError> {
    let lists = repeats::lists(entries);
    let mut roles = HashMap::new();
    for list in &lists {
        let alternates = alternates::among_lines(entries, &list.lines);
        let lines = list.lines.iter().filter(|at| !alternates.contains_key(at));
        roles.extend(lines.zip(1..).map(|(&at, place)| (at, (list, Role::Line(place)))));
        roles.extend(alternates.iter().map(|(&at, &usual)| (at, (list, Role::Alternate(usual)))));
    }
    for (at, entry) in entries.iter().enumerate().filter(|it| it.1.holder != Holder::LeftOut) {
        products(entry, out)?;
        match roles.get(&at) {
            Some((list, Role::Line(place))) => {
                out.statement(relationship(entry, list, *place), &entry.marking)?;
                for number in alternates::named(entry) {
                    let other = Part { number: number.to_owned(), ..Part::default() };
                    out.fact(alternate(list.parent, &entry.part, &other), &entry.marking)?;
                }
            }
            Some((list, Role::Alternate(usual))) => {
                let usual = &entries[*usual];
                let marking = match (&entry.marking, &usual.marking) {
                    (own, other) if may_mention(own, other) => own.clone(),
                    (own, other) if may_mention(other, own) => other.clone(),
                    (own, other) => format!("{own}, {other}"),
                };
                out.fact(alternate(list.parent, &usual.part, &entry.part), &marking)?;
            }
            None => {}
        }
    }
    Ok(())
}

fn products(entry: &Entry, out: &mut Output) -> Result<(), ReadError> {
    let (line, marking) = (entry.line, &entry.line.distribution());
    let any_stated = |facts: &[(&str, &str)]| facts.iter().any(|(_, value)| !value.is_empty());
    if let Holder::Named(parent) = &entry.holder {
        let facts = [
            ("product_name", line.text(Column::ParentName)),
            ("nsn", &line.nsn(Column::ParentNsn)),
        ];
        if any_stated(&facts) {
            out.fact(product(parent, &facts), marking)?;
        }
    }
    if entry.part.number.is_empty() {
        return Ok(());
    }
    let facts = [
        ("product_name", entry.name),
        ("product_description", line.text(Column::Description)),
        ("nsn", &line.nsn(Column::ChildNsn)),
        ("material", line.text(Column::Material)),
        ("status", line.text(Column::Status)),
    ];
    let is_alone = entry.holder == Holder::Nothing;
    if is_alone || any_stated(&facts) {
        out.fact(product(&entry.part, &facts), marking)?;
    }
    let is_top = line.table.has(Column::RowId) || entry.level().is_some_and(|level| level <= 1);
    if is_alone && line.table.columns.contains_key(&Column::Parent) && !is_top {
        let number = quoted(&entry.part.number);
        line.warn(format!("{number} has no parent here, so it was read as a part alone. If it belongs to the assembly above, repeat that in every row"));
    }
    Ok(())
}

pub fn product(part: &Part, facts: &[(&'static str, &str)]) -> Draft {
    let identity = [
        ("product_identifier", part.number.as_str()),
        ("cage_code", &part.cage),
        ("product_design_version", &part.revision),
    ];
    Draft::of(VIEW, "product", &[&identity, facts].concat())
}

fn relationship(entry: &Entry, own: &List, place: usize) -> Draft {
    let (line, parent) = (entry.line, own.parent);
    let length = Some(line.text(Column::Length)).filter(|it| !it.is_empty());
    let length = length.map(|length| format!("length {length}"));
    let mut remarks = vec![length.as_deref().unwrap_or_default(), line.text(Column::Remarks)];
    remarks.retain(|words| !words.is_empty());
    let (first_day, last_day) = days(line);
    let serial = |column| bound(&line.number(column));
    let (first_serial, last_serial) = serials(line);
    let fields = [
        ("relating_product", parent.number.as_str()),
        ("relating_cage_code", &parent.cage),
        ("relating_design_version", &parent.revision),
        ("related_product", &entry.part.number),
        ("related_cage_code", &entry.part.cage),
        ("related_design_version", &entry.part.revision),
        ("quantity", &entry.quantity),
        ("unit", line.measure()),
        ("find_number", &line.identifier(Column::FindNumber)),
        ("effective_from", &first_day),
        ("effective_to", &last_day),
        ("serial_from", &first_serial),
        ("serial_to", &last_serial),
        ("usable_on", &list(line.text(Column::UsableOn)).join(",")),
        ("lot_from", &serial(Column::LotFrom)),
        ("lot_to", &serial(Column::LotTo)),
        ("relating_variant", &parent.variant),
        ("related_variant", &entry.part.variant),
        ("condition", &line.formula(Column::Condition)),
        ("assignments", &line.formula(Column::Assignments)),
        ("remarks", &remarks.join("; ")),
        ("parts_list_number", &own.number),
        ("line", &line.table.line_number(place)),
    ];
    Draft::of(VIEW, "product_relationship", &fields)
        .with("reference_designator", Field::List(entry.designators()))
        .with("lot", Field::List(lots(line)))
}

/// One end of a range, or nothing where it is open.
fn bound(text: &str) -> String {
    const OPEN: [&str; 8] = ["0", "ALL", "UP", "AND UP", "ON", "SUBQ", "SUBS", "SUBSEQUENT"];
    if OPEN.contains(&text.to_uppercase().as_str()) { String::new() } else { text.to_owned() }
}

/// The first and the last serial for which a row holds.
fn serials(line: Line) -> (String, String) {
    let [first, last, both] = [Column::SerialFrom, Column::SerialTo, Column::SerialRange]
        .map(|column| bound(&line.number(column)));
    if both.is_empty() || !first.is_empty() || !last.is_empty() {
        return (first, last);
    }
    let Some((first, last)) = range::ends(&both) else {
        line.warn(format!(
            "{} is not one range of serials, so the line counts for every serial. Write it as \
             1 to 10, with a row for each range",
            quoted(&both)
        ));
        return Default::default();
    };
    (bound(first), bound(last))
}

fn lots(line: Line) -> Vec<String> {
    let lots = members(&line.number(Column::Lots));
    if lots.iter().any(|lot| lot.eq_ignore_ascii_case("all")) { Vec::new() } else { lots }
}

/// The first and the last day on which a row holds.
pub fn days(line: Line) -> (String, String) {
    let (first_day, mut last_day) =
        (line.date(Column::EffectiveFrom), line.date(Column::EffectiveTo));
    // Systems write "for ever" as 31-DEC-99, or as their first day of all.
    if is_day(&last_day)
        && (last_day.as_str() < "1901" || is_day(&first_day) && last_day < first_day)
    {
        line.warn(format!(
            "its last day, {last_day}, comes before its first, and was read as open"
        ));
        last_day.clear();
    }
    (first_day, last_day)
}

fn is_day(text: &str) -> bool {
    text.parse::<jiff::civil::Date>().is_ok()
}

fn alternate(assembly: &Part, used: &Part, other: &Part) -> Draft {
    let fields = [
        ("assembly_product_identifier", assembly.number.as_str()),
        ("assembly_cage_code", &assembly.cage),
        ("assembly_product_design_version", &assembly.revision),
        ("used_product_identifier", &used.number),
        ("used_cage_code", &used.cage),
        ("alternate_product_identifier", &other.number),
        ("alternate_cage_code", &other.cage),
        ("alternate_product_design_version", &other.revision),
    ];
    Draft::of(VIEW, "part_usage_relationship", &fields)
}
