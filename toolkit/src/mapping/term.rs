//! Checks a rule's patterns against both schemas, and turns their names into positions.

use super::shape::{Cell, ListShape};
use super::syntax::{Expression, Form};
use super::{Node, Patterns, Spelling, Term};
use crate::Fault;
use crate::express::{EntityId, did_you_mean};
use crate::integration::model::{Holds, Model};

pub(super) struct Terms<'a> {
    model: &'a Model,
    patterns: &'a Patterns,
    record: &'a str,
    cells: &'a [Cell],
    pub variables: Vec<Variable>,
    /// The lists whose EACH encloses the term at hand.
    iterating: Vec<usize>,
    /// How many enclosing terms are not read outward.
    one_way: usize,
    pub clause: ClauseNotes,
}

pub(super) struct Variable {
    name: String,
    entity: EntityId,
    clause: usize,
}

/// What is learnt of a clause while its terms are compiled.
#[derive(Default)]
pub(super) struct ClauseNotes {
    pub index: usize,
    pub outward_only: bool,
    pub known: bool,
    pub cells: Vec<usize>,
    pub uses: Vec<(usize, usize)>,
}

const FUNCTIONS: [&str; 8] =
    ["CAGE", "NSN", "SERIAL", "STOCK_KEY", "STOCK_SCOPE", "KNOWN", "UNLESS", "INWARD"];

impl<'a> Terms<'a> {
    pub fn new(
        model: &'a Model,
        patterns: &'a Patterns,
        record: &'a str,
        cells: &'a [Cell],
    ) -> Self {
        let clause = ClauseNotes::default();
        Self {
            model,
            patterns,
            record,
            cells,
            variables: Vec::new(),
            iterating: Vec::new(),
            one_way: 0,
            clause,
        }
    }

    /// A whole clause: an entity, perhaps for each member of a list.
    pub fn clause(&mut self, body: &Expression) -> Result<(Node, Option<ListShape>), Fault> {
        let (term, each) = match self.term(body)? {
            Some(Term::Each(list, term)) => (Some(*term), Some(list)),
            term => (term, None),
        };
        match term {
            Some(Term::Node(node)) => Ok((node, each)),
            _ => Err(Fault::at(
                body.line,
                "a clause is an entity with its values, as in product(id: $part_number)",
            )),
        }
    }

    /// The cell that `$path` names here: within `EACH $path`, that of the member.
    pub fn cell(&self, path: &str, line: usize) -> Result<usize, Fault> {
        let named = || {
            self.cells.iter().enumerate().filter(|(_, cell)| cell.path.eq_ignore_ascii_case(path))
        };
        let in_reach = |cell: &Cell| cell.within.is_none_or(|list| self.iterating.contains(&list));
        if let Some((index, _)) = named().rfind(|(_, cell)| in_reach(cell)) {
            return Ok(index);
        }
        let cause = if let Some(list) = named().find_map(|(_, cell)| cell.within) {
            format!(
                "${path} is in a list, so it needs an EACH ${} around it",
                self.cells[list].path
            )
        } else {
            let hint = did_you_mean(path, self.cells.iter().map(|cell| cell.path.as_str()));
            format!("{} has no field {path}{hint}", self.record)
        };
        Err(Fault::at(line, cause))
    }

    /// `None` is NONE, or what is left of a term that had nothing else.
    fn term(&mut self, expression: &Expression) -> Result<Option<Term>, Fault> {
        let line = expression.line;
        match &expression.form {
            Form::Literal(text) => Ok(Some(Term::Constant(text.into()))),
            Form::Word(word) if word == "NONE" => Ok(None),
            Form::Word(word) if word == "SOURCE" => Ok(Some(Term::Source)),
            Form::Word(word) => {
                self.variable(word, line).map(|variable| Some(Term::Variable(variable)))
            }
            Form::Field(path) => {
                let cell = self.cell(path, line)?;
                if self.one_way == 0 {
                    self.clause.cells.push(cell);
                }
                Ok(Some(Term::Field { cell, spelling: Spelling::AsStated, known: false }))
            }
            Form::Named(name, value) => self.named(name, value).map(Some),
            Form::Each { words, list, body } => self.each(*words, list, body),
            Form::Call(name, arguments) if FUNCTIONS.contains(&name.as_str()) => {
                self.function(name, arguments, line)
            }
            Form::Call(name, arguments) => self.node(name, arguments, line),
            Form::All(_) => Err(Fault::at(
                line,
                "a pattern with AND is several clauses, and cannot stand within another",
            )),
        }
    }

