//! From an item, by its steps, to all that can be ordered for it.

use std::collections::{HashSet, VecDeque};

use serde::Serialize;

use super::catalogue::Catalogue;
use super::entry::Entry;
use super::step::{Step, Via};
use super::testimony::{Note, Witness};
use crate::overview::capitalised;

#[derive(Default)]
pub(super) struct Walk<'a> {
    /// Each by its shortest route, the nearest first.
    pub reached: Vec<Stop<'a>>,
    /// The routes that lead to nothing.
    pub dead_ends: Vec<Note>,
    /// Whether a route ends only because no more is known, or was followed.
    pub is_open: bool,
}

pub(super) struct Stop<'a> {
    pub entry: &'a Entry,
    pub route: Vec<Hop>,
    /// The identities of the items before it.
    passed: Vec<&'a str>,
}

#[derive(Debug, Clone, Serialize)]
pub(crate) struct Hop {
    pub via: Via,
    pub from: String,
    pub to: String,
    pub text: String,
    pub sites: Vec<Witness>,
}

impl<'a> Walk<'a> {
    /// As a `last_resort`, it also takes the options of items that cannot be ordered.
    pub fn from(root: &'a Entry, catalogue: &'a Catalogue, last_resort: bool) -> Self {
        let (mut walk, mut seen) = (Self::default(), HashSet::from([&root.label.identity]));
        let mut queue =
            VecDeque::from([Stop { entry: root, route: Vec::new(), passed: Vec::new() }]);
        while let Some(stop) = queue.pop_front() {
            let entry = stop.entry;
            let options = entry.options.iter().filter(|_| last_resort && !entry.is_orderable);
            let mut targets = Vec::new();
            for step in entry.steps.iter().chain(options) {
                match catalogue.items(&step.to) {
                    Some(items) if !items.is_empty() => {
                        targets.extend(items.iter().map(|item| (step, &**item)));
                    }
                    found => {
                        let why =
                            if found.is_some() { "was not found" } else { "was not followed" };
                        walk.is_open = true;
                        walk.end(
                            "not_followed",
                            &Hop::of(entry, step, None),
                            &format!("That {why}."),
                        );
                    }
                }
            }
            if targets.iter().any(|(step, next)| step.suits(&next.lines)) {
                targets.retain(|(step, next)| step.suits(&next.lines));
            }
            let passed = [&stop.passed[..], &[entry.label.identity.as_str()]].concat();
            for &(step, next) in &targets {
                let hop = Hop::of(entry, step, Some(next));
                if passed.contains(&next.label.identity.as_str()) {
                    walk.end("loop", &hop, "That leads round in a circle.");
                } else if seen.insert(&next.label.identity) {
                    let route = [&stop.route[..], &[hop]].concat();
                    queue.push_back(Stop { entry: next, route, passed: passed.clone() });
                }
            }
            walk.is_open |= !entry.is_orderable && entry.has_gap || !entry.is_complete;
            if entry.is_orderable {
                walk.reached.push(stop);
            } else if let Some(hop) = stop.route.last().filter(|_| entry.steps.is_empty()) {
                let reasons: Vec<&str> = entry.reasons.iter().map(|it| it.text.as_str()).collect();
                let mut hop = hop.clone();
                hop.sites.extend(entry.reasons.iter().flat_map(|it| it.sites.clone()));
                hop.sites = super::testimony::united(&hop.sites);
                walk.end(
                    "dead_end",
                    &hop,
                    &format!("That leads no further. {}", reasons.join(" ")),
                );
            }
        }
        // Branches that replace each other pass no item twice, and still lead nowhere.
        if walk.reached.is_empty() && walk.dead_ends.is_empty() && !root.steps.is_empty() {
            walk.dead_ends.push(Note::own("loop", "What takes its place leads round in a circle."));
        }
        walk
    }

    fn end(&mut self, code: &'static str, hop: &Hop, why: &str) {
        let note = Note { code, text: format!("{} {why}", hop.text), sites: hop.sites.clone() };
        if !self.dead_ends.contains(&note) {
            self.dead_ends.push(note);
        }
    }
}

impl Hop {
    fn of(from: &Entry, step: &Step, to: Option<&Entry>) -> Self {
        let named = &step.to.number;
        let nsn = to.and_then(|to| to.label.nsn.as_ref());
        // A stock number may be named by its NIIN alone.
        let words = match nsn {
            Some(nsn) if nsn.ends_with(named.as_str()) && named.len() > 8 => nsn.clone(),
            Some(nsn) => format!("{named}, stock number {nsn}"),
            None => named.clone(),
        };
        let mut detail = step.detail.clone();
        if step.to.is_bare && to.is_some_and(|to| to.has_namesake) {
            detail.push("matched by number alone".to_owned());
        }
        let detail = Some(detail.join("; ")).filter(|detail| !detail.is_empty());
        let detail = detail.map(|detail| format!(" ({detail})")).unwrap_or_default();
        let subject = capitalised(&from.label.words());
        Self {
            via: step.via,
            from: from.label.number.clone(),
            to: to.map_or(named, |to| &to.label.number).clone(),
            text: format!("{subject} {} {words}{detail}.", step.via.verb()),
            sites: step.sites.clone(),
        }
    }
}
