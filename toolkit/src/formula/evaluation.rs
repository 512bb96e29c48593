//! Working out a formula's tree.

use super::number::{MOST_DIGITS, Number};
use super::real::Real;
use super::syntax::{Operator, Term};
use super::{Binding, Dialect, Outcome, Scope, is_same, is_same_value};

pub(super) enum Value {
    Number(Real),
    /// It may spell a number, and then counts as one.
    Word(String),
    Quoted(String),
    Truth(bool),
}

pub(super) struct Evaluation<'a> {
    pub scope: &'a dyn Scope,
    pub dialect: Dialect,
}

impl Evaluation<'_> {
    pub fn value(&self, term: &Term) -> Outcome<Value> {
        Ok(match term {
            Term::Number(number) => Some(Value::Number(number.clone())),
            Term::Text(text) => Some(Value::Quoted(text.clone())),
            Term::Name(name) | Term::Word(name) => self.named(name),
            Term::Arithmetic(first, rest) => self.arithmetic(first, rest)?.map(Value::Number),
            Term::Negated(term) => self.number(term)?.map(|it| Value::Number(it.negated())),
            Term::Call(function, terms) => {
                let numbers: Outcome<Vec<Real>> = terms.iter().map(|it| self.number(it)).collect();
                numbers?.map(|numbers| function.of(&numbers)).transpose()?.map(Value::Number)
            }
            Term::If(terms) => match self.truth(&terms[0])? {
                Some(holds) => self.value(&terms[if holds { 1 } else { 2 }])?,
                None => None,
            },
            Term::Among(first, rest) => {
                let Some(first) = self.value(first)? else { return Ok(None) };
                let is_equal = |term: &Term| Ok(self.value(term)?.map(|it| first.equals(&it)));
                decided_by(true, rest, &is_equal)?.map(Value::Truth)
            }
            Term::Ordered(one, order, other) => (self.number(one)?.zip(self.number(other)?))
                .map(|(one, other)| Value::Truth(one.compare(&other) == *order)),
            Term::Not(term) => self.truth(term)?.map(|truth| Value::Truth(!truth)),
            Term::All(terms) => decided_by(false, terms, &|it| self.truth(it))?.map(Value::Truth),
            Term::Any(terms) => decided_by(true, terms, &|it| self.truth(it))?.map(Value::Truth),
        })
    }

    fn named(&self, name: &str) -> Option<Value> {
        match self.scope.value(name) {
            Binding::NoSuchParameter => {
                let constant = self.dialect.constant(name);
                Some(constant.map_or_else(|| Value::Word(name.to_owned()), Value::Number))
            }
            Binding::Undecided => None,
            Binding::Value(value) => Some(Value::Word(value.to_owned())),
            Binding::Number(number) => Some(Value::Number(number)),
        }
    }

    fn arithmetic(&self, first: &Term, rest: &[(Operator, Term)]) -> Outcome<Real> {
        let mut result = self.number(first)?;
        for (operator, term) in rest {
            let apply = |(one, other): (Real, Real)| match operator {
                Operator::Plus => one.plus(&other),
                Operator::Minus => one.minus(&other),
                Operator::Times => one.times(&other),
                Operator::Over => one.over(&other),
                Operator::Power => one.power(&other),
            };
            result = result.zip(self.number(term)?).map(apply).transpose()?;
            if self.dialect == Dialect::Exact && matches!(result, Some(Real::Inexact(_))) {
                return Err(format!("it comes to a number of more than {MOST_DIGITS} digits"));
            }
        }
        Ok(result)
    }

    pub fn number(&self, term: &Term) -> Outcome<Real> {
        let read = |value: Value| match (value.number(), value) {
            (Some(number), _) => Ok(number),
            (_, Value::Word(text) | Value::Quoted(text)) => Err(format!("{text:?} is no number")),
            _ => Err("it has a comparison where a number must stand".to_owned()),
        };
        self.value(term)?.map(read).transpose()
    }

    /// By its form, so that a condition which can never be one is a fault before any order.
    pub fn truth(&self, term: &Term) -> Outcome<bool> {
        use Term::{All, Among, Any, Not, Ordered};
        if !matches!(term, Among(..) | Ordered(..) | Not(_) | All(_) | Any(_)) {
            let fault = "it has a value where a comparison, such as ROOF = yes, must stand";
            return Err(fault.to_owned());
        }
        Ok(self.value(term)?.map(|value| matches!(value, Value::Truth(true))))
    }
}

/// One `decisive` outcome settles it, whatever is unknown.
fn decided_by(
    decisive: bool,
    terms: &[Term],
    test: &dyn Fn(&Term) -> Outcome<bool>,
) -> Outcome<bool> {
    let mut outcome = Some(!decisive);
    for term in terms {
        match test(term)? {
            Some(truth) if truth == decisive => return Ok(Some(decisive)),
            Some(_) => {}
            None => outcome = None,
        }
    }
    Ok(outcome)
}

impl Value {
    fn number(&self) -> Option<Real> {
        match self {
            Self::Number(number) => Some(number.clone()),
            Self::Word(text) | Self::Quoted(text) => Number::read(text).map(Real::Exact),
            Self::Truth(_) => None,
        }
    }

    fn equals(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Word(one), Self::Word(other)) => is_same_value(one, other),
            (Self::Word(one) | Self::Quoted(one), Self::Word(other) | Self::Quoted(other)) => {
                is_same(one, other)
            }
            (Self::Truth(one), Self::Truth(other)) => one == other,
            _ => (self.number().zip(other.number()))
                .is_some_and(|(one, other)| one.compare(&other).is_eq()),
        }
    }
}
