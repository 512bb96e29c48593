//! Telling a table's rows from the titles, totals and notes around them, and from broken rows.

use pdml_toolkit::identifier::StockNumber;

use super::column::{Column, among, words};
use super::grid::{Cell, Row};
use super::header::{Header, listed};
use super::kind::Kind;
use super::marking::{MARKINGS, marking, speaks_of_export_control};
use super::{heading, title};
use crate::reader::error::quoted;
use crate::reader::{Place, ReadError, Report};
use crate::settings::{ColumnChoice, TableSettings};

pub struct Body {
    pub rows: Vec<Row>,
    pub titles: Vec<Row>,
    pub headings: Vec<Row>,
    pub broken_rows: Vec<Row>,
    /// A distribution statement that stands above or below the table.
    pub marking: Option<String>,
    /// Whether a notice there says so.
    pub is_export_controlled: bool,
}

pub fn body(
    mut rows: Vec<Row>,
    header: &Header,
    place: &Place,
    settings: &TableSettings,
    report: &mut Report,
) -> Result<Body, ReadError> {
    let start = header.row.as_ref().map_or(0, |row| row.number);
    let width = header.row.as_ref().or(rows.first()).map_or(0, |row| row.cells.len());
    let mut notes: Vec<Row> = rows.drain(..rows.partition_point(|r| r.number <= start)).collect();
    notes.retain(|row| row.number != start);
    let mut titles = notes.clone();
    // The upper half of a matrix's header.
    titles.pop_if(|row| {
        header.assemblies.first().is_some_and(|&at| row.cell(at).is_some())
            && !title::is_labelled(row)
    });
    if let Some(own) = &header.row {
        let has_top = header.kind == Kind::Structure && header.meaning(Column::Parent).count() == 0;
        let above = if has_top { without_title_block(&titles) } else { titles.clone() };
        check_above(&above, own, place, settings, report)?;
    }
    if header.kind == Kind::Structure {
        for row in heading::take_itemised(&mut rows) {
            report.leave_out(place.at_row(row.number), "the collated list below repeats it");
        }
    }
    let headings = heading::take(&mut rows, header);
    let mut broken_rows = Vec::new();

    let shape = Shape::of(header, &rows, settings);
    let mut kept = Vec::with_capacity(rows.len());
    for row in rows {
        let here = || place.at_row(row.number);
        if repeats(header, &row) {
            report.leave_out(here(), "it repeats the header");
        } else if is_header(&row, place) {
            return Err(second_table(&row, place));
        } else if is_total(&row, header) || is_note(&row, header, width) {
            report.leave_out(here(), format!("it is a total or a note: {}", listed(&row)));
            notes.push(row);
        } else if let Some(row) = shape.realigned(&row, header, settings) {
            let cause = "it has more cells than the header, so only the columns that site.toml \
                         gives by number were read";
            report.warn(here(), cause);
            kept.push(row);
        } else if shape.admits(&row, place, report) {
            kept.push(row);
        } else {
            broken_rows.push(row);
        }
    }
    notes.extend(headings.iter().cloned());
    let marking = stated_marking(&notes, place, settings, report)?;
    let notice = notes.iter().find(|row| row.texts().any(speaks_of_export_control));
    let notice = notice.filter(|_| !settings.constants.contains_key(&Column::ExportControl));
    if let Some(row) = notice {
        let cause = "this notice marks as export controlled the rows that do not say otherwise";
        report.warn(place.at_row(row.number), cause);
    }
    let is_export_controlled = notice.is_some();
    Ok(Body { rows: kept, titles, headings, broken_rows, marking, is_export_controlled })
}

/// The rows above a list's header, less those that name its assembly.
fn without_title_block(above: &[Row]) -> Vec<Row> {
    let is_block = above.len() == 2
        && title::of_rows(above).is_some_and(|it| it.certainty == title::Certainty::Labelled);
    above.iter().filter(|row| !is_block && !title::is_labelled(row)).cloned().collect()
}

/// Titles go unmentioned, but not what may be rows.
fn check_above(
    above: &[Row],
    header: &Row,
    place: &Place,
    settings: &TableSettings,
    report: &mut Report,
) -> Result<(), ReadError> {
    let mut is_headed = false;
    for (index, row) in above.iter().enumerate() {
        if settings.header_row.is_none() && index + 1 < above.len() && is_header(row, place) {
            return Err(second_table(header, place));
        }
        if is_headed || row.cells.len() > 1 && row.cells.len() * 2 > header.cells.len() {
            let cause = format!("it stands above the header: {}", listed(row));
            report.leave_out(place.at_row(row.number), cause);
        }
        is_headed = is_headed
            || Header::of(Some(row), place, &TableSettings::default()).is_some_and(|other| {
                !other.is_register() && other.sure_strength() == row.cells.len()
            });
    }
    Ok(())
}

