//! Holds a library against the model's rules, and names what is missing or inconsistent.

mod formulas;
mod tables;

use std::collections::BTreeMap;
use std::fmt;

use pdml_toolkit::formula::Real;

use crate::measure::Unit;
use crate::measure::signs::is_unconverted;
use crate::model::{Family, FamilyId, Library, Property, PropertyKind};

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Severity {
    /// Some value is missing or wrong because of it.
    Error,
    Warning,
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Finding {
    pub severity: Severity,
    pub family: Option<FamilyId>,
    /// Within the family or file, such as `property d` or `balls.csv, part 3`. May be empty.
    pub place: String,
    /// What is wrong, and what to do about it.
    pub message: String,
}

impl Finding {
    pub fn error(family: Option<&FamilyId>, place: &str, message: impl Into<String>) -> Self {
        let (family, place, message) = (family.cloned(), place.to_owned(), message.into());
        Self { severity: Severity::Error, family, place, message }
    }

    pub fn warning(family: Option<&FamilyId>, place: &str, message: impl Into<String>) -> Self {
        Self { severity: Severity::Warning, ..Self::error(family, place, message) }
    }
}

impl fmt::Display for Finding {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let family = self.family.as_ref().map(|it| format!("family {}", it.code));
        let place: Vec<&str> = family
            .iter()
            .chain([&self.place])
            .map(String::as_str)
            .filter(|it| !it.is_empty())
            .collect();
        let colon = if place.is_empty() { "" } else { ": " };
        write!(f, "{}{colon}{}", place.join(", "), self.message)
    }
}

/// The findings on one family.
struct Found<'a> {
    family: &'a FamilyId,
    all: &'a mut Vec<Finding>,
}

impl Found<'_> {
    fn error(&mut self, place: &str, message: impl Into<String>) {
        self.all.push(Finding::error(Some(self.family), place, message));
    }

    fn warning(&mut self, place: &str, message: impl Into<String>) {
        self.all.push(Finding::warning(Some(self.family), place, message));
    }
}

/// Errors first.
pub fn check(library: &Library) -> Vec<Finding> {
    let mut all = Vec::new();
    for (id, family) in &library.families {
        let found = &mut Found { family: id, all: &mut all };
        dictionary(library, family, found);
        if !(family.derivations.is_empty()
            && family.constraints.is_empty()
            && family.listings.is_empty())
        {
            formulas::check(library, family, found);
            tables::check(library, family, found);
        }
    }
    for property in library.properties.values().filter(|it| !it.is_borrowed()) {
        definition(library, property, &mut Found { family: &property.id.family, all: &mut all });
    }
    all.sort_by_key(|it| it.severity);
    all
}

/// The first few, and how many more there are.
pub(crate) fn some_of<T: AsRef<str>>(all: &[T]) -> String {
    const NAMED: usize = 8;
    let named: Vec<&str> = all.iter().take(NAMED).map(AsRef::as_ref).collect();
    let more = (all.len() > NAMED).then(|| format!(" and {} more", all.len() - NAMED));
    named.join(", ") + &more.unwrap_or_default()
}

fn dictionary(library: &Library, family: &Family, found: &mut Found) {
    if family.name.is_empty() {
        found.warning("", "it has no name. Give it one");
    }
    if library.lineage(&family.id).last().is_some_and(|top| top.parent.as_ref() == Some(&family.id))
    {
        found.error("", "it lies below itself. Give it, or a family above it, another parent");
    }
    let related = family.parent.iter().chain(&family.case_of).chain(&family.view_of);
    for other in related.filter(|it| !library.families.contains_key(it)) {
        let message = format!(
            "it refers to {other}, which is not defined here. Mend that, unless another site serves it"
        );
        found.warning("", message);
    }
    let lacked = family
        .properties
        .iter()
        .filter(|it| library.properties.get(it).is_none_or(Property::is_borrowed));
    let lacked: Vec<&str> = lacked.map(|it| it.code.as_str()).collect();
    if !lacked.is_empty() {
        let message = format!(
            "{} of its properties are not defined here: {}. Serve their dictionary too",
            lacked.len(),
            some_of(&lacked)
        );
        found.warning("", message);
    }
    let mut by_word = BTreeMap::new();
    for property in library.properties_of(&family.id) {
        let earlier = by_word.insert(property.id.word(), &property.id);
        if let Some(earlier) = earlier.filter(|_| family.properties.contains(&property.id)) {
            let message = format!(
                "it hides the property of that code in {}. Give it another code, or remove it",
                earlier.family
            );
            found.warning(&format!("property {}", property.id.code), message);
        }
    }
}

fn definition(library: &Library, property: &Property, found: &mut Found) {
    let (place, domain) = (format!("property {}", property.id.code), &property.domain);
    if property.name.is_empty() {
        found.warning(&place, "it has no name. Give it one");
    }
    let is_known = Unit::read(&property.unit).is_some() || is_unconverted(&property.unit);
    if !property.unit.is_empty() && !is_known {
        let message = format!(
            "the unit \"{}\" is not known, so nothing is converted to it. Check its spelling",
            property.unit
        );
        found.warning(&place, message);
    }
    let bounds = [&domain.minimum, &domain.maximum].map(|it| it.as_deref().map(Real::read));
    match bounds {
        [Some(None), _] | [_, Some(None)] => {
            found.error(&place, "its least or greatest value is no number. Write a plain one");
        }
        [Some(Some(least)), Some(Some(most))] if least.compare(&most).is_gt() => {
            found.error(&place, "its least value is above its greatest. Swap them");
        }
        _ => {}
    }
    if let Some(fault) = property.default.as_ref().and_then(|it| tables::misfit(property, it)) {
        found.error(&place, format!("its default {fault}"));
    }
    if let PropertyKind::ContextDependent(parameters) = &property.kind {
        let known = parameters.iter().filter_map(|it| library.properties.get(it));
        for other in
            known.filter(|it| it.kind != PropertyKind::ContextParameter && !it.is_borrowed())
        {
            found.error(
                &place,
                format!(
                    "it depends on {}, which is no context parameter. Make it one",
                    other.id.code
                ),
            );
        }
    }
}
