//! From a lot or a suspect part to every unit that holds it, up to the end items.
//!
//! Every site's records count here, a copy's as well as its master's.

use std::collections::{BTreeMap, BTreeSet};

use pdml_toolkit::Text;
use pdml_toolkit::access::structure::Goods;
use pdml_toolkit::protocol::Wanted;

use super::Asked;
use super::contradictions::{self, Contradiction};
use super::fleet::Fleet;
use super::goods::{item_key, label, number};
use super::history::MOST_PERIODS;
use super::span::Span;
use super::spellings::Twins;
use super::survey::{Survey, upwards};
use super::suspect::Suspect;
use super::tree::Natural;
use crate::overview::counted;
use crate::structure::{Day, Refusal, some_of};
use crate::{Problem, Visit};

pub(super) struct Trace {
    pub survey: Survey,
    pub query: String,
    /// `None` for any day.
    pub day: Option<Day>,
    pub pieces: Vec<Piece>,
    pub contradictions: Vec<Contradiction>,
    pub warnings: Vec<String>,
    is_cut_short: bool,
}

/// A suspect unit, or some of a lot.
pub(super) struct Piece {
    pub goods: Goods,
    pub unit: Option<usize>,
    pub lot: Option<Text>,
    pub quantity: Option<Text>,
    /// Its lines in property books.
    pub holdings: Vec<usize>,
    /// Each before those that hold its holder. None, if it is not installed.
    pub holds: Vec<Hold>,
}

/// That a unit holds a piece, itself or in what is installed in it.
pub(super) struct Hold {
    /// The last of the stays that lead up to the unit.
    pub stay: usize,
    /// 1 where the piece is directly in it.
    pub level: usize,
    /// The days on which all those stays hold.
    pub span: Span,
    pub is_end_item: bool,
}

impl Visit {
    /// Asks the sites afresh.
    pub(super) async fn trace(&self, asked: &Asked) -> Result<Trace, Refusal> {
        let suspect = Suspect::of(asked)?;
        if asked.flag("ever")? && asked.as_of()?.is_some() {
            let cause = "a trace is either for one day or for ever. Leave out one of the two";
            return Err(Problem::InvalidRequest(cause.to_owned()).into());
        }
        let day = if asked.flag("ever")? { None } else { Some(asked.day()?) };
        self.name_subject(&suspect.text);
        let survey = Survey::new(self).follow(self, |survey| wanted(&suspect, survey)).await?;
        self.work(move || Ok(Trace::of(&suspect, survey, day))).await?
    }
}

fn wanted(suspect: &Suspect, survey: &Survey) -> BTreeSet<Wanted> {
    let (suspect, fleet) = (suspect.widened(&survey.gathering.integration), &survey.fleet);
    let units: Vec<usize> = suspect_units(&suspect, fleet).collect();
    let stays: Vec<usize> = suspect_stays(&suspect, fleet).collect();
    // A site that does not file records under their lots gives them for their part.
    let held = fleet.holdings.iter().map(|it| (&it.goods, &it.lot));
    let of_lots = held.chain(fleet.stays.iter().map(|it| (&it.record.goods, &it.record.lot)));
    let items = of_lots.filter(|(goods, lot)| lot.is_some() && suspect.is(goods, *lot));
    let holders = stays.iter().map(|at| fleet.stays[*at].holder);
    let serials = Twins::among(fleet).above(units.into_iter().chain(holders)).into_iter();
    let keys: BTreeSet<_> = (suspect.keys())
        .chain(items.filter_map(|(goods, _)| item_key(goods)))
        .chain(serials.flat_map(|unit| survey.spelling_keys(unit)))
        .collect();
    keys.into_iter().flat_map(upwards).collect()
}

/// Those that are suspect under any of their numbers.
fn suspect_units(suspect: &Suspect, fleet: &Fleet) -> impl Iterator<Item = usize> {
    (0..fleet.units.len()).filter(|at| {
        let unit = &fleet.units[*at];
        unit.names.iter().any(|name| suspect.is(name, fleet.lots_of(*at)))
            && suspect.is_in_range(&unit.serial)
    })
}

/// Those of goods without a serial.
fn suspect_stays(suspect: &Suspect, fleet: &Fleet) -> impl Iterator<Item = usize> {
    (0..fleet.stays.len()).filter(|at| {
        let stay = &fleet.stays[*at];
        stay.unit.is_none() && suspect.is(&stay.record.goods, &stay.record.lot)
    })
}

struct Climber<'a> {
    fleet: &'a Fleet,
    twins: Twins<'a>,
    day: Option<Day>,
    /// How many more holds may be found.
    allowance: usize,
}

