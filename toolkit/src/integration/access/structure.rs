//! The lines of lists and the stays of units, for walking a structure.

use super::instance::Instance;
use crate::Text;
use crate::integration::{Integration, StatementId};

/// A part or a unit, by whichever numbers one record gives it.
#[derive(Debug, Clone, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Goods {
    pub number: Option<Text>,
    pub cage: Option<Text>,
    pub nsn: Option<Text>,
    pub serial: Option<Text>,
}

/// What tells one of a source's lists for an assembly from another.
#[derive(Debug, Clone, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct ListName {
    pub view: Option<Text>,
    pub parts_list: Option<Text>,
    pub list_revision: Option<Text>,
    pub manual: Option<Text>,
    pub figure: Option<Text>,
    pub assembly_revision: Option<Text>,
}

/// Both ends are included, and an absent one is open.
#[derive(Debug, Clone, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Range {
    pub first: Option<Text>,
    pub last: Option<Text>,
}

/// A line of a list, or a stay in a unit.
#[derive(Debug, Default)]
pub struct Line {
    pub source: Text,
    pub distribution: Option<Text>,
    pub is_stay: bool,
    pub list: ListName,
    /// It belongs under each. With none, it belongs to its figure or its parts list.
    pub holders: Vec<Goods>,
    pub held: Goods,
    pub revision: Option<Text>,
    pub quantity: Option<Text>,
    pub unit: Option<Text>,
    pub find_number: Option<Text>,
    pub designators: Vec<Text>,
    pub usable_on: Option<Text>,
    pub remarks: Option<Text>,
    /// Its place in its list, from 1.
    pub sequence: Option<u64>,
    pub dates: Range,
    pub serials: Range,
    /// Where in its holder a unit is installed.
    pub position: Option<Text>,
    /// The first day on which a unit is absent.
    pub removed: Option<Text>,
}

/// All that an integration says of structure, in the order in which it was added.
#[derive(Debug, Default)]
pub struct Structures {
    pub lines: Vec<Line>,
    /// Every mention of a part, with the name that it gives.
    pub parts: Vec<(Goods, Option<Text>)>,
    pub units: Vec<Goods>,
    /// A manual's number, a figure's, and its title.
    pub titles: Vec<(Text, Text, Text)>,
}

#[doc(hidden)]
impl Integration {
    pub fn structures(&self) -> Structures {
        let mut found = Structures::default();
        for instance in (0..self.statements.len()).flat_map(|id| self.instances(StatementId(id))) {
            match instance.kind() {
                "product_composition" => found.lines.push(line(instance)),
                "unit_installation" => found.lines.push(stay(instance)),
                "product" => found.parts.push((part(instance), instance.text("name"))),
                "product_instance" => {
                    found.units.extend(Some(goods(instance)).filter(|unit| unit.serial.is_some()));
                }
                "document" => found.titles.extend(title(instance)),
                _ => {}
            }
        }
        found
    }
}

pub(super) fn part(product: Instance) -> Goods {
    let cage = product.link("issuer").and_then(|issuer| issuer.text("cage"));
    Goods { number: product.text("id"), cage, ..Goods::default() }
}

fn numbered(product: Option<Instance>, item: Option<Instance>) -> Goods {
    let nsn = item.and_then(|item| item.text("stock_number").or_else(|| item.text("id")));
    Goods { nsn, ..product.map(part).unwrap_or_default() }
}

fn goods(instance: Instance) -> Goods {
    let serial = instance.link("of_unit").and_then(|unit| unit.text("serial_number"));
    Goods { serial, ..numbered(instance.link("of_product"), instance.link("of_stock_item")) }
}

fn title(figure: Instance) -> Option<(Text, Text, Text)> {
    Some((figure.link("part_of")?.text("id")?, figure.text("id")?, figure.text("name")?))
}

/// What lines and stays have in common.
fn stated(instance: Instance) -> Line {
    let view = instance.statement.origin.as_ref().map(|origin| origin.view.clone());
    Line {
        source: instance.source().clone(),
        distribution: instance.statement.distribution.clone(),
        list: ListName { view, ..ListName::default() },
        ..Line::default()
    }
}

pub(super) fn line(line: Instance) -> Line {
    let common = stated(line);
    let number_of = |attribute| line.link(attribute)?.text("id");
    let version = line.link("parts_list");
    let designators = line.model.layout(line.fact().entity).slot_named("reference_designators");
    let designators = designators.map_or(&[][..], |at| line.fact().slots[at].members());
    Line {
        list: ListName {
            parts_list: version.and_then(|version| version.link("of_document")?.text("id")),
            list_revision: version.and_then(|version| version.text("revision_identifier")),
            manual: number_of("manual"),
            figure: number_of("figure"),
            assembly_revision: line.text("relating_version"),
            ..common.list
        },
        holders: line.links("relating_products").map(part).collect(),
        held: numbered(line.link("related_product"), line.link("related_stock_item")),
        revision: line.text("related_version"),
        quantity: line.text("quantity"),
        unit: line.text("unit"),
        find_number: line.text("find_number"),
        designators: designators.iter().filter_map(|slot| slot.text().cloned()).collect(),
        usable_on: line.text("usable_on"),
        remarks: line.text("description"),
        sequence: line.text("sequence").and_then(|place| place.parse().ok()),
        dates: range(line, "dated_effectivity", ["start_date", "end_date"]),
        serials: range(line, "serial_numbered_effectivity", ["start_id", "end_id"]),
        ..common
    }
}

fn range(line: Instance, entity: &str, [first, last]: [&str; 2]) -> Range {
    let mut effectivities = line.referrers("effectivity", "applies_to");
    let found = effectivities.find(|one| one.model.name(one.fact().entity) == entity);
    found
        .map(|found| Range { first: found.text(first), last: found.text(last) })
        .unwrap_or_default()
}

pub(super) fn stay(stay: Instance) -> Line {
    Line {
        is_stay: true,
        holders: vec![stay.link("parent").map(goods).unwrap_or_default()],
        held: stay.link("installed").map(goods).unwrap_or_default(),
        quantity: Some(Text::new_static("1")),
        dates: Range { first: stay.text("installation_date"), last: None },
        position: stay.text("position"),
        removed: stay.text("removal_date"),
        ..stated(stay)
    }
}
