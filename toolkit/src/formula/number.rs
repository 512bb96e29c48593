//! Exact numbers. They are fractions, so that a third of something is not rounded on the way.

use std::cmp::Ordering;

use bigdecimal::num_bigint::BigInt;
use bigdecimal::{BigDecimal, One, Signed, ToPrimitive, Zero};

/// Of the numerator, and of the denominator.
pub(super) const MOST_DIGITS: u32 = 60;

/// In its lowest terms, with a positive denominator.
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub struct Number {
    numerator: BigInt,
    denominator: BigInt,
}

impl Number {
    /// Digits, with perhaps a sign and a decimal point.
    pub fn read(text: &str) -> Option<Self> {
        let unsigned = text.strip_prefix(['-', '+']).unwrap_or(text);
        let (whole, fraction) = unsigned.split_once('.').unwrap_or((unsigned, ""));
        let count = u32::try_from(whole.len() + fraction.len()).ok()?;
        let are_digits = whole.bytes().chain(fraction.bytes()).all(|byte| byte.is_ascii_digit());
        if !are_digits || count > MOST_DIGITS {
            return None;
        }
        let digits: BigInt = format!("{whole}{fraction}").parse().ok()?;
        let numerator = if text.starts_with('-') { -digits } else { digits };
        Self::new(numerator, power_of_ten(u32::try_from(fraction.len()).ok()?)).ok()
    }

    fn new(numerator: BigInt, denominator: BigInt) -> Result<Self, String> {
        if denominator.is_zero() {
            return Err("it divides by zero".to_owned());
        }
        if let Some(number) = Self::reduced(&numerator, &denominator) {
            return Ok(number);
        }
        let (mut divisor, mut rest) = (denominator.abs(), numerator.abs());
        while !rest.is_zero() {
            let next = &divisor % &rest;
            divisor = std::mem::replace(&mut rest, next);
        }
        divisor *= denominator.signum();
        let number = Self { numerator: numerator / &divisor, denominator: denominator / divisor };
        let is_long = |part: &BigInt| part.bits() > 64 && part.abs() >= power_of_ten(MOST_DIGITS);
        if is_long(&number.numerator) || is_long(&number.denominator) {
            return Err(format!("it comes to a number of more than {MOST_DIGITS} digits"));
        }
        Ok(number)
    }

    /// The usual case, in machine words, which is many times as fast.
    fn reduced(numerator: &BigInt, denominator: &BigInt) -> Option<Self> {
        let (numerator, denominator) = (numerator.to_i128()?, denominator.to_i128()?);
        let (mut divisor, mut rest) = (denominator.checked_abs()?, numerator.checked_abs()?);
        while rest != 0 {
            (divisor, rest) = (rest, divisor % rest);
        }
        divisor *= denominator.signum();
        let (numerator, denominator) = (numerator / divisor, denominator / divisor);
        Some(Self { numerator: numerator.into(), denominator: denominator.into() })
    }

    pub fn plus(&self, other: &Self) -> Result<Self, String> {
        let sum = &self.numerator * &other.denominator + &other.numerator * &self.denominator;
        Self::new(sum, &self.denominator * &other.denominator)
    }

    pub fn times(&self, other: &Self) -> Result<Self, String> {
        Self::new(&self.numerator * &other.numerator, &self.denominator * &other.denominator)
    }

    pub fn over(&self, other: &Self) -> Result<Self, String> {
        Self::new(&self.numerator * &other.denominator, &self.denominator * &other.numerator)
    }

    /// `None` unless the result is a fraction, and of no more digits than a number may have.
    pub(super) fn power(&self, exponent: &Self) -> Option<Self> {
        let (times, root) = (exponent.numerator.abs().to_u32()?, exponent.denominator.to_u32()?);
        let raise = |part: &BigInt| {
            let is_bounded = part.bits() * u64::from(times) <= u64::from(8 * MOST_DIGITS);
            let is_real = root == 1 || (!part.is_negative() && root <= MOST_DIGITS);
            let base = (is_bounded && is_real).then(|| part.nth_root(root))?;
            (base.pow(root) == *part).then(|| base.pow(times))
        };
        let (above, below) = (raise(&self.numerator)?, raise(&self.denominator)?);
        let is_inverse = exponent.numerator.is_negative();
        if is_inverse { Self::new(below, above) } else { Self::new(above, below) }.ok()
    }

    /// The nearest float, or next to it.
    pub fn float(&self) -> f64 {
        let float = |part: &BigInt| part.to_f64().unwrap_or(f64::NAN);
        float(&self.numerator) / float(&self.denominator)
    }

    #[must_use]
    pub fn negated(&self) -> Self {
        Self { numerator: -&self.numerator, denominator: self.denominator.clone() }
    }

    #[must_use]
    pub fn magnitude(&self) -> Self {
        Self { numerator: self.numerator.abs(), denominator: self.denominator.clone() }
    }

    #[must_use]
    pub fn floor(&self) -> Self {
        let is_below = (&self.numerator % &self.denominator).is_negative();
        let numerator = &self.numerator / &self.denominator - u8::from(is_below);
        Self { numerator, denominator: BigInt::one() }
    }

    #[must_use]
    pub fn ceiling(&self) -> Self {
        self.negated().floor().negated()
    }

    /// To a whole number. A half goes away from zero.
    #[must_use]
    pub fn rounded(&self) -> Self {
        let whole = (self.numerator.abs() * 2_u8 + &self.denominator) / (&self.denominator * 2_u8);
        Self { numerator: whole * self.numerator.signum(), denominator: BigInt::one() }
    }

    /// Its decimal digits, unless they never end.
    pub fn decimal(&self) -> Result<String, String> {
        // A denominator of twos and fives has no more of either than it has bits.
        let places = u32::try_from(self.denominator.bits()).unwrap_or_default();
        let scaled = &self.numerator * power_of_ten(places);
        if !(&scaled % &self.denominator).is_zero() {
            return Err(format!(
                "it comes to {}/{}, which is no exact decimal. Use round, floor or ceil",
                self.numerator, self.denominator
            ));
        }
        Ok(plain(&BigDecimal::new(scaled / &self.denominator, places.into())))
    }
}

fn power_of_ten(exponent: u32) -> BigInt {
    BigInt::from(10).pow(exponent)
}

impl From<i64> for Number {
    fn from(whole: i64) -> Self {
        Self { numerator: whole.into(), denominator: BigInt::one() }
    }
}

impl Ord for Number {
    fn cmp(&self, other: &Self) -> Ordering {
        (&self.numerator * &other.denominator).cmp(&(&other.numerator * &self.denominator))
    }
}

impl PartialOrd for Number {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

/// With no exponent and no needless zeros.
pub fn plain(number: &BigDecimal) -> String {
    let text = number.to_plain_string();
    match text.trim_end_matches('0') {
        "" => "0".to_owned(),
        trimmed if text.contains('.') => trimmed.trim_end_matches('.').to_owned(),
        _ => text,
    }
}
