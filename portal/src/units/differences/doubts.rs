//! The findings that turn on whether two spellings of a serial are one unit.

use bigdecimal::BigDecimal;

use super::super::fleet::Fleet;
use super::super::goods::is_same_item;
use super::super::spellings::Twins;
use super::{Finding, Kind};
use crate::structure::Day;
use crate::structure::quantity::number;

/// Says so on the finding, which is unclear if the answer would make it a difference or none.
pub(super) fn weigh(finding: &mut Finding, fleet: &Fleet, twins: &Twins, day: Day) {
    let there = |holder: usize| {
        let stays = fleet.units[holder].contents.iter().copied();
        stays.filter(move |at| fleet.stays[*at].span.holds(day))
    };
    let sentence = |one: usize, other: usize| {
        let [one, other] = [one.min(other), one.max(other)].map(|it| &fleet.units[it].serial);
        format!("{one} and {other} may be one unit")
    };
    let units: Vec<usize> = finding.stays.iter().filter_map(|at| fleet.stays[*at].unit).collect();
    let (mut fewer, mut more) = (0_u32, BigDecimal::default());
    for &unit in &units {
        let mut beside = twins.of(unit);
        beside.retain(|twin| {
            fleet.places(*twin, day).any(|at| fleet.stays[at].holder == finding.holder)
        });
        fewer += u32::from(beside.iter().any(|twin| *twin < unit && units.contains(twin)));
        finding.remarks.extend(beside.into_iter().map(|twin| sentence(unit, twin)));
    }
    let is_counted = matches!(finding.kind, Kind::Missing | Kind::OtherQuantity);
    for twin in twins.of(finding.holder).into_iter().filter(|_| is_counted) {
        let is_designed = |at: &usize| {
            finding
                .designed
                .as_ref()
                .is_some_and(|it| is_same_item(it, fleet.goods_of(*at, Some(day))))
        };
        for stay in there(twin).filter(is_designed).map(|at| &fleet.stays[at]) {
            let stated = stay.record.quantity.as_deref().filter(|_| stay.unit.is_none());
            more += stated.and_then(number).unwrap_or_else(|| 1.into());
            let (both, serial) = (sentence(finding.holder, twin), &fleet.units[twin].serial);
            finding.remarks.insert(format!("{both}, and {serial} has this part"));
        }
    }
    let [designed, built] = [&finding.designed_quantity, &finding.built_quantity]
        .map(|it| it.as_deref().and_then(number));
    let Some((designed, built)) = designed.zip(built) else { return };
    let may_agree = &built - BigDecimal::from(fewer) <= designed && designed <= built + more;
    if finding.kind == Kind::Same && fewer > 0 || is_counted && may_agree && finding.is_uncovered()
    {
        finding.kind = Kind::Unclear;
    }
}
