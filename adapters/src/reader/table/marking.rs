//! A row's marking, from all the columns that restrict it.

use pdml_toolkit::marking::{Marking, NOT_CONTROLLED, UNLIMITED_RIGHTS};

use super::column::{Column, among, words};

const PUBLIC: &str = "approved for public release distribution is unlimited";
pub const EXPORT_CONTROLLED: &str = "export controlled";
/// The words by which a column that is headed only `Classification` is about security.
const CLASSES: &str = "secret confidential classified restricted cui fouo sbu sensitive noforn ts";

/// The columns that make up a marking, in every kind of table.
pub const MARKINGS: [Column; 8] = [
    Column::Distribution,
    Column::ExportControl,
    Column::Itar,
    Column::Eccn,
    Column::Noforn,
    Column::DataRights,
    Column::SecurityLevel,
    Column::Classification,
];

/// Even a spreadsheet error counts as a marking, so that it makes nothing public.
pub fn of_row<'a>(cell: impl Fn(Column) -> Option<&'a str>) -> String {
    let mut parts = Vec::from_iter(cell(Column::Distribution).map(marking));
    let stated = |column| cell(column).filter(|text| !is_blank(text));
    let restricts = |name, text: &str| !Marking::of_property(name, text).is_public();

    let exports = [Column::ExportControl, Column::Itar, Column::Eccn].map(stated);
    let is_controlled = |text: &&str| {
        let words = words(text).join(" ");
        !matches!(
            words.as_str(),
            "ear99" | "ear 99" | "nlr" | "non itar" | "not itar" | NOT_CONTROLLED
        ) && restricts("export control", text)
    };
    let is_controlled = exports.iter().flatten().any(is_controlled);
    parts.extend(is_controlled.then(|| EXPORT_CONTROLLED.to_owned()));
    let is_noforn =
        stated(Column::Noforn).is_some_and(|it| restricts("foreign release barred", it));
    parts.extend(is_noforn.then(|| "no foreign release".to_owned()));

    let is_class = |text: &&str| words(text).iter().any(|word| among(CLASSES, word));
    let classes = [stated(Column::SecurityLevel), stated(Column::Classification).filter(is_class)];
    let classes = classes.into_iter().flatten().filter(|text| restricts("security level", text));
    parts.extend(classes.map(|class| format!("security class {class}")));

    let rights = stated(Column::DataRights).map(|it| (it, Marking::of_property("data rights", it)));
    parts.extend(rights.map(|(text, rights)| match rights {
        Marking::PUBLIC => UNLIMITED_RIGHTS.to_owned(),
        rights if rights.is_unknown() => format!("data rights {text}"),
        rights => rights.to_field().trim_start_matches("A; ").to_owned(),
    }));
    // What is not under ITAR may yet be under other controls.
    let is_cleared = !is_controlled && (exports[0].is_some() || exports[2].is_some());
    parts.extend(is_cleared.then(|| NOT_CONTROLLED.to_owned()));
    parts.join("; ")
}

/// Not so `TBD`, `?` or `#N/A`: what nobody knows is no release.
fn is_blank(text: &str) -> bool {
    let words = words(text).concat();
    text.chars().all(|c| "-–—".contains(c))
        || !text.starts_with('#')
            && !words.is_empty()
            && among("na nan nil none null notapplicable", &words)
}

/// A row's marking, less its words on what does not restrict it.
pub fn restricting(marking: &str) -> &str {
    [NOT_CONTROLLED, UNLIMITED_RIGHTS].iter().fold(marking, |rest, words| {
        rest.strip_suffix(words).map_or(rest, |rest| rest.trim_end_matches("; "))
    })
}

/// Whether a notice says that data is export controlled.
pub fn speaks_of_export_control(text: &str) -> bool {
    let words = words(text);
    (0..words.len()).any(|at| {
        let word = |at: usize| words.get(at).map_or("", String::as_str);
        let is_it = word(at) == "itar"
            || word(at) == "export"
                && among("control controlled controls administration", word(at + 1));
        is_it && !words[at.saturating_sub(3)..at].iter().any(|word| among("not non no", word))
    })
}

/// A distribution statement's letter, or else the marking as it is.
pub fn marking(text: &str) -> String {
    let words = words(text);
    let lead = words.iter().take_while(|word| among("distribution statement", word)).count();
    let is_letter = |word: &str| among("a b c d e f", word);
    match &words[lead..] {
        [letter] if is_letter(letter) => letter.to_uppercase(),
        // Other words may restrict it further, as in `A, export controlled` or `A/D`.
        [letter, rest @ ..] if letter == "a" && rest.iter().all(|word| among(PUBLIC, word)) => {
            "A".to_owned()
        }
        [letter, next, verb, ..]
            if is_letter(letter)
                && letter != "a"
                && next == "distribution"
                && verb == "authorized" =>
        {
            let letter = letter.to_uppercase();
            if speaks_of_export_control(text) {
                format!("{letter}; {EXPORT_CONTROLLED}")
            } else {
                letter
            }
        }
        _ => text.trim().to_owned(),
    }
}

/// Whether whoever may see a record marked `marking` may also see one marked `other`.
pub fn may_mention(marking: &str, other: &str) -> bool {
    let other = restricting(other);
    matches!(other, "" | "A")
        || marking.strip_prefix(other).is_some_and(|rest| rest.is_empty() || rest.starts_with("; "))
}
