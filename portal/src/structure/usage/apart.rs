//! The lines that call for a part and are no use of it, and the choices that could make them one.

use std::collections::{BTreeMap, BTreeSet, HashMap, HashSet};

use pdml_toolkit::Text;
use pdml_toolkit::access::structure::Line;

use super::super::comparison::{Field, rows};
use super::super::effectivity::{Effectivity, lots};
use super::super::graph::Node;
use super::super::identity::{Identity, Kind, Thing};
use super::super::lists::{Entry, List};
use super::super::quantity::{Quantity, measure};
use super::{How, Usage};
use crate::authority::Standing;

#[derive(PartialEq, Eq)]
pub(in crate::structure) struct Apart {
    pub parent: Thing,
    pub name: Option<Text>,
    pub child: Thing,
    pub quantity: String,
    pub unit: Option<Text>,
    pub site: Text,
    /// The label of its list, or its site.
    pub list: String,
    pub standing: Standing,
    pub reason: String,
}

impl Apart {
    pub(super) fn of_stand_in(parent: &Node, child: &Thing, how: How, site: &Text) -> Self {
        let own = parent.all_lists.iter().find(|list| list.site == *site);
        Self {
            parent: parent.thing.clone(),
            name: parent.name.clone(),
            child: child.clone(),
            quantity: String::new(),
            unit: None,
            site: site.clone(),
            list: site.to_string(),
            standing: own.map(|list| list.standing.clone()).unwrap_or_default(),
            reason: format!("{} for a line that does not count", how.word()),
        }
    }

    fn of(parent: &Node, child: &Thing, line: &Line, list: Option<&List>, reason: String) -> Self {
        Self {
            parent: parent.thing.clone(),
            name: parent.name.clone(),
            child: child.clone(),
            quantity: Quantity::of(line).to_string(),
            unit: measure(line),
            site: line.source.clone(),
            list: list.map_or_else(|| line.source.to_string(), |list| list.label.clone()),
            standing: list.map(|list| list.standing.clone()).unwrap_or_default(),
            reason,
        }
    }
}

/// It says what a figure shows, and not how many, nor under what.
fn is_index(list: &List) -> bool {
    list.name.figure.is_some() && list.entries.iter().all(|entry| entry.line.quantity.is_none())
}

impl Usage {
    pub(super) fn set_apart(
        &mut self,
        identity: Identity,
        effectivity: Effectivity,
        mut apart: Vec<Apart>,
    ) {
        let (nodes, reached) = (&self.nodes, self.reached());
        apart.retain(|it| reached.contains(&it.child));
        let mut quantities: HashMap<(&Thing, &Thing), BTreeSet<String>> = HashMap::new();
        for link in &self.links {
            let pair = (&nodes[link.parent].thing, &nodes[link.child].thing);
            let own = self.line_of(link).filter(|_| !link.how.stands_in());
            quantities.entry(pair).or_default().extend(own.map(|it| Field::Quantity.of(&it.entry)));
        }
        let mut assemblies: BTreeMap<&Thing, Vec<&Node>> = BTreeMap::new();
        for node in nodes {
            assemblies.entry(&node.thing).or_default().push(node);
        }
        for (thing, own) in assemblies {
            for (at, list) in own[0].all_lists.iter().enumerate() {
                let counts = |node: &&Node| node.options.first().is_some_and(|it| it.contains(&at));
                if own.iter().any(counts) {
                    let is_idle = |it: &&Entry| {
                        reached.contains(&it.held) && !quantities.contains_key(&(thing, &it.held))
                    };
                    for Entry { line, held, .. } in list.entries.iter().filter(is_idle) {
                        apart.extend(line.terms().condition.as_ref().map(|condition| {
                            let reason =
                                format!("wherever that is used, {condition} does not hold");
                            Apart::of(own[0], held, line, Some(list), reason)
                        }));
                    }
                    continue;
                }
                if is_index(list) && reached.contains(thing) {
                    continue;
                }
                for entry in list.entries.iter().filter(|entry| reached.contains(&entry.held)) {
                    let linked = quantities.get(&(thing, &entry.held));
                    if !linked.is_some_and(|it| it.contains(&Field::Quantity.of(entry))) {
                        let reason = not_taken(&own, at, linked.is_some());
                        apart.push(Apart::of(own[0], &entry.held, &entry.line, Some(list), reason));
                    }
                }
            }
            let lines = identity.lines_of(thing).into_iter().map(|filed| &filed.line);
            for line in lines.filter(|line| !effectivity.admits(line)) {
                let held = identity.held(line);
                if reached.contains(&held) && !quantities.contains_key(&(thing, &held)) {
                    apart.push(Apart::of(own[0], &held, line, None, not_in_effect(line)));
                }
            }
        }

        let mut undecided: Vec<usize> =
            (0..nodes.len()).filter(|at| is_open(&nodes[*at], &reached)).collect();
        let namesakes = namesakes(nodes, &reached);
        for node in nodes {
            for used in node.uses.iter().filter(|used| namesakes.contains(&used.child)) {
                let reason = "the number has several issuers, and may be another's".to_owned();
                apart.push(Apart::of(node, &used.entry.held, used.line(), node.list(), reason));
            }
        }
        apart.sort_by(|one, other| {
            one.parent.order(&other.parent).then(one.child.order(&other.child))
        });
        apart.dedup();

        // Whose the number is where it has no CAGE code is the reader's to say.
        let numbers: HashSet<Text> =
            namesakes.iter().map(|at| nodes[*at].thing.number.clone()).collect();
        for (at, node) in self.nodes.iter_mut().enumerate() {
            let is_involved = namesakes.contains(&at) || self.levels[at].is_some();
            if is_involved && node.thing.local_to.is_some() && numbers.contains(&node.thing.number)
            {
                node.issuers = identity.issuers(&node.thing.number).into_iter().cloned().collect();
                undecided.push(at);
            }
        }
        undecided.sort_by(|one, other| self.nodes[*one].thing.order(&self.nodes[*other].thing));
        undecided.dedup_by(|one, other| one == other);
        (self.apart, self.undecided) = (apart, undecided);
    }
}

