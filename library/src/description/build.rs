//! From descriptions to families and properties.

use std::collections::{BTreeMap, BTreeSet};

use super::listings::{self, Described};
use super::{
    Description, FamilyDescription, Fetched, PropertyDescription, TableDescription,
    ValueDescription, Words,
};
use crate::check::Finding;
use crate::expression::{named_in, resolve, usual_spelling};
use crate::model::{
    Case, CodedValue, Constraint, Derivation, Domain, Family, FamilyId, Library, Property,
    PropertyId, PropertyKind, Supplier, Texts, ValueType, word,
};

const FIRST_VERSION: &str = "001";
/// The supplier of a family that names none.
const NO_SUPPLIER: &str = "local";

/// `base` with the families of all the descriptions, which may refer to each other and to it.
/// `tables` is told the position of the description that names a table.
pub fn build_all(
    base: &Library,
    descriptions: &[&Description],
    tables: &mut dyn FnMut(usize, &TableDescription) -> Result<Fetched, String>,
) -> (Library, Vec<Finding>) {
    let (mut library, mut findings) = (base.clone(), Vec::new());
    let mut described: BTreeMap<FamilyId, Described> = BTreeMap::new();
    for (position, description) in descriptions.iter().enumerate() {
        for family in &description.families {
            let id = description.id_of(family);
            if id.code.is_empty() {
                findings.push(Finding::error(None, "a family", "it has no code. Give it one"));
            } else if library.families.contains_key(&id) {
                let message = "it is defined twice, and only the first counts. Give the second \
                               another code or version";
                findings.push(Finding::error(Some(&id), "", message));
            } else {
                define(&mut library, description, family, &mut findings);
                described.insert(id, Described { position, description, family });
            }
        }
    }
    for (id, it) in &described {
        let mut refer = |text: &String| reference(&library, id, text, &mut findings);
        let parent = it.family.parent.as_ref().map(&mut refer);
        let case_of = it.family.case_of.iter().map(refer).collect();
        if let Some(family) = library.families.get_mut(id) {
            (family.parent, family.case_of) = (parent, case_of);
        }
    }
    let order: Vec<FamilyId> = library.tree().into_iter().map(|it| it.1.id.clone()).collect();
    let order: Vec<&FamilyId> = order.iter().filter(|id| described.contains_key(id)).collect();
    for id in &order {
        inherit(&mut library, id, described[*id].family);
    }
    listings::add(&mut library, &described, tables, &mut findings);
    for id in &order {
        add_rules(&mut library, id, described[*id].family);
    }
    find_dependents(&mut library, &order);
    (library, findings)
}

impl Description {
    pub fn id_of(&self, family: &FamilyDescription) -> FamilyId {
        let supplier = family.supplier.as_ref().or(self.supplier.as_ref());
        let version = family.version.as_deref().unwrap_or(FIRST_VERSION);
        FamilyId::new(
            supplier.map_or(NO_SUPPLIER, |it| it.trim()),
            family.code.trim(),
            version.trim(),
        )
    }

    pub(super) fn texts(&self, words: Option<&Words>) -> Texts {
        let mut texts = Texts::default();
        match words {
            Some(Words::Plain(text)) => {
                texts.set(self.language.as_deref().unwrap_or_default(), text);
            }
            Some(Words::ByLanguage(all)) => all.iter().for_each(|it| texts.set(it.0, it.1)),
            None => {}
        }
        texts
    }

    pub(super) fn property(&self, family: &FamilyId, it: &PropertyDescription) -> Property {
        let value = |value: &ValueDescription| match value {
            ValueDescription::Plain(code) => {
                CodedValue { code: code.0.clone(), ..CodedValue::default() }
            }
            ValueDescription::Named { code, name } => {
                CodedValue { code: code.0.clone(), meaning: self.texts(Some(name)) }
            }
        };
        let text = |text: &Option<String>| text.as_deref().unwrap_or_default().trim().to_owned();
        let version = it.version.as_deref().unwrap_or(FIRST_VERSION).to_owned();
        let is_coded = !it.values.is_empty() && text(&it.unit).is_empty();
        Property {
            id: PropertyId { family: family.clone(), code: it.code.trim().to_owned(), version },
            kind: if it.context {
                PropertyKind::ContextParameter
            } else {
                PropertyKind::Characteristic
            },
            name: self.texts(it.name.as_ref()),
            synonyms: it.synonyms.clone(),
            definition: self.texts(it.definition.as_ref()),
            symbol: text(&it.symbol),
            unit: text(&it.unit),
            domain: Domain {
                value_type: it.value_type.unwrap_or(if is_coded {
                    ValueType::Text
                } else {
                    ValueType::Number
                }),
                minimum: it.min.clone().map(|it| it.0),
                maximum: it.max.clone().map(|it| it.0),
                values: it.values.iter().map(value).collect(),
            },
            default: it.default.clone().map(|it| it.0),
            ..Property::default()
        }
    }
}

