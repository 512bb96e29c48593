//! What a query names, and so where a structure starts.

use std::collections::{BTreeSet, HashMap};

use pdml_toolkit::access::structure::{Goods, Line};
use pdml_toolkit::access::{PartRef, StockRef};
use pdml_toolkit::identifier::{KeyKind, tidy};
use pdml_toolkit::{Integration, Text};

use super::effectivity::Effectivity;
use super::graph::{Graph, Node};
use super::identity::{Identity, Kind, Thing};
use super::lines::Drawer;
use super::quantity::Quantity;
use super::request::{keep_if_any, narrow};
use super::wording::some_of;
use super::{Refusal, Request, order};
use crate::lookup::{Item, Matches, Reading};
use crate::{Lookup, Problem, Question};

pub(super) enum Subject {
    Everything,
    /// The closest of the exact matches.
    Named {
        items: Vec<Named>,
        documents: BTreeSet<Text>,
    },
}

/// The parts or units of one item that the query names, each with its site if it has no CAGE code.
pub(super) struct Named {
    pub reading: Reading,
    pub goods: Vec<(Text, Goods)>,
    /// Its stock number, unless a unit was asked for.
    pub stock: Option<StockRef>,
    /// That number in full, and the name that goes with it.
    pub nsn: Option<Text>,
    pub name: Option<Text>,
}

#[derive(Default)]
pub(super) struct Tops {
    pub things: Vec<Thing>,
    /// The document that was asked for, whose own lists count before any other's.
    pub document: Option<Text>,
}

impl Subject {
    pub fn of(question: &Question, matches: &Matches, integration: &Integration) -> Self {
        let exact = || matches.items.iter().filter(|item| item.matched.is_exact());
        // Otherwise nobody could ask for 020 where there is also a 20.
        let closest = exact().map(|item| item.matched.closeness).min();
        let items = exact().filter(|item| Some(item.matched.closeness) == closest);
        let documents = matches.documents.iter().filter(|(matched, _)| matched.is_exact());
        Self::Named {
            items: items.map(|item| Named::of(item, question, integration)).collect(),
            documents: documents.map(|(_, document)| document.number.clone()).collect(),
        }
    }

    pub fn is_unknown(&self) -> bool {
        matches!(self, Self::Named { items, documents } if items.is_empty() && documents.is_empty())
    }

    /// The first level of a survey; `None` for all that the sites hold.
    pub fn drawers(&self) -> Option<Vec<Drawer>> {
        let Self::Named { items, documents } = self else { return None };
        let goods = items.iter().flat_map(|item| &item.goods);
        let goods = goods.filter_map(|(_, goods)| Drawer::of(goods, goods.serial.is_some()));
        let documents = documents.iter().map(|number| Drawer(KeyKind::Document, number.clone()));
        Some(goods.chain(documents).collect())
    }

    pub fn tops(&self, identity: Identity, request: &Request) -> Result<Tops, Refusal> {
        let Self::Named { items, documents } = self else {
            return Ok(Tops { things: every_top(identity, request), document: None });
        };
        let has_list = |thing: &Thing| !identity.lines_of(thing).is_empty();
        let mut named: Vec<(Reading, Thing)> = Vec::new();
        for item in items {
            let mut things = item.things(identity);
            keep_if_any(&mut things, has_list);
            named.extend(things.into_iter().map(|thing| (item.reading, thing)));
        }
        // A number that is also some bare serial, or its own drawing's, is not ambiguous for that.
        let readings: BTreeSet<Reading> = named
            .iter()
            .filter(|(_, thing)| has_list(thing))
            .map(|(reading, _)| *reading)
            .collect();
        if readings.is_empty() {
            let lists = &identity.lines.documents;
            let mut numbers: Vec<_> =
                documents.iter().filter(|it| lists.contains_key(*it)).collect();
            let text = request.question.as_ref().map(|question| tidy(&question.text));
            keep_if_any(&mut numbers, |number| Some(number.as_str()) == text.as_deref());
            if let Some(number) = one_of(numbers, request, |number| vec![number.to_string()])? {
                let lines = lists[number].iter().map(AsRef::as_ref);
                let mut things = tops_of_document(identity, &lines.collect::<Vec<_>>());
                if let Some(figure) = request.figure.as_deref() {
                    things.retain(|thing| thing.figure.as_deref() == Some(figure));
                    if things.is_empty() {
                        let cause = format!("no site has a list for figure {figure} of {number}");
                        return Err(Refusal::NoStructure(cause));
                    }
                }
                return Ok(Tops { things, document: Some(number.clone()) });
            }
        }
        keep_if_any(&mut named, |(reading, _)| readings.contains(reading));
        let mut things = sorted(named.into_iter().map(|(_, thing)| thing));
        if !readings.is_empty() {
            things = Vec::from_iter(one_of(things, request, Thing::handles)?);
        }
        Ok(Tops { things, document: None })
    }
}

