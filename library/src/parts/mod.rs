//! The parts that a library lists or implies, and their values in a context.

mod join;
mod rules;
mod value;

use std::collections::{BTreeMap, HashSet};
use std::sync::Arc;

pub use rules::{Objection, Rules, Worked};
pub use value::{Cell, Lack, Value};

use crate::model::{Family, FamilyId, Format, Library, Listing, Pattern, Sites};
use join::Join;

/// Rows that are read or tried, times their properties, in all of a catalogue.
const MOST_VALUES: usize = 50_000_000;
/// A part takes as much room again as so many values.
const VALUES_PER_PART: usize = 32;
/// A part that has no number goes by so many of its values.
const VALUES_IN_LABEL: usize = 3;

/// A library, with the parts of each family.
#[derive(Debug, Default)]
pub struct Catalogue {
    pub library: Library,
    /// Only the families that have a listing.
    pub parts: BTreeMap<FamilyId, Parts>,
}

/// The parts of one family, without those of the families below it.
#[derive(Debug)]
pub struct Parts {
    pub family: FamilyId,
    pub rules: Rules,
    pub parts: Vec<Part>,
    /// Sentences on why parts may be missing.
    pub faults: Vec<String>,
    /// Sentences on the rows that give no part for want of a value, as their maker may mean them to.
    pub gaps: Vec<String>,
}

#[derive(Debug)]
pub struct Part {
    /// No other part of the catalogue has it, and it lasts while the part keeps its number or key.
    pub id: u64,
    /// Its place among the family's listings.
    pub listing: usize,
    /// Its number or, if it has none, what tells it apart.
    pub label: String,
    pub number: Option<String>,
    pub cage: Option<String>,
    pub nsn: Option<String>,
    pub files: Vec<(Format, String)>,
    pub sites: Arc<Sites>,
    /// What its tables give, for each of [`Rules::properties`].
    listed: Vec<Option<Arc<Value>>>,
}

impl Catalogue {
    pub fn new(library: Library) -> Self {
        let mut allowance = MOST_VALUES;
        let listed = library.families.values().filter(|family| !family.listings.is_empty());
        let parts = listed.map(|it| (it.id.clone(), Parts::within(&library, it, &mut allowance)));
        Self { parts: parts.collect(), library }
    }

    /// How many parts each family has, with those of the families below it and of its cases.
    pub fn counts(&self) -> BTreeMap<&FamilyId, usize> {
        let mut counts = BTreeMap::new();
        for (id, parts) in &self.parts {
            let (mut pending, mut seen) = (vec![id], HashSet::new());
            while let Some(id) = pending.pop() {
                if let Some(family) = self.library.families.get(id).filter(|_| seen.insert(id)) {
                    *counts.entry(id).or_default() += parts.parts.len();
                    pending.extend(family.parent.iter().chain(&family.case_of));
                }
            }
        }
        counts
    }
}

impl Parts {
    pub fn of(library: &Library, family: &Family) -> Self {
        Self::within(library, family, &mut { MOST_VALUES })
    }

    fn within(library: &Library, family: &Family, allowance: &mut usize) -> Self {
        let rules = Rules::of(library, &family.id);
        let (mut parts, mut faults, mut ids) = (Vec::new(), Vec::new(), HashSet::new());
        let mut gaps = Vec::new();
        for (at, listing) in family.listings.iter().enumerate() {
            let width = rules.properties.len() + VALUES_PER_PART;
            let joined = Join::new(&rules, listing, *allowance / width).rows();
            *allowance = joined.room * width;
            let title = family.title();
            faults.extend(
                joined.faults.iter().map(|it| format!("Parts of {title} may be missing: {it}.")),
            );
            gaps.extend(joined.gaps.iter().map(|it| format!("In {title}, {it}.")));
            let sites = Arc::new(listing.sites.clone());
            for listed in joined.rows {
                let mut part = Part::new(&rules, listing, listed, &sites);
                part.listing = at;
                let names = [&family.id.supplier, &family.id.code, &family.id.version];
                part.id = digest(part.id, names.into_iter().chain(&*sites).chain([&part.label]));
                if !ids.insert(part.id) {
                    part.id = digest(part.id, [&parts.len().to_string()]);
                }
                parts.push(part);
            }
        }
        Self { family: family.id.clone(), rules, parts, faults, gaps }
    }

    /// A value that needs no context, by what the family's tables call it.
    pub fn text(&self, part: &Part, word: &str) -> Option<String> {
        self.rules.work_out(&part.listed, &[]).text(word).map(str::to_owned)
    }

    /// Whether any part may have a value for that property.
    pub fn states(&self, place: usize) -> bool {
        self.rules.is_parameter(place)
            || self.rules.rank_of(place).is_some()
            || self.parts.iter().any(|part| part.listed[place].is_some())
    }

    /// `given` has a place for each of [`Rules::properties`].
    pub fn work_out(&self, part: &Part, given: &[Option<Arc<Value>>]) -> Worked<'_> {
        self.rules.work_out(&part.listed, given)
    }
}

impl Part {
    fn new(
        rules: &Rules,
        listing: &Listing,
        listed: Vec<Option<Arc<Value>>>,
        sites: &Arc<Sites>,
    ) -> Self {
        let worked = std::cell::LazyCell::new(|| rules.work_out(&listed, &[]));
        let text = |word: &str| match &listed[rules.place_of(word)?] {
            Some(value) => Some(value.text.to_string()),
            None => worked.text(word).map(str::to_owned),
        };
        let fill =
            |pattern: Option<&Pattern>| pattern?.fill(text).filter(|it| !it.trim().is_empty());
        let [number, cage, nsn] =
            [&listing.number, &listing.cage, &listing.nsn].map(|it| fill(it.as_ref()));
        let files = listing.representations.iter();
        let files = files.filter_map(|it| Some((it.format, fill(Some(&it.file))?))).collect();
        let columns = listing.tables.iter().flat_map(|table| &table.columns);
        let mut id = DIGEST_START;
        let label = number.clone().unwrap_or_else(|| {
            let key: Vec<&String> = if listing.key.is_empty() {
                id = digest(id, listed.iter().flatten().map(|it| &it.text));
                columns.take(VALUES_IN_LABEL).collect()
            } else {
                listing.key.iter().collect()
            };
            let said = key.into_iter().filter_map(|word| Some(format!("{word} {}", text(word)?)));
            said.collect::<Vec<_>>().join(", ")
        });
        drop(worked);
        Self { id, listing: 0, label, number, cage, nsn, files, sites: Arc::clone(sites), listed }
    }
}

const DIGEST_START: u64 = 0xcbf2_9ce4_8422_2325;

/// FNV-1a, which unlike the standard hasher is the same in every release.
fn digest(start: u64, texts: impl IntoIterator<Item = impl AsRef<str>>) -> u64 {
    texts.into_iter().fold(start, |digest, text| {
        let bytes = text.as_ref().bytes().chain([0xFF]);
        bytes.fold(digest, |digest, byte| (digest ^ u64::from(byte)).wrapping_mul(0x100_0000_01b3))
    })
}
