use std::fmt;

use super::{IdentifierError, Key, KeyKind, is_placeholder, is_rounded, letters_and_digits, tidy};
use crate::Text;

/// A national stock number, a bare NIIN, or a local number that stands where an NSN would.
#[derive(Debug, Clone, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum StockNumber {
    /// The nine digits of the NIIN identify the item; its supply class can change.
    National { class: Option<Text>, niin: Text },
    /// A number with letters, which means something only at the site that made it up.
    Local(Text),
}

impl StockNumber {
    /// Reads 13 digits, perhaps with an MMAC after them; the 11 of before 1974; a NIIN, whose
    /// leading zeros may be lost; or a local number.
    ///
    /// Dashes, dots and spaces may stand anywhere in a whole NSN or NIIN. Zeros are supplied only
    /// if they stand where an NSN has them: `10-24` is no NIIN, nor `5310-00-637-95` an old number.
    pub fn parse(text: &str) -> Result<Self, IdentifierError> {
        if let Some(number) = Self::usual(text) {
            return Ok(number);
        }
        let text = tidy(text).to_ascii_uppercase();
        if text.is_empty() {
            return Err(IdentifierError::Empty);
        }
        if is_rounded(&text) {
            return Err(IdentifierError::Rounded(text));
        }
        let text = without_cell_format(&text);
        let refusal = || IdentifierError::NotAStockNumber(text.to_owned());
        if !text.bytes().all(|b| b.is_ascii_alphanumeric() || b"-., /_".contains(&b)) {
            return Err(refusal());
        }
        let plain = letters_and_digits(text);
        let digits = plain.bytes().take_while(u8::is_ascii_digit).count();
        let national = |class: Option<&str>, niin: &str| {
            Ok(Self::National { class: class.map(Text::from), niin: format!("{niin:0>9}").into() })
        };
        let groups: Vec<usize> =
            text.split(['-', '.', ' ', '/', '_']).map(str::len).filter(|n| *n > 0).collect();
        let old = matches!(groups[..], [_] | [4, 7] | [4, 3, 4]);
        let short = matches!(groups[..], [_] | [3, 4] | [1, 3, 4]);
        match (plain.len(), digits) {
            (13, 13) => national(Some(&plain[..4]), &plain[4..]),
            (11, 11) if old => national(Some(&plain[..4]), &plain[4..]),
            (15, 13) => national(Some(&plain[..4]), &plain[4..13]),
            (12, 12) if groups == [4, 1, 3, 4] => national(Some(&plain[..4]), &plain[4..]),
            (9, 9) => national(None, &plain),
            (length @ 1..=8, _) if digits == length && short => national(None, &plain),
            (length @ 7..=15, 4..) if digits < length => {
                Ok(Self::Local(local_spelling(text, &plain)))
            }
            (9, _) if plain.bytes().any(|b| b.is_ascii_digit()) => Ok(Self::Local(text.into())),
            _ => Err(refusal()),
        }
    }

    /// Nearly every number is a whole NSN or NIIN, with all its dashes or none.
    fn usual(text: &str) -> Option<Self> {
        const FORMS: [&[u8]; 4] =
            [b"0000-00-000-0000", b"0000000000000", b"00-000-0000", b"000000000"];
        let form = FORMS.iter().find(|form| form.len() == text.len())?;
        let (mut digits, mut count) = ([0; 13], 0);
        for (byte, wanted) in text.bytes().zip(*form) {
            match (wanted, byte) {
                (b'0', b'0'..=b'9') => (digits[count], count) = (byte, count + 1),
                (b'-', b'-') => {}
                _ => return None,
            }
        }
        let (class, niin) = str::from_utf8(&digits[..count]).ok()?.split_at(count - 9);
        let class = (!class.is_empty()).then(|| Text::new_inline(class));
        Some(Self::National { class, niin: Text::new_inline(niin) })
    }

    /// As [`Self::parse`], but what is no stock number is kept as a local one, so that it is not lost.
    pub fn stated(text: &str) -> Self {
        Self::parse(text).unwrap_or_else(|_| Self::Local(tidy(text).into()))
    }

    /// Whether `text` only says that there is no stock number: `N/A`, `NSL`, or all zeros or nines.
    pub fn is_placeholder(text: &str) -> bool {
        const WORDS: [&str; 7] =
            ["NSL", "NONSN", "NOTASSIGNED", "NOTLISTED", "NOTSTOCKED", "NONSTOCK", "PENDING"];
        // None of them has any digit but 0 and 9.
        if text.bytes().any(|byte| matches!(byte, b'1'..=b'8')) {
            return false;
        }
        let plain = letters_and_digits(text);
        let is_all = |filler: char| plain.chars().all(|c| c == filler);
        is_placeholder(text)
            || WORDS.contains(&plain.as_str())
            || is_all('0')
            || (plain.len() >= 9 && (is_all('9') || is_all('X')))
    }

    /// The four-digit federal supply class, where the number has one.
    pub fn class(&self) -> Option<&str> {
        match self {
            Self::National { class, .. } => class.as_deref(),
            Self::Local(text) => {
                text.get(..4).filter(|class| class.bytes().all(|b| b.is_ascii_digit()))
            }
        }
    }

    /// The two digits that name the country which catalogued the item.
    pub fn country(&self) -> Option<&str> {
        match self {
            Self::National { niin, .. } => niin.get(..2),
            Self::Local(_) => None,
        }
    }

    pub fn is_local(&self) -> bool {
        matches!(self, Self::Local(_))
    }

    pub fn key(&self) -> Key {
        let value = match self {
            Self::National { niin, .. } => niin.as_str().to_owned(),
            Self::Local(text) => Some(letters_and_digits(text))
                .filter(|key| !key.is_empty())
                .unwrap_or_else(|| text.to_string()),
        };
        Key { kind: KeyKind::Nsn, value }
    }
}

/// Drops the apostrophe that marks a cell as text, and the decimals of `6379541.0`.
fn without_cell_format(text: &str) -> &str {
    let text = text.trim_start_matches(['\'', '`']);
    let is_whole = |number: &&str| number.bytes().all(|b| b.is_ascii_digit() || b == b',');
    let whole = [".0", ".00", ",0", ",00"].iter().find_map(|zeros| text.strip_suffix(zeros));
    whole.filter(is_whole).unwrap_or(text)
}

/// Thirteen characters are printed as an NSN is; anything else keeps the dashes that it came with.
fn local_spelling(text: &str, plain: &str) -> Text {
    if plain.len() == 13 {
        format!("{}-{}-{}-{}", &plain[..4], &plain[4..6], &plain[6..9], &plain[9..]).into()
    } else {
        text.into()
    }
}

impl fmt::Display for StockNumber {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::National { class, niin } => {
                if let Some(class) = class {
                    f.write_str(class)?;
                    f.write_str("-")?;
                }
                let pieces = [&niin[..2], "-", &niin[2..5], "-", &niin[5..]];
                pieces.into_iter().try_for_each(|piece| f.write_str(piece))
            }
            Self::Local(text) => f.write_str(text),
        }
    }
}
