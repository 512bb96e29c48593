//! One structure: each assembly once, with the one list that counts.

use std::collections::BTreeSet;
use std::sync::Arc;

use pdml_toolkit::access::definitions::Parameter;
use pdml_toolkit::access::structure::Line;
use pdml_toolkit::{HashMap, Text};

use super::configuration::{self, Configuration, Configurator, Given, PLAIN, Row, Status, Verdict};
use super::doubts::Doubts;
use super::effectivity::{Bases, Basis, Effectivity, codes, dates, limits, split};
use super::identity::{Identity, Kind, Thing};
use super::lines::Filed;
use super::lists::{self, Choice, Entry, List};
use super::request::is_among;
use super::subject::Tops;
use super::wording::{cycle, first_of, some_of};
use super::{Caller, Day, Format, Refusal, Request, order};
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

/// A part, the place of its list, and what the call came to.
type Taken = (Thing, Option<usize>, Option<Arc<Configuration>>);

struct Builder<'a> {
    identity: Identity<'a>,
    effectivity: Effectivity<'a>,
    request: &'a Request,
    preferences: Vec<String>,
    graph: Graph,
    lists: HashMap<Thing, Arc<[List]>>,
    /// The node of a thing as a line calls for it, and as it is taken.
    by_call: HashMap<(Thing, Call), usize>,
    by_list: HashMap<Taken, usize>,
    configurator: Configurator<'a>,
    /// For each node, the lines that it has yet to take.
    pending: Vec<Vec<Row>>,
    doubts: Doubts,
    /// The usable-on codes that lines bear, if one was asked for.
    codes: BTreeSet<String>,
    other_revisions: BTreeSet<String>,
    unattributed: BTreeSet<Text>,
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

    /// Another revision's list is no answer to a reader who names one.
    fn check_revision(&mut self, asked: &str) {
        let tops = self.nodes[..self.tops].iter().filter(|top| top.thing.kind == Kind::Part);
        for top in tops.filter(|top| top.list().is_some() && top.configuration().revision.is_none())
        {
            let listed = top.all_lists.iter().filter_map(|it| it.name.assembly_revision.as_ref());
            let listed: BTreeSet<&Text> = listed.collect();
            if listed.is_empty() {
                self.warnings.push(format!(
                    "No list of {} names a revision, so it may not be that of revision {asked}.",
                    top.thing
                ));
            } else if !listed.iter().any(|own| pdml_toolkit::formula::is_same(own, asked)) {
                self.unresolved.push(format!(
                    "{} has no list of revision {asked}. It has {}.",
                    top.thing,
                    some_of(listed)
                ));
            }
        }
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
        for (lead, things) in self.remarks_on_units() {
            warn(&lead, things);
        }
        for (lead, things) in self.configurator.remarks() {
            warn(lead, texts(things));
        }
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

        for node in nodes {
            self.doubts.note_revision(node, self.identity);
        }
        warnings.extend(self.doubts.sentences());
        warnings.extend(lists::standings(nodes));
        let (has_order, is_named) =
            (!self.request.order.is_empty(), self.request.question.is_some());
        let verdict = has_order.then(|| Verdict::of(nodes, &self.configurator.unset)).flatten();
        let is_told = |it: &&Verdict| advises && it.status == Status::Incomplete;
        warnings.extend(verdict.iter().filter(is_told).map(Verdict::sentence));
        let unordered = if has_order { 0 } else { self.graph.tops };
        self.graph.unresolved =
            configuration::unresolved(nodes, unordered, is_named, self.request.caller, &|_| true);
        (self.graph.warnings, self.graph.verdict) = (warnings, verdict);
        self.graph.choices = first_of(std::mem::take(&mut self.graph.choices), "choices");
        self.graph
    }

    /// What a list for no one unit or order holds, each with the parts or codes that it concerns.
    fn remarks_on_units(&self) -> Vec<(String, Vec<String>)> {
        let Request { caller, usable_on, order, .. } = self.request;
        let parts = |test: &dyn Fn(&Use) -> bool| {
            let uses = self.graph.uses().filter(|(_, used)| *caller != Caller::Page && test(used));
            texts(uses.map(|(_, used)| &used.entry.held))
        };
        let mut remarks = Vec::new();
        for basis in [Basis::Serial, Basis::Lot].into_iter().filter(|it| self.graph.bases.has(*it))
        {
            let (noun, option) = (basis.noun(), caller.option(basis.parameter(), "N"));
            let lead = format!(
                "The lines for every {noun} are taken. Add {option} to pick among those for"
            );
            remarks.push((lead, parts(&|used| used.open.has(basis))));
        }
        if order.is_empty() {
            let option = if *caller == Caller::Command { "--set " } else { "set=" };
            let lead = format!(
                "The rows for every order are taken. Add {option}NAME=VALUE to pick among those for"
            );
            remarks.push((lead, parts(&|used| used.depends_on_order)));
        }
        let asked = split(usable_on.as_deref().unwrap_or_default());
        for code in asked.filter(|code| !self.codes.contains(&code.to_uppercase())) {
            let lead = format!("No line here is for the usable-on code {code}. The codes are");
            remarks.push((lead, texts(&self.codes)));
        }
        remarks
    }

    fn is_known(&self, preference: &str) -> bool {
        self.lists.iter().any(|(thing, lists)| {
            let preference = scoped(thing, preference).unwrap_or(preference);
            let own = thing.cage.iter().chain(&thing.local_to).chain([&thing.number]);
            let own: Vec<String> = own.map(Text::to_string).chain([thing.to_string()]).collect();
            is_among(preference, &own)
                || is_among(preference, &self.configurator.names(thing))
                || lists.iter().any(|it| is_among(preference, &it.names()))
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
