//! The reports that a page offers, as their mappings declare.

use askama::Template;
use pdml_toolkit::{View, Views};

/// Each report's title and address.
#[derive(Default, Template)]
#[template(path = "blocks/downloads.html")]
pub(crate) struct Downloads(Vec<(String, String)>);

impl Downloads {
    /// `href` gives `None` for a report that would be empty.
    pub fn on(page: &str, views: &Views, href: impl Fn(&View) -> Option<String>) -> Self {
        let offered = views.offered_on(page);
        Self(offered.filter_map(|view| Some((view.title().to_owned(), href(view)?))).collect())
    }
}
