//! A header's unit where it is more than one word, as in `Rate N / mm` or `Speed x1000 rpm`.

use super::signs::{fits, is_unconverted};
use super::{Conversion, Unit, names};

const RAISED: &str = "⁰¹²³⁴⁵⁶⁷⁸⁹⁻";
/// Units that, before another, are more often a word of the name or a symbol.
const ALSO_WORDS: [&str; 6] = ["in", "min", "bar", "rev", "dm", "ds"];

pub(crate) enum Ending {
    /// The unit, and where in the header it begins.
    Whole(usize, String),
    /// The last word is a unit, but may be only a piece of the column's.
    Piece(String),
    /// The last word is a unit, but not the column's: `Threads per inch`, `Load at 1500 rpm`.
    Foreign,
}

/// With where it begins. A stroke is a word, `cm ²` and `sq in` are one, and brackets are words too.
fn words(text: &str) -> Vec<(usize, String)> {
    let mut split: Vec<(usize, String)> = Vec::new();
    let mut is_apart = true;
    for (at, letter) in text.char_indices() {
        let is_gap =
            letter.is_whitespace() || "_:".contains(letter) || text[at..].starts_with(", ");
        let is_alone = "/()[]@".contains(letter);
        match split.last_mut() {
            _ if is_gap => {}
            Some(last) if !is_alone && !is_apart || RAISED.contains(letter) => last.1.push(letter),
            _ => split.push((at, letter.to_string())),
        }
        is_apart = is_gap || is_alone;
    }
    let mut words: Vec<(usize, String)> = Vec::new();
    for (at, word) in split {
        let before = words.last().map(|it| it.1.trim_end_matches('.').to_lowercase());
        let power = match before.as_deref() {
            Some("sq" | "square") => Some('2'),
            Some("cu" | "cubic") => Some('3'),
            _ => None,
        };
        // `Square mm` is the size of a drive.
        let may_be_name = words.len() < 2 || words.last().is_some_and(|it| it.1.len() > 3);
        let is_meant = |power| {
            let unit = format!("m^{power}");
            !may_be_name && fits(text, &unit).is_none()
                || fits(&text[..at], &unit) == Some(true)
                || words.iter().rev().nth(1).is_some_and(|it| divides(&it.1))
        };
        let power = power.filter(|it| is_length(&word) && is_meant(*it));
        match (power, words.last_mut()) {
            (Some(power), Some(last)) => last.1 = format!("{}^{power}", word.trim_end_matches('.')),
            _ => words.push((at, word)),
        }
    }
    words
}

fn divides(word: &str) -> bool {
    word == "/" || word.eq_ignore_ascii_case("per")
}

fn is_unit(word: &str) -> bool {
    !word.starts_with(|c: char| c.is_ascii_digit() || "()[]/.".contains(c))
        && Unit::read(word).is_some()
}

fn is_length(word: &str) -> bool {
    Conversion::between(word, "m").is_ok()
}

fn is_load(word: &str) -> bool {
    word == "N" || word.len() > 1 && fits("load", word) == Some(true)
}

/// Such as `cm⁴` or `s⁻¹`. After any other unit, a raised digit is a footnote's mark.
fn is_power(word: &str) -> bool {
    let base = word.trim_end_matches(|c: char| RAISED.contains(c) || "^23456".contains(c));
    let power = &word[base.len()..];
    let is_symbol = base.len() == 1 && power.starts_with(|c: char| c.is_ascii_digit());
    power.starts_with('⁻')
        || ["mm", "cm", "m", "in", "inch", "ft"].contains(&base)
            && !["", "¹"].contains(&power)
            && !is_symbol
}

