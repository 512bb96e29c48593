//! What could not be resolved in a structure, and whether its order is valid.

use std::collections::BTreeSet;

use serde::Serialize;

use super::super::graph::{Node, Use};
use super::super::wording::{first_of, some_of};
use super::super::{Caller, Setting, order};

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
pub(in crate::structure) enum Status {
    Valid,
    /// No constraint is false, but something is undecided.
    Incomplete,
    Invalid,
}

#[derive(Serialize)]
pub(in crate::structure) struct Verdict {
    pub status: Status,
    /// With the defaults.
    pub values: Vec<Setting>,
    pub undecided: Vec<String>,
    /// In whole sentences.
    #[serde(skip)]
    pub breaches: Vec<String>,
}

impl Verdict {
    /// The first node is the one that was ordered. `unset` are the parameters of those below it
    /// that no line sets.
    pub fn of(nodes: &[Node], unset: &BTreeSet<String>) -> Option<Self> {
        let top = nodes.first()?.configuration();
        if top.failure.is_some() {
            return None;
        }
        let breaches = breaches(nodes, 1);
        let mut undecided: Vec<String> = top.undecided().map(ToString::to_string).collect();
        undecided.extend(unset.iter().cloned());
        let status = match (breaches.is_empty(), undecided.is_empty()) {
            (false, _) => Status::Invalid,
            (true, false) => Status::Incomplete,
            (true, true) => Status::Valid,
        };
        let values = top
            .decided()
            .map(|(name, value)| Setting { name: name.to_string(), value: value.to_string() });
        Some(Self { status, values: values.collect(), undecided, breaches })
    }

    pub fn sentence(&self) -> String {
        match self.status {
            Status::Valid => "The order is valid and complete.".to_owned(),
            Status::Incomplete => format!(
                "The order is valid so far, but incomplete. Still without a value: {}.",
                some_of(&self.undecided)
            ),
            Status::Invalid => format!("The order is invalid. {}", self.breaches.join(" ")),
        }
    }
}

/// Those of the items that are sure to be built. One under an open condition may never be.
fn breaches(nodes: &[Node], tops: usize) -> Vec<String> {
    if nodes.iter().all(|node| node.configuration().breaches.is_empty()) {
        return Vec::new();
    }
    let sure = |node: &Node| {
        node.uses.iter().filter(|used| !used.depends_on_order).map(|used| used.child).collect()
    };
    let (edges, mut is_sure): (Vec<Vec<usize>>, _) =
        (nodes.iter().map(sure).collect(), vec![false; nodes.len()]);
    (0..tops).for_each(|top| order::reach(&edges, top, &mut is_sure));
    let built = nodes.iter().zip(is_sure).filter(|(_, is_sure)| *is_sure);
    let sentences = built.flat_map(|(node, _)| {
        let breaches = node.configuration().breaches.iter();
        breaches.map(|breach| format!("{} {breach}.", node.thing))
    });
    first_of(sentences, "breaches")
}

/// A sentence for each reference and each row that fails, at the nodes that matter. Below the first
/// `unordered_tops`, values that break a rule are the lines' fault. Unless the tops `are_named`, one
/// with no revision in effect is no fault.
pub(in crate::structure) fn unresolved(
    nodes: &[Node],
    unordered_tops: usize,
    are_named: bool,
    caller: Caller,
    matters: &dyn Fn(&Node) -> bool,
) -> Vec<String> {
    let is_faulty = |node: &Node| node.configuration().failure.is_some() || !node.faults.is_empty();
    let mut sentences = breaches(nodes, unordered_tops);
    if !nodes.iter().any(is_faulty) {
        return sentences;
    }
    let mut places: Vec<Option<(&Node, &Use)>> = vec![None; nodes.len()];
    for node in nodes {
        for used in &node.uses {
            places[used.child].get_or_insert((node, used));
        }
    }
    for (node, place) in nodes.iter().zip(places).filter(|it| is_faulty(it.0) && matters(it.0)) {
        // Values that are not allowed may well leave a position empty.
        if node.configuration().breaches.is_empty() {
            sentences.extend(node.faults.iter().map(|it| format!("{} {it}.", node.in_full())));
        }
        let Some(failure) = &node.configuration().failure else { continue };
        if place.is_none() && !are_named && failure.is_lapse() {
            continue;
        }
        let (thing, cause) = (&node.thing, &failure.cause);
        let lead = place.map_or(thing.to_string(), |(parent, used)| {
            let item = used.line().find_number.as_ref().map(|it| format!(" at position {it}"));
            let (parent, item) = (parent.in_full(), item.unwrap_or_default());
            format!("{parent} calls{item} for {thing}, which")
        });
        let option = |choice: &str| match place {
            None => caller.option(failure.matter, choice),
            Some(_) => caller.option("prefer", &node.preference(choice)),
        };
        let advice = match failure.choices.first().filter(|_| caller != Caller::Page) {
            Some(choice) => format!(" Choose one, as with {}.", option(choice)),
            None => String::new(),
        };
        sentences.push(format!("{lead} {cause}.{advice}"));
    }
    first_of(sentences, "faults")
}
