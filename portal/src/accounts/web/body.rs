//! What a form or a script has sent.

use actix_web::HttpRequest;
use actix_web::web::{Bytes, Payload};
use futures_util::future::LocalBoxFuture;
use serde::de::DeserializeOwned;

use crate::Problem;

const LARGEST_KB: usize = 64;

pub(super) struct Body(Bytes);

impl actix_web::FromRequest for Body {
    type Error = Problem;
    type Future = LocalBoxFuture<'static, Result<Self, Problem>>;

    fn from_request(request: &HttpRequest, payload: &mut actix_web::dev::Payload) -> Self::Future {
        let payload = Payload::from_request(request, payload);
        Box::pin(async move {
            let read = payload.await.map_err(Problem::internal)?.to_bytes_limited(LARGEST_KB << 10);
            let whole = read.await.map_err(|_| {
                Problem::TooLarge(format!("the request's body may have up to {LARGEST_KB} KB"))
            })?;
            whole.map(Self).map_err(|_| Problem::InvalidRequest("the body was cut off".to_owned()))
        })
    }
}

impl Body {
    /// No body counts as `{}`.
    pub fn json<T: DeserializeOwned>(&self) -> Result<T, Problem> {
        let text = if self.0.is_empty() { b"{}" } else { &self.0[..] };
        // By way of an object, since serde would also fill a struct from a list.
        let object = serde_json::from_slice(text).map(serde_json::Value::Object);
        object.and_then(serde_json::from_value).map_err(|error| {
            Problem::InvalidRequest(format!("the body is not the JSON object expected: {error}"))
        })
    }

    /// A form's field; empty if it was not sent.
    pub fn field(&self, name: &str) -> String {
        self.fields(name).into_iter().next().unwrap_or_default()
    }

    pub fn fields(&self, name: &str) -> Vec<String> {
        let named = form_urlencoded::parse(&self.0).filter(|(given, _)| given == name);
        named.map(|(_, value)| value.into_owned()).collect()
    }
}
