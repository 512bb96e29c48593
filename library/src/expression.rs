//! A formula as a plain tree, which stands between its text and ISO 13584's entities.

use std::cmp::Ordering;
use std::collections::BTreeMap;
use std::fmt;

use pdml_toolkit::formula::{Formula, Operator, Term, position_of};

use crate::model::Property;

/// A family's properties, by their words.
pub(crate) type Scope<'a> = BTreeMap<String, &'a Property>;

#[derive(Debug, Clone, PartialEq, Eq)]
pub(crate) enum Expression {
    Number(String),
    Text(String),
    Name(String),
    /// A sign such as `<=`, a word such as `and`, or a function's name. `-` with one operand negates.
    Apply(&'static str, Vec<Expression>),
}

/// The word of the property that a formula means by a name.
pub(crate) fn resolve<'a>(name: &str, scope: &'a Scope) -> Option<&'a str> {
    let words = || scope.keys().map(String::as_str);
    position_of(name, words()).and_then(|at| words().nth(at)).or_else(|| {
        let [only] = Property::find(&scope.values().copied().collect::<Vec<_>>(), name)[..] else {
            return None;
        };
        scope.get_key_value(&only.id.word()).map(|it| it.0.as_str())
    })
}

/// One spelling for all formulas that say the same in the same way. One at fault stays as it is.
pub(crate) fn usual_spelling(text: &str, scope: &Scope, is_whole: bool) -> String {
    let usual = Expression::read(text, scope, is_whole).map(|it| it.to_string());
    usual.ok().filter(|it| Formula::read_technical(it).is_ok()).unwrap_or_else(|| text.to_owned())
}

/// The words of the properties that a formula names.
pub(crate) fn named_in(text: &str, scope: &Scope) -> Vec<String> {
    let Ok(formula) = Formula::read_technical(text) else { return Vec::new() };
    let names = formula.names().into_iter().filter_map(|(name, is_sure)| {
        if is_sure {
            resolve(name, scope)
        } else {
            scope.get_key_value(name).map(|it| it.0.as_str())
        }
    });
    names.map(str::to_owned).collect()
}

impl Expression {
    /// Only where the scope `is_whole` is a bare word that it lacks known to be a text.
    pub fn read(text: &str, scope: &Scope, is_whole: bool) -> Result<Self, String> {
        Ok(Self::of(Formula::read_technical(text)?.term(), scope, is_whole))
    }

    pub fn apply<const N: usize>(what: &'static str, operands: [Self; N]) -> Self {
        Self::Apply(what, operands.into())
    }

    /// Under `and` or `or`. One alone is itself.
    pub fn joined(what: &'static str, operands: Vec<Self>) -> Self {
        <[Self; 1]>::try_from(operands).map_or_else(|all| Self::Apply(what, all), |[only]| only)
    }

    fn of(term: &Term, scope: &Scope, is_whole: bool) -> Self {
        let of = |term: &Term| Self::of(term, scope, is_whole);
        let all = |what, terms: &[Term]| Self::Apply(what, terms.iter().map(of).collect());
        match term {
            Term::Number(number) => Self::Number(number.to_string()),
            Term::Text(text) => Self::Text(text.clone()),
            Term::Name(name) => Self::Name(resolve(name, scope).unwrap_or(name).to_owned()),
            Term::Word(word)
                if is_whole
                    && position_of(word, scope.keys().map(String::as_str)).is_none()
                    && !is_pi(word) =>
            {
                Self::Text(word.clone())
            }
            Term::Word(word) => Self::Name(resolve(word, scope).unwrap_or(word).to_owned()),
            Term::Arithmetic(first, rest) => {
                rest.iter().fold(of(first), |left, (operator, term)| {
                    let sign = match operator {
                        Operator::Plus => "+",
                        Operator::Minus => "-",
                        Operator::Times => "*",
                        Operator::Over => "/",
                        Operator::Power => "^",
                    };
                    Self::apply(sign, [left, of(term)])
                })
            }
            Term::Negated(term) => Self::apply("-", [of(term)]),
            Term::Call(function, terms) => all(function.name, terms),
            Term::If(terms) => all("if", &terms[..]),
            Term::Among(first, rest) => Self::joined(
                "or",
                rest.iter().map(|it| Self::apply("=", [of(first), of(it)])).collect(),
            ),
            Term::Ordered(one, order, other) => {
                Self::apply(if *order == Ordering::Less { "<" } else { ">" }, [of(one), of(other)])
            }
            Term::Not(term) => match of(term) {
                Self::Apply("<", operands) => Self::Apply(">=", operands),
                Self::Apply(">", operands) => Self::Apply("<=", operands),
                Self::Apply("=", operands) => Self::Apply("<>", operands),
                other => Self::apply("not", [other]),
            },
            Term::All(terms) => all("and", terms),
            Term::Any(terms) => all("or", terms),
        }
    }

