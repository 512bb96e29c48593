//! What can be asked of a family: its properties, and those of the families below it.

use std::collections::{BTreeMap, BTreeSet};

use super::{Column, Refusal, Role, listed};
use crate::measure::signs::are_one_unit;
use crate::model::{Family, Library, Property, PropertyId};
use crate::parts::{Catalogue, Parts};

const CHOICES_NAMED: usize = 40;
/// Each takes room in every row.
const MOST_COLUMNS: usize = 1_000;

#[derive(Debug)]
pub struct Form<'a> {
    pub library: &'a Library,
    pub family: &'a Family,
    pub columns: Vec<Column<'a>>,
    pub(super) members: Vec<Member<'a>>,
}

/// A family that has parts.
#[derive(Debug)]
pub(super) struct Member<'a> {
    pub parts: &'a Parts,
    /// The place among its properties of each column that it has.
    pub places: BTreeMap<usize, usize>,
}

impl Catalogue {
    /// By identifier, code, name or synonym.
    pub fn family(&self, text: &str) -> Result<&Family, Refusal> {
        let choices = |families: Vec<&Family>| {
            listed(
                families.into_iter().map(|it| format!("{} ({})", it.id, it.title())),
                CHOICES_NAMED,
                ", ",
            )
        };
        match self.library.find_families(text).as_slice() {
            [family] => Ok(family),
            [] => {
                let mut near = self.search(text);
                if near.is_empty() {
                    let counts = self.counts();
                    let all = self.library.tree().into_iter();
                    near = all
                        .filter(|it| it.0 == 0 || counts.contains_key(&it.1.id))
                        .map(|it| it.1)
                        .collect();
                }
                Err(Refusal::NoSuchFamily(if near.is_empty() {
                    "no site has a parts library".to_owned()
                } else {
                    format!("there is no family {text:?}. Perhaps one of these: {}", choices(near))
                }))
            }
            several => Err(Refusal::AmbiguousFamily(format!(
                "{text:?} is the name of several families. Give one of these: {}",
                choices(several.to_vec())
            ))),
        }
    }

    /// The families that have all these words in their code, names or synonyms, and then those
    /// that have them with their definitions.
    pub fn search(&self, text: &str) -> Vec<&Family> {
        let text = text.to_lowercase();
        // So that `bearings` finds `bearing`.
        let words = text
            .split_whitespace()
            .map(|it| it.strip_suffix('s').filter(|it| it.len() > 2).unwrap_or(it));
        let has_all = |text: &str| words.clone().all(|word| text.contains(word));
        let (mut by_name, mut defined) = (Vec::new(), Vec::new());
        for (_, family) in self.library.tree() {
            let names =
                family.name.iter().map(|it| it.1).chain(family.synonyms.iter().map(String::as_str));
            let names =
                names.chain([family.id.code.as_str()]).collect::<Vec<_>>().join(" ").to_lowercase();
            if has_all(&names) {
                by_name.push(family);
            } else if family
                .definition
                .iter()
                .any(|it| has_all(&format!("{names} {}", it.1.to_lowercase())))
            {
                defined.push(family);
            }
        }
        by_name.append(&mut defined);
        by_name
    }

    pub fn form<'a>(&'a self, family: &'a Family) -> Result<Form<'a>, Refusal> {
        let common = self.library.properties_of(&family.id);
        let mut by_id: BTreeMap<&PropertyId, usize> =
            common.iter().map(|it| &it.id).zip(0..).collect();
        let mut columns: Vec<Column> = common.into_iter().map(|it| Column::of(it, true)).collect();
        let mut members = Vec::new();
        for parts in
            self.library.covered(&family.id).into_iter().filter_map(|it| self.parts.get(&it.id))
        {
            let properties = parts.rules.properties.iter().zip(0..);
            let mut places: BTreeMap<usize, usize> = properties
                .clone()
                .filter_map(|(it, place)| Some((*by_id.get(&it.id)?, place)))
                .collect();
            let taken: BTreeSet<usize> = places.values().copied().collect();
            for (property, place) in properties.filter(|it| !taken.contains(&it.1)) {
                let is_home = |at: &usize| !places.contains_key(at) && columns[*at].takes(property);
                let at = (0..columns.len()).find(is_home).unwrap_or(columns.len());
                match columns.get_mut(at) {
                    Some(column) => column.members.push(property),
                    None => columns.push(Column::of(property, false)),
                }
                by_id.entry(&property.id).or_insert(at);
                places.insert(at, place);
                if columns.len() > MOST_COLUMNS {
                    return Err(Refusal::Query(format!(
                        "the families of {} have more than {MOST_COLUMNS} properties. Choose one below it",
                        family.title()
                    )));
                }
            }
            let listings =
                self.library.families.get(&parts.family).into_iter().flat_map(|it| &it.listings);
            let words = listings
                .flat_map(|it| &it.representations)
                .filter_map(|it| it.file.0.strip_prefix("site:{")?.strip_suffix('}'));
            let files: Vec<usize> = words.filter_map(|word| parts.rules.place_of(word)).collect();
            for (at, _) in places.iter().filter(|it| files.contains(it.1)) {
                columns[*at].names_files = true;
            }
            members.push(Member { parts, places });
        }
        give_keys(&mut columns);
        Ok(Form { library: &self.library, family, columns, members })
    }
}

