//! What a grant covers.

use std::fmt;

use pdml_toolkit::access::topics::{DataKind, Topic};
use pdml_toolkit::identifier::{Cage, KeyKind, LONGEST_QUERY, fold, letters_and_digits, tidy};
use serde::{Deserialize, Serialize};

use crate::Problem;

/// Of CAGE codes, of numbers and of classes, in one grant.
const MOST_SELECTORS: usize = 1_000;
/// How many of each a sentence names.
const MOST_NAMED: usize = 8;

/// Each kind of data with its name in the API, and its name for a reader.
pub(super) const KINDS: [(DataKind, &str, &str); 5] = [
    (DataKind::Parts, "parts", "part data"),
    (DataKind::Structure, "structure", "parts lists"),
    (DataKind::Documents, "documents", "documents"),
    (DataKind::Supply, "supply", "supply data"),
    (DataKind::Units, "units", "unit records"),
];

/// Supply classes select stock numbers; CAGE codes and numbers select parts and documents. A scope
/// with none of the three covers all of both.
#[derive(Debug, Clone, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub(crate) struct Scope {
    /// Empty for every kind.
    pub kinds: Vec<DataKind>,
    pub cages: Vec<String>,
    /// Each may end in `*`.
    pub numbers: Vec<String>,
    /// Groups of two digits, or classes of four.
    pub classes: Vec<String>,
}

/// One of a scope's numbers, folded as keys are.
#[derive(Debug, Clone)]
pub(super) struct Pattern {
    key: String,
    is_prefix: bool,
}

impl Pattern {
    pub fn of(number: &str) -> Self {
        let start = number.strip_suffix('*');
        Self { key: fold(start.unwrap_or(number)), is_prefix: start.is_some() }
    }

    fn matches(&self, key: &str) -> bool {
        if self.is_prefix { key.starts_with(&self.key) } else { key == self.key }
    }
}

impl Scope {
    /// The scope in its usual spelling, unless part of it is wrong or would select nothing.
    pub(super) fn checked(mut self) -> Result<Self, Problem> {
        let refuse = |cause: String| Err(Problem::InvalidRequest(cause));
        if [&self.cages, &self.numbers, &self.classes].iter().any(|it| it.len() > MOST_SELECTORS) {
            return refuse(format!(
                "a grant names at most {MOST_SELECTORS} CAGE codes, numbers or classes. End a \
                 number with * to cover all that start so, or make several grants"
            ));
        }
        for cage in &mut self.cages {
            let read = Cage::parse(cage)
                .map_err(|cause| Problem::InvalidRequest(format!("among the CAGE codes: {cause}")));
            *cage = read?.to_string();
        }
        for number in &mut self.numbers {
            *number = tidy(number);
            let start = number.strip_suffix('*');
            let plain = letters_and_digits(start.unwrap_or(number));
            let plain = if start.is_some() { plain.trim_start_matches('0') } else { &plain };
            if plain.is_empty()
                || number.chars().count() > LONGEST_QUERY
                || start.unwrap_or(number).contains('*')
            {
                return refuse(format!(
                    "{number:?} is neither a part or document number nor the start of one, as in \
                     8-65*. To cover every number, give none"
                ));
            }
        }
        for class in &mut self.classes {
            *class = tidy(class);
            if !matches!(class.len(), 2 | 4) || !class.bytes().all(|it| it.is_ascii_digit()) {
                return refuse(format!(
                    "{class:?} is neither a supply class, as in 5310, nor a group, as in 53"
                ));
            }
        }
        for selectors in [&mut self.cages, &mut self.numbers, &mut self.classes] {
            selectors.sort();
            selectors.dedup();
        }
        self.kinds.sort();
        self.kinds.dedup();
        if !self.classes.is_empty() && !self.kinds().any(is_of_stock) {
            return refuse(
                "a supply class selects only supply data and unit records. Add one of those kinds, \
                 or select by CAGE code or number"
                    .to_owned(),
            );
        }
        if self.names_numbers() && !self.kinds().any(is_of_numbers) {
            return refuse(
                "CAGE codes and numbers select no supply data. Select that by supply class"
                    .to_owned(),
            );
        }
        Ok(self)
    }

