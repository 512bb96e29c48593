//! Which of the things that the sites have named answer the question, and how closely.

use std::collections::{BTreeMap, BTreeSet};

use pdml_toolkit::access::files::Offer;
use pdml_toolkit::access::{DocumentRef, PartLink, StockRef};
use pdml_toolkit::identifier::{Key, KeyKind};
use pdml_toolkit::protocol::{Intent, Passage, Wanted};
use pdml_toolkit::{Integration, Text};
use serde::Serialize;

use super::item::Item;
use super::judge::{Judge, Judged};
use super::{Candidates, Question, Succession};
use crate::find::{Position, Purpose};

/// The better matches come first.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Match {
    pub closeness: Closeness,
    pub reading: Reading,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Closeness {
    AsTyped,
    /// But for case, spacing, dashes and leading zeros.
    Respelt,
    /// The same letters and digits, with other punctuation; or without the CAGE code that was typed.
    Near,
    /// Of a unit's serial and its item's number, the one without the other.
    Alone,
    /// It differs in characters that look alike.
    NearMiss,
    /// A part of the issuer whose CAGE code was typed.
    Issued,
    Prefix,
    Pattern,
    /// A name or title has the words.
    Words,
    /// A page of one of a document's files has them.
    Text,
    /// Nothing was typed, and it passes the filters.
    Filter,
}

/// What the question was taken for.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Serialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Reading {
    Nsn,
    Part,
    Serial,
    Document,
}

#[derive(Debug, Default)]
pub(crate) struct Matches {
    pub items: Vec<Item>,
    pub documents: Vec<(Match, DocumentRef)>,
    /// For each item, the number by which it matched.
    pub numbers: Vec<Text>,
    /// Whether there is a next page.
    pub has_more: bool,
    /// Where this page ends, if there is a next.
    pub next: Option<Position>,
    /// Whether the keys that were examined gave no more than a page, and there are more keys.
    pub is_short: bool,
    /// Each site with the ways in which it cannot be searched.
    pub unsearched: BTreeMap<String, Vec<Closeness>>,
    /// The files that have the question's words.
    pub passages: BTreeMap<Offer, Passage>,
    /// The items that were examined and are not listed. More of their data may change that.
    passed: Vec<Item>,
    purpose: Purpose,
}

impl Match {
    pub fn is_exact(self) -> bool {
        self.closeness <= Closeness::Respelt
    }
}

impl Closeness {
    /// Those that take a search. The rest bear one of the question's own keys.
    pub const SEARCHED: [Self; 6] =
        [Self::NearMiss, Self::Issued, Self::Prefix, Self::Pattern, Self::Words, Self::Filter];

    pub fn is_searched(self) -> bool {
        Self::SEARCHED.contains(&self) || self == Self::Text
    }

    /// As the API and cursors have it.
    pub fn name(self) -> &'static str {
        match self {
            Self::AsTyped | Self::Respelt => "exact",
            Self::Near => "similar",
            Self::Alone => "alone",
            Self::NearMiss => "near_miss",
            Self::Issued => "cage",
            Self::Prefix => "prefix",
            Self::Pattern => "pattern",
            Self::Words => "words",
            Self::Text => "text",
            Self::Filter => "filter",
        }
    }
}

impl Serialize for Closeness {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_str(self.name())
    }
}

impl Matches {
    pub fn of(question: &Question, candidates: &Candidates, integration: &Integration) -> Self {
        let inventory = integration.inventory();
        let judge = Judge { question, integration, candidates: None };
        if question.scope.purpose == Purpose::LookUp || !candidates.has_answers() {
            let matches = Self::page(judge, judge.all(&inventory));
            if matches.has_exact() || !candidates.has_answers() {
                return matches;
            }
        }
        let judge = Judge { candidates: Some(candidates), ..judge };
        Self::page(judge, judge.all(&inventory))
    }

