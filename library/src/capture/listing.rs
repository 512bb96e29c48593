//! One family's table, read as its description says.

use pdml_toolkit::formula::Number;

use super::cells::Cells;
use super::grid::Allowance;
use super::guess::is_same_heading;
use super::html::Page;
use super::reading::stated;
use super::remark::{Field, Remarks, Weight, quoted};
use super::table::{LONGEST_LABEL, Line};
use super::{DecimalMark, Family, Holds, Kind, Layout, Property, Table, heading};
use crate::description::{Exact, PropertyDescription, Words};
use crate::measure::Unit;
use crate::measure::phrase::scale;
use crate::model::{self, Listing, Pattern, Representation, ValueType, word};

/// What the checker calls it.
pub const TABLE: &str = "the table";
/// A column under one of these may restrict single rows.
const OF_MARKINGS: [&str; 5] = ["distribution", "itar", "eccn", "noforn", "classification"];

#[derive(Default)]
pub struct Listed {
    pub properties: Vec<PropertyDescription>,
    pub listing: Listing,
    /// For each part, the row of the page's table.
    pub rows: Vec<usize>,
}

struct Reader<'a, 'r> {
    remarks: &'a mut Remarks<'r>,
    listed: Listed,
    table: model::Table,
}

impl Listed {
    /// None if the table is not the one that was described.
    pub fn read(
        page: &Page,
        family: &Family,
        folder: &str,
        allowance: &mut Allowance,
        remarks: &mut Remarks,
    ) -> Option<Self> {
        let table = page.anchored(&family.table).and_then(|it| Table::read(page, it, allowance));
        let table =
            table.map_err(|cause| remarks.add(Weight::Unreadable, Field::Whole, cause)).ok()?;
        let layout = table.layout(Some(family.heading_rows));
        let constants = family.properties.iter().filter(|it| it.kind == Kind::Constant);
        let (cells, bytes) = constants.fold((0, 0), |sum, it| (sum.0 + 1, sum.1 + it.value.len()));
        let parts = layout.lines.len();
        if let Err(cause) = check_headings(family, &layout)
            .and_then(|()| allowance.take(cells * parts, bytes.saturating_mul(parts)))
        {
            remarks.add(Weight::Unreadable, Field::Whole, cause);
            return None;
        }
        check_rows(family, &layout, remarks);
        let rows = layout.lines.iter().map(|line| line.row.number).collect();
        let table = model::Table {
            name: TABLE.to_owned(),
            columns: Vec::new(),
            rows: vec![Vec::new(); parts],
        };
        let mut reader = Reader { remarks, listed: Self { rows, ..Self::default() }, table };
        let mark = family.decimal_mark.or_else(|| layout.evident_decimal_mark(&family.columns));
        for (index, column) in family.all_columns().enumerate() {
            let is_of_sections = index == family.columns.len();
            let cells = layout.lines.iter().map(|Line { row, section }| {
                (row.number, if is_of_sections { *section } else { row.content(index) })
            });
            reader.column(
                &Cells { column, field: Field::Column(index), rows: cells.collect() },
                mark,
                folder,
            );
        }
        for (index, property) in family.properties.iter().enumerate() {
            reader.property(property, Field::Property(index));
        }
        if reader.table.columns.is_empty() {
            reader.remarks.add(
                Weight::Error,
                Field::Whole,
                "no column is read. Say what at least one holds",
            );
        }
        reader.listed.listing.tables = vec![reader.table];
        Some(reader.listed)
    }
}

impl Reader<'_, '_> {
    fn column(&mut self, cells: &Cells, mark: Option<DecimalMark>, folder: &str) {
        let (column, field) = (cells.column, cells.field);
        let text = |name: &str, symbol: &str| PropertyDescription {
            value_type: Some(ValueType::Text),
            ..described(name, symbol, "")
        };
        let property = match column.holds {
            Holds::Ignored => return,
            Holds::File => {
                for (format, paths) in cells.files(folder, self.remarks) {
                    let name = format!("{} ({})", column.name, format.name());
                    let property = text(&name, &format!("{}_{}", column.symbol, format.name()));
                    if let Some(word) =
                        self.define(PropertyDescription { symbol: None, ..property }, field)
                    {
                        let file = Pattern(format!("site:{{{word}}}"));
                        self.listed.listing.representations.push(Representation { format, file });
                        self.list(word, paths);
                    }
                }
                return;
            }
            Holds::Number => PropertyDescription {
                value_type: Some(ValueType::Number),
                ..described(&column.name, &column.symbol, &column.unit)
            },
            Holds::Text => text(&column.name, &column.symbol),
            Holds::PartNumber | Holds::Nsn => {
                PropertyDescription { symbol: None, ..text(&column.name, &column.symbol) }
            }
        };
        let Some(word) = self.define(property, field) else { return };
        let values = cells.values(mark, self.remarks);
        let pattern = match column.holds {
            Holds::PartNumber => Some((&mut self.listed.listing.number, "part number")),
            Holds::Nsn => Some((&mut self.listed.listing.nsn, "NSN")),
            _ => None,
        };
        match pattern {
            Some((Some(_), what)) => {
                let message = format!("an earlier column holds the {what}. Make one of them text");
                self.remarks.add(Weight::Error, field, message);
            }
            Some((pattern, _)) => *pattern = Some(Pattern(format!("{{{word}}}"))),
            None => {}
        }
        let mut lacking = self.listed.rows.iter().zip(&values).filter(|it| it.1.is_none());
        if let Some((&row, _)) = lacking.next().filter(|_| column.holds == Holds::PartNumber) {
            let message =
                format!("it has no part number, the first of {} such", lacking.count() + 1);
            self.remarks.add_at(row, Weight::Warning, field, message);
        }
        self.list(word, values);
    }

