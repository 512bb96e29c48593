//! What a shared portal keeps: accounts, sites, grants, watches and the audit trail, in one SQLite
//! file or in a `PostgreSQL` database.
//!
//! Commands and other replicas change the store while the portal runs, so nothing here is taken for
//! granted from one request to the next.

mod backup;
mod connection;
mod copy;
mod glance;
mod lead;
mod postgres;
mod schema;
mod sqlite;
mod value;

use std::fmt;
use std::path::PathBuf;
use std::sync::{Arc, Mutex, OnceLock, PoisonError};
use std::time::Duration;

use jiff::Timestamp;
use tokio::sync::Semaphore;

pub(crate) use connection::{Access, Connection};
pub(crate) use lead::Lead;
pub use postgres::Database;
pub(crate) use value::{FromValue, Row, ToValue, Value, values};

use crate::Problem;
use postgres::Postgres;
use sqlite::FILE_NAME;

/// How long to wait for another process that is writing, and for a server to answer a simple thing.
const LONGEST_WAIT: Duration = Duration::from_secs(10);
const READERS: usize = 8;

/// Where a store is.
#[derive(Clone)]
pub enum Place {
    Folder(PathBuf),
    Database(Arc<Database>),
}

#[derive(Clone)]
pub struct Store(Arc<Inner>);

struct Inner {
    place: Place,
    idle: Mutex<Vec<Connection>>,
    readers: Arc<Semaphore>,
    writer: Arc<Semaphore>,
    glances: OnceLock<Result<glance::Queue, Problem>>,
}

impl Place {
    fn connect(&self) -> Result<Connection, Problem> {
        Ok(match self {
            Self::Folder(folder) => Connection::Sqlite(sqlite::connect(&folder.join(FILE_NAME))?),
            Self::Database(database) => {
                Connection::Postgres(Box::new(Postgres::new(Arc::clone(database))?))
            }
        })
    }

    fn blame(&self, cause: impl fmt::Display) -> Problem {
        Problem::Store(match self {
            Self::Folder(folder) => format!("{}: {cause}", folder.join(FILE_NAME).display()),
            Self::Database(database) => format!("{database}: {cause}"),
        })
    }
}

impl Store {
    /// Makes the store where there is none, and brings an older one up to date.
    pub fn open(place: &Place) -> Result<Self, Problem> {
        if let Place::Folder(folder) = place {
            let path = folder.join(FILE_NAME);
            sqlite::create_privately(folder, &path).map_err(|error| {
                Problem::Store(format!("{} cannot be made: {error}", path.display()))
            })?;
        }
        Self::migrated(place, true)
    }

    /// As [`Self::open`], for a command to which a mistyped place would seem an empty store.
    pub fn open_existing(place: &Place) -> Result<Self, Problem> {
        match place {
            Place::Folder(folder) if !folder.join(FILE_NAME).is_file() => {
                Err(Problem::Store(format!(
                    "{} holds no {FILE_NAME}. Give --data the folder of the portal",
                    folder.display()
                )))
            }
            Place::Folder(_) => Self::open(place),
            Place::Database(_) => Self::migrated(place, false),
        }
    }

    fn migrated(place: &Place, may_be_new: bool) -> Result<Self, Problem> {
        let connection = apart(|| {
            let connection = place.connect()?;
            if !may_be_new && schema::version(&connection)? == 0 {
                let cause = "it holds no store. Give --database the database of the portal";
                return Err(Problem::Store(cause.to_owned()));
            }
            schema::migrate(&connection).map(|()| connection)
        });
        Ok(Self(Arc::new(Inner {
            place: place.clone(),
            idle: Mutex::new(vec![connection.map_err(|cause| place.blame(cause))?]),
            readers: Arc::new(Semaphore::new(READERS)),
            writer: Arc::new(Semaphore::new(1)),
            glances: OnceLock::new(),
        })))
    }

    /// A connection for the thread that writes the entries of requests.
    pub(crate) fn connect_for_audit(&self) -> Result<Connection, Problem> {
        let connection = self.0.place.connect()?.with_patience(LONGEST_WAIT);
        if let Connection::Sqlite(_) = connection {
            // An entry outlives the process once it is committed; a look-up does not wait for the
            // disk too.
            connection.script("PRAGMA synchronous = NORMAL")?;
        }
        Ok(connection)
    }

    /// Sees the store as it is at one moment.
    pub(crate) async fn read<T: Send + 'static>(
        &self,
        work: impl FnOnce(&Connection) -> Result<T, Problem> + Send + 'static,
    ) -> Result<T, Problem> {
        self.in_turn(&self.0.readers, Access::Read, work).await
    }

    /// As [`Self::read`], before the portal serves.
    pub(crate) fn read_at_start<T: Send>(
        &self,
        work: impl FnOnce(&Connection) -> Result<T, Problem> + Send,
    ) -> Result<T, Problem> {
        apart(|| self.transact(Access::Read, work))
    }

    /// Keeps all that `work` does, on disk, or none of it.
    pub(crate) async fn write<T: Send + 'static>(
        &self,
        work: impl FnOnce(&Connection) -> Result<T, Problem> + Send + 'static,
    ) -> Result<T, Problem> {
        self.in_turn(&self.0.writer, Access::Write, work).await
    }

    async fn in_turn<T: Send + 'static>(
        &self,
        turns: &Arc<Semaphore>,
        access: Access,
        work: impl FnOnce(&Connection) -> Result<T, Problem> + Send + 'static,
    ) -> Result<T, Problem> {
        let (turn, store) = (Arc::clone(turns).acquire_owned().await, self.clone());
        let done = tokio::task::spawn_blocking(move || {
            let _turn = turn;
            store.transact(access, work)
        });
        done.await.map_err(Problem::internal)?
    }

    fn transact<T>(
        &self,
        access: Access,
        work: impl FnOnce(&Connection) -> Result<T, Problem>,
    ) -> Result<T, Problem> {
        let idle = || self.0.idle.lock().unwrap_or_else(PoisonError::into_inner);
        let kept = idle().pop();
        let connection = kept.map_or_else(|| self.0.place.connect(), Ok)?;
        let outcome = connection.transaction(access, work);
        idle().push(connection);
        outcome
    }
}

/// Waits for `work` on a thread of its own, since a connection cannot block one that runs tasks.
fn apart<T: Send>(work: impl FnOnce() -> Result<T, Problem> + Send) -> Result<T, Problem> {
    std::thread::scope(|scope| {
        let thread = std::thread::Builder::new().spawn_scoped(scope, work);
        let ended = thread.map_err(Problem::internal)?.join();
        ended.map_err(|_| Problem::internal("the work on the store ended without a result"))?
    })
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
