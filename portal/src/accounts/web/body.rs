//! What a form or a script has sent.

use actix_web::HttpRequest;
use actix_web::web::{Bytes, Payload};
use futures_util::future::LocalBoxFuture;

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
    /// A form's field; empty if it was not sent.
    pub fn field(&self, name: &str) -> String {
        self.fields(name).into_iter().next().unwrap_or_default()
    }

    pub fn fields(&self, name: &str) -> Vec<String> {
        let named = form_urlencoded::parse(&self.0).filter(|(given, _)| given == name);
        named.map(|(_, value)| value.into_owned()).collect()
    }
}
