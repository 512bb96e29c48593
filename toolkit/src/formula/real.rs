//! Numbers that stay exact for as long as they can: the root of 9 is 3, and that of 2 is a float.

use std::cmp::Ordering;
use std::fmt;

use super::number::{Number, plain};

/// Inexact numbers count as equal if they differ by less than this share of the greater.
const TOLERANCE: f64 = 1e-12;
/// As many as survive a float's rounding in a formula of a few steps.
const INEXACT_DIGITS: usize = 12;

#[derive(Debug, Clone, PartialEq)]
pub enum Real {
    Exact(Number),
    /// Always finite.
    Inexact(f64),
}

impl Real {
    /// A decimal, with perhaps a power of ten: `-2.5`, `1.5E-3`.
    pub fn read(text: &str) -> Option<Self> {
        let Some((digits, exponent)) = text.split_once(['e', 'E']) else {
            return Number::read(text).map(Self::Exact);
        };
        let (digits, exponent) = (Number::read(digits)?, exponent.parse::<i32>().ok()?);
        let scale = Number::from(10).power(&Number::from(i64::from(exponent)));
        match scale.and_then(|scale| digits.times(&scale).ok()) {
            Some(exact) => Some(Self::Exact(exact)),
            None => Self::inexact(text.parse().ok()?).ok(),
        }
    }

    pub fn inexact(float: f64) -> Result<Self, String> {
        match float {
            _ if float.is_nan() => Err("it comes to no number".to_owned()),
            _ if float.is_infinite() => Err("it comes to a number that is too large".to_owned()),
            // Adding zero turns -0 into 0.
            _ => Ok(Self::Inexact(float + 0.0)),
        }
    }

    pub fn is_exact(&self) -> bool {
        matches!(self, Self::Exact(_))
    }

    pub fn float(&self) -> f64 {
        match self {
            Self::Exact(number) => number.float(),
            Self::Inexact(float) => *float,
        }
    }

    pub fn plus(&self, other: &Self) -> Result<Self, String> {
        self.combined(other, |one, other| one.plus(other).ok(), |one, other| one + other)
    }

    pub fn minus(&self, other: &Self) -> Result<Self, String> {
        self.plus(&other.negated())
    }

    pub fn times(&self, other: &Self) -> Result<Self, String> {
        self.combined(other, |one, other| one.times(other).ok(), |one, other| one * other)
    }

    pub fn over(&self, other: &Self) -> Result<Self, String> {
        if other.float() == 0.0 {
            return Err("it divides by zero".to_owned());
        }
        self.combined(other, |one, other| one.over(other).ok(), |one, other| one / other)
    }

    pub fn power(&self, exponent: &Self) -> Result<Self, String> {
        if self.float() == 0.0 && exponent.float() < 0.0 {
            return Err("it divides by zero".to_owned());
        }
        if self.float() < 0.0 && exponent.float().fract() != 0.0 {
            return Err(format!("it takes a root of {self}, which is negative"));
        }
        self.combined(exponent, Number::power, f64::powf)
    }

    fn combined(
        &self,
        other: &Self,
        exactly: fn(&Number, &Number) -> Option<Number>,
        roughly: fn(f64, f64) -> f64,
    ) -> Result<Self, String> {
        if let (Self::Exact(one), Self::Exact(other)) = (self, other)
            && let Some(exact) = exactly(one, other)
        {
            return Ok(Self::Exact(exact));
        }
        Self::inexact(roughly(self.float(), other.float()))
    }

    #[must_use]
    pub fn negated(&self) -> Self {
        match self {
            Self::Exact(number) => Self::Exact(number.negated()),
            Self::Inexact(float) => Self::Inexact(0.0 - float),
        }
    }

    #[must_use]
    pub fn magnitude(&self) -> Self {
        if self.float() < 0.0 { self.negated() } else { self.clone() }
    }

    /// Rounds as `way` does. A float that misses 3 by its last bit is taken for 3.
    pub(super) fn whole(&self, way: fn(&Number) -> Number) -> Self {
        match self {
            Self::Exact(number) => Self::Exact(way(number)),
            Self::Inexact(float) => Number::read(&self.to_string())
                .map_or(Self::Inexact(float.round()), |number| Self::Exact(way(&number))),
        }
    }

    /// Not a total order, since floats that are very near count as equal: sort by [`Self::float`].
    pub fn compare(&self, other: &Self) -> Ordering {
        if let (Self::Exact(one), Self::Exact(other)) = (self, other) {
            return one.cmp(other);
        }
        let (one, other) = (self.float(), other.float());
        if (one - other).abs() <= TOLERANCE * one.abs().max(other.abs()) {
            return Ordering::Equal;
        }
        one.total_cmp(&other)
    }

    /// Rounded to so many significant digits, with no exponent.
    pub fn significant(&self, digits: usize) -> String {
        let rounded = format!("{:.*e}", digits.saturating_sub(1), self.float());
        rounded.parse().map_or(rounded, |decimal| plain(&decimal))
    }
}

/// All its digits if they end, and else the first twelve.
impl fmt::Display for Real {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        let ending = match self {
            Self::Exact(number) => number.decimal().ok(),
            Self::Inexact(_) => None,
        };
        formatter.write_str(&ending.unwrap_or_else(|| self.significant(INEXACT_DIGITS)))
    }
}

impl From<Number> for Real {
    fn from(number: Number) -> Self {
        Self::Exact(number)
    }
}

impl From<i64> for Real {
    fn from(whole: i64) -> Self {
        Self::Exact(whole.into())
    }
}