/// The factor by which a header scales its numbers, such as `x1000`, `× 10³` or the `1000` of `1000 lbf`.
pub(crate) fn scale(text: &str) -> Option<String> {
    let words = words(text);
    let word = |at: Option<usize>| at.and_then(|at| words.get(at)).map_or("", |it| it.1.as_str());
    let is_scale = |at: usize| {
        let [second, before, own, after] =
            [at.checked_sub(2), at.checked_sub(1), Some(at), Some(at + 1)].map(word);
        let is_times = |c: char| "xX×*·".contains(c);
        // `rpm×1000` has no space.
        let glued = own.split_once(is_times).filter(|it| it.0.is_empty() || is_unit(it.0));
        let number = glued.map_or(own, |it| it.1);
        let is_multiplied =
            glued.is_some() || before.chars().count() == 1 && before.contains(is_times);
        let number = number.trim_end_matches(|c: char| c.is_alphabetic());
        let digits = number.replace([',', '.', '\''], "");
        let is_round = digits.len() > 2 && ["1", ""].contains(&digits.trim_matches('0'));
        let is_power = number
            .strip_prefix("10")
            .is_some_and(|it| it.starts_with(|c| c == '^' || RAISED.contains(c)))
            || number.strip_prefix("1e").is_some_and(|it| it.parse::<i8>().is_ok());
        let name = &text[..words[at].0];
        let is_of_unit = || is_unit(after) && fits(name, after) != Some(false);
        match own.to_lowercase().trim_end_matches('s') {
            _ if divides(before) => (is_round || is_power) && is_unit(second) && second.len() > 1,
            _ if ["at", "@"].contains(&before) => false,
            "thousand" => true,
            "million" => before != "(" || Unit::read(&format!("million {after}")).is_none(),
            _ if is_multiplied => {
                is_power || is_round || digits == "10" && glued.is_none_or(|_| is_unit(after))
            }
            _ => is_power || is_round && is_of_unit(),
        }
    };
    (0..words.len()).find(|at| is_scale(*at)).map(|at| words[at].1.clone())
}

/// `None` if the last word stands for itself, as a unit or as anything else.
pub(crate) fn ending(text: &str) -> Option<Ending> {
    let words = words(text);
    let back = |count: usize| words.iter().rev().nth(count).map_or("", |it| it.1.as_str());
    let (last, before) = (back(0), back(1));
    if !is_unit(last) && !is_unconverted(last) {
        return None;
    }
    let start = |count: usize| words[words.len().saturating_sub(count)].0;
    let spelt = |count: usize| {
        let all = (0..count).rev().map(back).map(|it| if divides(it) { "/" } else { it });
        all.collect::<Vec<_>>().join("·").replace("·/·", "/")
    };
    let fit = |count: usize, unit: &str| fits(&text[..start(count)], unit);
    let whole = |count: usize| {
        let unit = spelt(count);
        let is_known = Unit::read(&unit).is_some();
        Some(if is_known { Ending::Whole(start(count), unit) } else { Ending::Foreign })
    };
    let is_moment = |first: &str, second: &str| {
        is_load(first) && is_length(second.trim_end_matches(['²', '2', '^']))
            || first == "ft" && is_load(second)
    };
    if divides(before) {
        let mut count = 3;
        while divides(back(count)) && is_unit(back(count + 1)) {
            count += 2;
        }
        let (top, further) = (back(count - 1), back(count));
        let is_short = top.chars().count() <= 2 || top.contains(|c: char| c.is_ascii_digit());
        let is_letter = top.chars().count() == 1;
        let is_rate = "lLmrU1".contains(top) && Conversion::between(last, "s").is_ok();
        // `Length L / mm` and `d / mm` are a symbol over its unit.
        let is_over_unit = before == "/" && count == 3 && fit(2, last) == Some(true);
        return match top {
            _ if is_moment(further, top) => whole(count + 1),
            _ if is_over_unit && (is_letter || !is_unit(top) || ALSO_WORDS.contains(&top)) => None,
            _ if is_rate && !top.is_empty() => whole(count),
            _ if is_letter && before == "/" && words.len() == count => None,
            _ if !is_unit(top) && before == "/" && is_short && !is_unconverted(top) => None,
            _ if !is_unit(top) && before == "/" && fit(2, last).is_none() => {
                Some(Ending::Piece(last.to_owned()))
            }
            _ if !is_unit(top) => Some(Ending::Foreign),
            _ if is_letter && top != "N" && before == "/" && fit(count, last).is_none() => {
                Some(Ending::Piece(last.to_owned()))
            }
            _ => whole(count),
        };
    }
    if !before.is_empty()
        && before.chars().all(|c| c.is_ascii_digit() || ",.".contains(c))
        && (["at", "@"].contains(&back(2)) || before.len() > 1 && fit(2, last) == Some(false))
    {
        return Some(Ending::Foreign);
    }
    let fits_alone = fit(1, last) == Some(true);
    if is_unit(before) && !fits_alone {
        // `N` is also the symbol of a groove's width.
        let is_sure = is_moment(before, last) && (before != "N" || last == "m");
        let is_inch_pound = before == "in" && is_load(last) && fit(2, "Nm") == Some(true);
        if is_sure || is_inch_pound || fit(2, &spelt(2)) == Some(true) {
            return whole(2);
        }
        if before.len() > 1 && names::symbol(before).is_some() && !ALSO_WORDS.contains(&before) {
            return Some(Ending::Piece(last.to_owned()));
        }
    }
    is_power(last).then(|| whole(1)).flatten()
}
