//! Several sources' libraries as one tree.
//!
//! Equal identifiers are one family. Where two sources give one identifier two meanings, a value
//! of the one would be misread under the other, so the later source's family stands apart.

use std::collections::{BTreeMap, BTreeSet};

use super::{
    Disagreement, Family, FamilyId, Library, Listing, Property, PropertyKind, Sites, Texts,
    strictest,
};

impl Library {
    /// Each library comes with the name of its source. Equal listings count once.
    pub fn joined(stated: impl IntoIterator<Item = (String, Self)>) -> Self {
        let mut whole = Self::default();
        for (source, mut library) in stated {
            library.put_down_to(&source);
            whole.set_apart(&mut library, &source);
            whole.absorb(library, &source);
        }
        whole.note_other_versions();
        whole.disagreements.sort();
        whole.disagreements.dedup();
        whole
    }

    fn put_down_to(&mut self, source: &str) {
        let sites = Sites::from([source.to_owned()]);
        self.properties.values_mut().for_each(|it| it.sites.clone_from(&sites));
        for family in self.families.values_mut() {
            family.sites.clone_from(&sites);
            family.listings.iter_mut().for_each(|it| it.sites.clone_from(&sites));
        }
    }

    /// Gives each family that contradicts one of ours the version `001 (2)`, then `001 (3)`...
    fn set_apart(&self, other: &mut Self, source: &str) {
        // By the identifier that it has now: the stated one, the count, and the first cause.
        let mut moved: BTreeMap<FamilyId, (FamilyId, usize, String)> = BTreeMap::new();
        // Each round moves a family on, and there are only so many to meet.
        for _ in 0..=self.families.len() + self.properties.len() {
            let mut renamed = BTreeMap::new();
            for (id, cause) in self.contradictions(other) {
                let (stated, count, cause) = moved.remove(&id).unwrap_or((id.clone(), 1, cause));
                let version = format!("{} ({})", stated.version, count + 1);
                renamed.insert(id, (FamilyId { version, ..stated.clone() }, stated, count, cause));
            }
            if renamed.is_empty() {
                break;
            }
            other.rename(&|id| {
                if let Some((new, ..)) = renamed.get(id) {
                    id.clone_from(new);
                }
            });
            moved.extend(
                renamed.into_values().map(|(new, id, count, why)| (new, (id, count + 1, why))),
            );
        }
        for (new, (stated, _, cause)) in moved {
            let message = format!(
                "{source} gives {stated} {cause}. Its family stands apart, as version {}.",
                new.version
            );
            let note = |family| Disagreement { family, message: message.clone() };
            other.disagreements.extend([stated, new].map(note));
        }
    }

    fn contradictions(&self, other: &Self) -> BTreeMap<FamilyId, String> {
        let mut found = BTreeMap::new();
        for (id, new) in &other.properties {
            let Some(old) = self.properties.get(id) else { continue };
            if let Some(what) = property_contradiction(old, new) {
                let cause = format!("another {what} for {} than {}", id.code, listed(&old.sites));
                found.entry(id.family.clone()).or_insert(cause);
            }
        }
        // From the top, so that one round takes a whole subtree along.
        for (_, new) in other.tree() {
            let Some(old) = self.families.get(&new.id) else { continue };
            let follows = new.parent.as_ref().is_some_and(|parent| found.contains_key(parent));
            let what = family_contradiction(old, new).or(follows.then(|| "another parent".into()));
            if let Some(what) = what {
                found
                    .entry(new.id.clone())
                    .or_insert(format!("{what} than {}", listed(&old.sites)));
            }
        }
        found
    }

