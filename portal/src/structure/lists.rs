//! An assembly's lists, and which one counts. Lists are never added or united.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

use bigdecimal::BigDecimal;
use pdml_toolkit::access::definitions::{Defined, Definition};
use pdml_toolkit::access::structure::{Goods, Line, ListName, Range, Terms};
use pdml_toolkit::access::topics::{DataKind, Subject, Topic};
use pdml_toolkit::formula::is_same;
use pdml_toolkit::identifier::{Key, KeyKind, natural_order};
use pdml_toolkit::{HashMap, HashSet, Text};

use super::effectivity::Effectivity;
use super::graph::Node;
use super::identity::{Identity, Kind, Thing};
use super::lines::Lines;
use super::quantity::{Quantity, measure, plain};
use super::request::{is_among, keep_if_any, narrow};
use super::wording::{first_of, some_of};
use crate::authority::Standing;
use crate::federation::Federation;

/// The lines in effect of one revision of one document at one site.
pub(super) struct List {
    pub site: Text,
    pub name: ListName,
    /// Whether it names its assembly without a CAGE code.
    pub is_bare: bool,
    /// Tells it from the assembly's other lists.
    pub label: String,
    pub standing: Standing,
    pub entries: Vec<Entry>,
    /// The lines that leave their position empty, if their condition holds.
    blanks: Vec<Arc<Line>>,
}

/// A list's site and name, its lines of any day, and whether it names its assembly without a CAGE
/// code.
type Stated<'a> = (&'a Text, ListName, Vec<&'a Arc<Line>>, bool);

#[derive(Clone)]
pub(super) struct Entry {
    pub line: Arc<Line>,
    pub held: Thing,
    pub quantity: Quantity,
    /// Whether it is one of the lines of its find number, of which an assembly holds one.
    pub is_alternative: bool,
}

/// What a list comes to: how much of each thing, in each unit, for each range of serials and on
/// each other term.
type Sums = BTreeMap<
    (Thing, Option<Text>, String, Range, Option<Box<Terms>>),
    (BigDecimal, BTreeSet<String>),
>;

/// The lists that are left to choose from, those that are equal together, the likeliest first.
pub(super) struct Choice(pub Vec<Vec<usize>>);

/// No lines yet, under the federation's grants.
pub(super) fn unfiled(federation: &Federation) -> Lines {
    let mut lines = Lines::default();
    lines.authority = federation.registry.authority.clone();
    lines
}

pub(super) fn of(thing: &Thing, identity: Identity, effectivity: Effectivity) -> Vec<List> {
    let mut copies: BTreeMap<_, Vec<(Vec<_>, bool)>> = BTreeMap::new();
    for filed in identity.lines_of(thing) {
        let line = &filed.line;
        let is_bare = filed.holder().is_some_and(|holder| holder.cage.is_none());
        let lists = copies.entry((&line.source, &line.list, identity.lines.heading(filed)));
        let lists = lists.or_default();
        // A second first line begins another list, as from another file of the same site.
        let is_first = line.sequence == Some(1);
        match lists.last_mut() {
            Some((lines, _))
                if !is_first || lines.iter().all(|it: &&Arc<Line>| it.sequence != Some(1)) =>
            {
                lines.push(line);
            }
            _ => lists.push((vec![line], is_bare)),
        }
    }
    if copies.is_empty() {
        return Vec::new();
    }
    let grant = topic(thing).and_then(|topic| identity.lines.authority.over(&topic));
    let mut stated: Vec<Stated> = Vec::new();
    for ((site, name, _), copies) in copies {
        stated.extend(
            copies.into_iter().map(|(lines, is_bare)| (site, name.clone(), lines, is_bare)),
        );
    }
    if stated.iter().any(|(_, name, ..)| name.assembly_variant.is_some()) {
        stated = with_common_lines(stated, &definitions(thing, identity));
    }
    let mut lists = Vec::new();
    for (site, name, mut lines, is_bare) in stated {
        lines.retain(|line| effectivity.admits(line));
        let blanks = lines.extract_if(.., |line| line.held == Goods::default()).cloned().collect();
        let (site, entries) = (site.clone(), entries(&lines, identity));
        let (label, standing) = (label(&site, &name), Standing::of(&site, grant));
        lists.push(List { site, name, is_bare, label, standing, entries, blanks });
    }
    number_namesakes(&mut lists);
    // A design whose lines have all run out is no rival. A unit that one site has emptied is.
    // Nor does a copy stand in for a master whose lines have run out.
    let filled = || lists.iter().filter(|list| !list.entries.is_empty());
    let is_rival = thing.serial.is_some() && filled().next().is_some();
    let has_run_out = filled().next().is_some() && !filled().any(List::is_master);
    lists.retain(|list| is_rival || !list.entries.is_empty() || has_run_out && list.is_master());
    lists
}

