//! Tables, and expressions over them.

use std::collections::{HashMap, HashSet};

use pdml_toolkit::part21::Instance;

use super::{File, Reading, at, not_understood};
use crate::model::Table;

/// In one join, with the joins themselves.
const MOST_TABLES: usize = 100;

type Row = Vec<Option<String>>;

pub(super) struct Relation {
    pub table: Table,
    /// The columns that tell its rows apart.
    pub key: Vec<String>,
    /// The number of its unit, unless it is a join.
    pub unit: Option<u64>,
}

impl Relation {
    pub fn require(&self, mut words: impl Iterator<Item = String>) -> Result<(), String> {
        let lacked = words.find(|it| !self.table.columns.contains(it));
        lacked.map_or(Ok(()), |it| Err(format!("the table {} has no column {it}", self.table.name)))
    }

    pub fn is_decided_by(&self, words: &[String]) -> bool {
        !self.key.is_empty() && self.key.iter().all(|it| words.contains(it))
    }

    /// Those columns alone, and each row once.
    pub fn projected(self, words: &[String]) -> Table {
        let Table { name, columns, rows } = self.table;
        let kept: Vec<usize> =
            (0..columns.len()).filter(|at| words.contains(&columns[*at])).collect();
        let mut seen = HashSet::new();
        let rows = rows.iter().map(|row| picked(row, &kept)).filter(|it| seen.insert(it.clone()));
        Table { name, columns: picked(&columns, &kept), rows: rows.collect() }
    }

    fn joined(self, other: Self, file: &File) -> Result<Self, String> {
        let (one, two) = (self.table, other.table);
        let place = |at: &usize| one.columns.iter().position(|it| *it == two.columns[*at]);
        let (shared, more): (Vec<usize>, Vec<usize>) =
            (0..two.columns.len()).partition(|at| place(at).is_some());
        let places: Vec<usize> = shared.iter().filter_map(place).collect();
        let mut by_key: HashMap<Row, Vec<Row>> = HashMap::new();
        for row in two.rows.iter().filter(|row| shared.iter().all(|at| row[*at].is_some())) {
            by_key.entry(picked(row, &shared)).or_default().push(picked(row, &more));
        }
        let mut rows = Vec::new();
        for row in &one.rows {
            for rest in by_key.get(&picked(row, &places)).into_iter().flatten() {
                file.spend(row.len() + rest.len())?;
                rows.push([&row[..], rest].concat());
            }
        }
        let name = format!("{} with {}", one.name, two.name);
        let columns = [one.columns, picked(&two.columns, &more)].concat();
        // The other's key adds nothing where this one's columns decide it.
        let added =
            other.key.into_iter().filter(|it| more.iter().any(|at| two.columns[*at] == *it));
        let key = self.key.into_iter().chain(added).collect();
        Ok(Self { table: Table { name, columns, rows }, key, unit: None })
    }
}

fn picked<T: Clone>(all: &[T], places: &[usize]) -> Vec<T> {
    places.iter().map(|at| all[*at].clone()).collect()
}

impl Reading<'_> {
    /// What a table expression comes to.
    pub(super) fn relation(&mut self, expression: &Instance) -> Result<Relation, String> {
        let (file, mut pending) = (self.file, vec![expression]);
        let mut whole: Option<Relation> = None;
        for _ in 0..MOST_TABLES {
            let Some(next) = pending.pop() else {
                return whole.ok_or_else(|| not_understood(expression));
            };
            match next.entity() {
                "NATURAL_JOIN_EXPRESSION" | "MULTIPLE_ARITY_CARTESIAN_PRODUCT" => {
                    pending.extend(file.links(next, 0).into_iter().rev());
                }
                "TABLE_LITERAL" => {
                    let table = self.table(file.needed(next, 0)?)?;
                    whole = Some(match whole {
                        Some(whole) => whole.joined(table, file)?,
                        None => table,
                    });
                }
                _ => return Err(not_understood(next)),
            }
        }
        Err(format!("it joins more than {MOST_TABLES} tables"))
    }

    fn table(&mut self, unit: &Instance) -> Result<Relation, String> {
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
            // The first reading costs no more than the file's own length.
            if !self.columns_read.insert(column.id) {
                file.spend(table.rows.len() + 1)?;
            }
            let property = file.meaning(meaning)?;
            for (row, value) in table.rows.iter_mut().zip(at(column, 0).members()) {
                row.push(self.cell(&property, value, column)?);
            }
            let is_numeric = ["REAL_", "INT"].iter().any(|it| column.entity().starts_with(it));
            table.columns.push(self.used(property, is_numeric));
        }
        let key = file.links(element, 9).into_iter().map(|it| Ok(file.meaning(it)?.word()));
        Ok(Relation { table, key: key.collect::<Result<_, String>>()?, unit: Some(unit.id) })
    }
}
