//! Holds copies against their masters, whatever view each came in.
//!
//! Silence is no difference: a copy need not say all that its master does, and a value is judged
//! only where the master gives one. A list is the exception, since it is whole or it is wrong.

mod difference;
mod lists;
mod revisions;
mod values;

use std::collections::{BTreeMap, BTreeSet};

use pdml_toolkit::Text;
use pdml_toolkit::access::assertions::{Assertion, Attribute, Content, Valued, Within};
use pdml_toolkit::access::languages::VersionName;
use pdml_toolkit::access::structure::Line;
use pdml_toolkit::access::topics::{DataKind, Subject};
use pdml_toolkit::identifier::{Key, KeyKind, fold};

pub(super) use difference::{Difference, Finding, Point, table};

use super::Mastery;
use crate::overview::counted;

/// Where the sites' holdings of one thing meet, however they spell its number.
type Place = (DataKind, Key, Within);

#[derive(Default)]
pub(super) struct Ledger {
    places: BTreeMap<Place, Vec<Holding>>,
    /// By site and part: the part as the site names it, with each stock item that it satisfies.
    stocked: BTreeMap<(Text, Key), BTreeSet<(Subject, Subject)>>,
}

/// All that one site asserts of one thing.
pub(super) struct Holding {
    pub site: Text,
    pub kind: DataKind,
    pub subject: Subject,
    pub within: Within,
    /// Whether the site gives its number no CAGE code.
    is_bare: bool,
    values: BTreeSet<Valued>,
    references: BTreeSet<Subject>,
    /// By name, in capitals.
    revisions: BTreeMap<Text, BTreeSet<(Attribute, Text)>>,
    lines: Vec<Line>,
}

impl Ledger {
    /// Whether some site's holding of the same thing has been entered.
    pub fn has_place_for(&self, assertion: &Assertion) -> bool {
        self.places.contains_key(&place(assertion))
    }

    /// Takes note of a part's stock number, on whichever item it is.
    pub fn note(&mut self, assertion: &Assertion) {
        if let Content::Reference(part) = &assertion.content {
            let items = self.stocked.entry((assertion.site.clone(), part.key.clone())).or_default();
            items.insert((part.clone(), assertion.subject.clone()));
        }
    }

    pub fn enter(&mut self, assertion: Assertion) {
        let holdings = self.places.entry(place(&assertion)).or_default();
        let Assertion { site, kind, subject, within, content } = assertion;
        let at = holdings.iter().position(|it| it.is_of(&site, &subject)).unwrap_or_else(|| {
            holdings.reserve_exact(1);
            holdings.push(Holding::new(site, kind, subject.clone(), within));
            holdings.len() - 1
        });
        let holding = &mut holdings[at];
        if subject.class > holding.subject.class {
            holding.subject = subject;
        }
        match content {
            Content::Mention => {}
            Content::Value(value) => drop(holding.values.insert(value)),
            Content::Reference(part) => drop(holding.references.insert(part)),
            Content::Revision(name, said) => {
                holding
                    .revisions
                    .entry(VersionName::new(Some(name.trim()), None).whole().unwrap_or_default())
                    .or_default()
                    .extend(said);
            }
            Content::Line(line) => holding.lines.push(*line),
        }
    }

    /// Gives each number without a CAGE code its one issuer, once all is entered.
    pub fn settle(&mut self, mastery: &Mastery) {
        for holdings in self.places.values_mut() {
            holdings.sort_by(|one, other| {
                (&one.site, &one.subject).cmp(&(&other.site, &other.subject))
            });
            for mut holding in std::mem::take(holdings) {
                holding.subject.cage = mastery.issuer(&holding.subject);
                match holdings.iter_mut().find(|it| it.is_of(&holding.site, &holding.subject)) {
                    Some(same) => same.absorb(holding),
                    None => holdings.push(holding),
                }
            }
        }
    }

    /// Each holding, with all those at its place.
    pub fn holdings(&self) -> impl Iterator<Item = (&Holding, &[Holding])> {
        self.places.values().flat_map(|all| all.iter().map(|one| (one, all.as_slice())))
    }

    /// `masters` are those of [`Holding::counterparts`] at the site `master`.
    pub fn compare(&self, copy: &Holding, master: &str, masters: &[&Holding]) -> Vec<Difference> {
        let mut points = self.compare_references(copy, master, masters);
        if !masters.is_empty() {
            points.extend(values::compare(copy, masters));
            points.extend(revisions::compare(copy, masters));
            points.extend(lists::compare(copy, masters));
        } else if points.is_empty() {
            points.push(copy.unknown());
        }
        let is_bare = copy.is_bare || masters.iter().any(|it| it.is_bare);
        let differences = points.into_iter().map(|point| Difference {
            site: copy.site.clone(),
            master: master.into(),
            kind: copy.kind,
            subject: copy.subject.clone(),
            within: copy.within.clone(),
            is_bare: copy.is_bare,
            by_number_alone: is_bare && copy.subject.key.kind != KeyKind::Nsn,
            point,
        });
        differences.collect()
    }

