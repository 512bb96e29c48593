//! The routes under `/api/v1/library`.

use actix_web::HttpResponse;
use serde_json::{Value, json};

use super::asked::Asked;
use super::like::Likes;
use super::write::{self, Request, Wish, json};
use crate::changes::Format;
use crate::web::request::Parameters;
use crate::web::response::attachment;
use crate::{Problem, Visit, sheets};

const JSON: &str = "application/json";

pub(super) async fn families(
    visit: Visit,
    asked: Asked,
    parameters: Parameters,
) -> Result<HttpResponse, Problem> {
    let request = request(&asked, &parameters)?;
    let wish = Wish::Families(asked.get("q").map(str::to_owned));
    Ok(table(request.format, "families", visit.library(wish, request).await?.bytes))
}

pub(super) async fn parts(
    visit: Visit,
    asked: Asked,
    parameters: Parameters,
) -> Result<HttpResponse, Problem> {
    let (holdings, family, own) =
        (visit.holdings().await?, asked.family()?.to_owned(), asked.clone());
    visit.name_subject(&family);
    let request = request(&asked, &parameters)?;
    let (format, name) = (request.format, family.clone());
    let written = visit.work(move || {
        let query = own.query(&holdings.catalogue.form(holdings.family(&family)?)?)?;
        write::answer(&holdings, &Wish::Parts(family, query), &request)
    });
    Ok(table(format, &name, written.await?.bytes))
}

pub(super) async fn export(
    visit: Visit,
    asked: Asked,
    parameters: Parameters,
) -> Result<HttpResponse, Problem> {
    let family = asked.get("family");
    let wish = Wish::Export(family.map(str::to_owned));
    let written = visit.library(wish, request(&asked, &parameters)?).await?;
    let name = attachment(family.unwrap_or("library"), "p21");
    Ok(HttpResponse::Ok().content_type("model/step").insert_header(name).body(written.bytes))
}

pub(super) async fn family(visit: Visit, asked: Asked) -> Result<HttpResponse, Problem> {
    visit.name_subject(asked.family()?);
    let holdings = visit.holdings().await?;
    let answer = visit.work(move || {
        let described = json::described(
            &holdings.catalogue,
            holdings.family(asked.family()?)?,
            &asked.language,
        );
        Ok(json::framed(&holdings, &holdings.lacks(), described))
    });
    Ok(object(&answer.await?))
}

pub(super) async fn like(visit: Visit, parameters: Parameters) -> Result<HttpResponse, Problem> {
    let likes = Likes::of(&visit, &parameters.question()?).await?;
    let (sites, release) = (&likes.sites, visit.federation().release());
    let mut answer = json!(likes);
    answer["complete"] = sites.iter().all(|it| it.detail.is_none()).into();
    json::extend(&mut answer, json!(release));
    Ok(object(&answer))
}

fn request(asked: &Asked, parameters: &Parameters) -> Result<Request, Problem> {
    let format = asked.get("format").map_or(Ok(Format::Json), str::parse)?;
    let language = asked.get("lang").unwrap_or_default().to_owned();
    Ok(Request { format, language, partial: parameters.flag("partial")? })
}

fn table(format: Format, name: &str, bytes: Vec<u8>) -> HttpResponse {
    let mut response = HttpResponse::Ok();
    match format {
        Format::Text => response.content_type("text/plain; charset=utf-8"),
        Format::Json => response.content_type(JSON),
        Format::Csv => response.content_type(sheets::CSV).insert_header(attachment(name, "csv")),
        Format::Xlsx => response.content_type(sheets::XLSX).insert_header(attachment(name, "xlsx")),
    };
    response.body(bytes)
}

fn object(answer: &Value) -> HttpResponse {
    HttpResponse::Ok().content_type(JSON).body(format!("{answer:#}\n"))
}
