//! A site asks to join. Nothing of it is shown until an operator approves it.

use actix_web::http::StatusCode;
use actix_web::{Either, HttpRequest, HttpResponse};
use askama::Template;
use serde::Deserialize;

use super::credentials::{given, token};
use super::enrolment::{Enrolment, State, check_name};
use super::pages::answer;
use crate::audit::Action;
use crate::store::{Connection, now, values};
use crate::web::{Page, Submission, is_api};
use crate::{Endpoint, Problem, Visit};

/// How many of one account's applications may wait.
const MOST_WAITING: usize = 10;
const LONGEST_CONTACT: usize = 200;

#[derive(Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub(super) struct Fields {
    name: String,
    url: String,
    contact: String,
    token: String,
    ca: String,
    client_certificate: String,
}

#[derive(Template)]
#[template(path = "sites/apply.html")]
struct Form {
    fields: Fields,
    fault: Option<String>,
}

impl Form {
    fn page(&self) -> Result<Page, Problem> {
        Page::new("Add a site", self)
    }
}

pub(super) async fn form() -> Result<Page, Problem> {
    Form { fields: Fields::default(), fault: None }.page()
}

pub(super) async fn apply(
    visit: Visit,
    request: HttpRequest,
    Submission(fields): Submission<Fields>,
) -> Result<Either<Page, HttpResponse>, Problem> {
    match enrol(&visit, &fields).await {
        Ok(site) => Ok(Either::Right(answer(&request, &site, StatusCode::CREATED))),
        Err(problem) if is_api(&request) => Err(problem),
        Err(problem) => {
            let form = Form { fields, fault: Some(problem.sentence()) };
            Ok(Either::Left(form.page()?.status(problem.kind().0)))
        }
    }
}

async fn enrol(visit: &Visit, fields: &Fields) -> Result<Enrolment, Problem> {
    let (store, applicant) = (&visit.shared()?.store, visit.signed_in()?.id);
    let mut site = fields.enrolment()?;
    let (name, url) = (site.name.clone(), site.endpoint.base.to_string());
    visit.name_subject(&format!("the application of {name} at {url}"));
    // Once to spare the check, and again where it counts.
    let early = site.clone();
    store.read(move |store| check_room(store, &early, applicant)).await?;
    site.findings = site.check(visit).await?;

    let deed = format!("applied for the site {name} at {url}");
    let entry = visit.entry(Action::Administration, deed).concerning(&name);
    let written = store.write(move |store| {
        check_room(store, &site, applicant)?;
        let Endpoint { token, ca, identity, .. } = &site.endpoint;
        let checks = serde_json::json!(site.findings).to_string();
        store.execute(
            "INSERT INTO site (name, url, state, contact, token, ca, identity, checks, checked,
               created, applicant, since_entry)
             VALUES (?1, ?2, 'applied', ?3, ?4, ?5, ?6, ?7, ?8, ?8, ?9,
               (SELECT coalesce(max(id), 0) FROM audit))",
            values![name, url, site.contact, token, ca, identity, checks, now(), applicant],
        )?;
        store.execute(
            "INSERT INTO site_administrator (site, account) VALUES (?, ?)",
            values![name, applicant],
        )?;
        entry.write(store)?;
        Enrolment::load(store, &name)
    });
    written.await
}

fn check_room(store: &Connection, site: &Enrolment, applicant: i64) -> Result<(), Problem> {
    let (taken, waiting): (bool, u32) = store.one(
        "SELECT EXISTS (SELECT 1 FROM site WHERE name COLLATE NOCASE = ? COLLATE NOCASE),
           (SELECT count(*) FROM site WHERE state = 'applied' AND applicant = ?)",
        values![site.name, applicant],
    )?;
    if taken {
        let name = &site.name;
        return Err(Problem::Conflict(format!("the name {name} is taken. Choose another")));
    }
    if waiting as usize >= MOST_WAITING {
        return Err(Problem::Conflict(format!(
            "{MOST_WAITING} of your applications are waiting. Withdraw one, or wait for an operator"
        )));
    }
    Ok(())
}

impl Fields {
    fn enrolment(&self) -> Result<Enrolment, Problem> {
        let (name, contact) = (self.name.trim(), self.contact.trim());
        check_name(name)?;
        if contact.chars().count() > LONGEST_CONTACT {
            let cause = format!("the contact may have up to {LONGEST_CONTACT} characters");
            return Err(Problem::InvalidRequest(cause));
        }
        Ok(Enrolment {
            name: name.to_owned(),
            endpoint: Endpoint {
                token: token(&self.token)?,
                ca: given(&self.ca),
                identity: given(&self.client_certificate),
                ..Endpoint::new(&self.url)?
            },
            state: State::Applied,
            is_pinned: false,
            contact: contact.to_owned(),
            applicant: None,
            findings: Vec::new(),
            checked: None,
        })
    }
}
