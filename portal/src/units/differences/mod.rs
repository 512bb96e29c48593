//! As designed against as built.
//!
//! Each unit of a tree is held against the `design` of its own part by `matching`, and each
//! difference against what may `cover` it.

mod cover;
mod design;
mod doubts;
mod matching;
mod records;
mod succession;
mod write;

use std::collections::{BTreeMap, BTreeSet};

use pdml_toolkit::access::PartRef;
use pdml_toolkit::access::structure::Goods;
use pdml_toolkit::access::units::lots_in;
use pdml_toolkit::identifier::Key;
use pdml_toolkit::protocol::Wanted;
use pdml_toolkit::{HashMap, Text};

use super::Asked;
use super::dossier::Dossier;
use super::fleet::Fleet;
use super::goods::{item_key, label};
use super::spellings::Twins;
use super::survey::{Survey, identity};
use crate::structure::breakdown::{Choices, Part};
use crate::structure::{Form, some_of};
use crate::{Problem, Question, Visit};
use cover::Covers;
pub(super) use cover::Ground;
use design::{Designs, goods_of, is_part};
use matching::Matcher;
use succession::Succession;

pub(super) struct Differences {
    pub dossier: Box<Dossier>,
    /// For which day, end item, variant and order the design's lines are taken.
    pub choices: Choices,
    /// The fields that ask for the unit's own design on other terms.
    pub form: Form,
    /// A sentence for each variant, revision and conditional row that could not be resolved.
    pub unresolved: Vec<String>,
    pub findings: Vec<Finding>,
    /// Each assembly whose lists differ, with the label and the preference of each.
    pub undecided: Vec<(String, Vec<(String, String)>)>,
    /// Whether the unit's own part has a list.
    pub has_design: bool,
    pub warnings: Vec<String>,
    lacks: Vec<String>,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Kind {
    Missing,
    Extra,
    OtherPart,
    OtherQuantity,
    Same,
    /// Whether it is a difference turns on what is not known.
    Unclear,
    /// No record says what is built in of it.
    NotTracked,
    /// No site has a list for the unit that it is in.
    NotCompared,
}

pub(super) struct Finding {
    /// The unit that it is in.
    pub holder: usize,
    pub kind: Kind,
    pub designed: Option<Goods>,
    pub designed_name: Option<Text>,
    pub designed_quantity: Option<String>,
    /// What was built in.
    pub stays: Vec<usize>,
    pub built_quantity: Option<String>,
    /// Those that cover it or, if none does, those that come near.
    pub grounds: Vec<Ground>,
    /// The parameters that would tell whether the design's lines hold for this unit.
    pub waits_for: BTreeSet<&'static str>,
    pub remarks: BTreeSet<String>,
}

impl Kind {
    pub fn is_difference(self) -> bool {
        self < Self::Same
    }

    pub fn word(self) -> &'static str {
        match self {
            Self::Missing => "missing",
            Self::Extra => "extra",
            Self::OtherPart => "other_part",
            Self::OtherQuantity => "other_quantity",
            Self::Same => "same",
            Self::Unclear => "unclear",
            Self::NotTracked => "not_tracked",
            Self::NotCompared => "not_compared",
        }
    }
}

impl Finding {
    fn new(holder: usize, kind: Kind) -> Self {
        let (designed, designed_name, designed_quantity, stays, built_quantity, grounds) =
            Default::default();
        Self {
            holder,
            kind,
            designed,
            designed_name,
            designed_quantity,
            stays,
            built_quantity,
            grounds,
            waits_for: BTreeSet::new(),
            remarks: BTreeSet::new(),
        }
    }

    pub fn cover(&self) -> Option<&Ground> {
        self.grounds.first().filter(|ground| ground.doubt.is_none())
    }

    pub fn is_uncovered(&self) -> bool {
        self.kind.is_difference() && self.cover().is_none()
    }
}

