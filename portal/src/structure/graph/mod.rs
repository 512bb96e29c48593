//! One structure: each assembly once, with the one list that counts.

mod builder;
mod remarks;

use std::collections::BTreeSet;
use std::sync::Arc;

use pdml_toolkit::Text;
use pdml_toolkit::access::definitions::Parameter;
use pdml_toolkit::access::structure::Line;

use super::configuration::{Configuration, Given, PLAIN, Status, Verdict};
use super::effectivity::{Bases, limits};
use super::identity::{Kind, Thing};
use super::lists::{Entry, List};
use super::wording::{cycle, first_of};
use super::{Day, Refusal, order};
use crate::Problem;

pub(super) struct Graph {
    /// Level by level.
    pub nodes: Vec<Node>,
    /// How many of the first nodes are tops.
    pub tops: usize,
    /// Each node after those that count below it.
    pub upwards: Vec<usize>,
    pub day: Day,
    pub has_excluded_lines: bool,
    /// Whether another day could give another structure.
    pub is_dated: bool,
    /// By which of them lines hold for some units only.
    pub bases: Bases,
    /// Those of the top, if there is one.
    pub variants: Vec<Text>,
    pub parameters: Vec<Parameter>,
    /// On the order, if there is one.
    pub verdict: Option<Verdict>,
    pub warnings: Vec<String>,
    /// What the reader has yet to choose.
    pub choices: Vec<String>,
    pub cycles: Vec<String>,
    /// The references and the rows that could not be resolved.
    pub unresolved: Vec<String>,
}

#[derive(Default)]
pub(super) struct Node {
    pub thing: Thing,
    pub name: Option<Text>,
    pub uses: Vec<Use>,
    /// The labels of its list and of those that equal it.
    pub lists: Vec<String>,
    /// All its lists, and the places of those that were left to choose from, the equal together.
    pub all_lists: Arc<[List]>,
    pub options: Vec<Vec<usize>>,
    /// Whose number it may be, if it was not followed.
    pub issuers: Vec<Text>,
    /// The revision that its list is for.
    pub revision: Option<Text>,
    configuration: Option<Arc<Configuration>>,
    /// What is wrong with its conditional rows. Each follows its name.
    pub faults: Vec<String>,
    /// Whether it has other lists, which differ from this one.
    pub is_disputed: bool,
    /// Whether it has several issuers, and was not followed to their lists.
    pub is_unfollowed: bool,
    /// Whether two sites' records were taken for it that share only its number.
    pub by_number_alone: bool,
    /// The sites that named it, and whether without a CAGE code.
    named_by: Vec<(Text, bool)>,
}

#[derive(Clone)]
pub(super) struct Use {
    pub entry: Entry,
    pub child: usize,
    /// By which it holds for some units only, where that was not given.
    pub open: Bases,
    /// Whether its condition waits for a parameter's value, and whether its assignments do.
    pub depends_on_order: bool,
    pub is_unsettled: bool,
    pub closes_cycle: bool,
}

/// How a line, or the request, names a part.
#[derive(Clone, Default, PartialEq, Eq, Hash)]
pub(super) struct Call {
    pub revision: Option<Text>,
    pub variant: Option<Text>,
    pub given: Given,
}

impl Graph {
    fn empty(day: Day) -> Self {
        let (nodes, upwards) = (Vec::new(), Vec::new());
        let [warnings, choices, cycles, unresolved] = [const { Vec::new() }; 4];
        Self {
            nodes,
            tops: 0,
            upwards,
            day,
            has_excluded_lines: false,
            is_dated: false,
            bases: Bases::default(),
            variants: Vec::new(),
            parameters: Vec::new(),
            verdict: None,
            warnings,
            choices,
            cycles,
            unresolved,
        }
    }

    /// Whether something in it is the reader's to choose or to put right.
    pub fn is_open(&self) -> bool {
        !self.choices.is_empty() || !self.unresolved.is_empty() || self.is_invalid()
    }

    pub fn is_invalid(&self) -> bool {
        self.verdict.as_ref().is_some_and(|verdict| verdict.status == Status::Invalid)
    }

    /// An invalid order has no list. Where sites are missing, it may only seem so.
    pub fn refuse_invalid_order(&self, lacks: &[String]) -> Result<(), Refusal> {
        match self.verdict.as_ref().filter(|_| self.is_invalid()) {
            None => Ok(()),
            Some(verdict) if lacks.is_empty() => Err(Refusal::InvalidOrder(verdict.sentence())),
            Some(_) => Err(Problem::Incomplete(lacks.join(" ")).into()),
        }
    }

