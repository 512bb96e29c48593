//! Whether a range of serials holds a unit, where that can be told.

use pdml_toolkit::Text;
use pdml_toolkit::access::changes::serial_within;
use pdml_toolkit::identifier::serial_order;

const OPEN_ENDS: &str = "up on onward onwards later above sub subs subq subsequent";
const JOINING: &str = "thru through to and or from except";

/// The error says what is wrong with the range, to follow "which".
pub(super) fn holds([first, last]: &[Option<Text>; 2], serial: &str) -> Result<bool, &'static str> {
    let ends = [first.clone(), last.clone().filter(|it| first.is_none() || !is_open_end(it))];
    let given = || ends.iter().flatten();
    if given().any(|end| is_several(end)) {
        return Err("has a range or a list for an end");
    }
    if let [Some(first), Some(last)] = &ends {
        if stem(&shape(first)) != stem(&shape(last)) {
            return Err("has ends of different forms");
        }
        if serial_order(first, last).is_gt() {
            return Err("runs backwards");
        }
    }
    let own = shape(serial);
    if !given().all(|end| are_comparable(&shape(end), &own)) {
        return Err("is not in the form of this unit's serial");
    }
    Ok(serial_within(&ends, serial))
}

fn words(text: &str) -> impl Iterator<Item = &str> {
    text.split(|it: char| !it.is_alphanumeric()).filter(|it| !it.is_empty())
}

fn is_among(list: &str, word: &str) -> bool {
    list.split(' ').any(|one| one.eq_ignore_ascii_case(word))
}

/// Such as `and up`.
fn is_open_end(end: &str) -> bool {
    let mut words = words(end).filter(|word| !is_among("and", word));
    words.next().is_some_and(|word| is_among(OPEN_ENDS, word)) && words.next().is_none()
}

fn is_several(end: &str) -> bool {
    end.contains([',', ';', '&', '<', '>'])
        || end.contains(' ') && words(end).any(|word| is_among(JOINING, word))
}

/// `A-9` for `SP-0101`.
fn shape(serial: &str) -> Vec<char> {
    let class = |letter: char| match letter {
        '0'..='9' => '9',
        '\u{2010}'..='\u{2015}' | '\u{2212}' => '-',
        _ if letter.is_alphabetic() => 'A',
        _ => letter,
    };
    let mut shape: Vec<char> = serial.trim().chars().map(class).collect();
    shape.dedup();
    shape
}

/// `13A` is of the same series as `13`.
fn stem(shape: &[char]) -> &[char] {
    if shape.ends_with(&['9', 'A']) { &shape[..shape.len() - 1] } else { shape }
}

/// A bare `7` is compared with the number in `SN-7`.
fn are_comparable(one: &[char], other: &[char]) -> bool {
    let is_prefixed = |shape: &[char]| matches!(shape, ['A', '9'] | ['A', _, '9']);
    stem(one) == stem(other)
        || one == ['9'] && is_prefixed(other)
        || other == ['9'] && is_prefixed(one)
}
