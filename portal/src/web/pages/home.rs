//! The home page: the search box, things to try, and the sites.

use askama::Template;

use crate::overview::Table;
use crate::web::Page;
use crate::web::links::url;
use crate::{Problem, Suggestion, Visit};

#[derive(Template)]
#[template(path = "home.html")]
struct HomePage<'a> {
    /// Each with its address.
    suggestions: Vec<(&'a Suggestion, String)>,
    sites: Option<Table>,
    /// How many are well, and not in the table.
    unlisted: usize,
}

pub async fn show(visit: Visit) -> Result<Page, Problem> {
    let suggestions = visit
        .settings
        .suggestions
        .iter()
        .map(|suggestion| (suggestion, url("/lookup", [("q", suggestion.query.as_str())])));
    let (sites, unlisted) = visit.sites_in_brief().await;
    let page = HomePage { suggestions: suggestions.collect(), sites, unlisted };
    Ok(Page::new("Look up a number", &page)?.without_search())
}
