//! The store in `PostgreSQL`, which several portals can share.

mod database;
mod dialect;

use std::cell::{Cell, RefCell};
use std::collections::HashMap;
use std::error::Error as _;
use std::sync::Arc;
use std::time::Duration;

use futures_util::future::try_join_all;
use tokio::runtime::Runtime;
use tokio::task::JoinHandle;
use tokio::time::timeout;
use tokio_postgres::error::{Severity, SqlState};
use tokio_postgres::{Client, Error, SimpleQueryMessage};

pub use database::Database;

use super::LONGEST_WAIT;
use super::connection::{Access, Statement};
use super::schema::APPLICATION_ID;
use super::value::{Row, Value};
use crate::Problem;

/// As a search of a long audit trail may need.
const PATIENCE: Duration = Duration::from_mins(2);
const STATEMENTS_KEPT: usize = 256;

/// The advisory locks, each under [`APPLICATION_ID`].
const WRITE_LOCK: u32 = 1;
const LEAD_LOCK: u32 = 2;

/// It connects when it is first used, and again after a failure.
pub(crate) struct Postgres {
    database: Arc<Database>,
    pub(super) patience: Duration,
    session: RefCell<Option<Session>>,
    is_in_transaction: Cell<bool>,
    /// Its own, so that the caller's thread does the talking. `None` once it is dropped.
    runtime: Option<Runtime>,
}

struct Session {
    client: Client,
    socket: JoinHandle<Result<(), Error>>,
    prepared: HashMap<String, tokio_postgres::Statement>,
}

impl Postgres {
    pub(super) fn new(database: Arc<Database>) -> Result<Self, Problem> {
        let runtime = tokio::runtime::Builder::new_current_thread().enable_all().build();
        Ok(Self {
            database,
            patience: PATIENCE,
            session: RefCell::default(),
            is_in_transaction: Cell::new(false),
            runtime: Some(runtime.map_err(Problem::internal)?),
        })
    }

    pub(super) fn begin(&self, access: Access) -> Result<(), Problem> {
        self.script(&match access {
            Access::Read => "BEGIN ISOLATION LEVEL REPEATABLE READ READ ONLY".to_owned(),
            // Each later statement sees all that the lock's earlier holders wrote.
            // A replica that hangs loses its turn before the others give up waiting.
            Access::Write => format!(
                "BEGIN; SET LOCAL idle_in_transaction_session_timeout = {};
                 SELECT pg_advisory_xact_lock({APPLICATION_ID}, {WRITE_LOCK})",
                LONGEST_WAIT.as_millis() * 4 / 5
            ),
            Access::Append => "BEGIN".to_owned(),
        })?;
        self.is_in_transaction.set(true);
        Ok(())
    }

    pub(super) fn end(&self, is_committed: bool) {
        if !is_committed && self.session.borrow().is_some() {
            // If this fails the session ends, which undoes as much.
            drop(self.script("ROLLBACK"));
        }
        self.is_in_transaction.set(false);
    }

    pub(super) fn script(&self, sql: &str) -> Result<(), Problem> {
        self.call(async |session| session.client.batch_execute(sql).await)
    }

    pub(super) fn execute(&self, sql: &str, values: &[Value]) -> Result<usize, Problem> {
        let changed = self.call(async |session| {
            let statement = session.prepare(sql).await?;
            session.client.execute_raw(&statement, values).await
        })?;
        usize::try_from(changed).map_err(Problem::internal)
    }

    pub(super) fn run(&self, statements: &[Statement]) -> Result<Vec<Vec<Row>>, Problem> {
        self.call(async |session| {
            let mut prepared = Vec::new();
            for (sql, values) in statements {
                prepared.push((session.prepare(sql).await?, dialect::parameters(values)));
            }
            // Each is sent as it is first polled, which is in order and before any answer.
            let sent = prepared.iter().map(|(it, values)| session.client.query(it, values));
            try_join_all(sent).await?.iter().map(|rows| dialect::rows(rows)).collect()
        })
    }

    pub(super) fn scan(
        &self,
        sql: &str,
        count: usize,
        take: &mut dyn FnMut(Vec<Row>) -> Result<(), Problem>,
    ) -> Result<(), Problem> {
        self.script(&format!("DECLARE scan NO SCROLL CURSOR FOR {sql}"))?;
        let fetch = format!("FETCH {count} FROM scan");
        loop {
            // Not kept prepared, since its columns are those of each cursor in turn.
            let rows =
                self.call(async |it| dialect::rows(&it.client.query_typed(&fetch, &[]).await?))?;
            if rows.is_empty() {
                return self.script("CLOSE scan");
            }
            take(rows)?;
        }
    }