    /// Each line once, with its assembly.
    pub fn uses(&self) -> impl Iterator<Item = (&Node, &Use)> {
        self.nodes.iter().flat_map(|node| node.uses.iter().map(move |used| (node, used)))
    }

    /// A `REF` line may well point back at the assembly above, and is no cycle.
    fn find_cycles(&mut self) {
        let counted = |node: &Node| {
            let uses = node.uses.iter().filter(|used| used.entry.quantity.is_counted());
            let mut children: Vec<usize> = uses.map(|used| used.child).collect();
            children.sort_unstable();
            children.dedup();
            children
        };
        let edges: Vec<Vec<usize>> = self.nodes.iter().map(counted).collect();
        let (mut closing, mut cycles) = (BTreeSet::new(), Vec::new());
        let walk = order::walk(&edges, |path| {
            closing.insert((path[path.len() - 1], path[0]));
            cycles.push(cycle(path.iter().map(|at| &self.nodes[*at].thing)));
        });
        for (at, node) in self.nodes.iter_mut().enumerate() {
            for used in node.uses.iter_mut().filter(|used| used.entry.quantity.is_counted()) {
                used.closes_cycle = closing.contains(&(at, used.child));
            }
        }
        (self.upwards, self.cycles) = (walk.upwards, first_of(cycles, "cycles"));
    }
}

impl Use {
    pub fn line(&self) -> &Line {
        &self.entry.line
    }

    /// Its condition, unless that is known to hold.
    pub fn condition(&self) -> Option<&Text> {
        self.line().terms().condition.as_ref().filter(|_| self.depends_on_order)
    }

    /// Its assignments, unless all their values are known.
    pub fn assignments(&self) -> Option<&Text> {
        self.line().terms().assignments.as_ref().filter(|_| self.is_unsettled)
    }

    /// For which units and orders it holds, in words.
    pub fn limits(&self) -> Vec<String> {
        let line = self.line();
        let mut limits = limits(line.usable_on.as_ref(), &line.serials, line.terms());
        limits.extend(self.condition().map(|condition| format!("if {condition}")));
        limits
    }

    pub fn counts(&self) -> bool {
        self.entry.quantity.is_counted() && !self.closes_cycle
    }
}

impl Node {
    pub fn configuration(&self) -> &Configuration {
        self.configuration.as_deref().unwrap_or(&PLAIN)
    }

    /// The revision and the variant that it was resolved to, and its parameters' values.
    pub fn words(&self) -> Vec<String> {
        let own = self.configuration();
        own.revision.iter().map(|it| format!("revision {it}")).chain(own.words()).collect()
    }

    /// Such as `12345 (revision B, variant V3)`.
    pub fn in_full(&self) -> String {
        match self.words().join(", ").as_str() {
            "" => self.thing.to_string(),
            words => format!("{} ({words})", self.thing),
        }
    }

    /// The list that counts.
    pub fn list(&self) -> Option<&List> {
        self.all_lists.get(*self.options.first()?.first()?)
    }

    /// What settles its choice, and no other assembly's.
    pub fn preference(&self, name: &str) -> String {
        format!("{}: {name}", self.thing)
    }

    /// The label of each list or issuer that is left to choose, and the preference that takes it.
    pub fn offers(&self) -> Vec<(String, String)> {
        let lists = self.options.iter().filter(|_| self.is_disputed).map(|equal| {
            let label = &self.all_lists[equal[0]].label;
            (label.clone(), self.preference(label))
        });
        let issuers = self.issuers.iter().map(|cage| format!("{cage} {}", self.thing.number));
        lists.chain(issuers.map(|it| (it.clone(), it))).collect()
    }

    fn note_mention(&mut self, site: &Text, is_bare: bool) {
        let is_link =
            |(other, other_is_bare): &(Text, bool)| other != site && (is_bare || *other_is_bare);
        self.by_number_alone |= self.thing.kind == Kind::Part && self.named_by.iter().any(is_link);
        if !self.named_by.iter().any(|(other, was_bare)| other == site && *was_bare == is_bare) {
            self.named_by.reserve_exact(1);
            self.named_by.push((site.clone(), is_bare));
        }
    }
}

/// A preference such as `DOOR: plant` is for one assembly, and there comes before the others.
pub(super) fn preferences_for(thing: &Thing, preferences: &[String]) -> Vec<String> {
    let own = preferences.iter().filter_map(|it| scoped(thing, it).map(str::to_owned));
    own.chain(preferences.iter().cloned()).collect()
}

fn scoped<'a>(thing: &Thing, preference: &'a str) -> Option<&'a str> {
    let names = preference.contains(": ").then(|| [thing.to_string(), thing.title()])?;
    names.iter().find_map(|name| preference.strip_prefix(name.as_str())?.strip_prefix(": "))
}
