//! Asks the sites about units: one batch for each site and level.

use std::collections::BTreeSet;

use pdml_toolkit::identifier::{Key, KeyKind};
use pdml_toolkit::protocol::{Intent, Wanted};

use super::fleet::Fleet;
use crate::federation::SiteReport;
use crate::package::gathering::Gathering;
use crate::{Problem, Visit};

/// Each takes a round of calls.
const MOST_UNIT_LEVELS: usize = 100;

pub(crate) struct Survey {
    pub gathering: Gathering,
    pub fleet: Fleet,
}

impl Survey {
    pub fn new(visit: &Visit) -> Self {
        let sites = visit.federation().sites().iter().map(|site| SiteReport::new(&site.name));
        Self { gathering: Gathering::new(visit, sites.collect()), fleet: Fleet::default() }
    }

    /// Asks for what `next` wants of the records so far, until that is nothing new. The fleet is
    /// made anew each time, so no place in it outlasts this.
    pub async fn follow(
        mut self,
        visit: &Visit,
        next: impl Fn(&Self) -> BTreeSet<Wanted>,
    ) -> Result<Self, Problem> {
        for level in 0.. {
            let mut wanted = next(&self);
            wanted.retain(|wanted| self.gathering.is_new(wanted));
            if wanted.is_empty() {
                break;
            }
            if level > MOST_UNIT_LEVELS {
                for site in &mut self.gathering.sites {
                    let lack = format!("was not asked beyond {MOST_UNIT_LEVELS} levels of units");
                    site.detail.get_or_insert(lack);
                }
                break;
            }
            let gathering = self.gathering.ask(visit, wanted).await?;
            let build = move || Ok(Self { fleet: Fleet::of(&gathering.integration), gathering });
            self = visit.work(build).await?;
        }
        Ok(self)
    }

    pub fn serial_key(&self, unit: usize) -> Key {
        Key::folded(KeyKind::Serial, &self.fleet.units[unit].serial)
    }

    /// Those under which sites may have other spellings of its serial, and its own.
    pub fn spelling_keys(&self, unit: usize) -> BTreeSet<Key> {
        super::spellings::keys(&self.fleet.units[unit].serial)
    }

    /// An installation does not name its part, and a line of a property book for its lot may.
    pub fn unnamed_lots(&self, holders: &BTreeSet<usize>) -> impl Iterator<Item = Wanted> {
        let fleet = &self.fleet;
        let stays = holders.iter().flat_map(|unit| &fleet.units[*unit].contents);
        let stays = stays.map(|at| &fleet.stays[*at]).filter(|stay| stay.unit.is_none());
        let unnamed = stays.filter(|stay| fleet.name(&stay.record.goods, None).is_none());
        unnamed
            .filter_map(|it| Some(identity(Key::folded(KeyKind::Serial, it.record.lot.as_ref()?))))
    }

    /// A sentence for each site whose data is missing.
    pub fn lacks(&self) -> Vec<String> {
        self.gathering.sites.iter().filter_map(SiteReport::lack).collect()
    }

    /// What was passed over in the sites' answers.
    pub fn passed_over(&self) -> Vec<String> {
        let sites = self.gathering.sites.iter();
        let warnings = sites.flat_map(|site| site.warnings.iter().map(move |it| (&site.name, it)));
        warnings.map(|(site, warning)| format!("In the answer of {site}: {warning}")).collect()
    }
}

pub(super) fn everything(key: Key) -> Wanted {
    Wanted { key, intent: None }
}

pub(super) fn identity(key: Key) -> Wanted {
    Wanted { key, intent: Some(Intent::Identify) }
}

/// What it is and what holds it, without all that it holds.
pub(super) fn upwards(key: Key) -> [Wanted; 2] {
    [identity(key.clone()), Wanted { key, intent: Some(Intent::Parents) }]
}
