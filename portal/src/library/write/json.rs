//! The API's objects. A value is a text, so that a decimal stays exact.

use std::collections::BTreeMap;

use pdml_library::model::{Family, FamilyId, Property};
use pdml_library::parts::Catalogue;
use pdml_library::selection::{Form, Query, Role, Row, Selection};
use serde_json::{Value, json};

use crate::library::asked::{Asked, id_of};
use crate::library::holdings::Holdings;
use crate::library::pages::part::files_of;

pub(in crate::library) fn extend(object: &mut Value, more: Value) {
    if let (Value::Object(object), Value::Object(more)) = (object, more) {
        object.extend(more);
    }
}

/// With how each site fared, and the access level.
pub(in crate::library) fn framed(
    holdings: &Holdings,
    lacks: &[String],
    mut answer: Value,
) -> Value {
    extend(
        &mut answer,
        json!({ "complete": lacks.is_empty(), "lacks": lacks, "sites": holdings.sites }),
    );
    extend(&mut answer, json!(holdings.release));
    answer
}

fn stated(text: &str) -> Option<&str> {
    Some(text).filter(|it| !it.is_empty())
}

pub(super) fn family(
    family: &Family,
    counts: &BTreeMap<&FamilyId, usize>,
    language: &str,
) -> Value {
    json!({
        "id": family.id.to_string(),
        "code": family.id.code,
        "supplier": family.id.supplier,
        "version": family.id.version,
        "name": family.title_in(language),
        "definition": stated(family.definition.in_language(language)),
        "parent": family.parent.as_ref().map(ToString::to_string),
        "parts": counts.get(&family.id).unwrap_or(&0),
        "sites": family.sites,
        "url": Asked::default().family_page(&family.id),
    })
}

fn property(property: &Property, language: &str) -> Value {
    let domain = &property.domain;
    let values = domain.values.iter();
    let values: Vec<Value> = values
        .map(|it| json!({ "code": it.code, "meaning": stated(it.meaning.in_language(language)) }))
        .collect();
    json!({
        "id": property.id.to_string(),
        "code": property.id.code,
        "name": property.title_in(language),
        "definition": stated(property.definition.in_language(language)),
        "symbol": stated(&property.symbol),
        "unit": stated(&property.unit),
        "kind": kind(Role::of(property)),
        "type": domain.value_type.name(),
        "minimum": domain.minimum,
        "maximum": domain.maximum,
        "default": property.default,
        "values": values,
    })
}

fn kind(role: Role) -> &'static str {
    match role {
        Role::Characteristic => "characteristic",
        Role::Parameter => "context_parameter",
        Role::Dependent => "context_dependent",
    }
}

pub(in crate::library) fn described(catalogue: &Catalogue, own: &Family, language: &str) -> Value {
    let (library, counts) = (&catalogue.library, catalogue.counts());
    let children: Vec<Value> =
        library.children(&own.id).into_iter().map(|it| family(it, &counts, language)).collect();
    let properties: Vec<Value> =
        library.properties_of(&own.id).into_iter().map(|it| property(it, language)).collect();
    json!({ "family": family(own, &counts, language), "children": children, "properties": properties })
}

pub(super) fn selection(
    catalogue: &Catalogue,
    form: &Form,
    query: &Query,
    selection: &Selection,
    language: &str,
) -> Value {
    let (asked, columns) = (Asked::of_family(&form.family.id, query), &selection.columns);
    let part = |row: &Row| {
        let values: Vec<_> =
            (0..columns.len()).map(|at| Some(row.value(at)?.text.as_str())).collect();
        let files = files_of(form.library, row).into_iter();
        json!({
            "id": id_of(row.part),
            "family": row.parts.family.to_string(),
            "number": row.part.number,
            "cage": row.part.cage,
            "nsn": row.part.nsn,
            "values": values,
            "files": files.map(|(format, file)| json!({ "format": format.name(), "url": file.original() })).collect::<Vec<_>>(),
            "sites": *row.part.sites,
            "url": asked.part_page(row.part),
        })
    };
    let headers = columns.iter().enumerate().map(|(at, it)| {
        json!({ "key": it.key, "name": selection.title_of(at, language), "unit": stated(&it.unit), "kind": kind(it.role) })
    });
    let context = selection.context.iter().map(|it| {
        json!({ "key": columns[it.column].key, "value": it.value.text.as_str(), "default": it.is_default })
    });
    let left_out = selection.left_out.iter().map(|it| {
        let labels: Vec<&str> = it.parts.iter().map(|part| part.label.as_str()).collect();
        json!({ "ruled_out": it.is_ruled_out, "reason": it.reason, "parts": labels })
    });
    json!({
        "family": family(form.family, &catalogue.counts(), language),
        "conditions": selection.conditions,
        "context": context.collect::<Vec<_>>(),
        "columns": headers.collect::<Vec<_>>(),
        "parts": selection.rows.iter().map(part).collect::<Vec<_>>(),
        "left_out": left_out.collect::<Vec<_>>(),
        "notes": selection.notes,
    })
}
