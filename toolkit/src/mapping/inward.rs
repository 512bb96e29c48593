//! From a view record to instances of the Integration Schema.

use foldhash::HashSet;

use super::shape::{ListShape, Shape};
use super::{Clause, Node, Rule, Spelling, Term, text_of};
use crate::Text;
use crate::binding::{Record, Value};
use crate::identifier::{Cage, StockNumber};
use crate::integration::statement::{Drafting, Label, Slot};

pub(crate) struct Mapped {
    /// The instance that stands for the record; `None`, and no instances at all, if the record
    /// lacks what that needs.
    pub anchor: Option<usize>,
    /// The fields whose values found no place, as a CAGE code does not without its part number.
    pub unplaced: Vec<Label>,
}

impl Rule {
    /// `labels` has one label for each of [`Rule::labels`].
    pub fn inward(
        &self,
        record: &Record,
        source: &Text,
        labels: &[Label],
        facts: &mut Drafting,
    ) -> Mapped {
        let mut cells = vec![Value::Absent; self.cells.len()];
        self.shape.load_record(record, &mut cells);
        for mark in self
            .sources
            .iter()
            .chain(&self.distribution)
            .chain(&self.master)
            .filter_map(|field| self.shape.cell_of(*field))
        {
            cells[mark] = Value::Absent;
        }
        let mut maker = Maker {
            rule: self,
            source,
            labels: labels.to_vec(),
            facts,
            placed: vec![false; cells.len()],
            placed_members: HashSet::default(),
            cells,
            variables: vec![None; self.variables],
        };
        let wanted = maker.wanted();
        let anchor = maker.clause(&self.clauses[0], true);
        // Without it, the rest would be scraps that no view could put together again.
        if anchor.is_some() {
            for (clause, wanted) in self.clauses.iter().zip(wanted).skip(1) {
                maker.clause(clause, wanted);
            }
        }
        let mut unplaced = Vec::new();
        maker.find_unplaced(&self.shape, &mut unplaced);
        unplaced.sort_unstable();
        unplaced.dedup();
        Mapped { anchor, unplaced }
    }
}

struct Maker<'a, 'b> {
    rule: &'a Rule,
    source: &'a Text,
    labels: Vec<Label>,
    facts: &'a mut Drafting<'b>,
    cells: Vec<Value>,
    variables: Vec<Option<usize>>,
    placed: Vec<bool>,
    placed_members: HashSet<(usize, Text)>,
}

impl Maker<'_, '_> {
    /// The clauses that hold a value which no earlier one does, and those that these need.
    fn wanted(&self) -> Vec<bool> {
        let clauses = &self.rule.clauses;
        let brings_news =
            |clause: &Clause| clause.news.iter().any(|cell| !self.cells[*cell].is_absent());
        let mut wanted: Vec<bool> = clauses.iter().map(brings_news).collect();
        for (index, clause) in clauses.iter().enumerate().rev() {
            if wanted[index] {
                clause.uses.iter().for_each(|(_, naming)| wanted[*naming] = true);
            }
        }
        wanted
    }

    fn clause(&mut self, clause: &Clause, wanted: bool) -> Option<usize> {
        let make = |maker: &mut Self| {
            let node = &clause.node;
            // A clause with no field of its own is a link, and needs both its ends.
            let is_whole_link = || {
                let ends = node.arguments.iter().filter(|(_, term)| term.is_open());
                clause.news.is_empty() && ends.into_iter().all(|(_, term)| maker.is_present(term))
            };
            // A member of a list must add something to the instances that the record has anyway.
            let adds = |(_, term): &(usize, Term)| {
                !matches!(term, Term::Variable(_)) && term.is_open() && maker.is_present(term)
            };
            let informs = clause.each.is_none() || node.arguments.iter().any(adds);
            ((wanted || is_whole_link()) && informs && maker.has_required(node))
                .then(|| maker.node(node))
        };
        match &clause.each {
            _ if clause.outward_only => None,
            None => make(self),
            Some(list) => {
                self.for_members(list, |maker| {
                    make(maker);
                });
                None
            }
        }
    }

    fn for_members(&mut self, list: &ListShape, mut visit: impl FnMut(&mut Self)) {
        if let Value::List(members) = self.cells[list.cell].clone() {
            for member in &members {
                list.member.load(member, &mut self.cells);
                visit(self);
            }
            list.member.clear(&mut self.cells);
        }
    }

    fn is_present(&self, term: &Term) -> bool {
        match term {
            Term::Constant(_) => true,
            Term::Source => !self.source.is_empty(),
            Term::StockScope(cell) => {
                self.stock_number(*cell).is_some_and(|number| number.is_local())
                    && !self.source.is_empty()
            }
            Term::Field { cell, .. }
            | Term::StockKey(cell)
            | Term::Words(cell, _)
            | Term::Each(ListShape { cell, .. }, _) => !self.cells[*cell].is_absent(),
            Term::Variable(variable) => self.variables[*variable].is_some(),
            Term::Unless(guards, term) => {
                guards.iter().all(|cell| self.cells[*cell].is_absent()) && self.is_present(term)
            }
            Term::Inward(term) => self.is_present(term),
            Term::Node(node) => self.has_required(node) && self.informs(node),
        }
    }

