//! A reader's own account.

use actix_web::{HttpRequest, HttpResponse, Responder};
use askama::Template;

use super::body::Body;
use super::sign_in::Browser;
use super::{act, confirmation, mendable};
use crate::accounts::tokens::{self, Wish};
use crate::accounts::{AccountChange, Profile, change, credentials, passwords};
use crate::store::Connection;
use crate::web::Page;
use crate::web::page::see_other;
use crate::web::request::Parameters;
use crate::{Problem, Visit};

#[derive(Template)]
#[template(path = "accounts/own.html")]
struct Own {
    profile: Profile,
    /// What the field holds.
    email: String,
    revoke_at: &'static str,
    done: Option<&'static str>,
    fault: Option<String>,
    is_changing_password: bool,
    new_token: Option<String>,
}

impl Own {
    async fn of(visit: &Visit) -> Result<Self, Problem> {
        let account = visit.signed_in()?;
        Ok(Self {
            profile: visit.shared()?.store.account(account.name.clone()).await?,
            email: account.email.clone().unwrap_or_default(),
            revoke_at: "/account/tokens/revoke",
            done: None,
            fault: None,
            is_changing_password: false,
            new_token: None,
        })
    }

    fn page(&self) -> Result<Page, Problem> {
        Page::new("Your account", self)
    }

    fn refusing(self, problem: Problem, request: &HttpRequest) -> Result<HttpResponse, Problem> {
        let problem = mendable(problem)?;
        let page = Self { fault: Some(problem.sentence()), ..self }.page()?;
        Ok(page.status(problem.kind().0).respond_to(request))
    }
}

pub(super) async fn show(visit: Visit, parameters: Parameters) -> Result<Page, Problem> {
    Own { done: confirmation(parameters.get("done")), ..Own::of(&visit).await? }.page()
}

pub(super) async fn set_email(
    visit: Visit,
    request: HttpRequest,
    body: Body,
) -> Result<HttpResponse, Problem> {
    let (name, email) = (visit.signed_in()?.name.clone(), body.field("email"));
    let change = AccountChange { email: Some(email.clone()), ..AccountChange::default() };
    match act(&visit, move |store, actor| change::apply(store, actor, &name, &change)).await {
        Ok(_) => Ok(see_other("/account?done=saved")),
        Err(problem) => Own { email, ..Own::of(&visit).await? }.refusing(problem, &request),
    }
}

/// It takes the present password, so that an unattended browser is not enough.
pub(super) async fn change_password(
    visit: Visit,
    request: HttpRequest,
    body: Body,
) -> Result<HttpResponse, Problem> {
    let own = Own { is_changing_password: true, ..Own::of(&visit).await? };
    let (name, password) = (&own.profile.name, body.field("password"));
    if let Err(problem) = passwords::check_new(name, &password, &body.field("again")) {
        return own.refusing(problem, &request);
    }
    let hash = passwords::hash(&password).await?;
    let replace = move |store: &Connection, browser: &Browser, id, name: &str| {
        passwords::replace(store, id, &hash)?;
        browser.actor.did(store, format!("changed the password of {name}"))?;
        browser.enter(store, id, name, "with a new password")
    };
    match Browser::of(&visit, &request)?
        .prove(&visit, name, &body.field("present"), replace)
        .await?
    {
        Ok(entered) => entered.lead_to("/account?done=password", &visit.shared()?.config),
        Err(denial) => {
            let fault = Some(denial.sentence("That is not your present password."));
            Ok(denial.respond(Own { fault, ..own }.page()?, &request))
        }
    }
}

pub(super) async fn create_token(
    visit: Visit,
    request: HttpRequest,
    body: Body,
) -> Result<HttpResponse, Problem> {
    let (name, parent) = (visit.signed_in()?.name.clone(), credentials::bearer(&request));
    // What is no number is refused as 0 days are.
    let days =
        Some(body.field("days")).filter(|it| !it.is_empty()).map(|it| it.parse().unwrap_or(0));
    let wish = Wish { label: body.field("label"), days };
    let issued = act(&visit, move |store, actor| {
        tokens::create(store, actor, &name, &wish, parent.as_deref())
    });
    let (issued, own) = (issued.await, Own::of(&visit).await?);
    match issued {
        Ok(issued) => Ok(Own { new_token: Some(issued.token), ..own }.page()?.respond_to(&request)),
        Err(problem) => own.refusing(problem, &request),
    }
}

pub(super) async fn revoke_token(visit: Visit, body: Body) -> Result<HttpResponse, Problem> {
    let (name, id) = (visit.signed_in()?.name.clone(), body.field("id"));
    act(&visit, move |store, actor| tokens::revoke(store, actor, &name, &id)).await?;
    Ok(see_other("/account?done=revoked"))
}
