//! What the sources say of one item, for its overview.

use std::collections::{BTreeMap, BTreeSet};

use super::instance::Instance;
use super::structure::{Line, Terms, add_terms};
use super::{Claim, PartRef, StockRef, claims};
use crate::Text;
use crate::integration::{Focus, Integration, ThingId};

/// The statements about a focus.
pub struct Said<'a> {
    integration: &'a Integration,
    focus: &'a Focus,
    instances: Vec<Instance<'a>>,
}

/// A line of a list that calls for the item.
#[derive(Debug, Clone, PartialEq, Eq, PartialOrd, Ord)]
pub struct Listing {
    pub manual: Option<Text>,
    pub figure: Option<Text>,
    pub figure_title: Option<Text>,
    pub parts_list: Option<Text>,
    pub callout: Option<Text>,
    pub part: Option<PartRef>,
    pub quantity: Option<Text>,
    pub unit: Option<Text>,
    pub smr_code: Option<Text>,
    pub usable_on: Option<Text>,
    /// Alternatives: the line belongs under each.
    pub assemblies: Vec<PartRef>,
    pub assembly_revision: Option<Text>,
    /// The first and the last for which the line holds.
    pub dates: [Option<Text>; 2],
    pub serials: [Option<Text>; 2],
    pub assembly_variant: Option<Text>,
    pub terms: Terms,
}

#[derive(Debug, Clone, PartialEq, Eq, PartialOrd, Ord)]
pub struct Price {
    pub amount: Text,
    pub currency: Option<Text>,
    pub unit: Option<Text>,
    pub date: Option<Text>,
    pub part: Option<PartRef>,
}

/// Another part that stands in some relation to the item.
#[derive(Debug, Clone, PartialEq, Eq, PartialOrd, Ord)]
pub enum PartLink {
    Kit(PartRef),
    MadeFrom(PartRef),
    Alternate(PartRef),
    Substitute(PartRef),
}

impl PartLink {
    pub fn part(&self) -> &PartRef {
        let (Self::Kit(part)
        | Self::MadeFrom(part)
        | Self::Alternate(part)
        | Self::Substitute(part)) = self;
        part
    }
}

#[derive(Debug, Clone, PartialEq, Eq, PartialOrd, Ord)]
pub struct Replacement {
    /// Whether `other` takes the item's place, or the item that of `other`.
    pub is_replaced: bool,
    pub other: StockRef,
    pub reason: Option<Text>,
    pub date: Option<Text>,
}

/// One source's property book lines for the item.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Holdings {
    pub source: Text,
    pub lines: usize,
    pub serials: usize,
}

/// What one line of a property book says of a unit.
#[derive(Debug, Clone, PartialEq, Eq, PartialOrd, Ord)]
pub struct UnitFacts {
    pub serial: Text,
    pub part: Option<PartRef>,
    pub status: Option<Text>,
    pub holder: Option<Text>,
    pub location: Option<Text>,
    pub received: Option<Text>,
    pub as_of: Option<Text>,
}

#[doc(hidden)]
impl Integration {
    pub fn said_of<'a>(&'a self, focus: &'a Focus) -> Said<'a> {
        let instances =
            self.statements_about(focus).into_iter().flat_map(|id| self.instances(id)).collect();
        Said { integration: self, focus, instances }
    }
}

impl<'a> Said<'a> {
    pub(super) fn all(&self, kind: &'static str) -> impl Iterator<Item = Instance<'a>> {
        self.instances.iter().copied().filter(move |instance| instance.kind() == kind)
    }

    fn points_here(&self, instance: Instance, attributes: &[&str]) -> bool {
        let mut things = attributes
            .iter()
            .flat_map(|attribute| instance.links(attribute))
            .filter_map(Instance::thing);
        things.any(|thing| self.focus.subjects.contains(&thing))
    }

    /// How many records each source gave.
    pub fn records(&self) -> BTreeMap<Text, usize> {
        tally(self.instances.iter().copied().filter(|instance| instance.index == 0))
    }

    /// The view in which most of those records were stated.
    pub fn main_view(&self) -> Option<&'a Text> {
        let mut counts: BTreeMap<&Text, usize> = BTreeMap::new();
        for instance in self.instances.iter().filter(|instance| instance.index == 0) {
            if let Some(origin) = &instance.statement.origin {
                *counts.entry(&origin.view).or_default() += 1;
            }
        }
        counts.into_iter().max_by_key(|(_, count)| *count).map(|(view, _)| view)
    }

