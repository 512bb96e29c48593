//! One grant: a site, a scope, a period and a life-cycle role.

use std::fmt;

use jiff::civil::Date;
use serde::{Deserialize, Serialize};

use super::scope::Scope;
use crate::Problem;
use crate::store::{Connection, Row};

#[derive(Debug, Clone)]
pub(crate) struct Grant {
    pub id: i64,
    pub site: String,
    pub role: LifeCycleRole,
    pub scope: Scope,
    /// Both are included, and are days in UTC.
    pub first_day: Date,
    pub last_day: Option<Date>,
}

/// In what capacity a site holds the master. It is shown, and changes nothing else.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub(crate) enum LifeCycleRole {
    Developer,
    ChangeControlBoard,
    SustainingActivity,
}

impl LifeCycleRole {
    pub const ALL: [Self; 3] =
        [Self::Developer, Self::ChangeControlBoard, Self::SustainingActivity];

    /// As the API and the store have it.
    pub fn name(self) -> &'static str {
        match self {
            Self::Developer => "developer",
            Self::ChangeControlBoard => "change_control_board",
            Self::SustainingActivity => "sustaining_activity",
        }
    }
}

impl fmt::Display for LifeCycleRole {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.name().replace('_', " "))
    }
}

impl Grant {
    pub fn load_all(store: &Connection) -> Result<Vec<Self>, Problem> {
        store.all("SELECT * FROM authority_grant ORDER BY id", [])?.iter().map(Self::of).collect()
    }

    fn of(row: &Row) -> Result<Self, Problem> {
        let text = |column: &str| row.get::<String>(column);
        let last_day: Option<String> = row.get("last_day")?;
        Ok(Self {
            id: row.get("id")?,
            site: text("site")?,
            role: serde_json::from_value(text("role")?.into()).map_err(Problem::internal)?,
            scope: serde_json::from_str(&text("scope")?).map_err(Problem::internal)?,
            first_day: text("first_day")?.parse().map_err(Problem::internal)?,
            last_day: last_day.map(|day| day.parse()).transpose().map_err(Problem::internal)?,
        })
    }

    pub fn holds_on(&self, day: Date) -> bool {
        self.first_day <= day && self.last_day.is_none_or(|last| day <= last)
    }

    /// Whether there is a day on which both cover one topic.
    pub(super) fn overlaps(&self, other: &Self) -> bool {
        let later = self.first_day.max(other.first_day);
        self.holds_on(later) && other.holds_on(later) && self.scope.overlaps(&other.scope)
    }

    pub(super) fn state(&self, today: Date) -> &'static str {
        match self.holds_on(today) {
            true => "in_force",
            false if today < self.first_day => "scheduled",
            false => "ended",
        }
    }

    pub(super) fn has_ended(&self, today: Date) -> bool {
        self.last_day.is_some_and(|last| last < today)
    }

    /// Its scope, to begin a line.
    pub(super) fn reach(&self) -> String {
        crate::overview::capitalised(&self.scope.to_string())
    }

    pub(super) fn period(&self) -> String {
        match self.last_day {
            Some(last) => format!("from {} to {last}", self.first_day),
            None => format!("from {}", self.first_day),
        }
    }
}

impl fmt::Display for Grant {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { id, site, role, scope, .. } = self;
        write!(f, "grant {id} ({site}, as {role}, {}: {scope})", self.period())
    }
}
