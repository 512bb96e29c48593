//! Units of length.

#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Unit {
    pub symbol: &'static str,
    pub millimetres: f64,
}

const UNITS: [(&str, &[&str], f64); 6] = [
    ("um", &["µm", "μm", "micrometre", "micron"], 0.001),
    ("mm", &["millimetre"], 1.0),
    ("cm", &["centimetre"], 10.0),
    ("m", &["metre"], 1000.0),
    ("in", &["inch", "inches"], 25.4),
    ("ft", &["foot", "feet"], 304.8),
];

impl Unit {
    pub fn read(text: &str) -> Result<Self, String> {
        let word = text.to_lowercase().replace("meter", "metre");
        let is_it = |name: &&str| *name == word || word.strip_suffix('s') == Some(name);
        let unit =
            UNITS.iter().find(|(symbol, names, _)| *symbol == word || names.iter().any(is_it));
        unit.map(|&(symbol, _, millimetres)| Self { symbol, millimetres })
            .ok_or_else(|| format!("the unit {text:?} is unknown; use um, mm, cm, m, in or ft"))
    }

    /// The unit of that length, or else the millimetre.
    pub fn nearest(millimetres: f64) -> Self {
        let unit = UNITS.iter().find(|unit| (unit.2 / millimetres - 1.0).abs() < 1e-9);
        let &(symbol, _, millimetres) = unit.unwrap_or(&UNITS[1]);
        Self { symbol, millimetres }
    }
}