    /// The names that those records give the item.
    pub fn names(&self) -> Vec<Claim<Text>> {
        let goods = self.all("product").chain(self.all("stock_item"));
        let own = goods.filter(|named| {
            named.thing().is_some_and(|thing| self.focus.subjects.contains(&thing))
        });
        claims(own.filter_map(|named| Some((named.text("name")?, named.source()))))
    }

    /// The distribution statements on those records.
    pub fn markings(&self) -> Vec<Claim<Text>> {
        let statements = self.instances.iter().filter(|instance| instance.index == 0);
        claims(statements.filter_map(|instance| {
            Some((instance.statement.distribution.clone()?, instance.source()))
        }))
    }

    /// A named property of the item itself, such as its `status`, with the part that it is said of.
    pub fn property(&self, name: &str) -> Vec<Claim<(Text, Option<PartRef>)>> {
        let named = self
            .all("property")
            .filter(|property| property.text("name").is_some_and(|text| text == name));
        let own = named.filter(|property| self.points_here(*property, &["of_subject"]));
        claims(own.filter_map(|property| {
            let part = property
                .link("of_subject")
                .filter(|subject| subject.kind() == "product")
                .and_then(PartRef::of);
            Some(((property.text("text")?, part), property.source()))
        }))
    }

    /// Equal lines of different sources are one; equal lines of one source are not.
    pub fn listings(&self) -> Vec<Claim<Listing>> {
        let lines = self
            .all("product_composition")
            .filter(|line| self.points_here(*line, &["related_product", "related_stock_item"]));
        let mut titles = BTreeMap::new();
        let mut repeats: BTreeMap<(Listing, &Text), usize> = BTreeMap::new();
        let numbered = lines.map(|line| {
            let listing = self.listing(line, &mut titles);
            let repeat = repeats.entry((listing.clone(), line.source())).or_default();
            *repeat += 1;
            ((listing, *repeat), line.source())
        });
        claims(numbered)
            .into_iter()
            .map(|Claim { value, sources }| Claim { value: value.0, sources })
            .collect()
    }

    fn listing(&self, line: Instance, titles: &mut BTreeMap<ThingId, Vec<Claim<Text>>>) -> Listing {
        let title = |figure: ThingId| {
            let titles = titles.entry(figure).or_insert_with(|| self.integration.names([figure]));
            titles
                .iter()
                .find(|title| title.sources.contains(line.source()))
                .map(|title| title.value.clone())
        };
        let mut limited = Line::default();
        add_terms(line, &mut limited);
        let assemblies = line.links("relating_products").filter_map(PartRef::of);
        Listing {
            manual: line.link("manual").and_then(|manual| manual.text("id")),
            figure: line.link("figure").and_then(|figure| figure.text("id")),
            figure_title: line.linked("figure").and_then(title),
            parts_list: line
                .link("parts_list")
                .and_then(|version| version.link("of_document")?.text("id")),
            callout: line.text("find_number"),
            part: line.link("related_product").and_then(PartRef::of),
            quantity: line.text("quantity"),
            unit: line.text("unit"),
            smr_code: line.property("SMR code"),
            usable_on: line.text("usable_on"),
            assemblies: assemblies.collect(),
            assembly_revision: line.text("relating_version"),
            terms: limited.terms().clone(),
            assembly_variant: limited.list.assembly_variant,
            dates: [limited.dates.first, limited.dates.last],
            serials: [limited.serials.first, limited.serials.last],
        }
    }

    /// The part number and quantity of each line that each source lists under the item, sorted.
    pub fn components(&self) -> BTreeMap<Text, Vec<[Option<Text>; 2]>> {
        let mut lists: BTreeMap<Text, Vec<_>> = BTreeMap::new();
        for line in self
            .all("product_composition")
            .filter(|line| self.points_here(*line, &["relating_products"]))
        {
            let part = line.link("related_product").and_then(|part| part.text("id"));
            lists.entry(line.source().clone()).or_default().push([part, line.text("quantity")]);
        }
        for lines in lists.values_mut() {
            lines.sort();
        }
        lists
    }

