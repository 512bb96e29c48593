//! A recognised table, and the values of its rows by field. What is absent is the empty string.

use std::cell::RefCell;
use std::collections::BTreeMap;

use pdml_toolkit::identifier::{
    Cage, IdentifierError, Serial, StockNumber, is_placeholder, is_rounded, tidy,
};

use super::column::{Column, among};
use super::convention;
use super::date::{DateOrder, day_number};
use super::grid::{Cell, CellType, Row};
use super::marking::marking;
use super::number::{DecimalMark, decimal, split_currency, split_unit};
use crate::reader::error::quoted;
use crate::reader::{Place, Warning};

#[derive(Default)]
pub struct Table {
    pub place: Place,
    pub rows: Vec<Row>,
    /// The rows above the header.
    pub titles: Vec<Row>,
    /// The rows that head those after them, as a figure's title does.
    pub headings: Vec<Row>,
    /// The rows that were left out since their values may have shifted.
    pub broken_rows: Vec<Row>,
    pub columns: BTreeMap<Column, u32>,
    /// In a matrix, the columns of quantities, each with its assembly.
    pub assemblies: BTreeMap<u32, String>,
    /// In a register, the columns of titles, each with its language.
    pub translations: BTreeMap<u32, String>,
    /// What stands in for an empty cell or a missing column.
    pub constants: BTreeMap<Column, Cell>,
    pub decimal_marks: BTreeMap<Column, DecimalMark>,
    pub date_orders: BTreeMap<Column, DateOrder>,
    /// The currency that the price's header names.
    pub currency: Option<&'static str>,
    /// Whether the rows are some of many, so that their order and number mean nothing.
    pub is_excerpt: bool,
    pub warnings: RefCell<Vec<Warning>>,
}

impl Table {
    pub fn lines(&self) -> impl Iterator<Item = Line<'_>> {
        self.rows.iter().map(|row| self.line(row))
    }

    pub fn line<'a>(&'a self, row: &'a Row) -> Line<'a> {
        Line { table: self, row, quantity: None }
    }

    /// A cell as it stands.
    pub fn text<'a>(&'a self, row: &'a Row, column: Column) -> &'a str {
        self.cell(row, column).map_or("", |cell| &cell.text)
    }

    /// How many headings stand before a row.
    pub fn section(&self, row: &Row) -> usize {
        self.headings.partition_point(|heading| heading.number < row.number)
    }

    /// Whether the find numbers show the levels.
    pub fn is_outline(&self) -> bool {
        let level = self.columns.get(&Column::Level);
        level.is_some() && level == self.columns.get(&Column::FindNumber)
    }

    pub fn has(&self, column: Column) -> bool {
        self.columns.contains_key(&column) || self.constants.contains_key(&column)
    }

    pub fn cell<'a>(&'a self, row: &'a Row, column: Column) -> Option<&'a Cell> {
        let own = self.columns.get(&column).and_then(|&index| row.cell(index));
        own.or_else(|| self.constants.get(&column))
    }

    /// Data-frame programs write a column of whole numbers as `1001.0` if one of its cells is empty.
    pub fn mend_whole_numbers(&mut self) {
        use Column as C;
        #[rustfmt::skip]
        const NUMBERS: [Column; 26] = [
            C::PartNumber, C::Parent, C::Child, C::Serial, C::ParentSerial, C::SerialFrom,
            C::SerialTo, C::Lot, C::PropertyNumber, C::Figure, C::Item, C::FindNumber, C::Page,
            C::Sheet, C::Rncc, C::Rnvc, C::Amc, C::DemilIntegrity, C::DocumentNumber, C::Edition,
            C::Subdocument, C::Lots, C::LotFrom, C::LotTo, C::Variant, C::ParentVariant,
        ];
        fn whole(text: &str) -> Option<&str> {
            let is_plain =
                |whole: &&str| whole.parse::<u64>().is_ok_and(|n| n.to_string() == *whole);
            text.strip_suffix(".0").filter(is_plain)
        }
        for column in NUMBERS {
            let Some(&index) = self.columns.get(&column) else { continue };
            let stated = || self.rows.iter().map(|row| row.text(index)).filter(|it| !says_none(it));
            let Some(first) = stated().next() else { continue };
            if !stated().all(|text| whole(text).is_some()) {
                continue;
            }
            let (name, first) = (column.name(), quoted(first));
            self.warn(format!("every {name} ends in .0, as {first} does, and was read without it"));
            let cells = self.rows.iter_mut().flat_map(|row| &mut row.cells);
            for cell in cells.filter(|cell| cell.column == index) {
                cell.text = whole(&cell.text).unwrap_or(&cell.text).into();
            }
        }
    }

    /// A line's place in its list, where that is known.
    pub fn line_number(&self, count: usize) -> String {
        if self.is_excerpt { String::new() } else { count.to_string() }
    }

    pub fn warn(&self, cause: impl Into<String>) {
        let warning = Warning { place: self.place.clone(), cause: cause.into(), left_out: false };
        self.warnings.borrow_mut().push(warning);
    }
}

