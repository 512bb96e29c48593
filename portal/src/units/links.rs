//! The ways from a look-up to a unit's page and to a trace.

use std::collections::BTreeSet;

use pdml_toolkit::Text;
use pdml_toolkit::access::structure::Goods;
use pdml_toolkit::access::units::lots_in;
use pdml_toolkit::access::{Claim, claims};
use pdml_toolkit::identifier::same_but_for_spelling;

use super::TRACE;
use super::goods::{naming, number, unit_page};
use crate::Lookup;
use crate::lookup::Item;
use crate::overview::{Table, line};
use crate::web::links::url;
use crate::web::tasks::{Shown, Task};

/// As the JSON of a look-up has it.
#[derive(serde::Serialize)]
pub(crate) struct Lot {
    number: String,
    item: Option<String>,
    cage: Option<String>,
    sites: Vec<String>,
    url: String,
}

fn trace_page(lot: &str, item: &Goods) -> String {
    url(TRACE, [("lot", lot)].into_iter().chain(naming(item)))
}

/// The page of the item's unit with that serial.
pub(crate) fn page_of(lookup: &Lookup, item: &Item, serial: &str) -> String {
    let units = item.units.iter().filter(|unit| unit.serial == serial);
    let mentions = units.flat_map(|unit| lookup.integration.mentions_of_unit(unit.id));
    let mut named: BTreeSet<Goods> = mentions.filter(|it| number(it).is_some()).collect();
    // Two of an item's parts may each have such a unit, and the page then offers both.
    if named.iter().filter_map(|it| it.number.as_ref()).collect::<BTreeSet<_>>().len() > 1 {
        named.clear();
    }
    let bare = || Goods { serial: Some(serial.into()), ..Goods::default() };
    unit_page(&named.pop_last().unwrap_or_else(bare), None)
}

pub(crate) fn tasks(shown: &Shown) -> Vec<Task> {
    let unit = shown.item.and_then(|item| Some((item, item.units.first()?)));
    let href = unit.map(|(item, unit)| page_of(shown.lookup, item, &unit.serial));
    Vec::from_iter(href.map(|href| Task { title: "This unit", href }))
}

pub(crate) fn traces(shown: &Shown) -> Vec<Task> {
    let (lookup, mut tasks) = (shown.lookup, Vec::new());
    if shown.item.is_some_and(|item| item.units.is_empty())
        && !lookup.integration.said_of(shown.focus).installations().is_empty()
    {
        tasks.push(shown.task("Units that hold it", TRACE));
    }
    if let Some(lot) = lookup.lots().first() {
        let href = url(TRACE, [("lot", lot.value.0.as_str())]);
        tasks.push(Task { title: "The lot with this number", href });
    }
    tasks
}

impl Lookup {
    /// Those that bear the number which was typed, each with its item.
    fn lots(&self) -> Vec<Claim<(Text, Goods)>> {
        let lots = self.question.is_typed().then(|| self.integration.lots()).into_iter().flatten();
        let typed = lots.filter_map(|(stated, item, site)| {
            let lot = lots_in(&stated).find(|it| same_but_for_spelling(it, &self.question.text))?;
            Some((Text::from(lot), item, site))
        });
        claims(typed.map(|(lot, mut item, site)| {
            item.nsn.take_if(|_| item.number.is_some());
            ((lot, item), site)
        }))
    }

    pub fn has_lots(&self) -> bool {
        !self.lots().is_empty()
    }

    pub(crate) fn listed_lots(&self) -> Vec<Lot> {
        let lots = self.lots().into_iter().map(|Claim { value: (lot, item), sources }| Lot {
            url: trace_page(&lot, &item),
            number: lot.to_string(),
            item: number(&item).map(Text::to_string),
            cage: item.cage.as_ref().map(Text::to_string),
            sites: sources.iter().map(Text::to_string).collect(),
        });
        lots.collect()
    }

    pub(crate) fn lot_table(&self) -> Option<Table> {
        let rows = self.lots().into_iter().map(|Claim { value: (lot, item), sources }| {
            [
                vec![line().number_link(&lot, trace_page(&lot, &item))],
                vec![super::blocks::item(line(), &item).issuer(item.cage.as_deref())],
                vec![line().by(&sources)],
            ]
        });
        Table::new("Lots", ["Lot", "Of", "Sites"], rows)
    }
}
