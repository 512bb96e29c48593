//! Changes how the portal reaches a site. The new way is tried before it is taken.

use actix_web::http::StatusCode;
use actix_web::web::Path;
use actix_web::{HttpRequest, HttpResponse};
use serde::Deserialize;

use super::enrolment::Enrolment;
use super::pages::answer;
use crate::audit::Action;
use crate::store::values;
use crate::web::Submission;
use crate::{Endpoint, Problem, Visit};

/// What is left empty stays as it is.
#[derive(Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub(super) struct Fields {
    url: String,
    token: String,
    ca: String,
    client_certificate: String,
    remove_token: bool,
    remove_ca: bool,
    remove_client_certificate: bool,
}

pub(super) fn given(field: &str) -> Option<String> {
    Some(field.trim().to_owned()).filter(|text| !text.is_empty())
}

pub(super) fn token(field: &str) -> Result<Option<String>, Problem> {
    if !field.trim().bytes().all(|byte| byte.is_ascii_graphic()) {
        let cause = "a token is one word of printable ASCII characters";
        return Err(Problem::InvalidRequest(cause.to_owned()));
    }
    Ok(given(field))
}

pub(super) async fn change(
    visit: Visit,
    request: HttpRequest,
    name: Path<String>,
    Submission(fields): Submission<Fields>,
) -> Result<HttpResponse, Problem> {
    let mut site = Enrolment::administered(&visit, name.into_inner()).await?;
    let before = site.endpoint.clone();
    let mut changes = fields.apply(&mut site.endpoint)?;
    if let Some(url) = given(&fields.url) {
        site.endpoint.base = Endpoint::new(&url)?.base;
    }
    if site.endpoint.base != before.base {
        if !visit.signed_in()?.is_operator {
            let cause = "an operator approves a site's address, and only an operator may change it";
            return Err(Problem::Forbidden(cause.to_owned()));
        }
        if site.is_pinned {
            let cause = "this site's address is given with --site. Change it there";
            return Err(Problem::Conflict(cause.to_owned()));
        }
        changes.push(format!("changed its address to {}", site.endpoint.base));
    }
    if changes.is_empty() {
        let cause = "there is nothing to change. Give a new token, CA or client certificate";
        return Err(Problem::InvalidRequest(cause.to_owned()));
    }
    site.greet(&visit).await?;

    let deed = format!("for the site {}, {}", site.name, changes.join(", "));
    let entry = visit.entry(Action::Administration, deed).concerning(&site.name);
    let written = visit.shared()?.store.write(move |store| {
        if Enrolment::load(store, &site.name)?.endpoint != before {
            let cause = "someone else has just changed the site. Look at it, and try again";
            return Err(Problem::Conflict(cause.to_owned()));
        }
        let Endpoint { base, token, ca, identity } = &site.endpoint;
        store.execute(
            "UPDATE site SET url = ?, token = ?, ca = ?, identity = ? WHERE name = ?",
            values![base.as_str(), token, ca, identity, site.name],
        )?;
        entry.write(store)?;
        Ok(site)
    });
    Ok(answer(&request, &written.await?, StatusCode::OK))
}

impl Fields {
    /// Gives what it did, without the secrets.
    fn apply(&self, endpoint: &mut Endpoint) -> Result<Vec<String>, Problem> {
        let mut changes = Vec::new();
        for (what, kept, new, is_removed) in [
            ("token", &mut endpoint.token, token(&self.token)?, self.remove_token),
            ("CA", &mut endpoint.ca, given(&self.ca), self.remove_ca),
            (
                "client certificate",
                &mut endpoint.identity,
                given(&self.client_certificate),
                self.remove_client_certificate,
            ),
        ] {
            if new.is_some() || is_removed {
                let verb = if new.is_some() { "set" } else { "removed" };
                changes.push(format!("{verb} its {what}"));
                *kept = new;
            }
        }
        Ok(changes)
    }
}
