//! XLSX, XLSB, XLS and ODS workbooks.

use std::collections::BTreeMap;
use std::io::{self, BufReader, Cursor, Read};
use std::panic::{AssertUnwindSafe, catch_unwind};

use calamine::{Data, Dimensions, Reader, SheetType, SheetVisible, Sheets};
use zip::ZipArchive;

use super::grid::{Budget, Cell, CellType, Grid, Row};
use super::ods;
use crate::reader::input::LARGEST_FILE;
use crate::reader::{Place, ReadError, Run};

type Workbook<'a> = Sheets<Cursor<&'a [u8]>>;

const ZIP: &[u8] = b"PK\x03\x04";
const COMPOUND_FILE: &[u8] = b"\xD0\xCF\x11\xE0";

/// The most cells of an ODS file, empty ones between its values included.
const MOST_ODS_CELLS: u64 = 10_000_000;

/// Whether a file is one of the containers in which workbooks come.
pub fn is_container(head: &[u8]) -> bool {
    head.starts_with(ZIP) || head.starts_with(COMPOUND_FILE)
}

/// The sheets that are to be read.
pub fn grids(file: &str, bytes: &[u8], run: &mut Run) -> Result<Vec<Grid>, ReadError> {
    // calamine indexes by what the file says, and a damaged file can make it panic.
    catch_unwind(AssertUnwindSafe(|| read(file, bytes, run)))
        .unwrap_or_else(|_| Err(damaged(file, "its structure is broken")))
}

fn damaged(file: &str, why: impl std::fmt::Display) -> ReadError {
    ReadError::unreadable(
        file,
        format!("it cannot be read as a workbook ({why})"),
        "Open it in a spreadsheet program and save it again, with no password",
    )
}

fn open<'a>(file: &str, bytes: &'a [u8]) -> Result<(Workbook<'a>, Vec<ods::Sheet>), ReadError> {
    let data = Cursor::new(bytes);
    if bytes.starts_with(COMPOUND_FILE) {
        return Ok((Sheets::Xls(Reader::new(data).map_err(|e| damaged(file, e))?), Vec::new()));
    }
    let mut archive = ZipArchive::new(data.clone()).map_err(|e| damaged(file, e))?;
    // The sizes that an archive declares may be false, so it is unpacked once to count.
    let limit = (bytes.len() as u64 * 200).clamp(32 << 20, LARGEST_FILE);
    let mut unpacked = 0;
    for index in 0..archive.len() {
        let entry = archive.by_index(index).map_err(|e| damaged(file, e))?;
        let mut entry = entry.take(limit - unpacked + 1);
        unpacked += io::copy(&mut entry, &mut io::sink()).map_err(|e| damaged(file, e))?;
        if unpacked > limit {
            let cause = format!("it unpacks to more than {} MiB", limit >> 20);
            return Err(ReadError::unreadable(file, cause, "Save its sheets as CSV"));
        }
    }
    if let Ok(content) = archive.by_name("content.xml") {
        let layout = ods::sheets(BufReader::new(content)).map_err(|e| damaged(file, e))?;
        check_extent(file, &layout)?;
        return Ok((Sheets::Ods(Reader::new(data).map_err(|e| damaged(file, e))?), layout));
    }
    let workbook = if archive.index_for_name("xl/workbook.bin").is_some() {
        Sheets::Xlsb(Reader::new(data).map_err(|e| damaged(file, e))?)
    } else {
        Sheets::Xlsx(Reader::new(data).map_err(|e| damaged(file, e))?)
    };
    Ok((workbook, Vec::new()))
}

fn check_extent(file: &str, sheets: &[ods::Sheet]) -> Result<(), ReadError> {
    let cells = |sheet: &&ods::Sheet| u64::from(sheet.rows) * u64::from(sheet.columns);
    let all = sheets.iter().map(|sheet| cells(&sheet)).fold(0, u64::saturating_add);
    match sheets.iter().max_by_key(cells) {
        Some(ods::Sheet { rows, columns, .. }) if all > MOST_ODS_CELLS => {
            let cause = format!(
                "its sheets span more than {MOST_ODS_CELLS} cells; one has values as far as row \
                 {rows} and column {columns}"
            );
            Err(ReadError::unreadable(
                file,
                cause,
                "Delete stray values, or save it as XLSX or CSV",
            ))
        }
        _ if sheets.iter().map(|it| it.bytes).fold(0, u64::saturating_add) > LARGEST_FILE => {
            let cause = format!("its repeated cells come to more than {} MiB", LARGEST_FILE >> 20);
            Err(ReadError::unreadable(file, cause, "Delete stray values, or split it"))
        }
        _ => Ok(()),
    }
}

