//! Approves, pauses and removes sites. The next request sees the change.

use actix_web::http::StatusCode;
use actix_web::web::Path;
use actix_web::{HttpRequest, HttpResponse};
use serde::Deserialize;

use super::enrolment::{Enrolment, State};
use super::pages::answer;
use super::today;
use crate::audit::{Action, Entry};
use crate::overview::counted;
use crate::store::{Connection, now, values};
use crate::web::page::see_other;
use crate::web::{Submission, is_api};
use crate::{Endpoint, Problem, Visit};

#[derive(Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub(super) struct Approval {
    /// The address that the operator saw, in case the application was made anew since.
    url: Option<String>,
    despite_failures: bool,
}

/// Puts an applicant into service, or a paused site back.
pub(super) async fn approve(
    visit: Visit,
    request: HttpRequest,
    name: Path<String>,
    Submission(approval): Submission<Approval>,
) -> Result<HttpResponse, Problem> {
    let seen = approval.url.as_deref().map(Endpoint::new).transpose()?;
    let site = act(&visit, name.into_inner(), move |store, site| {
        let (name, url, failed) = (&site.name, &site.endpoint.base, site.failed_checks());
        if seen.is_some_and(|seen| seen.base != *url) {
            return Err(Problem::Conflict(format!("the site's address is now {url}. Look again")));
        }
        let deed = match site.state {
            State::Active => return Ok(None),
            State::Paused => format!("put the site {name} back into service"),
            State::Applied if failed > 0 && !approval.despite_failures => {
                return Err(Problem::Conflict(format!(
                    "the site failed {}. Check it again once it is mended, or approve it despite \
                     the failures",
                    counted(failed, "check")
                )));
            }
            State::Applied | State::Absent => format!("approved the site {name} at {url}"),
        };
        // Once --site no longer names it, its address has to be in an allowed network.
        store.execute(
            "UPDATE site SET state = 'active', is_pinned = is_pinned AND state <> 'absent'
             WHERE name = ?",
            values![name],
        )?;
        Ok(Some(deed))
    });
    Ok(answer(&request, &site.await?, StatusCode::OK))
}

pub(super) async fn pause(
    visit: Visit,
    request: HttpRequest,
    name: Path<String>,
) -> Result<HttpResponse, Problem> {
    let site = act(&visit, name.into_inner(), |store, site| match site.state {
        State::Paused => Ok(None),
        State::Active => {
            store.execute("UPDATE site SET state = 'paused' WHERE name = ?", values![site.name])?;
            Ok(Some(format!("paused the site {}", site.name)))
        }
        State::Applied | State::Absent => {
            Err(Problem::Conflict("only a site that is in service can be paused".to_owned()))
        }
    });
    Ok(answer(&request, &site.await?, StatusCode::OK))
}

/// Runs the conformance check again.
pub(super) async fn check(
    visit: Visit,
    request: HttpRequest,
    name: Path<String>,
) -> Result<HttpResponse, Problem> {
    let tried = Enrolment::administered(&visit, name.into_inner()).await?;
    let checks = serde_json::json!(tried.check(&visit).await?).to_string();
    let site = act(&visit, tried.name, move |store, site| {
        store.execute(
            "UPDATE site SET checks = ?, checked = ? WHERE name = ? AND url = ?",
            values![checks, now(), site.name, tried.endpoint.base.as_str()],
        )?;
        Ok(Some(format!("checked the site {}", site.name)))
    });
    Ok(answer(&request, &site.await?, StatusCode::OK))
}

/// An applicant may withdraw. Only an operator removes a member.
pub(super) async fn remove(
    visit: Visit,
    request: HttpRequest,
    name: Path<String>,
) -> Result<HttpResponse, Problem> {
    let name = Enrolment::administered(&visit, name.into_inner()).await?.name;
    let is_operator = visit.signed_in()?.is_operator;
    let entry = visit.entry(Action::Administration, format!("removed the site {name}"));
    let written = visit.shared()?.store.write(move |store| {
        if Enrolment::load(store, &name)?.state != State::Applied && !is_operator {
            let cause = "only an operator may remove a site that has been approved";
            return Err(Problem::Forbidden(cause.to_owned()));
        }
        let ended = "DELETE FROM authority_grant WHERE site = ? AND last_day < ?";
        store.execute(ended, values![name, today().to_string()])?;
        if store.exists("SELECT 1 FROM authority_grant WHERE site = ?", values![name])? {
            return Err(Problem::Conflict(format!(
                "the site {name} has authority, or is due to get it. Transfer or end its grants \
                 first, or pause it"
            )));
        }
        store.execute("DELETE FROM site WHERE name = ?", values![name])?;
        entry.concerning(&name).write(store)
    });
    written.await?;
    Ok(if is_api(&request) { HttpResponse::NoContent().finish() } else { see_other("/sites") })
}

/// Changes a site and records the deed that `change` names, in one transaction.
async fn act(
    visit: &Visit,
    name: String,
    change: impl FnOnce(&Connection, &Enrolment) -> Result<Option<String>, Problem> + Send + 'static,
) -> Result<Enrolment, Problem> {
    let entry = visit.entry(Action::Administration, String::new()).concerning(&name);
    let written = visit.shared()?.store.write(move |store| {
        if let Some(subject) = change(store, &Enrolment::load(store, &name)?)? {
            Entry { subject, ..entry }.write(store)?;
        }
        Enrolment::load(store, &name)
    });
    written.await
}
