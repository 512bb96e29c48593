//! The exact number that a cell spells.

use pdml_toolkit::formula::Real;
use serde::{Deserialize, Serialize};

use crate::measure::Unit;

pub(crate) const FRACTIONS: [(char, &str); 7] = [
    ('½', "1/2"),
    ('¼', "1/4"),
    ('¾', "3/4"),
    ('⅛', "1/8"),
    ('⅜', "3/8"),
    ('⅝', "5/8"),
    ('⅞', "7/8"),
];

/// Which sign parts the whole from the fraction.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum DecimalMark {
    Point,
    Comma,
}

/// With the full-width signs of East Asian keyboards as their plain ones.
pub(super) fn narrow(text: &str) -> String {
    let plain = |c: char| char::from_u32(u32::from(c) - 0xFEE0).unwrap_or(c);
    text.chars()
        .map(|c| if ('\u{FF01}'..='\u{FF5E}').contains(&c) { plain(c) } else { c })
        .collect()
}

pub(super) fn usual_unit(unit: &str) -> &str {
    match unit {
        "inch" | "inches" | "in." | "\"" | "″" => "in",
        "lbs" => "lb",
        "RPM" => "rpm",
        "MM" | "mms" => "mm",
        "cms" => "cm",
        "kgs" => "kg",
        other => other,
    }
}

/// A cell's text, unless it is empty or says that there is no value.
pub fn cell(text: &str) -> Option<String> {
    let text = text.split_whitespace().collect::<Vec<_>>().join(" ");
    let is_absent = text.chars().all(|c| "-‐‑–—−…".contains(c))
        || ["n/a", "n.a.", "null"].iter().any(|it| it.eq_ignore_ascii_case(&text));
    (!is_absent).then_some(text)
}

/// The mark that a cell needs, if it is no number under the other.
pub(super) fn mark_shown(text: &str, unit: &str) -> Option<DecimalMark> {
    match readings(text, unit) {
        _ if !text.contains(['.', ',']) => None,
        [Some(_), None] => Some(DecimalMark::Point),
        [None, Some(_)] => Some(DecimalMark::Comma),
        _ => None,
    }
}

/// Under a decimal point, and under a decimal comma.
fn readings(text: &str, unit: &str) -> [Option<String>; 2] {
    let text = narrow(text);
    [DecimalMark::Point, DecimalMark::Comma].map(|mark| decimal(without_unit(&text, unit), mark))
}

/// A unit that begins as a number may go on, such as `1/min`, must stand apart from it.
fn without_unit<'a>(text: &'a str, unit: &str) -> &'a str {
    let signs: &[&str] = if unit == "in" { &["in", "\"", "″"] } else { &[unit] };
    let is_number =
        |text| decimal(text, DecimalMark::Point).or(decimal(text, DecimalMark::Comma)).is_some();
    let joins = unit.starts_with(|c: char| c.is_ascii_digit() || ".,".contains(c));
    let rest = signs.iter().find_map(|sign| text.strip_suffix(sign));
    let is_apart = |rest: &&str| !joins || unit != "1" && rest.ends_with(' ');
    rest.filter(is_apart).filter(|_| !is_number(text)).unwrap_or(text).trim()
}

/// The plain decimal that a cell spells. With no mark, `1,250` could be two, and is none.
pub(super) fn number(text: &str, unit: &str, mark: Option<DecimalMark>) -> Option<String> {
    let decimal = match (mark, readings(text, unit)) {
        (Some(DecimalMark::Comma), [point, comma]) => comma.or(point),
        (None, [Some(_), Some(_)]) if narrow(text).contains(',') => None,
        (_, [point, comma]) => point.or(comma),
    };
    decimal.or_else(|| fraction(without_unit(&narrow(text), unit)))
}

