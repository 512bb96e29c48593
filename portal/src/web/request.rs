//! What a request asks for.

use std::cell::RefCell;
use std::collections::HashMap;
use std::future::{Ready, ready};
use std::io::ErrorKind;
use std::rc::Rc;
use std::time::Duration;

use actix_web::dev::{Payload, ServiceRequest};
use actix_web::error::PayloadError;
use actix_web::http::header::{CACHE_CONTROL, PRAGMA};
use actix_web::{FromRequest, HttpMessage, HttpRequest};
use futures_util::{StreamExt, stream};
use tokio::time::{Instant, timeout_at};

use crate::federation::Freshness;
use crate::{Problem, Question};

const SLOWEST_BODY: Duration = Duration::from_mins(2);

/// By each thread, since reading a number in every way takes longer than serving its cached page.
const QUESTIONS_KEPT: usize = 512;
/// A longer one's question is not kept.
const USUAL_QUERY_BYTES: usize = 100;

/// The query string. Where a name comes twice, the first counts.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(crate) struct Parameters(Vec<(String, String)>);

impl FromRequest for Parameters {
    type Error = Problem;
    type Future = Ready<Result<Self, Problem>>;

    fn from_request(request: &HttpRequest, _: &mut Payload) -> Self::Future {
        ready(Ok(Self::of(request)))
    }
}

impl Parameters {
    pub fn of(request: &HttpRequest) -> Self {
        Self::read(request.query_string())
    }

    pub fn read(query: &str) -> Self {
        Self(form_urlencoded::parse(query.as_bytes()).into_owned().collect())
    }

    pub fn get(&self, name: &str) -> Option<&str> {
        self.0.iter().find(|(given, _)| given == name).map(|(_, value)| value.as_str())
    }

    pub fn question(&self) -> Result<Question, Problem> {
        Question::from_parameters(|name| self.get(name))
    }

    /// As [`Self::question`], for a route whose answers are cached.
    pub fn recent_question(&self) -> Result<Rc<Question>, Problem> {
        thread_local! {
            static READ: RefCell<HashMap<Parameters, Rc<Question>>> = RefCell::default();
        }
        READ.with_borrow_mut(|read| {
            if let Some(question) = read.get(self) {
                return Ok(Rc::clone(question));
            }
            let question = Rc::new(self.question()?);
            let bytes = self.0.iter().map(|(name, value)| name.len() + value.len() + 2);
            if bytes.sum::<usize>() <= USUAL_QUERY_BYTES {
                if read.len() == QUESTIONS_KEPT {
                    read.clear();
                }
                read.insert(self.clone(), Rc::clone(&question));
            }
            Ok(question)
        })
    }

    pub fn flag(&self, name: &str) -> Result<bool, Problem> {
        match self.get(name).map(str::to_ascii_lowercase).as_deref() {
            None | Some("false" | "0") => Ok(false),
            Some("true" | "1") => Ok(true),
            Some(_) => Err(Problem::InvalidRequest(format!("{name}= takes true or false"))),
        }
    }
}

/// Its path and query.
pub(crate) fn target(request: &HttpRequest) -> &str {
    request.uri().path_and_query().map_or("/", |target| target.as_str())
}

/// A browser's reload button sends `max-age=0`.
pub(super) fn freshness(request: &HttpRequest) -> Freshness {
    let says = |wanted: &str| {
        let headers = request.headers();
        let lines = headers.get_all(CACHE_CONTROL).chain(headers.get_all(PRAGMA));
        let mut directives = lines.filter_map(|it| it.to_str().ok()).flat_map(|it| it.split(','));
        directives.any(|directive| directive.trim().eq_ignore_ascii_case(wanted))
    };
    match (says("no-cache"), says("max-age=0")) {
        (true, _) => Freshness::Live,
        (false, true) => Freshness::Reload,
        (false, false) => Freshness::Usual,
    }
}

/// Ends a body that takes too long to arrive, which would keep its request's turn.
pub(super) fn hurry_body(request: &mut ServiceRequest) {
    if request.method().is_safe() {
        return;
    }
    let deadline = Instant::now() + SLOWEST_BODY;
    let pieces = stream::unfold(Some(request.take_payload()), move |body| async move {
        let mut body = body?;
        match timeout_at(deadline, body.next()).await {
            Ok(piece) => Some((piece?, Some(body))),
            Err(_) => Some((Err(PayloadError::Io(ErrorKind::TimedOut.into())), None)),
        }
    });
    request.set_payload(Payload::from(pieces.fuse().boxed_local()));
}
