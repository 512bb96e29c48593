//! The page that shows one picture, with the way to its other pages and to its original.

use askama::Template;
use reqwest::Method;

use super::format::Format;
use super::picture::{Picture, Size, page_asked};
use super::refusal::Refusal;
use super::site_file::SiteFile;
use super::{ORIGINAL, PICTURE, VIEWER};
use crate::web::Page;
use crate::web::request::Parameters;
use crate::{Problem, Visit};

#[derive(Template)]
#[template(path = "files/viewer.html")]
struct Viewer<'a> {
    file: &'a SiteFile,
    original: String,
    /// Or why the file cannot be shown.
    shown: Result<Shown, String>,
}

struct Shown {
    fitted: String,
    full: String,
    page: usize,
    pages: usize,
    previous: Option<String>,
    next: Option<String>,
}

pub(super) async fn show(visit: Visit, parameters: Parameters) -> Result<Page, Problem> {
    let file = &SiteFile::named_by(&parameters)?;
    let shown = match shown(&visit, file, page_asked(&parameters)?).await {
        Ok(shown) => Ok(shown),
        // The original is still there to be had.
        Err(Refusal::NoPicture(flaw)) => Err(flaw.to_string()),
        Err(refusal) => return Err(refusal.into()),
    };
    Page::new(file.own_name(), &Viewer { file, original: file.address(ORIGINAL, &[]), shown })
}

async fn shown(visit: &Visit, file: &SiteFile, page: usize) -> Result<Shown, Refusal> {
    if let Format::Image(_) = Format::of(&file.name, None) {
        file.open(visit, Method::HEAD, &[]).await?;
        let full = file.address(ORIGINAL, &[("inline", "true")]);
        let fitted = full.clone();
        return Ok(Shown { fitted, full, page: 1, pages: 1, previous: None, next: None });
    }
    let pages = Picture::of(visit, file, page, Size::Screen).await?.pages;
    let viewer = |page: usize| file.address(VIEWER, &[("page", &page.to_string())]);
    let png = |size| file.address(PICTURE, &[("page", &page.to_string()), ("size", size)]);
    Ok(Shown {
        fitted: png("screen"),
        full: png("full"),
        page,
        pages,
        previous: (page > 1).then(|| viewer(page - 1)),
        next: (page < pages).then(|| viewer(page + 1)),
    })
}
