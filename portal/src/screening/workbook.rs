//! The first sheet of an XLSX workbook that has anything on it.

use std::io::{self, Cursor, Read};
use std::panic::catch_unwind;

use calamine::{Data, Reader, SheetType, SheetVisible, Xlsx};
use zip::ZipArchive;

use super::grid::{Grid, Row};
use super::unreadable;
use crate::Problem;

const MOST_UNPACKED: u64 = 128 << 20;
/// A small workbook can name one long text in every cell.
const MOST_TEXT: usize = 16 << 20;
/// What a spreadsheet keeps of a number ends here.
const FIRST_ROUNDED: f64 = 1e15;

pub(super) fn is_workbook(bytes: &[u8]) -> bool {
    bytes.starts_with(b"PK\x03\x04") || bytes.starts_with(b"\xD0\xCF\x11\xE0")
}

pub(super) fn grid(bytes: &[u8]) -> Result<Grid, Problem> {
    // A damaged file can make calamine panic.
    catch_unwind(|| read(bytes)).unwrap_or_else(|_| Err(damaged("")))
}

fn damaged<E>(_: E) -> Problem {
    unreadable(
        "the file cannot be read as an XLSX workbook. Open it in a spreadsheet program, and save \
         it as XLSX with no password, or as CSV",
    )
}

fn too_large() -> Problem {
    Problem::TooLarge("the workbook holds too much. Save the one sheet, as XLSX or CSV".to_owned())
}

fn read(bytes: &[u8]) -> Result<Grid, Problem> {
    let mut archive = ZipArchive::new(Cursor::new(bytes)).map_err(damaged)?;
    let mut allowance = MOST_UNPACKED;
    for index in 0..archive.len() {
        let mut entry = archive.by_index(index).map_err(damaged)?.take(allowance + 1);
        let size = io::copy(&mut entry, &mut io::sink()).map_err(damaged)?;
        allowance = allowance.checked_sub(size).ok_or_else(too_large)?;
    }
    let mut workbook = Xlsx::new(Cursor::new(bytes)).map_err(damaged)?;
    let mut sheets = workbook.sheets_metadata().to_vec();
    sheets.retain(|it| it.typ == SheetType::WorkSheet && it.visible == SheetVisible::Visible);
    let mut first: Option<(String, Grid)> = None;
    for sheet in sheets {
        let grid = cells(&mut workbook, &sheet.name, first.is_some())?;
        match &mut first {
            _ if grid.rows.is_empty() => {}
            None => first = Some((sheet.name, grid)),
            Some((name, grid)) => grid.remarks.push(format!(
                "The sheet “{}” was not read, only “{name}”. To screen it, move it to the front.",
                sheet.name
            )),
        }
    }
    Ok(first.unwrap_or_default().1)
}

/// With `is_peek`, only as far as the first cell.
fn cells(workbook: &mut Xlsx<Cursor<&[u8]>>, sheet: &str, is_peek: bool) -> Result<Grid, Problem> {
    let mut reader = workbook.worksheet_cells_reader(sheet).map_err(damaged)?;
    let (mut grid, mut row, mut allowance) = (Grid::default(), Row::default(), MOST_TEXT);
    while let Some((cell, style)) = reader.next_cell_with_style_id().map_err(damaged)? {
        let (line, column) = (cell.get_position().0 as usize + 1, cell.get_position().1 as usize);
        if line != row.line {
            grid.push(std::mem::replace(&mut row, Row { line, ..Row::default() }))?;
        }
        let text = match Data::from(cell.get_value().clone()) {
            Data::Float(number) => {
                let format = reader.styles().get(style).and_then(|it| it.number_format.as_ref());
                shown(number, format.map_or("", |format| &format.format_code))
            }
            Data::DateTime(time) => {
                let (year, month, day, ..) = time.to_ymd_hms_milli();
                row.dates.push(column);
                format!("{year:04}-{month:02}-{day:02}")
            }
            other => other.to_string(),
        };
        allowance = allowance.checked_sub(text.len()).ok_or_else(too_large)?;
        row.set(if is_peek { 0 } else { column }, &text)?;
        if is_peek && !row.cells.is_empty() {
            break;
        }
    }
    grid.push(row)?;
    Ok(grid)
}

/// With the zeros that a format such as `00000` or `000.00` shows.
fn shown(number: f64, format: &str) -> String {
    if number.abs() >= FIRST_ROUNDED {
        return format!("{number:.5E}").replace('E', "E+");
    }
    let plain = format!("{number:.14e}").parse().unwrap_or(number).to_string();
    let decimals = |text: &str| text.split_once('.').map_or(0, |(_, after)| after.len());
    let is_zeros = format.len() <= 20 && format.bytes().all(|byte| matches!(byte, b'0' | b'.'));
    if is_zeros && decimals(&plain) <= decimals(format) {
        return format!(
            "{number:0width$.places$}",
            width = format.len(),
            places = decimals(format)
        );
    }
    plain
}