impl Named {
    fn of(item: &Item, question: &Question, integration: &Integration) -> Self {
        let reading = item.matched.reading;
        let goods = |part: &PartRef| {
            let (number, cage) = (Some(part.number.clone()), part.cage.clone());
            (part.local_to.clone().unwrap_or_default(), Goods { number, cage, ..Goods::default() })
        };
        let mut parts: Vec<&PartRef> = item.parts.iter().map(|part| &part.to).collect();
        if !item.units.is_empty() {
            let units = item.units.iter().map(|unit| {
                let part = parts.iter().find(|part| Some(part.id) == unit.part);
                let (site, part) = part.map(|part| goods(part)).unwrap_or_default();
                let nsn = item.stock.as_ref().map(|stock| stock.key.clone());
                (site, Goods { nsn, serial: Some(unit.serial.clone()), ..part })
            });
            let goods = units.collect();
            return Self { reading: Reading::Serial, goods, stock: None, nsn: None, name: None };
        }
        if reading == Reading::Part {
            // The other parts of its stock number were not asked for.
            let (keys, text) = (question.keys(), tidy(&question.text));
            parts.retain(|part| keys.contains(&part.key()));
            keep_if_any(&mut parts, |part| text.ends_with(part.number.as_str()));
            let text = text.to_uppercase();
            keep_if_any(&mut parts, |part| {
                part.cage.as_ref().is_some_and(|cage| text.contains(cage.as_str()))
            });
        }
        let stock = item.stock.clone();
        let numbers = stock.iter().flat_map(|stock| integration.stock_numbers(stock.id));
        let nsn = numbers.map(|it| Text::from(it.value.to_string())).max_by_key(Text::len);
        let names = integration.names(stock.iter().map(|stock| stock.id));
        let name = names.into_iter().next().map(|name| name.value);
        Self { reading, goods: parts.into_iter().map(goods).collect(), stock, nsn, name }
    }

    pub fn things(&self, identity: Identity) -> Vec<Thing> {
        let goods = self.goods.iter();
        goods.map(|(site, goods)| identity.of(site, goods, goods.serial.is_some())).collect()
    }
}

/// The first of an option's `names` tells it from the others.
pub(super) fn one_of<T>(
    mut options: Vec<T>,
    request: &Request,
    names: impl Fn(&T) -> Vec<String>,
) -> Result<Option<T>, Refusal> {
    narrow(&mut options, &request.preferences, &names);
    if options.len() < 2 {
        return Ok(options.pop());
    }
    let choices: Vec<String> =
        options.iter().filter_map(|it| names(it).into_iter().next()).collect();
    let advice = choices.iter().map(|choice| request.caller.option("prefer", choice));
    let text = request.text();
    let detail = format!(
        "{text:?} is ambiguous: it names {} things. Choose one:\n  {}",
        choices.len(),
        advice.collect::<Vec<_>>().join("\n  ")
    );
    Err(Refusal::Ambiguous { detail, choices })
}

pub(super) fn sorted(things: impl IntoIterator<Item = Thing>) -> Vec<Thing> {
    let mut things = Vec::from_iter(BTreeSet::from_iter(things));
    things.sort_by(Thing::order);
    things
}

fn tops_of_document(identity: Identity, lines: &[&Line]) -> Vec<Thing> {
    let mut pairs = Vec::new();
    for line in lines {
        let holders = line.holders.iter().map(|holder| identity.of(&line.source, holder, false));
        let holders = holders.chain(line.holders.is_empty().then(|| Thing::document_of(line)));
        pairs.extend(holders.map(|holder| (holder, identity.held(line), counts(line))));
    }
    tops_among(&pairs)
}