    fn one_way(&mut self, expression: &Expression) -> Result<Option<Term>, Fault> {
        self.one_way += 1;
        let term = self.term(expression);
        self.one_way -= 1;
        term
    }

    fn variable(&mut self, name: &str, line: usize) -> Result<usize, Fault> {
        let Some(variable) = self.variables.iter().position(|variable| variable.name == name)
        else {
            let is_field = self.cells.iter().any(|cell| cell.path.eq_ignore_ascii_case(name));
            let hint = if is_field {
                format!("the field is written ${name}")
            } else {
                format!("name an instance first: {name} = ...")
            };
            return Err(Fault::at(line, format!("there is no variable {name}; {hint}")));
        };
        self.clause.uses.push((variable, self.variables[variable].clause));
        Ok(variable)
    }

    fn named(&mut self, name: &str, value: &Expression) -> Result<Term, Fault> {
        let refusal = |cause: &str| Err(Fault::at(value.line, format!("{name} = ...: {cause}")));
        let Some(Term::Node(mut node)) = self.term(value)? else {
            return refusal("only an entity can be named");
        };
        if self.clause.known || self.one_way > 0 || !self.iterating.is_empty() {
            return refusal("an instance cannot be named within EACH, INWARD or a KNOWN clause");
        }
        if self.variables.iter().all(|variable| variable.name != name) {
            node.variable = Some(self.variables.len());
            self.variables.push(Variable {
                name: name.to_owned(),
                entity: node.entity,
                clause: self.clause.index,
            });
        } else if self.clause.outward_only {
            node.variable = Some(self.variable(name, value.line)?);
        } else {
            return refusal(
                "this name is taken; only an OUTWARD clause may say more of a named instance",
            );
        }
        Ok(Term::Node(node))
    }

    fn each(
        &mut self,
        words: bool,
        list: &Expression,
        body: &Expression,
    ) -> Result<Option<Term>, Fault> {
        let Some(Term::Field { cell, .. }) =
            (if words { self.one_way(list)? } else { self.term(list)? })
        else {
            return Ok(None);
        };
        let path = &self.cells[cell].path;
        match (&self.cells[cell].list, words) {
            (None, true) => Ok(self.one_way(body)?.map(|body| Term::Words(cell, Box::new(body)))),
            (Some(shape), false) => {
                self.iterating.push(cell);
                let body = self.term(body);
                self.iterating.pop();
                Ok(body?.map(|body| Term::Each(shape.clone(), Box::new(body))))
            }
            (None, false) => {
                Err(Fault::at(list.line, format!("${path} is not a list; EACH WORD splits a text")))
            }
            (Some(_), true) => {
                Err(Fault::at(list.line, format!("${path} is a list; write EACH without WORD")))
            }
        }
    }

    fn function(
        &mut self,
        name: &str,
        arguments: &[(Option<String>, Expression)],
        line: usize,
    ) -> Result<Option<Term>, Fault> {
        let (guards, last) = match arguments {
            [guards @ .., (None, last)] if guards.is_empty() != (name == "UNLESS") => {
                (guards, last)
            }
            _ if name == "UNLESS" => {
                return Err(Fault::at(line, "UNLESS takes one or more fields and then a value"));
            }
            _ => return Err(Fault::at(line, format!("{name} takes one value"))),
        };
        let argument = if name == "INWARD" || name.starts_with("STOCK_") {
            self.one_way(last)?
        } else {
            self.term(last)?
        };
        let Some(argument) = argument else { return Ok(None) };
        Ok(Some(match (name, argument) {
            ("UNLESS", term) => return self.unless(guards, term),
            ("INWARD", term) => Term::Inward(Box::new(term)),
            ("CAGE", Term::Field { cell, known, .. }) => {
                Term::Field { cell, known, spelling: Spelling::Cage }
            }
            ("NSN", Term::Field { cell, known, .. }) => {
                Term::Field { cell, known, spelling: Spelling::StockNumber }
            }
            ("SERIAL", Term::Field { cell, known, .. }) => {
                Term::Field { cell, known, spelling: Spelling::Serial }
            }
            ("KNOWN", Term::Field { cell, spelling, .. }) => {
                Term::Field { cell, spelling, known: true }
            }
            ("STOCK_KEY", Term::Field { cell, .. }) => Term::StockKey(cell),
            ("STOCK_SCOPE", Term::Field { cell, .. }) => Term::StockScope(cell),
            // A community's own CAGE code, which its documents need not repeat.
            ("CAGE", Term::Constant(code)) => Term::Constant(code),
            ("CAGE", Term::Inward(term)) => Term::Inward(term),
            _ => return Err(Fault::at(line, format!("{name} takes a $field"))),
        }))
    }

