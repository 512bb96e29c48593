//! Who is asking, and what they may do.

mod change;
mod commands;
mod cookies;
mod credentials;
mod links;
mod oidc;
mod passwords;
mod profile;
mod sessions;
mod throttle;
mod tokens;
mod web;

use pdml_toolkit::marking::Clearance;
use rusqlite::{Connection, OptionalExtension};

pub use change::AccountChange;
pub(crate) use credentials::Credentials;
pub(crate) use oidc::Oidc;
pub use profile::Profile;
pub(crate) use web::routes;

use crate::audit::{Action, Entry};
use crate::store::now;
use crate::{Problem, Visit};

const MINUTE: i64 = 60;
const HOUR: i64 = 60 * MINUTE;
const DAY: i64 = 24 * HOUR;

#[derive(Debug, Clone)]
pub(crate) struct Account {
    pub id: i64,
    pub name: String,
    pub clearance: Clearance,
    /// Running the portal gives no right to see data.
    pub is_operator: bool,
    /// The names of the sites that it administers.
    pub sites: Vec<String>,
    pub email: Option<String>,
}

impl Account {
    /// `None` if it is gone or disabled, or if its provider has not confirmed it for too long.
    pub fn load(store: &Connection, id: i64) -> Result<Option<Self>, Problem> {
        let mut account = store.prepare_cached(
            "SELECT name, may_see, is_operator, email FROM account
             WHERE id = ? AND NOT is_disabled AND (issuer IS NULL OR confirmed_until > ?)",
        )?;
        let found = account
            .query_row([id, now()], |row| <(String, String, bool, Option<String>)>::try_from(row));
        let Some((name, may_see, is_operator, email)) = found.optional()? else { return Ok(None) };
        let clearance = may_see.parse::<Clearance>().map_err(Problem::internal)?.signed_in();
        Ok(Some(Self { id, name, clearance, is_operator, sites: sites_of(store, id)?, email }))
    }

    pub fn administers(&self, site: &str) -> bool {
        self.is_operator || self.sites.iter().any(|own| own == site)
    }
}

fn sites_of(store: &Connection, account: i64) -> Result<Vec<String>, Problem> {
    let mut sites =
        store.prepare_cached("SELECT site FROM site_administrator WHERE account = ? ORDER BY 1")?;
    Ok(sites.query_map([account], |row| row.get(0))?.collect::<Result<_, _>>()?)
}

/// Whom the audit trail names for a change.
#[derive(Clone)]
struct Actor(Entry);

impl Actor {
    fn of(visit: &Visit) -> Self {
        Self(visit.entry(Action::Administration, String::new()))
    }

    fn command() -> Self {
        Self(Entry::of_command(String::new()))
    }

    /// The same client, who has just proved to be `name`.
    fn named(&self, name: &str) -> Self {
        Self(Entry { account: Some(name.to_owned()), ..self.0.clone() })
    }

    fn entry(&self, action: Action, subject: String) -> Entry {
        Entry { action, subject, ..self.0.clone() }
    }

    fn did(&self, store: &Connection, deed: String) -> Result<(), Problem> {
        self.entry(Action::Administration, deed).write(store)
    }
}
