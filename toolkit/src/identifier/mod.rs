//! The numbers that people hold: stock numbers, CAGE codes, part numbers, serials and document
//! numbers.
//!
//! Identifiers are text. Each keeps the spelling that its source gave it, which is its identity, and
//! has a [`Key`] without case, punctuation or leading zeros, which is only for finding it.

mod cage;
mod key;
mod likeness;
mod number;
mod order;
mod query;
mod scan;
mod serial_order;
mod stock_number;
mod unit;

pub use cage::Cage;
pub use key::{Key, KeyKind, fold, letters_and_digits};
pub use likeness::{fits, head_of, look_alike, look_alikes, plain_with, words_of, words_with};
pub use number::{DocumentNumber, PartNumber, Serial, same_but_for_spelling};
pub use order::natural_order;
pub use query::{LONGEST_QUERY, Query};
pub use scan::printable;
pub use serial_order::serial_order;
pub use stock_number::StockNumber;
pub use unit::UnitName;

/// Why some text is not the identifier that it was meant to be.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
pub enum IdentifierError {
    #[error("nothing was given. Type an NSN, a part number, a serial or a document number")]
    Empty,
    #[error(
        "the query has {0} characters, and no number has more than {LONGEST_QUERY}. Type one number"
    )]
    TooLong(usize),
    #[error(
        "\"{0}\" is a long number that a spreadsheet has rounded, and its last digits are lost. \
         Format the column as text, enter or import the numbers again, and export it anew"
    )]
    Rounded(String),
    #[error(
        "\"{0}\" is not a stock number: an NSN has 13 digits, as in 5310-00-637-9541, and a NIIN has 9"
    )]
    NotAStockNumber(String),
    #[error("\"{0}\" is not a CAGE code, which has five letters and digits, as in 96906")]
    NotACage(String),
    #[error(
        "this scanned label has no UII, serial or part number in format 05, 06 or 12. Scan it \
         again, or type the numbers on it"
    )]
    NotALabel,
}

/// Undoes what word processors and web pages do to a number: other dashes, other spaces, invisible
/// marks and full-width digits. Runs of spaces become one, and those at the ends go.
pub fn tidy(text: &str) -> String {
    if text.bytes().all(|byte| byte.is_ascii_graphic()) {
        return text.to_owned();
    }
    let plain: String = text
        .chars()
        .filter_map(|c| match c {
            '\u{2010}'..='\u{2015}' | '\u{2212}' | '\u{FE58}' | '\u{FE63}' => Some('-'),
            '\u{AD}'
            | '\u{200B}'..='\u{200F}'
            | '\u{202A}'..='\u{202E}'
            | '\u{2060}'
            | '\u{2066}'..='\u{2069}'
            | '\u{FEFF}' => None,
            '\u{FF01}'..='\u{FF5E}' => char::from_u32(u32::from(c) - 0xFEE0),
            c if c.is_control() => Some(' '),
            c => Some(c),
        })
        .collect();
    plain.split_whitespace().collect::<Vec<_>>().join(" ")
}

/// Whether `text` is a number as a spreadsheet shows one that it has rounded: `5.31001E+12`.
///
/// The sign is required, since `1E234` is a CAGE code and a part number.
pub fn is_rounded(text: &str) -> bool {
    if !text.contains('+') {
        return false;
    }
    let digits = |text: &str| !text.is_empty() && text.bytes().all(|b| b.is_ascii_digit());
    let text = text.trim().to_ascii_uppercase();
    let Some((mantissa, exponent)) = text.split_once("E+") else { return false };
    let (whole, fraction) = mantissa.split_once(['.', ',']).unwrap_or((mantissa, "0"));
    whole.len() == 1 && digits(whole) && digits(fraction) && digits(exponent)
}

/// Whether a cell only says that there is no value.
pub fn is_placeholder(text: &str) -> bool {
    const WORDS: [&str; 10] =
        ["", "NULL", "NA", "NONE", "NIL", "UNK", "UNKNOWN", "TBD", "NOTAPPLICABLE", "NOTAVAILABLE"];
    WORDS.contains(&letters_and_digits(text).as_str())
}