fn second_table(header: &Row, place: &Place) -> ReadError {
    ReadError::Ambiguous {
        place: place.at_row(header.number),
        cause: format!("a second table seems to begin here, headed {}", listed(header)),
        fix: "Give each table a file or sheet of its own. If what stands above is a title, set \
              header_row in site.toml"
            .to_owned(),
    }
}

/// The header again, as on each page of a printout, or the lower half of one with merged cells.
fn repeats(header: &Header, row: &Row) -> bool {
    let Some(own) = &header.row else { return false };
    let is_same = |column: u32| row.text(column).eq_ignore_ascii_case(own.text(column));
    own.cells.len() == row.cells.len() && own.cells.iter().all(|cell| is_same(cell.column))
        || row.number == own.number + 1
            && row.fields.is_none()
            && header.identifiers().any(|column| row.text(column) == own.text(column))
}

fn is_header(row: &Row, place: &Place) -> bool {
    row.cells.len() > 1
        && !row.texts().any(|text| text.contains(|c: char| c.is_ascii_digit()))
        && Header::of(Some(row), place, &TableSettings::default())
            .filter(|other| !other.is_register())
            .is_some_and(|other| other.strength > 1 && other.strength * 2 > row.cells.len())
}

/// A label such as `Total` with nothing but sums after it, and no identifier beside it.
fn is_total(row: &Row, header: &Header) -> bool {
    let Some(label) = row.cells.iter().find(|cell| cell.text.contains(char::is_alphabetic)) else {
        return false;
    };
    let is_identified =
        || header.identifiers().any(|index| index != label.column && row.cell(index).is_some());
    is_label_of_total(&label.text) && !is_identified()
}

pub(super) fn is_label_of_total(text: &str) -> bool {
    const LABELS: &str = "total totals subtotal sum summe gesamt";
    const FILLERS: &str = "grand sub of all items parts rows lines records quantity cost value";
    let text = text.to_lowercase();
    let words = || text.split(|c: char| !c.is_alphabetic()).filter(|word| !word.is_empty());
    words().any(|word| among(LABELS, word))
        && words().all(|word| among(LABELS, word) || among(FILLERS, word))
        && (text.contains([' ', ':']) || !text.contains(|c: char| c.is_ascii_digit()))
}

pub(super) fn is_rule(row: &Row) -> bool {
    row.texts().all(|text| text.len() > 2 && text.chars().all(|c| "-=_:+*`~".contains(c)))
}

/// A comment, a rule, or words that stand alone where a row has several cells.
fn is_note(row: &Row, header: &Header, width: usize) -> bool {
    let first = row.texts().next().unwrap_or_default();
    let is_short = row.fields < header.row.as_ref().and_then(|header| header.fields);
    let is_word = |word: &str| word.len() > 3 && word.chars().all(char::is_alphabetic);
    let is_prose = || {
        first.contains(' ')
            && first.split([' ', ':', '(', ')', '.']).any(is_word)
            && (is_short || first.contains(char::is_lowercase) || first.split(' ').count() > 2)
            && StockNumber::parse(first).is_err()
    };
    if heading::opens_attaching_parts(row) {
        return false;
    }
    is_rule(row)
        || first.starts_with("# ") && row.cells[0].column == 0
        || width > 1 && row.cells.len() == 1 && is_prose()
        || first.get(..22).is_some_and(|start| start.eq_ignore_ascii_case("distribution statement"))
            && (is_short || row.cells.len() == 1)
}

/// How many fields the rows of a text file should have.
struct Shape {
    header: Option<u32>,
    /// A separator at the end of every row, or of the header alone, is harmless.
    usual: Option<u32>,
    last_header: u32,
    /// Whether most rows end where the headers do, so that one which goes on stands out.
    ends_with_headers: bool,
    markings: Vec<u32>,
}

