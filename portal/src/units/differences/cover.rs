//! The variances, changes, substitutes and alternates that may account for a difference.

use bigdecimal::BigDecimal;
use pdml_toolkit::access::changes::{
    Allowance, Applicability, Application, Case, CaseKind, Decision,
};
use pdml_toolkit::access::stand_ins::StandIn;
use pdml_toolkit::access::structure::Goods;
use pdml_toolkit::access::{DocumentRef, PartRef};
use pdml_toolkit::identifier::same_but_for_spelling;
use pdml_toolkit::{Integration, Text};

use super::super::fleet::Fleet;
use super::super::goods::{is_same_item, stock_key};
use super::super::spellings::Twins;
use super::super::tree::Grower;
use super::design::{Slot, goods_of, is_part};
use super::records::Recorded;
use super::succession::Succession;
use crate::changes::serials;
use crate::structure::{Day, quantity};

/// The kind of a ground that only tells how the two parts are related.
const SUCCESSION: &str = "the built part";

const RECORDS_DIFFER: &str = "has records on this unit that contradict each other";

/// In order, those that cover come first.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Ground {
    /// Why it does not cover the difference after all. It follows the document's number.
    pub doubt: Option<&'static str>,
    /// `variance`, `change`, `substitute`, `alternate` or [`SUCCESSION`].
    pub kind: &'static str,
    pub document: Option<DocumentRef>,
    pub title: Option<Text>,
    pub site: Text,
}

pub(super) struct Covers<'a> {
    fleet: &'a Fleet,
    day: Day,
    cases: Vec<Case>,
    allowances: Vec<Allowance>,
    stand_ins: Vec<StandIn>,
    succession: Succession,
    grower: &'a Grower<'a>,
    twins: &'a Twins<'a>,
}

/// Where a difference is.
#[derive(Clone, Copy)]
pub(super) struct Setting<'a> {
    /// The unit that it is in, and those above, up to the end item.
    pub chain: &'a [usize],
    /// That of what was built in, if the difference is about one.
    pub stay: Option<usize>,
    /// How many of the part in question the unit holds.
    pub count: &'a BigDecimal,
}

fn goods(part: &PartRef) -> Goods {
    Goods { number: Some(part.number.clone()), cage: part.cage.clone(), ..Goods::default() }
}

fn is(part: Option<&PartRef>, other: &Goods) -> bool {
    part.is_some_and(|part| is_same_item(&goods(part), other))
}

fn calls_for(slot: &Slot, goods: &Goods) -> bool {
    slot.options.iter().any(|(part, _)| is_part(part, goods))
}

fn is_designed(slot: &Slot, part: Option<&PartRef>) -> bool {
    part.is_some_and(|part| calls_for(slot, &goods(part)))
}

fn count_of(allowance: &Allowance) -> Option<BigDecimal> {
    quantity::number(allowance.quantity.as_deref()?.trim())
}

impl<'a> Covers<'a> {
    pub fn of(integration: &Integration, grower: &'a Grower<'a>, twins: &'a Twins<'a>) -> Self {
        let (cases, allowances) = (integration.cases(), integration.allowances());
        let (stand_ins, succession) = (integration.stand_ins(), Succession::of(integration));
        let (fleet, day) = (grower.fleet, grower.day);
        Self { fleet, day, cases, allowances, stand_ins, succession, grower, twins }
    }

    /// Whether anything speaks of a part at all.
    pub fn concern(&self, built: &Goods) -> bool {
        let mut parts = self.allowances.iter().flat_map(|it| [&it.allowed, &it.designed]);
        parts.any(|part| is(part.as_ref(), built))
            || self.stand_ins.iter().any(|it| is_same_item(&it.part, built))
    }

    /// That one of the two has superseded the other, which covers nothing.
    pub fn succession(&self, slot: &Slot, built: &Goods) -> Option<Ground> {
        slot.options.iter().find_map(|(part, _)| {
            let designed = goods_of(part);
            let (doubt, site) = match self.succession.between(built, &designed) {
                Some(site) => ("is superseded by the designed one", site),
                None => ("supersedes the designed one", self.succession.between(&designed, built)?),
            };
            Some(Ground {
                doubt: Some(doubt),
                kind: SUCCESSION,
                document: None,
                title: None,
                site: site.clone(),
            })
        })
    }

