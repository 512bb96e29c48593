//! Whether a range of serials holds a unit, where that can be told.

use std::collections::{BTreeSet, HashMap};

use pdml_toolkit::Text;
use pdml_toolkit::access::changes::serial_within;
use pdml_toolkit::identifier::serial_order;

const OPEN_ENDS: &str = "up on onward onwards later above sub subs subq subsequent";
const JOINING: &str = "thru through to and or from except";

/// The error says what is wrong with the range, to follow "which".
pub(crate) fn holds([first, last]: &[Option<Text>; 2], serial: &str) -> Result<bool, &'static str> {
    let ends = [first.clone(), last.clone().filter(|it| first.is_none() || !is_open_end(it))];
    let given = || ends.iter().flatten();
    if given().any(|end| end.starts_with('"')) {
        return Err("is in words that are not understood");
    }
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

/// Spares a unit the lines that list other serials one by one, of which there may be thousands.
#[derive(Default)]
pub(super) struct Sieve {
    /// Every true range, and one single serial of each kind, which speaks for those that miss.
    always: Vec<usize>,
    by_digits: HashMap<String, Vec<usize>>,
}

impl Sieve {
    /// Each line comes with what else decides whether it bears on a unit.
    pub fn of<'a, Kind: Ord>(
        lines: impl Iterator<Item = (Option<&'a [Option<Text>; 2]>, Kind)>,
    ) -> Self {
        let (mut sieve, mut kinds) = (Self::default(), BTreeSet::new());
        for (at, (ends, kind)) in lines.enumerate() {
            match ends {
                Some([Some(first), Some(last)])
                    if first == last && !kinds.insert((kind, shape(first), is_several(first))) =>
                {
                    sieve.by_digits.entry(last_digits(first).to_owned()).or_default().push(at);
                }
                _ => sieve.always.push(at),
            }
        }
        sieve
    }

    /// The places of the lines that tell as much of a serial as all would.
    pub fn lines_for(&self, serial: &str) -> impl Iterator<Item = usize> {
        self.always
            .iter()
            .chain(self.by_digits.get(last_digits(serial)).into_iter().flatten())
            .copied()
    }
}

fn last_digits(serial: &str) -> &str {
    let mut runs = serial.rsplit(|it: char| !it.is_ascii_digit());
    runs.find(|run| !run.is_empty()).unwrap_or_default().trim_start_matches('0')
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
