//! Finding the header, and deciding which column holds which field.

use std::collections::BTreeMap;

use super::column::{Column, Meaning, Rank, among, words};
use super::date::{DateOrder, iso_date};
use super::grid::Row;
use super::kind::Kind;
use super::line::comparable;
use super::{fitness, level, matrix};
use crate::reader::error::quoted;
use crate::reader::{Place, ReadError, Report};
use crate::settings::{ColumnChoice, TableSettings};

/// How far down a header is looked for, in rows that are not empty.
pub const SEARCHED_ROWS: usize = 50;

pub struct Header {
    /// `None` where `site.toml` says that there is none.
    pub row: Option<Row>,
    pub kind: Kind,
    /// How many of its cells are known.
    pub strength: usize,
    /// In a matrix, the columns of quantities.
    pub assemblies: Vec<u32>,
    meanings: Vec<(u32, Meaning)>,
}

/// The row that names the most columns of some kind of table; the first, among equals.
pub fn find(rows: &[Row], place: &Place, settings: &TableSettings) -> Option<Header> {
    let may_be_list = settings.kind.is_none_or(|kind| kind == Kind::Structure);
    let matrix = may_be_list.then(|| matrix::find(rows, place, settings)).flatten();
    matrix.or_else(|| find_plain(rows, place, settings))
}

fn find_plain(rows: &[Row], place: &Place, settings: &TableSettings) -> Option<Header> {
    match settings.header_row {
        Some(0) => Header::of(None, place, settings),
        Some(number) => {
            Header::of(Some(rows.iter().find(|r| r.number == number)?), place, settings)
        }
        None => {
            let headers = rows.iter().take(SEARCHED_ROWS).enumerate().filter_map(|(index, row)| {
                let header = Header::of(Some(row), place, settings)?;
                // One known word may be a value that stands under headers which we do not know.
                let wide = row.cells.len().max(2);
                let is_first = rows[..index].iter().all(|above| above.cells.len() < wide);
                let is_title = row.cells.len() == 1
                    && (header.meanings.iter().any(|(_, meaning)| meaning.doubtful)
                        || rows.get(index + 1).is_some_and(|below| below.cells.len() > 1));
                let is_numbered = !settings.columns.is_empty() && header.strength == 0;
                (header.strength > 1
                    || is_first && !is_title && (header.strength > 0 || is_numbered))
                    .then_some(header)
            });
            // A list's title block may have a register's headers.
            headers.rev().max_by_key(|it| (!it.is_form(), !it.is_register(), it.strength))
        }
    }
}

pub fn position(choice: &ColumnChoice, row: Option<&Row>) -> Vec<u32> {
    match choice {
        ColumnChoice::Number(number) => vec![u32::from(number.get()) - 1],
        ColumnChoice::FromEnd(number) => {
            let last = |row: &Row| row.cells.last().map(|cell| cell.column + 1);
            let width = row.and_then(|row| row.fields.or_else(|| last(row)));
            width.and_then(|it| it.checked_add_signed(number.get().into())).into_iter().collect()
        }
        ColumnChoice::Header(name) => {
            let cells = || row.into_iter().flat_map(|row| &row.cells);
            let alike = |text: &str| !words(name).is_empty() && words(text) == words(name);
            let is_there = cells().any(|cell| cell.text == name.trim());
            let same = |text: &str| if is_there { text == name.trim() } else { alike(text) };
            cells().filter(|cell| same(&cell.text)).map(|cell| cell.column).collect()
        }
    }
}

