use std::fmt;

use super::{IdentifierError, tidy};
use crate::Text;

/// A Commercial and Government Entity code: who issued a part or document number.
#[derive(Debug, Clone, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Cage(Text);

impl Cage {
    /// Reads five letters and digits, or fewer digits whose leading zeros a spreadsheet dropped.
    pub fn parse(text: &str) -> Result<Self, IdentifierError> {
        if Self::is_usual(text) {
            return Ok(Self(Text::new_inline(text)));
        }
        let code = tidy(text).trim_start_matches(['`', '\'']).to_ascii_uppercase();
        match code.len() {
            0 => Err(IdentifierError::Empty),
            5 if code.bytes().all(|b| b.is_ascii_alphanumeric()) => Ok(Self(code.into())),
            1..=4 if code.bytes().all(|b| b.is_ascii_digit()) => {
                Ok(Self(format!("{code:0>5}").into()))
            }
            _ => Err(IdentifierError::NotACage(text.trim().to_owned())),
        }
    }

    /// Whether `text` is a code, spelt as [`Self::as_str`] would spell it.
    #[inline]
    pub(crate) fn is_usual(text: &str) -> bool {
        text.len() == 5 && text.bytes().all(|b| b.is_ascii_digit() || b.is_ascii_uppercase())
    }

    pub fn as_str(&self) -> &str {
        &self.0
    }
}

impl fmt::Display for Cage {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}
