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

pub use change::AccountChange;
pub(crate) use credentials::Credentials;
pub(crate) use oidc::Oidc;
pub use profile::Profile;
pub(crate) use web::routes;

use crate::audit::{Action, Entry};
use crate::store::{Connection, Row, now, values};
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

/// What [`Account::of`] reads.
const COLUMNS: &str = "account.id, name, may_see, is_operator, is_disabled, email, issuer,
    confirmed_until, (SELECT string_agg(site, ' ') FROM site_administrator AS own
                      WHERE own.account = account.id) AS sites";

impl Account {
    /// `None` if it is gone or disabled, or if its provider has not confirmed it for too long.
    pub fn load(store: &Connection, id: i64) -> Result<Option<Self>, Problem> {
        let query = format!("SELECT {COLUMNS} FROM account WHERE id = ?");
        store.optional(&query, values![id])?.map_or(Ok(None), |row| Self::of(&row))
    }

    fn of(row: &Row) -> Result<Option<Self>, Problem> {
        let is_confirmed = row.get::<Option<String>>("issuer")?.is_none()
            || row.get::<Option<i64>>("confirmed_until")?.is_some_and(|until| until > now());
        if row.get("is_disabled")? || !is_confirmed {
            return Ok(None);
        }
        let rights = row.get::<String>("may_see")?.parse::<Clearance>();
        Ok(Some(Self {
            id: row.get("id")?,
            name: row.get("name")?,
            clearance: rights.map_err(Problem::internal)?.signed_in(),
            is_operator: row.get("is_operator")?,
            sites: row.words("sites")?,
            email: row.get("email")?,
        }))
    }

    pub fn administers(&self, site: &str) -> bool {
        self.is_operator || self.sites.iter().any(|own| own == site)
    }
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
