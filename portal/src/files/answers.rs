//! What the answers about figures and about drawings have in common.

use actix_web::http::StatusCode;
use serde_json::{Value, json};

use crate::{Lookup, Problem};

/// One of a row of links, as to a drawing's sheets.
pub(crate) struct Link {
    pub title: String,
    pub note: String,
    /// `None` for something that is missing.
    pub href: Option<String>,
    pub is_current: bool,
}

impl Problem {
    pub(crate) fn not_there(cause: String) -> Self {
        Self::Particular((StatusCode::NOT_FOUND, "not_found", "Nothing found"), cause)
    }
}

impl Lookup {
    /// That something is not there, unless a site that might hold it was not heard.
    pub(crate) fn lacking(&self, cause: String) -> Problem {
        if self.is_complete() {
            Problem::not_there(cause)
        } else {
            Problem::Incomplete(self.lacks().join(" "))
        }
    }

    /// The members of `answer`, with how each site fared and the access level.
    pub(crate) fn framed(&self, answer: &Value) -> Value {
        let asked = json!({ "complete": self.is_complete(), "sites": self.sites });
        let parts = [&asked, answer, &json!(self.release)];
        parts.into_iter().filter_map(Value::as_object).flat_map(Clone::clone).collect()
    }
}
