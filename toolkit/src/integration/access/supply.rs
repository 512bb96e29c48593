//! What the sources say that bears on ordering an item.

use std::collections::BTreeSet;

use super::instance::Instance;
use super::structure::{self, Line, Range, Terms};
use super::{PartRef, Price, StockRef};
use crate::Text;
use crate::integration::{Focus, Integration, StatementId, ThingId};

/// One thing that one record says.
#[derive(Debug, Clone)]
pub struct Told {
    pub term: Term,
    pub source: Text,
    pub statement: StatementId,
}

#[derive(Debug, Clone, PartialEq, Eq, PartialOrd, Ord)]
pub enum Term {
    /// Of the stock item, or else of that part.
    Status(Text, Option<PartRef>),
    Detail(Detail, Text),
    Price(Price),
    /// That a part satisfies the stock item, with the RNCC and the RNVC.
    Reference(PartRef, [Option<Text>; 2]),
    Replacement {
        by: StockRef,
        number: Text,
        reason: Option<Text>,
        date: Option<Text>,
    },
    PartReplacement {
        part: PartRef,
        by: PartRef,
    },
    /// A line that calls for the item.
    Line(Callout),
    /// A line under the item, with its quantity.
    Component(PartRef, Option<Text>, Box<Limits>),
    Kit(PartRef),
    /// With the source's words on how.
    Material(PartRef, Option<Text>),
    StandIn(StandIn),
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Detail {
    UnitOfIssue,
    SourceOfSupply,
    Amc,
    Amsc,
}

#[derive(Debug, Clone, PartialEq, Eq, PartialOrd, Ord)]
pub struct Callout {
    pub smr_code: Option<Text>,
    pub manual: Option<Text>,
    pub figure: Option<Text>,
    pub item: Option<Text>,
    pub usable_on: Option<Text>,
    /// Alternatives: the line belongs under each.
    pub assemblies: Vec<PartRef>,
}

/// For which units, variant and orders of the item a line holds.
#[derive(Debug, Clone, PartialEq, Eq, PartialOrd, Ord)]
pub struct Limits {
    pub usable_on: Option<Text>,
    pub dates: Range,
    pub serials: Range,
    pub variant: Option<Text>,
    pub terms: Terms,
}

/// That one part may be fitted in place of another, of which one is the item.
#[derive(Debug, Clone, PartialEq, Eq, PartialOrd, Ord)]
pub struct StandIn {
    /// Whether `other` takes the item's place, or the item that of `other`.
    pub is_for_item: bool,
    /// A substitute may have conditions; an alternate is interchangeable.
    pub is_substitute: bool,
    pub rank: Option<Text>,
    pub other: PartRef,
    pub assembly: Option<PartRef>,
    pub conditions: Option<Text>,
}

/// What one record says of the holder of a CAGE code.
#[derive(Debug, Clone, PartialEq, Eq, PartialOrd, Ord)]
pub struct Issuer {
    pub cage: Text,
    pub name: Option<Text>,
    pub status: Option<Text>,
    pub source: Text,
}

/// Whether a status, in a source's own words, says that the thing is no longer to be had.
pub fn ends_supply(status: &str) -> bool {
    const STARTS: [&str; 12] = [
        "cancel",
        "delet",
        "discontinued",
        "end of life",
        "eol",
        "inactive",
        "obsolete",
        "replaced",
        "retired",
        "supersed",
        "terminal",
        "withdrawn",
    ];
    let status = status.to_lowercase();
    status.split(';').any(|one| STARTS.iter().any(|start| one.trim().starts_with(start)))
}

/// Whether the reason for a replacement only allows the other number, and does not retire the first.
pub fn is_optional(reason: &str) -> bool {
    let reason = reason.to_lowercase();
    ["substitut", "interchange", "alternat"].iter().any(|start| reason.starts_with(start))
}

#[doc(hidden)]
impl Integration {
    pub fn terms(&self, focus: &Focus) -> Vec<Told> {
        let mut told = Vec::new();
        for statement in self.statements_about(focus) {
            for instance in self.instances(statement) {
                let tell = |term| Told { term, source: instance.source().clone(), statement };
                told.extend(terms(instance, &focus.subjects).into_iter().flatten().map(tell));
            }
        }
        told
    }

    /// Every record that names or rates the holder of a CAGE code.
    pub fn issuers(&self) -> BTreeSet<Issuer> {
        let things = (0..self.things.len()).map(ThingId).filter(|thing| {
            self.copies(*thing).next().is_some_and(|copy| copy.kind() == "organization")
        });
        let issuers = things.flat_map(|thing| self.copies(thing)).filter_map(|copy| {
            let (name, status) = (copy.text("name"), copy.property("CAGE status"));
            Some(Issuer { cage: copy.text("cage")?, name, status, source: copy.source().clone() })
        });
        issuers.filter(|issuer| issuer.name.is_some() || issuer.status.is_some()).collect()
    }

