//! One look-up, in rounds under one deadline.
//!
//! Each round sends each site, in one batch, the keys that it has not been asked. The answers may
//! name more keys, as an NSN's do its part numbers, and the rounds end when they name none. A site
//! whose filter lacks all of a batch is not sent it.

use std::time::Duration;

use futures_util::future::{OptionFuture, join};
use futures_util::stream::{self, FuturesUnordered};
use futures_util::{StreamExt, TryStreamExt};

use tokio::time::{Instant, timeout_at};

use super::call::{Deadline, OVERTIME};
use super::gathering::{Call, Gathering, Outcome};
use super::{Failure, Federation, Site};
use crate::find::Purpose;
use crate::{Lookup, Question};

/// How long a round waits for the other sites once one has answered. After that the next round starts
/// without them, so that a hanging site does not use up the time of the rest.
const LONGEST_GRACE: Duration = Duration::from_millis(100);

/// Suggestions have this fraction of the time of a look-up.
const HASTE: u32 = 5;
/// A short page is filled up only within this fraction of the time, since each try takes longer.
const FILLING: u32 = 4;
/// The sites that have been spared are searched once the others have no exact match, or after this
/// fraction of the time.
const SPARING: u32 = 5;
const SEARCHES_AT_ONCE: usize = 3;

pub(super) async fn gather(federation: &Federation, question: &Question) -> Lookup {
    let is_hasty = question.scope.purpose == Purpose::Suggest;
    let (began, time) = (Instant::now(), federation.timeout / if is_hasty { HASTE } else { 1 });
    let grace = LONGEST_GRACE.min(time / 10);
    federation.deadline.get_or_init(|| Deadline { at: began + time, time });
    // Each call keeps the deadline itself. This is the end of those that a stale answer leads to.
    let end = began + time + time / OVERTIME * 2;
    let mut gathering = Gathering::new(federation, question);
    let mut calls = FuturesUnordered::new();
    loop {
        let (now, sparing) = (Instant::now(), began + time / SPARING);
        let is_early = now < sparing && gathering.awaits_first_answers();
        for at in gathering.sites() {
            if let Some(call) = gathering.next_call(federation, at, now, is_early) {
                let site = gathering.site(federation, at);
                let late = Outcome { site: at, batch: None, found: Err(Failure::TimedOut(time)) };
                let sent = Box::pin(send(federation, site, at, call));
                calls.push(async move { timeout_at(end, sent).await.unwrap_or(late) });
            }
        }
        let first = if is_early && gathering.has_spared() {
            let Ok(Some(first)) = timeout_at(sparing, calls.next()).await else { continue };
            Some(first)
        } else {
            calls.next().await
        };
        let Some(first) = first else {
            if !is_hasty && began.elapsed() < time / FILLING && gathering.widen() {
                continue;
            }
            return gathering.finish();
        };
        let (mut outcomes, patience) = (vec![first], Instant::now() + grace);
        while let Ok(Some(outcome)) = timeout_at(patience, calls.next()).await {
            outcomes.push(outcome);
        }

        if gathering.weigh(&outcomes) {
            gathering = gathering.absorb(outcomes);
            continue;
        }
        // The calls under way go on meanwhile only as far as their sockets' buffers allow.
        match tokio::task::spawn_blocking(move || gathering.absorb(outcomes)).await {
            Ok(absorbed) => gathering = absorbed,
            Err(error) => {
                return Gathering::new(federation, question)
                    .abandon(&Failure::Unreadable(error.to_string()));
            }
        }
    }
}

async fn send(federation: &Federation, site: &Site, at: usize, call: Call) -> Outcome {
    let batch = OptionFuture::from(call.keys.map(|keys| federation.batch(site, keys)));
    let answers = stream::iter(call.searches).map(|(way, search)| async move {
        federation.search(site, &search).await.map(|keys| (way, keys))
    });
    let (batch, found) = join(batch, answers.buffered(SEARCHES_AT_ONCE).try_collect()).await;
    Outcome { site: at, batch, found }
}
