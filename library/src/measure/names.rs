//! The units that are known by name. Sizes are those of NIST Special Publication 811.

use std::f64::consts::TAU;

use pdml_toolkit::formula::Real;

use super::{Dimension, Unit};

const NONE: Dimension = [0, 0, 0, 0, 0, 0];
const LENGTH: Dimension = [1, 0, 0, 0, 0, 0];
const VOLUME: Dimension = [3, 0, 0, 0, 0, 0];
const MASS: Dimension = [0, 1, 0, 0, 0, 0];
const TIME: Dimension = [0, 0, 1, 0, 0, 0];
const ANGLE: Dimension = [0, 0, 0, 1, 0, 0];
const TEMPERATURE: Dimension = [0, 0, 0, 0, 1, 0];
const FORCE: Dimension = [1, 1, -2, 0, 0, 0];
const PRESSURE: Dimension = [-1, 1, -2, 0, 0, 0];
const ENERGY: Dimension = [2, 1, -2, 0, 0, 0];
const POWER: Dimension = [2, 1, -3, 0, 0, 0];

/// Its symbols, in which case counts; its words, in which it does not; and its size.
type Entry = (&'static str, &'static str, &'static str, Dimension);

/// These take a prefix.
const METRIC: [Entry; 17] = [
    ("m", "metre meter", "1", LENGTH),
    ("g", "gram gramme", "0.001", MASS),
    ("s", "second sec", "1", TIME),
    ("N", "newton", "1", FORCE),
    ("Pa", "pascal", "1", PRESSURE),
    ("bar", "bar", "100000", PRESSURE),
    ("Nm", "newtonmetre newtonmeter", "1", ENERGY),
    ("J", "joule", "1", ENERGY),
    ("W", "watt", "1", POWER),
    ("Hz", "hertz", "1", [0, 0, -1, 0, 0, 0]),
    ("L l", "litre liter", "0.001", VOLUME),
    ("A", "ampere amp", "1", [0, 0, 0, 0, 0, 1]),
    ("V", "volt", "1", [2, 1, -3, 0, 0, -1]),
    ("Ω \u{2126} ohm Ohm", "ohm", "1", [2, 1, -3, 0, 0, -2]),
    ("F", "farad", "1", [-2, -1, 4, 0, 0, 2]),
    ("rad", "radian rad", "", ANGLE),
    ("rev", "revolution rev turn", "1", ANGLE),
];

const OTHERS: [Entry; 29] = [
    ("in \" ″ ”", "inch inches in", "0.0254", LENGTH),
    ("ft ′", "foot feet ft", "0.3048", LENGTH),
    ("yd", "yard yd", "0.9144", LENGTH),
    ("mi", "mile", "1609.344", LENGTH),
    ("thou", "thou mil", "0.0000254", LENGTH),
    ("", "micron", "0.000001", LENGTH),
    ("t", "tonne", "1000", MASS),
    ("lb", "pound lb", "0.45359237", MASS),
    ("oz", "ounce oz", "0.028349523125", MASS),
    ("lbf", "poundforce poundsforce lbf", "4.4482216152605", FORCE),
    ("ozf", "ounceforce ozf", "4.4482216152605/16", FORCE),
    ("kip", "kip", "4448.2216152605", FORCE),
    ("kgf kp", "kilogramforce kgf", "9.80665", FORCE),
    ("min", "minute min", "60", TIME),
    ("h", "hour hr", "3600", TIME),
    ("d", "day", "86400", TIME),
    ("r U tr", "", "1", ANGLE),
    ("° º", "degree deg", "1/360", ANGLE),
    ("rpm", "rpm", "1/60", [0, 0, -1, 1, 0, 0]),
    ("psi", "psi poundspersquareinch", "4.4482216152605/0.00064516", PRESSURE),
    ("ksi", "ksi", "4448.2216152605/0.00064516", PRESSURE),
    ("atm", "atmosphere", "101325", PRESSURE),
    ("", "ftlb lbft footpound poundfoot", "1.3558179483314004", ENERGY),
    ("", "inlb lbin inchpound poundinch", "1.3558179483314004/12", ENERGY),
    ("hp", "horsepower hp", "745.69987158227022", POWER),
    ("%", "percent", "0.01", NONE),
    ("K", "kelvin", "1", TEMPERATURE),
    ("°C ºC ℃ Cel", CELSIUS, "1", TEMPERATURE),
    ("°F ºF ℉", FAHRENHEIT, "5/9", TEMPERATURE),
];
const CELSIUS: &str = "celsius °c degc degcelsius degreec degreecelsius degreescelsius";
const FAHRENHEIT: &str =
    "fahrenheit °f degf degfahrenheit degreef degreefahrenheit degreesfahrenheit";

const PREFIXES: [(&str, &str, &str); 12] = [
    ("p", "pico", "1e-12"),
    ("n", "nano", "1e-9"),
    ("µ μ u", "micro", "1e-6"),
    ("m", "milli", "1e-3"),
    ("c", "centi", "1e-2"),
    ("d", "deci", "1e-1"),
    ("da", "deca", "10"),
    ("h", "hecto", "100"),
    ("k", "kilo", "1e3"),
    ("M", "mega", "1e6"),
    ("", "million", "1e6"),
    ("G", "giga", "1e9"),
];

/// Symbols that mean one thing in whatever case they are typed.
const IN_ANY_CASE: [&str; 12] =
    ["mm", "cm", "km", "kg", "kN", "daN", "kPa", "MPa", "GPa", "kW", "Hz", "h"];

pub(super) const KINDS: [(&str, &[&str]); 18] = [
    ("a length", &["mm", "cm", "m", "µm", "in", "ft"]),
    ("an area", &["mm^2", "cm^2", "m^2", "in^2"]),
    ("a volume", &["cm^3", "L", "m^3", "in^3"]),
    ("a mass", &["g", "kg", "t", "oz", "lb"]),
    ("a time", &["s", "min", "h", "d"]),
    ("a force", &["N", "kN", "lbf", "kgf"]),
    ("a torque or an energy", &["N·m", "lbf·ft", "lbf·in", "J"]),
    ("a pressure or a stress", &["kPa", "MPa", "bar", "psi", "ksi"]),
    ("a speed of rotation or a frequency", &["r/min", "Hz", "rad/s"]),
    ("a speed", &["m/s", "m/min", "km/h", "ft/min"]),
    ("an angle", &["°", "rad", "rev"]),
    ("a temperature", &["°C", "°F", "K"]),
    ("a power", &["W", "kW", "hp"]),
    ("a density", &["kg/m^3", "g/cm^3", "lb/in^3"]),
    ("a current", &["A", "mA"]),
    ("a voltage", &["V", "mV", "kV"]),
    ("a resistance", &["Ω", "kΩ", "MΩ"]),
    ("a capacitance", &["pF", "nF", "µF"]),
];

pub(super) fn symbol(text: &str) -> Option<Unit> {
    find(text, |entry| entry.0, |prefix| prefix.0)
}

/// In any case, perhaps in the plural, and whatever stands between its words.
pub(super) fn word(text: &str) -> Option<Unit> {
    let text = text.to_lowercase().replace([' ', '-', '_', '.', '·', '*'], "");
    let spelt = |text: &str| find(text, |entry| entry.1, |prefix| prefix.1);
    let usual = || symbol(IN_ANY_CASE.into_iter().find(|it| it.eq_ignore_ascii_case(&text))?);
    spelt(&text).or_else(|| spelt(text.strip_suffix('s')?)).or_else(usual)
}

fn find(
    text: &str,
    names: fn(&Entry) -> &'static str,
    prefixes: fn(&(&'static str, &'static str, &'static str)) -> &'static str,
) -> Option<Unit> {
    let is_named = |entry: &Entry, text: &str| names(entry).split_whitespace().any(|it| it == text);
    if let Some(entry) = METRIC.iter().chain(&OTHERS).find(|entry| is_named(entry, text)) {
        return unit(entry);
    }
    PREFIXES.iter().find_map(|prefix| {
        let rest = prefixes(prefix).split_whitespace().find_map(|it| text.strip_prefix(it))?;
        let unit = unit(METRIC.iter().find(|entry| is_named(entry, rest))?)?;
        Some(Unit { size: unit.size.times(&Real::read(prefix.2)?).ok()?, ..unit })
    })
}

fn unit(&(_, words, size, dimension): &Entry) -> Option<Unit> {
    let zero = match words {
        CELSIUS => "273.15",
        FAHRENHEIT => "2298.35/9",
        _ => "0",
    };
    // Only the radian has no size that can be written.
    let size = if size.is_empty() { Real::Inexact(1.0 / TAU) } else { fraction(size)? };
    Some(Unit { dimension, size, zero: fraction(zero)? })
}

fn fraction(text: &str) -> Option<Real> {
    let (above, below) = text.split_once('/').unwrap_or((text, "1"));
    Real::read(above)?.over(&Real::read(below)?).ok()
}