    fn kinds(&self) -> impl Iterator<Item = DataKind> {
        KINDS.into_iter().map(|(kind, ..)| kind).filter(|kind| self.has(*kind))
    }

    fn has(&self, kind: DataKind) -> bool {
        self.kinds.is_empty() || self.kinds.contains(&kind)
    }

    fn names_numbers(&self) -> bool {
        !(self.cages.is_empty() && self.numbers.is_empty())
    }

    fn selects_stock(&self) -> bool {
        !self.classes.is_empty() || !self.names_numbers()
    }

    fn selects_numbers(&self) -> bool {
        self.names_numbers() || self.classes.is_empty()
    }

    /// Those of its lists that are too long for a sentence, in full.
    pub(super) fn long_lists(&self) -> Vec<(&'static str, String)> {
        let lists =
            [("CAGE codes", &self.cages), ("Numbers", &self.numbers), ("Classes", &self.classes)];
        let long = lists.into_iter().filter(|(_, list)| list.len() > MOST_NAMED);
        long.map(|(label, list)| (label, list.join(", "))).collect()
    }

    pub(super) fn patterns(&self) -> Vec<Pattern> {
        self.numbers.iter().map(|number| Pattern::of(number)).collect()
    }

    /// `patterns` are its own. `benefit` says whether a CAGE code or a class that the topic leaves
    /// out is taken to be the scope's.
    pub(super) fn covers(&self, patterns: &[Pattern], topic: &Topic, benefit: bool) -> bool {
        let Topic { kind, subject, .. } = topic;
        if !self.has(*kind) {
            return false;
        }
        if subject.key.kind == KeyKind::Nsn {
            let class = subject.class.as_ref();
            return self.selects_stock()
                && admits(&self.classes, |own| class.map_or(benefit, |it| it.starts_with(own)));
        }
        self.selects_numbers()
            && admits(&self.cages, |own| subject.cage.as_ref().map_or(benefit, |it| it == own))
            && admits(patterns, |own| own.matches(&subject.key.value))
    }

    /// Whether there can be a topic that both cover.
    pub(super) fn overlaps(&self, other: &Self) -> bool {
        let share = |test: fn(DataKind) -> bool| self.kinds().any(|it| test(it) && other.has(it));
        let on_stock = share(is_of_stock)
            && self.selects_stock()
            && other.selects_stock()
            && meet(&self.classes, &other.classes, |wide, narrow| narrow.starts_with(wide));
        on_stock
            || share(is_of_numbers)
                && self.selects_numbers()
                && other.selects_numbers()
                && meet(&self.cages, &other.cages, |one, other| one == other)
                && meet(&self.patterns(), &other.patterns(), |wide, it| wide.matches(&it.key))
    }
}

/// Whether data of this kind may be about a stock item.
fn is_of_stock(kind: DataKind) -> bool {
    matches!(kind, DataKind::Supply | DataKind::Units)
}

/// Whether data of this kind may be about a part or a document.
fn is_of_numbers(kind: DataKind) -> bool {
    kind != DataKind::Supply
}

/// No selectors select everything.
fn admits<T>(selectors: &[T], test: impl Fn(&T) -> bool) -> bool {
    selectors.is_empty() || selectors.iter().any(test)
}

fn meet<T>(one: &[T], other: &[T], includes: impl Fn(&T, &T) -> bool) -> bool {
    admits(one, |one| admits(other, |other| includes(one, other) || includes(other, one)))
}

pub(crate) fn noun(kind: DataKind) -> &'static str {
    KINDS.iter().find(|(own, ..)| *own == kind).map_or("", |(.., noun)| noun)
}

