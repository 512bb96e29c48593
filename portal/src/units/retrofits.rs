//! The units that have had several part numbers, for what does not need the whole fleet.

use pdml_toolkit::access::structure::Goods;
use pdml_toolkit::access::units::{Exchange, UnitRecords};

use super::bearers::is_retrofit;
use super::fleet::Fleet;
use crate::structure::{Day, may_be};

pub(crate) struct Retrofits(Fleet);

impl Retrofits {
    /// `mentions` gives all that the records call the bearers of a serial.
    pub fn among<Mentions: IntoIterator<Item = Goods>>(
        exchanges: impl IntoIterator<Item = Exchange>,
        mentions: impl Fn(&str) -> Mentions,
    ) -> Self {
        let exchanges: Vec<Exchange> = exchanges.into_iter().filter(is_retrofit).collect();
        let serials = exchanges.iter().filter_map(|it| it.old.serial.as_deref());
        let units = serials.flat_map(mentions).collect();
        Self(Fleet::of_records(UnitRecords { exchanges, units, ..UnitRecords::default() }))
    }

    /// The one retrofitted unit that a record can mean.
    fn meant_by(&self, mention: &Goods) -> Option<usize> {
        let units = &self.0.units;
        let mut fitting = self.0.bearers(mention.serial.as_ref()?).filter(|at| {
            !units[*at].is_vague && units[*at].names.iter().any(|name| may_be(name, mention))
        });
        fitting.next().filter(|at| fitting.next().is_none() && units[*at].names.len() > 1)
    }

    /// What it is on a day or, with `None`, what it last became. `None` if it has had one number.
    pub fn goods_on(&self, mention: &Goods, day: Option<Day>) -> Option<&Goods> {
        Some(self.0.goods_on(self.meant_by(mention)?, day))
    }

    /// Each number that it has had, if it has had several.
    pub fn names(&self, mention: &Goods) -> &[Goods] {
        self.meant_by(mention).map_or(&[], |unit| &self.0.units[unit].names)
    }
}
