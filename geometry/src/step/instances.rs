//! The instances of a STEP file that say where things are, how long a unit is and what a product is called.

use std::cell::Cell;

use pdml_toolkit::part21::{Exchange, Instance, Value};
use pdml_toolkit::wording::counted;

use super::frame::Frame;
use crate::space::Vector;

/// Instances may be shared, so a small file could otherwise stand for endless work.
const MOST_STEP_REFERENCES: usize = 20_000_000;

pub struct File<'a> {
    exchange: &'a Exchange,
    steps: Cell<usize>,
}

pub struct Product {
    pub number: String,
    pub name: String,
}

/// All but looks and the curves that are drawn on surfaces, which make up much of a file.
pub fn is_wanted(entity: &[u8]) -> bool {
    let starts: [&[u8]; 6] =
        [b"PCURVE", b"DEFINITIONAL", b"STYLED", b"PRESENTATION", b"SURFACE_STYLE", b"FILL_AREA"];
    !starts.iter().any(|start| entity.starts_with(start))
}

pub fn is_false(value: &Value) -> bool {
    matches!(value, Value::Enumeration(word) if word.starts_with('F'))
}

fn number(value: &Value) -> Option<f64> {
    match value {
        Value::Number(text) => text.parse().ok().filter(|it: &f64| it.abs() < 1e9),
        Value::Typed(_, value) => number(value),
        _ => None,
    }
}

/// A name on one line, or nothing in place of a filler.
pub fn stated(value: &Value) -> String {
    let text = value.text().replace(char::is_control, " ").trim().to_owned();
    if ["none", "unknown", "null"].contains(&text.to_lowercase().as_str()) {
        String::new()
    } else {
        text
    }
}

impl<'a> File<'a> {
    pub fn new(exchange: &'a Exchange) -> Self {
        Self { exchange, steps: Cell::new(0) }
    }

    pub fn every(&self) -> impl Iterator<Item = &'a Instance> + use<'a> {
        self.exchange.instances.values()
    }

