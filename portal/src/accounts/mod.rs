//! Who is asking, and what they may do.

mod tokens;

use actix_web::HttpRequest;
use actix_web::http::header::AUTHORIZATION;
use pdml_toolkit::marking::Clearance;
use rusqlite::{Connection, OptionalExtension, params};

use crate::Problem;
use crate::audit::Entry;
use crate::store::{Store, now};

#[derive(Debug, Clone)]
pub(crate) struct Account {
    pub id: i64,
    pub name: String,
    pub clearance: Clearance,
    /// Running the portal gives no right to see data.
    pub is_operator: bool,
    /// The names of the sites that it administers.
    pub sites: Vec<String>,
}

/// What a request shows to say whose it is.
pub(crate) enum Credentials {
    None,
    Bearer(String),
}

impl Credentials {
    pub fn of(request: &HttpRequest) -> Self {
        let header = request.headers().get(AUTHORIZATION).and_then(|value| value.to_str().ok());
        match header.and_then(|value| value.split_once(' ')) {
            Some((scheme, token)) if scheme.eq_ignore_ascii_case("bearer") => {
                Self::Bearer(token.trim().to_owned())
            }
            _ => Self::None,
        }
    }

    /// Whether a browser sends them by itself, and so would for a hostile page.
    pub fn are_ambient(&self) -> bool {
        !matches!(self, Self::None | Self::Bearer(_))
    }

    /// A wrong token is refused: a script would take the public answer for the whole one.
    pub fn account(&self, store: &Connection) -> Result<Option<Account>, Problem> {
        match self {
            Self::None => Ok(None),
            Self::Bearer(token) => tokens::account(store, token)?
                .map(Some)
                .ok_or(Problem::Unauthorized("the token is not known here, or has been revoked")),
        }
    }
}

impl Account {
    /// `None` if it is gone or disabled.
    pub fn load(store: &Connection, id: i64) -> Result<Option<Self>, Problem> {
        let mut account = store.prepare_cached(
            "SELECT name, may_see, is_operator FROM account WHERE id = ? AND NOT is_disabled",
        )?;
        let found = account.query_row([id], |row| <(String, String, bool)>::try_from(row));
        let Some((name, may_see, is_operator)) = found.optional()? else { return Ok(None) };
        let mut sites = store
            .prepare_cached("SELECT site FROM site_administrator WHERE account = ? ORDER BY 1")?;
        let sites = sites.query_map([id], |row| row.get(0))?.collect::<Result<_, _>>()?;
        let clearance = may_see.parse::<Clearance>().map_err(Problem::internal)?.signed_in();
        Ok(Some(Self { id, name, clearance, is_operator, sites }))
    }

    pub fn id_of(store: &Connection, name: &str) -> Result<i64, Problem> {
        let found =
            store.query_row("SELECT id FROM account WHERE name = ?", [name], |it| it.get(0));
        found
            .optional()?
            .ok_or_else(|| Problem::InvalidRequest(format!("there is no account {name:?}")))
    }

    pub fn administers(&self, site: &str) -> bool {
        self.is_operator || self.sites.iter().any(|own| own == site)
    }
}

impl Store {
    /// An account without a password.
    pub async fn add_account(
        &self,
        name: String,
        may_see: Clearance,
        is_operator: bool,
    ) -> Result<(), Problem> {
        self.write(move |store| {
            let added = store.execute(
                "INSERT INTO account (name, may_see, is_operator, created) VALUES (?, ?, ?, ?)
                 ON CONFLICT DO NOTHING",
                params![name, may_see.to_string(), is_operator, now()],
            )?;
            if added == 0 {
                return Err(Problem::Conflict(format!("there is an account {name:?} already")));
            }
            Entry::of_command(format!("added the account {name}, which may see {may_see}"))
                .write(store)
        })
        .await
    }
}

pub(crate) fn routes() -> Vec<crate::web::Route> {
    Vec::new()
}
