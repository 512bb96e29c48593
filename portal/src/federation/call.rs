//! One call to a site, with its deadline, its turn and its retries.

use std::collections::HashMap;
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use tokio::time::{Instant, sleep, timeout_at};

use super::circuit::jittered;
use super::client::REQUEST_ID;
use super::{Failure, Federation, Site};
use crate::metrics::METRICS;

/// Before each further try. Every call only reads, so it is safe to repeat.
const PAUSES: [Duration; 2] = [Duration::from_millis(20), Duration::from_millis(80)];

/// A call that a look-up makes at its deadline still has this fraction of the look-up's time.
pub(super) const OVERTIME: u32 = 10;

/// How recent the reader wants the sites' answers to be.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub(crate) enum Freshness {
    #[default]
    Usual,
    /// Every site is asked, even one that is being rested.
    Reload,
    /// And no last answer stands in for a site that is down.
    Live,
}

/// What the calls of one request have in common.
pub(crate) struct Errand {
    pub freshness: Freshness,
    pub(super) began: Instant,
    /// Goes to the sites, so that their logs can be matched with the portal's.
    pub(super) id: Option<String>,
    /// The sites that have run out its patience, and are not waited for again.
    timed_out: Mutex<HashMap<String, Failure>>,
}

/// The end of all the rounds of a look-up.
#[derive(Clone, Copy)]
pub(super) struct Deadline {
    pub at: Instant,
    pub time: Duration,
}

impl Errand {
    pub fn new(freshness: Freshness, id: Option<String>) -> Self {
        Self { freshness, began: Instant::now(), id, timed_out: Mutex::default() }
    }

    fn timed_out(&self) -> MutexGuard<'_, HashMap<String, Failure>> {
        self.timed_out.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl Federation {
    pub(super) async fn call<T, F: Future<Output = Result<T, Failure>>>(
        &self,
        site: &Site,
        attempt: impl Fn() -> F,
    ) -> Result<T, Failure> {
        let resting =
            || site.circuit.resting().filter(|_| self.errand.freshness == Freshness::Usual);
        if let Some(failure) = self.errand.timed_out().get(&site.name).cloned().or_else(resting) {
            METRICS.call(&site.name, "spared", None);
            return Err(failure);
        }
        let now = Instant::now();
        let (end, time) = match self.deadline.get() {
            Some(Deadline { at, time }) => ((*at).max(now + *time / OVERTIME), *time),
            None => (now + self.timeout, self.timeout),
        };
        let turn = timeout_at(end, site.circuit.turns.acquire()).await;
        let outcome = match (&turn, resting()) {
            (Err(_), _) => Err(Failure::TimedOut(time)),
            // It was rested while this call waited its turn.
            (Ok(_), Some(failure)) => return Err(failure),
            (Ok(_), None) => self.try_until(site, Deadline { at: end, time }, attempt).await,
        };
        let word = outcome.as_ref().map_or_else(Failure::word, |_| "answered");
        METRICS.call(&site.name, word, Some(now.elapsed()));
        if let Err(failure) = &outcome {
            site.filter.doubt();
            let request_id = self.errand.id.as_deref();
            tracing::warn!(request_id, site = site.name, %failure, "a call to a site failed");
        }
        if let Err(failure @ Failure::TimedOut(_)) = &outcome {
            self.errand.timed_out().insert(site.name.clone(), failure.clone());
        }
        outcome
    }

    async fn try_until<T, F: Future<Output = Result<T, Failure>>>(
        &self,
        site: &Site,
        end: Deadline,
        attempt: impl Fn() -> F,
    ) -> Result<T, Failure> {
        let (began, mut pauses) = (Instant::now(), PAUSES.into_iter().map(jittered));
        let outcome = loop {
            let attempt = REQUEST_ID.scope(self.errand.id.clone(), attempt());
            let outcome = timeout_at(end.at, attempt).await;
            let outcome = outcome.unwrap_or(Err(Failure::TimedOut(end.time)));
            let is_outage = outcome.as_ref().is_err_and(Failure::is_outage);
            match pauses.next().filter(|pause| is_outage && Instant::now() + *pause * 2 < end.at) {
                Some(pause) => sleep(pause).await,
                None => break outcome,
            }
        };
        match &outcome {
            // It had little time, which is not its fault.
            Err(Failure::TimedOut(_)) if began.elapsed() < self.timeout / 2 => {}
            Err(failure) if failure.is_outage() => site.note_outage(failure, self.timeout),
            Err(Failure::Refused(_)) => site.last_answers.forget(),
            _ => site.circuit.answered(),
        }
        outcome
    }
}