    /// Those that pass the filters, as far as they fill a page.
    fn page(
        judge: Judge,
        (items, mut documents): (Vec<Judged<Item>>, Vec<Judged<DocumentRef>>),
    ) -> Self {
        let scope = &judge.question.scope;
        let (mut items, mut passed): (Vec<_>, Vec<_>) =
            items.into_iter().partition(|item| judge.admits(&item.thing));
        documents.retain(|document| {
            scope.class.is_none()
                && scope.cage.as_deref().is_none_or(|it| document.thing.cage.as_deref() == Some(it))
        });

        let positions = items.iter().map(|it| &it.position);
        let positions = positions.chain(documents.iter().map(|it| &it.position));
        let mut positions: Vec<&Position> = positions.flatten().collect();
        positions.sort();
        // A cursor cannot divide the matches of one key.
        let full =
            positions.get(scope.page() - 1).copied().filter(|it| Some(it) != positions.last());
        let end = judge.candidates.and_then(Candidates::end);
        let (next, is_short) = (full.or(end).cloned(), full.is_none() && end.is_some());
        let is_later = |position: &Option<Position>| next.is_some() && *position > next;
        passed.extend(items.extract_if(.., |item| is_later(&item.position)));
        documents.retain(|document| !is_later(&document.position));

        let mut unsearched: BTreeMap<String, Vec<Closeness>> = BTreeMap::new();
        for (site, way) in judge.candidates.iter().flat_map(|it| &it.unsearched) {
            unsearched.entry(site.clone()).or_default().push(*way);
        }
        let (numbers, items) = items.into_iter().map(|it| (it.number, it.thing)).unzip();
        let documents: BTreeSet<_> =
            documents.into_iter().map(|it| (it.matched, it.thing)).collect();
        Self {
            items,
            documents: documents.into_iter().collect(),
            numbers,
            has_more: next.is_some(),
            next,
            is_short,
            unsearched,
            passages: judge.candidates.map(|it| it.passages.clone()).unwrap_or_default(),
            passed: passed.into_iter().map(|it| it.thing).collect(),
            purpose: scope.purpose,
        }
    }

    pub fn has_exact(&self) -> bool {
        self.items
            .iter()
            .map(|item| item.matched)
            .chain(self.documents.iter().map(|(matched, _)| *matched))
            .any(Match::is_exact)
    }

    /// The keys that lead to the rest of what the sites hold on these matches.
    pub fn wanted(&self, candidates: &Candidates, integration: &Integration) -> Vec<Wanted> {
        let is_brief = self.purpose == Purpose::Suggest;
        let all = |key: Key| Wanted { key, intent: is_brief.then_some(Intent::Identify) };
        // A specification's every use, or a manual's every line, is not about the item.
        let identify = |key: Key| Wanted { key, intent: Some(Intent::Identify) };
        let mut wanted = Vec::new();
        if self.purpose != Purpose::LookUp || !self.has_exact() {
            wanted.extend(
                candidates.keys().map(|key| {
                    if key.kind == KeyKind::Document { identify(key) } else { all(key) }
                }),
            );
        }
        for item in self.items.iter().chain(&self.passed) {
            wanted.extend(
                item.stock
                    .iter()
                    .map(StockRef::key)
                    .chain(item.parts.iter().map(|part| part.to.key()))
                    .map(all),
            );
        }
        for item in self.items.iter().filter(|_| !is_brief) {
            let drawings =
                item.parts.iter().map(|part| Key::folded(KeyKind::Document, &part.to.number));
            wanted.extend(
                item.documents
                    .iter()
                    .map(|document| document.to.key())
                    .chain(drawings)
                    .map(identify),
            );
            let successors =
                item.stock.iter().flat_map(|stock| Succession::of(stock, integration).reached);
            wanted.extend(successors.map(|successor| identify(successor.key())));
            let said = integration.said_of(&item.focus);
            wanted.extend(said.case_keys());
            wanted.extend(
                said.part_links().iter().map(|link| identify(PartLink::part(&link.value).key())),
            );
            wanted.extend(
                said.replacements()
                    .iter()
                    .map(|replacement| identify(replacement.value.other.key())),
            );
        }
        wanted
    }
}
