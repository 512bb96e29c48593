//! A list of numbers, looked up together.

use crate::web::Route;

pub(crate) fn routes() -> Vec<Route> {
    Vec::new()
}
