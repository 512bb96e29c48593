//! What the four pages have above and below their answers.

use askama::Template;
use pdml_toolkit::Text;

use super::super::asked::Asked;
use super::super::graph::Node;
use super::super::identity::{Kind, Thing};
use super::super::{Day, lacks, passed_over};
use super::blocks::{Form, Offer};
use super::{COMPARE, TOTALS, TREE, WHERE_USED};
use crate::Problem;
use crate::federation::SiteReport;
use crate::overview::{Line, line};
use crate::portal::Rendering;
use crate::web::page;

/// How many open choices are offered at a time.
const MOST_OFFERS: usize = 20;

const TABS: [(&str, &str); 4] =
    [(TREE, "Structure"), (TOTALS, "Totals"), (WHERE_USED, "Where used"), (COMPARE, "Compare")];

#[derive(Template)]
#[template(path = "structure/frame.html")]
pub(super) struct Frame<'a> {
    asked: &'a Asked,
    path: &'static str,
    sites: &'a [SiteReport],
    query: &'a str,
    heading: String,
    number: Line,
    /// The paths of the pages that have something to show.
    offered: Vec<&'static str>,
    offers: Vec<Offer>,
    further_offers: usize,
    /// What each download is of, and its address without a format.
    downloads: Vec<(&'static str, &'static str, Asked)>,
    /// HTML.
    answer: String,
    pub form: Form,
    /// Only where another day would give another answer.
    pub day: Option<Day>,
    pub cycles: Vec<String>,
    pub warnings: Vec<String>,
}

impl<'a> Frame<'a> {
    pub fn new(
        asked: &'a Asked,
        path: &'static str,
        query: &'a str,
        sites: &'a [SiteReport],
    ) -> Self {
        Self {
            asked,
            path,
            sites,
            query,
            heading: query.to_owned(),
            number: line(),
            offered: vec![path],
            offers: Vec::new(),
            further_offers: 0,
            downloads: Vec::new(),
            answer: String::new(),
            form: Form::new(asked, path),
            day: None,
            cycles: Vec::new(),
            warnings: passed_over(sites),
        }
    }

    /// `lists` is how many the thing has.
    pub fn about(&mut self, thing: &Thing, name: Option<&Text>, lists: usize) {
        self.heading = name.map_or_else(|| thing.to_string(), Text::to_string);
        self.number =
            line().number_link(thing.title(), Asked::page_of(thing)).issuer(thing.cage.as_deref());
        if let Some(serial) = thing.serial.as_ref().filter(|serial| **serial != thing.number) {
            self.number = std::mem::take(&mut self.number).aside("serial").number(serial);
        }
        self.offered.extend([TREE, TOTALS].into_iter().filter(|_| lists > 0));
        self.offered.extend((thing.kind != Kind::Document).then_some(WHERE_USED));
        self.offered.extend((lists > 1).then_some(COMPARE));
    }

    /// Several tops are a manual's figures.
    pub fn about_tops(&mut self, tops: &[Node], document: Option<&Text>) {
        match (tops, document) {
            ([top], _) => {
                let is_dated = self.day.is_some() && top.thing.kind != Kind::Document;
                self.about(
                    &top.thing,
                    top.name.as_ref(),
                    top.all_lists.len() + usize::from(is_dated),
                );
            }
            (_, Some(number)) => {
                let manual =
                    Thing { kind: Kind::Document, number: number.clone(), ..Thing::default() };
                self.about(&manual, None, 1);
            }
            _ => {}
        }
    }

    pub fn offer<'n>(&mut self, nodes: impl Iterator<Item = &'n Node>) {
        let mut open = nodes.filter(|node| node.is_disputed || !node.issuers.is_empty());
        let first = open.by_ref().take(MOST_OFFERS);
        self.offers = first.filter_map(|node| Offer::of(node, self.asked, self.path)).collect();
        self.further_offers = open.count();
    }

    pub fn download(&mut self, title: &'static str, route: &'static str, asked: Asked) {
        self.downloads.push((title, route, asked));
    }

    pub fn draw(mut self, answer: &impl Template) -> Result<Rendering, Problem> {
        self.answer = answer.render().map_err(Problem::internal)?;
        let tab = TABS.iter().find(|(path, _)| *path == self.path).map_or("", |(_, title)| title);
        page::draw(format!("{tab} · {}", self.query), &self)
    }

    /// Each with its address, and whether it is this page.
    fn tabs(&self) -> Vec<(&'static str, String, bool)> {
        let (asked, tabs) = (self.asked.core(), TABS.into_iter());
        let offered = tabs.filter(|(path, _)| self.offered.contains(path));
        offered.map(|(path, title)| (title, asked.at(path), path == self.path)).collect()
    }

    fn lacks(&self) -> Vec<String> {
        lacks(self.sites)
    }

    fn is_partial(&self) -> bool {
        !self.cycles.is_empty() || self.sites.iter().any(|site| site.detail.is_some())
    }

    /// The reader's preferences, each with the address of this page without it.
    fn chosen(&self) -> Vec<(&str, String)> {
        let without = |preference: &str| {
            let mut asked = self.asked.clone();
            asked.0.retain(|(name, value)| name != "prefer" || value != preference);
            asked.at(self.path)
        };
        // One that names a unit is part of its address.
        let preferences =
            self.asked.all("prefer").filter(|it| it.contains(": ") || !it.contains("serial "));
        preferences.map(|preference| (preference, without(preference))).collect()
    }

    /// What each is of, and its formats with their addresses.
    fn files(&self) -> Vec<(&'static str, [(&'static str, String); 3])> {
        let files = self.downloads.iter().map(|(title, route, asked)| {
            let asked = asked.clone().with_any("partial", self.is_partial().then_some(true));
            let file = |format: &'static str| {
                (format, asked.clone().with("format", format.to_lowercase()).at(route))
            };
            (*title, ["CSV", "XLSX", "JSON"].map(file))
        });
        files.collect()
    }
}
