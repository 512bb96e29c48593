//! What is in a unit on a day, down the tree.

use std::collections::{BTreeMap, BTreeSet};

use pdml_toolkit::Text;
use pdml_toolkit::access::topics::{DataKind, Subject};
use pdml_toolkit::identifier::{StockNumber, natural_order};

use super::contradictions::{Contradiction, Kind, by};
use super::fleet::Fleet;
use super::goods::{item_key, label, number};
use crate::authority::{Grant, Mastery};
use crate::structure::{Day, some_of};

pub(crate) struct Row {
    /// From 1, for what is directly in the top.
    pub level: usize,
    pub stay: usize,
    /// Those by whose records it is there.
    pub sites: BTreeSet<Text>,
    /// Another site has records of the same holder, and not this.
    pub is_disputed: bool,
    /// The unit is in the tree already, and its contents are not given again.
    pub is_repeat: bool,
}

pub(super) struct Grower<'a> {
    pub fleet: &'a Fleet,
    pub day: Day,
    pub mastery: &'a Mastery,
    /// Sites whose word is taken where they differ.
    pub preferences: &'a [String],
}

impl Grower<'_> {
    /// Each row comes before those of what it holds.
    pub fn tree(&self, top: usize) -> (Vec<Row>, Vec<Contradiction>) {
        let (mut rows, mut disputes, mut seen) = (Vec::new(), Vec::new(), BTreeSet::from([top]));
        let mut pending = self.contents(top, 1, &mut disputes);
        while let Some(mut row) = pending.pop() {
            if let Some(unit) = self.fleet.stays[row.stay].unit {
                row.is_repeat = !seen.insert(unit);
                if !row.is_repeat {
                    pending.extend(self.contents(unit, row.level + 1, &mut disputes));
                }
            }
            rows.push(row);
        }
        (rows, disputes)
    }

    /// The last first. Sites' lists are united only where nothing decides, and then that is said.
    fn contents(&self, holder: usize, level: usize, disputes: &mut Vec<Contradiction>) -> Vec<Row> {
        let (fleet, all) = (self.fleet, &self.fleet.units[holder].contents);
        let sites: BTreeSet<&Text> = all.iter().flat_map(|at| &fleet.stays[*at].sites).collect();
        let (mut rows, mut repeats) = (BTreeMap::new(), BTreeMap::new());
        for &at in all.iter().filter(|at| fleet.stays[**at].span.holds(self.day)) {
            let stay = &fleet.stays[at];
            let key = stay.unit.ok_or_else(|| stay.lot_key());
            for site in &stay.sites {
                let repeat: &mut usize = repeats.entry((key.clone(), site)).or_default();
                *repeat += usize::from(stay.unit.is_none());
                let (sites, is_disputed, is_repeat) = (BTreeSet::new(), false, false);
                let row = Row { level, stay: at, sites, is_disputed, is_repeat };
                rows.entry((key.clone(), *repeat)).or_insert(row).sites.insert(site.clone());
            }
        }
        let mut rows: Vec<Row> = rows.into_values().collect();
        rows.sort_by_cached_key(|row| Natural(self.place_in_list(row.stay)));

        let master = self.grant(holder).map(|grant| grant.site.as_str());
        let mut wishes = self.preferences.iter().map(String::as_str).chain(master);
        let taken = wishes.find_map(|wish| sites.iter().find(|it| it.eq_ignore_ascii_case(wish)));
        let lone = || rows.iter().filter(|row| row.sites.len() < sites.len());
        if lone().next().is_some() {
            let each = lone().map(|row| {
                format!("{} only {}", fleet.stays[row.stay].label(fleet), by(&row.sites))
            });
            let outcome = match taken {
                Some(site) if master == Some(site.as_str()) => {
                    format!("The master, {site}, counts")
                }
                Some(site) => format!("The records of {site} were chosen"),
                None => "All are shown".to_owned(),
            };
            let text = format!(
                "The sites differ on what is in {} on {}: {}. {outcome}.",
                fleet.label(holder),
                self.day,
                some_of(each)
            );
            let sites = sites.iter().map(|site| (*site).clone()).filter(|_| taken.is_none());
            disputes.push(Contradiction { choices: sites.collect(), ..Kind::SitesDiffer.of(text) });
        }
        rows.retain(|row| taken.is_none_or(|site| row.sites.contains(*site)));
        for row in &mut rows {
            row.is_disputed = taken.is_none() && row.sites.len() < sites.len();
        }
        rows.reverse();
        rows
    }

    fn place_in_list(&self, stay: usize) -> String {
        let (goods, record) =
            (self.fleet.goods_of(stay, Some(self.day)), &self.fleet.stays[stay].record);
        let words = [number(goods), record.position.as_ref(), record.lot.as_ref()];
        let words = words.map(|word| word.map_or("", Text::as_str));
        format!("{} {}", words.join(" "), label(goods))
    }

    /// The grant over the units of a unit's part.
    pub fn grant(&self, unit: usize) -> Option<&Grant> {
        let goods = self.fleet.goods_on(unit, Some(self.day));
        let stock = goods.nsn.as_ref().filter(|_| goods.number.is_none());
        let class = stock.and_then(|nsn| StockNumber::stated(nsn).class().map(Text::from));
        let (key, number, cage) = (item_key(goods)?, number(goods)?.clone(), goods.cage.clone());
        self.mastery.over_subject(DataKind::Units, Subject { key, number, cage, class })
    }
}

/// Text in natural order.
#[derive(PartialEq, Eq)]
pub(super) struct Natural(pub String);

impl Ord for Natural {
    fn cmp(&self, other: &Self) -> std::cmp::Ordering {
        natural_order(&self.0, &other.0)
    }
}

impl PartialOrd for Natural {
    fn partial_cmp(&self, other: &Self) -> Option<std::cmp::Ordering> {
        Some(self.cmp(other))
    }
}
