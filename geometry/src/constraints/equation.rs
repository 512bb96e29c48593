//! Equations and inequalities between dimensions, such as `width = 2 * depth`.

use std::collections::BTreeMap;

use pdml_toolkit::formula::{Binding, Formula, Scope};

use super::limits::Limits;
use super::{Evaluation, Rule, Verdict, measure, rule};
use crate::design::Found;
use crate::kind::Kind;
use crate::shapes::{Fit, Shapes, Unfit};
use crate::words::{figure, rounded};

/// The longer first.
const SIGNS: [&str; 10] = ["<=", ">=", "==", "!=", "<>", "≤", "≥", "=", "<", ">"];

#[derive(Default)]
struct Dimensions(BTreeMap<String, String>);

impl Scope for Dimensions {
    fn value(&self, name: &str) -> Binding<'_> {
        self.0.get(name).map_or(Binding::NoSuchParameter, |value| Binding::Value(value))
    }
}

pub fn judge<'a>(
    shapes: &Shapes<'a>,
    found: Found<'a>,
    limits: &Limits,
    evaluation: &mut Evaluation,
) -> Fit<'a, ()> {
    let element = &found.entity.element;
    let stated = ["equation", "expression", "formula", "text", "value"]
        .into_iter()
        .find_map(|it| element.attribute(it));
    let text = stated.map_or_else(|| element.text(), str::to_owned);
    if !text.is_empty() {
        evaluation.requirement = format!("{text}{}", limits.range());
    }
    let unreadable =
        |cause: String| Unfit::beyond(format!("the equation cannot be worked out: {cause}"));
    let (sides, signs) = split(&text);
    let mut dimensions = Dimensions::default();
    let mut values = Vec::new();
    for side in sides {
        shapes.spend(1000)?;
        let formula = Formula::read_technical(side).map_err(unreadable)?;
        for (name, _) in formula.names() {
            let is_constant = name == "π" || name.eq_ignore_ascii_case("pi");
            if !is_constant && !dimensions.0.contains_key(name) {
                let value = dimension(shapes, found, name, limits, evaluation)?;
                dimensions.0.insert(name.to_owned(), rounded(value, 12));
            }
        }
        let value = formula.number(&dimensions).map_err(unreadable)?.map(|it| it.float());
        values.push(value.ok_or_else(|| unreadable(format!("{} is no number", side.trim())))?);
    }
    let holds = match values[..] {
        [value] => limits
            .admits(value)
            .ok_or_else(|| unreadable("it has no = and no bounds".to_owned()))?,
        _ => values
            .windows(2)
            .zip(&signs)
            .all(|(pair, sign)| compare(pair[0] - pair[1], sign, limits.tolerance)),
    };
    evaluation.verdict = if holds { Verdict::Holds } else { Verdict::Broken };
    evaluation.measured = values.first().copied();
    evaluation.tolerance = Some(limits.tolerance);
    let sides: Vec<String> = values.into_iter().map(figure).collect();
    let known = dimensions
        .0
        .iter()
        .map(|(name, it)| format!("{name} is {}", figure(it.parse().unwrap_or(0.0))));
    let known = Some(known.collect::<Vec<_>>().join(", ")).filter(|it| !it.is_empty());
    let known = known.map(|it| format!(", where {it}")).unwrap_or_default();
    evaluation.detail = format!("measured {}{known}", sides.join(" against "));
    Ok(())
}

/// The sides, and the signs between them.
fn split(text: &str) -> (Vec<&str>, Vec<&'static str>) {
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
    (sides, signs)
}

fn compare(difference: f64, sign: &str, tolerance: f64) -> bool {
    match sign {
        "<=" | "≤" => difference <= tolerance,
        ">=" | "≥" => difference >= -tolerance,
        "<" => difference < -tolerance,
        ">" => difference > tolerance,
        "!=" | "<>" => difference.abs() > tolerance,
        _ => difference.abs() <= tolerance,
    }
}

/// A name is the label of one of the equation's locators, the id that one leads to, or an id in its
/// document. Lengths are in the equation's unit and angles in degrees.
fn dimension<'a>(
    shapes: &Shapes<'a>,
    equation: Found<'a>,
    name: &str,
    limits: &Limits,
    evaluation: &mut Evaluation,
) -> Fit<'a, f64> {
    let (design, references) = (shapes.design, &equation.entity.references);
    shapes.spend(references.len())?;
    let located = (references.iter().find(|it| it.label.as_deref() == Some(name)))
        .or_else(|| references.iter().find(|it| it.link.id.as_deref() == Some(name)));
    let found = if let Some(reference) = located {
        shapes.target(equation, reference)?
    } else {
        let link = crate::Link { document: String::new(), id: Some(name.to_owned()) };
        let found = design.follow(equation.at, &link).map_err(|_| {
            Unfit::beyond(format!("{name} is neither a locator's label nor one dimension's id"))
        })?;
        evaluation.entities.push(design.absolute(equation.at, &link));
        shapes.itself(found)?
    };
    match (found.entity.class, rule(found)) {
        (Kind::Edge | Kind::Coedge, _) => {
            let (start, end) = shapes.ends(found)?;
            Ok(start.distance(end) / limits.scale)
        }
        (Kind::Constraint, Some(rule @ (Rule::Distance | Rule::Angle))) => {
            let own = Limits::read(shapes, found, rule)?;
            evaluation.entities.extend(
                found.entity.references.iter().map(|it| design.absolute(found.at, &it.link)),
            );
            let value = measure::take(shapes, found, rule, &own)?.value * own.scale;
            Ok(if rule == Rule::Angle { value } else { value / limits.scale })
        }
        _ => Err(Unfit::beyond(format!("{} is no edge, distance or angle", design.title(found)))),
    }
}
