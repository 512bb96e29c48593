//! The way to the OpenID provider, and back.
//!
//! It starts with a link: the CSP lets no form lead to another host, not even by a redirect.

use actix_web::http::StatusCode;
use actix_web::{HttpRequest, HttpResponse, Responder};

use super::sign_in::{self, Browser, destination};
use crate::accounts::oidc::Errand;
use crate::accounts::{Oidc, cookies};
use crate::audit::Action;
use crate::web::origin;
use crate::web::page::see_other;
use crate::web::request::Parameters;
use crate::{Problem, Visit, secret};

pub(super) const START: &str = "/sign-in/provider";
pub(super) const RETURN: &str = "/sign-in/callback";

fn provider(visit: &Visit) -> Result<&Oidc, Problem> {
    let provider = visit.shared()?.config.oidc.as_ref();
    provider.ok_or(Problem::NoSuchPage("this portal has no OpenID provider"))
}

fn errand(visit: &Visit, request: &HttpRequest, secret: String) -> Errand {
    Errand { secret, way_back: origin::own(request, visit) + RETURN }
}

pub(super) async fn start(
    visit: Visit,
    request: HttpRequest,
    parameters: Parameters,
) -> Result<HttpResponse, Problem> {
    let next = destination(parameters.get("next").unwrap_or_default());
    let errand = errand(&visit, &request, secret::random()?);
    let url = match provider(&visit)?.authorization(&errand).await {
        Ok(url) => url,
        Err(problem) => return failure(&visit, &request, next, &problem).await,
    };
    let mut response = see_other(url.as_str());
    cookies::ERRAND.set(&mut response, &visit.shared()?.config, &(errand.secret + &next))?;
    Ok(response)
}

pub(super) async fn finish(
    visit: Visit,
    request: HttpRequest,
    parameters: Parameters,
) -> Result<HttpResponse, Problem> {
    let (provider, config) = (provider(&visit)?, &visit.shared()?.config);
    let cookie = cookies::ERRAND.read(&request, config).unwrap_or_default();
    let (secret, next) = cookie.split_at(cookie.find('/').unwrap_or(0));
    let (errand, next) = (errand(&visit, &request, secret.to_owned()), destination(next));
    if secret.is_empty() || !errand.has_state(parameters.get("state").unwrap_or_default()) {
        let stray = "this sign-in did not start in this browser, or took too long. Start again";
        return failure(&visit, &request, next, &Problem::Forbidden(stray.to_owned())).await;
    }
    let mut response = match enter(&visit, &request, provider, &errand, &parameters).await {
        Ok(session) => {
            let mut response = see_other(&next);
            cookies::SESSION.set(&mut response, config, &session)?;
            response
        }
        Err(problem) => failure(&visit, &request, next, &problem).await?,
    };
    cookies::ERRAND.clear(&mut response, config)?;
    Ok(response)
}

/// Gives the id of a session.
async fn enter(
    visit: &Visit,
    request: &HttpRequest,
    provider: &Oidc,
    errand: &Errand,
    answer: &Parameters,
) -> Result<String, Problem> {
    if answer.get("iss").is_some_and(|issuer| issuer != provider.issuer.as_str()) {
        return Err(Problem::Forbidden("the answer came from another provider".to_owned()));
    }
    let Some(code) = answer.get("code") else {
        let error = answer.get("error").unwrap_or("no_code").chars().take(40);
        let error: String = error.filter(|it| it.is_ascii_alphanumeric() || *it == '_').collect();
        return Err(Problem::Forbidden(format!("the provider did not sign you in ({error})")));
    };
    let (member, browser) = (provider.identify(errand, code).await?, Browser::of(visit, request)?);
    let entered = (visit.shared()?.store)
        .write(move |store| member.enter(store, &browser.actor, browser.session.as_deref()));
    entered.await?.map_err(|refusal| Problem::Forbidden(format!("sign-in refused: {refusal}")))
}

/// The sign-in page again, where a password still works.
async fn failure(
    visit: &Visit,
    request: &HttpRequest,
    next: String,
    problem: &Problem,
) -> Result<HttpResponse, Problem> {
    let (status, fault) = if let Problem::Forbidden(reason) = problem {
        visit.name_subject(reason);
        (StatusCode::FORBIDDEN, problem.sentence())
    } else {
        let subject = format!("a sign-in through the provider failed: {problem}");
        tracing::warn!("{subject}");
        visit.record(visit.entry(Action::SignIn, subject)).await?;
        let label = provider(visit)?.label();
        let fault = format!(
            "Signing in with {label} did not work. Try again in a moment. If it goes on, tell the \
             operator, who can see the cause."
        );
        (StatusCode::BAD_GATEWAY, fault)
    };
    Ok(sign_in::again(visit, request, next, fault)?.status(status).respond_to(request))
}
