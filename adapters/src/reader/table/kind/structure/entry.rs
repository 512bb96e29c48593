//! The rows of a list as parts and what holds them.

use std::collections::HashMap;

use pdml_toolkit::identifier::tidy;

use super::super::super::line::Line;
use super::super::super::marking::{may_mention, restricting};
use super::super::super::{designator, level, matrix};
use super::super::{Column, Table, description};
use super::nesting::{self, Under};
use super::quantity;

#[derive(Debug, Clone, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Part {
    pub number: String,
    pub cage: String,
    pub revision: String,
    pub variant: String,
}

pub struct Entry<'a> {
    pub line: Line<'a>,
    /// Its table's place among the source's lists.
    pub table: usize,
    pub part: Part,
    pub name: &'a str,
    /// Whether its name stands in for a number.
    pub is_unnumbered: bool,
    pub holder: Holder,
    pub quantity: String,
    /// That of the line, which names the holder too.
    pub marking: String,
}

#[derive(Clone, PartialEq, Eq)]
pub enum Holder {
    /// The row gives no record, though other rows may lie under it.
    LeftOut,
    Nothing,
    /// The assembly that the table is for, until that is known; with a configuration's name.
    Top(Option<String>),
    /// An earlier entry.
    Entry(usize),
    Named(Part),
}

/// Adds the entries of one table.
pub fn gather<'a>(table: &'a Table, index: usize, entries: &mut Vec<Entry<'a>>) {
    let Some(nesting) = nesting::of(table) else {
        for line in table.lines() {
            let Some(entry) = Entry::of(line, index, None) else { continue };
            if table.assemblies.is_empty() {
                entries.push(entry.held_by(stated_holder(table, line)));
            } else {
                spread(table, &entry, entries);
            }
        }
        return;
    };
    let mut places: HashMap<usize, usize> = HashMap::new();
    for (at, nested) in nesting.rows.iter().enumerate() {
        let line = table.line(nested.row);
        let Some(entry) = Entry::of(line, index, nesting.dotted) else { continue };
        let lost = |cause: &str| {
            if entry.holder != Holder::LeftOut {
                line.leave_out(cause);
            }
            Holder::LeftOut
        };
        let holder = match &nested.under {
            Under::Nothing => Holder::Nothing,
            Under::Top => stated_holder(table, line),
            Under::Row(above) => match places.get(above) {
                Some(&place) => Holder::Entry(place),
                None => lost("the row that holds it names no part"),
            },
            Under::Unknown(cause) => lost(cause),
        };
        let above = if let Holder::Entry(place) = holder { Some(&entries[place]) } else { None };
        let above = above.map(|above| above.line);
        let mut entry = entry.held_by(holder);
        if let Some(above) = above {
            entry.go_under(above, table);
        }
        places.insert(at, entries.len());
        entries.push(entry);
    }
}

fn stated_holder(table: &Table, line: Line) -> Holder {
    let number = line.number(Column::Parent);
    // Some programs make the top its own parent.
    let is_top =
        level::depth(line.text(Column::Level)) == Some(0) && number == line.number(Column::Child);
    if !number.is_empty() && !is_top {
        let revision = line.text(Column::ParentRevision).to_owned();
        let (cage, variant) = (line.cage(Column::ParentCage), line.number(Column::ParentVariant));
        Holder::Named(Part { number, cage, revision, variant })
    } else if table.has(Column::Parent) {
        Holder::Nothing
    } else {
        Holder::Top(None)
    }
}

/// One entry for each assembly of a matrix that uses the row's part.
fn spread<'a>(table: &'a Table, entry: &Entry<'a>, entries: &mut Vec<Entry<'a>>) {
    let copy = |line, holder, quantity| {
        let (part, marking) = (entry.part.clone(), entry.marking.clone());
        Entry { line, part, holder, quantity, marking, ..*entry }
    };
    let before = entries.len();
    for cell in entry.line.row.cells.iter().filter(|_| entry.holder != Holder::LeftOut) {
        let Some(header) = table.assemblies.get(&cell.column) else { continue };
        let line = entry.line.with_quantity(cell);
        let quantity = match cell.text.as_str() {
            "x" | "X" => "1".to_owned(),
            _ => line.quantity(Column::Quantity),
        };
        let holder = match matrix::configuration(header) {
            Some(name) => Holder::Top(Some(name.to_owned())),
            None if header.starts_with('-') => Holder::Top(Some(header.clone())),
            None => Holder::Named(Part { number: tidy(header), ..Part::default() }),
        };
        if !["", "0"].contains(&quantity.as_str()) {
            entries.push(copy(line, holder, quantity));
        }
    }
    if entries.len() == before {
        entries.push(copy(entry.line, entry.holder.clone(), String::new()));
    }
}

