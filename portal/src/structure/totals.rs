//! How much of each part lies below the tops.
//!
//! Amounts flow down, so that a shared sub-assembly is visited once. Of alternatives, each part
//! counts with the most that any one of them needs.

use std::collections::{BTreeMap, BTreeSet};

use bigdecimal::{BigDecimal, Zero};
use pdml_toolkit::identifier::natural_order;
use pdml_toolkit::{HashMap, Text};

use super::Request;
use super::effectivity::{Bases, Basis};
use super::graph::{Graph, Node, Use};
use super::quantity::{Quantity, measure, plain};
use super::wording::some_of;
use crate::Problem;

/// Additions, weighted by the length of their numbers. Only alternatives within alternatives,
/// thousands deep, come near it.
const MOST_WORK: u64 = 20_000_000;

pub(super) struct Total {
    /// The first node of the part.
    pub node: usize,
    pub unit: Option<Text>,
    pub amount: Amount,
}

#[derive(Clone, Default, PartialEq)]
pub(super) struct Amount {
    /// `None` where no way down to the part has a number at every step.
    pub known: Option<BigDecimal>,
    pub caveats: BTreeSet<Caveat>,
}

/// Why a total is not a plain count.
#[derive(Debug, Clone, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Caveat {
    Alternatives,
    /// It holds for some units only.
    Unit(Basis),
    Order,
    Measured,
    Unknown(Text),
}

/// By the first node of a part, and the unit in lower case.
type Amounts = HashMap<(usize, Text), Amount>;

struct Totaller<'a> {
    graph: &'a Graph,
    /// For each node: the first node of the same part, and its place in `graph.upwards`.
    parts: Vec<usize>,
    heights: Vec<usize>,
    /// For each node, what its alternatives come to.
    chosen: Vec<Amounts>,
    budget: Budget,
}

/// The work that has been done.
#[derive(Default)]
pub(super) struct Budget(u64);

/// For `count` of each top.
pub(super) fn of(graph: &Graph, count: u64) -> Result<Vec<Total>, Problem> {
    let mut firsts = HashMap::default();
    let nodes = graph.nodes.iter().enumerate();
    let parts = nodes.map(|(at, node)| {
        *firsts.entry((node.thing.counted_as(), node.configuration().label())).or_insert(at)
    });
    let mut heights = vec![0; graph.nodes.len()];
    for (height, node) in graph.upwards.iter().enumerate() {
        heights[*node] = height;
    }
    let chosen = vec![Amounts::default(); graph.nodes.len()];
    let mut totaller =
        Totaller { graph, parts: parts.collect(), heights, chosen, budget: Budget::default() };
    for node in &graph.upwards {
        totaller.chosen[*node] = totaller.choose(&graph.nodes[*node])?;
    }
    let amounts = totaller.spread(&[], 0..graph.tops)?;

    let mut spellings = HashMap::default();
    for unit in graph.uses().filter_map(|(_, used)| measure(used.line())) {
        spellings.entry(Text::from(unit.to_lowercase())).or_insert(unit);
    }
    let count = Amount::exactly(count);
    let total = |((node, unit), amount)| Total {
        node,
        unit: spellings.get(&unit).cloned(),
        amount: count.times(&amount),
    };
    let mut totals: Vec<Total> = amounts.into_iter().map(total).collect();
    totals.sort_by(|one, other| {
        let [first, second] = [one, other].map(|total| &graph.nodes[total.node].thing);
        let label =
            |total: &Total| graph.nodes[total.node].configuration().label().unwrap_or_default();
        (first.order(second))
            .then_with(|| natural_order(&label(one), &label(other)))
            .then_with(|| one.unit.cmp(&other.unit))
    });
    Ok(totals)
}

pub(super) fn is_optional(used: &Use) -> bool {
    used.entry.is_alternative || !used.open.is_empty()
}

