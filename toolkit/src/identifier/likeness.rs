//! The ways in which a number or a name can answer a search without being what was typed.

use super::tidy;

/// What is mistaken for each other on a worn plate. The first stands for its group.
const LOOK_ALIKES: [&str; 7] = ["0ODQ", "1IL", "2Z", "5S", "6G", "8B", "UV"];

/// The characters that `c` may be a misreading of, itself among them.
pub fn look_alikes(c: char) -> Vec<char> {
    group_of(c).map_or_else(|| vec![c], |group| group.chars().collect())
}

/// Whether two texts in upper case differ only in look-alike characters, or not at all.
pub fn look_alike(one: &str, other: &str) -> bool {
    let usual = |c: char| group_of(c).and_then(|group| group.chars().next()).unwrap_or(c);
    one.chars().map(usual).eq(other.chars().map(usual))
}

fn group_of(c: char) -> Option<&'static str> {
    LOOK_ALIKES.into_iter().find(|group| group.contains(c))
}

/// The letters and digits of `text` in upper case, with those of its marks that are `kept`.
pub fn plain_with(text: &str, kept: &[char]) -> String {
    let is_kept = |c: &char| c.is_alphanumeric() || kept.contains(c);
    tidy(text).chars().filter(is_kept).flat_map(char::to_uppercase).collect()
}

/// Whether all of `text` fits `pattern`, in which `*` stands for any run of characters.
pub fn fits(pattern: &str, text: &str) -> bool {
    let Some((head, rest)) = pattern.split_once('*') else { return pattern == text };
    let (middle, tail) = rest.rsplit_once('*').unwrap_or(("", rest));
    let between = text.strip_prefix(head).and_then(|text| text.strip_suffix(tail));
    let after = |text: &'_ str| {
        middle.split('*').try_fold(text, |text, piece| Some(text.split_once(piece)?.1)).is_some()
    };
    between.is_some_and(after)
}

/// What a pattern has before its first `*`.
pub fn head_of(pattern: &str) -> &str {
    pattern.split('*').next().unwrap_or_default()
}

/// The runs of letters and digits in a name, in upper case and in order, each once.
pub fn words_of(name: &str) -> Vec<String> {
    words_with(name, &[])
}

/// As [`words_of`], where the marks that are `kept` belong to their words.
pub fn words_with(text: &str, kept: &[char]) -> Vec<String> {
    let text = tidy(text);
    let runs = text.split(|c: char| !c.is_alphanumeric() && !kept.contains(&c));
    let mut words: Vec<String> =
        runs.filter(|run| run.contains(char::is_alphanumeric)).map(str::to_uppercase).collect();
    words.sort();
    words.dedup();
    words
}
