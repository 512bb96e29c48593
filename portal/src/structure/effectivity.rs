//! Which lines hold on a day, and for a serial, a lot and a usable-on code.

use std::fmt;
use std::str::FromStr;

use jiff::civil::Date;
use pdml_toolkit::Text;
use pdml_toolkit::access::structure::{Line, Range, Terms};
use pdml_toolkit::identifier::serial_order;

use super::Request;
use crate::Problem;

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Day(Date);

impl FromStr for Day {
    type Err = Problem;

    /// ISO 8601. A time after the date is passed over.
    fn from_str(text: &str) -> Result<Self, Problem> {
        let date = text.trim().split(['T', ' ']).next().unwrap_or_default();
        date.parse().map(Self).map_err(|_| {
            Problem::InvalidRequest(format!("{text:?} is not a date. Write it as 2024-01-31"))
        })
    }
}

impl fmt::Display for Day {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}

/// A way in which a line holds for some units only.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Basis {
    Serial,
    Lot,
    UsableOn,
}

/// Some of the bases.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(crate) struct Bases(u8);

/// For each basis, what is known of the end item.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct EndItem<'a>(pub [Option<&'a str>; 3]);

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Effectivity<'a> {
    pub day: Day,
    pub end_item: EndItem<'a>,
}

impl Basis {
    pub const ALL: [Self; 3] = [Self::Serial, Self::Lot, Self::UsableOn];

    pub fn parameter(self) -> &'static str {
        ["serial", "lot", "usable_on"][self as usize]
    }

    pub fn noun(self) -> &'static str {
        ["serial", "lot", "usable-on code"][self as usize]
    }

    /// That of its field in a form.
    pub fn label(self) -> &'static str {
        ["End item's serial", "End item's lot", "Usable-on code"][self as usize]
    }

    fn limits(self, line: &Line) -> bool {
        match self {
            Self::Serial => line.serials != Range::default(),
            Self::Lot => {
                !line.terms().lots.is_empty() || line.terms().lot_range != Range::default()
            }
            Self::UsableOn => codes(line).next().is_some(),
        }
    }

    /// `None` stands before every value.
    pub(super) fn admits(self, line: &Line, value: Option<&str>) -> bool {
        let covers = |range: &Range| match value {
            Some(value) => {
                range.first.as_ref().is_none_or(|first| serial_order(first, value).is_le())
                    && range.last.as_ref().is_none_or(|last| serial_order(value, last).is_le())
            }
            None => range.first.is_none(),
        };
        let Terms { lots, lot_range, .. } = line.terms();
        match self {
            _ if !self.limits(line) => true,
            Self::Serial => covers(&line.serials),
            Self::Lot => {
                value.is_some_and(|value| lots.iter().any(|lot| serial_order(lot, value).is_eq()))
                    || *lot_range != Range::default() && covers(lot_range)
            }
            Self::UsableOn => split(value.unwrap_or_default())
                .any(|wanted| codes(line).any(|code| code.eq_ignore_ascii_case(wanted))),
        }
    }

    /// Where the line begins to hold. Whatever the most is that one unit needs, it is needed at
    /// such a value.
    pub(super) fn beginnings(self, line: &Line) -> Vec<Option<&str>> {
        let Terms { lots, lot_range, .. } = line.terms();
        match self {
            Self::Serial => vec![line.serials.first.as_deref()],
            Self::Lot => {
                let first = (*lot_range != Range::default()).then_some(lot_range.first.as_deref());
                lots.iter().map(|lot| Some(lot.as_str())).chain(first).collect()
            }
            Self::UsableOn => codes(line).map(Some).collect(),
        }
    }
}

impl Bases {
    /// Those by which the line holds for some units only.
    pub fn of(line: &Line) -> Self {
        Self::such_that(|basis| basis.limits(line))
    }

    fn such_that(test: impl Fn(Basis) -> bool) -> Self {
        Self(Basis::ALL.into_iter().filter(|it| test(*it)).map(|it| 1_u8 << it as u8).sum())
    }

    pub fn has(self, basis: Basis) -> bool {
        self.0 & (1 << basis as u8) != 0
    }

    pub fn is_empty(self) -> bool {
        self.0 == 0
    }

    pub fn each(self) -> impl Iterator<Item = Basis> {
        Basis::ALL.into_iter().filter(move |basis| self.has(*basis))
    }

    pub fn and(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }
}

