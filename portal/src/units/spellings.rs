//! Serials and lots that sites spell in different ways, such as `SN-007` and `sn7`.

use std::collections::BTreeSet;

use pdml_toolkit::access::units::lots_in;
use pdml_toolkit::identifier::{Key, KeyKind, fold, same_but_for_spelling, tidy};
use pdml_toolkit::{HashMap, Text};

use super::fleet::Fleet;
use crate::structure::may_be;

/// To how many digits a site may have filled a number with zeros.
const PADDED_DIGITS: usize = 6;

/// Without case, spaces, dashes and the zeros before each run of digits.
pub(crate) fn plain(number: &str) -> String {
    let letters: Vec<char> = tidy(number).to_uppercase().chars().collect();
    let runs = letters.chunk_by(|one, other| one.is_ascii_digit() == other.is_ascii_digit());
    let unpadded = runs.flat_map(|run| {
        let zeros = run.iter().take_while(|letter| **letter == '0').count();
        &run[zeros.min(run.len() - 1)..]
    });
    unpadded.filter(|letter| !matches!(letter, ' ' | '-')).collect()
}

pub(crate) fn is_alike(one: &str, other: &str) -> bool {
    same_but_for_spelling(one, other) || plain(one) == plain(other)
}

/// Whether what a record has for its lot is `lot`, or lists it.
pub(super) fn names_lot(stated: &str, lot: &str) -> bool {
    lots_in(stated).any(|member| is_alike(member, lot))
}

/// A key keeps the zeros inside a number, so each padding of its last digits has its own.
pub(crate) fn keys(number: &str) -> BTreeSet<Key> {
    let stem = number.trim_end_matches(|letter: char| !letter.is_ascii_digit());
    let head = stem.trim_end_matches(|letter: char| letter.is_ascii_digit());
    let (digits, tail) = (stem[head.len()..].trim_start_matches('0'), &number[stem.len()..]);
    let widths = (1..=PADDED_DIGITS).filter(|_| !stem.is_empty());
    let padded = widths.map(|width| format!("{head}{digits:0>width$}{tail}"));
    padded.chain([number.to_owned()]).map(|it| Key::folded(KeyKind::Serial, &it)).collect()
}

/// Units that may be of one part, and whose serials differ only in spelling. They stay two units.
pub(super) struct Twins<'a> {
    fleet: &'a Fleet,
    serials: HashMap<String, BTreeSet<&'a Text>>,
}

impl<'a> Twins<'a> {
    pub fn among(fleet: &'a Fleet) -> Self {
        let mut serials = HashMap::<_, BTreeSet<_>>::default();
        for serial in fleet.units.iter().map(|unit| &unit.serial) {
            for form in [plain(serial), fold(serial)] {
                serials.entry(form).or_default().insert(serial);
            }
        }
        Self { fleet, serials }
    }

    pub fn of(&self, unit: usize) -> BTreeSet<usize> {
        let (units, own) = (&self.fleet.units, &self.fleet.units[unit]);
        let forms = [plain(&own.serial), fold(&own.serial)];
        let serials = forms.iter().filter_map(|form| self.serials.get(form)).flatten();
        let others = serials.filter(|it| ***it != own.serial && is_alike(it, &own.serial));
        let is_of_part = |other: &usize| {
            units[*other].names.iter().any(|name| own.names.iter().any(|it| may_be(it, name)))
        };
        others.flat_map(|serial| self.fleet.bearers(serial)).filter(is_of_part).collect()
    }

    /// The units, and all that have ever held one of them, under any spelling.
    pub fn above(&self, units: impl IntoIterator<Item = usize>) -> BTreeSet<usize> {
        let (fleet, mut reached, mut pending) =
            (self.fleet, BTreeSet::new(), Vec::from_iter(units));
        while let Some(unit) = pending.pop() {
            if reached.insert(unit) {
                pending.extend(fleet.units[unit].stays.iter().map(|at| fleet.stays[*at].holder));
                pending.extend(self.of(unit));
            }
        }
        reached
    }
}
