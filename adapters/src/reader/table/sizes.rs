//! Tables that list a family's parts, as the plain cells that a library is built from.

use pdml_library::description::{
    self, Decimals, Fetched, header, is_table_of_sizes, may_be_family,
};

use super::body::{is_label_of_total, is_rule, stated_marking};
use super::column::{Column, Meaning};
use super::delimited::Delimited;
use super::grid::{Cell, CellType, Grid, Row};
use super::header::{SEARCHED_ROWS, listed};
use super::marking::{MARKINGS, of_row, speaks_of_export_control};
use super::number::{DecimalMark, decimal};
use super::{Kind, encoding, workbook};
use crate::reader::{Input, Place, ReadError, Reading, Report, Run, library};
use crate::settings::TableSettings;

/// Of a family's table.
const MOST_COLUMNS: u32 = 1_000;

/// A file or sheet. The markings of its rows stand in a last column, `distribution`.
pub struct Plain {
    pub reading: Reading,
    pub cells: Fetched,
}

/// Each sheet of a file, whatever its headers.
pub fn of_file(input: Input, run: &mut Run) -> Result<Vec<Plain>, ReadError> {
    let place = Place::file(&input.name);
    let bytes = input.into_bytes()?;
    let grids = if workbook::is_container(&bytes) {
        workbook::grids(&place.file, &bytes, run)?
    } else {
        let settings = run.settings.table(&place.file, None);
        let decoded = encoding::decode(&bytes, settings.encoding);
        if !encoding::is_text(&decoded.text) {
            return Err(ReadError::unreadable(
                &place.file,
                "it is neither text nor a workbook",
                "Save it as CSV or XLSX",
            ));
        }
        if let Some(doubt) = decoded.doubt {
            run.report.warn(place.clone(), doubt);
        }
        vec![Delimited::new(&decoded.text, &place, &settings).grid(
            place,
            decoded.encoding,
            &mut run.report,
        )?]
    };
    let plain = |grid: &Grid| {
        let settings = run.settings.table(&grid.place.file, grid.place.sheet.as_deref());
        plain(grid, &settings, &mut run.report)
    };
    grids.iter().filter(|it| !it.rows.is_empty()).map(plain).collect()
}

/// Whether a table that is of no other kind is taken for a family.
pub(super) fn is_family(rows: &[Row], settings: &TableSettings) -> bool {
    let sample = sample(rows, settings);
    !settings.describes_layout()
        && (is_table_of_sizes(&sample) || library::takes_every_table() && may_be_family(&sample))
}

/// Serves a table with no description as a family, if it is one. `kind` is what else it is.
/// Gives the headers that the family has read.
pub(super) fn read(
    grid: &Grid,
    kind: Option<Kind>,
    settings: &TableSettings,
    run: &mut Run,
) -> Result<Option<Vec<String>>, ReadError> {
    let is_catalogue = kind == Some(Kind::Catalogue);
    let is_wanted = match kind {
        None => is_family(&grid.rows, settings),
        // What site.toml withholds of a catalogue would be served under another field's name.
        Some(_) => {
            is_catalogue
                && !run.settings.terms().withholds()
                && !settings.describes_layout()
                && is_table_of_sizes(&sample(&grid.rows, settings))
        }
    };
    if !is_wanted {
        return Ok(None);
    }
    // A catalogue's own reading has told of its rows.
    let mut untold = Report::default();
    let mut plain =
        plain(grid, settings, if is_catalogue { &mut untold } else { &mut run.report })?;
    if is_catalogue {
        keep_sizes(&mut plain.cells.grid);
        if plain.cells.grid.first().into_iter().flatten().all(|it| header(it).1.is_empty()) {
            return Ok(None);
        }
    }
    let headers = plain.cells.grid.first().cloned();
    library::read_bare(plain, run).map(|()| headers)
}

/// Whether a column is among those that a family has read, which may have gained their units.
pub(super) fn is_among(header: &str, read: &[String]) -> bool {
    read.iter()
        .filter_map(|it| it.strip_prefix(header))
        .any(|it| it.is_empty() || it.starts_with(" ("))
}

