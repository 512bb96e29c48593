//! A site's last answers, which stand in for it while it is down.
//!
//! They are kept as the site sent them, and are screened each time that they are used. They go with
//! the registry, so that none outlives a change to the sites or the grants.

use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};
use std::time::Duration;

use actix_web::web::Bytes;
use moka::future::Cache;
use pdml_toolkit::marking::Clearance;
use pdml_toolkit::protocol::Wanted;

use crate::portal::weight;
use crate::store::now;

const ALL_SITES_BYTES: u64 = 64 << 20;
const LARGEST_ANSWER: usize = 1 << 20;
const LIFETIME: Duration = Duration::from_hours(24);
/// What a key, or an entry, takes in memory beyond its text.
const OVERHEAD: usize = 128;

/// With the reader's rights, since an answer's age tells that someone asked the same.
type Asked = (u64, Clearance, Vec<Wanted>);

/// Those of one site.
#[derive(Clone)]
pub(super) struct LastAnswers {
    kept: Cache<Asked, LastAnswer>,
    /// Tells them from the other sites', and from those that were forgotten.
    series: Arc<AtomicU64>,
}

#[derive(Clone)]
pub(super) struct LastAnswer {
    pub body: Bytes,
    /// In seconds since 1970.
    pub given: i64,
}

fn new_series() -> u64 {
    static COUNT: AtomicU64 = AtomicU64::new(0);
    COUNT.fetch_add(1, Ordering::Relaxed)
}

impl Default for LastAnswers {
    fn default() -> Self {
        let kept = Cache::builder().max_capacity(ALL_SITES_BYTES).time_to_live(LIFETIME);
        let kept = kept.weigher(|(.., keys): &Asked, answer: &LastAnswer| {
            weight(answer.body.len() + OVERHEAD * (keys.len() + 2))
        });
        Self { kept: kept.build(), series: Arc::new(new_series().into()) }
    }
}

impl LastAnswers {
    /// Those of another site, within the same bound.
    pub fn another(&self) -> Self {
        Self { kept: self.kept.clone(), series: Arc::new(new_series().into()) }
    }

    /// `body` is the answer if that is a single page. Otherwise the one before is outdated.
    pub async fn keep(&self, reader: Clearance, keys: &[Wanted], body: Option<&Bytes>) {
        match body.filter(|body| body.len() <= LARGEST_ANSWER) {
            Some(body) => {
                let answer = LastAnswer { body: Bytes::copy_from_slice(body), given: now() };
                self.kept.insert(self.key(reader, keys), answer).await;
            }
            None => self.kept.invalidate(&self.key(reader, keys)).await,
        }
    }

    pub async fn get(&self, reader: Clearance, keys: &[Wanted]) -> Option<LastAnswer> {
        self.kept.get(&self.key(reader, keys)).await
    }

    /// For a site that has turned the portal away.
    pub fn forget(&self) {
        self.series.store(new_series(), Ordering::Relaxed);
    }

    fn key(&self, reader: Clearance, keys: &[Wanted]) -> Asked {
        (self.series.load(Ordering::Relaxed), reader, keys.to_vec())
    }
}
