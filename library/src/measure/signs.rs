//! Whether a sign beside a name is its unit, as in `Life (h)`, or its symbol, as in `Height (h)`.

use super::Conversion;

/// Words that say what a column measures, and a unit of each kind that it may be given in.
const MEASURED: [(&str, &[&str]); 14] = [
    (
        "bore diameter dia length width thickness height pitch radius od depth distance stroke \
         size thread flats bohrung durchmesser länge breite höhe dicke",
        &["m"],
    ),
    ("life lifetime time duration interval period lebensdauer zeit dauer", &["s"]),
    ("mass weight masse gewicht load force last kraft tragzahl traglast", &["kg", "N"]),
    ("temp temperature temperatur", &["K"]),
    ("speed drehzahl", &["rpm", "m/s"]),
    ("torque moment", &["Nm"]),
    ("pressure stress", &["Pa"]),
    ("area", &["m^2"]),
    ("volume displacement", &["L", "m"]),
    ("power", &["W"]),
    ("voltage", &["V"]),
    ("current", &["A"]),
    ("capacitance", &["F"]),
    ("teeth count number factor ratio coefficient exponent", &["%"]),
];
/// Units that nothing is converted to or from. A ton has three sizes, and a gallon two.
const UNCONVERTED: &str = "HRA HRB HRC HB HBW HV ton tons gal gallons gpm cfm dB dBA tpi cycles";

pub(crate) fn is_unconverted(unit: &str) -> bool {
    // In lower case `hb` and `hv` are symbols.
    UNCONVERTED.split(' ').any(|it| it == unit || it.len() > 2 && it.eq_ignore_ascii_case(unit))
}

/// The unit that a sign is, if it is one. Nobody lists coulombs, and few list whole farads.
pub(crate) fn as_unit<'a>(name: &str, sign: &'a str) -> &'a str {
    match sign {
        "C" => "°C",
        "F" if fits(name, "F") != Some(true) => "°F",
        "T" if fits(name, "t") == Some(true) => "t",
        other => other,
    }
}

/// Whether what the name speaks of can be given in that unit. `None` if the name does not say.
pub(crate) fn fits(name: &str, unit: &str) -> Option<bool> {
    let name = name.to_lowercase();
    let kind = |word: &str| MEASURED.iter().find(|it| it.0.split(' ').any(|it| it == word));
    // `Life at full load` is a time, and `Load duration` too.
    let subject = name.split(" at ").next().unwrap_or_default();
    let (_, units) = subject.rsplit(|c: char| !c.is_alphabetic()).find_map(kind)?;
    Some(units.iter().any(|it| Conversion::between(unit, it).is_ok()))
}

/// Whether a column of the one might be taken for a column of the other. Loads come in tonnes too.
pub(crate) fn are_akin(one: &str, other: &str) -> bool {
    Conversion::between(one, other).is_ok()
        || [one, other].iter().all(|it| fits("load", it) == Some(true))
}

/// Whether they differ in spelling alone, as `rpm` and `1/min` do.
pub(crate) fn are_one_unit(one: &str, other: &str) -> bool {
    Conversion::between(one, other).is_ok_and(|conversion| {
        let keeps = |number: i64| {
            conversion.apply(&number.into()).is_ok_and(|it| it.compare(&number.into()).is_eq())
        };
        keeps(0) && keeps(1)
    })
}