fn read(file: &str, bytes: &[u8], run: &mut Run) -> Result<Vec<Grid>, ReadError> {
    let (mut workbook, layout) = open(file, bytes)?;
    let format = match workbook {
        Sheets::Xls(_) => "XLS",
        Sheets::Xlsx(_) => "XLSX",
        Sheets::Xlsb(_) => "XLSB",
        Sheets::Ods(_) => "ODS",
    };
    let (mut grids, mut budget) = (Vec::new(), Budget::new());
    let sheets = workbook.sheets_metadata().to_vec();
    for (index, sheet) in sheets.into_iter().enumerate() {
        let place = Place { sheet: Some(sheet.name.clone()), ..Place::file(file) };
        let settings = run.settings.table(file, Some(&sheet.name));
        if sheet.typ != SheetType::WorkSheet || settings.skip == Some(true) {
            run.report.passed_over.push(place);
        } else if sheet.visible != SheetVisible::Visible && settings.sheet.is_none() {
            let cause = "the sheet is hidden. To read it, unhide it or name it in site.toml";
            run.report.leave_out(place, cause);
        } else {
            let mut cells = Cells { rows: BTreeMap::new(), budget: &mut budget, place: &place };
            cells.read(&mut workbook, &sheet.name)?;
            let mut merged = layout.get(index).into_iter().flat_map(|sheet| &sheet.merged);
            merged.try_for_each(|region| cells.fill_down(region))?;
            let row = |(index, cells)| Row { number: index as usize + 1, cells, fields: None };
            let rows = cells.rows.into_iter().map(row).collect();
            grids.push(Grid { place, format: format.to_owned(), separator: None, rows });
        }
    }
    Ok(grids)
}

/// One sheet's cells, as they are gathered.
struct Cells<'a> {
    rows: BTreeMap<u32, Vec<Cell>>,
    budget: &'a mut Budget,
    place: &'a Place,
}

impl Cells<'_> {
    fn read(&mut self, workbook: &mut Workbook, sheet: &str) -> Result<(), ReadError> {
        let file = &self.place.file;
        let merged = if let Sheets::Xlsx(xlsx) = workbook {
            // Cell by cell: a range would hold every empty cell up to the farthest one.
            let mut reader = xlsx.worksheet_cells_reader(sheet).map_err(|e| damaged(file, e))?;
            while let Some((cell, style)) =
                reader.next_cell_with_style_id().map_err(|e| damaged(file, e))?
            {
                let format = reader.styles().get(style).and_then(|it| it.number_format.as_ref());
                let format = format.map_or("", |format| &format.format_code);
                self.add(cell.get_position(), &cell.get_value().clone().into(), format)?;
            }
            drop(reader);
            xlsx.merge_cells_by_sheet_name(sheet).map_err(|e| damaged(file, e))?
        } else {
            let range = workbook.worksheet_range(sheet).map_err(|e| damaged(file, e))?;
            let (top, left) = range.start().unwrap_or_default();
            for (row, cells) in (top..).zip(range.rows()) {
                for (column, data) in (left..).zip(cells) {
                    self.add((row, column), data, "")?;
                }
            }
            match workbook {
                Sheets::Xls(xls) => xls.merge_cells_by_sheet_name(sheet).unwrap_or_default(),
                _ => Vec::new(),
            }
        };
        merged.iter().try_for_each(|region| self.fill_down(region))
    }

    fn add(
        &mut self,
        (row, column): (u32, u32),
        data: &Data,
        format: &str,
    ) -> Result<(), ReadError> {
        let (kind, text) = match data {
            Data::Empty => return Ok(()),
            Data::Int(number) => (CellType::Number, padded(number.to_string(), format)),
            Data::Float(number) => (CellType::Number, padded(decimal(*number), format)),
            Data::DateTime(time) => {
                let (year, month, day, ..) = time.to_ymd_hms_milli();
                (CellType::Date, format!("{year:04}-{month:02}-{day:02}"))
            }
            Data::DateTimeIso(time) => (CellType::Date, time.chars().take(10).collect()),
            Data::DurationIso(time) => (CellType::Date, time.clone()),
            Data::Bool(truth) => (CellType::Text, truth.to_string().to_uppercase()),
            Data::String(_) | Data::Error(_) => (CellType::Text, data.to_string()),
        };
        self.budget.spend(&text, self.place)?;
        if let Some(cell) = Cell::new(column, kind, &text) {
            insert(self.rows.entry(row).or_default(), cell);
        }
        Ok(())
    }

    /// A cell that is merged down over several rows belongs to each of them.
    fn fill_down(&mut self, region: &Dimensions) -> Result<(), ReadError> {
        let ((top, column), (bottom, _)) = (region.start, region.end);
        let first = self.rows.get(&top).and_then(|row| row.iter().find(|it| it.column == column));
        let Some(first) = first.filter(|_| top < bottom).cloned() else { return Ok(()) };
        for (_, row) in self.rows.range_mut(top + 1..=bottom) {
            self.budget.spend(&first.text, self.place)?;
            insert(row, first.clone());
        }
        Ok(())
    }
}

fn insert(row: &mut Vec<Cell>, cell: Cell) {
    if let Err(index) = row.binary_search_by_key(&cell.column, |cell| cell.column) {
        row.insert(index, cell);
    }
}

/// With the 15 digits that a spreadsheet shows, so that 0.1 + 0.2 is 0.3, and with no exponent.
fn decimal(number: f64) -> String {
    if number.fract() == 0.0 {
        return number.to_string();
    }
    format!("{number:.14e}").parse().unwrap_or(number).to_string()
}

/// Adds the zeros that a format such as `00000` or `000.00` shows. It never rounds.
fn padded(number: String, format: &str) -> String {
    let (before, after) = format.split_once('.').unwrap_or((format, ""));
    let is_zeros = before.len() > 1 && before.bytes().chain(after.bytes()).all(|b| b == b'0');
    if !is_zeros || format.len() > 40 || number.starts_with('-') {
        return number;
    }
    let (whole, fraction) = number.split_once('.').unwrap_or((&number, ""));
    let (before, after) = (before.len(), after.len());
    format!("{whole:0>before$}.{fraction:0<after$}").trim_end_matches('.').to_owned()
}