impl<'a> Entry<'a> {
    /// `None`, with a warning, for a row that names no part.
    fn of(line: Line<'a>, table: usize, dotted: Option<Column>) -> Option<Self> {
        let text = |column| {
            let text = if column == Column::Name { line.name() } else { line.text(column) };
            if dotted == Some(column) { description::split_dots(text).1 } else { text }
        };
        let number = match dotted {
            Some(Column::Child) => tidy(text(Column::Child)),
            _ => line.number(Column::Child),
        };
        let names = [text(Column::Value), text(Column::Name), file_stem(text(Column::File))];
        let stand_in = names.into_iter().find(|name| name.contains(char::is_alphanumeric));
        // For the orders that meet its condition, such a row leaves its position empty.
        let is_blank = number.is_empty()
            && !line.is_spoilt(Column::Child)
            && !text(Column::Condition).is_empty()
            && (["", "0"].contains(&text(Column::Quantity))
                || stand_in.is_none() && text(Column::ChildNsn).is_empty());
        let is_unnumbered = number.is_empty() && !is_blank;
        let number = match stand_in {
            // The cell held a number, which was spoilt: the name would pass for another part.
            _ if !is_unnumbered || line.is_spoilt(Column::Child) => number,
            Some(name) => tidy(name),
            None => line.nsn(Column::ChildNsn),
        };
        if number.is_empty() && !is_blank {
            line.leave_out("it has no child");
            return None;
        }
        let is_counted = line.table.columns.contains_key(&Column::Quantity);
        if is_unnumbered && is_counted && line.row.cells.len() == 1 {
            line.leave_out("it is a heading or a note");
            return None;
        }
        let is_fitted = !line.is_set(Column::NotFitted);
        if !is_fitted {
            line.leave_out("it is marked as not fitted");
        }
        let (cage, revision) = (line.cage(Column::ChildCage), line.text(Column::Revision).into());
        Some(Self {
            line,
            table,
            part: Part { number, cage, revision, variant: line.number(Column::Variant) },
            name: Some(text(Column::Name)).filter(|it| !it.is_empty()).unwrap_or(names[0]),
            is_unnumbered,
            holder: if is_fitted { Holder::Nothing } else { Holder::LeftOut },
            quantity: quantity::stated(line),
            marking: line.distribution(),
        })
    }

    fn held_by(self, holder: Holder) -> Self {
        if self.holder == Holder::LeftOut { self } else { Self { holder, ..self } }
    }

    fn go_under(&mut self, above: Line, table: &Table) {
        if quantity::is_derived(table) {
            self.quantity = quantity::for_one(self.line, above);
        }
        let theirs = above.distribution();
        if !may_mention(&self.marking, &theirs) {
            let theirs = restricting(&theirs);
            self.marking = match restricting(&self.marking) {
                "" | "A" => theirs.to_owned(),
                own => format!("{own}, {theirs}"),
            };
            self.line.warn(format!(
                "its line would disclose the part above it, so it was marked {}",
                self.marking
            ));
        }
    }

    pub fn designators(&self) -> Vec<String> {
        designator::split(self.line.text(Column::Designators))
    }

    /// Its level, where the table has both levels and parents.
    pub fn level(&self) -> Option<usize> {
        let text = self.line.text(Column::Level);
        level::depth(text).filter(|_| !self.line.table.is_outline())
    }
}

/// `C:\CAD\Lower Axis.FCStd` is `Lower Axis`.
pub fn file_stem(path: &str) -> &str {
    let name = path.rsplit(['/', '\\']).next().unwrap_or(path);
    let is_extension =
        |end: &str| end.len() < 11 && end.starts_with(char::is_alphabetic) && !end.contains(' ');
    name.rsplit_once('.').filter(|it| is_extension(it.1)).map_or(name, |it| it.0)
}
