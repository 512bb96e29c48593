//! The lines of lists and the stays of units, for walking a structure.

use std::sync::Arc;

use super::definitions::{self, Definition};
use super::instance::Instance;
use super::stand_ins::{self, StandIn};
use super::units::Exchange;
use crate::integration::statement::{Origin, Statement};
use crate::integration::things::Things;
use crate::integration::{Integration, StatementId};
use crate::{Document, Text, Views};

/// The names of a line's properties.
pub(super) const ASSEMBLY_VARIANT: &str = "assembly variant";
pub(super) const VARIANT: &str = "variant";
pub(super) const CONDITION: &str = "order condition";
pub(super) const ASSIGNMENTS: &str = "assignments";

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
    pub assembly_variant: Option<Text>,
}

/// Both ends are included, and an absent one is open.
#[derive(Debug, Clone, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Range {
    pub first: Option<Text>,
    pub last: Option<Text>,
}

/// What few lines have.
#[derive(Debug, Clone, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Terms {
    /// It holds for these lots, and for those of `lot_range`.
    pub lots: Vec<Text>,
    pub lot_range: Range,
    /// That of the part which is called for.
    pub variant: Option<Text>,
    /// A formula over the assembly's parameters.
    pub condition: Option<Text>,
    /// Formulas for the part's parameters.
    pub assignments: Option<Text>,
}

static NO_TERMS: Terms = Terms {
    lots: Vec::new(),
    lot_range: Range { first: None, last: None },
    variant: None,
    condition: None,
    assignments: None,
};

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
    /// Boxed, since a structure keeps a great many lines.
    pub terms: Option<Box<Terms>>,
}

impl Line {
    pub fn terms(&self) -> &Terms {
        self.terms.as_deref().unwrap_or(&NO_TERMS)
    }
}

/// A record's mention of a part.
#[derive(Debug)]
pub struct Naming {
    pub number: Text,
    pub cage: Option<Text>,
    pub name: Option<Text>,
    /// That of the record.
    pub distribution: Option<Text>,
}

/// All that some records say of structure, in their order.
#[derive(Debug, Default)]
pub struct Structures {
    pub lines: Vec<Arc<Line>>,
    /// The first mention of each part, and the first that gives it a name.
    pub parts: Vec<Naming>,
    pub units: Vec<Goods>,
    /// Of an answer, each has its record's place for an id.
    pub exchanges: Vec<Exchange>,
    /// A manual's number, a figure's, and its title.
    pub titles: Vec<(Text, Text, Text)>,
    pub stand_ins: Vec<StandIn>,
    pub definitions: Vec<Definition>,
}

#[derive(Default)]
struct Gathering {
    found: Structures,
    /// For each thing that is a part: whether it has been given a name, if it has been mentioned.
    named: Vec<Option<bool>>,
}

#[doc(hidden)]
impl Integration {
    pub fn structures(&self) -> Structures {
        let mut gathering = Gathering::default();
        for id in self.statement_ids() {
            self.instances(id).for_each(|instance| gathering.take(id, instance));
        }
        gathering.found
    }
}

impl Structures {
    /// What an integration of nothing but this answer would give. No statement is kept.
    pub fn of_answer(views: &Views, site: &str, document: &Document) -> Self {
        let (model, view, source) = (views.model(), document.view(), Text::from(site));
        let (mut gathering, mut things) = (Gathering::default(), Things::default());
        let name = Text::from(view.name());
        for (at, record) in document.content().records.iter().enumerate() {
            let Some(rule) = view.mapping().and_then(|it| it.rule_for(record.entity)) else {
                continue;
            };
            let mut draft = things.draft(model);
            let anchor = rule.inward(record, &source, &[], &mut draft).anchor;
            let origin = |anchor| Origin { view: name.clone(), record: rule.name.clone(), anchor };
            let statement = Statement {
                source: source.clone(),
                distribution: rule.distribution_of(record),
                origin: anchor.map(origin),
                facts: draft.facts,
                ..Statement::default()
            };
            Instance::all(model, &statement).for_each(|it| gathering.take(StatementId(at), it));
        }
        gathering.found
    }
}

