//! Engineering authority: which site holds the master of what. It is granted, never claimed.

mod grant;
mod scope;

use jiff::civil::Date;
use pdml_toolkit::access::topics::Topic;

pub(crate) use grant::Grant;

/// The grants that are in force on one day. No two overlap.
#[derive(Debug, Default)]
pub(crate) struct Authority(Vec<Grant>);

impl Authority {
    pub fn on(day: Date, mut grants: Vec<Grant>) -> Self {
        grants.retain(|grant| grant.holds_on(day));
        Self(grants)
    }

    /// The grants that cover the topic, or would if its record gave the right CAGE code or class.
    pub fn possibly_over(&self, topic: &Topic) -> impl Iterator<Item = &Grant> {
        self.0.iter().filter(|grant| grant.scope.may_cover(topic))
    }
}

pub(crate) fn routes() -> Vec<crate::web::Route> {
    Vec::new()
}
