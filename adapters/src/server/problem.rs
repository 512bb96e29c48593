//! The errors of the site protocol.

use actix_web::http::StatusCode;
use actix_web::http::header::{ALLOW, RETRY_AFTER, WWW_AUTHENTICATE};
use actix_web::{HttpResponse, ResponseError};
use pdml_toolkit::protocol::MOST_KEYS;

use super::routes::{BODY_SECONDS, LARGEST_BODY};
use crate::database::DatabaseError;
use crate::index::IndexError;

#[derive(Debug, thiserror::Error)]
pub enum Problem {
    #[error("{0}")]
    BadRequest(String),
    #[error("the request has {0} keys. Send at most {MOST_KEYS} at a time")]
    TooManyKeys(usize),
    #[error(
        "the cursor is not from this request, or the site's data has changed. Start again without it"
    )]
    BadCursor,
    #[error("this site needs its token, sent as `Authorization: Bearer TOKEN`")]
    Unauthorized,
    #[error("this site needs a client certificate that is valid, and from a CA which it trusts")]
    Uncertified,
    #[error(
        "a site without a token answers only as localhost or a loopback address. Ask for it so, or \
         give it a token"
    )]
    ForeignHost,
    #[error(
        "there is no such route. A site's routes are pdml/v1/site, records, search, files, filter and geometry"
    )]
    NotFound,
    #[error("this site publishes no such model or entity")]
    NoSuchEntity,
    #[error(
        "this site could not read its changed files, so its geometry may be out of date. Its log \
         gives the cause"
    )]
    OutOfDate,
    #[error("the site has no filter of its keys just now. Ask it for every key")]
    NoFilter,
    #[error("this route takes {0}")]
    WrongMethod(&'static str),
    #[error("the body did not arrive within {BODY_SECONDS} seconds")]
    SlowBody,
    #[error("the body has more than {LARGEST_BODY} bytes. Send fewer keys at a time")]
    LargeBody,
    #[error("too many requests are under way. Try again in a moment")]
    Busy,
    #[error("{0}")]
    Unavailable(#[from] DatabaseError),
    #[error("{0}")]
    Internal(String),
}

impl Problem {
    fn status_and_code(&self) -> (StatusCode, &'static str) {
        match self {
            Self::BadRequest(_) => (StatusCode::BAD_REQUEST, "bad_request"),
            Self::TooManyKeys(_) => (StatusCode::BAD_REQUEST, "too_many_keys"),
            Self::BadCursor => (StatusCode::BAD_REQUEST, "bad_cursor"),
            Self::Unauthorized | Self::Uncertified => (StatusCode::UNAUTHORIZED, "unauthorized"),
            Self::ForeignHost => (StatusCode::FORBIDDEN, "foreign_host"),
            Self::NotFound | Self::NoSuchEntity => (StatusCode::NOT_FOUND, "not_found"),
            // Not 503, for which a portal would rest the site and lose its records too.
            Self::OutOfDate => (StatusCode::CONFLICT, "out_of_date"),
            Self::NoFilter => (StatusCode::NOT_FOUND, "no_filter"),
            Self::WrongMethod(_) => (StatusCode::METHOD_NOT_ALLOWED, "method_not_allowed"),
            Self::SlowBody => (StatusCode::REQUEST_TIMEOUT, "request_timeout"),
            Self::LargeBody => (StatusCode::PAYLOAD_TOO_LARGE, "body_too_large"),
            Self::Unavailable(_) | Self::Busy => (StatusCode::SERVICE_UNAVAILABLE, "unavailable"),
            Self::Internal(_) => (StatusCode::INTERNAL_SERVER_ERROR, "internal"),
        }
    }
}

impl From<IndexError> for Problem {
    fn from(error: IndexError) -> Self {
        Self::Internal(error.to_string())
    }
}

impl ResponseError for Problem {
    fn status_code(&self) -> StatusCode {
        self.status_and_code().0
    }

    fn error_response(&self) -> HttpResponse {
        let (status, code) = self.status_and_code();
        let mut response = HttpResponse::build(status);
        match self {
            Self::Unauthorized => response.insert_header((WWW_AUTHENTICATE, "Bearer")),
            Self::WrongMethod(allowed) => response.insert_header((ALLOW, *allowed)),
            Self::Busy => response.insert_header((RETRY_AFTER, "1")),
            _ => &mut response,
        };
        let body = serde_json::json!({
            "title": status.canonical_reason(),
            "status": status.as_u16(),
            "code": code,
            "detail": self.to_string(),
        });
        response.content_type("application/problem+json").body(body.to_string())
    }
}
