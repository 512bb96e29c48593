//! A condition, tied to its columns and with its values in their unit.

use pdml_toolkit::formula::{Real, is_same};

use super::condition::{Condition, Relation};
use super::{Column, listed};
use crate::measure::Quantity;
use crate::model::ValueType;
use crate::parts::Value;

const VALUES_NAMED: usize = 30;

#[derive(Debug)]
pub(super) struct Criterion {
    /// All are in one unit.
    pub columns: Vec<usize>,
    relation: Relation,
    operands: Vec<Operand>,
    pub wording: String,
}

#[derive(Debug)]
pub(super) struct Operand {
    pub text: String,
    pub number: Option<Real>,
}

impl Criterion {
    /// The fault is a clause.
    pub fn new(
        condition: &Condition,
        columns: Vec<usize>,
        column: &Column,
    ) -> Result<Self, String> {
        let relation = condition.relation;
        let read = |text: &String| match relation {
            Relation::Contains => Ok(Operand { text: text.to_lowercase(), number: None }),
            _ => Operand::read(text, column, relation.is_order()),
        };
        let operands: Vec<Operand> =
            condition.operands.iter().map(read).collect::<Result<_, _>>()?;
        let said = operands.iter().map(|it| match &it.number {
            Some(number) if column.is_numeric() => {
                column.with_unit(&Value::computed(number.clone()).text)
            }
            _ => it.text.clone(),
        });
        let wording = relation.wording(column.title(), &said.collect::<Vec<_>>());
        Ok(Self { columns, relation, operands, wording })
    }

    /// `None` where a number is needed and the value is none, or it is none of the column's values.
    pub fn admits(&self, value: &Value, column: &Column) -> Option<bool> {
        let spelt = || Real::read(&value.text).filter(|_| self.relation.is_order());
        let number = value.number.clone().or_else(spelt);
        let mut matches = false;
        for operand in &self.operands {
            matches |= match (number.as_ref().zip(operand.number.as_ref()), self.relation) {
                (_, Relation::Contains) => {
                    let coded =
                        column.property.domain.values.iter().filter(|it| it.code == value.text);
                    let meanings = coded.flat_map(|it| it.meaning.iter()).map(|it| it.1);
                    meanings
                        .chain([value.text.as_str()])
                        .any(|it| it.to_lowercase().contains(&operand.text))
                }
                (Some((one, other)), relation) => relation.admits(one.compare(other)),
                (None, relation) if relation.is_order() || column.is_numeric() => return None,
                (None, _) => is_same(&value.text, &operand.text),
            };
        }
        let is_stray =
            !matches && self.relation != Relation::Contains && !column.allows(&value.text);
        (!is_stray).then_some(matches != (self.relation == Relation::IsNot))
    }
}

impl Operand {
    /// A coded value may be given by its meaning, and a truth as yes or no.
    pub fn read(text: &str, column: &Column, must_be_number: bool) -> Result<Self, String> {
        let coded = column.coded_values();
        let by_code = coded.iter().find(|it| is_same(&it.code, text));
        let known = by_code
            .or_else(|| coded.iter().find(|it| it.meaning.iter().any(|it| is_same(it.1, text))));
        let text = known.map_or(text, |it| &it.code);
        let quantity = Quantity::read(text).and_then(|it| it.in_unit(&column.unit));
        if column.is_numeric() {
            return Ok(Self { text: text.to_owned(), number: Some(quantity?) });
        }
        if must_be_number && quantity.is_err() {
            return Err("it is a text, which takes =, != or ~ (contains)".to_owned());
        }
        if !coded.is_empty() && known.is_none() && !must_be_number {
            let each = coded.iter().map(|it| match it.meaning.text() {
                "" => it.code.clone(),
                meaning => format!("{} ({meaning})", it.code),
            });
            return Err(format!(
                "{text:?} is none of its values, which are {}",
                listed(each, VALUES_NAMED, ", ")
            ));
        }
        let text = match (column.property.domain.value_type, text.to_lowercase().as_str()) {
            (ValueType::Boolean, "true" | "yes" | "1") => "true",
            (ValueType::Boolean, "false" | "no" | "0") => "false",
            (ValueType::Boolean, _) => return Err("it is true or false".to_owned()),
            _ => text,
        };
        Ok(Self { text: text.to_owned(), number: quantity.ok() })
    }
}