    fn rename(&mut self, rename: &dyn Fn(&mut FamilyId)) {
        for (_, mut family) in std::mem::take(&mut self.families) {
            let owners = family.properties.iter_mut().map(|it| &mut it.family);
            let others =
                family.parent.iter_mut().chain(&mut family.case_of).chain(&mut family.view_of);
            others.chain(owners).chain([&mut family.id]).for_each(rename);
            self.families.insert(family.id.clone(), family);
        }
        for (_, mut property) in std::mem::take(&mut self.properties) {
            rename(&mut property.id.family);
            if let PropertyKind::ContextDependent(parameters) = &mut property.kind {
                for it in parameters.iter_mut() {
                    rename(&mut it.family);
                }
            }
            self.properties.insert(property.id.clone(), property);
        }
        self.disagreements.iter_mut().for_each(|it| rename(&mut it.family));
    }

    fn absorb(&mut self, other: Self, source: &str) {
        self.disagreements.extend(other.disagreements);
        for (code, supplier) in other.suppliers {
            if self.suppliers.get(&code).is_none_or(|old| old.name.is_empty()) {
                self.suppliers.insert(code, supplier);
            }
        }
        let mut notes = Vec::new();
        for (id, new) in other.properties {
            match self.properties.get_mut(&id) {
                Some(_) if new.is_borrowed() => {}
                Some(old) if !old.is_borrowed() => {
                    let found = unite_properties(old, new).into_iter();
                    notes.extend(found.map(|what| (id.family.clone(), what)));
                }
                _ => drop(self.properties.insert(id, new)),
            }
        }
        for (id, new) in other.families {
            match self.families.get_mut(&id) {
                Some(old) => notes.extend(unite(old, new).into_iter().map(|it| (id.clone(), it))),
                None => drop(self.families.insert(id, new)),
            }
        }
        let note = |(family, what)| Disagreement { family, message: format!("{source} {what}.") };
        self.disagreements.extend(notes.into_iter().map(note));
    }

    /// A reference to one version is never taken for one to another.
    fn note_other_versions(&mut self) {
        let mut versions: BTreeMap<(&str, &str), Vec<&str>> = BTreeMap::new();
        for id in self.families.keys() {
            versions.entry((&id.supplier, &id.code)).or_default().push(&id.version);
        }
        for family in self.families.values() {
            let named = family.parent.iter().chain(&family.case_of);
            for id in named.filter(|id| !self.families.contains_key(id)) {
                let Some(held) = versions.get(&(&id.supplier, &id.code)) else { continue };
                let message = format!(
                    "{} refers to {id}, of which there is only version {}. It takes nothing from that.",
                    family.id,
                    held.join(" and ")
                );
                self.disagreements.push(Disagreement { family: family.id.clone(), message });
            }
        }
    }
}

fn listed(sites: &Sites) -> String {
    sites.iter().map(String::as_str).collect::<Vec<_>>().join(" and ")
}

fn property_contradiction(old: &Property, new: &Property) -> Option<&'static str> {
    let allowed = |it: &Property| {
        let codes: BTreeSet<_> = it.domain.values.iter().map(|it| it.code.clone()).collect();
        (it.domain.value_type, it.domain.minimum.clone(), it.domain.maximum.clone(), codes)
    };
    let differences = [
        (old.unit != new.unit, "unit"),
        (old.kind != new.kind, "kind"),
        (allowed(old) != allowed(new), "domain"),
        (old.default != new.default, "default value"),
    ];
    let are_defined = !old.is_borrowed() && !new.is_borrowed();
    differences.into_iter().find(|it| it.0 && are_defined).map(|it| it.1)
}

fn family_contradiction(old: &Family, new: &Family) -> Option<String> {
    let conditions =
        |it: &Family| it.constraints.iter().map(|it| it.condition.clone()).collect::<BTreeSet<_>>();
    if old.parent != new.parent {
        return Some("another parent".to_owned());
    }
    if conditions(old) != conditions(new) {
        return Some("other constraints".to_owned());
    }
    let mut formulas = new.derivations.iter();
    let formula = formulas
        .find(|new| old.derivations.iter().any(|it| it.property == new.property && it != *new));
    // Tables name a property by its code alone, so a second one of that code would take its cells.
    let rival = new.properties.iter().find(|new| {
        !old.properties.contains(new) && old.properties.iter().any(|it| it.code == new.code)
    });
    (formula.map(|it| format!("another formula for {}", it.property)))
        .or(rival.map(|it| format!("another definition of {}", it.code)))
}