impl Totaller<'_> {
    fn choose(&mut self, node: &Node) -> Result<Amounts, Problem> {
        let mut sum = Amounts::default();
        for options in self.budget.options(&node.uses)? {
            let mut most = Amounts::default();
            for option in options {
                for (part, amount) in self.spread(&option, 0..0)? {
                    most.entry(part).or_default().raise_to(amount);
                }
            }
            for (part, amount) in most {
                sum.entry(part).or_default().add(&amount);
            }
        }
        Ok(sum)
    }

    /// What `uses` come to, with all that is below them and below one each of `tops`.
    fn spread(&mut self, uses: &[&Use], tops: std::ops::Range<usize>) -> Result<Amounts, Problem> {
        let (graph, one) = (self.graph, Amount::exactly(1));
        let mut amounts = Amounts::default();
        let mut pending: BTreeMap<_, _> =
            tops.map(|top| (self.heights[top], one.clone())).collect();
        for used in uses {
            self.pass_down(used, &one, &mut amounts, &mut pending)?;
        }
        // The highest first, so that all of an assembly's uses are in before it is passed down.
        while let Some((height, count)) = pending.pop_last() {
            let node = graph.upwards[height];
            for used in graph.nodes[node].uses.iter().filter(|it| it.counts() && !is_optional(it)) {
                self.pass_down(used, &count, &mut amounts, &mut pending)?;
            }
            let mut work = 0;
            for (part, each) in &self.chosen[node] {
                let amount = count.times(each);
                work += amount.weight();
                amounts.entry(part.clone()).or_default().add(&amount);
            }
            self.budget.spend(work)?;
        }
        Ok(amounts)
    }

    fn pass_down(
        &mut self,
        used: &Use,
        count: &Amount,
        amounts: &mut Amounts,
        pending: &mut BTreeMap<usize, Amount>,
    ) -> Result<(), Problem> {
        let mut amount = count.times(&Amount::of(used));
        let unit = measure(used.line());
        let key = unit.as_ref().map(|unit| unit.to_lowercase().into()).unwrap_or_default();
        amounts.entry((self.parts[used.child], key)).or_default().add(&amount);
        if !self.graph.nodes[used.child].uses.is_empty() {
            amount.caveats.extend(unit.map(|_| Caveat::Measured));
            pending.entry(self.heights[used.child]).or_default().add(&amount);
        }
        self.budget.spend(amount.weight())
    }
}

impl Budget {
    /// For each choice among lines, the sets of them of which an assembly holds one.
    pub fn options<'a>(&mut self, uses: &'a [Use]) -> Result<Vec<Vec<Vec<&'a Use>>>, Problem> {
        let mut callouts: BTreeMap<_, Vec<Vec<&Use>>> = BTreeMap::new();
        let mut limited: BTreeMap<Option<Basis>, Vec<&Use>> = BTreeMap::new();
        // Lines for serials and lines for lots are separate choices, unless some are for both.
        let is_mixed = uses.iter().any(|used| used.open.each().nth(1).is_some());
        for used in uses.iter().filter(|used| used.counts()) {
            if used.entry.is_alternative {
                callouts.entry(&used.line().find_number).or_default().push(vec![used]);
            } else if let Some(basis) = used.open.each().next() {
                limited.entry((!is_mixed).then_some(basis)).or_default().push(used);
            }
        }
        let mut choices: Vec<_> = callouts.into_values().collect();
        for lines in limited.into_values() {
            choices.push(self.by_unit(lines)?);
        }
        Ok(choices)
    }

    /// The sets of these lines that meet in one unit.
    fn by_unit<'a>(&mut self, lines: Vec<&'a Use>) -> Result<Vec<Vec<&'a Use>>, Problem> {
        let bases = lines.iter().fold(Bases::default(), |all, used| all.and(used.open));
        let mut sets = vec![lines];
        for basis in bases.each() {
            for set in std::mem::take(&mut sets) {
                let open = set.iter().copied().filter(|used| used.open.has(basis));
                let mut firsts: BTreeSet<_> =
                    open.flat_map(|it| basis.beginnings(it.line())).collect();
                firsts.extend(firsts.is_empty().then_some(None));
                self.spend((firsts.len() * set.len()) as u64)?;
                sets.extend(firsts.into_iter().map(|first| {
                    set.iter().copied().filter(|used| basis.admits(used.line(), first)).collect()
                }));
            }
        }
        Ok(sets)
    }

    pub fn spend(&mut self, work: u64) -> Result<(), Problem> {
        self.0 += work;
        if self.0 > MOST_WORK {
            return Err(Problem::TooLarge(
                "the structure is too intricate to total. Ask for one of its sub-assemblies, or \
                 for one serial"
                    .to_owned(),
            ));
        }
        Ok(())
    }
}

impl Amount {
    pub fn exactly(count: u64) -> Self {
        Self { known: Some(count.into()), ..Self::default() }
    }

