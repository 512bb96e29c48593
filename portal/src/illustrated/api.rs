//! What a request under `/illustrated` is about, and that as JSON.

use std::sync::Arc;

use actix_web::HttpResponse;
use pdml_toolkit::access::topics::DataKind;
use serde_json::{Value, json};

use super::figure::{Choice, Figure};
use super::manual::{self, Heading, Manual};
use super::places::{self, Place, Spot};
use super::sheets::Sheets;
use crate::files::Plate;
use crate::web::request::Parameters;
use crate::{Lookup, Problem, Visit};

pub(super) enum Answer {
    /// Where an item is called out. Never nowhere.
    Places(Arc<Lookup>, Vec<Place>),
    Contents(Arc<Manual>),
    Figure(Box<Opened>),
}

pub(super) struct Opened {
    pub manual: Arc<Manual>,
    pub choice: Choice,
    pub figure: Figure,
    pub sheets: Sheets,
}

impl Answer {
    pub async fn to(visit: &Visit, parameters: &Parameters) -> Result<Self, Problem> {
        let manual = if let Some(number) = parameters.get("manual") {
            Manual::open(visit, number).await?
        } else {
            let lookup = visit.look_up(&parameters.question()?).await;
            let places = places::of_items(&lookup, lookup.exact_items());
            if !places.is_empty() {
                return Ok(Self::Places(lookup, places));
            }
            if manual::matched(&lookup).is_none() {
                return Err(
                    lookup.lacking(format!("no parts manual lists {:?}", lookup.question.text))
                );
            }
            Manual::of(visit, lookup).await?
        };
        let Some(choice) = Choice::of(parameters) else { return Ok(Self::Contents(manual)) };
        let (own, asked) = (Arc::clone(&manual), choice.clone());
        let figure = visit.work(move || Figure::new(&own, &asked)).await?;
        let sheets = Sheets::of(visit, &manual, &figure, &choice).await?;
        Ok(Self::Figure(Box::new(Opened { manual, choice, figure, sheets })))
    }
}

pub(super) async fn send(visit: Visit, parameters: Parameters) -> Result<HttpResponse, Problem> {
    let answer = Answer::to(&visit, &parameters).await?;
    let written = visit.work(move || {
        Ok(match answer {
            Answer::Places(lookup, places) => {
                lookup.framed(&json!({ "places": places.iter().map(place).collect::<Vec<_>>() }))
            }
            Answer::Contents(manual) => manual.lookup.framed(&contents(&manual)),
            Answer::Figure(opened) => opened.manual.lookup.framed(&figure(&opened)),
        }
        .to_string())
    });
    Ok(HttpResponse::Ok().content_type("application/json").body(written.await?))
}

fn place(place: &Place) -> Value {
    let mut value = json!(place.spot);
    value["title"] = json!(place.title.as_deref());
    value["sites"] = place.sites.iter().map(ToString::to_string).collect();
    value
}

fn contents(manual: &Manual) -> Value {
    let figure = |Heading { number, title, .. }: &Heading| {
        let url = Spot::new(manual.number(), number, None).page(&[]);
        json!({ "figure": number.as_str(), "title": title.as_deref(), "url": url })
    };
    json!({
        "manual": manual.number().as_str(),
        "figures": manual.figures.iter().map(figure).collect::<Vec<_>>(),
        "models": manual.codes(),
    })
}

fn figure(Opened { manual, choice, figure, sheets }: &Opened) -> Value {
    json!({
        "manual": manual.number().as_str(),
        "figure": figure.spot.figure.as_str(),
        "title": figure.title.as_deref(),
        "site": figure.site.as_deref(),
        "master": manual.grant(DataKind::Structure).map(|grant| &grant.site),
        "other_lists": figure.others,
        "model": figure.model,
        "lines": figure.rows,
        "lines_for_other_models": figure.left_out,
        "sheets": sheets.plates.iter().map(sheet).collect::<Vec<_>>(),
        "more_sheets": sheets.is_cut,
        "url": figure.spot.page(&choice.kept()),
    })
}

fn sheet(plate: &Plate) -> Value {
    let hotspots = plate.spots().iter().map(|it| json!({ "item": it.callout, "area": it.area }));
    json!({
        "site": plate.file.site,
        "name": plate.file.name,
        "original": plate.file.original(),
        "picture": plate.picture(),
        "width": plate.canvas.as_ref().map(|canvas| canvas.width),
        "height": plate.canvas.as_ref().map(|canvas| canvas.height),
        "hotspots": hotspots.collect::<Vec<_>>(),
    })
}
