//! `GET /api/v1/bom`.

use actix_web::{HttpRequest, HttpResponse};

use super::{Caller, Format, Refusal, Request};
use crate::audit::Action;
use crate::web::Route;
use crate::web::request::Parameters;
use crate::web::response::attachment;
use crate::{Problem, Question, Visit, sheets};

pub(crate) fn routes() -> Vec<Route> {
    vec![Route::get("/api/v1/bom", bom).audited(Action::Download)]
}

async fn bom(visit: Visit, request: HttpRequest) -> Result<HttpResponse, Refusal> {
    let request = read(&request)?;
    let (content_type, extension) = match request.format {
        Format::Tree => ("text/plain; charset=utf-8", None),
        Format::Json => ("application/json", None),
        Format::Csv => (sheets::CSV, Some("csv")),
        Format::Step => ("model/step", Some("stp")),
        Format::Xlsx => (sheets::XLSX, Some("xlsx")),
    };
    let mut response = HttpResponse::Ok();
    if let Some(extension) = extension {
        let subject = request.question.as_ref().map_or("", |question| &question.text);
        let kind = if request.totals { "totals" } else { "bom" };
        response.insert_header(attachment(subject, &format!("{kind}.{extension}")));
    }
    Ok(response.content_type(content_type).body(visit.bill(request).await?.bytes))
}

fn read(request: &HttpRequest) -> Result<Request, Problem> {
    let parameters = Parameters::of(request);
    let given = |name: &str| parameters.get(name).filter(|value| !value.trim().is_empty());
    // Here a serial picks among lines; it does not name a unit.
    let question = Question::from_parameters(|name| given(name).filter(|_| name != "serial"))?;
    let pairs = form_urlencoded::parse(request.query_string().as_bytes());
    let preferences = pairs.filter(|(name, value)| name == "prefer" && !value.trim().is_empty());
    Ok(Request {
        question: Some(question),
        totals: parameters.flag("totals")?,
        as_of: given("as_of").or(given("as-of")).map(str::parse).transpose()?,
        serial: given("serial").map(str::to_owned),
        preferences: preferences.map(|(_, value)| value.into_owned()).collect(),
        partial: parameters.flag("partial")?,
        format: given("format").map_or(Ok(Format::Json), str::parse)?,
        caller: Caller::Api,
    })
}
