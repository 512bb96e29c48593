//! Single values, and when two spellings are one value.

use std::collections::{BTreeMap, BTreeSet};

use bigdecimal::BigDecimal;
use jiff::civil::Date;
use pdml_toolkit::Text;
use pdml_toolkit::access::assertions::{Attribute, Valued};
use pdml_toolkit::access::revisions::{Approval, revision_order};
use pdml_toolkit::codes;
use pdml_toolkit::identifier::{StockNumber, fold, tidy};

use super::{Holding, Point};
use crate::structure::quantity;

pub(super) fn compare(copy: &Holding, masters: &[&Holding]) -> Vec<Point> {
    let theirs = by_field(masters.iter().flat_map(|it| &it.values));
    let mut points = Vec::new();
    for (field, own) in by_field(&copy.values) {
        let attribute = &own[0].attribute;
        let Some(theirs) = theirs.get(&field) else {
            // A master that names no replacement says that there is none.
            if *attribute == Attribute::ReplacedBy {
                points.push(Point::only_in_copy(label(attribute), &joined(&own)));
            }
            continue;
        };
        let is_stray = |it: &&Valued| !theirs.iter().any(|to| agree(attribute, &it.text, &to.text));
        let strays: Vec<&Valued> = own.iter().copied().filter(is_stray).collect();
        if !strays.is_empty() {
            points.push(Point {
                dates: [&strays, theirs]
                    .map(|all| all.iter().filter_map(|it| it.date.clone()).max()),
                ..Point::differs(label(attribute), &joined(&strays), &joined(theirs))
            });
        }
    }
    points
}

/// Of a history of prices or of locations, only the latest counts.
fn by_field<'a>(values: impl IntoIterator<Item = &'a Valued>) -> BTreeMap<String, Vec<&'a Valued>> {
    let mut attributes: BTreeMap<&Attribute, Vec<&Valued>> = BTreeMap::new();
    for value in values {
        attributes.entry(&value.attribute).or_default().push(value);
    }
    let mut fields: BTreeMap<String, Vec<&Valued>> = BTreeMap::new();
    for (attribute, mut values) in attributes {
        let day = |it: &Valued| day(it.date.as_deref()?);
        let latest = values.iter().filter_map(|it| day(it)).max();
        if *attribute != Attribute::ReplacedBy {
            values.retain(|it| day(it).is_none() || day(it) == latest);
        }
        fields.entry(label(attribute).to_lowercase()).or_default().append(&mut values);
    }
    fields
}

fn joined(values: &[&Valued]) -> String {
    let texts: BTreeSet<&str> = values.iter().map(|it| it.text.as_str()).collect();
    Vec::from_iter(texts).join("; ")
}

pub(super) fn label(attribute: &Attribute) -> String {
    match attribute {
        Attribute::Name => "name",
        Attribute::Description => "description",
        Attribute::Version => Point::REVISION,
        Attribute::SupplyClass => "supply class",
        Attribute::ReplacedBy => "replaced by",
        Attribute::Price(_) => "price",
        Attribute::Named(name) => name,
        Attribute::InstalledIn => "installed in",
        Attribute::ApprovalStatus => "approval status",
        Attribute::RevisionDate => "date",
        Attribute::ReleaseDate => "release date",
        Attribute::SheetCount => "number of sheets",
        Attribute::SheetRevision(sheet) => return format!("revision of sheet {sheet}"),
        Attribute::SheetSize(sheet) => return format!("size of sheet {sheet}"),
    }
    .to_owned()
}

pub(super) fn agree(attribute: &Attribute, one: &str, other: &str) -> bool {
    let number = |text: &str| quantity::number(text.trim());
    match attribute {
        _ if one == other => true,
        Attribute::Version | Attribute::SheetRevision(_) => revision(one) == revision(other),
        Attribute::InstalledIn => fold(one) == fold(other),
        Attribute::ReplacedBy => StockNumber::stated(one).key() == StockNumber::stated(other).key(),
        Attribute::Price(_) | Attribute::SheetCount => {
            let both: Option<(BigDecimal, BigDecimal)> = number(one).zip(number(other));
            both.map_or_else(|| is_same_wording(one, other), |(one, other)| one == other)
        }
        Attribute::ApprovalStatus => {
            let [own, others] = [one, other].map(Approval::of_status);
            own == others && own != Approval::Unstated || is_same_wording(one, other)
        }
        Attribute::RevisionDate | Attribute::ReleaseDate => match (day(one), day(other)) {
            (None, None) => is_same_wording(one, other),
            // A date in some other form cannot be held against this one.
            (one, other) => one.zip(other).is_none_or(|(one, other)| one == other),
        },
        Attribute::Named(list) => {
            let means = |code: &str, words: &str| {
                codes::meaning(list, code).is_some_and(|it| is_same_wording(&it, words))
            };
            is_same_wording(one, other) || means(one, other) || means(other, one)
        }
        _ => is_same_wording(one, other),
    }
}

