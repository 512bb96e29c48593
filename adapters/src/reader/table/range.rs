//! A range of serials in one cell.

use pdml_toolkit::identifier::serial_order;

/// The ends of `1-10`, `001 thru 010`, `11 and up` or `7`. `None` where that is in doubt.
pub fn ends(text: &str) -> Option<(&str, &str)> {
    const BETWEEN: [&str; 7] = [" through ", " thru ", " to ", " - ", "..", "–", "—"];
    const ONWARDS: [&str; 8] =
        [" and up", " & up", " and on", " & on", " and subs", " & subs", "-up", "+"];
    let lower = text.to_ascii_lowercase();
    let is_one = |end: &str| !end.is_empty() && !end.contains([' ', ',', ';', '&']);
    if let Some(first) = ONWARDS.iter().find_map(|words| lower.strip_suffix(words)) {
        return Some((text[..first.len()].trim(), "")).filter(|it| is_one(it.0));
    }
    let worded = BETWEEN.iter().find_map(|word| Some((lower.find(word)?, word.len())));
    let (first, last) = match worded {
        Some((at, length)) => (text[..at].trim(), text[at + length..].trim()),
        None if !text.contains('-') => {
            (text.contains(|c: char| c.is_ascii_digit())).then_some((text, text))?
        }
        None => halves(text)?,
    };
    (is_one(first) && is_one(last)).then_some((first, last))
}

/// A dash may also be part of one serial, as in `60-0001` or `SN-7`.
fn halves(text: &str) -> Option<(&str, &str)> {
    let dashes: Vec<_> = text.match_indices('-').map(|(at, _)| at).collect();
    let middle = *dashes.get(dashes.len() / 2)?;
    let (first, last) = (&text[..middle], &text[middle + 1..]);
    let letters = |end: &str| end.replace(|c: char| c.is_ascii_digit(), "");
    let is_padded_alike = first.len() == last.len() || !last.starts_with('0');
    (letters(first) == letters(last) && is_padded_alike && serial_order(first, last).is_le())
        .then_some((first, last))
}
