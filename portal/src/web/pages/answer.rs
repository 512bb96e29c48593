//! The page for a look-up: an item, a document, or the matches to choose from.

use std::sync::Arc;

use actix_web::{Either, HttpResponse};
use askama::Template;
use pdml_toolkit::identifier::IdentifierError;
use pdml_toolkit::{Focus, Highlight, Text, ThingId, View, Views};

use super::drawing::{Drawing, Tab, Tabs};
use crate::authority::{Reconciler, Reconciliation, Standing};
use crate::files::Section;
use crate::geometry::Preview;
use crate::lookup::{Item, by_number};
use crate::overview::{Facts, Line, Overview, Table, capitalised, line, results};
use crate::portal::Rendering;
use crate::structure::Excerpt;
use crate::visit::Effort;
use crate::web::links::Address;
use crate::web::page::{Page, draw, see_other};
use crate::web::request::Parameters;
use crate::web::tasks::{Shown, Task};
use crate::{Lookup, Problem, Visit};

#[derive(Template)]
#[template(path = "subject.html")]
struct SubjectPage<'a> {
    lookup: &'a Lookup,
    heading: String,
    /// That of the heading, which is shown if it is only a copy.
    standing: Standing,
    reconciliation: Reconciliation,
    numbers: Vec<Line>,
    cautions: Vec<Line>,
    tasks: Vec<Task>,
    tabs: Tabs,
    drawing: Option<Drawing>,
    facts: Facts,
    files: Option<Section>,
    models: Option<Preview>,
    tables: Vec<Table>,
    /// The other things that the question matched.
    others: Vec<Table>,
}

#[derive(Template)]
#[template(path = "results.html")]
struct ResultsPage<'a> {
    lookup: &'a Lookup,
    tables: Vec<Table>,
}

struct Answer<'a> {
    lookup: &'a Lookup,
    views: &'a Views,
    view: Option<Arc<View>>,
    excerpt: Excerpt,
}

/// An item's page is served where it was asked for: a redirect would wait for a slow site twice.
pub async fn show(
    visit: Visit,
    parameters: Parameters,
) -> Result<Either<Page, HttpResponse>, Problem> {
    let question = match parameters.recent_question() {
        Err(Problem::InvalidQuery(IdentifierError::Empty)) => {
            return Ok(Either::Right(see_other("/")));
        }
        question => question?,
    };
    let name = parameters.get("view").unwrap_or_default();
    let view =
        Some(name).filter(|name| !name.is_empty()).map(|name| visit.view(name)).transpose()?;
    let excerpt = Excerpt::of(&parameters)?;
    let (lookup, views) = (visit.look_up(&question).await, visit.views.clone());
    if view.is_none() && crate::changes::is_asked_for(&lookup) {
        return Ok(Either::Left(Box::pin(crate::changes::answer(&visit, lookup)).await?));
    }
    // A document's page has a view, whether or not one was asked for.
    let has_view = view.is_some() || lookup.exact_items().next().is_none() && !lookup.is_empty();
    let effort = if has_view { Effort::Unknown } else { Effort::BySize };
    let what = [name, ".html", &excerpt.query()].concat();
    let drawn = visit.render_as(effort, &lookup, what, move |lookup| {
        Answer { lookup, views: &views, view, excerpt }.draw()
    });
    Ok(Either::Left(Page::from(drawn.await?).query(&question.text)))
}

impl SubjectPage<'_> {
    fn draw(&self) -> Result<Rendering, Problem> {
        draw(format!("{} · {}", self.heading, self.lookup.question.text), self)
    }
}

