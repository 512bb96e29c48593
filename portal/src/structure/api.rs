//! `GET /api/v1/bom`, `/api/v1/where-used` and `/api/v1/compare`.

use actix_web::HttpResponse;

use super::asked::Asked;
use super::comparison::Sides;
use super::write::Cover;
use super::{Caller, Format, Refusal, Request, lacks, passed_over};
use crate::audit::Action;
use crate::web::Route;
use crate::web::request::Parameters;
use crate::web::response::attachment;
use crate::{Problem, Visit, sheets};

pub(super) const BOM: &str = "/api/v1/bom";
pub(super) const WHERE_USED: &str = "/api/v1/where-used";
pub(super) const COMPARE: &str = "/api/v1/compare";

pub(super) fn routes() -> [Route; 3] {
    [Route::get(BOM, bom), Route::get(WHERE_USED, where_used), Route::get(COMPARE, compare)]
        .map(|route| route.heavy().audited(Action::Download))
}

async fn bom(visit: Visit, asked: Asked, parameters: Parameters) -> Result<HttpResponse, Refusal> {
    let request = read(&asked, &parameters)?;
    let bill = visit.bill(request.clone()).await?;
    Ok(respond(&request, if request.totals { "totals" } else { "bom" }, bill.bytes))
}

async fn where_used(
    visit: Visit,
    asked: Asked,
    parameters: Parameters,
) -> Result<HttpResponse, Refusal> {
    let request = read(&asked, &parameters)?;
    let bill = visit.where_used(request.clone()).await?;
    Ok(respond(&request, if request.totals { "end-items" } else { "where-used" }, bill.bytes))
}

async fn compare(
    visit: Visit,
    asked: Asked,
    parameters: Parameters,
) -> Result<HttpResponse, Refusal> {
    let request = read(&asked, &parameters)?;
    if matches!(request.format, Format::Tree | Format::Step | Format::Xml) {
        let cause = "a comparison comes as json, csv or xlsx".to_owned();
        return Err(Problem::InvalidRequest(cause).into());
    }
    let (comparison, sites) = visit.comparison(&request, Sides::of(&asked)?).await?;
    let (faults, release) = (lacks(&sites), visit.federation().release());
    if comparison.pair.is_none() && faults.is_empty() {
        return Err(comparison.nothing_to_compare());
    }
    let asked = request.clone();
    let write = move || {
        let warnings = [passed_over(&sites), comparison.warnings()].concat();
        let (request, day, sites) = (&asked, comparison.day, &sites[..]);
        Cover { request, day, sites, warnings: &warnings, faults: &faults, release }
            .comparison(&comparison)
    };
    Ok(respond(&request, "comparison", visit.work(write).await?))
}

fn read(asked: &Asked, parameters: &Parameters) -> Result<Request, Problem> {
    asked.refuse_misspellings()?;
    let request = asked.request()?;
    Ok(Request {
        totals: parameters.flag("totals")?,
        count: asked.count("count")?,
        partial: parameters.flag("partial")?,
        format: asked.get("format").map_or(Ok(Format::Json), str::parse)?,
        caller: Caller::Api,
        ..request
    })
}

/// `kind` goes in the file's name.
fn respond(request: &Request, kind: &str, bytes: Vec<u8>) -> HttpResponse {
    let (content_type, extension) = match request.format {
        Format::Tree => ("text/plain; charset=utf-8", None),
        Format::Json => ("application/json", None),
        Format::Csv => (sheets::CSV, Some("csv")),
        Format::Step => ("model/step", Some("stp")),
        Format::Xml => ("application/xml; charset=utf-8", Some("xml")),
        Format::Xlsx => (sheets::XLSX, Some("xlsx")),
    };
    let mut response = HttpResponse::Ok();
    if let Some(extension) = extension {
        response.insert_header(attachment(request.text(), &format!("{kind}.{extension}")));
    }
    response.content_type(content_type).body(bytes)
}
