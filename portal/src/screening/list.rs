//! A list, as the numbers to screen and the cells that came with them.

use pdml_toolkit::Text;
use pdml_toolkit::identifier::{Cage, StockNumber, is_placeholder, is_rounded};

use super::columns::{Layout, is_cage, is_nsn, is_number, letter};
use super::grid::{self, Grid, Row};
use super::{MOST_BYTES, MOST_ROWS, too_many_bytes, too_many_rows, unreadable, workbook};
use crate::Problem;
use crate::overview::counted;

/// Numbers to screen.
#[derive(Default)]
pub struct List {
    /// Empty for a list that has nothing but its numbers.
    pub(super) headings: Vec<Text>,
    /// The column that has the numbers, if only one has.
    pub(super) own_column: Option<usize>,
    pub(super) lines: Vec<Line>,
    pub(super) remarks: Vec<String>,
}

#[derive(Default)]
pub(super) struct Line {
    /// Its row in the file.
    pub number: usize,
    pub query: Text,
    /// Why it cannot be looked up.
    pub fault: Option<&'static str>,
    pub notes: Vec<String>,
    /// One for each heading, or fewer.
    pub cells: Vec<Text>,
}

impl List {
    /// One query a line, as it stands.
    pub(super) fn of_lines(bytes: &[u8]) -> Result<Self, Problem> {
        let text = grid::decode(bytes)?;
        let lines = (1..).zip(text.lines().map(grid::plain)).filter(|(_, query)| !query.is_empty());
        let line = |(number, query): (usize, &str)| Line::of(number, query);
        Self { lines: lines.take(MOST_ROWS + 1).map(line).collect(), ..Self::default() }.bounded()
    }

    /// Text, CSV or XLSX, as people save them. `column` names that of the numbers, by its heading,
    /// its letter or its position.
    pub fn read(bytes: &[u8], column: Option<&str>) -> Result<Self, Problem> {
        if bytes.len() > MOST_BYTES {
            return Err(too_many_bytes());
        }
        let Grid { rows, remarks } = if workbook::is_workbook(bytes) {
            workbook::grid(bytes)?
        } else {
            Grid::of_text(&grid::decode(bytes)?)?
        };
        let mut list = Self { remarks, ..Self::default() };
        let column = column.map(str::trim).filter(|name| !name.is_empty());
        let layout = Layout::of(&rows, column)?;
        if layout.headings.is_none() && column.is_none() && is_run_on(&rows) {
            list.run_on(&rows);
        } else {
            list.tabulate(rows, &layout);
        }
        if list.lines.is_empty() {
            return Err(unreadable("the list has no numbers. Give one on each line"));
        }
        list.bounded()
    }

    /// What a reader should know of how it was read.
    pub fn remarks(&self) -> &[String] {
        &self.remarks
    }

    fn bounded(self) -> Result<Self, Problem> {
        if self.lines.len() > MOST_ROWS { Err(too_many_rows()) } else { Ok(self) }
    }

    pub(super) fn size(&self) -> usize {
        let cells = self.lines.iter().flat_map(|line| line.cells.iter().chain([&line.query]));
        cells.map(|cell| size_of::<Text>() + cell.len()).sum::<usize>()
            + self.lines.len() * size_of::<Line>()
    }

    fn run_on(&mut self, rows: &[Row]) {
        for row in rows {
            self.lines.extend(row.filled().flat_map(numbers_in).map(|it| Line::of(row.line, it)));
        }
        self.remarks.push("A line has several numbers, and each was screened.".to_owned());
    }

