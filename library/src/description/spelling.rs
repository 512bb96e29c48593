//! A table's cells as their properties' types spell them.

use pdml_toolkit::formula::is_same;

use super::Decimals;
use super::cells::{DecimalMark, mark_shown, number, usual_unit, with_both_readings};
use crate::expression::Scope;
use crate::model::{CodedValue, Property, Table, ValueType};

/// Numbers as plain decimals, truths as `true` and `false`, and coded values by their codes. What
/// is none of these stays.
pub(super) fn spell_values(table: &mut Table, scope: &Scope, decimals: &Decimals) {
    let properties: Vec<Option<&Property>> =
        table.columns.iter().map(|word| scope.get(word).copied()).collect();
    let marks_in = |(at, property): (usize, Option<&Property>)| -> Vec<DecimalMark> {
        let numeric = property.filter(|it| it.domain.value_type.is_numeric());
        let cells = table.rows.iter().filter_map(|row| row[at].as_deref());
        cells.filter_map(|it| mark_shown(it, usual_unit(&numeric?.unit))).collect()
    };
    let shown: Vec<Vec<DecimalMark>> =
        properties.iter().copied().enumerate().map(marks_in).collect();
    let all = shown.concat();
    let (usual, doubts_points) =
        (only(&all), decimals.may_have_commas || all.contains(&DecimalMark::Comma));
    for (at, property) in properties.iter().enumerate() {
        let Some(property) = property else { continue };
        let (mark, unit) = (only(&shown[at]).or(usual), usual_unit(&property.unit));
        for text in table.rows.iter_mut().filter_map(|row| row[at].as_mut()) {
            let spelt = match (property.domain.value_type, text.to_lowercase().as_str()) {
                (ValueType::Boolean, "true" | "yes" | "y" | "1" | "x") => Some("true".to_owned()),
                (ValueType::Boolean, "false" | "no" | "n" | "0") => Some("false".to_owned()),
                (value_type, _) if value_type.is_numeric() && decimals.settled.contains(text) => {
                    None
                }
                (value_type, _) if value_type.is_numeric() => {
                    let is_open = mark.is_none() && doubts_points;
                    let doubted = is_open.then(|| with_both_readings(text, unit)).flatten();
                    doubted.or_else(|| number(text, unit, mark))
                }
                _ => None,
            };
            if let Some(spelt) = spelt.or_else(|| code_of(text, &property.domain.values)) {
                *text = spelt;
            }
        }
    }
}

fn only(marks: &[DecimalMark]) -> Option<DecimalMark> {
    marks.first().copied().filter(|first| marks.iter().all(|it| it == first))
}

/// The one value that a cell gives by its meaning, or by its code in another case.
fn code_of(text: &str, values: &[CodedValue]) -> Option<String> {
    if values.iter().any(|it| it.code == text) {
        return None;
    }
    let mut meant = values
        .iter()
        .filter(|it| is_same(&it.code, text) || it.meaning.iter().any(|it| is_same(it.1, text)));
    meant.next().filter(|_| meant.next().is_none()).map(|it| it.code.clone())
}
