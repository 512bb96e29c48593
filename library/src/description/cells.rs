//! What a header says, and the exact number that a cell spells.

use pdml_toolkit::formula::Real;

const FRACTIONS: [(char, &str); 7] = [
    ('½', "1/2"),
    ('¼', "1/4"),
    ('¾', "3/4"),
    ('⅛', "1/8"),
    ('⅜', "3/8"),
    ('⅝', "5/8"),
    ('⅞', "7/8"),
];
/// Those that count as a unit where no bracket says so, as in `bore_mm`.
const PLAIN_UNITS: &str = "mm cm µm um inch inches kN lbf kg lb lbs rpm r/min MPa psi Nm deg kW";
/// Words that brackets hold besides units.
const QUALIFIERS: &str =
    "min max nom ref typ approx optional dynamic static basic inner outer id od";

/// Which sign parts the whole from the fraction.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Mark {
    Point,
    Comma,
}

/// A header's name and unit: `Bore (mm)`, `Bore [mm]`, `Bore, mm` and `bore_mm` each have both.
pub fn header(text: &str) -> (String, String) {
    let text = narrow(text).split_whitespace().collect::<Vec<_>>().join(" ");
    let bracketed = text.strip_suffix([')', ']']).and_then(|rest| rest.rsplit_once(['(', '[']));
    let split = bracketed.filter(|(_, unit)| may_be_unit(unit.trim())).or_else(|| {
        let (name, unit) = text.rsplit_once([' ', '_', ','])?;
        let known = PLAIN_UNITS.split(' ').find(|it| it.eq_ignore_ascii_case(unit));
        Some((name, known.or((unit == "in" && text.contains([',', '_'])).then_some("in"))?))
    });
    match split.map(|(name, unit)| (name.trim_end_matches([' ', ',', '_']), unit.trim())) {
        Some((name, unit)) if !name.is_empty() => (name.to_owned(), usual_unit(unit).to_owned()),
        _ => (text, String::new()),
    }
}

/// With the full-width signs of East Asian keyboards as their plain ones.
fn narrow(text: &str) -> String {
    let plain = |c: char| char::from_u32(u32::from(c) - 0xFEE0).unwrap_or(c);
    text.chars()
        .map(|c| if ('\u{FF01}'..='\u{FF5E}').contains(&c) { plain(c) } else { c })
        .collect()
}

fn may_be_unit(text: &str) -> bool {
    let is_qualifier =
        QUALIFIERS.split(' ').any(|it| it.eq_ignore_ascii_case(text.trim_end_matches('.')));
    !is_qualifier && (crate::measure::Unit::read(usual_unit(text)).is_some() || text == "%")
        // `Width (B)` and `Load (C)` give symbols.
        && (text.chars().count() > 1 || "NVAWmg°%\"".contains(text))
}

pub(super) fn usual_unit(unit: &str) -> &str {
    match unit {
        "inch" | "inches" | "in." | "\"" | "″" => "in",
        "lbs" => "lb",
        "RPM" => "rpm",
        "MM" => "mm",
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

/// The mark that some of the cells need, if none needs the other.
pub(super) fn mark_of<'a>(cells: impl Iterator<Item = &'a str>) -> Option<Mark> {
    let mut marks = cells.filter(|it| it.contains(['.', ','])).filter_map(|text| {
        match [Mark::Point, Mark::Comma].map(|mark| decimal(text, mark).is_some()) {
            [true, false] => Some(Mark::Point),
            [false, true] => Some(Mark::Comma),
            _ => None,
        }
    });
    let first = marks.next()?;
    marks.all(|it| it == first).then_some(first)
}

/// The plain decimal that a cell spells. With no mark, `1,250` could be two, and is none.
pub(super) fn number(text: &str, unit: &str, mark: Option<Mark>) -> Option<String> {
    let text = &narrow(text);
    let signs: &[&str] = if unit == "in" { &["in", "\"", "″"] } else { &[unit] };
    let text = signs.iter().find_map(|sign| text.strip_suffix(sign)).unwrap_or(text).trim();
    let read = |mark| decimal(text, mark);
    let decimal = match (mark, read(Mark::Point), read(Mark::Comma)) {
        (Some(Mark::Comma), point, comma) => comma.or(point),
        (None, Some(_), Some(_)) if text.contains(',') => None,
        (_, point, comma) => point.or(comma),
    };
    decimal.or_else(|| fraction(text))
}

/// Whether a cell is a number and no code: `010` keeps its zero.
pub(super) fn is_quantity(text: &str, unit: &str) -> bool {
    let is_padded = matches!(text.as_bytes(), [b'0', b'0'..=b'9', ..]);
    let is_code = text.contains(['e', 'E']) && !text.contains(['-', '+', '.']) && unit.is_empty();
    !is_padded && !is_code && number(text, unit, Some(Mark::Point)).is_some()
}

fn decimal(text: &str, mark: Mark) -> Option<String> {
    let (point, group) = if mark == Mark::Point { ('.', ',') } else { (',', '.') };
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
