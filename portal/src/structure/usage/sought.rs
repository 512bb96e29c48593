//! What a where-used query names.

use std::collections::{BTreeMap, BTreeSet};

use pdml_toolkit::Text;
use pdml_toolkit::access::StockRef;
use pdml_toolkit::identifier::{Key, StockNumber};

use super::super::identity::{Identity, Kind, Thing};
use super::super::lines::key_of;
use super::super::request::keep_if_any;
use super::super::subject::{Subject, one_of};
use super::super::{Refusal, Request};
use crate::lookup::Reading;

/// One part or unit, or one stock number with all its parts.
#[derive(Default)]
pub(super) struct Sought {
    pub subject: Option<Thing>,
    pub things: BTreeSet<Thing>,
    /// A line or a unit that gives only one of these may well be the part.
    stock: BTreeSet<Key>,
    stock_name: Option<Text>,
}

/// What the sites are asked first.
pub(super) fn keys(subject: &Subject) -> BTreeSet<Key> {
    let Subject::Named { items, .. } = subject else { return BTreeSet::new() };
    let goods = items.iter().flat_map(|item| &item.goods).filter_map(|(_, goods)| key_of(goods));
    goods.chain(items.iter().filter_map(|item| item.stock.as_ref().map(StockRef::key))).collect()
}

impl Sought {
    pub fn of(subject: &Subject, identity: Identity, request: &Request) -> Result<Self, Refusal> {
        let Subject::Named { items, documents } = subject else { return Ok(Self::default()) };
        if let Some(document) = documents.first().filter(|_| items.is_empty()) {
            return Err(Refusal::NoStructure(format!(
                "{document} is a document. Ask where one of its parts is used"
            )));
        }
        let mut options: BTreeMap<Thing, Self> = BTreeMap::new();
        for item in items {
            let things = item.things(identity);
            let mut add = |subject: Thing, things: &[Thing]| {
                let option = options.entry(subject.clone()).or_default();
                option.subject = Some(subject);
                option.things.extend(things.iter().cloned());
                option.stock.extend(item.stock.iter().map(StockRef::key));
                option.stock_name.clone_from(&item.name);
            };
            match &item.nsn {
                Some(nsn) if item.reading == Reading::Nsn => {
                    add(
                        Thing { kind: Kind::Stock, number: nsn.clone(), ..Thing::default() },
                        &things,
                    );
                }
                _ => things.iter().for_each(|it| add(it.clone(), std::slice::from_ref(it))),
            }
        }
        // A number that is also some idle serial is not ambiguous for that.
        let lines = identity.lines;
        let stand_ins = lines.stand_ins.values().flatten();
        let called: BTreeSet<Thing> = (lines.calls.values().flatten().map(|it| identity.held(it)))
            .chain(stand_ins.map(|it| identity.of(&it.source, &it.part, false)))
            .collect();
        let mut options: Vec<Self> = options.into_values().collect();
        let kind = |option: &Self| option.subject.as_ref().map(|thing| thing.kind);
        let used = options.iter().filter(|option| called.iter().any(|thing| option.is(thing)));
        let kinds: BTreeSet<_> = used.map(kind).collect();
        keep_if_any(&mut options, |option| kinds.contains(&kind(option)));
        let handles = |option: &Self| option.subject.iter().flat_map(Thing::handles).collect();
        Ok(one_of(options, request, handles)?.unwrap_or_default())
    }

    /// Whether it is what is sought, or a unit of that.
    pub fn is(&self, thing: &Thing) -> bool {
        let is_stocked = || self.stock.contains(&StockNumber::stated(&thing.number).key());
        self.things.contains(thing)
            || match thing.kind {
                Kind::Stock => is_stocked(),
                Kind::Unit if thing.serial.as_ref() != Some(&thing.number) => {
                    self.things.contains(&thing.counted_as())
                        || thing.cage.is_none() && is_stocked()
                }
                _ => false,
            }
    }

    pub fn name(&self, identity: Identity) -> Option<Text> {
        let own = self.subject.as_ref().and_then(|thing| identity.name(thing, None));
        (own.or_else(|| self.stock_name.clone()))
            .or_else(|| self.things.iter().find_map(|thing| identity.name(thing, None)))
    }
}
