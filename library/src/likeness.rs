//! Which parts have characteristics like an item's, as a stock catalogue words them.

use pdml_toolkit::formula::Real;

use crate::measure::{Conversion, Quantity};
use crate::model::{Family, Property, PropertyKind};
use crate::parts::{Catalogue, Part, Parts};

/// Inches that were rounded to three places still match the millimetres that they stand for.
const TOLERANCE: f64 = 0.01;
/// One characteristic in common says too little.
const FEWEST_MATCHES: usize = 2;
/// A stock catalogue's names have these words, and a library's mostly have not.
const FILLERS: [&str; 2] = ["overall", "nominal"];

/// Such as `BORE DIAMETER` and `0.5000 INCHES NOMINAL`.
#[derive(Debug, Clone)]
pub struct Characteristic {
    pub name: String,
    pub text: String,
    /// `None` for a text.
    span: Option<Span>,
}

#[derive(Debug, Clone)]
struct Span {
    least: f64,
    greatest: f64,
    unit: String,
}

/// How another part compares, in each characteristic that both have.
#[derive(Debug, Default)]
pub struct Likeness {
    /// The place of the item's characteristic, and the other's value.
    pub matching: Vec<(usize, String)>,
    pub differing: Vec<(usize, String)>,
}

#[derive(Debug)]
pub struct Like<'a> {
    pub family: &'a Family,
    pub parts: &'a Parts,
    pub part: &'a Part,
    pub likeness: Likeness,
}

impl Characteristic {
    pub fn new(name: &str, text: &str) -> Self {
        Self { name: name.to_owned(), text: text.to_owned(), span: Span::read(text) }
    }

    /// The listed and derived characteristics of a library's part.
    pub fn all_of(parts: &Parts, part: &Part) -> Vec<Self> {
        let cells = parts.rules.properties.iter().zip(parts.work_out(part, &[]).cells);
        let own = cells.filter(|(property, _)| property.kind == PropertyKind::Characteristic);
        let stated = own.filter_map(|(property, cell)| {
            Some(Self::new(
                property.title(),
                format!("{} {}", cell.ok()?.brief(), property.unit_symbol()).trim_end(),
            ))
        });
        stated.collect()
    }

    pub fn is_of_one_kind(&self, other: &Self) -> bool {
        is_same_name(&self.name, &other.name)
    }

    fn names(&self, property: &Property) -> bool {
        let names =
            property.name.iter().map(|it| it.1).chain(property.synonyms.iter().map(String::as_str));
        names.chain([property.title()]).any(|name| is_same_name(name, &self.name))
    }

    /// `None` if the two cannot be compared.
    fn agrees(&self, text: &str, span: Option<&Span>) -> Option<bool> {
        match (&self.span, span) {
            (Some(own), Some(other)) => own.overlaps(other),
            (None, None) => {
                let (own, other) = (words(&self.text), words(text));
                let (fewer, more) =
                    if own.len() < other.len() { (own, other) } else { (other, own) };
                Some(!fewer.is_empty() && fewer.iter().all(|word| more.contains(word)))
            }
            _ => None,
        }
    }
}

impl Span {
    /// `12 mm`, `0.377" MINIMUM`, or `0.370 INCHES MINIMUM AND 0.380 INCHES MAXIMUM`. A lone limit
    /// counts as the value, since a part is seldom far from it.
    fn read(text: &str) -> Option<Self> {
        let end = |text: &str| {
            let is_kept = |word: &&str| {
                !["NOMINAL", "MINIMUM", "MAXIMUM"].contains(&word.to_uppercase().as_str())
            };
            let quantity = Quantity::read(
                &text.split_whitespace().filter(is_kept).collect::<Vec<_>>().join(" "),
            )
            .ok()?;
            (quantity.unit.is_empty() || crate::measure::Unit::read(&quantity.unit).is_some())
                .then_some(quantity)
        };
        let (first, last) = text.split_once(" AND ").unwrap_or((text, text));
        let (first, last) = (end(first)?, end(last)?);
        let (one, other) = (first.number.float(), last.in_unit(&first.unit).ok()?.float());
        Some(Self { least: one.min(other), greatest: one.max(other), unit: first.unit })
    }

