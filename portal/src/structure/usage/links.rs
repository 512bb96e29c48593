//! From a graph that was built downwards, the links that lead up from what is sought.

use std::collections::{BTreeSet, HashMap, VecDeque};

use pdml_toolkit::access::stand_ins::StandIn;
use pdml_toolkit::access::structure::Goods;

use super::super::graph::{Graph, Node, Use};
use super::super::identity::{Identity, Thing};
use super::super::quantity::Quantity;
use super::super::subject::sorted;
use super::super::wording::{cycle, first_of};
use super::super::{Request, order};
use super::{Apart, How, Link, Sought, Usage};

/// All that may lead to what is sought.
pub(super) struct Web {
    pub nodes: Vec<Node>,
    pub is_dated: bool,
    /// For each node, the links to what holds it.
    pub holders: Vec<Vec<Link>>,
    /// Stand-ins that go with no list that counts.
    pub refused: Vec<Apart>,
}

/// The nodes that these links lead up to, each once.
pub(super) fn parents<'a>(links: impl Iterator<Item = &'a Link>) -> Vec<usize> {
    let followed = links.filter(|link| link.how != How::Reference);
    Vec::from_iter(followed.map(|link| link.parent).collect::<BTreeSet<_>>())
}

impl Web {
    pub fn of(identity: Identity, sought: &Sought, request: &Request) -> Self {
        let (things, order) = candidates(identity, sought);
        let highest_first: Vec<&Thing> = order.iter().map(|at| &things[*at]).collect();
        let (nodes, is_dated) = Graph::through(identity, &highest_first, request);
        let mut holders: Vec<Vec<Link>> = nodes.iter().map(|_| Vec::new()).collect();
        for (parent, node) in nodes.iter().enumerate() {
            for (at, used) in node.uses.iter().enumerate() {
                let (child, site) = (used.child, used.line().source.clone());
                let (how, line) = (how(used), Some(at));
                holders[child].push(Link { parent, child, how, line, site, closes_cycle: false });
            }
        }
        let mut web = Self { nodes, is_dated, holders, refused: Vec::new() };
        let mut by_thing: HashMap<Thing, Vec<usize>> = HashMap::new();
        for (at, node) in web.nodes.iter().enumerate() {
            by_thing.entry(node.thing.clone()).or_default().push(at);
        }
        for stand_in in identity.lines.stand_ins.values().flatten() {
            let nodes = |goods: &Goods| {
                let thing = identity.of(&stand_in.source, goods, false);
                by_thing.get(&thing).map_or(&[][..], Vec::as_slice)
            };
            let (usual, assembly) = (stand_in.usual.as_ref(), stand_in.assembly.as_ref());
            if let Some(child) = nodes(&stand_in.part).first() {
                web.add(stand_in, *child, usual.map(nodes), assembly.map(nodes));
            }
        }
        web
    }

    /// `usual` and `assembly` are the nodes of those, where the record names them.
    fn add(
        &mut self,
        stand_in: &StandIn,
        child: usize,
        usual: Option<&[usize]>,
        assembly: Option<&[usize]>,
    ) {
        let how = if stand_in.is_substitute { How::Substitute } else { How::Alternate };
        let calls = usual.into_iter().flatten().flat_map(|usual| &self.holders[*usual]);
        let mut places: Vec<(usize, Option<usize>)> = calls
            .filter(|link| link.how == How::Component && link.child != child)
            .filter(|link| assembly.is_none_or(|nodes| nodes.contains(&link.parent)))
            .map(|link| (link.parent, link.line))
            .collect();
        // With no line to hold it against, the record is taken at its word.
        let unlisted = assembly.into_iter().flatten().copied();
        let unlisted =
            unlisted.filter(|at| usual.is_none() || self.nodes[*at].all_lists.is_empty());
        places.extend(unlisted.map(|at| (at, None)));
        // What a site says of a list of its own stands and falls with that list.
        places.retain(|(parent, _)| {
            let Node { all_lists, options, .. } = &self.nodes[*parent];
            let mut taken = options.first().into_iter().flatten();
            taken.any(|at| all_lists[*at].site == stand_in.source)
                || all_lists.iter().all(|list| list.site != stand_in.source)
        });
        if let Some(parent) = assembly.and_then(<[usize]>::first).filter(|_| places.is_empty()) {
            let [parent, child] = [*parent, child].map(|at| &self.nodes[at]);
            self.refused.push(Apart::of_stand_in(parent, &child.thing, how, &stand_in.source));
        }
        for (parent, line) in places {
            let known = &mut self.holders[child];
            if !known.iter().any(|it| (it.parent, it.line, it.how) == (parent, line, how)) {
                let site = stand_in.source.clone();
                known.push(Link { parent, child, how, line, site, closes_cycle: false });
            }
        }
    }
}

