//! Numbers and names as files and people write them.

use crate::space::Vector;

/// Beyond this, a double no longer tells a millionth.
const LARGEST_COORDINATE: f64 = 1_000_000_000.;

/// The value of the attribute `name`.
pub fn number(name: &str, text: &str) -> Result<f64, String> {
    match text.replace('\u{2212}', "-").parse::<f64>() {
        Ok(number) if number.abs() <= LARGEST_COORDINATE => Ok(number),
        Ok(number) if number.is_finite() => Err(format!("{name}={text:?} is beyond a billion")),
        _ => Err(format!("{name}={text:?} is no number; write it as 12.5 or 1.25e1")),
    }
}

/// To six decimals, without the zeros at the end.
pub fn figure(number: f64) -> String {
    rounded(number, 6)
}

pub fn rounded(number: f64, decimals: usize) -> String {
    match format!("{number:.decimals$}").trim_end_matches('0').trim_end_matches('.') {
        "-0" => "0".to_owned(),
        text => text.to_owned(),
    }
}

pub fn place(at: Vector) -> String {
    format!("({}, {}, {})", figure(at.x), figure(at.y), figure(at.z))
}

/// Such as `a, b and c`.
pub fn listed(items: &[String]) -> String {
    match items {
        [all @ .., last] if !all.is_empty() => format!("{} and {last}", all.join(", ")),
        _ => items.concat(),
    }
}

/// Its letters and digits, in lower case.
pub fn plain(name: &str) -> String {
    name.chars().filter(|it| it.is_alphanumeric()).flat_map(char::to_lowercase).collect()
}

/// Those of `upperLimit` or of `point-to-point`, in lower case.
pub fn words_of(text: &str) -> Vec<String> {
    let (mut spaced, mut last) = (String::new(), ' ');
    for letter in text.chars() {
        if letter.is_uppercase() && last.is_lowercase() {
            spaced.push(' ');
        }
        spaced.push(if letter.is_alphanumeric() { letter } else { ' ' });
        last = letter;
    }
    spaced.split_whitespace().map(str::to_lowercase).collect()
}
