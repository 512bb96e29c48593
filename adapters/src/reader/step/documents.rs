//! The documents and files that a part refers to.

use std::collections::{HashMap, HashSet};

use pdml_toolkit::part21::{Instance, Value};

use super::entities::{
    CATEGORY, DEFINITION, DOCUMENT, DOCUMENT_REFERENCE, DOCUMENT_TYPE, EQUIVALENCE,
    EXTERNAL_SOURCE, Entities, LOCATION, PRODUCT, VERSION, WITH_DOCUMENTS, plain,
};
use super::model::Model;
use super::references::is_step_name;

#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct Document {
    pub number: String,
    pub title: String,
    pub description: String,
    pub kind: String,
    pub revision: String,
    /// Each of its files, by the names under which it may be found, the likeliest first.
    pub files: Vec<Vec<String>>,
    /// Whether it is only a file, with no number of its own.
    pub is_file: bool,
    pub line: usize,
}

/// The products that are documents.
pub fn products(entities: Entities) -> HashSet<u64> {
    let categories = entities.all(CATEGORY).filter(|category| {
        category.attribute("PRODUCT_CATEGORY", 0, 0).text().eq_ignore_ascii_case("document")
    });
    let listed = categories
        .flat_map(|it| it.attribute("PRODUCT_RELATED_PRODUCT_CATEGORY", 2, 0).members())
        .filter_map(|product| entities.follow(product));
    let equal =
        (equivalences(entities)).filter_map(|it| lineage(entities, EQUIVALENCE.value(it, 3)).pop());
    listed.chain(equal).map(|product| product.id).collect()
}

fn equivalences(entities: Entities<'_>) -> impl Iterator<Item = &Instance> {
    entities.all(EQUIVALENCE).filter(|it| it.is("DOCUMENT_PRODUCT_EQUIVALENCE"))
}

/// A definition, its version and its product, from whichever of them `value` refers to.
fn lineage<'a>(entities: Entities<'a>, value: &Value) -> Vec<&'a Instance> {
    let definition = entities.get(DEFINITION, value);
    let value = definition.map_or(value, |definition| DEFINITION.value(definition, 2));
    let version = entities.get(VERSION, value);
    let product = entities.get(PRODUCT, version.map_or(value, |version| VERSION.value(version, 2)));
    [definition, version, product].into_iter().flatten().collect()
}

pub fn read(model: &mut Model) {
    let entities = model.entities;
    let mut documents = described(entities);
    describe_products(entities, &mut documents);

    let mut links = Vec::new();
    for reference in entities.all(DOCUMENT_REFERENCE) {
        let items = DOCUMENT_REFERENCE.items(reference, 2).iter();
        let parts: Vec<_> = items.flat_map(|item| model.parts_of(item)).collect();
        links.push((reference, DOCUMENT_REFERENCE.value(reference, 0), parts));
    }
    for definition in entities.all(DEFINITION) {
        let parts = model.parts_of(&Value::Reference(definition.id));
        links.extend(associated(definition).iter().map(|it| (definition, it, parts.clone())));
    }
    for (link, document, parts) in links.into_iter().filter(|link| !link.2.is_empty()) {
        let document = entities.follow(document).and_then(|it| documents.get(&it.id));
        let Some(document) = document.filter(|document| !document.number.is_empty()) else {
            model.leave_out(link, "refers to no document that has a number or a name");
            continue;
        };
        for part in parts {
            if !model.parts[part].documents.contains(document) {
                model.parts[part].documents.push(document.clone());
            }
        }
    }
}

fn associated(definition: &Instance) -> &[Value] {
    definition.attribute(WITH_DOCUMENTS, 4, 0).members()
}

fn described(entities: Entities) -> HashMap<u64, Document> {
    let mut locations = HashMap::<u64, Vec<String>>::new();
    for location in entities.all(LOCATION) {
        let name = LOCATION.text(location, 0);
        let source = location.attribute("EXTERNAL_IDENTIFICATION_ASSIGNMENT", 2, 0);
        let source = entities.get(EXTERNAL_SOURCE, source);
        let source =
            source.map(|it| plain(EXTERNAL_SOURCE.value(it, 0).text())).unwrap_or_default();
        // The source is the file's folder, or its whole path.
        let names = match (source.is_empty(), name.is_empty()) {
            (false, false) if is_step_name(&source) => vec![source, name],
            (false, false) => vec![format!("{source}/{name}"), name],
            _ => vec![source + &name],
        };
        for file in LOCATION.items(location, 3).iter().filter_map(|it| entities.follow(it)) {
            locations.entry(file.id).or_default().extend(names.iter().cloned());
        }
    }
    let describe = |instance: &Instance| {
        let (id, title) = (DOCUMENT.stated(instance, 0), DOCUMENT.stated(instance, 1));
        let mut names = locations.remove(&instance.id).unwrap_or_default();
        names.extend([id.clone(), title.clone()]);
        names.retain(|name| !name.is_empty());
        // AP203 has no entity for a file, so a document bears the file's name.
        let has_file = instance.is("DOCUMENT_FILE") || names.iter().any(|name| is_step_name(name));
        let is_file =
            instance.is("DOCUMENT_FILE") || is_step_name(&id) || has_file && id.is_empty();
        let kind = entities.get(DOCUMENT_TYPE, DOCUMENT.value(instance, 3));
        let document = Document {
            number: if id.is_empty() { names.last().cloned().unwrap_or_default() } else { id },
            title,
            description: DOCUMENT.stated(instance, 2),
            kind: kind.map(|it| DOCUMENT_TYPE.stated(it, 0).replace('_', " ")).unwrap_or_default(),
            revision: String::new(),
            files: if has_file && !names.is_empty() { vec![names] } else { Vec::new() },
            is_file,
            line: instance.line,
        };
        (instance.id, document)
    };
    entities.all(DOCUMENT).map(describe).collect()
}

/// A managed document is a product, whose version is its revision and whose definitions list its
/// files. A part refers to it through a stand-in.
fn describe_products(entities: Entities, documents: &mut HashMap<u64, Document>) {
    let mut files = HashMap::<u64, Vec<Vec<String>>>::new();
    for definition in entities.all(DEFINITION) {
        let own = associated(definition).iter().filter_map(|it| entities.follow(it));
        for file in own.filter_map(|it| documents.get(&it.id)) {
            for owner in lineage(entities, &Value::Reference(definition.id)) {
                files.entry(owner.id).or_default().extend(file.files.iter().cloned());
            }
        }
    }
    for equivalence in equivalences(entities) {
        let stand_in = entities.follow(EQUIVALENCE.value(equivalence, 2));
        let Some(document) = stand_in.and_then(|it| documents.get_mut(&it.id)) else { continue };
        let lineage = lineage(entities, EQUIVALENCE.value(equivalence, 3));
        if let Some(own) = lineage.first().and_then(|owner| files.get(&owner.id)) {
            document.files.clone_from(own);
        }
        for instance in lineage {
            if VERSION.has(instance) {
                document.revision = VERSION.stated(instance, 0);
            } else if PRODUCT.has(instance) {
                document.number = PRODUCT.text(instance, 0);
                document.title = PRODUCT.stated(instance, 1);
                document.description = PRODUCT.stated(instance, 2);
                // The stand-in's own kind says only that it is a stand-in.
                "document".clone_into(&mut document.kind);
                document.is_file = document.number.is_empty();
                if document.is_file {
                    let name = document.files.first().and_then(|names| names.last());
                    document.number = name.unwrap_or(&document.title).clone();
                }
            }
        }
    }
}