impl Visit {
    /// Asks the sites for the designs of a unit and of those in it, and for what may cover a difference.
    pub(super) async fn compare(
        &self,
        mut dossier: Box<Dossier>,
        asked: &Asked,
    ) -> Result<Differences, Problem> {
        let choices = dossier.choices(asked)?;
        let designs = Designs::of(self, dossier.levels(), &choices).await?;

        for report in designs.all.iter().flat_map(|design| &design.breakdown.sites) {
            let mut own = dossier.survey.gathering.sites.iter_mut();
            if let Some(own) = own.find(|own| own.name == report.name && own.detail.is_none()) {
                own.detail.clone_from(&report.detail);
                own.status = report.status;
            }
        }
        let designed = designs.all.iter().flat_map(|design| &design.breakdown.parts).map(goods_of);
        let built =
            dossier.history.stays.iter().map(|at| dossier.fleet().stays[*at].record.goods.clone());
        let names =
            dossier.history.units.iter().flat_map(|at| dossier.fleet().units[*at].names.clone());
        let built: BTreeSet<Goods> =
            built.chain(names).map(|it| Goods { serial: None, ..it }).collect();
        let items: BTreeSet<Key> =
            designed.chain(built.iter().cloned()).filter_map(|it| item_key(&it)).collect();
        let next = |survey: &Survey| -> BTreeSet<Wanted> {
            let is_asked = |part: &PartRef| items.contains(&part.key());
            let cases = survey.gathering.integration.case_keys(is_asked);
            let successors = Succession::of(&survey.gathering.integration).keys(&built);
            items.iter().cloned().chain(successors).map(identity).chain(cases).collect()
        };
        let dossier = dossier.extended(self, next).await?;
        self.work(move || Ok(Differences::of(dossier, choices, designs))).await
    }
}

impl Dossier {
    /// The items of the unit and of those in it, level by level.
    fn levels(&self) -> Vec<BTreeSet<Goods>> {
        let mut levels = vec![BTreeSet::from([Goods { serial: None, ..self.goods().clone() }])];
        for row in self.tree.iter().filter(|row| self.fleet().stays[row.stay].unit.is_some()) {
            let goods = self.fleet().goods_of(row.stay, Some(self.day));
            levels.resize(levels.len().max(row.level + 1), BTreeSet::new());
            levels[row.level].insert(Goods { serial: None, ..goods.clone() });
        }
        levels
    }

    /// The end item is the unit itself, with the one lot that its records give it, unless another is named.
    fn choices(&self, asked: &Asked) -> Result<Choices, Problem> {
        let (given, end_item) =
            (Choices::read(asked.at("").trim_start_matches('?'))?, asked.get("end_item"));
        let own = self.fleet().units[self.unit].serial.as_str();
        let (serial, lots) = (end_item.map_or(own, str::trim), self.fleet().lots_of(self.unit));
        let own_lot = lots
            .first()
            .filter(|it| lots.len() == 1 && lots_in(it).count() == 1 && serial == own)
            .map(ToString::to_string);
        Ok(Choices {
            as_of: Some(self.day),
            serial: Some(serial.to_owned()),
            lot: given.lot.or(own_lot),
            preferences: self.preferences.clone(),
            caller: asked.caller,
            ..given
        })
    }

    pub(super) fn design_question(&self) -> Result<Question, Problem> {
        design::question(self.goods())
    }

    /// The unit and each in it, from the top, with the stays of what is directly in that.
    fn holders(&self) -> Vec<(usize, Vec<usize>)> {
        let stays = self.tree.iter().filter(|row| !row.is_repeat);
        let units = stays.filter_map(|row| self.fleet().stays[row.stay].unit);
        let mut contents: BTreeMap<usize, Vec<usize>> = BTreeMap::new();
        for row in &self.tree {
            contents.entry(self.fleet().stays[row.stay].holder).or_default().push(row.stay);
        }
        let units = [self.unit].into_iter().chain(units);
        units.map(|unit| (unit, contents.remove(&unit).unwrap_or_default())).collect()
    }
}

/// Which parts have records of being built in.
struct Tracking<'a> {
    fleet: &'a Fleet,
    /// By number: whether a site says that a part is tracked, and each item that has units.
    declared: HashMap<&'a Text, Vec<(&'a Goods, bool)>>,
    serialised: HashMap<Option<&'a Text>, BTreeSet<Goods>>,
}

impl<'a> Tracking<'a> {
    fn of(fleet: &'a Fleet) -> Self {
        let (declared, serialised) = Default::default();
        let mut tracking = Self { fleet, declared, serialised };
        for (part, how) in &fleet.tracking {
            let how = how.to_lowercase();
            let has = |some: &[&str]| {
                how.split(|c: char| !c.is_alphabetic())
                    .any(|word| some.iter().any(|it| word.starts_with(it)))
            };
            let is_tracked = has(&["serial", "lot", "batch", "both", "uii", "iuid"]);
            let is_denied = has(&["no", "untracked", "unserial"]);
            if let Some(number) = part.number.as_ref().filter(|_| is_tracked || is_denied) {
                tracking.declared.entry(number).or_default().push((part, !is_denied));
            }
        }
        for name in fleet.units.iter().flat_map(|unit| &unit.names) {
            let item = Goods { serial: None, ..name.clone() };
            tracking.serialised.entry(name.number.as_ref()).or_default().insert(item);
        }
        tracking
    }

