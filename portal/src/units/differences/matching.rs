//! Holds what is in one unit against what its design calls for.

use std::collections::BTreeMap;

use bigdecimal::{BigDecimal, Zero};
use pdml_toolkit::Text;
use pdml_toolkit::access::structure::Goods;

use super::super::fleet::Fleet;
use super::super::goods;
use super::cover::{Covers, Ground, Setting};
use super::design::{Need, Slot, goods_of, is_part};
use super::{Finding, Kind};
use crate::structure::Day;
use crate::structure::breakdown::Part;
use crate::structure::quantity::{number, plain};

pub(super) struct Matcher<'a> {
    pub fleet: &'a Fleet,
    pub day: Day,
    pub covers: &'a Covers<'a>,
    /// The unit, and those above it.
    pub chain: &'a [usize],
}

/// A unit, or some of a lot.
struct Piece<'a> {
    stay: usize,
    goods: &'a Goods,
    /// `None` for a lot whose record gives no count.
    count: Option<BigDecimal>,
    /// How much of it no place has taken.
    left: BigDecimal,
    /// The place that calls for its part.
    place: Option<usize>,
}

/// A slot, as it is being filled.
struct Place<'a> {
    slot: &'a Slot<'a>,
    part: &'a Part,
    need: &'a Need,
    is_tracked: bool,
    pieces: Vec<usize>,
    /// How many of its own parts it has, and how many others in their place.
    own: BigDecimal,
    others: BigDecimal,
    is_uncounted: bool,
}

impl Place<'_> {
    fn short(&self) -> BigDecimal {
        let short = &self.need.least - &self.own - &self.others;
        if self.is_uncounted { BigDecimal::zero() } else { short.max(BigDecimal::zero()) }
    }

    fn has_room(&self) -> bool {
        self.need.is_open || !self.short().is_zero()
    }

    /// Takes as much of a piece as there is room for.
    fn take(&mut self, piece: &mut Piece) -> BigDecimal {
        let is_whole = self.need.is_open || piece.count.is_none();
        let taken =
            if is_whole { piece.left.clone() } else { self.short().min(piece.left.clone()) };
        piece.left -= &taken;
        self.is_uncounted |= piece.count.is_none();
        taken
    }
}

impl<'a> Matcher<'a> {
    pub fn findings(
        &self,
        stays: &[usize],
        slots: &[Slot],
        is_tracked: impl Fn(&Part) -> bool,
    ) -> Vec<Finding> {
        let mut pieces: Vec<Piece> = stays.iter().map(|stay| self.piece(*stay)).collect();
        let mut slots = Vec::from_iter(slots);
        // A part that a list calls for outright is not spent on an alternative.
        slots.sort_by_key(|slot| slot.options.len() > 1);
        let mut places = Vec::new();
        for slot in slots {
            places.push(fill(slot, places.len(), &mut pieces, &is_tracked));
        }
        let mut findings = Vec::new();
        let mut counts: BTreeMap<Option<&Text>, BigDecimal> = BTreeMap::new();
        for piece in &pieces {
            *counts.entry(goods::number(piece.goods)).or_default() +=
                piece.count.clone().unwrap_or_default();
        }
        for piece in &mut pieces {
            let count = &counts[&goods::number(piece.goods)];
            findings.extend(self.place_elsewhere(piece, count, &mut places));
        }
        findings.extend(
            places.iter().enumerate().filter_map(|(at, place)| self.settle(at, place, &pieces)),
        );
        findings
    }

