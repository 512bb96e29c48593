//! `GET /api/v1/unit` and `/api/v1/trace`.

use actix_web::HttpResponse;

use super::Asked;
use super::asked::Format;
use crate::audit::Action;
use crate::structure::{Bill, Refusal};
use crate::web::Route;
use crate::web::response::attachment;
use crate::{Visit, sheets};

pub(super) const UNIT: &str = "/api/v1/unit";
pub(super) const TRACE: &str = "/api/v1/trace";

pub(super) fn routes() -> [Route; 2] {
    [
        Route::get(UNIT, async |visit: Visit, asked: Asked| {
            let kind = if asked.flag("history")? { "history" } else { "installed" };
            respond(&visit, &asked, kind, visit.unit(&asked).await?)
        }),
        Route::get(TRACE, async |visit: Visit, asked: Asked| {
            respond(&visit, &asked, "trace", visit.holders(&asked).await?)
        }),
    ]
    .map(|route| route.heavy().audited(Action::Download))
}

/// `kind` goes in the file's name.
fn respond(visit: &Visit, asked: &Asked, kind: &str, bill: Bill) -> Result<HttpResponse, Refusal> {
    let (content_type, ending) = match asked.format()? {
        Format::Text => ("text/plain; charset=utf-8", None),
        Format::Json => ("application/json", None),
        Format::Csv => (sheets::CSV, Some(format!("{kind}.csv"))),
        Format::Xlsx => (sheets::XLSX, Some(format!("{kind}.xlsx"))),
    };
    let mut response = HttpResponse::Ok();
    if let Some(ending) = ending {
        response.insert_header(attachment(&visit.subject().unwrap_or_default(), &ending));
    }
    Ok(response.content_type(content_type).body(bill.bytes))
}