    /// A lot of it in one unit does not mean that every unit has such records.
    fn holds(&self, part: &Part, holder: usize) -> bool {
        let declared =
            part.number.as_ref().and_then(|it| self.declared.get(it)).into_iter().flatten();
        let declared = declared.filter(|it| is_part(part, it.0)).map(|it| it.1).max();
        declared.unwrap_or_else(|| {
            let mut items = [part.number.as_ref(), None]
                .into_iter()
                .filter_map(|it| self.serialised.get(&it))
                .flatten();
            let mut stays =
                self.fleet.units[holder].contents.iter().map(|at| &self.fleet.stays[*at]);
            items.any(|item| is_part(part, item)) || stays.any(|it| is_part(part, &it.record.goods))
        })
    }
}

impl Differences {
    fn of(dossier: Box<Dossier>, choices: Choices, mut designs: Designs) -> Self {
        let (fleet, day) = (dossier.fleet(), dossier.day);
        let (grower, twins) = (dossier.grower(), Twins::among(fleet));
        let covers = Covers::of(&dossier.survey.gathering.integration, &grower, &twins);
        let (tracking, mut findings, mut unlisted) =
            (Tracking::of(fleet), Vec::new(), BTreeSet::new());
        let listed = |unit: usize| {
            designs
                .find(fleet.goods_on(unit, Some(day)))
                .filter(|(design, at)| design.has_list(*at))
        };
        for (unit, stays) in dossier.holders() {
            if let Some((design, top)) = listed(unit) {
                let (chain, is_tracked) =
                    (fleet.chain(unit, day), |part: &Part| tracking.holds(part, unit));
                let matcher = Matcher { fleet, day, covers: &covers, chain: &chain };
                findings.extend(matcher.findings(
                    &stays,
                    &design.slots(top, is_tracked),
                    is_tracked,
                ));
            } else if !stays.is_empty() {
                unlisted.insert(label(fleet.goods_on(unit, Some(day))));
                let unchecked =
                    |at| Finding { stays: vec![at], ..Finding::new(unit, Kind::NotCompared) };
                findings.extend(stays.into_iter().map(unchecked));
            }
        }
        for finding in &mut findings {
            doubts::weigh(finding, fleet, &twins, day);
        }
        let has_design = listed(dossier.unit).is_some();
        let own = designs.find(dossier.goods()).map(|(design, _)| &design.breakdown);
        let form = own.map(|it| it.form.clone()).unwrap_or_default();
        let mut unresolved = Vec::new();
        let (mut undecided, mut warnings) = (Vec::new(), dossier.survey.passed_over());
        for breakdown in designs.all.iter().map(|design| &design.breakdown) {
            let open = breakdown.undecided.iter();
            undecided.extend(
                open.map(|it| (breakdown.parts[it.part].label.clone(), it.options.clone())),
            );
            warnings.extend(breakdown.warnings.iter().cloned());
            designs.lacks.extend(breakdown.cycles.iter().cloned());
            unresolved.extend(breakdown.unresolved.iter().cloned());
        }
        undecided.sort();
        undecided.dedup();
        warnings.append(&mut designs.warnings);
        // A preference that serves one design, or picks a site's units, is idle in the others.
        warnings.retain(|it| !it.starts_with("No list, site or issuer"));
        // The findings tell what they wait for, and untracked parts wait for nothing.
        warnings.retain(|it| {
            !it.starts_with("The lines for every") && !it.starts_with("The rows for every")
        });
        warnings.extend((!unlisted.is_empty()).then(|| {
            format!(
                "What is in these is not compared, since no site has a list for their parts: {}.",
                some_of(unlisted)
            )
        }));
        let warnings = Vec::from_iter(BTreeSet::from_iter(warnings));
        let lacks = designs.lacks;
        Self {
            dossier,
            choices,
            form,
            unresolved,
            findings,
            undecided,
            has_design,
            warnings,
            lacks,
        }
    }

    pub fn serial(&self) -> &str {
        self.choices.serial.as_deref().unwrap_or_default()
    }

    /// The parameters that some finding waits for.
    pub fn needs(&self) -> BTreeSet<&'static str> {
        self.findings.iter().flat_map(|it| &it.waits_for).copied().collect()
    }

    /// All that keeps a download from being whole.
    pub fn faults(&self) -> Vec<String> {
        [self.lacks(), self.unresolved.clone()].concat()
    }

    pub fn lacks(&self) -> Vec<String> {
        [self.dossier.lacks(), self.lacks.clone()].concat()
    }
}
