//! The answer to one question: what matched, what the sites said of it, and which sites failed.

mod bulk;
mod candidates;
mod documents;
mod item;
mod judge;
mod matching;
mod question;
mod shelf;
mod succession;
mod summary;

use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};

use pdml_toolkit::access::topics::Topic;
use pdml_toolkit::{Document, Focus, Integration, View, Views};

pub(crate) use bulk::Bulk;
pub(crate) use candidates::Candidates;
pub(crate) use documents::by_number;
pub(crate) use item::Item;
pub(crate) use matching::{Closeness, Match, Matches, Reading};
pub use question::Question;
pub(crate) use succession::Succession;
pub(crate) use summary::ItemSummary;

use crate::Problem;
use crate::authority::Mastery;
use crate::federation::{Release, Served, SiteReport};
use crate::structure::Excerpt;

/// An integration takes about this many times the bytes of the XML that it was made of.
const MEMORY_PER_BYTE: usize = 6;
const MEMORY_WHEN_EMPTY: usize = 4 << 10;

#[derive(Debug)]
pub struct Lookup {
    /// No two look-ups have the same.
    pub(crate) id: u64,
    pub(crate) question: Question,
    pub(crate) integration: Integration,
    pub(crate) matches: Matches,
    pub(crate) sites: Vec<SiteReport>,
    pub(crate) served: Served,
    pub(crate) release: Option<Release>,
    /// Which site holds the master of each thing in it.
    pub(crate) mastery: Mastery,
    bytes: usize,
}

impl Lookup {
    pub(crate) fn new(
        question: Question,
        integration: Integration,
        matches: Matches,
        sites: Vec<SiteReport>,
        bytes: usize,
    ) -> Self {
        static COUNT: AtomicU64 = AtomicU64::new(0);
        Self {
            id: COUNT.fetch_add(1, Ordering::Relaxed),
            question,
            integration,
            matches,
            sites,
            served: Served::default(),
            release: None,
            mastery: Mastery::default(),
            bytes,
        }
    }

    /// Whether every site gave all that it holds.
    pub fn is_complete(&self) -> bool {
        self.sites.iter().all(|site| site.detail.is_none())
    }

    /// Whether the site is in service and gave all that it holds. If a master did not, its silence
    /// says nothing of the copies.
    pub(crate) fn has_answered(&self, site: &str) -> bool {
        self.sites.iter().any(|it| it.name == site && it.detail.is_none())
    }

    /// Whether nothing matched, even inexactly.
    pub fn is_empty(&self) -> bool {
        self.matches.items.is_empty() && self.matches.documents.is_empty()
    }

    /// A sentence for each site whose data is missing.
    pub fn lacks(&self) -> Vec<String> {
        self.sites.iter().filter_map(SiteReport::lack).collect()
    }

    /// A sentence for each thing that was passed over in a site's answer.
    pub fn warnings(&self) -> Vec<String> {
        let of_site = |site: &SiteReport| {
            site.warnings
                .iter()
                .map(|warning| format!("In the answer of {}: {warning}", site.name))
                .collect::<Vec<_>>()
        };
        self.sites.iter().flat_map(of_site).collect()
    }

    pub(crate) fn size(&self) -> usize {
        MEMORY_WHEN_EMPTY + self.bytes * MEMORY_PER_BYTE
    }

    /// Every exact match, in one view. With `partial`, an incomplete document is given, and says so.
    pub fn to_xml(&self, view: &Arc<View>, partial: bool) -> Result<String, Problem> {
        self.excerpt_to_xml(view, &Excerpt::default(), partial)
    }

    /// The same, with the lines for one day or one unit only.
    pub fn excerpt_to_xml(
        &self,
        view: &Arc<View>,
        excerpt: &Excerpt,
        partial: bool,
    ) -> Result<String, Problem> {
        match (self.is_complete(), partial) {
            (false, false) => return Err(Problem::Incomplete(self.lacks().join(" "))),
            (true, _) if !self.matches.has_exact() => {
                return Err(Problem::NoMatch(self.question.text.clone()));
            }
            _ => {}
        }
        let documents = self.focus_on_documents();
        let items = self.exact_items().map(|item| &item.focus);
        Ok(self.excerpt(view, &items.chain([&documents]).collect::<Vec<_>>(), excerpt).to_xml())
    }

    pub(crate) fn excerpt(&self, view: &Arc<View>, foci: &[&Focus], excerpt: &Excerpt) -> Document {
        if excerpt.is_whole() {
            return self.extract(view, foci);
        }
        let doubts = excerpt.doubts(&self.integration, foci).join(" ");
        let words = excerpt.words() + if doubts.is_empty() { "" } else { ". " } + &doubts;
        let foci: Vec<Focus> =
            foci.iter().map(|it| excerpt.narrow(&self.integration, it)).collect();
        self.extract(view, &Vec::from_iter(&foci)).named(words)
    }

    /// What may be wrong with the lines that the excerpt picks.
    pub fn doubts_of(&self, excerpt: &Excerpt) -> Vec<String> {
        let (documents, items) = (self.focus_on_documents(), self.exact_items());
        let foci = items.map(|item| &item.focus).chain([&documents]);
        excerpt.doubts(&self.integration, &foci.collect::<Vec<_>>())
    }

    /// The first view that has data on an exact match.
    pub fn first_view(&self, views: &Views) -> Option<String> {
        let documents = self.focus_on_documents();
        let mut foci = self.exact_items().map(|item| &item.focus).chain([&documents]);
        foci.find_map(|focus| self.views_with_data(focus, views).into_iter().next())
    }

    pub(crate) fn extract(&self, view: &Arc<View>, foci: &[&Focus]) -> Document {
        let lacks = Some(self.lacks().join(" ")).filter(|lacks| !lacks.is_empty());
        let document = if self.mastery.is_empty() {
            self.integration.extract(view, foci, lacks)
        } else {
            let masters = |topics: &[Topic]| Some(self.mastery.over_all(topics)?.site.as_str());
            self.integration.extract_under(view, foci, lacks, Some(&masters))
        };
        match self.release {
            Some(it) => document.released(it.level.to_string(), it.marking.to_string()),
            None => document,
        }
    }

    pub(crate) fn exact_items(&self) -> impl Iterator<Item = &Item> {
        self.matches.items.iter().filter(|item| item.matched.is_exact())
    }

    /// The documents that match exactly, apart from those that come with an item, as its drawing does.
    pub(crate) fn focus_on_documents(&self) -> Focus {
        let exact = self
            .matches
            .documents
            .iter()
            .filter(|(matched, _)| matched.is_exact())
            .map(|(_, document)| document.id);
        let own = exact.filter(|document| {
            self.exact_items().all(|item| !item.focus.documents.contains(document))
        });
        Focus { subjects: own.collect(), ..Focus::default() }
    }
}
