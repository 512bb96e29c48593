//! Deciding from a table's own values whether `1,234` has decimals and whether `01/02` is in January.

use std::collections::BTreeMap;

use super::column::Column;
use super::date::{DateOrder, iso_date};
use super::grid::CellType;
use super::line::Table;
use super::number::{DecimalMark, decimal, split_unit};
use crate::reader::error::quoted;
use crate::reader::{ReadError, Report};

/// One of two ways to write a kind of value.
pub trait Convention: Copy + PartialEq {
    const BOTH: [Self; 2];
    const COLUMNS: &[Column];
    const FIX: &str;

    fn read(self, text: &str) -> Option<String>;

    /// What custom suggests where no value decides, and whether that is sure enough to go unsaid.
    fn customary(text: &str, separator: Option<char>) -> Option<(Self, bool)>;
}

impl Convention for DecimalMark {
    const BOTH: [Self; 2] = [Self::Point, Self::Comma];
    const COLUMNS: &[Column] = &[
        Column::Quantity,
        Column::TotalQuantity,
        Column::OnHand,
        Column::Price,
        Column::Default,
        Column::Minimum,
        Column::Maximum,
    ];
    const FIX: &str = "Set decimal = \".\" or decimal = \",\" for this [[table]] in site.toml";

    fn read(self, text: &str) -> Option<String> {
        decimal(split_unit(text).0, self)
    }

    fn customary(text: &str, separator: Option<char>) -> Option<(Self, bool)> {
        match (separator, split_unit(text).0.contains('.')) {
            (Some(';'), _) => None,
            (Some(','), true) => Some((Self::Point, true)),
            (_, false) if text.starts_with(['$', '£']) => Some((Self::Point, true)),
            (Some(','), false) | (_, true) => Some((Self::Point, false)),
            _ => None,
        }
    }
}

impl Convention for DateOrder {
    const BOTH: [Self; 2] = [Self::Dmy, Self::Mdy];
    const COLUMNS: &[Column] = &[
        Column::PriceDate,
        Column::RevisionDate,
        Column::FileDate,
        Column::Received,
        Column::Manufactured,
        Column::AsOf,
        Column::Installed,
        Column::Removed,
        Column::Retrofitted,
        Column::EffectiveFrom,
        Column::EffectiveTo,
        Column::ChangeDate,
        Column::Incorporated,
    ];
    const FIX: &str =
        "Set date_order = \"dmy\" or date_order = \"mdy\" for this [[table]] in site.toml";

    fn read(self, text: &str) -> Option<String> {
        iso_date(text, self)
    }

    fn customary(text: &str, _: Option<char>) -> Option<(Self, bool)> {
        (text.matches('.').count() == 2).then_some((Self::Dmy, false))
    }
}

/// What the values of one column show.
#[derive(Default)]
struct Evidence<'a> {
    /// For each convention, the first row that can be read by it alone.
    only: [Option<usize>; 2],
    /// The first value that the two read differently.
    open: Option<(usize, &'a str, [String; 2])>,
}

fn evidence<C: Convention>(table: &Table, column: Column) -> Evidence<'_> {
    let mut evidence = Evidence::default();
    let is_spread = column == Column::Quantity && !table.assemblies.is_empty();
    let cells = table.rows.iter().flat_map(|row| {
        let spread = row.cells.iter().take_while(move |_| is_spread);
        let spread = spread.filter(|cell| table.assemblies.contains_key(&cell.column));
        table.cell(row, column).into_iter().chain(spread).map(move |cell| (row, cell))
    });
    for (row, cell) in cells {
        if cell.kind != CellType::Text || cell.text.bytes().all(|byte| byte.is_ascii_digit()) {
            continue;
        }
        match C::BOTH.map(|convention| convention.read(&cell.text)) {
            [Some(_), None] => drop(evidence.only[0].get_or_insert(row.number)),
            [None, Some(_)] => drop(evidence.only[1].get_or_insert(row.number)),
            [Some(one), Some(other)] if one != other => {
                evidence.open.get_or_insert((row.number, &cell.text, [one, other]));
            }
            _ => {}
        }
    }
    evidence
}

/// The convention of each column that needs one: the one that is set, else the one that the column
/// shows, else the one that the table's other columns show.
pub fn decide<C: Convention>(
    table: &Table,
    set: Option<C>,
    separator: Option<char>,
    report: &mut Report,
) -> Result<BTreeMap<Column, C>, ReadError> {
    if let Some(set) = set {
        return Ok(C::COLUMNS.iter().map(|&column| (column, set)).collect());
    }
    let all: Vec<_> = C::COLUMNS.iter().map(|&it| (it, evidence::<C>(table, it))).collect();
    let shown = [0, 1].map(|side| all.iter().find_map(|(_, evidence)| evidence.only[side]));
    let mut decided = BTreeMap::new();
    for (column, evidence) in &all {
        let Some((row, text, [one, other])) = &evidence.open else { continue };
        let place = table.place.at_row(*row);
        let cause = format!("{} in {} may be {one} or {other}", quoted(text), column.name());
        let only = if evidence.only == [None, None] { shown } else { evidence.only };
        let convention = match (only, C::customary(text, separator)) {
            ([Some(_), None], _) => C::BOTH[0],
            ([None, Some(_)], _) => C::BOTH[1],
            ([Some(one), Some(other)], _) => {
                let cause =
                    format!("{cause}, and rows {one} and {other} are written in different ways");
                return Err(ReadError::Ambiguous { place, cause, fix: C::FIX.to_owned() });
            }
            (_, Some((convention, is_sure))) => {
                if !is_sure {
                    let taken = if convention == C::BOTH[0] { one } else { other };
                    report.warn(place, format!("{cause}; it was read as {taken}. {}", C::FIX));
                }
                convention
            }
            (_, None) => return Err(ReadError::Ambiguous { place, cause, fix: C::FIX.to_owned() }),
        };
        decided.insert(*column, convention);
    }
    Ok(decided)
}

/// Reads a value by its column's convention. Where none was needed, at most one reading exists.
pub fn read<C: Convention>(convention: Option<&C>, text: &str) -> Option<String> {
    match convention {
        Some(convention) => convention.read(text),
        None => C::BOTH.into_iter().find_map(|convention| convention.read(text)),
    }
}
