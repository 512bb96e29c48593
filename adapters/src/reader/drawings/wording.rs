//! How the records of drawings give numbers and markings, whichever reader makes them.

use crate::reader::table::restricting;

/// A sheet's, a frame's or a figure's number without the zeros that pad it.
pub fn unpadded(number: &str) -> &str {
    let mut rest = number;
    while let [b'0', b'0'..=b'9', ..] = rest.as_bytes() {
        rest = &rest[1..];
    }
    rest
}

/// The marking of something that shows all that bears these markings. The letters do not nest, so
/// where several restrict, it bears them all.
pub fn strictest<'a>(markings: impl IntoIterator<Item = &'a str>) -> String {
    let mut markings: Vec<&str> = markings.into_iter().map(restricting).collect();
    markings.sort_unstable();
    markings.dedup();
    let strict: Vec<&str> =
        markings.iter().copied().filter(|marking| !matches!(*marking, "" | "A")).collect();
    if markings == ["A"] { "A".to_owned() } else { strict.join("/") }
}