/// Whether the lists that are left to choose from differ on the way to what is sought.
fn is_open(node: &Node, reached: &HashSet<&Thing>) -> bool {
    let Some(first) = node.list().filter(|_| node.is_disputed) else { return false };
    let rivals = node.options.iter().skip(1).map(|equal| &node.all_lists[equal[0]]);
    let mut rivals = rivals.filter(|list| !(is_index(list) && reached.contains(&node.thing)));
    rivals.any(|rival| {
        let rows = rows(first, rival);
        rows.iter().any(|row| row.alters_totals() && reached.contains(&row.entry().held))
    })
}

/// The nodes that are held, and may be one that was reached but for a missing CAGE code.
fn namesakes(nodes: &[Node], reached: &HashSet<&Thing>) -> HashSet<usize> {
    let mut has_bare: HashMap<&Text, bool> = HashMap::new();
    for thing in reached.iter().filter(|thing| thing.kind == Kind::Part) {
        *has_bare.entry(&thing.number).or_default() |= thing.local_to.is_some();
    }
    let held = nodes.iter().flat_map(|node| &node.uses).map(|used| used.child);
    let alike = held.filter(|at| {
        let thing = &nodes[*at].thing;
        thing.kind == Kind::Part
            && !reached.contains(thing)
            && has_bare.get(&thing.number).is_some_and(|bare| *bare || thing.local_to.is_some())
    });
    alike.collect()
}

/// Why the list at `at` counts for none of an assembly's nodes.
fn not_taken(nodes: &[&Node], at: usize, is_linked: bool) -> String {
    let list = &nodes[0].all_lists[at];
    let is_of_site = |node: &&Node| node.list().is_some_and(|it| it.site == list.site);
    let fault = if is_linked { "has another quantity" } else { "does not have it" };
    if nodes
        .iter()
        .any(|node| node.is_disputed && node.options.iter().flatten().any(|it| *it == at))
    {
        format!("the lists differ, and the first {fault}")
    } else if let Some(master) = list.standing.master() {
        format!("the master at {master} {fault}")
    } else if nodes.iter().all(|node| node.configuration().failure.is_some()) {
        "no revision or variant of that could be taken".to_owned()
    } else if list.name.assembly_variant.is_some()
        && nodes.iter().any(|node| node.revision == list.name.assembly_revision)
    {
        format!("the variant in use {fault}")
    } else if list.name.assembly_revision.is_some() && nodes.iter().any(is_of_site) {
        format!("the revision in use {fault}")
    } else {
        format!("the chosen list {fault}")
    }
}

fn not_in_effect(line: &Line) -> String {
    let limits = [
        ("from", &line.dates.first),
        ("until", &line.dates.last),
        ("removed on", &line.removed),
        ("from serial", &line.serials.first),
        ("up to serial", &line.serials.last),
        ("for lots", &Some(Text::from(lots(line.terms()))).filter(|it| !it.is_empty())),
        ("usable on", &line.usable_on),
    ];
    let limits = limits.iter().filter_map(|(lead, it)| Some(format!("{lead} {}", it.as_ref()?)));
    format!("not in effect ({})", limits.collect::<Vec<_>>().join(", "))
}
