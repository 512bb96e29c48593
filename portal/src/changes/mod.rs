//! Changes, variances and audits: the way of each, and which units have which changes.
//!
//! The toolkit puts a case's documents together. Here the sites are asked for them (`gather`), the
//! units are told apart (`roster`), and each unit gets a verdict on each change (`verdict`).

mod case_json;
mod case_page;
mod fleet;
mod fleet_page;
mod gather;
mod notes;
mod of_unit;
mod roster;
pub(crate) mod serials;
mod verdict;
mod wording;
mod write;

use pdml_toolkit::access::changes::CaseKind;

pub(crate) use case_page::answer;
pub(crate) use notes::on_item;
pub(crate) use of_unit::UnitChanges;
pub use write::{Format, Request, Written};

use crate::Lookup;
use crate::audit::Action;
use crate::web::Route;
use crate::web::tasks::{Shown, Task};
use roster::Product;

pub(crate) const CASE_PAGE: &str = "/change";
const FLEET_PAGE: &str = "/fleet";
const FLEET_API: &str = "/api/v1/fleet";

pub(crate) fn routes() -> Vec<Route> {
    vec![
        Route::get(CASE_PAGE, case_page::show).audited(Action::LookUp),
        Route::get("/api/v1/change", case_json::send).audited(Action::LookUp),
        Route::get(FLEET_PAGE, fleet_page::show).heavy().audited(Action::LookUp),
        Route::get(FLEET_API, write::send).heavy().audited(Action::Download),
    ]
}

pub(crate) fn tasks(shown: &Shown) -> Vec<Task> {
    let integration = &shown.lookup.integration;
    let task = match shown.item {
        Some(item) if integration.has_cases() => {
            let product = Product::of_item(item);
            let has_any = integration.cases().iter().any(|case| product.is_named_in(case));
            has_any.then(|| shown.task("Changes", FLEET_PAGE))
        }
        Some(_) => None,
        None => gather::documents(shown.lookup).first().and_then(CaseKind::of).map(|kind| {
            shown.task(
                if kind == CaseKind::Change { "The whole change" } else { "The whole case" },
                CASE_PAGE,
            )
        }),
    };
    Vec::from_iter(task)
}

/// Whether what was typed is the number of a change, a variance or an audit, and of nothing else.
pub(crate) fn is_asked_for(lookup: &Lookup) -> bool {
    let mut exact = lookup.matches.documents.iter().filter(|it| it.0.is_exact()).peekable();
    exact.peek().is_some()
        && exact.all(|(_, document)| CaseKind::of(document).is_some())
        && lookup.question.is_typed()
        && lookup.exact_items().next().is_none()
}
