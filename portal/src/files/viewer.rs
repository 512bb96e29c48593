//! The page that shows one picture, with the way to its other pages and to its original.

use actix_web::Responder;
use actix_web::http::header::CONTENT_SECURITY_POLICY;
use askama::Template;

use super::VIEWER;
use super::picture::page_asked;
use super::plate::{Plate, Wanted};
use super::site_file::SiteFile;
use crate::overview::line;
use crate::web::Page;
use crate::web::request::Parameters;
use crate::{Problem, Visit};

#[derive(Template)]
#[template(path = "files/viewer.html")]
struct Viewer {
    plate: Plate,
    pager: Pager,
}

/// The way to the pages before and after one. It draws nothing where there is only one.
#[derive(Template)]
#[template(path = "files/pager.html")]
pub(crate) struct Pager {
    page: usize,
    pages: usize,
    previous: Option<String>,
    next: Option<String>,
}

impl Pager {
    pub fn new(page: usize, pages: usize, address: impl Fn(&str) -> String) -> Self {
        let previous = (page > 1).then(|| address(&(page - 1).to_string()));
        let next = (page < pages).then(|| address(&(page + 1).to_string()));
        Self { page, pages, previous, next }
    }
}

pub(super) async fn show(visit: Visit, parameters: Parameters) -> Result<impl Responder, Problem> {
    let (file, page) = (SiteFile::named_by(&parameters)?, page_asked(&parameters)?);
    // Repositories give a raster any extension.
    let format = Some("TIFF".to_owned());
    let wanted = Wanted { file: file.clone(), format, page, objects: None };
    let mut plate = Plate::fetched(&visit, &wanted).await?;
    plate.label = format!("{}, page {page}", file.own_name());
    plate.caption = line().by(&[&file.site]);
    let pager = Pager::new(page, plate.pages, |page| file.address(VIEWER, &[("page", page)]));
    let page = Page::new(file.own_name(), &Viewer { plate, pager })?.script("files.js");
    Ok(page.customize().insert_header((CONTENT_SECURITY_POLICY, Plate::policy())))
}
