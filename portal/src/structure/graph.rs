//! One structure: each assembly once, with the one list that counts.

use std::collections::BTreeSet;
use std::sync::Arc;

use pdml_toolkit::access::structure::Line;
use pdml_toolkit::{HashMap, Text};

use super::effectivity::{Effectivity, dates};
use super::identity::{Identity, Kind, Thing};
use super::lists::{self, Choice, Entry, List};
use super::request::is_among;
use super::subject::Tops;
use super::wording::{cycle, first_of, some_of};
use super::{Caller, Day, Format, Request, order};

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
    pub warnings: Vec<String>,
    /// What the reader has yet to choose.
    pub choices: Vec<String>,
    pub cycles: Vec<String>,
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
    /// Whether it holds for some serials only, and none was given.
    pub depends_on_serial: bool,
    pub closes_cycle: bool,
}

struct Builder<'a> {
    identity: Identity<'a>,
    effectivity: Effectivity<'a>,
    request: &'a Request,
    preferences: Vec<String>,
    graph: Graph,
    lists: HashMap<Thing, Arc<[List]>>,
    /// The node of a thing as a line calls for it, and of a thing with a list.
    by_revision: HashMap<(Thing, Option<Text>), usize>,
    by_list: HashMap<(Thing, Option<usize>), usize>,
    /// For each node, the lines that it has yet to take.
    pending: Vec<Vec<Entry>>,
    misdated: BTreeSet<Text>,
    other_revisions: BTreeSet<String>,
    unattributed: BTreeSet<Text>,
}

impl Graph {
    pub fn build(identity: Identity, tops: &Tops, request: &Request) -> Self {
        let mut builder = Builder::new(identity, tops, request);
        let revision = request.revision.as_deref().map(Text::from);
        for top in &tops.things {
            builder.node(top, revision.clone(), None);
        }
        builder.take_lines(0);
        builder.graph.find_cycles();
        builder.finish()
    }

    /// The nodes below each of `things` that is below none before it, and whether any line is
    /// dated. Each of them has a node, and each list is chosen as in a bill of materials.
    pub fn through(identity: Identity, things: &[&Thing], request: &Request) -> (Vec<Node>, bool) {
        let mut builder = Builder::new(identity, &Tops::default(), request);
        for thing in things {
            if !builder.lists.contains_key(*thing) {
                let first = builder.node(thing, None, None);
                builder.take_lines(first);
            }
        }
        (builder.graph.nodes, builder.graph.is_dated)
    }

