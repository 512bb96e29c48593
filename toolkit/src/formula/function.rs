//! The functions of numbers that a formula may call.

use super::Dialect;
use super::number::Number;
use super::real::Real;

#[derive(Debug)]
pub struct Function {
    pub name: &'static str,
    /// `None` for any number of them.
    arguments: Option<usize>,
    apply: fn(&Real, &[Real]) -> Result<Real, String>,
}

const fn of_one(name: &'static str, apply: fn(&Real, &[Real]) -> Result<Real, String>) -> Function {
    Function { name, arguments: Some(1), apply }
}

static EXACT: [Function; 6] = [
    Function { name: "min", arguments: None, apply: |x, rest| Ok(extreme(x, rest, true)) },
    Function { name: "max", arguments: None, apply: |x, rest| Ok(extreme(x, rest, false)) },
    of_one("abs", |x, _| Ok(x.magnitude())),
    of_one("floor", |x, _| Ok(x.whole(Number::floor))),
    of_one("ceil", |x, _| Ok(x.whole(Number::ceiling))),
    of_one("round", |x, _| Ok(x.whole(Number::rounded))),
];

/// Angles are in radians.
static TECHNICAL: [Function; 15] = [
    of_one("sqrt", |x, _| x.power(&Real::from(1).over(&Real::from(2))?)),
    of_one("exp", |x, _| Real::inexact(x.float().exp())),
    of_one("ln", |x, _| logarithm(x, f64::ln)),
    of_one("log10", |x, _| logarithm(x, f64::log10)),
    of_one("log2", |x, _| logarithm(x, f64::log2)),
    of_one("sin", |x, _| Real::inexact(on_circle(x).0)),
    of_one("cos", |x, _| Real::inexact(on_circle(x).1)),
    of_one("tan", |x, _| match on_circle(x) {
        (_, 0.0) => Err("it takes the tangent of a right angle".to_owned()),
        (sine, cosine) => Real::inexact(sine / cosine),
    }),
    of_one("asin", |x, _| arc(x, f64::asin)),
    of_one("acos", |x, _| arc(x, f64::acos)),
    of_one("atan", |x, _| Real::inexact(x.float().atan())),
    of_one("radians", |x, _| Real::inexact(x.float().to_radians())),
    of_one("degrees", |x, _| Real::inexact(x.float().to_degrees())),
    Function {
        name: "atan2",
        arguments: Some(2),
        apply: |y, x| Real::inexact(y.float().atan2(x[0].float())),
    },
    Function {
        name: "mod",
        arguments: Some(2),
        apply: |x, by| x.minus(&x.over(&by[0])?.whole(Number::floor).times(&by[0])?),
    },
];

impl Function {
    pub(super) fn named(name: &str, dialect: Dialect) -> Result<&'static Self, String> {
        let lower = name.to_lowercase();
        let wanted = if lower == "ceiling" { "ceil" } else { &lower };
        let more = if dialect == Dialect::Technical { &TECHNICAL[..] } else { &[] };
        let all = || EXACT.iter().chain(more);
        all().find(|function| function.name == wanted).ok_or_else(|| {
            let mut names: Vec<&str> = all().map(|function| function.name).collect();
            names.extend((dialect == Dialect::Technical).then_some("if"));
            let last = names.pop().unwrap_or_default();
            format!("{name} is none of {} and {last}", names.join(", "))
        })
    }

    pub(super) fn accepts(&self, name: &str, count: usize) -> Result<(), String> {
        match self.arguments {
            Some(1) if count != 1 => Err(format!("{name} takes one number")),
            Some(2) if count != 2 => Err(format!("{name} takes two numbers")),
            _ => Ok(()),
        }
    }

    pub(super) fn of(&self, numbers: &[Real]) -> Result<Real, String> {
        let (first, rest) = numbers.split_first().ok_or("a function is given no number")?;
        (self.apply)(first, rest)
    }
}

fn extreme(first: &Real, rest: &[Real], is_least: bool) -> Real {
    let better =
        |best, next| if Real::compare(next, best).is_lt() == is_least { next } else { best };
    rest.iter().fold(first, better).clone()
}

fn logarithm(number: &Real, take: fn(f64) -> f64) -> Result<Real, String> {
    if number.float() <= 0.0 {
        return Err(format!("it takes the logarithm of {number}, which is not above zero"));
    }
    Real::inexact(take(number.float()))
}

/// Sine and cosine. No float is π, so the sine of the nearest would else not be zero.
fn on_circle(angle: &Real) -> (f64, f64) {
    let angle = angle.float();
    let noise = 4.0 * f64::EPSILON * angle.abs().min(1e3);
    let clean = |value: f64| if value.abs() < noise { 0.0 } else { value };
    (clean(angle.sin()), clean(angle.cos()))
}

fn arc(ratio: &Real, take: fn(f64) -> f64) -> Result<Real, String> {
    if ratio.magnitude().compare(&Real::from(1)).is_gt() {
        return Err(format!("no angle has a sine or cosine of {ratio}"));
    }
    Real::inexact(take(ratio.float().clamp(-1.0, 1.0)))
}
