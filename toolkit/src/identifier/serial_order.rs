//! The order of serials, as ranges of them mean it.

use std::cmp::Ordering;

use super::{natural_order, tidy};

/// Natural order, in which `sn007` is `SN7`, and a bare `7` is either.
pub fn serial_order(one: &str, other: &str) -> Ordering {
    let plain = |serial: &str| {
        let letters: Vec<char> = tidy(serial).to_uppercase().chars().collect();
        let runs = letters.chunk_by(|one, other| one.is_ascii_digit() == other.is_ascii_digit());
        let unpadded = runs.flat_map(|run| {
            let zeros = run.iter().take_while(|letter| **letter == '0').count();
            &run[zeros.min(run.len() - 1)..]
        });
        unpadded.collect::<String>()
    };
    let is_number = |serial: &str| serial.bytes().all(|byte| byte.is_ascii_digit());
    match (is_number(one), is_number(other)) {
        (true, false) if let Some(other) = after_prefix(other) => {
            natural_order(&plain(one), &plain(other))
        }
        (false, true) if let Some(one) = after_prefix(one) => {
            natural_order(&plain(one), &plain(other))
        }
        _ => natural_order(&plain(one), &plain(other)),
    }
}

/// The number in a serial such as `SN-012`.
fn after_prefix(serial: &str) -> Option<&str> {
    let number = serial.trim_start_matches(|letter: char| !letter.is_ascii_digit());
    Some(number)
        .filter(|number| !number.is_empty() && number.bytes().all(|byte| byte.is_ascii_digit()))
}
