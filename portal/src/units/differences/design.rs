//! What the design calls for in each unit of a tree.

use std::collections::{BTreeMap, BTreeSet};

use bigdecimal::{BigDecimal, Zero};
use futures_util::future::join_all;
use pdml_toolkit::access::structure::Goods;
use pdml_toolkit::{HashMap, Text};

use super::super::goods::{is_same_item, label, naming, number};
use crate::structure::breakdown::{Breakdown, Choices, Line, Part};
use crate::structure::quantity::{self, plain};
use crate::structure::{Refusal, some_of};
use crate::{Problem, Question, Visit};

/// Each is a walk through the sites. One is enough where the top's design has all that was built.
const MOST_DESIGNS: usize = 200;
const WALKS_AT_ONCE: usize = 8;

#[derive(Default)]
pub(super) struct Designs {
    pub all: Vec<Design>,
    /// The parts that were asked for and gave no design.
    refused: BTreeSet<Goods>,
    pub warnings: Vec<String>,
    pub lacks: Vec<String>,
}

pub(super) struct Design {
    pub top: Goods,
    pub breakdown: Breakdown,
    /// For each part, the places of its lines.
    lines: Vec<Vec<usize>>,
    by_number: HashMap<Text, Vec<usize>>,
}

/// How many are called for.
#[derive(Clone, Default)]
pub(super) struct Need {
    pub least: BigDecimal,
    /// Whether more will do, as for `AR`.
    pub is_open: bool,
    /// The parameters that would tell whether its lines hold for this unit.
    pub waits_for: BTreeSet<&'static str>,
}

/// One part, or one of several alternatives, that a unit should hold.
#[derive(Default)]
pub(super) struct Slot<'a> {
    pub options: Vec<(&'a Part, Need)>,
    /// Those whose lists call for it: the unit's part, or assemblies in it that are not tracked.
    pub assemblies: Vec<&'a Part>,
    pub find_numbers: Vec<&'a Text>,
    /// What the design has in its place on other days, or for other units or orders.
    pub otherwise: Vec<&'a Goods>,
}

/// A part under each of its stock numbers.
fn spellings(part: &Part) -> impl Iterator<Item = Goods> {
    let stocked = part.nsns.iter().map(|nsn| Goods { nsn: Some(nsn.clone()), ..goods_of(part) });
    stocked.chain(part.nsns.is_empty().then(|| goods_of(part)))
}

pub(super) fn goods_of(part: &Part) -> Goods {
    let nsn = part.nsns.first().filter(|_| part.number.is_none()).cloned();
    Goods { number: part.number.clone(), cage: part.cage.clone(), nsn, serial: None }
}

pub(super) fn is_part(part: &Part, goods: &Goods) -> bool {
    match (&part.number, &goods.number) {
        (Some(own), Some(other)) => own == other && is_same_item(&goods_of(part), goods),
        _ => spellings(part).any(|own| is_same_item(&own, goods)),
    }
}

pub(super) fn question(goods: &Goods) -> Result<Question, Problem> {
    Question::from_parameters(|name| naming(goods).find(|it| it.0 == name).map(|it| it.1))
}

impl Designs {
    /// `levels` has the items that were built, from the top down. A variant and an order are the top's.
    pub async fn of(
        visit: &Visit,
        levels: Vec<BTreeSet<Goods>>,
        choices: &Choices,
    ) -> Result<Self, Problem> {
        let (mut designs, mut unasked) = (Self::default(), BTreeSet::new());
        let below = Choices { variant: None, order: Vec::new(), ..choices.clone() };
        for (depth, level) in levels.into_iter().enumerate() {
            let choices = if depth == 0 { choices } else { &below };
            let mut level = Vec::from_iter(level);
            loop {
                level.retain(|it| {
                    number(it).is_some()
                        && designs.find(it).is_none()
                        && !designs.refused.contains(it)
                });
                let room = MOST_DESIGNS - designs.all.len() - designs.refused.len();
                let wave: Vec<Goods> =
                    level.drain(..level.len().min(WALKS_AT_ONCE).min(room)).collect();
                if wave.is_empty() {
                    unasked.extend(level.iter().map(label));
                    break;
                }
                let walk =
                    async |top: &Goods| visit.breakdown(&question(top)?, choices.clone()).await;
                let walked = join_all(wave.iter().map(walk)).await;
                for (top, walked) in wave.into_iter().zip(walked) {
                    designs.take(top, walked)?;
                }
            }
        }
        designs.lacks.extend((!unasked.is_empty()).then(|| {
            format!("After {MOST_DESIGNS} designs, none was asked for {}.", some_of(unasked))
        }));
        Ok(designs)
    }

    fn take(&mut self, top: Goods, walked: Result<Breakdown, Refusal>) -> Result<(), Problem> {
        match walked {
            Ok(breakdown) => self.all.push(Design::of(top, breakdown)),
            Err(Refusal::Problem(problem)) => return Err(problem),
            Err(refusal @ Refusal::InvalidOrder(_)) => return Err(refusal.into()),
            Err(refusal) => {
                self.warnings.push(format!("There is no design for {}: {refusal}", label(&top)));
                self.refused.insert(top);
            }
        }
        Ok(())
    }

