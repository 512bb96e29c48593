//! The keys that the sites propose for one page of inexact matches.
//!
//! Each site gives its first keys after the cursor in the same order, so the first of them all do
//! not depend on which site answered first. An item is listed at the first of its keys that match,
//! and so on one page only.

use std::collections::{BTreeMap, BTreeSet};

use pdml_toolkit::access::files::Offer;
use pdml_toolkit::identifier::{Key, KeyKind};
use pdml_toolkit::protocol::{Passage, SearchRequest};
use pdml_toolkit::{Focus, Integration};

use super::{Closeness, Question};
use crate::federation::Found;
use crate::find::{Position, Search, Thing};

/// How many keys are examined for one page, at most.
const MOST_CANDIDATES: usize = 1_000;
/// By how much more keys are asked for, where filters or repeats leave a page short.
const WIDENING: usize = 4;

/// The default finds nothing.
#[derive(Debug, Default)]
pub(crate) struct Candidates {
    searches: Vec<Search>,
    /// What is asked in place of those, which then only judge.
    by_filter: Option<Search>,
    after: Option<Position>,
    size: usize,
    found: BTreeSet<Position>,
    /// Whether the sites hold others besides.
    is_cut: bool,
    has_answers: bool,
    /// Each site with a way in which it cannot be searched.
    pub unsearched: BTreeSet<(String, Closeness)>,
    /// The files that have the question's words.
    pub passages: BTreeMap<Offer, Passage>,
}

impl Candidates {
    pub fn new(question: &Question) -> Self {
        let scope = &question.scope;
        Self {
            searches: question.searches(),
            by_filter: scope.by_filter.then(|| Search::by_filter(scope)),
            after: scope.after.clone(),
            size: scope.page() + scope.page() / 4,
            ..Self::default()
        }
    }

    /// What each site is asked.
    pub fn requests(&self) -> Vec<(Closeness, SearchRequest)> {
        let searches = self.by_filter.as_ref().map_or(&self.searches[..], std::slice::from_ref);
        let request = |search: &Search| {
            let after = self.after.as_ref().filter(|after| after.way == search.way);
            // A way that earlier pages have been through is asked only to learn who cannot answer it.
            let limit = if self.is_past(search.way) { 1 } else { self.size };
            let (after, limit) = (after.map(Position::key), Some(limit));
            (search.way, SearchRequest { after, limit, ..search.request.clone() })
        };
        searches.iter().map(request).collect()
    }

    fn is_past(&self, way: Closeness) -> bool {
        self.after.as_ref().is_some_and(|after| way < after.way)
    }

    pub fn add(&mut self, site: &str, way: Closeness, answer: Found) {
        self.has_answers = true;
        if answer.is_beyond_site {
            self.unsearched.insert((site.to_owned(), way));
        }
        if self.is_past(way) {
            return;
        }
        let offer = |it: &Passage| Offer { site: site.into(), name: it.file.as_str().into() };
        self.passages.extend(answer.passages.into_iter().map(|it| (offer(&it), it)));
        self.found.extend(answer.keys.into_iter().map(|key| Position::new(way, key)));
        self.is_cut |= answer.truncated || self.found.len() > self.size;
        while self.found.len() > self.size {
            self.found.pop_last();
        }
    }

    /// Makes room for more keys, for which every site must be asked again. False at the limit.
    pub fn widen(&mut self) -> bool {
        if self.size >= MOST_CANDIDATES {
            return false;
        }
        self.size = Some(self.size * WIDENING)
            .filter(|size| size * 2 <= MOST_CANDIDATES)
            .unwrap_or(MOST_CANDIDATES);
        self.is_cut = false;
        true
    }

    pub fn has_answers(&self) -> bool {
        self.has_answers
    }

    pub fn keys(&self) -> impl Iterator<Item = Key> {
        self.found.iter().map(Position::key)
    }

    /// The last key that is examined, if there are more after it.
    pub fn end(&self) -> Option<&Position> {
        self.found.last().filter(|_| self.is_cut)
    }

    pub fn covers(&self, position: &Position) -> bool {
        self.after.as_ref().is_none_or(|after| after < position)
            && self.end().is_none_or(|end| position <= end)
    }

    /// The closest way in which the thing matches, on whichever page.
    pub fn way_of(&self, thing: &Thing, integration: &Integration) -> Option<Closeness> {
        let mut searches = self.searches.iter().chain(&self.by_filter);
        let found = searches.find(|search| self.finds(search, thing, integration));
        let by_text = || self.has_passage(thing, integration).then_some(Closeness::Text);
        found.map(|search| search.way).or_else(by_text)
    }

    fn has_passage(&self, thing: &Thing, integration: &Integration) -> bool {
        let files =
            || integration.files_of(&Focus { subjects: [thing.id].into(), ..Focus::default() });
        !self.passages.is_empty()
            && thing.key.kind == KeyKind::Document
            && files().iter().any(|file| self.passages.contains_key(&file.offer))
    }

    /// Where a thing comes that matches in this way.
    pub fn position_of(
        &self,
        way: Closeness,
        thing: &Thing,
        integration: &Integration,
    ) -> Option<Position> {
        let way = match &self.by_filter {
            Some(search) => self.finds(search, thing, integration).then_some(search.way)?,
            // One search finds both.
            None if way == Closeness::Text => Closeness::Words,
            None => way,
        };
        Some(Position::new(way, thing.key.clone()))
    }

    fn finds(&self, search: &Search, thing: &Thing, integration: &Integration) -> bool {
        let can_search = |site: &str| {
            !self.unsearched.iter().any(|(name, way)| name == site && *way == search.way)
        };
        search.finds(thing, integration, can_search)
    }
}