#[derive(Clone, Copy)]
pub struct Line<'a> {
    pub table: &'a Table,
    pub row: &'a Row,
    /// In a matrix, the cell for the assembly at hand.
    quantity: Option<&'a Cell>,
}

impl<'a> Line<'a> {
    pub fn with_quantity(self, cell: &'a Cell) -> Self {
        Self { quantity: Some(cell), ..self }
    }

    pub fn place(self) -> Place {
        self.table.place.at_row(self.row.number)
    }

    fn cell(self, column: Column) -> Option<&'a Cell> {
        let own = self.quantity.filter(|_| column == Column::Quantity);
        own.or_else(|| self.table.cell(self.row, column))
    }

    /// Whether a column of ticks has one here.
    pub fn is_set(self, column: Column) -> bool {
        let text = self.text(column);
        !says_none(text) && !among("n no false 0 ~", &text.to_lowercase())
    }

    /// Whether a spreadsheet has rounded an identifier, or put an error in its place.
    pub fn is_spoilt(self, column: Column) -> bool {
        let text = self.table.text(self.row, column);
        is_rounded(text) || text.starts_with('#') && self.text(column).is_empty()
    }

    pub fn warn(self, cause: impl Into<String>) {
        self.note(cause.into(), false);
    }

    pub fn leave_out(self, cause: &str) {
        self.note(format!("{cause}: {}", super::header::listed(self.row)), true);
    }

    fn note(self, cause: String, left_out: bool) {
        let place = self.place();
        self.table.warnings.borrow_mut().push(Warning { place, cause, left_out });
    }

    fn kind(self, column: Column) -> Option<CellType> {
        self.cell(column).map(|cell| cell.kind)
    }

    pub fn text(self, column: Column) -> &'a str {
        const ERRORS: &str = "#N/A #REF! #VALUE! #DIV/0! #NAME? #NUM! #NULL! #SPILL!";
        let text = self.cell(column).map_or("", |cell| &cell.text);
        if text.starts_with("###") || text.starts_with('#') && among(ERRORS, text) {
            let (name, text) = (column.name(), quoted(text));
            self.warn(format!("{name} is the spreadsheet error {text}, and was read as empty"));
            return "";
        }
        if ["NULL", "\\N"].contains(&text) { "" } else { text }
    }

    /// The item's name, less the `DESC=` that some property systems put before it.
    pub fn name(self) -> &'a str {
        let name = self.text(Column::Name);
        name.strip_prefix("DESC=").unwrap_or(name).trim_start()
    }

    /// Text that identifies something, and which a spreadsheet may have damaged.
    pub fn identifier(self, column: Column) -> String {
        let text = tidy(self.text(column));
        let damage = match self.kind(column) {
            Some(CellType::Date) => {
                "is a date, which the spreadsheet may have made of what was typed"
            }
            Some(CellType::Number) if text.len() > 15 && text.ends_with('0') => {
                "has more digits than a spreadsheet keeps of a number"
            }
            _ if is_rounded(&text) => "is a long number that a spreadsheet has rounded",
            _ => return text,
        };
        self.warn(format!(
            "{} {} {damage}. Format the column as text and enter it again",
            column.name(),
            quoted(&text)
        ));
        // A rounded number would make one thing of all those that round alike.
        if is_rounded(&text) { String::new() } else { text }
    }

    /// A part, lot or property number, where `N/A` or a dash says that there is none.
    pub fn number(self, column: Column) -> String {
        Some(self.identifier(column)).filter(|text| !says_none(text)).unwrap_or_default()
    }

    /// A condition or assignments, where `N/A` or a dash says that there are none.
    pub fn formula(self, column: Column) -> String {
        // As it stands: an error in its place must not pass for no condition.
        let text = self.table.text(self.row, column);
        let is_none = text.chars().all(|c| "-–—".contains(c))
            || among("n/a na none null nan \\n always all", &text.to_lowercase());
        if is_none { String::new() } else { text.to_owned() }
    }

    pub fn serial(self, column: Column) -> String {
        Serial::stated(&self.number(column)).map(|serial| serial.to_string()).unwrap_or_default()
    }

    pub fn nsn(self, column: Column) -> String {
        let text = bare_code(self.text(column));
        if is_no_stock_number(text) {
            return String::new();
        }
        if self.kind(column) == Some(CellType::Date) {
            self.identifier(column);
            return String::new();
        }
        let class = if column == Column::Nsn { bare_code(self.text(Column::Fsc)) } else { "" };
        match StockNumber::parse(text) {
            Ok(number) if number.class().is_none() && class.len() == 4 => {
                StockNumber::parse(&format!("{class}-{number}")).unwrap_or(number).to_string()
            }
            Ok(number) => number.to_string(),
            Err(error @ IdentifierError::Rounded(_)) => {
                self.warn(error.to_string());
                String::new()
            }
            Err(_) => {
                let cause = "is not a stock number, which has 13 digits; it was kept as it is";
                self.warn(format!("{} {cause}", quoted(text)));
                tidy(text)
            }
        }
    }

    pub fn cage(self, column: Column) -> String {
        let text = bare_code(self.text(column));
        if says_none(text) {
            return String::new();
        }
        if let Ok(cage) = Cage::parse(text) {
            return cage.to_string();
        }
        if is_rounded(text) || self.kind(column) != Some(CellType::Text) {
            self.warn(format!(
                "{} is not a CAGE code, and was read as empty. A spreadsheet takes a code such as \
                 1E234 for a number: format the column as text and enter it again",
                quoted(text)
            ));
            return String::new();
        }
        let cause = "is not a CAGE code, which has five letters and digits; it was kept as it is";
        self.warn(format!("{} {cause}", quoted(text)));
        tidy(text)
    }

    pub fn decimal(self, column: Column, text: &str) -> Option<String> {
        match self.kind(column)? {
            CellType::Number => decimal(text, DecimalMark::Point),
            CellType::Text => convention::read(self.table.decimal_marks.get(&column), text),
            CellType::Date => None,
        }
    }

    pub fn quantity(self, column: Column) -> String {
        let text = self.text(column);
        if says_none(text) {
            return String::new();
        }
        let number = self.decimal(column, text);
        if number.as_ref().is_some_and(|number| number.starts_with('-')) {
            self.warn(format!("the quantity {} is negative; it was kept as it is", quoted(text)));
        }
        number.unwrap_or_else(|| {
            if !among("REF AR A/R V VAR RF NP", &text.to_uppercase()) {
                self.warn(format!(
                    "the quantity {} is not a number; it was kept as it is",
                    quoted(text)
                ));
            }
            text.to_owned()
        })
    }

    /// The amount and its currency.
    pub fn price(self) -> (String, String) {
        let text = self.text(Column::Price);
        let Some(amount) = self.decimal(Column::Price, text) else {
            if !says_none(text) {
                self.warn(format!(
                    "the price {} is not a number, and was read as empty",
                    quoted(text)
                ));
            }
            return Default::default();
        };
        let stated = self.text(Column::Currency).to_uppercase();
        let currency = match split_currency(&stated).0 {
            Some(code) => code,
            None if !stated.is_empty() => &stated,
            // Many currencies share the dollar sign, so a header that names one knows better.
            None if text.contains('$') && self.table.currency.is_some_and(|c| c.ends_with('D')) => {
                self.table.currency.unwrap_or_default()
            }
            None => split_currency(text).0.or(self.table.currency).unwrap_or_default(),
        };
        (amount, currency.to_owned())
    }

    pub fn date(self, column: Column) -> String {
        let text = self.text(column);
        if says_none(text) {
            return String::new();
        }
        if let Some(day) = day_number(text) {
            self.table.warn(
                "dates such as 45322 were read as a spreadsheet's count of days, by which that is \
                 2024-01-31. Format those cells as dates",
            );
            return day;
        }
        convention::read(self.table.date_orders.get(&column), text).unwrap_or_else(|| {
            self.warn(format!(
                "{} {} is not a date; it was kept as it is. Write it as 2024-01-31",
                column.name(),
                quoted(text)
            ));
            text.to_owned()
        })
    }

    /// The unit that follows the number in `quantity`, or else the one in the unit's own column.
    pub fn unit(self, quantity: Column) -> &'a str {
        let own = self.cell(quantity).map_or("", |cell| split_unit(&cell.text).1);
        if own.is_empty() { self.text(Column::Unit) } else { own }
    }

    /// The unit of the quantity, unless it is a count.
    pub fn measure(self) -> &'a str {
        let unit = self.unit(Column::Quantity);
        if among("ea each pc pcs pce piece pieces nos unit units", &unit.to_lowercase()) {
            ""
        } else {
            unit
        }
    }

    pub fn distribution(self) -> String {
        super::marking::of_row(|column| self.cell(column).map(|cell| &*cell.text))
    }
}

