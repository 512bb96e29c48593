//! What a trace looks for: a lot, a part or a stock number, and perhaps a range of serials.

use std::collections::BTreeSet;

use pdml_toolkit::access::structure::Goods;
use pdml_toolkit::identifier::{
    Key, KeyKind, LONGEST_QUERY, Query, StockNumber, printable, same_but_for_spelling, serial_order,
};
use pdml_toolkit::{HashMap, Integration, Text};

use super::Asked;
use super::goods::stock_key;
use super::spellings;
use crate::Problem;
use crate::structure::may_be;

#[derive(Clone, Default)]
pub(super) struct Suspect {
    /// Such as `lot 7 of 3-61020`.
    pub text: String,
    /// The goods must be of this lot.
    lot: Option<Text>,
    /// What was typed, which may be a lot's number as well as an item's.
    typed: Option<Text>,
    parts: Vec<Goods>,
    stock: BTreeSet<Key>,
    serials: [Option<Text>; 2],
    /// The parts of its stock numbers, and the stock numbers of its parts.
    stocked_parts: Vec<Goods>,
    stock_of_parts: BTreeSet<Key>,
}

impl Suspect {
    pub fn of(asked: &Asked) -> Result<Self, Problem> {
        let refusal = |cause: &str| Err(Problem::InvalidRequest(cause.to_owned()));
        let given = |name| asked.get(name).map(|value| Text::from(printable(value.trim())));
        let [lot, typed, part, cage, nsn] = ["lot", "q", "part", "cage", "nsn"].map(given);
        let serials = ["serial_from", "serial_to"].map(given);
        let items: Vec<&Text> = [&typed, &part, &nsn].into_iter().flatten().collect();
        let numbers = items.iter().copied().chain(&lot).chain(serials.iter().flatten());
        if let Some(length) = numbers.map(|it| it.chars().count()).find(|it| *it > LONGEST_QUERY) {
            return Err(pdml_toolkit::identifier::IdentifierError::TooLong(length).into());
        }
        let text = match (&lot, &items[..]) {
            (None, []) => return refusal("name a lot, a part or a stock number to trace"),
            _ if cage.is_some() && part.is_none() => return refusal("cage= goes with part="),
            (Some(lot), []) => format!("lot {lot}"),
            (Some(lot), [item]) => format!("lot {lot} of {item}"),
            (None, [item]) => item.to_string(),
            _ => return refusal("give only one of q=, part= and nsn="),
        };
        if let [Some(first), Some(last)] = &serials
            && serial_order(first, last).is_gt()
        {
            return refusal(&format!("the first serial, {first}, comes after the last, {last}"));
        }
        let query = typed.as_deref().map(Query::parse).transpose()?.unwrap_or_default();
        let read = query.parts.iter().map(|(cage, number)| {
            (cage.as_ref().map(|cage| Text::from(cage.as_str())), Text::from(number.as_str()))
        });
        let parts =
            read.chain(part.map(|number| (cage.map(|it| it.to_uppercase().into()), number)));
        let stock = query.stock_numbers.iter().map(StockNumber::key);
        Ok(Self {
            text,
            parts: parts
                .map(|(cage, it)| Goods { number: Some(it), cage, ..Goods::default() })
                .collect(),
            stock: stock.chain(nsn.map(|nsn| StockNumber::stated(&nsn).key())).collect(),
            typed: typed.filter(|_| lot.is_none()),
            lot,
            serials,
            ..Self::default()
        })
    }

    /// With the sites' references between parts and stock numbers.
    pub fn widened(&self, integration: &Integration) -> Self {
        let (inventory, mut wider) = (integration.inventory(), self.clone());
        let parts: HashMap<_, _> = inventory.parts.iter().map(|it| (it.id, it)).collect();
        let stock: HashMap<_, _> = inventory.stock.iter().map(|it| (it.id, it.key())).collect();
        for (item, part, _) in &inventory.references {
            let Some((item, part)) = stock.get(item).zip(parts.get(part)) else { continue };
            let (number, cage) = (Some(part.number.clone()), part.cage.clone());
            let part = Goods { number, cage, ..Goods::default() };
            wider.stock_of_parts.extend(self.names(&part).then(|| item.clone()));
            wider.stocked_parts.extend(self.stock.contains(item).then_some(part));
        }
        wider
    }

    pub fn keys(&self) -> impl Iterator<Item = Key> {
        let parts =
            self.parts.iter().chain(&self.stocked_parts).filter_map(|it| it.number.as_ref());
        let lots = self.lot.iter().chain(&self.typed).flat_map(|lot| spellings::keys(lot));
        let stock = self.stock.iter().chain(&self.stock_of_parts).cloned();
        parts.map(|number| Key::folded(KeyKind::Part, number)).chain(lots).chain(stock)
    }

    /// Another spelling counts: a recall must rather find too much than too little.
    fn names(&self, goods: &Goods) -> bool {
        self.parts.iter().any(|part| {
            let both = |field: fn(&Goods) -> Option<&Text>| field(part).zip(field(goods));
            both(|it| it.number.as_ref()).is_some_and(|(a, b)| same_but_for_spelling(a, b))
                && both(|it| it.cage.as_ref()).is_none_or(|(a, b)| same_but_for_spelling(a, b))
        })
    }

    /// Whether goods are of its item, whatever their lot and serial.
    pub fn is_of_item(&self, goods: &Goods) -> bool {
        let stock = stock_key(goods);
        self.names(goods)
            || stock.as_ref().is_some_and(|key| self.stock.contains(key))
            || match goods.number {
                Some(_) => self.stocked_parts.iter().any(|part| may_be(part, goods)),
                None => stock.is_some_and(|key| self.stock_of_parts.contains(&key)),
            }
    }

    /// Whether goods of these lots are what is sought, whatever their serial.
    pub fn is<'a>(&self, goods: &Goods, lots: impl IntoIterator<Item = &'a Text>) -> bool {
        let wanted = self.lot.as_ref().or(self.typed.as_ref());
        let is_of_lot =
            wanted.is_some_and(|it| lots.into_iter().any(|lot| spellings::names_lot(lot, it)));
        match self.lot {
            Some(_) => is_of_lot && (!self.names_item() || self.is_of_item(goods)),
            None => is_of_lot || self.is_of_item(goods),
        }
    }

    pub fn names_item(&self) -> bool {
        !(self.parts.is_empty() && self.stock.is_empty())
    }

    pub fn names_lot(&self) -> bool {
        self.lot.is_some()
    }

    pub fn has_range(&self) -> bool {
        self.serials.iter().any(Option::is_some)
    }

    pub fn is_in_range(&self, serial: &str) -> bool {
        let [first, last] = &self.serials;
        first.as_ref().is_none_or(|first| serial_order(first, serial).is_le())
            && last.as_ref().is_none_or(|last| serial_order(serial, last).is_le())
    }
}