    fn overlaps(&self, other: &Self) -> Option<bool> {
        // A stock catalogue gives loads in pounds.
        let as_force = || {
            self.unit
                .to_lowercase()
                .starts_with("pound")
                .then(|| Conversion::between("lbf", &other.unit).ok())?
        };
        let conversion = Conversion::between(&self.unit, &other.unit).ok().or_else(as_force)?;
        let convert = |end: f64| Some(conversion.apply(&Real::inexact(end).ok()?).ok()?.float());
        let (least, greatest) = (convert(self.least)?, convert(self.greatest)?);
        Some(
            least - least.abs() * TOLERANCE <= other.greatest
                && other.least <= greatest + greatest.abs() * TOLERANCE,
        )
    }
}

impl Likeness {
    /// Of two items that are both described in words.
    pub fn between(own: &[Characteristic], others: &[Characteristic]) -> Self {
        let mut likeness = Self::default();
        for (at, one) in own.iter().enumerate() {
            let alike = others.iter().filter(|other| is_same_name(&other.name, &one.name));
            let verdicts =
                alike.filter_map(|it| Some((one.agrees(&it.text, it.span.as_ref())?, &it.text)));
            if let Some((agrees, text)) = verdicts.max_by_key(|it| it.0) {
                likeness.add(at, agrees, text.clone());
            }
        }
        likeness
    }

    fn add(&mut self, at: usize, agrees: bool, text: String) {
        if agrees { &mut self.matching } else { &mut self.differing }.push((at, text));
    }

    pub fn is_worth_showing(&self) -> bool {
        self.matching.len() >= FEWEST_MATCHES
    }

    /// The most alike is the least.
    pub fn rank(&self) -> (usize, usize) {
        (usize::MAX - self.matching.len(), self.differing.len())
    }
}

impl Catalogue {
    /// The most alike first.
    pub fn parts_like(&self, characteristics: &[Characteristic]) -> Vec<Like<'_>> {
        let mut found = Vec::new();
        for (family, parts) in
            self.parts.iter().filter_map(|(id, it)| Some((self.library.families.get(id)?, it)))
        {
            let properties = &parts.rules.properties;
            let place = |own: &Characteristic| {
                properties
                    .iter()
                    .position(|it| it.kind == PropertyKind::Characteristic && own.names(it))
            };
            let shared: Vec<(usize, usize)> = characteristics
                .iter()
                .enumerate()
                .filter_map(|(at, own)| Some((at, place(own)?)))
                .collect();
            for part in parts.parts.iter().filter(|_| shared.len() >= FEWEST_MATCHES) {
                let (cells, mut likeness) = (parts.work_out(part, &[]).cells, Likeness::default());
                for &(at, place) in &shared {
                    let (Ok(value), property) = (&cells[place], &properties[place]) else {
                        continue;
                    };
                    let span = match value.number.as_ref().map(Real::float) {
                        Some(it) => {
                            Some(Span { least: it, greatest: it, unit: property.unit.clone() })
                        }
                        None => Span::read(&value.text),
                    };
                    let coded = property.domain.values.iter().find(|it| it.code == value.text);
                    let meaning = coded.map_or("", |it| it.meaning.text());
                    let verdicts = [value.text.as_str(), meaning]
                        .map(|it| characteristics[at].agrees(it, span.as_ref()));
                    if let Some(agrees) = verdicts.into_iter().flatten().max() {
                        let shown = match meaning {
                            "" => format!("{} {}", value.brief(), property.unit_symbol()),
                            meaning => format!("{} ({meaning})", value.brief()),
                        };
                        likeness.add(at, agrees, shown.trim_end().to_owned());
                    }
                }
                found.extend(likeness.is_worth_showing().then_some(Like {
                    family,
                    parts,
                    part,
                    likeness,
                }));
            }
        }
        found.sort_by_key(|it| it.likeness.rank());
        found
    }
}

fn words(text: &str) -> Vec<String> {
    let words = text.split(|it: char| it.is_whitespace() || ",;()_".contains(it));
    words.filter(|it| !it.is_empty()).map(str::to_lowercase).collect()
}

/// Case counts in a symbol, as in `d` and `D`.
fn is_same_name(one: &str, other: &str) -> bool {
    let plain = |name: &str| {
        let mut words = words(name);
        words.retain(|word| !FILLERS.contains(&word.as_str()));
        words
    };
    if one.chars().count() <= 2 { one == other } else { plain(one) == plain(other) }
}
