//! Tables in text files and workbooks, recognised by their headers.
//!
//! A file becomes a [`Grid`] of cells; its header says what [`Kind`] of table that is and which
//! [`Column`] is where; the kind turns each row into records.

mod body;
mod column;
mod convention;
mod date;
mod delimited;
mod designator;
mod encoding;
mod fitness;
mod grid;
mod header;
mod heading;
mod kind;
mod level;
mod line;
mod marking;
mod matrix;
mod number;
mod ods;
mod range;
mod rows;
pub(super) mod sizes;
mod title;
mod workbook;

pub use column::Column;
pub use date::DateOrder;
pub use kind::Kind;
pub use marking::{
    EXPORT_CONTROLLED, MARKINGS, marking, of_row, restricting, speaks_of_export_control,
};
pub use number::DecimalMark;
pub(crate) use rows::read_rows;

use std::collections::{BTreeMap, BTreeSet, HashSet};

use super::{Input, Place, ReadError, Reader, Reading, Report, Run};
use crate::settings::TableSettings;
use column::among;
use delimited::Delimited;
use grid::{Cell, CellType, Grid, Row};
use header::Header;
use kind::{Known, Manuals};
use line::Table;

const TABLE_EXTENSIONS: &str = "csv tsv tab psv xlsx xlsm xlsb xls ods";
/// Prose, code and old copies, which may hold what looks like a table.
const OTHER_EXTENSIONS: &str =
    "md rst htm html svg json toml yaml yml py sh js sql log bak old orig tmp part crdownload";

pub(super) fn has_table_name(input: &Input) -> bool {
    among(TABLE_EXTENSIONS, &input.extension())
}

#[derive(Default)]
pub(super) struct TableReader {
    manuals: Manuals,
    /// Tables that take their number from a manual, which may come after them.
    side_tables: Vec<(Table, Kind, Reading)>,
    /// Bills of materials, which are read together, each with its place in the report if it has one.
    lists: Vec<(Table, Reading, Option<usize>)>,
    /// The parts in catalogues, after which lists may be named.
    known: Known,
}

impl Reader for TableReader {
    fn claims(&self, input: &Input, run: &Run) -> bool {
        let settings = run.settings.table(&input.name, None);
        let extension = input.extension();
        if input.alone || has_table_name(input) {
            return true;
        }
        if among(OTHER_EXTENSIONS, &extension) || input.name.ends_with('~') {
            return false;
        }
        if workbook::is_container(&input.head) {
            let holds = |name: &[u8]| input.head.windows(name.len()).any(|bytes| bytes == name);
            return !among("zip doc docx ppt pptx odt", &extension)
                && (holds(b"xl/work")
                    || holds(b"opendocument.spreadsheet")
                    || holds(b"W\0o\0r\0k\0b\0"));
        }
        let text = encoding::decode(&input.head, settings.encoding).text;
        encoding::is_text(&text) && {
            let place = Place::file(&input.name);
            let rows = Delimited::new(&text, &place, &settings).sample();
            let is_regular =
                rows.len() > 1 && delimited::regular_rows(&rows) * 10 >= rows.len() * 9;
            let is_header = |header: Header| {
                header.strength > 1 || header.row.is_some_and(|row| row.number == 1)
            };
            settings.describes_layout()
                || header::find(&rows, &place, &settings).is_some_and(is_header)
                || is_regular && (extension.is_empty() || among("txt dat", &extension))
        }
    }

    fn read(&mut self, input: Input, run: &mut Run) -> Result<(), ReadError> {
        let place = Place::file(&input.name);
        let bytes = input.into_bytes()?;
        let grids = if workbook::is_container(&bytes) {
            workbook::grids(&place.file, &bytes, run)?
        } else {
            text_grid(place, &bytes, run)?.into_iter().collect()
        };
        drop(bytes);
        for grid in grids {
            match recognise(grid, run)? {
                Some(found @ (_, Kind::FigureTitles | Kind::UsableOnCodes, _)) => {
                    self.side_tables.push(found);
                }
                Some((table, Kind::Structure, reading)) => {
                    // Once it is in the report, a file with the same bytes counts as a copy. But
                    // equal lists that are named after their files are two assemblies.
                    let place = table.has(Column::Parent).then_some(run.report.read.len());
                    run.report.read.extend(place.map(|_| reading.clone()));
                    self.lists.push((table, reading, place));
                }
                Some((table, kind, reading)) => self.emit(table, kind, reading, run)?,
                None => {}
            }
        }
        Ok(())
    }

