//! `pdml site check URL`.

use pdml_portal::{Endpoint, Outcome, Unchecked};
use pdml_toolkit::Views;
use reqwest::Url;

use crate::failure::Failure;
use crate::network::token;
use crate::output;

pub async fn check(url: &Url, endpoint: Endpoint, views: &Views) -> Result<(), Failure> {
    let findings = endpoint.check(views).await.map_err(|unchecked| {
        Failure::unusable(match unchecked {
            Unchecked::WantsToken => format!(
                "{url}: the site wants its token or a client certificate. Give the one in {} or \
                 with --token-file, and the other with --certificate",
                token::SETTING
            ),
            Unchecked::Silent(cause) if cause.contains("UnknownIssuer") => {
                format!(
                    "{url}: {cause}. If its certificate is from a private CA, name that with --ca"
                )
            }
            Unchecked::Silent(cause) => {
                format!("{url}: {cause}. Check the URL, and that the site is running")
            }
        })
    })?;
    for finding in &findings {
        let (word, check) = (finding.outcome.word(), &finding.check);
        output::line(format_args!("{word:<8}{check}: {}", finding.evidence))?;
    }
    match findings.iter().filter(|finding| finding.outcome == Outcome::Failed).count() {
        0 => Ok(()),
        failed => Err(Failure::invalid(format!("{url} failed {failed} of the checks"))),
    }
}
