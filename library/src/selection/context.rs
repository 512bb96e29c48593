//! The context that a query gives, as each family takes it.

use std::collections::BTreeMap;
use std::sync::Arc;

use pdml_toolkit::formula::Real;

use super::criterion::Operand;
use super::form::Member;
use super::{Column, Form, Query, Refusal, Role, Setting};
use crate::measure::Conversion;
use crate::model::{Property, ValueType};
use crate::parts::{Lack, Value};

/// What a query settles for all its families.
pub(super) struct Context<'a> {
    pub columns: Vec<Column<'a>>,
    /// By column, in its unit.
    pub given: BTreeMap<usize, Arc<Value>>,
}

/// The same for one family.
pub(super) struct Fitted {
    /// By place, in the family's own units.
    pub given: Vec<Option<Arc<Value>>>,
    /// Each column that it has, with its place and the way to the column's unit.
    pub columns: Vec<(usize, usize, Conversion)>,
    /// Where the context lies outside what the family allows.
    pub objections: Vec<String>,
}

impl<'a> Form<'a> {
    pub(super) fn context(&self, query: &Query) -> Result<Context<'a>, Refusal> {
        let mut columns = self.columns.clone();
        for (name, unit) in &query.units {
            for at in self.find(name)? {
                let column = &mut columns[at];
                Conversion::between(unit, &column.unit).map_err(|cause| {
                    format!("{} cannot be shown in {unit}: {cause}", column.title())
                })?;
                unit.trim().clone_into(&mut column.unit);
            }
        }
        let mut given = BTreeMap::new();
        for (name, text) in &query.given {
            let found = self.find(name)?;
            let first = columns[found[0]].clone();
            if first.role != Role::Parameter {
                let parameters =
                    (0..columns.len()).filter(|at| columns[*at].role == Role::Parameter);
                return Err(Refusal::Query(format!(
                    "{} is no context parameter, so it takes a condition and cannot be given. The context parameters are: {}",
                    first.title(),
                    self.choices(parameters)
                )));
            }
            let operand = Operand::read(text, &first, false)
                .map_err(|cause| format!("{} cannot be {text}: {cause}", first.title()))?;
            let value = Arc::new(match operand.number.filter(|_| first.is_numeric()) {
                Some(number) => Value::computed(number),
                None => Value::listed(&operand.text, first.property),
            });
            for at in found {
                columns[at].unit.clone_from(&first.unit);
                if given.insert(at, Arc::clone(&value)).is_some() {
                    return Err(format!("{} is given twice", first.title()).into());
                }
            }
        }
        Ok(Context { columns, given })
    }
}

impl Context<'_> {
    pub fn fit(&self, member: &Member) -> Result<Fitted, Refusal> {
        let properties = &member.parts.rules.properties;
        let mut fitted = Fitted {
            given: vec![None; properties.len()],
            columns: Vec::new(),
            objections: Vec::new(),
        };
        for (&at, &place) in &member.places {
            let (column, property) = (&self.columns[at], &properties[place]);
            fitted.columns.push((at, place, Conversion::between(&property.unit, &column.unit)?));
            if let Some(value) = self.given.get(&at) {
                let value = value.converted(&Conversion::between(&column.unit, &property.unit)?);
                let value = value.map_err(|_: Lack| format!("{} is too large", column.title()))?;
                fitted.objections.extend(outside(&value, property));
                fitted.given[place] = Some(value);
            }
        }
        Ok(fitted)
    }

    /// What was given, and then the defaults of each family.
    pub fn settings(&self, members: &[(&Member, Fitted)]) -> Vec<Setting> {
        let given = self.given.iter();
        let mut settings: Vec<Setting> = given
            .map(|(at, value)| Setting { column: *at, value: Arc::clone(value), is_default: false })
            .collect();
        for (member, fitted) in members {
            for (column, place, conversion) in &fitted.columns {
                let rules = &member.parts.rules;
                let default = rules.default_of(*place).filter(|_| rules.is_parameter(*place));
                let Some(Ok(value)) = default.map(|it| it.converted(conversion)) else { continue };
                if !settings
                    .iter()
                    .any(|it| it.column == *column && (!it.is_default || it.value.equals(&value)))
                {
                    settings.push(Setting { column: *column, value, is_default: true });
                }
            }
        }
        settings
    }
}

fn outside(value: &Value, property: &Property) -> Option<String> {
    let (number, domain) = (value.number.as_ref()?, &property.domain);
    let beyond = |end: Option<&String>, how: &str, is_beyond: fn(std::cmp::Ordering) -> bool| {
        let end = Real::read(end?).filter(|end| is_beyond(number.compare(end)))?;
        Some(format!("{how} {end} {}", property.unit_symbol()))
    };
    let is_listed = |code: &str| Real::read(code).is_some_and(|it| it.compare(number).is_eq());
    let codes = domain.values.iter().map(|it| it.code.as_str());
    let is_unlisted = !domain.values.is_empty() && !codes.clone().any(is_listed);
    let is_broken = domain.value_type == ValueType::Integer && value.text.contains('.');
    let must = beyond(domain.minimum.as_ref(), "at least", std::cmp::Ordering::is_lt)
        .or_else(|| beyond(domain.maximum.as_ref(), "at most", std::cmp::Ordering::is_gt))
        .or_else(|| is_unlisted.then(|| format!("one of {}", codes.collect::<Vec<_>>().join(", "))))
        .or_else(|| is_broken.then(|| "a whole number".to_owned()))?;
    Some(format!("{} must be {}", property.title(), must.trim_end()))
}
