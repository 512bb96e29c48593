//! A table of parts: its headings, and the rows below them.

use std::collections::BTreeSet;
use std::rc::Rc;

use super::grid::{self, Allowance, Row};
use super::heading::{self, Heading};
use super::html::{Content, Page};
use super::number::{Printed, is_absent};

pub const MOST_HEADING_ROWS: usize = 6;
/// Of a text that is repeated down the rows. A longer row across the table is a note, not a section.
pub(super) const LONGEST_LABEL: usize = 200;

pub struct Table {
    pub(super) element: usize,
    rows: Vec<Row>,
    /// The usual number of cells in a row.
    usual_width: usize,
}

/// A table, once it is settled how many of its rows are headings.
pub struct Layout<'a> {
    pub heading_rows: usize,
    /// For each column, the texts above it from the top down.
    pub(super) headings: Vec<Vec<&'a str>>,
    pub(super) lines: Vec<Line<'a>>,
    /// Each row that holds something and is no part, with the reason.
    pub(super) left_out: Vec<(usize, String)>,
    /// The rows across the table.
    pub(super) banners: Vec<(usize, &'a Content)>,
    /// The rows that were taken for sections since only their first cell is filled.
    pub(super) lone: Vec<&'a Row>,
    pub(super) totals: Vec<usize>,
    /// The rows of headings that look like parts.
    pub(super) doubtful_headings: Vec<usize>,
}

/// One part.
pub(super) struct Line<'a> {
    pub row: &'a Row,
    /// The last row across the table above it.
    pub section: Option<&'a Content>,
}

impl Page {
    /// Those that may list parts, in the order of the page. Tables that lay the page out are not.
    pub fn tables(&self) -> Result<Vec<Table>, String> {
        let (mut allowance, mut tables) = (Allowance::default(), Vec::<Table>::new());
        for element in self.named("table").filter(|&it| self.line(it).is_some()) {
            let table = Table::read(self, element, &mut allowance)?;
            if table.rows.len() < 2 || table.usual_width < 2 {
                continue;
            }
            let around: Vec<usize> = self.ancestors(element).collect();
            let frames =
                |other: &Table| around.contains(&other.element) && other.size() <= table.size();
            while tables.last().is_some_and(frames) {
                tables.pop();
            }
            tables.push(table);
        }
        Ok(tables)
    }
}

impl Table {
    pub(super) fn read(page: &Page, element: usize, left: &mut Allowance) -> Result<Self, String> {
        let line = page.line(element).unwrap_or_default();
        let mut rows = grid::rows(page, element, left)
            .map_err(|cause| format!("the table at line {line}: {cause}"))?;
        rows.retain(|row| !row.filled().is_empty());
        let widths = rows.iter().filter(|row| row.filled().len() > 1).map(|row| row.cells.len());
        let mut widths: Vec<usize> = widths.collect();
        widths.sort_unstable();
        let commonest = widths.chunk_by(|a, b| a == b).max_by_key(|run| run.len());
        Ok(Self { element, rows, usual_width: commonest.map_or(0, |run| run[0]) })
    }

    fn size(&self) -> usize {
        self.rows.len() * self.usual_width
    }

    /// The row across the top, if there is one.
    pub(super) fn title(&self) -> Option<&Content> {
        self.rows.first()?.banner(self.usual_width)
    }

    fn ordinary_rows(&self) -> impl Iterator<Item = &Row> {
        self.rows.iter().filter(|row| row.banner(self.usual_width).is_none())
    }

    fn likely_heading_rows(&self) -> usize {
        let rows = || self.ordinary_rows().take(MOST_HEADING_ROWS + 1);
        let marked = rows().take_while(|row| row.is_in_head || is_all_headings(row)).count();
        let before_numbers = rows().position(has_number);
        let count = match (marked, before_numbers) {
            (1..=MOST_HEADING_ROWS, _) => marked,
            (_, before_numbers) => {
                let later =
                    rows().zip(rows().skip(1)).take(before_numbers.unwrap_or(0).saturating_sub(1));
                let is_heading = |(above, row): &(&Row, &Row)| {
                    !may_be_part(row, above) || names_columns(row, above)
                };
                1 + later.take_while(is_heading).count()
            }
        };
        let of_units = rows().skip(count).take_while(|row| is_of_units(row)).count();
        (count + of_units).min(MOST_HEADING_ROWS)
    }

