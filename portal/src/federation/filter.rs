//! The filter of a site's keys, and when it may stand in for a call.
//!
//! A site names its present filter in each answer. So a filter is known to be right as of the last
//! call whose answer named it, and nothing else is ever taken on trust.

use std::sync::{Arc, Mutex, MutexGuard, PoisonError, Weak};
use std::time::Duration;

use pdml_toolkit::protocol::{KeyDigest, KeyFilter, RecordsRequest, Wanted};
use tokio::sync::{Semaphore, SemaphorePermit};
use tokio::time::{Instant, sleep, timeout};

use super::circuit::jittered;
use super::{Federation, Freshness, Site};

/// How long after a site has named its filter that may still stand in for it. This bounds how long
/// a new key, or the site's outage, can go unseen.
const LONGEST_TRUST: Duration = Duration::from_secs(10);
/// Up to so many sites, asking each once costs little, so every request does.
const MOST_SITES_ALL_ASKED: usize = 10;
/// A portal that nobody has used for so long stops calling its sites to confirm their filters.
const IDLE: Duration = Duration::from_mins(15);
const DOWNLOAD: Duration = Duration::from_mins(2);
/// After a download that gave no filter, or not the one that was named.
const BETWEEN_DOWNLOADS: Duration = Duration::from_secs(30);
/// Downloads from a site that keeps changing take no more than one part in this of the time.
const THRIFT: u32 = 20;
/// Of all filters together. The sites whose filters find no room are asked.
const MOST_FILTER_BYTES: usize = 256 << 20;

static ROOM: Semaphore = Semaphore::const_new(MOST_FILTER_BYTES);

pub(super) struct Filter {
    pub keys: KeyFilter,
    tag: String,
    _room: SemaphorePermit<'static>,
}

/// What all requests know of one site's filter.
#[derive(Default)]
pub(super) struct Holder(Mutex<State>);

#[derive(Default)]
struct State {
    filter: Option<Arc<Filter>>,
    /// When the last call was made whose answer named it. `None` once the site has failed since.
    confirmed: Option<Instant>,
    /// When a request last wanted to do without a call.
    wanted: Option<Instant>,
    is_polled: bool,
    /// When an answer first named a filter. The request that got it may be a command's only one.
    first_named: Option<Instant>,
    next_download: Option<Instant>,
    /// The site has sent records for keys that its filter lacks.
    is_disproved: bool,
}

impl Holder {
    fn state(&self) -> MutexGuard<'_, State> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// A guess, from a filter that may be outdated.
    pub fn has_lacked<'a>(&self, mut keys: impl Iterator<Item = &'a KeyDigest>) -> bool {
        self.state().filter.as_ref().is_some_and(|it| !keys.any(|key| it.keys.may_hold(*key)))
    }

    /// The site is asked for everything until it names its filter again.
    pub fn doubt(&self) {
        self.state().confirmed = None;
    }
}

impl State {
    /// The filter, if the site has named it at `since` or later, and lately.
    fn trusted(&self, since: Option<Instant>, now: Instant) -> Option<Arc<Filter>> {
        let confirmed = self.confirmed.filter(|_| self.confirmed >= since && !self.is_disproved)?;
        self.filter.clone().filter(|_| now < confirmed + LONGEST_TRUST)
    }

    /// Whether the tag is that of the filter in hand. If not, that one is outdated.
    fn confirm(&mut self, tag: Option<&str>, asked: Instant) -> bool {
        let is_held = self.filter.as_ref().is_some_and(|filter| Some(filter.tag.as_str()) == tag);
        self.confirmed = if is_held { self.confirmed.max(Some(asked)) } else { None };
        is_held
    }
}

impl Filter {
    pub fn may_hold(&self, wanted: &Wanted) -> bool {
        self.keys.may_hold(KeyDigest::from(&wanted.key))
    }
}

impl Federation {
    /// Whether a request may do without any call to a site.
    pub(super) fn spares_sites(&self) -> bool {
        self.errand.freshness == Freshness::Usual && self.sites().len() > MOST_SITES_ALL_ASKED
    }

    /// The filter that may answer for the site, if one may.
    pub(super) fn filter_of(&self, site: &Site, now: Instant) -> Option<Arc<Filter>> {
        let mut state = site.filter.state();
        if !self.spares_sites() {
            return state.trusted(Some(self.errand.began), now);
        }
        state.wanted = Some(now);
        if state.confirmed.is_some() && !std::mem::replace(&mut state.is_polled, true) {
            tokio::spawn(poll(site.apart(), Arc::downgrade(&site.filter)));
        }
        state.trusted(None, now)
    }