/// In a list that has lines for some variant, those that name none are for every variant.
fn with_common_lines<'a>(stated: Vec<Stated<'a>>, definitions: &[&Definition]) -> Vec<Stated<'a>> {
    let (mut lists, plain): (Vec<_>, Vec<_>) =
        stated.into_iter().partition(|(_, name, ..)| name.assembly_variant.is_some());
    for (site, name, common, is_bare) in plain {
        let named =
            |variant: &Option<Text>| ListName { assembly_variant: variant.clone(), ..name.clone() };
        let mut variants: Vec<Text> = Vec::new();
        for (_, own, lines, _) in lists.iter_mut().filter(|it| it.0 == site) {
            if own.assembly_variant.is_some() && *own == named(&own.assembly_variant) {
                lines.extend(&common);
                variants.extend(own.assembly_variant.clone());
            }
        }
        if variants.is_empty() {
            lists.push((site, name, common, is_bare));
            continue;
        }
        // A variant may have no line of its own.
        for Definition { revision, content, .. } in definitions.iter().copied() {
            let revisions = revision.as_ref().zip(name.assembly_revision.as_ref());
            if let Defined::Variant { name: Some(variant), .. } = content
                && revisions.is_none_or(|(one, other)| is_same(one, other))
                && !variants.iter().any(|known| is_same(known, variant))
            {
                variants.push(variant.clone());
                lists.push((site, named(&Some(variant.clone())), common.clone(), is_bare));
            }
        }
    }
    lists
}

/// Those of the master, if it has any.
pub(super) fn definitions<'a>(thing: &Thing, identity: Identity<'a>) -> Vec<&'a Definition> {
    let mut definitions = identity.definitions(thing);
    if !definitions.is_empty() {
        let grant = topic(thing).and_then(|topic| identity.lines.authority.over(&topic));
        keep_if_any(&mut definitions, |it| Standing::of(&it.source, grant) == Standing::Master);
    }
    definitions
}

/// What a grant must cover to decide among a thing's lists.
fn topic(thing: &Thing) -> Option<Topic> {
    let (kind, key) = match thing.kind {
        Kind::Part => (DataKind::Structure, KeyKind::Part),
        Kind::Document => (DataKind::Structure, KeyKind::Document),
        Kind::Unit => (DataKind::Units, KeyKind::Part),
        Kind::Stock => return None,
    };
    let (key, number) = (Key::folded(key, &thing.number), thing.number.clone());
    let subject = Subject { key, number, cage: thing.cage.clone(), class: None };
    Some(Topic { kind, subject, path: Vec::new() })
}

/// Sentences on the lists that are copies, and on the copies that were passed over and differ.
pub(super) fn standings(nodes: &[Node]) -> Vec<String> {
    let mut copies: BTreeMap<&str, BTreeSet<String>> = BTreeMap::new();
    let mut differing = Vec::new();
    for node in nodes {
        let (lists, Some(list)) = (&node.all_lists, node.list()) else { continue };
        if let Some(master) = list.standing.master() {
            copies
                .entry(master)
                .or_default()
                .insert(format!("{} (from {})", node.thing, list.label));
        }
        let others = lists
            .iter()
            .enumerate()
            .filter(|(_, it)| list.is_master() && !it.is_master() && it.rivals(list));
        differing.extend(others.filter_map(|(at, copy)| {
            let differences = differences(lists, at, node.options[0][0]);
            (!differences.is_empty()).then(|| {
                format!(
                    "The list of {} is the master's, from {}. The copy from {} differs in \
                     {differences}.",
                    node.thing, list.label, copy.label
                )
            })
        }));
    }
    let copies = copies.into_iter().map(|(master, things)| {
        format!(
            "These lists are copies, and not those of their master, {master}: {}.",
            some_of(things)
        )
    });
    copies.chain(first_of(differing, "copies that differ")).collect()
}

