//! The entities and patterns that EIA-836's business objects share, the common header among them.

use std::borrow::Cow;

use crate::Fault;
use crate::mapping::Patterns;

const SCHEMA: &str = include_str!("../../../schemas/eia836/common.exp");
const PATTERNS: &str = include_str!("../../../schemas/eia836/common.map");

/// A view's schema and the patterns that it may use, with ours if it has `USE FROM eia836`.
pub(super) fn complete<'a>(
    schema: &'a str,
    patterns: &'a Patterns,
) -> Result<(Cow<'a, str>, Cow<'a, Patterns>), Fault> {
    let is_use = |line: &str| {
        let mut words = line.split([' ', '\t', '(', ';']).filter(|word| !word.is_empty());
        ["USE", "FROM", "eia836"]
            .iter()
            .all(|it| words.next().is_some_and(|word| word.eq_ignore_ascii_case(it)))
    };
    if !schema.lines().any(is_use) {
        return Ok((Cow::Borrowed(schema), Cow::Borrowed(patterns)));
    }
    // After the view's own text, so that its faults keep their lines.
    Ok((Cow::Owned(format!("{schema}\n\n{SCHEMA}")), Cow::Owned(patterns.and(PATTERNS)?)))
}
