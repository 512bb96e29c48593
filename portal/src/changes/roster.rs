//! The units that the sites name, each once, though one site gives its part number, another its stock
//! number and a third only its serial.

use std::collections::{BTreeMap, BTreeSet, HashMap};

use pdml_toolkit::access::changes::{Application, Case};
use pdml_toolkit::access::structure::Goods;
use pdml_toolkit::access::{PartRef, StockRef, UnitRef};
use pdml_toolkit::identifier::{Key, StockNumber, fold};
use pdml_toolkit::{Integration, Text, ThingId};

use crate::lookup::Item;
use crate::units::Retrofits;
use crate::units::spellings::{is_alike, plain};

/// A kind of unit, by all its numbers. These are compared as text, so they may be of any integration.
#[derive(Debug, Clone, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Product {
    pub parts: Vec<PartRef>,
    pub stock: Vec<StockRef>,
}

#[derive(Debug, Clone)]
pub(super) struct Unit {
    pub serial: Text,
    /// `None` where only its stock number is given, or only its serial.
    pub part: Option<PartRef>,
    /// With no part of its own, it may be any of its stock item's. A retrofitted unit is each
    /// that it has been.
    pub product: Product,
    /// The numbers that it had before a retrofit.
    pub former: Vec<Text>,
}

#[derive(Default)]
pub(super) struct Roster {
    pub units: Vec<Unit>,
    by_serial: HashMap<Text, Vec<usize>>,
    /// By each plain form of their serials.
    by_form: HashMap<String, Vec<usize>>,
    /// For each unit, its [`Self::find_twins`].
    pub twins: Vec<BTreeSet<usize>>,
}

/// A number without a CAGE code is followed by number alone.
pub(super) fn is_same(one: &PartRef, other: &PartRef) -> bool {
    one.number == other.number
        && (one.cage == other.cage || one.cage.is_none() || other.cage.is_none())
}

impl Product {
    pub fn of_item(item: &Item) -> Self {
        let parts = item.parts.iter().map(|part| part.to.clone()).collect();
        Self { parts, stock: item.stock.iter().cloned().collect() }
    }

    pub fn has_part(&self, part: &PartRef) -> bool {
        self.parts.iter().any(|own| is_same(own, part))
    }

    pub fn has_stock(&self, item: &StockRef) -> bool {
        self.stock.iter().any(|own| (&own.key, &own.local_to) == (&item.key, &item.local_to))
    }

    /// Whether a record means it. A part number says more than a stock number.
    pub fn is(&self, part: Option<&PartRef>, stock: Option<&StockRef>) -> bool {
        match part {
            Some(part) => self.has_part(part),
            None => stock.is_some_and(|it| self.has_stock(it)),
        }
    }

    pub fn has_unit(&self, unit: &Unit) -> bool {
        unit.product.parts.iter().any(|part| self.has_part(part))
            || unit.part.is_none() && unit.product.stock.iter().any(|it| self.has_stock(it))
    }

    pub fn is_named_in(&self, case: &Case) -> bool {
        case.named_parts().any(|part| self.has_part(part))
            || case.applications.iter().any(|it| self.is(it.part.as_ref(), it.stock.as_ref()))
    }

    pub fn add(&mut self, part: Option<&PartRef>, stock: Option<&StockRef>) {
        self.parts.extend(part.filter(|it| !self.parts.contains(it)).cloned());
        self.stock.extend(stock.filter(|it| !self.stock.contains(it)).cloned());
    }

    pub fn add_all(&mut self, other: &Self) {
        other.parts.iter().for_each(|part| self.add(Some(part), None));
        other.stock.iter().for_each(|item| self.add(None, Some(item)));
    }

    pub fn keys(&self) -> impl Iterator<Item = Key> {
        self.parts.iter().map(PartRef::key).chain(self.stock.iter().map(StockRef::key))
    }
}

impl Unit {
    pub fn is_bare(&self) -> bool {
        self.product.parts.is_empty() && self.product.stock.is_empty()
    }

