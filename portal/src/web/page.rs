//! A page, and the frame that every page has around it.
//!
//! The middle of a page may be cached for all readers with the same rights. The frame names the
//! reader, and is drawn for each request.

use actix_web::body::BoxBody;
use actix_web::http::StatusCode;
use actix_web::http::header::{CONTENT_TYPE, HeaderValue, LOCATION};
use actix_web::web::Bytes;
use actix_web::{HttpMessage, HttpRequest, HttpResponse, HttpResponseBuilder, Responder};
use askama::Template;

use super::assets;
use super::links::url;
use super::request::{Parameters, target};
use crate::accounts::Account;
use crate::federation::Release;
use crate::portal::Rendering;
use crate::{Problem, Visit};

static HTML: HeaderValue = HeaderValue::from_static("text/html; charset=utf-8");
/// Room enough for most.
const FRAME_BYTES: usize = 3 << 10;

pub(crate) struct Page {
    title: String,
    /// HTML.
    main: Bytes,
    /// What the search box holds; `None` for a page that has one of its own.
    query: Option<String>,
    scripts: Vec<&'static str>,
    status: StatusCode,
}

#[derive(Template)]
#[template(path = "frame.html")]
struct Frame<'a> {
    page: &'a Page,
    main: &'a str,
    assets: &'static str,
    banner: Option<&'a str>,
    account: Option<&'a Account>,
    /// On a shared portal, where to sign in and come back.
    sign_in: Option<String>,
    /// Where a shared portal has served the page some site's data.
    release: Option<Release>,
    /// The sites that a look-up would have asked.
    paused: &'a [String],
    has_library: bool,
}

#[derive(Template)]
#[template(path = "problem.html")]
struct Refusal<'a> {
    title: &'a str,
    detail: String,
}

impl Page {
    pub fn new(title: impl Into<String>, main: &impl Template) -> Result<Self, Problem> {
        draw(title, main).map(Self::from)
    }

    /// Fills the search box.
    #[must_use]
    pub fn query(self, query: &str) -> Self {
        Self { query: Some(query.to_owned()), ..self }
    }

    #[must_use]
    pub fn without_search(self) -> Self {
        Self { query: None, ..self }
    }

    /// Loads a module from `static/`. The page must work without it.
    #[must_use]
    pub fn script(mut self, name: &'static str) -> Self {
        self.scripts.push(name);
        self
    }

    /// For a form that is shown again with what was wrong.
    #[must_use]
    pub fn status(self, status: StatusCode) -> Self {
        Self { status, ..self }
    }

    pub(super) fn of_problem(request: &HttpRequest, problem: &Problem) -> Self {
        let title = problem.kind().2;
        let main = Refusal { title, detail: problem.sentence() }.render().unwrap_or_default();
        let page = Self::from(Rendering { title: title.to_owned(), body: main.into() });
        page.status(problem.kind().0).query(Parameters::of(request).get("q").unwrap_or_default())
    }

    pub(super) fn respond(
        &self,
        visit: &Visit,
        request: &HttpRequest,
        mut response: HttpResponseBuilder,
    ) -> HttpResponse {
        let has_data = |_: &Release| !visit.federation().served().is_nothing();
        let here = if request.method().is_safe() { target(request) } else { "/" };
        let frame = Frame {
            page: self,
            main: str::from_utf8(&self.main).unwrap_or_default(),
            assets: &assets::VERSION,
            banner: visit.settings.banner.as_deref(),
            account: visit.account(),
            sign_in: visit.shared.as_ref().map(|_| url("/sign-in", [("next", here)])),
            release: visit.federation().release().filter(has_data),
            paused: visit.unasked(),
            has_library: visit.libraries.is_offered(),
        };
        let mut html = String::with_capacity(FRAME_BYTES + self.main.len());
        if frame.render_into(&mut html).is_err() {
            html.clear();
        }
        response.insert_header((CONTENT_TYPE, HTML.clone())).body(html)
    }
}

impl Frame<'_> {
    /// Every page that lacks data has this notice. Data cannot imitate it, since quotes are escaped.
    fn is_complete(&self) -> bool {
        !self.main.contains(r#"id="incomplete""#)
            && self.page.status != StatusCode::SERVICE_UNAVAILABLE
    }
}

impl From<Rendering> for Page {
    fn from(Rendering { title, body }: Rendering) -> Self {
        let (query, scripts) = (Some(String::new()), Vec::new());
        Self { title, main: body, query, scripts, status: StatusCode::OK }
    }
}

impl Responder for Page {
    type Body = BoxBody;

    fn respond_to(self, request: &HttpRequest) -> HttpResponse {
        let visit = request.extensions().get::<Visit>().cloned();
        match visit {
            Some(visit) => self.respond(&visit, request, HttpResponse::build(self.status)),
            None => HttpResponse::from_error(Problem::internal("this route identifies nobody")),
        }
    }
}

/// The middle of a page, in the form in which it is cached.
pub(crate) fn draw(title: impl Into<String>, main: &impl Template) -> Result<Rendering, Problem> {
    Ok(Rendering { title: title.into(), body: main.render().map_err(Problem::internal)?.into() })
}

pub(crate) fn see_other(location: &str) -> HttpResponse {
    HttpResponse::SeeOther().insert_header((LOCATION, location)).finish()
}
