//! From a view record to instances of the Integration Schema.

use foldhash::HashSet;
use smol_str::ToSmolStr;

use super::shape::{ListShape, Shape};
use super::{Clause, Node, Rule, Spelling, Term, text_of};
use crate::Text;
use crate::binding::{Record, Value};
use crate::identifier::{Cage, StockNumber};
use crate::integration::statement::{Label, Slot};
use crate::integration::things::Drafting;

pub(crate) struct Mapped {
    /// The instance that stands for the record; `None`, and no instances at all, if the record
    /// lacks what that needs.
    pub anchor: Option<usize>,
    /// The fields whose values found no place, as a CAGE code does not without its part number.
    pub unplaced: Vec<Label>,
}

impl Rule {
    /// `labels` has one label for each of [`Rule::labels`], or none if no loss is to be reported.
    pub fn inward(
        &self,
        record: &Record,
        source: &Text,
        labels: &[Label],
        facts: &mut Drafting,
    ) -> Mapped {
        let field = |cell: usize| Field {
            held: Held::Nothing,
            label: labels.get(cell).copied().unwrap_or(Label::NONE),
            is_placed: false,
        };
        let mut maker = Maker {
            rule: self,
            source,
            facts,
            cells: (0..self.cells.len()).map(field).collect(),
            variables: vec![None; self.variables],
            placed_members: (!labels.is_empty()).then(HashSet::default),
        };
        maker.load_record(&self.shape, Some(record));
        for mark in [self.sources, self.distribution, self.master].into_iter().flatten() {
            if let Some(cell) = self.shape.cell_of(mark) {
                maker.cells[cell].held = Held::Nothing;
            }
        }
        let wanted = maker.wanted();
        let anchor = maker.clause(&self.clauses[0], true);
        // Without it, the rest would be scraps that no view could put together again.
        if anchor.is_some() {
            for (clause, wanted) in self.clauses.iter().zip(wanted).skip(1) {
                if wanted || clause.news.is_empty() {
                    maker.clause(clause, wanted);
                }
            }
        }
        let mut unplaced = Vec::new();
        if !labels.is_empty() {
            maker.find_unplaced(&self.shape, &mut unplaced);
            unplaced.sort_unstable();
            unplaced.dedup();
        }
        Mapped { anchor, unplaced }
    }
}

struct Maker<'a, 'b> {
    rule: &'a Rule,
    source: &'a Text,
    facts: &'a mut Drafting<'b>,
    cells: Vec<Field<'a>>,
    variables: Vec<Option<usize>>,
    /// `None` if no loss is to be reported.
    placed_members: Option<HashSet<(usize, &'a str)>>,
}

#[derive(Clone, Copy)]
struct Field<'a> {
    held: Held<'a>,
    label: Label,
    is_placed: bool,
}

/// What a cell holds of the record.
#[derive(Clone, Copy)]
enum Held<'a> {
    Nothing,
    /// Never an absent one.
    Value(&'a Value),
    Word(&'a str),
}

impl<'a> Held<'a> {
    fn text(self) -> Option<&'a str> {
        match self {
            Self::Value(Value::Text(text)) => Some(text),
            Self::Word(word) => Some(word),
            _ => None,
        }
    }
}

