//! Which of the records that give a serial are about one unit.

use std::collections::BTreeSet;

use pdml_toolkit::access::structure::Goods;
use pdml_toolkit::access::units::Exchange;

use super::goods::number;
use crate::structure::may_be;

#[derive(Default)]
pub(super) struct Bearer {
    /// One for each part number that it has had, with the most that is said of that.
    pub names: Vec<Goods>,
    pub mentions: Vec<Goods>,
    /// Its records fit several other bearers, and do not say which.
    pub is_vague: bool,
}

/// A unit keeps its serial through a retrofit. Under maintenance, an equal serial is chance.
pub(super) fn is_retrofit(Exchange { old, new, reason, .. }: &Exchange) -> bool {
    let is_maintenance = reason.as_ref().is_some_and(|it| it.to_lowercase().contains("mainten"));
    old.serial.is_some() && old.serial == new.serial && (!is_maintenance || may_be(old, new))
}

/// The units among the mentions of one serial. `retrofits` are each an old name and a new one.
pub(super) fn among(mentions: BTreeSet<&Goods>, retrofits: &[[&Goods; 2]]) -> Vec<Bearer> {
    let (mut bearers, mut placed) = (Vec::<Bearer>::new(), BTreeSet::new());
    // First, so that a record with the serial alone fits one unit and not each of its names.
    for ends in retrofits.iter().filter(|ends| ends.iter().all(|end| number(end).is_some())) {
        let [old, new] = ends.map(|end| {
            let known = bearers.iter().position(|bearer| bearer.mentions.contains(end));
            placed.insert(end);
            known.unwrap_or_else(|| place(&mut bearers, end))
        });
        if old != new && !bearers[old].is_vague && !bearers[new].is_vague {
            let mut later = bearers.remove(old.max(new));
            bearers[old.min(new)].names.append(&mut later.names);
            bearers[old.min(new)].mentions.append(&mut later.mentions);
        }
    }
    let mut rest = Vec::from_iter(mentions);
    rest.retain(|mention| !placed.contains(mention));
    rest.sort_by_key(|unit| (unit.number.is_none(), unit.cage.is_none(), unit.nsn.is_none()));
    for mention in rest {
        place(&mut bearers, mention);
    }
    bearers
}

fn place(bearers: &mut Vec<Bearer>, mention: &Goods) -> usize {
    let mut fitting = (0..bearers.len()).filter(|at| {
        !bearers[*at].is_vague && bearers[*at].names.iter().any(|name| may_be(name, mention))
    });
    let (first, second) = (fitting.next(), fitting.next());
    let (Some(at), None) = (first, second) else {
        let (names, mentions) = (vec![mention.clone()], vec![mention.clone()]);
        bearers.push(Bearer { names, mentions, is_vague: second.is_some() });
        return bearers.len() - 1;
    };
    let mut names = bearers[at].names.iter_mut().filter(|name| may_be(name, mention));
    if let (Some(name), None) = (names.next(), names.next()) {
        name.number = name.number.take().or(mention.number.clone());
        name.cage = name.cage.take().or(mention.cage.clone());
        name.nsn = name.nsn.take().or(mention.nsn.clone());
    }
    bearers[at].mentions.push(mention.clone());
    at
}