    fn tabulate(&mut self, mut rows: Vec<Row>, layout: &Layout) {
        let titles = layout.headings.map(|at| rows[at].clone());
        let (first, count) = (layout.numbers.first().map_or(0, |it| it.0), rows.len());
        if let Some(titles) = &titles {
            // What looks like a number is screened, even above the headings.
            let is_entry = |row: &Row| is_number(row.cell(first)) && !row.cell(first).contains(' ');
            rows.retain(|row| {
                row.cells != titles.cells && (row.line > titles.line || is_entry(row))
            });
            let others = Some(count - rows.len() - 1).filter(|others| *others > 0);
            let others = others.map(|it| format!(", and {} of titles", counted(it, "row")));
            let others = others.unwrap_or_default();
            self.remarks.push(format!("Passed over: the headings in row {}{others}.", titles.line));
        }
        let width = rows.iter().chain(&titles).map(|row| row.cells.len()).max().unwrap_or(0);
        let heading = |at: usize| match titles.as_ref().map_or("", |row| row.cell(at)) {
            "" => Text::from(format!("column {}", letter(at))),
            title => Text::from(title),
        };
        if width > 1 {
            self.headings = (0..width).map(heading).collect();
            let names: Vec<_> =
                layout.numbers.iter().map(|it| format!("“{}”", heading(it.0))).collect();
            let cage = layout.cage.filter(|_| layout.numbers.iter().any(|it| it.1));
            let cage = cage.map(|at| format!(", with the CAGE codes in “{}”", heading(at)));
            let (names, cage) = (names.join(", or else "), cage.unwrap_or_default());
            self.remarks.push(format!("The numbers were taken from {names}{cage}."));
        }
        self.own_column = (layout.numbers.len() == 1).then_some(first);
        let is_wide =
            |row: &Row| titles.as_ref().is_some_and(|it| row.cells.len() > it.cells.len());
        let is_odd_to_be_wide = rows.iter().filter(|row| is_wide(row)).count() * 2 <= rows.len();
        for row in rows {
            let mut line = Line::in_row(&row, layout);
            if is_odd_to_be_wide && is_wide(&row) {
                line.notes.push("The row has more cells than there are headings.".to_owned());
            }
            if row.filled().any(|cell| cell.lines().skip(1).any(has_number)) {
                line.notes
                    .push("A cell runs over several lines, which count as one row.".to_owned());
            }
            line.cells = if width > 1 { row.cells } else { Vec::new() };
            self.lines.push(line);
        }
    }
}

impl Line {
    fn of(number: usize, query: &str) -> Self {
        Self { number, query: query.into(), ..Self::default() }
    }

    fn in_row(row: &Row, layout: &Layout) -> Self {
        let given = || layout.numbers.iter().filter(|it| !row.cell(it.0).is_empty());
        let is_none = |cell: &str| {
            is_placeholder(cell) && cell.is_ascii()
                || cell.len() > 2 && StockNumber::is_placeholder(cell)
        };
        let is_sound = |(at, _): &&(usize, bool)| {
            !(is_none(row.cell(*at)) || is_rounded(row.cell(*at)) || row.dates.contains(at))
        };
        // A pasted list may mix bare numbers with pairs of CAGE code and part.
        let bare = (row.cells.len() == 1 && layout.headings.is_none()).then_some(&(0, false));
        let Some(&(at, takes_cage)) = given().find(is_sound).or(given().next()).or(bare) else {
            return Self { fault: Some("This row has no number."), ..Self::of(row.line, "") };
        };
        let number = row.cell(at);
        let mut line = Self::of(row.line, number.strip_prefix('\'').unwrap_or(number));
        let cage = layout.cage.map_or("", |at| row.cell(at));
        if row.dates.contains(&at) {
            line.fault = Some(
                "The spreadsheet has turned this number into a date. Format the column as text, \
                 and enter the number again.",
            );
        } else if is_placeholder(number) && number.is_ascii() {
            line.fault = Some("This row has no number.");
        } else if takes_cage && !is_placeholder(cage) && !is_rounded(number) && !is_nsn(number) {
            match Cage::parse(cage.strip_suffix(".0").unwrap_or(cage)) {
                Ok(cage) => line.query = format!("{cage} {}", line.query).into(),
                Err(_) => {
                    line.notes
                        .push(format!("“{cage}” is no CAGE code, so any issuer's part counts."));
                }
            }
        }
        line
    }
}

/// Whether the numbers follow each other as in a sentence, and not in rows.
fn is_run_on(rows: &[Row]) -> bool {
    let numbers = || rows.iter().flat_map(Row::filled).flat_map(numbers_in);
    let count = numbers().count();
    let is_one_line = rows.len() == 1 && (count > 2 || !numbers().any(is_cage));
    count > rows.len() && numbers().all(if is_one_line { is_number } else { is_nsn })
}

/// Only whole stock numbers are told apart by spaces, since other numbers may have some.
fn numbers_in(cell: &str) -> Vec<&str> {
    let words = cell.split([' ', ',', ';', '\t']).filter(|word| !word.is_empty());
    if words.clone().all(is_nsn) { words.collect() } else { vec![cell] }
}

/// A stray quote may have swallowed the rows after it.
fn has_number(line: &str) -> bool {
    line.split([',', ';', '\t', '|']).any(is_number)
}
