//! Formulas over named parameters, some of which may have no value yet.
//!
//! Numbers are exact, and a condition is true, false or unknown. A formula has no loops and a
//! bounded length, so working one out takes a bounded time. A fault is a clause that says what is
//! wrong; the caller knows where.

mod number;
mod syntax;
#[cfg(test)]
mod tests;

pub use number::{Number, plain};
use syntax::{Function, Operator, Term};

pub struct Formula(Term);

/// The parameters that a formula may name.
pub trait Scope {
    fn value(&self, name: &str) -> Binding<'_>;
}

pub enum Binding<'a> {
    NoSuchParameter,
    Undecided,
    Value(&'a str),
}

enum Value {
    Number(Number),
    /// It may spell a number, and then counts as one.
    Word(String),
    Quoted(String),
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

impl Formula {
    pub fn read(text: &str) -> Result<Self, String> {
        syntax::formula(text).map(Self)
    }

    /// Such as `C=1; D=A+2`: each name, with the formula for its value.
    pub fn read_assignments(text: &str) -> Result<Vec<(String, Self)>, String> {
        let all = syntax::assignments(text)?.into_iter();
        Ok(all.map(|(name, term)| (name, Self(term))).collect())
    }

    pub fn holds(&self, scope: &dyn Scope) -> Outcome<bool> {
        self.check(scope)?;
        truth(&self.0, scope)
    }

    pub fn value(&self, scope: &dyn Scope) -> Outcome<String> {
        self.check(scope)?;
        let text = |value| match value {
            Value::Number(number) => number.decimal(),
            Value::Word(text) | Value::Quoted(text) => Ok(text),
            Value::Truth(truth) => Ok(truth.to_string()),
        };
        evaluate(&self.0, scope)?.map(text).transpose()
    }

    /// Each name in it, and whether it stands where only a parameter can.
    pub fn names(&self) -> Vec<(&str, bool)> {
        let (mut names, mut pending) = (Vec::new(), vec![&self.0]);
        while let Some(term) = pending.pop() {
            match term {
                Term::Number(_) | Term::Text(_) => {}
                Term::Name(name) => names.push((name.as_str(), true)),
                Term::Word(word) => names.push((word.as_str(), false)),
                Term::Arithmetic(first, rest) => {
                    pending.extend(rest.iter().rev().map(|(_, term)| term).chain([&**first]));
                }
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
    fn check(&self, scope: &dyn Scope) -> Result<(), String> {
        let is_stray = |(name, is_sure): &(&str, bool)| {
            *is_sure && matches!(scope.value(name), Binding::NoSuchParameter)
        };
        match self.names().into_iter().find(is_stray) {
            Some((name, _)) => {
                Err(format!("{name} is no parameter. If it is a text, put it in quotes"))
            }
            None => Ok(()),
        }
    }
}

fn evaluate(term: &Term, scope: &dyn Scope) -> Outcome<Value> {
    Ok(match term {
        Term::Number(number) => Some(Value::Number(number.clone())),
        Term::Text(text) => Some(Value::Quoted(text.clone())),
        Term::Name(name) | Term::Word(name) => match scope.value(name) {
            Binding::NoSuchParameter => Some(Value::Word(name.clone())),
            Binding::Undecided => None,
            Binding::Value(value) => Some(Value::Word(value.to_owned())),
        },
        Term::Arithmetic(first, rest) => arithmetic(first, rest, scope)?.map(Value::Number),
        Term::Negated(term) => number(term, scope)?.map(|it| Value::Number(it.negated())),
        Term::Call(function, terms) => call(*function, terms, scope)?.map(Value::Number),
        Term::Among(first, rest) => {
            let Some(first) = evaluate(first, scope)? else { return Ok(None) };
            let is_equal = |term: &Term| Ok(evaluate(term, scope)?.map(|it| first.equals(&it)));
            decided_by(true, rest, &is_equal)?.map(Value::Truth)
        }
        Term::Ordered(one, order, other) => (number(one, scope)?.zip(number(other, scope)?))
            .map(|(one, other)| Value::Truth(one.cmp(&other) == *order)),
        Term::Not(term) => truth(term, scope)?.map(|truth| Value::Truth(!truth)),
        Term::All(terms) => decided_by(false, terms, &|it| truth(it, scope))?.map(Value::Truth),
        Term::Any(terms) => decided_by(true, terms, &|it| truth(it, scope))?.map(Value::Truth),
    })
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

fn arithmetic(first: &Term, rest: &[(Operator, Term)], scope: &dyn Scope) -> Outcome<Number> {
    let mut result = number(first, scope)?;
    for (operator, term) in rest {
        let apply = |(one, other): (Number, Number)| match operator {
            Operator::Plus => one.plus(&other),
            Operator::Minus => one.plus(&other.negated()),
            Operator::Times => one.times(&other),
            Operator::Over => one.over(&other),
        };
        result = result.zip(number(term, scope)?).map(apply).transpose()?;
    }
    Ok(result)
}

fn call(function: Function, terms: &[Term], scope: &dyn Scope) -> Outcome<Number> {
    let numbers: Outcome<Vec<Number>> = terms.iter().map(|term| number(term, scope)).collect();
    Ok(numbers?.and_then(|numbers| match function {
        Function::Min => numbers.into_iter().min(),
        Function::Max => numbers.into_iter().max(),
        Function::Abs => numbers.first().map(Number::magnitude),
        Function::Floor => numbers.first().map(Number::floor),
        Function::Ceil => numbers.first().map(Number::ceiling),
        Function::Round => numbers.first().map(Number::rounded),
    }))
}

fn number(term: &Term, scope: &dyn Scope) -> Outcome<Number> {
    let read = |value: Value| match (value.number(), value) {
        (Some(number), _) => Ok(number),
        (_, Value::Word(text) | Value::Quoted(text)) => Err(format!("{text:?} is no number")),
        _ => Err("it has a comparison where a number must stand".to_owned()),
    };
    evaluate(term, scope)?.map(read).transpose()
}

/// By its form, so that a condition which can never be one is a fault before any order.
fn truth(term: &Term, scope: &dyn Scope) -> Outcome<bool> {
    use Term::{All, Among, Any, Not, Ordered};
    if !matches!(term, Among(..) | Ordered(..) | Not(_) | All(_) | Any(_)) {
        return Err("it has a value where a comparison, such as ROOF = yes, must stand".to_owned());
    }
    Ok(evaluate(term, scope)?.map(|value| matches!(value, Value::Truth(true))))
}

impl Value {
    fn number(&self) -> Option<Number> {
        match self {
            Self::Number(number) => Some(number.clone()),
            Self::Word(text) | Self::Quoted(text) => Number::read(text),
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
            _ => self.number().is_some_and(|number| Some(number) == other.number()),
        }
    }
}