    pub fn all(
        &self,
        entities: &'static [&'static str],
    ) -> impl Iterator<Item = &'a Instance> + use<'a> {
        self.every().filter(move |it| entities.iter().any(|entity| it.is(entity)))
    }

    pub fn get(&self, value: &Value) -> Result<&'a Instance, String> {
        self.steps.set(self.steps.get() + 1);
        if self.steps.get() > MOST_STEP_REFERENCES {
            return Err("the file is too intricate to convert".to_owned());
        }
        self.exchange.follow(value).ok_or_else(|| match value {
            Value::Reference(id) => format!("it refers to #{id}, which the file lacks"),
            _ => "it lacks a reference to another instance".to_owned(),
        })
    }

    /// A `CARTESIAN_POINT` or a `DIRECTION`.
    pub fn triple(&self, value: &Value, entity: &str) -> Result<Vector, String> {
        let instance = self.get(value)?;
        let numbers: Option<Vec<f64>> =
            instance.attribute(entity, 1, 0).members().iter().map(number).collect();
        match numbers.as_deref() {
            Some(&[x, y, z]) if instance.is(entity) => Ok(Vector::new(x, y, z)),
            _ => Err(format!(
                "#{} on line {} is no {entity} with three numbers",
                instance.id, instance.line
            )),
        }
    }

    pub fn point(&self, value: &Value) -> Result<Vector, String> {
        self.triple(value, "CARTESIAN_POINT")
    }

    /// An `AXIS2_PLACEMENT_3D`, with its origin in millimetres.
    pub fn frame(&self, value: &Value, millimetres: f64) -> Result<Frame, String> {
        const ENTITY: &str = "AXIS2_PLACEMENT_3D";
        let placement = self.get(value)?;
        if !placement.is(ENTITY) {
            return Err(format!(
                "the placement #{} on line {} is no {ENTITY}",
                placement.id, placement.line
            ));
        }
        let direction = |own| match placement.attribute(ENTITY, 2, own) {
            Value::Absent => Ok(None),
            value => self.triple(value, "DIRECTION").map(Vector::unit),
        };
        let origin = self.point(placement.attribute("PLACEMENT", 1, 0))? * millimetres;
        Ok(Frame::new(origin, direction(0)?, direction(1)?))
    }

    /// How long a representation's unit of length is.
    pub fn millimetres(&self, representation: &Instance) -> Option<f64> {
        let context = self.get(representation.attribute("REPRESENTATION", 0, 2)).ok()?;
        let units = context.attribute("GLOBAL_UNIT_ASSIGNED_CONTEXT", 2, 0).members();
        units.iter().find_map(|unit| self.length_of(unit))
    }

    fn length_of(&self, unit: &Value) -> Option<f64> {
        let (mut unit, mut factor) = (self.get(unit).ok()?, 1.0);
        // A foot may be given in inches, and those in millimetres.
        for _ in 0..4 {
            if unit.is("CONVERSION_BASED_UNIT") {
                let measure = self.get(unit.attribute("CONVERSION_BASED_UNIT", 1, 1)).ok()?;
                factor *=
                    number(measure.attribute("MEASURE_WITH_UNIT", 0, 0)).filter(|it| *it > 0.0)?;
                unit = self.get(measure.attribute("MEASURE_WITH_UNIT", 0, 1)).ok()?;
            }
        }
        let [prefix, name] = [0, 1].map(|own| match unit.attribute("SI_UNIT", 1, own) {
            Value::Enumeration(word) => word.as_str(),
            _ => "",
        });
        let prefixes = [
            ("", 1e3),
            ("KILO", 1e6),
            ("DECI", 1e2),
            ("CENTI", 10.0),
            ("MILLI", 1.0),
            ("MICRO", 1e-3),
            ("NANO", 1e-6),
        ];
        let (_, length) =
            prefixes.into_iter().find(|(known, _)| *known == prefix && name == "METRE")?;
        Some(factor * length)
    }

    /// The product of a `PRODUCT_DEFINITION`.
    pub fn product(&self, definition: &Instance) -> Option<Product> {
        let version = self.get(definition.attribute("PRODUCT_DEFINITION", 0, 2)).ok()?;
        let product = self.get(version.attribute("PRODUCT_DEFINITION_FORMATION", 0, 2)).ok()?;
        let [number, name] = [0, 1].map(|own| stated(product.attribute("PRODUCT", 0, own)));
        product.is("PRODUCT").then_some(Product { number, name })
    }

    /// What else the file holds that the PML does not.
    pub fn remarks(&self, has_no_solid: bool) -> Vec<String> {
        let others: [(&'static [&'static str], &str); 3] = [
            (&["SHELL_BASED_SURFACE_MODEL", "FACE_BASED_SURFACE_MODEL"], "surface model"),
            (&["TESSELLATED_SOLID", "TESSELLATED_SHELL"], "tessellated shape"),
            (
                &["CSG_SOLID", "EXTRUDED_AREA_SOLID", "REVOLVED_AREA_SOLID", "SOLID_REPLICA"],
                "constructed solid",
            ),
        ];
        let counts = others.into_iter().map(|(entities, noun)| (self.all(entities).count(), noun));
        let mut remarks: Vec<String> = counts
            .filter(|(count, _)| *count > 0)
            .map(|(count, noun)| {
                format!(
                    "Left out, since only boundary solids are converted: {}.",
                    counted(count, noun)
                )
            })
            .collect();
        let names = self
            .all(&["DOCUMENT_FILE", "DOCUMENT"])
            .flat_map(|it| [0, 1].map(|own| it.attribute("DOCUMENT", 0, own)));
        if names
            .map(|it| it.text().to_lowercase())
            .any(|it| matches!(it.rsplit_once('.'), Some((_, "stp" | "step"))))
        {
            remarks.push("The file refers to other STEP files, whose solids are not read; convert each of those.".to_owned());
        }
        let levels = self.all(&["SECURITY_CLASSIFICATION_LEVEL"]);
        let mut levels =
            levels.map(|it| stated(it.attribute("SECURITY_CLASSIFICATION_LEVEL", 0, 0)));
        if let Some(level) =
            levels.find(|it| !it.is_empty() && !it.eq_ignore_ascii_case("unclassified"))
        {
            remarks.push(format!(
                "The file is classified as {level}. The PML has no marking until you give it one."
            ));
        }
        if has_no_solid {
            remarks.push("The file holds no solid.".to_owned());
        }
        remarks
    }
}
