//! The lists that are being screened, and the results that are kept for their owners.

use std::net::IpAddr;
use std::sync::{Arc, Mutex, PoisonError};
use std::time::Duration;

use actix_web::http::StatusCode;
use jiff::Timestamp;
use moka::future::Cache;
use tokio::sync::{Semaphore, watch};

use super::list::List;
use super::run::Screening;
use crate::audit::Action;
use crate::portal::{Audience, weight};
use crate::{Problem, Visit};

pub(super) const IDLE_MINUTES: u64 = 60;
const KEPT_BYTES: u64 = 256 << 20;
const LEAST_WEIGHT: usize = 16 << 10;
const MOST_RUNNING: usize = 2;
/// Running or waiting: in all, and on a shared portal for one reader.
const MOST_ADMITTED: usize = 16;
const MOST_FOR_ONE: usize = 4;

pub(crate) struct Jobs {
    kept: Cache<String, Arc<Job>>,
    running: Semaphore,
    admitted: Mutex<Vec<Client>>,
}

#[derive(Clone, PartialEq)]
enum Client {
    Account(i64),
    Anonymous(Option<IpAddr>),
}

pub(super) struct Job {
    pub list: Arc<List>,
    pub began: Timestamp,
    /// `None` for a reader who has not signed in, who has only the address to show.
    owner: Option<i64>,
    audience: Audience,
    state: watch::Sender<State>,
}

#[derive(Clone)]
pub(super) enum State {
    Waiting,
    Running { done: usize, of: usize },
    Done(Arc<Screening>),
    Failed(Problem),
}

/// A place among the lists under way, from before the list is received until it is dropped.
pub(super) struct Place(Visit, Client);

impl Default for Jobs {
    fn default() -> Self {
        let size = |job: &Job| match &*job.state.borrow() {
            State::Done(screening) => job.list.size() + screening.size(),
            _ => job.list.size(),
        };
        let kept = Cache::builder()
            .max_capacity(KEPT_BYTES)
            .weigher(move |_, job: &Arc<Job>| weight(size(job).max(LEAST_WEIGHT)))
            .eviction_policy(moka::policy::EvictionPolicy::lru())
            .time_to_idle(Duration::from_mins(IDLE_MINUTES));
        Self {
            kept: kept.build(),
            running: Semaphore::new(MOST_RUNNING),
            admitted: Mutex::default(),
        }
    }
}

impl Place {
    pub fn take(visit: &Visit) -> Result<Self, Problem> {
        let address = visit.entry(Action::LookUp, String::new()).client;
        let client = match visit.account() {
            Some(account) => Client::Account(account.id),
            None => Client::Anonymous(address.and_then(|address| address.parse().ok())),
        };
        let mut admitted = visit.screenings.admitted.lock().unwrap_or_else(PoisonError::into_inner);
        let own = admitted.iter().filter(|other| **other == client).count();
        if visit.shared.is_some() && own >= MOST_FOR_ONE {
            return Err(Problem::Particular(
                (StatusCode::TOO_MANY_REQUESTS, "too_many_lists", "Too many lists at once"),
                format!("{MOST_FOR_ONE} of your lists are being screened. Wait until one is done"),
            ));
        }
        if admitted.len() >= MOST_ADMITTED {
            return Err(Problem::Busy);
        }
        admitted.push(client.clone());
        Ok(Self(visit.clone(), client))
    }

    /// Waits for its turn, and screens the list.
    pub async fn screen(
        self,
        list: Arc<List>,
        progress: impl Fn(usize, usize),
    ) -> Result<Screening, Problem> {
        let _turn = self.0.screenings.running.acquire().await.map_err(Problem::internal)?;
        self.0.screen(list, progress).await
    }

    /// Screens the list in the background, and gives the id under which it is kept.
    pub async fn start(self, list: Arc<List>) -> Result<(String, Arc<Job>), Problem> {
        let (visit, id) = (self.0.clone(), crate::secret::random()?);
        visit.name_subject(&list.subject());
        let job = Arc::new(Job {
            list: Arc::clone(&list),
            began: Timestamp::now(),
            owner: visit.account().map(|account| account.id),
            audience: visit.audience(),
            state: watch::Sender::new(State::Waiting),
        });
        visit.screenings.kept.insert(id.clone(), Arc::clone(&job)).await;
        let started = (id.clone(), Arc::clone(&job));
        actix_web::rt::spawn(async move {
            let progress = |done, of| drop(job.state.send_replace(State::Running { done, of }));
            let end = self.screen(list, progress).await;
            job.state.send_replace(end.map_or_else(State::Failed, |it| State::Done(Arc::new(it))));
            // Again, now that it weighs more.
            visit.screenings.kept.insert(id, job).await;
        });
        Ok(started)
    }
}

impl Drop for Place {
    fn drop(&mut self) {
        let mut admitted =
            self.0.screenings.admitted.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(at) = admitted.iter().position(|client| *client == self.1) {
            admitted.swap_remove(at);
        }
    }
}

impl Job {
    /// Another's list is as one that never was.
    pub async fn find(visit: &Visit, id: &str) -> Result<Arc<Self>, Problem> {
        let job = visit.screenings.kept.get(id).await;
        let job = job.filter(|job| job.owner == visit.account().map(|account| account.id));
        job.ok_or(Problem::NoSuchPage(
            "there is no such list of yours, or it has been forgotten. Screen it again",
        ))
    }

    /// A result counts as served to the visit that gets it.
    pub fn state(&self, visit: &Visit) -> State {
        if self.audience != visit.audience() {
            return State::Failed(Problem::Particular(
                (StatusCode::GONE, "outdated", "This result is outdated"),
                "your rights, the sites or their authority have changed since this list was \
                 screened. Screen it again"
                    .to_owned(),
            ));
        }
        let state = self.state.borrow().clone();
        if let State::Done(screening) = &state {
            visit.name_subject(&self.list.subject());
            visit.federation().note_served(&screening.served);
        }
        state
    }

    /// Waits for the end, but no longer than `patience`.
    pub async fn settle(&self, patience: Duration) {
        let mut state = self.state.subscribe();
        let end = state.wait_for(|state| matches!(state, State::Done(_) | State::Failed(_)));
        drop(tokio::time::timeout(patience, end).await);
    }
}
