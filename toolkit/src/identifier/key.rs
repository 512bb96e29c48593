use serde::{Deserialize, Serialize};

use super::tidy;

/// What a site is asked for. Different identifiers may share a key: it finds, and never merges.
#[derive(Debug, Clone, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub struct Key {
    pub kind: KeyKind,
    pub value: String,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum KeyKind {
    Nsn,
    Part,
    Serial,
    Document,
}

impl Key {
    /// The key of a part number, serial or document number.
    pub fn folded(kind: KeyKind, number: &str) -> Self {
        Self { kind, value: fold(number) }
    }
}

/// A number in upper case with nothing but its letters and digits.
pub fn letters_and_digits(text: &str) -> String {
    if text.is_ascii() {
        let mut kept = text.to_ascii_uppercase().into_bytes();
        kept.retain(u8::is_ascii_alphanumeric);
        return String::from_utf8(kept).unwrap_or_default();
    }
    tidy(text).chars().filter(|c| c.is_alphanumeric()).flat_map(char::to_uppercase).collect()
}

/// [`letters_and_digits`] without leading zeros. A number that has neither is its own key.
pub fn fold(number: &str) -> String {
    let mut plain = letters_and_digits(number);
    if plain.is_empty() {
        return tidy(number);
    }
    let zeros = plain.len() - plain.trim_start_matches('0').len();
    if zeros > 0 {
        plain.drain(..zeros.min(plain.len() - 1));
    }
    plain
}
