//! The files that sites offer: sent on as they are, or as pictures that a browser can show.

mod answers;
mod cgm;
mod format;
mod gallery;
mod objects;
mod original;
mod picture;
mod plate;
mod raster;
mod refusal;
pub(crate) mod rendition;
mod section;
mod site_file;
mod viewer;

pub(crate) use answers::Link;
pub(crate) use format::is_viewable;
pub(crate) use gallery::{Card, Gallery};
pub(crate) use objects::Area;
pub(crate) use picture::page_asked;
pub(crate) use plate::{Plate, Spot, Wanted};
pub(crate) use section::Section;
pub(crate) use site_file::SiteFile;
pub(crate) use viewer::Pager;

use crate::audit::Action;
use crate::web::Route;

const ORIGINAL: &str = "/api/v1/file";
const PICTURE: &str = "/api/v1/picture.png";
const VECTOR: &str = "/api/v1/picture.svg";
const VIEWER: &str = "/picture";

pub(crate) fn routes() -> Vec<Route> {
    vec![
        Route::get(ORIGINAL, original::send).audited(Action::Download),
        Route::get(PICTURE, picture::send).audited(Action::Download),
        Route::get(VECTOR, picture::send_vector).audited(Action::Download),
        Route::get(VIEWER, viewer::show).audited(Action::LookUp),
    ]
}
