//! What the four pages have above and below their answers.

use askama::Template;
use pdml_toolkit::Text;

use super::super::asked::Asked;
use super::super::configuration::Status;
use super::super::effectivity::Bases;
use super::super::graph::{Graph, Node};
use super::super::identity::{Kind, Thing};
use super::super::{Day, Request, lacks, passed_over};
use super::blocks::Offer;
use super::form::Form;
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
    pub unresolved: Vec<String>,
    /// What is to be said of the order, with the class of its notice.
    verdict: Option<(&'static str, String)>,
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
            form: Form::default().at(path, asked.core().0),
            day: None,
            cycles: Vec::new(),
            unresolved: Vec::new(),
            verdict: None,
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

    /// All that a tree and its totals say alike.
    pub fn about_graph(&mut self, graph: &Graph, document: Option<&Text>, request: &Request) {
        self.day = graph.is_dated.then_some(graph.day);
        self.about_tops(graph, document);
        self.cycles.clone_from(&graph.cycles);
        self.unresolved.clone_from(&graph.unresolved);
        self.form.terms(request, graph);
        // The form has the variants of the top.
        let is_offered = |(at, node): &(usize, &Node)| {
            *at >= graph.tops
                || node.configuration().failure.as_ref().is_some_and(|it| it.matter != "variant")
        };
        let open = graph.nodes.iter().enumerate().filter(is_offered);
        let offers = open.filter_map(|(_, node)| Offer::to_resolve(node, self.asked, self.path));
        self.offers.extend(offers.take(MOST_OFFERS));
        self.verdict = match &graph.verdict {
            Some(verdict) => {
                let tone = match verdict.status {
                    Status::Valid => "good",
                    Status::Incomplete => "warning",
                    Status::Invalid => "error",
                };
                Some((tone, verdict.sentence()))
            }
            None => graph.uses().any(|(_, used)| used.depends_on_order).then(|| {
                let words = "This holds the rows for every order. No one product has them all.";
                ("", words.to_owned())
            }),
        };
    }

    /// Several tops are a manual's figures.
    fn about_tops(&mut self, graph: &Graph, document: Option<&Text>) {
        match (&graph.nodes[..graph.tops], document) {
            ([top], _) => {
                let has_limits = top.uses.iter().any(|used| !Bases::of(used.line()).is_empty());
                let varies = (graph.is_dated || has_limits) && top.thing.kind != Kind::Document;
                let lists = top.all_lists.len() + usize::from(varies);
                self.about(&top.thing, top.name.as_ref(), lists);
                for words in top.words() {
                    self.number = std::mem::take(&mut self.number).aside(format!("· {words}"));
                }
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
        self.offers.extend(first.filter_map(|node| Offer::of(node, self.asked, self.path)));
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
        let href = |path| match path {
            WHERE_USED => asked.without_order().without("variant").at(path),
            COMPARE => asked.without_order().at(path),
            _ => asked.at(path),
        };
        offered.map(|(path, title)| (title, href(path), path == self.path)).collect()
    }

    fn without_order(&self) -> Option<String> {
        let (asked, rest) = (self.asked.core(), self.asked.core().without_order());
        (rest.0.len() < asked.0.len()).then(|| rest.at(self.path))
    }

    fn lacks(&self) -> Vec<String> {
        lacks(self.sites)
    }

    fn is_partial(&self) -> bool {
        !self.cycles.is_empty()
            || !self.unresolved.is_empty()
            || self.sites.iter().any(|site| site.detail.is_some())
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
