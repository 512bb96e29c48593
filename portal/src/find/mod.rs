//! Finding without the exact number: suggestions, patterns, words and filters.

use crate::web::Route;

pub(crate) fn routes() -> Vec<Route> {
    Vec::new()
}
