//! A document of the Integration Schema as statements.
//!
//! Each `source_record` is one. In a document that has none, as another program's may not, the
//! instances that hang together are one.

use std::collections::BTreeMap;
use std::sync::Arc;

use foldhash::{HashMap, HashSet};

use super::model::{Model, SOURCE_RECORD, STATED_VALUE};
use super::population::{Entry, population};
use super::statement::{Label, Origin, Slot, Statement};
use super::things::Drafting;
use super::{Integration, Labels, Repeats, Speaker, StatementId};
use crate::binding::Content;
use crate::identifier::StockNumber;
use crate::{Fault, Faults, Text};

/// How long a chain of references may be. The views' mappings make none above five.
const DEEPEST: usize = 64;

/// Each statement copies the things that it names. This many copied values are allowed, and as many
/// again for each of the document's own.
const MOST_COPIES: usize = 1_000_000;
const COPIES_PER_VALUE: usize = 50;

pub(super) fn add_instances(
    integration: &mut Integration,
    speaker: Speaker,
    content: &Content,
) -> Result<Vec<StatementId>, Faults> {
    let model = Arc::clone(&integration.model);
    let entries = population(&model, content)?;
    let mut reader = Reader::new(&model, &entries);
    // Nothing is entered until all is read, so that a refused document leaves no trace.
    let mut statements = Vec::new();
    let mut read =
        |reader: &mut Reader, roots: &[usize], record: Option<usize>| -> Result<(), Fault> {
            let text = |at: usize| record.and_then(|record| entries[record].slots[at].text());
            let position = speaker.position(statements.len());
            let mut sources = Vec::new();
            speaker.name_sources(text(0).into_iter(), &mut sources);
            for source in sources {
                let mut copying = Copying {
                    draft: integration.things.draft(&model),
                    labels: &mut integration.labels,
                    record: record.map(|record| (record, roots.iter().copied().collect())),
                    facts: HashMap::default(),
                    scope: Some(source.clone())
                        .filter(|name| !name.is_empty() && text(0) != Some(name)),
                };
                let facts = roots
                    .iter()
                    .map(|root| reader.copy(*root, &mut copying, 0))
                    .collect::<Result<Vec<_>, _>>()?;
                let origin = text(1).zip(text(2)).zip(facts.first());
                let origin = origin.map(|((view, record), anchor)| Origin {
                    view: view.clone(),
                    record: record.clone(),
                    anchor: *anchor,
                });
                statements.push(Statement {
                    source,
                    distribution: text(3).cloned(),
                    origin,
                    position,
                    facts: copying.draft.facts,
                    echoes: copying.draft.echoes,
                });
            }
            Ok(())
        };
    for (at, entry) in
        entries.iter().enumerate().filter(|(_, entry)| model.name(entry.entity) == SOURCE_RECORD)
    {
        read(&mut reader, &entry.slots[4].links().collect::<Vec<_>>(), Some(at))?;
    }
    for group in reader.unclaimed() {
        read(&mut reader, &group, None)?;
    }
    let mut repeats = Repeats::default();
    Ok(statements
        .into_iter()
        .map(|statement| integration.enter(statement, false, &mut repeats))
        .collect())
}

struct Reader<'a> {
    model: &'a Model,
    entries: &'a [Entry],
    /// For a thing's attribute that has `stated_value`s, what each source record gave.
    disputed: HashMap<(usize, usize), HashMap<usize, &'a Text>>,
    copied: Vec<bool>,
    allowance: usize,
}

/// One statement in the making.
struct Copying<'a> {
    draft: Drafting<'a>,
    labels: &'a mut Labels,
    /// Its source record, and the instances that this lists.
    record: Option<(usize, HashSet<usize>)>,
    facts: HashMap<usize, usize>,
    /// Its source, if the document does not know it by that name.
    scope: Option<Text>,
}

impl<'a> Reader<'a> {
    fn new(model: &'a Model, entries: &'a [Entry]) -> Self {
        let mut disputed: HashMap<_, HashMap<_, _>> = HashMap::default();
        for entry in entries.iter().filter(|entry| model.name(entry.entity) == STATED_VALUE) {
            if let [Slot::Link(subject), Slot::Text(attribute, _), Slot::Text(text, _), records] =
                &entry.slots[..]
                && let Some(at) = model.layout(entries[*subject].entity).slot_named(attribute)
                && model.layout(entries[*subject].entity).slots[at].is_one_text()
            {
                disputed
                    .entry((*subject, at))
                    .or_default()
                    .extend(records.links().map(|record| (record, text)));
            }
        }
        let allowance = MOST_COPIES + COPIES_PER_VALUE * entries.iter().map(size).sum::<usize>();
        Self { model, entries, disputed, copied: vec![false; entries.len()], allowance }
    }

    fn is_thing(&self, entry: &Entry) -> bool {
        self.model.layout(entry.entity).key.iter().any(|at| !entry.slots[*at].is_absent())
    }

