//! Derivations, constraints and filters.

use std::collections::{BTreeMap, BTreeSet};

use pdml_toolkit::express::did_you_mean;
use pdml_toolkit::formula::{Formula, Term};

use super::Found;
use crate::expression::{Scope, is_pi, named_in, resolve};
use crate::model::{Family, Library, Pattern, PropertyKind};

/// The properties of one family.
pub(super) struct Names<'a> {
    pub scope: Scope<'a>,
    /// Whether there can be no others, in a dictionary that the library lacks.
    is_whole: bool,
}

impl<'a> Names<'a> {
    pub fn of(library: &'a Library, family: &Family) -> Self {
        Self { scope: library.scope(&family.id), is_whole: library.knows_all_of(&family.id) }
    }

    pub fn require(&self, name: &str, place: &str, found: &mut Found) {
        if self.is_whole && !self.scope.contains_key(name) {
            let near = did_you_mean(name, self.scope.keys().map(String::as_str));
            let hint = if near.is_empty() { ". Define it, or mend the name" } else { &near };
            found.error(place, format!("{name} is no property of this family{hint}"));
        }
    }

    fn formula(&self, text: &str, is_condition: bool, place: &str, found: &mut Found) {
        let formula = match Formula::read_technical(text) {
            Ok(formula) => formula,
            Err(cause) => return found.error(place, format!("`{text}` cannot be read: {cause}")),
        };
        let names: BTreeSet<_> =
            formula.names().into_iter().filter(|it| it.1).map(|it| it.0).collect();
        for name in names.into_iter().filter(|it| !is_pi(it) && resolve(it, &self.scope).is_none())
        {
            self.require(name, place, found);
        }
        let compares = matches!(
            formula.term(),
            Term::Among(..) | Term::Ordered(..) | Term::Not(_) | Term::All(_) | Term::Any(_)
        );
        if is_condition && !compares {
            found.error(place, format!("`{text}` is no condition. Compare it with something"));
        }
    }

    fn context_in(&self, text: &str) -> Option<String> {
        named_in(text, &self.scope)
            .into_iter()
            .find(|it| self.scope[it].kind != PropertyKind::Characteristic)
    }
}

pub(super) fn check(library: &Library, family: &Family, found: &mut Found) {
    let names = Names::of(library, family);
    for derivation in &family.derivations {
        let place = format!("formula for {}", derivation.property);
        names.require(&derivation.property, &place, found);
        for (at, case) in derivation.cases.iter().enumerate() {
            names.formula(&case.formula, false, &place, found);
            match &case.guard {
                Some(guard) => names.formula(guard, true, &place, found),
                None if at + 1 < derivation.cases.len() => {
                    found.error(&place, "a case without a guard hides those after it. Put it last");
                }
                None => {}
            }
        }
        let kind = names.scope.get(&derivation.property).map(|it| &it.kind);
        if let Some(used) = derivation.formulas().find_map(|it| names.context_in(it))
            && kind == Some(&PropertyKind::Characteristic)
        {
            found.error(
                &place,
                format!("a characteristic cannot depend on {used}. Make it context-dependent"),
            );
        }
    }
    for constraint in &family.constraints {
        names.formula(&constraint.condition, true, "a rule", found);
    }
    for filter in family.listings.iter().flat_map(|it| &it.filters).collect::<BTreeSet<_>>() {
        names.formula(filter, true, "a filter", found);
        if let Some(used) = names.context_in(filter) {
            found.error(
                "a filter",
                format!("which parts exist cannot depend on {used}. Make the filter a rule"),
            );
        }
    }
    dependencies(library, family, &names.scope, found);
}

/// Formulas that lead back to themselves, or to a characteristic that nothing gives.
fn dependencies(library: &Library, family: &Family, scope: &Scope, found: &mut Found) {
    let uses: BTreeMap<&String, BTreeSet<String>> =
        (library.derivations_of(&family.id).into_iter())
            .map(|it| (&it.property, it.formulas().flat_map(|it| named_in(it, scope)).collect()))
            .collect();
    for own in family.derivations.iter().map(|it| &it.property) {
        let (mut seen, mut pending) = (BTreeSet::new(), vec![own]);
        while let Some(next) = pending.pop() {
            pending.extend(uses.get(next).into_iter().flatten().filter(|it| seen.insert(*it)));
        }
        if seen.contains(own) {
            found.error(
                &format!("formula for {own}"),
                "it needs its own result. Give one of the properties in the circle a column",
            );
        }
    }
    for listing in &family.listings {
        let is_listed = |word: &String| listing.tables.iter().any(|it| it.columns.contains(word));
        let conditions = library.constraints_of(&family.id).into_iter().map(|it| &it.condition);
        let mut needed: BTreeSet<String> =
            conditions.chain(&listing.filters).flat_map(|it| named_in(it, scope)).collect();
        needed.extend(uses.iter().filter(|it| !is_listed(it.0)).flat_map(|it| it.1.clone()));
        let patterns = [&listing.number, &listing.cage, &listing.nsn].into_iter().flatten();
        needed.extend(patterns.flat_map(Pattern::properties).map(str::to_owned));
        for word in needed.iter().filter(|it| !is_listed(it) && !uses.contains_key(it)) {
            if scope.get(word).is_some_and(|it| it.kind != PropertyKind::ContextParameter) {
                found.error(&format!("property {word}"), "a formula or a number needs it, and nothing gives it. Give it a column or a formula");
            }
        }
    }
}
