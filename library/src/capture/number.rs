//! Numbers as catalogues print them.

use super::html::RAISED_DIGITS;
pub use crate::description::DecimalMark;
use crate::description::FRACTIONS;

const LOWERED_DIGITS: [char; 10] = ['₀', '₁', '₂', '₃', '₄', '₅', '₆', '₇', '₈', '₉'];
const FOOTNOTE_SIGNS: [char; 4] = ['*', '†', '‡', '§'];

/// A number in a cell, which may have a unit after it.
#[derive(Debug)]
pub struct Printed {
    /// As plain digits with a point, if the page's decimal mark is a point.
    with_point: Option<String>,
    with_comma: Option<String>,
    pub unit: String,
    pub has_footnote: bool,
}

impl Printed {
    pub fn read(text: &str) -> Option<Self> {
        let text = with_plain_fractions(text);
        let (text, mut has_footnote) = without_signs(&text);
        let text = text.trim_start_matches(['Ø', 'ø', '⌀', '∅', ' ']);
        let (sign, text) = match text.strip_prefix(['-', '−', '–']) {
            Some(rest) => ("-", rest),
            None => ("", text.strip_prefix('+').unwrap_or(text)),
        };
        let end = text.find(|c: char| !c.is_ascii_digit() && !" .,'’/-".contains(c));
        let end = text[..end.unwrap_or(text.len())].rfind(|c: char| c.is_ascii_digit())? + 1;
        let (digits, rest) = text.split_at(end);
        let (power, mut rest) = power_of_ten(rest.trim_start()).unwrap_or((0, rest.trim()));
        if !rest.is_empty() && rest.chars().all(is_of_raised_mark) {
            // 10³ is as likely a thousand as ten with a footnote.
            if digits == "10" && !rest.ends_with([')', '⁾']) {
                return None;
            }
            (rest, has_footnote) = ("", true);
        }
        // More digits make it a range, a thread or a tolerance.
        if rest.replace("1/", "").replace("-1", "").contains(|c: char| c.is_ascii_digit()) {
            return None;
        }
        let read = |mark| {
            let plain = fraction(digits).or_else(|| decimal(digits, mark))?;
            Some(format!("{sign}{}", shifted(&plain, power)))
        };
        let (with_point, with_comma) = (read('.'), read(','));
        let is_number = with_point.is_some() || with_comma.is_some();
        is_number.then(|| Self { with_point, with_comma, unit: rest.to_owned(), has_footnote })
    }

    /// With no mark, only what is the same under both.
    pub fn value(&self, mark: Option<DecimalMark>) -> Option<&str> {
        match mark {
            Some(DecimalMark::Point) => self.with_point.as_deref(),
            Some(DecimalMark::Comma) => self.with_comma.as_deref(),
            None => self.with_point.as_deref().filter(|_| self.with_point == self.with_comma),
        }
    }

    /// The only mark with which it is a number.
    pub fn shows(&self) -> Option<DecimalMark> {
        match (&self.with_point, &self.with_comma) {
            (Some(_), None) => Some(DecimalMark::Point),
            (None, Some(_)) => Some(DecimalMark::Comma),
            _ => None,
        }
    }
}

/// Whether a cell says that there is no value.
pub fn is_absent(text: &str) -> bool {
    text.chars().all(|c| "-–—−‒―….· ".contains(c))
        || ["n/a", "n.a."].iter().any(|word| text.eq_ignore_ascii_case(word))
}

/// Without the stars and daggers around it, and whether it had any.
pub fn without_signs(text: &str) -> (&str, bool) {
    let bare = text.strip_suffix("*)").unwrap_or(text).trim().trim_matches(FOOTNOTE_SIGNS).trim();
    if bare.is_empty() { (text, false) } else { (bare, bare != text.trim()) }
}

pub fn is_of_raised_mark(c: char) -> bool {
    RAISED_DIGITS.contains(&c) || "⁽⁾)".contains(c)
}

