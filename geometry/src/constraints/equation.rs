//! Equations and inequalities between dimensions, such as `width = 2 * depth`.

use std::collections::BTreeMap;

use pdml_toolkit::formula::{Binding, Scope};

use super::limits::Limits;
use super::{Evaluation, Rule, Verdict, formula, measure, rule};
use crate::design::Found;
use crate::document::Reference;
use crate::kind::Kind;
use crate::shapes::{Fit, Shapes, Unfit};
use crate::words::{figure, rounded};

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
    let unreadable =
        |cause: &str| Unfit::beyond(format!("the equation cannot be worked out: {cause}"));
    let [text] = &formula::texts(&found.entity.element)[..] else {
        return Err(unreadable("write it once, as the element's text"));
    };
    evaluation.requirement = format!("{text}{}", limits.range());
    shapes.has_all_links(found)?;
    let (sides, signs) = formula::read(text).map_err(|it| unreadable(&it))?;
    if !signs.is_empty() && limits.has_bounds() {
        return Err(unreadable("it has both a comparison and bounds; keep one or the other"));
    }
    let mut dimensions = Dimensions::default();
    let mut values = Vec::new();
    for side in sides {
        shapes.spend(1000)?;
        for (name, _) in side.names() {
            if !dimensions.0.contains_key(name) && !is_constant(shapes, found, name) {
                let value = dimension(shapes, found, name, limits, evaluation)?;
                dimensions.0.insert(name.to_owned(), rounded(value, 12));
            }
        }
        let value = side.number(&dimensions).map_err(|it| unreadable(&it))?.map(|it| it.float());
        values.push(value.ok_or_else(|| unreadable("one of its sides is no number"))?);
    }
    let holds = match values[..] {
        [value] => limits.admits(value).ok_or_else(|| unreadable("it has no = and no bounds"))?,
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

fn compare(difference: f64, sign: &str, tolerance: f64) -> bool {
    match sign {
        "<=" | "≤" => difference <= tolerance,
        ">=" | "≥" => difference >= -tolerance,
        "<" => difference < -tolerance,
        ">" => difference > tolerance,
        "!=" | "<>" | "≠" => difference.abs() > tolerance,
        _ => difference.abs() <= tolerance,
    }
}

fn is_constant(shapes: &Shapes, equation: Found, name: &str) -> bool {
    formula::is_constant(name)
        && locator(equation, name).is_none()
        && !shapes.design.held[equation.at].document.entity(name).is_some_and(super::is_dimension)
}

fn locator<'a>(equation: Found<'a>, name: &str) -> Option<&'a Reference> {
    let references = &equation.entity.references;
    (references.iter().find(|it| it.label.as_deref() == Some(name)))
        .or_else(|| references.iter().find(|it| it.link.id.as_deref() == Some(name)))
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
    let design = shapes.design;
    shapes.spend(equation.entity.references.len())?;
    let found = if let Some(reference) = locator(equation, name) {
        shapes.target(equation, reference)?
    } else {
        let link = crate::Link { document: String::new(), id: Some(name.to_owned()) };
        let found = design.follow(equation.at, &link).map_err(|_| {
            Unfit::beyond(format!("{name} is neither a locator's label nor one dimension's id"))
        })?;
        evaluation.entities.push(design.absolute(equation.at, &link));
        shapes.itself(found)?
    };
    match (found.entity.class, rule(found.entity)) {
        (Kind::Edge | Kind::Coedge, _) => {
            shapes.moves_as_one(found, false)?;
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