/// Takes the languages that `old` lacks, and gives the texts of `new` that differ from its own.
fn unite_texts(old: &mut Texts, new: &Texts) -> Vec<String> {
    // A line break in an exchange file is no space.
    let letters = |text: &str| text.replace(char::is_whitespace, "");
    let mut differing = Vec::new();
    for (language, text) in new.iter() {
        let own = old.iter().find(|it| it.0 == language).map(|it| letters(it.1) == letters(text));
        match own {
            None => old.set(language, text),
            Some(false) => differing.push(text.to_owned()),
            Some(true) => {}
        }
    }
    differing
}

/// Gives what it added.
fn add_new<T: PartialEq + Clone>(old: &mut Vec<T>, new: Vec<T>) -> Vec<T> {
    let added: Vec<T> = new.into_iter().filter(|it| !old.contains(it)).collect();
    old.extend_from_slice(&added);
    added
}

/// Gives a clause for each thing in which `new` differs.
fn unite_properties(old: &mut Property, new: Property) -> Vec<String> {
    let (code, names) = (&new.id.code, unite_texts(&mut old.name, &new.name));
    let mut notes: Vec<_> = names.iter().map(|it| format!("calls {code} “{it}”")).collect();
    let definitions = unite_texts(&mut old.definition, &new.definition);
    notes.extend(definitions.iter().map(|it| format!("defines {code} as “{it}”")));
    unite_texts(&mut old.note, &new.note);
    add_new(&mut old.synonyms, new.synonyms);
    add_new(&mut old.synonyms, names);
    old.sites.extend(new.sites);
    notes
}

fn unite(old: &mut Family, new: Family) -> Vec<String> {
    let names = unite_texts(&mut old.name, &new.name);
    let mut notes: Vec<_> = names.iter().map(|it| format!("calls it “{it}”")).collect();
    let definitions = unite_texts(&mut old.definition, &new.definition);
    notes.extend(definitions.iter().map(|it| format!("defines it as “{it}”")));
    unite_texts(&mut old.note, &new.note);
    add_new(&mut old.synonyms, new.synonyms);
    add_new(&mut old.synonyms, names);

    let lacked = old.derivations.iter().filter(|it| !new.derivations.contains(it));
    notes.extend(lacked.map(|it| format!("has no formula for {}, as others have", it.property)));
    let formulas = add_new(&mut old.derivations, new.derivations);
    notes.extend(formulas.iter().map(|it| format!("adds the formula for {}", it.property)));
    let properties = add_new(&mut old.properties, new.properties);
    notes.extend(properties.iter().map(|it| format!("adds the property {}", it.code)));
    let cases = add_new(&mut old.case_of, new.case_of);
    notes.extend(cases.iter().map(|it| format!("adds that it is a case of {it}")));

    let known = old.listings.len();
    for listing in new.listings {
        if let Some(same) = old.listings[..known].iter_mut().find(|it| are_alike(it, &listing)) {
            same.sites.extend(listing.sites);
            same.distribution = strictest([&*same.distribution, &listing.distribution]);
            for (file, site) in listing.offered {
                same.offered.entry(file).or_insert(site);
            }
        } else {
            if known > 0 {
                notes.push(format!(
                    "lists its parts otherwise than {}. Both lists are shown",
                    listed(&old.sites)
                ));
            }
            old.listings.push(listing);
        }
    }
    old.distribution = strictest([&*old.distribution, &new.distribution]);
    old.sites.extend(new.sites);
    notes
}

fn are_alike(one: &Listing, other: &Listing) -> bool {
    let cells = one.tables.iter().map(|it| (&it.columns, &it.rows));
    cells.eq(other.tables.iter().map(|it| (&it.columns, &it.rows)))
        && (&one.filters, &one.representations) == (&other.filters, &other.representations)
        && [&one.number, &one.cage, &one.nsn] == [&other.number, &other.cage, &other.nsn]
}
