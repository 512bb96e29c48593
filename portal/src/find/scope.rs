//! Which of a question's matches are wanted: the filters, and the page.

use std::fmt;

use pdml_toolkit::identifier::{Cage, Key, KeyKind};

use crate::Problem;
use crate::lookup::Closeness;

const PAGE: usize = 50;
const MOST_SUGGESTIONS: usize = 8;

#[derive(Debug, Clone, Default, PartialEq, Eq, Hash)]
pub(crate) struct Scope {
    pub purpose: Purpose,
    /// The only site to ask.
    pub site: Option<String>,
    pub cage: Option<String>,
    pub class: Option<String>,
    /// Whether the sites are searched for what passes the filters, and not for what was typed.
    pub by_filter: bool,
    /// Where the page before ended.
    pub after: Option<Position>,
}

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Hash)]
pub(crate) enum Purpose {
    /// Inexact matches are sought only if there is no exact one.
    #[default]
    LookUp,
    Search,
    /// A few matches, soon, with no more than their numbers and names.
    Suggest,
}

/// A place among the inexact matches: the way in which a key was found, and the key.
#[derive(Debug, Clone, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Position {
    pub way: Closeness,
    value: String,
    kind: KeyKind,
}

const KINDS: [(&str, KeyKind); 4] = [
    ("nsn", KeyKind::Nsn),
    ("part", KeyKind::Part),
    ("serial", KeyKind::Serial),
    ("document", KeyKind::Document),
];

impl Scope {
    /// From a request's `site`, `cage`, `class` and `cursor`.
    pub fn read<'a>(parameter: impl Fn(&str) -> Option<&'a str>) -> Result<Self, Problem> {
        let given = |name: &str| parameter(name).map(str::trim).filter(|value| !value.is_empty());
        let cage = given("cage").map(Cage::parse).transpose();
        let cage = cage.map_err(|error| Problem::InvalidRequest(error.to_string()))?;
        let class = given("class").map(|class| {
            let is_sound = class.len() == 4 && class.bytes().all(|byte| byte.is_ascii_digit());
            is_sound.then(|| class.to_owned()).ok_or_else(|| {
                Problem::InvalidRequest(format!(
                    "{class:?} is not a supply class, which is the first four digits of an NSN, \
                     as in 5310"
                ))
            })
        });
        let scope = Self {
            purpose: Purpose::Search,
            site: given("site").map(str::to_owned),
            cage: cage.map(|cage| cage.to_string()),
            class: class.transpose()?,
            ..Self::default()
        };
        let Some(cursor) = given("cursor") else { return Ok(scope) };
        let after = Position::read(cursor)
            .filter(|after| after.way != Closeness::Filter || scope.is_filtered())
            .ok_or_else(|| {
                let cause =
                    "the cursor is not one that this search gave. Leave it out to start again";
                Problem::InvalidRequest(cause.to_owned())
            })?;
        Ok(Self { by_filter: after.way == Closeness::Filter, after: Some(after), ..scope })
    }

    /// Whether items are held to a CAGE code or a class.
    pub fn is_filtered(&self) -> bool {
        self.cage.is_some() || self.class.is_some()
    }

    /// How many inexact matches make a page.
    pub fn page(&self) -> usize {
        if self.purpose == Purpose::Suggest { MOST_SUGGESTIONS } else { PAGE }
    }
}

impl Position {
    pub fn new(way: Closeness, Key { kind, value }: Key) -> Self {
        Self { way, value, kind }
    }

    pub fn key(&self) -> Key {
        Key { kind: self.kind, value: self.value.clone() }
    }

    fn read(cursor: &str) -> Option<Self> {
        let (way, rest) = cursor.split_once('.')?;
        let (kind, value) = rest.split_once('.')?;
        Some(Self {
            way: Closeness::SEARCHED.into_iter().find(|known| known.name() == way)?,
            kind: KINDS.into_iter().find(|(name, _)| *name == kind)?.1,
            value: value.to_owned(),
        })
    }
}

/// As a cursor.
impl fmt::Display for Position {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let kind = KINDS.iter().find(|(_, kind)| *kind == self.kind).map_or("", |(name, _)| name);
        write!(f, "{}.{kind}.{}", self.way.name(), self.value)
    }
}
