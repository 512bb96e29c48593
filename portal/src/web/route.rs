//! The table of routes. Each says who may use it and how it is audited, and none is served but
//! through [`admission`].

use std::collections::BTreeMap;

use actix_web::http::{Method, header};
use actix_web::middleware::from_fn;
use actix_web::web::{self, ServiceConfig};
use actix_web::{FromRequest, Handler, Responder, ResponseError, guard};

use super::admission;
use crate::Problem;
use crate::audit::Action;

const BUSIEST: [&str; 4] = ["/item", "/lookup", "/api/v1/resolve", "/api/v1/suggest"];

pub(crate) struct Route {
    method: Method,
    path: &'static str,
    handler: actix_web::Route,
    terms: Terms,
}

#[derive(Clone, Copy, Default)]
pub(super) struct Terms {
    pub role: Role,
    /// A request that is served a site's data is audited even without one.
    pub action: Option<Action>,
    pub is_heavy: bool,
    pub takes_upload: bool,
}

#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Role {
    /// The same for everyone, so nobody is identified, and the handler gets no `Visit`.
    Nobody,
    #[default]
    Anyone,
    // Only a shared portal has the rest.
    Visitor,
    Reader,
    Operator,
}

impl Route {
    fn new<Arguments: FromRequest + 'static>(
        method: Method,
        path: &'static str,
        handler: impl Handler<Arguments, Output: Responder + 'static>,
    ) -> Self {
        Self { method, path, handler: web::to(handler), terms: Terms::default() }
    }

    /// It answers HEAD too.
    pub fn get<Arguments: FromRequest + 'static>(
        path: &'static str,
        handler: impl Handler<Arguments, Output: Responder + 'static>,
    ) -> Self {
        Self::new(Method::GET, path, handler)
    }

    pub fn post<Arguments: FromRequest + 'static>(
        path: &'static str,
        handler: impl Handler<Arguments, Output: Responder + 'static>,
    ) -> Self {
        Self::new(Method::POST, path, handler)
    }

    pub fn delete<Arguments: FromRequest + 'static>(
        path: &'static str,
        handler: impl Handler<Arguments, Output: Responder + 'static>,
    ) -> Self {
        Self::new(Method::DELETE, path, handler)
    }

    pub fn role(mut self, role: Role) -> Self {
        self.terms.role = role;
        self
    }

    /// Its work has no bound near that of a look-up, so only a few run at once.
    pub fn heavy(mut self) -> Self {
        self.terms.is_heavy = true;
        self
    }

    /// It is heavy, and its handler sets the limit on the body.
    pub fn uploading(mut self) -> Self {
        self.terms.takes_upload = true;
        self.heavy()
    }

    /// With its query string, which must then hold no secret.
    pub fn audited(mut self, action: Action) -> Self {
        self.terms.action = Some(action);
        self
    }
}

/// Each route's method and path.
pub fn route_list() -> Vec<(String, &'static str)> {
    super::routes().into_iter().map(|route| (route.method.to_string(), route.path)).collect()
}

pub(super) fn register(config: &mut ServiceConfig, is_shared: bool) {
    // They are tried in this order. Patterns are slow to match, and come last; among them a fixed
    // segment sorts before `{`.
    let mut by_path: BTreeMap<(bool, bool, &str), Vec<Route>> = BTreeMap::new();
    for route in super::routes() {
        if is_shared || route.terms.role <= Role::Anyone {
            let order = (route.path.contains('{'), !BUSIEST.contains(&route.path), route.path);
            by_path.entry(order).or_default().push(route);
        }
    }
    for ((.., path), routes) in by_path {
        let (mut resource, mut allowed) = (web::resource(path), Vec::new());
        for Route { method, handler, terms, .. } in routes {
            let also = if method == Method::GET { Method::HEAD } else { method.clone() };
            allowed.extend([method.to_string(), also.to_string()]);
            let guard = guard::fn_guard(move |it| [&method, &also].contains(&&it.head().method));
            resource = resource.route(admitted(handler.guard(guard), terms));
        }
        allowed.dedup();
        let allowed = allowed.join(", ");
        config.service(resource.default_service(web::to(move || {
            let refusal = Problem::MethodNotAllowed.error_response().customize();
            std::future::ready(refusal.insert_header((header::ALLOW, allowed.clone())))
        })));
    }
    let missing = async |request: actix_web::HttpRequest| {
        Err::<&str, _>(Problem::NoSuchPage(if admission::is_api(&request) {
            "the API has no such route"
        } else {
            "there is no page at this address. Look up a number, or start from the home page"
        }))
    };
    config.default_service(admitted(web::to(missing), Terms::default()));
}

fn admitted(handler: actix_web::Route, terms: Terms) -> actix_web::Route {
    if terms.role == Role::Nobody {
        return handler;
    }
    handler.wrap(from_fn(move |request, next| admission::admit(terms, request, next)))
}
