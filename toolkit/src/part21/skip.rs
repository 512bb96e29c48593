//! Passes over an instance without copying it. Nearly all of a file is geometry, written plainly.

use memchr::{memchr2, memchr3};

/// The digits of any number that fits 64 bits.
const SAFE_DIGITS: usize = 19;

/// What follows the first instance. `None` if that is wanted, is not whole here, or has anything
/// that needs the scanner's care: a comment, an odd string, a name in lower case or on two lines.
pub fn unwanted(bytes: &[u8], wanted: impl Fn(&[u8]) -> bool) -> Option<&[u8]> {
    let (id, rest) = run(bytes.trim_ascii_start().strip_prefix(b"#")?, u8::is_ascii_digit);
    let body = rest.trim_ascii_start().strip_prefix(b"=")?.trim_ascii_start();
    let (entity, rest) = run(body, |byte| matches!(byte, b'A'..=b'Z' | b'0'..=b'9' | b'_'));
    let mut rest = rest.trim_ascii_start().strip_prefix(b"(")?;
    if !(1..=SAFE_DIGITS).contains(&id.len()) || entity.is_empty() || wanted(entity) {
        return None;
    }
    loop {
        rest = match rest.split_at(memchr3(b';', b'\'', b'/', rest)?).1 {
            [b';', after @ ..] => return Some(after),
            [b'\'', b'\'', b',', after @ ..] => after,
            [b'\'', string @ ..] => {
                let after = string[memchr2(b'\'', b';', string)?..].strip_prefix(b"'")?;
                matches!(after.trim_ascii_start(), [b',' | b')', ..]).then_some(after)?
            }
            _ => return None,
        };
    }
}

fn run(bytes: &[u8], belongs: impl Fn(&u8) -> bool) -> (&[u8], &[u8]) {
    bytes.split_at(bytes.iter().position(|byte| !belongs(byte)).unwrap_or(bytes.len()))
}
