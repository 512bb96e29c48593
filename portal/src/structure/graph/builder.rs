//! Builds a graph from the top down, choosing each assembly's list as it is called for.

use std::collections::BTreeSet;
use std::sync::Arc;

use pdml_toolkit::{HashMap, Text};

use super::{Call, Graph, Node, Use, preferences_for};
use crate::structure::configuration::{self, Configuration, Configurator, Given, Row};
use crate::structure::doubts::Doubts;
use crate::structure::effectivity::{Bases, Effectivity, codes, dates};
use crate::structure::identity::{Identity, Kind, Thing};
use crate::structure::lines::Filed;
use crate::structure::lists::{self, Choice, List};
use crate::structure::subject::Tops;
use crate::structure::wording::first_of;
use crate::structure::{Format, Request};

/// A part, the place of its list, and what the call came to.
type Taken = (Thing, Option<usize>, Option<Arc<Configuration>>);

pub(super) struct Builder<'a> {
    pub identity: Identity<'a>,
    effectivity: Effectivity<'a>,
    pub request: &'a Request,
    preferences: Vec<String>,
    pub graph: Graph,
    pub lists: HashMap<Thing, Arc<[List]>>,
    /// The node of a thing as a line calls for it, and as it is taken.
    by_call: HashMap<(Thing, Call), usize>,
    by_list: HashMap<Taken, usize>,
    pub configurator: Configurator<'a>,
    /// For each node, the lines that it has yet to take.
    pending: Vec<Vec<Row>>,
    pub doubts: Doubts,
    /// The usable-on codes that lines bear, if one was asked for.
    pub codes: BTreeSet<String>,
    pub other_revisions: BTreeSet<String>,
    pub unattributed: BTreeSet<Text>,
}

impl Graph {
    pub fn build(identity: Identity, tops: &Tops, request: &Request) -> Self {
        let mut builder = Builder::new(identity, tops, request);
        let [revision, variant] =
            [&request.revision, &request.variant].map(|it| it.as_deref().map(Text::from));
        let call = Call { revision, variant, given: Given::of(&request.order) };
        for top in &tops.things {
            if request.question.is_none() {
                builder.each_variant(top);
            } else {
                builder.node(top, call.clone(), None);
            }
        }
        builder.graph.tops = builder.graph.nodes.len();
        if let [top] = &tops.things[..] {
            let lists = builder.lists_of(top);
            let list = builder.graph.nodes[0].list();
            let offer = builder.configurator.offer(top, &lists, &call, &builder.preferences, list);
            (builder.graph.variants, builder.graph.parameters) = offer;
        }
        builder.take_lines(0);
        builder.graph.find_cycles();
        let mut graph = builder.finish();
        if let Some(revision) = &call.revision {
            graph.check_revision(revision);
        }
        graph
    }

