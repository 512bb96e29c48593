//! What a column's heading says: a name, a symbol and a unit.

use super::number::{is_of_raised_mark, without_signs};
use crate::measure::Unit;
use crate::measure::phrase::{Ending, ending, scale};
use crate::measure::signs::{are_akin, as_unit, fits, is_unconverted};

/// Each unit as a library writes it, and its other spellings.
const UNITS: &str = "mm|cm|m|µm μm um|in inch inches in. \" ″ ”|ft|N|daN|kN KN|MN|kgf|lbf|\
    g|kg Kg|lb lbs lb. lbs.|oz|r/min rpm RPM min⁻¹ min-1 1/min U/min rev/min tr/min|\
    N.m Nm N·m N-m N*m|N.mm Nmm N·mm|MPa|kPa|GPa|Pa|bar|psi PSI|ksi|N/mm^2 N/mm²|N/mm|\
    mm^2 mm²|cm^2 cm²|m^2 m²|in^2 in²|mm^3 mm³|cm^3 cm³|m^3 m³|kg/m|kg/m^3 kg/m³|m/s|l/min L/min|\
    deg °|°C ℃|°F|%|h hours|s|Hz|kHz|V|kV|A|mA|W|kW";
/// Among a drawing's dimensions these are symbols, unless square brackets or the name say otherwise.
const ALSO_SYMBOLS: [&str; 6] = ["h", "s", "m", "A", "V", "W"];

#[derive(Debug, Default)]
pub struct Heading {
    pub name: String,
    pub symbol: String,
    pub unit: String,
    /// The lines below the one that gave the unit.
    below_unit: String,
}

/// The library's spelling of a unit, which may be in brackets.
pub fn unit(text: &str) -> Option<&'static str> {
    let text = text.trim().trim_matches(['(', ')', '[', ']']).replace([' ', '\n'], "");
    let found = UNITS.split('|').find(|spellings| spellings.split(' ').any(|it| it == text));
    found.and_then(|spellings| spellings.split(' ').next())
}

/// Whether a cell is a unit and nothing else.
pub fn is_unit(text: &str) -> bool {
    let bare = text.trim_matches(['(', ')', '[', ']']);
    unit(text).is_some() || matches!(ending(bare), Some(Ending::Whole(0, _)))
}

/// The unit of a note such as "Dimensions in inches".
pub fn unit_mentioned(text: &str) -> Option<&'static str> {
    let words = text.split(|c: char| c.is_whitespace() || "()[],:;.".contains(c));
    let words: Vec<&str> = words.filter(|word| !word.is_empty()).collect();
    // After a number it is a value, as in "Bore 10 mm".
    let pairs = words.windows(2).filter(|pair| !pair[0].ends_with(|c: char| c.is_ascii_digit()));
    pairs.filter(|pair| pair[1].len() > 1 && pair[1] != "in").find_map(|pair| unit(pair[1]))
}

impl Heading {
    /// From the texts above a column, from the top down. The lowest unit counts.
    pub fn read(texts: &[&str]) -> Self {
        let mut heading = Self::default();
        let lines = texts.join("\n");
        let whole = lines.replace('\n', " ");
        // A unit of several words may be broken over lines.
        let last = ending(&whole);
        let end = if let Some(Ending::Whole(at, _)) = last { at } else { lines.len() };
        let pieces = lines[..end].lines().enumerate();
        let names = pieces.map(|(index, piece)| heading.take_from(piece, index == 0, &whole));
        let mut names: Vec<String> = names.filter(|name| !name.is_empty()).collect();
        match last {
            _ if scale(&whole).is_some() => {
                // The name is all that still says what the numbers mean.
                return Self { name: whole, ..Self::default() };
            }
            Some(Ending::Whole(_, own)) => heading.unit = unit(&own).map_or(own, str::to_owned),
            Some(Ending::Foreign) if lines.lines().last().and_then(ending).is_none() => {
                return Self { name: whole, ..Self::default() };
            }
            // The `Weight` under `Dimensions (mm)` is no length.
            _ if fits(&heading.below_unit, &heading.unit) == Some(false) => heading.unit.clear(),
            _ => {}
        }
        // Such a heading is that of a whole group, and the symbol says more.
        names.retain(|name| !name.to_lowercase().ends_with("dimensions"));
        heading.name = if names.is_empty() { heading.symbol.clone() } else { names.join(" ") };
        heading
    }

