//! The numbered migrations. A released one is never edited: a change is a new one at the end, for
//! each database.

use super::{Access, Connection};
use crate::Problem;

const VERSION: u32 = 5;
/// The first that can take the lead from a replica that hangs.
const OLDEST_POSTGRES: u32 = 14;

/// Each with the version that it makes.
const SQLITE: &[(u32, &str)] = &[
    (1, include_str!("migrations/sqlite/0001_accounts.sql")),
    (2, include_str!("migrations/sqlite/0002_sites.sql")),
    (3, include_str!("migrations/sqlite/0003_authority.sql")),
    (4, include_str!("migrations/sqlite/0004_audit.sql")),
    (5, include_str!("migrations/sqlite/0005_watches.sql")),
];
const POSTGRES: &[(u32, &str)] = &[(5, include_str!("migrations/postgres/0005_whole.sql"))];

const _: () =
    assert!(SQLITE[SQLITE.len() - 1].0 == VERSION && POSTGRES[POSTGRES.len() - 1].0 == VERSION);

/// "pdml", so that another program's database is not taken for a store.
pub(super) const APPLICATION_ID: u32 = 0x7064_6D6C;

/// Runs those that the store has not had, all or none.
pub(super) fn migrate(connection: &Connection) -> Result<(), Problem> {
    if version(connection)? == VERSION {
        return Ok(());
    }
    if let Connection::Sqlite(sqlite) = connection {
        sqlite.pragma_update(None, "journal_mode", "WAL")?;
    }
    connection.transaction(Access::Write, catch_up)
}

/// Within a transaction that writes.
pub(super) fn catch_up(connection: &Connection) -> Result<(), Problem> {
    let (migrations, stamp) = match connection {
        Connection::Sqlite(_) => {
            (SQLITE, format!("PRAGMA application_id = {APPLICATION_ID}; PRAGMA user_version"))
        }
        Connection::Postgres(_) => (POSTGRES, "UPDATE pdml_store SET version".to_owned()),
    };
    // Another process may have been first.
    let found = version(connection)?;
    for (_, migration) in migrations.iter().filter(|(makes, _)| *makes > found) {
        connection.script(migration)?;
    }
    connection.script(&format!("{stamp} = {VERSION}"))
}

/// 0 for an empty database.
pub(super) fn version(connection: &Connection) -> Result<u32, Problem> {
    let version = match connection {
        Connection::Sqlite(_) => sqlite_version(connection)?,
        Connection::Postgres(_) => postgres_version(connection)?,
    };
    match version {
        None => Err(Problem::Store("this is another program's database".to_owned())),
        Some(version @ ..=VERSION) => Ok(version),
        Some(version) => Err(Problem::Store(format!(
            "the store has version {version}, and this pdml knows up to {VERSION}. Run a later \
             pdml, or restore a backup"
        ))),
    }
}

fn sqlite_version(connection: &Connection) -> Result<Option<u32>, Problem> {
    let (application, version, tables): (i64, u32, u32) = connection.one(
        "SELECT application_id, user_version, (SELECT count(*) FROM sqlite_schema)
         FROM pragma_application_id, pragma_user_version",
        [],
    )?;
    Ok((application == i64::from(APPLICATION_ID) || (tables, version) == (0, 0)).then_some(version))
}

fn postgres_version(connection: &Connection) -> Result<Option<u32>, Problem> {
    let (release, encoding): (u32, String) = connection.one(
        "SELECT current_setting('server_version_num')::integer / 10000,
           current_setting('server_encoding')",
        [],
    )?;
    if release < OLDEST_POSTGRES {
        return Err(Problem::Store(format!(
            "the server is PostgreSQL {release}. Upgrade it to {OLDEST_POSTGRES} or later"
        )));
    }
    if !matches!(encoding.as_str(), "UTF8" | "SQL_ASCII") {
        return Err(Problem::Store(format!(
            "its encoding, {encoding}, cannot hold every text. Create it with ENCODING 'UTF8'"
        )));
    }
    // An extension's tables are nobody's.
    let tables: Vec<String> = connection.all(
        "SELECT relname::text FROM pg_class JOIN pg_namespace ON pg_namespace.oid = relnamespace
         WHERE nspname = current_schema() AND relkind IN ('r', 'p') AND NOT EXISTS
           (SELECT 1 FROM pg_depend WHERE objid = pg_class.oid AND deptype = 'e')",
        [],
    )?;
    if tables.iter().any(|table| table == "pdml_store") {
        return connection.one("SELECT version FROM pdml_store", []);
    }
    Ok(tables.is_empty().then_some(0))
}