    /// The nodes below each of `things` that is below none before it, and whether any line is
    /// dated. Each of them has a node, and each list is chosen as in a bill of materials.
    pub fn through(identity: Identity, things: &[&Thing], request: &Request) -> (Vec<Node>, bool) {
        let mut builder = Builder::new(identity, &Tops::default(), request);
        for thing in things {
            if !builder.lists.contains_key(*thing) {
                let first = builder.graph.nodes.len();
                builder.each_variant(thing);
                builder.take_lines(first);
            }
        }
        (builder.graph.nodes, builder.graph.is_dated)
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
            graph: Graph::empty(effectivity.day),
            lists: HashMap::default(),
            by_call: HashMap::default(),
            configurator: Configurator::new(identity, effectivity),
            codes: BTreeSet::new(),
            by_list: HashMap::default(),
            pending: Vec::new(),
            doubts: Doubts::default(),
            other_revisions: BTreeSet::new(),
            unattributed: BTreeSet::new(),
        }
    }

    /// Gives the nodes from `at` on their lines, and so all that are below them.
    fn take_lines(&mut self, mut at: usize) {
        while let Some(rows) = self.pending.get_mut(at).map(std::mem::take) {
            let uses = rows.into_iter().map(|row| self.use_of(row)).collect();
            self.graph.nodes[at].uses = uses;
            at += 1;
        }
    }

    fn use_of(&mut self, Row { entry, is_open, settings }: Row) -> Use {
        let (line, is_unsettled) = (&entry.line, settings.iter().any(|(_, value)| value.is_none()));
        let (revision, variant) = (line.revision.clone(), line.terms().variant.clone());
        let call = Call { revision, variant, given: Given::Line(settings) };
        let child = self.node(&entry.held, call, Some(&line.source));
        self.graph.nodes[child].note_mention(&line.source, line.held.cage.is_none());
        let open = self.effectivity.end_item.leaves_open(line);
        Use { entry, child, open, depends_on_order: is_open, is_unsettled, closes_cycle: false }
    }

    /// Of a top that nobody has named, every variant counts.
    fn each_variant(&mut self, thing: &Thing) {
        let (lists, call) = (self.lists_of(thing), Call::default());
        let (variants, _) = self.configurator.offer(thing, &lists, &call, &self.preferences, None);
        if variants.is_empty() {
            self.node(thing, call, None);
        }
        for variant in variants {
            self.node(thing, Call { variant: Some(variant), ..Call::default() }, None);
        }
    }

    fn node(&mut self, thing: &Thing, call: Call, caller: Option<&Text>) -> usize {
        let call = (thing.clone(), call);
        if let Some(known) = self.by_call.get(&call) {
            return *known;
        }
        let lists = self.lists_of(thing);
        let preferences = preferences_for(thing, &self.preferences);
        let (Choice(options), configuration) =
            self.configurator.choose(thing, &lists, &call.1, &preferences);
        let equal = options.first().map_or(&[][..], Vec::as_slice);
        let (chosen, next) = (equal.first().copied(), self.graph.nodes.len());
        let key = (thing.clone(), chosen, configuration.clone());
        let at = *self.by_list.entry(key).or_insert(next);
        if at == next {
            let list = chosen.map(|chosen| &lists[chosen]);
            let site = caller.or(list.map(|list| &list.site));
            let resolved = configuration.as_ref().and_then(|it| it.revision.clone());
            let mut node = Node {
                thing: thing.clone(),
                name: self.identity.name(thing, site),
                lists: equal.iter().map(|at| lists[*at].label.clone()).collect(),
                revision: list.and_then(|list| list.name.assembly_revision.clone()).or(resolved),
                configuration,
                is_unfollowed: list.is_none() && self.offer_issuers(thing),
                all_lists: Arc::clone(&lists),
                options: options.clone(),
                ..Node::default()
            };
            if node.is_unfollowed {
                node.issuers = self.identity.issuers(&thing.number).into_iter().cloned().collect();
            }
            let mut rows = Vec::new();
            if let Some(list) = list {
                node.note_mention(&list.site, list.is_bare);
                let end_item = self.effectivity.end_item;
                (rows, node.faults) = configuration::expand(list, node.configuration(), end_item);
                self.graph.has_excluded_lines |= rows.len() < list.entries.len();
            }
            self.graph.nodes.push(node);
            self.pending.push(rows);
        }
        let node = &mut self.graph.nodes[at];
        // A list that names no revision is that of the list that it equals.
        let named = || equal.iter().find_map(|at| lists[*at].name.assembly_revision.as_ref());
        if let Some((called, listed)) =
            call.1.revision.as_ref().zip(node.revision.as_ref().or_else(named))
            && called != listed
        {
            self.other_revisions.insert(format!("{thing} ({listed} for {called})"));
        }
        if options.len() > 1 && !std::mem::replace(&mut node.is_disputed, true) {
            node.options.clone_from(&options);
            self.offer_lists(thing, &lists, &options);
        }
        self.by_call.insert(call, at);
        at
    }

    fn lists_of(&mut self, thing: &Thing) -> Arc<[List]> {
        if let Some(known) = self.lists.get(thing) {
            return Arc::clone(known);
        }
        let (lines, wants_codes) =
            (self.identity.lines_of(thing), self.request.usable_on.is_some());
        for Filed { line, .. } in lines.iter().copied() {
            self.graph.has_excluded_lines |= !self.effectivity.admits(line);
            self.graph.is_dated |= dates(line).next().is_some();
            self.doubts.note_line(line, thing, self.effectivity.end_item);
            self.graph.bases = self.graph.bases.and(Bases::of(line));
            self.codes.extend(codes(line).take_while(|_| wants_codes).map(str::to_uppercase));
        }
        let effectivity = self.effectivity;
        let taken = lines.iter().map(|it| &*it.line).filter(|it| effectivity.admits(it));
        self.doubts.note_meetings(&taken, thing);
        for date in self.configurator.meet(thing, &lines) {
            self.graph.is_dated = true;
            self.doubts.note_date(date);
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
}
