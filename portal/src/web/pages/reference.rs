//! The views, and each one's fields as its EXPRESS schema describes them.

use std::sync::Arc;

use actix_web::web::Path;
use askama::Template;
use pdml_toolkit::{Reference, View};

use crate::web::Page;
use crate::{Problem, Visit};

#[derive(Template)]
#[template(path = "views.html")]
struct ViewsPage<'a> {
    /// Each with what it is for.
    views: Vec<(&'a Arc<View>, String)>,
}

#[derive(Template)]
#[template(path = "reference.html")]
struct ReferencePage {
    reference: Reference,
    view: Arc<View>,
}

pub async fn list(visit: Visit) -> Result<Page, Problem> {
    let views = visit.views.all().map(|view| (view, view.reference().remark)).collect();
    Page::new("Views", &ViewsPage { views })
}

pub async fn show(visit: Visit, name: Path<String>) -> Result<Page, Problem> {
    let view = visit.any_view(&name)?;
    Page::new(view.title().to_owned(), &ReferencePage { reference: view.reference(), view })
}
