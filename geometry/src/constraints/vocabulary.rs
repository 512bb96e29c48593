//! What a constraint may say. Whatever else could change its meaning must not be passed over.

use super::formula::HOLDERS;
use super::{RULES, Rule};
use crate::kind::Kind;
use crate::remarks::{describes, is_among, is_remark};
use crate::units::Unit;
use crate::words::words_of;
use crate::xml::{Element, Name};

const LIMITS: [&str; 6] = ["lowerBound", "upperBound", "value", "tolerance", "unit", "units"];
/// The attributes that say which sort of constraint or of link it is.
const SORTING: &str = "type kind subtype mode method measure direction sense";
/// The words of a sort that ask for nothing more than the element's name does.
const PLAIN_SORTS: &str = "simple extended locator arc resource con ref pml constraint type \
    dimension dimensional geometric geometrical geometry topology numeric numerical linear \
    angular position positional orientation range interval bounded driving hard required entity \
    both bidirectional unidirectional one two way to";
/// In a name or as a value, these limit what is measured, say how, or switch it off.
const QUALIFIERS: &str = "min max minimum maximum lower upper limit bound tol tolerance offset \
    unit units uom x y z xy xz yz axis along horizontal vertical projected projection radial \
    axial signed opposite reversed inverted negated not midpoint center centre \
    enabled disabled active inactive suppressed deg degree degrees rad radian radians";

fn among(name: &Name, words: &[&str]) -> bool {
    name.is_pml() && words.iter().any(|it| it.eq_ignore_ascii_case(&name.local))
}

/// The first thing that is not understood and may matter, such as `the attribute max`.
pub fn stray(constraint: &Element, rule: Rule) -> Option<String> {
    let mut own = LIMITS.to_vec();
    match rule {
        Rule::Equation => own.extend(HOLDERS),
        Rule::Horizontal | Rule::Vertical => own.push("up"),
        _ => {}
    }
    if among(&constraint.name, &["CONSTRAINT"]) {
        own.push("type");
    }
    if constraint.has_text() && rule != Rule::Equation {
        return Some("text outside a NOTE".to_owned());
    }
    stray_attribute(constraint, &own, rule)
        .or_else(|| constraint.elements().find_map(|child| stray_child(child, rule)))
}

fn stray_attribute(element: &Element, own: &[&str], rule: Rule) -> Option<String> {
    let mut attributes = element.attributes.iter().enumerate();
    attributes.find_map(|(at, (name, value))| {
        let local = &name.local;
        // Only the first of `unit` and `units`, or of two spellings, would be read.
        let stem = local.trim_end_matches(['s', 'S']);
        let repeats = |(other, _): &(Name, _)| {
            other.is_pml() && other.local.trim_end_matches(['s', 'S']).eq_ignore_ascii_case(stem)
        };
        if among(name, own) {
            element.attributes[..at].iter().any(repeats).then(|| format!("a second {local}"))
        } else if describes(name) {
            None
        } else if is_among(local, SORTING) {
            (!is_plain_sort(value, rule)).then(|| format!("{local}={:?}", value.trim()))
        } else {
            may_matter(local, value.trim()).then(|| format!("the attribute {local}"))
        }
    })
}

/// Such as `dimension` or `VERTEX`, and unlike `maximum`.
fn is_plain_sort(value: &str, rule: Rule) -> bool {
    let is_plain = |word: &str| {
        is_among(word, PLAIN_SORTS)
            || Kind::of(word) != Kind::Other
            || RULES.iter().any(|it| it.1 == rule && is_among(word, &it.0.to_lowercase()))
    };
    is_plain(value) || words_of(value).iter().all(|word| is_plain(word))
}

/// For an attribute that is not known.
fn may_matter(name: &str, value: &str) -> bool {
    let is_number = value.chars().find(|it| it.is_alphanumeric()).is_some_and(char::is_numeric);
    is_number
        || Unit::read(value).is_ok()
        || value.starts_with('#')
        || value.contains(['<', '>', '≤', '≥', '°'])
        || is_among(value, QUALIFIERS)
        || words_of(name).iter().any(|word| is_among(word, QUALIFIERS))
        || HOLDERS.iter().any(|it| *it != "text" && it.eq_ignore_ascii_case(name))
}

fn stray_child(child: &Element, rule: Rule) -> Option<String> {
    let name = &child.name.local;
    let is_arc = name.starts_with("ARC") || child.xlink("type") == Some("arc");
    let is_link = is_arc || child.xlink("href").is_some() || child.lacks_href();
    let holds_equation = rule == Rule::Equation && among(&child.name, &HOLDERS);
    if is_remark(child) {
        return None;
    }
    if !(holds_equation || is_link && child.name.is_pml()) {
        return Some(format!("the element {name}"));
    }
    // A remark within an equation's text would be read as part of it.
    if let Some(inner) = child.elements().find(|it| holds_equation || !is_remark(it)) {
        return Some(format!("the element {} in {name}", inner.name.local));
    }
    if child.has_text() && !holds_equation {
        return Some(format!("text in {name}"));
    }
    let own: &[&str] = if is_arc { &["from", "to"] } else { &[] };
    stray_attribute(child, own, rule).map(|it| format!("{it} on {name}"))
}
