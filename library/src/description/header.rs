//! What a header says: a name, and perhaps a unit.

use super::cells::{narrow, usual_unit};
use crate::measure::Unit;
use crate::measure::phrase::{Ending, ending, scale};
use crate::measure::signs::{as_unit, fits, is_unconverted};

/// Those that count as a unit after any name, as in `bore_mm`.
const PLAIN_UNITS: &str = "mm cm µm um inch inches kN lbf kg lb lbs rpm r/min MPa psi Nm deg kW";
/// Words that brackets hold besides units.
const QUALIFIERS: &str = "max nom ref typ approx optional dynamic static basic inner outer id od";
/// The letters that are more often a unit than a symbol.
const USUAL_LETTERS: &str = "NVAWmgΩ";

#[derive(Default)]
pub(super) struct Header {
    /// The whole text, unless it surely has a unit.
    pub name: String,
    pub unit: String,
    /// What stands where a unit would, as it is written.
    pub sign: String,
    /// What stands before that.
    pub stem: String,
    /// The unit that the sign may be, where the name does not decide.
    pub doubtful_unit: Option<String>,
    /// Such as `x1000`. The cells are then in no unit that is known.
    pub scale: Option<String>,
}

enum Sign {
    Unit(String),
    Doubtful(String),
    /// A symbol, or a word of the name.
    Other,
}

/// A header's name and unit: `Bore (mm)`, `Bore [mm]`, `Bore, mm` and `bore_mm` each have both.
pub fn header(text: &str) -> (String, String) {
    let Header { name, unit, .. } = Header::read(text);
    (name, unit)
}

impl Header {
    pub fn read(text: &str) -> Self {
        let text = narrow(text).split_whitespace().collect::<Vec<_>>().join(" ");
        if let scale @ Some(_) = scale(&text) {
            return Self { name: text, scale, ..Self::default() };
        }
        let inner = text.strip_suffix([')', ']']).and_then(|rest| rest.rsplit_once(['(', '[']));
        let found = match inner {
            Some((before, sign)) => Some((before, sign.trim(), bracketed(before, sign.trim()))),
            None => unbracketed(&text),
        };
        let Some((before, sign, meaning)) = found else {
            return Self { name: text, ..Self::default() };
        };
        let stem = before.trim_end_matches([' ', ',', '_', '/']);
        // `Speed in (rpm)` has a `Speed out` beside it.
        let stem = stem.strip_suffix(" in").filter(|_| inner.is_none()).unwrap_or(stem);
        let whole =
            Self { name: text.clone(), sign: sign.into(), stem: stem.into(), ..Self::default() };
        match meaning {
            _ if stem.is_empty() => whole,
            Sign::Unit(unit) => Self { name: stem.to_owned(), unit, ..whole },
            Sign::Doubtful(unit) => Self { doubtful_unit: Some(unit), ..whole },
            Sign::Other => whole,
        }
    }

    /// Beside `Time (max)`, `Time (min)` is the least time, and not one in minutes.
    pub fn among(self, headers: &[String]) -> Self {
        let is_greatest = |other: Self| {
            other.stem.ends_with(&self.stem) && other.sign.to_lowercase().starts_with("max")
        };
        if self.unit == "min" && headers.iter().map(|it| Self::read(it)).any(is_greatest) {
            return Self { name: format!("{} (min)", self.stem), unit: String::new(), ..self };
        }
        self
    }
}

/// What stands before the sign, the sign, and what it is.
fn unbracketed(text: &str) -> Option<(&str, &str, Sign)> {
    let last_word = || {
        [&[' ', '_', ','][..], &['/']].into_iter().find_map(|marks| {
            let (before, sign) = text.split_at(text.rfind(marks)? + 1);
            Some((before, sign, bare(before, sign))).filter(|it| !matches!(it.2, Sign::Other))
        })
    };
    match ending(text) {
        Some(Ending::Whole(at, unit)) => Some((&text[..at], &text[at..], Sign::Unit(unit))),
        Some(Ending::Piece(unit)) => last_word().map(|it| (it.0, it.1, Sign::Doubtful(unit))),
        Some(Ending::Foreign) => None,
        None => last_word(),
    }
}

/// The unit that a sign spells, whatever else it may be.
fn spelt(name: &str, sign: &str) -> Option<String> {
    let unit = usual_unit(as_unit(name, sign));
    let is_qualifier =
        QUALIFIERS.split(' ').any(|it| it.eq_ignore_ascii_case(sign.trim_end_matches('.')));
    // `d1` and `h2` are no powers of days and hours.
    let is_indexed = matches!(sign.as_bytes(), [letter, b'0'..=b'9'] if letter.is_ascii_alphabetic())
        && !["m2", "m3"].contains(&sign);
    let is_known = Unit::read(unit).is_some() && !unit.chars().all(|it| it.is_ascii_digit());
    (!is_qualifier && !is_indexed && (is_known || is_unconverted(unit))).then(|| unit.to_owned())
}

fn bracketed(name: &str, sign: &str) -> Sign {
    let Some(unit) = spelt(name, sign) else { return Sign::Other };
    let is_letter = sign.chars().count() == 1 && sign.chars().all(char::is_alphabetic);
    let may_be_other = is_letter || sign.trim_end_matches('.').eq_ignore_ascii_case("min");
    match fits(name, &unit) {
        _ if !may_be_other => Sign::Unit(unit),
        Some(true) => Sign::Unit(unit),
        Some(false) => Sign::Other,
        None if USUAL_LETTERS.contains(sign) => Sign::Unit(unit),
        None => Sign::Doubtful(unit),
    }
}

/// `before` ends in what parts it from the sign.
fn bare(before: &str, sign: &str) -> Sign {
    let is_quotient = before.trim_end().ends_with('/');
    let plain = PLAIN_UNITS.split(' ').find(|it| it.eq_ignore_ascii_case(sign));
    // `d/mm` is a symbol over its unit, and `Price/kg` is not.
    let is_symbol = before.trim_end_matches([' ', '/']).chars().count() <= 2;
    if let Some(unit) = plain.filter(|_| !is_quotient || is_symbol) {
        return Sign::Unit(usual_unit(unit).to_owned());
    }
    let Some(unit) = spelt(before, plain.unwrap_or(sign)) else { return Sign::Other };
    let is_announced = is_quotient || before.ends_with(" in ") || before.trim_end().ends_with(',');
    match (fits(before, &unit), sign) {
        (Some(true) | None, "in") if !is_quotient && before.contains([',', '_']) => {
            Sign::Unit(unit)
        }
        // `life_min` is the least life, and `Height m` is that of a nut.
        _ if !is_announced && sign.eq_ignore_ascii_case("min") => Sign::Other,
        (Some(true), "m" | "dm") if !is_announced => Sign::Doubtful(unit),
        (Some(true), _) => Sign::Unit(unit),
        (Some(false), _) if is_unconverted(&unit) && sign.len() > 2 => Sign::Doubtful(unit),
        // `Threads/in` and `Made in` are no lengths.
        (None, _) if is_announced || sign.chars().count() > 1 => Sign::Doubtful(unit),
        _ => Sign::Other,
    }
}
