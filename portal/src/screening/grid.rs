//! A pasted or saved list as rows of cells, before they mean anything.

use std::borrow::Cow;
use std::collections::HashMap;

use encoding_rs::{Encoding, UTF_16BE, UTF_16LE, WINDOWS_1252};
use pdml_toolkit::Text;
use pdml_toolkit::identifier::is_rounded;

use super::columns::{Heading, SEARCHED_ROWS};
use super::{MOST_ROWS, too_many_rows, unreadable};
use crate::Problem;

pub(super) const MOST_COLUMNS: usize = 200;
/// What a cell of a workbook holds.
const LONGEST_CELL: usize = 32_767;
const SEPARATORS: [char; 4] = [',', '|', ';', '\t'];
const SAMPLED_ROWS: usize = 200;

#[derive(Default)]
pub(super) struct Grid {
    /// Without those that are empty.
    pub rows: Vec<Row>,
    /// What a reader should know of how it was read.
    pub remarks: Vec<String>,
}

#[derive(Debug, Clone, Default)]
pub(super) struct Row {
    /// As a spreadsheet numbers it.
    pub line: usize,
    /// Up to the last that is not empty.
    pub cells: Vec<Text>,
    /// The columns in which a workbook has a date.
    pub dates: Vec<usize>,
}

impl Row {
    pub fn cell(&self, column: usize) -> &str {
        self.cells.get(column).map_or("", Text::as_str)
    }

    pub fn filled(&self) -> impl Iterator<Item = &str> {
        self.cells.iter().map(Text::as_str).filter(|cell| !cell.is_empty())
    }

    pub fn set(&mut self, column: usize, text: &str) -> Result<(), Problem> {
        let (text, line) = (plain(text), self.line);
        if text.is_empty() {
            return Ok(());
        }
        if column >= MOST_COLUMNS || text.len() > LONGEST_CELL {
            return Err(unreadable(format!(
                "row {line} has more than {MOST_COLUMNS} cells, or a cell of more than \
                 {LONGEST_CELL} characters. Put each number on a line of its own"
            )));
        }
        self.cells.resize(self.cells.len().max(column + 1), Text::default());
        self.cells[column] = text.into();
        Ok(())
    }
}

/// Without the blanks around it, and without what makes a spreadsheet take it as text.
pub(super) fn plain(cell: &str) -> &str {
    let is_blank = |c: char| c.is_whitespace() || c.is_control() || "\u{FEFF}\u{200B}".contains(c);
    let cell = cell.trim_matches(is_blank);
    let wrapped = cell.strip_prefix("=\"").and_then(|rest| rest.strip_suffix('"'));
    let guarded = || cell.strip_prefix('\'').filter(|rest| rest.starts_with(['=', '+', '-', '@']));
    wrapped.filter(|text| !text.contains('"')).or_else(guarded).unwrap_or(cell).trim()
}

impl Grid {
    pub fn push(&mut self, row: Row) -> Result<(), Problem> {
        if self.rows.len() > MOST_ROWS + SEARCHED_ROWS {
            return Err(too_many_rows());
        }
        // A list that was copied from a chat or a wiki comes between fences.
        self.rows
            .extend(Some(row).filter(|it| !it.cells.is_empty() && !it.cell(0).starts_with("```")));
        Ok(())
    }

    /// `text` has line feeds for its line ends.
    pub fn of_text(text: &str) -> Result<Self, Problem> {
        let declared = text.split_once('\n').and_then(|(first, rest)| {
            let (name, separator) = first.trim_matches('"').split_once('=')?;
            name.eq_ignore_ascii_case("sep").then_some((separator.chars().next()?, rest))
        });
        let (separator, text) = declared.unwrap_or_else(|| (separator(text), text));
        let mut grid = Self::default();
        for (line, cells) in (1..).zip(records(text, separator)) {
            let mut row = Row { line, ..Row::default() };
            cells.iter().enumerate().try_for_each(|(column, cell)| row.set(column, cell))?;
            grid.push(row)?;
        }
        Ok(grid)
    }
}

