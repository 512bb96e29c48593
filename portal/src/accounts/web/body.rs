//! What a form or a script has sent.

use serde::de::DeserializeOwned;
use serde_json::{Map, Value};

use crate::Problem;
use crate::web::Submission;

/// A form's fields. Ticked boxes share a name, which a struct could not take.
pub(super) type Body = Submission<Vec<(String, String)>>;

/// JSON, read by way of an object, since serde would also fill a struct from a list.
pub(super) type Object = Submission<Map<String, Value>>;

impl Body {
    /// Empty if it was not sent.
    pub(super) fn field(&self, name: &str) -> String {
        self.fields(name).into_iter().next().unwrap_or_default()
    }

    pub(super) fn fields(&self, name: &str) -> Vec<String> {
        self.0.iter().filter(|(given, _)| given == name).map(|(_, value)| value.clone()).collect()
    }
}

impl Object {
    pub(super) fn read<T: DeserializeOwned>(self) -> Result<T, Problem> {
        serde_json::from_value(self.0.into()).map_err(|cause| {
            Problem::InvalidRequest(format!("the request's body cannot be read: {cause}"))
        })
    }
}
