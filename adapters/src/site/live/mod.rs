//! A site whose records come from a database at each request.
//!
//! Its index, read on a schedule, says how the database spells each key. The rows that a request
//! needs are fetched by those spellings and put in a small index of their own, which then answers
//! as that of a folder would.

mod excerpt;
mod refresh;

use std::path::Path;
use std::sync::Arc;

use crate::database::{Database, Plan};
use crate::reader::ReadError;
use crate::settings::{self, Settings, Terms};

pub struct Live {
    pub repository: Arc<Repository>,
    /// One for each query; none until the database has first been reached.
    plans: Vec<Plan>,
}

/// What stays the same from one refresh to the next.
pub struct Repository {
    pub database: Database,
    description: Option<String>,
    terms: Terms,
}

impl Repository {
    /// `None` if the source is made of files.
    pub fn of(source: &Path) -> Result<Option<Arc<Self>>, ReadError> {
        let settings = Settings::for_source(source)?;
        let (is_database, folder) = (settings.is_database(source), settings::folder_of(source));
        let terms = settings.terms();
        let Some(database) = settings.database.filter(|_| is_database) else { return Ok(None) };
        let refusal = |cause| ReadError::Settings {
            file: folder.join(settings::FILE_NAME).display().to_string(),
            line: None,
            cause: format!("[database]: {cause}"),
        };
        if !settings.tables.is_empty() || !settings.drawings.is_empty() {
            let cause = "a site is a database or files, not both. Give the files, with their \
                         settings, a folder of their own";
            return Err(refusal(cause.to_owned()));
        }
        let database = Database::new(database, folder).map_err(refusal)?;
        Ok(Some(Arc::new(Self { database, description: settings.description, terms })))
    }
}

impl Live {
    pub fn has_been_reached(&self) -> bool {
        !self.plans.is_empty()
    }
}
