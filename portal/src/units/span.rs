//! Periods of days.

use pdml_toolkit::Text;

use crate::structure::Day;

/// From its first day up to the day before `until`. An absent end is open.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Span {
    pub from: Option<Day>,
    pub until: Option<Day>,
}

/// `None` also for a date that cannot be read, which then excludes nothing.
pub(super) fn day_of(date: Option<&Text>) -> Option<Day> {
    date?.parse().ok()
}

impl Span {
    pub fn holds(self, day: Day) -> bool {
        self.from.is_none_or(|from| from <= day) && self.until.is_none_or(|until| day < until)
    }

    /// Counts the day on which it ends, too.
    pub fn touches(self, day: Day) -> bool {
        self.holds(day) || self.until == Some(day)
    }

    pub fn is_reversed(self) -> bool {
        self.from.zip(self.until).is_some_and(|(from, until)| until < from)
    }

    /// The days between its two dates, whichever comes first.
    pub fn righted(self) -> Self {
        if self.is_reversed() { Self { from: self.until, until: self.from } } else { self }
    }

    /// What they share. A stay that began and ended on one day shares that.
    pub fn within(self, other: Self) -> Option<Self> {
        let until = self.until.into_iter().chain(other.until).min();
        let shared = Self { from: self.from.max(other.from), until };
        let is_seam = shared.is_one_day() && !self.is_one_day() && !other.is_one_day();
        (!shared.is_reversed() && !is_seam).then_some(shared)
    }

    fn is_one_day(self) -> bool {
        self.from.is_some() && self.from == self.until
    }

    /// Such as `since 2011-08-22`. Empty if both ends are open.
    pub fn in_words(self) -> String {
        match (self.from, self.until) {
            (Some(from), Some(until)) => format!("from {from} until {until}"),
            (Some(from), None) => format!("since {from}"),
            (None, Some(until)) => format!("until {until}"),
            (None, None) => String::new(),
        }
    }
}
