//! The sites, as pages and as JSON. No credential is ever shown again.

use actix_web::http::StatusCode;
use actix_web::web::Path;
use actix_web::{HttpRequest, HttpResponse};
use askama::Template;
use serde_json::{Value, json};

use super::enrolment::{Enrolment, State};
use super::health::Health;
use super::networks::{Allowed, allowed};
use crate::federation::Outcome;
use crate::overview::{Facts, Table, counted, line};
use crate::store::{rfc3339, shown_time};
use crate::web::page::see_other;
use crate::web::{Page, is_api};
use crate::{Problem, Visit};

#[derive(Template)]
#[template(path = "sites/list.html")]
struct List {
    sites: Option<Table>,
    waiting: Option<Table>,
    is_shared: bool,
}

#[derive(Template)]
#[template(path = "sites/site.html")]
struct SitePage {
    site: Enrolment,
    facts: Facts,
    is_operator: bool,
}

#[derive(Template)]
#[template(path = "sites/administration.html")]
pub(super) struct Administration {
    waiting: Option<Table>,
    networks: Vec<Allowed>,
    /// Why a network was not added, and what was typed.
    fault: Option<String>,
    typed: String,
}

pub(super) async fn list(visit: Visit) -> Result<Page, Problem> {
    let (sites, waiting) = (visit.table_of_sites("Members").await, waiting(&visit).await?);
    let list =
        List { sites, waiting: table_of_waiting(&waiting), is_shared: visit.shared.is_some() };
    Page::new("Sites", &list)
}

pub(super) async fn list_as_json(visit: Visit) -> Result<HttpResponse, Problem> {
    let health = visit.health().await;
    Ok(HttpResponse::Ok().json(json!({
        "sites": health.iter().map(Health::report).collect::<Vec<_>>(),
        "paused": visit.federation().registry.paused,
        "waiting": waiting(&visit).await?.iter().map(describe).collect::<Vec<_>>(),
    })))
}

pub(super) async fn site(visit: Visit, name: Path<String>) -> Result<Page, Problem> {
    let site = Enrolment::administered(&visit, name.into_inner()).await?;
    let mut facts = Facts::default();
    let pinned = if site.is_pinned { "given with --site" } else { "" };
    facts.add("Address", [line().text(site.endpoint.base.as_str()).aside(pinned)]);
    facts.add("Contact", [line().text(&site.contact)]);
    facts.add("Applicant", site.applicant.iter().map(|name| line().text(name)));
    facts.add("Connection", [connection(&site)]);
    if let Some(health) = visit.health().await.iter().find(|it| it.name == site.name) {
        let labels = ["Health", "Holds", "Views", "Data changed"];
        labels.into_iter().zip(health.cells(&visit)).for_each(|(it, cell)| facts.add(it, cell));
    }
    let page = SitePage { site, facts, is_operator: visit.signed_in()?.is_operator };
    Page::new(format!("The site {}", page.site.name), &page)
}

pub(super) async fn site_as_json(
    visit: Visit,
    request: HttpRequest,
    name: Path<String>,
) -> Result<HttpResponse, Problem> {
    let site = Enrolment::administered(&visit, name.into_inner()).await?;
    Ok(answer(&request, &site, StatusCode::OK))
}

pub(super) async fn administration(visit: Visit) -> Result<Page, Problem> {
    Administration::of(&visit).await?.page()
}

impl Administration {
    pub async fn of(visit: &Visit) -> Result<Self, Problem> {
        let shared = visit.shared()?.clone();
        let networks = visit.shared()?.store.read(move |store| allowed(store, &shared)).await?;
        let waiting = table_of_waiting(&waiting(visit).await?);
        Ok(Self { waiting, networks, fault: None, typed: String::new() })
    }

    pub fn refusing(self, problem: &Problem, typed: String) -> Result<Page, Problem> {
        let page = Self { fault: Some(problem.sentence()), typed, ..self }.page()?;
        Ok(page.status(problem.kind().0))
    }

    fn page(&self) -> Result<Page, Problem> {
        Page::new("Administration", self)
    }
}

/// After a change: the site for a program, and the way to its page for a browser.
pub(super) fn answer(request: &HttpRequest, site: &Enrolment, status: StatusCode) -> HttpResponse {
    if is_api(request) {
        return HttpResponse::build(status).json(describe(site));
    }
    see_other(&site.page())
}

fn describe(site: &Enrolment) -> Value {
    json!({
        "name": site.name,
        "state": site.state,
        "url": site.endpoint.base.as_str(),
        "contact": site.contact,
        "applicant": site.applicant,
        "has_token": site.endpoint.token.is_some(),
        "has_ca": site.endpoint.ca.is_some(),
        "has_client_certificate": site.endpoint.identity.is_some(),
        "checked": site.checked.map(rfc3339),
        "findings": site.findings,
    })
}

/// The sites that need an operator's approval, of those that the reader administers.
async fn waiting(visit: &Visit) -> Result<Vec<Enrolment>, Problem> {
    let Some(account) = visit.account() else { return Ok(Vec::new()) };
    let mut sites = visit.shared()?.store.read(Enrolment::load_all).await?;
    sites.retain(|site| {
        matches!(site.state, State::Applied | State::Absent) && account.administers(&site.name)
    });
    Ok(sites)
}

fn table_of_waiting(sites: &[Enrolment]) -> Option<Table> {
    let rows = sites.iter().map(|site| {
        let verdict = match (site.state, site.failed_checks()) {
            (State::Absent, _) => line().aside("no longer given with --site"),
            (_, 0) => line().text("Passed its checks"),
            (_, failed) => line().flag(format!("failed {}", counted(failed, "check"))),
        };
        [
            vec![line().link(&site.name, site.page())],
            vec![line().text(site.endpoint.base.as_str())],
            site.applicant.iter().map(|name| line().text(name)).collect(),
            vec![verdict],
        ]
    });
    Table::new("Waiting for approval", ["Site", "Address", "Applicant", "State"], rows)
}

fn connection(site: &Enrolment) -> crate::overview::Line {
    let endpoint = &site.endpoint;
    let credentials = match (&endpoint.token, &endpoint.identity) {
        (Some(_), Some(_)) => "with a token and a client certificate",
        (Some(_), None) => "with a token",
        (None, Some(_)) => "with a client certificate",
        (None, None) => "with no credentials",
    };
    match (endpoint.base.scheme(), &endpoint.ca) {
        ("https", Some(_)) => line().text(format!("TLS under its own CA, {credentials}")),
        ("https", None) => line().text(format!("TLS, {credentials}")),
        _ => line().text(format!("Plain HTTP, {credentials}")).flag("not encrypted"),
    }
}
