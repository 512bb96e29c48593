//! Brings the facts about each NIIN together.

use indicatif::ProgressBar;

use super::item::{Fact, Item};
use super::niin::Niin;
use crate::reader::ReadError;
use crate::sorting;

#[derive(Default)]
pub struct Sorter {
    /// Each is a NIIN, a count that keeps facts in their order, and the fact.
    facts: sorting::Sorter,
    len: u64,
    packed: Vec<u8>,
}

impl Sorter {
    pub fn len(&self) -> u64 {
        self.len
    }

    pub fn add(&mut self, niin: Niin, fact: Fact) -> Result<(), ReadError> {
        self.len += 1;
        self.packed.clear();
        pack(fact, &mut self.packed);
        let pieces = [&niin.0.to_be_bytes(), &self.len.to_be_bytes(), self.packed.as_slice()];
        self.facts.add(&pieces).map_err(failed)
    }

    /// In the order of their NIINs.
    pub fn each_item(
        self,
        bar: &ProgressBar,
        mut take: impl FnMut(Item) -> Result<(), ReadError>,
    ) -> Result<(), ReadError> {
        let (mut current, mut done) = (None::<Item>, 0);
        self.facts.each(failed, |line| {
            let (niin, fact) = unpacked(line).ok_or_else(|| failed("its file was changed"))?;
            current.take_if(|item| item.niin() != niin).map_or(Ok(()), &mut take)?;
            current.get_or_insert_with(|| Item::new(niin)).learn(fact);
            if done % 4096 == 0 {
                bar.set_position(done);
            }
            done += 1;
            Ok(())
        })?;
        current.map_or(Ok(()), take)
    }
}

/// No value holds a tab.
fn pack(fact: Fact, out: &mut Vec<u8>) {
    let texts: &[&str] = match fact {
        Fact::Identity { nsn, name, inc, source } => &["I", nsn, name, inc, source],
        Fact::Codes { inc, demil } => &["C", inc, demil],
        Fact::Status(status) => &["S", status],
        Fact::Replacement { by, reason, date } => &["R", &by.0.to_string(), reason, date],
        Fact::Management { price, date, unit, source } => &["M", price, date, unit, source],
        Fact::Acquisition { method, suffix } => &["A", method, suffix],
    };
    for text in texts {
        out.extend_from_slice(text.as_bytes());
        out.push(b'\t');
    }
}

fn unpacked(line: &[u8]) -> Option<(Niin, Fact<'_>)> {
    let niin = Niin(i64::from_be_bytes(*line.first_chunk()?));
    let mut texts = str::from_utf8(line.get(16..)?).ok()?.split(['\t']);
    let fact = match std::array::from_fn(|_| texts.next().unwrap_or_default()) {
        ["I", nsn, name, inc, source] => Fact::Identity { nsn, name, inc, source },
        ["C", inc, demil, ..] => Fact::Codes { inc, demil },
        ["S", status, ..] => Fact::Status(status),
        ["R", by, reason, date, _] => {
            Fact::Replacement { by: Niin(by.parse().ok()?), reason, date }
        }
        ["M", price, date, unit, source] => Fact::Management { price, date, unit, source },
        ["A", method, suffix, ..] => Fact::Acquisition { method, suffix },
        _ => return None,
    };
    Some((niin, fact))
}

fn failed(error: impl std::fmt::Display) -> ReadError {
    ReadError::Other(format!(
        "the PUB LOG items could not be sorted: {error}. Make room in the temporary folder, or \
         name another in TMPDIR"
    ))
}
