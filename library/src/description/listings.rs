//! From described tables to listings.

use std::collections::{BTreeMap, BTreeSet};

use super::cells::{cell, is_padded, is_quantity};
use super::columns::{Role, Sheet, taken_apart};
use super::spelling::spell_values;
use super::{
    Decimals, Description, FamilyDescription, Fetched, Grid, OtherColumns, PropertyDescription,
    TableDescription, Words, units,
};
use crate::check::{Finding, some_of};
use crate::expression::{Scope, resolve};
use crate::model::{
    FamilyId, Format, Library, Listing, Pattern, PropertyId, Representation, Table, ValueType,
    strictest, word,
};
use crate::naming::spelt_out;

/// What the properties that hold these are called, in lower case and without signs. The best first.
const NUMBERS: &str = "partnumber partno partnr pn mpn designation ordernumber orderno ordercode \
                       articlenumber articleno catalognumber cataloguenumber catalogno itemnumber \
                       bearingnumber bearingno sku model part number";
const CAGES: &str = "cage cagecode cagec fscm";
const STOCK_NUMBERS: &str = "nsn nationalstocknumber stocknumber";

pub(super) struct Described<'a> {
    pub position: usize,
    pub description: &'a Description,
    pub family: &'a FamilyDescription,
}

/// A table whose cells are still as they were written, with the marking of each row.
type Marked = (Table, Vec<String>);

pub(super) fn add(
    library: &mut Library,
    described: &BTreeMap<FamilyId, Described>,
    grids: &mut dyn FnMut(usize, &TableDescription) -> Result<Fetched, String>,
    findings: &mut Vec<Finding>,
) {
    let mut decimals = BTreeMap::new();
    for (id, it) in described {
        let mut tables = Vec::new();
        for (table, count) in it.family.tables.iter().zip(1..) {
            let name = table.file.clone().unwrap_or_else(|| format!("table {count}"));
            let inline = table.rows.iter().map(|row| row.iter().map(|it| it.0.clone()).collect());
            let grid = if table.rows.is_empty() {
                grids(it.position, table)
            } else {
                Ok(inline.collect::<Grid>().into())
            };
            decimals.extend(grid.iter().map(|it| ((id, count), it.decimals.clone())));
            let mut reading = Reading { id, name, table, findings };
            match grid.and_then(|grid| reading.read(&grid, library, it.description)) {
                Ok(table) => tables.push(table),
                Err(cause) => reading.error(format!("{cause}. Until then the family has no parts")),
            }
        }
        if !tables.is_empty() && tables.len() == it.family.tables.len() {
            let line = library.lineage(id).into_iter().filter_map(|it| described.get(&it.id));
            let listing =
                head(&line.map(|it| it.family).collect::<Vec<_>>(), &tables, &library.scope(id));
            if let Some(family) = library.families.get_mut(id) {
                family.listings = by_marking(listing, tables, &family.distribution);
            }
        }
    }
    settle_types(library, described);
    for id in described.keys() {
        let mut listings =
            library.families.get(id).map(|it| it.listings.clone()).unwrap_or_default();
        let scope = library.scope(id);
        for (table, count) in listings.iter_mut().flat_map(|it| it.tables.iter_mut().zip(1..)) {
            spell_values(table, &scope, decimals.get(&(id, count)).unwrap_or(&Decimals::default()));
        }
        if let Some(family) = library.families.get_mut(id) {
            family.listings = listings;
        }
    }
}

struct Reading<'a> {
    id: &'a FamilyId,
    name: String,
    table: &'a TableDescription,
    findings: &'a mut Vec<Finding>,
}

