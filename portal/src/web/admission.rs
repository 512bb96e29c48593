//! What happens around every handler: who is asking, whether they may, and the audit entry.

use std::future::{Ready, ready};
use std::net::IpAddr;

use actix_web::body::BoxBody;
use actix_web::dev::{Payload, ServiceRequest, ServiceResponse};
use actix_web::http::header::{self, HeaderName, HeaderValue};
use actix_web::http::{Method, StatusCode};
use actix_web::middleware::Next;
use actix_web::web::Data;
use actix_web::{Error, FromRequest, HttpMessage, HttpRequest, HttpResponse, ResponseError};

use super::links::url;
use super::origin;
use super::page::{Page, see_other};
use super::request::{freshness, hurry_body};
use super::route::{Role, Terms};
use super::submission::check_length;
use super::trace::RequestId;
use crate::accounts::Credentials;
use crate::audit::{Action, Entry};
use crate::load::Client;
use crate::visit::Reader;
use crate::{Portal, Problem, Visit};

const ACCESS_LEVEL: HeaderName = HeaderName::from_static("pdml-access-level");
const MARKING: HeaderName = HeaderName::from_static("pdml-marking");
const PAUSED: HeaderName = HeaderName::from_static("pdml-paused-sites");

impl FromRequest for Visit {
    type Error = Problem;
    type Future = Ready<Result<Self, Problem>>;

    fn from_request(request: &HttpRequest, _: &mut Payload) -> Self::Future {
        let visit = request.extensions().get::<Self>().cloned();
        ready(visit.ok_or_else(|| Problem::internal("this route identifies nobody")))
    }
}

pub(crate) fn is_api(request: &HttpRequest) -> bool {
    request.path().starts_with("/api/")
}

pub(super) async fn admit(
    terms: Terms,
    mut request: ServiceRequest,
    next: Next<BoxBody>,
) -> Result<ServiceResponse, Error> {
    let portal = request.app_data::<Data<Portal>>().cloned();
    let portal = portal.ok_or_else(|| Problem::internal("there is no portal"))?.into_inner();
    // Before the store is touched, and with no audit entry: it must be quick when all else is slow.
    let light = match portal.load.turn(false).await {
        Ok(turn) => turn,
        Err(busy) => return Ok(request.error_response(busy)),
    };
    let reader = Reader {
        account: None,
        address: origin::client(request.request(), &portal),
        freshness: freshness(request.request()),
        request_id: request.extensions().get::<RequestId>().map(|id| id.0.clone()),
    };
    let credentials = Credentials::of(request.request());
    let is_forged = origin::is_forged(request.request(), &portal, credentials.are_ambient());
    let identified = credentials.visit(&portal, reader.clone()).await;
    let address = reader.address;
    let (visit, verdict) = match identified {
        Ok(visit) if is_forged => (visit, Err(Problem::CrossSite)),
        Ok(visit) => (visit.clone(), check_role(&visit, terms.role)),
        Err(problem) => (Visit::new(&portal, portal.registry(), reader), Err(problem)),
    };
    request.extensions_mut().insert(visit.clone());
    let fits = if terms.takes_upload { Ok(()) } else { check_length(request.request()) };
    let turn = match check_rate(&visit, address).await.and(verdict).and(fits) {
        Ok(()) if terms.is_heavy => {
            drop(light);
            portal.load.turn(true).await
        }
        verdict => verdict.map(|()| light),
    };
    let (request, mut response) = match turn {
        Ok(_turn) => {
            hurry_body(&mut request);
            next.call(request).await?.into_parts()
        }
        Err(problem) => request.error_response(problem).into_parts(),
    };

    let mut problem = response.error().and_then(Error::as_error::<Problem>).cloned();
    if let Some(entry) = entry(&visit, terms, &request, response.status(), problem.as_ref())
        && let Err(unrecorded) = visit.record(entry).await
    {
        // Nothing leaves the portal unrecorded.
        problem = Some(unrecorded);
    }
    if let Some(problem) = problem {
        response = refusal(&visit, &request, &problem);
        request.extensions_mut().insert(problem);
    }
    mark(&visit, &mut response);
    Ok(ServiceResponse::new(request, response))
}

async fn check_rate(visit: &Visit, address: Option<IpAddr>) -> Result<(), Problem> {
    let Some(shared) = &visit.shared else { return Ok(()) };
    let client = visit.account().map_or(Client::Anonymous(address), |it| Client::Account(it.id));
    shared.rates.count(client, &shared.config.limits).await
}

fn check_role(visit: &Visit, role: Role) -> Result<(), Problem> {
    match role {
        Role::Nobody | Role::Anyone | Role::Visitor => Ok(()),
        Role::Operator if !visit.signed_in()?.is_operator => {
            Err(Problem::Forbidden("only an operator may do this".to_owned()))
        }
        Role::Reader | Role::Operator => visit.signed_in().map(drop),
    }
}

/// JSON for a program, and a page for a reader.
fn refusal(visit: &Visit, request: &HttpRequest, problem: &Problem) -> HttpResponse {
    if is_api(request) || request.path() == "/metrics" {
        return problem.error_response();
    }
    let has_token = request.headers().contains_key(header::AUTHORIZATION);
    if matches!(problem, Problem::Unauthorized(_)) && request.method() == Method::GET && !has_token
    {
        return see_other(&url("/sign-in", [("next", super::request::target(request))]));
    }
    Page::of_problem(request, problem).respond(visit, request, problem.response())
}

fn entry(
    visit: &Visit,
    terms: Terms,
    request: &HttpRequest,
    status: StatusCode,
    problem: Option<&Problem>,
) -> Option<Entry> {
    if visit.shared.is_none() || matches!(problem, Some(Problem::TooFast { is_first: false, .. })) {
        return None;
    }
    let is_refused = matches!(status.as_u16(), 401 | 403 | 429);
    let action = match terms.action {
        _ if is_refused => Action::Refusal,
        // A file that is hidden is not found.
        Some(Action::Download) if status == StatusCode::NOT_FOUND => Action::Refusal,
        Some(action) => action,
        None if visit.federation().served().is_nothing() => return None,
        None => Action::LookUp,
    };
    let cause = problem.filter(|_| is_refused).map(ToString::to_string);
    let subject: Vec<String> = visit.subject().into_iter().chain(cause).collect();
    let target = match terms.action {
        Some(_) => super::request::target(request),
        // The pattern, since the path or the query may hold a secret.
        None => &request.match_pattern().unwrap_or_default(),
    };
    Some(Entry {
        request: format!("{} {target}", request.method()),
        status: Some(status.as_u16()),
        ..visit.entry(action, subject.join(": "))
    })
}

fn mark(visit: &Visit, response: &mut HttpResponse) {
    let Some(release) = visit.federation().release() else { return };
    let headers = response.headers_mut();
    let mut set = |name: HeaderName, value: &str| {
        headers.insert(name, HeaderValue::from_str(value).unwrap_or(HeaderValue::from_static("")));
    };
    set(ACCESS_LEVEL, &release.level.to_string());
    if !visit.federation().served().is_nothing() {
        set(MARKING, &release.marking.to_string());
    }
    if !visit.unasked().is_empty() {
        set(PAUSED, &visit.unasked().join(", "));
    }
    if visit.account().is_some() {
        // The next user of the browser has other rights.
        set(header::CACHE_CONTROL, "no-store");
    }
}
