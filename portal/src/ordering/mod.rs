//! What can be ordered for an item, and what a buyer should know first.
//!
//! An [`Entry`] is what one look-up says of one item. The [`Catalogue`] looks up the items that
//! entries lead to, and an [`Advice`] is the result of a walk through them.

mod advice;
mod catalogue;
mod entry;
mod source_code;
mod sources;
mod step;
mod terms;
mod testimony;
mod walk;

use std::sync::Arc;

use actix_web::HttpResponse;
use askama::Template;
use serde::Serialize;

pub(crate) use advice::{Advice, Outcome};
pub(crate) use catalogue::Catalogue;
pub(crate) use entry::{Entry, Label};
pub(crate) use testimony::Note;

use crate::audit::Action;
use crate::federation::{Release, SiteReport};
use crate::lookup::Bulk;
use crate::web::links::url;
use crate::web::request::Parameters;
use crate::web::tasks::{Shown, Task};
use crate::web::{Page, Route};
use crate::{Problem, Question, Visit};

/// More choices than this are listed, and not each described.
const MOST_DESCRIBED: usize = 3;

#[derive(Serialize, Template)]
#[template(path = "ordering/order.html")]
struct Answer {
    query: String,
    complete: bool,
    /// One for each exact match.
    items: Vec<Advice>,
    sites: Vec<SiteReport>,
    #[serde(flatten)]
    release: Option<Release>,
}

pub(crate) fn routes() -> Vec<Route> {
    vec![
        Route::get("/order", page).audited(Action::LookUp),
        Route::get("/api/v1/order", json).audited(Action::LookUp),
    ]
}

/// A part that is only drawn or designed has nothing to say to a buyer.
pub(crate) fn tasks(shown: &Shown) -> Vec<Task> {
    use pdml_toolkit::access::supply::{Term, ends_supply};
    let bears_on_ordering = |term: &Term| match term {
        Term::Line(line) => line.smr_code.is_some(),
        Term::Status(status, _) => ends_supply(status),
        Term::Component(..) => false,
        _ => true,
    };
    let has_data = shown.item.is_some_and(|item| {
        let terms = || shown.lookup.integration.terms(&item.focus);
        item.stock.is_some() || terms().iter().any(|told| bears_on_ordering(&told.term))
    });
    has_data.then(|| shown.task("What to order", "/order")).into_iter().collect()
}

async fn page(visit: Visit, parameters: Parameters) -> Result<Page, Problem> {
    let answer = Answer::to(&parameters.question()?, &visit).await?;
    Ok(Page::new(format!("What to order · {}", answer.query), &answer)?.query(&answer.query))
}

async fn json(visit: Visit, parameters: Parameters) -> Result<HttpResponse, Problem> {
    Ok(HttpResponse::Ok().json(Answer::to(&parameters.question()?, &visit).await?))
}

impl Answer {
    async fn to(question: &Question, visit: &Visit) -> Result<Self, Problem> {
        let (lookup, views) = (visit.look_up(question).await, visit.views.clone());
        let mut bulk = Bulk::new(visit);
        bulk.heed(&lookup);
        let roots = visit.work(move || Ok(Entry::all(&lookup, &views))).await?;
        let mut catalogue = Catalogue::gather(&mut bulk, &visit.views, &roots, true).await?;
        let stops = roots.iter().flat_map(|root| {
            let walks = [false, true].map(|resort| walk::Walk::from(root, &catalogue, resort));
            walks.into_iter().flat_map(|walk| walk.reached).map(|stop| stop.entry)
        });
        let unrated = stops.flat_map(|entry| {
            let is_rated = |cage: &str| {
                entry.issuers.iter().any(|issuer| issuer.cage == cage && issuer.status.is_some())
            };
            entry.references.cages().filter(move |cage| !is_rated(cage)).map(str::to_owned)
        });
        let unrated = unrated.collect();
        catalogue.ask_about(unrated, visit.federation(), &mut bulk.sites).await;

        let complete = bulk.is_complete();
        let advise = move |root: &Arc<Entry>| Advice::on(root, &catalogue, complete);
        let items = visit.work(move || Ok(roots.iter().map(advise).collect())).await?;
        let release = visit.federation().release();
        Ok(Self { query: question.text.clone(), complete, items, sites: bulk.sites, release })
    }

    fn look_up_url(&self) -> String {
        url("/lookup", [("q", self.query.as_str())])
    }
}

impl Advice {
    /// The class of the box that holds the answer.
    fn tone(&self) -> &'static str {
        match self.outcome {
            Outcome::Itself | Outcome::Instead | Outcome::Either => "go",
            Outcome::Disputed | Outcome::Unknown => "wait",
            Outcome::Nothing => "stop",
        }
    }
}
