//! Declarative mappings between a view and the Integration Schema, written once for both directions.
//!
//! A rule pairs a record of the view with a pattern of Integration Schema instances. Inward, the
//! pattern makes instances; outward, it is matched against those that one stated record gave.

mod borrow;
mod carried;
mod compile;
mod expand;
mod fill;
mod heading;
mod inward;
mod lexer;
pub(crate) mod outward;
mod placeholders;
mod shape;
mod syntax;
mod term;

use std::sync::Arc;

use crate::Text;
use crate::binding::{Record, Value};
use crate::express::EntityId;

pub(crate) use expand::Patterns;
use fill::Fill;
use shape::{Cell, ListShape, Shape};

#[derive(Debug)]
pub(crate) struct Mapping {
    pub title: String,
    /// The pages that offer the view as a download. With any, it has no tab.
    pub offered_on: Vec<String>,
    /// One for each record of the view, in the schema's order.
    pub rules: Vec<Rule>,
    fills: Vec<Fill>,
}

#[derive(Debug)]
pub(crate) struct Rule {
    pub record: EntityId,
    pub name: Text,
    /// Written also where a record about something else merely mentions its subject.
    pub supporting: bool,
    /// The field that lists the record's sources.
    pub sources: Option<usize>,
    pub distribution: Option<usize>,
    /// The field in which a portal names the site with authority. It is never read.
    pub master: Option<usize>,
    /// The fields to sort by, each with those that must be empty for it to count.
    pub order: Vec<(usize, Vec<usize>)>,
    pub show: Show,
    /// For the record that opens a report, the cells of its number and its title.
    heading: Option<[usize; 2]>,
    /// The clauses of which one must match if `show` is to hold; `None` if it may hold without.
    showing: Option<Vec<usize>>,
    shape: Shape,
    cells: Vec<Cell>,
    labels: Vec<Arc<str>>,
    /// The record's own fields that hold stock numbers and serials, each with its cell.
    identifiers: Vec<(usize, usize, Spelling)>,
    variables: usize,
    /// Never empty: the first is the anchor, of which there is one for each record.
    clauses: Vec<Clause>,
    /// A record from another view is written only if some test of each filter holds.
    filters: Vec<Vec<Test>>,
}

/// Which of a rule's records make the view worth a tab.
#[derive(Debug, Clone, PartialEq)]
pub(crate) enum Show {
    Always,
    /// Those with a value in one of these fields; none, if there are no fields.
    With(Vec<usize>),
}

#[derive(Debug)]
struct Clause {
    node: Node,
    /// The list for each of whose members the clause holds.
    each: Option<ListShape>,
    outward_only: bool,
    /// Where the record itself has no match, the rest of its source may be asked.
    known: bool,
    /// The fields that no earlier clause holds. The clause is made when one of them has a value.
    news: Vec<usize>,
    /// The variables that it uses, each with the clause that names it.
    uses: Vec<(usize, usize)>,
}

#[derive(Debug, Clone)]
struct Node {
    entity: EntityId,
    variable: Option<usize>,
    /// By position among the entity's attributes, inherited ones first.
    arguments: Vec<(usize, Term)>,
    /// Whether it holds a field or a variable. If not, it is a constant, such as a role.
    open: bool,
}

#[derive(Debug, Clone)]
enum Term {
    Constant(Text),
    Field {
        cell: usize,
        spelling: Spelling,
        known: bool,
    },
    Variable(usize),
    Node(Node),
    Each(ListShape, Box<Term>),
    /// Holds only where these fields are all empty.
    Unless(Vec<usize>, Box<Term>),
    // The rest are made inward and not read outward.
    Source,
    StockKey(usize),
    StockScope(usize),
    Words(usize, Box<Term>),
    Inward(Box<Term>),
}

#[derive(Debug, Clone, Copy, PartialEq)]
enum Spelling {
    AsStated,
    Cage,
    StockNumber,
    Serial,
}

#[derive(Debug)]
enum Test {
    Subject,
    Filled(usize),
    Differs(usize, Text),
}

impl Mapping {
    pub fn rule_for(&self, record: EntityId) -> Option<&Rule> {
        self.rules.iter().find(|rule| rule.record == record)
    }
}

impl Rule {
    /// The Integration Schema entity of which there is one instance for each record.
    pub fn anchor(&self) -> EntityId {
        self.clauses[0].node.entity
    }

    /// What convert calls each field when it reports a loss: `figure.smr_code`.
    pub fn labels(&self) -> &[Arc<str>] {
        &self.labels
    }

    /// The sources that `record` says stated it.
    pub fn sources_of<'a>(&self, record: &'a Record) -> impl Iterator<Item = &'a Text> {
        let members = match self.sources.and_then(|field| record.values.get(field)) {
            Some(Value::List(members)) => members.as_slice(),
            _ => &[],
        };
        members.iter().filter_map(text_of)
    }

    fn find_showing(&self) -> Option<Vec<usize>> {
        let Show::With(fields) = &self.show else { return None };
        let marks = [self.sources, self.distribution, self.master];
        let cell =
            |field: &usize| self.shape.cell_of(*field).filter(|_| !marks.contains(&Some(*field)));
        let cells: Vec<usize> = fields.iter().map(cell).collect::<Option<_>>()?;
        let fills = |clause: &Clause| {
            clause.each.as_ref().is_some_and(|list| cells.contains(&list.cell))
                || clause.node.arguments.iter().any(|(_, term)| term.fills_any(&cells))
        };
        let clauses = self.clauses.iter().enumerate().filter(|(_, clause)| fills(clause));
        clauses.map(|(at, clause)| (!clause.known).then_some(at)).collect()
    }

    pub fn distribution_of(&self, record: &Record) -> Option<Text> {
        record.values.get(self.distribution?).and_then(text_of).cloned()
    }
}

impl Show {
    pub fn holds_for(&self, record: &Record) -> bool {
        match self {
            Self::Always => true,
            Self::With(fields) => fields.iter().any(|field| !record.values[*field].is_absent()),
        }
    }

    pub fn is_never(&self) -> bool {
        matches!(self, Self::With(fields) if fields.is_empty())
    }
}

impl Term {
    fn fills_any(&self, cells: &[usize]) -> bool {
        match self {
            Self::Field { cell, .. } => cells.contains(cell),
            Self::Each(list, term) => cells.contains(&list.cell) || term.fills_any(cells),
            Self::Node(node) => node.arguments.iter().any(|(_, term)| term.fills_any(cells)),
            Self::Unless(_, term) => term.fills_any(cells),
            Self::Constant(_)
            | Self::Variable(_)
            | Self::Source
            | Self::StockKey(_)
            | Self::StockScope(_)
            | Self::Words(..)
            | Self::Inward(_) => false,
        }
    }

    fn is_open(&self) -> bool {
        match self {
            Self::Field { .. } | Self::Variable(_) | Self::Each(..) => true,
            Self::Node(node) => node.open,
            Self::Unless(_, term) => term.is_open(),
            Self::Constant(_)
            | Self::Source
            | Self::StockKey(_)
            | Self::StockScope(_)
            | Self::Words(..)
            | Self::Inward(_) => false,
        }
    }
}

fn text_of(value: &Value) -> Option<&Text> {
    match value {
        Value::Text(text) => Some(text),
        _ => None,
    }
}
