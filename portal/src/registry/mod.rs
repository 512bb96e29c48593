//! The sites that belong to the federation, and the grants that are in force.

mod administration;
mod application;
mod credentials;
mod enrolment;
pub(crate) mod health;
mod networks;
mod pages;
mod trial;

use jiff::Timestamp;
use jiff::civil::Date;
use jiff::tz::TimeZone;

use crate::Problem;
use crate::authority::{Authority, Grant};
use crate::federation::{Connector, Endpoint, Site};
use crate::portal::Shared;
use crate::store::{Connection, Row};
use crate::web::{Role, Route};
use enrolment::{Enrolment, State};
pub(crate) use trial::MOST_TRIALS;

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
    /// The names of those that an operator has taken out of service for now.
    pub paused: Vec<String>,
    pub authority: Authority,
}

pub(crate) fn today() -> Date {
    TimeZone::UTC.to_datetime(Timestamp::now()).date()
}

impl Edition {
    pub const QUERY: &str = "SELECT version FROM registry";

    pub fn of(store: &Connection) -> Result<Self, Problem> {
        Self::in_row(&store.one(Self::QUERY, [])?)
    }

    pub fn in_row(row: &Row) -> Result<Self, Problem> {
        Ok(Self { version: row.get("version")?, day: today() })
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
        let (edition, guard) = (Edition::of(store)?, networks::guard(store, shared)?);
        let mut connector = Connector::default();
        let enrolments = Enrolment::load_all(store)?;
        let of = |state: State| enrolments.iter().filter(move |site| site.state == state);
        Ok(Self {
            edition,
            sites: of(State::Active).map(|it| it.connect(&mut connector, &guard, shared)).collect(),
            paused: of(State::Paused).map(|site| site.name.clone()).collect(),
            authority: Authority::on(edition.day, Grant::load_all(store)?),
        })
    }
}

pub(crate) fn routes() -> Vec<Route> {
    use Role::{Operator, Reader};
    use administration::{approve, check, pause, remove};
    vec![
        Route::get("/sites", pages::list),
        Route::get("/api/v1/sites", pages::list_as_json),
        Route::get("/apply", application::form).role(Reader),
        Route::post("/apply", application::apply).role(Reader),
        Route::post("/api/v1/sites", application::apply).role(Reader),
        Route::get("/sites/{name}", pages::site).role(Reader),
        Route::get("/api/v1/sites/{name}", pages::site_as_json).role(Reader),
        Route::post("/sites/{name}/check", check).role(Reader),
        Route::post("/api/v1/sites/{name}/check", check).role(Reader),
        Route::post("/sites/{name}/credentials", credentials::change).role(Reader),
        Route::post("/api/v1/sites/{name}/credentials", credentials::change).role(Reader),
        Route::post("/sites/{name}/approve", approve).role(Operator),
        Route::post("/api/v1/sites/{name}/approve", approve).role(Operator),
        Route::post("/sites/{name}/pause", pause).role(Operator),
        Route::post("/api/v1/sites/{name}/pause", pause).role(Operator),
        Route::post("/sites/{name}/remove", remove).role(Reader),
        Route::delete("/api/v1/sites/{name}", remove).role(Reader),
        Route::get("/admin", pages::administration).role(Operator),
        Route::get("/api/v1/networks", networks::list).role(Operator),
        Route::post("/admin/networks", networks::allow).role(Operator),
        Route::post("/api/v1/networks", networks::allow).role(Operator),
        Route::post("/admin/networks/remove", networks::bar).role(Operator),
        Route::delete("/api/v1/networks", networks::bar).role(Operator),
    ]
}
