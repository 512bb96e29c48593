//! The technical data package: an assembly and all below it, for bidders.

use crate::web::Route;
use crate::web::tasks::{Shown, Task};

pub(crate) fn routes() -> Vec<Route> {
    Vec::new()
}

pub(crate) fn tasks(_: &Shown) -> Vec<Task> {
    Vec::new()
}
