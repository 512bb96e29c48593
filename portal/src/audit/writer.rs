//! Writes the entries of requests, as many to a transaction as are waiting.

use tokio::sync::{mpsc, oneshot};

use super::{Entry, write_all};
use crate::Problem;
use crate::store::{Access, Connection, Store};

const QUEUE: usize = 4_096;

/// Without an entry, it only tries whether one could be written.
type Job = (Option<Entry>, oneshot::Sender<Result<(), Problem>>);

#[derive(Clone)]
pub(crate) struct Writer(mpsc::Sender<Job>);

impl Writer {
    pub fn start(store: &Store) -> Result<Self, Problem> {
        let connection = store.connect_for_audit()?;
        let (sender, mut receiver) = mpsc::channel::<Job>(QUEUE);
        let writing = move || {
            let mut jobs = Vec::new();
            while receiver.blocking_recv_many(&mut jobs, QUEUE) > 0 {
                let outcome = write(&connection, &jobs);
                if let Err(problem) = &outcome {
                    tracing::error!("the audit trail cannot be written: {problem}");
                }
                for (_, waiting) in jobs.drain(..) {
                    drop(waiting.send(outcome.clone()));
                }
            }
        };
        std::thread::Builder::new()
            .name("audit".into())
            .spawn(writing)
            .map_err(Problem::internal)?;
        Ok(Self(sender))
    }

    /// Returns once the entry is committed.
    pub async fn record(&self, entry: Entry) -> Result<(), Problem> {
        self.submit(Some(entry)).await
    }

    /// Whether an entry could be committed just now.
    pub async fn check(&self) -> Result<(), Problem> {
        self.submit(None).await
    }

    async fn submit(&self, entry: Option<Entry>) -> Result<(), Problem> {
        let (sender, committed) = oneshot::channel();
        self.0.send((entry, sender)).await.map_err(Problem::internal)?;
        committed.await.map_err(Problem::internal)?
    }

    /// For what is known only after the answer has gone.
    pub fn record_later(&self, entry: Entry) {
        if self.0.try_send((Some(entry), oneshot::channel().0)).is_err() {
            tracing::error!("an entry is missing from the audit trail, whose queue was full");
        }
    }
}

fn write(connection: &Connection, jobs: &[Job]) -> Result<(), Problem> {
    let entries: Vec<&Entry> = jobs.iter().flat_map(|(entry, _)| entry).collect();
    if entries.is_empty() {
        return connection.execute("UPDATE readiness SET tries = tries + 1", []).map(drop);
    }
    connection.transaction(Access::Append, |store| write_all(store, &entries))
}
