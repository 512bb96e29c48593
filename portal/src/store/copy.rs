//! Copies a store whole from one kind of database to the other.

use std::hash::{DefaultHasher, Hash, Hasher};
use std::path::Path;
use std::sync::Arc;
use std::time::Duration;

use rusqlite::ErrorCode;

use super::{Access, Connection, Database, Place, Row, Store, apart, schema, values};
use crate::Problem;

/// For one statement on a table of any size.
pub(super) const PATIENCE: Duration = Duration::from_hours(1);

/// Those whose rows are numbered, with the column. The number of a deleted row is not given again.
const NUMBERED: [(&str, &str); 7] = [
    ("account", "id"),
    ("token", "id"),
    ("known_browser", "id"),
    ("guess", "id"),
    ("authority_grant", "id"),
    ("audit", "id"),
    ("watch", "rowid"),
];

/// The rows of a table, in whichever order.
#[derive(Default, PartialEq)]
struct Tally {
    rows: usize,
    sum: u64,
}

impl Store {
    /// Copies the store in `folder` into an empty database, all or nothing, and gives the number
    /// of rows.
    pub fn move_to(folder: &Path, database: Arc<Database>) -> Result<usize, Problem> {
        let (source, target) = (Place::Folder(folder.to_owned()), Place::Database(database));
        drop(Self::open_existing(&source)?);
        apart(|| {
            let from = alone(&source).map_err(|cause| source.blame(cause))?;
            let moved =
                target.connect()?.with_patience(PATIENCE).transaction(Access::Write, |to| {
                    if schema::version(to)? > 0 {
                        let cause = "it holds a store already. Give --database a new, empty one";
                        return Err(Problem::Store(cause.to_owned()));
                    }
                    schema::catch_up(to)?;
                    let rows = from.transaction(Access::Read, |from| copy(from, to))?;
                    // Or the first queries would be planned for empty tables.
                    to.script("ANALYZE account, token, session, audit, audit_site, watch, news")?;
                    Ok(rows)
                });
            moved.map_err(|cause| target.blame(cause))
        })
    }
}

/// A connection that keeps all others out, since what they wrote later would be left behind.
fn alone(place: &Place) -> Result<Connection, Problem> {
    let connection = place.connect()?;
    if let Connection::Sqlite(sqlite) = &connection {
        sqlite.busy_timeout(Duration::from_secs(1))?;
        match sqlite.execute_batch("PRAGMA locking_mode = EXCLUSIVE; BEGIN EXCLUSIVE; COMMIT") {
            Err(error) if error.sqlite_error_code() == Some(ErrorCode::DatabaseBusy) => {
                return Err(Problem::Store("it is in use. Stop the portal first".to_owned()));
            }
            locked => locked?,
        }
    }
    Ok(connection)
}

/// Into a store that has just been made, and then reads it all back. Gives the number of rows.
pub(super) fn copy(from: &Connection, to: &Connection) -> Result<usize, Problem> {
    let (sqlite, mut copied) = (if from.has_replicas() { to } else { from }, Vec::new());
    for (table, columns) in tables(sqlite)? {
        let (query, mut tally) = (format!("SELECT {columns} FROM {table}"), Tally::default());
        to.execute(&format!("DELETE FROM {table}"), [])?;
        from.scan(&query, &mut |rows| {
            tally.add(&rows);
            let values: Vec<_> = rows.into_iter().flat_map(|row| row.values).collect();
            to.insert(&format!("{table} ({columns})"), &values)
        })?;
        copied.push((table, query, tally));
    }
    for (table, column) in NUMBERED {
        go_on_after(to, table, column, last_number(from, table, column)?)?;
    }
    for (table, query, tally) in &copied {
        let mut found = Tally::default();
        to.scan(query, &mut |rows| {
            found.add(&rows);
            Ok(())
        })?;
        if found != *tally {
            return Err(Problem::Store(format!(
                "the copy of the table {table} differs from the original, so nothing was kept"
            )));
        }
    }
    Ok(copied.iter().map(|(_, _, tally)| tally.rows).sum())
}

/// Each with its columns, as SQLite has them, so that none can be forgotten. A table comes after
/// those that it refers to, and the registry after those whose triggers raise its version.
fn tables(sqlite: &Connection) -> Result<Vec<(String, String)>, Problem> {
    sqlite.all(
        "SELECT own.name, iif(own.name = 'watch', 'rowid, ', '')
           || (SELECT group_concat(name, ', ') FROM pragma_table_info(own.name))
         FROM sqlite_schema AS own WHERE type = 'table' AND own.name NOT LIKE 'sqlite%'
         ORDER BY own.name = 'registry', own.rowid",
        [],
    )
}

fn last_number(store: &Connection, table: &str, column: &str) -> Result<i64, Problem> {
    let given: Option<i64> = match store {
        Connection::Sqlite(_) => {
            store.optional("SELECT seq FROM sqlite_sequence WHERE name = ?", values![table])?
        }
        Connection::Postgres(_) => store.one(
            "SELECT pg_sequence_last_value(pg_get_serial_sequence(?, ?)::regclass)",
            values![table, column],
        )?,
    };
    let highest: Option<i64> = store.one(&format!("SELECT max({column}) FROM {table}"), [])?;
    Ok(given.max(highest).unwrap_or(0))
}

fn go_on_after(store: &Connection, table: &str, column: &str, last: i64) -> Result<(), Problem> {
    if let Connection::Postgres(_) = store {
        let set = "SELECT setval(pg_get_serial_sequence(?, ?), ?, ?)";
        return store.execute(set, values![table, column, last.max(1), last > 0]).map(drop);
    }
    store.execute("DELETE FROM sqlite_sequence WHERE name = ?", values![table])?;
    store.insert("sqlite_sequence (name, seq)", &values![table, last])
}

impl Tally {
    fn add(&mut self, rows: &[Row]) {
        for row in rows {
            let mut hasher = DefaultHasher::new();
            row.values.hash(&mut hasher);
            self.rows += 1;
            self.sum = self.sum.wrapping_add(hasher.finish());
        }
    }
}