impl<'a> EndItem<'a> {
    pub fn get(self, basis: Basis) -> Option<&'a str> {
        self.0[basis as usize]
    }

    pub fn admits(self, line: &Line) -> bool {
        let admits = |basis: Basis| self.get(basis).is_none_or(|it| basis.admits(line, Some(it)));
        Basis::ALL.into_iter().all(admits)
    }

    /// The bases by which the line holds for some units only, and which were not given.
    pub fn leaves_open(self, line: &Line) -> Bases {
        Bases::such_that(|basis| self.get(basis).is_none() && basis.limits(line))
    }

    /// The line's serials and lots that are of another form than the end item's.
    pub fn misfits(self, line: &Line) -> Vec<String> {
        let (mut misfits, Terms { lots, lot_range, .. }) = (Vec::new(), line.terms());
        for (basis, range, listed) in
            [(Basis::Serial, &line.serials, &[][..]), (Basis::Lot, lot_range, &lots[..])]
        {
            let Some(value) = self.get(basis) else { continue };
            let is_odd = |stated: &&Text| !is_comparable(stated, value);
            let ends = range.first.iter().chain(&range.last).find(is_odd).map(|_| span(range));
            let odd = listed.iter().filter(is_odd).map(Text::to_string).chain(ends);
            misfits.extend(odd.map(|it| format!("{} {value} against {it}", basis.noun())));
        }
        misfits
    }

    /// Such as ` for serial 7 and lot 2`, or nothing.
    pub fn words(self) -> String {
        let word = |basis: Basis| Some(format!("{} {}", basis.noun(), self.get(basis)?));
        let words: Vec<String> = Basis::ALL.into_iter().filter_map(word).collect();
        if words.is_empty() { String::new() } else { format!(" for {}", words.join(" and ")) }
    }
}

impl<'a> Effectivity<'a> {
    pub fn of(request: &'a Request) -> Self {
        let today = || Day(crate::registry::today());
        Self { day: request.as_of.unwrap_or_else(today), end_item: request.end_item() }
    }

    pub fn admits(self, line: &Line) -> bool {
        self.day.admits(line) && self.end_item.admits(line)
    }
}

impl Day {
    /// `None` too for a date that cannot be read, which so excludes nothing.
    pub(super) fn stated(text: Option<&Text>) -> Option<Self> {
        text?.parse().ok()
    }

    pub(super) fn is_in(self, dates: &Range) -> bool {
        Self::stated(dates.first.as_ref()).is_none_or(|first| first <= self)
            && Self::stated(dates.last.as_ref()).is_none_or(|last| self <= last)
    }

    pub(super) fn admits(self, line: &Line) -> bool {
        self.is_in(&line.dates)
            && Self::stated(line.removed.as_ref()).is_none_or(|removed| self < removed)
    }
}

/// Whether both have letters, digits and signs in the same order. A bare `7` also fits `SN-012`.
fn is_comparable(one: &str, other: &str) -> bool {
    let form = |number: &str| {
        let class = |c: char| match c {
            '0'..='9' => '9',
            c if c.is_alphabetic() => 'A',
            c => c,
        };
        let mut form: Vec<char> = number.trim().chars().map(class).collect();
        form.dedup();
        String::from_iter(form)
    };
    let (one, other) = (form(one), form(other));
    let fits = |bare: &str, full: &str| {
        bare == "9" && full.strip_suffix('9').is_some_and(|prefix| !prefix.contains('9'))
    };
    one == other || fits(&one, &other) || fits(&other, &one)
}

/// The line's ranges of serials and lots that end before they begin.
pub(super) fn reversed(line: &Line) -> impl Iterator<Item = String> {
    let is_reversed = |range: &&Range| {
        let ends = range.first.as_ref().zip(range.last.as_ref());
        ends.is_some_and(|(first, last)| serial_order(first, last).is_gt())
    };
    [&line.serials, &line.terms().lot_range].into_iter().filter(is_reversed).map(span)
}

pub(super) fn dates(line: &Line) -> impl Iterator<Item = &Text> {
    [&line.dates.first, &line.dates.last, &line.removed].into_iter().flatten()
}

pub(super) fn codes(line: &Line) -> impl Iterator<Item = &str> {
    split(line.usable_on.as_deref().unwrap_or_default())
}

pub(super) fn split(codes: &str) -> impl Iterator<Item = &str> {
    codes.split([',', ';', ' ']).filter(|code| !code.is_empty())
}

/// Such as `3 to 9` or `from 10`. Empty where both ends are open.
pub(crate) fn span(range: &Range) -> String {
    match (&range.first, &range.last) {
        (Some(first), Some(last)) => format!("{first} to {last}"),
        (Some(first), None) => format!("from {first}"),
        (None, Some(last)) => format!("up to {last}"),
        (None, None) => String::new(),
    }
}

/// Such as `2, 6 to 9`. Empty where it holds for every lot.
pub(crate) fn lots(terms: &Terms) -> String {
    let range = Some(span(&terms.lot_range)).filter(|words| !words.is_empty());
    terms.lots.iter().map(Text::to_string).chain(range).collect::<Vec<_>>().join(", ")
}

/// For which units a line holds, in words.
pub(crate) fn limits(usable_on: Option<&Text>, serials: &Range, terms: &Terms) -> Vec<String> {
    let is_one_lot = terms.lots.len() == 1 && terms.lot_range == Range::default();
    let limits = [
        ("usable on", usable_on.map(Text::to_string).unwrap_or_default()),
        ("serials", span(serials)),
        (if is_one_lot { "lot" } else { "lots" }, lots(terms)),
    ];
    let stated = limits.into_iter().filter(|(_, words)| !words.is_empty());
    stated.map(|(lead, words)| format!("{lead} {words}")).collect()
}