/// Such as `documents of CAGE 0DEM1, numbered 8-65*`.
impl fmt::Display for Scope {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let named = |lead: &str, selectors: &[String]| {
            let mut names = selectors[..selectors.len().min(MOST_NAMED)].join(", ");
            if selectors.len() > MOST_NAMED {
                names = format!("{names} and {} more", selectors.len() - MOST_NAMED);
            }
            (!names.is_empty()).then(|| format!("{lead} {names}"))
        };
        let kinds: Vec<&str> = self.kinds.iter().copied().map(noun).collect();
        f.write_str(&if kinds.is_empty() { "all data".to_owned() } else { kinds.join(", ") })?;
        let stock = if self.names_numbers() { "and in supply class" } else { "in supply class" };
        let selectors = [
            named("of CAGE", &self.cages),
            named("numbered", &self.numbers),
            named(stock, &self.classes),
        ];
        selectors.iter().flatten().try_for_each(|selector| write!(f, " {selector}"))
    }
}

#[cfg(test)]
mod tests {
    use pdml_toolkit::access::topics::Subject;
    use pdml_toolkit::identifier::Key;

    use super::*;

    fn each(choices: &[&[&str]]) -> Vec<Vec<String>> {
        choices.iter().map(|it| it.iter().map(ToString::to_string).collect()).collect()
    }

    fn scopes() -> Vec<Scope> {
        use DataKind::{Documents, Parts, Supply, Units};
        let mut scopes = Vec::new();
        for kinds in [&[][..], &[Parts], &[Supply], &[Units], &[Documents, Supply]] {
            for cages in each(&[&[], &["11111"], &["22222"], &["11111", "33333"]]) {
                for numbers in each(&[&[], &["1*"], &["1-2*"], &["12"], &["012-3", "2"], &["13*"]])
                {
                    for classes in each(&[&[], &["53"], &["5310"], &["5305", "16"]]) {
                        let (kinds, cages, numbers) =
                            (kinds.to_vec(), cages.clone(), numbers.clone());
                        scopes.extend(Scope { kinds, cages, numbers, classes }.checked());
                    }
                }
            }
        }
        scopes
    }

    fn topics() -> Vec<Topic> {
        let mut topics = Vec::new();
        let mut add = |kind, key_kind, number: &str, cage: Option<&str>, class: Option<&str>| {
            let (key, number) = (Key::folded(key_kind, number), number.into());
            let subject =
                Subject { key, number, cage: cage.map(Into::into), class: class.map(Into::into) };
            topics.push(Topic { kind, subject, path: Vec::new() });
        };
        for (kind, ..) in KINDS {
            for class in ["5310", "5305", "5399", "1650", "9999"] {
                if is_of_stock(kind) {
                    add(kind, KeyKind::Nsn, "006379541", None, Some(class));
                }
            }
            for cage in ["11111", "22222", "33333", "44444"] {
                for number in ["1", "12", "123", "129", "13", "19", "2", "9"] {
                    if is_of_numbers(kind) {
                        add(kind, KeyKind::Part, number, Some(cage), None);
                    }
                }
            }
        }
        topics
    }

    #[test]
    fn two_scopes_overlap_just_where_both_cover_some_topic() {
        let (scopes, topics) = (scopes(), topics());
        let covered = |scope: &Scope| -> Vec<bool> {
            topics.iter().map(|topic| scope.covers(&scope.patterns(), topic, false)).collect()
        };
        let covered: Vec<Vec<bool>> = scopes.iter().map(covered).collect();
        let mut counts = [0, 0];
        for (one, of_one) in scopes.iter().zip(&covered) {
            assert!(of_one.contains(&true), "{one} covers nothing");
            for (other, of_other) in scopes.iter().zip(&covered) {
                let share = of_one.iter().zip(of_other).any(|(one, other)| *one && *other);
                assert_eq!(one.overlaps(other), share, "{one} | {other}");
                counts[usize::from(share)] += 1;
            }
        }
        assert!(counts.iter().all(|count| *count > 10_000), "{counts:?}");
    }
}