/// The row that heads a second table: words over numbers, after an empty line or a title.
pub(super) fn second_table(rows: &[Row]) -> Option<usize> {
    let has_number = |row: &Row| row.texts().any(|it| it.starts_with(|c: char| c.is_ascii_digit()));
    let is_header = |at: &usize| {
        let (row, above) = (&rows[*at], at.checked_sub(1).map(|it| &rows[it]));
        row.cells.len() > 1
            && !has_number(row)
            && rows.get(at + 1).is_some_and(has_number)
            && above.is_none_or(|it| it.number + 1 < row.number || it.cells.len() == 1)
    };
    (0..rows.len()).filter(is_header).nth(1).map(|at| rows[at].number)
}

/// Of a catalogue, what names its parts and what has a unit. Its other columns are not ours to serve.
fn keep_sizes(cells: &mut description::Grid) {
    let is_kept = |text: &String| {
        let meaning = Meaning::of(text);
        [Column::PartNumber, Column::Cage, Column::Nsn].iter().any(|it| meaning.rank(*it).is_some())
            || text == "distribution"
            || meaning.rank(Column::Price).is_none() && !header(text).1.is_empty()
    };
    let kept: Vec<bool> = cells.first().into_iter().flatten().map(is_kept).collect();
    for row in cells {
        let mut kept = kept.iter();
        row.retain(|_| kept.next() == Some(&true));
    }
}

fn header_position(rows: &[Row], settings: &TableSettings) -> usize {
    let widest = rows.iter().take(SEARCHED_ROWS).map(|row| row.cells.len()).max().unwrap_or(0);
    let stated = rows.iter().position(|row| Some(row.number) == settings.header_row);
    stated.or_else(|| rows.iter().position(|row| row.cells.len() * 2 > widest)).unwrap_or(0)
}

fn width(row: &Row) -> u32 {
    row.cells.last().map_or(0, |cell| cell.column + 1).min(MOST_COLUMNS)
}

fn sample(rows: &[Row], settings: &TableSettings) -> description::Grid {
    let Some((head, rest)) = rows[header_position(rows, settings)..].split_first() else {
        return Vec::new();
    };
    let (headers, rest) = headed(head, rest);
    let cells = |row: &Row| (0..width(head)).map(|at| row.text(at).to_owned()).collect();
    let rows = rest.iter().filter(|row| row.cells.len() > 1).take(SEARCHED_ROWS);
    [headers].into_iter().chain(rows.map(cells)).collect()
}

/// The headers, and the rows that follow them.
fn headed<'a>(head: &Row, rest: &'a [Row]) -> (Vec<String>, &'a [Row]) {
    let headers: Vec<String> = (0..width(head)).map(|at| head.text(at).to_owned()).collect();
    let joined =
        rest.split_first().and_then(|(row, rest)| Some((with_units(&headers, row)?, rest)));
    joined.unwrap_or((headers, rest))
}

/// A row of units under the headers becomes part of them.
fn with_units(headers: &[String], row: &Row) -> Option<Vec<String>> {
    let joined = |(text, at): (&String, u32)| match row.text(at).trim_matches(['(', ')', '[', ']'])
    {
        unit if description::cell(unit).is_none() || header(text).1 == unit => Some(text.clone()),
        unit => Some(format!("{text} ({unit})")).filter(|it| !header(it).1.is_empty()),
    };
    headers
        .iter()
        .zip(0..)
        .map(joined)
        .collect::<Option<Vec<_>>>()
        .filter(|_| row.texts().any(|it| description::cell(it).is_some()))
}

fn text_of(cell: &Cell, settings: &TableSettings, decimals: &mut Decimals) -> String {
    let is_figure = cell.text.contains([',', '.'])
        && cell.text.bytes().all(|it| b"0123456789,.- ".contains(&it));
    let settled = match settings.decimal {
        _ if cell.kind == CellType::Number => Some(cell.text.to_string()),
        Some(mark) if is_figure => decimal(&cell.text, mark),
        _ => None,
    };
    // Beside decimal commas, 1.125 would pass for 1125.
    let is_doubtful = |text: &&String| text.split_once('.').is_some_and(|it| it.1.len() == 3);
    decimals.settled.extend(settled.iter().filter(is_doubtful).cloned());
    settled.unwrap_or_else(|| cell.text.to_string())
}

