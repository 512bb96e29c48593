//! From a semantic document to a library, with all that is missing or inconsistent in it.

use pdml_toolkit::identifier::Cage;
use pdml_toolkit::marking::Marking;

use super::grid::Allowance;
use super::html::Page;
use super::listing::{Listed, TABLE};
use super::remark::{Field, Remark, Remarks, Weight};
use super::{Family, Semantics, Wording};
use crate::check::{Finding, Severity, check};
use crate::description::{Description, FamilyDescription, Words};
use crate::model::{FamilyId, Library, Pattern, word};

#[derive(Debug, Default)]
pub struct Reading {
    pub semantics: Semantics,
    pub library: Library,
    /// One for each in the semantic part.
    pub families: Vec<Captured>,
    pub remarks: Vec<Remark>,
}

#[derive(Debug, Default)]
pub struct Captured {
    /// None if it is not in the library.
    pub id: Option<FamilyId>,
    pub title: String,
    /// For each of its parts, the row of the page's table.
    pub rows: Vec<usize>,
}

impl Reading {
    /// `folder` is the page's, below the site's.
    pub fn of(page: &Page, semantics: Semantics, folder: &str) -> Self {
        let (mut all, mut allowance) = (Vec::new(), Allowance::default());
        check_supplier(page, &semantics, &mut Remarks { family: None, all: &mut all });
        let mut description = Description {
            supplier: stated(&semantics.supplier),
            supplier_name: stated(&semantics.supplier_name),
            language: stated(&semantics.language),
            distribution: stated(&semantics.distribution),
            ..Description::default()
        };
        let (mut families, mut listings) = (Vec::<Captured>::new(), Vec::new());
        for (index, family) in semantics.families.iter().enumerate() {
            let remarks = &mut Remarks { family: Some(index), all: &mut all };
            let name = wording(page, &family.name, Field::Name, remarks);
            let definition = wording(page, &family.definition, Field::Definition, remarks);
            let title = name.clone().unwrap_or_else(|| family.code.clone());
            let listed = Listed::read(page, family, folder, &mut allowance, remarks);
            let Listed { properties, listing, rows } = listed.unwrap_or_default();
            let described = FamilyDescription {
                code: family.code.clone(),
                version: stated(&family.version),
                parent: stated(&family.parent),
                name: name.map(Words::Plain),
                definition: definition.map(Words::Plain),
                properties,
                ..FamilyDescription::default()
            };
            let id = description.id_of(&described);
            let fault = if id.code.is_empty() {
                Some("the family has no code. Give it one")
            } else {
                let is_taken = families.iter().any(|it| it.id.as_ref() == Some(&id));
                is_taken.then_some("another table's family has this code. Give each its own")
            };
            if let Some(fault) = fault {
                remarks.add(Weight::Unreadable, Field::Code, fault);
            } else if !listing.tables.is_empty() {
                description.families.push(described);
                listings.push((id.clone(), listing));
                families.push(Captured { id: Some(id), title, rows });
                continue;
            }
            families.push(Captured { id: None, title, rows });
        }
        // The description names no tables: their cells are read by the rules of pages, not of files.
        let (mut library, mut findings) = description.build(&mut |_| Ok(Vec::new()));
        for (id, mut listing) in listings {
            if let Some(family) = library.families.get_mut(&id) {
                listing.cage =
                    stated(&semantics.cage).filter(|it| Cage::parse(it).is_ok()).map(Pattern);
                listing.distribution.clone_from(&family.distribution);
                family.listings = vec![listing];
            }
        }
        findings.extend(check(&library));
        let mut reading = Self { semantics, library, families, remarks: all };
        let placed: Vec<Remark> = findings.into_iter().map(|it| reading.place(it)).collect();
        reading.remarks.extend(placed);
        reading
    }

    /// Whether it has families, and no errors.
    pub fn is_sound(&self) -> bool {
        !self.families.is_empty() && self.remarks.iter().all(|it| it.weight < Weight::Error)
    }