    fn finish(&mut self, run: &mut Run) -> Result<(), ReadError> {
        let lists = std::mem::take(&mut self.lists);
        let tables: Vec<_> = lists.iter().map(|list| &list.0).collect();
        let mut tops = kind::read_lists(&tables, std::mem::take(&mut self.known), run.sink)?;
        for (index, (table, mut reading, place)) in lists.into_iter().enumerate() {
            reading.columns.splice(..0, tops.remove(&index).map(|origin| (origin, "parent")));
            let reading = settled(table, reading, &mut run.report);
            match place {
                Some(place) => run.report.read[place] = reading,
                None => run.report.read.push(reading),
            }
        }
        let mut side_tables = std::mem::take(&mut self.side_tables).into_iter();
        side_tables.try_for_each(|(table, kind, reading)| self.emit(table, kind, reading, run))
    }
}

impl TableReader {
    fn emit(
        &mut self,
        table: Table,
        kind: Kind,
        reading: Reading,
        run: &mut Run,
    ) -> Result<(), ReadError> {
        kind.read(&table, &mut self.manuals, run.sink)?;
        for row in table.rows.iter().filter(|_| matches!(kind, Kind::Catalogue | Kind::Variants)) {
            if let Some(cell) = table.cell(row, Column::PartNumber) {
                self.known.add(&cell.text, None);
            }
        }
        let reading = settled(table, reading, &mut run.report);
        run.report.read.push(reading);
        Ok(())
    }
}

/// Hands over the warnings of a table that has been read, and counts the rows that gave records.
fn settled(table: Table, reading: Reading, report: &mut Report) -> Reading {
    let mut warnings = table.warnings.into_inner();
    warnings.sort_by_key(|warning| warning.place.row);
    let mut seen = HashSet::new();
    warnings.retain(|warning| seen.insert((warning.place.row, warning.cause.clone())));
    let rows = table.rows.len() - warnings.iter().filter(|warning| warning.left_out).count();
    report.warnings.append(&mut warnings);
    Reading { rows, ..reading }
}

fn text_grid(place: Place, bytes: &[u8], run: &mut Run) -> Result<Option<Grid>, ReadError> {
    let settings = run.settings.table(&place.file, None);
    let decoded = encoding::decode(bytes, settings.encoding);
    if !encoding::is_text(&decoded.text) {
        let cause = "it is neither text nor a workbook. If it is compressed, unpack it";
        run.report.leave_out(place, cause);
        return Ok(None);
    }
    let text = Delimited::new(&decoded.text, &place, &settings);
    // Quotes that are wrong in a file which we do not understand anyway should not stop the site.
    let sample = text.sample();
    if settings.header_row.is_none()
        && header::find(&sample, &place, &settings).is_none()
        && !sizes::is_family(&sample, &settings)
    {
        return unrecognised(&sample, place, &settings, run).map(|()| None);
    }
    if let Some(doubt) = decoded.doubt {
        run.report.warn(place.clone(), doubt);
    }
    text.grid(place, decoded.encoding, &mut run.report).map(Some)
}

fn recognise(grid: Grid, run: &mut Run) -> Result<Option<(Table, Kind, Reading)>, ReadError> {
    let settings = run.settings.table(&grid.place.file, grid.place.sheet.as_deref());
    let header = header::find(&grid.rows, &grid.place, &settings);
    let sizes = sizes::read(&grid, header.as_ref().map(|it| it.kind), &settings, run)?;
    let Grid { place, format, separator, rows } = grid;
    let Some(mut header) = header else {
        return if sizes.is_some() { Ok(()) } else { unrecognised(&rows, place, &settings, run) }
            .map(|()| None);
    };
    let start =
        rows.partition_point(|row| Some(row.number) <= header.row.as_ref().map(|it| it.number));
    if let Some(other) = kind::changes::by_statuses(&header, &rows[start..], &place, &settings) {
        header = other;
    }
    let tree = header.tree_column(&rows[start..]);
    let has_units =
        [Column::Serial, Column::PropertyNumber].iter().any(|&it| header.meaning(it).count() > 0);
    let is_flat = matches!(header.kind, Kind::Catalogue | Kind::PropertyBook);
    if tree.is_some() && is_flat && !has_units && !settings.describes_layout() {
        header.kind = Kind::Structure;
    }
    let report = &mut run.report;
    let mut body = body::body(rows, &header, &place, &settings, report)?;
    let mut columns = header.assign(&body.rows, &place, &settings, report)?;
    if header.kind == Kind::Structure && !settings.columns.contains_key(&Column::Level) {
        if let Some(tree) = tree.filter(|tree| {
            columns.iter().all(|(&column, at)| at != tree || column == Column::FindNumber)
        }) {
            columns.entry(Column::Level).or_insert(tree);
        }
        matrix::level_out(&matrix::stairs(header.row.as_ref()), &mut body.rows, &mut columns);
    }

    let marking = body.marking.as_ref().or(run.settings.distribution.as_ref());
    let mut constants = constants(marking.map(String::as_str), &settings);
    if let Some(yes) = Cell::new(0, CellType::Text, "yes").filter(|_| body.is_export_controlled) {
        constants.entry(Column::ExportControl).or_insert(yes);
    }
    let currency = price_currency(&header, &columns);
    let mut table = Table {
        place,
        rows: body.rows,
        titles: body.titles,
        headings: body.headings,
        broken_rows: body.broken_rows,
        translations: kind::register::translations(&header),
        assemblies: header.assemblies.iter().map(|&at| (at, header.text(at))).collect(),
        columns,
        constants,
        currency,
        ..Table::default()
    };
    table.mend_whole_numbers();
    warn_of_lost_structure(&table, &header, tree, settings.kind.is_some());
    table.decimal_marks = convention::decide(&table, settings.decimal, separator, report)?;
    table.date_orders = convention::decide(&table, settings.date_order, separator, report)?;
    let mut reading = reading(&table, &header, format);
    let sizes = sizes.unwrap_or_default();
    reading.ignored_columns.retain(|it| !sizes::is_among(it, &sizes));
    Ok(Some((table, header.kind, reading)))
}

