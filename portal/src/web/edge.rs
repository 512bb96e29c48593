//! What every request passes through, whatever its route. It is one layer, since each layer costs
//! a cached page a good part of its time.

use actix_web::Error;
use actix_web::body::BoxBody;
use actix_web::dev::{ServiceRequest, ServiceResponse};
use actix_web::http::header::{self, HeaderMap, HeaderName, HeaderValue};
use actix_web::middleware::Next;

use super::trace::Trace;
use super::{CONTENT_SECURITY_POLICY, etag, origin};
use crate::Portal;

/// A handler may set its own.
static USUAL_HEADERS: [(HeaderName, HeaderValue); 5] = [
    (header::CONTENT_SECURITY_POLICY, HeaderValue::from_static(CONTENT_SECURITY_POLICY)),
    (header::X_CONTENT_TYPE_OPTIONS, HeaderValue::from_static("nosniff")),
    (header::REFERRER_POLICY, HeaderValue::from_static("same-origin")),
    (header::CROSS_ORIGIN_RESOURCE_POLICY, HeaderValue::from_static("same-origin")),
    (header::CACHE_CONTROL, HeaderValue::from_static("private, no-cache")),
];
static ONLY_HTTPS: (HeaderName, HeaderValue) =
    (header::STRICT_TRANSPORT_SECURITY, HeaderValue::from_static("max-age=31536000"));

#[derive(Clone, Copy)]
pub(super) struct Edge {
    localhost_only: bool,
    is_secure: bool,
}

impl Edge {
    pub fn of(portal: &Portal) -> Self {
        let is_secure = portal.shared.as_ref().is_some_and(|shared| shared.config.is_secure());
        Self { localhost_only: portal.settings.localhost_only, is_secure }
    }

    pub async fn pass(
        self,
        request: ServiceRequest,
        next: Next<BoxBody>,
    ) -> Result<ServiceResponse, Error> {
        let trace = Trace::begin(&request);
        let mut response = if self.localhost_only
            && let Err(problem) = origin::check_local(request.request())
        {
            request.error_response(problem)
        } else {
            next.call(request).await?
        };
        if etag::applies_to(&response) {
            response = Box::pin(etag::tag(response)).await?;
        }
        self.complete(response.headers_mut());
        trace.end(&mut response);
        Ok(response)
    }

    fn complete(self, headers: &mut HeaderMap) {
        for (name, value) in USUAL_HEADERS.iter().chain(self.is_secure.then_some(&ONLY_HTTPS)) {
            if !headers.contains_key(name) {
                headers.insert(name.clone(), value.clone());
            }
        }
    }
}