fn label(site: &str, name: &ListName) -> String {
    let list_revision = (name.list_revision.as_ref())
        .filter(|revision| Some(*revision) != name.assembly_revision.as_ref());
    let words = [
        Some(site.to_owned()),
        name.manual.as_ref().map(Text::to_string),
        name.figure.as_ref().map(|figure| format!("figure {figure}")),
        name.parts_list.as_ref().map(Text::to_string),
        list_revision.map(|revision| format!("issue {revision}")),
        name.assembly_revision.as_ref().map(|revision| format!("revision {revision}")),
        name.assembly_variant.as_ref().map(|variant| format!("variant {variant}")),
    ];
    words.into_iter().flatten().collect::<Vec<_>>().join(" ")
}

/// Makes each label name one list, and never a site that has others.
fn number_namesakes(lists: &mut [List]) {
    if lists.len() < 2 {
        return;
    }
    let mut counts: HashMap<String, (usize, usize)> = HashMap::default();
    for list in &*lists {
        for name in BTreeSet::from([list.label.as_str(), &list.site]) {
            counts.entry(name.to_owned()).or_default().0 += 1;
        }
    }
    for list in lists {
        if let Some((2.., place)) = counts.get_mut(&list.label) {
            *place += 1;
            list.label = format!("{} list {place}", list.label);
        }
    }
}

fn entries(lines: &[&Arc<Line>], identity: Identity) -> Vec<Entry> {
    let mut numbered: Vec<&Line> =
        lines.iter().map(|line| &***line).filter(|line| line.find_number.is_some()).collect();
    numbered.sort_by(|one, other| one.find_number.cmp(&other.find_number));
    let callouts = numbered.chunk_by(|one, other| one.find_number == other.find_number);
    let callouts: HashSet<&Option<Text>> =
        callouts.filter(|lines| are_alternatives(lines)).map(|it| &it[0].find_number).collect();
    let entry = |line: &&Arc<Line>| Entry {
        line: Arc::clone(line),
        held: identity.held(line),
        quantity: Quantity::of(line),
        is_alternative: callouts.contains(&line.find_number),
    };
    let mut entries: Vec<Entry> = lines.iter().map(entry).collect();
    let is_numbered = lines.iter().all(|line| line.find_number.is_some());
    entries.sort_by(|one, other| {
        let [first, second] = [one, other]
            .map(|entry| entry.line.find_number.as_deref().filter(|_| is_numbered).unwrap_or(""));
        natural_order(first, second)
            .then_with(|| one.line.list.assembly_variant.cmp(&other.line.list.assembly_variant))
            .then_with(|| one.line.sequence.cmp(&other.line.sequence))
            .then_with(|| one.held.order(&other.held))
            .then_with(|| one.line.quantity.cmp(&other.line.quantity))
    });
    // However many records put a unit here, it is one unit.
    let mut units = HashSet::default();
    entries.retain(|entry| entry.held.serial.is_none() || units.insert(entry.held.clone()));
    entries
}

/// In a manual, lines under one callout always are. Elsewhere they have to show it.
fn are_alternatives(lines: &[&Line]) -> bool {
    let says_so = |line: &Line| {
        let remarks = line.remarks.as_deref().unwrap_or_default().to_lowercase();
        remarks.starts_with("alternat")
    };
    lines.len() > 1
        && lines.iter().any(|line| {
            line.list.figure.is_some() || line.usable_on != lines[0].usable_on || says_so(line)
        })
}

impl List {
    pub fn is_master(&self) -> bool {
        self.standing == Standing::Master
    }

    /// Lists of different variants are meant to differ.
    pub fn rivals(&self, other: &Self) -> bool {
        let variants =
            self.name.assembly_variant.as_ref().zip(other.name.assembly_variant.as_ref());
        variants.is_none_or(|(one, other)| is_same(one, other))
    }

    /// Those of its entries, and then the blank ones.
    pub fn lines(&self) -> impl Iterator<Item = &Line> {
        self.entries.iter().map(|entry| &entry.line).chain(&self.blanks).map(AsRef::as_ref)
    }

    pub fn has_formulas(&self) -> bool {
        let mut terms = self.lines().filter_map(|line| line.terms.as_ref());
        terms.any(|terms| terms.condition.is_some() || terms.assignments.is_some())
    }

    /// What a preference may call it.
    pub fn names(&self) -> Vec<String> {
        let ListName { parts_list, list_revision, manual, assembly_revision, .. } = &self.name;
        let numbers = [parts_list, list_revision, manual, assembly_revision].into_iter().flatten();
        let names =
            numbers.chain(&self.name.assembly_variant).chain([&self.site]).map(Text::to_string);
        names.chain([self.label.clone()]).collect()
    }