fn warn_of_lost_structure(table: &Table, header: &Header, tree: Option<u32>, is_kind_set: bool) {
    let is_flat = header.kind == Kind::Catalogue
        || header.kind == Kind::PropertyBook && !table.has(Column::ParentSerial);
    let quantity =
        header.meaning(Column::Quantity).next().filter(|_| header.kind == Kind::Catalogue);
    if let Some(index) = tree.or(quantity).filter(|_| is_flat && !is_kind_set) {
        table.warn(format!(
            "{} is not read, since the table was taken for a {}. If it is a bill of materials, set \
             kind = \"structure\" in site.toml",
            super::error::quoted(&header.text(index)),
            header.kind.name()
        ));
    }
}

fn constants(marking: Option<&str>, settings: &TableSettings) -> BTreeMap<Column, Cell> {
    (marking.map(|marking| (Column::Distribution, marking)).into_iter())
        .chain(settings.constants.iter().map(|(&column, text)| (column, text.as_str())))
        .filter_map(|(column, text)| Some((column, Cell::new(0, CellType::Text, text)?)))
        .collect()
}

fn price_currency(header: &Header, columns: &BTreeMap<Column, u32>) -> Option<&'static str> {
    number::split_currency(&header.text(*columns.get(&Column::Price)?).to_uppercase()).0
}

fn reading(table: &Table, header: &Header, format: String) -> Reading {
    let mut used: Vec<_> = table.columns.iter().map(|(column, &at)| (at, column.name())).collect();
    used.extend(table.assemblies.keys().map(|&at| (at, Column::Quantity.name())));
    used.extend(table.translations.keys().map(|&at| (at, Column::DocumentTitle.name())));
    used.sort_unstable();
    let cells = header.row.iter().chain(&table.rows).flat_map(|row| &row.cells);
    let mut ignored = BTreeSet::new();
    ignored.extend(cells.map(|cell| cell.column).filter(|&at| used.iter().all(|it| it.0 != at)));
    Reading {
        place: table.place.clone(),
        kind: header.kind.name(),
        format,
        header_row: header.row.as_ref().map(|row| row.number),
        columns: used.iter().map(|&(at, name)| (header.text(at), name)).collect(),
        ignored_columns: ignored.into_iter().map(|at| header.text(at)).collect(),
        rows: 0,
    }
}

fn unrecognised(
    rows: &[Row],
    place: Place,
    settings: &TableSettings,
    run: &mut Run,
) -> Result<(), ReadError> {
    let stated = rows.iter().find(|row| Some(row.number) == settings.header_row);
    let searched = || rows.iter().take(header::SEARCHED_ROWS);
    let widest = searched().map(|row| row.cells.len()).max().unwrap_or(0);
    let Some(row) = stated.or_else(|| searched().find(|row| row.cells.len() * 2 > widest)) else {
        match place.sheet {
            Some(_) => run.report.passed_over.push(place),
            None => run.report.leave_out(place, "the file is empty"),
        }
        return Ok(());
    };
    let seen = format!("row {} has {}", row.number, header::listed(row));
    if settings.describes_layout() {
        let needs = settings.kind.map_or("a column such as nsn or part_number", Kind::needs);
        return Err(ReadError::Unreadable {
            place,
            cause: format!("with what site.toml says of it, the table lacks {needs}; {seen}"),
            fix: "Check header_row, and the names under [table.columns]".to_owned(),
        });
    }
    if let Some(second) = sizes::second_table(rows) {
        let cause = format!(
            "it holds several tables; row {second} heads the second. Give each a file or sheet of \
             its own, or set skip = true"
        );
        run.report.leave_out(place, cause);
        return Ok(());
    }
    let has_values = row.texts().any(|text| text.starts_with(|c: char| c.is_ascii_digit()));
    let cause = format!(
        "its headers were not recognised; {seen}. Name its columns in site.toml: [[table]] \
         file = {:?}, {}then under [table.columns] each field with its header or number, as \
         in part_number = 2. Or set skip = true",
        place.file,
        if has_values { "header_row = 0 if it has no header, " } else { "" }
    );
    run.report.leave_out(place, cause);
    Ok(())
}
