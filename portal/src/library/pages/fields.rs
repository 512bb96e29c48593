//! The fields of the selection form, made from a family's properties.

use askama::Template;
use pdml_library::measure;
use pdml_library::model::ValueType;
use pdml_library::selection::{Column, Role};

use crate::library::asked::Asked;

#[derive(Template)]
#[template(path = "library/field.html")]
pub(super) struct Field {
    id: usize,
    label: String,
    symbol: String,
    /// `is` or `given`.
    kind: &'static str,
    key: String,
    value: String,
    placeholder: String,
    /// Each value with its wording. If there are any, it is a list to choose from.
    options: Vec<(String, String)>,
    /// The property's own first.
    units: Vec<String>,
    unit: String,
}

impl Field {
    /// `at` is its column's place.
    pub fn new(at: usize, column: &Column, asked: &Asked) -> Self {
        let kind = if column.role == Role::Parameter { "given" } else { "is" };
        let sent = |kind: &str| {
            asked.get(&format!("{kind}.{}", column.key)).unwrap_or_default().to_owned()
        };
        let (value, unit, property) = (sent(kind), sent("unit"), column.property);
        let coded = column.coded_values().into_iter().map(|it| {
            match it.meaning.in_language(&asked.language) {
                "" => (it.code.clone(), it.code.clone()),
                meaning => (it.code.clone(), format!("{} ({meaning})", it.code)),
            }
        });
        let mut options: Vec<_> = coded.collect();
        if property.domain.value_type == ValueType::Boolean {
            options = [("true", "yes"), ("false", "no")]
                .map(|it| (it.0.to_owned(), it.1.to_owned()))
                .into();
        }
        if !options.is_empty() && !value.is_empty() && options.iter().all(|it| it.0 != value) {
            options.push((value.clone(), value.clone()));
        }
        let mut units: Vec<String> =
            measure::choices(&column.unit).into_iter().map(str::to_owned).collect();
        if !unit.is_empty() && !units.contains(&unit) {
            units.push(unit.clone());
        }
        let label = property.title_in(&asked.language).to_owned();
        Self {
            id: at,
            symbol: Some(&column.key)
                .filter(|it| **it != label && it.chars().count() < 6)
                .cloned()
                .unwrap_or_default(),
            placeholder: match &property.default {
                Some(default) => format!("{} by default", column.with_unit(default)),
                None if kind == "is" => "any".to_owned(),
                None => String::new(),
            },
            key: column.key.clone(),
            label,
            kind,
            value,
            options,
            units,
            unit,
        }
    }

    pub fn is_set(&self) -> bool {
        !self.value.is_empty() || !self.unit.is_empty()
    }

    fn is_chosen(&self, unit: &str) -> bool {
        self.unit == unit
    }

    fn has(&self, value: &str) -> bool {
        self.value == value
    }
}

/// The hidden fields that carry on what a form has no field for.
pub(super) fn hidden(asked: &Asked, is_hidden: impl Fn(&str) -> bool) -> Vec<(String, String)> {
    asked
        .pairs()
        .filter(|it| is_hidden(it.0))
        .map(|it| (it.0.to_owned(), it.1.to_owned()))
        .collect()
}