    /// Such as `PUMP serial 7`.
    pub fn label(&self) -> String {
        let number = self.part.as_ref().map(|it| format!("{} ", it.number)).unwrap_or_default();
        format!("{number}serial {}", self.serial)
    }

    fn goods(&self) -> Goods {
        let (part, stock) = (self.part.as_ref(), self.product.stock.first());
        Goods {
            number: part.map(|it| it.number.clone()),
            cage: part.and_then(|it| it.cage.clone()),
            nsn: stock.map(|it| it.key.clone()),
            serial: Some(self.serial.clone()),
        }
    }

    /// Makes it what it last became, with all that it has been. `bearers` have its serial.
    fn retrofitted(&self, retrofits: &Retrofits, bearers: &[Self]) -> Option<Self> {
        let last = retrofits.goods_on(&self.goods(), None)?;
        let selves =
            bearers.iter().filter(|it| retrofits.goods_on(&it.goods(), None) == Some(last));
        let mut product = Product::default();
        selves.for_each(|it| product.add_all(&it.product));
        let is_last = |it: &&PartRef| Some(&it.number) == last.number.as_ref();
        let part =
            product.parts.iter().filter(is_last).min_by_key(|it| it.cage != last.cage).cloned();
        let former = retrofits.names(last).iter().filter(|name| *name != last);
        let former = former.filter_map(|it| it.number.clone().or_else(|| it.nsn.clone())).collect();
        Some(Self { serial: self.serial.clone(), part, product, former })
    }

    /// Whether the records that name it so are about this unit.
    pub fn is(&self, goods: &Goods) -> bool {
        match (&goods.number, &goods.nsn) {
            (Some(number), _) => self.product.parts.iter().any(|part| {
                part.number == *number
                    && (part.cage == goods.cage || part.cage.is_none() || goods.cage.is_none())
            }),
            (None, Some(nsn)) => {
                self.product.stock.iter().any(|it| it.key() == StockNumber::stated(nsn).key())
            }
            (None, None) => self.is_bare(),
        }
    }
}

/// Gives each mention of a retrofitted unit the same numbers.
fn follow_retrofits(named: Vec<Unit>, units: &[UnitRef], integration: &Integration) -> Vec<Unit> {
    let mut ids: HashMap<&str, Vec<ThingId>> = HashMap::new();
    for unit in units {
        ids.entry(&unit.serial).or_default().push(unit.id);
    }
    let retrofits = Retrofits::among(integration.exchanges(), |serial| {
        let ids = ids.get(serial).into_iter().flatten();
        ids.flat_map(|id| integration.mentions_of_unit(*id)).collect::<BTreeSet<_>>()
    });
    let mut by_serial: BTreeMap<Text, Vec<Unit>> = BTreeMap::new();
    for unit in named {
        by_serial.entry(unit.serial.clone()).or_default().push(unit);
    }
    let each = by_serial.values().flat_map(|all| all.iter().map(move |unit| (unit, all)));
    each.map(|(unit, all)| unit.retrofitted(&retrofits, all).unwrap_or_else(|| unit.clone()))
        .collect()
}

