//! A slip of the pen must not publish a design, take its marking off or change its scale. So what
//! seems to speak of those, and would be passed over, refuses the file.

use pdml_toolkit::Fault;
use pdml_toolkit::express::did_you_mean;

use super::restrictions::Restriction;
use super::{OWN_ATTRIBUTES, PINNED, fault, sections};
use crate::OWN_NAMESPACE;
use crate::kind::Kind;
use crate::remarks::is_among;
use crate::units::Unit;
use crate::words::plain;
use crate::xml::{Element, Name, Node};

const UNITS: &str = "unit units uom lengthunit lengthunits unitofmeasure";
/// The attributes in which an element such as SECURITY would give its value.
const VALUES: &str = "value level statement code type";

pub fn refuse(root: &Element) -> Result<(), Fault> {
    refuse_within(root, &mut Vec::new())
}

/// `above` are the elements that hold it, from the root down.
fn refuse_within<'a>(element: &'a Element, above: &mut Vec<&'a Element>) -> Result<(), Fault> {
    let is_root = above.is_empty();
    let of_attributes = || {
        element.attributes.iter().find_map(|(name, value)| {
            if name.namespace == OWN_NAMESPACE {
                of_own(element, &name.local, value, is_root)
            } else {
                of_other(element, name, value, is_root)
            }
        })
    };
    let slip = of_element(element, above).or_else(of_attributes);
    if let Some(cause) = slip.or_else(|| is_root.then(|| contradiction(element)).flatten()) {
        return Err(fault(element, cause));
    }
    above.push(element);
    element.elements().try_for_each(|child| refuse_within(child, above))?;
    above.pop();
    Ok(())
}

fn of_element(element: &Element, above: &[&Element]) -> Option<String> {
    let advice = if seems_ours(&element.name) || is_restriction(element, above) {
        "Say who may see the file with pdml:published, pdml:distribution and \
         pdml:exportControlled, as attributes of the root"
    } else if is_unit(element, above) {
        "Remove it, and write pdml:units on the root element, as in pdml:units=\"in\""
    } else {
        return None;
    };
    Some(format!("this element would be passed over. {advice}"))
}

fn is_restriction(element: &Element, above: &[&Element]) -> bool {
    let Some(restriction) = Restriction::named(&element.name.local) else {
        // As in `<PROPERTY name="classification" value="SECRET"/>`.
        let Some(named) = element.attribute("name").and_then(Restriction::named) else {
            return false;
        };
        let text = element.has_text().then(|| element.text());
        let value = element.attribute("value").or(text.as_deref());
        return value.is_some_and(|it| named.restricts(it, false));
    };
    let is_of_file = above.len() == 1 && is_bare(element);
    match &values(element, is_of_file)[..] {
        [] => restriction.needs_no_value(),
        values => values.iter().any(|value| restriction.restricts(value, is_of_file)),
    }
}

fn is_unit(element: &Element, above: &[&Element]) -> bool {
    let Some(parent) = above.last().filter(|_| names_unit(&element.name)) else { return false };
    let is_heading = |it: &&Element| it.id().is_none() && Kind::of(&it.name.local) == Kind::Other;
    // Deeper down it may be that of a mass, or of a feature's own numbers.
    above.len() == 1 && is_bare(element)
        || values(element, true).iter().any(|it| Unit::read(it).is_ok())
            && (above[1..].iter().all(is_heading) || governs_lengths(parent))
}

fn names_unit(name: &Name) -> bool {
    name.local.starts_with(['u', 'U', 'l', 'L']) && is_among(&name.local, UNITS)
}

/// It has no id and no link, so it is no feature.
fn is_bare(element: &Element) -> bool {
    element.id().is_none() && element.walk().all(|it| it.xlink("href").is_none())
}

