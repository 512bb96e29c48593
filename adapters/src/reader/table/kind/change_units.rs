//! The units of a change, as a register's `Effectivity` words them.

use super::super::range;

#[derive(Debug, PartialEq, Eq)]
pub enum Units<'a> {
    /// An empty end is open.
    Serials(&'a str, &'a str),
    Lot(&'a str),
    /// Those made from a day on.
    Since(&'a str),
}

const EVERY: [&str; 6] =
    ["all", "all units", "all serials", "all serial numbers", "all s/n", "all aircraft"];
#[rustfmt::skip]
const SERIAL_LABELS: [&str; 10] = [
    "serial numbers", "serial number", "serials", "serial", "s/ns", "s/n", "tail numbers",
    "tail number", "units", "unit",
];

/// `item` is the row's end item, whose number may come first. `None` if any of it is in doubt, since
/// what is not understood may be an exception to the rest.
pub fn read<'a>(text: &'a str, item: &str) -> Option<Vec<Units<'a>>> {
    let text = after(text, &[item]).unwrap_or(text);
    if EVERY.iter().any(|it| it.eq_ignore_ascii_case(text)) {
        return Some(vec![Units::Serials("", "")]);
    }
    if text.parse::<jiff::civil::Date>().is_ok() && text.matches('-').count() == 2 {
        return Some(vec![Units::Since(text)]);
    }
    if has_thousands(text) {
        return None;
    }
    let members = |list: &'a str| list.split([',', ';']).map(str::trim).filter(|it| !it.is_empty());
    if let Some(lots) = after(text, &["lots", "lot"]) {
        let lot = |it| (serials(it)? == Units::Serials(it, it)).then_some(Units::Lot(it));
        return members(lots).map(lot).collect();
    }
    let mut units = Vec::new();
    for member in members(text) {
        let member = after(member, &["and"]).unwrap_or(member);
        if let Some(one) = serials(member) {
            units.push(one);
        } else {
            let (one, other) = member.split_once(" and ").or_else(|| member.split_once(" & "))?;
            units.extend([serials(one)?, serials(other)?]);
        }
    }
    Some(units)
}

fn serials(text: &str) -> Option<Units<'_>> {
    let text = after(text, &SERIAL_LABELS).unwrap_or(text);
    let has_digit = |end: &str| end.contains(|it: char| it.is_ascii_digit());
    let is_one = |it: &&str| it.chars().all(|c| c.is_alphanumeric() || c == '-');
    let (first, last) = range::ends(text).or(Some(text).filter(is_one).map(|it| (it, it)))?;
    let is_open = ["up", "on", "subs"].iter().any(|it| it.eq_ignore_ascii_case(last));
    let last = if is_open { "" } else { last };
    (has_digit(first) && (last.is_empty() || has_digit(last)))
        .then_some(Units::Serials(first, last))
}

/// What follows one of the labels.
fn after<'a>(text: &'a str, labels: &[&str]) -> Option<&'a str> {
    labels.iter().find_map(|label| {
        let (start, rest) = text.split_at_checked(label.len())?;
        let value = rest.trim_start_matches([' ', ':']);
        (start.eq_ignore_ascii_case(label) && value.len() < rest.len()).then_some(value)
    })
}

/// The comma in `1,200` may part two serials or none.
fn has_thousands(text: &str) -> bool {
    text.match_indices(',').any(|(at, _)| {
        let before = text[..at].bytes().rev().take_while(u8::is_ascii_digit).count();
        (1..3).contains(&before)
            && text[at + 1..].bytes().take_while(u8::is_ascii_digit).count() == 3
    })
}