fn define(
    library: &mut Library,
    description: &Description,
    it: &FamilyDescription,
    findings: &mut Vec<Finding>,
) {
    let id = description.id_of(it);
    let code = id.supplier.clone();
    let supplier =
        library.suppliers.entry(code.clone()).or_insert(Supplier { code, name: String::new() });
    let is_usual = it.supplier.is_none() || it.supplier == description.supplier;
    if let Some(name) = description.supplier_name.as_ref().filter(|_| is_usual) {
        supplier.name.clone_from(name);
    }
    let mut properties: Vec<PropertyId> = Vec::new();
    for property in it.properties.iter().map(|it| description.property(&id, it)) {
        let place = format!("property {}", property.id.code);
        if property.id.code.is_empty() {
            findings.push(Finding::error(Some(&id), "a property", "it has no code. Give it one"));
        } else if properties.iter().any(|it| it.word() == property.id.word()) {
            let message =
                "it is defined twice, and only the first counts. Give the second another code";
            findings.push(Finding::error(Some(&id), &place, message));
        } else {
            properties.push(property.id.clone());
            library.properties.insert(property.id.clone(), property);
        }
    }
    let distribution = it.distribution.as_ref().or(description.distribution.as_ref());
    let family = Family {
        id: id.clone(),
        name: description.texts(it.name.as_ref()),
        synonyms: it.synonyms.clone(),
        definition: description.texts(it.definition.as_ref()),
        properties,
        distribution: distribution.cloned().unwrap_or_default(),
        ..Family::default()
    };
    library.families.insert(id, family);
}

/// One that the library lacks may be another site's.
fn reference(
    library: &Library,
    from: &FamilyId,
    text: &str,
    findings: &mut Vec<Finding>,
) -> FamilyId {
    let mut found = library.find_families(text);
    if found.len() > 1 {
        found.retain(|it| it.id != *from);
    }
    if found.len() > 1 && found.iter().any(|it| it.id.supplier == from.supplier) {
        found.retain(|it| it.id.supplier == from.supplier);
    }
    if let [first, _, ..] = found[..] {
        let all: Vec<String> = found.iter().map(|it| it.id.to_string()).collect();
        let message = format!(
            "\"{text}\" may be {}, and {} was taken. Write one in full",
            all.join(" or "),
            first.id
        );
        findings.push(Finding::error(Some(from), "", message));
    }
    found.first().map_or_else(
        || {
            let (supplier, rest) =
                text.trim().rsplit_once('.').unwrap_or((&from.supplier, text.trim()));
            let versioned =
                rest.rsplit_once('-').filter(|it| it.1.bytes().all(|it| it.is_ascii_digit()));
            let (code, version) = versioned.unwrap_or((rest, FIRST_VERSION));
            FamilyId::new(supplier, code, version)
        },
        |it| it.id.clone(),
    )
}

/// The properties of the families that it is a case of, and its parent's marking if it has none.
fn inherit(library: &mut Library, id: &FamilyId, it: &FamilyDescription) {
    let Some(family) = library.families.get(id) else { return };
    let inherited = library.scope(id);
    let imported = family.case_of.iter().flat_map(|it| library.properties_of(it));
    let imported = imported.filter(|it| !inherited.contains_key(&it.id.word()));
    let imported: Vec<PropertyId> = imported.map(|it| it.id.clone()).collect();
    let above = library.lineage(id).get(1).map(|parent| parent.distribution.clone());
    let Some(family) = library.families.get_mut(id) else { return };
    family.properties.splice(..0, imported);
    if let Some(above) = above.filter(|_| it.distribution.is_none()) {
        family.distribution = crate::model::strictest([&*family.distribution, &above]);
    }
}

fn add_rules(library: &mut Library, id: &FamilyId, it: &FamilyDescription) {
    let (scope, is_whole) = (library.scope(id), library.knows_all_of(id));
    let usual = |text: &str| usual_spelling(text, &scope, is_whole);
    let guarded = it.derivations.iter().map(|it| (&it.property, it.when.as_deref(), &it.formula));
    let plain = it.properties.iter().filter_map(|it| Some((&it.code, None, it.formula.as_ref()?)));
    let mut derivations = Vec::new();
    for (property, guard, formula) in guarded.chain(plain) {
        let property = resolve(property, &scope).map_or_else(|| word(property), str::to_owned);
        let case = Case { guard: guard.map(usual), formula: usual(&formula.0) };
        Derivation::add(&mut derivations, &property, case);
    }
    let constraints = it.rules.iter().map(|rule| Constraint {
        condition: usual(&rule.holds),
        reason: rule.reason.clone().unwrap_or_default(),
    });
    let constraints = constraints.collect();
    let filters: Vec<String> = it.filters.iter().map(|it| usual(it)).collect();
    let Some(family) = library.families.get_mut(id) else { return };
    (family.derivations, family.constraints) = (derivations, constraints);
    family.listings.iter_mut().for_each(|it| it.filters.clone_from(&filters));
}

/// A described property is context-dependent if, in any family, its formulas lead to a parameter.
fn find_dependents(library: &mut Library, described: &[&FamilyId]) {
    let mut dependents: BTreeMap<PropertyId, BTreeSet<PropertyId>> = BTreeMap::new();
    for id in described {
        let scope = library.scope(id);
        let uses = |it: &Derivation| it.formulas().flat_map(|it| named_in(it, &scope)).collect();
        let uses: BTreeMap<&String, Vec<String>> =
            library.derivations_of(id).into_iter().map(|it| (&it.property, uses(it))).collect();
        for (word, first) in &uses {
            let Some(property) = scope.get(*word) else { continue };
            let (mut seen, mut pending) = (BTreeSet::new(), Vec::from_iter(first));
            while let Some(next) = pending.pop() {
                if seen.insert(next) {
                    pending.extend(uses.get(next).into_iter().flatten());
                }
            }
            let reached = seen.into_iter().filter_map(|it| scope.get(it));
            for parameter in reached.filter(|it| it.kind == PropertyKind::ContextParameter) {
                dependents.entry(property.id.clone()).or_default().insert(parameter.id.clone());
            }
        }
    }
    for (id, parameters) in dependents.into_iter().filter(|it| described.contains(&&it.0.family)) {
        if let Some(property) = library.properties.get_mut(&id)
            && property.kind == PropertyKind::Characteristic
        {
            property.kind = PropertyKind::ContextDependent(parameters.into_iter().collect());
        }
    }
}
