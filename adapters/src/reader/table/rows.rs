//! Rows that are in memory already, such as a query's result.

use super::column::Column;
use super::convention::Convention;
use super::grid::{Cell, CellType, Row};
use super::header::{Header, listed};
use super::line::Table;
use super::{DateOrder, DecimalMark, Kind, constants, price_currency, reading};
use crate::reader::{Place, ReadError, Reading, Report, Sink};
use crate::settings::TableSettings;

/// Reads `rows` as a table headed `columns` would be read, and says as what. `name` is for
/// messages, and is a manual's number unless a column or constant gives one. Dates are ISO 8601,
/// decimals have a point, and an absent value is empty. `marking` is for rows that have none.
///
/// Each row is read apart from the others, so it gives the same records in any company. Hence
/// records have no `line`, and nothing is made of levels or indenture. Rows are numbered from 1.
pub(crate) fn read_rows<R: AsRef<[String]>>(
    name: &str,
    columns: &[String],
    rows: impl IntoIterator<Item = R>,
    marking: Option<&str>,
    settings: Option<&TableSettings>,
    sink: &mut dyn Sink,
    report: &mut Report,
) -> Result<Kind, ReadError> {
    let (place, settings) = (Place::file(name), settings.cloned().unwrap_or_default());
    let names = row(0, columns);
    let Some(header) = Header::of(Some(&names), &place, &settings) else {
        let needs = settings.kind.map_or("a column such as nsn or part_number", Kind::needs);
        return Err(ReadError::Unreadable {
            place,
            cause: format!("it lacks {needs}; its columns are {}", listed(&names)),
            fix: "Name each column after the field that it holds".to_owned(),
        });
    };
    let mut columns = header.assign(&[], &place, &settings, report)?;
    columns.remove(&Column::Indenture);
    let mut table = Table {
        place,
        currency: price_currency(&header, &columns),
        columns,
        constants: constants(marking, &settings),
        decimal_marks: everywhere(DecimalMark::Point),
        date_orders: everywhere(DateOrder::Ymd),
        translations: super::kind::register::translations(&header),
        is_excerpt: true,
        ..Table::default()
    };
    let mut count = 0;
    let rows = rows.into_iter().zip(1..).map(|(values, number)| row(number, values.as_ref()));
    let rows = rows.filter(|row| !row.cells.is_empty()).inspect(|_| count += 1);
    header.kind.read_apart(&mut table, rows, sink)?;

    let mut warnings = table.warnings.take();
    warnings.sort_by_key(|warning| warning.place.row);
    warnings.dedup();
    let rows = count - warnings.iter().filter(|warning| warning.left_out).count();
    report.warnings.append(&mut warnings);
    let reading = reading(&table, &header, "rows".to_owned());
    report.read.push(Reading { rows, header_row: None, ..reading });
    Ok(header.kind)
}

fn row(number: usize, values: &[String]) -> Row {
    let cells = values.iter().zip(0..).filter_map(|(text, at)| Cell::new(at, CellType::Text, text));
    Row { number, cells: cells.collect(), fields: u32::try_from(values.len()).ok() }
}

fn everywhere<C: Convention>(convention: C) -> std::collections::BTreeMap<Column, C> {
    C::COLUMNS.iter().map(|&column| (column, convention)).collect()
}
