//! The store in a file.

use std::fs;
use std::path::Path;
use std::sync::Arc;

use rusqlite::types::{Assign, ValueRef};
use rusqlite::{Connection, ErrorCode, ToSql, params_from_iter};

use super::LONGEST_WAIT;
use super::connection::{Access, Statement};
use super::value::{Row, Value};
use crate::Problem;

pub(super) const FILE_NAME: &str = "pdml.sqlite";
const STATEMENTS_KEPT: usize = 128;

pub(super) fn connect(file: &Path) -> Result<Connection, Problem> {
    let connection = Connection::open(file)?;
    connection.busy_timeout(LONGEST_WAIT)?;
    connection.set_prepared_statement_cache_capacity(STATEMENTS_KEPT);
    connection.execute_batch(
        "PRAGMA foreign_keys = ON; PRAGMA synchronous = FULL; PRAGMA secure_delete = FAST",
    )?;
    Ok(connection)
}

pub(super) fn begin(connection: &Connection, access: Access) -> Result<(), Problem> {
    let sql = match access {
        Access::Read => "BEGIN",
        Access::Write | Access::Append => "BEGIN IMMEDIATE",
    };
    execute(connection, sql, &[]).map(drop)
}

/// Undoes a transaction that is still open. If that fails, so does the next, which tries again.
pub(super) fn end(connection: &Connection) {
    if !connection.is_autocommit() {
        drop(connection.execute_batch("ROLLBACK"));
    }
}

pub(super) fn execute(
    connection: &Connection,
    sql: &str,
    values: &[Value],
) -> Result<usize, Problem> {
    Ok(connection.prepare_cached(sql)?.execute(params_from_iter(values))?)
}

pub(super) fn rows(connection: &Connection, statement: Statement) -> Result<Vec<Row>, Problem> {
    let mut all = Vec::new();
    scan(connection, statement, usize::MAX, &mut |rows| {
        all = rows;
        Ok(())
    })?;
    Ok(all)
}

pub(super) fn scan(
    connection: &Connection,
    (sql, values): Statement,
    count: usize,
    take: &mut dyn FnMut(Vec<Row>) -> Result<(), Problem>,
) -> Result<(), Problem> {
    let mut statement = connection.prepare_cached(sql)?;
    let (mut found, mut rows) = (statement.query(params_from_iter(values))?, Vec::new());
    let mut names: Option<Arc<[String]>> = None;
    while let Some(row) = found.next()? {
        let names =
            names.get_or_insert_with(|| row.as_ref().column_names().map(str::to_owned).collect());
        let values = (0..names.len()).map(|column| value(row.get_ref(column)?));
        rows.push(Row { values: values.collect::<Result<_, _>>()?, names: Arc::clone(names) });
        if rows.len() == count {
            take(std::mem::take(&mut rows))?;
        }
    }
    take(rows)
}

fn value(stored: ValueRef) -> Result<Value, Problem> {
    Ok(match stored {
        ValueRef::Null => Value::Null,
        ValueRef::Integer(integer) => Value::Integer(integer),
        ValueRef::Blob(bytes) => Value::Blob(bytes.to_vec()),
        text => Value::Text(text.as_str().map_err(rusqlite::Error::from)?.to_owned()),
    })
}

impl ToSql for Value {
    fn to_sql(&self, parameter: Assign) -> rusqlite::Result<()> {
        match self {
            Self::Null => ValueRef::Null.to_sql(parameter),
            Self::Integer(integer) => integer.to_sql(parameter),
            Self::Text(text) => text.to_sql(parameter),
            Self::Blob(bytes) => bytes.to_sql(parameter),
        }
    }
}

impl From<rusqlite::Error> for Problem {
    fn from(error: rusqlite::Error) -> Self {
        Self::Store(match error.sqlite_error_code() {
            Some(ErrorCode::DiskFull) => {
                "the disk that holds the portal's store is full. Free some space on it".to_owned()
            }
            // As a quota is reported, or a limit on the size of files.
            Some(ErrorCode::SystemIoFailure) => {
                format!("the portal's store cannot be used: {error}. Check that its disk has room")
            }
            _ => format!("the portal's store cannot be used: {error}"),
        })
    }
}

/// The store holds the sites' tokens, so only its owner may read it.
pub(super) fn create_privately(folder: &Path, file: &Path) -> std::io::Result<()> {
    let (mut folders, mut files) = (fs::DirBuilder::new(), fs::OpenOptions::new());
    #[cfg(unix)]
    {
        use std::os::unix::fs::{DirBuilderExt, OpenOptionsExt};
        folders.mode(0o700);
        files.mode(0o600);
    }
    folders.recursive(true).create(folder)?;
    // Closing a file drops every lock that this process has on it, SQLite's too.
    match files.write(true).create_new(true).open(file) {
        Err(error) if error.kind() != std::io::ErrorKind::AlreadyExists => Err(error),
        _ => Ok(()),
    }
}