/// Its code, unless another column has as good a claim to that; else its name or its identifier.
fn give_keys(columns: &mut [Column]) {
    let keys: Vec<String> = (columns.iter().enumerate())
        .map(|(at, column)| {
            let is_free = |key: &&str| {
                let mut rivals = columns
                    .iter()
                    .enumerate()
                    .filter(|it| it.0 != at && it.1.is_common >= column.is_common);
                let is_plain = !key.starts_with('-') && !key.contains(['<', '>', '=', '~', '!']);
                is_plain
                    && !rivals.any(|it| {
                        it.1.members.iter().any(|it| it.id.code == *key || it.title() == *key)
                    })
            };
            let key = [column.property.id.code.as_str(), column.title()].into_iter().find(is_free);
            key.map_or_else(|| column.property.id.to_string(), str::to_owned)
        })
        .collect();
    columns.iter_mut().zip(keys).for_each(|(column, key)| column.key = key);
}

impl Member<'_> {
    /// The first of these columns that it has, and its place.
    pub fn find(&self, columns: &[usize]) -> Option<(usize, usize)> {
        columns.iter().find_map(|at| Some((*at, *self.places.get(at)?)))
    }
}

impl<'a> Form<'a> {
    /// How many parts its families have.
    pub fn count(&self) -> usize {
        self.members.iter().map(|it| it.parts.parts.len()).sum()
    }

    /// Sentences on why parts may be missing.
    pub fn faults(&self) -> impl Iterator<Item = &'a String> {
        self.members.iter().flat_map(|it| &it.parts.faults)
    }

    /// Whether a condition on it can find anything, or it is a parameter of a family with parts.
    pub fn is_stated(&self, column: usize) -> bool {
        let states =
            |it: &Member| it.places.get(&column).is_some_and(|place| it.parts.states(*place));
        self.members.iter().any(states)
    }

    pub fn families_with_parts(&self) -> usize {
        self.members.len()
    }

    /// The columns that a name means. They are several where sibling families have one code for
    /// properties of one kind but of different names.
    pub fn find(&self, name: &str) -> Result<Vec<usize>, Refusal> {
        let (name, found) = (name.trim(), self.meant(name));
        let Some(first) = found.first().map(|at| &self.columns[*at]) else {
            return Err(Refusal::Query(format!(
                "{} has no property {name:?}. It has {}",
                self.family.title(),
                self.choices(0..self.columns.len())
            )));
        };
        let is_akin = |at: &usize| {
            let other = &self.columns[*at];
            first.converts(&other.unit)
                && (first.role == Role::Parameter) == (other.role == Role::Parameter)
        };
        let has_one =
            |member: &Member| found.iter().filter(|at| member.places.contains_key(at)).count() < 2;
        if found.len() > 1 && !(found.iter().all(is_akin) && self.members.iter().all(has_one)) {
            let choices = self.choices(found.into_iter());
            return Err(format!(
                "{name:?} may mean several properties. Give one of these: {choices}"
            )
            .into());
        }
        Ok(found)
    }

    /// Where a table gives one quantity in two units, the column in this unit, or else the first.
    pub(super) fn find_twin(&self, name: &str, unit: &str) -> Option<usize> {
        let found = self.meant(name);
        let first = &self.columns[*found.first()?];
        let is_twin = |at: &usize| {
            let other = &self.columns[*at];
            let is_held =
                |it: &Member| it.places.contains_key(at) == it.places.contains_key(&found[0]);
            other.title() == first.title()
                && first.converts(&other.unit)
                && (*at == found[0] || !are_one_unit(&first.unit, &other.unit))
                && self.members.iter().all(is_held)
        };
        let own = found.iter().find(|at| are_one_unit(unit, &self.columns[**at].unit));
        own.or(found.first()).copied().filter(|_| found.iter().all(is_twin))
    }

    fn meant(&self, name: &str) -> Vec<usize> {
        let name = name.trim();
        let name = name
            .strip_prefix(['[', '"', '\''])
            .and_then(|it| it.strip_suffix([']', '"', '\'']))
            .unwrap_or(name);
        if let Some(at) = self.columns.iter().position(|it| it.key == name) {
            return vec![at];
        }
        let all: Vec<&Property> =
            self.columns.iter().flat_map(|it| it.members.iter().copied()).collect();
        let meant = Property::find(&all, name);
        let is_meant = |at: &usize| {
            self.columns[*at].members.iter().any(|it| meant.iter().any(|own| own.id == it.id))
        };
        (0..self.columns.len()).filter(is_meant).collect()
    }

    pub(super) fn choices(&self, columns: impl Iterator<Item = usize>) -> String {
        let all = listed(columns.map(|at| self.columns[at].choice()), CHOICES_NAMED, ", ");
        if all.is_empty() { "none".to_owned() } else { all }
    }
}
