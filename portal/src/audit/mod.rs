//! The audit trail: who looked up, fetched or changed what, and who was refused.

mod pages;
mod search;
mod writer;

use std::collections::BTreeSet;

use pdml_toolkit::marking::Marking;
use rusqlite::{Connection, params};

pub(crate) use writer::Writer;

use crate::Problem;
use crate::store::now;
use crate::web::{Role, Route};

const LONGEST_TEXT: usize = 1_000;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Action {
    LookUp,
    Download,
    Refusal,
    SignIn,
    Administration,
}

impl Action {
    const ALL: [Self; 5] =
        [Self::LookUp, Self::Download, Self::Refusal, Self::SignIn, Self::Administration];

    pub fn name(self) -> &'static str {
        match self {
            Self::LookUp => "look-up",
            Self::Download => "download",
            Self::Refusal => "refusal",
            Self::SignIn => "sign-in",
            Self::Administration => "administration",
        }
    }
}

#[derive(Debug, Clone)]
pub(crate) struct Entry {
    pub account: Option<String>,
    pub client: Option<String>,
    pub action: Action,
    pub subject: String,
    pub request: String,
    pub status: Option<u16>,
    pub marking: Marking,
    pub sites: BTreeSet<String>,
}

impl Entry {
    pub fn new(action: Action, subject: String) -> Self {
        Self {
            account: None,
            client: None,
            action,
            subject,
            request: String::new(),
            status: None,
            marking: Marking::PUBLIC,
            sites: BTreeSet::new(),
        }
    }

    /// What was done from the command line.
    pub fn of_command(deed: String) -> Self {
        Self::new(Action::Administration, deed)
    }

    /// Shows it to that site's administrators too.
    #[must_use]
    pub fn concerning(mut self, site: &str) -> Self {
        self.sites.insert(site.to_owned());
        self
    }

    /// In the transaction of the change that it records, so that there is never one without the other.
    pub fn write(&self, store: &Connection) -> Result<(), Problem> {
        let [subject, request] =
            [&self.subject, &self.request].map(|it| &it[..it.floor_char_boundary(LONGEST_TEXT)]);
        let mut entry = store.prepare_cached(
            "INSERT INTO audit (at, account, client, action, subject, request, status, marking)
             VALUES (?, ?, ?, ?, ?, ?, ?, ?)",
        )?;
        let Self { account, client, action, status, marking, .. } = self;
        let (action, marking) = (action.name(), marking.bits());
        let id = entry.insert(params![
            now(),
            account,
            client,
            action,
            subject,
            request,
            status,
            marking
        ])?;
        let mut concerns = store.prepare_cached("INSERT INTO audit_site VALUES (?, ?)")?;
        for site in &self.sites {
            concerns.execute(params![site, id])?;
        }
        Ok(())
    }
}

pub(crate) fn routes() -> Vec<Route> {
    vec![
        Route::get("/audit", pages::show).role(Role::Reader),
        Route::get(pages::EXPORT, pages::export)
            .heavy()
            .role(Role::Reader)
            .audited(Action::Download),
    ]
}