    /// Whether any source has ended a stock item's supply, or says to order another in its place.
    pub fn is_withdrawn(&self, item: ThingId) -> bool {
        let subjects = BTreeSet::from([item]);
        self.terms(&Focus { subjects, ..Focus::default() }).iter().any(|told| match &told.term {
            Term::Status(status, None) => ends_supply(status),
            Term::Replacement { reason, .. } => !reason.as_deref().is_some_and(is_optional),
            _ => false,
        })
    }
}

fn terms(instance: Instance, subjects: &BTreeSet<ThingId>) -> [Option<Term>; 2] {
    let is_own = |attribute: &str| {
        instance.links(attribute).filter_map(Instance::thing).any(|it| subjects.contains(&it))
    };
    let part = |attribute: &str| instance.link(attribute).and_then(PartRef::of);
    let text = |attribute: &str| instance.text(attribute);
    let term = match instance.kind() {
        "property" if is_own("of_subject") => property(instance),
        "price" if is_own("item") || is_own("part") => text("amount").map(|amount| {
            let (currency, unit, date) = (text("currency"), text("unit"), text("date"));
            Term::Price(Price { amount, currency, unit, date, part: part("part") })
        }),
        "stock_reference" if is_own("item") => part("part")
            .map(|part| Term::Reference(part, [text("category_code"), text("variation_code")])),
        "relationship" if is_own("relating") => replacement(instance),
        "product_composition" if is_own("related_product") || is_own("related_stock_item") => {
            Some(Term::Line(Callout {
                smr_code: instance.property("SMR code"),
                manual: instance.link("manual").and_then(|manual| manual.text("id")),
                figure: instance.link("figure").and_then(|figure| figure.text("id")),
                item: text("find_number"),
                usable_on: text("usable_on"),
                assemblies: instance.links("relating_products").filter_map(PartRef::of).collect(),
            }))
        }
        "product_composition" if is_own("relating_products") => {
            let Line { usable_on, dates, serials, list, terms, .. } = structure::line(instance);
            let (variant, terms) = (list.assembly_variant, terms.map(|it| *it).unwrap_or_default());
            let limits = Box::new(Limits { usable_on, dates, serials, variant, terms });
            part("related_product").map(|part| Term::Component(part, text("quantity"), limits))
        }
        "product_usage_relationship" => {
            let (relating, related) = (part("relating_product"), part("related_product"));
            match text("name").unwrap_or_default().to_ascii_lowercase().as_str() {
                "kit content" if is_own("related_product") => relating.map(Term::Kit),
                "make from" if is_own("relating_product") => {
                    related.map(|material| Term::Material(material, text("description")))
                }
                "replaced by" | "superseded by" if is_own("relating_product") => {
                    relating.zip(related).map(|(part, by)| Term::PartReplacement { part, by })
                }
                "replaces" | "supersedes" if is_own("related_product") => {
                    related.zip(relating).map(|(part, by)| Term::PartReplacement { part, by })
                }
                _ => None,
            }
        }
        "product_usage" => {
            let stand_in = |end: &str, conditions: &str, is_substitute: bool| {
                let is_for_item = is_own("used_product");
                let other = part(if is_for_item { end } else { "used_product" });
                Some(Term::StandIn(StandIn {
                    is_for_item,
                    is_substitute,
                    rank: instance.property("substitution rank").filter(|_| is_substitute),
                    other: other.filter(|_| is_for_item || is_own(end))?,
                    assembly: part("assembly"),
                    conditions: instance.property(conditions),
                }))
            };
            return [
                stand_in("alternate_product", "alternate description", false),
                stand_in("substitute_product", "substitution requirements", true),
            ];
        }
        _ => None,
    };
    [term, None]
}

fn property(property: Instance) -> Option<Term> {
    let (subject, text) = (property.link("of_subject")?, property.text("text")?);
    let detail = match (subject.kind(), property.text("name")?.as_str()) {
        ("product", "status") => return Some(Term::Status(text, Some(PartRef::of(subject)?))),
        ("stock_item", "status") => return Some(Term::Status(text, None)),
        ("stock_item", "unit of issue") => Detail::UnitOfIssue,
        ("stock_item", "source of supply") => Detail::SourceOfSupply,
        ("stock_item", "AMC") => Detail::Amc,
        ("stock_item", "AMSC") => Detail::Amsc,
        _ => return None,
    };
    Some(Term::Detail(detail, text))
}

fn replacement(link: Instance) -> Option<Term> {
    link.text("name").filter(|name| name == "replaced by")?;
    let other = link.link("related").filter(|other| other.kind() == "stock_item")?;
    let by = StockRef::of(other)?;
    let number = other.text("stock_number").unwrap_or_else(|| by.key.clone());
    Some(Term::Replacement {
        by,
        number,
        reason: link.text("description"),
        date: link.text("date"),
    })
}
