//! Why no structure is given.

use actix_web::http::StatusCode;
use actix_web::{HttpResponse, ResponseError};

use crate::Problem;

#[derive(Debug, thiserror::Error)]
pub enum Refusal {
    #[error(transparent)]
    Problem(#[from] Problem),
    /// Each choice is a preference that settles it.
    #[error("{detail}")]
    Ambiguous { detail: String, choices: Vec<String> },
    #[error("{0}")]
    NotFound(String),
    #[error("{0}")]
    NoStructure(String),
    #[error("{0}")]
    Undecided(String),
    #[error("{0}")]
    Cycle(String),
    /// A variant or a revision is missing or ambiguous, or a formula is faulty.
    #[error("{0}")]
    Unresolved(String),
    #[error("{0}")]
    InvalidOrder(String),
}

impl Refusal {
    fn kind(&self) -> (StatusCode, &'static str, &'static str) {
        match self {
            Self::Problem(problem) => problem.kind(),
            Self::Ambiguous { .. } => {
                (StatusCode::CONFLICT, "ambiguous_query", "The query names several things")
            }
            Self::NotFound(_) => Problem::NoMatch(String::new()).kind(),
            Self::NoStructure(_) => (StatusCode::NOT_FOUND, "no_structure", "Nothing is under it"),
            Self::Undecided(_) => (StatusCode::CONFLICT, "choice_needed", "A choice is needed"),
            Self::Cycle(_) => (StatusCode::CONFLICT, "cycle", "An assembly holds itself"),
            Self::Unresolved(_) => {
                (StatusCode::CONFLICT, "unresolved", "A line cannot be resolved")
            }
            Self::InvalidOrder(_) => {
                (StatusCode::UNPROCESSABLE_ENTITY, "invalid_order", "The order is invalid")
            }
        }
    }
}

/// For a page, which offers an ambiguous query's choices itself.
impl From<Refusal> for Problem {
    fn from(refusal: Refusal) -> Self {
        match refusal {
            Refusal::Problem(problem) => problem,
            other => Self::Particular(other.kind(), other.to_string()),
        }
    }
}

impl ResponseError for Refusal {
    fn status_code(&self) -> StatusCode {
        self.kind().0
    }

    fn error_response(&self) -> HttpResponse {
        if let Self::Problem(problem) = self {
            return problem.error_response();
        }
        let (status, code, title) = self.kind();
        let mut body = serde_json::json!({
            "title": title, "status": status.as_u16(), "code": code, "detail": self.to_string(),
        });
        if let Self::Ambiguous { choices, .. } = self {
            body["choices"] = choices.clone().into();
        }
        HttpResponse::build(status)
            .content_type("application/problem+json")
            .body(format!("{body:#}\n"))
    }
}