impl Header {
    pub fn of(row: Option<&Row>, place: &Place, settings: &TableSettings) -> Option<Self> {
        let named: Vec<_> = settings
            .columns
            .iter()
            .map(|(&column, choice)| (column, position(choice, row)))
            .collect();
        let assemblies: Vec<_> =
            settings.assemblies.iter().flat_map(|choice| position(choice, row)).collect();
        if assemblies.len() != settings.assemblies.len() {
            return None;
        }
        let has_stairs = !matrix::stairs(row).is_empty();
        let is_named = |index: u32| {
            assemblies.contains(&index) || named.iter().any(|(_, found)| found.contains(&index))
        };
        let cells = || row.into_iter().flat_map(|row| &row.cells);
        let mut meanings = Vec::new();
        for cell in cells().filter(|cell| !is_named(cell.column)) {
            let mut meaning = Meaning::of(&cell.text);
            meaning.columns.retain(|(column, _)| !settings.columns.contains_key(column));
            meanings.push((cell.column, meaning));
        }
        let rank = |column: Column| {
            let is_set = settings.constants.contains_key(&column)
                || has_stairs && [Column::Level, Column::Child].contains(&column)
                || !assemblies.is_empty() && column == Column::Quantity
                || named.iter().any(|(one, found)| *one == column && !found.is_empty());
            let best = meanings.iter().filter_map(|(_, meaning)| meaning.rank(column)).min();
            if is_set { Some(Rank::Exact) } else { best }
        };
        let set = settings.kind.or((!assemblies.is_empty()).then_some(Kind::Structure));
        let kind = Kind::recognised(&rank, place, set)?;
        for (_, meaning) in &mut meanings {
            meaning.columns.retain(|(column, _)| kind.knows(*column));
        }
        let by_name = |choice: &&ColumnChoice| {
            matches!(choice, ColumnChoice::Header(_)) && !position(choice, row).is_empty()
        };
        let strength = meanings.iter().filter(|(_, meaning)| meaning.is_known()).count()
            + settings.columns.values().filter(by_name).count()
            + assemblies.len()
            + usize::from(has_stairs);
        Some(Self { row: row.cloned(), kind, strength, assemblies, meanings })
    }

    /// The column that shows a tree in `rows`, by levels or by outline numbers.
    pub fn tree_column(&self, rows: &[Row]) -> Option<u32> {
        let values = |index: u32| rows.iter().map(move |row| row.text(index));
        // Such a column may be headed `#`, or nothing.
        let first = self.meanings.iter().all(|(at, it)| *at > 0 || !it.is_known()).then_some(0);
        let first = first.filter(|_| self.text(0).len() < 5 || self.text(0) == "column 1");
        let mut numbers =
            self.meaning(Column::Level).chain(self.meaning(Column::FindNumber)).chain(first);
        let is_outline =
            |&index: &u32| level::is_outline(values(index)) && level::are_running(values(index));
        (self.meaning(Column::Level).find(|&index| level::are_levels(values(index))))
            .or_else(|| numbers.find(is_outline))
    }

    pub fn is_register(&self) -> bool {
        self.kind == Kind::DocumentRegister
    }

    /// How many of its cells are known beyond doubt.
    pub fn sure_strength(&self) -> usize {
        self.strength - self.meanings.iter().filter(|(_, it)| it.doubtful && it.is_known()).count()
    }

    /// Whether labels and values take turns, as in a title block: `Part No.`, `A-1`, `Rev`, `C`.
    fn is_form(&self) -> bool {
        let pairs = || self.meanings.chunks(2);
        let has_digits = |index| self.text(index).contains(|c: char| c.is_ascii_digit());
        pairs().all(|pair| matches!(pair, [_, (_, value)] if !value.is_known()))
            && pairs().any(|pair| pair[0].1.is_known() && has_digits(pair[1].0))
    }

    pub fn text(&self, index: u32) -> String {
        let cell = self.row.as_ref().and_then(|row| row.cell(index));
        cell.map_or_else(|| format!("column {}", index + 1), |cell| cell.text.to_string())
    }

    /// The columns whose headers may mean `column`, whether or not they were taken for it.
    pub fn meaning(&self, column: Column) -> impl Iterator<Item = u32> {
        self.meanings.iter().filter(move |(_, it)| it.rank(column).is_some()).map(|found| found.0)
    }

    /// The columns whose headers may say what a row is about.
    pub fn identifiers(&self) -> impl Iterator<Item = u32> {
        let columns = [Column::Nsn, Column::PartNumber, Column::Child, Column::Serial];
        columns.into_iter().flat_map(|column| self.meaning(column))
    }

