//! Whether constraints hold. One that cannot be measured is not checked, and never passed.

mod distance;
mod equation;
mod formula;
mod limits;
mod measure;
mod vocabulary;

use std::fmt;

use pdml_toolkit::HashMap;
use pdml_toolkit::express::did_you_mean;
use serde::{Deserialize, Serialize};

use crate::design::Found;
use crate::kind::Kind;
use crate::shapes::{Blame, Fit, Shapes, Unfit};
use crate::words::listed;
use crate::{Entity, Link};
pub use formula::{is_constant, names_in};
use limits::Limits;

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Verdict {
    Holds,
    Broken,
    NotChecked,
}

#[derive(Debug, Clone, PartialEq, Serialize)]
pub struct Evaluation {
    /// Its id, or else its kind and its number among those of that kind that have none.
    pub name: String,
    /// Such as `conDISTANCE`.
    pub kind: String,
    pub file: String,
    pub line: usize,
    pub entities: Vec<Link>,
    pub requirement: String,
    pub verdict: Verdict,
    pub measured: Option<f64>,
    pub unit: Option<String>,
    /// How far beyond its bounds the measure may lie.
    pub tolerance: Option<f64>,
    /// What was measured, or why nothing was.
    pub detail: String,
    /// It is not checked because something could not be fetched.
    #[serde(skip)]
    pub(crate) awaits: bool,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
enum Rule {
    Distance,
    Angle,
    Parallel,
    Perpendicular,
    Horizontal,
    Vertical,
    Coincident,
    Coplanar,
    Collinear,
    Equation,
}

const RULES: [(&str, Rule); 17] = [
    ("DISTANCE", Rule::Distance),
    ("LENGTH", Rule::Distance),
    ("ANGLE", Rule::Angle),
    ("PARALLEL", Rule::Parallel),
    ("PERPENDICULAR", Rule::Perpendicular),
    ("HORIZONTAL", Rule::Horizontal),
    ("VERTICAL", Rule::Vertical),
    ("COINCIDENT", Rule::Coincident),
    ("ONCURVE", Rule::Coincident),
    ("ONSURFACE", Rule::Coincident),
    ("POINTONCURVE", Rule::Coincident),
    ("POINTONSURFACE", Rule::Coincident),
    ("COPLANAR", Rule::Coplanar),
    ("COLLINEAR", Rule::Collinear),
    ("COLINEAR", Rule::Collinear),
    ("EQUATION", Rule::Equation),
    ("ALGEBRAIC", Rule::Equation),
];

impl Rule {
    fn is_angular(self) -> bool {
        matches!(
            self,
            Self::Angle | Self::Parallel | Self::Perpendicular | Self::Horizontal | Self::Vertical
        )
    }
}

impl fmt::Display for Verdict {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Holds => "holds",
            Self::Broken => "broken",
            Self::NotChecked => "not checked",
        })
    }
}

/// Such as `DISTANCE`.
fn word(constraint: &Entity) -> String {
    let (element, kind) = (&constraint.element, constraint.kind());
    let stated = element.attribute("type").filter(|_| kind.eq_ignore_ascii_case("CONSTRAINT"));
    stated
        .unwrap_or(kind.strip_prefix("con").unwrap_or(kind))
        .replace(['_', '-'], "")
        .to_uppercase()
}

fn rule(constraint: &Entity) -> Option<Rule> {
    let word = word(constraint);
    let rule = RULES.iter().find(|(name, _)| *name == word).map(|(_, rule)| *rule);
    rule.filter(|_| constraint.element.name.is_pml())
}

/// Whether an equation can use it.
pub fn is_dimension(entity: &Entity) -> bool {
    match entity.class {
        Kind::Constraint => matches!(rule(entity), Some(Rule::Distance | Rule::Angle)),
        class => matches!(class, Kind::Edge | Kind::Coedge),
    }
}

/// Whether a constraint's bounds are lengths.
pub fn has_lengths(constraint: Found) -> bool {
    rule(constraint.entity).is_some_and(|rule| !rule.is_angular())
}

/// Whether the bounds of a constraint that we would check can be read.
pub fn check_limits<'a>(shapes: &Shapes<'a>, constraint: Found<'a>) -> Fit<'a, ()> {
    rule(constraint.entity).map_or(Ok(()), |rule| Limits::read(shapes, constraint, rule).map(drop))
}

