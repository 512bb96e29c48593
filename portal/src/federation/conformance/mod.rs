//! The conformance check: asks a running site for some of its records, and then for the same ones
//! in each way that a portal would.

mod client;
mod geometry;
mod probes;

use pdml_toolkit::Views;
use pdml_toolkit::protocol::SITE_PATH;
use reqwest::StatusCode;
use serde::{Deserialize, Serialize};

use super::{Connector, Endpoint, Site};
use client::Client;
use probes::Sample;

#[derive(Debug, Clone, Serialize, Deserialize)]
pub struct Finding {
    pub check: String,
    pub outcome: Outcome,
    /// Tells nothing of the site's records, so that anyone may read it.
    pub summary: String,
    /// May quote records, and so is neither stored nor shown by a portal.
    #[serde(skip)]
    pub evidence: String,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Outcome {
    Passed,
    Skipped,
    /// The site keeps the protocol, and a shared portal will leave out some of its data.
    Warning,
    Failed,
}

/// Why no check could be made.
#[derive(Debug, thiserror::Error)]
pub enum Unchecked {
    #[error("it wants a token, or another one")]
    WantsToken,
    #[error("{0}")]
    Silent(String),
}

/// Words on what a site did, in the two forms of a [`Finding`].
struct Words {
    summary: String,
    evidence: String,
}

/// What a check found, if the site did not fail it.
enum Pass {
    Passed(Words),
    NothingToTry,
    Warning(Words),
}

type Verdict = Result<Pass, Words>;

impl Words {
    fn new(summary: &str, evidence: String) -> Self {
        Self { summary: summary.to_owned(), evidence }
    }

    /// Words that tell nothing of any record.
    fn plain(words: impl std::fmt::Display) -> Self {
        Self { summary: words.to_string(), evidence: words.to_string() }
    }
}

impl Outcome {
    pub fn word(self) -> &'static str {
        match self {
            Self::Passed => "ok",
            Self::Skipped => "skipped",
            Self::Warning => "warning",
            Self::Failed => "FAILED",
        }
    }
}

impl Endpoint {
    /// Checks a site whose address the user gave, through their proxy if they have one.
    pub async fn check(self, views: &Views) -> Result<Vec<Finding>, Unchecked> {
        Connector::through_proxy().site("", self, None).check(views).await
    }
}

impl Site {
    pub(crate) async fn check(&self, views: &Views) -> Result<Vec<Finding>, Unchecked> {
        let site = Client { site: self, views };
        let first = site.get(SITE_PATH).await.map_err(|cause| Unchecked::Silent(cause.summary))?;
        if first.status == StatusCode::UNAUTHORIZED {
            return Err(Unchecked::WantsToken);
        }
        let mut sample = Sample::default();
        let verdicts = [
            ("health", probes::health(&site).await),
            ("description", probes::description(&site).await),
            ("listing", probes::listing(&site, &mut sample).await),
            ("paging", probes::paging(&site, &sample).await),
            ("keys", probes::keys(&site, &sample).await),
            ("unknown key", probes::unknown_key(&site).await),
            ("search by prefix", probes::prefix_search(&site, &sample).await),
            ("search by CAGE", probes::cage_search(&site, &sample).await),
            ("files", probes::files(&site, &sample).await),
            ("markings", Ok(probes::markings(&sample))),
            ("errors", probes::errors(&site).await),
        ];
        let filter = probes::filter(&site, &sample).await.map(|verdict| ("key filter", verdict));
        let mut geometry = None;
        if let Some(model) = sample.model() {
            geometry = Some(("geometry", geometry::probe(&site, model).await));
        }
        Ok(verdicts
            .into_iter()
            .chain(geometry)
            .chain(filter)
            .map(|(check, verdict)| finding(check, verdict))
            .collect())
    }
}

fn finding(check: &str, verdict: Verdict) -> Finding {
    let (outcome, Words { summary, evidence }) = match verdict {
        Ok(Pass::Passed(words)) => (Outcome::Passed, words),
        Ok(Pass::NothingToTry) => {
            (Outcome::Skipped, Words::plain("the site gave no record to try it with"))
        }
        Ok(Pass::Warning(words)) => (Outcome::Warning, words),
        Err(words) => (Outcome::Failed, words),
    };
    Finding { check: check.to_owned(), outcome, summary, evidence }
}
