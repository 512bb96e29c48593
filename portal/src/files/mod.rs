//! The files that sites offer: sent on as they are, or as pictures that a browser can show.

mod format;
mod original;
mod picture;
mod raster;
mod refusal;
pub(crate) mod rendition;
mod section;
mod site_file;
mod viewer;

pub(crate) use section::Section;

use crate::audit::Action;
use crate::web::Route;

const ORIGINAL: &str = "/api/v1/file";
const PICTURE: &str = "/api/v1/picture.png";
const VIEWER: &str = "/picture";

pub(crate) fn routes() -> Vec<Route> {
    vec![
        Route::get(ORIGINAL, original::send).audited(Action::Download),
        Route::get(PICTURE, picture::send).audited(Action::Download),
        Route::get(VIEWER, viewer::show).audited(Action::LookUp),
    ]
}