    /// Takes units and symbols off the end of a piece, and gives the rest.
    fn take_from(&mut self, piece: &str, is_first: bool, whole: &str) -> String {
        let (mut rest, mut has_unit) = (piece.trim().trim_end_matches([',', ':']), false);
        loop {
            rest = without_signs(rest).0;
            match ending(rest).filter(|_| !has_unit) {
                Some(Ending::Whole(at, own)) => {
                    (self.unit, has_unit) = (unit(&own).map_or(own, str::to_owned), true);
                    rest = rest[..at].trim_end_matches([' ', ',', ':']);
                    continue;
                }
                // `Load at 1500 rpm` leaves the unit above it in force.
                Some(Ending::Foreign) if rest.contains(|c: char| c.is_ascii_digit()) => break,
                Some(_) => {
                    self.unit.clear();
                    break;
                }
                None => {}
            }
            let (before, last) = split_last(rest);
            let bare = last.trim_matches(['(', ')', '[', ']']);
            let is_alone = is_first && before.is_empty() && bare.len() == 1;
            let may_be_unit = last.starts_with('[')
                || !self.symbol.is_empty()
                || !is_alone && !ALSO_SYMBOLS.contains(&bare);
            let unmarked = rest.trim_end_matches(is_of_raised_mark);
            // Brackets may hold any unit that is known. Without them, too many words would pass.
            let is_known = bare.len() > 3 && Unit::read(bare).is_some() || is_unconverted(bare);
            let bracketed = (bare != last && is_known).then_some(bare);
            // The name decides between `Life (h)` and `Height (h)`. `Height m` is that of a nut.
            let may_be_named = bare != last || !["m", "min"].contains(&bare) && bare.len() == 1;
            let named = Some(as_unit(whole, bare)).filter(|it| {
                may_be_named
                    && bare.chars().all(char::is_alphabetic)
                    && fits(whole, it) == Some(true)
            });
            let plain = unit(last).or(bracketed).filter(|_| may_be_unit);
            let found = plain.or(named).filter(|it| !has_unit && self.yields_to(it, last, before));
            if let Some(unit) = found {
                unit.clone_into(&mut self.unit);
                has_unit = true;
                rest = before.strip_suffix(" in").unwrap_or(before);
            } else if rest[unmarked.len()..].contains(|c| c != ')') && unit(last).is_none() {
                // After 10 they are a power, as in "× 10³".
                if unmarked.ends_with("10") {
                    break;
                }
                rest = unmarked;
            } else if self.symbol.is_empty() && is_symbol(bare, before.is_empty()) {
                bare.trim_start_matches(['Ø', 'ø', '⌀']).clone_into(&mut self.symbol);
                rest = before;
            } else {
                break;
            }
        }
        self.below_unit =
            if has_unit { String::new() } else { format!("{} {piece}", self.below_unit) };
        rest.to_owned()
    }

    /// Whether a unit replaces the one above it. The `N` under `Dimensions (mm)` is a symbol.
    fn yields_to(&self, unit: &str, sign: &str, before: &str) -> bool {
        let name = format!("{} {before}", self.below_unit);
        let follows_symbol = is_symbol(split_last(name.trim()).1, true);
        match (sign.trim_matches(['(', ')']), fits(&name, unit)) {
            _ if self.unit.is_empty() => true,
            ("min", _) => false,
            ("in", None) if sign == "in" => follows_symbol || are_akin(unit, &self.unit),
            (bare, _) if bare.len() > 1 || !bare.starts_with(char::is_alphabetic) => true,
            (_, Some(fits)) => fits,
            (bare, None) => bare != sign || follows_symbol && are_akin(unit, &self.unit),
        }
    }
}

/// Off the end: what is in brackets, or else a word.
fn split_last(text: &str) -> (&str, &str) {
    let bracket = text.rfind(['(', '[']).filter(|_| text.ends_with([')', ']']));
    let (before, last) = text.split_at(bracket.or(text.rfind(' ').map(|at| at + 1)).unwrap_or(0));
    (before.trim_end_matches([' ', ',', '/', ':']), last)
}

/// Such as `d`, `C0r` or `Da`.
pub fn is_symbol(word: &str, is_whole: bool) -> bool {
    let word = word.trim_start_matches(['Ø', 'ø', '⌀']);
    let length = word.chars().count();
    let is_short = length == 1
        || length == 2 && (is_whole || word.starts_with(char::is_uppercase))
        || length <= 4 && word.contains(|c: char| c.is_ascii_digit());
    is_short
        && word.starts_with(char::is_alphabetic)
        && word.chars().all(char::is_alphanumeric)
        && !["No", "Nr", "PN", "in", "or"].contains(&word)
}