    /// The lock goes with the session, which the server ends if its replica hangs or is cut off.
    pub(super) fn claim_lead(&self) -> Result<bool, Problem> {
        let sql = format!(
            "SET idle_session_timeout = '1min';
             SELECT 1 WHERE pg_try_advisory_lock({APPLICATION_ID}, {LEAD_LOCK})"
        );
        let said = self.call(async |session| session.client.simple_query(&sql).await)?;
        Ok(said.iter().any(|message| matches!(message, SimpleQueryMessage::Row(_))))
    }

    /// A failure ends the session, which may be in the middle of anything.
    fn call<T>(
        &self,
        work: impl AsyncFn(&mut Session) -> Result<T, Error> + Copy,
    ) -> Result<T, Problem> {
        let runtime = self.runtime.as_ref().ok_or_else(|| unusable("its connection is closed"))?;
        let may_connect = !self.is_in_transaction.get();
        let outcome = runtime.block_on(async {
            let attempt = async |mut session: Session| {
                let done = timeout(self.patience, work(&mut session)).await;
                let done = done.map_err(|_| silent(self.patience))?;
                *self.session.borrow_mut() = done.is_ok().then_some(session);
                Ok::<_, Problem>(done)
            };
            match self.session.take() {
                Some(session) => match attempt(session).await? {
                    // The server has restarted since the session was last used.
                    Err(error) if may_connect && has_ended(&error) => {}
                    done => return Ok(done?),
                },
                None if may_connect => {}
                None => return Err(unusable("its connection was lost")),
            }
            let session = timeout(LONGEST_WAIT, Session::open(&self.database)).await;
            Ok(attempt(session.map_err(|_| silent(LONGEST_WAIT))??).await??)
        });
        if outcome.is_err() {
            // So that the socket closes now, and the server lets go of the session's locks.
            runtime.block_on(tokio::task::yield_now());
        }
        outcome
    }
}

impl Drop for Postgres {
    /// The usual way would wait, which a thread that runs tasks may not.
    fn drop(&mut self) {
        if let Some(runtime) = self.runtime.take() {
            runtime.shutdown_background();
        }
    }
}

impl Session {
    async fn open(database: &Database) -> Result<Self, Problem> {
        let (client, socket) = database.connect().await?;
        let session = Self { client, socket, prepared: HashMap::new() };
        let settings = format!(
            "SET lock_timeout = {}; SET default_transaction_isolation = 'read committed'",
            LONGEST_WAIT.as_millis()
        );
        session.client.batch_execute(&settings).await?;
        Ok(session)
    }

    async fn prepare(&mut self, sql: &str) -> Result<tokio_postgres::Statement, Error> {
        if let Some(statement) = self.prepared.get(sql) {
            return Ok(statement.clone());
        }
        if self.prepared.len() >= STATEMENTS_KEPT {
            self.prepared.clear();
        }
        let statement = self.client.prepare(&dialect::translated(sql)).await?;
        self.prepared.insert(sql.to_owned(), statement.clone());
        Ok(statement)
    }
}

impl Drop for Session {
    /// It would otherwise wait for the answer of a server that may never give one.
    fn drop(&mut self) {
        self.socket.abort();
    }
}

fn has_ended(error: &Error) -> bool {
    let severity = error.as_db_error().and_then(tokio_postgres::error::DbError::parsed_severity);
    error.is_closed()
        || error.source().is_some_and(<dyn std::error::Error>::is::<std::io::Error>)
        || error.code() == Some(&SqlState::CRASH_SHUTDOWN)
        || severity == Some(Severity::Fatal)
}

fn unusable(cause: impl std::fmt::Display) -> Problem {
    Problem::Store(format!("the portal's store cannot be used: {cause}"))
}

fn silent(patience: Duration) -> Problem {
    unusable(format!("PostgreSQL did not answer in {} seconds", patience.as_secs()))
}

impl From<Error> for Problem {
    /// Without a refusal's detail, which may quote a row.
    fn from(error: Error) -> Self {
        let cause = match (error.as_db_error(), error.source()) {
            (Some(refusal), _) => refusal.message().to_owned(),
            (None, Some(cause)) => format!("{error}: {cause}"),
            (None, None) => error.to_string(),
        };
        let advice = match error.code() {
            Some(&SqlState::DISK_FULL) => ". Free some space on PostgreSQL's disk",
            Some(&SqlState::INVALID_CATALOG_NAME) => ". Create it first, with createdb",
            Some(&SqlState::INSUFFICIENT_PRIVILEGE) => ". Make the user the database's owner",
            Some(&SqlState::LOCK_NOT_AVAILABLE) => ". Another process is writing. Try again",
            None if cause.contains("password missing") => {
                ". Name a file that holds it in PDML_DATABASE_PASSWORD_FILE"
            }
            None if cause.contains("TLS") => {
                ". Add sslrootcert=FILE to the URL for a CA of your own, or sslmode=disable on a \
                 network that you trust"
            }
            None if cause.contains("error connecting") => ". Check that PostgreSQL is running",
            _ => "",
        };
        unusable(format!("{cause}{advice}"))
    }
}
