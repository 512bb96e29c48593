//! Which unit a serial, a UII or an address names.

use std::collections::BTreeSet;

use pdml_toolkit::Text;
use pdml_toolkit::access::structure::Goods;
use pdml_toolkit::identifier::{KeyKind, StockNumber, natural_order, same_but_for_spelling};
use pdml_toolkit::protocol::Wanted;

use super::Asked;
use super::fleet::Fleet;
use super::goods::{label, stock_key};
use super::survey::{Survey, everything, identity};
use crate::lookup::{Candidates, Matches};
use crate::structure::Refusal;
use crate::{Problem, Question};

/// How many words a serial may have, after a part number.
const SERIAL_WORDS: usize = 3;

/// Each way in which what was typed is an item's number and then a serial. A look-up does not take
/// `TRUCK T1` so, since it may be words of a name.
pub(crate) fn with_serial_labelled(question: &Question) -> Vec<Question> {
    let text = question.text.trim();
    let gaps = text.rmatch_indices(' ').filter(|_| question.is_typed()).take(SERIAL_WORDS);
    let labelled = gaps.map(|(at, _)| format!("{} serial{}", &text[..at], &text[at..]));
    labelled.filter_map(|text| Question::typed(&text).ok()).collect()
}

pub(super) struct Sought {
    question: Question,
    /// What is tried if the question names no unit.
    fallbacks: Vec<Question>,
    /// What `part=`, `cage=` and `nsn=` say of it.
    item: Goods,
    preferences: Vec<String>,
}

impl Sought {
    pub fn of(asked: &Asked) -> Result<Self, Problem> {
        let question = match (asked.get("q"), asked.get("serial")) {
            (Some(typed), None) => Question::typed(typed)?,
            (None, serial @ Some(_)) => {
                Question::from_parameters(|name| serial.filter(|_| name == "serial"))?
            }
            _ => {
                let cause = "name the unit either by serial=, or by its serial or UII in q=";
                return Err(Problem::InvalidRequest(cause.to_owned()));
            }
        };
        let given = |name| asked.get(name).map(|value| Text::from(value.trim()));
        let item =
            Goods { number: given("part"), cage: given("cage"), nsn: given("nsn"), serial: None };
        Ok(Self {
            fallbacks: with_serial_labelled(&question),
            question,
            item,
            preferences: asked.preferences(),
        })
    }

    pub fn text(&self) -> &str {
        &self.question.text
    }

    pub fn keys(&self) -> BTreeSet<Wanted> {
        let keys = self.question.keys().into_iter();
        let wanted = keys.filter_map(|key| match key.kind {
            KeyKind::Serial => Some(everything(key)),
            KeyKind::Part | KeyKind::Nsn => Some(identity(key)),
            KeyKind::Document => None,
        });
        wanted.chain(self.fallbacks.iter().flat_map(Question::keys).map(identity)).collect()
    }

    /// The units that it may be, in order.
    pub fn among(&self, Survey { gathering, fleet }: &Survey) -> Vec<usize> {
        let integration = &gathering.integration;
        let named_by = |question: &Question| -> BTreeSet<usize> {
            let matches = Matches::of(question, &Candidates::default(), integration);
            let exact = matches.items.iter().filter(|item| item.matched.is_exact());
            let mentions = exact
                .flat_map(|item| &item.units)
                .flat_map(|it| integration.mentions_of_unit(it.id));
            mentions.filter_map(|it| fleet.unit_of(&it)).collect()
        };
        let mut units = named_by(&self.question);
        // Some books give a unit its stock number for a serial, which a look-up takes for the item.
        units.extend(fleet.bearers(self.text().trim()));
        if units.is_empty() {
            units.extend(self.fallbacks.iter().flat_map(named_by));
        }
        let mut units = Vec::from_iter(units);
        let names = |unit: &usize| fleet.units[*unit].names.iter();
        units.retain(|unit| names(unit).any(|name| self.fits(name)));
        // Otherwise nobody could ask for 020 where there is also a 20.
        keep_if_any(&mut units, |unit| fleet.units[*unit].serial == self.text().trim());
        keep_if_any(&mut units, |unit| {
            self.text().trim().ends_with(&format!(" {}", fleet.units[*unit].serial))
        });
        keep_if_any(&mut units, |unit| {
            names(unit).any(|name| name.number == self.item.number) && self.item.number.is_some()
        });
        keep_if_any(&mut units, |unit| !fleet.units[*unit].is_vague);
        for preference in &self.preferences {
            keep_if_any(&mut units, |unit| names(unit).any(|name| goes_by(name, preference)));
        }
        units.sort_by(|one, other| natural_order(&fleet.label(*one), &fleet.label(*other)));
        units
    }

    fn fits(&self, name: &Goods) -> bool {
        let Goods { number, cage, nsn, .. } = &self.item;
        let is_numbered = |number: &Text| {
            name.number.as_ref().is_some_and(|own| same_but_for_spelling(own, number))
        };
        number.as_ref().is_none_or(is_numbered)
            && cage
                .as_ref()
                .zip(name.cage.as_ref())
                .is_none_or(|(a, b)| same_but_for_spelling(a, b))
            && nsn.as_ref().is_none_or(|it| stock_key(name) == Some(StockNumber::stated(it).key()))
    }

    /// Why `units`, which are not one, give no answer.
    pub fn refusal(&self, units: &[usize], survey: &Survey, asked: &Asked) -> Refusal {
        let (text, lacks) = (self.text(), survey.lacks());
        if units.is_empty() && !lacks.is_empty() {
            let lacks = lacks.join(" ");
            return Problem::Incomplete(format!("No site that answered knows this unit. {lacks}"))
                .into();
        }
        if units.is_empty() {
            let item = Some(label(&self.item)).filter(|item| !item.is_empty());
            let item = item.map(|item| format!(" of {item}")).unwrap_or_default();
            return Refusal::NotFound(format!(
                "every site answered, and none knows a unit{item} by the serial or UII {text:?}"
            ));
        }
        let choices: Vec<String> = units.iter().map(|unit| survey.fleet.label(*unit)).collect();
        let advice: Vec<_> = choices.iter().map(|it| asked.caller.option("prefer", it)).collect();
        let detail = format!(
            "{text:?} is ambiguous: it names {} units. Choose one:\n  {}",
            choices.len(),
            advice.join("\n  ")
        );
        Refusal::Ambiguous { detail, choices }
    }
}

/// The preferences that are not about which unit it is.
pub(super) fn other_preferences(asked: &Asked, fleet: &Fleet, unit: usize) -> Vec<String> {
    let (mut preferences, names) = (asked.preferences(), &fleet.units[unit].names);
    preferences.retain(|it| names.iter().all(|name| !label(name).eq_ignore_ascii_case(it)));
    preferences
}

fn goes_by(name: &Goods, preference: &str) -> bool {
    let numbers = [&name.number, &name.cage, &name.nsn].into_iter().flatten();
    numbers.map(Text::to_string).chain([label(name)]).any(|it| it.eq_ignore_ascii_case(preference))
}

fn keep_if_any(units: &mut Vec<usize>, test: impl Fn(&usize) -> bool) {
    if units.iter().any(&test) {
        units.retain(test);
    }
}