    fn copy(&mut self, index: usize, copying: &mut Copying, depth: usize) -> Result<usize, Fault> {
        if let Some(fact) = copying.facts.get(&index) {
            return Ok(*fact);
        }
        let entry = &self.entries[index];
        if depth > DEEPEST {
            let cause = format!(
                "its references lead round in a circle, or on for more than {DEEPEST} steps; break the chain"
            );
            return Err(entry.fault(self.model, cause));
        }
        let too_much = || {
            entry.fault(self.model, "too many records share large instances; split the document")
        };
        self.allowance = self.allowance.checked_sub(size(entry)).ok_or_else(too_much)?;
        self.copied[index] = true;

        let layout = self.model.layout(entry.entity);
        let mut slots = Vec::with_capacity(entry.slots.len());
        for (at, slot) in entry.slots.iter().enumerate() {
            let stated = copying.record.as_ref().zip(self.disputed.get(&(index, at)));
            let stated = stated.map(|((record, _), texts)| {
                texts
                    .get(record)
                    .map_or(Slot::Absent, |text| Slot::Text((*text).clone(), Label::NONE))
            });
            // What else a thing links to may be another record's word.
            let is_shared = self.is_thing(entry) && !layout.key.contains(&at);
            let mut members = Vec::new();
            for member in stated.as_ref().unwrap_or(slot).members() {
                members.push(match member {
                    Slot::Link(link)
                        if is_shared
                            && copying
                                .record
                                .as_ref()
                                .is_some_and(|(_, listed)| !listed.contains(link)) =>
                    {
                        continue;
                    }
                    Slot::Link(link) => Slot::Link(self.copy(*link, copying, depth + 1)?),
                    Slot::Text(text, _) => Slot::Text(
                        text.clone(),
                        self.label(entry, at)
                            .map_or(Label::NONE, |name| copying.labels.of(name.into())),
                    ),
                    Slot::Absent | Slot::Many(_) => continue,
                });
            }
            slots.push(if layout.slots[at].many {
                Slot::many(members)
            } else {
                members.pop().unwrap_or(Slot::Absent)
            });
        }
        if let Some(scope) = copying.scope.as_ref().filter(|_| self.is_local(entry))
            && let Some(at) = layout.slot_named("local_to").filter(|at| slots[*at].is_absent())
        {
            slots[at] = Slot::Text(scope.clone(), Label::NONE);
        }
        let fact = copying.draft.add(entry.entity, slots);
        copying.facts.insert(index, fact);
        Ok(fact)
    }

    /// Whether a thing's key says too little to hold beyond its source, as the shared patterns judge it.
    fn is_local(&self, entry: &Entry) -> bool {
        let layout = self.model.layout(entry.entity);
        if self.model.name(entry.entity) == "stock_item" {
            return entry.slots[1].text().is_some_and(|text| StockNumber::stated(text).is_local());
        }
        let is_manual = |kind: usize| {
            self.entries[kind].slots[0].text().is_some_and(|name| name == "technical order")
        };
        self.is_thing(entry)
            && layout.key.iter().all(|at| match layout.slots[*at].name.as_str() {
                "kind" => !entry.slots[*at].links().any(is_manual),
                _ => entry.slots[*at].links().next().is_none(),
            })
    }

    /// What a report of losses calls the value; `None` for one that only gives context or a key.
    fn label(&self, entry: &Entry, at: usize) -> Option<String> {
        let (entity, attribute) = (
            self.model.name(entry.entity),
            self.model.layout(entry.entity).slots[at].name.as_str(),
        );
        match (entity, attribute) {
            (_, "local_to") | ("stock_item" | "usage_code", "id") | ("property", "name") => None,
            ("property", _) => Some(format!("property '{}'", entry.slots[1].text()?)),
            _ => Some(format!("{entity}.{attribute}")),
        }
    }

    /// The instances that no source record states, in groups: statements that link to each other
    /// belong together, and so does a thing with its properties.
    fn unclaimed(&self) -> Vec<Vec<usize>> {
        let is_open = |index: &usize| {
            !self.copied[*index] && self.model.is_mappable(self.entries[*index].entity)
        };
        let mut leaders: Vec<usize> = (0..self.entries.len()).collect();
        for index in (0..self.entries.len())
            .filter(is_open)
            .filter(|index| !self.is_thing(&self.entries[*index]))
        {
            let entry = &self.entries[index];
            let qualifies = matches!(self.model.name(entry.entity), "property" | "classification");
            for link in entry
                .slots
                .iter()
                .flat_map(Slot::links)
                .filter(|link| qualifies || !self.is_thing(&self.entries[*link]))
            {
                let (one, other) = (leader(&mut leaders, index), leader(&mut leaders, link));
                leaders[one.max(other)] = one.min(other);
            }
        }
        let mut groups: BTreeMap<usize, Vec<usize>> = BTreeMap::new();
        for index in (0..self.entries.len()).filter(is_open) {
            groups.entry(leader(&mut leaders, index)).or_default().push(index);
        }
        groups.into_values().collect()
    }
}

fn leader(leaders: &mut [usize], mut index: usize) -> usize {
    while leaders[index] != index {
        leaders[index] = leaders[leaders[index]];
        index = leaders[index];
    }
    index
}

fn size(entry: &Entry) -> usize {
    1 + entry.slots.iter().map(|slot| slot.members().len()).sum::<usize>()
}