impl Shape {
    fn of(header: &Header, rows: &[Row], settings: &TableSettings) -> Self {
        let mut widths: Vec<_> = rows.iter().map(|row| row.fields).collect();
        widths.sort_unstable();
        let median = widths.get(widths.len().saturating_sub(1) / 2).copied().flatten();
        let last = header.row.as_ref().and_then(|row| row.cells.last());
        let mut markings = Vec::new();
        // A column headed `Classification` is more often one of commodities.
        for column in MARKINGS.into_iter().filter(|column| *column != Column::Classification) {
            markings.extend(header.meaning(column));
            match settings.columns.get(&column) {
                Some(ColumnChoice::Header(name)) if name.is_empty() => {}
                Some(it) => markings.extend(super::header::position(it, header.row.as_ref())),
                None => {}
            }
        }
        let last_header = last.map_or(0, |cell| cell.column);
        let longer = rows.iter().filter(|row| goes_past(row, last_header)).count();
        Self {
            header: header.row.as_ref().map_or(median, |row| row.fields),
            usual: median,
            last_header,
            ends_with_headers: last.is_some() && longer * 2 <= rows.len(),
            markings,
        }
    }

    /// A row that is too wide, cut down to the columns that `site.toml` counts from its two ends.
    fn realigned(&self, row: &Row, header: &Header, settings: &TableSettings) -> Option<Row> {
        let surplus = row.fields?.checked_sub(self.header?).filter(|&surplus| surplus > 0)?;
        let choices = || settings.columns.values();
        choices().find(|choice| matches!(choice, ColumnChoice::FromEnd(_)))?;
        let mut cells = Vec::new();
        for choice in choices().filter(|choice| !matches!(choice, ColumnChoice::Header(_))) {
            let column = *super::header::position(choice, header.row.as_ref()).first()?;
            let shift = if matches!(choice, ColumnChoice::FromEnd(_)) { surplus } else { 0 };
            cells.extend(row.cell(column + shift).map(|cell| Cell { column, ..cell.clone() }));
        }
        cells.sort_by_key(|cell| cell.column);
        cells.dedup_by_key(|cell| cell.column);
        let row = Row { number: row.number, cells, fields: self.header };
        let is_marked = self.markings.iter().all(|&index| row.cell(index).is_some());
        (is_marked && !row.cells.is_empty()).then_some(row)
    }

    fn admits(&self, row: &Row, place: &Place, report: &mut Report) -> bool {
        let (Some(fields), Some(expected)) = (row.fields, self.header) else { return true };
        let overflows = row.cells.last().is_some_and(|cell| cell.column >= expected);
        let is_whole =
            fields > self.last_header && (fields <= expected || row.fields == self.usual);
        if !overflows && is_whole && (self.last_header > 0 || fields >= expected) {
            if self.ends_with_headers && goes_past(row, self.last_header) {
                let cause = "it has a value after the last header, which was not read. Check that \
                             its values are in the right columns";
                report.warn(place.at_row(row.number), cause);
            }
            return true;
        }
        let here = place.at_row(row.number);
        let cells = if fields == 1 { "cell" } else { "cells" };
        let count = format!("it has {fields} {cells} where the table has {expected}");
        if overflows {
            let fix = "Put quotes around a value that holds the separator";
            report.leave_out(here, format!("{count}, so its values may have shifted. {fix}"));
            false
        } else if self.markings.iter().any(|&index| row.cell(index).is_none()) {
            let cause = format!("{count}, so its distribution statement may be lost. Mend the row");
            report.leave_out(here, cause);
            false
        } else {
            report.warn(here, format!("{count}. Check that its values are in the right columns"));
            true
        }
    }
}

fn goes_past(row: &Row, column: u32) -> bool {
    row.cells.last().is_some_and(|cell| cell.column > column)
}

pub fn stated_marking(
    notes: &[Row],
    place: &Place,
    settings: &TableSettings,
    report: &mut Report,
) -> Result<Option<String>, ReadError> {
    if settings.constants.contains_key(&Column::Distribution) {
        return Ok(None);
    }
    let mut found: Option<String> = None;
    for row in notes {
        let text = row.texts().collect::<Vec<_>>().join(" ");
        let words = words(&text);
        let from = words.iter().position(|word| word == "distribution");
        let Some(letter) = from.map(|from| {
            let length =
                if words.get(from + 1).is_some_and(|it| it == "statement") { 3 } else { 2 };
            marking(&words[from..words.len().min(from + length)].join(" "))
        }) else {
            continue;
        };
        let here = place.at_row(row.number);
        match &found {
            _ if letter.len() != 1 => {}
            Some(first) if *first != letter => {
                return Err(ReadError::Ambiguous {
                    place: here,
                    cause: format!(
                        "the table bears the distribution statements {first} and {letter}"
                    ),
                    fix: "Set `distribution` in site.toml, under [table.constants]".to_owned(),
                });
            }
            Some(_) => {}
            None => {
                let text = quoted(&text);
                report.warn(
                    here,
                    format!("{text} marks rows with no statement of their own {letter}"),
                );
                found = Some(letter);
            }
        }
    }
    Ok(found)
}
