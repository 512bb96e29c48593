//! Logs each request under the id that the portal gave it.

use std::time::Instant;

use actix_web::Error;
use actix_web::body::MessageBody;
use actix_web::dev::{ServiceRequest, ServiceResponse};
use actix_web::http::header::HeaderName;
use actix_web::middleware::Next;
use pdml_toolkit::protocol::{REQUEST_ID, request_id};

pub(super) async fn log(
    request: ServiceRequest,
    next: Next<impl MessageBody + 'static>,
) -> Result<ServiceResponse<impl MessageBody>, Error> {
    let id = request.headers().get(const { HeaderName::from_static(REQUEST_ID) }).cloned();
    let (uri, began) = (request.uri().clone(), Instant::now());
    let outcome = next.call(request).await;
    let (request_id, path) = (id.as_ref().and_then(|id| request_id(id.as_bytes())), uri.path());
    let (status, cause) = match &outcome {
        Ok(response) => (response.status(), response.response().error()),
        Err(error) => (error.as_response_error().status_code(), Some(error)),
    };
    if let Some(cause) = cause.filter(|_| status.is_server_error()) {
        tracing::error!(request_id, path, %cause, "a request failed");
    }
    let (status, duration_ms) = (status.as_u16(), began.elapsed().as_secs_f64() * 1e3);
    tracing::info!(request_id, path, status, duration_ms, "request");
    outcome
}
