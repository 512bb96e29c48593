//! The pages of a unit and of a trace, and what they have above and below their answers.

mod differences;
mod trace;
mod unit;

use askama::Template;
use pdml_toolkit::{View, Views};

use super::write::Cover;
use super::{Asked, DIFFERENCES, TRACE, UNIT};
use crate::Problem;
use crate::audit::Action;
use crate::overview::Line;
use crate::portal::Rendering;
use crate::web::downloads::Downloads;
use crate::web::{Route, page};

/// In one tree or table.
const MOST_ROWS_SHOWN: usize = 1_000;
const MOST_CONTRADICTIONS_SHOWN: usize = 50;

pub(super) fn routes() -> [Route; 3] {
    [
        Route::get(UNIT, unit::show),
        Route::get(DIFFERENCES, differences::show),
        Route::get(TRACE, trace::show),
    ]
    .map(|route| route.heavy().audited(Action::LookUp))
}

#[derive(Template)]
#[template(path = "units/frame.html")]
struct Frame<'a> {
    asked: &'a Asked,
    path: &'static str,
    cover: Cover<'a>,
    heading: String,
    numbers: Vec<Line>,
    /// Each field's name, label, type and value.
    fields: Vec<(&'static str, &'static str, &'static str, String)>,
    /// What each download is of, its route, and what it asks without a format.
    downloads: Vec<(&'static str, &'static str, Asked)>,
    reports: Downloads,
    has_tabs: bool,
    /// HTML.
    answer: String,
}

impl<'a> Frame<'a> {
    fn new(asked: &'a Asked, path: &'static str, cover: Cover<'a>, heading: String) -> Self {
        let (numbers, fields, downloads, reports, has_tabs, answer) = Default::default();
        Self { asked, path, cover, heading, numbers, fields, downloads, reports, has_tabs, answer }
    }

    fn field(&mut self, name: &'static str, label: &'static str, kind: &'static str) {
        let value = match name {
            "as_of" => self.cover.day.map(|day| day.to_string()),
            _ => self.asked.get(name).map(str::to_owned),
        };
        self.fields.push((name, label, kind, value.unwrap_or_default()));
    }

    /// The reports of `page` that would not be empty.
    fn offer(
        &mut self,
        views: &Views,
        page: &str,
        route: &str,
        has_records: impl Fn(&View) -> bool,
    ) {
        let href =
            |view: &View| has_records(view).then(|| self.file(route, self.asked, view.name()));
        self.reports = Downloads::on(page, views, href);
    }

    /// Each with its address, and whether it is this page.
    fn tabs(&self) -> [(&'static str, String, bool); 2] {
        let tabs = [("Configuration", UNIT), ("Against the design", DIFFERENCES)];
        tabs.map(|(title, path)| (title, self.asked.at(path), path == self.path))
    }

    fn draw(mut self, answer: &impl Template) -> Result<Rendering, Problem> {
        self.answer = answer.render().map_err(Problem::internal)?;
        page::draw(self.heading.clone(), &self)
    }

    /// What the form passes on as it is.
    fn hidden(&self) -> Vec<(&str, &str)> {
        let is_field = |name: &str| self.fields.iter().any(|field| field.0 == name);
        self.asked.pairs().filter(|(name, _)| !is_field(name)).collect()
    }

    /// Each with the sites to choose among, and this page with that choice.
    fn contradictions(&self) -> Vec<(String, Vec<(String, String)>)> {
        let (all, most) = (self.cover.contradictions, MOST_CONTRADICTIONS_SHOWN);
        let shown = all.iter().take(most).map(|it| {
            let href = |site: &str| self.asked.clone().with("prefer", site).at(self.path);
            (
                it.text.clone(),
                it.choices.iter().map(|site| (site.to_string(), href(site))).collect(),
            )
        });
        let rest = (all.len() > most).then(|| format!("The JSON has {} more.", all.len() - most));
        shown.chain(rest.map(|rest| (rest, Vec::new()))).collect()
    }

    fn undo(&self) -> Option<(String, String)> {
        let chosen = Some(self.asked.preferences().join(", ")).filter(|it| !it.is_empty())?;
        Some((chosen, self.asked.without(&["prefer"]).at(self.path)))
    }

    fn file(&self, route: &str, asked: &Asked, format: &str) -> String {
        let asked = asked.without(&["format", "partial"]).with("format", format);
        if self.cover.lacks.is_empty() { asked } else { asked.with("partial", "true") }.at(route)
    }

    /// What each is of, and its formats with their addresses.
    fn files(&self) -> Vec<(&'static str, [(&'static str, String); 3])> {
        let files = self.downloads.iter().map(|(title, route, asked)| {
            let file = |name: &'static str| (name, self.file(route, asked, &name.to_lowercase()));
            (*title, ["CSV", "XLSX", "JSON"].map(file))
        });
        files.collect()
    }
}
