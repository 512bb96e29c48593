//! How much of a component a usage takes, exactly.

use std::fmt;

use pdml_toolkit::part21::{Instance, Value};

use super::entities::{Entities, plain};

/// Names of the unit of a plain count.
const COUNTS: [&str; 12] = [
    "each", "ea", "part", "parts", "piece", "pieces", "pc", "pcs", "count", "unit", "units", "item",
];
/// Decimal places that are kept. Those beyond are the noise of a binary fraction.
const PLACES: usize = 12;
const ONE: u128 = 1_000_000_000_000;

#[derive(Debug, Clone, PartialEq, Eq, PartialOrd, Ord)]
pub enum Amount {
    /// In parts of [`ONE`].
    Number(u128),
    /// Such as `AR`.
    Words(String),
}

impl Amount {
    pub const SINGLE: Self = Self::Number(ONE);

    /// False, with nothing changed, if the two cannot be added.
    pub fn add(&mut self, other: &Self) -> bool {
        match (self, other) {
            (Self::Number(sum), Self::Number(more)) => {
                sum.checked_add(*more).map(|total| *sum = total).is_some()
            }
            _ => false,
        }
    }
}

impl fmt::Display for Amount {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Number(parts) => {
                let digits = format!("{}.{:0PLACES$}", parts / ONE, parts % ONE);
                f.write_str(digits.trim_end_matches('0').trim_end_matches('.'))
            }
            Self::Words(words) => f.write_str(words),
        }
    }
}

/// The amount and the unit of a `measure_with_unit`. A count has no unit.
pub fn measure(file: Entities, value: &Value) -> Option<(Amount, String)> {
    let measure = file.follow(value)?;
    // This subtype has a name before its value.
    let inherited = usize::from(measure.is("MEASURE_REPRESENTATION_ITEM"));
    let attribute = |own| measure.attribute("MEASURE_WITH_UNIT", inherited, own);
    let value = match attribute(0) {
        Value::Typed(_, value) => value,
        value => value,
    };
    let amount = match value {
        Value::Number(number) => Amount::Number(decimal(number)?),
        Value::Text(words) => Amount::Words(plain(words)),
        _ => return None,
    };
    Some((amount, file.follow(attribute(1)).map(unit).unwrap_or_default()))
}

fn decimal(number: &str) -> Option<u128> {
    let (mantissa, exponent) = number.split_once('E').unwrap_or((number, "0"));
    let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, ""));
    let fraction = fraction.get(..24).unwrap_or(fraction).trim_end_matches('0');
    let digits: u128 = format!("0{}{fraction}", whole.trim_start_matches('+')).parse().ok()?;
    let shift = i32::from(exponent.parse::<i16>().ok()?) + i32::try_from(PLACES).ok()?
        - i32::try_from(fraction.len()).ok()?;
    let scale = 10_u128.checked_pow(shift.unsigned_abs())?;
    if shift < 0 { Some(digits.checked_add(scale / 2)? / scale) } else { digits.checked_mul(scale) }
}

fn unit(unit: &Instance) -> String {
    if unit.is("SI_UNIT") {
        let words = [0, 1].map(|own| match unit.attribute("SI_UNIT", 1, own) {
            Value::Enumeration(word) => word.to_lowercase(),
            _ => String::new(),
        });
        return words.concat();
    }
    let named = ["CONVERSION_BASED_UNIT", "CONTEXT_DEPENDENT_UNIT"];
    let entity = named.into_iter().find(|entity| unit.is(entity));
    let name = entity.map(|entity| plain(unit.attribute(entity, 1, 0).text()));
    name.filter(|name| !COUNTS.contains(&name.to_lowercase().as_str())).unwrap_or_default()
}
