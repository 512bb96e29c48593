//! Signing in with a password, and signing out.

use actix_web::http::StatusCode;
use actix_web::http::header::RETRY_AFTER;
use actix_web::{HttpRequest, HttpResponse, Responder};
use askama::Template;
use pdml_toolkit::wording::counted;
use reqwest::Url;

use super::body::Body;
use crate::accounts::throttle::{self, Wait};
use crate::accounts::{Actor, MINUTE, cookies, passwords, sessions};
use crate::audit::Action;
use crate::store::{Connection, values};
use crate::web::Page;
use crate::web::links::url;
use crate::web::page::see_other;
use crate::web::request::Parameters;
use crate::{Config, Problem, Visit};

const LONGEST_DESTINATION: usize = 3_000;

#[derive(Template, Default)]
#[template(path = "accounts/sign-in.html")]
struct Form<'a> {
    next: String,
    name: &'a str,
    fault: Option<String>,
    signed_in_as: Option<&'a str>,
    has_ended: bool,
    has_signed_out: bool,
    /// What the OpenID provider is called, and the link to it.
    provider: Option<(&'a str, String)>,
}

/// Where `next=` leads: a page of the portal, or else its home page.
pub(super) fn destination(next: &str) -> String {
    let within = Url::parse("http://portal.invalid/").ok().and_then(|home| {
        // Read as a browser reads it, to which /\host and /<tab>/host are other hosts.
        let url = home.join(next).ok().filter(|url| url.origin() == home.origin())?;
        let is_page = !url.path().starts_with("//") && !super::is_entrance(url.path());
        let target = url.as_str().strip_prefix(home.as_str())?;
        (next.starts_with('/') && is_page).then(|| format!("/{}", target.replace(';', "%3B")))
    });
    within.filter(|it| it.len() <= LONGEST_DESTINATION).unwrap_or_else(|| "/".to_owned())
}

impl<'a> Form<'a> {
    fn page(self, visit: &'a Visit, request: &HttpRequest) -> Result<Page, Problem> {
        let config = &visit.shared()?.config;
        let signed_in_as = visit.account().map(|account| account.name.as_str());
        let has_ended = signed_in_as.is_none() && cookies::SESSION.read(request, config).is_some();
        let link = url(super::provider::START, [("next", self.next.as_str())]);
        let provider = config.oidc.as_ref().map(|provider| (provider.label(), link));
        Page::new("Sign in", &Self { signed_in_as, has_ended, provider, ..self })
    }
}

/// The page, with why the last try failed.
pub(super) fn again(
    visit: &Visit,
    request: &HttpRequest,
    next: String,
    fault: String,
) -> Result<Page, Problem> {
    Form { next, fault: Some(fault), ..Form::default() }.page(visit, request)
}

pub(super) async fn form(
    visit: Visit,
    request: HttpRequest,
    parameters: Parameters,
) -> Result<Page, Problem> {
    let next = destination(parameters.get("next").unwrap_or_default());
    let has_signed_out = parameters.get("signed-out").is_some();
    Form { next, has_signed_out, ..Form::default() }.page(&visit, &request)
}

pub(super) async fn by_password(
    visit: Visit,
    request: HttpRequest,
    body: Body,
) -> Result<HttpResponse, Problem> {
    let (name, next) = (body.field("name"), destination(&body.field("next")));
    let (name, browser) = (name.trim(), Browser::of(&visit, &request)?);
    let enter = |store: &Connection, browser: &Browser, id, name: &str| {
        browser.enter(store, id, name, "with a password")
    };
    match browser.prove(&visit, name, &body.field("password"), enter).await? {
        Ok(entered) => entered.lead_to(&next, &visit.shared()?.config),
        Err(denial) => {
            let fault = Some(denial.sentence("The name or the password is wrong."));
            let page = Form { next, name, fault, ..Form::default() }.page(&visit, &request)?;
            Ok(denial.respond(page, &request))
        }
    }
}

/// One whose session has ended comes here too, to go on to `next` as a visitor.
pub(super) async fn sign_out(
    visit: Visit,
    request: HttpRequest,
    body: Body,
) -> Result<HttpResponse, Problem> {
    let (shared, Browser { actor, session, .. }) =
        (visit.shared()?, Browser::of(&visit, &request)?);
    let is_everywhere = !body.field("everywhere").is_empty();
    if let Some(account) = visit.account().map(|account| account.id) {
        let ended = shared.store.write(move |store| {
            let (count, deed) = if is_everywhere {
                (sessions::end_all(store, account)?, "signed out everywhere")
            } else {
                (session.map_or(Ok(0), |id| sessions::end(store, &id))?, "signed out")
            };
            if count == 0 { Ok(()) } else { actor.entry(Action::SignIn, deed.into()).write(store) }
        });
        ended.await?;
    }
    let mut response = see_other(&match body.field("next").as_str() {
        "" => "/sign-in?signed-out".to_owned(),
        next => destination(next),
    });
    cookies::SESSION.clear(&mut response, &shared.config)?;
    Ok(response)
}

