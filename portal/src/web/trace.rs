//! Gives each request an id, which goes to the sites and back to the client.

use actix_web::body::MessageBody;
use actix_web::dev::{ServiceRequest, ServiceResponse};
use actix_web::http::header::{HeaderName, HeaderValue};
use actix_web::middleware::Next;
use actix_web::{Error, HttpMessage};

pub(crate) const HEADER: &str = "x-request-id";
const LONGEST_ID: usize = 64;

#[derive(Clone)]
pub(super) struct RequestId(pub String);

impl RequestId {
    /// That which the client or a proxy sent, if it is fit for a log; or else a new one.
    fn of(request: &ServiceRequest) -> Self {
        let sent = request.headers().get(HEADER).and_then(|value| value.to_str().ok());
        let is_fit = |id: &&str| {
            (1..=LONGEST_ID).contains(&id.len())
                && id.bytes().all(|byte| byte.is_ascii_alphanumeric() || b"-_.".contains(&byte))
        };
        let new = || format!("{:016x}", getrandom::u64().unwrap_or_default());
        Self(sent.filter(is_fit).map_or_else(new, str::to_owned))
    }
}

pub(super) async fn trace(
    request: ServiceRequest,
    next: Next<impl MessageBody + 'static>,
) -> Result<ServiceResponse<impl MessageBody>, Error> {
    let id = RequestId::of(&request);
    request.extensions_mut().insert(id.clone());
    let mut response = next.call(request).await?;
    if let Ok(id) = HeaderValue::from_str(&id.0) {
        response.headers_mut().insert(HeaderName::from_static(HEADER), id);
    }
    Ok(response)
}
