//! The encodings of strings: the standard's escapes, and the raw bytes that programs write instead.

use std::collections::BTreeSet;

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{Encoding, UTF_8, WINDOWS_1252};

const STRINGS_TO_GUESS_FROM: usize = 2000;

pub fn guess<'a>(statements: impl Iterator<Item = &'a [u8]>) -> &'static Encoding {
    let strings = statements.flat_map(|statement| statement.split(|&byte| byte == b'\''));
    let telling: BTreeSet<&[u8]> = strings.filter(|string| !string.is_ascii()).collect();
    if telling.iter().all(|string| str::from_utf8(string).is_ok()) {
        return UTF_8;
    }
    // A few lone accents mislead the detector.
    let is_western = |string: &&[u8]| {
        !string.iter().any(|byte| (0x81..=0x9F).contains(byte))
            && !string.windows(2).any(|pair| !pair[0].is_ascii() && !pair[1].is_ascii())
    };
    if telling.iter().all(is_western) {
        return WINDOWS_1252;
    }
    let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
    for string in telling.iter().take(STRINGS_TO_GUESS_FROM) {
        detector.feed(string, false);
        detector.feed(b" ", false);
    }
    detector.guess(None, Utf8Detection::Deny)
}

/// A backslash that begins no escape stays, as in the Windows paths that programs write.
pub fn unescape(written: &str) -> String {
    let (mut text, mut rest, mut page) = (String::new(), written, WINDOWS_1252);
    while let Some((before, after)) = rest.split_once('\\') {
        text.push_str(before);
        let (meaning, after) = escape(after, &mut page).unwrap_or(("\\".to_owned(), after));
        text.push_str(&meaning);
        rest = after;
    }
    text + rest
}

/// What the escape after a backslash means, and what follows it.
fn escape<'a>(after: &'a str, page: &mut &'static Encoding) -> Option<(String, &'a str)> {
    let one = |page: &'static Encoding, byte| page.decode_without_bom_handling(&[byte]).0.into();
    match after.as_bytes() {
        [b'\\', ..] => Some(("\\".to_owned(), &after[1..])),
        [b'S', b'\\', byte @ b' '..=b'~', ..] => Some((one(page, byte + 0x80), &after[3..])),
        [b'P', letter @ b'A'..=b'I', b'\\', ..] => {
            *page = Encoding::for_label(format!("iso-8859-{}", letter - b'A' + 1).as_bytes())?;
            Some((String::new(), &after[3..]))
        }
        [b'X', b'\\', ..] => {
            Some((one(WINDOWS_1252, u8::from_str_radix(after.get(2..4)?, 16).ok()?), &after[4..]))
        }
        [b'X', width @ (b'2' | b'4'), b'\\', ..] => {
            let (digits, rest) = after[3..].split_once('\\')?;
            let rest = rest.strip_prefix("X0\\")?;
            let groups = digits.as_bytes().chunks(if *width == b'2' { 4 } else { 8 });
            let mut units = Vec::new();
            for group in groups {
                let code = u32::from_str_radix(str::from_utf8(group).ok()?, 16).ok()?;
                match u16::try_from(code) {
                    Ok(unit) => units.push(unit),
                    Err(_) => {
                        units.extend_from_slice(char::from_u32(code)?.encode_utf16(&mut [0; 2]));
                    }
                }
            }
            Some((String::from_utf16_lossy(&units), rest))
        }
        [b'N', b'\\', ..] => Some((" ".to_owned(), &after[2..])),
        _ => None,
    }
}
