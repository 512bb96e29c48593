//! One grant: a site, a scope, a period and a life-cycle role.

use jiff::civil::Date;
use rusqlite::Connection;

use super::scope::Scope;
use crate::Problem;

#[derive(Debug, Clone)]
pub(crate) struct Grant {
    pub site: String,
    pub scope: Scope,
    /// Both are included, and are days in UTC.
    pub first_day: Date,
    pub last_day: Option<Date>,
}

impl Grant {
    pub fn load_all(store: &Connection) -> Result<Vec<Self>, Problem> {
        let mut grants = store
            .prepare("SELECT site, scope, first_day, last_day FROM authority_grant ORDER BY id")?;
        let rows = grants.query_map([], |row| row.try_into())?;
        rows.map(|row| {
            let (site, scope, first, last): (String, String, String, Option<String>) = row?;
            Ok(Self {
                site,
                scope: serde_json::from_str(&scope).map_err(Problem::internal)?,
                first_day: first.parse().map_err(Problem::internal)?,
                last_day: last.map(|day| day.parse()).transpose().map_err(Problem::internal)?,
            })
        })
        .collect()
    }

    pub fn holds_on(&self, day: Date) -> bool {
        self.first_day <= day && self.last_day.is_none_or(|last| day <= last)
    }
}
