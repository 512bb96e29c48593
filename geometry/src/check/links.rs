//! Ids, links and units.

use pdml_toolkit::HashSet;
use pdml_toolkit::express::did_you_mean;

use super::{Findings, Severity};
use crate::GapKind;
use crate::design::{Found, Lack};
use crate::document::Reference;
use crate::kind::{Kind, NAMES};
use crate::shapes::Shapes;

/// Each near miss takes a pass over the document.
const MOST_GUESSES: usize = 20;

pub fn check_document(shapes: &Shapes, at: usize, findings: &mut Findings) {
    let document = &shapes.design.held[at].document;
    if let Err(unfit) = shapes.scale(at) {
        findings.add_to_document(Severity::Error, at, unfit.cause);
    } else if let (None, Some(unit)) = (document.units(), shapes.unit) {
        let cause = format!("states no unit of length, and is taken to be in {}", unit.symbol);
        findings.add_to_document(Severity::Warning, at, cause);
    }
    for id in document.published().unwrap_or_default().into_iter().filter(|id| !document.has(id)) {
        let near = if findings.errors() < MOST_GUESSES { document.near(id) } else { String::new() };
        let cause = format!("pdml:published names {id}, which no entity is{near}");
        findings.add_to_document(Severity::Error, at, cause);
    }
    if at == 0 && document.entities().is_empty() {
        findings.add_to_document(Severity::Warning, at, "holds no entity".to_owned());
    }
}

pub fn check_entity(found: Found, tells_of_gaps: bool, findings: &mut Findings) {
    let (entity, line) = (found.entity, found.entity.line());
    let document = &findings.design.held[found.at].document;
    let first = entity.id().and_then(|id| document.entity(id));
    if let Some(first) = first.filter(|first| !std::ptr::eq(*first, entity)) {
        let cause = format!("has the same id as the {} on line {}", first.kind(), first.line());
        findings.add(Severity::Error, found, line, cause);
    }
    for reference in entity.references.iter() {
        if let Some((severity, cause)) = objection(found, reference, tells_of_gaps, findings) {
            let cause = format!("{} {} {cause}", reference.role, reference.link);
            findings.add(severity, found, reference.line, cause);
        }
    }
    if let Some(sign) = findings.design.placement(found) {
        let cause = format!(
            "its placement is not applied: all parts share one space. If {sign} is no placement, \
             move it into a NOTE"
        );
        findings.add(Severity::Warning, found, line, cause);
    }
    let labels: HashSet<&str> = entity.element.walk().filter_map(|it| it.xlink("label")).collect();
    for element in entity.element.walk() {
        let name = element.name.local.as_str();
        if element.lacks_href() {
            findings.add(Severity::Error, found, element.line, format!("{name} has no xlink:href"));
        }
        let ends = ["from", "to"].into_iter().filter_map(|end| element.xlink(end));
        for label in ends.filter(|label| name.starts_with("ARC") && !labels.contains(label)) {
            let cause = format!("{name} names the label {label}, which no locator has");
            findings.add(Severity::Warning, found, element.line, cause);
        }
    }
    if entity.class == Kind::Other && entity.element.name.is_pml() {
        // Features such as a WEDGE or a CORE are one letter from a short name.
        let is_likely = |(name, kind): &&(&str, Kind)| {
            name.len() > 4 || name.len() == entity.kind().len() && *kind != Kind::Surface
        };
        let near = did_you_mean(entity.kind(), NAMES.iter().filter(is_likely).map(|it| it.0));
        if !near.is_empty() {
            findings.add(Severity::Warning, found, line, format!("is of no known kind{near}"));
        }
    }
}

fn objection(
    from: Found,
    reference: &Reference,
    tells_of_gaps: bool,
    findings: &Findings,
) -> Option<(Severity, String)> {
    let design = findings.design;
    let wanted = reference.role.trim_start_matches("ref");
    let cause = match design.follow(from.at, &reference.link) {
        Ok(to) if reference.asks_for.admits(to.entity.class) => return None,
        Ok(to) => format!("is mistyped: it leads to {}, which is no {wanted}", to.entity.title()),
        Err(Lack::Whole(_)) if reference.link.to_string().is_empty() => "is empty".to_owned(),
        Err(Lack::Whole(_)) if reference.asks_for.admits(Kind::Part) => return None,
        Err(Lack::Whole(_)) => {
            format!("is mistyped: it leads to a whole part, which is no {wanted}")
        }
        Err(Lack::Ambiguous) => return None,
        Err(Lack::Dangling(at)) => {
            let id = reference.link.id.as_deref().filter(|_| findings.errors() < MOST_GUESSES);
            let near = id.map(|id| design.held[at].document.near_of_kind(id, reference.asks_for));
            format!("is dangling: no entity has that id{}", near.unwrap_or_default())
        }
        Err(Lack::Gap(kind, cause)) => {
            let Reference { link, .. } = reference;
            if link.id.is_none() && design.held[from.at].document.has(&link.document) {
                format!("names a document; did you mean #{link}?")
            } else if kind == GapKind::Missing {
                format!("is dangling: {cause}")
            } else {
                return tells_of_gaps
                    .then(|| (Severity::Warning, format!("was not followed: {cause}")));
            }
        }
    };
    Some((Severity::Error, cause))
}
