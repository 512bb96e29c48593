//! How one change stands on one unit.
//!
//! A record of the unit wins over one of a range of units, and that over the change's effectivity.
//! Effectivity says only what is required, so it never makes a change done.

use std::collections::{BTreeMap, HashMap};

use pdml_toolkit::Text;
use pdml_toolkit::access::changes::{Application, Case, Decision, State, Way};
use pdml_toolkit::access::topics::DataKind;
use pdml_toolkit::access::{DocumentRef, PartRef};
use pdml_toolkit::identifier::same_but_for_spelling;

use super::roster::{Product, Roster, Unit, is_same};
use super::serials::{self, Sieve};
use super::wording;
use crate::authority::{Mastery, Standing};

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Outcome {
    Known(State),
    /// The records differ, and none is a master's.
    Disputed,
    /// A record's words are not understood.
    Unclear,
    /// It would be required, or might be, but the change is not decided.
    Proposed,
    /// Neither a record nor the effectivity tells.
    Unknown,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Ground {
    Record,
    Range,
    Effectivity,
}

/// What one site says.
#[derive(Debug, Clone, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Testimony {
    pub standing: Standing,
    pub site: Text,
    pub state: Option<State>,
    /// The site's own words, where they are not understood.
    pub words: Option<Text>,
    pub date: Option<Text>,
    pub as_of: Option<Text>,
}

#[derive(Debug, Clone)]
pub(super) struct Verdict {
    pub outcome: Outcome,
    pub ground: Option<Ground>,
    /// The master's first.
    pub testimony: Vec<Testimony>,
    /// Why a range of serials does not tell, or what is recorded of a unit that may be this one.
    pub reason: Option<Box<str>>,
}

/// One line of a change's effectivity.
struct Range<'a> {
    product: Product,
    /// `None` for a lot or a period, of which a serial tells nothing.
    serials: Option<&'a [Option<Text>; 2]>,
    way: Option<Way>,
    document: &'a DocumentRef,
    site: &'a Text,
}

/// One change, made ready for many units.
pub(super) struct Judge<'a> {
    case: &'a Case,
    roster: &'a Roster,
    mastery: &'a Mastery,
    /// The parts that it affects, with those that it makes of them.
    affected: Product,
    ranges: Vec<Range<'a>>,
    range_records: Vec<(Product, &'a Application)>,
    /// Of the ranges, and of the records of ranges.
    sieves: [Sieve; 2],
    records: HashMap<usize, Vec<&'a Application>>,
    /// Each part that it makes another of, and that.
    pub renamings: Vec<(&'a PartRef, &'a PartRef)>,
    /// The changes whose numbers are spelt nearly like this one's.
    namesakes: Vec<Self>,
}

