//! What the pages are built of.

use std::num::NonZeroUsize;
use std::ops::Range;

use askama::Template;
use pdml_toolkit::Text;

use super::super::asked::Asked;
use super::super::graph::Node;
use super::super::identity::{Kind, Thing};
use super::super::lists::{self, List};
use super::{COMPARE, TREE};
use crate::Problem;
use crate::authority::Standing;
use crate::overview::{Line, line, with_thousands};

/// The rows of one page of a table, or of one list in a tree.
pub(super) const PAGE: usize = 250;
/// Of the revisions or variants that are offered for one part.
const MOST_CHOICES: usize = 20;

/// A thing's number, as a link to its page. A figure's leads to its list.
pub(super) fn number(thing: &Thing, asked: &Asked) -> Line {
    let link = line().number_link(thing.title(), href(thing, asked)).issuer(thing.cage.as_deref());
    match (&thing.serial, &thing.local_to) {
        (Some(serial), _) if *serial == thing.number => link.aside("a serial"),
        (Some(serial), _) => link.aside("serial").number(serial),
        (None, Some(site)) => link.aside(format!("of {site}")),
        (None, None) => link,
    }
}

pub(super) fn href(thing: &Thing, asked: &Asked) -> String {
    if thing.kind == Kind::Document { asked.about(thing).at(TREE) } else { Asked::page_of(thing) }
}

pub(super) fn named(thing: &Thing, name: Option<&Text>, asked: &Asked) -> Line {
    number(thing, asked).text(name.map_or("", Text::as_str))
}

/// A list by its document and its site, as the master or a copy.
pub(super) fn whose(list: &List) -> Line {
    labelled(&list.label, &list.site, &list.standing)
}

pub(super) fn labelled(label: &str, site: &str, standing: &Standing) -> Line {
    let document = label.strip_prefix(site).unwrap_or(label).trim();
    line().text(document).by_one(site, standing.clone())
}

pub(super) fn count(count: usize) -> String {
    with_thousands(&count.to_string())
}

/// The comparison of two of a node's lists.
pub(super) fn comparison(node: &Node, left: &List, right: &List, asked: &Asked) -> String {
    let sides = asked.about(&node.thing).with("left", &left.label).with("right", &right.label);
    sides.at(COMPARE)
}

/// A choice that is the reader's to make.
#[derive(Template)]
#[template(path = "structure/offer.html")]
pub(super) struct Offer {
    thing: String,
    matter: String,
    /// What each link says, and where it leads.
    options: Vec<(String, String)>,
    compare: Option<String>,
}

impl Offer {
    /// Among the revisions or variants of a part below the top.
    pub fn to_resolve(node: &Node, asked: &Asked, path: &str) -> Option<Self> {
        let failure = node.configuration().failure.as_ref().filter(|it| !it.choices.is_empty())?;
        let options = failure.choices.iter().take(MOST_CHOICES).map(|choice| {
            let href = asked.clone().with("prefer", node.preference(choice)).at(path);
            (format!("Take {} {choice}", failure.matter), href)
        });
        let (thing, matter) = (node.thing.to_string(), format!("needs a {}.", failure.matter));
        Some(Self { thing, matter, options: options.collect(), compare: None })
    }

    pub fn of(node: &Node, asked: &Asked, path: &str) -> Option<Self> {
        let lead = if node.is_disputed { "Take" } else { "It is" };
        let options = node.offers().into_iter().map(|(label, preference)| {
            (format!("{lead} {label}"), asked.clone().with("prefer", preference).at(path))
        });
        let options: Vec<_> = options.collect();
        let rivals = match &node.options[..] {
            [first, second, ..] => Some([first[0], second[0]]),
            _ => None,
        };
        let lists = &node.all_lists;
        let matter = rivals.map_or_else(
            || "has no CAGE code, and its number has several issuers.".to_owned(),
            |[first, second]| {
                format!(
                    "has {} lists that differ, and no authority decides. {} and {} differ in {}.",
                    node.options.len(),
                    lists[first].label,
                    lists[second].label,
                    lists::differences(lists, first, second)
                )
            },
        );
        let compare =
            rivals.map(|[one, other]| comparison(node, &lists[one], &lists[other], asked));
        let thing = node.thing.to_string();
        (!options.is_empty()).then_some(Self { thing, matter, options, compare })
    }
}

/// Which rows of a long table a page shows, with links to the others.
#[derive(Template)]
#[template(path = "structure/pager.html")]
pub(super) struct Pager {
    pub rows: Range<usize>,
    all: usize,
    noun: &'static str,
    links: Vec<(&'static str, String)>,
}

impl Pager {
    /// `name` is its parameter, and the id of its table. A page beyond the last is the last.
    pub fn of(
        all: usize,
        noun: &'static str,
        name: &str,
        asked: &Asked,
        path: &str,
    ) -> Result<Self, Problem> {
        let last = all.div_ceil(PAGE).max(1);
        let page = asked.count(name)?.map_or(1, NonZeroUsize::get).min(last);
        let pages = [("First", 1), ("Previous", page - 1), ("Next", page + 1), ("Last", last)];
        let others = pages.into_iter().filter(|(_, to)| *to != page && (1..=last).contains(to));
        let href = |to: usize| format!("{}#{name}", asked.without(name).with(name, to).at(path));
        let links = others.map(|(title, to)| (title, href(to))).collect();
        Ok(Self { rows: (page - 1) * PAGE..all.min(page * PAGE), all, noun, links })
    }

    fn words(&self) -> String {
        let [first, last, all] = [self.rows.start + 1, self.rows.end, self.all].map(count);
        format!("{} {first} to {last} of {all}", self.noun)
    }
}
