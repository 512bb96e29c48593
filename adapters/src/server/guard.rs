//! Who may ask.

use std::any::Any;
use std::sync::Arc;

use actix_tls::accept::rustls_0_23::TlsStream;
use actix_web::body::MessageBody;
use actix_web::dev::{Extensions, ServiceRequest, ServiceResponse};
use actix_web::http::header::{AUTHORIZATION, HOST};
use actix_web::middleware::Next;
use actix_web::rt::net::TcpStream;
use actix_web::web;
use pdml_toolkit::protocol::is_loopback;
use rustls::pki_types::{CertificateDer, UnixTime};
use rustls::server::danger::ClientCertVerifier;
use subtle::ConstantTimeEq;

use super::problem::Problem;

/// Gives the tokens that are valid at the time.
pub type Tokens = Box<dyn Fn() -> Arc<[String]> + Send + Sync>;

/// What a caller must show: each that is given.
pub struct Access {
    pub tokens: Option<Tokens>,
    pub clients: Option<Arc<dyn ClientCertVerifier>>,
}

/// The certificates that a connection's client has shown, its own first.
struct Chain(Vec<CertificateDer<'static>>);

impl Access {
    /// Whether it asks for nothing.
    pub fn is_open(&self) -> bool {
        self.tokens.is_none() && self.clients.is_none()
    }

    fn refusal(&self, request: &ServiceRequest) -> Option<Problem> {
        let header = |name| request.headers().get(name).and_then(|value| value.to_str().ok());
        if self.is_open() {
            // A web page can point a name of its own at 127.0.0.1, but cannot change this header.
            // HTTP/2 has it in the address.
            let host = header(HOST).or_else(|| request.uri().host());
            return (!host.is_some_and(is_loopback)).then_some(Problem::ForeignHost);
        }
        // A load balancer has no credentials, and learns nothing here.
        if request.path() == "/health" {
            return None;
        }
        if self.clients.as_ref().is_some_and(|clients| !is_certified(request, &**clients)) {
            return Some(Problem::Uncertified);
        }
        let tokens = self.tokens.as_ref()?();
        let is_borne = tokens.iter().any(|token| bears(header(AUTHORIZATION), token));
        (!is_borne).then_some(Problem::Unauthorized)
    }
}

pub fn note_certificates(connection: &dyn Any, data: &mut Extensions) {
    let stream = connection.downcast_ref::<TlsStream<TcpStream>>();
    if let Some(chain) = stream.and_then(|stream| stream.get_ref().1.peer_certificates()) {
        data.insert(Chain(chain.to_vec()));
    }
}

/// Asked at each request, since a connection may outlast its certificate or the trust in its CA.
fn is_certified(request: &ServiceRequest, clients: &dyn ClientCertVerifier) -> bool {
    let chain = request.conn_data::<Chain>().and_then(|chain| chain.0.split_first());
    chain.is_some_and(|(own, issuers)| {
        clients.verify_client_cert(own, issuers, UnixTime::now()).is_ok()
    })
}

pub async fn check(
    access: web::Data<Access>,
    request: ServiceRequest,
    next: Next<impl MessageBody + 'static>,
) -> actix_web::Result<ServiceResponse> {
    match access.refusal(&request) {
        Some(problem) => Ok(request.error_response(problem)),
        None => Ok(next.call(request).await?.map_into_boxed_body()),
    }
}

fn bears(authorization: Option<&str>, token: &str) -> bool {
    authorization.and_then(|value| value.split_once(' ')).is_some_and(|(scheme, given)| {
        scheme.eq_ignore_ascii_case("bearer")
            && given.trim().as_bytes().ct_eq(token.as_bytes()).into()
    })
}