/// The texts within an element, and the values of all attributes there or of the likely ones.
fn values(element: &Element, takes_all: bool) -> Vec<&str> {
    let attributes = element.attributes.iter();
    let attributes = attributes.filter(|(name, _)| takes_all || is_among(&name.local, VALUES));
    let inner = element.children.iter().flat_map(|node| match node {
        Node::Text(text) => vec![text.trim()],
        Node::Element(child) => values(child, takes_all),
    });
    attributes.map(|(_, value)| value.trim()).chain(inner).filter(|it| !it.is_empty()).collect()
}

fn of_own(element: &Element, name: &str, value: &str, is_root: bool) -> Option<String> {
    Some(if name == PINNED {
        return None;
    } else if !OWN_ATTRIBUTES.contains(&name) {
        format!("there is no attribute pdml:{name}{}", did_you_mean(name, OWN_ATTRIBUTES))
    } else if is_root {
        return None;
    } else if name != "published" {
        format!("pdml:{name} belongs on the root element, and holds for the whole file")
    } else if element.id().is_none() || sections::is_section(element) {
        "pdml:published belongs on an entity that has an id".to_owned()
    } else if value != "true" {
        "an entity can only be pdml:published=\"true\"; those without it stay private".to_owned()
    } else {
        return None;
    })
}

fn of_other(element: &Element, name: &Name, value: &str, is_root: bool) -> Option<String> {
    let Name { namespace, prefix, local } = name;
    if seems_ours(name) {
        return Some(format!(
            "{prefix}:{local} is in the namespace {namespace:?}, and would be passed over; \
             write xmlns:{prefix}=\"{OWN_NAMESPACE}\""
        ));
    }
    let is_read = |own: &str| is_root && name.is_pml() && local.eq_ignore_ascii_case(own);
    let restricts = |it: Restriction| {
        it.restricts(value, is_root) || sections::is_section(element) && it.restricts(value, true)
    };
    let own = match Restriction::named(local) {
        Some(it) if !is_read(it.own) && restricts(it) => it.own,
        // A VECTOR may say whether its length is one.
        None if names_unit(name)
            && !is_among(value, "true false")
            && !(is_read("unit") || is_read("units"))
            && (is_root || governs_lengths(element)) =>
        {
            "units"
        }
        _ => return None,
    };
    let written = if prefix.is_empty() { local.to_string() } else { format!("{prefix}:{local}") };
    let place = match (is_root, own) {
        (true, _) => "",
        (false, "published") => "=\"true\" on each entity that others may have",
        (false, _) => " on the root element, where it holds for the whole file",
    };
    Some(format!(
        "the attribute {written} would be passed over. Remove it, or write pdml:{own}{place}"
    ))
}

/// The root may leave our prefix out, so it can say one thing twice.
fn contradiction(root: &Element) -> Option<String> {
    let spellings: [&[&str]; 4] =
        [&["published"], &["distribution"], &["exportControlled"], &["units", "unit"]];
    spellings.into_iter().find_map(|spellings| {
        let stated = root.attributes.iter().filter(|(name, _)| {
            (name.is_pml() || name.namespace == OWN_NAMESPACE)
                && spellings.iter().any(|it| it.eq_ignore_ascii_case(&name.local))
        });
        let mut values = stated.map(|(_, value)| value.trim());
        let first = values.next()?;
        let name = spellings[0];
        values.any(|it| it != first).then(|| format!("{name} has two values; keep pdml:{name}"))
    })
}

fn seems_ours(name: &Name) -> bool {
    name.prefix.eq_ignore_ascii_case("pdml") || plain(&name.namespace).starts_with("urnpdml")
}

/// A constraint may have a unit of its own, and so may a feature, whose numbers are not read.
fn governs_lengths(element: &Element) -> bool {
    let is_shape = |it: &Element| {
        !matches!(Kind::of(&it.name.local), Kind::Other | Kind::Constraint)
            || Kind::of_role(&it.name.local) == Kind::Part
    };
    Kind::of(&element.name.local) != Kind::Constraint
        && (sections::is_section(element) || element.walk().any(is_shape))
}
