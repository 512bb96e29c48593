//! What a supervisor, a load balancer and Prometheus ask.

use actix_web::HttpResponse;
use actix_web::web::Data;
use serde_json::json;

use super::{Role, Route};
use crate::metrics::METRICS;
use crate::{Portal, Problem, Visit};

pub(super) fn routes() -> Vec<Route> {
    let health = async || HttpResponse::Ok().json(json!({ "status": "ok" }));
    vec![
        Route::get("/health", health).role(Role::Nobody),
        Route::get("/ready", ready).role(Role::Nobody),
        Route::get("/metrics", metrics),
    ]
}

/// Sites that are down do not count: the portal is needed to say so.
async fn ready(portal: Data<Portal>) -> Result<HttpResponse, Problem> {
    if let Some(shared) = &portal.shared {
        shared.audit.check().await?;
    }
    Ok(HttpResponse::Ok().json(json!({ "status": "ready" })))
}

/// The counts of calls depend on hidden records too.
async fn metrics(visit: Visit) -> Result<HttpResponse, Problem> {
    if visit.shared.is_some() && !visit.signed_in()?.is_operator {
        return Err(Problem::Forbidden("the metrics are for operators".to_owned()));
    }
    let format = "application/openmetrics-text; version=1.0.0; charset=utf-8";
    Ok(HttpResponse::Ok().content_type(format).body(METRICS.text(&visit)?))
}
