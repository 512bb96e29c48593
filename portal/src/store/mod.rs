//! What a shared portal keeps: accounts, sites, grants and the audit trail, in one SQLite file.
//!
//! Commands change the store while the portal runs, so nothing here is taken for granted from one
//! request to the next.

mod backup;
mod schema;

use std::fs;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, PoisonError};
use std::time::Duration;

use jiff::Timestamp;
use rusqlite::{Connection, ErrorCode, Transaction, TransactionBehavior};
use tokio::sync::Semaphore;

use crate::Problem;

const FILE_NAME: &str = "pdml.sqlite";
/// How long to wait for another process that is writing.
const LONGEST_WAIT: Duration = Duration::from_secs(10);
const READERS: usize = 8;

#[derive(Clone)]
pub struct Store(Arc<Inner>);

struct Inner {
    path: PathBuf,
    idle: Mutex<Vec<Connection>>,
    readers: Arc<Semaphore>,
    writer: Arc<Semaphore>,
}

impl Store {
    /// Makes the folder and the store where there are none, and brings an older store up to date.
    pub fn open(folder: &Path) -> Result<Self, Problem> {
        let path = folder.join(FILE_NAME);
        create_privately(folder, &path).map_err(|error| {
            Problem::Store(format!("{} cannot be made: {error}", path.display()))
        })?;
        let store = Self::at(path);
        let migrated = store.connect().and_then(|mut connection| schema::migrate(&mut connection));
        migrated.map_err(|cause| Problem::Store(format!("{}: {cause}", store.0.path.display())))?;
        Ok(store)
    }

    /// As [`Self::open`], for a command to which a mistyped folder would seem an empty store.
    pub fn open_existing(folder: &Path) -> Result<Self, Problem> {
        if folder.join(FILE_NAME).is_file() {
            return Self::open(folder);
        }
        Err(Problem::Store(format!(
            "{} holds no {FILE_NAME}. Give --data the folder of the portal",
            folder.display()
        )))
    }

    fn at(path: PathBuf) -> Self {
        let (readers, writer) = (Arc::new(Semaphore::new(READERS)), Arc::new(Semaphore::new(1)));
        Self(Arc::new(Inner { path, idle: Mutex::default(), readers, writer }))
    }

    /// A connection for one thread's own use.
    pub(crate) fn connect(&self) -> Result<Connection, Problem> {
        let connection = Connection::open(&self.0.path)?;
        connection.busy_timeout(LONGEST_WAIT)?;
        connection.execute_batch(
            "PRAGMA foreign_keys = ON; PRAGMA synchronous = FULL; PRAGMA secure_delete = FAST",
        )?;
        Ok(connection)
    }

    /// Sees the store as it is at one moment.
    pub(crate) async fn read<T: Send + 'static>(
        &self,
        work: impl FnOnce(&Transaction) -> Result<T, Problem> + Send + 'static,
    ) -> Result<T, Problem> {
        self.transact(&self.0.readers, TransactionBehavior::Deferred, work).await
    }

    /// Keeps all that `work` does, on disk, or none of it.
    pub(crate) async fn write<T: Send + 'static>(
        &self,
        work: impl FnOnce(&Transaction) -> Result<T, Problem> + Send + 'static,
    ) -> Result<T, Problem> {
        self.transact(&self.0.writer, TransactionBehavior::Immediate, work).await
    }

    async fn transact<T: Send + 'static>(
        &self,
        turns: &Arc<Semaphore>,
        behavior: TransactionBehavior,
        work: impl FnOnce(&Transaction) -> Result<T, Problem> + Send + 'static,
    ) -> Result<T, Problem> {
        let (turn, store) = (Arc::clone(turns).acquire_owned().await, self.clone());
        let done = tokio::task::spawn_blocking(move || {
            let _turn = turn;
            let idle = || store.0.idle.lock().unwrap_or_else(PoisonError::into_inner);
            let kept = idle().pop();
            let mut connection = kept.map_or_else(|| store.connect(), Ok)?;
            let outcome = (|| {
                let transaction = connection.transaction_with_behavior(behavior)?;
                let value = work(&transaction)?;
                transaction.commit()?;
                Ok(value)
            })();
            idle().push(connection);
            outcome
        });
        done.await.map_err(Problem::internal)?
    }
}

/// The store's times are seconds since 1970.
pub(crate) fn now() -> i64 {
    Timestamp::now().as_second()
}

/// `2026-03-02 08:00:00 UTC`.
pub(crate) fn shown_time(seconds: i64) -> String {
    Timestamp::from_second(seconds).unwrap_or_default().strftime("%F %T UTC").to_string()
}

/// `2026-03-02T08:00:00Z`.
pub(crate) fn rfc3339(seconds: i64) -> String {
    Timestamp::from_second(seconds).unwrap_or_default().to_string()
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
fn create_privately(folder: &Path, file: &Path) -> std::io::Result<()> {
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
