//! The values of one row, by the names of their columns.

use std::borrow::Cow;

use encoding_rs::WINDOWS_1252;
use jiff::civil::Date;
use pdml_toolkit::identifier::{Cage, is_placeholder};

use super::delimited::{Cells, Damage};
use super::faults::Faults;
use super::file::DataFile;
use super::layout::Subject;
use super::niin::Niin;
use crate::reader::ReadError;
use crate::reader::error::quoted;

pub struct Row<'a> {
    cells: &'a Cells,
    file: &'a DataFile,
    faults: &'a mut Faults,
    left_out: bool,
}

impl<'a> Row<'a> {
    pub fn new(cells: &'a Cells, file: &'a DataFile, faults: &'a mut Faults) -> Self {
        Self { cells, file, faults, left_out: false }
    }

    pub fn subject(&self) -> Subject {
        self.file.header.layout.subject
    }

    pub fn is_left_out(&self) -> bool {
        self.left_out
    }

    pub fn leave_out<T>(&mut self, cause: impl Into<String>) -> Option<T> {
        self.faults.add(self.cells.number, cause.into(), true);
        self.left_out = true;
        None
    }

    pub fn warn(&mut self, cause: impl Into<String>) {
        self.faults.add(self.cells.number, cause.into(), false);
    }

    /// Whether it holds values, which can be trusted to stand under their headers.
    pub fn fits_the_header(&mut self) -> Result<bool, ReadError> {
        let (cells, headers) = (self.cells, &self.file.header.texts);
        let width = headers.iter().rposition(|text| !text.is_empty()).map_or(0, |last| last + 1);
        if cells.number <= self.file.header.row {
            let filled = cells.iter().filter(|cell| !cell.is_empty()).count();
            if cells.number < self.file.header.row && filled * 2 > width {
                self.leave_out::<()>("it stands above the header");
            }
            return Ok(false);
        }
        if cells.is_unended && cells.len() < width {
            return Err(Damage::CutShort { row: cells.number }.in_file(&self.file.place));
        }
        if cells.len() < width || (width..cells.len()).any(|at| !cells.get(at).is_empty()) {
            self.leave_out::<()>(format!(
                "the header has {width} cells and this row {}, so its values may have shifted",
                cells.len()
            ));
        } else if cells.iter().zip(headers).all(|(cell, header)| cell == header.as_bytes()) {
            self.leave_out::<()>("it repeats the header");
        } else if cells.is_open {
            self.warn("the file ends here with no line break. Check that it is whole");
        }
        Ok(!self.left_out)
    }

    /// Empty if the file has no such column. It never holds a tab or another control character.
    pub fn text(&self, column: &str) -> Cow<'a, str> {
        let bytes = self.file.header.position(column).map(|at| self.cells.get(at));
        let bytes = bytes.unwrap_or_default().trim_ascii();
        let text = match (self.file.encoding, str::from_utf8(bytes)) {
            (None, Ok(text)) => Cow::Borrowed(text),
            (chosen, _) => chosen.unwrap_or(WINDOWS_1252).decode_without_bom_handling(bytes).0,
        };
        let is_odd = |c: char| c.is_control() || matches!(c, '\u{FFFE}' | '\u{FFFF}');
        let is_printable = bytes.iter().all(|byte| (b' '..=b'~').contains(byte));
        if !(is_printable && self.file.encoding.is_none()) && text.contains(is_odd) {
            let words: Vec<_> = text.split(is_odd).filter(|words| !words.is_empty()).collect();
            return words.join(" ").into();
        }
        text
    }

    /// The row is left out if it has none.
    pub fn niin(&mut self, column: &str) -> Option<(Niin, Option<u16>)> {
        let text = self.text(column);
        match Niin::parse(&text) {
            Ok(found) => Some(found),
            Err(_) if text.is_empty() => self.leave_out(format!("it has no {column}")),
            Err(_) if text.len() > 60 => {
                self.leave_out(format!("{column}: {} is not a stock number", quoted(&text)))
            }
            Err(error) => self.leave_out(format!("{column}: {error}")),
        }
    }

    pub fn class(&mut self, column: &str) -> Option<u16> {
        self.value(column, "supply class", |text| {
            (matches!(text.len(), 3 | 4) && is_digits(text)).then(|| text.parse().ok())?
        })
    }

    /// The item name code, with any zeros that it has lost.
    pub fn name_code(&self) -> String {
        let text = self.text("INC");
        if text.len() < 5 && is_digits(&text) { format!("{text:0>5}") } else { text.into_owned() }
    }

    /// `None` also for a backtick and four digits: a zero in its place would name another company.
    pub fn cage(&self) -> Option<Cage> {
        let text = self.text("CAGE_CODE");
        Cage::parse(&text).ok().filter(|_| !text.starts_with('`') || text.len() > 5)
    }

    /// An exact decimal. Empty also for zero, which stands for an item that has no price.
    pub fn price(&mut self) -> String {
        self.value("UNIT_PRICE", "price", decimal).filter(|price| price != "0").unwrap_or_default()
    }

    /// In ISO 8601, or empty.
    pub fn date(&mut self, column: &str) -> String {
        self.value(column, "date such as 31-JAN-2024", date).unwrap_or_default()
    }

    fn value<T>(&mut self, column: &str, what: &str, parse: fn(&str) -> Option<T>) -> Option<T> {
        let text = self.text(column);
        let value = parse(&text);
        if value.is_none() && !is_placeholder(&text) {
            self.warn(format!("{column}: {} is no {what}, and was read as empty", quoted(&text)));
        }
        value
    }
}

fn is_digits(text: &str) -> bool {
    !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit())
}

/// `000001127.50` and `$1,127.50` are `1127.5`. A comma with no point after it may be a decimal one.
fn decimal(text: &str) -> Option<String> {
    let text = text.trim_start_matches('$');
    let (whole, fraction) = text.split_once('.').unwrap_or((text, ""));
    let is_grouped = whole.split(',').skip(1).all(|group| group.len() == 3 && !fraction.is_empty());
    let whole = whole.replace(',', "");
    (is_grouped && is_digits(&format!("{whole}{fraction}"))).then(|| {
        let (whole, fraction) = (whole.trim_start_matches('0'), fraction.trim_end_matches('0'));
        format!("{whole:0>1}{}{fraction}", if fraction.is_empty() { "" } else { "." })
    })
}

fn date(text: &str) -> Option<String> {
    const MONTHS: &str = "JAN FEB MAR APR MAY JUN JUL AUG SEP OCT NOV DEC";
    let mut parts = text.split(' ').next()?.splitn(3, '-');
    let (first, month, last) = (parts.next()?, parts.next()?, parts.next()?);
    let named = MONTHS.split(' ').zip(1..).find(|(name, _)| name.eq_ignore_ascii_case(month));
    let (year, month, day) = match named {
        Some((_, month)) => (last, month, first),
        None if first.len() == 4 => (first, month.parse().ok()?, last),
        None => return None,
    };
    let year = match (year.len(), year.parse::<i16>().ok()?) {
        (4, year) => year,
        // The catalogue began in the 1950s.
        (2, year @ 50..) => 1900 + year,
        (2, year @ 0..) => 2000 + year,
        _ => return None,
    };
    Some(Date::new(year, month, day.parse().ok()?).ok()?.to_string())
}
