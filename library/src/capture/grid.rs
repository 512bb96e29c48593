//! A table's cells, laid out as a browser lays them out.

use std::rc::Rc;

use super::html::{Content, Page};

const MOST_CELLS_IN_ROW: usize = 200;
/// A cell that spans several rows or columns counts for each, here and in the next.
const MOST_CELLS: usize = 250_000;
const MOST_TEXT_MB: usize = 16;

#[derive(Debug)]
pub struct Cell {
    pub content: Content,
    pub is_heading: bool,
}

#[derive(Debug, Clone)]
pub struct Row {
    /// From 1, as one counts them on the page.
    pub number: usize,
    pub is_in_head: bool,
    /// One for each column, as far as the row goes. A spanning cell is in each place that it covers.
    pub cells: Vec<Option<Rc<Cell>>>,
}

impl Row {
    pub fn content(&self, column: usize) -> Option<&Content> {
        self.cells.get(column)?.as_deref().map(|cell| &cell.content)
    }

    pub fn text(&self, column: usize) -> &str {
        self.content(column).map_or("", |content| &content.text)
    }

    /// The cells that hold something, each once.
    pub fn filled(&self) -> Vec<&Rc<Cell>> {
        let mut cells: Vec<&Rc<Cell>> = self.cells.iter().flatten().collect();
        cells.retain(|cell| !cell.content.text.is_empty() || !cell.content.links.is_empty());
        cells.dedup_by(|one, other| Rc::ptr_eq(one, other));
        cells
    }

    /// What a row says that is one cell across the table: a title, a section's name or a note.
    pub fn banner(&self, width: usize) -> Option<&Content> {
        let [only] = self.filled()[..] else { return None };
        let span = self.cells.iter().flatten().filter(|cell| Rc::ptr_eq(cell, only)).count();
        (width > 1 && (span * 2 > width || self.cells.len() == span)).then_some(&only.content)
    }
}

/// What the tables of one reading may still take.
pub struct Allowance {
    cells: usize,
    bytes: usize,
}

impl Default for Allowance {
    fn default() -> Self {
        Self { cells: MOST_CELLS, bytes: MOST_TEXT_MB << 20 }
    }
}

impl Allowance {
    pub fn take(&mut self, cells: usize, bytes: usize) -> Result<(), String> {
        let left = self.cells.checked_sub(cells).zip(self.bytes.checked_sub(bytes));
        (self.cells, self.bytes) = left.ok_or_else(|| {
            format!(
                "the page's tables have more than {MOST_CELLS} cells or {MOST_TEXT_MB} MB of text. Split the page"
            )
        })?;
        Ok(())
    }
}

pub fn rows(page: &Page, table: usize, allowance: &mut Allowance) -> Result<Vec<Row>, String> {
    let children = |parent: usize, names: &'static [&str]| {
        let children = page.nodes[parent].children.iter().copied();
        children.filter(move |&it| names.contains(&page.nodes[it].name()))
    };
    let mut groups: Vec<usize> = children(table, &["thead", "tbody", "tfoot"]).collect();
    // The first head and the first foot go to the ends, wherever they are written.
    let (head, foot) = (children(table, &["thead"]).next(), children(table, &["tfoot"]).next());
    groups.sort_by_key(|&group| (Some(group) != head, Some(group) == foot));

    let mut rows = Vec::new();
    for group in groups {
        // For each column, the cell that reaches down into it, and by how many more rows.
        let mut hanging: Vec<Option<(Rc<Cell>, usize)>> = Vec::new();
        for row in children(group, &["tr"]) {
            let (number, mut column) = (rows.len() + 1, 0);
            for element in children(row, &["td", "th"]) {
                while hanging.get(column).is_some_and(Option::is_some) {
                    column += 1;
                }
                let node = &page.nodes[element];
                let down = match span(node.attribute("rowspan")) {
                    0 => usize::MAX,
                    down => down,
                };
                if column >= MOST_CELLS_IN_ROW {
                    return Err(format!(
                        "row {number} has more than {MOST_CELLS_IN_ROW} columns. Split the table"
                    ));
                }
                // Pages write colspan=999 for "all the way".
                let end =
                    column + span(node.attribute("colspan")).clamp(1, MOST_CELLS_IN_ROW - column);
                let (content, is_heading) = (page.content(element), node.name() == "th");
                let cell = Rc::new(Cell { content, is_heading });
                hanging.resize(hanging.len().max(end), None);
                for place in &mut hanging[column..end] {
                    place.get_or_insert_with(|| (Rc::clone(&cell), down));
                }
                column = end;
            }
            let cells: Vec<_> =
                hanging.iter().map(|it| it.as_ref().map(|(cell, _)| Rc::clone(cell))).collect();
            let contents = cells.iter().flatten().map(|cell| &cell.content);
            let texts = contents.flat_map(|content| content.links.iter().chain([&content.text]));
            allowance.take(cells.len(), texts.map(String::len).sum())?;
            rows.push(Row { number, is_in_head: Some(group) == head, cells });
            for place in &mut hanging {
                *place = place.take().filter(|it| it.1 > 1).map(|(cell, down)| (cell, down - 1));
            }
            hanging.truncate(hanging.iter().rposition(Option::is_some).map_or(0, |last| last + 1));
        }
    }
    Ok(rows)
}

/// Browsers take the leading digits.
fn span(attribute: Option<&str>) -> usize {
    let text = attribute.unwrap_or_default().trim_start().trim_start_matches('+');
    match text.split(|c: char| !c.is_ascii_digit()).next() {
        None | Some("") => 1,
        Some(digits) => digits.parse().unwrap_or(usize::MAX),
    }
}