impl Answer<'_> {
    fn draw(self) -> Result<Rendering, Problem> {
        let lookup = self.lookup;
        let exact = lookup.matches.documents.iter().filter(|(matched, _)| matched.is_exact());
        let documents = by_number(exact.map(|(_, document)| document));
        match (lookup.exact_items().collect::<Vec<_>>().as_slice(), documents.as_slice()) {
            ([item], _) => self.item(item),
            ([], [_]) => self.document(),
            _ => {
                let items =
                    results::items("Items", lookup.matches.items.iter(), lookup, self.views);
                let documents =
                    results::documents("Documents", lookup.matches.documents.iter(), lookup);
                draw(
                    &lookup.question.text,
                    &ResultsPage { lookup, tables: items.into_iter().chain(documents).collect() },
                )
            }
        }
    }

    fn item(self, item: &Item) -> Result<Rendering, Problem> {
        let lookup = self.lookup;
        let (summary, address) = (lookup.summary(item, self.views), lookup.address(item));
        let overview = Overview::new(lookup, item, &summary);
        let mut tabs =
            Tabs::of(self.views, &summary.views, self.view.as_deref(), |view| address.tab(view));
        tabs.0.insert(
            0,
            Tab {
                title: "Overview".to_owned(),
                href: address.page(),
                is_current: self.view.is_none(),
            },
        );
        let drawing = self.view.as_ref().map(|view| {
            let parts = summary.parts.iter().map(|part| part.number.clone()).collect();
            let highlight =
                Highlight { links: true, parts, serial: summary.serials.first().cloned() };
            self.drawing(view, &item.focus, &highlight, &address)
        });
        let (facts, tables) = if drawing.is_none() {
            (overview.facts(), overview.tables())
        } else {
            Default::default()
        };
        SubjectPage::draw(&SubjectPage {
            others: self.others(|document| item.focus.documents.contains(&document)),
            lookup,
            heading: summary.heading().to_owned(),
            standing: summary.names.first().map(|it| it.standing.clone()).unwrap_or_default(),
            reconciliation: Reconciler::new(lookup).item(item),
            numbers: overview.numbers(),
            cautions: overview.cautions(),
            tasks: Shown { lookup, item: Some(item), focus: &item.focus, address: &address }
                .tasks(),
            models: drawing.is_none().then(|| Preview::of_item(lookup, &item.focus)).flatten(),
            files: drawing.is_none().then(|| Section::of_item(lookup, &item.focus)).flatten(),
            tabs,
            drawing,
            facts,
            tables,
        })
    }

    /// One number, which sites may still hold as several kinds of document.
    fn document(self) -> Result<Rendering, Problem> {
        let (lookup, focus) = (self.lookup, self.lookup.focus_on_documents());
        let mut documents: Vec<_> = lookup
            .matches
            .documents
            .iter()
            .map(|(_, document)| document)
            .filter(|document| focus.subjects.contains(&document.id))
            .collect();
        let asked_for = documents.clone();
        if documents.iter().any(|document| document.is_manual() && document.local_to.is_none()) {
            documents.retain(|document| !document.is_manual() || document.local_to.is_none());
        }
        let first =
            documents.first().ok_or_else(|| Problem::NoMatch(lookup.question.text.clone()))?;
        let address = Address::of_documents(&documents);
        let with_data = lookup.views_with_data(&focus, self.views);
        let spoken = lookup
            .integration
            .said_of(&focus)
            .main_view()
            .filter(|view| with_data.iter().any(|name| name == *view));
        let usual = spoken.map(Text::as_str).or(with_data.first().map(String::as_str));
        let view = self.view.clone().or_else(|| self.views.get(usual?).ok());

        let names = lookup.titles(&asked_for);
        let numbers = documents.iter().map(|document| {
            let kind = capitalised(document.kind.as_deref().unwrap_or("document"));
            line()
                .aside(kind)
                .number(&document.number)
                .issuer(document.cage.as_deref())
                .by(&lookup.integration.sources_of([document.id]))
                .under(lookup.mastery.over_document(document))
        });
        let titles = names
            .iter()
            .filter(|_| names.len() > 1)
            .map(|name| name.credit(line().aside("Titled").text(&name.value)));
        SubjectPage::draw(&SubjectPage {
            others: self.others(|document| focus.subjects.contains(&document)),
            heading: names.first().map_or(first.number.to_string(), |name| name.value.clone()),
            standing: names.first().map(|name| name.standing.clone()).unwrap_or_default(),
            reconciliation: Reconciler::new(lookup).documents(&asked_for),
            numbers: numbers.chain(titles).collect(),
            cautions: Vec::new(),
            tasks: Shown { lookup, item: None, focus: &focus, address: &address }.tasks(),
            tabs: Tabs::of(self.views, &with_data, view.as_deref(), |view| address.tab(view)),
            drawing: view.map(|view| {
                let highlight = Highlight { links: true, ..Highlight::default() };
                self.drawing(&view, &focus, &highlight, &address)
            }),
            facts: Facts::default(),
            models: None,
            files: Section::of_document(lookup, &focus),
            tables: Vec::new(),
            lookup,
        })
    }

    fn drawing(
        &self,
        view: &Arc<View>,
        focus: &Focus,
        highlight: &Highlight,
        address: &Address,
    ) -> Drawing {
        let (lookup, excerpt) = (self.lookup, &self.excerpt);
        let download = address.download(view.name(), !lookup.is_complete()) + &excerpt.query();
        let form = excerpt.form(&lookup.integration, focus, view, &address.tab(view.name()));
        Drawing::of(lookup.excerpt(view, &[focus], excerpt), highlight, download).under(form)
    }

    fn others(&self, is_shown: impl Fn(ThingId) -> bool) -> Vec<Table> {
        let matches = &self.lookup.matches;
        let items = matches.items.iter().filter(|item| !item.matched.is_exact());
        let documents = matches.documents.iter().filter(|(_, document)| !is_shown(document.id));
        let items =
            results::items("Other items with a similar number", items, self.lookup, self.views);
        items
            .into_iter()
            .chain(results::documents(
                "Other documents with a similar number",
                documents,
                self.lookup,
            ))
            .collect()
    }
}
