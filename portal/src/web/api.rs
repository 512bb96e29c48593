//! The routes under `/api/v1` that resolve a query and give views.

use actix_web::HttpResponse;
use actix_web::web::Path;

use super::request::Parameters;
use super::response::{XML, download};
use crate::structure::Excerpt;
use crate::{Problem, Visit};

type Reply = Result<HttpResponse, Problem>;

pub(super) async fn resolve(visit: Visit, parameters: Parameters) -> Reply {
    let question = parameters.recent_question()?;
    let (lookup, views) = (visit.look_up(&question).await, visit.views.clone());
    let json = visit.render(&lookup, "json".to_owned(), move |it| it.to_json(&views)).await?;
    Ok(HttpResponse::Ok().content_type("application/json").body(json.body))
}

pub(super) async fn views(visit: Visit) -> HttpResponse {
    let views = visit.views.all().map(|view| serde_json::json!({ "name": view.name(), "title": view.title(), "root": view.root() }));
    HttpResponse::Ok().json(serde_json::json!({ "views": views.collect::<Vec<_>>() }))
}

pub(super) async fn dtd(visit: Visit, name: Path<String>) -> Reply {
    let dtd = visit.any_view(&name)?.dtd();
    Ok(HttpResponse::Ok().content_type("application/xml-dtd; charset=utf-8").body(dtd))
}

pub(super) async fn xsd(visit: Visit, name: Path<String>) -> Reply {
    Ok(HttpResponse::Ok().content_type(XML).body(visit.any_view(&name)?.xsd()))
}

pub(super) async fn xml(visit: Visit, name: Path<String>, parameters: Parameters) -> Reply {
    let view = visit.view(&name)?;
    let (question, partial) = (parameters.recent_question()?, parameters.flag("partial")?);
    let (excerpt, lookup) = (Excerpt::of(&parameters)?, visit.look_up(&question).await);
    let what = format!("{name}.xml{}", excerpt.query());
    let xml = visit.render(&lookup, what, move |it| it.excerpt_to_xml(&view, &excerpt, partial));
    Ok(download(&question.text, &name, xml.await?.body))
}
