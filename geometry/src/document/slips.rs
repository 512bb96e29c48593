//! A slip of the pen must not publish a design, take its marking off or change its scale. So what
//! seems to speak of those, and would be passed over, refuses the file.

use pdml_toolkit::Fault;
use pdml_toolkit::express::did_you_mean;

use super::{OWN_ATTRIBUTES, PINNED, fault, sections};
use crate::OWN_NAMESPACE;
use crate::kind::Kind;
use crate::xml::{Element, Name};

/// Other words for our restricting attributes, as [`plain`] has them.
const RESTRICTIONS: [(&str, &[&str]); 3] = [
    ("published", &["public", "ispublic", "private", "isprivate"]),
    (
        "distribution",
        &[
            "distributionstatement",
            "marking",
            "restricted",
            "confidential",
            "proprietary",
            "securityclassification",
        ],
    ),
    ("exportControlled", &["itar"]),
];
/// Spelt much like a restriction, and none.
const INNOCENT: [&str; 4] = ["publisher", "polished", "distributor", "contribution"];
const UNITS: [&str; 6] = ["unit", "units", "uom", "lengthunit", "lengthunits", "unitofmeasure"];

pub fn refuse(element: &Element, is_root: bool) -> Result<(), Fault> {
    let name = &element.name;
    if seems_ours(name) || name.is_pml() && restriction(&name.local).is_some() {
        let cause = "this element would be passed over. Say who may see the file with \
                     pdml:published and pdml:distribution, as attributes of the root";
        return Err(fault(element, cause.to_owned()));
    }
    let mut attributes = element.attributes.iter();
    let slip = attributes.find_map(|(name, value)| {
        if name.namespace == OWN_NAMESPACE {
            of_own(element, &name.local, value, is_root)
        } else {
            of_other(element, name, is_root)
        }
    });
    match slip.or_else(|| is_root.then(|| contradiction(element)).flatten()) {
        Some(cause) => Err(fault(element, cause)),
        None => element.elements().try_for_each(|child| refuse(child, false)),
    }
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

fn of_other(element: &Element, name: &Name, is_root: bool) -> Option<String> {
    let Name { namespace, prefix, local } = name;
    if seems_ours(name) {
        return Some(format!(
            "{prefix}:{local} is in the namespace {namespace:?}, and would be passed over; \
             write xmlns:{prefix}=\"{OWN_NAMESPACE}\""
        ));
    }
    let is_read = |own: &str| is_root && name.is_pml() && local.eq_ignore_ascii_case(own);
    let own = match restriction(local) {
        Some(own) if !is_read(own) => own,
        None if UNITS.contains(&&*plain(local))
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

/// The attribute of ours that a name seems to mean.
fn restriction(name: &str) -> Option<&'static str> {
    // Nearly all names are as short as `x` and `href`, and a file may have millions.
    if name.len() < 6 && !name.eq_ignore_ascii_case("itar") {
        return None;
    }
    let name = plain(name);
    let meant = RESTRICTIONS
        .iter()
        .find(|(own, others)| others.contains(&&*name) || !did_you_mean(&name, [*own]).is_empty());
    meant.map(|(own, _)| *own).filter(|_| !INNOCENT.contains(&&*name))
}

fn plain(name: &str) -> String {
    name.chars().filter(|it| it.is_alphanumeric()).flat_map(char::to_lowercase).collect()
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
