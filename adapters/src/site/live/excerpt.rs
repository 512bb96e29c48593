//! Fetches the rows that one request needs.

use std::collections::{BTreeMap, BTreeSet};

use pdml_toolkit::Views;
use pdml_toolkit::identifier::Key;
use pdml_toolkit::protocol::{Intent, Wanted};

use super::Live;
use crate::database::{DatabaseError, Filter, KeyColumn, Plan, Row, Session};
use crate::index::{Index, Loader, Origin};
use crate::reader::Report;
use crate::site::intake::Intake;
use crate::site::release::Release;

/// A query of up to this many rows is scanned for a key that was not there at the last refresh.
const SCANNED_ROWS: usize = 50_000;
const MOST_ROWS: usize = 250_000;

impl Live {
    /// An index of the rows that answer `keys` at this moment, with their context.
    pub fn excerpt(
        &self,
        keys: &BTreeSet<Wanted>,
        spellings: &Index,
        views: &Views,
    ) -> Result<Index, DatabaseError> {
        let database = &self.repository.database;
        database.read(database.settings.timeout, |session| {
            let rows = vec![BTreeMap::new(); self.plans.len()];
            let mut excerpt = Excerpt { live: self, spellings, session, rows, count: 0 };
            excerpt.fetch_keys(keys, |_| true)?;
            let (index, count) = (excerpt.index(views)?, excerpt.count);
            excerpt.fetch_keys(&index.named_with(keys)?, KeyColumn::gives_context)?;
            excerpt.fetch_companies(&index.issuers()?)?;
            if excerpt.count == count { Ok(index) } else { excerpt.index(views) }
        })
    }
}

struct Excerpt<'a> {
    live: &'a Live,
    spellings: &'a Index,
    session: &'a mut Session,
    /// For each query, its rows in an order that no collation sways, and how often it has each.
    rows: Vec<BTreeMap<Row, usize>>,
    count: usize,
}

impl Excerpt<'_> {
    fn fetch_keys(
        &mut self,
        wanted: &BTreeSet<Wanted>,
        is_asked: impl Fn(&KeyColumn) -> bool,
    ) -> Result<(), DatabaseError> {
        let plans = &self.live.plans;
        for (query, plan) in plans.iter().enumerate() {
            for column in plan.keys.iter().filter(|column| is_asked(column)) {
                let own = || wanted.iter().filter(|wanted| wanted.key.kind == column.kind);
                let whole: BTreeSet<&Key> =
                    own().filter(|it| column.answers(it.intent)).map(|it| &it.key).collect();
                // To identify a common washer, one line of each description stands for its uses.
                let sampled = own().filter(|it| it.intent == Some(Intent::Identify));
                let sampled =
                    sampled.map(|it| &it.key).filter(|key| !whole.contains(key)).collect();
                self.fetch_column(query, column, &whole, None)?;
                // The one line might be withheld for some other number on it.
                let by_number = !self.live.repository.terms.withhold.numbers.is_empty();
                let one_for = column.described_by.as_deref().filter(|_| !by_number);
                self.fetch_column(query, column, &sampled, one_for)?;
            }
        }
        if !self.spellings.has_anchors()? {
            return Ok(());
        }
        let mut anchors = BTreeMap::<Origin, BTreeSet<String>>::new();
        for wanted in wanted {
            for (origin @ (query, at), value) in self.spellings.anchors(wanted)? {
                let is_fetched =
                    |it: &KeyColumn| it.at == at && it.keys_of(&value).any(|key| key == wanted.key);
                if !plans[query].keys.iter().any(is_fetched) {
                    anchors.entry(origin).or_default().insert(value);
                }
            }
        }
        for ((query, column), values) in anchors {
            let listed: Vec<_> = values.iter().cloned().collect();
            let filter = Filter { column, values: &listed, folded: false, one_for: None };
            self.fetch(query, &filter, |row| values.contains(&row[column]))?;
        }
        Ok(())
    }

    fn fetch_column(
        &mut self,
        query: usize,
        column: &KeyColumn,
        keys: &BTreeSet<&Key>,
        one_for: Option<&[usize]>,
    ) -> Result<(), DatabaseError> {
        let is_small = self.live.plans[query].rows <= SCANNED_ROWS;
        let (mut spelled, mut unknown) = (BTreeSet::new(), Vec::new());
        for key in keys {
            let spellings = self.spellings.spellings(key, (query, column.at))?;
            let is_plain =
                !key.value.is_empty() && key.value.bytes().all(|it| it.is_ascii_graphic());
            if is_plain && is_small && spellings.is_empty() {
                unknown.push(key.value.clone());
            } else if is_plain {
                spelled.insert(key.value.clone());
            }
            spelled.extend(spellings);
        }
        for (values, folded) in [(spelled.into_iter().collect(), false), (unknown, true)] {
            let filter = Filter { column: column.at, values: &values, folded, one_for };
            self.fetch(query, &filter, |row| {
                column.keys_of(&row[column.at]).any(|key| keys.contains(&key))
            })?;
        }
        Ok(())
    }

    fn fetch_companies(&mut self, cages: &[String]) -> Result<(), DatabaseError> {
        let is_code = |cage: &&String| cage.bytes().all(|byte| byte.is_ascii_alphanumeric());
        let spellings = cages.iter().filter(is_code).flat_map(|cage| Plan::spellings_of(cage));
        let values: Vec<_> = spellings.collect::<BTreeSet<_>>().into_iter().collect();
        for (query, plan) in self.live.plans.iter().enumerate() {
            let Some(column) = plan.companies else { continue };
            let filter = Filter { column, values: &values, folded: false, one_for: None };
            self.fetch(query, &filter, |_| true)?;
        }
        Ok(())
    }

    /// `is_meant` drops what only the database's collation takes for a match.
    fn fetch(
        &mut self,
        query: usize,
        filter: &Filter,
        is_meant: impl Fn(&Row) -> bool,
    ) -> Result<(), DatabaseError> {
        let (known, count) = (&mut self.rows[query], &mut self.count);
        for statement in self.session.statements(&self.live.plans[query], filter) {
            let mut found = BTreeMap::<Row, usize>::new();
            self.session.run(&self.live.plans[query], &statement, &mut |row| {
                if found.len().max(*count) >= MOST_ROWS {
                    return Err(DatabaseError::Refused(format!(
                        "the answer needs more than {MOST_ROWS} rows. Ask for fewer keys"
                    )));
                }
                if is_meant(&row) {
                    *found.entry(row).or_default() += 1;
                }
                Ok(())
            })?;
            // Equal rows come together, and may come again by another column or spelling.
            for (row, times) in found {
                let before = known.entry(row).or_default();
                *count += times.saturating_sub(*before);
                *before = times.max(*before);
            }
        }
        Ok(())
    }

    fn index(&self, views: &Views) -> Result<Index, DatabaseError> {
        let terms = &self.live.repository.terms;
        let mut intake =
            Intake::new(views, Release::of_rows(terms, views)?, Loader::in_memory(views)?);
        for (plan, rows) in self.live.plans.iter().zip(&self.rows).filter(|it| !it.1.is_empty()) {
            let rows = rows.iter().flat_map(|(row, times)| std::iter::repeat_n(row, *times));
            plan.batches(terms.distribution.as_deref()).read(rows, &mut intake)?;
        }
        Ok(intake.finish(&mut Report::default())?)
    }
}