    /// Takes note of the filter that an answer named. `found` are the keys, if it had records.
    pub(super) fn note_filter(
        &self,
        site: &Site,
        tag: Option<&str>,
        asked: Instant,
        found: &[Wanted],
    ) {
        let mut state = site.filter.state();
        if state.confirm(tag, asked) {
            let lacks = |filter: &Arc<Filter>| {
                !found.is_empty() && !found.iter().any(|wanted| filter.may_hold(wanted))
            };
            if !state.is_disproved && state.filter.as_ref().is_some_and(lacks) {
                tracing::warn!(site = site.name, "a site's filter lacks a key, and is not used");
                state.is_disproved = true;
            }
        } else if let Some(tag) = tag.filter(|_| !state.is_disproved)
            && *state.first_named.get_or_insert(asked) < self.errand.began
            && state.next_download.is_none_or(|next| next <= asked)
        {
            (state.filter, state.next_download) = (None, Some(asked + DOWNLOAD * 2));
            tokio::spawn(download(site.apart(), tag.to_owned(), Arc::downgrade(&site.filter)));
        }
    }
}

/// The filter is of no use until an answer names it again.
async fn download(site: Site, tag: String, holder: Weak<Holder>) {
    let began = Instant::now();
    let bytes = timeout(DOWNLOAD, site.key_filter()).await.ok().and_then(Result::ok);
    let filter = tokio::task::spawn_blocking(move || {
        let bytes = bytes?;
        let room = ROOM.try_acquire_many(u32::try_from(bytes.len()).ok()?).ok()?;
        let keys = KeyFilter::read(bytes).filter(|keys| keys.tag() == tag)?;
        Some(Arc::new(Filter { keys, tag, _room: room }))
    });
    let filter = filter.await.ok().flatten();
    let Some(holder) = holder.upgrade() else { return };
    let mut state = holder.state();
    let pause = if filter.is_some() { began.elapsed() * THRIFT } else { BETWEEN_DOWNLOADS };
    state.next_download = Some(Instant::now() + pause);
    (state.filter, state.confirmed) = (filter, None);
}

/// Has the filter confirmed for as long as it holds and is wanted. After that, readers' calls do.
async fn poll(site: Site, holder: Weak<Holder>) {
    loop {
        sleep(jittered(LONGEST_TRUST / 2)).await;
        let asked = Instant::now();
        let answer = timeout(LONGEST_TRUST, site.records(&RecordsRequest::default())).await;
        let tag = answer.ok().and_then(Result::ok).and_then(|answer| answer.filter);
        let Some(holder) = holder.upgrade() else { return };
        let mut state = holder.state();
        // Only a reader's call, whose answer is read, can restore trust.
        let holds = state.confirmed.is_some() && state.confirm(tag.as_deref(), asked);
        if !holds || state.wanted.is_none_or(|wanted| wanted + IDLE < asked) {
            state.is_polled = false;
            return;
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn holding(tag: &str) -> State {
        let (keys, room) = (KeyFilter::with_room(0), ROOM.try_acquire().unwrap());
        let filter = Some(Arc::new(Filter { keys, tag: tag.to_owned(), _room: room }));
        State { filter, ..State::default() }
    }

    #[test]
    fn trust_runs_from_the_call_that_named_the_filter() {
        let (mut state, asked, tick) = (holding("a"), Instant::now(), Duration::from_millis(1));
        assert!(state.trusted(None, asked).is_none());
        assert!(state.confirm(Some("a"), asked));
        assert!(state.trusted(None, asked + LONGEST_TRUST - tick).is_some());
        assert!(state.trusted(None, asked + LONGEST_TRUST).is_none());
        assert!(state.trusted(Some(asked), asked + tick).is_some());
        assert!(state.trusted(Some(asked + tick), asked + tick).is_none());
    }

    #[test]
    fn another_tag_or_none_ends_trust_at_once() {
        for tag in [Some("b"), None] {
            let (mut state, asked) = (holding("a"), Instant::now());
            state.confirm(Some("a"), asked);
            assert!(!state.confirm(tag, asked));
            assert!(state.trusted(None, asked).is_none());
        }
    }
}