    pub fn other_part(&self, setting: Setting, slot: &Slot, built: &Goods) -> Vec<Ground> {
        let stand_ins = self.stand_ins.iter().filter(|it| {
            is_same_item(&it.part, built)
                && it.usual.as_ref().map_or(it.assembly.is_some(), |usual| calls_for(slot, usual))
                && self.is_within(setting, Some(slot), it.assembly.as_ref())
        });
        let stand_ins = stand_ins.map(|it| Ground {
            doubt: it.usual.is_none().then_some("does not say for which part"),
            kind: if it.is_substitute { "substitute" } else { "alternate" },
            document: None,
            title: None,
            site: it.source.clone(),
        });
        let grounds = self.grounds(setting, Some(slot), |it| {
            if is(it.allowed.as_ref(), built) && is_designed(slot, it.designed.as_ref()) {
                let is_too_many = count_of(it).is_some_and(|most| most < *setting.count);
                return Some(self.doubt(it, setting).or(is_too_many.then_some("allows fewer")));
            }
            // The design has the change, and the unit has not.
            let is_behind =
                is(it.designed.as_ref(), built) && is_designed(slot, it.allowed.as_ref());
            (is_behind && !it.is_variance).then(|| match self.recorded(it, setting) {
                (Some(Recorded::NotRequired), None | Some(Recorded::NotRequired)) => None,
                (Some(Recorded::Disputed), _) => Some(RECORDS_DIFFER),
                _ => Some("would put the designed part in its place"),
            })
        });
        sorted(stand_ins.chain(grounds))
    }

    pub fn extra(&self, setting: Setting, built: &Goods) -> Vec<Ground> {
        sorted(self.grounds(setting, None, |it| {
            let most = count_of(it);
            (is(it.allowed.as_ref(), built) && (it.designed.is_none() || most.is_some())).then(
                || {
                    let is_too_many = most.is_some_and(|most| most < *setting.count);
                    self.doubt(it, setting).or(is_too_many.then_some("allows fewer"))
                },
            )
        }))
    }

    /// For a part that is missing, or of which there are more or fewer.
    pub fn other_count(&self, setting: Setting, slot: &Slot) -> Vec<Ground> {
        sorted(self.grounds(setting, Some(slot), |it| {
            let names_it = is_designed(slot, it.allowed.as_ref().or(it.designed.as_ref()));
            let doubt = match count_of(it) {
                Some(count) if names_it => {
                    (count != *setting.count).then_some("gives another quantity")
                }
                None if names_it && it.is_variance => Some("gives no quantity"),
                _ => return None,
            };
            Some(self.doubt(it, setting).or(doubt))
        }))
    }

    /// The variances on the unit or on what was built in, of which no site says what they allow.
    pub fn vague(&self, setting: Setting) -> impl Iterator<Item = Ground> {
        let units: Vec<usize> =
            self.units(Setting { chain: &setting.chain[..1], ..setting }).collect();
        let is_vague = |case: &&Case| {
            case.kind == CaseKind::Variance
                && self.allowances.iter().all(|it| it.document != case.head)
        };
        self.cases.iter().filter(is_vague).filter_map(move |case| {
            let own = case
                .applications
                .iter()
                .find(|it| units.iter().any(|unit| self.is_on(it, *unit)))?;
            Some(Ground {
                doubt: Some("does not say what it allows"),
                kind: "variance",
                document: Some(case.head.clone()),
                title: case.title.clone(),
                site: own.source.clone(),
            })
        })
    }

    /// `judge` gives `None` for an allowance that is about something else, and otherwise its doubt.
    fn grounds(
        &self,
        setting: Setting,
        slot: Option<&Slot>,
        judge: impl Fn(&Allowance) -> Option<Option<&'static str>>,
    ) -> Vec<Ground> {
        let here = self
            .allowances
            .iter()
            .filter(|it| self.is_within(setting, slot, it.assembly.as_ref().map(goods).as_ref()));
        let ground = |it: &Allowance| {
            Some(Ground {
                doubt: judge(it)?,
                kind: if it.is_variance { "variance" } else { "change" },
                document: Some(it.document.clone()),
                title: it.title.clone(),
                site: it.source.clone(),
            })
        };
        here.filter_map(ground).collect()
    }

    fn is_within(&self, setting: Setting, slot: Option<&Slot>, assembly: Option<&Goods>) -> bool {
        assembly.is_none_or(|assembly| {
            self.bears(setting.chain[0], assembly)
                || slot.is_some_and(|slot| slot.assemblies.iter().any(|it| is_part(it, assembly)))
        })
    }

    fn bears(&self, unit: usize, item: &Goods) -> bool {
        self.fleet.units[unit].names.iter().any(|name| is_same_item(name, item))
    }

    /// The nearest first.
    fn units(&self, setting: Setting) -> impl Iterator<Item = usize> {
        let built = setting.stay.and_then(|stay| self.fleet.stays[stay].unit);
        built.into_iter().chain(setting.chain.iter().copied())
    }

    fn is_on(&self, application: &Application, unit: usize) -> bool {
        let (names, serial) = (&self.fleet.units[unit].names, &self.fleet.units[unit].serial);
        let is_of_item = match (&application.part, &application.stock) {
            (Some(part), _) => self.bears(unit, &goods(part)),
            (None, Some(item)) => names.iter().any(|name| stock_key(name) == Some(item.key())),
            (None, None) => self.fleet.bearers(serial).count() == 1,
        };
        is_of_item && application.serial.as_ref() == Some(serial)
    }