/// `1½` and `1¹/₂` as `1 1/2`.
pub fn with_plain_fractions(text: &str) -> String {
    let digit = |digits: [char; 10], c: char| ('0'..='9').zip(digits).find(|it| it.1 == c);
    let lowered = |c| digit(LOWERED_DIGITS, c).map_or(c, |it| it.0);
    let mut plain = String::new();
    for c in text.chars().map(lowered) {
        let fraction = if let Some((_, written)) = FRACTIONS.iter().find(|it| it.0 == c) {
            (*written).to_owned()
        } else if matches!(c, '/' | '⁄') {
            let start = plain.trim_end_matches(RAISED_DIGITS).len();
            let above = plain.split_off(start);
            let above = above.chars().filter_map(|c| digit(RAISED_DIGITS, c)).map(|it| it.0);
            above.chain(['/']).collect()
        } else {
            plain.push(c);
            continue;
        };
        if fraction != "/" && plain.ends_with(|c: char| c.is_ascii_digit()) {
            plain.push(' ');
        }
        plain.push_str(&fraction);
    }
    plain
}

/// Only the fractions of an inch rule: `20/25` and `12/16` are pairs of values.
fn fraction(text: &str) -> Option<String> {
    let (rest, below) = text.split_once('/')?;
    let (whole, above) = rest.split_once([' ', '-']).unwrap_or(("0", rest));
    let [whole, above, below] = [whole, above, below].map(|it| it.parse::<u64>().ok());
    let (whole, above, below) = (whole?, above?, below?);
    let is_of_rule = below.is_power_of_two() && below <= 128 && above < below && above % 2 == 1;
    is_of_rule.then(|| {
        format!("{whole}.{:07}", above * 10_000_000 / below).trim_end_matches('0').to_owned()
    })
}

fn decimal(text: &str, mark: char) -> Option<String> {
    let is_digits = |text: &str| !text.is_empty() && text.bytes().all(|it| it.is_ascii_digit());
    let (whole, part) = match text.split_once(mark) {
        Some((whole, part)) if is_digits(part) => (whole, format!(".{part}")),
        Some(_) => return None,
        None => (text, String::new()),
    };
    let Some(separator) = whole.chars().find(|c| !c.is_ascii_digit()) else {
        let whole = whole.trim_start_matches('0');
        return Some(format!("{}{part}", if whole.is_empty() { "0" } else { whole }));
    };
    let groups: Vec<&str> = whole.split(separator).collect();
    let is_grouped = " .,'’".contains(separator)
        && groups.iter().all(|group| is_digits(group))
        && groups[0].len() <= 3
        && !groups[0].starts_with('0')
        && groups[1..].iter().all(|group| group.len() == 3);
    is_grouped.then(|| format!("{}{part}", groups.concat()))
}

/// The exponent of `× 10³`, or of `E+03` as spreadsheets write it, and what follows.
fn power_of_ten(text: &str) -> Option<(i8, &str)> {
    if let Some(signed) = text.strip_prefix(['e', 'E']).filter(|it| it.starts_with(['+', '-'])) {
        return Some((signed.parse().ok()?, ""));
    }
    let raised = text.strip_prefix(['×', 'x', '·'])?.trim_start().strip_prefix("10")?;
    let rest = raised.trim_start_matches(|c| c == '⁻' || RAISED_DIGITS.contains(&c));
    let plain =
        |c| RAISED_DIGITS.iter().position(|&it| it == c).map_or("-".into(), |it| it.to_string());
    let exponent: String = raised[..raised.len() - rest.len()].chars().map(plain).collect();
    Some((exponent.parse().ok()?, rest.trim()))
}

fn shifted(plain: &str, power: i8) -> String {
    if power == 0 {
        return plain.to_owned();
    }
    let (whole, part) = plain.split_once('.').unwrap_or((plain, ""));
    let zeros = "0".repeat(power.unsigned_abs().into());
    let digits = format!("{zeros}{whole}{part}{zeros}");
    let (whole, part) =
        digits.split_at((zeros.len() + whole.len()).saturating_add_signed(power.into()));
    let whole = Some(whole.trim_start_matches('0')).filter(|it| !it.is_empty()).unwrap_or("0");
    format!("{whole}.{}", part.trim_end_matches('0')).trim_end_matches('.').to_owned()
}
