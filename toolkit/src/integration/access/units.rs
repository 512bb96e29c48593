//! What is recorded of physical goods: who holds them, where they are installed, and what took
//! their place.

use super::instance::Instance;
use super::structure::{Goods, goods, part};
use crate::Text;
use crate::integration::{Integration, StatementId, ThingId};

const LOT: &str = "lot number";

/// One line of a property book.
#[derive(Debug, Clone)]
pub struct Holding {
    pub id: StatementId,
    pub source: Text,
    pub goods: Goods,
    pub name: Option<Text>,
    pub lot: Option<Text>,
    pub quantity: Option<Text>,
    pub status: Option<Text>,
    pub holder: Option<Text>,
    pub location: Option<Text>,
    pub property_number: Option<Text>,
    pub made: Option<Text>,
    pub received: Option<Text>,
    pub as_of: Option<Text>,
}

/// A stay of a unit, or of some of a lot, in a unit.
#[derive(Debug, Clone)]
pub struct Installation {
    pub id: StatementId,
    pub source: Text,
    pub distribution: Option<Text>,
    pub goods: Goods,
    pub holder: Goods,
    pub lot: Option<Text>,
    pub quantity: Option<Text>,
    pub position: Option<Text>,
    pub installed: Option<Text>,
    /// The first day on which it is absent.
    pub removed: Option<Text>,
    pub reason: Option<Text>,
}

/// One unit in place of another, or the same unit under another part number.
#[derive(Debug, Clone)]
pub struct Exchange {
    pub id: StatementId,
    pub source: Text,
    pub old: Goods,
    pub new: Goods,
    pub date: Option<Text>,
    pub reason: Option<Text>,
    pub kit: Option<Text>,
}

#[derive(Debug, Default)]
pub struct UnitRecords {
    pub holdings: Vec<Holding>,
    pub installations: Vec<Installation>,
    pub exchanges: Vec<Exchange>,
    /// Each record of a change or a variance, with the goods that it is on and its date.
    pub applications: Vec<(StatementId, Goods, Option<Text>)>,
    /// Each mention of a serial, in any kind of record.
    pub units: Vec<Goods>,
    /// Each name that a record gives a part.
    pub names: Vec<(Goods, Text)>,
    /// How a part's units are told apart, in its source's words.
    pub tracking: Vec<(Goods, Text)>,
}

#[doc(hidden)]
impl Integration {
    pub fn unit_records(&self) -> UnitRecords {
        let mut found = UnitRecords::default();
        for id in self.statement_ids() {
            self.instances(id).for_each(|instance| found.take(id, instance));
        }
        found
    }

    pub fn exchanges(&self) -> impl Iterator<Item = Exchange> {
        self.statement_ids().flat_map(|id| {
            let links = self.instances(id).filter(|it| it.kind() == "relationship");
            links.filter_map(move |it| Exchange::of(id, it))
        })
    }

    /// Each mention of a lot, with the item that it is of and the source.
    pub fn lots(&self) -> impl Iterator<Item = (Text, Goods, &Text)> {
        let instances = self.statement_ids().flat_map(|id| self.instances(id));
        instances.filter_map(|it| {
            let (lot, held) = lot_of(it)?;
            Some((lot, Goods { serial: None, ..held.map(goods).unwrap_or_default() }, it.source()))
        })
    }

    /// A unit, as each record that mentions it names it.
    pub fn mentions_of_unit(&self, unit: ThingId) -> impl Iterator<Item = Goods> {
        self.copies(unit).flat_map(|copy| copy.referrers("product_instance", "of_unit")).map(goods)
    }
}

/// What a record has for its lot and, if that is a list such as `L3, L4`, each lot in it.
pub fn lots_in(stated: &str) -> impl Iterator<Item = &str> {
    let members =
        stated.split([',', ';', '|', '&']).flat_map(|it| it.split(" and ")).map(str::trim);
    [stated].into_iter().chain(members.filter(move |it| !it.is_empty() && *it != stated))
}

/// The lot of a holding or an installation, and its goods.
pub(super) fn lot_of(record: Instance<'_>) -> Option<(Text, Option<Instance<'_>>)> {
    let end = match record.kind() {
        "holding" => "held",
        "unit_installation" => "installed",
        _ => return None,
    };
    Some((record.property(LOT)?, record.link(end)))
}

fn end(record: Instance, attribute: &str) -> Goods {
    let end = record.link(attribute).filter(|end| end.kind() == "product_instance");
    end.map(goods).unwrap_or_default()
}

impl Exchange {
    pub(super) fn of(id: StatementId, it: Instance) -> Option<Self> {
        it.text("name").filter(|name| name == "exchanged for")?;
        Some(Self {
            id,
            source: it.source().clone(),
            old: end(it, "relating"),
            new: end(it, "related"),
            date: it.text("date"),
            reason: it.text("description"),
            kit: it.property("modification kit"),
        })
    }
}

impl UnitRecords {
    fn take(&mut self, id: StatementId, it: Instance) {
        let end = |attribute| end(it, attribute);
        match it.kind() {
            "product_instance" => {
                self.units.extend(Some(goods(it)).filter(|it| it.serial.is_some()));
            }
            "product" => {
                self.names.extend(it.text("name").map(|name| (part(it), name)));
                self.tracking.extend(it.property("tracking type").map(|how| (part(it), how)));
            }
            "document_application" => {
                self.applications.push((id, end("applied_to"), it.text("date")));
            }
            "holding" => self.holdings.push(Holding {
                id,
                source: it.source().clone(),
                goods: end("held"),
                name: it.text("name"),
                lot: it.property(LOT),
                quantity: it.text("quantity"),
                status: it.property("status"),
                holder: it.property("holder"),
                location: it.property("location"),
                property_number: it.property("property number"),
                made: it.property("manufacture date"),
                received: it.property("received date"),
                as_of: it.property("as of"),
            }),
            "unit_installation" => self.installations.push(Installation {
                id,
                source: it.source().clone(),
                distribution: it.statement.distribution.clone(),
                goods: end("installed"),
                holder: end("parent"),
                lot: it.property(LOT),
                quantity: it.property("quantity"),
                position: it.text("position"),
                installed: it.text("installation_date"),
                removed: it.text("removal_date"),
                reason: it.property("reason for removal"),
            }),
            "relationship" => self.exchanges.extend(Exchange::of(id, it)),
            _ => {}
        }
    }
}
