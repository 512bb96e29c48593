//! Every match of a question, filtered, page by page.

use std::sync::Arc;

use actix_web::{Either, HttpResponse};
use askama::Template;
use pdml_toolkit::identifier::IdentifierError;

use super::Scope;
use crate::overview::{Table, results};
use crate::web::Page;
use crate::web::page::{draw, see_other};
use crate::web::request::Parameters;
use crate::{Lookup, Problem, Question, Visit};

#[derive(Template)]
#[template(path = "find/matches.html")]
struct MatchesPage<'a> {
    lookup: &'a Lookup,
    tables: Vec<Table>,
    sites: Vec<String>,
}

pub(super) async fn page(
    visit: Visit,
    parameters: Parameters,
) -> Result<Either<Page, HttpResponse>, Problem> {
    let lookup = match visit.search(|name| parameters.get(name)).await {
        Err(Problem::InvalidQuery(IdentifierError::Empty)) => {
            return Ok(Either::Right(see_other("/")));
        }
        lookup => lookup?,
    };
    let sites = visit.federation().sites().iter().map(|site| site.name.clone()).collect();
    let views = visit.views.clone();
    let drawn = visit.render(&lookup, "matches.html".to_owned(), move |lookup| {
        let items = results::items("Items", lookup.matches.items.iter(), lookup, &views);
        let documents = results::documents("Documents", lookup.matches.documents.iter(), lookup);
        let tables = items.into_iter().chain(documents).collect();
        let title = Some(lookup.question.text.as_str()).filter(|text| !text.is_empty());
        draw(title.unwrap_or("Items"), &MatchesPage { lookup, tables, sites })
    });
    Ok(Either::Left(Page::from(drawn.await?).query(&lookup.question.text)))
}

pub(super) async fn json(visit: Visit, parameters: Parameters) -> Result<HttpResponse, Problem> {
    let (lookup, views) = (visit.search(|name| parameters.get(name)).await?, visit.views.clone());
    let json = visit.render(&lookup, "json".to_owned(), move |it| it.to_json(&views)).await?;
    Ok(HttpResponse::Ok().content_type("application/json").body(json.body))
}

impl Visit {
    /// One page of all that matches the parameter `q`, within `site`, `cage` and `class`, from `cursor`.
    pub async fn search<'a>(
        &self,
        parameter: impl Fn(&str) -> Option<&'a str>,
    ) -> Result<Arc<Lookup>, Problem> {
        let scope = Scope::read(&parameter)?;
        if let Some(name) = scope.site.as_ref().filter(|it| self.federation().site(it).is_none()) {
            return Err(Problem::InvalidRequest(format!(
                "there is no site {name:?}. Name one of the portal's sites, or none"
            )));
        }
        let mut question = match Question::typed(parameter("q").unwrap_or_default()) {
            Err(Problem::InvalidQuery(IdentifierError::Empty)) if scope.is_filtered() => {
                Question { scope: Scope { by_filter: true, ..scope }, ..Question::of_filters() }
            }
            question => Question { scope, ..question? },
        };
        let lookup = self.look_up(&question).await;

        // A common word within a small issuer or class is found sooner from the other side.
        let (scope, matches) = (&mut question.scope, &lookup.matches);
        let is_open = scope.is_filtered() && !scope.by_filter && scope.after.is_none();
        if !is_open || !lookup.is_complete() || (!matches.is_short && matches.unsearched.is_empty())
        {
            return Ok(lookup);
        }
        scope.by_filter = true;
        let other = self.look_up(&question).await;
        Ok(if other.is_complete() && !other.matches.is_short { other } else { lookup })
    }
}
