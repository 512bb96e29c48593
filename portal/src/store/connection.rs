//! One connection to either database.
//!
//! Statements are written once, in the SQL that both have, and with three things of SQLite's: the
//! parameters `?` and `?1`, `instr`, and `COLLATE NOCASE`, which goes on each side of a comparison.

use std::time::Duration;

use super::postgres::Postgres;
use super::sqlite;
use super::value::{FromRow, Row, Value};
use crate::Problem;

/// A statement inserts up to 2 to this power rows.
const ROWS_AT_ONCE_LOG: u32 = 8;

/// It blocks, and so is not for the threads that serve requests.
pub(crate) enum Connection {
    Sqlite(rusqlite::Connection),
    Postgres(Box<Postgres>),
}

#[derive(Clone, Copy)]
pub(crate) enum Access {
    /// Sees the store as it is at one moment.
    Read,
    /// One at a time, among all processes.
    Write,
    /// Adds rows and reads none, so that it need not take its turn where the database allows.
    Append,
}

pub(super) type Statement<'a> = (&'a str, &'a [Value]);

impl Connection {
    /// Keeps all that `work` does, or none of it.
    pub fn transaction<T>(
        &self,
        access: Access,
        work: impl FnOnce(&Self) -> Result<T, Problem>,
    ) -> Result<T, Problem> {
        let begun = match self {
            Self::Sqlite(sqlite) => sqlite::begin(sqlite, access),
            Self::Postgres(postgres) => postgres.begin(access),
        };
        let outcome = begun.and_then(|()| {
            let value = work(self)?;
            self.script("COMMIT").map(|()| value)
        });
        match self {
            Self::Sqlite(sqlite) => sqlite::end(sqlite),
            Self::Postgres(postgres) => postgres.end(outcome.is_ok()),
        }
        outcome
    }

    /// Gives the number of rows that it changed.
    pub fn execute(&self, sql: &str, values: impl AsRef<[Value]>) -> Result<usize, Problem> {
        match self {
            Self::Sqlite(sqlite) => sqlite::execute(sqlite, sql, values.as_ref()),
            Self::Postgres(postgres) => postgres.execute(sql, values.as_ref()),
        }
    }

    pub fn all<T: FromRow>(
        &self,
        sql: &str,
        values: impl AsRef<[Value]>,
    ) -> Result<Vec<T>, Problem> {
        self.run(&[(sql, values.as_ref())])?.into_iter().flatten().map(T::from_row).collect()
    }

    pub fn optional<T: FromRow>(
        &self,
        sql: &str,
        values: impl AsRef<[Value]>,
    ) -> Result<Option<T>, Problem> {
        Ok(self.all(sql, values)?.into_iter().next())
    }

    pub fn one<T: FromRow>(&self, sql: &str, values: impl AsRef<[Value]>) -> Result<T, Problem> {
        self.optional(sql, values)?.ok_or_else(lacks_a_row)
    }

    pub fn exists(&self, sql: &str, values: impl AsRef<[Value]>) -> Result<bool, Problem> {
        self.one(&format!("SELECT EXISTS ({sql})"), values)
    }

    /// Runs one statement for each set of values, in one round trip, and gives each one's first row.
    pub fn each<T: FromRow>(
        &self,
        sql: &str,
        sets: &[impl AsRef<[Value]>],
    ) -> Result<Vec<Option<T>>, Problem> {
        let statements: Vec<Statement> = sets.iter().map(|it| (sql, it.as_ref())).collect();
        let first = |rows: Vec<Row>| rows.into_iter().next().map(T::from_row).transpose();
        self.run(&statements)?.into_iter().map(first).collect()
    }

    /// `into` is a table with its columns, and `values` has the rows one after the other.
    pub fn insert(&self, into: &str, values: &[Value]) -> Result<(), Problem> {
        self.insert_with(into, values, "").map(drop)
    }

    /// As [`Self::insert`], and gives the id that each row got.
    pub fn insert_numbered(&self, into: &str, values: &[Value]) -> Result<Vec<i64>, Problem> {
        let rows = self.insert_with(into, values, " RETURNING id")?.into_iter().flatten();
        let mut ids = rows.map(i64::from_row).collect::<Result<Vec<_>, _>>()?;
        // They are given out in order, but may come back in any.
        ids.sort_unstable();
        Ok(ids)
    }

    /// Many rows to a statement, in powers of two, so that few statements need to be prepared.
    fn insert_with(
        &self,
        into: &str,
        mut values: &[Value],
        ending: &str,
    ) -> Result<Vec<Vec<Row>>, Problem> {
        let width = into.split(',').count();
        let (row, mut parts) = (format!("(?{})", ",?".repeat(width - 1)), Vec::new());
        while let Some(log) = (values.len() / width).checked_ilog2() {
            let (count, own): (usize, _);
            count = 1 << log.min(ROWS_AT_ONCE_LOG);
            (own, values) = values.split_at(count * width);
            let rows = vec![row.as_str(); count].join(",");
            parts.push((format!("INSERT INTO {into} VALUES {rows}{ending}"), own));
        }
        self.run(&parts.iter().map(|(sql, values)| (sql.as_str(), *values)).collect::<Vec<_>>())
    }

    /// Gives the rows of each, after one round trip.
    pub(super) fn run(&self, statements: &[Statement]) -> Result<Vec<Vec<Row>>, Problem> {
        match self {
            Self::Sqlite(sqlite) => statements.iter().map(|it| sqlite::rows(sqlite, *it)).collect(),
            Self::Postgres(postgres) => postgres.run(statements),
        }
    }

    /// Gives `take` the rows of a query a few at a time, within a transaction.
    pub(super) fn scan(
        &self,
        sql: &str,
        take: &mut dyn FnMut(Vec<Row>) -> Result<(), Problem>,
    ) -> Result<(), Problem> {
        let count = 1 << ROWS_AT_ONCE_LOG;
        match self {
            Self::Sqlite(sqlite) => sqlite::scan(sqlite, (sql, &[]), count, take),
            Self::Postgres(postgres) => postgres.scan(sql, count, take),
        }
    }

    /// Statements without parameters, in this database's own SQL.
    pub(super) fn script(&self, sql: &str) -> Result<(), Problem> {
        match self {
            Self::Sqlite(sqlite) => Ok(sqlite.execute_batch(sql)?),
            Self::Postgres(postgres) => postgres.script(sql),
        }
    }

    /// How long a server has for each answer from now on.
    pub(super) fn with_patience(mut self, patience: Duration) -> Self {
        if let Self::Postgres(postgres) = &mut self {
            postgres.patience = patience;
        }
        self
    }

    /// Whether other portals may be running on the same store.
    pub fn has_replicas(&self) -> bool {
        matches!(self, Self::Postgres(_))
    }
}

pub(super) fn lacks_a_row() -> Problem {
    Problem::Store("the portal's store lacks a row that it must have. Restore a backup".to_owned())
}
