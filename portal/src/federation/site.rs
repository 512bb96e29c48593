//! How a site is reached: its address, the portal's credentials for it, and whom the portal trusts.

use std::collections::HashMap;
use std::sync::Arc;
use std::time::Duration;

use pdml_toolkit::protocol::{RECORDS_PATH, is_loopback};
use reqwest::{Certificate, Identity, Url, redirect};

use super::Failure;
use super::circuit::Circuit;
use super::client::root_cause;
use super::filter::Holder;
use super::geometry::Pieces;
use super::guard::Guard;
use super::stale::LastAnswers;
use crate::Problem;

/// A new connection costs two round trips with TLS. This is below the minute for which proxies keep
/// an idle one; a call into one that a site is just closing is tried again.
const IDLE_CONNECTION: Duration = Duration::from_secs(55);

/// What the portal needs in order to call a site.
#[derive(Clone, PartialEq, Eq)]
pub struct Endpoint {
    /// Ends in `/`.
    pub(crate) base: Url,
    pub token: Option<String>,
    /// In PEM form. With it, no other CA is trusted for the site.
    pub ca: Option<String>,
    /// The portal's certificate and its key, in PEM form.
    pub identity: Option<String>,
}

#[derive(Clone)]
pub(crate) struct Site {
    pub name: String,
    pub(super) base: Url,
    /// That of the route which is called most.
    pub(super) records_url: Url,
    pub(super) token: Option<String>,
    /// Or why it is not to be called.
    pub(super) http: Result<reqwest::Client, Failure>,
    pub(super) circuit: Arc<Circuit>,
    pub(super) last_answers: LastAnswers,
    pub(super) pieces: Pieces,
    pub(super) filter: Arc<Holder>,
}

impl Site {
    /// For work in the background, which holds the site's state weakly so that it ends when the site
    /// leaves the registry.
    pub(super) fn apart(&self) -> Self {
        Self { circuit: Arc::new(Circuit::new()), filter: Arc::default(), ..self.clone() }
    }
}

impl Endpoint {
    pub fn new(url: &str) -> Result<Self, Problem> {
        let refusal = |cause: &dyn std::fmt::Display| {
            Problem::InvalidRequest(format!("the site's address cannot be used: {cause}"))
        };
        let mut base = Url::parse(url.trim())
            .ok()
            .filter(|url| matches!(url.scheme(), "http" | "https"))
            .ok_or_else(|| refusal(&"write it as https://HOST:PORT/"))?;
        if !base.username().is_empty() || base.password().is_some() {
            return Err(refusal(&"it may hold no user name or password. A site takes a token"));
        }
        if base.query().is_some() || base.fragment().is_some() {
            return Err(refusal(&"it may hold no ? or #"));
        }
        base.set_path(&format!("{}/", base.path().trim_end_matches('/')));
        Ok(Self { base, token: None, ca: None, identity: None })
    }
}

/// Whether it is guarded, whether it speaks TLS, its CA and its identity.
type ClientKind = (bool, bool, Option<String>, Option<String>);

/// Makes sites. Those that can share an HTTP client do.
#[derive(Default)]
pub(crate) struct Connector {
    clients: HashMap<ClientKind, Result<reqwest::Client, Failure>>,
    may_use_proxy: bool,
    last_answers: LastAnswers,
    pieces: Pieces,
}

impl Connector {
    /// Not for a portal, whose guard cannot know where a proxy connects.
    pub fn through_proxy() -> Self {
        Self { may_use_proxy: true, ..Self::default() }
    }

    /// Without a guard, the address is one that the operator gave. One connector has one guard.
    pub fn site(&mut self, name: &str, endpoint: Endpoint, guard: Option<&Guard>) -> Site {
        let Endpoint { base, token, ca, identity } = endpoint;
        let http = if let Some(Err(barred)) = guard.map(|guard| guard.check_literally(&base)) {
            Err(Failure::Unreachable(barred.to_string()))
        } else {
            let kind = (guard.is_some(), base.scheme() == "https", ca, identity);
            // A proxy's loopback is not ours.
            let uses_proxy = self.may_use_proxy && !base.host_str().is_some_and(is_loopback);
            let clients = self.clients.entry(kind);
            clients.or_insert_with_key(|kind| client(kind, guard, uses_proxy)).clone()
        };
        let (circuit, last_answers) = (Arc::new(Circuit::new()), self.last_answers.another());
        let mut records_url = base.clone();
        records_url.set_path(&format!("{}{RECORDS_PATH}", base.path()));
        Site {
            name: name.to_owned(),
            base,
            records_url,
            token,
            http,
            circuit,
            last_answers,
            pieces: self.pieces.clone(),
            filter: Arc::default(),
        }
    }
}

/// The program has installed a provider of cryptography for rustls.
fn client(
    (_, is_tls, ca, identity): &ClientKind,
    guard: Option<&Guard>,
    uses_proxy: bool,
) -> Result<reqwest::Client, Failure> {
    let unusable = |cause: &str| Failure::Unreachable(cause.to_owned());
    let mut builder = reqwest::Client::builder()
        .user_agent(concat!("pdml/", env!("CARGO_PKG_VERSION")))
        .redirect(redirect::Policy::none())
        .retry(reqwest::retry::never())
        .pool_idle_timeout(IDLE_CONNECTION);
    if !uses_proxy {
        builder = builder.no_proxy();
    }
    if let Some(guard) = guard {
        builder = builder.dns_resolver(guard.clone());
    }
    if let Some(pem) = ca {
        let roots = Certificate::from_pem_bundle(pem.as_bytes()).ok().filter(|it| !it.is_empty());
        builder = builder
            .tls_certs_only(roots.ok_or_else(|| unusable("its CA is no certificate in PEM form"))?);
    } else if !is_tls {
        // Spares loading the system's certificates, and needing any.
        builder = builder.tls_certs_only([]);
    }
    if let Some(pem) = identity {
        builder = builder.identity(Identity::from_pem(pem.as_bytes()).map_err(|_| {
            unusable("the client certificate is not a certificate and its key in PEM form")
        })?);
    }
    builder.build().map_err(|error| Failure::Unreachable(root_cause(&error)))
}
