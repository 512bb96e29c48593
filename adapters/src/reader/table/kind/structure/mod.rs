//! Bills of materials. A source's lists are read together, since one may name, continue or repeat
//! another.
//!
//! Rows are nested and become entries; each list gets its top; parts with one name are kept apart;
//! repeated lists count once; and what is left becomes records.

mod alternates;
mod entry;
mod names;
mod nesting;
mod quantity;
mod records;
mod repeats;
mod top;

use std::collections::{BTreeMap, BTreeSet};

use pdml_toolkit::identifier::{Cage, tidy};

pub use entry::file_stem;
pub use records::days;
pub use top::Known;

use super::super::title::{self, Certainty, Title};
use super::{Column, Output, ReadError, Table, quoted};
use entry::{Entry, Holder, Part};
use top::Top;

/// Reads `tables`, and says for each whose top no row gives where that came from. `known` has the
/// parts of the source's catalogues.
pub fn read(
    tables: &[&Table],
    mut known: Known,
    out: &mut Output,
) -> Result<BTreeMap<usize, String>, ReadError> {
    let mut entries = Vec::new();
    for (index, table) in tables.iter().enumerate() {
        quantity::check(table);
        entry::gather(table, index, &mut entries);
    }
    let is_open = |entry: &&Entry| matches!(entry.holder, Holder::Top(_));
    let wanted: BTreeSet<_> = entries.iter().filter(is_open).map(|entry| entry.table).collect();
    for entry in entries.iter().filter(|_| !wanted.is_empty()) {
        known.add(&entry.part.number, Some(entry.table));
    }
    let tops = top::of(tables, &wanted, &known);
    let mut origins = BTreeMap::new();
    for own in entries.chunk_by_mut(|one, other| one.table == other.table) {
        let index = own[0].table;
        let Some(top) = tops.get(&index) else { continue };
        if !crown_first_row(own, top) {
            hang_from(own, &top.title, out)?;
            origins.insert(index, format!("{} {}", top.origin, quoted(&top.title.number)));
        }
    }
    names::keep_apart(&mut entries);
    records::write(&entries, out)?;
    Ok(origins)
}

/// Some lists count their levels from 1, and begin with the assembly itself.
fn crown_first_row(entries: &mut [Entry], top: &Top) -> bool {
    let [first, rest @ ..] = entries else { return false };
    let is_under = |entry: &Entry| matches!(entry.holder, Holder::Entry(_));
    let holds_all = first.holder == Holder::Top(None)
        && rest.iter().any(is_under)
        && !rest.iter().any(|entry| matches!(entry.holder, Holder::Top(_)));
    let is_top = holds_all
        && (first.part.number.eq_ignore_ascii_case(&top.title.number)
            || first.quantity.is_empty()
            || first.quantity == "1" && top.is_nameless);
    if is_top {
        first.holder = Holder::Nothing;
    }
    is_top
}

/// Gives one table's open entries their assembly: `top`, or the one that heads their section.
fn hang_from(entries: &mut [Entry], top: &Title, out: &mut Output) -> Result<(), ReadError> {
    let table = entries[0].line.table;
    let headings = table.headings.iter().map(|row| title::of_rows(std::slice::from_ref(row)));
    let headings: Vec<_> = std::iter::once(None).chain(headings).collect();
    for (row, title) in table.headings.iter().zip(&headings[1..]) {
        if let Some(title) = title.as_ref().filter(|it| it.certainty == Certainty::Words) {
            table.line(row).warn(format!(
                "the rows after this were read as the list of {}. If it is no assembly, remove \
                 this row",
                quoted(&title.number)
            ));
        }
    }
    for entry in entries {
        let Holder::Top(configuration) = &entry.holder else { continue };
        let title = headings[table.section(entry.line.row)].as_ref().unwrap_or(top);
        let number = tidy(&match configuration {
            None => title.number.clone(),
            Some(dash) if dash.starts_with('-') => format!("{}{dash}", title.number),
            Some(name) => format!("{} ({name})", title.number),
        });
        // A flat list may begin with the assembly itself.
        if number == entry.part.number && !entry.is_unnumbered {
            entry.holder = Holder::Nothing;
            continue;
        }
        let or = |own: String, titled: &str| if own.is_empty() { titled.to_owned() } else { own };
        let cage = Cage::parse(&title.cage).map(|cage| cage.to_string()).unwrap_or_default();
        let part = Part {
            number,
            cage: or(entry.line.cage(Column::ParentCage), &cage),
            revision: or(entry.line.text(Column::ParentRevision).to_owned(), &title.revision),
            variant: entry.line.number(Column::ParentVariant),
        };
        if !title.name.is_empty() {
            out.fact(records::product(&part, &[("product_name", &title.name)]), &entry.marking)?;
        }
        entry.holder = Holder::Named(part);
    }
    Ok(())
}