    fn property(&mut self, property: &Property, field: Field) {
        let mut description = described(&property.name, &property.symbol, &property.unit);
        let value = stated(&property.value);
        let lack = match (property.kind, &value) {
            (Kind::Derived, None) => Some("a derived value needs a formula"),
            (Kind::Constant, None) => Some("give the value that all the parts have"),
            (Kind::Constant, Some(it)) if it.len() > LONGEST_LABEL => {
                Some("the value is too long. Shorten it")
            }
            _ => None,
        };
        if let Some(lack) = lack {
            self.remarks.add(Weight::Error, field, lack);
        }
        match property.kind {
            Kind::Context => {
                (description.context, description.default) = (true, value.clone().map(Exact));
            }
            Kind::Derived => description.formula = value.clone().map(Exact),
            Kind::Constant => {
                let is_number =
                    description.unit.is_some() || Number::read(property.value.trim()).is_some();
                description.value_type =
                    Some(if is_number { ValueType::Number } else { ValueType::Text });
            }
        }
        if let Some(word) =
            self.define(description, field).filter(|_| property.kind == Kind::Constant)
        {
            self.list(word, vec![value; self.table.rows.len()]);
        }
    }

    /// Gives the word by which tables and formulas know it.
    fn define(&mut self, property: PropertyDescription, field: Field) -> Option<String> {
        let (own, properties) = (word(&property.code), &mut self.listed.properties);
        let fault = if property.code.is_empty() {
            "give it a symbol, which is also its code".to_owned()
        } else if properties.iter().any(|it| word(&it.code) == own) {
            format!(
                "the symbol {} is taken by an earlier property. Give each its own",
                property.code
            )
        } else {
            properties.push(property);
            return Some(own);
        };
        self.remarks.add(Weight::Unreadable, field, fault);
        None
    }

    fn list(&mut self, word: String, values: Vec<Option<String>>) {
        self.table.columns.push(word);
        self.table.rows.iter_mut().zip(values).for_each(|(row, value)| row.push(value));
    }
}

fn described(name: &str, symbol: &str, unit: &str) -> PropertyDescription {
    PropertyDescription {
        code: symbol.trim().to_owned(),
        name: stated(name).map(Words::Plain),
        // A longer one is only a code, made of the name.
        symbol: stated(symbol)
            .filter(|it| it.chars().count() <= 4 && !it.eq_ignore_ascii_case(name)),
        unit: stated(unit),
        ..PropertyDescription::default()
    }
}

fn check_headings(family: &Family, layout: &Layout) -> Result<(), String> {
    let (now, then) = (layout.headings(), &family.columns);
    let differs = |at: &usize| {
        !now.get(*at)
            .zip(then.get(*at))
            .is_some_and(|(now, then)| is_same_heading(now, &then.heading))
    };
    let Some(at) = (0..now.len().max(then.len())).find(differs) else { return Ok(()) };
    let change = match (now.get(at), then.get(at)) {
        (Some(now), Some(then)) => {
            format!("was {} and is now {}", quoted(&then.heading), quoted(now))
        }
        (Some(now), None) => format!("is new, under {}", quoted(now)),
        (None, then) => format!("was {} and is gone", quoted(then.map_or("", |it| &it.heading))),
    };
    Err(format!(
        "the table has changed since it was described: column {} {change}. Undo that, or upload the page to a portal's /library/capture and revise the description",
        at + 1
    ))
}

fn check_rows(family: &Family, layout: &Layout, remarks: &mut Remarks) {
    for (row, cause) in &layout.left_out {
        remarks.add_at(*row, Weight::LeftOut, Field::Whole, cause.clone());
    }
    for row in &layout.totals {
        remarks.add_at(*row, Weight::Warning, Field::Whole, "it is a total, and no part".into());
    }
    for row in &layout.doubtful_headings {
        let message = "it is read as headings. If it is a part, change the number of rows of headings, or give the table a row of them";
        remarks.add_at(*row, Weight::Warning, Field::Whole, message.into());
    }
    for row in &layout.lone {
        let message =
            format!("{} has no values, and is read as a section's name", quoted(row.text(0)));
        remarks.add_at(row.number, Weight::Warning, Field::Whole, message);
    }
    let is_used =
        |unit: &str| family.columns.iter().any(|it| heading::unit(&it.unit) == Some(unit));
    for (row, banner) in &layout.banners {
        if let Some(unit) = heading::unit_mentioned(&banner.text).filter(|it| !is_used(it)) {
            let message = format!(
                "{} speaks of {unit}, but each column is read in one unit throughout. If the unit changes here, split the table",
                quoted(&banner.text)
            );
            remarks.add_at(*row, Weight::Warning, Field::Whole, message);
        }
    }
    for (index, column) in family.columns.iter().enumerate() {
        let has_own_unit = !column.unit.trim().is_empty() && Unit::read(&column.unit).is_none();
        if let Some(scale) =
            scale(&column.heading).filter(|_| column.holds == Holds::Number && !has_own_unit)
        {
            let message = format!(
                "its heading scales the numbers by {scale}, and they are read as they stand. Give it a unit such as \"1000 rpm\", and add a derived value for the full one"
            );
            remarks.add(Weight::Warning, Field::Column(index), message);
        }
        let heading = column.heading.to_lowercase();
        if heading.split(|c: char| !c.is_alphabetic()).any(|word| OF_MARKINGS.contains(&word)) {
            let message = "a column restricts no row: the page has one marking. Put restricted parts on a page of their own";
            remarks.add(Weight::Warning, Field::Column(index), message);
        }
    }
}
