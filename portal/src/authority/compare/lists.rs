//! Whether a copy's list of an assembly comes to the same as the master's.

use std::cmp::Ordering;
use std::collections::{BTreeMap, BTreeSet};

use bigdecimal::BigDecimal;
use pdml_toolkit::Text;
use pdml_toolkit::access::assertions::Within;
use pdml_toolkit::access::revisions::revision_order;
use pdml_toolkit::access::structure::{Line, ListName};
use pdml_toolkit::identifier::{Key, KeyKind, StockNumber};

use super::values::{day, revision};
use super::{Holding, Point};
use crate::registry::today;
use crate::structure::quantity::{Quantity, measure, plain};

/// The lines of one revision of one document that are in effect today.
struct List<'a> {
    name: &'a ListName,
    lines: Vec<&'a Line>,
}

/// The lines of a list that call for one part.
#[derive(Default)]
struct Calls<'a>(Vec<&'a Line>);

pub(super) fn compare(copy: &Holding, masters: &[&Holding]) -> Vec<Point> {
    let (own, theirs) = (lists(copy), masters.iter().flat_map(|it| lists(it)).collect::<Vec<_>>());
    let (mut points, is_figure) = (BTreeSet::new(), matches!(copy.within, Within::Figure(_)));
    // Earlier revisions are history, of which each site keeps what it likes.
    let standards = latest(&theirs);
    for list in latest(&own) {
        // Variants are meant to differ from each other.
        let is_own = |it: &&&List| it.name.assembly_variant == list.name.assembly_variant;
        let has_own = standards.iter().any(|it| is_own(&it));
        let standards = standards.iter().filter(|it| !has_own || is_own(it));
        let against = standards.map(|standard| list.against(standard, is_figure));
        points.extend(against.min_by_key(Vec::len).unwrap_or_default());
    }
    Vec::from_iter(points)
}

fn lists(holding: &Holding) -> Vec<List<'_>> {
    let mut named: BTreeMap<&ListName, Vec<Vec<&Line>>> = BTreeMap::new();
    for line in &holding.lines {
        let lists = named.entry(&line.list).or_default();
        // A second first line begins another list, as from another file of the same site.
        let is_first = |line: &Line| line.sequence == Some(1);
        match lists.last_mut() {
            Some(lines) if !is_first(line) || !lines.iter().any(|it| is_first(it)) => {
                lines.push(line);
            }
            _ => lists.push(vec![line]),
        }
    }
    let today = today();
    let is_in_effect = |line: &&Line| {
        let [first, last] = [&line.dates.first, &line.dates.last].map(|it| day(it.as_deref()?));
        first.is_none_or(|first| first <= today) && last.is_none_or(|last| today <= last)
    };
    let each =
        named.into_iter().flat_map(|(name, lists)| lists.into_iter().map(move |it| (name, it)));
    let mut lists: Vec<List> = each
        .map(|(name, lines)| List { name, lines: lines.into_iter().filter(is_in_effect).collect() })
        .collect();
    // A figure that only refers to an assembly's parts does not list them.
    let counts = |list: &List| list.lines.iter().any(|line| Quantity::of(line).is_counted());
    if lists.iter().any(counts) {
        lists.retain(counts);
    } else {
        lists.retain(|list| list.lines.is_empty());
    }
    lists
}

/// Those of which no later revision is among them.
fn latest<'l, 'a>(lists: &'l [List<'a>]) -> Vec<&'l List<'a>> {
    let is_superseded =
        |list: &List| lists.iter().any(|it| list.order(it).is_some_and(|it| it.0.is_lt()));
    lists.iter().filter(|list| !is_superseded(list)).collect()
}

impl<'a> List<'a> {
    /// How its revision stands to the other's, with both, where they name revisions that differ.
    fn order(&self, other: &Self) -> Option<(Ordering, &'a Text, &'a Text)> {
        let (one, other) = (self.name, other.name);
        let document = |name: &ListName| {
            name.parts_list.as_deref().map(|it| Key::folded(KeyKind::Document, it))
        };
        let issues = one.list_revision.as_ref().zip(other.list_revision.as_ref());
        let revisions = one.assembly_revision.as_ref().zip(other.assembly_revision.as_ref());
        let pairs =
            revisions.into_iter().chain(issues.filter(|_| document(one) == document(other)));
        pairs
            .map(|(a, b)| (revision_order(Some(&revision(a)), Some(&revision(b))), a, b))
            .find(|(order, ..)| order.is_ne())
    }

