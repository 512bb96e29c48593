//! Entity tags for the API, so that a partner who polls is sent only what has changed.
//!
//! The tag is that of the finished answer. So a 304 has passed the same checks, and left the same
//! audit entry, as the 200 that it stands for.

use actix_web::body::{BoxBody, MessageBody};
use actix_web::dev::ServiceResponse;
use actix_web::http::header::{CONTENT_TYPE, ETAG, EntityTag, IfNoneMatch, TryIntoHeaderValue};
use actix_web::http::{Method, StatusCode};
use actix_web::{Error, HttpMessage, web};
use serde::Deserialize;

use super::is_api;
use super::request::Parameters;
use crate::secret;

/// More than this is read off the threads that serve requests.
const LIGHT_BYTES: usize = 64 << 10;

pub(super) fn applies_to(response: &ServiceResponse) -> bool {
    let request = response.request();
    let is_read = is_api(request) && [Method::GET, Method::HEAD].contains(request.method());
    is_read && response.status() == StatusCode::OK && !response.headers().contains_key(ETAG)
}

pub(super) async fn tag(response: ServiceResponse) -> Result<ServiceResponse, Error> {
    let (request, response) = response.into_parts();
    let (mut head, body) = response.into_parts();
    let bytes = match body.try_into_bytes() {
        Ok(bytes) => bytes,
        Err(stream) => return Ok(ServiceResponse::new(request, head.set_body(stream))),
    };
    let content_type = head.headers().get(CONTENT_TYPE);
    let is_json = content_type.is_some_and(|it| it.as_bytes().starts_with(b"application/json"));
    let may_be_partial = Parameters::of(&request).flag("partial").unwrap_or(true);
    let read = {
        let bytes = bytes.clone();
        move || {
            let stated = is_json.then(|| says_complete(&bytes)).flatten();
            stated.unwrap_or(!may_be_partial).then(|| of(&bytes))
        }
    };
    let tag = if bytes.len() > LIGHT_BYTES { web::block(read).await? } else { read() };
    if let Some(tag) = tag {
        let is_held = match request.get_header::<IfNoneMatch>() {
            Some(IfNoneMatch::Any) => true,
            Some(IfNoneMatch::Items(known)) => known.iter().any(|it| it.weak_eq(&tag)),
            None => false,
        };
        head.headers_mut().insert(ETAG, tag.try_into_value()?);
        if is_held {
            *head.status_mut() = StatusCode::NOT_MODIFIED;
            head.headers_mut().remove(CONTENT_TYPE);
            return Ok(ServiceResponse::new(request, head.set_body(BoxBody::new(()))));
        }
    }
    Ok(ServiceResponse::new(request, head.set_body(BoxBody::new(bytes))))
}

fn of(bytes: &[u8]) -> EntityTag {
    EntityTag::new_strong(format!("{:032x}", secret::fingerprint(bytes)))
}

fn says_complete(json: &[u8]) -> Option<bool> {
    #[derive(Deserialize)]
    struct Answer {
        complete: bool,
    }
    serde_json::from_slice::<Answer>(json).ok().map(|answer| answer.complete)
}
