//! An equation's text: its sides, and the names in them.

use pdml_toolkit::formula::Formula;

use super::{Rule, rule};
use crate::Entity;
use crate::kind::Kind;
use crate::units::Unit;
use crate::xml::{Element, Node};

/// The attributes and children that may hold the text.
pub const HOLDERS: [&str; 5] = ["equation", "expression", "formula", "text", "value"];
/// The longer first.
const SIGNS: [&str; 11] = ["<=", ">=", "==", "!=", "<>", "≤", "≥", "≠", "=", "<", ">"];
const LOGIC: [&str; 6] = ["and", "or", "not", "implies", "if", "in"];

/// One, in a sound equation.
pub fn texts(equation: &Element) -> Vec<String> {
    let is_holder = |name: &str| HOLDERS.iter().any(|it| it.eq_ignore_ascii_case(name));
    let own = equation.children.iter().filter_map(|node| match node {
        Node::Text(text) => Some(text.split_whitespace()),
        Node::Element(_) => None,
    });
    let own = own.flatten().collect::<Vec<_>>().join(" ");
    let attributes = HOLDERS.iter().filter_map(|it| equation.attribute(it)).map(str::to_owned);
    let children = equation.elements().filter(|it| is_holder(&it.name.local)).map(Element::text);
    attributes.chain(children).chain([own]).filter(|it| !it.is_empty()).collect()
}

/// The sides, and the signs between them.
pub fn read(text: &str) -> Result<(Vec<Formula>, Vec<&'static str>), String> {
    if let Some(cause) = beyond_arithmetic(text) {
        return Err(cause);
    }
    let (mut sides, mut signs, mut start) = (Vec::new(), Vec::new(), 0);
    for (at, _) in text.char_indices() {
        if let Some(sign) =
            SIGNS.into_iter().find(|sign| at >= start && text[at..].starts_with(sign))
        {
            sides.push(&text[start..at]);
            signs.push(sign);
            start = at + sign.len();
        }
    }
    sides.push(&text[start..]);
    let sides = sides.into_iter().map(Formula::read_technical).collect::<Result<_, _>>();
    Ok((sides.map_err(|cause| cause.replace("`and`, `or` or", "a sign or"))?, signs))
}

/// The reader of formulas knows conditions too, and would give advice about those.
fn beyond_arithmetic(text: &str) -> Option<String> {
    let unbracketed = text.split('[').map(|it| it.rsplit(']').next().unwrap_or(it));
    let bare = unbracketed.collect::<Vec<_>>().join("*").replace("!=", "=");
    let is_of_word = |it: char| it.is_alphanumeric() || "_.°".contains(it);
    let is_unit = |it: &str| Unit::read(it).is_ok() || ["deg", "degrees", "rad", "°"].contains(&it);
    for run in bare.split(|it: char| !is_of_word(it) && !it.is_whitespace()) {
        let rest = run.trim().trim_start_matches(|it: char| it.is_ascii_digit() || it == '.');
        if rest.len() < run.trim().len() && is_unit(rest.trim()) {
            return Some(format!(
                "`{}` has a unit. Write the number alone: angles are in degrees, and lengths in \
                 the file's unit, or in that of the attribute `unit`",
                run.trim()
            ));
        }
    }
    let mut words = bare.split(|it| !is_of_word(it));
    let logic = words.find(|word| LOGIC.iter().any(|it| it.eq_ignore_ascii_case(word)));
    let logic = logic.or_else(|| ["&&", "||", ";", "!"].into_iter().find(|it| bare.contains(it)));
    logic.map(|it| format!("it has `{it}`. Write each comparison as an equation of its own"))
}

/// Unless a dimension has the name.
pub fn is_constant(name: &str) -> bool {
    name == "π" || name.eq_ignore_ascii_case("pi")
}

/// The names in an equation that are no locator's label, and so are ids. None for another entity.
pub fn names_in(entity: &Entity) -> Vec<String> {
    if entity.class != Kind::Constraint || rule(entity) != Some(Rule::Equation) {
        return Vec::new();
    }
    let texts = texts(&entity.element);
    let sides: Vec<_> = texts.iter().filter_map(|it| read(it).ok()).flat_map(|it| it.0).collect();
    let mut names: Vec<&str> = sides.iter().flat_map(Formula::names).map(|it| it.0).collect();
    names.sort_unstable();
    names.dedup();
    names.retain(|name| entity.references.iter().all(|it| it.label.as_deref() != Some(name)));
    names.into_iter().map(str::to_owned).collect()
}
