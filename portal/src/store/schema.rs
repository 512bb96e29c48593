//! The numbered migrations. A released one is never edited: a change is a new one at the end.

use rusqlite::{Connection, TransactionBehavior};

use crate::Problem;

const MIGRATIONS: &[&str] = &[
    include_str!("migrations/0001_accounts.sql"),
    include_str!("migrations/0002_sites.sql"),
    include_str!("migrations/0003_authority.sql"),
    include_str!("migrations/0004_audit.sql"),
    include_str!("migrations/0005_watches.sql"),
];

/// "pdml", so that another program's database is not taken for a store.
const APPLICATION_ID: u32 = 0x7064_6D6C;

/// Runs those that the store has not had, all or none. `user_version` counts them.
pub(super) fn migrate(connection: &mut Connection) -> Result<(), Problem> {
    if version(connection)? == MIGRATIONS.len() {
        return Ok(());
    }
    connection.pragma_update(None, "journal_mode", "WAL")?;
    let transaction = connection.transaction_with_behavior(TransactionBehavior::Immediate)?;
    // Another process may have been first.
    for migration in &MIGRATIONS[version(&transaction)?..] {
        transaction.execute_batch(migration)?;
    }
    transaction.execute_batch(&format!(
        "PRAGMA application_id = {APPLICATION_ID}; PRAGMA user_version = {}",
        MIGRATIONS.len()
    ))?;
    Ok(transaction.commit()?)
}

fn version(connection: &Connection) -> Result<usize, Problem> {
    let (application, version, tables): (u32, u32, u32) = connection.query_row(
        "SELECT application_id, user_version, (SELECT count(*) FROM sqlite_schema)
         FROM pragma_application_id, pragma_user_version",
        [],
        |row| Ok((row.get(0)?, row.get(1)?, row.get(2)?)),
    )?;
    if application != APPLICATION_ID && (tables > 0 || version > 0) {
        return Err(Problem::Store("this is another program's database".to_owned()));
    }
    if version as usize > MIGRATIONS.len() {
        return Err(Problem::Store(format!(
            "the store has version {version}, and this pdml knows up to {}. Run a later pdml, or \
             restore a backup",
            MIGRATIONS.len()
        )));
    }
    Ok(version as usize)
}
