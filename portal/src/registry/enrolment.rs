//! A site as the store has it.

use serde::Serialize;

use crate::audit::Entry;
use crate::federation::guard::Guard;
use crate::federation::{Connector, Endpoint, Finding, Outcome, Site};
use crate::portal::Shared;
use crate::store::{Connection, Row, Store, now, values};
use crate::{Problem, Visit};

const LONGEST_NAME: usize = 64;

const SELECT: &str = "SELECT site.*, account.name AS applicant_name
     FROM site LEFT JOIN account ON account.id = applicant";

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum State {
    Applied,
    Active,
    Paused,
    /// Named with `--site` at an earlier start, and not at the last.
    Absent,
}

#[derive(Clone)]
pub(crate) struct Enrolment {
    pub name: String,
    pub endpoint: Endpoint,
    pub state: State,
    /// Whether the operator named it with `--site`, which allows its address.
    pub is_pinned: bool,
    pub contact: String,
    pub applicant: Option<String>,
    /// Those of the last conformance check, and its time.
    pub findings: Vec<Finding>,
    pub checked: Option<i64>,
}

/// A site's name goes into addresses, headers and file names.
pub(super) fn check_name(name: &str) -> Result<(), Problem> {
    let is_allowed = |c: char| c.is_ascii_alphanumeric() || "-_.".contains(c);
    if name.starts_with(|c: char| c.is_ascii_alphanumeric())
        && name.len() <= LONGEST_NAME
        && name.chars().all(is_allowed)
    {
        return Ok(());
    }
    Err(Problem::InvalidRequest(format!(
        "{name:?} cannot be a site's name. Use up to {LONGEST_NAME} letters, digits, dashes, \
         underscores and dots, starting with a letter or a digit"
    )))
}

impl State {
    const ALL: [Self; 4] = [Self::Applied, Self::Active, Self::Paused, Self::Absent];

    pub fn name(self) -> &'static str {
        match self {
            Self::Applied => "applied",
            Self::Active => "active",
            Self::Paused => "paused",
            Self::Absent => "absent",
        }
    }
}

impl Enrolment {
    /// By name.
    pub fn load_all(store: &Connection) -> Result<Vec<Self>, Problem> {
        store.all(&format!("{SELECT} ORDER BY site.name"), [])?.iter().map(Self::of).collect()
    }

    pub fn load(store: &Connection, name: &str) -> Result<Self, Problem> {
        let found = store.optional(&format!("{SELECT} WHERE site.name = ?"), values![name])?;
        Self::of(&found.ok_or(Problem::NoSuchPage("there is no site of that name"))?)
    }

    /// For its administrators and the operators alone.
    pub async fn administered(visit: &Visit, name: String) -> Result<Self, Problem> {
        if !visit.signed_in()?.administers(&name) {
            let cause = "only an operator or an administrator of that site may do this";
            return Err(Problem::Forbidden(cause.to_owned()));
        }
        visit.shared()?.store.read(move |store| Self::load(store, &name)).await
    }

    pub fn failed_checks(&self) -> usize {
        self.findings.iter().filter(|finding| finding.outcome == Outcome::Failed).count()
    }

    pub fn page(&self) -> String {
        format!("/sites/{}", self.name)
    }

    fn of(row: &Row) -> Result<Self, Problem> {
        let (state, checks): (String, Option<String>) = (row.get("state")?, row.get("checks")?);
        Ok(Self {
            name: row.get("name")?,
            endpoint: Endpoint {
                token: row.get("token")?,
                ca: row.get("ca")?,
                identity: row.get("identity")?,
                ..Endpoint::new(&row.get::<String>("url")?)?
            },
            state: State::ALL.into_iter().find(|it| it.name() == state).unwrap_or(State::Paused),
            is_pinned: row.get("is_pinned")?,
            contact: row.get("contact")?,
            applicant: row.get("applicant_name")?,
            findings: serde_json::from_str(checks.as_deref().unwrap_or("[]"))
                .map_err(Problem::internal)?,
            checked: row.get("checked")?,
        })
    }

    pub fn connect(&self, connector: &mut Connector, guard: &Guard, shared: &Shared) -> Site {
        let mut endpoint = self.endpoint.clone();
        endpoint.ca = endpoint.ca.or_else(|| shared.ca.clone());
        connector.site(&self.name, endpoint, (!self.is_pinned).then_some(guard))
    }
}

impl Store {
    /// Makes the sites of `--site` members. One that an operator has paused stays paused, and one
    /// that is no longer named is set aside with its grants.
    pub async fn pin_sites(&self, sites: Vec<(String, Endpoint)>) -> Result<(), Problem> {
        self.write(move |store| {
            let known = Enrolment::load_all(store)?;
            for (name, endpoint) in &sites {
                check_name(name)?;
                let url = endpoint.base.as_str();
                let earlier = known.iter().find(|site| site.name.eq_ignore_ascii_case(name));
                if let Some(other) =
                    earlier.filter(|it| it.name != *name || it.state == State::Applied)
                {
                    return Err(Problem::Conflict(format!(
                        "--site {name}: the site or application {:?} has that name. Remove it, or \
                         choose another name",
                        other.name
                    )));
                }
                // A start that changes nothing leaves the other replicas their caches and lists.
                store.execute(
                    "INSERT INTO site (name, url, state, is_pinned, token, created, ca, identity,
                       since_entry)
                     VALUES (?1, ?2, 'active', TRUE, ?3, ?4, ?5, ?6,
                       (SELECT coalesce(max(id), 0) FROM audit))
                     ON CONFLICT (name) DO UPDATE SET url = ?2, is_pinned = TRUE,
                       token = coalesce(?3, site.token), ca = coalesce(?5, site.ca),
                       identity = coalesce(?6, site.identity),
                       state = CASE site.state WHEN 'paused' THEN 'paused' ELSE 'active' END
                     WHERE site.url <> ?2 OR NOT site.is_pinned OR site.state = 'absent'
                       OR site.token IS DISTINCT FROM coalesce(?3, site.token)
                       OR site.ca IS DISTINCT FROM coalesce(?5, site.ca)
                       OR site.identity IS DISTINCT FROM coalesce(?6, site.identity)",
                    values![name, url, endpoint.token, now(), endpoint.ca, endpoint.identity],
                )?;
                if earlier
                    .is_none_or(|it| it.endpoint.base.as_str() != url || it.state == State::Absent)
                {
                    let deed = format!("approved the site {name} at {url} with --site");
                    Entry::of_command(deed).concerning(name).write(store)?;
                }
            }
            for site in known.iter().filter(|site| site.is_pinned && site.state == State::Active) {
                if sites.iter().all(|(name, _)| *name != site.name) {
                    store.execute(
                        "UPDATE site SET state = 'absent' WHERE name = ?",
                        values![site.name],
                    )?;
                    let deed =
                        format!("set the site {} aside, which --site no longer names", site.name);
                    tracing::warn!("{deed}");
                    Entry::of_command(deed).concerning(&site.name).write(store)?;
                }
            }
            Ok(())
        })
        .await
    }
}