/// A value as two columns for one field must share it.
pub fn comparable(column: Column, text: &str) -> String {
    let code = bare_code(text);
    let plain = match column {
        Column::Distribution => Some(marking(text)),
        _ if says_none(text) => Some(String::new()),
        Column::Nsn | Column::ChildNsn if is_no_stock_number(code) => Some(String::new()),
        Column::Nsn | Column::ChildNsn => StockNumber::parse(code).ok().map(|it| it.to_string()),
        Column::Cage => Cage::parse(code).ok().map(|cage| cage.to_string()),
        Column::Quantity | Column::Price => decimal(text, DecimalMark::Point),
        _ => None,
    };
    plain.unwrap_or_else(|| tidy(text))
}

/// Punctuation alone can be a part number, so only dashes and known words count.
fn says_none(text: &str) -> bool {
    text.chars().all(|c| "-–—?".contains(c))
        || ["nan", "NaN", "NaT"].contains(&text)
        || text.len() < 16
            && text.is_ascii()
            && text.contains(char::is_alphabetic)
            && is_placeholder(text)
}

fn is_no_stock_number(text: &str) -> bool {
    says_none(text) || StockNumber::is_placeholder(text)
}

/// A code without the `'` that kept it text, or the `.0` that it gained as a number.
fn bare_code(text: &str) -> &str {
    let text = text.trim_start_matches('\'');
    let whole = [".0", ".00", ",0", ",00"].iter().find_map(|zeros| text.strip_suffix(zeros));
    whole.filter(|whole| whole.bytes().all(|byte| byte.is_ascii_digit())).unwrap_or(text)
}
