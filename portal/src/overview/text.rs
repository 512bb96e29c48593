//! A look-up as plain text, for a terminal.

use pdml_toolkit::Views;

use super::{Facts, Line, Overview, Table, line, results};
use crate::Lookup;
use crate::authority::{Reconciler, Reconciliation};
use crate::lookup::by_number;

/// More exact matches than this are listed, and not each described.
const MOST_OVERVIEWS: usize = 3;

/// A longer cell pushes the rest of its row along, and does not widen its column.
const WIDEST_COLUMN: usize = 44;

impl Lookup {
    pub fn to_text(&self, views: &Views) -> String {
        let mut blocks: Vec<Vec<String>> = Vec::new();
        let reconciler = Reconciler::new(self);
        let exact = self.exact_items().count();
        let is_described = (1..=MOST_OVERVIEWS).contains(&exact);
        if exact != 1 || self.matches.has_more || !self.matches.unsearched.is_empty() {
            blocks.push(vec![self.verdict()]);
        }
        for item in self.exact_items().filter(|_| is_described) {
            let summary = self.summary(item, views);
            let overview = Overview::new(self, item, &summary);
            let heading = printable(summary.heading());
            let numbers: Vec<String> = overview.numbers().iter().map(Line::plain).collect();
            blocks.push(vec![
                heading.clone(),
                "=".repeat(heading.chars().count()),
                numbers.join("   "),
            ]);
            blocks.push(
                overview
                    .cautions()
                    .iter()
                    .map(|caution| format!("! {}", caution.plain()))
                    .collect(),
            );
            blocks.extend(reconciler.item(item).blocks());
            let mut facts = overview.facts();
            facts.add("Views", [line().text(summary.views.join(", "))]);
            blocks.push(facts.lines());
            blocks.extend(overview.tables().iter().map(Table::lines));
        }
        let listed =
            self.matches.items.iter().filter(|item| !(is_described && item.matched.is_exact()));
        let documents = self.matches.documents.iter().filter(|(_, document)| {
            !is_described
                || self.exact_items().all(|item| !item.focus.documents.contains(&document.id))
        });
        let title = if is_described { "Other matches" } else { "Items" };
        let tables = [
            self.lot_table(),
            results::items(title, listed, self, views),
            results::documents("Documents that match", documents, self),
        ];
        blocks.extend(tables.iter().flatten().map(Table::lines));
        let own = self.focus_on_documents().subjects;
        let asked_for = self.matches.documents.iter().map(|(_, document)| document);
        for documents in by_number(asked_for.filter(|document| own.contains(&document.id))) {
            blocks.extend(reconciler.documents(&documents).blocks());
        }
        let blocks = blocks.into_iter().filter(|block| !block.is_empty());
        blocks.map(|block| block.join("\n") + "\n").collect::<Vec<_>>().join("\n")
    }
}

impl Reconciliation {
    fn blocks(&self) -> [Vec<String>; 2] {
        let (holders, cautions) = (self.holders(), self.cautions());
        let cautions = cautions.iter().map(|caution| format!("! {}", caution.plain()));
        let table = self.table().as_ref().map(Table::lines).unwrap_or_default();
        [holders.iter().map(Line::plain).chain(cautions).collect(), table]
    }
}

impl Line {
    pub(crate) fn plain(&self) -> String {
        self.plain_with(!self.pieces.is_empty())
    }

    /// To stand after other words, from which brackets set its sites apart.
    pub(crate) fn plain_after(&self) -> String {
        self.plain_with(true)
    }

    fn plain_with(&self, brackets: bool) -> String {
        let pieces = self.pieces.iter().map(|piece| {
            if piece.class == "flag" { format!("({})", piece.text) } else { piece.text.clone() }
        });
        let sites = self.ranked_sites().into_iter().map(|(site, standing)| match standing.word() {
            "" => site.to_owned(),
            word => format!("{site} ({word})"),
        });
        let sites = Some(sites.collect::<Vec<_>>().join(", ")).filter(|sites| !sites.is_empty());
        let sites = sites.map(|sites| if brackets { format!("[{sites}]") } else { sites });
        printable(&pieces.chain(sites).collect::<Vec<_>>().join(" "))
    }
}

impl Facts {
    pub(crate) fn lines(&self) -> Vec<String> {
        let rows = self.0.iter().flat_map(|fact| {
            let labels = std::iter::once(fact.label).chain(std::iter::repeat(""));
            labels.zip(&fact.values).map(|(label, value)| vec![label.to_owned(), value.plain()])
        });
        aligned(&rows.collect::<Vec<_>>(), "")
    }
}

impl Table {
    pub(crate) fn lines(&self) -> Vec<String> {
        let cell = |lines: &Vec<Line>| {
            let has_words = lines.iter().any(|it| !it.pieces.is_empty());
            lines.iter().map(|it| it.plain_with(has_words)).collect::<Vec<_>>().join("; ")
        };
        let header = self.columns.iter().map(|column| (*column).to_owned()).collect();
        let rows: Vec<Vec<String>> = std::iter::once(header)
            .chain(self.rows.iter().map(|row| row.iter().map(cell).collect()))
            .collect();
        let note = self.note.iter().map(|note| format!("  {note}"));
        std::iter::once(self.title.to_owned()).chain(aligned(&rows, "  ")).chain(note).collect()
    }
}

pub(crate) fn aligned(rows: &[Vec<String>], indent: &str) -> Vec<String> {
    let width = |column: usize| {
        rows.iter()
            .map(|row| row[column].chars().count())
            .filter(|width| *width <= WIDEST_COLUMN)
            .max()
    };
    let widths: Vec<usize> =
        (0..rows.first().map_or(0, Vec::len)).map(|column| width(column).unwrap_or(0)).collect();
    let row = |row: &Vec<String>| {
        let cells: Vec<String> =
            row.iter().zip(&widths).map(|(cell, width)| format!("{cell:width$}")).collect();
        format!("{indent}{}", cells.join("  ").trim_end())
    };
    rows.iter().map(row).collect()
}

/// A site's text must not reach a terminal as an escape sequence.
pub(crate) fn printable(text: &str) -> String {
    text.replace(|c: char| c.is_control() || c == '\u{A0}', " ")
}
