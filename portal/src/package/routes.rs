//! The package's addresses, its download and its JSON.

use std::time::Duration;

use actix_web::web::Bytes;
use actix_web::{HttpRequest, HttpResponse};
use futures_util::stream::{empty, poll_fn};
use serde::Serialize;
use tokio::sync::{Semaphore, mpsc};

use super::plan::Plan;
use super::withheld::Withheld;
use super::{Order, page};
use crate::audit::Action;
use crate::drawings::{Languages, VARIES};
use crate::federation::SiteReport;
use crate::structure::Refusal;
use crate::structure::breakdown::Choices;
use crate::web::Route;
use crate::web::links::url;
use crate::web::request::Parameters;
use crate::web::response::attachment;
use crate::{Problem, Question, Visit};

pub(super) const PAGE: &str = "/package";
pub(super) const ZIP: &str = "/api/v1/package.zip";

/// Each holds its plan, and at times a scan and its picture.
static DOWNLOADS: Semaphore = Semaphore::const_new(16);

/// How many pieces wait for a slow reader, and how long one that has stopped keeps its turn.
const WAITING_PIECES: usize = 4;
const LONGEST_STALL: Duration = Duration::from_mins(2);

pub(crate) fn routes() -> Vec<Route> {
    vec![
        Route::get(PAGE, page::show).heavy().audited(Action::LookUp),
        Route::get("/api/v1/package", describe).heavy().audited(Action::LookUp),
        Route::get(ZIP, download).heavy().audited(Action::Download),
    ]
}

/// A request for a package.
pub(super) struct Asked {
    pub order: Order,
    /// The parameters that name the item and the choices, which every link keeps.
    pub kept: Vec<(String, String)>,
}

impl Asked {
    pub fn read(request: &HttpRequest) -> Result<Self, Problem> {
        let parameters = Parameters::of(request);
        let given = |name: &str| parameters.get(name).filter(|value| !value.trim().is_empty());
        // As for a bill, a serial picks among lines; it does not name a unit.
        let question = Question::from_parameters(|name| given(name).filter(|_| name != "serial"))?;
        let pairs = form_urlencoded::parse(request.query_string().as_bytes()).into_owned();
        let pairs = pairs.filter(|(name, value)| name != "partial" && !value.trim().is_empty());
        // A form sends one for each right.
        let (rights, kept): (Vec<_>, Vec<_>) = pairs.partition(|(name, _)| name == "level");
        let rights: Vec<String> = rights.into_iter().map(|(_, right)| right).collect();
        let Choices { as_of, lot, usable_on, variant, order: settings, preferences, .. } =
            Choices::of(request)?;
        let order = Order {
            question,
            level: (!rights.is_empty()).then(|| rights.join(",")),
            as_of,
            serial: given("serial").map(str::to_owned),
            lot,
            usable_on,
            variant,
            settings,
            preferences,
            language: Languages::stated(request),
            partial: parameters.flag("partial")?,
        };
        Ok(Self { order, kept })
    }

    /// The same request at `path`, with more parameters.
    pub fn at(&self, path: &str, more: &[(&str, &str)]) -> String {
        let kept = self.kept.iter().map(|(name, value)| (name.as_str(), value.as_str()));
        url(path, kept.chain(more.iter().copied()))
    }

    /// It names the level and the language, so that a link means the same whatever the default is.
    pub fn download(&self, plan: &Plan) -> String {
        let mut more = vec![("level", plan.access_level.as_str())];
        let is_named = self.kept.iter().any(|(name, _)| name == "language");
        let language =
            self.order.language.as_deref().filter(|_| !is_named && !plan.languages().is_empty());
        more.extend(language.map(|it| ("language", it)));
        more.extend((!plan.complete).then_some(("partial", "true")));
        self.at(ZIP, &more)
    }

    /// The page of the same package in another language.
    pub fn in_language(&self, language: &str, level: &str) -> String {
        let kept = self.kept.iter().map(|(name, value)| (name.as_str(), value.as_str()));
        let kept = kept.filter(|(name, _)| *name != "language");
        url(PAGE, kept.chain([("language", language), ("level", level)]))
    }
}

#[derive(Serialize)]
struct Description<'a> {
    query: &'a str,
    download: String,
    #[serde(flatten)]
    plan: &'a Plan,
    withheld: Vec<Withheld>,
    choices: Vec<serde_json::Value>,
    sites: &'a [SiteReport],
}

async fn describe(visit: Visit, request: HttpRequest) -> Result<HttpResponse, Refusal> {
    let asked = Asked::read(&request)?;
    let plan = &visit.draft_package(&asked.order).await?.plan;
    let withheld = visit.withheld(Some(plan), &asked.order).await?;
    let choices = plan.choices.iter().map(|choice| {
        let options = choice.options.iter();
        let options =
            options.map(|(label, prefer)| serde_json::json!({ "label": label, "prefer": prefer }));
        serde_json::json!({ "part": choice.part, "options": options.collect::<Vec<_>>() })
    });
    let (query, download) = (&asked.order.question.text, asked.download(plan));
    let (choices, sites) = (choices.collect(), &plan.sites);
    Ok(HttpResponse::Ok().insert_header(VARIES).json(Description {
        query,
        download,
        plan,
        withheld,
        choices,
        sites,
    }))
}

async fn download(visit: Visit, request: HttpRequest) -> Result<HttpResponse, Refusal> {
    let Asked { order, .. } = Asked::read(&request)?;
    let turn = DOWNLOADS.try_acquire().map_err(|_| Problem::Busy)?;
    let package = visit.package(&order).await?;
    let mut response = HttpResponse::Ok();
    response
        .content_type("application/zip")
        .insert_header(VARIES)
        .insert_header(attachment(&order.question.text, "package.zip"))
        .insert_header(("pdml-package-level", package.level()));

    if request.method().as_str() == "HEAD" {
        return Ok(response.streaming(empty::<Result<Bytes, Problem>>()));
    }

    // `None` ends the body well. If the channel closes without it, the connection is broken off, so
    // that half an archive is not taken for a whole one.
    let (sender, mut receiver) = mpsc::channel::<Option<Bytes>>(WAITING_PIECES);
    let packing = async move {
        let _turn = turn;
        let send = async |piece: Option<Bytes>| {
            let sent = sender.send_timeout(piece, LONGEST_STALL).await;
            sent.map_err(|_| Problem::internal("its reader has gone"))
        };
        let written =
            Box::pin(package.write(async |piece: Vec<u8>| send(Some(piece.into())).await)).await;
        match written {
            Ok(_) => drop(send(None).await),
            Err(cause) => tracing::warn!(%cause, "a package was broken off"),
        }
    };
    actix_web::rt::spawn(packing);
    Ok(response.streaming(poll_fn(move |context| {
        receiver.poll_recv(context).map(|piece| match piece {
            Some(piece) => piece.map(Ok),
            None => Some(Err(Problem::internal("the package was broken off"))),
        })
    })))
}
