//! Capture: a supplier uploads a page of their catalogue, says what its tables mean, and downloads a
//! semantic document. The portal shows only text that it has taken from the page.

mod control;
mod describe;
mod draft;
mod form;
mod pick;
mod preview;

use actix_multipart::Multipart;
use actix_web::http::StatusCode;
use actix_web::http::header::CONTENT_SECURITY_POLICY;
use actix_web::{Either, HttpResponse, ResponseError};
use askama::Template;
use pdml_library::capture::{self, LARGEST_PAGE_MB, Reading};
use pdml_library::part21;

use crate::web::response::attachment;
use crate::web::{Page, Route};
use crate::{Problem, Visit};
use draft::Draft;
use form::Form;

/// The download keeps the page's own scripts. Should a browser show it after all, they stay still.
const INERT: &str = "sandbox; default-src 'none'";

pub(crate) fn routes() -> Vec<Route> {
    vec![Route::get("/library/capture", start), Route::post("/library/capture", go_on).uploading()]
}

#[derive(Template)]
#[template(path = "capture/start.html")]
struct StartPage {
    fault: Option<String>,
}

enum Answer {
    Page(Page),
    File { ending: &'static str, media_type: String, bytes: Vec<u8> },
}

async fn start() -> Result<Page, Problem> {
    Page::new("Capture a catalogue", &StartPage { fault: None })
}

async fn go_on(visit: Visit, parts: Multipart) -> Result<Either<Page, HttpResponse>, Problem> {
    let answered = async {
        let form = Form::receive(parts).await?;
        let name = form.file_name().to_owned();
        Ok::<_, Problem>((name, visit.work(move || step(&form)).await?))
    };
    Ok(match answered.await {
        Ok((_, Answer::Page(page))) => Either::Left(page),
        Ok((name, Answer::File { ending, media_type, bytes })) => {
            let stem = name.rsplit_once('.').map_or(name.as_str(), |it| it.0);
            let has_letters = stem.contains(|c: char| c.is_ascii_alphanumeric());
            Either::Right(
                HttpResponse::Ok()
                    .content_type(media_type)
                    .insert_header(attachment(if has_letters { stem } else { "catalogue" }, ending))
                    .insert_header((CONTENT_SECURITY_POLICY, INERT))
                    .body(bytes),
            )
        }
        // Reloading sends the form again, with all that was typed.
        Err(busy @ Problem::Busy) => return Err(busy),
        Err(problem) => {
            let page = StartPage { fault: Some(problem.sentence()) };
            Either::Left(Page::new("Capture a catalogue", &page)?.status(problem.status_code()))
        }
    })
}

/// The button that was pressed is `pick` or `remove` with a number, or else `action`.
fn step(form: &Form) -> Result<Answer, Problem> {
    let page = form.page()?;
    let mut semantics = page.semantics().map_err(Problem::InvalidDocument)?.unwrap_or_default();
    if let Some(index) = form.number("remove").filter(|&it| it < semantics.families.len()) {
        let revision = page.revise(&semantics);
        semantics.families.remove(index);
        return overview(form, &revision.finish(semantics).map_err(Problem::InvalidDocument)?);
    }
    let action = form.text("action");
    let Some(number) = form.number("pick").or(form.number("table")).filter(|_| action != "back")
    else {
        return overview(form, &page);
    };
    let tables = page.tables().map_err(Problem::InvalidDocument)?;
    let missing = || Problem::InvalidRequest("the page has no such table".to_owned());
    let mut draft = Draft::first(&page, tables.get(number).ok_or_else(missing)?, semantics);
    if form.has("table") {
        draft.fill(form);
    }
    let document = draft.document();
    if let (Ok(document), "keep") = (&document, action) {
        return overview(form, document);
    }
    let reading = document.as_ref().map_err(Clone::clone).and_then(read);
    if let (Ok(document), Ok(reading)) = (&document, &reading)
        && let Some(file) = file(action, document, reading)
    {
        return Ok(file);
    }
    let is_refused = is_download(action);
    let page = describe::page(form.carry(&page), number, &draft, &reading, is_refused)?;
    Ok(shown(page, is_refused))
}

fn overview(form: &Form, page: &capture::Page) -> Result<Answer, Problem> {
    let (reading, action) = (read(page).map_err(Problem::InvalidDocument)?, form.text("action"));
    if let Some(file) = file(action, page, &reading) {
        return Ok(file);
    }
    let is_refused = is_download(action);
    Ok(shown(pick::page(form.carry(page), page, &reading)?, is_refused))
}

/// As a site would read it from the top of its folder.
fn read(page: &capture::Page) -> Result<Reading, String> {
    Ok(page.semantics()?.map(|semantics| Reading::of(page, semantics, "")).unwrap_or_default())
}

fn is_download(action: &str) -> bool {
    matches!(action, "document" | "part21")
}

fn file(action: &str, document: &capture::Page, reading: &Reading) -> Option<Answer> {
    let (ending, media_type, bytes) = match action {
        _ if !reading.is_sound() => return None,
        "document" => (
            "html",
            format!("text/html; charset={}", document.encoding()),
            document.bytes().to_owned(),
        ),
        "part21" => {
            ("p21", "application/p21".to_owned(), part21::write(&reading.library).into_bytes())
        }
        _ => return None,
    };
    Some(Answer::File { ending, media_type, bytes })
}

fn shown(page: Page, is_refused: bool) -> Answer {
    Answer::Page(page.status(if is_refused {
        StatusCode::UNPROCESSABLE_ENTITY
    } else {
        StatusCode::OK
    }))
}
