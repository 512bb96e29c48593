//! The sites, as one reader may see them.
//!
//! This is the one way to the sites, and so the one place where "hidden means absent" is enforced.
//! Records, keys and files come out of a [`Federation`] only once they have passed its reader's
//! clearance; the calls that fetch them are private to this module.

mod call;
mod circuit;
mod client;
mod conformance;
mod context;
mod files;
mod filter;
mod gathering;
mod geometry;
pub(crate) mod guard;
mod masters;
mod paging;
mod passages;
mod records;
mod rounds;
mod screen;
mod search;
mod site;
mod stale;
mod status;

use std::collections::BTreeSet;
use std::sync::{Arc, Mutex, OnceLock, PoisonError};
use std::time::Duration;

use pdml_toolkit::Views;
use pdml_toolkit::marking::{Clearance, Marking};
use pdml_toolkit::protocol::SiteDescription;
use tokio::time::timeout;

pub(crate) use call::{Errand, Freshness};
pub(crate) use client::root_cause;
pub use conformance::{Finding, Outcome, Unchecked};
pub(crate) use files::FileAnswer;
pub(crate) use geometry::{Piece, marking_of};
pub(crate) use masters::Memory;
pub(crate) use paging::Paging;
pub(crate) use records::LIGHT_BYTES;
pub(crate) use search::Found;
pub use site::Endpoint;
pub(crate) use site::{Connector, Site};
pub(crate) use status::{Failure, SiteReport, Status};

use crate::authority::Mastery;
use crate::registry::Registry;
use crate::{Lookup, Question};
use masters::Masters;

/// What stands in for a site's own words on a shared portal, since they may quote its records.
const IN_THE_LOG: &str = "the portal's log has the cause";

pub(crate) struct Federation {
    pub registry: Arc<Registry>,
    pub views: Views,
    pub timeout: Duration,
    clearance: Clearance,
    errand: Arc<Errand>,
    /// Set on the branch of a look-up.
    deadline: OnceLock<call::Deadline>,
    masters: Arc<Masters>,
    served: Arc<Mutex<Served>>,
}

/// Whose data a reader has been given, and every restriction on it.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub(crate) struct Served {
    pub sites: BTreeSet<String>,
    pub marking: Marking,
}

impl Served {
    pub fn is_nothing(&self) -> bool {
        self.sites.is_empty() && self.marking.is_public()
    }
}

impl Federation {
    pub fn new(
        registry: Arc<Registry>,
        views: Views,
        timeout: Duration,
        clearance: Clearance,
        memory: Option<Memory>,
        errand: Errand,
    ) -> Self {
        let (masters, errand) = (Arc::new(Masters::new(memory)), Arc::new(errand));
        let (served, deadline) = Default::default();
        Self { registry, views, timeout, clearance, errand, deadline, masters, served }
    }

    /// The same sites with an account of its own, for no more than this reader may see.
    pub fn branch(&self, clearance: Clearance) -> Self {
        let clearance = if self.clearance.includes(clearance) { clearance } else { self.clearance };
        Self {
            registry: Arc::clone(&self.registry),
            views: self.views.clone(),
            timeout: self.timeout,
            clearance,
            errand: Arc::clone(&self.errand),
            deadline: OnceLock::new(),
            masters: Arc::clone(&self.masters),
            served: Arc::default(),
        }
    }

    /// By name, so that no answer depends on the order in which they were given.
    pub fn sites(&self) -> &[Site] {
        &self.registry.sites
    }

    pub fn site(&self, name: &str) -> Option<&Site> {
        self.sites().iter().find(|site| site.name == name)
    }

    pub fn clearance(&self) -> Clearance {
        self.clearance
    }

    /// False on a personal portal.
    fn screens(&self) -> bool {
        self.clearance != Clearance::EVERYTHING
    }

    pub fn served(&self) -> Served {
        self.served.lock().unwrap_or_else(PoisonError::into_inner).clone()
    }

    /// Takes on what came by way of a branch or a cache.
    pub fn note_served(&self, more: &Served) {
        let mut served = self.served.lock().unwrap_or_else(PoisonError::into_inner);
        served.sites.extend(more.sites.iter().cloned());
        served.marking |= more.marking;
    }

    fn note_site(&self, site: &Site, marking: Marking) {
        self.note_served(&Served { sites: BTreeSet::from([site.name.clone()]), marking });
    }

    /// `None` on a personal portal, which hides nothing.
    pub fn release(&self) -> Option<Release> {
        self.screens().then(|| Release { level: self.clearance, marking: self.served().marking })
    }

    pub async fn look_up(&self, question: &Question) -> Lookup {
        let own = self.branch(self.clearance);
        let mut lookup = rounds::gather(&own, question).await;
        (lookup.served, lookup.release) = (own.served(), own.release());
        lookup.mastery = Mastery::new(&self.registry.authority, &lookup.integration);
        lookup
    }

    /// A shared portal does not pass on the site's count of records, which includes hidden ones.
    pub async fn describe(&self, site: &Site, wait: Duration) -> Result<SiteDescription, Failure> {
        let described = timeout(wait, site.describe()).await;
        let described = described.unwrap_or(Err(Failure::TimedOut(wait)));
        let mut described = described.map_err(|failure| self.discreet(site, failure))?;
        if self.screens() {
            described.records = None;
            described.fault = described.fault.map(|_| "Its data is not up to date".to_owned());
            described.incomplete =
                described.incomplete.map(|_| "Its data is incomplete".to_owned());
        }
        Ok(described)
    }

    /// Why an answer cannot be read may quote a record that the reader may not see.
    fn discreet(&self, site: &Site, failure: Failure) -> Failure {
        match failure {
            Failure::Unreadable(cause) if self.screens() => {
                let request_id = self.errand.id.as_deref();
                tracing::warn!(
                    request_id,
                    site = site.name,
                    cause,
                    "a site's answer cannot be read"
                );
                Failure::Unreadable(IN_THE_LOG.to_owned())
            }
            other => other,
        }
    }
}

/// What every total and download of a shared portal states, whether or not anything was hidden.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) struct Release {
    /// The rights for which it is complete.
    pub level: Clearance,
    pub marking: Marking,
}

impl Release {
    pub fn sentence(self, is_complete: bool) -> String {
        let extent = if is_complete { "Complete" } else { "Incomplete" };
        format!("{}. {extent} for the access level {}.", self.marking, self.level)
    }
}

/// As the members `access_level` and `marking`, to be flattened into an answer.
impl serde::Serialize for Release {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let (level, marking) = (self.level.to_string(), self.marking.to_string());
        serializer.collect_map([("access_level", level), ("marking", marking)])
    }
}