    fn compare_references(&self, copy: &Holding, master: &str, masters: &[&Holding]) -> Vec<Point> {
        let known = || masters.iter().flat_map(|it| &it.references);
        let unknown = copy.references.iter().filter(|part| !known().any(|it| may_be(it, part)));
        let points = unknown.filter_map(|part| {
            let stocked = self.stocked.get(&(master.into(), part.key.clone()));
            let items = stocked.into_iter().flatten().filter(|(own, _)| may_be(own, part));
            let numbers: BTreeSet<&str> = items.map(|(_, item)| item.number.as_str()).collect();
            if numbers.is_empty() {
                let namesakes = known().filter(|it| it.key == part.key);
                let cages: BTreeSet<&str> = namesakes.filter_map(|it| it.cage.as_deref()).collect();
                if let Some(cage) = part.cage.as_ref().filter(|_| !cages.is_empty()) {
                    let field = format!("CAGE code of {}", part.number);
                    return Some(Point::differs(field, cage, &Vec::from_iter(cages).join("; ")));
                }
                return known().next().map(|_| Point::only_in_copy("part number", &part.number));
            }
            let field = format!("stock number of {}", part.number);
            Some(Point::differs(field, &copy.subject.number, &Vec::from_iter(numbers).join("; ")))
        });
        Vec::from_iter(points.collect::<BTreeSet<_>>())
    }
}

impl Holding {
    fn new(site: Text, kind: DataKind, subject: Subject, within: Within) -> Self {
        Self {
            site,
            kind,
            is_bare: subject.cage.is_none(),
            subject,
            within,
            values: BTreeSet::new(),
            references: BTreeSet::new(),
            revisions: BTreeMap::new(),
            lines: Vec::new(),
        }
    }

    fn is_of(&self, site: &Text, subject: &Subject) -> bool {
        let own = &self.subject;
        self.site == *site
            && own.key == subject.key
            && (own.key.kind == KeyKind::Nsn
                || (&own.number, &own.cage) == (&subject.number, &subject.cage))
    }

    fn absorb(&mut self, mut other: Self) {
        self.is_bare &= other.is_bare;
        self.values.append(&mut other.values);
        self.lines.append(&mut other.lines);
        for (name, mut said) in other.revisions {
            self.revisions.entry(name).or_default().append(&mut said);
        }
    }

    /// The parts that it ties to its stock item.
    pub fn references(&self) -> impl Iterator<Item = &Subject> {
        self.references.iter()
    }

    /// What `site` holds of the same thing: under the same spelling or, failing that, any.
    pub fn counterparts<'a>(&self, site: &str, all: &'a [Self]) -> Vec<&'a Self> {
        // One book knows a unit by its part number, and another by its stock number.
        let is_same = |other: &&Self| {
            other.subject.key.kind != self.subject.key.kind || may_be(&other.subject, &self.subject)
        };
        let mut found: Vec<&Self> =
            all.iter().filter(|it| it.site == site).filter(is_same).collect();
        if found.iter().any(|it| it.subject.number == self.subject.number) {
            found.retain(|it| it.subject.number == self.subject.number);
        }
        found
    }

    /// What to show of a copy whose master lacks the thing.
    fn unknown(&self) -> Point {
        let name = self.values.iter().find(|it| it.attribute == Attribute::Name);
        let (field, value) = match (self.kind, &self.within) {
            (DataKind::Structure, _) => ("list", counted(self.lines.len(), "line")),
            (_, Within::Unit(serial)) => ("unit", serial.to_string()),
            (kind, _) => (
                match kind {
                    DataKind::Documents => "document",
                    DataKind::Supply => "stock item",
                    _ => "part",
                },
                name.map_or(&self.subject.number, |name| &name.text).to_string(),
            ),
        };
        Point { finding: Finding::MasterHoldsNothing, ..Point::only_in_copy(field, &value) }
    }
}

fn place(Assertion { kind, subject, within, .. }: &Assertion) -> Place {
    match within {
        Within::Unit(serial) => (*kind, Key::folded(KeyKind::Serial, serial), Within::Whole),
        Within::Figure(figure) => (*kind, subject.key.clone(), Within::Figure(fold(figure).into())),
        Within::Whole | Within::PartsList => (*kind, subject.key.clone(), within.clone()),
    }
}

/// Whether two numbers are spellings of one, with no CAGE code to tell them apart.
fn may_be(one: &Subject, other: &Subject) -> bool {
    one.key == other.key && one.cage.as_ref().zip(other.cage.as_ref()).is_none_or(|(a, b)| a == b)
}
