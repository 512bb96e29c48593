//! A number as a person writes it, with perhaps a unit after it.

use pdml_toolkit::formula::Real;

use super::Conversion;

#[derive(Debug, Clone, PartialEq)]
pub struct Quantity {
    pub number: Real,
    /// Empty if none was written.
    pub unit: String,
}

impl Quantity {
    /// Such as `12`, `0.5 in`, `1e4h`, `10,000 h` or `1-1/2"`. The fault is a clause.
    pub fn read(text: &str) -> Result<Self, String> {
        let written = text.trim().replace('−', "-");
        let unsigned = written.strip_prefix(['-', '+']).unwrap_or(&written);
        let (number, unit) = mixed(unsigned)
            .or_else(|| fraction(unsigned))
            .or_else(|| decimal(unsigned))
            .ok_or_else(|| format!("{:?} is no number", text.trim()))?;
        let unit = unit.trim();
        let goes_on = unit.starts_with(|it: char| it.is_ascii_digit() || ",.".contains(it));
        if goes_on && !unit.starts_with("1/") {
            return Err(format!("{:?} is no number. Write one as 1234.5", text.trim()));
        }
        let number = if written.starts_with('-') { number.negated() } else { number };
        Ok(Self { number, unit: unit.to_owned() })
    }

    /// A bare number is taken to be in that unit already.
    pub fn in_unit(&self, unit: &str) -> Result<Real, String> {
        let own = if self.unit.is_empty() { unit } else { &self.unit };
        Conversion::between(own, unit)?.apply(&self.number)
    }
}

fn digits(text: &str) -> (&str, &str) {
    text.split_at(text.find(|it: char| !it.is_ascii_digit()).unwrap_or(text.len()))
}

/// `1 1/2` or `1-1/2`.
fn mixed(text: &str) -> Option<(Real, &str)> {
    let (whole, rest) = digits(text);
    let (part, rest) = fraction(rest.strip_prefix([' ', '-'])?)?;
    Some((Real::read(whole)?.plus(&part).ok()?, rest))
}

fn fraction(text: &str) -> Option<(Real, &str)> {
    let (above, rest) = digits(text);
    let (below, rest) = digits(rest.strip_prefix('/')?);
    Some((Real::read(above)?.over(&Real::read(below)?).ok()?, rest))
}

/// A comma counts only where it can mark thousands.
fn decimal(text: &str) -> Option<(Real, &str)> {
    let (first, mut rest) = digits(text);
    let mut number = first.to_owned();
    if (1..=3).contains(&first.len()) && !first.starts_with('0') {
        while let Some((group, after)) =
            rest.strip_prefix(',').map(digits).filter(|it| it.0.len() == 3)
        {
            number.push_str(group);
            rest = after;
        }
    }
    let mut take = |marks: &[&str]| {
        let found = marks.iter().find_map(|mark| {
            let (digits, after) = digits(rest.strip_prefix(mark)?);
            (!digits.is_empty()).then(|| (format!("{mark}{digits}"), after))
        });
        if let Some((more, after)) = found {
            number.push_str(&more);
            rest = after;
        }
    };
    take(&["."]);
    take(&["e", "E", "e-", "E-", "e+", "E+"]);
    Some((Real::read(&number)?, rest))
}