    /// The design that has an item, and its place there.
    pub fn find(&self, item: &Goods) -> Option<(&Design, usize)> {
        self.all.iter().find_map(|design| Some((design, design.find(item)?)))
    }
}

impl Design {
    fn of(top: Goods, breakdown: Breakdown) -> Self {
        let (mut lines, mut by_number) =
            (vec![Vec::new(); breakdown.parts.len()], HashMap::default());
        for (at, line) in breakdown.lines.iter().enumerate() {
            lines[line.parent].extend((!quantity::is_reference(&line.quantity)).then_some(at));
        }
        for (at, part) in breakdown.parts.iter().enumerate() {
            let places: &mut Vec<usize> =
                by_number.entry(part.number.clone().unwrap_or_default()).or_default();
            places.push(at);
        }
        Self { top, breakdown, lines, by_number }
    }

    fn find(&self, item: &Goods) -> Option<usize> {
        let (parts, is_top) = (&self.breakdown.parts, is_same_item(&self.top, item));
        let is_it = |at: &usize| is_part(&parts[*at], item);
        let top = Some(0).filter(|_| is_top && !parts.is_empty());
        top.or_else(|| match &item.number {
            Some(number) => self.by_number.get(number)?.iter().copied().find(is_it),
            None => (0..parts.len()).find(is_it),
        })
    }

    pub fn has_list(&self, part: usize) -> bool {
        self.breakdown.parts[part].list.is_some()
    }

    /// What is under a part, down through the assemblies for which `is_tracked` does not hold. Each
    /// of those is passed once, with all its uses added up.
    pub fn slots(&self, top: usize, is_tracked: impl Fn(&Part) -> bool) -> Vec<Slot<'_>> {
        let Breakdown { parts, lines, .. } = &self.breakdown;
        let order = self.downwards(top, |part| !is_tracked(&parts[part]));
        let mut uses = BTreeMap::from([(top, Need { least: 1.into(), ..Need::default() })]);
        let (mut slots, mut places) = (Vec::<Slot>::new(), BTreeMap::new());
        for parent in order {
            let times = uses.remove(&parent).unwrap_or_default();
            for line in self.lines[parent].iter().map(|at| &lines[*at]) {
                let (part, need) = (&parts[line.child], times.times(line));
                let key = if line.is_alternative {
                    Err((parent, &line.find_number))
                } else {
                    Ok(&part.label)
                };
                let at = *places.entry(key).or_insert(slots.len());
                slots.resize_with(slots.len().max(at + 1), Slot::default);
                let slot = &mut slots[at];
                slot.assemblies.push(&parts[parent]);
                slot.find_numbers.extend(&line.find_number);
                let others = parts[parent].otherwise.iter();
                slot.otherwise.extend(
                    others.filter(|it| Some(&it.0) == line.find_number.as_ref()).map(|it| &it.1),
                );
                match slot.options.first_mut().filter(|_| !line.is_alternative) {
                    Some((_, sum)) => sum.add(&need),
                    None => slot.options.push((part, need.clone())),
                }
                // No record tells which alternative is there, so none's contents can be missing.
                let any = Need { is_open: true, ..Need::default() };
                uses.entry(line.child).or_default().add(if line.is_alternative {
                    &any
                } else {
                    &need
                });
            }
        }
        slots
    }

    /// The top and the parts that `is_passed`, each before those that it holds.
    fn downwards(&self, top: usize, is_passed: impl Fn(usize) -> bool) -> Vec<usize> {
        let (mut order, mut seen) = (Vec::new(), BTreeSet::from([top]));
        let mut path = vec![(top, self.lines[top].iter())];
        while let Some((part, lines)) = path.last_mut() {
            match lines.next().map(|at| self.breakdown.lines[*at].child) {
                Some(child)
                    if self.lines[child].is_empty() || !seen.insert(child) || !is_passed(child) => {
                }
                Some(child) => path.push((child, self.lines[child].iter())),
                None => {
                    order.push(*part);
                    path.pop();
                }
            }
        }
        order.reverse();
        order
    }
}

impl Slot<'_> {
    pub fn waits_for(&self) -> BTreeSet<&'static str> {
        self.options.iter().flat_map(|(_, need)| &need.waits_for).copied().collect()
    }

    /// Whether it calls for as many whatever is yet to be given, as alternatives of one quantity do.
    pub fn has_sure_count(&self) -> bool {
        let is_even = self.options.windows(2).all(|pair| pair[0].1.least == pair[1].1.least);
        self.options.len() > 1 && is_even || self.waits_for().is_empty()
    }
}

impl Need {
    /// A length or a weight is no count of units.
    fn times(&self, line: &Line) -> Self {
        let count = quantity::number(&line.quantity).filter(|_| line.unit.is_none());
        let is_open = self.is_open || count.is_none();
        let waits_for = self.waits_for.iter().chain(&line.waits_for).copied().collect();
        Self { least: &self.least * count.unwrap_or_default(), is_open, waits_for }
    }

    fn add(&mut self, other: &Self) {
        self.least += &other.least;
        self.is_open |= other.is_open;
        self.waits_for.extend(&other.waits_for);
    }

    pub fn in_words(&self) -> String {
        match (self.is_open, self.least.is_zero()) {
            (false, _) => plain(&self.least),
            (true, true) => "any".to_owned(),
            (true, false) => format!("at least {}", plain(&self.least)),
        }
    }
}
