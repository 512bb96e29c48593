//! Why a request was refused. Pages, the API and the command line all show the same words.

use actix_web::http::StatusCode;
use pdml_toolkit::identifier::IdentifierError;

#[derive(Debug, Clone, thiserror::Error)]
pub enum Problem {
    #[error(transparent)]
    InvalidQuery(#[from] IdentifierError),
    #[error("{0}")]
    InvalidRequest(String),
    #[error("{0}")]
    InvalidDocument(String),
    #[error("{0}")]
    UnknownView(String),
    #[error("every site answered, and none holds an exact match for {0:?}")]
    NoMatch(String),
    #[error("{0}")]
    NoSuchPage(&'static str),
    #[error("this address does not take that method")]
    MethodNotAllowed,
    #[error(
        "this is a personal portal, which answers only as localhost. Use the address that it printed"
    )]
    ForeignHost,
    #[error(
        "this is a personal portal, which shows everything and so answers no proxy. To share a \
         portal, run `pdml portal`"
    )]
    Forwarded,
    #[error("{0}")]
    Unauthorized(&'static str),
    #[error("{0}")]
    Forbidden(String),
    #[error(
        "this request did not come from one of the portal's own pages, and was not carried out"
    )]
    CrossSite,
    /// It contradicts what the store holds.
    #[error("{0}")]
    Conflict(String),
    #[error("{0}")]
    Store(String),
    #[error("{0}")]
    Settings(String),
    /// One that belongs to a single feature, with its status, code and heading.
    #[error("{1}")]
    Particular((StatusCode, &'static str, &'static str), String),
    #[error("{0}")]
    TooLarge(String),
    /// What is lacking, in whole sentences.
    #[error("{0}")]
    Incomplete(String),
    #[error("too much work is waiting. Try again in a moment")]
    Busy,
    /// Only the first of a minute is audited, or a flood would fill the trail.
    #[error("that is more than {most} requests in a minute. Try again in {seconds} seconds")]
    TooFast { most: u32, seconds: u64, is_first: bool },
    #[error("{0}")]
    Internal(String),
}

impl Problem {
    /// The status, the code that programs may rely on, and a heading.
    pub(crate) fn kind(&self) -> (StatusCode, &'static str, &'static str) {
        match self {
            Self::InvalidQuery(_) => {
                (StatusCode::BAD_REQUEST, "invalid_query", "That is not a number to look up")
            }
            Self::InvalidRequest(_) => {
                (StatusCode::BAD_REQUEST, "invalid_request", "The request cannot be read")
            }
            Self::InvalidDocument(_) => {
                (StatusCode::UNPROCESSABLE_ENTITY, "invalid_document", "A document cannot be read")
            }
            Self::UnknownView(_) => (StatusCode::NOT_FOUND, "unknown_view", "No such view"),
            Self::NoMatch(_) => (StatusCode::NOT_FOUND, "not_found", "Nothing found"),
            Self::NoSuchPage(_) => (StatusCode::NOT_FOUND, "no_such_route", "No such page"),
            Self::MethodNotAllowed => {
                (StatusCode::METHOD_NOT_ALLOWED, "method_not_allowed", "Method not allowed")
            }
            Self::ForeignHost => {
                (StatusCode::FORBIDDEN, "foreign_host", "Not served under this name")
            }
            Self::Forwarded => (StatusCode::FORBIDDEN, "forwarded", "Not served through a proxy"),
            Self::Unauthorized(_) => (StatusCode::UNAUTHORIZED, "unauthorized", "Not signed in"),
            Self::Forbidden(_) => (StatusCode::FORBIDDEN, "forbidden", "Not allowed"),
            Self::CrossSite => (StatusCode::FORBIDDEN, "cross_site", "Sent from another site"),
            Self::Conflict(_) => (StatusCode::CONFLICT, "conflict", "That cannot be done"),
            Self::Store(_) => (StatusCode::SERVICE_UNAVAILABLE, "store_failed", "The store failed"),
            Self::Particular(kind, _) => *kind,
            Self::TooLarge(_) => (StatusCode::PAYLOAD_TOO_LARGE, "too_large", "Too large"),
            Self::Incomplete(_) => {
                (StatusCode::SERVICE_UNAVAILABLE, "incomplete", "The answer is incomplete")
            }
            Self::Busy => (StatusCode::SERVICE_UNAVAILABLE, "busy", "The portal is busy"),
            Self::TooFast { .. } => {
                (StatusCode::TOO_MANY_REQUESTS, "rate_limited", "Too many requests")
            }
            Self::Internal(_) | Self::Settings(_) => {
                (StatusCode::INTERNAL_SERVER_ERROR, "internal", "The portal failed")
            }
        }
    }

    /// As a page words it.
    pub(crate) fn sentence(&self) -> String {
        format!("{}.", crate::overview::capitalised(self.to_string().trim_end_matches('.')))
    }

    pub(crate) fn internal(cause: impl std::fmt::Display) -> Self {
        Self::Internal(cause.to_string())
    }
}
