//! The expressions of ISO 13584-20.

use std::collections::BTreeSet;

use pdml_toolkit::formula::Real;
use pdml_toolkit::part21::Instance;

use super::{File, at, not_understood, simple};
use crate::expression::Expression;
use crate::model::{FamilyId, Library, Pattern, PropertyId, PropertyKind};
use crate::part21::OPERATIONS;

/// Of one expression. Instances may be shared, so a small file can spell a vast one.
const MOST_TERMS: usize = 500;

/// What formulas must know of a family's properties.
#[derive(Default)]
pub(super) struct Types {
    numeric: BTreeSet<String>,
    in_context: BTreeSet<String>,
}

impl Types {
    pub fn of(library: &Library, id: &FamilyId) -> Self {
        let mut types = Self::default();
        for (word, property) in library.scope(id) {
            types.numeric.extend(property.domain.value_type.is_numeric().then(|| word.clone()));
            types
                .in_context
                .extend((property.kind != PropertyKind::Characteristic).then_some(word));
        }
        types
    }

    pub fn is_context(&self, word: &str) -> bool {
        self.in_context.contains(word)
    }

    /// A text stays one, as `0805` must. It still counts as a number where it meets one.
    pub fn literal(&self, word: &str, value: &str) -> Expression {
        if self.numeric.contains(word) && Real::read(value).is_some() {
            Expression::Number(value.to_owned())
        } else {
            Expression::Text(value.to_owned())
        }
    }
}

/// That each property has its value. `None` if there are none.
pub(super) fn all_equal<'a>(
    pairs: impl Iterator<Item = (&'a str, &'a str)>,
    types: &Types,
) -> Option<Expression> {
    let test = |(word, value): (&str, &str)| {
        Expression::apply("=", [Expression::Name(word.to_owned()), types.literal(word, value)])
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
        self.spend(1)?;
        let name = instance.entity();
        if name.ends_with("_VARIABLE") {
            return self.variable(instance).map(Expression::Name);
        }
        if name.ends_with("_LITERAL") {
            return match (name, simple(at(instance, 0))) {
                ("REAL_LITERAL" | "INT_LITERAL", Some(it)) if Real::read(&it).is_some() => {
                    Ok(Expression::Number(it))
                }
                ("BOOLEAN_LITERAL", Some(truth)) => Ok(Expression::Text(truth)),
                ("STRING_LITERAL", text) => Ok(Expression::Text(text.unwrap_or_default())),
                _ => Err(not_understood(instance)),
            };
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
                "FORMAT_FUNCTION" => match self.links(next, 0)[..] {
                    [number, format] if is_plain(number, format) => pending.push(number),
                    _ => return Err(format!("the format of #{} is not understood", next.id)),
                },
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

/// Whether a format leaves a number's digits as they are: none, or such as `3I` for a whole one.
fn is_plain(number: &Instance, format: &Instance) -> bool {
    let text = at(format, 0).text();
    let width = text.strip_suffix('I').filter(|it| !it.starts_with(['0', '+']));
    let is_whole =
        number.is("INT_NUMERIC_VARIABLE") && width.is_some_and(|it| it.parse::<u8>().is_ok());
    format.is("STRING_LITERAL") && (text.is_empty() || is_whole)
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