    fn empty(tops: usize, day: Day) -> Self {
        let (nodes, upwards) = (Vec::new(), Vec::new());
        let [warnings, choices, cycles] = [const { Vec::new() }; 3];
        Self {
            nodes,
            tops,
            upwards,
            day,
            has_excluded_lines: false,
            is_dated: false,
            warnings,
            choices,
            cycles,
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

    pub fn counts(&self) -> bool {
        self.entry.quantity.is_counted() && !self.closes_cycle
    }
}

impl Node {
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

impl<'a> Builder<'a> {
    fn new(identity: Identity<'a>, tops: &Tops, request: &'a Request) -> Self {
        let effectivity = Effectivity::of(request);
        let document = tops.document.iter().map(Text::to_string);
        Self {
            identity,
            effectivity,
            request,
            preferences: document.chain(request.preferences.iter().cloned()).collect(),
            graph: Graph::empty(tops.things.len(), effectivity.day),
            lists: HashMap::default(),
            by_revision: HashMap::default(),
            by_list: HashMap::default(),
            pending: Vec::new(),
            misdated: BTreeSet::new(),
            other_revisions: BTreeSet::new(),
            unattributed: BTreeSet::new(),
        }
    }

    /// Gives the nodes from `at` on their lines, and so all that are below them.
    fn take_lines(&mut self, mut at: usize) {
        while let Some(entries) = self.pending.get_mut(at).map(std::mem::take) {
            let uses = entries.into_iter().map(|entry| self.use_of(entry)).collect();
            self.graph.nodes[at].uses = uses;
            at += 1;
        }
    }

    fn use_of(&mut self, entry: Entry) -> Use {
        let child = self.node(&entry.held, entry.line.revision.clone(), Some(&entry.line.source));
        self.graph.nodes[child].note_mention(&entry.line.source, entry.line.held.cage.is_none());
        let depends_on_serial = self.effectivity.is_open(&entry.line);
        Use { entry, child, depends_on_serial, closes_cycle: false }
    }

    fn node(&mut self, thing: &Thing, revision: Option<Text>, caller: Option<&Text>) -> usize {
        let call = (thing.clone(), revision);
        if let Some(known) = self.by_revision.get(&call) {
            return *known;
        }
        let lists = self.lists_of(thing);
        let preferences = preferences_for(thing, &self.preferences);
        let Choice(options) = Choice::among(&lists, call.1.as_ref(), &preferences);
        let equal = options.first().map_or(&[][..], Vec::as_slice);
        let (chosen, next) = (equal.first().copied(), self.graph.nodes.len());
        let at = *self.by_list.entry((thing.clone(), chosen)).or_insert(next);
        if at == next {
            let list = chosen.map(|chosen| &lists[chosen]);
            let site = caller.or(list.map(|list| &list.site));
            let mut node = Node {
                thing: thing.clone(),
                name: self.identity.name(thing, site),
                lists: equal.iter().map(|at| lists[*at].label.clone()).collect(),
                revision: list.and_then(|list| list.name.assembly_revision.clone()),
                is_unfollowed: list.is_none() && self.offer_issuers(thing),
                all_lists: Arc::clone(&lists),
                options: options.clone(),
                ..Node::default()
            };
            if node.is_unfollowed {
                node.issuers = self.identity.issuers(&thing.number).into_iter().cloned().collect();
            }
            if let Some(list) = list {
                node.note_mention(&list.site, list.is_bare);
            }
            self.graph.nodes.push(node);
            self.pending.push(list.map(|list| list.entries.clone()).unwrap_or_default());
        }
        let node = &mut self.graph.nodes[at];
        if let Some((called, listed)) = call.1.as_ref().zip(node.revision.as_ref())
            && called != listed
        {
            self.other_revisions.insert(format!("{thing} ({listed} for {called})"));
        }
        if options.len() > 1 && !std::mem::replace(&mut node.is_disputed, true) {
            node.options.clone_from(&options);
            self.offer_lists(thing, &lists, &options);
        }
        self.by_revision.insert(call, at);
        at
    }

    fn lists_of(&mut self, thing: &Thing) -> Arc<[List]> {
        if let Some(known) = self.lists.get(thing) {
            return Arc::clone(known);
        }
        for filed in self.identity.lines_of(thing) {
            self.graph.has_excluded_lines |= !self.effectivity.admits(&filed.line);
            for date in dates(&filed.line) {
                self.graph.is_dated = true;
                self.misdated.extend(date.parse::<Day>().is_err().then(|| date.clone()));
            }
        }
        if let Some((serial, drawer)) = thing.serial.as_ref().zip(thing.drawer()) {
            let mut holders = self.identity.lines.in_drawer(&drawer).iter();
            if thing.number != *serial
                && holders.any(|it| self.identity.holder(it).number == *serial)
            {
                self.unattributed.insert(serial.clone());
            }
        }
        let lists: Arc<[List]> = lists::of(thing, self.identity, self.effectivity).into();
        self.lists.insert(thing.clone(), Arc::clone(&lists));
        lists
    }

    fn offer_lists(&mut self, thing: &Thing, lists: &[List], options: &[Vec<usize>]) {
        let (first, second) = (options[0][0], options[1][0]);
        let name = |equal: &Vec<usize>| {
            let list = &lists[equal[0]];
            let is_alone = lists.iter().filter(|other| other.site == list.site).count() == 1;
            self.request.caller.option("prefer", if is_alone { &list.site } else { &list.label })
        };
        let advice = first_of(options.iter().map(name), "lists").join(" or ");
        let is_refused = self.request.totals || self.request.format == Format::Xml;
        let shown = if is_refused { "" } else { " The first is shown." };
        self.graph.choices.push(format!(
            "{thing} has {} lists that differ. Those of {} and of {} differ in {}.{shown} Choose \
             with {advice}",
            options.len(),
            lists[first].label,
            lists[second].label,
            lists::differences(lists, first, second),
        ));
    }

    /// Whether a part with no list could have one, if only it were known whose number it is.
    fn offer_issuers(&mut self, thing: &Thing) -> bool {
        let Some(drawer) = thing.drawer().filter(|_| thing.kind == Kind::Part) else {
            return false;
        };
        let holders =
            self.identity.lines.in_drawer(&drawer).iter().map(|it| self.identity.holder(it));
        let mut others = holders.filter(|holder| holder != thing);
        if !others.any(|other| thing.local_to.is_some() || other.local_to.is_some()) {
            return false;
        }
        let issuers = self.identity.issuers(&thing.number).into_iter();
        let advice = issuers.map(|cage| self.request.caller.option("prefer", cage));
        self.graph.choices.push(format!(
            "{thing} is not followed by number alone, since {} has several issuers. Say whose it \
             is where it has no CAGE code: {}",
            thing.number,
            first_of(advice, "issuers").join(" or ")
        ));
        true
    }

    fn finish(mut self) -> Graph {
        let mut warnings = Vec::new();
        let advises = self.request.caller != Caller::Page;
        if self.graph.is_dated && self.request.as_of.is_none() && advises {
            warnings.push(format!(
                "Dated lines are taken as of today, {}. For another day, add {}.",
                self.graph.day,
                self.request.caller.option("as-of", "DATE")
            ));
        }
        let mut warn = |lead: &str, things: Vec<String>| {
            warnings.extend((!things.is_empty()).then(|| format!("{lead}: {}.", some_of(things))));
        };
        let nodes = &self.graph.nodes;
        let linked = nodes.iter().filter(|node| node.by_number_alone);
        warn("Followed from site to site by number alone", texts(linked.map(|it| &it.thing)));
        let ranged = self.graph.uses().filter(|(_, used)| used.depends_on_serial && advises);
        let lead = format!(
            "The lines for every serial are taken. Add {} to pick among those for",
            self.request.caller.option("serial", "N")
        );
        warn(&lead, texts(ranged.map(|(_, used)| &used.entry.held)));
        let drawers = self.identity.lines.drawers_by_key();
        let leaves = nodes
            .iter()
            .filter_map(|node| node.thing.drawer())
            .filter(|own| self.identity.lines.in_drawer(own).is_empty());
        let respelt = leaves.filter_map(|own| {
            Some(format!("{} (as {})", own.1, drawers.get(&own.key())?.first()?.1))
        });
        warn(
            "Not followed, since the list is under another spelling of the number",
            texts(respelt),
        );
        warn("Dates that cannot be read exclude no line", texts(&self.misdated));
        warn("The list is of another revision than is called for", texts(&self.other_revisions));
        warn(
            "Units are left out whose records do not say which of the bearers of a serial they \
             are installed in",
            texts(&self.unattributed),
        );
        let mut places = vec![0_usize; nodes.len()];
        self.graph.uses().for_each(|(_, used)| places[used.child] += 1);
        let twice = nodes.iter().zip(places).filter(|(it, n)| it.thing.serial.is_some() && *n > 1);
        warn("Installed in several places at once", texts(twice.map(|(node, _)| &node.thing)));
        let markings = self.graph.uses().filter_map(|(_, used)| used.line().distribution.as_ref());
        warn("Lines bear the distribution statements", texts(markings.filter(|it| *it != "A")));
        let idle = self.request.preferences.iter().filter(|it| advises && !self.is_known(it));
        warn("No list, site or issuer here goes by the preference", texts(idle));

        warnings.extend(lists::standings(nodes));
        self.graph.warnings = warnings;
        self.graph.choices = first_of(std::mem::take(&mut self.graph.choices), "choices");
        self.graph
    }

    fn is_known(&self, preference: &str) -> bool {
        self.lists.iter().any(|(thing, lists)| {
            let preference = scoped(thing, preference).unwrap_or(preference);
            let own = thing.cage.iter().chain(&thing.local_to).chain([&thing.number]);
            let own: Vec<String> = own.map(Text::to_string).chain([thing.to_string()]).collect();
            is_among(preference, &own) || lists.iter().any(|it| is_among(preference, &it.names()))
        })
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

/// Each once, in order.
fn texts<T: ToString>(things: impl IntoIterator<Item = T>) -> Vec<String> {
    Vec::from_iter(things.into_iter().map(|it| it.to_string()).collect::<BTreeSet<_>>())
}
