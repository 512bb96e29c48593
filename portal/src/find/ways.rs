//! The searches that a question stands for, and what each of them finds.
//!
//! The sites only propose keys. Whether a thing matches is judged here, on the records that the
//! reader may see, and is the same on whichever page the thing turns up.

use pdml_toolkit::access::{DocumentRef, PartRef, StockRef, UnitRef};
use pdml_toolkit::identifier::{
    Cage, Key, KeyKind, Query, fits, fold, head_of, letters_and_digits, look_alike, plain_with,
    words_with,
};
use pdml_toolkit::protocol::SearchRequest;
use pdml_toolkit::{Integration, ThingId};

use super::Scope;
use crate::lookup::Closeness;

/// A single character starts too much to be of use.
const SHORTEST_PREFIX: usize = 2;
const SHORTEST_NEAR_MISS: usize = 3;
/// A shorter word must be whole: PIN is not PINION.
const SHORTEST_STEM: usize = 4;
/// Other punctuation is passed over. These would then seem to be wildcards, as they are in SQL.
const LITERAL: [char; 2] = ['%', '_'];

#[derive(Debug, Clone)]
pub(crate) struct Search {
    pub way: Closeness,
    pub request: SearchRequest,
    /// The pattern or the number, which a number's own spelling must bear out.
    typed: String,
    /// The CAGE code that was typed with it.
    issuer: Option<String>,
}

/// A part, stock item, unit or document.
pub(crate) struct Thing<'a> {
    pub id: ThingId,
    pub key: Key,
    pub number: &'a str,
    pub cage: Option<&'a str>,
}

impl Search {
    fn new(way: Closeness, request: SearchRequest) -> Self {
        Self { way, request, typed: String::new(), issuer: None }
    }

    /// The closer ways first. While it `is_unfinished`, the last word may be the start of any.
    pub fn all(text: &str, query: &Query, is_unfinished: bool) -> Vec<Self> {
        if query.is_label {
            return Vec::new();
        }
        let none = SearchRequest::default;
        let by_cage = query.cage.iter().map(|cage| {
            Self::new(Closeness::Issued, SearchRequest { cage: Some(cage.to_string()), ..none() })
        });
        let mut searches: Vec<Self> = by_cage.collect();
        for (issuer, number) in numbers(text, query) {
            let (plain, typed) =
                (plain_with(&number, &['*']), plain_with(&number, &['*', '%', '_']));
            if plain.contains('*') {
                let request = SearchRequest { pattern: Some(plain), cage: issuer, ..none() };
                searches.push(Self { typed, ..Self::new(Closeness::Pattern, request) });
                continue;
            }
            if plain.chars().count() >= SHORTEST_NEAR_MISS && plain == typed {
                let request = SearchRequest { alike: Some(plain.clone()), ..none() };
                searches.push(Self { way: Closeness::NearMiss, request, typed: plain, issuer });
            }
            searches.extend(Self::by_prefix(&number));
        }
        if !text.contains('*') {
            // The number after a label, and that of a manual with its label put before it.
            let documents = query.documents.iter().skip(1);
            searches.extend(documents.filter_map(|number| Self::by_prefix(number.as_str())));
        }
        let words = words(text, is_unfinished);
        if !words.is_empty() {
            // Suggestions have to be quick, and have no room for a passage.
            let request = SearchRequest { words, text: !is_unfinished, ..none() };
            searches.push(Self::new(Closeness::Words, request));
        }
        searches.sort_by_key(|search| search.way);
        searches
            .dedup_by(|one, other| (&one.request, &one.issuer) == (&other.request, &other.issuer));
        searches
    }

    fn by_prefix(number: &str) -> Option<Self> {
        let prefix = letters_and_digits(number);
        (prefix.chars().count() >= SHORTEST_PREFIX).then(|| {
            let request = SearchRequest { prefix: Some(prefix), ..SearchRequest::default() };
            let typed = plain_with(number, &LITERAL) + "*";
            Self { typed, ..Self::new(Closeness::Prefix, request) }
        })
    }

    /// For all that can pass the filters.
    pub fn by_filter(scope: &Scope) -> Self {
        let prefix = scope.class.clone().filter(|_| scope.cage.is_none());
        let request =
            SearchRequest { cage: scope.cage.clone(), prefix, ..SearchRequest::default() };
        Self::new(Closeness::Filter, request)
    }

