//! A copy of the store as it is at one moment, taken while the portal runs.

use std::fs;
use std::path::Path;

use rusqlite::backup::{Backup, StepResult};

use super::sqlite::{self, FILE_NAME, create_privately};
use super::{Access, Connection, Store, apart, copy, schema};
use crate::Problem;

impl Store {
    /// Writes the copy into `folder`, which then serves as a portal's `--data`.
    pub fn back_up(&self, folder: &Path) -> Result<(), Problem> {
        let (path, draft) = (folder.join(FILE_NAME), folder.join(format!("{FILE_NAME}.part")));
        let failed = |cause: &dyn std::fmt::Display| {
            Problem::Store(format!("{} cannot be written: {cause}", path.display()))
        };
        if path.symlink_metadata().is_ok() {
            return Err(failed(&"there is a store there already. Name another folder"));
        }
        drop(fs::remove_file(&draft));
        create_privately(folder, &draft).map_err(|error| failed(&error))?;
        if let Err(problem) = apart(|| self.copy_to(&draft)) {
            drop(fs::remove_file(&draft));
            return Err(failed(&problem));
        }
        fs::rename(&draft, &path).map_err(|error| failed(&error))
    }

    fn copy_to(&self, path: &Path) -> Result<(), Problem> {
        match self.0.place.connect()?.with_patience(copy::PATIENCE) {
            Connection::Sqlite(source) => copy_pages(&source, path),
            source @ Connection::Postgres(_) => copy_rows(&source, path),
        }
    }
}

fn copy_pages(source: &rusqlite::Connection, path: &Path) -> Result<(), Problem> {
    let mut copy = rusqlite::Connection::open(path)?;
    // In one step, or each audit entry would start it again.
    let step = Backup::new(source, &mut copy)?.step(-1).map_err(|error| {
        Problem::Store(format!("{error}. Check that the backup's disk has room"))
    })?;
    let verdict: String = copy.query_row("PRAGMA quick_check", [], |row| row.get(0))?;
    if step != StepResult::Done || verdict != "ok" {
        return Err(Problem::Store(format!("the copy is not whole ({step:?}, {verdict})")));
    }
    copy.close().map_err(|(_, error)| error.into())
}

fn copy_rows(source: &Connection, path: &Path) -> Result<(), Problem> {
    let target = Connection::Sqlite(sqlite::connect(path)?);
    target.transaction(Access::Write, |to| {
        schema::catch_up(to)?;
        source.transaction(Access::Read, |from| copy::copy(from, to))
    })?;
    // Only now, so that every row is in the one file that is renamed.
    target.script("PRAGMA journal_mode = WAL")
}