/// Designs, or where the sites hold none, the units that are not installed in another on the day.
fn every_top(identity: Identity, request: &Request) -> Vec<Thing> {
    let effectivity = Effectivity::of(request);
    let has_designs = identity.lines.all().any(|filed| !filed.line.is_stay);
    let lines = identity.lines.all().map(|filed| (filed, effectivity.admits(&filed.line)));
    let pairs = lines
        .filter(|(filed, holds)| if has_designs { !filed.line.is_stay } else { *holds })
        .map(|(filed, holds)| {
            (identity.holder(filed), identity.held(&filed.line), holds && counts(&filed.line))
        });
    tops_among(&pairs.collect::<Vec<_>>())
}

fn counts(line: &Line) -> bool {
    Quantity::of(line).is_counted()
}

/// `pairs` are a holder, what it holds, and whether that line counts. An assembly does not become
/// a top by going out of use.
fn tops_among(pairs: &[(Thing, Thing, bool)]) -> Vec<Thing> {
    let holders = sorted(pairs.iter().map(|(holder, ..)| holder.clone()));
    let places: HashMap<&Thing, usize> = holders.iter().zip(0..).collect();
    let (mut ever, mut is_held) = (vec![Vec::new(); holders.len()], vec![false; holders.len()]);
    let mut in_effect = ever.clone();
    for (holder, held, holds) in pairs {
        let (Some(&holder), Some(&held)) = (places.get(holder), places.get(held)) else { continue };
        is_held[held] = true;
        ever[holder].push(held);
        in_effect[holder].extend(holds.then_some(held));
    }
    let mut tops: Vec<usize> = (0..holders.len()).filter(|at| !is_held[*at]).collect();
    let mut is_reached = vec![false; holders.len()];
    for top in &tops {
        order::reach(&ever, *top, &mut is_reached);
    }
    // What is left hangs on a cycle, which has no top and must not vanish.
    tops.extend(order::sources(&in_effect).into_iter().filter(|at| !is_reached[*at]));
    sorted(tops.into_iter().map(|at| holders[at].clone()))
}

/// Why a query that matches nothing exactly has no structure.
pub(super) fn near_misses(question: &Question, lookup: &Lookup) -> Refusal {
    let mut numbers = BTreeSet::new();
    for item in &lookup.matches.items {
        numbers.extend(item.units.iter().map(|unit| &unit.serial));
        numbers.extend(item.parts.iter().map(|part| &part.to.number));
    }
    numbers.extend(lookup.matches.documents.iter().map(|(_, document)| &document.number));
    let miss = Problem::NoMatch(question.text.clone());
    Refusal::NotFound(if numbers.is_empty() {
        miss.to_string()
    } else {
        format!("{miss}. Near it: {}", some_of(numbers))
    })
}

/// Why a graph has no lines.
pub(super) fn nothing_under(graph: &Graph, request: &Request) -> Refusal {
    if !graph.choices.is_empty() {
        return Refusal::Undecided(graph.choices.join("\n"));
    }
    if !graph.unresolved.is_empty() {
        return Refusal::Unresolved(graph.unresolved.join("\n"));
    }
    let tops = &graph.nodes[..graph.tops];
    let named = some_of(tops.iter().map(Node::in_full));
    let (day, unit) = (graph.day, request.end_item().words());
    Refusal::NoStructure(match (tops.first(), &request.question) {
        (Some(top), _) if top.thing.kind == Kind::Unit => {
            format!("nothing is installed in {named} on {day}")
        }
        (Some(_), _) if graph.has_excluded_lines => {
            format!("no line under {named} is in effect on {day}{unit}")
        }
        (Some(_), _) => format!("no site has a list of parts under {named}"),
        (None, Some(question)) => format!("no site has a list of parts under {:?}", question.text),
        (None, None) => format!(
            "no site has a list of parts, or a unit that is installed in another on {day}. \
             `pdml site check SOURCE` tells what each file was read as"
        ),
    })
}
