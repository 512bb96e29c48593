//! How the sites in service are faring.

use std::sync::Arc;
use std::time::{Duration, Instant};

use futures_util::future::join_all;
use jiff::Timestamp;
use moka::future::Cache;
use pdml_toolkit::protocol::SiteDescription;
use serde::Serialize;

use super::Edition;
use crate::Visit;
use crate::federation::{Failure, Site};
use crate::overview::{Line, MOST_SITES_NAMED, Table, counted, line};

/// A page of sites is not kept waiting for as long as a look-up may be.
const LONGEST_WAIT: Duration = Duration::from_secs(2);
/// Anyone can open the home page, which must not call every site each time.
const LIFETIME: Duration = Duration::from_secs(5);

pub(crate) struct Health {
    pub name: String,
    /// What it says of itself, and how long it took.
    answer: Result<(SiteDescription, Duration), Failure>,
}

pub(crate) struct Recent(Cache<Edition, Arc<[Health]>>);

#[derive(Serialize)]
pub(super) struct Report<'a> {
    name: &'a str,
    health: &'static str,
    detail: Option<String>,
    latency_ms: Option<u128>,
    description: Option<&'a str>,
    views: &'a [String],
    updated: Option<String>,
}

impl Recent {
    pub fn new() -> Self {
        Self(Cache::builder().max_capacity(4).time_to_live(LIFETIME).build())
    }
}

impl Visit {
    /// By name. It is the same for every reader of one portal.
    pub(crate) async fn health(&self) -> Arc<[Health]> {
        let (federation, recent) = (self.federation(), &self.recent_health.0);
        let edition = federation.registry.edition;
        if self.is_afresh() {
            recent.invalidate(&edition).await;
        }
        let ask = async |site: &Site| {
            let began = Instant::now();
            let described = federation.describe(site, federation.timeout.min(LONGEST_WAIT)).await;
            Health { name: site.name.clone(), answer: described.map(|it| (it, began.elapsed())) }
        };
        let asked = async { join_all(federation.sites().iter().map(ask)).await.into() };
        let health: Arc<[Health]> = recent.get_with(edition, asked).await;
        self.libraries.take_note(&health);
        health
    }

    /// The sites in service, and then the paused ones.
    pub(crate) async fn table_of_sites(&self, title: &'static str) -> Option<Table> {
        self.table_of(title, self.health().await.iter())
    }

    /// Among many sites, those that are well are left out, and counted.
    pub(crate) async fn sites_in_brief(&self) -> (Option<Table>, usize) {
        let health = self.health().await;
        let is_listed =
            |site: &&Health| health.len() <= MOST_SITES_NAMED || site.trouble().is_some();
        let listed: Vec<&Health> = health.iter().filter(is_listed).collect();
        let unlisted = health.len() - listed.len();
        (self.table_of("Sites", listed.into_iter()), unlisted)
    }

    fn table_of<'a>(
        &self,
        title: &'static str,
        health: impl Iterator<Item = &'a Health>,
    ) -> Option<Table> {
        let name = |name: &str| {
            if self.account().is_some_and(|account| account.administers(name)) {
                return vec![line().link(name, format!("/sites/{name}"))];
            }
            vec![line().text(name)]
        };
        let in_service = health.map(|site| {
            let [state, holds, views, age] = site.cells(self);
            [name(&site.name), state, holds, views, age]
        });
        let paused = self.federation().registry.paused.iter().map(|site| {
            [name(site), vec![line().flag("paused by the operator")], vec![], vec![], vec![]]
        });
        let columns = ["Site", "Health", "Holds", "Views", "Data changed"];
        Table::new(title, columns, in_service.chain(paused))
    }
}

impl Health {
    /// `None` if the site did not say, or could not read all its data.
    pub fn has_view(&self, view: &str) -> Option<bool> {
        let has_it = self.answer.as_ref().ok()?.0.views.iter().any(|it| it == view);
        (has_it || self.trouble().is_none()).then_some(has_it)
    }

    fn updated(&self) -> Option<Timestamp> {
        self.answer.as_ref().ok()?.0.updated.as_deref()?.parse().ok()
    }

    /// What is wrong, if anything is.
    fn trouble(&self) -> Option<String> {
        match &self.answer {
            Ok((site, _)) => {
                let said: Vec<&str> =
                    site.fault.iter().chain(&site.incomplete).map(String::as_str).collect();
                (!said.is_empty()).then(|| said.join(". "))
            }
            Err(failure) => Some(failure.to_string()),
        }
    }

    /// Its health, what it holds, its views, and the age of its data.
    pub(super) fn cells(&self, visit: &Visit) -> [Vec<Line>; 4] {
        let trouble = line().flag(self.trouble().unwrap_or_default());
        let Ok((site, latency)) = &self.answer else {
            return [vec![trouble], vec![], vec![], vec![]];
        };
        let latency = format!("{}\u{A0}ms", latency.as_millis().max(1));
        let records = site.records.and_then(|records| usize::try_from(records).ok());
        let views = site.views.iter().map(|view| match visit.view(view) {
            Ok(known) => line().link(known.title(), format!("/views/{view}")),
            Err(_) => line().text(view).flag("not known here"),
        });
        [
            vec![line().text("Up").aside(latency), trouble],
            vec![
                line().text(site.description.as_deref().unwrap_or_default()),
                line().aside(records.map(|it| counted(it, "record")).unwrap_or_default()),
            ],
            views.collect(),
            vec![match self.updated() {
                Some(then) => line().text(age(Timestamp::now().as_second() - then.as_second())),
                None => line().aside("not stated"),
            }],
        ]
    }

    pub(super) fn report(&self) -> Report<'_> {
        let (answer, detail) = (self.answer.as_ref().ok(), self.trouble());
        Report {
            name: &self.name,
            health: match (answer, &detail) {
                (None, _) => "down",
                (_, Some(_)) => "impaired",
                (_, None) => "up",
            },
            detail,
            latency_ms: answer.map(|(_, latency)| latency.as_millis()),
            description: answer.and_then(|(site, _)| site.description.as_deref()),
            views: answer.map_or(&[], |(site, _)| &site.views),
            updated: self.updated().map(|time| time.to_string()),
        }
    }
}

/// In the largest unit of which there are at least two. Clocks may differ by a little.
pub(crate) fn age(seconds: i64) -> String {
    if seconds < -300 {
        return "in the future, by its clock".to_owned();
    }
    let seconds = usize::try_from(seconds).unwrap_or_default();
    let units =
        [(31_557_600, "year"), (86_400, "day"), (3_600, "hour"), (60, "minute"), (1, "second")];
    match units.into_iter().find(|(length, _)| seconds >= 2 * length) {
        Some((length, unit)) => format!("{} ago", counted(seconds / length, unit)),
        None => "a moment ago".to_owned(),
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn an_age_is_given_in_its_largest_unit() {
        for (seconds, words) in [
            (-4_000, "in the future, by its clock"),
            (-5, "a moment ago"),
            (119, "119 seconds ago"),
            (7_199, "119 minutes ago"),
            (172_800, "2 days ago"),
            (100_000_000, "3 years ago"),
        ] {
            assert_eq!(super::age(seconds), words);
        }
    }
}