    /// How many stays of a unit in another each source records.
    pub fn installations(&self) -> BTreeMap<Text, usize> {
        tally(self.all("unit_installation"))
    }

    pub fn prices(&self) -> Vec<Claim<Price>> {
        let prices = self.all("price").filter(|price| self.points_here(*price, &["item", "part"]));
        claims(prices.filter_map(|price| {
            let (currency, unit, date) =
                (price.text("currency"), price.text("unit"), price.text("date"));
            let part = price.link("part").and_then(PartRef::of);
            Some((
                Price { amount: price.text("amount")?, currency, unit, date, part },
                price.source(),
            ))
        }))
    }

    pub fn part_links(&self) -> Vec<Claim<PartLink>> {
        let mut links = Vec::new();
        let mut add = |link: Instance<'a>,
                       here: &str,
                       there: &str,
                       kind: fn(PartRef) -> PartLink| {
            let other =
                link.link(there).and_then(PartRef::of).filter(|_| self.points_here(link, &[here]));
            links.extend(other.map(|other| (kind(other), link.source())));
        };
        for link in self.all("product_usage_relationship") {
            match link.text("name").map(|name| name.to_ascii_lowercase()).as_deref() {
                Some("kit content") => {
                    add(link, "related_product", "relating_product", PartLink::Kit);
                }
                Some("make from") => {
                    add(link, "relating_product", "related_product", PartLink::MadeFrom);
                }
                _ => {}
            }
        }
        for usage in self.all("product_usage") {
            add(usage, "used_product", "alternate_product", PartLink::Alternate);
            add(usage, "used_product", "substitute_product", PartLink::Substitute);
        }
        claims(links)
    }

    pub fn replacements(&self) -> Vec<Claim<Replacement>> {
        let links = self
            .all("relationship")
            .filter(|link| link.text("name").is_some_and(|name| name == "replaced by"));
        claims(links.filter(|link| self.points_here(*link, &["relating", "related"])).filter_map(
            |link| {
                let is_replaced = self.points_here(link, &["relating"]);
                let other = link.link(if is_replaced { "related" } else { "relating" });
                let other = StockRef::of(other.filter(|other| other.kind() == "stock_item")?)?;
                Some((
                    Replacement {
                        is_replaced,
                        other,
                        reason: link.text("description"),
                        date: link.text("date"),
                    },
                    link.source(),
                ))
            },
        ))
    }

    fn held(&self) -> impl Iterator<Item = (Instance<'a>, Instance<'a>)> {
        let lines = self.all("holding").filter_map(|line| Some((line, line.link("held")?)));
        lines.filter(|(_, goods)| {
            self.points_here(*goods, &["of_product", "of_stock_item", "of_unit"])
        })
    }

    pub fn holdings(&self) -> Vec<Holdings> {
        let mut by_source: BTreeMap<&Text, (usize, BTreeSet<ThingId>)> = BTreeMap::new();
        for (line, goods) in self.held() {
            let (lines, units) = by_source.entry(line.source()).or_default();
            *lines += 1;
            units.extend(goods.linked("of_unit"));
        }
        let holdings = |(source, (lines, units)): (&Text, (usize, BTreeSet<ThingId>))| Holdings {
            source: source.clone(),
            lines,
            serials: units.len(),
        };
        by_source.into_iter().map(holdings).collect()
    }

    pub fn units(&self) -> Vec<Claim<UnitFacts>> {
        claims(self.held().filter_map(|(line, goods)| {
            let facts = UnitFacts {
                serial: goods.link("of_unit")?.text("serial_number")?,
                part: goods.link("of_product").and_then(PartRef::of),
                status: line.property("status"),
                holder: line.property("holder"),
                location: line.property("location"),
                received: line.property("received date"),
                as_of: line.property("as of"),
            };
            Some((facts, line.source()))
        }))
    }
}

/// How many of the instances each source stated.
fn tally<'a>(instances: impl Iterator<Item = Instance<'a>>) -> BTreeMap<Text, usize> {
    let mut counts = BTreeMap::new();
    for instance in instances {
        *counts.entry(instance.source().clone()).or_default() += 1;
    }
    counts
}