impl<'a> Maker<'a, '_> {
    #[inline]
    fn load(&mut self, shape: &Shape, value: &'a Value) {
        match (shape, value) {
            (Shape::Scalar(cell) | Shape::List(ListShape { cell, .. }), _) => {
                let held = if value.is_absent() { Held::Nothing } else { Held::Value(value) };
                self.cells[*cell].held = held;
            }
            (Shape::Record(..), Value::Record(record)) => self.load_record(shape, Some(record)),
            (Shape::Record(..), _) => self.load_record(shape, None),
        }
    }

    fn load_record(&mut self, shape: &Shape, record: Option<&'a Record>) {
        let Shape::Record(_, fields) = shape else { return };
        let values = record.map_or(&[][..], |record| &record.values);
        for (at, (field, _)) in fields.iter().enumerate() {
            self.load(field, values.get(at).unwrap_or(&Value::Absent));
        }
    }

    fn is_filled(&self, cell: usize) -> bool {
        !matches!(self.cells[cell].held, Held::Nothing)
    }

    /// The clauses that hold a value which no earlier one does, and those that these need.
    fn wanted(&self) -> Vec<bool> {
        let clauses = &self.rule.clauses;
        let brings_news = |clause: &Clause| clause.news.iter().any(|cell| self.is_filled(*cell));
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
        if let Held::Value(Value::List(members)) = self.cells[list.cell].held {
            for member in members {
                self.load(&list.member, member);
                visit(self);
            }
            self.load(&list.member, &Value::Absent);
        }
    }

    /// Most terms are fields, and are spared a call.
    #[inline]
    fn is_present(&self, term: &Term) -> bool {
        match term {
            Term::Field { cell, .. } => self.is_filled(*cell),
            _ => self.has_value(term),
        }
    }

    fn has_value(&self, term: &Term) -> bool {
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
            | Term::Each(ListShape { cell, .. }, _) => self.is_filled(*cell),
            Term::Variable(variable) => self.variables[*variable].is_some(),
            Term::Unless(guards, term) => {
                !guards.iter().any(|cell| self.is_filled(*cell)) && self.is_present(term)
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
        let mut slots = Slot::absent(layout.len());
        for (at, term) in &node.arguments {
            if !self.is_present(term) {
                continue;
            }
            slots[*at] = match self.present_slot(term) {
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
        if self.is_present(term) { self.present_slot(term) } else { Slot::Absent }
    }

    fn present_slot(&mut self, term: &Term) -> Slot {
        match term {
            Term::Constant(text) => Slot::Text(text.clone(), Label::NONE),
            Term::Source | Term::StockScope(_) => Slot::Text(self.source.clone(), Label::NONE),
            Term::StockKey(cell) => self
                .stock_number(*cell)
                .map_or(Slot::Absent, |number| Slot::Text(number.key().value.into(), Label::NONE)),
            Term::Field { cell, spelling, .. } => self.field(*cell, *spelling),
            Term::Variable(variable) => self.variables[*variable].map_or(Slot::Absent, Slot::Link),
            Term::Node(node) => Slot::Link(self.node(node)),
            Term::Unless(_, term) | Term::Inward(term) => self.present_slot(term),
            Term::Each(list, term) => {
                let mut members = Vec::new();
                self.for_members(list, |maker| members.push(maker.slot(term)));
                Slot::many(members)
            }
            Term::Words(cell, term) => {
                let whole = self.cells[*cell];
                // A word is carried if the whole text is, so it has no loss of its own to report.
                self.cells[*cell].label = Label::NONE;
                let mut members = Vec::new();
                for word in whole.held.text().into_iter().flat_map(|it| it.split([',', ';', ' '])) {
                    self.cells[*cell].held = match word.trim() {
                        "" => Held::Nothing,
                        word => Held::Word(word),
                    };
                    members.push(self.slot(term));
                }
                self.cells[*cell] = whole;
                Slot::many(members)
            }
        }
    }

    fn field(&mut self, cell: usize, spelling: Spelling) -> Slot {
        self.cells[cell].is_placed = true;
        let Field { held, label, .. } = self.cells[cell];
        if let Some(placed) = &mut self.placed_members
            && self.rule.cells[cell].within.is_some()
        {
            placed.extend(held.text().map(|text| (cell, text)));
        }
        let slot = |text: &Text| Slot::Text(spell(text, spelling), label);
        match held {
            Held::Value(Value::Text(text)) => slot(text),
            Held::Word(word) => slot(&word.into()),
            Held::Value(Value::List(members)) => {
                Slot::many(members.iter().filter_map(text_of).map(slot).collect())
            }
            _ => Slot::Absent,
        }
    }

    fn stock_number(&self, cell: usize) -> Option<StockNumber> {
        self.cells[cell].held.text().map(StockNumber::stated)
    }

    fn find_unplaced(&mut self, shape: &Shape, found: &mut Vec<Label>) {
        match shape {
            Shape::Scalar(cell) => {
                let Field { held, label, is_placed } = self.cells[*cell];
                let is_placed = |text: &str| match self.rule.cells[*cell].within {
                    Some(_) => self.placed_members.iter().any(|it| it.contains(&(*cell, text))),
                    None => is_placed,
                };
                if held.text().is_some_and(|text| !is_placed(text)) {
                    found.push(label);
                }
            }
            Shape::List(list) if self.cells[list.cell].is_placed => {}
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
        Spelling::Cage if Cage::is_usual(text) => None,
        Spelling::Cage => Cage::parse(text).ok().map(|cage| cage.as_str().into()),
        Spelling::StockNumber => StockNumber::parse(text).ok().map(|number| number.to_smolstr()),
    };
    usual.unwrap_or_else(|| text.clone())
}
