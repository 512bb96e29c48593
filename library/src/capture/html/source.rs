//! A page's bytes and its text. Changes are made to the bytes, so that the rest stays as it was.

use std::ops::Range;

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

pub struct Source {
    bytes: Vec<u8>,
    pub text: String,
    pub encoding: &'static Encoding,
    /// Why some letters may be wrong.
    pub doubt: Option<String>,
}

/// ASCII to put in place of a stretch of the text. Each end of the stretch is the text's start, or
/// lies just before or just after an angle bracket.
pub type Edit = (Range<usize>, String);

/// What the bytes themselves settle. It outranks the page's own word, which editors leave behind
/// when they save in another encoding.
pub fn evident_encoding(bytes: &[u8]) -> Option<&'static Encoding> {
    Encoding::for_bom(bytes).map(|(encoding, _)| encoding).or_else(|| match bytes {
        [1..=255, 0, 1..=255, 0, ..] => Some(UTF_16LE),
        [0, 1..=255, 0, 1..=255, ..] => Some(UTF_16BE),
        _ => str::from_utf8(bytes).is_ok().then_some(UTF_8),
    })
}

impl Source {
    pub fn new(bytes: &[u8], declared: Option<&'static Encoding>) -> Self {
        let declared = declared.filter(|it| it.is_ascii_compatible());
        let has_utf_8 = || bytes.utf8_chunks().any(|chunk| !chunk.valid().is_ascii());
        let known = evident_encoding(bytes).or(declared.filter(|it| *it != UTF_8 || has_utf_8()));
        let (text, encoding, is_damaged) = known.unwrap_or_else(|| guess(bytes)).decode(bytes);
        let (name, fix) = (encoding.name(), "Save the page as UTF-8");
        let doubt = if is_damaged {
            Some(format!("some of the page's bytes are not {name}, and read as \u{FFFD}. {fix}"))
        } else if known.is_none() && encoding != WINDOWS_1252 {
            Some(format!("the page's encoding was guessed to be {name}. {fix}"))
        } else {
            None
        };
        Self { bytes: bytes.to_owned(), text: text.into_owned(), encoding, doubt }
    }

    pub fn bytes(&self) -> &[u8] {
        &self.bytes
    }

    /// The edits must not overlap.
    pub fn edited(&self, mut edits: Vec<Edit>) -> Vec<u8> {
        edits.sort_by_key(|(stretch, _)| stretch.start);
        let (mut bytes, mut done) = (Vec::new(), 0);
        for (stretch, ascii) in edits {
            bytes.extend(self.bytes.get(done..self.in_bytes(stretch.start)).unwrap_or_default());
            bytes.extend(ascii.bytes().flat_map(|letter| self.unit(letter)));
            done = self.in_bytes(stretch.end);
        }
        bytes.extend(self.bytes.get(done..).unwrap_or_default());
        bytes
    }

    fn unit(&self, ascii: u8) -> Vec<u8> {
        match self.encoding {
            it if it == UTF_16LE => vec![ascii, 0],
            it if it == UTF_16BE => vec![0, ascii],
            _ => vec![ascii],
        }
    }

    /// In no encoding that is read is an angle bracket part of another character, so the brackets
    /// of the text and of the bytes can be counted off against each other.
    fn in_bytes(&self, offset: usize) -> usize {
        let text = self.text.as_bytes();
        let (at, is_after) = match (offset.checked_sub(1), text.get(offset)) {
            (None, _) => return Encoding::for_bom(&self.bytes).map_or(0, |(_, length)| length),
            (_, Some(b'<' | b'>')) => (offset, false),
            (Some(before), _) => (before, true),
        };
        let earlier = text.iter().take(at).filter(|byte| matches!(byte, b'<' | b'>')).count();
        let (open, close) = (self.unit(b'<'), self.unit(b'>'));
        let units = self.bytes.chunks(open.len()).enumerate();
        let found = units.filter(|(_, unit)| **unit == open || **unit == close).nth(earlier);
        found.map_or(self.bytes.len(), |(index, _)| (index + usize::from(is_after)) * open.len())
    }
}

/// A few degree signs and accents mislead the detector; whole words of another script do not.
fn guess(bytes: &[u8]) -> &'static Encoding {
    if !bytes.windows(4).any(|run| run.iter().all(|byte| !byte.is_ascii())) {
        return WINDOWS_1252;
    }
    let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
    detector.feed(bytes, true);
    detector.guess(None, Utf8Detection::Deny)
}
