//! The shapes of the API's answers.

use actix_web::body::MessageBody;
use actix_web::http::StatusCode;
use actix_web::http::header::{CONTENT_DISPOSITION, HeaderName, RETRY_AFTER, WWW_AUTHENTICATE};
use actix_web::{HttpResponse, HttpResponseBuilder, ResponseError};

use crate::Problem;

pub(crate) const XML: &str = "application/xml; charset=utf-8";

const RETRY_AFTER_SECONDS: u64 = 5;
const LONGEST_FILE_STEM: usize = 80;

/// An XML file to save.
pub(crate) fn download(subject: &str, view: &str, xml: impl MessageBody + 'static) -> HttpResponse {
    HttpResponse::Ok()
        .content_type(XML)
        .insert_header(attachment(subject, &format!("{view}.xml")))
        .body(xml)
}

/// Names a file `SUBJECT.ENDING`, with as much of `subject` as any file system allows.
pub(crate) fn attachment(subject: &str, ending: &str) -> (HeaderName, String) {
    let words = subject.split(|c: char| !c.is_ascii_alphanumeric()).filter(|word| !word.is_empty());
    let mut stem = words.collect::<Vec<_>>().join("-");
    stem.truncate(LONGEST_FILE_STEM);
    let name = if stem.is_empty() { ending.to_owned() } else { format!("{stem}.{ending}") };
    (CONTENT_DISPOSITION, format!("attachment; filename=\"{name}\""))
}

impl Problem {
    pub(crate) fn response(&self) -> HttpResponseBuilder {
        let mut response = HttpResponse::build(self.status_code());
        match self.status_code() {
            StatusCode::SERVICE_UNAVAILABLE | StatusCode::TOO_MANY_REQUESTS => {
                let seconds = match self {
                    Self::TooFast { seconds, .. } => *seconds,
                    _ => RETRY_AFTER_SECONDS,
                };
                response.insert_header((RETRY_AFTER, seconds));
            }
            StatusCode::UNAUTHORIZED => {
                response.insert_header((WWW_AUTHENTICATE, "Bearer"));
            }
            _ => {}
        }
        response
    }
}

impl ResponseError for Problem {
    fn status_code(&self) -> StatusCode {
        self.kind().0
    }

    fn error_response(&self) -> HttpResponse {
        let (status, code, title) = self.kind();
        let advice = if matches!(self, Self::Incomplete(_)) {
            " Try again, or add partial=true to take what there is."
        } else {
            ""
        };
        let body = serde_json::json!({ "title": title, "status": status.as_u16(), "code": code, "detail": format!("{self}{advice}") });
        self.response().content_type("application/problem+json").body(format!("{body:#}\n"))
    }
}
