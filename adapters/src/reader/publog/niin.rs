//! NIINs packed into numbers, and the supply class of each, in eight bytes an item.

use pdml_toolkit::identifier::{IdentifierError, StockNumber};

/// Nine letters and digits, in base 36.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Niin(pub i64);

impl Niin {
    /// A NIIN in any spelling, with its class if `text` is a whole NSN.
    pub fn parse(text: &str) -> Result<(Self, Option<u16>), IdentifierError> {
        if let Some(niin) = Self::packed(text) {
            return Ok((niin, None));
        }
        let number = StockNumber::parse(text)?;
        let plain = number.key().value;
        let (niin, class) = match plain.get(4..).filter(|_| plain.len() == 13) {
            Some(niin) => (niin, number.class()),
            None => (plain.as_str(), number.class().filter(|_| !number.is_local())),
        };
        let niin = Self::packed(niin).ok_or(IdentifierError::NotAStockNumber(text.to_owned()))?;
        Ok((niin, class.and_then(|class| class.parse().ok())))
    }

    fn packed(text: &str) -> Option<Self> {
        let is_plain = text.len() == 9
            && text.bytes().all(|byte| byte.is_ascii_alphanumeric())
            && text.bytes().any(|byte| byte.is_ascii_digit());
        is_plain.then(|| i64::from_str_radix(text, 36).ok().map(Self)).flatten()
    }

    /// As an NSN is printed; the NIIN alone where there is no class.
    pub fn spelt(self, class: Option<u16>) -> String {
        const DIGITS: &[u8; 36] = b"0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZ";
        let mut text = *b"0000-00-000-0000";
        let mut put = |mut number: u64, base: u64, places: &[usize]| {
            for at in places.iter().rev() {
                text[*at] = DIGITS[usize::try_from(number % base).unwrap_or(0)];
                number /= base;
            }
        };
        put(class.unwrap_or(0).into(), 10, &[0, 1, 2, 3]);
        put(self.0.cast_unsigned(), 36, &[5, 6, 8, 9, 10, 12, 13, 14, 15]);
        let text = &text[if class.is_some() { 0 } else { 5 }..];
        str::from_utf8(text).unwrap_or_default().to_owned()
    }
}

#[derive(Default)]
pub struct Classes {
    /// Each is a NIIN, one bit that is set for hearsay, and the class in the 14 bits below.
    entries: Vec<i64>,
    /// Ever thinner samples of them. A search by halves would miss the cache at most of its steps.
    samples: Vec<Vec<i64>>,
}

/// A sample has one in so many of what is below it.
const STEP: usize = 16;
const HEARSAY: i64 = 1 << 14;

impl Classes {
    /// The class in an item's own row.
    pub fn state(&mut self, niin: Niin, class: Option<u16>) {
        self.entries.extend(class.map(|class| niin.0 << 15 | i64::from(class)));
    }

    /// A class that another row gives, which may be out of date.
    pub fn mention(&mut self, niin: Niin, class: Option<u16>) {
        self.entries.extend(class.map(|class| niin.0 << 15 | HEARSAY | i64::from(class)));
    }

    /// To be called before the first look-up.
    pub fn sort(&mut self) {
        self.entries.sort_unstable();
        self.entries.dedup_by_key(|entry| *entry >> 15);
        self.entries.shrink_to_fit();
        while let below = self.samples.last().unwrap_or(&self.entries)
            && below.len() > STEP
        {
            self.samples.push(below.iter().copied().step_by(STEP).collect());
        }
    }

    pub fn nsn(&self, niin: Niin) -> String {
        niin.spelt(self.class(niin))
    }

    fn class(&self, niin: Niin) -> Option<u16> {
        let mut at = 0;
        for level in self.samples.iter().rev().chain([&self.entries]) {
            let near = level[at * STEP..].iter().take(STEP);
            at = at * STEP + near.filter(|entry| **entry >> 15 <= niin.0).count().checked_sub(1)?;
        }
        let entry = self.entries[at];
        u16::try_from(entry % HEARSAY).ok().filter(|_| entry >> 15 == niin.0)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_class_is_found_however_many_there_are() {
        for count in [0, 1, 16, 17, 256, 257, 5_000] {
            let mut classes = Classes::default();
            for class in (1..=count).rev() {
                classes.mention(Niin(i64::from(class) * 2), Some(0));
                classes.state(Niin(i64::from(class) * 2), Some(class));
            }
            classes.sort();
            for niin in 0..count * 2 + 3 {
                let class = Some(niin / 2).filter(|it| niin % 2 == 0 && (1..=count).contains(it));
                assert_eq!(classes.class(Niin(niin.into())), class);
            }
        }
    }
}