impl Gathering {
    fn take(&mut self, id: StatementId, instance: Instance) {
        let found = &mut self.found;
        match instance.kind() {
            "product_composition" => found.lines.push(Arc::new(line(instance))),
            "unit_installation" => found.lines.push(Arc::new(stay(instance))),
            "product" => self.mention(instance),
            "product_instance" => {
                found.units.extend(Some(goods(instance)).filter(|unit| unit.serial.is_some()));
            }
            "product_usage" => found.stand_ins.extend(stand_ins::of(instance)),
            "relationship" => found.exchanges.extend(Exchange::of(id, instance)),
            "document" => found.titles.extend(title(instance)),
            _ if definitions::is_one(instance) => {
                found.definitions.extend(definitions::of(instance));
            }
            _ => {}
        }
    }

    fn mention(&mut self, product: Instance) {
        let name = product.text("name");
        if let Some(thing) = product.thing() {
            self.named.resize(self.named.len().max(thing.0 + 1), None);
            if self.named[thing.0] >= Some(name.is_some()) {
                return;
            }
            self.named[thing.0] = Some(name.is_some());
        }
        let Goods { number, cage, .. } = part(product);
        let (number, distribution) =
            (number.unwrap_or_default(), product.statement.distribution.clone());
        self.found.parts.push(Naming { number, cage, name, distribution });
    }
}

pub(super) fn part(product: Instance) -> Goods {
    let cage = product.link("issuer").and_then(|issuer| issuer.text("cage"));
    Goods { number: product.text("id"), cage, ..Goods::default() }
}

pub(super) fn numbered(product: Option<Instance>, item: Option<Instance>) -> Goods {
    let nsn = item.and_then(|item| item.text("stock_number").or_else(|| item.text("id")));
    Goods { nsn, ..product.map(part).unwrap_or_default() }
}

pub(super) fn goods(instance: Instance) -> Goods {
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
    let mut found = Line {
        list: ListName {
            parts_list: version.and_then(|version| version.link("of_document")?.text("id")),
            list_revision: version.and_then(|version| version.text("revision_identifier")),
            manual: number_of("manual"),
            figure: number_of("figure"),
            assembly_revision: line.text("relating_version"),
            ..common.list
        },
        holders: holders(line),
        held: numbered(line.link("related_product"), line.link("related_stock_item")),
        revision: line.text("related_version"),
        quantity: line.text("quantity"),
        unit: line.text("unit"),
        find_number: line.text("find_number"),
        designators: line.texts("reference_designators"),
        usable_on: line.text("usable_on"),
        remarks: line.text("description"),
        sequence: line.text("sequence").and_then(|place| place.parse().ok()),
        ..common
    };
    add_terms(line, &mut found);
    found
}

/// With no room to spare, since a structure keeps a great many.
fn holders(line: Instance) -> Vec<Goods> {
    let mut holders = Vec::with_capacity(1);
    holders.extend(line.links("relating_products").map(part));
    holders
}

/// What other instances of its statement say of a line. Of two that say the same, the first counts.
pub(super) fn add_terms(line: Instance, found: &mut Line) {
    let mut terms = Terms::default();
    for it in line.referrers("effectivity", "applies_to") {
        let (range, [first, last]) = match it.model.name(it.fact().entity) {
            "dated_effectivity" => (&mut found.dates, ["start_date", "end_date"]),
            "serial_numbered_effectivity" => (&mut found.serials, ["start_id", "end_id"]),
            "lot_range_effectivity" => (&mut terms.lot_range, ["start_id", "end_id"]),
            "lot_effectivity" => {
                terms.lots.extend(it.text("lot_id"));
                continue;
            }
            _ => continue,
        };
        if *range == Range::default() {
            *range = Range { first: it.text(first), last: it.text(last) };
        }
    }
    for it in line.referrers("property", "of_subject") {
        let value = match it.text("name").as_deref() {
            Some(ASSEMBLY_VARIANT) => &mut found.list.assembly_variant,
            Some(VARIANT) => &mut terms.variant,
            Some(CONDITION) => &mut terms.condition,
            Some(ASSIGNMENTS) => &mut terms.assignments,
            _ => continue,
        };
        *value = value.take().or_else(|| it.text("text"));
    }
    found.terms = (terms != NO_TERMS).then(|| Box::new(terms));
}

pub(super) fn stay(stay: Instance) -> Line {
    let held = stay.link("installed").map(goods).unwrap_or_default();
    let of_lot = stay.property("quantity").filter(|_| held.serial.is_none());
    Line {
        is_stay: true,
        holders: vec![stay.link("parent").map(goods).unwrap_or_default()],
        held,
        quantity: of_lot.or(Some(Text::new_static("1"))),
        dates: Range { first: stay.text("installation_date"), last: None },
        position: stay.text("position"),
        removed: stay.text("removal_date"),
        ..stated(stay)
    }
}
