//! Suppliers, classes and properties.

use pdml_toolkit::part21::{Instance, Value};
use serde::de::DeserializeOwned;

use super::{File, Reading, at, misordered, simple};
use crate::expression::Expression;
use crate::model::{
    Case, Derivation, Family, FamilyId, FamilyKind, Property, PropertyId, PropertyKind, Supplier,
    Texts,
};
use crate::part21::remark::{self, OfFamily, OfProperty};

fn family_kind(entity: &str) -> Option<FamilyKind> {
    Some(match entity.trim_end_matches("_CASE_OF") {
        "ITEM_CLASS" | "CATEGORIZATION_CLASS" => FamilyKind::Item,
        "COMPONENT_CLASS" => FamilyKind::Component,
        "MATERIAL_CLASS" => FamilyKind::Material,
        "FEATURE_CLASS" => FamilyKind::Feature,
        "FUNCTIONAL_MODEL_CLASS" | "FM_CLASS_VIEW_OF" => FamilyKind::FunctionalModel,
        "FUNCTIONAL_VIEW_CLASS" | "NON_INSTANTIABLE_FUNCTIONAL_VIEW_CLASS" => {
            FamilyKind::FunctionalView
        }
        _ => return None,
    })
}

impl File<'_> {
    /// The preferred name and the synonyms of an `item_names`.
    pub(super) fn names(&self, value: &Value) -> (Texts, Vec<String>) {
        let Some(names) = self.follow(value) else { return Default::default() };
        // The short name's translations are as incidental as itself.
        self.follow(at(names, 2));
        let synonym = |it: &Value| simple(self.follow(it).map_or(it, |labelled| at(labelled, 0)));
        (self.texts(at(names, 0)), at(names, 1).members().iter().filter_map(synonym).collect())
    }

    fn property_ids(&self, instance: &Instance, positions: &[usize]) -> Vec<PropertyId> {
        let members = positions.iter().flat_map(|position| at(instance, *position).members());
        members.filter_map(|it| self.property_id(it)).collect()
    }

    fn family_ids(&self, value: &Value) -> Vec<FamilyId> {
        value.members().iter().chain([value]).filter_map(|it| self.family_id(it)).collect()
    }
}

