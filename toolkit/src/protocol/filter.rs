//! A Bloom filter of a site's keys, by which a portal knows what not to ask it.

use std::fmt::Write;

use sha2::{Digest, Sha256};

use crate::identifier::{Key, KeyKind};

pub const FILTER_PATH: &str = "pdml/v1/filter";
/// On an answer with records, the tag of the filter that holds all the site's keys just now.
pub const FILTER_HEADER: &str = "pdml-key-filter";

pub const LARGEST_FILTER: usize = 32 << 20;
const SMALLEST_FILTER: usize = 256;
const MOST_PROBES: u8 = 32;
/// A look-up tries some twenty keys on hundreds of filters, so each must seldom be wrong: with
/// these, for one key in 100,000.
const BYTES_PER_KEY: usize = 3;
const USUAL_PROBES: u8 = 16;

/// As it is sent: the number of probes in one byte, and then the bits.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct KeyFilter(Vec<u8>);

/// What every filter needs to know of a key.
#[derive(Debug, Clone, Copy)]
pub struct KeyDigest([u64; 3]);

impl KeyDigest {
    pub fn new(kind: KeyKind, value: &str) -> Self {
        let kind = match kind {
            KeyKind::Nsn => "nsn:",
            KeyKind::Part => "part:",
            KeyKind::Serial => "serial:",
            KeyKind::Document => "document:",
        };
        let digest = Sha256::new().chain_update(kind).chain_update(value).finalize();
        let (words, _) = digest.as_chunks();
        Self([0, 1, 2].map(|at| u64::from_be_bytes(words[at])))
    }

    /// For each probe, a byte of the filter and one bit in it.
    fn places(self, filter: &[u8]) -> impl Iterator<Item = (usize, u8)> + use<> {
        let ([a, b, c], bits) = (self.0, (filter.len() as u128 - 1) * 8);
        (0..u64::from(filter[0])).map(move |i| {
            let hash = a.wrapping_add(i.wrapping_mul(b)).wrapping_add((i * i).wrapping_mul(c));
            #[expect(clippy::cast_possible_truncation, reason = "it is less than `bits`")]
            let bit = ((u128::from(hash) * bits) >> 64) as usize;
            (1 + bit / 8, 1 << (bit % 8))
        })
    }
}

impl From<&Key> for KeyDigest {
    fn from(key: &Key) -> Self {
        Self::new(key.kind, &key.value)
    }
}

impl KeyFilter {
    /// An empty one, for about so many keys.
    pub fn with_room(keys: usize) -> Self {
        let size = keys.saturating_mul(BYTES_PER_KEY).clamp(SMALLEST_FILTER, LARGEST_FILTER);
        let mut bytes = vec![0; size];
        // Bits a key times ln 2 is best, where the size is capped.
        let probes = u8::try_from(size * 11 / 2 / keys.max(1)).unwrap_or(u8::MAX);
        bytes[0] = probes.clamp(1, USUAL_PROBES);
        Self(bytes)
    }

    /// `None` if the bytes are no filter.
    pub fn read(bytes: Vec<u8>) -> Option<Self> {
        let is_sound =
            (2..=LARGEST_FILTER).contains(&bytes.len()) && (1..=MOST_PROBES).contains(&bytes[0]);
        is_sound.then_some(Self(bytes))
    }

    pub fn insert(&mut self, key: KeyDigest) {
        key.places(&self.0).for_each(|(byte, bit)| self.0[byte] |= bit);
    }

    /// False only for a key that was never inserted.
    pub fn may_hold(&self, key: KeyDigest) -> bool {
        key.places(&self.0).all(|(byte, bit)| self.0[byte] & bit != 0)
    }

    /// The SHA-256 of its bytes, so that no damaged filter can pass for the one that a site names.
    pub fn tag(&self) -> String {
        Sha256::digest(&self.0).iter().fold(String::new(), |mut tag, byte| {
            let _ = write!(tag, "{byte:02x}");
            tag
        })
    }

    pub fn into_bytes(self) -> Vec<u8> {
        self.0
    }
}

impl AsRef<[u8]> for KeyFilter {
    fn as_ref(&self) -> &[u8] {
        &self.0
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn part(number: usize) -> KeyDigest {
        KeyDigest::new(KeyKind::Part, &number.to_string())
    }

    #[test]
    fn it_holds_every_key_and_few_others() {
        for (room, keys, most_false) in [(0, 1, 0), (80, 80, 5), (5_000, 5_000, 5), (9, 200, 2_500)]
        {
            let mut filter = KeyFilter::with_room(room);
            (0..keys).for_each(|number| filter.insert(part(number)));
            let filter = KeyFilter::read(filter.into_bytes()).unwrap();
            assert!((0..keys).all(|number| filter.may_hold(part(number))));
            let false_ones = (keys..keys + 50_000).filter(|it| filter.may_hold(part(*it))).count();
            assert!(false_ones <= most_false, "{false_ones} with {keys} keys");
        }
    }

    #[test]
    fn a_national_catalogue_fits_the_largest_filter() {
        let bytes = KeyFilter::with_room(32_000_000).into_bytes();
        assert_eq!((bytes.len(), bytes[0]), (LARGEST_FILTER, 5));
        assert_eq!(KeyFilter::with_room(usize::MAX).into_bytes()[0], 1);
    }

    #[test]
    fn bytes_with_no_bits_or_no_probes_are_no_filter() {
        for bytes in [&[][..], &[3], &[0, 0], &[33, 0]] {
            assert_eq!(KeyFilter::read(bytes.to_vec()), None);
        }
    }

    /// The example in the protocol's page, which was worked in Python.
    #[test]
    fn the_bits_are_those_that_the_protocol_gives() {
        let mut filter = KeyFilter::read(vec![3, 0, 0, 0, 0]).unwrap();
        filter.insert(KeyDigest::new(KeyKind::Part, "MS3533846"));
        assert_eq!(filter.into_bytes(), [3, 4, 0, 9, 0]);
    }
}
