//! What the sites record of a change or a variance on a unit, all records taken together.

use pdml_toolkit::access::changes::{Application, State};

use super::super::span::day_of;
use crate::structure::Day;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Recorded {
    Done,
    /// Done, but after the day in question.
    Later,
    NotRequired,
    /// Required, or in words that are not understood.
    Open,
    Disputed,
}

impl Recorded {
    /// They count as in the fleet table: a `master`'s alone, and none that its own site has outdated.
    pub fn of(mut records: Vec<&Application>, master: Option<&str>, day: Day) -> Option<Self> {
        let is_masters = |it: &&Application| Some(it.source.as_str()) == master;
        records.retain(|it| it.is_variance || it.says_something());
        if records.iter().any(is_masters) {
            records.retain(is_masters);
        }
        let current =
            records.iter().filter(|it| !records.iter().any(|other| it.is_outdated_by(other)));
        let each = current.map(|it| match it.state() {
            Some(State::NotRequired) => Self::NotRequired,
            state if !it.is_variance && !state.is_some_and(State::is_done) => Self::Open,
            _ if day_of(it.date.as_ref()).is_some_and(|done| done > day) => Self::Later,
            _ => Self::Done,
        });
        each.reduce(|one, other| if one == other { one } else { Self::Disputed })
    }
}