impl Reading<'_> {
    fn error(&mut self, message: String) {
        self.findings.push(Finding::error(Some(self.id), &self.name, message));
    }

    fn warn(&mut self, message: String) {
        self.findings.push(Finding::warning(Some(self.id), &self.name, message));
    }

    fn read(
        &mut self,
        fetched: &Fetched,
        library: &mut Library,
        description: &Description,
    ) -> Result<Marked, String> {
        let mut sheet = Sheet::of(fetched, self.table, [&self.id.code, &self.id.supplier])?;
        sheet.assign(self.table, &library.scope(self.id))?;
        self.settle_others(&mut sheet, library, description);
        self.settle_units(&sheet, library)?;
        if let Some(header) = self.table.split.as_ref().filter(|_| !sheet.unlisted.is_empty()) {
            let rows: Vec<String> = sheet.unlisted.iter().map(|it| format!("row {it}")).collect();
            self.warn(format!(
                "an empty list under {header} gives no part: {}. Fill it in, or remove the row",
                some_of(&rows)
            ));
        }

        let mut table = Table { name: self.name.clone(), ..Table::default() };
        table.rows.resize(sheet.rows.len(), Vec::new());
        let mut markings = vec![String::new(); sheet.rows.len()];
        for column in &sheet.columns {
            let cells = sheet.rows.iter().map(|(number, row)| (number, &row[column.at]));
            match &column.role {
                Role::Property(word) => {
                    table.columns.push(word.clone());
                    table.rows.iter_mut().zip(cells).for_each(|(row, it)| row.push(it.1.clone()));
                }
                Role::Parts(pattern) => {
                    let fields = || pattern.properties().filter(|it| !it.is_empty());
                    table.columns.extend(fields().map(word));
                    for (row, (number, text)) in table.rows.iter_mut().zip(cells) {
                        let parts = text.as_ref().and_then(|text| taken_apart(pattern, text));
                        if let (Some(text), None) = (text, &parts) {
                            self.error(format!(
                                "row {number}: \"{text}\" is not of the form {}. Mend the one or the other",
                                pattern.0
                            ));
                        }
                        row.extend(fields().map(|field| cell(parts.as_ref()?.get(field)?)));
                    }
                }
                Role::Marking => {
                    markings = cells.map(|it| it.1.clone().unwrap_or_default()).collect();
                }
                Role::Open | Role::Ignored => {}
            }
        }
        if table.columns.is_empty() {
            return Err(
                "none of its columns gives a property. Say which do, with `columns`".to_owned()
            );
        }
        Ok((table, markings))
    }

    fn settle_others(
        &mut self,
        sheet: &mut Sheet,
        library: &mut Library,
        description: &Description,
    ) {
        // What a dictionary at another site defines cannot be told from what nobody does.
        let may_be_foreign = !library.knows_all_of(self.id);
        let mut unread = Vec::new();
        for position in 0..sheet.columns.len() {
            let column = &sheet.columns[position];
            let is_parted =
                sheet.columns.iter().any(|it| it.at == column.at && it.role != Role::Open);
            if column.role != Role::Open || sheet.rows.iter().all(|it| it.1[column.at].is_none()) {
                continue;
            }
            let name = if column.said.name.is_empty() {
                format!("column {}", column.at + 1)
            } else {
                column.said.name.clone()
            };
            let mut code = word(&name);
            match self.table.other_columns {
                Some(OtherColumns::Read) => {
                    let (scope, unit) = (library.scope(self.id), &column.said.unit);
                    let is_free = |code: &String| !scope.contains_key(code) && !sheet.gives(code);
                    let others = (2..=scope.len() + sheet.columns.len() + 2)
                        .map(|it| format!("{name} {it}"));
                    let firsts = [name.clone(), format!("{name} {unit}").trim_end().to_owned()];
                    let mut names = firsts.into_iter().chain(others);
                    let free = names.find(|it| is_free(&word(&spelt_out(it)))).unwrap_or_default();
                    code = word(&spelt_out(&free));
                    // `a.b` keeps its name beside `a/b`, although it cannot have that code.
                    let is_taken = scope.values().any(|it| it.title() == name);
                    let name = Some(Words::Plain(if is_taken { free } else { name }));
                    let own =
                        PropertyDescription { code: code.clone(), name, ..Default::default() };
                    let property = description.property(self.id, &own);
                    if let Some(family) = library.families.get_mut(self.id) {
                        family.properties.push(property.id.clone());
                    }
                    library.properties.insert(property.id.clone(), property);
                }
                None if may_be_foreign && !sheet.gives(&code) => {}
                None if !is_parted => {
                    unread.push(name);
                    continue;
                }
                _ => continue,
            }
            sheet.columns[position].role = Role::Property(code);
        }
        if !unread.is_empty() {
            let message = format!(
                "these columns give no property, and are not read: {}. Describe them, or set \
                 other_columns to \"read\" or \"ignore\"",
                unread.join(", ")
            );
            self.warn(message);
        }
    }

    fn settle_units(&mut self, sheet: &Sheet, library: &mut Library) -> Result<(), String> {
        for column in
            sheet.columns.iter().filter(|it| !it.said.sign.is_empty() || it.said.scale.is_some())
        {
            let Role::Property(word) = &column.role else { continue };
            let id = library.scope(self.id).get(word).map(|it| it.id.clone());
            let Some(property) = id.and_then(|id| library.properties.get_mut(&id)) else {
                continue;
            };
            let mut cells = sheet.rows.iter().filter_map(|it| it.1[column.at].as_deref());
            let holds_numbers =
                property.domain.value_type.is_numeric() && cells.any(|it| is_quantity(it, ""));
            let is_own = property.id.family == *self.id;
            if let Some(doubt) = units::settle(column, property, is_own, holds_numbers)? {
                self.warn(doubt);
            }
        }
        Ok(())
    }
}

