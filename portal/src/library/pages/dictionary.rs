//! What the dictionary says of a family: its properties, derivations and rules.

use std::collections::BTreeSet;

use askama::Template;
use pdml_library::model::{Family, Library, Property};
use pdml_library::selection::Role;

use crate::library::asked::Asked;

#[derive(Template)]
#[template(path = "library/dictionary.html")]
pub(super) struct Dictionary<'a> {
    properties: Vec<Described<'a>>,
    /// Each condition with its reason.
    rules: Vec<(&'a str, &'a str)>,
}

struct Described<'a> {
    property: &'a Property,
    name: &'a str,
    /// Whether it is defined here, and no family has taken it up.
    is_spare: bool,
    /// Empty for a characteristic.
    role: &'static str,
    definition: &'a str,
    note: &'a str,
    domain: String,
    /// Each code with its meaning.
    values: Vec<(&'a str, &'a str)>,
    /// Each formula with its guard.
    cases: Vec<(&'a str, Option<&'a str>)>,
    /// The family that hands it down, and its address.
    inherited: Option<(&'a str, String)>,
}

impl<'a> Dictionary<'a> {
    pub fn of(library: &'a Library, family: &Family, asked: &Asked) -> Self {
        let (lineage, derivations) =
            (library.lineage(&family.id), library.derivations_of(&family.id));
        let language = asked.language.as_str();
        let describe = |property: &'a Property| {
            let giver =
                lineage.iter().rev().copied().find(|it| it.properties.contains(&property.id));
            let word = property.id.word();
            let cases = derivations
                .iter()
                .copied()
                .filter(|it| it.property == word)
                .flat_map(|it| &it.cases);
            let values = property.domain.values.iter();
            Described {
                property,
                is_spare: giver.is_none(),
                name: property.title_in(language),
                role: if Role::of(property) == Role::Characteristic {
                    ""
                } else {
                    property.kind.name()
                },
                definition: property.definition.in_language(language),
                note: property.note.in_language(language),
                domain: domain(property),
                values: values
                    .map(|it| (it.code.as_str(), it.meaning.in_language(language)))
                    .collect(),
                cases: cases.map(|it| (it.formula.as_str(), it.guard.as_deref())).collect(),
                inherited: giver
                    .filter(|it| it.id != family.id)
                    .map(|it| (asked.name_of(it), asked.family_page(&it.id))),
            }
        };
        let applied: BTreeSet<_> =
            library.families.values().flat_map(|it| &it.properties).collect();
        let spare = library
            .properties
            .values()
            .filter(|it| it.id.family == family.id && !applied.contains(&it.id));
        let rules = library.constraints_of(&family.id).into_iter();
        Self {
            properties: library
                .properties_of(&family.id)
                .into_iter()
                .chain(spare)
                .map(describe)
                .collect(),
            rules: rules.map(|it| (it.condition.as_str(), it.reason.as_str())).collect(),
        }
    }
}

/// Such as `mm, at least 0`.
fn domain(property: &Property) -> String {
    let domain = &property.domain;
    let kind = Some(property.unit_symbol())
        .filter(|it| !it.is_empty())
        .unwrap_or(domain.value_type.name());
    let more = [
        ("at least", &domain.minimum),
        ("at most", &domain.maximum),
        ("by default", &property.default),
    ];
    let more =
        more.into_iter().filter_map(|(words, value)| Some(format!("{words} {}", value.as_ref()?)));
    [kind.to_owned()].into_iter().chain(more).collect::<Vec<_>>().join(", ")
}