    fn has_required(&self, node: &Node) -> bool {
        let slots = &self.facts.model().layout(node.entity).slots;
        node.arguments.iter().all(|(at, term)| !slots[*at].required || self.is_present(term))
    }

    fn informs(&self, node: &Node) -> bool {
        !node.open || node.arguments.iter().any(|(_, term)| term.is_open() && self.is_present(term))
    }

    fn node(&mut self, node: &Node) -> usize {
        let model = self.facts.model();
        let layout = &model.layout(node.entity).slots;
        let mut slots = vec![Slot::Absent; layout.len()];
        for (at, term) in &node.arguments {
            slots[*at] = match self.slot(term) {
                one @ (Slot::Text(..) | Slot::Link(_)) if layout[*at].many => {
                    Slot::Many(Box::new([one]))
                }
                slot => slot,
            };
        }
        let fact = self.facts.add(node.entity, slots);
        if let Some(variable) = node.variable {
            self.variables[variable] = Some(fact);
        }
        fact
    }

    fn slot(&mut self, term: &Term) -> Slot {
        if !self.is_present(term) {
            return Slot::Absent;
        }
        match term {
            Term::Constant(text) => Slot::Text(text.clone(), Label::NONE),
            Term::Source | Term::StockScope(_) => Slot::Text(self.source.clone(), Label::NONE),
            Term::StockKey(cell) => self
                .stock_number(*cell)
                .map_or(Slot::Absent, |number| Slot::Text(number.key().value.into(), Label::NONE)),
            Term::Field { cell, spelling, .. } => self.field(*cell, *spelling),
            Term::Variable(variable) => self.variables[*variable].map_or(Slot::Absent, Slot::Link),
            Term::Node(node) => Slot::Link(self.node(node)),
            Term::Unless(_, term) | Term::Inward(term) => self.slot(term),
            Term::Each(list, term) => {
                let mut members = Vec::new();
                self.for_members(list, |maker| members.push(maker.slot(term)));
                Slot::many(members)
            }
            Term::Words(cell, term) => {
                let (whole, was_placed) = (self.cells[*cell].clone(), self.placed[*cell]);
                // A word is carried if the whole text is, so it has no loss of its own to report.
                let label = std::mem::replace(&mut self.labels[*cell], Label::NONE);
                let mut members = Vec::new();
                for word in text_of(&whole).into_iter().flat_map(|text| text.split([',', ';', ' ']))
                {
                    self.cells[*cell] = Value::text(word);
                    members.push(self.slot(term));
                }
                (self.cells[*cell], self.placed[*cell], self.labels[*cell]) =
                    (whole, was_placed, label);
                Slot::many(members)
            }
        }
    }

    fn field(&mut self, cell: usize, spelling: Spelling) -> Slot {
        self.placed[cell] = true;
        let slot = |text: &Text| Slot::Text(spell(text, spelling), self.labels[cell]);
        match &self.cells[cell] {
            Value::Text(text) => {
                if self.rule.cells[cell].within.is_some() {
                    self.placed_members.insert((cell, text.clone()));
                }
                slot(text)
            }
            Value::List(members) => {
                Slot::many(members.iter().filter_map(text_of).map(slot).collect())
            }
            _ => Slot::Absent,
        }
    }

    fn stock_number(&self, cell: usize) -> Option<StockNumber> {
        text_of(&self.cells[cell]).map(|text| StockNumber::stated(text))
    }

    fn find_unplaced(&mut self, shape: &Shape, found: &mut Vec<Label>) {
        match shape {
            Shape::Scalar(cell) => {
                let is_placed = |text: &Text| match self.rule.cells[*cell].within {
                    Some(_) => self.placed_members.contains(&(*cell, text.clone())),
                    None => self.placed[*cell],
                };
                if text_of(&self.cells[*cell]).is_some_and(|text| !is_placed(text)) {
                    found.push(self.labels[*cell]);
                }
            }
            Shape::List(list) if self.placed[list.cell] => {}
            Shape::List(list) => {
                self.for_members(list, |maker| maker.find_unplaced(&list.member, found));
            }
            Shape::Record(_, fields) => {
                for (field, _) in fields {
                    self.find_unplaced(field, found);
                }
            }
        }
    }
}

/// The usual spelling of an identifier; one that is not what it should be stays as it was stated.
fn spell(text: &Text, spelling: Spelling) -> Text {
    let usual = match spelling {
        Spelling::AsStated | Spelling::Serial => None,
        Spelling::Cage => Cage::parse(text).ok().map(|cage| cage.as_str().into()),
        Spelling::StockNumber => {
            StockNumber::parse(text).ok().map(|number| number.to_string().into())
        }
    };
    usual.unwrap_or_else(|| text.clone())
}