/// All of a listing but its tables and filters. `line` is the family, then those above it.
fn head(line: &[&FamilyDescription], tables: &[Marked], scope: &Scope) -> Listing {
    let letters = |text: &str| {
        text.replace('#', "no").to_lowercase().replace(|c: char| !c.is_alphanumeric(), "")
    };
    let column = |names: &str| {
        let mut words = names.split_whitespace().flat_map(|name| {
            let columns = tables.iter().flat_map(|it| &it.0.columns);
            columns.filter(move |it| {
                letters(it) == name || scope.get(*it).is_some_and(|it| letters(it.title()) == name)
            })
        });
        words.next().map(|word| format!("{{{word}}}"))
    };
    let pattern = |text: &str| {
        let whole = Pattern(text.trim().to_owned());
        let pieces = whole.pieces().map(|(constant, field)| match field {
            Some(field) => format!("{constant}{{{}}}", resolve(field, scope).unwrap_or(field)),
            None => constant.to_owned(),
        });
        Pattern(pieces.collect())
    };
    let stated = |field: fn(&FamilyDescription) -> &Option<String>, names| {
        let text = line.iter().find_map(|it| field(it).clone()).or_else(|| column(names));
        text.filter(|it| !it.trim().is_empty()).map(|it| pattern(&it))
    };
    let files = line.iter().map(|it| &it.files).find(|it| !it.is_empty()).into_iter().flatten();
    let representation = |file: &String| Representation {
        format: Format::of_file(file),
        file: pattern(&format!("site:{}", file.trim().trim_start_matches("site:"))),
    };
    let key = line.iter().map(|it| &it.key).find(|it| !it.is_empty()).into_iter().flatten();
    Listing {
        key: key.map(|it| resolve(it, scope).unwrap_or(it).to_owned()).collect(),
        number: stated(|it| &it.number, NUMBERS),
        cage: stated(|it| &it.cage, CAGES),
        nsn: stated(|it| &it.nsn, STOCK_NUMBERS),
        representations: files.map(representation).collect(),
        ..Listing::default()
    }
}

/// One listing for each marking among the first table's rows. The others' markings hold for all.
fn by_marking(head: Listing, mut tables: Vec<Marked>, usual: &str) -> Vec<Listing> {
    let (mut first, markings) = tables.remove(0);
    let usual = strictest(tables.iter().flat_map(|it| &it.1).map(String::as_str).chain([usual]));
    let mut rows: BTreeMap<String, Vec<_>> = BTreeMap::new();
    for (row, marking) in std::mem::take(&mut first.rows).into_iter().zip(markings) {
        rows.entry(strictest([&*usual, &marking])).or_default().push(row);
    }
    if rows.is_empty() {
        rows.insert(usual, Vec::new());
    }
    let listing = |((distribution, rows), head)| {
        let others = tables.iter().map(|it| it.0.clone());
        let tables = [Table { rows, ..first.clone() }].into_iter().chain(others).collect();
        Listing { tables, distribution, ..head }
    };
    rows.into_iter().zip(std::iter::repeat(head)).map(listing).collect()
}

/// A described property with no type or unit is a text if it identifies, if a cell has leading zeros,
/// or if most cells are texts.
fn settle_types(library: &mut Library, described: &BTreeMap<FamilyId, Described>) {
    let mut balance: BTreeMap<PropertyId, i64> = BTreeMap::new();
    let mut texts = BTreeSet::new();
    for family in described.keys().filter_map(|id| library.families.get(id)) {
        let scope = library.scope(&family.id);
        for listing in &family.listings {
            let patterns = [&listing.number, &listing.cage, &listing.nsn].into_iter().flatten();
            let whole =
                patterns.filter_map(|it| scope.get(it.0.strip_prefix('{')?.strip_suffix('}')?));
            texts.extend(whole.map(|it| it.id.clone()));
            for (table, (at, word)) in listing
                .tables
                .iter()
                .flat_map(|it| it.columns.iter().enumerate().map(move |column| (it, column)))
            {
                let Some(property) = scope.get(word) else { continue };
                for text in table.rows.iter().filter_map(|row| row[at].as_ref()) {
                    if is_padded(text) {
                        texts.insert(property.id.clone());
                    }
                    // A stray word among numbers is a fault, for the checker to name.
                    *balance.entry(property.id.clone()).or_default() +=
                        if is_quantity(text, "") { 1 } else { -4 };
                }
            }
        }
    }
    texts.extend(balance.into_iter().filter(|it| it.1 < 0).map(|it| it.0));
    for (id, it) in described {
        let is_quoted = |formula: &super::Exact| {
            formula.0.trim().starts_with(['\'', '"']) && formula.0.trim().ends_with(['\'', '"'])
        };
        let quoted = it.family.derivations.iter().map(|it| (&it.property, Some(&it.formula)));
        let quoted =
            quoted.chain(it.family.properties.iter().map(|it| (&it.code, it.formula.as_ref())));
        let scope = library.scope(id);
        let words =
            quoted.filter(|it| it.1.is_some_and(is_quoted)).filter_map(|it| resolve(it.0, &scope));
        texts.extend(words.map(|word| scope[word].id.clone()));
    }
    for id in texts {
        let Some(owner) = described.get(&id.family) else { continue };
        let is_stated = owner
            .family
            .properties
            .iter()
            .any(|it| it.code.trim() == id.code && it.value_type.is_some());
        if let Some(property) =
            library.properties.get_mut(&id).filter(|it| it.unit.is_empty() && !is_stated)
        {
            property.domain.value_type = ValueType::Text;
        }
    }
}