    /// Gives each field of the table's kind its column, by the headers and, between rivals, `rows`.
    pub fn assign(
        &self,
        rows: &[Row],
        place: &Place,
        settings: &TableSettings,
        report: &mut Report,
    ) -> Result<BTreeMap<Column, u32>, ReadError> {
        let mut assigned = self.named(rows, place, settings)?;
        let mut taken: Vec<u32> = Vec::new();
        for column in self.kind.columns() {
            let free = self.meanings.iter().filter(|(index, _)| !taken.contains(index));
            let mut rivals: Vec<_> = free
                .filter_map(|(index, it)| Some((it.rank(column)?, it.doubtful, *index)))
                .collect();
            fitness::sift(column, &mut rivals, self, &assigned, rows);
            rivals.sort_unstable();
            let Some(&(best, doubtful, index)) = rivals.first() else { continue };
            // Of numbers that are each somebody's, the first is taken, with the warning below.
            let is_guess = doubtful && column == Column::Child;
            for &(.., other) in rivals.iter().skip(1).filter(|it| it.0 == best && !is_guess) {
                self.check_agreement(column, [index, other], rows, place)?;
                taken.push(other);
            }
            if doubtful {
                let (header, name) = (quoted(&self.text(index)), column.name());
                let cause = format!(
                    "{header} was read as {name}. In site.toml, under [table.columns], confirm \
                     that with {name} = {header}, or refuse it with {name} = \"\""
                );
                report.warn(place.clone(), cause);
            }
            taken.push(index);
            assigned.insert(column, index);
        }
        self.warn_of_unused(&assigned, place, settings, report);
        self.warn_of_unread_days(&assigned, rows, place, settings, report);
        Ok(assigned)
    }

    /// The columns that `site.toml` names.
    fn named(
        &self,
        rows: &[Row],
        place: &Place,
        settings: &TableSettings,
    ) -> Result<BTreeMap<Column, u32>, ReadError> {
        let refusal = |cause, fix| ReadError::Unreadable { place: place.clone(), cause, fix };
        let mut set = settings.columns.keys().chain(settings.constants.keys());
        if let Some(stray) = set.find(|column| !self.kind.columns().contains(column)) {
            let names: Vec<_> = self.kind.columns().iter().map(|column| column.name()).collect();
            let (stray, kind) = (stray.name(), self.kind.name());
            return Err(refusal(
                format!(
                    "site.toml sets {stray}, which a table of the kind \"{kind}\" does not have"
                ),
                format!("Set another `kind`, or use one of {}", names.join(", ")),
            ));
        }
        let mut named = BTreeMap::new();
        for (&column, choice) in &settings.columns {
            let exists = |index: u32| {
                let reaches = |row: &Row| row.fields > Some(index) || row.cell(index).is_some();
                rows.is_empty() || self.row.iter().chain(rows).any(reaches)
            };
            match (choice, position(choice, self.row.as_ref()).as_slice()) {
                (ColumnChoice::Header(name), _) if name.is_empty() => {}
                (_, &[index]) if exists(index) => drop(named.insert(column, index)),
                (_, found) => {
                    let count = if found.len() > 1 { "more than one" } else { "no" };
                    let headers = self.row.as_ref().map(listed).unwrap_or_default();
                    return Err(refusal(
                        format!(
                            "{count} column is the one that site.toml names for {}",
                            column.name()
                        ),
                        format!("Give a column's number, or one of the headers: {headers}"),
                    ));
                }
            }
        }
        Ok(named)
    }

    fn check_agreement(
        &self,
        column: Column,
        [one, other]: [u32; 2],
        rows: &[Row],
        place: &Place,
    ) -> Result<(), ReadError> {
        let differs =
            |row: &&Row| comparable(column, row.text(one)) != comparable(column, row.text(other));
        let Some(row) = rows.iter().find(differs) else { return Ok(()) };
        let name = column.name();
        let [first, second] = [one, other].map(|index| quoted(&self.text(index)));
        let choice = if first == second { (one + 1).to_string() } else { first.clone() };
        Err(ReadError::Ambiguous {
            place: place.at_row(row.number),
            cause: format!(
                "the columns {first} and {second} could both be {name}, and here they differ: {} \
                 and {}",
                quoted(row.text(one)),
                quoted(row.text(other))
            ),
            fix: format!("Choose one in site.toml, under [table.columns], as in {name} = {choice}"),
        })
    }

