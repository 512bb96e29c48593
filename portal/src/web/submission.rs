//! What a form or a program sends, so that one handler serves both.

use actix_web::dev::Payload;
use actix_web::http::header::ContentLength;
use actix_web::web::Bytes;
use actix_web::{FromRequest, HttpMessage, HttpRequest};
use futures_util::future::LocalBoxFuture;
use serde::de::DeserializeOwned;

use super::admission::is_api;
use crate::Problem;

/// JSON for a route of the API, and a form's fields for a page. No body counts as no fields.
pub(crate) struct Submission<T>(pub T);

/// The bound is that of actix's `Bytes`.
const LARGEST_KB: usize = 256;

/// Refuses a body by the length that it announces, even where no handler would read it.
pub(super) fn check_length(request: &HttpRequest) -> Result<(), Problem> {
    match request.get_header::<ContentLength>() {
        Some(ContentLength(length)) if length > LARGEST_KB << 10 => {
            Err(Problem::TooLarge(format!("the request is over {LARGEST_KB} KB")))
        }
        _ => Ok(()),
    }
}

impl<T: DeserializeOwned + 'static> FromRequest for Submission<T> {
    type Error = Problem;
    type Future = LocalBoxFuture<'static, Result<Self, Problem>>;

    fn from_request(request: &HttpRequest, payload: &mut Payload) -> Self::Future {
        let (request, body) = (request.clone(), Bytes::from_request(request, payload));
        Box::pin(async move {
            let body = body.await.map_err(|_| {
                Problem::TooLarge(format!("the request is cut off, or is over {LARGEST_KB} KB"))
            })?;
            let fields = if is_api(&request) {
                let json: &[u8] = if body.is_empty() { b"{}" } else { &body };
                serde_json::from_slice(json).map_err(|error| error.to_string())
            } else {
                serde_urlencoded::from_bytes(&body).map_err(|error| error.to_string())
            };
            fields.map(Self).map_err(|cause| {
                Problem::InvalidRequest(format!("the request's body cannot be read: {cause}"))
            })
        })
    }
}