    fn against(&self, master: &Self, is_figure: bool) -> Vec<Point> {
        let revisions = self.order(master);
        let mut points = Vec::from_iter(
            revisions.map(|(_, own, right)| Point::differs(Point::REVISION, own, right)),
        );
        let stocked: BTreeMap<Key, Key> = (self.lines.iter().chain(&master.lines))
            .filter_map(|line| stock_key(line).zip(part_key(line)))
            .collect();
        let mut parts: BTreeMap<Key, [Calls; 2]> = BTreeMap::new();
        for (side, list) in [self, master].into_iter().enumerate() {
            for line in &list.lines {
                let by_stock = || stock_key(line).map(|it| stocked.get(&it).cloned().unwrap_or(it));
                if let Some(key) = part_key(line).or_else(by_stock) {
                    parts.entry(key).or_default()[side].0.push(line);
                }
            }
        }
        // Where both figures have indentures, an indented line is compared under its assembly.
        let is_indented = |line: &&Line| !line.holders.is_empty();
        let are_nested =
            is_figure && [self, master].iter().all(|it| it.lines.iter().any(is_indented));
        for [own, right] in parts.values() {
            if !(are_nested && own.0.iter().chain(&right.0).all(is_indented)) {
                points.extend(own.against(right));
            }
        }
        points
    }
}

impl Calls<'_> {
    fn against(&self, master: &Self) -> Vec<Point> {
        let Some(first) = self.0.iter().chain(&master.0).next() else { return Vec::new() };
        let number = first.held.number.as_ref().or(first.held.nsn.as_ref());
        let field = |name: &str| format!("{name} {}", number.map_or("", Text::as_str));
        let mut points = Vec::new();
        match (self.0.is_empty(), master.0.is_empty()) {
            (true, _) if master.counted().next().is_some() => {
                points.push(Point::only_in_master(field("line for"), &master.shown()));
            }
            (_, true) if self.counted().next().is_some() => {
                points.push(Point::only_in_copy(field("line for"), &self.shown()));
            }
            _ if !self.has_quantity_of(master) => {
                points.push(Point::differs(field("quantity of"), &self.shown(), &master.shown()));
            }
            _ => {}
        }
        let mut compare = |name: &str, value: fn(&Line) -> Option<Text>| {
            let [own, right] = [self, master]
                .map(|calls| calls.0.iter().filter_map(|it| value(it)).collect::<BTreeSet<_>>());
            if !right.is_empty() && !own.is_subset(&right) {
                let [own, right] = [own, right].map(|all| Vec::from_iter(all).join("; "));
                points.push(Point::differs(field(name), &own, &right));
            }
        };
        compare("CAGE code of", |line| line.held.cage.clone());
        compare("revision of", |line| line.revision.as_deref().map(revision));
        compare("variant of", |line| line.terms().variant.clone());
        compare("condition of", |line| line.terms().condition.clone());
        compare("assignments of", |line| line.terms().assignments.clone());
        compare("unit of", |line| Some(measure(line)?.to_uppercase().into()));
        points
    }

    fn counted(&self) -> impl Iterator<Item = Quantity> {
        self.0.iter().map(|line| Quantity::of(line)).filter(Quantity::is_counted)
    }

    /// Their sum, and the words among them. `None` unless each line gives its quantity.
    fn total(&self) -> Option<(BigDecimal, BTreeSet<String>)> {
        let (mut sum, mut words) = (BigDecimal::default(), BTreeSet::new());
        self.counted().next()?;
        for quantity in self.counted() {
            match quantity {
                Quantity::Exact(number) => sum += number,
                word => drop(words.insert(Some(spelt(&word)).filter(|it| !it.is_empty())?)),
            }
        }
        Some((sum, words))
    }

    fn has_quantity_of(&self, master: &Self) -> bool {
        let Some((own, right)) = self.total().zip(master.total()) else { return true };
        // Lines for different units or orders, or in a manual, may be alternatives.
        let may_be_alternatives = |calls: &Self| {
            let condition =
                |line: &Line| (line.usable_on.clone(), line.serials.clone(), line.terms.clone());
            let differs = |pair: &[&Line]| {
                pair[0].list.figure.is_some() && pair[0].find_number == pair[1].find_number
                    || condition(pair[0]) != condition(pair[1])
            };
            calls.0.windows(2).any(differs)
        };
        let each = |calls: &Self| calls.counted().map(|it| spelt(&it)).collect::<BTreeSet<_>>();
        if own == right {
            return true;
        }
        (may_be_alternatives(self) || may_be_alternatives(master)) && each(self) == each(master)
    }

    /// Such as `2 + 3 FT`.
    fn shown(&self) -> String {
        let quantities: Vec<String> = self.counted().map(|it| spelt(&it)).collect();
        if quantities.iter().any(String::is_empty) {
            return "listed".to_owned();
        }
        let unit = self.0.iter().find_map(|line| measure(line)).unwrap_or_default();
        format!("{} {unit}", quantities.join(" + ")).trim_end().to_owned()
    }
}

/// `A/R` is `AR`.
fn spelt(quantity: &Quantity) -> String {
    match quantity {
        Quantity::Exact(number) => plain(number),
        word => word.to_string().to_uppercase().replace("A/R", "AR"),
    }
}

fn part_key(line: &Line) -> Option<Key> {
    Some(Key::folded(KeyKind::Part, line.held.number.as_deref()?))
}

fn stock_key(line: &Line) -> Option<Key> {
    Some(StockNumber::stated(line.held.nsn.as_deref()?).key())
}
