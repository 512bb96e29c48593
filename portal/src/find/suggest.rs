//! The first few matches of what is being typed.

use actix_web::HttpResponse;
use pdml_toolkit::Views;
use pdml_toolkit::identifier::IdentifierError;
use serde::Serialize;

use super::{Purpose, Scope};
use crate::federation::Release;
use crate::lookup::{Closeness, Item, Match, Reading};
use crate::web::request::Parameters;
use crate::{Lookup, Problem, Question, Visit};

#[derive(Serialize)]
struct Answer<'a> {
    query: &'a str,
    complete: bool,
    suggestions: Vec<Suggestion>,
    more: bool,
    /// The sites that were too slow, failed or cannot be searched so.
    missing: Vec<&'a str>,
    #[serde(flatten)]
    release: Option<Release>,
}

#[derive(Serialize)]
struct Suggestion {
    number: String,
    name: Option<String>,
    /// What tells it from others of its number: its NSN or its CAGE code.
    detail: Option<String>,
    matched_as: Reading,
    exact: bool,
    r#match: Closeness,
    url: String,
}

pub(super) async fn json(visit: Visit, parameters: Parameters) -> Result<HttpResponse, Problem> {
    let question = Question::typed(parameters.get("q").ok_or(IdentifierError::Empty)?)?;
    let scope = Scope { purpose: Purpose::Suggest, ..Scope::default() };
    let (lookup, views) =
        (visit.look_up(&Question { scope, ..question }).await, visit.views.clone());
    let json = visit.render(&lookup, "json".to_owned(), move |lookup| {
        serde_json::to_string(&Answer::of(lookup, &views)).map_err(Problem::internal)
    });
    Ok(HttpResponse::Ok().content_type("application/json").body(json.await?.body))
}

impl<'a> Answer<'a> {
    fn of(lookup: &'a Lookup, views: &Views) -> Self {
        let (matches, most) = (&lookup.matches, lookup.question.scope.page());
        let items =
            matches.items.iter().take(most + 1).map(|it| Suggestion::of_item(lookup, it, views));
        // A part's drawing is on the part's page.
        let documents = matches.documents.iter().filter(|(_, document)| {
            matches.items.iter().take(most).all(|it| !it.focus.documents.contains(&document.id))
        });
        let documents = documents.map(|(matched, document)| {
            let summary = lookup.document_summary(*matched, document);
            let name = summary.names.into_iter().next().map(|name| name.value);
            Suggestion::new(*matched, summary.number, name, summary.kind, summary.url)
        });
        let mut suggestions: Vec<Suggestion> = items.chain(documents).collect();
        suggestions.sort_by_key(|suggestion| suggestion.r#match);
        suggestions.dedup_by(|one, other| one.url == other.url);
        let more = matches.has_more || suggestions.len() > most;
        suggestions.truncate(most);

        let sites = lookup.sites.iter();
        let missing =
            sites.filter(|it| it.detail.is_some() || matches.unsearched.contains_key(&it.name));
        let missing: Vec<&str> = missing.map(|site| site.name.as_str()).collect();
        let (query, release) = (lookup.question.text.as_str(), lookup.release);
        Self { query, complete: missing.is_empty(), suggestions, more, missing, release }
    }
}

impl Suggestion {
    fn new(
        matched: Match,
        number: String,
        name: Option<String>,
        detail: Option<String>,
        url: String,
    ) -> Self {
        let (matched_as, exact) = (matched.reading, matched.is_exact());
        Self { number, name, detail, matched_as, exact, r#match: matched.closeness, url }
    }

    fn of_item(lookup: &Lookup, item: &Item, views: &Views) -> Self {
        let (summary, matched) = (lookup.summary(item, views), lookup.matched_number(item));
        let (number, detail) = match (item.matched.reading, summary.nsn) {
            (Reading::Nsn, Some(nsn)) => (nsn, None),
            (_, Some(nsn)) => (matched.to_owned(), Some(nsn)),
            (_, None) => {
                let cage = summary.parts.iter().find_map(|part| part.cage.as_ref());
                (matched.to_owned(), cage.map(|cage| format!("CAGE {cage}")))
            }
        };
        let other = lookup.other_name(item, summary.name.as_deref().unwrap_or_default());
        Self::new(item.matched, number, other.or(summary.name), detail, summary.url)
    }
}
