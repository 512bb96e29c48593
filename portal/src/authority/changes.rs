//! Granting, ending and transferring authority. Each change is made with its audit entry.

use actix_web::http::StatusCode;
use jiff::civil::Date;
use serde::Deserialize;

use super::grant::{Grant, LifeCycleRole};
use super::scope::Scope;
use crate::audit::{Action, Entry};
use crate::registry::today;
use crate::store::{Connection, values};
use crate::{Problem, Visit};

const OVERLAP: (StatusCode, &str, &str) =
    (StatusCode::CONFLICT, "overlapping_grant", "That overlaps another grant");
const NO_SUCH_GRANT: (StatusCode, &str, &str) =
    (StatusCode::NOT_FOUND, "no_such_grant", "No such grant");

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct Granting {
    pub site: String,
    pub role: LifeCycleRole,
    pub scope: Scope,
    pub first_day: Option<String>,
    pub last_day: Option<String>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct Ending {
    /// Without one, it ends at once.
    pub last_day: Option<String>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct Transfer {
    pub site: String,
    pub role: Option<LifeCycleRole>,
    pub first_day: Option<String>,
}

impl Granting {
    pub fn checked(self) -> Result<Grant, Problem> {
        let grant = Grant {
            id: 0,
            site: self.site,
            role: self.role,
            scope: self.scope.checked()?,
            first_day: day("first", self.first_day)?.unwrap_or_else(today),
            last_day: day("last", self.last_day)?,
        };
        if let Some(last) = grant.last_day.filter(|last| *last < grant.first_day) {
            return Err(Problem::InvalidRequest(format!(
                "the last day, {last}, is before the first, {}",
                grant.first_day
            )));
        }
        Ok(grant)
    }

    pub async fn carry_out(self, visit: &Visit) -> Result<Grant, Problem> {
        let grant = self.checked()?;
        change(visit, move |store, entry| {
            let grant = insert(store, grant)?;
            Entry { subject: format!("made {grant}"), ..entry }
                .concerning(&grant.site)
                .write(store)?;
            Ok(grant)
        })
        .await
    }
}

impl Ending {
    /// `None` if the grant is left no day, and so is withdrawn.
    pub async fn carry_out(self, visit: &Visit, id: String) -> Result<Option<Grant>, Problem> {
        let given = day("last", self.last_day)?;
        change(visit, move |store, entry| {
            let grant = find(store, &id)?;
            if let Some(last) = grant.last_day.filter(|last| given.is_none() && *last < today()) {
                return Err(Problem::Conflict(format!("grant {id} ended on {last}")));
            }
            let last = given.map_or_else(|| eve(today()), Ok)?;
            let left = end(store, &grant, last)?;
            let subject = match left {
                Some(_) => format!("made {last} the last day of {grant}"),
                None => format!("withdrew {grant}"),
            };
            Entry { subject, ..entry }.concerning(&grant.site).write(store)?;
            Ok(left)
        })
        .await
    }
}

impl Transfer {
    /// The new grant takes the same scope for the rest of the period.
    pub async fn carry_out(self, visit: &Visit, id: String) -> Result<Grant, Problem> {
        let given = day("first", self.first_day)?;
        change(visit, move |store, entry| {
            let old = find(store, &id)?;
            let first_day = given.unwrap_or_else(|| today().max(old.first_day));
            if !old.holds_on(first_day) {
                return Err(Problem::Conflict(format!(
                    "grant {id} runs {}, so it cannot be transferred on {first_day}",
                    old.period()
                )));
            }
            let role = self.role.unwrap_or(old.role);
            if (&self.site, role) == (&old.site, old.role) {
                return Err(Problem::Conflict(format!(
                    "{} holds grant {id} as {role} already. Name another site or role",
                    old.site
                )));
            }
            end(store, &old, eve(first_day)?)?;
            let new = insert(store, Grant { site: self.site, role, first_day, ..old.clone() })?;
            Entry {
                subject: format!("transferred grant {id} from {} to {new}", old.site),
                ..entry
            }
            .concerning(&old.site)
            .concerning(&new.site)
            .write(store)?;
            Ok(new)
        })
        .await
    }
}

async fn change<T: Send + 'static>(
    visit: &Visit,
    work: impl FnOnce(&Connection, Entry) -> Result<T, Problem> + Send + 'static,
) -> Result<T, Problem> {
    let entry = visit.entry(Action::Administration, String::new());
    visit.shared()?.store.write(move |store| work(store, entry)).await
}

fn day(which: &str, text: Option<String>) -> Result<Option<Date>, Problem> {
    let text = text.unwrap_or_default();
    let text = text.trim();
    match text.parse::<Date>() {
        _ if text.is_empty() => Ok(None),
        Ok(day) if day.to_string() == text => Ok(Some(day)),
        _ => Err(Problem::InvalidRequest(format!(
            "the {which} day, {text:?}, is no date. Write it as 2026-03-31"
        ))),
    }
}

fn eve(day: Date) -> Result<Date, Problem> {
    day.yesterday().map_err(|cause| Problem::InvalidRequest(cause.to_string()))
}

fn find(store: &Connection, id: &str) -> Result<Grant, Problem> {
    let found = Grant::load_all(store)?.into_iter().find(|grant| grant.id.to_string() == id);
    found.ok_or_else(|| no_such_grant(id))
}

pub(super) fn no_such_grant(id: &str) -> Problem {
    Problem::Particular(NO_SUCH_GRANT, format!("there is no grant {id:?}"))
}

fn refuse_overlap(store: &Connection, grant: &Grant) -> Result<(), Problem> {
    let mut others = Grant::load_all(store)?.into_iter();
    match others.find(|other| other.id != grant.id && other.overlaps(grant)) {
        Some(other) => Err(Problem::Particular(
            OVERLAP,
            format!(
                "this overlaps {other}. End or transfer that grant, or narrow the scope or the period"
            ),
        )),
        None => Ok(()),
    }
}

pub(super) fn insert(store: &Connection, mut grant: Grant) -> Result<Grant, Problem> {
    let member = "SELECT 1 FROM site WHERE name = ? AND state <> 'applied'";
    if !store.exists(member, values![grant.site])? {
        return Err(Problem::InvalidRequest(format!("there is no approved site {:?}", grant.site)));
    }
    grant.id = 0;
    refuse_overlap(store, &grant)?;
    let id = store.one(
        "INSERT INTO authority_grant (site, role, scope, first_day, last_day) VALUES (?, ?, ?, ?, ?)
         RETURNING id",
        values![
            grant.site,
            grant.role.name(),
            serde_json::to_string(&grant.scope).map_err(Problem::internal)?,
            grant.first_day.to_string(),
            grant.last_day.map(|day| day.to_string()),
        ],
    )?;
    Ok(Grant { id, ..grant })
}

fn end(store: &Connection, grant: &Grant, last: Date) -> Result<Option<Grant>, Problem> {
    if last < grant.first_day {
        store.execute("DELETE FROM authority_grant WHERE id = ?", values![grant.id])?;
        return Ok(None);
    }
    // A later last day lengthens it.
    let grant = Grant { last_day: Some(last), ..grant.clone() };
    refuse_overlap(store, &grant)?;
    store.execute(
        "UPDATE authority_grant SET last_day = ? WHERE id = ?",
        values![last.to_string(), grant.id],
    )?;
    Ok(Some(grant))
}

impl Visit {
    /// Those that this reader may know of: a grant can reveal numbers.
    pub(super) async fn grants(&self) -> Result<Vec<Grant>, Problem> {
        let account = self.signed_in()?;
        if !account.is_operator && account.sites.is_empty() {
            return Err(Problem::Forbidden(
                "only an operator or a site's administrator may see grants".to_owned(),
            ));
        }
        let mut grants = self.shared()?.store.read(Grant::load_all).await?;
        grants.retain(|grant| account.administers(&grant.site));
        Ok(grants)
    }
}