    /// Without the days of removal, all that has ever been in a unit would seem to be there now.
    fn warn_of_unread_days(
        &self,
        assigned: &BTreeMap<Column, u32>,
        rows: &[Row],
        place: &Place,
        settings: &TableSettings,
        report: &mut Report,
    ) {
        if !assigned.contains_key(&Column::ParentSerial)
            || assigned.contains_key(&Column::Removed)
            || settings.columns.contains_key(&Column::Removed)
        {
            return;
        }
        let is_day = |text: &str| {
            [DateOrder::Dmy, DateOrder::Mdy].into_iter().any(|it| iso_date(text, it).is_some())
        };
        let unread = self.meanings.iter().map(|it| it.0).filter(|index| {
            !assigned.values().any(|used| used == index)
                && rows.iter().any(|row| is_day(row.text(*index)))
        });
        let headers: Vec<String> = unread.map(|index| quoted(&self.text(index))).collect();
        if !headers.is_empty() {
            let cause = format!(
                "the dates under {} were not read, so no unit counts as removed. In site.toml, \
                 under [table.columns], name the columns that are `installed` and `removed`, or \
                 put removed = \"\"",
                headers.join(" and ")
            );
            report.warn(place.clone(), cause);
        }
    }

    /// Names the ignored columns whose loss could mislead.
    fn warn_of_unused(
        &self,
        assigned: &BTreeMap<Column, u32>,
        place: &Place,
        settings: &TableSettings,
        report: &mut Report,
    ) {
        for (index, meaning) in &self.meanings {
            let header = self.text(*index);
            let says = |some: &str| words(&header).iter().any(|word| among(some, word));
            let is_unused = !assigned.values().any(|used| used == index);
            let hints = [
                ("distribution marking", Column::Distribution),
                ("itar", Column::Itar),
                ("eccn", Column::Eccn),
                ("export", Column::ExportControl),
                ("rights proprietary", Column::DataRights),
                ("security classified cui", Column::SecurityLevel),
            ];
            let marking = hints.iter().find(|hint| is_unused && says(hint.0)).map(|hint| hint.1);
            // Such as `Export date`.
            let marking = marking.filter(|_| !says("date time"));
            let is_of_units = says("serial serials sn tail tails msn hull aircraft ship block");
            let is_limit = self.kind == Kind::Structure
                && (says("applicability applicable serials tails")
                    || says("from to thru through until range first last start end")
                        && (is_of_units || says("unit units lot lots batch")));
            let limit = match (says("lot lots batch"), says("to thru through until last end")) {
                (true, false) if is_limit => Column::LotFrom,
                (true, true) if is_limit => Column::LotTo,
                (_, true) if is_limit => Column::SerialTo,
                _ if is_limit || says("serial") => Column::SerialFrom,
                _ => Column::EffectiveFrom,
            };
            let is_effectivity = is_limit || says("effective effectivity valid validity");
            let effectivity = (is_unused && is_effectivity).then_some(limit);
            // Without its parents, a list is taken for one assembly that is named after its file.
            let is_flat = [Column::Level, Column::Indenture]
                .iter()
                .all(|column| !assigned.contains_key(column));
            let nesting = (is_unused
                && is_flat
                && self.kind == Kind::Structure
                && (says("parent mtl") || says("bom") && says("number id")))
            .then_some(Column::Parent);
            let resembles = meaning.resembles.filter(|_| is_unused).or(nesting);
            let Some(column) = resembles.or(marking).or(effectivity) else { continue };
            let is_settled = assigned.contains_key(&column)
                || settings.columns.contains_key(&column)
                || settings.constants.contains_key(&column);
            if self.kind.columns().contains(&column) && !is_settled {
                let (header, name) = (quoted(&header), column.name());
                if nesting.is_some() {
                    let cause = format!(
                        "{header} was not read, so all rows are taken for one assembly. If the rows have parents, name the parent and child columns in site.toml, under [table.columns]"
                    );
                    report.warn(place.clone(), cause);
                    continue;
                }
                // A bare `Effectivity` holds serials as often as days.
                let may_be_serials = column == Column::EffectiveFrom
                    && self.kind.columns().contains(&Column::SerialRange)
                    && !says("date from start valid");
                let or_else = if may_be_serials { ". For serials, it is serial_range" } else { "" };
                let cause = format!(
                    "{header} was not read as {name}, since it may be something else. If it is \
                     that, put {name} = {header} in site.toml, under [table.columns]{or_else}"
                );
                report.warn(place.clone(), cause);
            }
        }
    }
}

/// A row's cells, for a message.
pub fn listed(row: &Row) -> String {
    let more = if row.cells.len() > 30 { ", ..." } else { "" };
    row.texts().take(30).map(quoted).collect::<Vec<_>>().join(", ") + more
}
