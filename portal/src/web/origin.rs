//! Where a request really comes from.

use std::net::IpAddr;

use actix_web::HttpRequest;
use actix_web::http::header::{AsHeaderName, HOST, HeaderName, ORIGIN};
use pdml_toolkit::protocol::is_loopback;

use crate::{Portal, Problem};

/// What proxies and tunnels add.
static FORWARDING: [HeaderName; 8] = [
    HeaderName::from_static("forwarded"),
    HeaderName::from_static("via"),
    HeaderName::from_static("x-forwarded-for"),
    HeaderName::from_static("x-forwarded-host"),
    HeaderName::from_static("x-forwarded-proto"),
    HeaderName::from_static("x-real-ip"),
    HeaderName::from_static("cf-connecting-ip"),
    HeaderName::from_static("true-client-ip"),
];

fn header(request: &HttpRequest, name: impl AsHeaderName) -> Option<&str> {
    request.headers().get(name).map(|value| value.to_str().unwrap_or_default())
}

/// A personal portal shows everything, so it serves only a browser on its own machine.
pub(super) fn check_local(request: &HttpRequest) -> Result<(), Problem> {
    let mut names = header(request, HOST).into_iter().chain(request.uri().host());
    if !names.all(is_loopback) {
        return Err(Problem::ForeignHost);
    }
    if request.headers().keys().any(|name| FORWARDING.contains(name)) {
        return Err(Problem::Forwarded);
    }
    Ok(())
}

/// The nearest address that is not a trusted proxy's. Those further off are the client's own word.
pub(crate) fn client(request: &HttpRequest, portal: &Portal) -> Option<IpAddr> {
    let proxies = &portal.shared.as_ref()?.config.trusted_proxies;
    let mut client = request.peer_addr()?.ip().to_canonical();
    let lines = request.headers().get_all("x-forwarded-for").filter_map(|it| it.to_str().ok());
    for hop in lines.flat_map(|line| line.split(',')).rev() {
        match hop.trim().parse::<IpAddr>() {
            Ok(before) if proxies.iter().any(|it| it.contains(&client)) => {
                client = before.to_canonical();
            }
            _ => break,
        }
    }
    Some(client)
}

/// Whether a request that changes something was made by another site's page. Browsers say where a
/// request comes from in headers that no page can set; a cookie without them is not believed.
pub(super) fn is_forged(request: &HttpRequest, portal: &Portal, has_cookie: bool) -> bool {
    if request.method().is_safe() {
        return false;
    }
    match (header(request, "sec-fetch-site"), header(request, ORIGIN)) {
        (Some(site), _) => !matches!(site, "same-origin" | "none"),
        (None, Some(origin)) => origin != own(request, portal),
        (None, None) => has_cookie,
    }
}

/// The portal's scheme, host and port, as its readers have them.
pub(crate) fn own(request: &HttpRequest, portal: &Portal) -> String {
    let config = portal.shared.as_ref().map(|shared| &shared.config);
    if let Some(url) = config.and_then(|config| config.public_url.as_ref()) {
        return url.origin().ascii_serialization();
    }
    let scheme = if config.is_some_and(crate::Config::is_secure) { "https" } else { "http" };
    let authority = request.uri().authority().map(actix_web::http::uri::Authority::as_str);
    format!("{scheme}://{}", header(request, HOST).or(authority).unwrap_or("localhost"))
}
