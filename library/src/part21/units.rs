//! Between a unit's symbol and its structure in ISO 10303-41.

const PREFIXES: [(&str, &str); 18] = [
    ("", ""),
    ("EXA", "E"),
    ("PETA", "P"),
    ("TERA", "T"),
    ("GIGA", "G"),
    ("MEGA", "M"),
    ("KILO", "k"),
    ("HECTO", "h"),
    ("DECA", "da"),
    ("DECI", "d"),
    ("CENTI", "c"),
    ("MILLI", "m"),
    ("MICRO", "µ"),
    ("MICRO", "u"),
    ("NANO", "n"),
    ("PICO", "p"),
    ("FEMTO", "f"),
    ("ATTO", "a"),
];

const NAMES: &str = "METRE m GRAM g SECOND s AMPERE A KELVIN K MOLE mol CANDELA cd RADIAN rad \
                     STERADIAN sr HERTZ Hz NEWTON N PASCAL Pa JOULE J WATT W COULOMB C VOLT V \
                     FARAD F OHM Ω SIEMENS S WEBER Wb TESLA T HENRY H DEGREE_CELSIUS °C LUMEN lm \
                     LUX lx BECQUEREL Bq GRAY Gy SIEVERT Sv";

/// The exponents of length, mass and time in the usual units outside SI.
const DIMENSIONS: [(&str, [i8; 3]); 9] = [
    ("in inch ft", [1, 0, 0]),
    ("in^2", [2, 0, 0]),
    ("l L in^3", [3, 0, 0]),
    ("lb oz t", [0, 1, 0]),
    ("h min", [0, 0, 1]),
    ("rpm r/min 1/min min^-1", [0, 0, -1]),
    ("lbf kgf kip", [1, 1, -2]),
    ("psi ksi bar", [-1, 1, -2]),
    ("Nm lbf*ft lbf*in", [2, 1, -2]),
];

/// An SI unit to some power, by the schema's names.
#[derive(Debug, Clone, PartialEq, Eq, PartialOrd, Ord)]
pub struct Factor {
    pub prefix: String,
    pub name: String,
    pub exponent: i32,
}

fn names() -> impl Iterator<Item = (&'static str, &'static str)> {
    NAMES.split_whitespace().step_by(2).zip(NAMES.split_whitespace().skip(1).step_by(2))
}

pub fn symbol(prefix: &str, name: &str) -> Option<String> {
    let prefix = PREFIXES.iter().find(|it| it.0 == prefix)?.1;
    Some(format!("{prefix}{}", names().find(|it| it.0 == name)?.1))
}

/// Such as `kg/m^3`, from each symbol and its exponent.
pub fn product(factors: &[(String, i32)]) -> String {
    let power = |(symbol, exponent): &(String, i32)| match exponent.unsigned_abs() {
        1 => symbol.clone(),
        times => format!("{symbol}^{times}"),
    };
    let above: Vec<String> = factors.iter().filter(|it| it.1 > 0).map(power).collect();
    let above = if above.is_empty() { "1".to_owned() } else { above.join("*") };
    factors.iter().filter(|it| it.1 < 0).fold(above, |text, it| text + "/" + &power(it))
}

/// Those of a unit that is made of SI units alone.
pub fn factors(unit: &str) -> Option<Vec<Factor>> {
    let mut factors = Vec::new();
    for (at, side) in unit.split('/').enumerate().filter(|it| *it != (0, "1")) {
        for term in side.split(['*', '.', '·']) {
            let (symbol, exponent) = term.split_once('^').unwrap_or((term, "1"));
            let exponent = i32::from(exponent.parse::<i8>().ok()?) * if at == 0 { 1 } else { -1 };
            let (prefix, name) = PREFIXES.iter().find_map(|(prefix, sign)| {
                Some((*prefix, names().find(|it| symbol.strip_prefix(sign) == Some(it.1))?.0))
            })?;
            factors.push(Factor { prefix: prefix.to_owned(), name: name.to_owned(), exponent });
        }
    }
    (!factors.is_empty()).then_some(factors)
}

pub fn dimensions(unit: &str) -> [i8; 3] {
    let known = DIMENSIONS.iter().find(|it| it.0.split(' ').any(|own| own == unit));
    known.map_or([0; 3], |it| it.1)
}