    /// `can_search` says of a site whether it can be searched in this way. What only another site
    /// says does not count, since that site would not propose the key.
    pub fn finds(
        &self,
        thing: &Thing,
        integration: &Integration,
        can_search: impl Fn(&str) -> bool,
    ) -> bool {
        let (request, key) = (&self.request, &thing.key);
        let counts = |sites: &[pdml_toolkit::Text]| sites.iter().any(|site| can_search(site));
        if self.way == Closeness::Words {
            let names = (key.kind != KeyKind::Serial).then(|| integration.names([thing.id]));
            return names
                .iter()
                .flatten()
                .any(|it| counts(&it.sources) && request.finds_name(&it.value));
        }
        if key.kind == KeyKind::Nsn {
            let numbers = integration.stock_numbers(thing.id);
            return request.cage.is_none()
                && numbers.iter().any(|number| {
                    request.finds_key(key, number.value.class())
                        && counts(&number.sources)
                        && (!self.typed.contains(LITERAL)
                            || self.is_spelt(&number.value.to_string()))
                });
        }
        request.finds_issuer(key.kind, thing.cage)
            && request.finds_key(key, None)
            && match self.way {
                Closeness::NearMiss => self.is_misread(thing),
                Closeness::Prefix if self.typed.contains(LITERAL) => self.is_spelt(thing.number),
                Closeness::Pattern => self.is_spelt(thing.number),
                Closeness::Filter => request.cage.is_some(),
                _ => true,
            }
            && counts(&integration.sources_of([thing.id]))
    }

    fn is_spelt(&self, number: &str) -> bool {
        let marks: Vec<char> = LITERAL.into_iter().filter(|it| self.typed.contains(*it)).collect();
        let (number, bare) = (plain_with(number, &marks), self.typed.trim_start_matches('0'));
        fits(&self.typed, &number)
            || (!head_of(bare).is_empty() && fits(bare, number.trim_start_matches('0')))
    }

    fn is_misread(&self, thing: &Thing) -> bool {
        let (typed, number) = (self.typed.as_str(), letters_and_digits(thing.number));
        if fold(typed) == thing.key.value {
            return self.issuer.as_deref().zip(thing.cage).is_some_and(|(a, b)| look_alike(a, b));
        }
        let differences = typed.chars().rev().zip(number.chars().rev()).filter(|(a, b)| a != b);
        // BOLT is a word, and not a worn 801T.
        (typed.contains(char::is_numeric) || differences.count() == 1)
            && (look_alike(typed, &number) || look_alike(&fold(typed), &thing.key.value))
    }
}

/// The whole text, and what is left of it after a label or a CAGE code.
fn numbers(text: &str, query: &Query) -> Vec<(Option<String>, String)> {
    // Any word of five letters reads as a CAGE code.
    let is_likely = |cage: &Cage| cage.as_str().contains(char::is_numeric);
    let parts = query.parts.iter().skip(1).filter(|(cage, _)| cage.as_ref().is_none_or(is_likely));
    let parts =
        parts.map(|(cage, number)| (cage.as_ref().map(Cage::to_string), number.to_string()));
    let serials = query.serials.iter().skip(1).map(ToString::to_string);
    let stock = query.stock_numbers.iter().skip(1).map(ToString::to_string);
    let bare = [text.to_owned()].into_iter().chain(serials).chain(stock);
    bare.map(|number| (None, number)).chain(parts).collect()
}

fn words(text: &str, is_unfinished: bool) -> Vec<String> {
    let plain = letters_and_digits(text);
    if plain.chars().count() < SHORTEST_PREFIX || !plain.contains(char::is_alphabetic) {
        return Vec::new();
    }
    let is_open = is_unfinished && text.ends_with(char::is_alphanumeric);
    let last = text.rsplit(|c: char| !c.is_alphanumeric()).next().filter(|_| is_open);
    let last = last.map(str::to_uppercase);
    let pattern = |word: String| {
        let is_stem =
            |stem: &&str| stem.len() >= SHORTEST_STEM && stem.chars().all(char::is_alphabetic);
        // Catalogues name things in the singular.
        let singular = word.strip_suffix('S').filter(|stem| !stem.ends_with('S'));
        match singular.filter(is_stem).or(Some(word.as_str()).filter(is_stem)) {
            Some(stem) => format!("{stem}*"),
            None if last.as_ref() == Some(&word) => word + "*",
            None => word,
        }
    };
    words_with(text, &['*']).into_iter().map(pattern).collect()
}

impl<'a> From<&'a StockRef> for Thing<'a> {
    fn from(item: &'a StockRef) -> Self {
        Self { id: item.id, key: item.key(), number: &item.key, cage: None }
    }
}

impl<'a> From<&'a PartRef> for Thing<'a> {
    fn from(part: &'a PartRef) -> Self {
        Self { id: part.id, key: part.key(), number: &part.number, cage: part.cage.as_deref() }
    }
}

impl<'a> From<&'a UnitRef> for Thing<'a> {
    fn from(unit: &'a UnitRef) -> Self {
        Self { id: unit.id, key: unit.key(), number: &unit.serial, cage: None }
    }
}

impl<'a> From<&'a DocumentRef> for Thing<'a> {
    fn from(it: &'a DocumentRef) -> Self {
        Self { id: it.id, key: it.key(), number: &it.number, cage: it.cage.as_deref() }
    }
}