impl Reading<'_> {
    pub(super) fn dictionary(&mut self) {
        let file = self.file;
        for instance in file.all(|it| family_kind(it).is_some()) {
            if self.refuses(instance) {
                continue;
            }
            match self.family(instance) {
                Some(family) if self.library.families.contains_key(&family.id) => {
                    self.twice(instance);
                }
                Some(family) => {
                    let code = family.id.supplier.clone();
                    self.library
                        .suppliers
                        .insert(code.clone(), Supplier { code, name: String::new() });
                    self.library.families.insert(family.id.clone(), family);
                }
                None => self.unidentified(instance),
            }
        }
        for instance in file.all(|it| it.ends_with("_P_DET") || it == "CONDITION_DET") {
            if self.refuses(instance) {
                continue;
            }
            match self.property(instance) {
                Some(property) if self.library.properties.contains_key(&property.id) => {
                    self.twice(instance);
                }
                Some(property) => {
                    drop(self.library.properties.insert(property.id.clone(), property));
                }
                None => self.unidentified(instance),
            }
        }
        for element in file.all(|it| it == "SUPPLIER_ELEMENT") {
            let code = file.link(element, 0).map(|it| at(it, 0).text()).unwrap_or_default();
            if let Some((supplier, organization)) =
                self.library.suppliers.get_mut(code).zip(file.link(element, 3))
            {
                at(organization, 1).text().clone_into(&mut supplier.name);
            }
        }
        for link in file.all(|it| it == "A_POSTERIORI_CASE_OF" || it == "A_POSTERIORI_VIEW_OF") {
            self.link_afterwards(link);
        }
    }

    /// A later edition has more attributes before the names, so that all after them would be misread.
    fn refuses(&mut self, instance: &Instance) -> bool {
        let follow = |position| self.file.exchange.follow(at(instance, position));
        let is_shifted = (4..9).filter_map(follow).any(|it| it.is("ITEM_NAMES"));
        if is_shifted {
            let advice = "so it is left out. Export it after ISO 13584-24 or -25";
            self.error(None, instance, format!("{}, {advice}", misordered(instance)));
        }
        is_shifted
    }

    fn twice(&mut self, instance: &Instance) {
        self.error(
            None,
            instance,
            "an earlier instance defines the same, so this is left out. Remove one".to_owned(),
        );
    }

    fn unidentified(&mut self, instance: &Instance) {
        self.error(
            None,
            instance,
            "it has no basic semantic unit of its kind, so it is left out. Export it again"
                .to_owned(),
        );
    }

    /// A note with someone else's remark after it, and what a remark of our own says.
    fn note<T: DeserializeOwned + Default>(&mut self, instance: &Instance) -> Option<(Texts, T)> {
        let (mut note, remark) =
            (self.file.texts(at(instance, 6)), self.file.texts(at(instance, 7)));
        match remark::of_text(remark.text()) {
            Some(Ok(own)) => return Some((note, own)),
            // It may have held a marking.
            Some(Err(cause)) => {
                self.error(
                    None,
                    instance,
                    format!("its remark is damaged ({cause}). Export it again"),
                );
                return None;
            }
            None => {}
        }
        for (language, text) in remark.iter() {
            let before = note
                .iter()
                .find(|it| it.0 == language)
                .map(|it| it.1.trim_end_matches('.').to_owned());
            note.set(
                language,
                &before.map_or_else(|| text.to_owned(), |it| format!("{it}. {text}")),
            );
        }
        Some((note, T::default()))
    }

    fn family(&mut self, instance: &Instance) -> Option<Family> {
        let (file, kind) = (self.file, family_kind(instance.entity())?);
        let id = file.family_id(at(instance, 0))?;
        let (name, synonyms) = file.names(at(instance, 3));
        let (note, remark): (_, OfFamily) = self.note(instance)?;
        self.remarks.entry(id.clone()).or_insert(remark);
        // The positions are those of ISO 13584-25. Imported properties come first, as inherited ones do.
        let (case_of, properties): (&[usize], &[usize]) = match kind {
            FamilyKind::FunctionalModel => (&[16, 22], &[28, 18, 23, 9]),
            FamilyKind::FunctionalView => (&[], &[9, 12, 13]),
            _ => (&[20], &[21, 9]),
        };
        let mut derivations = Vec::new();
        let is_item = !matches!(kind, FamilyKind::FunctionalModel | FamilyKind::FunctionalView);
        for constant in if is_item { file.links(instance, 13) } else { Vec::new() } {
            if let Some((property, value)) =
                file.property_id(at(constant, 0)).zip(simple(at(constant, 1)))
            {
                let case = Case { guard: None, formula: Expression::Text(value).to_string() };
                Derivation::add(&mut derivations, &property.word(), case);
            }
        }
        Some(Family {
            id,
            kind,
            parent: file.family_id(at(instance, 8)),
            case_of: case_of.iter().flat_map(|it| file.family_ids(at(instance, *it))).collect(),
            view_of: file.family_id(at(instance, 27)),
            name,
            synonyms,
            definition: file.texts(at(instance, 4)),
            note,
            properties: file.property_ids(instance, properties),
            derivations,
            ..Family::default()
        })
    }

    fn property(&mut self, instance: &Instance) -> Option<Property> {
        let file = self.file;
        let id = file.property_id(at(instance, 0))?;
        let (name, synonyms) = file.names(at(instance, 3));
        let (note, remark): (_, OfProperty) = self.note(instance)?;
        let (mut domain, unit) = file.domain(at(instance, 12)).unwrap_or_else(|cause| {
            self.error(
                Some(&id.family),
                instance,
                format!("{} is read as a text, since {cause}", id.code),
            );
            (super::domains::text(), String::new())
        });
        let levels = file.link(instance, 12).filter(|it| it.is("LEVEL_TYPE"));
        if levels.is_some_and(|it| at(it, 0).members().len() == 1) {
            self.of_one_level.insert(id.clone());
        }
        (domain.minimum, domain.maximum) = (remark.minimum, remark.maximum);
        domain.value_type = remark.value_type.unwrap_or(domain.value_type);
        let kind = match instance.entity() {
            "CONDITION_DET" => PropertyKind::ContextParameter,
            "DEPENDENT_P_DET" => PropertyKind::ContextDependent(file.property_ids(instance, &[14])),
            _ => PropertyKind::Characteristic,
        };
        Some(Property {
            id,
            kind,
            name,
            synonyms,
            definition: file.texts(at(instance, 4)),
            note,
            symbol: file.link(instance, 8).and_then(|it| simple(at(it, 0))).unwrap_or_default(),
            unit: remark.unit.unwrap_or(unit),
            domain,
            default: remark.default,
            ..Property::default()
        })
    }

    /// Each property of the other class takes the value of the one that corresponds to it.
    fn link_afterwards(&mut self, link: &Instance) {
        let file = self.file;
        let family = file.family_id(at(link, 0)).and_then(|id| self.library.families.get_mut(&id));
        let Some((family, other)) = family.zip(file.family_id(at(link, 1))) else {
            return self.error(
                None,
                link,
                "it is about a class that the file does not define, so it is left out".to_owned(),
            );
        };
        if link.is("A_POSTERIORI_VIEW_OF") {
            family.view_of = Some(other);
            return;
        }
        for pair in at(link, 2).members() {
            let mut ids: Vec<PropertyId> =
                pair.members().iter().filter_map(|it| file.property_id(it)).collect();
            ids.sort_by_key(|it| it.family.supplier != family.id.supplier);
            if let [own, foreign] = &ids[..]
                && own.word() != foreign.word()
            {
                family.properties.insert(0, foreign.clone());
                Derivation::add(
                    &mut family.derivations,
                    &foreign.word(),
                    Case { guard: None, formula: own.word() },
                );
            }
        }
        family.case_of.push(other);
    }
}
