//! Streams a site's file through, unchanged.

use actix_web::body::SizedStream;
use actix_web::http::StatusCode;
use actix_web::http::header::{CONTENT_DISPOSITION, CONTENT_SECURITY_POLICY};
use actix_web::{HttpRequest, HttpResponse};
use futures_util::stream::try_unfold;
use pdml_toolkit::marking::Marking;
use reqwest::Method;

use super::format::Format;
use super::refusal::Refusal;
use super::site_file::SiteFile;
use crate::federation::Failure;
use crate::web::request::Parameters;
use crate::{Problem, Visit};

const PASSED_TO_SITE: [&str; 6] =
    ["range", "if-range", "if-match", "if-none-match", "if-modified-since", "if-unmodified-since"];
const PASSED_TO_READER: [&str; 4] = ["accept-ranges", "content-range", "etag", "last-modified"];

/// A file that a browser opens has an origin of its own, runs nothing and loads nothing.
pub(super) const SANDBOX: &str =
    "sandbox; default-src 'none'; style-src 'unsafe-inline'; img-src data:; frame-ancestors 'none'";
/// The same for a PDF, which the portal's pages show in a frame.
const FRAMED: &str = "sandbox; default-src 'none'; frame-ancestors 'self'";

/// The characters of a saved file's name; file systems take 255 bytes.
const LONGEST_NAME: usize = 120;

pub(super) async fn send(visit: Visit, request: HttpRequest) -> Result<HttpResponse, Refusal> {
    let parameters = Parameters::of(&request);
    let file = SiteFile::named_by(&parameters)?;
    let format = Format::of(&file.name, None);
    let media_type = format.media_type();
    let is_inline = parameters.flag("inline")? && media_type.is_some();

    let asked = |name| Some((name, request.headers().get(name)?.to_str().ok()?));
    let headers: Vec<(&str, &str)> = PASSED_TO_SITE.into_iter().filter_map(asked).collect();
    let method = if request.method().as_str() == "HEAD" { Method::HEAD } else { Method::GET };
    let answer = file.open(&visit, method, &headers).await?;

    let status = StatusCode::from_u16(answer.status()).map_err(Problem::internal)?;
    let mut response = HttpResponse::build(status);
    for (name, value) in
        PASSED_TO_READER.into_iter().filter_map(|it| Some((it, answer.header(it)?)))
    {
        response.insert_header((name, value));
    }
    // A browser puts the headers of a 304 in place of those that it has kept.
    response.insert_header((
        CONTENT_SECURITY_POLICY,
        if format == Format::Pdf { FRAMED } else { SANDBOX },
    ));
    if !status.is_success() {
        return Ok(response.finish());
    }
    let name = marked(file.own_name(), answer.marking);
    response
        .content_type(media_type.unwrap_or("application/octet-stream"))
        .insert_header((CONTENT_DISPOSITION, disposition(&name, is_inline)));

    let length = answer.header("content-length").and_then(|length| length.parse().ok());
    // A failure breaks the connection, so that half a file is not taken for a whole one.
    let body = try_unfold(answer, move |mut answer| async move {
        let piece = answer.next_piece().await?;
        Ok::<_, Failure>(piece.map(|piece| (piece, answer)))
    });
    Ok(match length {
        Some(length) => response.body(SizedStream::new(length, body)),
        None => response.streaming(body),
    })
}

/// The file itself is not changed, so its name is what carries a restriction once it is saved.
fn marked(name: &str, marking: Option<Marking>) -> String {
    let Some(marking) = marking.filter(|it| !it.is_public() && !it.to_field().is_empty()) else {
        return name.to_owned();
    };
    let (stem, ending) = name.split_at(name.rfind('.').unwrap_or(name.len()));
    format!("{stem} ({}){ending}", marking.to_string().replace(';', ","))
}

/// The name twice: in plain ASCII, and with its own letters (RFC 6266).
fn disposition(name: &str, is_inline: bool) -> String {
    let is_safe = |c: char| c.is_alphanumeric() || " ._-+#&(),".contains(c);
    let name = name.trim_start_matches(['.', ' ']);
    let end = name.chars().skip(name.chars().count().saturating_sub(LONGEST_NAME));
    let safe: String = end.map(|c| if is_safe(c) { c } else { '_' }).collect();
    let plain = safe.replace(|c: char| !c.is_ascii(), "_");
    let encoded: String = form_urlencoded::byte_serialize(safe.as_bytes()).collect();
    let manner = if is_inline { "inline" } else { "attachment" };
    format!("{manner}; filename=\"{plain}\"; filename*=UTF-8''{}", encoded.replace('+', "%20"))
}