/// The client of a request, and the cookies that it came with.
#[derive(Clone)]
pub(super) struct Browser {
    pub actor: Actor,
    pub session: Option<String>,
    known_as: Option<String>,
}

/// The cookies of a browser that has just given a password.
pub(super) struct Entered {
    session: String,
    known_as: String,
}

pub(super) enum Denial {
    Wrong,
    Throttled(Wait),
}

impl Browser {
    pub fn of(visit: &Visit, request: &HttpRequest) -> Result<Self, Problem> {
        let config = &visit.shared()?.config;
        Ok(Self {
            actor: Actor::of(visit),
            session: cookies::SESSION.read(request, config),
            known_as: cookies::KNOWN_BROWSER.read(request, config),
        })
    }

    pub fn enter(
        &self,
        store: &Connection,
        account: i64,
        name: &str,
        means: &str,
    ) -> Result<Entered, Problem> {
        let actor = self.actor.named(name);
        Ok(Entered {
            session: sessions::open(store, &actor, account, self.session.as_deref(), means)?,
            known_as: throttle::know_browser(store, account, self.known_as.as_deref())?,
        })
    }

    /// If `password` is that of `name`, runs `then` with the account's id and name, in a
    /// transaction in which it still is.
    pub async fn prove<T: Send + 'static>(
        self,
        visit: &Visit,
        name: &str,
        password: &str,
        then: impl FnOnce(&Connection, &Self, i64, &str) -> Result<T, Problem> + Send + 'static,
    ) -> Result<Result<T, Denial>, Problem> {
        let (store, name, known_as) =
            (&visit.shared()?.store, name.to_owned(), self.known_as.clone());
        let address = self.actor.0.client.as_ref().and_then(|client| client.parse().ok());
        let admitted = store.write(move |store| {
            let account: Option<(String, Option<String>)> = store.optional(
                "SELECT name, CASE WHEN NOT is_disabled THEN password END FROM account
                 WHERE name COLLATE NOCASE = ? COLLATE NOCASE",
                values![name],
            )?;
            Ok((account, throttle::admit(store, &name, address, known_as.as_deref())?))
        });
        let (account, guess) = admitted.await?;
        // What was typed for an unknown name stays out of the trail: often it is a password.
        let (name, hash) = account.unwrap_or_else(|| ("an unknown name".to_owned(), None));
        let guess = match guess {
            Ok(guess) => guess,
            Err(wait) => {
                visit.name_subject(&format!("too many wrong passwords, for {name}"));
                return Ok(Err(Denial::Throttled(wait)));
            }
        };
        let failure = format!("a wrong password for {name}");
        let done = match passwords::matches(password, hash.clone()).await {
            Ok(false) => None,
            Ok(true) => {
                let done = store.write(move |store| {
                    let unchanged = store.optional(
                        "SELECT id FROM account WHERE name COLLATE NOCASE = ? COLLATE NOCASE
                           AND password = ? AND NOT is_disabled",
                        values![name, hash],
                    );
                    let Some(id) = unchanged? else { return Ok(None) };
                    guess.was_right(store)?;
                    then(store, &self, id, &name).map(Some)
                });
                done.await?
            }
            Err(problem) => {
                store.write(move |store| guess.withdraw(store)).await?;
                return Err(problem);
            }
        };
        Ok(done.ok_or_else(|| {
            visit.name_subject(&failure);
            Denial::Wrong
        }))
    }
}

impl Entered {
    pub fn lead_to(&self, next: &str, config: &Config) -> Result<HttpResponse, Problem> {
        let mut response = see_other(next);
        cookies::SESSION.set(&mut response, config, &self.session)?;
        cookies::KNOWN_BROWSER.set(&mut response, config, &self.known_as)?;
        Ok(response)
    }
}

impl Denial {
    pub fn sentence(&self, if_wrong: &str) -> String {
        let Self::Throttled(Wait(seconds)) = self else { return if_wrong.to_owned() };
        let minutes = usize::try_from((seconds + MINUTE - 1) / MINUTE).unwrap_or(1);
        format!(
            "Too many wrong passwords have been tried. Try again in {}, or ask the operator for a \
             link to set a new one.",
            counted(minutes, "minute")
        )
    }

    /// Both statuses have the request audited as a refusal.
    pub fn respond(&self, page: Page, request: &HttpRequest) -> HttpResponse {
        let Self::Throttled(Wait(seconds)) = self else {
            return page.status(StatusCode::FORBIDDEN).respond_to(request);
        };
        let mut response = page.status(StatusCode::TOO_MANY_REQUESTS).respond_to(request);
        response.headers_mut().insert(RETRY_AFTER, (*seconds).into());
        response
    }
}
