//! Classes whose instances follow from domains, tables and functions (ISO 13584-24).

use pdml_toolkit::part21::Instance;

use super::expressions::{all_equal, literal};
use super::{Reading, at, not_understood, place, simple};
use crate::check::Finding;
use crate::expression::Expression;
use crate::model::{
    Case, Constraint, Derivation, FamilyId, Listing, PropertyKind, Table, ValueType,
};

/// Of a range of whole numbers that is spelt out as a table.
const MOST_STEPS: i64 = 10_000;
/// In one join.
const MOST_TABLES: usize = 100;

/// What one extension says.
#[derive(Default)]
struct Content {
    listing: Listing,
    /// The units of the tables that the listing has.
    joined: Vec<u64>,
    derivations: Vec<Derivation>,
    constraints: Vec<Constraint>,
    /// The whole numbers between constant bounds, for a property that no table turns out to give.
    steps: Vec<Table>,
    /// Likewise the values of tables that guards choose among.
    offered: Vec<Table>,
}

fn column(word: &str, values: impl Iterator<Item = String>) -> Table {
    let rows = values.map(|it| vec![Some(it)]).collect();
    Table { name: format!("the values of {word}"), columns: vec![word.to_owned()], rows }
}

impl Reading<'_> {
    pub(super) fn implicit(&mut self, id: &FamilyId, extension: &Instance) -> Result<(), String> {
        let (file, mut content) = (self.file, Content::default());
        for position in [11, 12, 13] {
            for restriction in file.links(extension, position) {
                self.restriction(id, restriction, position == 13, &mut content)?;
            }
        }
        let is_of_items = extension.is("ITEM_CLASS_EXTENSION");
        for stated in file.links(extension, 15).into_iter().filter(|_| is_of_items) {
            let property = file.property_id(at(stated, 0)).ok_or_else(|| not_understood(stated))?;
            content.listing.key.push(property.word());
        }
        for word in content.listing.key.clone() {
            self.enumerate(id, &word, &mut content)?;
        }
        if let Some(number) = file.link(extension, 19).filter(|_| is_of_items) {
            match file.pattern(number) {
                Ok(pattern) => content.listing.number = Some(pattern),
                Err(cause) => {
                    let message = format!("its parts have no numbers, since {cause}");
                    self.findings.push(Finding::warning(Some(id), &place(number), message));
                }
            }
        }
        let Some(family) = self.library.families.get_mut(id) else { return Ok(()) };
        family.derivations.extend(content.derivations);
        family.constraints.extend(content.constraints);
        if !content.listing.tables.is_empty() {
            family.listings.push(content.listing);
        }
        Ok(())
    }

    /// Gives an identifying property that has no column the values of its domain.
    fn enumerate(&self, id: &FamilyId, word: &str, content: &mut Content) -> Result<(), String> {
        let is_given =
            content.listing.tables.iter().any(|it| it.columns.iter().any(|it| it == word))
                || content
                    .derivations
                    .iter()
                    .chain(self.library.derivations_of(id))
                    .any(|it| it.property == word);
        if is_given {
            return Ok(());
        }
        let domain =
            self.library.scope(id).get(word).map(|it| it.domain.clone()).unwrap_or_default();
        let offered = content.offered.iter().find(|it| it.columns[0] == word);
        let table = match content.steps.iter().find(|it| it.columns[0] == word) {
            _ if let Some(offered) = offered => offered.clone(),
            _ if !domain.values.is_empty() => {
                column(word, domain.values.into_iter().map(|it| it.code))
            }
            _ if domain.value_type == ValueType::Boolean => {
                column(word, [false, true].iter().map(bool::to_string))
            }
            Some(steps) if domain.value_type == ValueType::Integer => steps.clone(),
            _ => return Err(format!("{word} may take more values than can be listed")),
        };
        content.listing.tables.push(table);
        Ok(())
    }

    fn restriction(
        &mut self,
        id: &FamilyId,
        restriction: &Instance,
        is_filter: bool,
        content: &mut Content,
    ) -> Result<(), String> {
        let file = self.file;
        let defined = file.links(restriction, 0).into_iter().map(|it| Ok(file.meaning(it)?.word()));
        let defined = defined.collect::<Result<Vec<String>, String>>()?;
        let mut choices = Vec::new();
        for guarded in file.links(restriction, 2) {
            let guard = Some(file.needed(guarded, 0)?).filter(|it| !it.is("OTHERS"));
            choices
                .push((guard.map(|it| file.condition(it)).transpose()?, file.needed(guarded, 1)?));
        }
        choices.sort_by_key(|it| it.0.is_none());
        if restriction.is("FUNCTIONAL_DOMAIN_RESTRICTION") {
            return choices.into_iter().try_for_each(|(guard, value)| {
                self.function(&defined, guard.as_ref(), value, content)
            });
        }
        let guards: Vec<Expression> = choices.iter().filter_map(|it| it.0.clone()).collect();
        for (guard, domain) in choices {
            let others = (!guards.is_empty()).then(|| Expression::joined("or", guards.clone()));
            // When the domain does not apply.
            let unless = guard.map(|it| Expression::apply("not", [it])).or(others);
            let is_plain = unless.is_none() && !is_filter;
            let Some(condition) = self.domain(id, &defined, domain, is_plain, content)? else {
                continue;
            };
            let condition =
                Expression::joined("or", unless.into_iter().chain([condition]).collect());
            if is_filter || self.has_context(id, &condition.names()) {
                content
                    .constraints
                    .push(Constraint { condition: condition.to_string(), reason: String::new() });
            } else {
                content.listing.filters.push(condition.to_string());
            }
        }
        Ok(())
    }

    fn has_context(&self, id: &FamilyId, words: &[impl AsRef<str>]) -> bool {
        let scope = self.library.scope(id);
        words
            .iter()
            .filter_map(|it| scope.get(it.as_ref()))
            .any(|it| it.kind != PropertyKind::Characteristic)
    }

    /// The condition that a domain sets, unless it `is_plain` and its tables can just be joined.
    fn domain(
        &mut self,
        id: &FamilyId,
        defined: &[String],
        domain: &Instance,
        is_plain: bool,
        content: &mut Content,
    ) -> Result<Option<Expression>, String> {
        let file = self.file;
        let conditions = match (domain.entity(), defined) {
            ("TYPE_DEFINED_DOMAIN", _) => Vec::new(),
            ("PREDICATE_DEFINED_DOMAIN", _) => vec![file.condition(file.needed(domain, 0)?)?],
            ("LIBRARY_EXPRESSION_DEFINED_VALUE", [word]) => {
                vec![Expression::apply(
                    "=",
                    [Expression::Name(word.clone()), file.expression(file.needed(domain, 0)?)?],
                )]
            }
            ("CONSTANT_RANGE_DEFINED_DOMAIN" | "VARIABLE_RANGE_DEFINED_DOMAIN", [word]) => {
                self.range(word, domain, content)?
            }
            ("TABLE_DEFINED_DOMAIN", _) => {
                let mut conditions = Vec::new();
                for (unit, table) in self.tables(file.needed(domain, 0)?)? {
                    let is_own = self.remarks.get(id).is_some_and(|it| !it.listings.is_empty());
                    if !is_plain || !is_own && self.has_context(id, &table.columns) {
                        let rows =
                            table.rows.iter().filter_map(|row| all_equal(cells(&table, row)));
                        conditions.push(Expression::joined("or", rows.collect()));
                        offer_values(&table, defined, content);
                    } else if !content.joined.contains(&unit) {
                        content.joined.push(unit);
                        content.listing.tables.push(table);
                    }
                }
                conditions
            }
            _ => return Err(not_understood(domain)),
        };
        Ok((!conditions.is_empty()).then(|| Expression::joined("and", conditions)))
    }

    fn range(
        &self,
        word: &str,
        domain: &Instance,
        content: &mut Content,
    ) -> Result<Vec<Expression>, String> {
        let bounds = [0, 1].map(|position| simple(at(domain, position)));
        if let [Some(Ok(least)), Some(Ok(most))] =
            bounds.clone().map(|it| it.map(|it| it.parse::<i64>()))
            && most.checked_sub(least).is_some_and(|steps| steps <= MOST_STEPS)
        {
            content.steps.push(column(word, (least..=most).map(|it| it.to_string())));
        }
        let mut conditions = Vec::new();
        for (position, signs) in [[">=", ">"], ["<=", "<"]].into_iter().enumerate() {
            let computed =
                self.file.link(domain, position).map(|it| self.file.expression(it)).transpose()?;
            let Some(bound) = computed.or(bounds[position].as_deref().map(literal)) else {
                continue;
            };
            let is_open = simple(at(domain, position + 2)).is_some_and(|it| it == "false");
            conditions.push(Expression::apply(
                signs[usize::from(is_open)],
                [Expression::Name(word.to_owned()), bound],
            ));
        }
        Ok(conditions)
    }

    fn function(
        &mut self,
        defined: &[String],
        guard: Option<&Expression>,
        value: &Instance,
        content: &mut Content,
    ) -> Result<(), String> {
        let file = self.file;
        let mut add = |word: &str, tests: Vec<Expression>, formula: Expression| {
            let guard = (!tests.is_empty()).then(|| Expression::joined("and", tests).to_string());
            Derivation::add(
                &mut content.derivations,
                word,
                Case { guard, formula: formula.to_string() },
            );
        };
        match (value.entity(), defined) {
            ("LIBRARY_EXPRESSION_DEFINED_VALUE", [word]) => {
                add(
                    word,
                    guard.into_iter().cloned().collect(),
                    file.expression(file.needed(value, 0)?)?,
                );
            }
            // Where no case holds, there is no value.
            ("NULL_DEFINED_VALUE", _) if guard.is_none() => {}
            ("TABLE_DEFINED_VALUE", _) => {
                let tables = self.tables(file.needed(value, 0)?)?;
                let [(unit, table)] = &tables[..] else { return Err(not_understood(value)) };
                if guard.is_none() && content.joined.contains(unit) {
                    return Ok(());
                }
                for row in &table.rows {
                    let (results, given): (Vec<_>, Vec<_>) =
                        cells(table, row).partition(|it| defined.iter().any(|word| word == it.0));
                    let tests: Vec<Expression> =
                        guard.cloned().into_iter().chain(all_equal(given.into_iter())).collect();
                    for (word, result) in results {
                        add(word, tests.clone(), literal(result));
                    }
                }
            }
            _ => return Err(not_understood(value)),
        }
        Ok(())
    }

    /// Those whose natural join a table expression is, each with the number of its unit.
    fn tables(&mut self, expression: &Instance) -> Result<Vec<(u64, Table)>, String> {
        let (file, mut tables, mut pending) = (self.file, Vec::new(), vec![expression]);
        for _ in 0..MOST_TABLES {
            match pending.pop() {
                None => return Ok(tables),
                Some(join) if join.is("NATURAL_JOIN_EXPRESSION") => {
                    pending.extend(file.links(join, 0).into_iter().rev());
                }
                Some(named) if named.is("TABLE_LITERAL") => {
                    let unit = file.needed(named, 0)?;
                    tables.push((unit.id, self.table(unit)?));
                }
                Some(other) => return Err(not_understood(other)),
            }
        }
        Err(format!("it joins more than {MOST_TABLES} tables"))
    }

    fn table(&mut self, unit: &Instance) -> Result<Table, String> {
        let (file, name) = (self.file, at(unit, 0).text().to_owned());
        let halves = file.referrer("TABLE_ELEMENT", unit).zip(file.referrer("TABLE_CONTENT", unit));
        let (element, content) =
            halves.ok_or_else(|| format!("the table {name} is not in the file"))?;
        let (meanings, columns) = (file.links(element, 8), file.links(content, 2));
        let lengths: Vec<usize> = columns.iter().map(|it| at(it, 0).members().len()).collect();
        if meanings.len() != columns.len() || lengths.iter().any(|it| *it != lengths[0]) {
            return Err(format!("the columns of the table {name} do not match"));
        }
        let mut table = Table { name, ..Table::default() };
        table.rows.resize(lengths.first().copied().unwrap_or_default(), Vec::new());
        for (meaning, column) in meanings.into_iter().zip(columns) {
            let is_numeric = column.is("REAL_COLUMN") || column.is("INTEGER_COLUMN");
            table.columns.push(self.used(file.meaning(meaning)?, is_numeric));
            for (row, value) in table.rows.iter_mut().zip(at(column, 0).members()) {
                row.push(file.value(value)?.0);
            }
        }
        Ok(table)
    }
}

fn cells<'a>(
    table: &'a Table,
    row: &'a [Option<String>],
) -> impl Iterator<Item = (&'a str, &'a str)> {
    table.columns.iter().zip(row).filter_map(|(word, cell)| Some((word.as_str(), cell.as_deref()?)))
}

/// Where guards choose among tables, a property may take the values of all; conditions do the rest.
fn offer_values(table: &Table, defined: &[String], content: &mut Content) {
    for (word, value) in table
        .rows
        .iter()
        .flat_map(|row| cells(table, row))
        .filter(|it| defined.iter().any(|word| word == it.0))
    {
        let own = column(word, [value.to_owned()].into_iter());
        match content.offered.iter_mut().find(|it| it.columns == own.columns) {
            Some(all) if all.rows.contains(&own.rows[0]) => {}
            Some(all) => all.rows.extend(own.rows),
            None => content.offered.push(own),
        }
    }
}
