//! A drawing's revisions and sheets.

mod current;

pub(crate) use current::{Current, Doubt, current};

use crate::web::Route;
use crate::web::tasks::{Shown, Task};

pub(crate) fn routes() -> Vec<Route> {
    Vec::new()
}

pub(crate) fn tasks(_: &Shown) -> Vec<Task> {
    Vec::new()
}
