//! What has happened to a unit, and to all that was in it at the time.

use std::collections::{BTreeMap, BTreeSet};

use pdml_toolkit::Text;
use pdml_toolkit::access::structure::Goods;
use pdml_toolkit::access::units::Holding;

use super::fleet::Fleet;
use super::goods::label;
use super::span::{Span, day_of};
use super::tree::Natural;
use crate::structure::Day;

/// A part that moves among units which move themselves is in one of them for many periods.
pub(super) const MOST_PERIODS: usize = 500_000;

/// In the order in which they come on one day.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Happening {
    Made,
    Received,
    Removed,
    Retrofitted,
    Replaced,
    Installed,
}

pub(crate) struct Event {
    pub what: Happening,
    pub day: Option<Day>,
    /// As it was called until then.
    pub goods: Goods,
    pub unit: Option<usize>,
    /// For an installation or a removal.
    pub stay: Option<usize>,
    /// For a replacement or a retrofit.
    pub swap: Option<usize>,
    pub sites: BTreeSet<Text>,
}

#[derive(Default)]
pub(crate) struct History {
    /// The earliest first, after those with no date.
    pub events: Vec<Event>,
    /// The unit, and those that have been in it.
    pub units: BTreeSet<usize>,
    /// Those of the unit, and those in it while their holders were.
    pub stays: BTreeSet<usize>,
    pub is_cut_short: bool,
}

impl Happening {
    pub fn word(self) -> &'static str {
        match self {
            Self::Made => "made",
            Self::Received => "received",
            Self::Removed => "removed",
            Self::Retrofitted => "retrofitted",
            Self::Replaced => "replaced",
            Self::Installed => "installed",
        }
    }
}

impl History {
    pub fn of(fleet: &Fleet, top: usize) -> Self {
        let (mut history, mut seen) = (Self::default(), BTreeSet::new());
        let (mut moves, mut swaps) = (BTreeSet::new(), BTreeSet::new());
        let mut take = |at: usize, window: Span| {
            let Span { from, until } = fleet.stays[at].span;
            let ends = [(Happening::Installed, from), (Happening::Removed, until)].into_iter();
            let dated = ends.filter_map(|(what, day)| Some((at, what, day?)));
            moves.extend(dated.filter(|(.., day)| window.touches(*day)));
        };
        for &at in &fleet.units[top].stays {
            take(at, Span::default());
            history.stays.insert(at);
        }
        let mut pending = vec![(top, Span::default())];
        while let Some((unit, window)) = pending.pop() {
            if seen.len() == MOST_PERIODS {
                history.is_cut_short = true;
                break;
            }
            if !seen.insert((unit, window)) {
                continue;
            }
            history.units.insert(unit);
            let is_within = |at: &&usize| fleet.swaps[**at].day.is_none_or(|it| window.touches(it));
            swaps.extend(fleet.units[unit].swaps.iter().filter(is_within).copied());
            for &at in &fleet.units[unit].contents {
                let Some(inner) = fleet.stays[at].span.righted().within(window) else { continue };
                take(at, window);
                history.stays.insert(at);
                pending.extend(fleet.stays[at].unit.map(|unit| (unit, inner)));
            }
        }
        let moves = moves.into_iter().map(|(at, what, day)| Event::of_move(fleet, at, what, day));
        let swaps = swaps.into_iter().map(|at| Event::of_swap(fleet, at));
        history.events = Event::of_books(fleet, top).chain(moves).chain(swaps).collect();
        history.events.sort_by_cached_key(|it| (it.day, it.what, Natural(label(&it.goods))));
        history
    }
}

impl Event {
    /// Its day, or the words that stand for that.
    pub fn date(&self, fleet: &Fleet) -> Option<Text> {
        let stated = || fleet.swaps[self.swap?].record.date.clone();
        self.day.map(|day| day.to_string().into()).or_else(stated)
    }

    pub fn reason<'a>(&self, fleet: &'a Fleet) -> Option<&'a Text> {
        match (self.stay, self.swap) {
            (Some(at), _) if self.what == Happening::Removed => {
                fleet.stays[at].record.reason.as_ref()
            }
            (_, swap) => fleet.swaps[swap?].record.reason.as_ref(),
        }
    }

    fn of_move(fleet: &Fleet, at: usize, what: Happening, day: Day) -> Self {
        let stay = &fleet.stays[at];
        // On the day of a retrofit, it comes out under the old number and goes in under the new.
        let ended = stay.unit.filter(|_| what == Happening::Removed).and_then(|unit| {
            fleet.numbering(unit).into_iter().find(|(_, span)| span.until == Some(day))
        });
        let goods = ended.map_or_else(|| fleet.goods_of(at, Some(day)), |(name, _)| name).clone();
        let (unit, sites) = (stay.unit, stay.sites.clone());
        Self { what, day: Some(day), goods, unit, stay: Some(at), swap: None, sites }
    }

    fn of_swap(fleet: &Fleet, at: usize) -> Self {
        let swap = &fleet.swaps[at];
        let is_retrofit = swap.old.is_some() && swap.old == swap.new;
        let what = if is_retrofit { Happening::Retrofitted } else { Happening::Replaced };
        let (goods, sites) = (swap.record.old.clone(), swap.sites.clone());
        Self { what, day: swap.day, goods, unit: swap.old, stay: None, swap: Some(at), sites }
    }

    fn of_books(fleet: &Fleet, unit: usize) -> impl Iterator<Item = Self> {
        let mut dates: BTreeMap<_, BTreeSet<Text>> = BTreeMap::new();
        for Holding { made, received, source, .. } in fleet.holdings_of(unit) {
            for (what, date) in [(Happening::Made, made), (Happening::Received, received)] {
                if let Some(day) = day_of(date.as_ref()) {
                    dates.entry((what, day)).or_default().insert(source.clone());
                }
            }
        }
        dates.into_iter().map(move |((what, day), sites)| {
            let goods = fleet.goods_on(unit, Some(day)).clone();
            Self { what, day: Some(day), goods, unit: Some(unit), stay: None, swap: None, sites }
        })
    }
}
