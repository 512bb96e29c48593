//! Keeps messages short however much they are about.

const MOST_NAMED: usize = 5;
const MOST_SENTENCES: usize = 10;
/// How many assemblies of a cycle are named.
const LONGEST_CYCLE: usize = 20;
/// How many characters of a formula are quoted.
const LONGEST_QUOTE: usize = 80;

/// Such as `a, b, c, d, e and 7 more`.
pub(crate) fn some_of<T: ToString>(things: impl IntoIterator<Item = T>) -> String {
    let mut things = things.into_iter();
    let named: Vec<String> = things.by_ref().take(MOST_NAMED).map(|it| it.to_string()).collect();
    match things.count() {
        0 => named.join(", "),
        more => format!("{} and {more} more", named.join(", ")),
    }
}

/// The first few sentences, and a count of the `others`.
pub(crate) fn first_of(sentences: impl IntoIterator<Item = String>, others: &str) -> Vec<String> {
    let mut sentences = sentences.into_iter();
    let mut first: Vec<String> = sentences.by_ref().take(MOST_SENTENCES).collect();
    match sentences.count() {
        0 => {}
        more => first.push(format!("Further {others}: {more}.")),
    }
    first
}

/// Each of `path` holds the next, and the last holds the first.
pub(super) fn cycle<T: ToString>(mut path: impl ExactSizeIterator<Item = T>) -> String {
    let mut names: Vec<_> = path.by_ref().take(LONGEST_CYCLE).map(|it| it.to_string()).collect();
    names.extend((path.len() > 0).then(|| format!("{} more", path.len())));
    names.extend(names.first().cloned());
    format!("There is a cycle: {}.", names.join(" -> "))
}

/// Such as ``a condition that cannot be worked out, `B = `: it ends too soon``.
pub(super) fn formula_fault(noun: &str, formula: &str, cause: &str) -> String {
    let quoted: String = formula.chars().take(LONGEST_QUOTE).collect();
    let more = if quoted.len() < formula.len() { "..." } else { "" };
    format!("{noun} that cannot be worked out, `{quoted}{more}`: {cause}")
}
