//! A copy of the store as it is at one moment, taken while the portal runs.

use std::fs;
use std::path::Path;

use rusqlite::Connection;
use rusqlite::backup::{Backup, StepResult};

use super::{FILE_NAME, Store, create_privately};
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
        if let Err(problem) = self.copy_to(&draft) {
            drop(fs::remove_file(&draft));
            return Err(failed(&problem));
        }
        fs::rename(&draft, &path).map_err(|error| failed(&error))
    }

    fn copy_to(&self, path: &Path) -> Result<(), Problem> {
        let (source, mut copy) = (self.connect()?, Connection::open(path)?);
        // In one step, or each audit entry would start it again.
        let step = Backup::new(&source, &mut copy)?.step(-1).map_err(|error| {
            Problem::Store(format!("{error}. Check that the backup's disk has room"))
        })?;
        let verdict: String = copy.query_row("PRAGMA quick_check", [], |row| row.get(0))?;
        if step != StepResult::Done || verdict != "ok" {
            return Err(Problem::Store(format!("the copy is not whole ({step:?}, {verdict})")));
        }
        copy.close().map_err(|(_, error)| error.into())
    }
}
