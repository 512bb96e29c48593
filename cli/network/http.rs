//! The requests that commands make themselves, each bounded in time and size.

use std::error::Error;
use std::net::IpAddr;
use std::time::Duration;

use reqwest::redirect::Policy;
use reqwest::{Client, Response, StatusCode, Url};

use crate::failure::Failure;

const CONNECT_SECONDS: u64 = 10;

#[expect(
    deprecated,
    reason = "ring has no post-quantum key exchange, but builds with only a C compiler"
)]
pub fn cryptography() -> rustls::crypto::CryptoProvider {
    rustls::crypto::ring::default_provider()
}

pub fn is_url(text: &str) -> bool {
    text.split_once("://").is_some_and(|(scheme, _)| {
        !scheme.is_empty() && scheme.bytes().all(|byte| byte.is_ascii_alphabetic())
    })
}

pub fn parse_url(text: &str) -> Result<Url, Failure> {
    match Url::parse(text) {
        Ok(url) if matches!(url.scheme(), "http" | "https") => Ok(url),
        Ok(_) => Err(Failure::unusable(format!("{text}: only http and https URLs can be read"))),
        Err(error) => Err(Failure::unusable(format!("{text}: this is not a URL: {error}"))),
    }
}

/// A client for `url`, whose every request ends within `seconds`.
pub fn client(url: &Url, seconds: u64, redirects: fn() -> Policy) -> Result<Client, Failure> {
    let host = url.host_str().unwrap_or_default().trim_matches(['[', ']']);
    let is_here = host == "localhost" || host.parse().is_ok_and(|ip: IpAddr| ip.is_loopback());
    let builder = || {
        let builder = Client::builder()
            .user_agent(concat!("pdml/", env!("CARGO_PKG_VERSION")))
            .redirect(redirects())
            .connect_timeout(Duration::from_secs(CONNECT_SECONDS))
            .timeout(Duration::from_secs(seconds));
        // A proxy's loopback is not ours.
        if is_here { builder.no_proxy() } else { builder }
    };
    let built = builder().build().or_else(|error| match url.scheme() {
        // A machine without certificates can still speak plain HTTP.
        "http" => builder().tls_certs_only([]).build(),
        _ => Err(error),
    });
    built.map_err(|error| Failure::unusable(format!("no request can be made: {}", cause(&error))))
}

/// The status of a reply that is not the one wanted, and the `detail` of its problem.
pub fn refusal(status: StatusCode, body: &[u8]) -> String {
    let detail = problem(body, "detail").map(|detail| format!(": {detail}"));
    format!("the server answered {status}{}", detail.unwrap_or_default())
}

/// A member of the problem that a body holds, cut to a length that suits a message.
pub fn problem(body: &[u8], member: &str) -> Option<String> {
    let problem: serde_json::Value = serde_json::from_slice(body).ok()?;
    Some(problem.get(member)?.as_str()?.chars().take(300).collect())
}

/// The body, or why it could not be had.
pub async fn body(mut response: Response, largest: usize) -> Result<Vec<u8>, String> {
    let too_large = || format!("it is larger than {} MiB", largest >> 20);
    if response.content_length().is_some_and(|length| length > largest as u64) {
        return Err(too_large());
    }
    let mut bytes = Vec::new();
    while let Some(chunk) = response.chunk().await.map_err(|error| cause(&error))? {
        if bytes.len() + chunk.len() > largest {
            return Err(too_large());
        }
        bytes.extend_from_slice(&chunk);
    }
    Ok(bytes)
}

/// The innermost cause, since the outer ones say only that a request failed.
pub fn cause(error: &reqwest::Error) -> String {
    if error.is_timeout() {
        return "there was no whole answer within the time limit".to_owned();
    }
    let chain = std::iter::successors(Some(error as &dyn Error), |&error| error.source());
    chain.last().map_or_else(String::new, ToString::to_string)
}
