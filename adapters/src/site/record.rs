//! Checks a reader's draft against its view's schema.

use pdml_toolkit::View;
use pdml_toolkit::binding::{Record, Value};
use pdml_toolkit::express::{EntityId, Schema, Simple, Type, Underlying};

use crate::reader::{Draft, Field};

/// The record, or how the draft departs from the schema.
pub fn from_draft(view: &View, draft: Draft) -> Result<Record, String> {
    let binding = view.binding();
    let schema = binding.schema();
    let mut records = binding.record_entities().iter().copied();
    let entity = records
        .find(|entity| schema.entity(*entity).name == draft.record)
        .ok_or_else(|| format!("there is no record {}", draft.record))?;
    instance(schema, entity, draft.fields)
}

fn instance(
    schema: &Schema,
    id: EntityId,
    fields: impl IntoIterator<Item = (&'static str, Field)>,
) -> Result<Record, String> {
    let entity = schema.entity(id);
    let mut values = vec![Value::Absent; entity.attributes.len()];
    for (name, field) in fields {
        let at = (entity.attributes.iter().position(|attribute| attribute.name == name))
            .ok_or_else(|| format!("{} has no field {name}", entity.name))?;
        values[at] = value(schema, &entity.attributes[at].domain, field)
            .map_err(|cause| format!("{}.{name}: {cause}", entity.name))?;
    }
    Ok(Record { entity: id, id: None, values, subtypes: Vec::new() })
}

fn value(schema: &Schema, domain: &Type, field: Field) -> Result<Value, String> {
    match (domain, field) {
        (Type::Defined(id), field) => match (&schema.defined(*id).underlying, field) {
            (Underlying::Type(underlying), field) => value(schema, underlying, field),
            (Underlying::Enumeration(items), Field::Text(text)) if items.contains(&text) => {
                Ok(Value::text(&text))
            }
            (_, field) => Err(format!("{field:?} is not one of its values")),
        },
        (Type::Simple(simple), Field::Text(text)) => match text.trim() {
            text if text.is_empty() || is_of(*simple, text) => Ok(Value::text(text)),
            text => Err(format!("{text:?} is no {}", simple.keyword())),
        },
        (Type::Aggregate(aggregate), Field::List(texts)) => {
            list(texts.into_iter().map(|text| value(schema, &aggregate.member, Field::Text(text))))
        }
        (Type::Aggregate(aggregate), Field::Records(records))
            if let Type::Entity(member) = aggregate.member =>
        {
            list(records.into_iter().map(|fields| embedded(schema, member, fields)))
        }
        (Type::Entity(id), Field::Records(mut records)) if records.len() == 1 => {
            embedded(schema, *id, records.remove(0))
        }
        (_, field) => Err(format!("{field:?} is not of its type")),
    }
}

fn embedded(
    schema: &Schema,
    id: EntityId,
    fields: Vec<(&'static str, String)>,
) -> Result<Value, String> {
    let fields = fields.into_iter().map(|(name, text)| (name, Field::Text(text)));
    instance(schema, id, fields).map(|record| Value::Record(Box::new(record)))
}

fn list(members: impl Iterator<Item = Result<Value, String>>) -> Result<Value, String> {
    let mut members = members.collect::<Result<Vec<_>, _>>()?;
    members.retain(|member| !member.is_absent());
    Ok(if members.is_empty() { Value::Absent } else { Value::List(members) })
}

fn is_of(simple: Simple, text: &str) -> bool {
    match simple {
        Simple::String => true,
        Simple::Integer => {
            let digits = text.strip_prefix(['+', '-']).unwrap_or(text);
            !digits.is_empty() && digits.bytes().all(|byte| byte.is_ascii_digit())
        }
        Simple::Real | Simple::Number => {
            text.ends_with(|last: char| last.is_ascii_digit()) && text.parse::<f64>().is_ok()
        }
        Simple::Boolean => matches!(text, "true" | "false"),
        Simple::Logical => matches!(text, "true" | "false" | "unknown"),
        Simple::Binary => text.bytes().all(|bit| matches!(bit, b'0' | b'1')),
    }
}

#[cfg(test)]
mod tests {
    use pdml_toolkit::Views;

    use super::*;

    #[test]
    fn a_draft_that_departs_from_its_schema_is_refused_with_the_field() {
        let view = Views::built_in().unwrap().get("tech-order-4").unwrap();
        let text = |text: &str| Field::Text(text.to_owned());
        let cases = [
            ("figures", "units", text("1"), "there is no record figures"),
            ("figure", "unit", text("1"), "figure has no field unit"),
            ("figure", "indenture", text("1.5"), "figure.indenture: \"1.5\" is no INTEGER"),
            ("figure", "units", Field::List(vec!["1".to_owned()]), "figure.units: "),
            ("figure", "kit", text("K-1"), "figure.kit: "),
            (
                "figure",
                "kit",
                Field::Records(vec![vec![("number", "K-1".to_owned())]]),
                "figure.kit: related_part has no field number",
            ),
        ];
        for (record, name, field, cause) in cases {
            let draft = Draft { view: "tech-order-4", record, fields: vec![(name, field)] };
            let refusal = from_draft(&view, draft).unwrap_err();
            assert!(refusal.starts_with(cause), "{refusal}");
        }
    }
}
