//! The search for keys, and what each of its members finds.

use serde::{Deserialize, Serialize};

use crate::identifier::{Key, KeyKind, fits, look_alike, words_of};

/// The members that a site need not know. One that does names them in each answer.
pub const OPTIONAL_SEARCH_MEMBERS: [&str; 4] = ["after", "alike", "pattern", "words"];

pub const MOST_WORDS: usize = 100;
/// In bytes, of a pattern, a word or a number to find the look-alikes of.
pub const LONGEST_SEARCH_TEXT: usize = 2_000;
/// In characters.
pub const LONGEST_PASSAGE: usize = 300;

/// Asks for keys by one of `prefix`, `pattern`, `alike` and `words`, or for those of the parts of
/// the issuer `cage`.
#[derive(Debug, Clone, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct SearchRequest {
    /// Letters and digits, in upper case.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub prefix: Option<String>,
    /// The same, with `*` for any run of them.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub pattern: Option<String>,
    /// Letters and digits, any of which may have been misread.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub alike: Option<String>,
    /// Patterns that each fit a word of one and the same name.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub words: Vec<String>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub cage: Option<String>,
    /// The last key of the page before.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub after: Option<Key>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub limit: Option<usize>,
    /// With `words`: also the documents that have them all on one page of a file.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub text: bool,
}

#[derive(Debug, Clone, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct SearchAnswer {
    /// The first ones, by value and then by kind.
    pub keys: Vec<Key>,
    /// Whether the site has more.
    #[serde(default)]
    pub truncated: bool,
    /// The optional members that the site knows.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub supports: Vec<String>,
    /// For the keys that were found by `text`.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub passages: Vec<Passage>,
}

/// Where a file has the words of a search.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
pub struct Passage {
    /// Its path within the site.
    pub file: String,
    /// From 1.
    pub page: u32,
    /// A few words of that page.
    #[serde(default)]
    pub text: String,
    /// Those of all the documents whose records offer the file.
    pub keys: Vec<Key>,
}

impl Key {
    /// Where it comes in the answer to a search.
    pub fn rank(&self) -> (&str, KeyKind) {
        (&self.value, self.kind)
    }
}

impl SearchRequest {
    pub fn optional_members(&self) -> impl Iterator<Item = &'static str> + use<> {
        let Self { after, alike, pattern, words, .. } = self;
        let given = [after.is_some(), alike.is_some(), pattern.is_some(), !words.is_empty()];
        OPTIONAL_SEARCH_MEMBERS.into_iter().zip(given).filter_map(|(it, given)| given.then_some(it))
    }

    pub fn is_before(&self, key: &Key) -> bool {
        self.after.as_ref().is_none_or(|after| after.rank() < key.rank())
    }

    /// The prefix as a key of this kind would start.
    pub fn prefix_for(&self, kind: KeyKind) -> &str {
        let prefix = self.prefix.as_deref().unwrap_or_default();
        match prefix.trim_start_matches('0') {
            _ if kind == KeyKind::Nsn => prefix,
            "" if !prefix.is_empty() => "0",
            rest => rest,
        }
    }

    /// The patterns for keys of this kind. A folded key has lost the zeros that its number began
    /// with, so `*0042` finds `42` too.
    pub fn patterns_for(&self, kind: KeyKind) -> Vec<String> {
        let Some(pattern) = &self.pattern else { return Vec::new() };
        if kind == KeyKind::Nsn {
            return vec![pattern.clone()];
        }
        let rest = pattern.trim_start_matches(['0', '*']);
        let bare = if rest.is_empty() { "0" } else { rest }.to_owned();
        match pattern[..pattern.len() - rest.len()].rfind('*') {
            Some(star) if pattern[star + 1..].starts_with('0') => {
                vec![pattern[star..].to_owned(), bare]
            }
            Some(star) => vec![pattern[star..].to_owned()],
            None => vec![bare],
        }
    }

    /// What a key of this kind must look like: the number less any of what may be leading zeros,
    /// or less a supply class.
    pub fn alike_for(&self, kind: KeyKind) -> Vec<&str> {
        let Some(number) = self.alike.as_deref() else { return Vec::new() };
        if kind == KeyKind::Nsn {
            return [number]
                .into_iter()
                .chain(number.get(4..).filter(|it| it.len() == 9))
                .collect();
        }
        let is_zero = |at: &usize| number.get(*at..=*at).is_some_and(|it| look_alike(it, "0"));
        let zeros = (0..number.len()).take_while(is_zero).count();
        (0..=zeros).map(|at| &number[at..]).filter(|rest| !rest.is_empty()).collect()
    }

    /// Whether the key answers all but `words` and `cage`, given the supply class of a stock number.
    pub fn finds_key(&self, key: &Key, class: Option<&str>) -> bool {
        let is_niin = key.kind == KeyKind::Nsn
            && key.value.len() == 9
            && key.value.bytes().all(|byte| byte.is_ascii_digit());
        let whole = class.filter(|_| is_niin).map(|class| format!("{class}{}", key.value));
        let (prefix, whole) = (self.prefix_for(key.kind), whole.as_deref());
        let is_fit =
            |it: &String| fits(it, &key.value) || whole.is_some_and(|whole| fits(it, whole));
        let is_alike = |number: &&str| look_alike(number, &key.value);
        (key.value.starts_with(prefix)
            || whole.is_some_and(|whole| prefix.len() >= 4 && whole.starts_with(prefix)))
            && (self.pattern.is_none() || self.patterns_for(key.kind).iter().any(is_fit))
            && (self.alike.is_none() || self.alike_for(key.kind).iter().any(is_alike))
    }

    /// Whether something of this kind and issuer answers `cage`.
    pub fn finds_issuer(&self, kind: KeyKind, cage: Option<&str>) -> bool {
        self.cage.is_none() || (kind == KeyKind::Part && self.cage.as_deref() == cage)
    }

    /// Whether the name answers `words`.
    pub fn finds_name(&self, name: &str) -> bool {
        let own = words_of(name);
        self.words.iter().all(|pattern| own.iter().any(|word| fits(pattern, word)))
    }
}