    pub fn names(&self) -> Vec<&str> {
        match self {
            Self::Name(name) => vec![name],
            Self::Apply(_, operands) => operands.iter().flat_map(Self::names).collect(),
            _ => Vec::new(),
        }
    }

    /// How tightly it binds.
    fn rank(&self) -> u8 {
        match self {
            _ if self.membership().is_some() => 4,
            Self::Apply("or", _) => 1,
            Self::Apply("and", _) => 2,
            Self::Apply("not", _) => 3,
            Self::Apply("=" | "<>" | "<" | ">" | "<=" | ">=", _) => 4,
            Self::Apply("-", operands) if operands.len() == 1 => 7,
            Self::Number(number) if number.starts_with('-') => 7,
            Self::Apply("+" | "-", _) => 5,
            Self::Apply("*" | "/", _) => 6,
            Self::Apply("^", _) => 8,
            _ => 9,
        }
    }

    /// `x = a or x = b` is `x in (a, b)`.
    fn membership(&self) -> Option<(&Self, Vec<&Self>)> {
        let Self::Apply("or", operands) = self else { return None };
        let (mut subject, mut values) = (None, Vec::new());
        for operand in operands {
            let Self::Apply("=", pair) = operand else { return None };
            let [left, right] = &pair[..] else { return None };
            if *subject.get_or_insert(left) != left {
                return None;
            }
            values.push(right);
        }
        Some((subject?, values))
    }

    /// In brackets, unless it binds at least so tightly.
    fn within(&self, rank: u8) -> String {
        if self.rank() < rank { format!("({self})") } else { self.to_string() }
    }
}

pub(crate) fn is_pi(name: &str) -> bool {
    name == "π" || name.eq_ignore_ascii_case("pi")
}

impl fmt::Display for Expression {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let listed = |operands: Vec<&Self>, rank, between: &str| {
            operands.iter().map(|it| it.within(rank)).collect::<Vec<_>>().join(between)
        };
        if let Some((subject, values)) = self.membership() {
            return write!(f, "{} in ({})", subject.within(5), listed(values, 5, ", "));
        }
        match self {
            Self::Number(text) => f.write_str(text),
            Self::Name(name) if crate::model::word(name) == *name => f.write_str(name),
            Self::Name(name) => write!(f, "[{name}]"),
            Self::Text(text) if text.contains(['\'', '‘', '’']) => write!(f, "\"{text}\""),
            Self::Text(text) => write!(f, "'{text}'"),
            Self::Apply(what, operands) => match (self.rank(), &operands[..]) {
                (3, [only]) => write!(f, "not {}", only.within(5)),
                (7, [only]) => write!(f, "-{}", only.within(8)),
                (8, [base, exponent]) => write!(f, "{} ^ {}", base.within(9), exponent.within(9)),
                (rank @ (5 | 6), [left, right]) => {
                    write!(f, "{} {what} {}", left.within(rank), right.within(rank + 1))
                }
                (rank @ (1 | 2 | 4), _) => {
                    f.write_str(&listed(operands.iter().collect(), rank + 1, &format!(" {what} ")))
                }
                _ => {
                    let rank = if *what == "if" { 0 } else { 5 };
                    write!(f, "{what}({})", listed(operands.iter().collect(), rank, ", "))
                }
            },
        }
    }
}