/// UTF-8 with or without a mark, UTF-16 or UTF-32, or else what Windows saves in the West. Every
/// line end becomes a line feed.
pub(super) fn decode(bytes: &[u8]) -> Result<String, Problem> {
    let zeros =
        |parity| bytes.iter().take(400).skip(parity).step_by(2).filter(|b| **b == 0).count();
    let is_wide = |parity| zeros(parity) * 4 > bytes.len().min(400) && zeros(1 - parity) == 0;
    let wide = [(1, UTF_16LE), (0, UTF_16BE)].into_iter().find(|(parity, _)| is_wide(*parity));
    let utf_32 = |unit: fn([u8; 4]) -> u32| -> String {
        bytes.as_chunks().0.iter().filter_map(|four| char::from_u32(unit(*four))).collect()
    };
    let marked = Encoding::for_bom(bytes).map(|(encoding, _)| encoding);
    let text = match (bytes, marked.or(wide.map(|(_, encoding)| encoding))) {
        ([0xFF, 0xFE, 0, 0, ..], _) => utf_32(u32::from_le_bytes),
        ([0, 0, 0xFE, 0xFF, ..], _) => utf_32(u32::from_be_bytes),
        (_, Some(encoding)) => encoding.decode(bytes).0.into_owned(),
        // Line by line, since rows of one file may have come from several programs.
        (_, None) => (bytes.split_inclusive(|byte| *byte == b'\n'))
            .map(|line| {
                let western = |_| WINDOWS_1252.decode_without_bom_handling(line).0;
                str::from_utf8(line).map_or_else(western, Cow::Borrowed)
            })
            .collect(),
    };
    let text = text.trim_start_matches('\u{FEFF}').trim_end_matches(['\0', '\u{1A}']);
    if text.starts_with("%PDF") || text.contains('\0') {
        return Err(unreadable("the file is neither text nor a workbook. Save it as CSV or XLSX"));
    }
    Ok(text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace('\r', "\n"))
}

/// The one that yields known headings, or else that parts most rows alike. A line feed if none
/// does: a part number may have a comma in it.
fn separator(text: &str) -> char {
    let merit = |separator: char| {
        let rows =
            records(text, separator).filter(|row| row.iter().any(|it| !plain(it).is_empty()));
        let rows: Vec<_> = rows.take(SAMPLED_ROWS).collect();
        let is_headed = rows.iter().take(SEARCHED_ROWS).any(|row| {
            (row.len() > 1) == (separator != '\n')
                && row.iter().any(|cell| Heading::of(plain(cell)).is_some_and(|(_, sure)| sure))
        });
        let mut widths: HashMap<usize, usize> = HashMap::new();
        for row in rows.iter().filter(|row| row.len() > 1) {
            *widths.entry(row.len()).or_default() += 1;
        }
        let (parted, alike) = (widths.values().sum::<usize>(), widths.into_values().max());
        let is_likely = parted * 2 > rows.len() || separator == '\t' && parted > 0;
        (is_headed, is_headed && separator != '\n', alike.filter(|_| is_likely))
    };
    let candidates = SEPARATORS.into_iter().chain(['\n']);
    candidates.max_by_key(|separator| merit(*separator)).unwrap_or('\n')
}

/// The `csv` crate skips empty lines, which shifts the rows' numbers, and lets an inch mark swallow
/// the rows after it.
fn records(mut text: &str, separator: char) -> impl Iterator<Item = Vec<Cow<'_, str>>> {
    std::iter::from_fn(move || {
        let (line, rest) = text.split_once('\n').unwrap_or((text, ""));
        if text.is_empty() {
            return None;
        } else if separator == ',' && is_one_number(line.trim()) {
            text = rest;
            return Some(vec![line.into()]);
        }
        let mut cells = Vec::new();
        loop {
            let (cell, rest) = quoted(text, separator).unwrap_or_else(|| {
                let (cell, rest) =
                    text.split_at(text.find([separator, '\n']).unwrap_or(text.len()));
                (cell.into(), rest)
            });
            // Empty cells past the limit take no room; one with text is kept, to be refused.
            if cells.len() <= MOST_COLUMNS {
                cells.push(cell);
            } else if !cell.trim().is_empty() {
                cells[MOST_COLUMNS] = cell;
            }
            let mut rest = rest.chars();
            let end = rest.next();
            text = rest.as_str();
            if end.is_none_or(|end| end == '\n') {
                return Some(cells);
            }
        }
    })
}

/// As a spreadsheet shows it: `5,31001E+12` or `5,310,006,379,541`.
fn is_one_number(line: &str) -> bool {
    let mut groups = line.split(',').enumerate();
    let is_group = |(at, group): (usize, &str)| {
        group.bytes().all(|byte| byte.is_ascii_digit())
            && (group.len() == 3 || at == 0 && group.len() < 3)
    };
    is_rounded(line) || line.len() > 8 && groups.all(is_group)
}

/// The cell at the start of `text` and what follows it, if the whole cell is in quotes.
fn quoted(text: &str, separator: char) -> Option<(Cow<'_, str>, &str)> {
    let is_padding = |c: char| c == ' ' && c != separator;
    let body = text.trim_start_matches(is_padding).strip_prefix('"')?;
    let mut end = body.find('"')?;
    while body[end + 1..].starts_with('"') {
        end += 2 + body[end + 2..].find('"')?;
    }
    let rest = body[end + 1..].trim_start_matches(is_padding);
    // In a bare list, a line is a number whatever quotes there are.
    let spans_lines = separator == '\n' && body[..end].contains('\n');
    (!spans_lines && (rest.is_empty() || rest.starts_with([separator, '\n'])))
        .then(|| (body[..end].replace("\"\"", "\"").into(), rest))
}