/// Such as `36.000 (36 or 36000)`. Left as it is, the cell would pass for the first of these.
pub(super) fn with_both_readings(text: &str, unit: &str) -> Option<String> {
    let [Some(point), Some(comma)] = readings(text, unit) else { return None };
    (point != comma && text.contains('.')).then(|| format!("{text} ({point} or {comma})"))
}

/// Whether a cell begins with a number that each decimal mark reads in its own way.
pub(crate) fn is_in_doubt(text: &str) -> bool {
    let (first, rest) = text.split_once(' ').unwrap_or((text, ""));
    matches!(readings(first, ""), [Some(point), Some(comma)] if point != comma)
        && (rest.is_empty() || rest.ends_with(')'))
}

/// Such as `010`, `00` or `-012`, which would lose their zeros as numbers.
pub(crate) fn is_padded(text: &str) -> bool {
    let unsigned = text.trim_start_matches(['-', '−', '–']);
    matches!(unsigned.as_bytes(), [b'0', b'0'..=b'9', ..])
}

/// The unit that every cell has after its number, as `3/8in` has. One letter is more often a code's.
pub(super) fn common_unit(cells: &[String]) -> Option<&str> {
    let first = cells.first()?;
    let sign = &first[first.trim_end_matches(|c: char| !c.is_numeric()).len()..];
    let unit = usual_unit(sign.trim());
    let has_it = |it: &String| is_quantity(it, unit) && !is_quantity(it, "");
    (unit.chars().count() > 1 && Unit::read(unit).is_some() && cells.iter().all(has_it))
        .then_some(unit)
}

/// Whether a cell is a number and no code: `010` keeps its zero.
pub(super) fn is_quantity(text: &str, unit: &str) -> bool {
    let is_code = text.contains(['e', 'E']) && !text.contains(['-', '+', '.']) && unit.is_empty();
    !is_padded(text) && !is_code && number(text, unit, Some(DecimalMark::Point)).is_some()
}

fn decimal(text: &str, mark: DecimalMark) -> Option<String> {
    let (point, group) = if mark == DecimalMark::Point { ('.', ',') } else { (',', '.') };
    let unsigned = text.strip_prefix(['-', '−', '+']).unwrap_or(text);
    let (whole, rest) = unsigned.split_once(point).unwrap_or((unsigned, ""));
    let groups: Vec<&str> = whole.split([group, ' ', '\'', '’']).collect();
    if let [first, later @ ..] = &groups[..]
        && !later.is_empty()
        && (!(1..=3).contains(&first.len())
            || first.starts_with('0')
            || later.iter().any(|it| it.len() != 3))
    {
        return None;
    }
    let sign = if text.starts_with(['-', '−']) { "-" } else { "" };
    let point = if rest.is_empty() { "" } else { "." };
    exact(&Real::read(&format!("{sign}{}{point}{rest}", groups.concat()))?)
}

fn exact(number: &Real) -> Option<String> {
    match number {
        Real::Exact(number) => number.decimal().ok(),
        Real::Inexact(_) => None,
    }
}

/// Of an inch: `5/64`, `1 1/4`, `1-1/4` or `1¼`. Not `618/4`, which is a bearing.
fn fraction(text: &str) -> Option<String> {
    let spelt = FRACTIONS
        .iter()
        .fold(text.to_owned(), |text, (sign, it)| text.replace(*sign, &format!(" {it}")));
    let (before, below) = spelt.trim().split_once(['/', '⁄'])?;
    let (whole, above) = before.rsplit_once([' ', '-']).unwrap_or(("0", before));
    let [whole, above, below] = [whole, above, below].map(|it| it.trim().parse::<u32>().ok());
    let (whole, above, below) = (i64::from(whole?), i64::from(above?), below?);
    let is_of_inch = below.is_power_of_two() && below <= 128 && above < i64::from(below);
    let below = i64::from(Some(below).filter(|_| is_of_inch)?);
    exact(&Real::from(whole * below + above).over(&Real::from(below)).ok()?)
}
