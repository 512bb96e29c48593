//! What a constraint may say. Anything else may be a condition, which must not be passed over.

use super::Rule;
use super::formula::HOLDERS;
use crate::OWN_NAMESPACE;
use crate::xml::{Element, Name, XLINK, XML};

const LIMITS: [&str; 6] = ["lowerBound", "upperBound", "value", "tolerance", "unit", "units"];
/// For people to read, as attributes or as children.
const REMARKS: [&str; 6] = ["name", "title", "description", "comment", "note", "label"];
/// Those of XLink count without their prefix too.
const LINKING: [&str; 4] = ["id", "href", "role", "arcrole"];
const LINK_TYPES: [&str; 5] = ["simple", "extended", "locator", "arc", "title"];

fn among(name: &Name, words: &[&str]) -> bool {
    name.is_pml() && words.iter().any(|it| it.eq_ignore_ascii_case(&name.local))
}

/// The first thing that is not understood, such as `the attribute max`.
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
    stray_attribute(constraint, &own)
        .or_else(|| constraint.elements().find_map(|child| stray_child(child, rule)))
}

fn stray_attribute(element: &Element, own: &[&str]) -> Option<String> {
    let mut attributes = element.attributes.iter().enumerate();
    attributes.find_map(|(at, (name, value))| {
        let is_harmless = [XLINK, XML, OWN_NAMESPACE].contains(&&*name.namespace)
            || among(name, &REMARKS)
            || among(name, &LINKING)
            || among(name, &["type"]) && LINK_TYPES.contains(&value.trim());
        // Only the first of `unit` and `units`, or of two spellings, would be read.
        let stem = name.local.trim_end_matches(['s', 'S']);
        let repeats = |(other, _): &(Name, _)| {
            other.is_pml() && other.local.trim_end_matches(['s', 'S']).eq_ignore_ascii_case(stem)
        };
        if is_harmless {
            None
        } else if !among(name, own) {
            Some(format!("the attribute {}", name.local))
        } else {
            element.attributes[..at].iter().any(repeats).then(|| format!("a second {}", name.local))
        }
    })
}

fn stray_child(child: &Element, rule: Rule) -> Option<String> {
    let name = &child.name.local;
    let is_arc = name.starts_with("ARC") || child.xlink("type") == Some("arc");
    let is_link = is_arc || child.xlink("href").is_some() || child.lacks_href();
    let holds_equation = rule == Rule::Equation && among(&child.name, &HOLDERS);
    if among(&child.name, &REMARKS) {
        None
    } else if holds_equation && child.elements().next().is_none()
        || is_link && child.name.is_pml() && child.children.is_empty()
    {
        let own: &[&str] = if is_arc { &["from", "to"] } else { &[] };
        stray_attribute(child, own).map(|it| format!("{it} on {name}"))
    } else {
        Some(format!("the element {name}"))
    }
}
