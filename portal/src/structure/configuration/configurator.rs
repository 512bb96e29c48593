//! Takes each call for a part to its revision, its variant, its list and its parameters' values.

use std::collections::BTreeSet;
use std::sync::Arc;

use pdml_toolkit::access::definitions::{Defined, Definition, Parameter};
use pdml_toolkit::{HashMap, Text};

use super::super::Day;
use super::super::effectivity::Effectivity;
use super::super::graph::{Call, preferences_for};
use super::super::identity::{Identity, Thing};
use super::super::lines::Filed;
use super::super::lists::{self, Choice, List};
use super::super::variants::{Failure, Offering, Resolution};
use super::values::Model;
use super::{Configuration, PLAIN};

/// Each use of a part with new values counts its rows, its definitions and `WORK_OF_A_USE`. An
/// item that holds itself with ever new values is no cycle, and ends here.
const MOST_WORK: usize = 2_000_000;
const WORK_OF_A_USE: usize = 100;

pub(in crate::structure) struct Configurator<'a> {
    identity: Identity<'a>,
    day: Day,
    /// Of the parts that have either: their definitions, and whether lines are for one variant.
    known: HashMap<Thing, (Vec<&'a Definition>, bool)>,
    work: usize,
    /// Parameters with no default, of which the line above says nothing.
    pub unset: BTreeSet<String>,
    unvaried: BTreeSet<String>,
    unlisted: BTreeSet<String>,
}

impl<'a> Configurator<'a> {
    pub fn new(identity: Identity<'a>, effectivity: Effectivity) -> Self {
        let [unset, unvaried, unlisted] = [const { BTreeSet::new() }; 3];
        let (day, known) = (effectivity.day, HashMap::default());
        Self { identity, day, known, work: 0, unset, unvaried, unlisted }
    }

