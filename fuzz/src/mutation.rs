//! Small edits that often leave an input nearly right.

use std::ops::Range;

/// Between spaces: what means something to one parser or another.
const SPLINTERS: &str = "< > </ /> & &#0; &#13; &amp; ; ' '' \" = <![CDATA[ ]]> <!-- -- (* *) /* */ \
    ( ) [ ] , . : # $ * | \\ \\X2\\ \\X0\\ \\S\\ \r \n \t \0 \u{1D} \u{85} \u{A0} é ß ǰ ５ 螺 \u{FEFF} \
    \u{FFFF} 0 -1 1E999 65536 4294967296 99999999999999999999";

/// Random numbers that are the same for a seed on every machine (a 64-bit congruential generator).
pub struct Dice(u64);

impl Dice {
    pub fn new(seed: u64) -> Self {
        Self(seed)
    }

    /// Below `limit`, or 0 if that is 0.
    pub fn below(&mut self, limit: usize) -> usize {
        self.0 = self.0.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1);
        (self.0 >> 33) as usize % limit.max(1)
    }
}

/// Makes one edit.
pub fn mutate(bytes: &mut Vec<u8>, dice: &mut Dice) {
    let is_end: fn(&u8) -> bool = match dice.below(3) {
        0 => |byte| *byte == b'\n',
        _ => |byte| !byte.is_ascii_alphanumeric() && *byte != b'_',
    };
    let (place, other) = (piece(bytes, is_end, dice), piece(bytes, is_end, dice));
    let at = dice.below(bytes.len());
    let splinters: Vec<&str> = SPLINTERS.split(' ').collect();
    let splinter = splinters[dice.below(splinters.len())].as_bytes().to_vec();
    let (place, new) = match dice.below(16) {
        0..=3 => (place, bytes[other].to_vec()),
        4 | 5 => (place.start..place.start, bytes[other].to_vec()),
        6 | 7 => (place, Vec::new()),
        8 | 9 => (place, splinter),
        10 | 11 => (at..at, splinter),
        12 => (at..at, bytes[at..bytes.len().min(at + dice.below(24))].repeat(dice.below(100))),
        13 => (at..at + dice.below(bytes.len() - at + 1), Vec::new()),
        _ => (at..bytes.len().min(at + 1), vec![dice.below(256).to_le_bytes()[0]]),
    };
    bytes.splice(place, new);
}

/// A word or a line, without what ends it.
fn piece(bytes: &[u8], is_end: fn(&u8) -> bool, dice: &mut Dice) -> Range<usize> {
    let at = dice.below(bytes.len());
    let start = bytes[..at].iter().rposition(is_end).map_or(0, |end| end + 1);
    start..bytes[at..].iter().position(is_end).map_or(bytes.len(), |length| at + length)
}
