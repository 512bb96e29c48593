//! The audit trail: who looked up, fetched or changed what, and who was refused.

mod pages;
mod search;
mod writer;

use std::collections::BTreeSet;

use pdml_toolkit::marking::Marking;

pub(crate) use writer::Writer;

use crate::Problem;
use crate::store::{Connection, now, values};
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
        write_all(store, &[self])
    }
}

fn write_all(store: &Connection, entries: &[&Entry]) -> Result<(), Problem> {
    let at = now();
    let rows = entries.iter().flat_map(|entry| {
        let [subject, request] =
            [&entry.subject, &entry.request].map(|it| &it[..it.floor_char_boundary(LONGEST_TEXT)]);
        let Entry { account, client, action, status, marking, .. } = entry;
        values![at, account, client, action.name(), subject, request, status, marking.bits()]
    });
    let ids = store.insert_numbered(
        "audit (at, account, client, action, subject, request, status, marking)",
        &rows.collect::<Vec<_>>(),
    )?;
    let sites = entries
        .iter()
        .zip(ids)
        .flat_map(|(entry, id)| entry.sites.iter().flat_map(move |site| values![site, id]));
    store.insert("audit_site (site, entry)", &sites.collect::<Vec<_>>())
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
