//! How one part's derived value goes with one context parameter, while the others stay as given.

use std::sync::Arc;

use pdml_toolkit::formula::Real;

use super::{Form, Query, Refusal, Role, Row};
use crate::measure::Conversion;
use crate::parts::Value;

const STEPS: i64 = 40;

/// In the units of its two columns.
#[derive(Debug)]
pub struct Curve {
    pub parameter: usize,
    pub derived: usize,
    /// From left to right, in equal steps. A step without a value has no point.
    pub points: Vec<Point>,
    /// Where the given context lies on it.
    pub given: Option<Point>,
}

#[derive(Debug, Clone)]
pub struct Point {
    pub step: i64,
    pub parameter: Arc<Value>,
    pub derived: Arc<Value>,
    pub is_ruled_out: bool,
}

impl Form<'_> {
    /// Each derived column of the part, with each parameter that it goes by.
    pub fn dependencies(&self, row: &Row) -> Vec<(usize, usize)> {
        let members = self.members.iter().filter(|it| it.parts.family == row.parts.family);
        let mut pairs = Vec::new();
        for member in members {
            let numeric = member.places.iter().filter(|it| self.columns[*it.0].is_numeric());
            for (derived, place) in
                numeric.clone().filter(|it| self.columns[*it.0].role != Role::Parameter)
            {
                let parameters = row.parts.rules.parameters_of([*place]);
                pairs.extend(
                    numeric
                        .clone()
                        .filter(|it| parameters.contains(it.1))
                        .map(|it| (*derived, *it.0)),
                );
            }
        }
        // What is derived last is what the others are derived for.
        let rank = |column| {
            self.members.iter().find_map(|it| {
                row.parts
                    .rules
                    .rank_of(it.find(&[column]).filter(|_| it.parts.family == row.parts.family)?.1)
            })
        };
        pairs.sort_by_key(|it| std::cmp::Reverse(rank(it.0)));
        pairs
    }

    /// From nothing to twice the given value, within the parameter's domain. `None` where that
    /// gives no range, or fewer than two points.
    pub fn curve(
        &self,
        query: &Query,
        row: &Row,
        (derived, parameter): (usize, usize),
    ) -> Result<Option<Curve>, Refusal> {
        let mut context = self.context(query)?;
        let Some(member) = self.members.iter().find(|it| it.parts.family == row.parts.family)
        else {
            return Ok(None);
        };
        let Some((own, result)) = member.find(&[parameter]).zip(member.find(&[derived])) else {
            return Ok(None);
        };
        let (unit, properties) =
            (context.columns[parameter].unit.clone(), &row.parts.rules.properties);
        let inward = Conversion::between(&properties[own.1].unit, &unit)?;
        let outward =
            Conversion::between(&properties[result.1].unit, &context.columns[derived].unit)?;
        let end = |end: &Option<String>| inward.apply(&Real::read(end.as_ref()?)?).ok();
        let (least, greatest) =
            (end(&properties[own.1].domain.minimum), end(&properties[own.1].domain.maximum));
        let given = row.value(parameter).and_then(|it| it.number.clone());

        // An axial load of nothing is drawn as far as the radial load goes.
        let kin = context.given.iter().filter_map(|(at, value)| {
            Conversion::between(&context.columns[*at].unit, &unit)
                .ok()?
                .apply(value.number.as_ref()?)
                .ok()
        });
        let middle = given.clone().into_iter().chain(kin).find(|it| it.float() != 0.0);
        let (from, to) = match middle.map(|it| it.times(&2.into())).transpose()? {
            Some(twice) if twice.float() < 0.0 => (Some(twice), Some(0.into())),
            Some(twice) => (Some(0.into()), Some(twice)),
            None => (least.is_none().then(|| 0.into()), None),
        };
        let from = from.into_iter().chain(least).max_by(Real::compare);
        let to = to.into_iter().chain(greatest).min_by(Real::compare);
        let Some((from, to)) = from.zip(to).filter(|(from, to)| from.compare(to).is_lt()) else {
            return Ok(None);
        };

        let mut point = |step: i64, number: Real| {
            let value = Arc::new(Value::computed(number));
            context.given.insert(parameter, Arc::clone(&value));
            let worked = row.parts.work_out(row.part, &context.fit(member).ok()?.given);
            let derived = worked.cells[result.1].as_ref().ok()?.converted(&outward).ok()?;
            let is_ruled_out = worked.objections().iter().any(|it| it.doubt.is_none());
            derived.number.is_some().then_some(Point {
                step,
                parameter: value,
                derived,
                is_ruled_out,
            })
        };
        let (mut points, stride) = (Vec::new(), to.minus(&from)?.over(&STEPS.into())?);
        for step in 0..=STEPS {
            points.extend(point(step, from.plus(&stride.times(&step.into())?)?));
        }
        let given = given.and_then(|number| point(0, number));
        Ok((points.len() > 1).then_some(Curve { parameter, derived, points, given }))
    }
}
