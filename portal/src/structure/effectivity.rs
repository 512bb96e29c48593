//! Which lines hold on a day, and for a serial.

use std::cmp::Ordering;
use std::fmt;
use std::str::FromStr;

use jiff::civil::Date;
use pdml_toolkit::Text;
use pdml_toolkit::access::structure::{Line, Range};
use pdml_toolkit::identifier::{natural_order, tidy};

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

#[derive(Clone, Copy)]
pub(super) struct Effectivity<'a> {
    pub day: Day,
    serial: Option<&'a str>,
}

impl<'a> Effectivity<'a> {
    pub fn of(request: &'a Request) -> Self {
        let today = || Day(crate::registry::today());
        Self { day: request.as_of.unwrap_or_else(today), serial: request.serial.as_deref() }
    }

    /// A date that cannot be read excludes nothing.
    pub fn admits(self, line: &Line) -> bool {
        let day = |text: &Option<Text>| text.as_ref()?.parse::<Day>().ok();
        day(&line.dates.first).is_none_or(|first| first <= self.day)
            && day(&line.dates.last).is_none_or(|last| self.day <= last)
            && day(&line.removed).is_none_or(|removed| self.day < removed)
            && self.serial.is_none_or(|serial| covers(&line.serials, serial))
    }

    /// Whether the line holds for some serials only, and none was given.
    pub fn is_open(self, line: &Line) -> bool {
        self.serial.is_none() && line.serials != Range::default()
    }
}

pub(super) fn dates(line: &Line) -> impl Iterator<Item = &Text> {
    [&line.dates.first, &line.dates.last, &line.removed].into_iter().flatten()
}

pub(super) fn covers(range: &Range, serial: &str) -> bool {
    range.first.as_ref().is_none_or(|first| compare(first, serial).is_le())
        && range.last.as_ref().is_none_or(|last| compare(serial, last).is_le())
}

/// Natural order, in which `sn007` is `SN7`, and a bare `7` is either.
fn compare(one: &str, other: &str) -> Ordering {
    let plain = |serial: &str| {
        let letters: Vec<char> = tidy(serial).to_uppercase().chars().collect();
        let runs = letters.chunk_by(|one, other| one.is_ascii_digit() == other.is_ascii_digit());
        let unpadded = runs.flat_map(|run| {
            let zeros = run.iter().take_while(|letter| **letter == '0').count();
            &run[zeros.min(run.len() - 1)..]
        });
        unpadded.collect::<String>()
    };
    let is_number = |serial: &str| serial.bytes().all(|byte| byte.is_ascii_digit());
    match (is_number(one), is_number(other)) {
        (true, false) if let Some(other) = after_prefix(other) => {
            natural_order(&plain(one), &plain(other))
        }
        (false, true) if let Some(one) = after_prefix(one) => {
            natural_order(&plain(one), &plain(other))
        }
        _ => natural_order(&plain(one), &plain(other)),
    }
}

/// The number in a serial such as `SN-012`.
fn after_prefix(serial: &str) -> Option<&str> {
    let number = serial.trim_start_matches(|letter: char| !letter.is_ascii_digit());
    Some(number)
        .filter(|number| !number.is_empty() && number.bytes().all(|byte| byte.is_ascii_digit()))
}
