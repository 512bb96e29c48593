//! A database that is queried live, and never written to.

mod address;
mod mysql;
mod plan;
mod pool;
mod postgres;
mod settings;
pub(crate) mod sqlite;
mod statement;

use std::path::Path;
use std::sync::OnceLock;
use std::time::Duration;

use tokio::runtime::{Builder, Runtime};

use crate::reader::ReadError;
use address::Address;
pub use plan::{KeyColumn, Plan};
use pool::Pool;
pub use pool::Session;
pub use settings::DatabaseSettings;
pub use statement::Filter;

/// A row's values as text. NULL is empty.
pub type Row = Vec<String>;
type Each<'a> = &'a mut dyn FnMut(Row) -> Result<(), DatabaseError>;

#[derive(Debug, Clone, thiserror::Error)]
pub enum DatabaseError {
    /// It may pass by itself.
    #[error("{0}")]
    Unavailable(String),
    /// Someone must mend a query, a setting or a grant.
    #[error("{0}")]
    Refused(String),
}

impl DatabaseError {
    fn timed_out(limit: Duration) -> Self {
        Self::Unavailable(format!("the database did not answer within {} s", limit.as_secs_f32()))
    }

    pub fn reworded(self, reword: impl FnOnce(String) -> String) -> Self {
        match self {
            Self::Unavailable(cause) => Self::Unavailable(reword(cause)),
            Self::Refused(cause) => Self::Refused(reword(cause)),
        }
    }
}

impl From<ReadError> for DatabaseError {
    fn from(error: ReadError) -> Self {
        Self::Refused(error.to_string())
    }
}

impl From<crate::index::IndexError> for DatabaseError {
    fn from(error: crate::index::IndexError) -> Self {
        Self::Refused(error.to_string())
    }
}

pub struct Database {
    pub settings: DatabaseSettings,
    pool: Pool,
}

impl Database {
    /// Connects to nothing yet. `folder` holds `site.toml`, whose paths are relative to it.
    pub fn new(settings: DatabaseSettings, folder: &Path) -> Result<Self, String> {
        settings.check()?;
        let address = Address::of(&settings, folder)?;
        let pool = Pool::new(address, settings.connections.get().into(), settings.timeout);
        Ok(Self { settings, pool })
    }

    /// Does `work` in one read-only transaction, each of whose statements may take `limit`.
    pub fn read<T>(
        &self,
        limit: Duration,
        work: impl FnOnce(&mut Session) -> Result<T, DatabaseError>,
    ) -> Result<T, DatabaseError> {
        self.pool.read(limit, work)
    }
}

/// The drivers' own, since their callers are threads that block.
fn runtime() -> Result<&'static Runtime, DatabaseError> {
    static RUNTIME: OnceLock<std::io::Result<Runtime>> = OnceLock::new();
    let start = || Builder::new_multi_thread().worker_threads(1).enable_all().build();
    (RUNTIME.get_or_init(start).as_ref())
        .map_err(|error| DatabaseError::Refused(format!("the drivers cannot start: {error}")))
}

/// The server has the same limit. This one is for a server that has stopped answering at all.
fn within<T, E: Into<DatabaseError>>(
    limit: Duration,
    work: impl Future<Output = Result<T, E>>,
) -> Result<T, DatabaseError> {
    let outcome = runtime()?.block_on(async { tokio::time::timeout(limit, work).await });
    outcome.map_err(|_| DatabaseError::timed_out(limit))?.map_err(Into::into)
}
