//! A header's unit, held against its property's. No value is ever relabelled.

use super::cells::usual_unit;
use super::columns::Column;
use crate::measure::Unit;
use crate::measure::signs::{are_akin, are_one_unit};
use crate::model::Property;

/// Whether the header states the property's unit.
pub(super) fn agrees(column: &Column, property: &Property) -> bool {
    are_one_unit(&column.said.unit, usual_unit(&property.unit))
}

/// A property that `is_own` to the family takes its header's unit. Gives a warning where one is due.
pub(super) fn settle(
    column: &Column,
    property: &mut Property,
    is_own: bool,
    holds_numbers: bool,
) -> Result<Option<String>, String> {
    let (header, sign, word) = (&column.header, &column.said.sign, property.id.word());
    let own = usual_unit(&property.unit).to_owned();
    if let Some(scale) = column.said.scale.as_ref().filter(|_| holds_numbers) {
        let cause = format!("the numbers under \"{header}\" are scaled by {scale}");
        let fix = "Give the column a property of its own, with a unit such as \"1000 rpm\", and derive the full value from that";
        return match own.as_str() {
            "" => Ok(Some(format!("{cause}. They are read as they stand, with no unit. {fix}"))),
            _ if Unit::read(&own).is_none() => Ok(None),
            _ => Err(format!("{cause}, and the property {word} is in {own}. {fix}")),
        };
    }
    let is_sure = !column.said.unit.is_empty();
    let Some(unit) = column.said.doubtful_unit.as_ref().or(is_sure.then_some(&column.said.unit))
    else {
        return Ok(None);
    };
    let is_symbol = *sign == property.id.code || *sign == property.symbol;
    let doubt = |taken: &str| {
        Ok(Some(format!(
            "the {sign} of \"{header}\" may be a unit, and was not taken for one: {word} {taken}. \
             End the header with its unit, as in \"(mm)\" or \"(hours)\", or state it in a description"
        )))
    };
    match (own.is_empty(), is_sure) {
        _ if are_one_unit(unit, &own) => Ok(None),
        (true, _) if is_symbol || !is_sure => {
            if holds_numbers {
                doubt("has none")
            } else {
                Ok(None)
            }
        }
        (true, true) if is_own => {
            property.unit.clone_from(unit);
            Ok(None)
        }
        (false, _) if is_symbol && are_akin(unit, &own) => doubt(&format!("is in {own}")),
        (false, _) if is_symbol || !is_sure && !are_akin(unit, &own) => Ok(None),
        _ => Err(format!(
            "the column \"{header}\" is in {unit}, and the property {word} in {}. Give the column a \
             property of its own, and derive {word} from that",
            if own.is_empty() { "no unit" } else { &property.unit }
        )),
    }
}
