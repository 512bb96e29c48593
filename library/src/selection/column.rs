//! One property across families, which may each define it in a unit of their own.

use pdml_toolkit::formula::{is_same, is_same_value};

use crate::measure::Conversion;
use crate::model::{CodedValue, Property, PropertyKind, Texts, ValueType};
use crate::naming::have_same_signs;

/// In a text this short case counts, as in `d` and `D`.
const SYMBOL_LETTERS: usize = 2;

#[derive(Debug, Clone)]
pub struct Column<'a> {
    /// A name that means this column and no other.
    pub key: String,
    /// The first that it stands for, which gives it its name.
    pub property: &'a Property,
    pub unit: String,
    pub role: Role,
    /// Whether it applies to the chosen family itself, and so to all below it.
    pub is_common: bool,
    /// Whether it only holds the name of each part's file.
    pub names_files: bool,
    pub(super) members: Vec<&'a Property>,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Role {
    Characteristic,
    Parameter,
    Dependent,
}

impl Role {
    pub fn of(property: &Property) -> Self {
        match property.kind {
            PropertyKind::Characteristic => Self::Characteristic,
            PropertyKind::ContextParameter => Self::Parameter,
            PropertyKind::ContextDependent(_) => Self::Dependent,
        }
    }
}

impl<'a> Column<'a> {
    pub(super) fn of(property: &'a Property, is_common: bool) -> Self {
        let (key, unit, role) =
            (String::new(), property.unit_symbol().to_owned(), Role::of(property));
        Self { key, property, unit, role, is_common, names_files: false, members: vec![property] }
    }

    pub fn title(&self) -> &'a str {
        self.property.title()
    }

    pub fn is_numeric(&self) -> bool {
        self.members.iter().all(|it| it.domain.value_type.is_numeric())
    }

    /// Whether it is a text with no list of values.
    pub fn is_free_text(&self) -> bool {
        let is_truth = self.property.domain.value_type == ValueType::Boolean;
        !self.is_numeric() && !is_truth && self.members.iter().any(|it| it.domain.values.is_empty())
    }

    /// Whether a text is among its values, where these are listed. Any number can be compared.
    pub(super) fn allows(&self, text: &str) -> bool {
        self.members.iter().map(|it| &it.domain).any(|domain| match domain.value_type {
            ValueType::Boolean => ["true", "false"].contains(&text),
            ValueType::Text if !domain.values.is_empty() => {
                domain.values.iter().any(|it| is_same_value(&it.code, text))
            }
            _ => true,
        })
    }

    pub fn meaning_of(&self, code: &str) -> Option<&'a Texts> {
        self.members
            .iter()
            .flat_map(|it| &it.domain.values)
            .find(|it| it.code == code)
            .map(|it| &it.meaning)
    }

    pub fn with_unit(&self, number: &str) -> String {
        format!("{number} {}", self.unit).trim_end().to_owned()
    }

    /// The values that it may take. Empty if any family allows others.
    pub fn coded_values(&self) -> Vec<&'a CodedValue> {
        let mut values: Vec<&CodedValue> = Vec::new();
        if self.members.iter().all(|it| !it.domain.values.is_empty()) {
            for value in self.members.iter().flat_map(|it| &it.domain.values) {
                if !values.iter().any(|it| it.code == value.code) {
                    values.push(value);
                }
            }
        }
        values
    }

    /// Whether another family's property is this one: by its name, and a unit of the same kind.
    pub(super) fn takes(&self, other: &Property) -> bool {
        let is_named = |one: &Property, other: &Property| {
            let own = one.name.iter().map(|it| it.1).chain([one.title()]);
            own.into_iter().any(|name| {
                let mut others = other
                    .name
                    .iter()
                    .map(|it| it.1)
                    .chain(other.synonyms.iter().map(String::as_str));
                others.any(|it| is_alike(it, name)) || is_alike(&other.id.code, name)
            })
        };
        (self.role == Role::Parameter) == (Role::of(other) == Role::Parameter)
            && (is_named(self.property, other) || is_named(other, self.property))
            && self.converts(&other.unit)
    }

    pub(super) fn converts(&self, unit: &str) -> bool {
        Conversion::between(unit, &self.unit).is_ok()
    }

    /// As a choice in a message.
    pub(super) fn choice(&self) -> String {
        let title = Some(self.title()).filter(|title| *title != self.key);
        let more: Vec<&str> =
            title.into_iter().chain(Some(&*self.unit).filter(|it| !it.is_empty())).collect();
        if more.is_empty() {
            self.key.clone()
        } else {
            format!("{} ({})", self.key, more.join(", "))
        }
    }
}

fn is_alike(one: &str, other: &str) -> bool {
    if one.chars().nth(SYMBOL_LETTERS).is_none() {
        return one == other;
    }
    is_same(&one.replace(['_', '-'], " "), &other.replace(['_', '-'], " "))
        && have_same_signs(one, other)
}
