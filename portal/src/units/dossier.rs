//! All that the sites say of one unit.

use std::collections::BTreeSet;

use pdml_toolkit::access::structure::Goods;
use pdml_toolkit::protocol::Wanted;

use super::Asked;
use super::contradictions::{self, Contradiction};
use super::fleet::Fleet;
use super::history::{History, MOST_PERIODS};
use super::sought::{Sought, other_preferences};
use super::survey::{Survey, everything, upwards};
use super::tree::{Grower, Row};
use crate::authority::Mastery;
use crate::changes::UnitChanges;
use crate::structure::{Day, Refusal};
use crate::{Problem, Visit};

pub(crate) struct Dossier {
    pub survey: Survey,
    pub unit: usize,
    pub day: Day,
    /// What was typed, or the serial.
    pub query: String,
    pub mastery: Mastery,
    /// The reader's choices of sites and lists.
    pub preferences: Vec<String>,
    pub tree: Vec<Row>,
    pub history: History,
    pub contradictions: Vec<Contradiction>,
}

/// What a question comes to.
pub(super) enum Found {
    One(Box<Dossier>),
    /// None, or several to choose from.
    Other(Box<Survey>, Vec<usize>, Refusal),
}

impl Visit {
    /// Asks the sites afresh.
    pub(super) async fn dossier(&self, asked: &Asked) -> Result<Found, Problem> {
        let (sought, day) = (Sought::of(asked)?, asked.day()?);
        self.name_subject(sought.text());
        let survey = Survey::new(self).follow(self, |_| sought.keys()).await?;
        let units = sought.among(&survey);
        let [unit] = units[..] else {
            let refusal = sought.refusal(&units, &survey, asked);
            return Ok(Found::Other(Box::new(survey), units, refusal));
        };
        let preferences = other_preferences(asked, &survey.fleet, unit);
        let mention = survey.fleet.units[unit].mention.clone();
        let next = |survey: &Survey| {
            let Some(unit) = survey.fleet.unit_of(&mention) else { return BTreeSet::new() };
            let (below, above) = (survey.fleet.below(unit), survey.fleet.above([unit]));
            let down = below.iter().flat_map(|unit| survey.spelling_keys(*unit)).map(everything);
            let up = above.difference(&below).flat_map(|unit| upwards(survey.serial_key(*unit)));
            down.chain(up).chain(survey.unnamed_lots(&below)).collect()
        };
        let (survey, query) = (survey.follow(self, next).await?, sought.text().to_owned());
        Ok(Found::One(self.compile(survey, mention, day, query, preferences).await?))
    }

    /// `mention` is one of the unit's.
    async fn compile(
        &self,
        survey: Survey,
        mention: Goods,
        day: Day,
        query: String,
        preferences: Vec<String>,
    ) -> Result<Box<Dossier>, Problem> {
        let authority = self.federation().registry.authority.clone();
        let compile = move || {
            let fleet = &survey.fleet;
            let unit = fleet.unit_of(&mention).ok_or_else(|| Problem::NoMatch(query.clone()))?;
            let mastery = Mastery::new(&authority, &survey.gathering.integration);
            let grower = Grower { fleet, day, mastery: &mastery, preferences: &preferences };
            let ((tree, disputes), history) = (grower.tree(unit), History::of(fleet, unit));
            let units = history.units.iter().copied().chain(fleet.chain(unit, day)).collect();
            let mut found = contradictions::among(fleet, &units, history.stays.iter().copied());
            found.extend(disputes);
            let contradictions = Vec::from_iter(found);
            Ok(Dossier {
                survey,
                unit,
                day,
                query,
                mastery,
                preferences,
                tree,
                history,
                contradictions,
            })
        };
        self.work(compile).await.map(Box::new)
    }
}

impl Found {
    pub fn one(self) -> Result<Box<Dossier>, Refusal> {
        match self {
            Self::One(dossier) => Ok(dossier),
            Self::Other(.., refusal) => Err(refusal),
        }
    }
}

impl Dossier {
    /// With the records that `next` wants besides.
    pub async fn extended(
        self,
        visit: &Visit,
        next: impl Fn(&Survey) -> BTreeSet<Wanted>,
    ) -> Result<Box<Self>, Problem> {
        let mention = self.fleet().units[self.unit].mention.clone();
        let survey = self.survey.follow(visit, next).await?;
        visit.compile(survey, mention, self.day, self.query, self.preferences).await
    }

    /// Asks the sites for the changes to the unit and to all that is in it.
    pub async fn changes(&mut self, visit: &Visit) -> Result<UnitChanges, Problem> {
        let (Survey { fleet, gathering }, day) = (&mut self.survey, self.day);
        let within = self.tree.iter().filter(|row| !row.is_repeat);
        let units =
            [self.unit].into_iter().chain(within.filter_map(|row| fleet.stays[row.stay].unit));
        let names = |unit: usize| {
            let names =
                [fleet.goods_on(unit, Some(day))].into_iter().chain(&fleet.units[unit].names);
            let serial = Some(fleet.units[unit].serial.clone());
            names.map(|it| Goods { serial: serial.clone(), ..it.clone() }).collect()
        };
        let units = units.map(names).collect();
        UnitChanges::of(visit, &mut gathering.sites, units, day).await
    }

    pub fn fleet(&self) -> &Fleet {
        &self.survey.fleet
    }

    /// What the unit is on the day.
    pub fn goods(&self) -> &Goods {
        self.fleet().goods_on(self.unit, Some(self.day))
    }

    pub(super) fn grower(&self) -> Grower<'_> {
        let (fleet, day) = (self.fleet(), self.day);
        Grower { fleet, day, mastery: &self.mastery, preferences: &self.preferences }
    }

    pub fn lacks(&self) -> Vec<String> {
        let cut = format!("The history ends after {MOST_PERIODS} periods of installation.");
        self.survey.lacks().into_iter().chain(self.history.is_cut_short.then_some(cut)).collect()
    }
}