impl<'a> Judge<'a> {
    pub fn new(case: &'a Case, roster: &'a Roster, mastery: &'a Mastery) -> Self {
        let (mut affected, mut named) = (Product::default(), Product::default());
        for (part, _) in case.parts() {
            affected.add(part.part.as_ref().or(part.assembly.as_ref()), None);
        }
        case.named_parts().for_each(|part| named.add(Some(part), None));
        let or_affected = |part, stock| {
            let mut product = Product::default();
            product.add(part, stock);
            if part.is_none() && stock.is_none() { affected.clone() } else { product }
        };
        let ranges = case.effectivity().map(|(units, step)| Range {
            product: or_affected(units.part.as_ref(), None),
            serials: Some(&units.serials)
                .filter(|it| units.lot.is_none() && (is_bounded(it) || !is_bounded(&units.dates))),
            way: units.way,
            document: &step.document,
            site: &step.source,
        });
        let (mut ranges, mut range_records) = (ranges.collect::<Vec<_>>(), Vec::new());
        let mut records: HashMap<usize, Vec<&Application>> = HashMap::new();
        for record in &case.applications {
            if let Some(unit) = roster.meant_by(record, &named) {
                records.entry(unit).or_default().push(record);
            }
            let (has_range, is_of_unit) = (is_bounded(&record.serials), record.serial.is_some());
            let product = || or_affected(record.part.as_ref(), record.stock.as_ref());
            match record.state() {
                Some(State::Done(_) | State::NotRequired) if !is_of_unit => {
                    // With no range, it may be a unit's record that has lost its serial.
                    range_records.extend(has_range.then(|| (product(), record)));
                }
                state if has_range || !is_of_unit => ranges.push(Range {
                    product: product(),
                    serials: Some(&record.serials),
                    way: if let (false, Some(State::Required(way))) = (is_of_unit, state) {
                        way
                    } else {
                        None
                    },
                    document: &record.document,
                    site: &record.source,
                }),
                _ => {}
            }
        }
        // Each unit's record may repeat the range.
        ranges.sort_by(|one, other| one.key().cmp(&other.key()));
        ranges.dedup_by(|one, other| one.key() == other.key());
        let sieves = [
            Sieve::of(ranges.iter().map(|it| (it.serials, (it.document, it.site, &it.product)))),
            Sieve::of(range_records.iter().map(|(product, it)| (Some(&it.serials), product))),
        ];
        let renamings =
            case.parts().filter_map(|(it, _)| it.part.as_ref().zip(it.new_part.as_ref()));
        let renamings = renamings.collect();
        Self {
            case,
            roster,
            mastery,
            affected,
            ranges,
            range_records,
            sieves,
            records,
            renamings,
            namesakes: Vec::new(),
        }
    }

    /// One that also tells what is recorded under other spellings of the change's number.
    pub fn among(self, cases: &'a [Case]) -> Self {
        let own = &self.case.head.number;
        let alike = cases.iter().filter(|it| {
            it.kind == self.case.kind
                && it.head.number != *own
                && same_but_for_spelling(&it.head.number, own)
        });
        let namesakes = alike.map(|it| Self::new(it, self.roster, self.mastery)).collect();
        Self { namesakes, ..self }
    }

    /// The products by whose serials it goes: failing any, those that it affects.
    pub fn products(&self) -> Product {
        let ranged = self.ranges.iter().map(|it| &it.product);
        let ranged = ranged.chain(self.range_records.iter().map(|it| &it.0));
        let recorded = self.records.keys().map(|at| &self.roster.units[*at].product);
        let mut all = Product::default();
        ranged.chain(recorded).for_each(|product| all.add_all(product));
        if all.keys().next().is_none() { self.affected.clone() } else { all }
    }

    pub fn has_record_of(&self, unit: usize) -> bool {
        self.records.contains_key(&unit)
    }

    /// A twin's record never counts for a unit, and is told where it says something else.
    pub fn verdict(&self, at: usize) -> Verdict {
        let own = self.own_verdict(at);
        let twins = self.roster.twins[at].iter().filter(|twin| self.has_record_of(**twin));
        let told = twins.filter_map(|twin| {
            let (unit, its) = (&self.roster.units[*twin], self.own_verdict(*twin));
            (its.ground == Some(Ground::Record) && its.outcome != own.outcome).then(|| {
                format!("{} may be this unit, and is recorded as {}", unit.label(), its.state())
            })
        });
        let namesakes = self.namesakes.iter().filter(|it| it.has_record_of(at));
        let told = told.chain(namesakes.filter_map(|namesake| {
            let (number, its) = (&namesake.case.head.number, namesake.own_verdict(at));
            (its.outcome != own.outcome)
                .then(|| format!("{number} may be this change, and is recorded as {}", its.state()))
        }));
        told.collect::<Vec<_>>().into_iter().fold(own, |verdict, it| verdict.noting(&it))
    }

    /// The others with its serial whose part the change makes of this unit's, or the other way.
    pub fn renamed(&self, at: usize) -> impl Iterator<Item = usize> {
        let unit = &self.roster.units[at];
        let others = self.roster.bearing(&unit.serial);
        others.filter(move |(other, it)| *other != at && self.renames(unit, it)).map(|it| it.0)
    }

