//! Whether a unit is the one that a label, or a part number and a serial, name.

use pdml_toolkit::access::{PartRef, StockRef, UnitRef};
use pdml_toolkit::identifier::{UnitName, plain_with, same_but_for_spelling};

use crate::lookup::Closeness;

/// What is known of the item that a unit is one of.
pub(crate) struct Origin<'a> {
    pub stock: Option<&'a StockRef>,
    pub parts: Vec<&'a PartRef>,
}

pub(crate) fn bears_serial(name: &UnitName, unit: &UnitRef) -> bool {
    is_same(name.serial.as_str(), &unit.serial)
}

/// For a unit that bears the serial. A serial is unique only within its part or its maker.
pub(crate) fn closeness(name: &UnitName, origin: &Origin) -> Option<Closeness> {
    let is_maker = |part: &PartRef| {
        name.part.is_none() && name.cage.is_some() && part.cage.as_deref() == cage(name)
    };
    if origin.stock.is_some_and(|item| names_stock(name, item))
        || origin.parts.iter().any(|part| names_part(name, part) || is_maker(part))
    {
        return Some(Closeness::Respelt);
    }
    (!name.is_guess).then_some(Closeness::Alone)
}

pub(crate) fn names_stock(name: &UnitName, item: &StockRef) -> bool {
    name.stock_number.as_ref().is_some_and(|number| number.key() == item.key())
}

pub(crate) fn names_part(name: &UnitName, part: &PartRef) -> bool {
    name.part.as_ref().is_some_and(|number| is_same(number.as_str(), &part.number))
        && cage(name).zip(part.cage.as_deref()).is_none_or(|(named, own)| named == own)
}

fn cage(name: &UnitName) -> Option<&str> {
    name.cage.as_ref().map(pdml_toolkit::identifier::Cage::as_str)
}

/// A UII keeps no marks but the dash and the slash.
fn is_same(named: &str, number: &str) -> bool {
    same_but_for_spelling(named, number)
        || same_but_for_spelling(named, &plain_with(number, &['/']))
}
