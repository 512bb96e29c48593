//! All that its owner and the operator are shown of an account.

use std::fmt;

use actix_web::http::StatusCode;
use jiff::Timestamp;
use pdml_toolkit::marking::Clearance;
use serde::{Serialize, Serializer};

use super::COLUMNS;
use super::tokens::{self, Token};
use crate::Problem;
use crate::store::{Connection, FromValue, Row, Value, now, shown_time, values};

const PAGE_SIZE: usize = 200;
const FURTHER: &str = "password IS NOT NULL AS has_password, signed_in, created";

#[derive(Serialize)]
pub struct Profile {
    #[serde(skip)]
    pub(super) id: i64,
    pub name: String,
    #[serde(serialize_with = "as_text")]
    pub may_see: Clearance,
    pub operator: bool,
    /// Those that it administers.
    pub sites: Vec<String>,
    pub email: Option<String>,
    pub disabled: bool,
    pub has_password: bool,
    /// The issuer through which it signs in; `None` for a local account.
    pub provider: Option<String>,
    /// When the provider's word on it runs out, unless it signs in again.
    pub confirmed_until: Option<Moment>,
    pub last_sign_in: Option<Moment>,
    pub created: Moment,
    pub tokens: Vec<Token>,
}

/// One page of accounts, by name.
#[derive(Serialize)]
pub(super) struct Listing {
    pub accounts: Vec<Profile>,
    /// The name after which the next page starts, if there is one.
    pub next: Option<String>,
}

/// Seconds since 1970, and RFC 3339 in JSON.
#[derive(Clone, Copy)]
pub struct Moment(pub(super) i64);

impl Profile {
    pub(super) fn find(store: &Connection, name: &str) -> Result<Option<Self>, Problem> {
        let query = format!(
            "SELECT {COLUMNS}, {FURTHER} FROM account WHERE name COLLATE NOCASE = ? COLLATE NOCASE"
        );
        store.optional(&query, values![name])?.map(|row| Self::of(store, &row)).transpose()
    }

    pub(super) fn named(store: &Connection, name: &str) -> Result<Self, Problem> {
        Self::find(store, name)?.ok_or_else(|| {
            Problem::Particular(
                (StatusCode::NOT_FOUND, "unknown_account", "No such account"),
                format!("there is no account {name:?}"),
            )
        })
    }

    /// Those after the name `after` whose name or e-mail address holds `text`.
    pub(super) fn list(store: &Connection, text: &str, after: &str) -> Result<Listing, Problem> {
        let query = format!(
            "SELECT {COLUMNS}, {FURTHER} FROM account WHERE name COLLATE NOCASE > ? COLLATE NOCASE
               AND instr(lower(name || ' ' || coalesce(email, '')), ?) > 0
             ORDER BY name COLLATE NOCASE LIMIT {PAGE_SIZE} + 1"
        );
        let rows: Vec<Row> = store.all(&query, values![after, text.trim().to_ascii_lowercase()])?;
        let accounts = rows.iter().take(PAGE_SIZE).map(|row| Self::of(store, row));
        let accounts: Vec<Self> = accounts.collect::<Result<_, _>>()?;
        let next = rows.get(PAGE_SIZE).and(accounts.last()).map(|last| last.name.clone());
        Ok(Listing { accounts, next })
    }

    fn of(store: &Connection, row: &Row) -> Result<Self, Problem> {
        let id = row.get("id")?;
        Ok(Self {
            id,
            name: row.get("name")?,
            may_see: row.get::<String>("may_see")?.parse().map_err(Problem::internal)?,
            operator: row.get("is_operator")?,
            sites: row.words("sites")?,
            email: row.get("email")?,
            disabled: row.get("is_disabled")?,
            has_password: row.get("has_password")?,
            provider: row.get("issuer")?,
            confirmed_until: row.get("confirmed_until")?,
            last_sign_in: row.get("signed_in")?,
            created: row.get("created")?,
            tokens: tokens::of_account(store, id)?,
        })
    }

    /// Such as `operator, administrator of depot`.
    pub fn roles(&self) -> String {
        let operator = self.operator.then(|| "operator".to_owned());
        let sites = self.sites.iter().map(|site| format!("administrator of {site}"));
        let roles: Vec<String> = operator.into_iter().chain(sites).collect();
        if roles.is_empty() { "reader".to_owned() } else { roles.join(", ") }
    }

    /// Such as `A, D, export`.
    pub(super) fn rights(&self) -> String {
        self.may_see.to_string().replace(',', ", ")
    }

    /// How it signs in, or why it cannot.
    pub fn means(&self) -> &'static str {
        match self {
            Self { disabled: true, .. } => "disabled",
            Self { confirmed_until: Some(until), .. } if until.0 <= now() => {
                "OpenID Connect, lapsed"
            }
            Self { provider: Some(_), .. } => "OpenID Connect",
            Self { has_password: true, .. } => "password",
            _ => "no password",
        }
    }
}

fn as_text<S: Serializer>(clearance: &impl fmt::Display, to: S) -> Result<S::Ok, S::Error> {
    to.collect_str(clearance)
}

impl Moment {
    /// In UTC.
    pub(super) fn day(self) -> String {
        Timestamp::from_second(self.0).unwrap_or_default().strftime("%F").to_string()
    }
}

impl fmt::Display for Moment {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&shown_time(self.0))
    }
}

impl Serialize for Moment {
    fn serialize<S: Serializer>(&self, to: S) -> Result<S::Ok, S::Error> {
        Timestamp::from_second(self.0).unwrap_or_default().serialize(to)
    }
}

impl FromValue for Moment {
    fn from_value(value: &Value) -> Option<Self> {
        i64::from_value(value).map(Self)
    }
}
