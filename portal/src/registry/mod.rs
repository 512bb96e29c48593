//! The sites that belong to the federation, and the grants that are in force.

mod enrolment;

use jiff::Timestamp;
use jiff::civil::Date;
use jiff::tz::TimeZone;
use rusqlite::Connection;

use crate::Problem;
use crate::authority::{Authority, Grant};
use crate::federation::guard::{Guard, network};
use crate::federation::{Connector, Endpoint, Site};
use crate::portal::Shared;
use enrolment::{Enrolment, State};

/// Tells one state of the sites and grants from the next. It is part of every cache's key.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Edition {
    version: i64,
    /// A grant begins and ends at midnight, with no change to the store.
    pub day: Date,
}

#[derive(Default)]
pub(crate) struct Registry {
    pub edition: Edition,
    /// Those in service, by name.
    pub sites: Vec<Site>,
    pub authority: Authority,
}

pub(crate) fn today() -> Date {
    TimeZone::UTC.to_datetime(Timestamp::now()).date()
}

impl Edition {
    pub fn of(store: &Connection) -> Result<Self, Problem> {
        let mut version = store.prepare_cached("SELECT version FROM registry")?;
        Ok(Self { version: version.query_row([], |row| row.get(0))?, day: today() })
    }
}

impl Registry {
    /// The sites of a personal portal, whose addresses its user gave.
    pub fn of(sites: Vec<(String, Endpoint)>) -> Self {
        let mut connector = Connector::default();
        let mut sites: Vec<Site> =
            sites.into_iter().map(|(name, at)| connector.site(&name, at, None)).collect();
        sites.sort_by(|one, other| one.name.cmp(&other.name));
        Self { sites, ..Self::default() }
    }

    pub fn load(store: &Connection, shared: &Shared) -> Result<Self, Problem> {
        let (edition, guard) = (Edition::of(store)?, guard(store, shared)?);
        let mut connector = Connector::default();
        let enrolments = Enrolment::load_all(store)?.into_iter();
        let sites = enrolments.filter(|site| site.state == State::Active);
        let sites = sites.map(|site| site.connect(&mut connector, &guard, shared)).collect();
        Ok(Self { edition, sites, authority: Authority::on(edition.day, Grant::load_all(store)?) })
    }
}

/// The networks of the settings file, and those that an operator has added.
fn guard(store: &Connection, shared: &Shared) -> Result<Guard, Problem> {
    let mut networks = shared.config.sites.allow.clone();
    let mut added = store.prepare("SELECT network FROM allowed_network")?;
    for text in added.query_map([], |row| row.get::<_, String>(0))? {
        networks.push(network(&text?).map_err(Problem::Internal)?);
    }
    Ok(Guard::new(networks, &shared.config.sites.ports))
}

pub(crate) fn routes() -> Vec<crate::web::Route> {
    Vec::new()
}
