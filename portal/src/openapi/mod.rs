//! The API's description, and its reference page.

use crate::web::Route;

pub(crate) fn routes() -> Vec<Route> {
    Vec::new()
}
