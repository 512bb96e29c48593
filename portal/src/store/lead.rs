//! Which of the replicas does the work that only one may do.

use std::sync::{Arc, Mutex, PoisonError};

use super::{Connection, LONGEST_WAIT, Store};
use crate::Problem;

/// A replica keeps the lead until it ends, or until it has not claimed it for a minute.
pub(crate) struct Lead(Option<Arc<Mutex<Connection>>>);

impl Lead {
    pub fn of(store: &Store) -> Result<Self, Problem> {
        let connection = store.0.place.connect()?.with_patience(LONGEST_WAIT);
        Ok(Self(connection.has_replicas().then(|| Arc::new(Mutex::new(connection)))))
    }

    /// Whether this portal has it now. The only portal of a store always has.
    pub async fn claim(&self) -> bool {
        let Some(connection) = self.0.clone() else { return true };
        let claimed = tokio::task::spawn_blocking(move || {
            match &*connection.lock().unwrap_or_else(PoisonError::into_inner) {
                Connection::Postgres(postgres) => postgres.claim_lead(),
                Connection::Sqlite(_) => Ok(true),
            }
        });
        claimed.await.map_err(Problem::internal).flatten().unwrap_or_else(|problem| {
            tracing::warn!("this replica cannot tell whether it has the lead: {problem}");
            false
        })
    }
}