impl Roster {
    pub fn of(integration: &Integration) -> Self {
        let inventory = integration.inventory();
        let parts: HashMap<ThingId, &PartRef> =
            inventory.parts.iter().map(|it| (it.id, it)).collect();
        let stock: HashMap<ThingId, &StockRef> =
            inventory.stock.iter().map(|it| (it.id, it)).collect();
        let mut tied: BTreeMap<ThingId, Vec<ThingId>> = BTreeMap::new();
        for (item, part, _) in &inventory.references {
            tied.entry(*item).or_default().push(*part);
            tied.entry(*part).or_default().push(*item);
        }
        let tied_to = |id: ThingId| tied.get(&id).into_iter().flatten();
        let named = inventory.units.iter().map(|unit| {
            let part = unit.part.and_then(|id| parts.get(&id)).map(|it| (*it).clone());
            let mut product =
                Product { parts: Vec::new(), stock: integration.stock_items_of_unit(unit.id) };
            if let Some(part) = &part {
                product.parts.push(part.clone());
                tied_to(part.id).for_each(|id| product.add(None, stock.get(id).copied()));
            } else {
                let ids = product.stock.iter().flat_map(|item| tied_to(item.id));
                product.parts =
                    ids.filter_map(|id| parts.get(id)).map(|it| (*it).clone()).collect();
            }
            product.parts.sort();
            product.stock.sort();
            Unit { serial: unit.serial.clone(), part, product, former: Vec::new() }
        });
        let mut named = follow_retrofits(named.collect(), &inventory.units, integration);
        // Those that say more come first, and the others join them.
        named.sort_by_cached_key(|unit| {
            let lacks_issuer = unit.part.as_ref().is_none_or(|part| part.cage.is_none());
            (
                unit.is_bare(),
                unit.part.is_none(),
                lacks_issuer,
                unit.part.clone(),
                unit.product.stock.clone(),
            )
        });
        let mut roster = Self::default();
        for unit in named {
            if let Some(at) =
                roster.find(&unit.serial, unit.part.as_ref(), unit.product.stock.first())
            {
                unit.product
                    .stock
                    .iter()
                    .for_each(|it| roster.units[at].product.add(None, Some(it)));
            } else {
                roster.by_serial.entry(unit.serial.clone()).or_default().push(roster.units.len());
                for form in forms(&unit.serial) {
                    roster.by_form.entry(form).or_default().push(roster.units.len());
                }
                roster.units.push(unit);
            }
        }
        roster.twins = (0..roster.units.len()).map(|at| roster.find_twins(at)).collect();
        roster
    }

    pub fn bearing(&self, serial: &str) -> impl Iterator<Item = (usize, &Unit)> {
        self.by_serial.get(serial).into_iter().flatten().map(|at| (*at, &self.units[*at]))
    }

    /// The others that may be this unit, since their serials differ at most in spelling and their
    /// records do not tell their parts apart. They stay two units.
    fn find_twins(&self, at: usize) -> BTreeSet<usize> {
        let own = &self.units[at];
        let alike = forms(&own.serial).into_iter().filter_map(|form| self.by_form.get(&form));
        let is_twin = |other: &Unit| {
            (own.is_bare()
                || other.is_bare()
                || own.product.has_unit(other)
                || other.product.has_unit(own))
                && is_alike(&own.serial, &other.serial)
        };
        alike
            .flatten()
            .copied()
            .filter(|other| *other != at && is_twin(&self.units[*other]))
            .collect()
    }

    /// The one unit that can be meant or, where several can, the one that says no more than this.
    pub fn find(
        &self,
        serial: &str,
        part: Option<&PartRef>,
        stock: Option<&StockRef>,
    ) -> Option<usize> {
        let is_bare = part.is_none() && stock.is_none();
        let fitting =
            || self.bearing(serial).filter(|(_, it)| is_bare || it.product.is(part, stock));
        let spelling = |part: &PartRef| (part.number.clone(), part.cage.clone());
        only(fitting()).or_else(|| {
            let mut alike = fitting().filter(|(_, unit)| {
                unit.part.as_ref().map(spelling) == part.map(spelling) && unit.is_bare() == is_bare
            });
            alike.next().map(|(at, _)| at)
        })
    }

    /// Where several units bear a bare serial, the case may say which product it is for.
    pub fn meant_by(&self, record: &Application, named: &Product) -> Option<usize> {
        let (serial, part, stock) =
            (record.serial.as_ref()?, record.part.as_ref(), record.stock.as_ref());
        if part.is_some() || stock.is_some() {
            return self.find(serial, part, stock);
        }
        only(self.bearing(serial).filter(|(_, unit)| named.has_unit(unit)))
            .or_else(|| self.find(serial, None, None))
    }
}

fn forms(serial: &str) -> BTreeSet<String> {
    [plain(serial), fold(serial)].into()
}

fn only<'a>(mut units: impl Iterator<Item = (usize, &'a Unit)>) -> Option<usize> {
    units.next().filter(|_| units.next().is_none()).map(|(at, _)| at)
}
