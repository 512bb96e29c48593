//! How much the portal takes on. Past that it refuses at once, and does not grow.

use std::net::IpAddr;
use std::sync::Arc;
use std::sync::atomic::{AtomicU32, Ordering};
use std::time::{Duration, Instant};

use moka::future::Cache;
use tokio::sync::{Semaphore, SemaphorePermit};
use tokio::time::timeout;

use crate::Problem;
use crate::config::Limits;

const MOST_REQUESTS: usize = 1_024;
/// Structures, packages, lists and reports, each of which may take much memory.
const MOST_HEAVY: usize = 16;
const MOST_HEAVY_WAITING: usize = 128;
const LONGEST_WAIT: Duration = Duration::from_secs(30);

const WINDOW: Duration = Duration::from_mins(1);
const MOST_CLIENTS: u64 = 100_000;

/// The requests under way.
pub(crate) struct Load {
    requests: Semaphore,
    heavy: Semaphore,
    /// The heavy ones, those that wait included.
    heavy_places: Semaphore,
}

/// Kept for as long as a request is under way.
pub(crate) struct Turn<'a>(
    #[expect(dead_code, reason = "held, not read")] [Option<SemaphorePermit<'a>>; 3],
);

/// How many requests each client has made in its current minute.
pub(crate) struct Rates(Cache<String, Arc<(Instant, AtomicU32)>>);

pub(crate) enum Client {
    Account(i64),
    Anonymous(Option<IpAddr>),
}

impl Load {
    pub fn new() -> Self {
        Self {
            requests: Semaphore::new(MOST_REQUESTS),
            heavy: Semaphore::new(MOST_HEAVY),
            heavy_places: Semaphore::new(MOST_HEAVY + MOST_HEAVY_WAITING),
        }
    }

    pub async fn turn(&self, is_heavy: bool) -> Result<Turn<'_>, Problem> {
        let request = self.requests.try_acquire().map_err(|_| Problem::Busy)?;
        if !is_heavy {
            return Ok(Turn([Some(request), None, None]));
        }
        let place = self.heavy_places.try_acquire().map_err(|_| Problem::Busy)?;
        let turn = timeout(LONGEST_WAIT, self.heavy.acquire()).await;
        let turn = turn.ok().and_then(Result::ok).ok_or(Problem::Busy)?;
        Ok(Turn([request, place, turn].map(Some)))
    }

    pub fn under_way(&self) -> usize {
        MOST_REQUESTS - self.requests.available_permits()
    }
}

impl Rates {
    pub fn new() -> Self {
        Self(Cache::builder().max_capacity(MOST_CLIENTS).time_to_live(WINDOW).build())
    }

    pub async fn count(&self, client: Client, limits: &Limits) -> Result<(), Problem> {
        let (key, most) = match client {
            Client::Account(id) => (id.to_string(), limits.account_per_minute),
            Client::Anonymous(address) => {
                (address.map(machine).unwrap_or_default(), limits.anonymous_per_minute)
            }
        };
        if most == 0 {
            return Ok(());
        }
        let window = self.0.get_with(key, async { Arc::new((Instant::now(), 0.into())) }).await;
        let before = window.1.fetch_add(1, Ordering::Relaxed);
        if before < most {
            return Ok(());
        }
        let seconds = WINDOW.saturating_sub(window.0.elapsed()).as_secs() + 1;
        Err(Problem::TooFast { most, seconds, is_first: before == most })
    }
}

/// One machine commonly has a whole /64.
pub(crate) fn machine(address: IpAddr) -> String {
    match address {
        IpAddr::V4(address) => address.to_string(),
        IpAddr::V6(address) => format!("{:x}/64", address.to_bits() >> 64),
    }
}

#[cfg(test)]
mod tests {
    use futures_util::FutureExt;

    use super::*;

    #[tokio::test]
    async fn heavy_requests_wait_and_then_are_refused_and_leave_room_for_the_rest() {
        let load = Load::new();
        let turn = |is_heavy| Box::pin(tokio::task::unconstrained(load.turn(is_heavy)));
        let at_once = |is_heavy| turn(is_heavy).now_or_never().unwrap();
        let mut running: Vec<_> = (0..MOST_HEAVY).map(|_| at_once(true).unwrap()).collect();
        let mut waiting: Vec<_> = (0..MOST_HEAVY_WAITING).map(|_| turn(true)).collect();
        assert!(waiting.iter_mut().all(|turn| turn.now_or_never().is_none()));
        assert!(matches!(at_once(true), Err(Problem::Busy)));

        let light: Vec<_> = std::iter::from_fn(|| at_once(false).ok()).collect();
        assert_eq!(light.len(), MOST_REQUESTS - MOST_HEAVY - MOST_HEAVY_WAITING);
        running.pop();
        assert!(waiting.remove(0).await.is_ok());
    }
}
