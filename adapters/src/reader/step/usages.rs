//! What an assembly holds, and what a part is made from.

use std::collections::{BTreeMap, HashMap};

use pdml_toolkit::part21::Instance;

use super::entities::{DEFINITION, MAKE_FROM, PROMISSORY, QUANTIFIED, USAGE, plain};
use super::marking::Marking;
use super::model::Model;
use super::quantity::{self, Amount};

/// Every usage of one child in one parent.
#[derive(Debug, Clone)]
pub struct Line {
    pub child: usize,
    pub amount: Amount,
    pub unit: String,
    pub designators: Vec<String>,
    pub marking: Marking,
}

/// The lines of one definition.
#[derive(Default)]
struct List {
    lines: Vec<Line>,
    positions: HashMap<(usize, String), usize>,
}

impl List {
    fn add(&mut self, mut line: Line) {
        let key = (line.child, line.unit.clone());
        if let Some(known) = self.positions.get(&key).map(|&at| &mut self.lines[at])
            && known.amount.add(&line.amount)
        {
            known.designators.append(&mut line.designators);
            known.marking.add(&line.marking);
        } else {
            self.positions.insert(key, self.lines.len());
            self.lines.push(line);
        }
    }
}

pub fn read(model: &mut Model) {
    let entities = model.entities;
    let mut lists = BTreeMap::<u64, (&Instance, usize, List)>::new();
    for usage in entities.all(USAGE).filter(|usage| is_structural(usage)) {
        let ends = [3, 4].map(|index| {
            let definition = entities.get(DEFINITION, USAGE.value(usage, index))?;
            Some((definition, *model.by_instance.get(&definition.id)?.first()?))
        });
        let [Some((definition, parent)), Some((_, child))] = ends else {
            model.leave_out(usage, "does not link the definitions of two parts. Export it again");
            continue;
        };
        if usage.is(PROMISSORY) {
            model.leave_out(usage, "only promises a use, somewhere below an assembly");
            continue;
        }
        let marking = model.marked.get(&usage.id).cloned().unwrap_or_default();
        model.parts[child].is_top = false;
        if usage.is(MAKE_FROM) {
            model.parts[parent].stock.push((child, USAGE.stated(usage, 2), marking));
            continue;
        }
        let quantity = if usage.is(QUANTIFIED) {
            quantity::measure(entities, usage.attribute(QUANTIFIED, 6, 0))
        } else {
            Some((Amount::SINGLE, String::new()))
        };
        let Some((amount, unit)) = quantity else {
            model.leave_out(usage, "has a quantity that is missing, negative or out of range");
            continue;
        };
        let designator = plain(usage.attribute("ASSEMBLY_COMPONENT_USAGE", 5, 0).text());
        let designators = Some(designator).into_iter().filter(|it| is_designator(it)).collect();
        let list = lists.entry(definition.id).or_insert((definition, parent, List::default()));
        list.2.add(Line { child, amount, unit, designators, marking });
    }
    // The views of one version, such as design and manufacturing, are not added up.
    for (definition, parent, list) in lists.into_values() {
        if model.parts[parent].lines.is_empty() {
            model.parts[parent].lines = list.lines;
        } else {
            let number = &model.parts[parent].number;
            let cause =
                format!("is a further view of {number:?}. Only the first one's list is read");
            model.leave_out(definition, &cause);
        }
    }
}

/// A higher usage repeats a path that the next usages spell out.
fn is_structural(usage: &Instance) -> bool {
    let kinds = ["NEXT_ASSEMBLY_USAGE_OCCURRENCE", "ASSEMBLY_COMPONENT_USAGE"];
    kinds.into_iter().chain([QUANTIFIED, MAKE_FROM, PROMISSORY]).any(|kind| usage.is(kind))
        && !usage.is("SPECIFIED_HIGHER_USAGE_OCCURRENCE")
}

/// Such as `R12` or `A1J3`. Most programs fill the field with a name of their own making.
fn is_designator(text: &str) -> bool {
    let letters = text.bytes().take_while(u8::is_ascii_uppercase).count();
    (1..=3).contains(&letters)
        && text[letters..].starts_with(|c: char| c.is_ascii_digit())
        && text.bytes().all(|byte| byte.is_ascii_uppercase() || byte.is_ascii_digit())
}
