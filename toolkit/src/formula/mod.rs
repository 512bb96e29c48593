//! Formulas over named parameters, some of which may have no value yet.
//!
//! Numbers are exact, and a condition is true, false or unknown. A formula has no loops and a
//! bounded length, so working one out takes a bounded time. A fault is a clause that says what is
//! wrong; the caller knows where.
//!
//! A [technical](Formula::read_technical) formula may also take roots, logarithms and sines, and
//! its numbers are exact only for as long as they can be.

mod evaluation;
mod function;
mod number;
mod real;
mod syntax;
#[cfg(test)]
mod tests;

pub use function::Function;
pub use number::{Number, plain};
pub use real::Real;
pub use syntax::{Operator, Term};

use evaluation::{Evaluation, Value};

#[derive(Debug, Clone)]
pub struct Formula {
    term: Term,
    dialect: Dialect,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
enum Dialect {
    Exact,
    Technical,
}

/// The parameters that a formula may name.
pub trait Scope {
    fn value(&self, name: &str) -> Binding<'_>;
}

pub enum Binding<'a> {
    NoSuchParameter,
    Undecided,
    /// It counts as a number if it spells one.
    Value(&'a str),
    Number(Real),
}

/// What a technical formula comes to.
#[derive(Debug, Clone, PartialEq)]
pub enum Answer {
    Number(Real),
    Text(String),
    Truth(bool),
}

/// `None` is unknown.
type Outcome<T> = Result<Option<T>, String>;

/// Whether two names, or two texts, are the same but for case.
pub fn is_same(one: &str, other: &str) -> bool {
    one.chars().flat_map(char::to_lowercase).eq(other.chars().flat_map(char::to_lowercase))
}

/// As `=` has it: `2.50` is `2.5`, and `Red` is `red`.
pub fn is_same_value(one: &str, other: &str) -> bool {
    is_same(one, other) || Number::read(one).is_some_and(|one| Some(one) == Number::read(other))
}

/// Which of these names is meant: the one so spelled, or else the only one that differs in case.
/// So `d` and `D` stay two, for a [`Scope`] that has both.
pub fn position_of<'a>(name: &str, names: impl Iterator<Item = &'a str> + Clone) -> Option<usize> {
    names.clone().position(|it| it == name).or_else(|| {
        let mut alike = names.enumerate().filter(|(_, it)| is_same(it, name));
        alike.next().filter(|_| alike.next().is_none()).map(|(position, _)| position)
    })
}

impl Formula {
    pub fn read(text: &str) -> Result<Self, String> {
        Self::read_in(Dialect::Exact, text)
    }

    /// With powers (`^` or `**`), `1e6`, `pi`, `[a name with spaces]`, `if(condition, a, b)`, and
    /// the functions of a pocket calculator.
    pub fn read_technical(text: &str) -> Result<Self, String> {
        Self::read_in(Dialect::Technical, text)
    }

    fn read_in(dialect: Dialect, text: &str) -> Result<Self, String> {
        syntax::formula(text, dialect).map(|term| Self { term, dialect })
    }

    /// Such as `C=1; D=A+2`: each name, with the formula for its value.
    pub fn read_assignments(text: &str) -> Result<Vec<(String, Self)>, String> {
        let all = syntax::assignments(text)?.into_iter();
        Ok(all.map(|(name, term)| (name, Self { term, dialect: Dialect::Exact })).collect())
    }

    /// For writing it in another notation.
    pub fn term(&self) -> &Term {
        &self.term
    }

    pub fn holds(&self, scope: &dyn Scope) -> Outcome<bool> {
        self.within(scope)?.truth(&self.term)
    }

    pub fn value(&self, scope: &dyn Scope) -> Outcome<String> {
        let text = |value| match value {
            Value::Number(Real::Exact(number)) if self.dialect == Dialect::Exact => {
                number.decimal()
            }
            Value::Number(number) => Ok(number.to_string()),
            Value::Word(text) | Value::Quoted(text) => Ok(text),
            Value::Truth(truth) => Ok(truth.to_string()),
        };
        self.within(scope)?.value(&self.term)?.map(text).transpose()
    }

    pub fn number(&self, scope: &dyn Scope) -> Outcome<Real> {
        self.within(scope)?.number(&self.term)
    }

    pub fn answer(&self, scope: &dyn Scope) -> Outcome<Answer> {
        Ok(self.within(scope)?.value(&self.term)?.map(|value| match value {
            Value::Number(number) => Answer::Number(number),
            Value::Word(text) | Value::Quoted(text) => Answer::Text(text),
            Value::Truth(truth) => Answer::Truth(truth),
        }))
    }

    /// Each name in it, and whether it stands where only a parameter can.
    pub fn names(&self) -> Vec<(&str, bool)> {
        let (mut names, mut pending) = (Vec::new(), vec![&self.term]);
        while let Some(term) = pending.pop() {
            match term {
                Term::Number(_) | Term::Text(_) => {}
                Term::Name(name) => {
                    names.push((name.as_str(), self.dialect.constant(name).is_none()));
                }
                Term::Word(word) => names.push((word.as_str(), false)),
                Term::Arithmetic(first, rest) => {
                    pending.extend(rest.iter().rev().map(|(_, term)| term).chain([&**first]));
                }
                Term::If(terms) => pending.extend(terms.iter().rev()),
                Term::Negated(term) | Term::Not(term) => pending.push(term),
                Term::Among(first, rest) => pending.extend(rest.iter().rev().chain([&**first])),
                Term::Ordered(one, _, other) => pending.extend([&**other, &**one]),
                Term::Call(_, terms) | Term::All(terms) | Term::Any(terms) => {
                    pending.extend(terms.iter().rev());
                }
            }
        }
        names
    }

    /// A misspelt name is a fault even where the outcome does not depend on it.
    fn within<'a>(&self, scope: &'a dyn Scope) -> Result<Evaluation<'a>, String> {
        let is_stray = |(name, is_sure): &(&str, bool)| {
            *is_sure && matches!(scope.value(name), Binding::NoSuchParameter)
        };
        match self.names().into_iter().find(is_stray) {
            Some((name, _)) => {
                Err(format!("{name} is no parameter. If it is a text, put it in quotes"))
            }
            None => Ok(Evaluation { scope, dialect: self.dialect }),
        }
    }
}

impl Dialect {
    /// What a name means if the scope has no parameter of that name.
    fn constant(self, name: &str) -> Option<Real> {
        let is_pi = self == Self::Technical && (name == "π" || name.eq_ignore_ascii_case("pi"));
        is_pi.then_some(Real::Inexact(std::f64::consts::PI))
    }
}
