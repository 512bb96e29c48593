//! `pdml health`, for an image or a host that has no curl.

use clap::Args;
use reqwest::redirect::Policy;

use crate::failure::Failure;
use crate::network::http;

const SECONDS: u64 = 4;
/// Enough for a problem's detail.
const BODY_BYTES: usize = 1 << 20;

#[derive(Args)]
#[command(after_help = "Examples:
  pdml health
  pdml health http://127.0.0.1:8081/health")]
pub struct Arguments {
    /// A portal's /ready, or a portal's or a site's /health
    #[arg(default_value = "http://127.0.0.1:8080/ready")]
    url: String,
}

pub async fn run(Arguments { url }: Arguments) -> Result<(), Failure> {
    let address = http::parse_url(&url)?;
    let unwell = |cause: String| Failure::invalid(format!("{url}: {cause}"));
    let request = http::client(&address, SECONDS, Policy::none)?.get(address);
    let response = request.send().await.map_err(|error| unwell(http::cause(&error)))?;
    let status = response.status();
    if status.is_success() {
        return Ok(());
    }
    let body = http::body(response, BODY_BYTES).await.unwrap_or_default();
    Err(unwell(http::refusal(status, &body)))
}