/// One spelling for each revision: `-` and `NC` are both the first issue, and `01` is `1`.
pub(super) fn revision(name: &str) -> Text {
    let name = tidy(name).to_uppercase();
    if revision_order(Some(&name), Some("0")).is_lt() {
        return Text::new_static("-");
    }
    let is_padded = name.bytes().all(|it| it.is_ascii_digit());
    if is_padded { fold(&name) } else { name }.into()
}

pub(super) fn day(text: &str) -> Option<Date> {
    let text = text.trim();
    text.get(..10).unwrap_or(text).parse().ok()
}

/// Case, punctuation and the order of words mean nothing: `WASHER,LOCK` is a lock washer. Figures
/// and their order do, and so does the order of words among them.
fn is_same_wording(one: &str, other: &str) -> bool {
    let [mut one, mut other] = [one, other].map(tokens);
    let is_figure = |token: &String| token.contains(|c: char| c.is_numeric());
    let run = |tokens: &[String]| -> String {
        tokens.iter().map(|it| if is_figure(it) { format!("<{it}>") } else { it.clone() }).collect()
    };
    if run(&one) == run(&other) {
        return true;
    }
    one.sort();
    other.sort();
    one == other && one.iter().filter(|it| is_figure(it)).count() < 2
}

/// Words in capitals, and figures with their signs, points and fraction bars.
fn tokens(text: &str) -> Vec<String> {
    let letters: Vec<char> = tidy(text).to_uppercase().chars().collect();
    let mut tokens: Vec<String> = Vec::new();
    let mut last = None;
    for (at, letter) in letters.iter().enumerate() {
        let before = letters.get(at.wrapping_sub(1)).copied().unwrap_or(' ');
        let belongs = letters.get(at + 1).is_some_and(|next| next.is_numeric())
            && match letter {
                '.' => !before.is_alphabetic(),
                '/' => before.is_numeric(),
                '-' => before == ' ',
                _ => false,
            };
        let is_figure = letter.is_numeric() || belongs;
        let class = (is_figure || letter.is_alphabetic()).then_some(is_figure);
        match tokens.last_mut() {
            _ if class.is_none() => {}
            Some(token) if class == last => token.push(*letter),
            _ => tokens.push(letter.to_string()),
        }
        last = class;
    }
    tokens
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn spelling_is_no_difference_and_a_figure_is() {
        let unit = Attribute::Named("unit of issue".into());
        for (attribute, one, other, agrees) in [
            (&Attribute::Name, "WASHER,LOCK", "Lock washer", true),
            (&Attribute::Name, "LOCKWASHER", "lock-washer", true),
            (&Attribute::Name, "BOLT M6x20", "Bolt, M6 X 20", true),
            (&Attribute::Name, "WASHER,LOCK", "WASHER,FLAT", false),
            (&Attribute::Name, "SHIM 1.5", "SHIM 15", false),
            (&Attribute::Name, "SHIM .5", "SHIM 5", false),
            (&Attribute::Name, "PLATE 2 X 10", "PLATE 10 X 2", false),
            (&Attribute::Name, "PIN 1/4", "PIN 14", false),
            (&Attribute::Name, "SEAL -40 C", "SEAL 40 C", false),
            (&unit, "EA", "Each", true),
            (&unit, "EA", "HD", false),
            (&Attribute::Price(None), "41.5", "41.50", true),
            (&Attribute::Price(None), "41.5", "4.15", false),
            (&Attribute::Version, "NC", "-", true),
            (&Attribute::Version, "01", "1", true),
            (&Attribute::Version, "1.10", "11.0", false),
            (&Attribute::ApprovalStatus, "Released", "approved", true),
            (&Attribute::ApprovalStatus, "Released", "superseded", false),
            (&Attribute::RevisionDate, "2019-03-01T00:00:00", "20190301", true),
            (&Attribute::RevisionDate, "2019-03-01", "2019-03-02", false),
        ] {
            assert_eq!(agree(attribute, one, other), agrees, "{one} and {other}");
        }
    }
}