impl Climber<'_> {
    /// The days of a stay within `window`, if it counts.
    fn span(&self, stay: usize, window: Span) -> Option<Span> {
        let span = self.fleet.stays[stay].span;
        let shared = span.righted().within(window)?;
        self.day.is_none_or(|day| span.holds(day) && shared.holds(day)).then_some(shared)
    }

    /// Those of a unit under each spelling of its serial, but for the units in the sorted `apart`.
    fn stays(&self, unit: usize, apart: &[usize]) -> Vec<usize> {
        let twins = self.twins.of(unit).into_iter().filter(|it| apart.binary_search(it).is_err());
        [unit]
            .into_iter()
            .chain(twins)
            .flat_map(|it| &self.fleet.units[it].stays)
            .copied()
            .collect()
    }

    fn holds(&mut self, stays: &[usize], window: Span) -> Vec<Hold> {
        let (fleet, mut seen, mut holds) = (self.fleet, BTreeSet::new(), Vec::new());
        let mut pending = self.next(stays, window, 1);
        while let Some(mut hold) = pending.pop().filter(|_| self.allowance > 0) {
            if seen.insert((hold.stay, hold.span)) {
                let stays = self.stays(fleet.stays[hold.stay].holder, &[]);
                let above = self.next(&stays, hold.span, hold.level + 1);
                hold.is_end_item = above.is_empty();
                pending.extend(above);
                holds.push(hold);
                self.allowance -= 1;
            }
        }
        holds
    }

    /// The latest first.
    fn next(&self, stays: &[usize], window: Span, level: usize) -> Vec<Hold> {
        let hold = |&stay: &usize| {
            Some(Hold { stay, level, span: self.span(stay, window)?, is_end_item: false })
        };
        let mut holds: Vec<Hold> = stays.iter().filter_map(hold).collect();
        holds.sort_by_key(|hold| std::cmp::Reverse(hold.span));
        holds
    }
}

impl Trace {
    fn of(suspect: &Suspect, survey: Survey, day: Option<Day>) -> Result<Self, Refusal> {
        let (suspect, fleet) = (suspect.widened(&survey.gathering.integration), &survey.fleet);
        let mut climber =
            Climber { fleet, twins: Twins::among(fleet), day, allowance: MOST_PERIODS };
        let (mut pieces, mut renumbered) = (Vec::new(), BTreeSet::new());
        let units: Vec<usize> = suspect_units(&suspect, fleet).collect();
        for &unit in &units {
            let (lots, stays) = (fleet.lots_of(unit), climber.stays(unit, &units));
            for (name, window) in fleet.numbering(unit) {
                if day.is_some()
                    && (name != fleet.goods_on(unit, day)
                        || day.is_some_and(|it| !window.holds(it)))
                {
                    continue;
                }
                if !suspect.is(name, lots.iter().copied()) {
                    renumbered.extend(day.map(|_| label(name)));
                    continue;
                }
                pieces.push(Piece {
                    goods: name.clone(),
                    unit: Some(unit),
                    lot: lots.first().map(|lot| (*lot).clone()),
                    quantity: Some(Text::new_static("1")),
                    holdings: fleet.units[unit].holdings.clone(),
                    holds: climber.holds(&stays, window),
                });
            }
        }
        let stays: Vec<usize> = suspect_stays(&suspect, fleet).collect();
        if !suspect.has_range() {
            pieces.extend(lots(&suspect, &stays, &mut climber));
        }
        pieces.sort_by_cached_key(|piece| {
            let holder = piece.holds.first().map(|it| fleet.label(fleet.stays[it.stay].holder));
            let words = [label(&piece.goods), piece.lot.as_deref().unwrap_or_default().to_owned()];
            (words.map(Natural), holder.is_none(), holder.map(Natural))
        });

        let is_known = !(units.is_empty() && stays.is_empty() && pieces.is_empty())
            || !suspect.names_lot() && is_known(&suspect, &survey);
        if !is_known && survey.lacks().is_empty() {
            return Err(not_found(&suspect));
        }
        let holds = pieces.iter().flat_map(|piece| &piece.holds);
        let involved = holds.map(|hold| fleet.stays[hold.stay].holder).chain(units).collect();
        let found = contradictions::among(fleet, &involved, stays.iter().copied());
        let mut warnings = survey.passed_over();
        warnings.extend(cautions(&suspect, &pieces, stays.len(), &renumbered));
        let (is_cut_short, query) = (climber.allowance == 0, suspect.text);
        let contradictions = Vec::from_iter(found);
        Ok(Self { survey, query, day, pieces, contradictions, warnings, is_cut_short })
    }

