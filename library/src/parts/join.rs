//! A listing's tables, combined and filtered.

use std::collections::{BTreeMap, BTreeSet, HashMap};
use std::sync::Arc;

use super::rules::Rule;
use super::{Lack, Rules, Value};
use crate::check::some_of;
use crate::model::{Listing, Table};

/// Of one listing's tables.
const MOST_COMBINATIONS: usize = 250_000;
const NO_ROOM: &str = "the libraries together have more rows than can be held";

/// A place for each of the family's properties.
type Row = Vec<Option<Arc<Value>>>;

pub(super) struct Join<'a> {
    rules: &'a Rules,
    listing: &'a Listing,
    faults: BTreeSet<String>,
    /// By cause, what the rows begin with that gave no part.
    gaps: BTreeMap<String, BTreeSet<String>>,
    tried: usize,
    /// How many more rows may be read or tried.
    room: usize,
}

pub(super) struct Joined {
    pub rows: Vec<Row>,
    /// Clauses.
    pub faults: BTreeSet<String>,
    /// Clauses on the rows that give no part for want of a value.
    pub gaps: Vec<String>,
    pub room: usize,
}

impl<'a> Join<'a> {
    pub fn new(rules: &'a Rules, listing: &'a Listing, room: usize) -> Self {
        Self { rules, listing, faults: BTreeSet::new(), gaps: BTreeMap::new(), tried: 0, room }
    }

    /// A filter is applied as soon as the tables so far give all that it names, so that far fewer
    /// than all combinations are tried.
    pub fn rows(mut self) -> Joined {
        let mut filters: Vec<Rule> =
            self.listing.filters.iter().map(|it| self.rules.read(it)).collect();
        let (mut rows, mut known): (Vec<Row>, BTreeSet<usize>) = Default::default();
        for (at, table) in self.listing.tables.iter().enumerate() {
            let (places, more) = self.read(table);
            let shared: Vec<usize> = places.intersection(&known).copied().collect();
            known.extend(places);
            let is_last = at + 1 == self.listing.tables.len();
            let is_due = |it: &mut Rule| is_last || it.places.iter().all(|at| known.contains(at));
            let due: Vec<Rule> = filters.extract_if(.., is_due).collect();
            rows = if at == 0 {
                more.into_iter().filter(|row| self.passes(row, &due)).collect()
            } else {
                self.combine(&rows, (table, &more), &shared, &due)
            };
        }
        let gaps = self.gaps.into_iter().map(|(cause, rows)| {
            format!("{cause}, so there is no part for {}", some_of(&Vec::from_iter(rows)))
        });
        Joined { rows, gaps: gaps.collect(), faults: self.faults, room: self.room }
    }

    /// The row goes by its first value.
    fn note_gap(&mut self, cause: String, row: &Row) {
        let mut words = self.listing.tables.iter().flat_map(|it| &it.columns);
        let first = words.find_map(|word| {
            Some(format!("{word} {}", row[self.rules.place_of(word)?].as_ref()?.text))
        });
        self.gaps.entry(cause).or_default().insert(first.unwrap_or_else(|| "an empty row".into()));
    }

    fn read(&mut self, table: &Table) -> (BTreeSet<usize>, Vec<Row>) {
        let properties = &self.rules.properties;
        let places: Vec<_> = table.columns.iter().map(|word| self.rules.place_of(word)).collect();
        for (word, _) in table.columns.iter().zip(&places).filter(|it| it.1.is_none()) {
            self.faults
                .insert(format!("the column {word} of {} is none of its properties", table.name));
        }
        let row = |cells: &Vec<Option<String>>| {
            let mut row = vec![None; properties.len()];
            for (at, cell) in places.iter().zip(cells).filter_map(|(at, it)| at.zip(it.as_ref())) {
                row[at] = Some(Arc::new(Value::listed(cell, &properties[at])));
            }
            row
        };
        let rows: Vec<Row> = table.rows.iter().take(self.room).map(row).collect();
        self.room -= rows.len();
        self.faults.extend((rows.len() < table.rows.len()).then(|| NO_ROOM.to_owned()));
        (places.iter().flatten().copied().collect(), rows)
    }

    fn combine(
        &mut self,
        rows: &[Row],
        (table, more): (&Table, &[Row]),
        shared: &[usize],
        filters: &[Rule],
    ) -> Vec<Row> {
        let key = |row: &Row| -> Option<Vec<String>> {
            let text = |it: &Value| {
                it.number.as_ref().map_or_else(|| it.text.to_string(), ToString::to_string)
            };
            shared.iter().map(|at| row[*at].as_deref().map(text)).collect()
        };
        let mut by_key: HashMap<Vec<String>, Vec<&Row>> = HashMap::new();
        for row in more {
            match key(row) {
                Some(key) => by_key.entry(key).or_default().push(row),
                None => self.note_gap(format!("a cell that joins {} is empty", table.name), row),
            }
        }
        let mut combined = Vec::new();
        for row in rows {
            let Some(others) = key(row).and_then(|key| by_key.get(&key)) else {
                self.note_gap(format!("no row of {} matches", table.name), row);
                continue;
            };
            for other in others {
                if self.room == 0 {
                    self.faults.insert(NO_ROOM.to_owned());
                    return combined;
                }
                if self.tried == MOST_COMBINATIONS {
                    self.faults.insert(format!(
                        "its tables have more than {MOST_COMBINATIONS} combinations, and the rest were not tried"
                    ));
                    return combined;
                }
                (self.tried, self.room) = (self.tried + 1, self.room - 1);
                let both = row
                    .iter()
                    .zip(*other)
                    .map(|(one, other)| one.as_ref().or(other.as_ref()).cloned());
                combined
                    .extend(Some(both.collect()).filter(|both: &Row| self.passes(both, filters)));
            }
        }
        combined
    }

    /// A size whose table gives no shortest length has no parts, which is told of but is no fault.
    fn passes(&mut self, row: &Row, filters: &[Rule]) -> bool {
        if filters.is_empty() {
            return true;
        }
        let is_listed = filters.iter().flat_map(|it| &it.places).all(|at| row[*at].is_some());
        let worked =
            if is_listed { self.rules.as_listed(row) } else { self.rules.work_out(row, &[]) };
        let mut undecided = None;
        let may_pass = filters.iter().all(|filter| {
            let cause = match worked.holds(filter) {
                Ok(holds) => return holds,
                Err(Lack::Unlisted) => {
                    undecided = Some(filter);
                    return true;
                }
                Err(Lack::Fault(cause)) => cause,
                Err(Lack::Context) => "it depends on the context, as only a rule may".into(),
            };
            self.faults.insert(format!(
                "the filter `{}` cannot be worked out, since {cause}",
                filter.text
            ));
            false
        });
        if let Some(filter) = undecided.filter(|_| may_pass) {
            self.note_gap(format!("the filter `{}` meets an empty cell", filter.text), row);
        }
        may_pass && undecided.is_none()
    }
}