    /// With its family and its property, for a reader who has no form before them.
    pub fn wording_of(&self, remark: &Remark) -> String {
        let Some(family) = remark.family.and_then(|it| self.semantics.families.get(it)) else {
            return remark.message.clone();
        };
        let field = match remark.field {
            Field::Column(at) => format!(", column {}", at + 1),
            Field::Property(at) => {
                format!(", property {}", family.properties.get(at).map_or("", |it| &it.symbol))
            }
            _ => String::new(),
        };
        format!("family {}{field}: {}", family.code, remark.message)
    }

    /// Gives one of the checker's findings its field and its row on the page.
    fn place(&self, finding: Finding) -> Remark {
        let Finding { severity, family, place, mut message } = finding;
        let weight = if severity == Severity::Error { Weight::Error } else { Weight::Warning };
        let index = self.families.iter().position(|it| it.id.is_some() && it.id == family);
        let row_of = |entry: &str| {
            self.families[index?].rows.get(entry.parse::<usize>().ok()?.checked_sub(1)?).copied()
        };
        let entry = place.strip_prefix(TABLE).and_then(|it| it.strip_prefix(", entry "));
        let row = entry.and_then(|it| row_of(it.split(' ').next()?));
        let symbol = place.strip_prefix("property ").or(place.strip_prefix("formula for "));
        let described = index.map(|it| &self.semantics.families[it]);
        let mut field = described
            .zip(symbol)
            .and_then(|(family, it)| field_of(family, it))
            .unwrap_or(Field::Whole);
        if let Some((entry, rest)) =
            message.strip_prefix("entry ").and_then(|it| it.split_once(' '))
            && let Some(other) = row_of(entry)
        {
            message = format!("row {other} {rest}");
        }
        if field == Field::Whole && message.starts_with("it has no name") {
            field = Field::Name;
        } else if field == Field::Whole
            && ["it refers to", "it lies below"].iter().any(|it| message.starts_with(it))
        {
            field = Field::Parent;
        } else if field == Field::Whole && !place.is_empty() && !place.starts_with(TABLE) {
            message = format!("{place}: {message}");
        }
        Remark { weight, family: index, field, row, message }
    }
}

fn field_of(family: &Family, symbol: &str) -> Option<Field> {
    let is_it = |other: &str| word(other.trim()) == word(symbol);
    let column =
        family.all_columns().position(|it| it.holds != super::Holds::Ignored && is_it(&it.symbol));
    let property = || family.properties.iter().position(|it| is_it(&it.symbol));
    column.map(Field::Column).or_else(|| property().map(Field::Property))
}

pub(super) fn stated(text: &str) -> Option<String> {
    Some(text.trim().to_owned()).filter(|it| !it.is_empty())
}

fn check_supplier(page: &Page, semantics: &Semantics, remarks: &mut Remarks) {
    if semantics.supplier.trim().is_empty() {
        let message =
            "the supplier has no code, which is part of each family's identifier. Give one";
        remarks.add(Weight::Error, Field::Supplier, message);
    }
    if stated(&semantics.cage).is_some_and(|it| Cage::parse(&it).is_err()) {
        remarks.add(
            Weight::Error,
            Field::Cage,
            "this is no CAGE code, which has five letters or digits",
        );
    }
    if stated(&semantics.distribution).is_some_and(|it| Marking::read(&it).is_unknown()) {
        let message = "this marking is not known, so a shared portal treats it as a restriction. Give a letter from A to F";
        remarks.add(Weight::Warning, Field::Distribution, message);
    }
    if let Some(doubt) = page.doubt() {
        remarks.add(Weight::Warning, Field::Whole, doubt);
    }
}

fn wording(page: &Page, wording: &Wording, field: Field, remarks: &mut Remarks) -> Option<String> {
    match wording {
        Wording::Typed(text) => stated(text),
        Wording::Marked { anchor } => {
            let element =
                page.anchored(anchor).map_err(|cause| remarks.add(Weight::Error, field, cause));
            stated(&page.content(element.ok()?).line())
        }
    }
}