    /// What the sites record of the allowance's document on the nearest unit that they have any
    /// for; and on the units that are spelt like that or a nearer one.
    fn recorded(
        &self,
        allowance: &Allowance,
        setting: Setting,
    ) -> (Option<Recorded>, Option<Recorded>) {
        let Some(case) = self.cases.iter().find(|case| case.head == allowance.document) else {
            return (None, None);
        };
        let on = |unit: usize| {
            let own = case.applications.iter().filter(|it| self.is_on(it, unit)).collect();
            Recorded::of(own, self.grower.grant(unit).map(|it| it.site.as_str()), self.day)
        };
        let mut of_twins = None;
        for unit in self.units(setting) {
            of_twins = of_twins.or_else(|| self.twins.of(unit).into_iter().find_map(on));
            if let own @ Some(_) = on(unit) {
                return (own, of_twins);
            }
        }
        (None, of_twins)
    }

    /// Why an allowance that names the right parts does not hold here.
    fn doubt(&self, allowance: &Allowance, setting: Setting) -> Option<&'static str> {
        let (own, of_twins) = self.recorded(allowance, setting);
        let doubt = match (allowance.decision, own) {
            (Decision::Pending, _) => return Some("is not yet approved"),
            (Decision::Refused, _) => return Some("was not approved"),
            (Decision::Disputed, _) => return Some("is approved by one record and not by another"),
            (_, Some(Recorded::Done)) => None,
            (_, Some(Recorded::Later)) => Some("came later"),
            (_, Some(Recorded::Disputed)) => Some(RECORDS_DIFFER),
            (_, Some(_)) => Some("is not recorded as incorporated"),
            (Decision::Unstated, None) => Some("is not known to be approved"),
            (Decision::Approved, None) if allowance.units.is_empty() => Some("names no units"),
            (Decision::Approved, None) => {
                let applies = allowance.units.iter().any(|range| self.applies(range, setting));
                let is_unread = |range: &Applicability| {
                    let is_of_part = |unit: &usize| {
                        range.part.as_ref().is_none_or(|it| self.bears(*unit, &goods(it)))
                    };
                    let units = self.units(setting).filter(is_of_part);
                    let mut serials = units.map(|it| &self.fleet.units[it].serial).peekable();
                    serials.peek().is_some()
                        && serials.all(|serial| serials::holds(&range.serials, serial).is_err())
                };
                (!applies).then(|| {
                    if allowance.units.iter().any(is_unread) {
                        "has a range of serials that is not understood"
                    } else {
                        "is for other units or days"
                    }
                })
            }
        };
        match of_twins {
            Some(Recorded::Done) if doubt.is_some() => {
                Some("is recorded as incorporated only under another spelling of the serial")
            }
            Some(its) if doubt.is_none() && its != Recorded::Done => {
                Some("is recorded as not incorporated under another spelling of the serial")
            }
            _ => doubt,
        }
    }

    /// What went in while a variance ran stays covered after it has run out.
    fn applies(&self, range: &Applicability, setting: Setting) -> bool {
        let (fleet, stay) = (self.fleet, setting.stay.map(|at| &self.fleet.stays[at]));
        let [first, last] =
            range.dates.each_ref().map(|date| date.as_ref().map(|it| it.parse::<Day>()));
        let began = stay.and_then(|stay| stay.span.from).unwrap_or(self.day);
        let is_in_time = first.is_none_or(|first| first.is_ok_and(|first| first <= self.day))
            && last.is_none_or(|last| last.is_ok_and(|last| began <= last));
        let is_of_lot = |lots: Vec<&Text>| {
            range
                .lot
                .as_ref()
                .is_none_or(|it| lots.iter().any(|lot| same_but_for_spelling(lot, it)))
        };
        let has_unit = |unit: usize| {
            serials::holds(&range.serials, &fleet.units[unit].serial) == Ok(true)
                && is_of_lot(Vec::from_iter(fleet.lots_of(unit)))
        };
        let has_lot = stay
            .filter(|it| it.unit.is_none() && range.serials == [None, None])
            .is_some_and(|it| {
                range.part.as_ref().is_none_or(|part| is(Some(part), &it.record.goods))
                    && is_of_lot(Vec::from_iter(&it.record.lot))
            });
        is_in_time
            && (has_lot
                || match &range.part {
                    Some(part) => self
                        .units(setting)
                        .any(|unit| self.bears(unit, &goods(part)) && has_unit(unit)),
                    None => self.units(setting).take(1).any(has_unit),
                })
    }
}

fn sorted(grounds: impl IntoIterator<Item = Ground>) -> Vec<Ground> {
    let mut grounds = Vec::from_iter(grounds);
    grounds.sort();
    grounds.dedup_by(|one, other| (one.kind, &one.document) == (other.kind, &other.document));
    grounds
}
