//! What goes with a product's list: its revisions and variants, its parameters and its constraints.

use pdml_toolkit::identifier::is_placeholder;

use super::super::column::{among, words};
use super::super::line::Line;
use super::super::number::{DecimalMark, decimal};
use super::structure::days;
use super::{Column, Draft, Field, Kind, Output, ReadError, Table, members};

const VIEW: &str = "product-structure";

pub fn read(kind: Kind, table: &Table, out: &mut Output) -> Result<(), ReadError> {
    let owners = [Column::Parent, Column::PartNumber, Column::Child];
    let owner = owners.into_iter().find(|column| table.has(*column)).unwrap_or(Column::PartNumber);
    for line in table.lines() {
        let (number, cage) = (line.number(owner), line.cage(Column::Cage));
        if number.is_empty() {
            line.leave_out("it names no product");
            continue;
        }
        let (marking, revision) = (&line.distribution(), line.text(Column::Revision));
        let product = [("product_identifier", number.as_str()), ("cage_code", &cage)];
        let record = |name, fields: &[(&'static str, &str)]| {
            Draft::of(VIEW, name, &[&product[..], &[("design_version", revision)], fields].concat())
        };
        let draft = match kind {
            Kind::Parameters => parameter(line, &record),
            Kind::Constraints => constraint(line, &record),
            _ => {
                // Beside a variant, a description is of that.
                let is_named = table.has(Column::Variant);
                let facts = [
                    ("product_name", line.name()),
                    (
                        "product_description",
                        if is_named { "" } else { line.text(Column::Description) },
                    ),
                    ("product_design_version", revision),
                    ("status", line.text(Column::Status)),
                    ("material", line.text(Column::Material)),
                ];
                out.fact(Draft::of(VIEW, "product", &[&product[..], &facts].concat()), marking)?;
                variant(line, &record)
            }
        };
        if let Some(draft) = draft {
            out.fact(draft, marking)?;
        }
    }
    Ok(())
}

/// Makes a record of the row's product, with further fields.
type Record<'a> = &'a dyn Fn(&'static str, &[(&'static str, &str)]) -> Draft;

fn variant(line: Line, record: Record) -> Option<Draft> {
    let (name, (first_day, last_day)) = (line.number(Column::Variant), days(line));
    let is_described = line.table.has(Column::Variant) && line.table.has(Column::Description);
    let words = line.text(if is_described { Column::Description } else { Column::Remarks });
    let fields = [
        ("variant", name.as_str()),
        ("variant_description", words),
        ("effective_from", &first_day),
        ("effective_to", &last_day),
        ("status", line.text(Column::Status)),
    ];
    warn_if_unreleased(line);
    let is_stated = !name.is_empty() || !line.text(Column::Revision).is_empty();
    is_stated.then(|| record("product_variant", &fields))
}

/// Only its dates say when a revision is in effect.
fn warn_if_unreleased(line: Line) {
    const UNRELEASED: &str = "draft preliminary proposed pending unreleased unapproved not work \
        wip inwork progress review submitted prototype rejected cancelled canceled withdrawn void";
    let (revision, status) = (line.text(Column::Revision), line.text(Column::Status));
    if !revision.is_empty() && words(status).iter().any(|word| among(UNRELEASED, word)) {
        line.warn(format!(
            "revision {revision} has the status {}, but is taken by its dates like a released \
             one. If it must not count, take out its row",
            super::quoted(status)
        ));
    }
}

fn parameter(line: Line, record: Record) -> Option<Draft> {
    if line.text(Column::Parameter).is_empty() {
        line.leave_out("it names no parameter");
        return None;
    }
    // Formulas have decimal points, however the table writes its numbers.
    let value = |column| {
        let text = line.text(column);
        let is_number = text.chars().all(|c| c.is_ascii_digit() || ",.-".contains(c));
        let has_comma = is_number && text.contains(',');
        has_comma.then(|| line.decimal(column, text)).flatten().unwrap_or_else(|| text.to_owned())
    };
    let bound = |column| match line.text(column) {
        text if is_placeholder(text) => String::new(),
        text => line.decimal(column, text).unwrap_or_else(|| text.to_owned()),
    };
    let fields = [
        ("parameter_name", line.text(Column::Parameter)),
        ("parameter_description", line.text(Column::Description)),
        ("default_value", &value(Column::Default)),
        ("minimum", &bound(Column::Minimum)),
        ("maximum", &bound(Column::Maximum)),
    ];
    let allowed = allowed(line.text(Column::Values));
    Some(record("product_parameter", &fields).with("allowed_value", Field::List(allowed)))
}

/// Beside semicolons or bars, a comma is a decimal mark.
fn allowed(text: &str) -> Vec<String> {
    if !text.contains([';', '|']) {
        return members(text);
    }
    let value = |text: &str| {
        let number = text.contains(',').then(|| decimal(text, DecimalMark::Comma)).flatten();
        number.unwrap_or_else(|| text.to_owned())
    };
    text.split([';', '|']).map(str::trim).filter(|it| !it.is_empty()).map(value).collect()
}

fn constraint(line: Line, record: Record) -> Option<Draft> {
    let fields =
        [("condition", line.text(Column::Constraint)), ("message", line.text(Column::Message))];
    if fields[0].1.is_empty() {
        line.leave_out("it has no constraint");
        return None;
    }
    Some(record("product_constraint", &fields))
}