fn how(used: &Use) -> How {
    match (used.line().is_stay, used.entry.quantity.is_counted()) {
        (true, _) => How::Installed,
        (false, true) => How::Component,
        (false, false) => How::Reference,
    }
}

/// Whatever holds or is held in the lines that came, and their places with the highest first.
fn candidates(identity: Identity, sought: &Sought) -> (Vec<Thing>, Vec<usize>) {
    let (mut pairs, mut things) = (Vec::new(), sought.things.iter().cloned().collect::<Vec<_>>());
    for line in identity.lines.calls.values().flatten() {
        let holders = line.holders.iter().map(|it| identity.of(&line.source, it, line.is_stay));
        let holders = holders.chain(line.holders.is_empty().then(|| Thing::document_of(line)));
        let (held, counts) = (identity.held(line), Quantity::of(line).is_counted());
        pairs.extend(holders.map(|holder| (holder, held.clone(), counts)));
    }
    for stand_in in identity.lines.stand_ins.values().flatten() {
        let thing = |goods| identity.of(&stand_in.source, goods, false);
        things.push(thing(&stand_in.part));
        pairs.extend(stand_in.assembly.iter().map(|it| (thing(it), thing(&stand_in.part), true)));
    }
    let ends = pairs.iter().flat_map(|(holder, held, _)| [holder.clone(), held.clone()]);
    let things = sorted(things.into_iter().chain(ends));
    let places: HashMap<&Thing, usize> = things.iter().zip(0..).collect();
    let mut holders = vec![Vec::new(); things.len()];
    for (holder, held, _) in pairs.iter().filter(|(.., counts)| *counts) {
        holders[places[held]].push(places[holder]);
    }
    let order = order::walk(&holders, |_| ()).upwards;
    (things, order)
}

impl Usage {
    /// Visits each node once, however many ways lead to it.
    pub(super) fn climb(&mut self, sought: &Sought, mut holders: Vec<Vec<Link>>) {
        let is_sought = |at: &usize| sought.is(&self.nodes[*at].thing);
        let mut pending: VecDeque<usize> = (0..self.nodes.len()).filter(is_sought).collect();
        for at in &pending {
            self.levels[*at] = Some(0);
        }
        while let Some(child) = pending.pop_front() {
            let links = std::mem::take(&mut holders[child]);
            for parent in parents(links.iter()) {
                if self.levels[parent].is_none() {
                    self.levels[parent] = self.levels[child].map(|level| level + 1);
                    pending.push_back(parent);
                }
            }
            self.links.extend(links);
        }
        let thing = |at: usize| &self.nodes[at].thing;
        self.links.sort_by(|one, other| {
            (self.levels[one.child].cmp(&self.levels[other.child]))
                .then_with(|| thing(one.parent).order(thing(other.parent)))
                .then_with(|| thing(one.child).order(thing(other.child)))
                .then_with(|| (one.how, one.line).cmp(&(other.how, other.line)))
        });
    }

    /// For each node, the places of the links that lead up from it.
    pub fn links_up(&self) -> Vec<Vec<usize>> {
        let mut links = vec![Vec::new(); self.nodes.len()];
        for (at, link) in self.links.iter().enumerate() {
            links[link.child].push(at);
        }
        links
    }

    /// Gives the nodes that have a level, each after all that it holds but for a cycle.
    pub(super) fn find_cycles(&mut self) -> Vec<usize> {
        // The walk starts from the first, and must start from below.
        let mut nodes: Vec<usize> =
            (0..self.nodes.len()).filter(|at| self.levels[*at].is_some()).collect();
        nodes.sort_by_key(|at| self.levels[*at]);
        let places: HashMap<usize, usize> = nodes.iter().copied().zip(0..).collect();
        let links_up = self.links_up();
        let edges = nodes.iter().map(|at| {
            let parents = parents(links_up[*at].iter().map(|link| &self.links[*link]));
            parents.into_iter().map(|parent| places[&parent]).collect()
        });
        let (mut closing, mut cycles) = (BTreeSet::new(), Vec::new());
        let walk = order::walk(&edges.collect::<Vec<_>>(), |path| {
            closing.insert((nodes[path[0]], nodes[path[path.len() - 1]]));
            cycles.push(cycle(path.iter().rev().map(|at| &self.nodes[nodes[*at]].thing)));
        });
        for link in self.links.iter_mut().filter(|link| link.how != How::Reference) {
            link.closes_cycle = closing.contains(&(link.parent, link.child));
        }
        self.cycles = first_of(cycles, "cycles");
        walk.upwards.into_iter().rev().map(|at| nodes[at]).collect()
    }
}
