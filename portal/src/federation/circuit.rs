//! What all requests know of one site: how many calls it has under way, and whether it is failing.
//!
//! A site that keeps failing is rested, so that readers do not each wait for it. The portal probes
//! it meanwhile, and one more failure after its return rests it for longer.

use std::sync::{Arc, Mutex, MutexGuard, PoisonError, Weak};
use std::time::Duration;

use tokio::sync::Semaphore;
use tokio::time::{sleep, timeout};

use super::{Failure, Site};

/// How many calls one site has under way at once. The rest wait their turn, within their deadline.
const MOST_CALLS: usize = 32;
const FAILURES_IN_A_ROW: u32 = 5;
const SHORTEST_REST: Duration = Duration::from_secs(1);
const LONGEST_REST: Duration = Duration::from_mins(1);
const BETWEEN_PROBES: Duration = Duration::from_secs(2);

pub(super) struct Circuit {
    pub turns: Semaphore,
    state: Mutex<State>,
}

#[derive(Default)]
struct State {
    failures: u32,
    /// How often it has been rested since it last answered.
    rests: u32,
    /// Its last failure, while it is being rested.
    resting: Option<Failure>,
    is_probed: bool,
}

impl Circuit {
    pub fn new() -> Self {
        Self { turns: Semaphore::new(MOST_CALLS), state: Mutex::default() }
    }

    fn state(&self) -> MutexGuard<'_, State> {
        self.state.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub fn resting(&self) -> Option<Failure> {
        self.state().resting.clone().map(|failure| Failure::Resting(Box::new(failure)))
    }

    /// Even with an error: a fault in one answer says nothing of the next.
    pub fn answered(&self) {
        let mut state = self.state();
        *state = State { is_probed: state.is_probed, ..State::default() };
    }
}

impl Site {
    pub fn is_resting(&self) -> bool {
        self.circuit.state().resting.is_some()
    }

    pub fn calls_under_way(&self) -> usize {
        MOST_CALLS - self.circuit.turns.available_permits()
    }

    /// A probe waits for `patience`.
    pub(super) fn note_outage(&self, failure: &Failure, patience: Duration) {
        let mut state = self.circuit.state();
        state.failures = state.failures.saturating_add(1);
        if state.failures < FAILURES_IN_A_ROW {
            return;
        }
        state.resting = Some(failure.clone());
        if !std::mem::replace(&mut state.is_probed, true) {
            let rest = (SHORTEST_REST * (1 << state.rests.min(8))).min(LONGEST_REST);
            state.rests += 1;
            tracing::warn!(site = self.name, %failure, "a site keeps failing, and is rested");
            tokio::spawn(probe(self.apart(), Arc::downgrade(&self.circuit), rest, patience));
        }
    }
}

async fn probe(site: Site, circuit: Weak<Circuit>, mut rest: Duration, patience: Duration) {
    loop {
        sleep(jittered(rest)).await;
        let answer = timeout(patience, site.describe()).await;
        let is_back = answer.is_ok_and(|answer| !answer.is_err_and(|it| it.is_outage()));
        let Some(circuit) = circuit.upgrade() else { return };
        let mut state = circuit.state();
        if is_back || state.resting.is_none() {
            (state.resting, state.is_probed) = (None, false);
            return;
        }
        rest = BETWEEN_PROBES;
    }
}

/// From half to all of it, so that those who failed together do not try again together.
pub(super) fn jittered(pause: Duration) -> Duration {
    let fraction = f64::from(getrandom::u32().unwrap_or_default()) / f64::from(u32::MAX);
    pause.mul_f64(0.5 + fraction / 2.0)
}