    fn sums(&self, with_revisions: bool) -> Sums {
        let mut sums = Sums::new();
        for Entry { line, held, quantity, .. } in &self.entries {
            let revision = line.revision.clone().filter(|_| with_revisions);
            let unit = measure(line).unwrap_or_default().to_lowercase();
            let key = (held.clone(), revision, unit, line.serials.clone(), line.terms.clone());
            let (sum, words) = sums.entry(key).or_default();
            match quantity {
                Quantity::Exact(number) => *sum += number,
                word => drop(words.insert(word.to_string().to_uppercase())),
            }
        }
        sums
    }

    fn count(&self, test: impl Fn(&Entry) -> bool) -> usize {
        self.entries.iter().filter(|entry| test(entry)).count()
    }
}

impl Choice {
    /// Among the lists at `open`. `revision` is the one that the line above calls for.
    pub fn among(
        lists: &[List],
        mut open: Vec<usize>,
        revision: Option<&Text>,
        preferences: &[String],
    ) -> Self {
        // Authority decides, unless a manual or a parts list is asked for by its number.
        let is_asked_for = |list: &List| {
            let numbers = list.name.manual.iter().chain(&list.name.parts_list);
            let numbers: Vec<String> = numbers.map(Text::to_string).collect();
            preferences.iter().any(|preference| is_among(preference, &numbers))
        };
        if open.iter().any(|at| lists[*at].is_master()) {
            let has_own = open.iter().any(|at| lists[*at].is_master() && is_asked_for(&lists[*at]));
            open.retain(|at| lists[*at].is_master() || !has_own && is_asked_for(&lists[*at]));
        }
        let revision_of = |at: &usize| lists[*at].name.assembly_revision.as_ref();
        if revision.is_some() && open.iter().any(|at| revision_of(at) == revision) {
            open.retain(|at| revision_of(at).is_none() || revision_of(at) == revision);
        }
        narrow(&mut open, preferences, |at| lists[*at].names());
        if open.len() < 2 {
            return Self(open.into_iter().map(|at| vec![at]).collect());
        }
        open.sort_by(|one, other| {
            let [one, other] = [&lists[*one], &lists[*other]];
            let later = |revision: fn(&ListName) -> &Option<Text>| {
                let [one, other] =
                    [one, other].map(|it| revision(&it.name).as_deref().unwrap_or(""));
                natural_order(other, one)
            };
            (one.site.cmp(&other.site))
                .then_with(|| later(|name| &name.assembly_revision))
                .then_with(|| later(|name| &name.list_revision))
        });
        let with_revisions = compares_revisions(lists);
        let mut places: BTreeMap<Sums, usize> = BTreeMap::new();
        let mut equals: Vec<Vec<usize>> = Vec::new();
        for at in open {
            let place = *places.entry(lists[at].sums(with_revisions)).or_insert(equals.len());
            equals.resize(equals.len().max(place + 1), Vec::new());
            equals[place].push(at);
        }
        // Of equal lists, one may know that some lines are alternatives. An index has no quantities.
        for equal in &mut equals {
            equal.sort_by_cached_key(|at| lists[*at].count(|entry| !entry.is_alternative));
        }
        equals.sort_by_cached_key(|equal| {
            lists[equal[0]].count(|it| it.line.quantity.is_some()) == 0
        });
        Self(equals)
    }
}

/// A list that gives no revisions does not differ from one that does.
fn compares_revisions(lists: &[List]) -> bool {
    lists.iter().all(|list| list.entries.iter().any(|entry| entry.line.revision.is_some()))
}

/// Such as `0DEM2 DF300-4 (16 against 32)`.
pub(super) fn differences(lists: &[List], one: usize, other: usize) -> String {
    let [one, other] = [one, other].map(|at| lists[at].sums(compares_revisions(lists)));
    let keys: BTreeSet<_> = one.keys().chain(other.keys()).collect();
    let differing = keys.into_iter().filter(|key| one.get(key) != other.get(key));
    some_of(differing.map(|key| {
        let [one, other] = [&one, &other].map(|sums| match sums.get(key) {
            None => "none".to_owned(),
            Some((sum, words)) => match words.last().map(String::as_str) {
                None => format!("{} {}", plain(sum), key.2).trim_end().to_owned(),
                Some("") => "no quantity".to_owned(),
                Some(word) => word.to_owned(),
            },
        });
        let revision = key.1.as_ref().map(|it| format!(" revision {it}")).unwrap_or_default();
        format!("{}{revision} ({one} against {other})", key.0)
    }))
}
