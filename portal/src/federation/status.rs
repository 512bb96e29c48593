//! How each site fared. A site's failure is part of the answer.

use std::time::Duration;

use serde::Serialize;

use crate::registry::health::age;
use crate::store::now;

const MOST_WARNINGS: usize = 10;

/// Each message follows the site's name in a sentence.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
pub enum Failure {
    #[error("did not answer within {} s", .0.as_secs_f32())]
    TimedOut(Duration),
    #[error("could not be reached ({0})")]
    Unreachable(String),
    #[error("broke off its answer ({0})")]
    CutOff(String),
    #[error("refused the portal with HTTP status {0}; check its token or certificate")]
    Refused(u16),
    #[error("answered with HTTP status {0}")]
    Status(u16),
    #[error("sent an answer that cannot be read ({0})")]
    Unreadable(String),
    #[error("sent more than {0} MB in one page")]
    TooLarge(usize),
    #[error("holds copies whose masters' markings cannot be looked up just now")]
    Unscreened,
    #[error("could not read its changed files, and gives no geometry until its owner mends them")]
    OutOfDate,
    #[error("{0}, and is rested until it answers again")]
    Resting(Box<Failure>),
}

impl Failure {
    pub fn unreadable(cause: impl std::fmt::Display) -> Self {
        Self::Unreadable(super::client::shortened(&cause.to_string()))
    }

    /// Whether the site is down, as against faulty or unwilling.
    pub(super) fn is_outage(&self) -> bool {
        matches!(
            self,
            Self::TimedOut(_)
                | Self::Unreachable(_)
                | Self::CutOff(_)
                | Self::Status(429 | 502..=504)
                | Self::Resting(_)
        )
    }

    /// For the metrics.
    pub(super) fn word(&self) -> &'static str {
        match self {
            Self::TimedOut(_) => "timed_out",
            Self::Unreachable(_) => "unreachable",
            Self::Refused(_) => "refused",
            _ => "failed",
        }
    }

    fn status(&self) -> Status {
        match self {
            Self::TimedOut(_) => Status::TimedOut,
            Self::Resting(last) => last.status(),
            _ => Status::Failed,
        }
    }

    pub(super) fn of_status(status: u16) -> Self {
        if matches!(status, 401 | 403) { Self::Refused(status) } else { Self::Status(status) }
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize)]
#[serde(rename_all = "snake_case")]
pub enum Status {
    Answered,
    /// It is down, and what it said before stands in.
    Stale,
    TimedOut,
    Failed,
}

#[derive(Debug, Clone, PartialEq, Eq, Serialize)]
pub struct SiteReport {
    pub name: String,
    pub status: Status,
    /// What of the site's data is missing from the answer, and why. It follows the site's name.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub detail: Option<String>,
    /// What was passed over in its answers, such as an element that their view does not have.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub warnings: Vec<String>,
    /// The age of the oldest of its stale answers.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub age_seconds: Option<i64>,
}

impl SiteReport {
    pub fn new(name: &str) -> Self {
        let (name, status) = (name.to_owned(), Status::Answered);
        Self { name, status, detail: None, warnings: Vec::new(), age_seconds: None }
    }

    pub fn fail(&mut self, failure: &Failure) {
        (self.status, self.detail) = match self.age_seconds {
            Some(seconds) => {
                let given = age(seconds);
                (
                    Status::Stale,
                    Some(format!("{failure}. What is shown of it is stale, from {given}")),
                )
            }
            None => (failure.status(), Some(failure.to_string())),
        };
    }

    /// `given` is when the site gave the answer that stands in.
    pub(super) fn go_stale(&mut self, failure: &Failure, given: i64) {
        self.age_seconds = self.age_seconds.max(Some((now() - given).max(0)));
        self.fail(failure);
    }

    /// Notes what an answer lacked, and what was passed over in it.
    pub fn take_note(&mut self, lack: Option<String>, warnings: Vec<String>) {
        self.detail = lack.filter(|_| self.status != Status::Stale).or(self.detail.take());
        self.warnings.extend(warnings);
        self.warnings.sort();
        self.warnings.dedup();
        self.warnings.truncate(MOST_WARNINGS);
    }

    /// A sentence that says what is missing.
    pub fn lack(&self) -> Option<String> {
        self.detail
            .as_ref()
            .map(|detail| format!("The site {} {}.", self.name, detail.trim_end_matches('.')))
    }
}