/// A total, a rule, a Markdown fence, a comment, or words that stand alone.
fn is_note(row: &Row, width: u32) -> bool {
    let first = row.texts().next().unwrap_or_default();
    let is_prose = first.split(' ').count() > 2 || first.to_lowercase().starts_with("distribution");
    // `# 10` is the size of a screw.
    let is_remark = first.starts_with("```") || first.starts_with("# ") || is_prose;
    is_label_of_total(first) || is_rule(row) || width > 1 && row.cells.len() == 1 && is_remark
}

/// Whether nothing rules out that `36.000` is thousands, and something speaks for it.
fn may_have_decimal_commas(grid: &Grid, rows: &[&Row], settings: &TableSettings) -> bool {
    let needs_comma = |text: &str| {
        text.contains(',')
            && decimal(text, DecimalMark::Comma).is_some()
            && decimal(text, DecimalMark::Point).is_none()
    };
    match grid.separator {
        _ if settings.decimal.is_some() => false,
        Some(';') => true,
        Some(',') => false,
        _ => rows.iter().flat_map(|row| row.texts()).any(needs_comma),
    }
}

fn plain(grid: &Grid, settings: &TableSettings, report: &mut Report) -> Result<Plain, ReadError> {
    let (place, start) = (&grid.place, header_position(&grid.rows, settings));
    let (titles, rest) = grid.rows.split_at(start);
    let (head, rest) = rest
        .split_first()
        .ok_or_else(|| ReadError::unreadable(&place.file, "it is empty", "Add its rows"))?;
    let width = width(head);
    let (headers, rest) = headed(head, rest);
    let (mut notes, mut rows) = (titles.to_vec(), Vec::new());
    for row in rest {
        let here = place.at_row(row.number);
        if is_note(row, width) {
            report.leave_out(here, format!("it is a total or a note: {}", listed(row)));
            notes.push(row.clone());
        } else if row.texts().eq(head.texts()) {
            report.leave_out(here, "it repeats the header");
        } else if row.cells.last().is_some_and(|cell| cell.column >= width) {
            report.leave_out(
                here,
                "it has more cells than the header. Put in quotes a cell that holds the separator",
            );
        } else {
            rows.push(row);
        }
    }

    let stated = stated_marking(&notes, place, settings, report)?;
    let is_controlled = notes.iter().any(|row| row.texts().any(speaks_of_export_control));
    let position = |column| {
        headers.iter().zip(0..).find(|it| Meaning::of(it.0).rank(column).is_some()).map(|it| it.1)
    };
    let positions = MARKINGS.map(|column| (column, position(column)));
    let marking = |row: &Row| {
        of_row(|column| {
            let at = positions.iter().find(|it| it.0 == column)?.1;
            let of_table = match column {
                Column::Distribution => stated.as_deref(),
                Column::ExportControl => is_controlled.then_some("yes"),
                _ => None,
            };
            let own = at.and_then(|at| row.cell(at)).map(|cell| cell.text.as_str());
            own.or(settings.constants.get(&column).map(String::as_str)).or(of_table)
        })
    };
    let markings: Vec<String> = rows.iter().map(|row| marking(row)).collect();
    let is_marked = markings.iter().any(|it| !it.is_empty());
    let may_have_commas = may_have_decimal_commas(grid, &rows, settings);
    let mut decimals = Decimals { may_have_commas, ..Decimals::default() };
    let shown: Vec<u32> = (0..width).filter(|at| Some(*at) != positions[0].1).collect();
    let mut cells = vec![
        shown
            .iter()
            .map(|at| headers[*at as usize].clone())
            .chain(is_marked.then(|| "distribution".to_owned()))
            .collect(),
    ];
    for (row, marking) in rows.iter().zip(markings) {
        // So that a row's place is its number.
        cells.resize(cells.len().max(row.number - 1), Vec::new());
        let texts = shown.iter().map(|at| {
            row.cell(*at).map(|cell| text_of(cell, settings, &mut decimals)).unwrap_or_default()
        });
        cells.push(texts.chain(is_marked.then_some(marking)).collect());
    }
    let reading = Reading {
        place: place.clone(),
        format: grid.format.clone(),
        header_row: Some(head.number),
        rows: rows.len(),
        ..Reading::default()
    };
    Ok(Plain { reading, cells: Fetched { grid: cells, decimals } })
}
