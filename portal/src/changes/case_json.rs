//! `GET /api/v1/change`.

use actix_web::HttpResponse;
use pdml_toolkit::access::changes::{AffectedPart, Case, Step};
use pdml_toolkit::access::{Claim, DocumentRef, PartRef};
use serde::Serialize;
use serde_json::{Value, json};

use super::case_page::stated_steps;
use super::gather::{self, Gathered};
use super::wording::{address, case_url, way_name};
use crate::federation::{Release, SiteReport};
use crate::web::links::Address;
use crate::web::request::Parameters;
use crate::{Problem, Visit};

#[derive(Serialize)]
struct Answer<'a> {
    query: &'a str,
    complete: bool,
    cases: Vec<Value>,
    sites: Vec<SiteReport>,
    #[serde(flatten)]
    release: Option<Release>,
}

pub(super) async fn send(visit: Visit, parameters: Parameters) -> Result<HttpResponse, Problem> {
    let lookup = visit.look_up(&parameters.question()?).await;
    let Gathered { sites, found, .. } = gather::cases(&visit, &lookup).await?;
    Ok(HttpResponse::Ok().json(Answer {
        query: &lookup.question.text,
        complete: gather::lacks(&sites).is_empty(),
        cases: visit.work(move || Ok(found.iter().map(case).collect())).await?,
        sites,
        release: visit.federation().release(),
    }))
}

fn case(case: &Case) -> Value {
    let incorporated = case.incorporations.iter().map(|it| {
        json!({ "document": document(&it.document), "revision": it.revision.as_deref(), "site": &*it.source })
    });
    json!({
        "kind": case.kind.name().replace(' ', "_"),
        "number": &*case.head.number,
        "cage": case.head.cage.as_deref(),
        "title": case.title.as_deref(),
        "decision": case.decision.word(),
        "url": case_url(case),
        "steps": stated_steps(case).iter().map(step).collect::<Value>(),
        "incorporated_in": incorporated.collect::<Value>(),
    })
}

fn step(Claim { value: step, sources }: &Claim<Step>) -> Value {
    let follows = step.follows.iter().map(|it| {
        json!({ "document": document(&it.document), "disposition": it.disposition.as_deref(), "date": it.date.as_deref() })
    });
    let documents = step.documents.iter().map(|it| {
        json!({
            "document": document(&it.document),
            "revision": it.revision.as_deref(),
            "new_revision": it.new_revision.as_deref(),
            "description": it.description.as_deref(),
        })
    });
    let effectivity = step.effectivity.iter().map(|it| {
        json!({
            "part": it.part.as_ref().map(part),
            "serial_from": it.serials[0].as_deref(),
            "serial_to": it.serials[1].as_deref(),
            "lot": it.lot.as_deref(),
            "date_from": it.dates[0].as_deref(),
            "date_to": it.dates[1].as_deref(),
            "incorporation": it.way.map(way_name),
        })
    });
    let details =
        step.details.iter().map(|(name, text)| json!({ "name": &**name, "text": &**text }));
    json!({
        "stage": step.stage.name().replace(' ', "_"),
        "document": document(&step.document),
        "revision": step.revision.as_deref(),
        "superseded": step.is_superseded,
        "date": step.date.as_deref(),
        "title": step.title.as_deref(),
        "status": step.status.as_deref(),
        "follows": follows.collect::<Value>(),
        "parts": step.parts.iter().map(affected).collect::<Value>(),
        "documents": documents.collect::<Value>(),
        "effectivity": effectivity.collect::<Value>(),
        "details": details.collect::<Value>(),
        "sites": sources.iter().map(|it| &**it).collect::<Value>(),
    })
}

fn affected(it: &AffectedPart) -> Value {
    let [own, new, assembly] =
        [&it.part, &it.new_part, &it.assembly].map(|it| it.as_ref().map(part));
    json!({ "part": own, "new_part": new, "assembly": assembly })
}

fn part(it: &PartRef) -> Value {
    json!({ "number": &*it.number, "cage": it.cage.as_deref(), "url": Address::of_part(it).page() })
}

fn document(it: &DocumentRef) -> Value {
    json!({ "number": &*it.number, "cage": it.cage.as_deref(), "url": address(it).page() })
}
