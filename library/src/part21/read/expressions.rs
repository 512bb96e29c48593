//! The expressions of ISO 13584-20.

use pdml_toolkit::formula::Real;
use pdml_toolkit::part21::Instance;

use super::{File, at, not_understood, simple};
use crate::expression::Expression;
use crate::model::{Pattern, PropertyId};
use crate::part21::OPERATIONS;

/// Of one expression. Instances may be shared, so a small file can spell a vast one.
const MOST_TERMS: usize = 500;

pub(super) fn literal(value: &str) -> Expression {
    if Real::read(value).is_some() {
        Expression::Number(value.to_owned())
    } else {
        Expression::Text(value.to_owned())
    }
}

/// That each property has its value. `None` if there are none.
pub(super) fn all_equal<'a>(pairs: impl Iterator<Item = (&'a str, &'a str)>) -> Option<Expression> {
    let test = |(word, value): (&str, &str)| {
        Expression::apply("=", [Expression::Name(word.to_owned()), literal(value)])
    };
    Some(pairs.map(test).collect::<Vec<_>>())
        .filter(|it| !it.is_empty())
        .map(|it| Expression::joined("and", it))
}

impl File<'_> {
    /// The property that a variable's semantics stand for.
    pub(super) fn meaning(&self, semantics: &Instance) -> Result<PropertyId, String> {
        let is_own =
            semantics.is("SELF_PROPERTY_VALUE_SEMANTICS") && self.link(semantics, 1).is_none();
        self.property_id(at(semantics, 0))
            .filter(|_| is_own)
            .ok_or_else(|| not_understood(semantics))
    }

    fn variable(&self, variable: &Instance) -> Result<String, String> {
        let environment = self.referrer("ENVIRONMENT", variable);
        let environment = environment
            .ok_or_else(|| format!("the variable #{} stands for nothing", variable.id))?;
        Ok(self.meaning(self.needed(environment, 1)?)?.word())
    }

    pub(super) fn expression(&self, instance: &Instance) -> Result<Expression, String> {
        self.term(instance, &mut { MOST_TERMS })
    }

    /// A boolean variable or literal is compared, since a formula's condition must be a comparison.
    pub(super) fn condition(&self, instance: &Instance) -> Result<Expression, String> {
        self.expression(instance).map(compared)
    }

    fn term(&self, instance: &Instance, left: &mut usize) -> Result<Expression, String> {
        *left = left.checked_sub(1).ok_or_else(|| {
            format!("an expression has more than {MOST_TERMS} terms, or holds itself")
        })?;
        let name = instance.entity();
        if name.ends_with("_VARIABLE") {
            return self.variable(instance).map(Expression::Name);
        }
        if name.ends_with("_LITERAL") {
            let value = simple(at(instance, 0)).unwrap_or_default();
            return Ok(if name == "REAL_LITERAL" || name == "INT_LITERAL" {
                literal(&value)
            } else {
                Expression::Text(value)
            });
        }
        let stated = at(instance, 0);
        let mut operands = Vec::new();
        for operand in if stated.members().is_empty() {
            std::slice::from_ref(stated)
        } else {
            stated.members()
        } {
            operands.push(
                self.term(self.follow(operand).ok_or_else(|| not_understood(instance))?, left)?,
            );
        }
        operation(name, operands).ok_or_else(|| not_understood(instance))
    }

    /// A concatenation of texts and properties.
    pub(super) fn pattern(&self, instance: &Instance) -> Result<Pattern, String> {
        let (mut text, mut pending) = (String::new(), vec![instance]);
        for _ in 0..MOST_TERMS {
            let Some(next) = pending.pop() else { return Ok(Pattern(text)) };
            match next.entity() {
                "CONCAT_EXPRESSION" => pending.extend(self.links(next, 0).into_iter().rev()),
                "FORMAT_FUNCTION" => pending.extend(self.links(next, 0).first()),
                "STRING_LITERAL" => text.push_str(at(next, 0).text()),
                name if name.ends_with("_VARIABLE") => {
                    text = format!("{text}{{{}}}", self.variable(next)?);
                }
                _ => return Err(not_understood(next)),
            }
        }
        Err(not_understood(instance))
    }
}

fn compared(expression: Expression) -> Expression {
    match expression {
        Expression::Apply(..) => expression,
        plain => Expression::apply("=", [plain, Expression::Text("true".to_owned())]),
    }
}

fn operation(entity: &str, operands: Vec<Expression>) -> Option<Expression> {
    use Expression as E;
    let number = |text: &str| E::Number(text.to_owned());
    Some(match (entity, &operands[..]) {
        ("EQUALS_EXPRESSION", [_, _]) => E::Apply("=", operands),
        ("DIV_EXPRESSION", [_, _]) => E::apply("floor", [E::Apply("/", operands)]),
        ("ODD_FUNCTION", [only]) => {
            E::apply("=", [E::apply("mod", [only.clone(), number("2")]), number("1")])
        }
        ("XOR_EXPRESSION", [one, other]) => {
            let but = |one: &E, other: &E| {
                E::apply("and", [compared(one.clone()), E::apply("not", [compared(other.clone())])])
            };
            // It doubles its operands, so it may not hold another.
            let is_small = |it: &E| it.names().len() < 20 && it.to_string().len() < 200;
            (is_small(one) && is_small(other))
                .then(|| E::apply("or", [but(one, other), but(other, one)]))?
        }
        ("INTERVAL_EXPRESSION", [low, item @ (E::Name(_) | E::Number(_)), high]) => E::apply(
            "and",
            [
                E::apply("<=", [low.clone(), item.clone()]),
                E::apply("<=", [item.clone(), high.clone()]),
            ],
        ),
        ("ATAN_FUNCTION", [only]) => E::apply("atan", [only.clone()]),
        ("ATAN_FUNCTION", [only, one]) if *one == number("1") => E::apply("atan", [only.clone()]),
        ("ACOS_FUNCTION", [only]) if *only == number("-1") => E::Name("pi".to_owned()),
        _ => match OPERATIONS.iter().find(|it| it.0 == entity)? {
            (_, sign @ ("+" | "*"), _) => {
                operands.into_iter().reduce(|left, right| E::apply(sign, [left, right]))?
            }
            (_, "not", _) if operands.len() == 1 => {
                E::Apply("not", operands.into_iter().map(compared).collect())
            }
            (_, sign @ ("and" | "or"), _) => {
                E::joined(sign, operands.into_iter().map(compared).collect())
            }
            (_, sign @ ("min" | "max"), _) => E::Apply(sign, operands),
            (_, sign, is_binary) => (operands.len() == 1 + usize::from(*is_binary))
                .then_some(E::Apply(sign, operands))?,
        },
    })
}
