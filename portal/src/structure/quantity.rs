//! Quantities: exact decimals, or words that stay as they are.

use std::fmt;

use bigdecimal::BigDecimal;
use pdml_toolkit::Text;
use pdml_toolkit::access::structure::Line;
pub(crate) use pdml_toolkit::formula::plain;

/// Anything longer is taken for words, so that no line can ask for endless arithmetic.
const LONGEST_NUMBER: usize = 100;
const LARGEST_EXPONENT: u8 = 99;

#[derive(Debug, Clone, PartialEq, Eq)]
pub(crate) enum Quantity {
    Exact(BigDecimal),
    /// `REF`: it is counted elsewhere.
    Reference(Text),
    /// Such as `AR` or `V`; empty where none is stated.
    Unknown(Text),
}

impl Quantity {
    pub fn of(line: &Line) -> Self {
        let text = line.quantity.as_deref().unwrap_or_default().trim();
        if is_reference(text) {
            return Self::Reference(text.into());
        }
        number(text).map_or_else(|| Self::Unknown(text.into()), Self::Exact)
    }

    pub fn is_counted(&self) -> bool {
        !matches!(self, Self::Reference(_))
    }
}

pub(crate) fn is_reference(text: &str) -> bool {
    ["REF", "REF.", "RF"].iter().any(|word| text.eq_ignore_ascii_case(word))
}

pub(crate) fn number(text: &str) -> Option<BigDecimal> {
    if let Ok(count) = text.parse::<u64>()
        && text.len() <= LONGEST_NUMBER
    {
        return Some(count.into());
    }
    let (digits, exponent) = text.split_once(['e', 'E']).unwrap_or((text, "0"));
    let unsigned = digits.strip_prefix(['-', '+']).unwrap_or(digits);
    let is_plain = text.len() <= LONGEST_NUMBER
        && unsigned.bytes().any(|byte| byte.is_ascii_digit())
        && unsigned.bytes().all(|byte| byte.is_ascii_digit() || byte == b'.')
        && exponent.parse::<i8>().ok()?.unsigned_abs() <= LARGEST_EXPONENT;
    is_plain.then(|| text.parse().ok())?
}

/// The line's unit, unless it is a count.
pub(crate) fn measure(line: &Line) -> Option<Text> {
    const COUNTS: [&str; 7] = ["", "ea", "each", "pc", "pcs", "piece", "pieces"];
    let unit = line.unit.as_deref()?.trim();
    (!COUNTS.iter().any(|count| unit.eq_ignore_ascii_case(count))).then(|| unit.into())
}

impl fmt::Display for Quantity {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Exact(number) => f.write_str(&plain(number)),
            Self::Reference(word) | Self::Unknown(word) => f.write_str(word),
        }
    }
}
