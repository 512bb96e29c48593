//! `GET /api/v1/unit`, `/api/v1/unit/differences` and `/api/v1/trace`.

use actix_web::HttpResponse;

use super::Asked;
use super::asked::Format;
use super::reports::{OF_DESIGN, OF_TRACE, OF_UNIT};
use crate::audit::Action;
use crate::structure::{Bill, Refusal};
use crate::web::Route;
use crate::web::response::{attachment, download};
use crate::{Visit, sheets};

pub(super) const UNIT: &str = "/api/v1/unit";
pub(super) const DIFFERENCES: &str = "/api/v1/unit/differences";
pub(super) const TRACE: &str = "/api/v1/trace";

pub(super) fn routes() -> [Route; 3] {
    [
        Route::get(UNIT, async |visit: Visit, asked: Asked| {
            let kind = asked.sheet()?;
            respond(&visit, &asked, [OF_UNIT, kind], visit.unit(&asked).await?)
        }),
        Route::get(DIFFERENCES, async |visit: Visit, asked: Asked| {
            respond(&visit, &asked, [OF_DESIGN, "differences"], visit.differences(&asked).await?)
        }),
        Route::get(TRACE, async |visit: Visit, asked: Asked| {
            respond(&visit, &asked, [OF_TRACE, "trace"], visit.holders(&asked).await?)
        }),
    ]
    .map(|route| route.heavy().audited(Action::Download))
}

/// `kind` goes in the file's name.
fn respond(
    visit: &Visit,
    asked: &Asked,
    [page, kind]: [&str; 2],
    bill: Bill,
) -> Result<HttpResponse, Refusal> {
    let subject = visit.subject().unwrap_or_default();
    let (content_type, ending) = match asked.format(&visit.views, page)? {
        Format::Text => ("text/plain; charset=utf-8", None),
        Format::Json => ("application/json", None),
        Format::Csv => (sheets::CSV, Some(format!("{kind}.csv"))),
        Format::Xlsx => (sheets::XLSX, Some(format!("{kind}.xlsx"))),
        Format::Report(view) => return Ok(download(&subject, view.name(), bill.bytes)),
    };
    let mut response = HttpResponse::Ok();
    if let Some(ending) = ending {
        response.insert_header(attachment(&subject, &ending));
    }
    Ok(response.content_type(content_type).body(bill.bytes))
}
