//! The page behind a one-time link. Opening it spends nothing, since mail scanners open links too.

use actix_web::http::header::{CACHE_CONTROL, HeaderValue};
use actix_web::{HttpRequest, HttpResponse, Responder};
use askama::Template;

use super::body::Body;
use super::sign_in::Browser;
use crate::accounts::links::{self, Purpose};
use crate::accounts::{AccountChange, Actor, Profile, change, passwords};
use crate::store::Connection;
use crate::web::Page;
use crate::web::request::Parameters;
use crate::{Problem, Visit};

#[derive(Template)]
#[template(path = "accounts/set-password.html")]
struct Form {
    key: String,
    name: String,
    is_set_up: bool,
    fault: Option<String>,
}

impl Form {
    /// `name` counts only for the first operator.
    async fn behind(visit: &Visit, key: &str, name: &str) -> Result<Self, Problem> {
        let (key, name) = (key.to_owned(), name.trim().to_owned());
        let form = visit.shared()?.store.read(move |store| {
            Ok(match links::purpose(store, &key)? {
                Purpose::FirstOperator => Self { key, name, is_set_up: true, fault: None },
                Purpose::PasswordOf(it) => {
                    Self { key, name: it.name, is_set_up: false, fault: None }
                }
            })
        });
        form.await
    }

    fn title(&self) -> &'static str {
        if self.is_set_up { "Set up the portal" } else { "Set your password" }
    }
}

pub(super) async fn form(
    visit: Visit,
    request: HttpRequest,
    parameters: Parameters,
) -> Result<HttpResponse, Problem> {
    let form = Form::behind(&visit, parameters.get("key").unwrap_or_default(), "").await?;
    let mut response = Page::new(form.title(), &form)?.respond_to(&request);
    response.headers_mut().insert(CACHE_CONTROL, HeaderValue::from_static("no-store"));
    Ok(response)
}

pub(super) async fn set(
    visit: Visit,
    request: HttpRequest,
    body: Body,
) -> Result<HttpResponse, Problem> {
    let (shared, browser) = (visit.shared()?, Browser::of(&visit, &request)?);
    let mut form = Form::behind(&visit, &body.field("key"), &body.field("name")).await?;
    let (key, name, password) = (form.key.clone(), form.name.clone(), body.field("password"));
    let entered = async {
        change::check_name(&name)?;
        passwords::check_new(&name, &password, &body.field("again"))?;
        let hash = passwords::hash(&password).await?;
        let entered = shared.store.write(move |store| {
            let actor = browser.actor.named(&name);
            // Again, since the link may have been used while the password was hashed.
            let Profile { id, name, .. } = match links::purpose(store, &key)? {
                Purpose::FirstOperator => first_operator(store, &actor, &name)?,
                Purpose::PasswordOf(profile) => *profile,
            };
            passwords::replace(store, id, &hash)?;
            links::spend(store, &key)?;
            actor.did(store, format!("set the password of {name} by a one-time link"))?;
            browser.enter(store, id, &name, "by a one-time link")
        });
        entered.await
    };
    match entered.await {
        Ok(entered) => entered.lead_to("/account?done=password", &shared.config),
        Err(problem) => {
            let problem = super::mendable(problem)?;
            form.fault = Some(problem.sentence());
            Ok(Page::new(form.title(), &form)?.status(problem.kind().0).respond_to(&request))
        }
    }
}

/// A new account, or an operator whom a command added and who has no password yet.
fn first_operator(store: &Connection, actor: &Actor, name: &str) -> Result<Profile, Problem> {
    let waiting = |it: &Profile| it.operator && !it.disabled && it.provider.is_none();
    if let Some(operator) = Profile::find(store, name)?.filter(waiting) {
        return Ok(operator);
    }
    let operator = AccountChange { operator: Some(true), ..AccountChange::default() };
    change::add(store, actor, name, &operator)
}
