//! Logs and counts each request, under an id that goes to the sites and back to the client.

use std::time::Instant;

use actix_web::body::MessageBody;
use actix_web::dev::{ServiceRequest, ServiceResponse};
use actix_web::http::header::{HeaderName, HeaderValue};
use actix_web::middleware::Next;
use actix_web::{Error, HttpMessage};
use pdml_toolkit::protocol::{REQUEST_ID, request_id};

use crate::metrics::METRICS;
use crate::{Problem, Visit};

#[derive(Clone)]
pub(super) struct RequestId(pub String);

impl RequestId {
    /// That which the client or a proxy sent, if it is fit for a log; or else a new one.
    fn of(request: &ServiceRequest) -> Self {
        let sent = request.headers().get(REQUEST_ID).and_then(|it| request_id(it.as_bytes()));
        let new = || format!("{:016x}", getrandom::u64().unwrap_or_default());
        Self(sent.map_or_else(new, str::to_owned))
    }
}

pub(super) async fn trace(
    request: ServiceRequest,
    next: Next<impl MessageBody + 'static>,
) -> Result<ServiceResponse<impl MessageBody>, Error> {
    let (id, began) = (RequestId::of(&request), Instant::now());
    request.extensions_mut().insert(id.clone());
    let mut response = next.call(request).await?;
    let (request, status, took) = (response.request(), response.status().as_u16(), began.elapsed());
    // Not the path or the query, which may hold a secret or a restricted number.
    let route = request.match_pattern().unwrap_or_default();
    METRICS.request(&route, status, took);
    let visit = request.extensions().get::<Visit>().cloned();
    let problem = request.extensions().get::<Problem>().cloned();
    let (request_id, method) = (id.0.as_str(), request.method().as_str());
    if let Some(cause @ (Problem::Internal(_) | Problem::Store(_))) = &problem {
        tracing::error!(request_id, route, %cause, "a request failed");
    }
    tracing::info!(
        request_id,
        method,
        route,
        status,
        code = problem.map(|problem| problem.kind().1),
        account = visit.as_ref().and_then(Visit::account).map(|account| account.name.as_str()),
        duration_ms = took.as_secs_f64() * 1e3,
        "request"
    );
    if let Ok(id) = HeaderValue::from_str(&id.0) {
        response.headers_mut().insert(HeaderName::from_static(REQUEST_ID), id);
    }
    Ok(response)
}
