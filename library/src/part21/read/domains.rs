//! Data types and units.

use pdml_toolkit::formula::Real;
use pdml_toolkit::part21::{Instance, Value};

use super::{File, at, not_understood, simple};
use crate::measure::{Conversion, Unit};
use crate::model::{CodedValue, Domain, ValueType};
use crate::part21::units;

/// How many named types and levels may stand before a simple type.
const DEEPEST_TYPE: usize = 10;

pub(super) fn text() -> Domain {
    Domain { value_type: ValueType::Text, ..Domain::default() }
}

fn enumeration(value: &Value) -> &str {
    if let Value::Enumeration(name) = value { name } else { "" }
}

fn si_symbol(unit: &Instance) -> Option<String> {
    let [prefix, name] = [0, 1].map(|own| enumeration(unit.attribute("SI_UNIT", 1, own)));
    units::symbol(prefix, name)
}

/// Whether a name is known here as another unit than `factor` times `base`.
fn misleads(name: &str, factor: &Real, base: &str) -> bool {
    let size = |it: Conversion| it.apply(&1.into())?.minus(&it.apply(&0.into())?);
    let size = Conversion::between(name, base).and_then(size);
    // Files round their factors.
    let agrees = size.is_ok_and(|it| (it.float() / factor.float() - 1.0).abs() < 0.005);
    !agrees && [name, base].iter().all(|it| Unit::read(it).is_some())
}

impl File<'_> {
    /// As it is written, since case tells `Nm` from `nm`. Its factor is added if the name misleads.
    fn unit_name(&self, unit: &Instance) -> Option<String> {
        let own = |position| unit.attribute("CONVERSION_BASED_UNIT", 1, position);
        let names = [
            own(0),
            unit.attribute("NON_SI_UNIT", 1, 0),
            unit.attribute("CONTEXT_DEPENDENT_UNIT", 1, 0),
        ];
        let name = names.into_iter().find_map(simple)?;
        let factor = self.follow(own(1)).and_then(|measure| {
            let [factor, base] = [0, 1].map(|it| measure.attribute("MEASURE_WITH_UNIT", 0, it));
            Some((Real::read(&simple(factor)?)?, si_symbol(self.follow(base)?)?))
        });
        Some(match factor {
            Some((factor, base)) if misleads(&name, &factor, &base) => {
                format!("{name} of {factor} {base}")
            }
            _ => name,
        })
    }

    /// With its unit.
    pub(super) fn domain(&self, value: &Value) -> Result<(Domain, String), String> {
        let mut data_type = self.follow(value).ok_or("it has no data type")?;
        for _ in 0..DEEPEST_TYPE {
            let of = |value_type| Domain { value_type, ..Domain::default() };
            let name = data_type.entity();
            let numeric =
                of(if name.contains("INT_") { ValueType::Integer } else { ValueType::Number });
            data_type = match name {
                "LEVEL_TYPE" => self.needed(data_type, 1)?,
                "NAMED_TYPE" => {
                    let element = self.referrer("DATA_TYPE_ELEMENT", self.needed(data_type, 0)?);
                    self.needed(element.ok_or("another dictionary defines its type")?, 4)?
                }
                "REAL_MEASURE_TYPE" | "INT_MEASURE_TYPE" => {
                    return Ok((numeric, self.unit(self.needed(data_type, 1)?)?));
                }
                "REAL_CURRENCY_TYPE" | "INT_CURRENCY_TYPE" => {
                    return Ok((numeric, at(data_type, 1).text().to_owned()));
                }
                "REAL_TYPE" | "INT_TYPE" | "NUMBER_TYPE" => return Ok((numeric, String::new())),
                "BOOLEAN_TYPE" => return Ok((of(ValueType::Boolean), String::new())),
                "NON_QUANTITATIVE_INT_TYPE" | "NON_QUANTITATIVE_CODE_TYPE" => {
                    let values =
                        self.links(self.needed(data_type, 1)?, 0).into_iter().filter_map(|it| {
                            Some(CodedValue {
                                code: simple(at(it, 0))?,
                                meaning: self.names(at(it, 1)).0,
                            })
                        });
                    let plain = if name.contains("INT_") { numeric } else { text() };
                    return Ok((Domain { values: values.collect(), ..plain }, String::new()));
                }
                // Lists, files and instances of other classes are shown as they are spelt.
                _ if name.ends_with("_TYPE") => return Ok((text(), String::new())),
                _ => return Err(not_understood(data_type)),
            };
        }
        Err("its type is defined by itself".to_owned())
    }

    /// The file's own symbol, unless the structure says otherwise.
    fn unit(&self, unit: &Instance) -> Result<String, String> {
        let written = self.link(unit, 1).and_then(|it| simple(at(it, 0)));
        let Some(structure) = self.link(unit, 0) else { return Ok(written.unwrap_or_default()) };
        let mut parts = vec![(structure, 1)];
        if structure.is("DERIVED_UNIT") {
            parts.clear();
            for element in self.links(structure, 0) {
                let exponent = simple(at(element, 1)).and_then(|it| it.parse().ok());
                let Some(exponent) = exponent else {
                    return written.ok_or_else(|| not_understood(element));
                };
                parts.push((self.needed(element, 0)?, exponent));
            }
        }
        let mut factors = Vec::new();
        for (part, exponent) in &parts {
            let symbol = si_symbol(part).or_else(|| self.unit_name(part));
            factors.push((symbol.ok_or_else(|| not_understood(part))?, *exponent));
        }
        let structured = units::product(&factors);
        let sorted = |unit: &str| {
            let mut factors = units::factors(unit)?;
            factors.sort();
            Some(factors)
        };
        let is_si = parts.iter().all(|it| it.0.is("SI_UNIT"));
        Ok(written.filter(|it| !is_si || sorted(it) == sorted(&structured)).unwrap_or(structured))
    }
}
