//! The bounds, the unit and the tolerance of a constraint.

use pdml_toolkit::express::did_you_mean;

use super::{Rule, vocabulary};
use crate::design::Found;
use crate::shapes::{Fit, Shapes, TOLERANCE, Unfit, fault};
use crate::units::Unit;
use crate::words::{figure, rounded};

/// In degrees.
const ANGULAR_TOLERANCE: f64 = 1e-4;
const BOUNDS: [&str; 2] = ["lowerBound", "upperBound"];
const DEGREES: &str = "deg";

pub struct Limits {
    lower: Option<f64>,
    upper: Option<f64>,
    /// What the rule itself asks for, such as 90 degrees.
    ideal: Option<f64>,
    pub tolerance: f64,
    is_tolerance_stated: bool,
    pub unit: Option<&'static str>,
    /// One of that unit, in the design's unit of length or in degrees.
    pub scale: f64,
}

impl Limits {
    pub fn read<'a>(shapes: &Shapes<'a>, found: Found<'a>, rule: Rule) -> Fit<'a, Self> {
        let element = &found.entity.element;
        // A bound that was passed over would let the constraint hold too easily.
        for (name, _) in &element.attributes {
            let near = did_you_mean(&name.local, BOUNDS);
            let is_read =
                name.is_pml() && BOUNDS.iter().any(|it| it.eq_ignore_ascii_case(&name.local));
            if !near.is_empty() && !is_read {
                return fault(
                    found,
                    format!("its attribute {} is not one of PML's{near}", name.local),
                );
            }
        }
        let stated = element.attribute("unit").or_else(|| element.attribute("units"));
        let is_angular = rule.is_angular();
        let (unit, scale) = match stated.map(str::to_lowercase).as_deref() {
            None | Some("deg" | "degree" | "degrees" | "°") if is_angular => (Some(DEGREES), 1.0),
            Some("rad" | "radian" | "radians") if is_angular => (Some("rad"), 1.0_f64.to_degrees()),
            Some(other) if is_angular => {
                return fault(found, format!("the unit {other:?} is unknown; use deg or rad"));
            }
            None => (shapes.unit_of(found.at).map(|it| it.symbol), shapes.scale(found.at)?),
            Some(text) => {
                let unit = Unit::read(text).or_else(|cause| fault(found, cause))?;
                // Where no document states a unit, the constraint's is theirs.
                (
                    Some(unit.symbol),
                    shapes.unit.map_or(1.0, |all| unit.millimetres / all.millimetres),
                )
            }
        };
        let number = |name| Shapes::number(found, name);
        let value = if rule == Rule::Equation { None } else { number("value")? };
        let (lower, upper) = match (number("lowerBound")?, number("upperBound")?) {
            (None, None) => (value, value),
            (Some(lower), Some(upper)) if lower > upper => {
                return fault(found, "its lowerBound lies above its upperBound");
            }
            bounds => bounds,
        };
        let tolerance = number("tolerance")?;
        if tolerance.is_some_and(|it| it < 0.0) {
            return fault(found, "its tolerance is negative");
        }
        let title = || shapes.design.title(found);
        if let Some(stray) = vocabulary::stray(element, rule) {
            return Err(Unfit::beyond(format!(
                "{} has {stray}, which is not understood. Limits are lowerBound, upperBound, \
                 value, tolerance and unit",
                title()
            )));
        }
        if let Some(value) =
            value.filter(|_| BOUNDS.iter().any(|it| element.attribute(it).is_some()))
        {
            // Beside a nominal value, a tolerance may restate the bounds, and must not widen them.
            let is_nominal = tolerance.is_none()
                && lower.zip(upper).is_some_and(|(lower, upper)| (lower..=upper).contains(&value));
            if !is_nominal {
                return Err(Unfit::beyond(format!(
                    "{} has both a value and a bound. Keep one or the other, or give a nominal \
                     value between both bounds and no tolerance",
                    title()
                )));
            }
        }
        let usual = if is_angular { ANGULAR_TOLERANCE / scale } else { TOLERANCE };
        let ideal = match rule {
            Rule::Distance | Rule::Angle | Rule::Equation => None,
            Rule::Perpendicular => Some(90.0 / scale),
            _ => Some(0.0),
        };
        let is_tolerance_stated = tolerance.is_some();
        let tolerance = tolerance.unwrap_or(usual);
        Ok(Self { lower, upper, ideal, tolerance, is_tolerance_stated, unit, scale })
    }

    pub fn has_bounds(&self) -> bool {
        self.lower.is_some() || self.upper.is_some()
    }

    /// How far a value lies outside the bounds. `None` if there are none.
    pub fn excess(&self, value: f64) -> Option<f64> {
        match (self.lower, self.upper) {
            (None, None) => self.ideal.map(|ideal| (value - ideal).abs()),
            (lower, upper) => {
                Some((lower.unwrap_or(value) - value).max(value - upper.unwrap_or(value)).max(0.0))
            }
        }
    }

    pub fn admits(&self, value: f64) -> Option<bool> {
        // The factor forgives the rounding of a value that lies exactly on a stated tolerance.
        self.excess(value).map(|excess| excess <= self.tolerance + value.abs() * 1e-12)
    }

    /// Such as `20 mm`.
    pub fn amount(&self, value: f64) -> String {
        self.with_unit(figure(value))
    }

    fn with_unit(&self, number: String) -> String {
        match self.unit {
            Some(DEGREES) => format!("{number}°"),
            Some(unit) => format!("{number} {unit}"),
            None => number,
        }
    }

    /// Such as `, 19 to 21 mm`, or nothing.
    pub fn range(&self) -> String {
        let bounds = match (self.lower, self.upper) {
            (Some(lower), Some(upper)) if lower < upper => {
                format!(", {} to {}", figure(lower), self.amount(upper))
            }
            (Some(value), Some(_)) => format!(", {}", self.amount(value)),
            (Some(lower), None) => format!(", at least {}", self.amount(lower)),
            (None, Some(upper)) => format!(", at most {}", self.amount(upper)),
            (None, None) => String::new(),
        };
        if self.is_tolerance_stated {
            format!("{bounds} within {}", self.with_unit(rounded(self.tolerance, 12)))
        } else {
            bounds
        }
    }
}
