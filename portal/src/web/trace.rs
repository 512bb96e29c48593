//! Logs and counts each request, under an id that goes to the sites and back to the client.

use std::cell::Cell;
use std::hash::{BuildHasher, RandomState};
use std::time::Instant;

use actix_web::HttpMessage;
use actix_web::dev::{ServiceRequest, ServiceResponse};
use actix_web::http::header::{HeaderName, HeaderValue};
use pdml_toolkit::protocol::{REQUEST_ID, request_id};

use crate::metrics::METRICS;
use crate::{Problem, Visit};

static HEADER: HeaderName = HeaderName::from_static(REQUEST_ID);

pub(super) struct RequestId(pub String);

impl RequestId {
    /// That which the client or a proxy sent, if it is fit for a log; or else a new one.
    fn of(request: &ServiceRequest) -> Self {
        let sent = request.headers().get(&HEADER).and_then(|it| request_id(it.as_bytes()));
        Self(sent.map_or_else(|| format!("{:016x}", new_id()), str::to_owned))
    }
}

/// A count under a random key: it tells nothing of the load, and takes no system call.
fn new_id() -> u64 {
    thread_local! {
        static IDS: (RandomState, Cell<u64>) = (RandomState::new(), Cell::new(0));
    }
    IDS.with(|(key, count)| key.hash_one(count.replace(count.get() + 1)))
}

/// A request under way.
pub(super) struct Trace(Instant);

impl Trace {
    pub fn begin(request: &ServiceRequest) -> Self {
        request.extensions_mut().insert(RequestId::of(request));
        Self(Instant::now())
    }

    pub fn end(self, response: &mut ServiceResponse) {
        let (request, status) = (response.request(), response.status().as_u16());
        // Not the path or the query, which may hold a secret or a restricted number.
        let (route, took) = (request.match_pattern().unwrap_or_default(), self.0.elapsed());
        let known = request.extensions();
        let request_id = known.get::<RequestId>().map_or("", |id| id.0.as_str());
        let problem = known.get::<Problem>();
        if let Some(cause @ (Problem::Internal(_) | Problem::Store(_))) = problem {
            tracing::error!(request_id, route, %cause, "a request failed");
        }
        tracing::info!(
            request_id,
            method = request.method().as_str(),
            route,
            status,
            code = problem.map(|problem| problem.kind().1),
            account = known.get().and_then(Visit::account).map(|account| account.name.as_str()),
            duration_ms = took.as_secs_f64() * 1e3,
            "request"
        );
        METRICS.request(route, status, took);
        let id = HeaderValue::from_str(request_id);
        drop(known);
        if let Ok(id) = id {
            response.headers_mut().insert(HEADER.clone(), id);
        }
    }
}
