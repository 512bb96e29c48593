//! The home page: the search box, things to try, and the sites.

use std::time::Duration;

use askama::Template;
use futures_util::future::join_all;

use crate::overview::{Table, counted, line};
use crate::web::Page;
use crate::web::links::url;
use crate::{Problem, Suggestion, Visit};

/// The home page is not kept waiting for as long as a look-up may be.
const LONGEST_WAIT: Duration = Duration::from_secs(1);

#[derive(Template)]
#[template(path = "home.html")]
struct HomePage<'a> {
    /// Each with its address.
    suggestions: Vec<(&'a Suggestion, String)>,
    sites: Option<Table>,
}

pub async fn show(visit: Visit) -> Result<Page, Problem> {
    let federation = visit.federation();
    let described = federation.sites().iter().map(async |site| {
        (&site.name, federation.describe(site, federation.timeout.min(LONGEST_WAIT)).await)
    });
    let sites = join_all(described).await;
    let rows = sites.iter().map(|(name, described)| match described {
        Ok(site) => {
            let views = site.views.iter().map(|view| match visit.view(view) {
                Ok(known) => line().link(known.title(), format!("/views/{view}")),
                Err(_) => line().text(view).flag("not known here"),
            });
            let records = site
                .records
                .and_then(|records| usize::try_from(records).ok())
                .map(|records| counted(records, "record"));
            [
                vec![line().text(name)],
                vec![
                    line().text(site.description.as_deref().unwrap_or_default()),
                    line().aside(records.unwrap_or_default()),
                    line().flag(site.fault.as_deref().unwrap_or_default()),
                    line().flag(site.incomplete.as_deref().unwrap_or_default()),
                ],
                views.collect(),
            ]
        }
        Err(failure) => {
            [vec![line().text(name)], vec![line().flag(failure.to_string())], Vec::new()]
        }
    });
    let suggestions = visit
        .settings
        .suggestions
        .iter()
        .map(|suggestion| (suggestion, url("/lookup", [("q", suggestion.query.as_str())])));
    let page = HomePage {
        suggestions: suggestions.collect(),
        sites: Table::new("Sites", ["Site", "Holds", "Answers in"], rows),
    };
    Ok(Page::new("Look up a number", &page)?.without_search())
}