    fn own_verdict(&self, at: usize) -> Verdict {
        let unit = &self.roster.units[at];
        // A unit keeps its serial when the change gives it another part number.
        let selves = self.renamed(at).chain([at]);
        let own = selves.filter_map(|at| self.records.get(&at)).flatten().copied();
        let own: Vec<_> = own.filter(|it| it.says_something()).collect();
        if !own.is_empty() {
            return self.by_records(&own, unit, Ground::Record);
        }
        let ranged = || {
            let lines = self.sieves[1].lines_for(&unit.serial).map(|at| &self.range_records[at]);
            lines.filter(|it| it.0.has_unit(unit)).map(|it| it.1)
        };
        let covering = ranged().filter(|it| serials::holds(&it.serials, &unit.serial) == Ok(true));
        match covering.collect::<Vec<_>>().as_slice() {
            [] => match ranged().find_map(|it| doubt(&it.serials, &it.source, unit)) {
                None => self.by_effectivity(unit),
                reason => self.untold(reason),
            },
            records => self.by_records(records, unit, Ground::Range),
        }
    }

    fn untold(&self, reason: Option<Box<str>>) -> Verdict {
        let (outcome, reason) = match self.case.decision {
            Decision::Pending => (Outcome::Proposed, None),
            Decision::Refused => (Outcome::Known(State::NotRequired), None),
            _ => (Outcome::Unknown, reason),
        };
        Verdict { outcome, ground: None, testimony: Vec::new(), reason }
    }

    fn renames(&self, one: &Unit, other: &Unit) -> bool {
        let Some((one, other)) = one.part.as_ref().zip(other.part.as_ref()) else { return false };
        self.renamings.iter().any(|(old, new)| {
            is_same(old, one) && is_same(new, other) || is_same(old, other) && is_same(new, one)
        })
    }

    fn by_records(&self, records: &[&Application], unit: &Unit, ground: Ground) -> Verdict {
        let grant = match &unit.part {
            Some(part) => self.mastery.over_part(DataKind::Units, part),
            None => unit.product.stock.first().and_then(|it| self.mastery.over_units_of(it)),
        };
        let is_outdated = |record: &Application| records.iter().any(|it| record.is_outdated_by(it));
        let testimony = records.iter().filter(|it| !is_outdated(it)).map(|record| Testimony {
            standing: Standing::of(&record.source, grant),
            site: record.source.clone(),
            state: record.state(),
            words: record
                .status
                .clone()
                .or_else(|| record.date.clone())
                .filter(|_| record.state().is_none()),
            date: record
                .date
                .clone()
                .filter(|_| record.status.is_some() || record.state().is_some()),
            as_of: record.as_of.clone(),
        });
        Verdict::of(ground, testimony.collect())
    }

    fn by_effectivity(&self, unit: &Unit) -> Verdict {
        let lines = self.sieves[0].lines_for(&unit.serial).map(|at| &self.ranges[at]);
        let ranges: Vec<&Range> = lines.filter(|it| it.product.has_unit(unit)).collect();
        // A proposal and its instruction may have different ranges. Two copies of one may not.
        let mut said: BTreeMap<_, (&Range, Vec<_>)> = BTreeMap::new();
        for range in &ranges {
            let (_, ways) =
                said.entry((&range.document.number, range.site)).or_insert((range, Vec::new()));
            ways.extend(
                range
                    .serials
                    .filter(|it| serials::holds(it, &unit.serial) == Ok(true))
                    .map(|_| range.way),
            );
        }
        let covering = said.iter().filter(|(_, (_, ways))| !ways.is_empty());
        let covering: Vec<&Text> = covering.map(|((number, _), _)| *number).collect();
        if covering.is_empty() {
            let reason = ranges.iter().find_map(|it| doubt(it.serials?, it.site, unit));
            if reason.is_some() || ranges.is_empty() || ranges.iter().any(|it| it.serials.is_none())
            {
                return self.untold(reason);
            }
        }
        said.retain(|(number, _), _| covering.is_empty() || covering.contains(number));
        let is_refused = self.case.decision == Decision::Refused;
        let testimony = said.into_values().map(|(range, ways)| {
            let copy = ranges.iter().filter(|it| {
                (it.site, &it.document.number) == (range.site, &range.document.number)
            });
            let unread = (copy.filter(|_| ways.is_empty() && !is_refused))
                .filter_map(|it| it.serials)
                .find(|it| serials::holds(it, &unit.serial).is_err());
            let state = if ways.is_empty() || is_refused {
                State::NotRequired
            } else {
                State::Required(agreed(ways))
            };
            Testimony {
                standing: Standing::of(range.site, self.mastery.over_document(range.document)),
                site: range.site.clone(),
                state: unread.is_none().then_some(state),
                words: unread.and_then(wording::span).map(Text::from),
                date: None,
                as_of: None,
            }
        });
        let verdict = Verdict::of(Ground::Effectivity, testimony.collect());
        if self.case.decision == Decision::Pending && verdict.may_lack() {
            return Verdict { outcome: Outcome::Proposed, ..verdict };
        }
        verdict
    }
}

