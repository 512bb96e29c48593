//! Calls a site that need not be in service, to see whether it would do.

use std::time::Duration;

use actix_web::http::StatusCode;
use tokio::time::timeout;

use super::enrolment::Enrolment;
use super::networks;
use crate::federation::{Connector, Finding, Site, Unchecked};
use crate::{Problem, Visit};

/// How many conformance checks may be under way. Any account can start one.
pub(crate) const MOST_TRIALS: usize = 4;
const LONGEST_CHECK: Duration = Duration::from_mins(2);

const BARRED: (StatusCode, &str, &str) =
    (StatusCode::FORBIDDEN, "address_not_allowed", "That address is not allowed");
const UNREACHABLE: (StatusCode, &str, &str) =
    (StatusCode::UNPROCESSABLE_ENTITY, "site_unreachable", "The site does not answer");

impl Enrolment {
    /// Nothing is sent to an address that the operator has not allowed.
    async fn reach(&self, visit: &Visit) -> Result<Site, Problem> {
        let shared = visit.shared()?;
        let own = shared.clone();
        let guard = shared.store.read(move |store| networks::guard(store, &own)).await?;
        if !self.is_pinned && guard.check(&self.endpoint.base).await.is_err() {
            let cause = format!(
                "the portal may not call {}. Check the address, or ask an operator to allow its \
                 network and port",
                self.endpoint.base
            );
            return Err(Problem::Particular(BARRED, cause));
        }
        Ok(self.connect(&mut Connector::default(), &guard, shared))
    }

    /// The same check as `pdml site check URL`.
    pub(super) async fn check(&self, visit: &Visit) -> Result<Vec<Finding>, Problem> {
        let site = self.reach(visit).await?;
        let _turn = visit.shared()?.trials.try_acquire().map_err(|_| Problem::Busy)?;
        let checked = timeout(LONGEST_CHECK, site.check(&visit.views)).await.unwrap_or_else(|_| {
            let seconds = LONGEST_CHECK.as_secs();
            Err(Unchecked::Silent(format!("its answers took more than {seconds} seconds")))
        });
        checked.map_err(|cause| {
            let cause = format!(
                "the site cannot be checked: {cause}. See that it is running, and that its \
                 address and credentials are right"
            );
            Problem::Particular(UNREACHABLE, cause)
        })
    }

    /// Whether the site answers, with these credentials.
    pub(super) async fn greet(&self, visit: &Visit) -> Result<(), Problem> {
        let (site, federation) = (self.reach(visit).await?, visit.federation());
        federation.describe(&site, federation.timeout).await.map(drop).map_err(|failure| {
            let cause = format!(
                "with those, the site {failure}. Nothing was changed. Make the site accept both \
                 the old and the new, and then try again"
            );
            Problem::Particular(UNREACHABLE, cause)
        })
    }
}
