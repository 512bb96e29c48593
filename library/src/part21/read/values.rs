//! The values that instances and columns state.

use pdml_toolkit::part21::{Instance, Value};

use super::{Reading, at, not_understood, place, simple};
use crate::model::PropertyId;

/// Whether it is a number, or levels of one, however a text may be spelt.
pub(super) fn is_number(value: &Value, referred: Option<&Instance>) -> bool {
    match value {
        Value::Number(_) => true,
        Value::Typed(_, value) => is_number(value, None),
        _ => referred.is_some_and(|it| it.entity().ends_with("_LEVEL_SPEC_VALUE")),
    }
}

impl Reading<'_> {
    /// Keeps the first loss of each property for a warning.
    pub(super) fn lose(&mut self, property: &PropertyId, stated: &Instance, loss: &str) {
        self.losses.entry(property.code.clone()).or_insert_with(|| (place(stated), loss.into()));
    }

    pub(super) fn cell(
        &mut self,
        property: &PropertyId,
        value: &Value,
        stated: &Instance,
    ) -> Result<Option<String>, String> {
        let file = self.file;
        let Some(instance) = file.follow(value) else { return Ok(simple(value)) };
        let members: Vec<Option<String>> = at(instance, 0).members().iter().map(simple).collect();
        file.spend(members.len().saturating_sub(4))?;
        Ok(match instance.entity() {
            "NULL_VALUE" => None,
            "TRANSLATED_STRING_VALUE" => {
                if members.len() > 1 {
                    self.lose(property, stated, "only one of its languages is read");
                }
                Some(file.texts(value).text().to_owned())
            }
            "REAL_LEVEL_SPEC_VALUE" | "INT_LEVEL_SPEC_VALUE" => {
                let levels = members.try_into().map_err(|_| not_understood(instance))?;
                self.level(property, levels, stated)
            }
            "LIST_VALUE" | "SET_VALUE" | "BAG_VALUE" | "ARRAY_VALUE"
                if members.iter().all(Option::is_some) =>
            {
                Some(members.into_iter().flatten().collect::<Vec<_>>().join(", "))
            }
            "PROGRAM_REFERENCE" | "REPRESENTATION_REFERENCE" | "PROPERTY_VALUE_EXTERNAL_ITEM" => {
                file.link(instance, 0);
                let contents = file.links(file.needed(instance, 1)?, 0);
                let main =
                    contents.first().and_then(|it| file.link(it, 1).or(file.links(it, 0).pop()));
                main.and_then(|it| simple(at(it, 0)))
            }
            _ => return Err(not_understood(instance)),
        })
    }

    fn level(
        &mut self,
        property: &PropertyId,
        levels: [Option<String>; 4],
        stated: &Instance,
    ) -> Option<String> {
        let count = levels.iter().flatten().count();
        let [least, nominal, typical, most] = levels;
        let (value, loss) = match (nominal.or(typical), least, most) {
            (None, None, None) => return None,
            (Some(value), ..) if count == 1 => return Some(value),
            (Some(value), ..) => (value, "only one of its levels is read"),
            (None, Some(value), None) if self.of_one_level.contains(property) => {
                (value, "its values are minimums")
            }
            (None, None, Some(value)) if self.of_one_level.contains(property) => {
                (value, "its values are maximums")
            }
            // As a text, so that no condition takes a bound for the value.
            (None, least, most) => (
                format!("{}..{}", least.unwrap_or_default(), most.unwrap_or_default()),
                "it has bounds and no nominal value, so no condition is held against it",
            ),
        };
        self.lose(property, stated, loss);
        Some(value)
    }
}