pub fn evaluate(shapes: &Shapes) -> Vec<Evaluation> {
    let design = shapes.design;
    let mut unnamed: HashMap<(usize, &str), usize> = HashMap::default();
    let constraints = design.everything().filter(|found| found.entity.class == Kind::Constraint);
    let evaluations = constraints.map(|found| {
        let Found { at, entity } = found;
        let file = design.held[at].source.name.clone();
        let name = entity.id().map_or_else(
            || {
                let count = unnamed.entry((at, entity.kind())).or_default();
                *count += 1;
                format!("{} {count}", entity.kind())
            },
            str::to_owned,
        );
        let mut evaluation = Evaluation {
            name: if at == 0 { name } else { format!("{name} of {file}") },
            kind: entity.kind().to_owned(),
            file,
            line: entity.line(),
            entities: entity.references.iter().map(|it| design.absolute(at, &it.link)).collect(),
            requirement: statement(found),
            verdict: Verdict::NotChecked,
            measured: None,
            unit: None,
            tolerance: None,
            detail: String::new(),
            awaits: false,
        };
        if let Err(unfit) = judge(shapes, found, &mut evaluation) {
            evaluation.verdict = Verdict::NotChecked;
            evaluation.detail = shapes.explain(&unfit);
            evaluation.awaits = matches!(unfit.blame, Blame::Outage);
        }
        evaluation
    });
    evaluations.collect()
}

fn judge<'a>(shapes: &Shapes<'a>, found: Found<'a>, evaluation: &mut Evaluation) -> Fit<'a, ()> {
    let Some(rule) = rule(found.entity) else {
        let near = did_you_mean(&word(found.entity), RULES.iter().map(|(name, _)| *name));
        let near = near.replace("mean ", "mean con");
        return Err(Unfit::beyond(format!("constraints of this kind are not evaluated{near}")));
    };
    let limits = Limits::read(shapes, found, rule)?;
    if rule == Rule::Equation {
        return equation::judge(shapes, found, &limits, evaluation);
    }
    evaluation.requirement = requirement(shapes, found, rule, &limits);
    let measure = measure::take(shapes, found, rule, &limits)?;
    evaluation.measured = Some(measure.value);
    evaluation.unit = limits.unit.map(str::to_owned);
    evaluation.tolerance = Some(limits.tolerance);
    evaluation.detail = format!("measured {}{}", limits.amount(measure.value), measure.remark);
    evaluation.verdict = match limits.admits(measure.value) {
        Some(true) => Verdict::Holds,
        Some(false) => Verdict::Broken,
        None => {
            evaluation.detail.push_str(", but it states no bounds");
            Verdict::NotChecked
        }
    };
    Ok(())
}

/// What a constraint links to, by id, with the owner of any that is in another document.
fn subjects(shapes: &Shapes, found: Found) -> Vec<String> {
    let name = |link: &Link| match (shapes.design.follow(found.at, link), &link.id) {
        (Ok(to), Some(id)) if to.at != found.at => {
            format!("{id} ({})", shapes.design.held[to.at].source.owner)
        }
        (_, Some(id)) if link.document.is_empty() => id.clone(),
        _ => link.to_string(),
    };
    found.entity.references.iter().map(|reference| name(&reference.link)).collect()
}

fn requirement(shapes: &Shapes, found: Found, rule: Rule, limits: &Limits) -> String {
    let subjects = subjects(shapes, found);
    let (all, range) = (listed(&subjects), limits.range());
    let word = word(found.entity).to_lowercase();
    match rule {
        Rule::Distance if subjects.len() == 1 => format!("length of {all}{range}"),
        Rule::Distance | Rule::Angle => format!("{word} between {all}{range}"),
        Rule::Coincident => format!("{all} coincident{range}"),
        _ => format!("{all} {word}{range}"),
    }
}

/// A constraint as its author wrote it.
fn statement(found: Found) -> String {
    let element = &found.entity.element;
    let attributes =
        element.attributes.iter().filter(|(name, _)| name.is_pml() && name.local != "id");
    let mut pieces: Vec<String> =
        attributes.map(|(name, value)| format!("{} {value}", name.local)).collect();
    pieces.extend(Some(element.text()).filter(|text| !text.is_empty()));
    let links = found
        .entity
        .references
        .iter()
        .map(|it| it.link.to_string().trim_start_matches('#').to_owned());
    let of = Some(listed(&links.collect::<Vec<_>>())).filter(|it| !it.is_empty());
    let of = of.map(|it| format!(" of {it}")).unwrap_or_default();
    let said = if pieces.is_empty() { String::new() } else { format!(" ({})", pieces.join(", ")) };
    format!("{}{of}{said}", word(found.entity).to_lowercase())
}