    fn unless(
        &mut self,
        guards: &[(Option<String>, Expression)],
        term: Term,
    ) -> Result<Option<Term>, Fault> {
        let mut cells = Vec::new();
        for (_, guard) in guards {
            match self.one_way(guard)? {
                None => {}
                Some(Term::Field { cell, .. }) => cells.push(cell),
                Some(Term::Constant(_) | Term::Inward(_)) => return Ok(None),
                Some(_) => {
                    return Err(Fault::at(
                        guard.line,
                        "UNLESS takes one or more fields and then a value",
                    ));
                }
            }
        }
        Ok(Some(Term::Unless(cells, Box::new(term))))
    }

    fn node(
        &mut self,
        name: &str,
        given: &[(Option<String>, Expression)],
        line: usize,
    ) -> Result<Option<Term>, Fault> {
        let Some(entity) = self.model.mappable(name) else {
            let hint = did_you_mean(
                name,
                self.model.names().chain(self.patterns.names()).chain(FUNCTIONS),
            );
            return Err(Fault::at(
                line,
                format!(
                    "{name} is neither an entity of the Integration Schema nor a pattern{hint}"
                ),
            ));
        };
        let slots = &self.model.layout(entity).slots;
        let mut arguments: Vec<(usize, Term)> = Vec::new();
        let mut named = Vec::new();
        for (attribute, value) in given {
            let refusal = |cause: String| Err(Fault::at(value.line, cause));
            let Some(attribute) = attribute else {
                return refusal(format!(
                    "say which attribute of {name} this is for, as in {}: ...",
                    slots[0].name
                ));
            };
            let Some(at) = slots.iter().position(|slot| slot.name.eq_ignore_ascii_case(attribute))
            else {
                let hint = did_you_mean(attribute, slots.iter().map(|slot| slot.name.as_str()));
                return refusal(format!("{name} has no attribute {attribute}{hint}"));
            };
            if named.contains(&at) {
                return refusal(format!("{name}.{attribute} is given twice"));
            }
            named.push(at);
            if let Some(term) = self.term(value)? {
                if let Some(wanted) = self.misfit(&term, slots[at].holds, slots[at].many) {
                    return refusal(format!("{name}.{attribute} takes {wanted}"));
                }
                arguments.push((at, term));
            }
        }
        let open = arguments.iter().any(|(_, term)| term.is_open());
        let lacking = (0..slots.len())
            .find(|at| slots[*at].required && arguments.iter().all(|(given, _)| given != at));
        let states_nothing = arguments
            .iter()
            .all(|(_, term)| matches!(term, Term::Source | Term::Unless(..)) && !term.is_open());
        match lacking {
            Some(at) if named.contains(&at) => Ok(None),
            // A clause that only reads need not give what it does not ask about.
            Some(at) if !self.clause.outward_only => {
                Err(Fault::at(line, format!("{name} needs its attribute {}", slots[at].name)))
            }
            _ if states_nothing && !given.is_empty() => Ok(None),
            _ => Ok(Some(Term::Node(Node { entity, variable: None, arguments, open }))),
        }
    }

    /// What the attribute takes, if `term` is not that.
    fn misfit(&self, term: &Term, holds: Holds, many: bool) -> Option<String> {
        let fits = match (term, holds) {
            (Term::Unless(_, term) | Term::Inward(term), _) => {
                return self.misfit(term, holds, many);
            }
            (Term::Each(_, term) | Term::Words(_, term), _) if many => {
                return self.misfit(term, holds, false);
            }
            (Term::Each(..) | Term::Words(..), _) => {
                return Some("one value; put the EACH before the whole clause".to_owned());
            }
            (Term::Field { cell, .. }, _) if let Some(list) = &self.cells[*cell].list => {
                if many && holds == Holds::Text && matches!(*list.member, super::Shape::Scalar(_)) {
                    return None;
                }
                return Some(format!(
                    "one value, and ${0} is a list; use EACH ${0}",
                    self.cells[*cell].path
                ));
            }
            (Term::Node(Node { entity, .. }), _) => self.model.fits(*entity, holds),
            (Term::Variable(variable), _) => {
                self.model.fits(self.variables[*variable].entity, holds)
            }
            (_, holds) => holds == Holds::Text,
        };
        (!fits).then(|| match holds {
            Holds::Text => "a $field or a 'constant'".to_owned(),
            Holds::Entity(entity) => format!("an instance of {}", self.model.name(entity)),
            Holds::Anything => "an instance".to_owned(),
        })
    }
}