impl Range<'_> {
    fn key(&self) -> impl Ord {
        (self.document, self.site, self.serials, self.way, &self.product)
    }
}

impl Verdict {
    fn of(ground: Ground, mut testimony: Vec<Testimony>) -> Self {
        testimony.sort();
        testimony.dedup();
        let has_master = testimony.iter().any(|it| it.standing == Standing::Master);
        let counting = testimony.iter().filter(|it| !has_master || it.standing == Standing::Master);
        let states: Vec<Option<State>> = counting.map(|it| it.state).collect();
        let ways = || {
            agreed(states.iter().flatten().map(|state| match state {
                State::Required(way) | State::Done(way) => *way,
                State::NotRequired => None,
            }))
        };
        let all = |test: fn(&Option<State>) -> bool| states.iter().all(test);
        let outcome = if all(Option::is_none) {
            Outcome::Unclear
        } else if all(|it| matches!(it, Some(State::Done(_)))) {
            Outcome::Known(State::Done(ways()))
        } else if all(|it| matches!(it, Some(State::Required(_)))) {
            Outcome::Known(State::Required(ways()))
        } else if all(|it| *it == Some(State::NotRequired)) {
            Outcome::Known(State::NotRequired)
        } else {
            Outcome::Disputed
        };
        Self { outcome, ground: Some(ground), testimony, reason: None }
    }

    pub fn noting(self, note: &str) -> Self {
        let reason = self.reason.as_ref().map_or(note.into(), |it| format!("{it}; {note}").into());
        Self { reason: Some(reason), ..self }
    }

    pub fn is_done(&self) -> bool {
        matches!(self.outcome, Outcome::Known(State::Done(_)))
    }

    pub fn is_required(&self) -> bool {
        matches!(self.outcome, Outcome::Known(State::Required(_)))
    }

    /// Whether it is required, or nothing shows that it is not.
    pub fn may_lack(&self) -> bool {
        self.is_required()
            || matches!(self.outcome, Outcome::Disputed | Outcome::Unclear | Outcome::Unknown)
    }

    /// The day on which it was done.
    pub fn date(&self) -> Option<&Text> {
        let done = self.testimony.iter().filter(|it| it.state.is_some_and(State::is_done));
        done.filter(|_| self.is_done()).find_map(|it| it.date.as_ref())
    }
}

/// Why a site's range cannot be applied to a unit, if it cannot.
fn doubt(ends: &[Option<Text>; 2], site: &str, unit: &Unit) -> Option<Box<str>> {
    let fault = serials::holds(ends, &unit.serial).err()?;
    Some(format!("{site} gives the range {}, which {fault}", wording::span(ends)?).into())
}

fn is_bounded(ends: &[Option<Text>; 2]) -> bool {
    ends.iter().any(Option::is_some)
}

/// The one way that is named.
fn agreed(ways: impl IntoIterator<Item = Option<Way>>) -> Option<Way> {
    let mut ways = ways.into_iter().flatten();
    ways.next().filter(|first| ways.all(|way| way == *first))
}
