//! Units of measure. Conversions are exact, apart from those between radians and other angles.

mod names;
pub(crate) mod phrase;
mod quantity;
pub(crate) mod signs;

use pdml_toolkit::formula::Real;

pub use quantity::Quantity;

/// The powers of length, mass, time, angle, temperature and current.
type Dimension = [i8; 6];

const TIME: usize = 2;
const ANGLE: usize = 3;
const LONGEST_UNIT: usize = 60;

#[derive(Debug, Clone)]
pub struct Unit {
    dimension: Dimension,
    /// In metres, kilograms, seconds, whole turns, kelvins and amperes.
    size: Real,
    /// Where its scale starts, as that of degrees Celsius does at 273.15.
    zero: Real,
}

/// From one unit to another.
#[derive(Debug, Clone, Default)]
pub struct Conversion(Option<(Real, Real)>);

impl Unit {
    /// Such as `kN`, `r/min`, `N·m`, `kg/m^3`, `min-1` or `INCHES`.
    pub fn read(text: &str) -> Option<Self> {
        let text = Some(text.trim()).filter(|it| !it.is_empty() && it.len() <= LONGEST_UNIT)?;
        let alone = names::symbol(text).or_else(|| names::word(text));
        alone.or_else(|| Self::compound(&text.replace(" per ", "/").replace(" PER ", "/")))
    }

    /// All that follows a stroke divides.
    fn compound(text: &str) -> Option<Self> {
        let text = text.replace("**", "^").replace(['(', ')'], " ");
        let mut unit = Self { dimension: [0; 6], size: 1.into(), zero: 0.into() };
        for (at, side) in text.split('/').enumerate() {
            let factors = factors(side);
            if factors.is_empty() && at > 0 {
                return None;
            }
            for (name, power) in factors.into_iter().filter(|it| *it != "1").map(powered) {
                let named = names::symbol(name).or_else(|| names::word(name))?;
                unit = unit.times(&named, if at == 0 { power? } else { power?.checked_neg()? })?;
            }
        }
        Some(unit)
    }

    fn times(mut self, other: &Self, power: i8) -> Option<Self> {
        for (own, more) in self.dimension.iter_mut().zip(other.dimension) {
            *own = own.checked_add(more.checked_mul(power)?)?;
        }
        self.size = self.size.times(&other.size.power(&i64::from(power).into()).ok()?).ok()?;
        Some(self)
    }

    /// Catalogues give a speed of rotation as `1/min` as often as `r/min`.
    fn measures_as(&self, other: &Self) -> bool {
        let counted = |mut dimension: Dimension| {
            if (dimension[TIME], dimension[ANGLE]) == (-1, 1) {
                dimension[ANGLE] = 0;
            }
            dimension
        };
        counted(self.dimension) == counted(other.dimension)
    }

    /// What it measures, such as `a length`, and the usual units of that.
    fn kind(&self) -> Option<(&'static str, &'static [&'static str])> {
        let is_own = |units: &[&str]| Self::read(units[0]).is_some_and(|it| it.measures_as(self));
        names::KINDS.into_iter().find(|(_, units)| is_own(units))
    }
}

/// The units in which a value of this unit may be given, itself first.
pub fn choices(unit: &str) -> Vec<&str> {
    let usual = Unit::read(unit).and_then(|it| it.kind()).map_or(&[][..], |kind| kind.1);
    let others = usual.iter().copied().filter(|other| *other != unit);
    Some(unit).filter(|it| !it.is_empty()).into_iter().chain(others).collect()
}

/// The hyphen of `N-m` multiplies, and that of `min-1` does not.
fn factors(text: &str) -> Vec<&str> {
    let (mut factors, mut start) = (Vec::new(), 0);
    for (at, sign) in text.char_indices() {
        let after = at + sign.len_utf8();
        let is_hyphen = sign == '-' && text[after..].starts_with(char::is_alphabetic);
        if is_hyphen || sign.is_whitespace() || "*·⋅.×".contains(sign) {
            factors.push(&text[start..at]);
            start = after;
        }
    }
    factors.push(&text[start..]);
    factors.retain(|it| !it.is_empty());
    factors
}

/// `mm^2`, `mm2` and `mm²` are all `mm` and 2.
fn powered(factor: &str) -> (&str, Option<i8>) {
    const RAISED: [(char, char); 6] =
        [('¹', '1'), ('²', '2'), ('³', '3'), ('⁴', '4'), ('⁶', '6'), ('⁻', '-')];
    let lowered = |sign: char| RAISED.iter().find(|it| it.0 == sign).map_or(sign, |it| it.1);
    let name = factor.trim_end_matches(|it| matches!(lowered(it), '0'..='9' | '-' | '^'));
    let power: String = factor[name.len()..].trim_start_matches('^').chars().map(lowered).collect();
    (name, if power.is_empty() { Some(1) } else { power.parse().ok() })
}

impl Conversion {
    /// A unit that is not known, such as `HRC`, converts only to itself. The fault is a clause.
    pub fn between(from: &str, to: &str) -> Result<Self, String> {
        let [from, to] = [from, to].map(|it| if it.trim() == "1" { "" } else { it.trim() });
        if from == to {
            return Ok(Self(None));
        }
        let kind = |unit: &Unit| unit.kind().map_or("something else", |kind| kind.0);
        let usual = || choices(to).join(", ");
        match (Unit::read(from), Unit::read(to)) {
            _ if to.is_empty() => {
                Err("its library states no unit for it, so give a bare number".to_owned())
            }
            (Some(one), Some(other)) if one.measures_as(&other) => {
                let shift = one.zero.minus(&other.zero)?.over(&other.size)?;
                Ok(Self(Some((one.size.over(&other.size)?, shift))))
            }
            (Some(one), Some(other)) if other.kind().is_some() => Err(format!(
                "it is {}, and {from} measures {}. Use {}",
                kind(&other),
                kind(&one),
                usual()
            )),
            (None, None) if from.to_lowercase() == to.to_lowercase() => Ok(Self(None)),
            (None, Some(_)) => {
                Err(format!("{from:?} is no unit that is known here. Use {}", usual()))
            }
            _ => Err(format!("it is in {to}, to which {from} cannot be converted")),
        }
    }

    pub fn is_needless(&self) -> bool {
        self.0.is_none()
    }

    pub fn apply(&self, number: &Real) -> Result<Real, String> {
        match &self.0 {
            Some((scale, shift)) => number.times(scale)?.plus(shift),
            None => Ok(number.clone()),
        }
    }
}
