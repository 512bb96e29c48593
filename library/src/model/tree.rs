//! Ways through the tree of families. Each ends although parents form a cycle.

use std::collections::{BTreeMap, BTreeSet};

use pdml_toolkit::formula::is_same;

use super::{Constraint, Derivation, Family, FamilyId, Library, Property, Texts};
use crate::naming::have_same_signs;

impl Library {
    /// The family itself, then its parent, and so on up.
    pub fn lineage(&self, id: &FamilyId) -> Vec<&Family> {
        let (mut line, mut seen) = (Vec::new(), BTreeSet::new());
        let mut next = self.families.get(id);
        while let Some(family) = next.filter(|it| seen.insert(&it.id)) {
            line.push(family);
            next = family.parent.as_ref().and_then(|it| self.families.get(it));
        }
        line
    }

    /// Whether the library has every family above this one, and every property that applies to it.
    pub fn knows_all_of(&self, id: &FamilyId) -> bool {
        self.lineage(id).iter().all(|family| {
            family.parent.iter().chain(&family.case_of).all(|it| self.families.contains_key(it))
                && family.properties.iter().all(|it| self.properties.contains_key(it))
        })
    }

    /// In the order of their names.
    pub fn children(&self, id: &FamilyId) -> Vec<&Family> {
        by_name(self.families.values().filter(|it| it.parent.as_ref() == Some(id) && it.id != *id))
    }

    /// Every family once, with its depth: each before its children, in the order of their names.
    pub fn tree(&self) -> Vec<(usize, &Family)> {
        let all = by_name(self.families.values());
        let is_top = |family: &&Family| {
            family.parent.as_ref().is_none_or(|parent| !self.families.contains_key(parent))
        };
        // Members of a cycle lie below no top, and come last.
        let tops = all.iter().copied().filter(is_top).chain(all.iter().copied());
        self.descend(tops, false)
    }

    /// The family and all below it.
    pub fn subtree(&self, id: &FamilyId) -> Vec<&Family> {
        self.descend(self.families.get(id), false).into_iter().map(|it| it.1).collect()
    }

    /// What a query at this family covers: its subtree, and the families that are cases of those.
    pub fn covered(&self, id: &FamilyId) -> Vec<&Family> {
        self.descend(self.families.get(id), true).into_iter().map(|it| it.1).collect()
    }

    fn descend<'a>(
        &'a self,
        tops: impl IntoIterator<Item = &'a Family>,
        with_cases: bool,
    ) -> Vec<(usize, &'a Family)> {
        let mut below: BTreeMap<&FamilyId, Vec<&Family>> = BTreeMap::new();
        for family in by_name(self.families.values()) {
            for above in family.parent.iter().chain(family.case_of.iter().filter(|_| with_cases)) {
                below.entry(above).or_default().push(family);
            }
        }
        let (mut found, mut seen) = (Vec::new(), BTreeSet::new());
        for top in tops {
            let mut pending = vec![(0, top)];
            while let Some((depth, family)) = pending.pop() {
                if seen.insert(&family.id) {
                    found.push((depth, family));
                    let children = below.get(&family.id).into_iter().flatten().rev();
                    pending.extend(children.map(|child| (depth + 1, *child)));
                }
            }
        }
        found
    }

    /// The properties that apply to a family, inherited ones first.
    pub fn properties_of(&self, id: &FamilyId) -> Vec<&Property> {
        let mut seen = BTreeSet::new();
        let ids = self.lineage(id).into_iter().rev().flat_map(|family| &family.properties);
        ids.filter(|it| seen.insert(*it)).filter_map(|it| self.properties.get(it)).collect()
    }

    /// The same by what the family's tables and formulas call them. Of two alike, the nearer.
    pub fn scope(&self, id: &FamilyId) -> BTreeMap<String, &Property> {
        self.properties_of(id).into_iter().map(|it| (it.id.word(), it)).collect()
    }

    /// For each derived property, the nearest derivation.
    pub fn derivations_of(&self, id: &FamilyId) -> Vec<&Derivation> {
        let mut seen = BTreeSet::new();
        let all = self.lineage(id).into_iter().flat_map(|family| &family.derivations);
        all.filter(|it| seen.insert(&it.property)).collect()
    }

    /// Its own and the inherited ones.
    pub fn constraints_of(&self, id: &FamilyId) -> Vec<&Constraint> {
        self.lineage(id).into_iter().rev().flat_map(|family| &family.constraints).collect()
    }

    /// By whole identifier, `SUPPLIER.CODE`, code, name in any language, or synonym: the matches
    /// of the first of these that has any. Several mean that the text is ambiguous.
    pub fn find_families(&self, text: &str) -> Vec<&Family> {
        let text = text.trim();
        let tests: [&dyn Fn(&Family) -> bool; 6] = [
            &|it| it.id.to_string() == text,
            &|it| is_same(&format!("{}.{}", it.id.supplier, it.id.code), text),
            &|it| it.id.code == text,
            &|it| is_alike(&it.id.code, text),
            &|it| is_named(&it.name, text),
            &|it| it.synonyms.iter().any(|synonym| is_alike(synonym, text)),
        ];
        first_matches(&self.families.values().collect::<Vec<_>>(), &tests)
    }
}

impl Property {
    /// Those that a person means by a code, symbol, name or synonym. Case counts where it decides.
    pub fn find<'a>(among: &[&'a Self], text: &str) -> Vec<&'a Self> {
        let text = text.trim();
        let tests: [&dyn Fn(&Self) -> bool; 6] = [
            &|it| it.id.code == text || it.id.word() == text || it.id.to_string() == text,
            &|it| it.name.iter().any(|(_, name)| name == text),
            &|it| !text.is_empty() && it.symbol == text,
            &|it| is_named(&it.name, text),
            &|it| it.synonyms.iter().any(|synonym| is_alike(synonym, text)),
            &|it| is_alike(&it.id.code, text) || is_alike(&it.symbol, text),
        ];
        first_matches(among, &tests)
    }
}

fn first_matches<'a, T>(among: &[&'a T], tests: &[&dyn Fn(&T) -> bool]) -> Vec<&'a T> {
    let matches =
        |test: &&dyn Fn(&T) -> bool| among.iter().copied().filter(|it| test(it)).collect();
    tests.iter().map(matches).find(|found: &Vec<_>| !found.is_empty()).unwrap_or_default()
}

fn is_named(name: &Texts, text: &str) -> bool {
    name.iter().any(|(_, name)| is_alike(name, text))
}

/// But for case, and for what stands between words.
fn is_alike(one: &str, other: &str) -> bool {
    fn letters(text: &str) -> impl Iterator<Item = char> {
        text.chars()
            .filter(|c| !c.is_whitespace() && !"_-".contains(*c))
            .flat_map(char::to_lowercase)
    }
    letters(one).next().is_some() && letters(one).eq(letters(other)) && have_same_signs(one, other)
}

fn by_name<'a>(families: impl Iterator<Item = &'a Family>) -> Vec<&'a Family> {
    let mut families: Vec<_> = families.collect();
    families.sort_by_cached_key(|it| it.title().to_lowercase());
    families
}