    pub fn of(used: &Use) -> Self {
        let (known, unknown) = match &used.entry.quantity {
            Quantity::Exact(number) => (Some(number.clone()), None),
            Quantity::Unknown(word) | Quantity::Reference(word) => (None, Some(word.clone())),
        };
        let is_alternative = used.entry.is_alternative;
        let caveats = [
            (is_alternative && !used.depends_on_order).then_some(Caveat::Alternatives),
            used.depends_on_order.then_some(Caveat::Order),
            unknown.map(Caveat::Unknown),
        ];
        let mut amount = Self { known, ..Self::default() };
        let bases = used.open.each().filter(|basis| *basis != Basis::UsableOn || !is_alternative);
        amount.caveats.extend(caveats.into_iter().flatten().chain(bases.map(Caveat::Unit)));
        amount
    }

    pub fn times(&self, other: &Self) -> Self {
        let known = self.known.as_ref().zip(other.known.as_ref()).map(|(one, other)| one * other);
        let mut caveats = self.caveats.clone();
        caveats.extend(other.caveats.iter().cloned());
        Self { known, caveats }
    }

    pub fn add(&mut self, other: &Self) {
        if let Some(known) = &other.known {
            *self.known.get_or_insert_with(Zero::zero) += known;
        }
        self.caveats.extend(other.caveats.iter().cloned());
    }

    pub fn raise_to(&mut self, other: Self) {
        self.known = self.known.take().max(other.known);
        self.caveats.extend(other.caveats);
    }

    pub fn weight(&self) -> u64 {
        let length = |known: &BigDecimal| {
            let (digits, scale) = known.as_bigint_and_scale();
            (digits.bits() + scale.unsigned_abs()) / 32
        };
        1 + self.caveats.len() as u64 + self.known.as_ref().map_or(0, length)
    }

    /// Its number, or else the word that stands for one.
    pub fn text(&self) -> String {
        let word = self.caveats.iter().rev().find_map(|caveat| match caveat {
            Caveat::Unknown(word) => Some(word.to_string()),
            _ => None,
        });
        self.known.as_ref().map(plain).or(word).unwrap_or_default()
    }

    pub fn notes(&self) -> impl Iterator<Item = String> {
        let lead =
            if self.known.is_some() { "plus an unknown quantity" } else { "unknown quantity" };
        self.caveats.iter().map(move |caveat| match caveat {
            Caveat::Alternatives => "at most: alternatives are not added up".to_owned(),
            Caveat::Unit(basis) => format!("at most: depends on the {}", basis.noun()),
            Caveat::Order => "at most: depends on the order".to_owned(),
            Caveat::Measured => "below an assembly that is measured, not counted".to_owned(),
            Caveat::Unknown(word) if word.is_empty() => format!("{lead} (not stated)"),
            Caveat::Unknown(word) => format!("{lead} ({word})"),
        })
    }
}

pub(super) fn warnings(graph: &Graph, totals: &[Total], request: &Request) -> Vec<String> {
    let mut warnings = Vec::new();
    if graph.tops > 1 {
        let tops = some_of(graph.nodes[..graph.tops].iter().map(Node::in_full));
        let advice = if request.question.is_none() { " Name one for its own totals." } else { "" };
        let count = request.count.map_or("one".to_owned(), |count| count.to_string());
        warnings.push(format!("The totals are for {count} each of {tops} together.{advice}"));
    }
    let mut warn = |lead: &str, test: fn(&Caveat) -> bool| {
        let touched = totals.iter().filter(|total| total.amount.caveats.iter().any(test));
        let parts = some_of(touched.map(|total| graph.nodes[total.node].thing.counted_as()));
        warnings.extend((!parts.is_empty()).then(|| format!("{lead}: {parts}.")));
    };
    warn("Alternatives are not added up, so these totals are the most that is needed", |caveat| {
        matches!(caveat, Caveat::Alternatives | Caveat::Unit(_))
    });
    warn("These totals count rows that only some orders have, and so are upper bounds", |it| {
        *it == Caveat::Order
    });
    warn("These totals leave out an unknown quantity", |it| matches!(it, Caveat::Unknown(_)));
    let references = graph.uses().filter(|(_, used)| !used.entry.quantity.is_counted());
    let references = some_of(references.map(|(_, used)| &used.entry.held));
    if !references.is_empty() {
        warnings.push(format!("REF lines are not counted, nor what is below them: {references}."));
    }
    warnings
}