    /// With no count, the likeliest.
    pub fn layout(&self, heading_rows: Option<usize>) -> Layout<'_> {
        let heading_rows =
            heading_rows.unwrap_or_else(|| self.likely_heading_rows()).clamp(1, MOST_HEADING_ROWS);
        let head: Vec<&Row> = self.ordinary_rows().take(heading_rows).collect();
        let width = head.iter().map(|row| row.cells.len()).fold(self.usual_width, usize::max);
        let above = |column| {
            let mut texts: Vec<&str> = head.iter().map(|row| row.text(column)).collect();
            texts.retain(|text| !text.is_empty());
            texts.dedup();
            texts
        };
        let first = head
            .iter()
            .take(1)
            .filter(|it| !it.is_in_head && !is_all_headings(it) && has_number(it));
        let later = head.windows(2).filter(|it| may_be_part(it[1], it[0])).map(|it| &it[1]);
        let mut layout = Layout {
            doubtful_headings: first.chain(later).map(|it| it.number).collect(),
            heading_rows,
            headings: (0..width).map(above).collect(),
            lines: Vec::new(),
            left_out: Vec::new(),
            banners: Vec::new(),
            lone: Vec::new(),
            totals: Vec::new(),
        };
        let is_above = |row: &Row| head.last().is_none_or(|it| row.number <= it.number);
        let known: BTreeSet<&str> = layout.headings.iter().flatten().copied().collect();
        // Old pages have no <th>, so headings in another order are known by their words.
        let is_of_headings = |row: &Row| {
            let cells = row.filled();
            let familiar = cells.iter().filter(|it| known.contains(it.content.text.as_str()));
            !has_number(row) && (is_all_headings(row) || familiar.count() * 2 > cells.len())
        };
        let (mut section, mut other_headings) = (None, None);
        for row in &self.rows {
            let repeats = |other: &&Row| (0..width).all(|it| row.text(it) == other.text(it));
            let is_too_long = (width..row.cells.len()).any(|it| !row.text(it).is_empty());
            if let Some(banner) = row.banner(self.usual_width) {
                layout.banners.push((row.number, banner));
                section =
                    Some(banner).filter(|it| !is_above(row) && it.text.len() <= LONGEST_LABEL);
                continue;
            }
            if is_above(row) {
                continue;
            }
            if let Some(repeated) = head.iter().position(repeats) {
                other_headings = other_headings.filter(|_| repeated > 0);
            } else if width > 2 && row.filled().len() == 1 && !row.text(0).is_empty() {
                // So a spreadsheet writes the name of a section.
                section = row.content(0).filter(|it| it.text.len() <= LONGEST_LABEL);
                layout.banners.extend(row.content(0).map(|it| (row.number, it)));
                layout.lone.push(row);
            } else if is_of_headings(row) || is_of_units(row) {
                other_headings = Some(row.number);
                let cause = "it is read as headings, which differ from those at the top. If it is a part, write its cells with <td>";
                layout.left_out.push((row.number, cause.to_owned()));
            } else if let Some(other) = other_headings {
                let cause = format!(
                    "it stands under the headings of row {other}, which differ from those at the top. Give it a table of its own"
                );
                layout.left_out.push((row.number, cause));
            } else if is_total(row) {
                layout.totals.push(row.number);
            } else if is_too_long || row.cells.len() < width {
                let cause = format!(
                    "it has {} cells and the table has {width} columns, so its values may stand under the wrong headings. Give it a cell for each column",
                    row.cells.len()
                );
                layout.left_out.push((row.number, cause));
            } else {
                layout.lines.push(Line { row, section });
            }
        }
        layout
    }
}

impl Layout<'_> {
    /// Each column's, on one line.
    pub fn headings(&self) -> Vec<String> {
        self.headings.iter().map(|texts| texts.join(" ").replace('\n', " ")).collect()
    }

    /// The cells of each part, as the page has them.
    pub fn rows(&self) -> impl ExactSizeIterator<Item = Vec<String>> {
        let cells = |line: &Line| {
            (0..self.headings.len()).map(|it| line.row.text(it).replace('\n', " ")).collect()
        };
        self.lines.iter().map(cells)
    }

    /// The names of the sections that hold parts.
    pub fn sections(&self) -> Vec<String> {
        let sections = self.lines.iter().filter_map(|line| line.section);
        let mut sections: Vec<&Content> = sections.collect();
        sections.dedup_by(|one, other| one.text == other.text);
        sections.into_iter().map(Content::line).collect()
    }

    /// The cells of a column that give a value.
    pub(super) fn cells(&self, column: usize) -> impl Iterator<Item = &Content> {
        let cells = self.lines.iter().filter_map(move |line| line.row.content(column));
        cells.filter(|it| !is_absent(&it.text) || !it.links.is_empty())
    }
}

fn is_total(row: &Row) -> bool {
    const LABELS: [&str; 7] =
        ["total", "totals", "subtotal", "grand total", "sum", "summe", "gesamt"];
    let label = row.filled().first().map(|it| it.content.text.to_lowercase()).unwrap_or_default();
    LABELS.contains(&label.trim_end_matches(':'))
}

/// Whether nothing marks a row as headings: no tag, no unit, and no cell that is part of the row above.
fn may_be_part(row: &Row, above: &Row) -> bool {
    let (cells, upper) = (row.filled(), above.filled());
    let has_unit = |text: &str| {
        !text.starts_with(char::is_numeric) && Heading::read(&["", text]).unit.len() > 1
    };
    !row.is_in_head
        && (!is_all_headings(row) || has_number(row))
        && !row.text(0).is_empty()
        && !is_of_units(row)
        && !cells
            .iter()
            .any(|cell| upper.iter().any(|it| Rc::ptr_eq(it, cell)) || has_unit(&cell.content.text))
}

/// Whether it has only symbols after its first cell, or tells apart the columns of a cell above.
fn names_columns(row: &Row, above: &Row) -> bool {
    let divides = |at: usize| {
        above.text(at) == above.text(at - 1)
            && row.text(at) != row.text(at - 1)
            && !is_absent(row.text(at))
            && !is_absent(row.text(at - 1))
    };
    let columns = || 1..row.cells.len();
    columns().all(|at| heading::is_symbol(row.text(at), true)) || columns().any(divides)
}

fn is_all_headings(row: &Row) -> bool {
    row.filled().iter().all(|cell| cell.is_heading)
}

fn has_number(row: &Row) -> bool {
    let is_quantity = |it: Printed| it.unit.is_empty() || heading::unit(&it.unit).is_some();
    row.filled().iter().any(|cell| Printed::read(&cell.content.text).is_some_and(is_quantity))
}

fn is_of_units(row: &Row) -> bool {
    let cells = row.filled();
    let texts = || cells.iter().map(|cell| cell.content.text.as_str()).filter(|it| !is_absent(it));
    texts().next().is_some() && texts().all(heading::is_unit)
}
