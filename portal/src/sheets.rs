//! Tables as CSV and XLSX. No cell becomes a formula, and no part number a number or a date.

use std::borrow::Cow;

use pdml_toolkit::Text;
use rust_xlsxwriter::{DocProperties, ExcelDateTime, Format, Workbook, XlsxError};

use crate::Problem;
use crate::federation::Release;

pub(crate) const CSV: &str = "text/csv; charset=utf-8";
pub(crate) const XLSX: &str = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet";

/// Of the usual columns, the one whose cells are numbers, where they can be.
pub(crate) const QUANTITY: &str = "quantity";
const INCOMPLETE: &str = "incomplete";

/// What a spreadsheet keeps of a number.
const MOST_DIGITS: usize = 15;
const WIDEST_COLUMN_PIXELS: u32 = 400;

pub(crate) struct Sheet {
    title: &'static str,
    /// Each with whether its cells are numbers, where they can be.
    headers: Vec<(String, bool)>,
    /// An empty cell has no value.
    rows: Vec<Vec<Text>>,
    release: Option<Release>,
}

impl Sheet {
    pub fn new(title: &'static str, headers: Vec<&'static str>, rows: Vec<Vec<Text>>) -> Self {
        let headers = headers.into_iter().map(|it| (it.to_owned(), it == QUANTITY));
        Self::of_columns(title, headers.collect(), rows)
    }

    pub fn of_columns(
        title: &'static str,
        headers: Vec<(String, bool)>,
        rows: Vec<Vec<Text>>,
    ) -> Self {
        Self { title, headers, rows, release: None }
    }

    /// Adds a column whose first cell says what is missing, if anything is.
    #[must_use]
    pub fn lacking(self, faults: &[String]) -> Self {
        if faults.is_empty() { self } else { self.noting(INCOMPLETE, &faults.join(" ")) }
    }

    /// Adds a column that gives the marking and the access level, and prints them on every page.
    #[must_use]
    pub fn released(self, release: Option<Release>) -> Self {
        let is_complete = self.headers.iter().all(|it| it.0 != INCOMPLETE);
        match release {
            Some(it) => Self { release, ..self.noting("access", &it.sentence(is_complete)) },
            None => self,
        }
    }

    pub fn noting(mut self, header: &'static str, note: &str) -> Self {
        self.headers.push((header.to_owned(), false));
        self.rows.resize(self.rows.len().max(1), Vec::new());
        for row in &mut self.rows {
            row.resize(self.headers.len(), Text::default());
        }
        self.rows[0][self.headers.len() - 1] = note.into();
        self
    }

    pub fn csv(&self) -> Result<Vec<u8>, Problem> {
        let mut writer = csv::Writer::from_writer(Vec::new());
        writer
            .write_record(self.headers.iter().map(|it| harmless(&it.0, false).into_owned()))
            .map_err(Problem::internal)?;
        for row in &self.rows {
            for ((_, is_numeric), cell) in self.headers.iter().zip(row) {
                let cell = harmless(cell, *is_numeric);
                writer.write_field(cell.as_bytes()).map_err(Problem::internal)?;
            }
            writer.write_record(None::<&[u8]>).map_err(Problem::internal)?;
        }
        writer.into_inner().map_err(Problem::internal)
    }

    pub fn xlsx(&self) -> Result<Vec<u8>, Problem> {
        self.workbook().map_err(|error| {
            match error {
        XlsxError::RowColumnLimitError | XlsxError::MaxStringLengthExceeded => Problem::TooLarge(
            "the table has more rows, or a longer cell, than a workbook holds. Take it as CSV"
                .to_owned(),
        ),
        other => Problem::internal(other),
    }
        })
    }

    fn workbook(&self) -> Result<Vec<u8>, XlsxError> {
        let mut workbook = Workbook::new();
        // The same data gives the same bytes.
        let created = ExcelDateTime::from_ymd(2000, 1, 1)?;
        workbook.set_properties(&DocProperties::new().set_creation_datetime(&created));
        let (bold, text) = (Format::new().set_bold(), Format::new().set_num_format("@"));
        let sheet = workbook.add_worksheet().set_name(self.title)?;
        if let Some(release) = self.release {
            let banner = format!("&C{}", release.marking);
            sheet.set_header(&banner).set_footer(&banner);
        }
        sheet.write_row_with_format(0, 0, self.headers.iter().map(|it| it.0.as_str()), &bold)?;
        for (row, cells) in (1..).zip(&self.rows) {
            let cells = (0..).zip(self.headers.iter().zip(cells));
            for (column, (header, cell)) in cells.filter(|(_, (_, cell))| !cell.is_empty()) {
                let fits = cell.bytes().filter(u8::is_ascii_digit).count() <= MOST_DIGITS;
                match cell.parse::<f64>() {
                    Ok(number) if header.1 && is_decimal(cell) && fits => {
                        sheet.write_number(row, column, number)?
                    }
                    _ => sheet.write_string_with_format(row, column, cell.as_str(), &text)?,
                };
            }
        }
        sheet.set_freeze_panes(1, 0)?.set_autofit_max_width(WIDEST_COLUMN_PIXELS).autofit();
        workbook.save_to_buffer()
    }
}

fn harmless(cell: &str, may_be_number: bool) -> Cow<'_, str> {
    let is_formula =
        cell.trim_start().starts_with(['=', '+', '-', '@']) && !(may_be_number && is_decimal(cell));
    if is_formula { format!("'{cell}").into() } else { cell.into() }
}

fn is_decimal(text: &str) -> bool {
    let unsigned = text.strip_prefix('-').unwrap_or(text);
    unsigned.bytes().all(|byte| byte.is_ascii_digit() || byte == b'.')
        && text.parse::<f64>().is_ok()
}
