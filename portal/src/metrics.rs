//! What the portal counts, for Prometheus. No label holds a number that was looked up.

use std::sync::LazyLock;
use std::time::Duration;

use prometheus_client::encoding::text::encode;
use prometheus_client::metrics::counter::Counter;
use prometheus_client::metrics::family::Family;
use prometheus_client::metrics::gauge::Gauge;
use prometheus_client::metrics::histogram::{Histogram, exponential_buckets};
use prometheus_client::registry::Registry;

use crate::{Problem, Visit};

type Labels<const N: usize> = [(&'static str, String); N];
type Durations = Family<Labels<1>, Histogram, fn() -> Histogram>;

pub(crate) static METRICS: LazyLock<Metrics> = LazyLock::new(|| {
    // From 1 ms to 16 s.
    let durations =
        || Durations::new_with_constructor(|| Histogram::new(exponential_buckets(0.001, 4.0, 8)));
    Metrics {
        requests: Family::default(),
        request_durations: durations(),
        calls: Family::default(),
        call_durations: durations(),
        unreadable: Family::default(),
    }
});

pub(crate) struct Metrics {
    requests: Family<Labels<2>, Counter>,
    request_durations: Durations,
    calls: Family<Labels<2>, Counter>,
    call_durations: Durations,
    unreadable: Family<Labels<1>, Counter>,
}

impl Metrics {
    pub fn request(&self, route: String, status: u16, took: Duration) {
        let route = ("route", route);
        self.requests.get_or_create(&[route.clone(), ("status", status.to_string())]).inc();
        self.request_durations.get_or_create(&[route]).observe(took.as_secs_f64());
    }

    /// `took` is `None` for a call that was not made.
    pub fn call(&self, site: &str, outcome: &str, took: Option<Duration>) {
        let site = label(site);
        self.calls.get_or_create(&[site.clone(), ("outcome", outcome.to_owned())]).inc();
        if let Some(took) = took {
            self.call_durations.get_or_create(&[site]).observe(took.as_secs_f64());
        }
    }

    pub fn unreadable(&self, site: &str) {
        self.unreadable.get_or_create(&[label(site)]).inc();
    }

    /// In the `OpenMetrics` text format.
    pub fn text(&self, visit: &Visit) -> Result<String, Problem> {
        let count = |count: usize| i64::try_from(count).unwrap_or(i64::MAX);
        let [resting, calls] = [(); 2].map(|()| Family::<Labels<1>, Gauge>::default());
        for site in visit.federation().sites() {
            let name = [label(&site.name)];
            resting.get_or_create(&name).set(site.is_resting().into());
            calls.get_or_create(&name).set(count(site.calls_under_way()));
        }
        let requests = Gauge::<i64>::default();
        requests.set(count(visit.load.under_way()));

        let mut all = Registry::with_prefix("pdml");
        all.register("requests", "Requests answered", self.requests.clone());
        all.register("request_seconds", "Until the answer began", self.request_durations.clone());
        all.register("requests_under_way", "Requests in hand", requests);
        all.register("site_calls", "Calls to a site, with their retries", self.calls.clone());
        all.register("site_call_seconds", "Their duration", self.call_durations.clone());
        all.register(
            "site_unreadable_pages",
            "Pages that came and were of no use",
            self.unreadable.clone(),
        );
        all.register("site_calls_under_way", "Calls in hand", calls);
        all.register("site_resting", "Whether a site is being rested", resting);
        let mut text = String::new();
        encode(&mut text, &all).map_err(Problem::internal)?;
        Ok(text)
    }
}

/// A personal portal's sites are named after any file.
fn label(site: &str) -> (&'static str, String) {
    ("site", site.replace(['"', '\\'], "_"))
}
