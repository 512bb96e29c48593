//! What goods are called, and where their pages are.

use pdml_toolkit::Text;
use pdml_toolkit::access::structure::Goods;
use pdml_toolkit::identifier::{Key, KeyKind, StockNumber};

use super::UNIT;
use crate::structure::{Day, may_be};
use crate::web::links::url;

/// Its part number, or else its stock number.
pub(super) fn number(goods: &Goods) -> Option<&Text> {
    goods.number.as_ref().or(goods.nsn.as_ref())
}

pub(super) fn stock_key(goods: &Goods) -> Option<Key> {
    Some(StockNumber::stated(goods.nsn.as_ref()?).key())
}

/// The key of its part, or else of its stock item.
pub(super) fn item_key(goods: &Goods) -> Option<Key> {
    let part = goods.number.as_ref().map(|number| Key::folded(KeyKind::Part, number));
    part.or_else(|| stock_key(goods))
}

/// Whether both name an item, and the same one. Their serials do not count.
pub(super) fn is_same_item(one: &Goods, other: &Goods) -> bool {
    let both = |field: fn(&Goods) -> bool| field(one) && field(other);
    (both(|it| it.number.is_some()) || both(|it| it.nsn.is_some())) && may_be(one, other)
}

/// As a structure has it: `0DEM1 8-6515-3 serial SP-0112`.
pub(super) fn label(goods: &Goods) -> String {
    let serial = goods.serial.iter().flat_map(|serial| ["serial", serial.as_str()]);
    let words = goods.cage.iter().chain(number(goods)).map(Text::as_str).chain(serial);
    words.collect::<Vec<_>>().join(" ")
}

/// The parameters that name its item.
pub(super) fn naming(goods: &Goods) -> impl Iterator<Item = (&str, &str)> {
    let has_part = goods.number.is_some();
    let pairs = [
        ("part", goods.number.as_deref()),
        ("cage", goods.cage.as_deref().filter(|_| has_part)),
        ("nsn", goods.nsn.as_deref().filter(|_| !has_part)),
    ];
    pairs.into_iter().filter_map(|(name, value)| Some((name, value?)))
}

pub(super) fn item_page(goods: &Goods) -> Option<String> {
    number(goods).map(|_| url("/item", naming(goods)))
}

/// `day` is left out for today.
pub(super) fn unit_page(goods: &Goods, day: Option<Day>) -> String {
    let (serial, day) = (goods.serial.as_deref().unwrap_or_default(), day.map(|it| it.to_string()));
    let named = [("serial", serial)].into_iter().chain(naming(goods));
    url(UNIT, named.chain(day.as_deref().map(|day| ("as_of", day))))
}