    /// Takes note of a part, with its lines of any day. Gives the dates of its revisions.
    pub fn meet(&mut self, thing: &Thing, lines: &[&Filed]) -> Vec<&'a Text> {
        let definitions = lists::definitions(thing, self.identity);
        let is_varied = lines.iter().any(|filed| filed.line.list.assembly_variant.is_some());
        let mut days = Vec::new();
        for definition in definitions.iter().copied() {
            if let Defined::Variant { dates, .. } = &definition.content {
                days.extend(dates.first.iter().chain(&dates.last));
            }
        }
        if is_varied || !definitions.is_empty() {
            self.known.insert(thing.clone(), (definitions, is_varied));
        }
        days
    }

    fn definitions(&self, thing: &Thing) -> &[&'a Definition] {
        self.known.get(thing).map_or(&[], |(definitions, _)| definitions)
    }

    fn resolve(
        &self,
        thing: &Thing,
        lists: &[List],
        call: &Call,
        preferences: &[String],
    ) -> Option<Resolution> {
        let (definitions, is_varied) = self.known.get(thing)?;
        let (day, has_variant_lines) = (self.day, *is_varied);
        let offering = Offering { day, lists, definitions, has_variant_lines, preferences };
        offering.resolve(call.revision.as_ref(), call.variant.as_ref())
    }

    /// What there is to choose for a top: its variants, and the parameters that go with `list`.
    pub fn offer(
        &self,
        thing: &Thing,
        lists: &[List],
        call: &Call,
        preferences: &[String],
        list: Option<&List>,
    ) -> (Vec<Text>, Vec<Parameter>) {
        let preferences = preferences_for(thing, preferences);
        let Resolution { revision, variants, .. } =
            self.resolve(thing, lists, call, &preferences).unwrap_or_default();
        let revision = revision.as_ref().or(list.and_then(|it| it.name.assembly_revision.as_ref()));
        (variants, Model::of(self.definitions(thing), revision, list).parameters)
    }

    /// The lists that the call may mean, and what it comes to unless that is just the part.
    pub fn choose(
        &mut self,
        thing: &Thing,
        lists: &[List],
        call: &Call,
        preferences: &[String],
    ) -> (Choice, Option<Arc<Configuration>>) {
        if self.work > MOST_WORK && (call.variant.is_some() || !call.given.settings().is_empty()) {
            let cause = "is not expanded, since the structure has too many configurations. An \
                         item may hold itself with ever new values";
            let failure = Some(Failure::of_order(cause.to_owned()));
            return (
                Choice(Vec::new()),
                Some(Arc::new(Configuration { failure, ..PLAIN.clone() })),
            );
        }
        let resolution = self.resolve(thing, lists, call, preferences);
        let fits = |at: &usize| resolution.as_ref().is_none_or(|it| it.admits(&lists[*at]));
        let open = (0..lists.len()).filter(fits).collect();
        let revision = resolution.as_ref().map_or(&call.revision, |it| &it.revision);
        let mut choice = Choice::among(lists, open, revision.as_ref(), preferences);
        let list = choice.0.first().and_then(|equal| lists.get(*equal.first()?));
        let is_called_plainly = call.variant.is_none() && call.given.settings().is_empty();
        if is_called_plainly
            && !self.known.contains_key(thing)
            && !list.is_some_and(List::has_formulas)
        {
            return (choice, None);
        }
        if !is_called_plainly {
            let rows = list.map_or(0, |list| list.entries.len()) + call.given.settings().len();
            let own = if call.given.settings().is_empty() { 0 } else { WORK_OF_A_USE };
            self.work += own + rows + lists.len() + self.definitions(thing).len();
        }
        let mut configuration = self.name(thing, call, resolution, list);
        if configuration.failure.is_none() {
            if list.is_none() && !lists.is_empty() {
                self.unlisted.insert(thing.to_string());
            }
            let listed = list.and_then(|list| list.name.assembly_revision.as_ref());
            let revision = configuration.revision.as_ref().or(listed).or(call.revision.as_ref());
            let model = Model::of(self.definitions(thing), revision, list);
            let unset = model.apply(&call.given, &mut configuration);
            self.unset.extend(unset.iter().map(|name| format!("{name} of {thing}")));
        }
        if configuration.failure.is_some() {
            choice.0.clear();
        }
        (choice, (configuration != PLAIN).then(|| Arc::new(configuration)))
    }

    /// Its revision and its variant.
    fn name(
        &mut self,
        thing: &Thing,
        call: &Call,
        resolution: Option<Resolution>,
        list: Option<&List>,
    ) -> Configuration {
        if let Some(Resolution { revision, variant, failure, .. }) = resolution {
            return Configuration { revision, variant, failure, ..PLAIN.clone() };
        }
        if let Some(variant) = call.variant.as_ref().filter(|_| list.is_some()) {
            self.unvaried.insert(format!("{thing} (for {variant})"));
        }
        // So that it shares its node with a call that names no revision, and comes to this one.
        let has_revisions =
            self.definitions(thing).iter().any(|it| matches!(it.content, Defined::Variant { .. }));
        let listed =
            list.filter(|_| has_revisions).and_then(|it| it.name.assembly_revision.clone());
        Configuration { revision: listed, variant: call.variant.clone(), ..PLAIN.clone() }
    }

    /// What a preference may call the part's revisions and variants.
    pub fn names(&self, thing: &Thing) -> Vec<String> {
        let mut names = Vec::new();
        for Definition { source, revision, content, .. } in self.definitions(thing).iter().copied()
        {
            if let Defined::Variant { name, .. } = content {
                names.extend(revision.iter().chain(name).chain([source]).map(Text::to_string));
            }
        }
        names
    }

    /// What the reader should know, each with the parts that it concerns.
    pub fn remarks(&self) -> [(&'static str, &BTreeSet<String>); 3] {
        [
            ("No site knows of variants, so the plain list is taken", &self.unvaried),
            ("There are lists, but none for the revision and variant in effect", &self.unlisted),
            ("No line above gives a value to these parameters", &self.unset),
        ]
    }
}