    pub fn lacks(&self) -> Vec<String> {
        let cut = format!("The trace ends after {MOST_PERIODS} periods of installation.");
        self.survey.lacks().into_iter().chain(self.is_cut_short.then_some(cut)).collect()
    }

    /// What the unit of a hold is: on the trace's day, or else when it took the piece in.
    pub fn holder(&self, hold: &Hold) -> &Goods {
        let fleet = &self.survey.fleet;
        fleet.goods_on(fleet.stays[hold.stay].holder, self.day.or(hold.span.from))
    }

    /// Each end item, with the pieces in it.
    pub fn end_items(&self) -> Vec<(usize, Vec<(&Piece, &Hold)>)> {
        let (fleet, mut ends) = (&self.survey.fleet, BTreeMap::<usize, Vec<_>>::new());
        for piece in &self.pieces {
            for hold in piece.holds.iter().filter(|hold| hold.is_end_item) {
                ends.entry(fleet.stays[hold.stay].holder).or_default().push((piece, hold));
            }
        }
        let mut ends = Vec::from_iter(ends);
        ends.sort_by_cached_key(|(unit, _)| Natural(fleet.label(*unit)));
        ends
    }
}

/// The installed goods without a serial, and the lines of property books that are none of those.
fn lots(suspect: &Suspect, stays: &[usize], climber: &mut Climber) -> Vec<Piece> {
    let (fleet, mut pieces) = (climber.fleet, Vec::new());
    // A table's row is a line of its book as well as an installation.
    let mut rows: BTreeMap<_, usize> = BTreeMap::new();
    for &at in stays {
        let (stay, holds) = (&fleet.stays[at], climber.holds(&[at], Span::default()));
        stay.sites.iter().for_each(|site| *rows.entry((site, stay.lot_key())).or_default() += 1);
        let ([_, lot, quantity], goods) = (stay.lot_key(), stay.record.goods.clone());
        let piece = Piece { goods, unit: None, lot, quantity, holdings: Vec::new(), holds };
        pieces.extend((!piece.holds.is_empty()).then_some(piece));
    }
    for (at, it) in fleet.holdings.iter().enumerate() {
        if it.goods.serial.is_some() || !suspect.is(&it.goods, &it.lot) {
            continue;
        }
        let (goods, lot, quantity) = (it.goods.clone(), it.lot.clone(), it.quantity.clone());
        let key = [number(&goods).cloned(), lot.clone(), quantity.clone()];
        match rows.get_mut(&(&it.source, key)).filter(|left| **left > 0) {
            Some(left) => *left -= 1,
            None => pieces.push(Piece {
                goods,
                unit: None,
                lot,
                quantity,
                holdings: vec![at],
                holds: Vec::new(),
            }),
        }
    }
    pieces
}

/// Whether any site names the item at all.
fn is_known(suspect: &Suspect, survey: &Survey) -> bool {
    let inventory = survey.gathering.integration.inventory();
    let parts = inventory.parts.into_iter().map(|it| (Some(it.number), it.cage, None));
    let stock = inventory.stock.into_iter().map(|it| (None, None, Some(it.key)));
    parts
        .chain(stock)
        .any(|(number, cage, nsn)| suspect.is_of_item(&Goods { number, cage, nsn, serial: None }))
}

fn not_found(suspect: &Suspect) -> Refusal {
    let advice = if suspect.names_lot() && !suspect.names_item() {
        ". Some sites find a lot only by its part, so name that too. That also finds a lot \
         that is padded with zeros in an unusual way"
    } else {
        ""
    };
    Refusal::NotFound(format!("every site answered, and none knows {}{advice}", suspect.text))
}

fn cautions(
    suspect: &Suspect,
    pieces: &[Piece],
    unnumbered: usize,
    renumbered: &BTreeSet<String>,
) -> Vec<String> {
    let item = |piece: &Piece| label(&Goods { serial: None, ..piece.goods.clone() });
    let items: BTreeSet<String> = pieces.iter().map(item).collect();
    let cautions = [
        (items.len() > 1).then(|| format!("These go by several numbers: {}.", some_of(&items))),
        (!renumbered.is_empty()).then(|| {
            format!(
                "Left out, since they bear another part number on that day: {}.",
                some_of(renumbered)
            )
        }),
        (suspect.has_range() && unnumbered > 0).then(|| {
            format!("Left out, for want of a serial: {}.", counted(unnumbered, "installation"))
        }),
    ];
    cautions.into_iter().flatten().collect()
}
