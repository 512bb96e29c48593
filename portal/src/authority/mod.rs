//! Engineering authority: which site holds the master of what. It is granted, never claimed.
//!
//! [`Authority`] has the grants of the day. A [`Mastery`] applies them to the records of one answer,
//! and a [`Standing`] says what one site's record then is.

mod api;
mod changes;
mod compare;
mod drift;
mod fixed;
mod grant;
mod mastery;
mod pages;
mod reconciliation;
mod scope;
mod standing;

use std::sync::Arc;

use jiff::civil::Date;
use pdml_toolkit::access::topics::Topic;

pub(crate) use drift::Reports;
pub(crate) use grant::Grant;
pub(crate) use mastery::Mastery;
pub(crate) use reconciliation::{Reconciler, Reconciliation};
pub(crate) use scope::noun;
pub(crate) use standing::Standing;

use crate::audit::Action;
use crate::web::{Role, Route};
use scope::Pattern;

/// The grants that are in force on one day. No two overlap. Cheap to clone.
#[derive(Debug, Clone, Default)]
pub(crate) struct Authority(Arc<Vec<(Grant, Vec<Pattern>)>>);

impl Authority {
    pub fn on(day: Date, grants: Vec<Grant>) -> Self {
        let in_force = grants.into_iter().filter(|grant| grant.holds_on(day));
        let prepared = in_force.map(|grant| {
            let patterns = grant.scope.patterns();
            (grant, patterns)
        });
        Self(Arc::new(prepared.collect()))
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    fn grants(&self) -> impl Iterator<Item = &Grant> {
        self.0.iter().map(|(grant, _)| grant)
    }

    /// The grant that certainly covers the topic. One that selects by CAGE code or class does not
    /// cover a topic that gives none: [`Mastery`] takes those from other records.
    pub fn over(&self, topic: &Topic) -> Option<&Grant> {
        let found = self.0.iter().find(|(it, patterns)| it.scope.covers(patterns, topic, false));
        found.map(|(grant, _)| grant)
    }

    /// The grants that cover the topic, or would if its record gave the right CAGE code or class.
    pub fn possibly_over(&self, topic: &Topic) -> impl Iterator<Item = &Grant> {
        let found = self.0.iter().filter(|(it, patterns)| it.scope.covers(patterns, topic, true));
        found.map(|(grant, _)| grant)
    }
}

pub(crate) fn routes() -> Vec<Route> {
    vec![
        Route::get("/admin/grants", pages::list).role(Role::Reader),
        Route::post("/admin/grants", pages::grant).role(Role::Operator),
        Route::get("/admin/grants/{id}", pages::show).role(Role::Reader),
        Route::post("/admin/grants/{id}/end", pages::end).role(Role::Operator),
        Route::post("/admin/grants/{id}/transfer", pages::transfer).role(Role::Operator),
        Route::get("/sites/{name}/drift", drift::show).heavy().audited(Action::LookUp),
        Route::get("/api/v1/sites/{name}/drift", drift::download).heavy().audited(Action::Download),
        Route::get("/api/v1/grants", api::list).role(Role::Reader),
        Route::post("/api/v1/grants", api::grant).role(Role::Operator),
        Route::post("/api/v1/grants/{id}/end", api::end).role(Role::Operator),
        Route::post("/api/v1/grants/{id}/transfer", api::transfer).role(Role::Operator),
    ]
}

#[cfg(test)]
mod tests {
    use jiff::civil::date;

    use super::grant::LifeCycleRole;
    use super::*;

    #[test]
    fn authority_passes_at_the_start_of_the_first_day() {
        let grant = |site: &str, first_day, last_day| Grant {
            id: 0,
            site: site.to_owned(),
            role: LifeCycleRole::Developer,
            scope: scope::Scope::default(),
            first_day,
            last_day,
        };
        let grants = vec![
            grant("prime", date(2028, 2, 28), Some(date(2028, 2, 29))),
            grant("depot", date(2028, 3, 1), None),
        ];
        let masters = |day| {
            let authority = Authority::on(day, grants.clone());
            authority.grants().map(|it| it.site.as_str()).collect::<String>()
        };
        let days = [date(2028, 2, 27), date(2028, 2, 28), date(2028, 2, 29), date(2028, 3, 1)];
        assert_eq!(days.map(masters), ["", "prime", "prime", "depot"]);
    }
}
