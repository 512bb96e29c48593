//! Writes the entries of requests, as many to a transaction as are waiting.

use rusqlite::{Connection, TransactionBehavior};
use tokio::sync::{mpsc, oneshot};

use super::Entry;
use crate::Problem;
use crate::store::Store;

const QUEUE: usize = 4_096;

/// Without an entry, it only tries whether one could be written.
type Job = (Option<Entry>, oneshot::Sender<Result<(), Problem>>);

#[derive(Clone)]
pub(crate) struct Writer(mpsc::Sender<Job>);

impl Writer {
    pub fn start(store: &Store) -> Result<Self, Problem> {
        let mut connection = store.connect()?;
        // An entry outlives the process once it is committed; a look-up does not wait for the disk too.
        connection.pragma_update(None, "synchronous", "NORMAL")?;
        let (sender, mut receiver) = mpsc::channel::<Job>(QUEUE);
        let writing = move || {
            let mut jobs = Vec::new();
            while receiver.blocking_recv_many(&mut jobs, QUEUE) > 0 {
                let outcome = write(&mut connection, &jobs);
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

fn write(connection: &mut Connection, jobs: &[Job]) -> Result<(), Problem> {
    let transaction = connection.transaction_with_behavior(TransactionBehavior::Immediate)?;
    for (entry, _) in jobs {
        match entry {
            Some(entry) => entry.write(&transaction)?,
            None => transaction.execute_batch("UPDATE readiness SET tries = tries + 1")?,
        }
    }
    Ok(transaction.commit()?)
}