    fn piece(&self, stay: usize) -> Piece<'a> {
        let own = &self.fleet.stays[stay];
        let stated = || number(own.record.quantity.as_deref()?.trim());
        let count = if own.unit.is_some() { Some(1.into()) } else { stated() };
        let (goods, left) =
            (self.fleet.goods_of(stay, Some(self.day)), count.clone().unwrap_or_else(|| 1.into()));
        Piece { stay, goods, count, left, place: None }
    }

    fn setting<'s>(&'s self, stay: Option<usize>, count: &'s BigDecimal) -> Setting<'s> {
        Setting { chain: self.chain, stay, count }
    }

    fn finding(
        &self,
        kind: Kind,
        place: Option<&Place>,
        setting: Setting,
        mut grounds: Vec<Ground>,
    ) -> Finding {
        if grounds.first().is_some_and(|first| first.doubt.is_none()) {
            grounds.retain(|ground| ground.doubt.is_none());
        } else if kind.is_difference() {
            grounds.extend(self.covers.vague(setting));
        }
        Finding {
            designed: place.map(|place| goods_of(place.part)),
            designed_name: place.and_then(|place| place.part.name.clone()),
            designed_quantity: place.map(|place| place.need.in_words()),
            grounds,
            waits_for: place
                .filter(|_| kind != Kind::NotTracked)
                .map(|it| it.slot.waits_for())
                .unwrap_or_default(),
            ..Finding::new(self.chain[0], kind)
        }
    }

    /// What is left of a piece stands for another part, or is extra.
    fn place_elsewhere(
        &self,
        piece: &mut Piece,
        count: &BigDecimal,
        places: &mut [Place],
    ) -> Vec<Finding> {
        let (setting, mut findings) = (self.setting(Some(piece.stay), count), Vec::new());
        let built = |finding, count: BigDecimal, piece: &Piece| Finding {
            stays: vec![piece.stay],
            built_quantity: piece.count.as_ref().map(|_| plain(&count)),
            ..finding
        };
        while piece.left > BigDecimal::zero()
            && let Some((at, grounds)) = self.likeliest(piece, setting, places)
        {
            let taken = places[at].take(piece);
            places[at].others += &taken;
            let finding = self.finding(Kind::OtherPart, Some(&places[at]), setting, grounds);
            findings.push(built(finding, taken, piece));
        }
        if !piece.left.is_zero() && piece.place.is_none() {
            let finding =
                self.finding(Kind::Extra, None, setting, self.covers.extra(setting, piece.goods));
            findings.push(built(finding, piece.left.clone(), piece));
        }
        findings
    }

    /// The place for which some document names the piece's part; or else one that it evidently fills.
    fn likeliest(
        &self,
        piece: &Piece,
        setting: Setting,
        places: &[Place],
    ) -> Option<(usize, Vec<Ground>)> {
        let open = || {
            places.iter().enumerate().filter(|(at, it)| Some(*at) != piece.place && it.has_room())
        };
        let concerned = self.covers.concern(piece.goods).then(open).into_iter().flatten();
        let named =
            concerned.map(|(at, it)| (at, self.covers.other_part(setting, it.slot, piece.goods)));
        let named = named.filter(|(at, grounds)| {
            grounds.first().is_some_and(|first| {
                first.doubt.is_none() || first.document.is_some() || places[*at].is_tracked
            })
        });
        let evident = || {
            let open = || open().filter(|_| piece.place.is_none());
            let related = |(at, it): (usize, &Place)| {
                Some((at, vec![self.covers.succession(it.slot, piece.goods)?]))
            };
            let is_evident = |(_, place): &(usize, &Place)| self.is_evident(piece, place);
            open()
                .find_map(related)
                .or_else(|| open().find(is_evident).map(|(at, _)| (at, Vec::new())))
        };
        named.min_by_key(|(_, grounds)| grounds[0].doubt.is_some()).or_else(evident)
    }

    /// It once was the designed part, the design has it there for others, or it is at the position
    /// of a part that is tracked.
    fn is_evident(&self, piece: &Piece, place: &Place) -> bool {
        let (fleet, stay) = (self.fleet, &self.fleet.stays[piece.stay]);
        let is_designed = |goods: &Goods| place.slot.options.iter().any(|it| is_part(it.0, goods));
        let is_there = |position: &Text| {
            let mut earlier = fleet.units[stay.holder].contents.iter().map(|at| &fleet.stays[*at]);
            place.slot.find_numbers.contains(&position)
                || earlier.any(|it| {
                    it.record.position.as_ref() == Some(position)
                        && it.span.until.is_some()
                        && it.span.until == stay.span.from
                        && is_designed(&it.record.goods)
                })
        };
        let own = stay.unit.map(|unit| &fleet.units[unit]);
        let mut replaced = own.into_iter().flat_map(|it| &it.swaps).map(|at| &fleet.swaps[*at]);
        replaced.any(|swap| swap.new == stay.unit && is_designed(&swap.record.old))
            || place.slot.otherwise.iter().any(|it| goods::is_same_item(it, piece.goods))
            || place.is_tracked && stay.record.position.as_ref().is_some_and(is_there)
    }

    /// `None` where other parts fill it, which have findings of their own.
    fn settle(&self, at: usize, place: &Place, pieces: &[Piece]) -> Option<Finding> {
        let own = || place.pieces.iter().map(|at| &pieces[*at]);
        let surplus: BigDecimal = own().filter(|it| it.place == Some(at)).map(|it| &it.left).sum();
        let (count, is_empty) = (&place.own + &surplus, place.pieces.is_empty());
        let kind = match (place.short().is_zero() || !place.is_tracked, is_empty) {
            (false, true) if place.others.is_zero() => Kind::Missing,
            (false, _) => Kind::OtherQuantity,
            (true, false) if !surplus.is_zero() => Kind::OtherQuantity,
            (true, false) if place.is_tracked => Kind::Same,
            (true, _) if !place.is_tracked && place.others.is_zero() => Kind::NotTracked,
            (true, _) => return None,
        };
        let count = count
            + if kind == Kind::OtherQuantity { place.others.clone() } else { BigDecimal::zero() };
        let setting = self.setting(None, &count);
        let grounds = kind.is_difference().then(|| self.covers.other_count(setting, place.slot));
        let is_counted = !place.is_uncounted && (kind != Kind::NotTracked || !is_empty);
        let mut finding = Finding {
            stays: own().map(|piece| piece.stay).collect(),
            built_quantity: is_counted.then(|| plain(&count)),
            ..self.finding(kind, Some(place), setting, grounds.unwrap_or_default())
        };
        if finding.is_uncovered() && !place.slot.has_sure_count() {
            finding.kind = Kind::Unclear;
        }
        Some(finding)
    }
}

/// Gives a slot the pieces of its own parts. Of alternatives, the first that is there sets the count.
fn fill<'a>(
    slot: &'a Slot<'a>,
    at: usize,
    pieces: &mut [Piece],
    is_tracked: impl Fn(&Part) -> bool,
) -> Place<'a> {
    let is_there =
        |part: &Part| pieces.iter().any(|it| !it.left.is_zero() && is_part(part, it.goods));
    let (part, need) = slot.options.iter().find(|it| is_there(it.0)).unwrap_or(&slot.options[0]);
    // An alternative that is not tracked may be the one that is there.
    let is_tracked = if is_there(part) {
        is_tracked(part)
    } else {
        slot.options.iter().all(|it| is_tracked(it.0))
    };
    let (own, others) = Default::default();
    let mut place = Place {
        slot,
        part,
        need,
        is_tracked,
        pieces: Vec::new(),
        own,
        others,
        is_uncounted: false,
    };
    for (index, piece) in pieces.iter_mut().enumerate() {
        if !piece.left.is_zero() && slot.options.iter().any(|it| is_part(it.0, piece.goods)) {
            let taken = place.take(piece);
            place.own += taken;
            place.pieces.push(index);
            piece.place = Some(at);
        }
    }
    place
}
