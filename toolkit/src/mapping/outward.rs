//! From instances of the Integration Schema to view records.
//!
//! A rule is matched against the instances of one stated record at a time, so a record never comes
//! out with a combination of values that nobody stated. The first clause must match; each later one
//! adds what it finds.

use foldhash::{HashMap, HashSet};

use super::borrow::Memory;
use super::shape::ListShape;
use super::{Clause, Node, Rule, Term, Test, text_of};
use crate::Text;
use crate::binding::{Binding, Record, Value};
use crate::integration::Integration;
use crate::integration::statement::{Identity, Slot, StatementId, ThingId};

/// One record that a rule gave.
pub(crate) struct Row {
    pub record: Record,
    /// The things that the record is about.
    pub things: Vec<ThingId>,
    /// The values that it carries; empty unless these are being traced.
    pub reads: Vec<Read>,
}

/// A value of the Integration Schema: whose, of which attribute, and what.
pub(crate) type Read = (Identity, usize, Found);

#[derive(Debug, Clone, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Found {
    Text(Text),
    Link(Identity),
}

/// What stays the same while many statements are written in one view.
pub(crate) struct Outward<'a> {
    pub(super) integration: &'a Integration,
    view: &'a Binding,
    tracing: bool,
    pub(super) memory: Memory,
}

impl<'a> Outward<'a> {
    pub fn new(integration: &'a Integration, view: &'a Binding, tracing: bool) -> Self {
        Self { integration, view, tracing, memory: Memory::default() }
    }

    /// The records for which `anchor` stands. A `native` statement came from this same rule, and
    /// comes back as it went in: nothing is borrowed for it, and no filter applies.
    pub fn rows(
        &mut self,
        rule: &Rule,
        statement: StatementId,
        anchor: usize,
        native: bool,
    ) -> Vec<Row> {
        if !self.may_match(&rule.clauses[0].node, statement, anchor) {
            return Vec::new();
        }
        let origin = self.integration.statement(statement).origin.as_ref();
        let mut search = Search::new(self, rule, statement, native);
        search.is_subject = origin.is_none_or(|origin| origin.anchor == anchor);
        search.each_match(&rule.clauses[0].node, anchor, &mut |search| search.solve(1));
        if search.rows.len() < 2 {
            return search.rows;
        }
        let (mut rows, mut places) = (Vec::<Row>::new(), HashMap::default());
        for mut row in search.rows {
            let place = *places.entry(row.record.clone()).or_insert(rows.len());
            match rows.get_mut(place) {
                Some(equal) => equal.reads.append(&mut row.reads),
                None => rows.push(row),
            }
        }
        rows
    }

    /// False only if SHOW holds for no record that the rule makes of the statement.
    pub fn may_show(&self, rule: &Rule, statement: StatementId) -> bool {
        let facts = 0..self.integration.statement(statement).facts.len();
        let may_match = |clause: &usize| {
            facts.clone().any(|fact| self.may_match(&rule.clauses[*clause].node, statement, fact))
        };
        rule.showing.as_ref().is_none_or(|clauses| clauses.iter().any(may_match))
    }

    /// A quick test that spares most candidates the search.
    #[inline]
    fn may_match(&self, node: &Node, statement: StatementId, fact: usize) -> bool {
        let fact = &self.integration.statement(statement).facts[fact];
        self.integration.model().is_a(fact.entity, node.entity)
            && node.arguments.iter().all(|(at, term)| match (term, &fact.slots[*at]) {
                (Term::Constant(wanted), Slot::Text(text, _)) => wanted.eq_ignore_ascii_case(text),
                _ => true,
            })
    }
}

/// A backtracking search for the ways in which a rule matches one statement.
pub(super) struct Search<'s, 'a> {
    pub outward: &'s mut Outward<'a>,
    pub rule: &'s Rule,
    pub statement: StatementId,
    native: bool,
    /// Whether the stated record was about the rule's anchor, and did not just mention it.
    is_subject: bool,
    pub cells: Vec<Value>,
    pub variables: Vec<Option<Identity>>,
    /// What was bound, in order, so that it can be undone.
    pub bound_cells: Vec<usize>,
    bound_variables: Vec<usize>,
    things: Vec<ThingId>,
    pub reads: Vec<Read>,
    rows: Vec<Row>,
}

/// The lengths of a search's trails.
struct Mark {
    cells: usize,
    variables: usize,
    things: usize,
    reads: usize,
}

/// Which member is tried at each list that a pattern meets: an odometer over all the combinations.
#[derive(Default)]
struct Choices {
    wheels: Vec<(usize, usize)>,
    next: usize,
}

impl Choices {
    fn pick(&mut self, members: usize) -> usize {
        if members < 2 {
            return 0;
        }
        if self.next == self.wheels.len() {
            self.wheels.push((0, members));
        }
        self.next += 1;
        self.wheels[self.next - 1].0
    }

    fn advance(&mut self) -> bool {
        self.wheels.truncate(std::mem::take(&mut self.next));
        while let Some((chosen, members)) = self.wheels.pop() {
            if chosen + 1 < members {
                self.wheels.push((chosen + 1, members));
                return true;
            }
        }
        false
    }
}

impl<'s, 'a> Search<'s, 'a> {
    pub fn new(
        outward: &'s mut Outward<'a>,
        rule: &'s Rule,
        statement: StatementId,
        native: bool,
    ) -> Self {
        Self {
            outward,
            rule,
            statement,
            native,
            is_subject: false,
            cells: Value::absent(rule.cells.len()),
            variables: vec![None; rule.variables],
            bound_cells: Vec::with_capacity(rule.cells.len()),
            bound_variables: Vec::new(),
            things: Vec::with_capacity(8),
            reads: Vec::new(),
            rows: Vec::new(),
        }
    }

    fn solve(&mut self, index: usize) {
        let Some(clause) = self.rule.clauses.get(index) else { return self.emit() };
        if clause.outward_only && self.native {
            return self.solve(index + 1);
        }
        let start = self.mark();
        // What an OUTWARD clause looks at only fills gaps, and does not make the record about it.
        let go_on = |search: &mut Self| {
            if clause.outward_only {
                search.things.truncate(start.things);
                if search.bound_cells.len() == start.cells {
                    let looked_at = search.reads.split_off(start.reads).into_iter();
                    search.reads.extend(looked_at.filter(|read| matches!(read.2, Found::Text(_))));
                }
            }
            search.solve(index + 1);
        };
        let mut matched = false;
        if let Some(list) = &clause.each {
            let members = self.members_of(clause, list);
            matched = !members.is_empty();
            if matched {
                self.bind_list(list, members);
                go_on(self);
            }
        } else {
            self.each_candidate(&clause.node, &mut |search| {
                matched = true;
                go_on(search);
            });
        }
        if !matched {
            if clause.known && !self.native {
                self.borrow_clause(index, clause);
            }
            go_on(self);
        }
        self.undo(&start);
    }

    fn emit(&mut self) {
        let holds = |test: &Test| match test {
            Test::Subject => self.is_subject,
            Test::Filled(cell) => !self.cells[*cell].is_absent(),
            Test::Differs(cell, other) => {
                text_of(&self.cells[*cell]).is_none_or(|text| !text.eq_ignore_ascii_case(other))
            }
        };
        if (self.native || self.rule.filters.iter().all(|tests| tests.iter().any(holds)))
            && let Some(record) = self.rule.shape.build_record(&self.cells)
        {
            self.rows.push(Row { record, things: self.things.clone(), reads: self.reads.clone() });
        }
    }

    /// Calls `found` for each way in which `node` matches any instance of the statement.
    pub fn each_candidate(&mut self, node: &Node, found: &mut dyn FnMut(&mut Self)) {
        for fact in 0..self.outward.integration.statement(self.statement).facts.len() {
            // Inward, each clause made an instance of its own.
            let is_taken = || self.variables.contains(&Some(Identity::Fact(self.statement, fact)));
            if self.outward.may_match(node, self.statement, fact) && !(self.native && is_taken()) {
                self.each_match(node, fact, found);
            }
        }
    }

    fn each_match(&mut self, node: &Node, fact: usize, found: &mut dyn FnMut(&mut Self)) {
        let mut choices = Choices::default();
        loop {
            let start = self.mark();
            if self.node(node, fact, &mut choices) {
                found(self);
            }
            self.undo(&start);
            if !choices.advance() {
                break;
            }
        }
    }

    /// The members that the statement's instances give a clause's list.
    pub fn members_of(&mut self, clause: &Clause, list: &ListShape) -> Vec<Value> {
        let (start, mut members, mut things, mut reads) =
            (self.mark(), Vec::new(), Vec::new(), Vec::new());
        self.each_candidate(&clause.node, &mut |search| {
            members.push(list.member.build(&search.cells));
            things.extend_from_slice(&search.things[start.things..]);
            reads.extend_from_slice(&search.reads[start.reads..]);
        });
        self.things.append(&mut things);
        self.reads.append(&mut reads);
        members.retain(|member| !member.is_absent());
        members
    }

    fn node(&mut self, node: &Node, index: usize, choices: &mut Choices) -> bool {
        let integration = self.outward.integration;
        let fact = &integration.statement(self.statement).facts[index];
        let identity = fact.identity(self.statement, index);
        if !integration.model().is_a(fact.entity, node.entity) {
            return false;
        }
        if let Some(variable) = node.variable {
            match self.variables[variable] {
                Some(named) if named != identity => return false,
                Some(_) => {}
                None => {
                    self.variables[variable] = Some(identity);
                    self.bound_variables.push(variable);
                }
            }
        }
        self.things.extend(fact.thing);
        node.arguments
            .iter()
            .all(|(at, term)| self.term(term, &fact.slots[*at], (identity, *at), choices))
    }

    fn term(
        &mut self,
        term: &Term,
        slot: &Slot,
        place: (Identity, usize),
        choices: &mut Choices,
    ) -> bool {
        let facts = &self.outward.integration.statement(self.statement).facts;
        match (term, slot) {
            (Term::Source | Term::StockKey(_) | Term::StockScope(_), _) => true,
            (Term::Inward(implied), _) => {
                // The view implies this constant, so it carries a value that equals it.
                if let (Term::Constant(implied), Slot::Text(text, _)) = (&**implied, slot)
                    && implied.eq_ignore_ascii_case(text)
                {
                    self.note(place, text);
                }
                true
            }
            (Term::Words(..), _) => {
                self.things.extend(slot.links().filter_map(|link| facts[link].thing));
                true
            }
            (Term::Unless(_, term), _) => slot.is_absent() || self.term(term, slot, place, choices),
            (Term::Each(list, term), _) => {
                self.gather(list, term, slot.members(), place);
                true
            }
            (Term::Field { cell, .. }, Slot::Many(members))
                if let Some(list) = &self.rule.cells[*cell].list =>
            {
                let texts = members.iter().filter_map(Slot::text);
                texts.clone().for_each(|text| self.note(place, text));
                self.bind_list(list, texts.cloned().map(Value::Text).collect());
                true
            }
            (_, Slot::Many(members)) => {
                self.term(term, &members[choices.pick(members.len())], place, choices)
            }
            (Term::Constant(wanted), Slot::Text(text, _)) => {
                self.note(place, text);
                wanted.eq_ignore_ascii_case(text)
            }
            (Term::Field { cell, .. }, Slot::Text(text, _)) => self.bind_text(*cell, text, place),
            (Term::Field { cell, known, .. }, Slot::Absent) => {
                if *known
                    && !self.native
                    && let Some(text) = self.borrow_value(place)
                    && text_of(&self.cells[*cell]).is_none_or(|own| *own == text)
                {
                    self.bind_text(*cell, &text, place);
                }
                true
            }
            (Term::Variable(variable), Slot::Link(link)) => {
                Some(self.follow(place, *link)) == self.variables[*variable]
            }
            (Term::Variable(variable), Slot::Absent) => self.variables[*variable].is_none(),
            (Term::Node(node), Slot::Link(link)) => {
                self.follow(place, *link);
                self.node(node, *link, choices)
            }
            (Term::Node(node), Slot::Absent) => self.may_be_absent(node),
            _ => false,
        }
    }

    /// A nested pattern may find nothing, unless it is a constant or ties the clause to a variable.
    fn may_be_absent(&self, node: &Node) -> bool {
        fn is_tied(node: &Node, variables: &[Option<Identity>]) -> bool {
            node.variable.is_some_and(|variable| variables[variable].is_some())
                || node.arguments.iter().any(|(_, term)| match term {
                    Term::Variable(variable) => variables[*variable].is_some(),
                    Term::Node(node) => is_tied(node, variables),
                    _ => false,
                })
        }
        node.open && !is_tied(node, &self.variables)
    }

    fn gather(&mut self, list: &ListShape, term: &Term, slots: &[Slot], place: (Identity, usize)) {
        let mut members = Vec::new();
        for slot in slots {
            let start = self.mark();
            if self.term(term, slot, place, &mut Choices::default()) {
                members.push(list.member.build(&self.cells));
                list.member.clear(&mut self.cells);
            } else {
                self.undo(&start);
            }
        }
        members.retain(|member| !member.is_absent());
        self.bind_list(list, members);
    }

    pub fn bind_list(&mut self, list: &ListShape, mut members: Vec<Value>) {
        if list.distinct {
            let mut seen = HashSet::default();
            members.retain(|member| seen.insert(member.clone()));
        }
        if !members.is_empty() && self.cells[list.cell].is_absent() {
            self.bind(list.cell, Value::List(members));
        }
    }

    fn bind_text(&mut self, cell: usize, text: &Text, place: (Identity, usize)) -> bool {
        let restricted = self.rule.cells[cell].restricted.as_ref();
        if restricted.is_some_and(|domain| !self.outward.view.admits(domain, text)) {
            // Left out, and so reported as lost, rather than written into an invalid document.
            return true;
        }
        self.note(place, text);
        if self.cells[cell].is_absent() {
            self.bind(cell, Value::Text(text.clone()));
        }
        text_of(&self.cells[cell]) == Some(text)
    }

    pub fn bind(&mut self, cell: usize, value: Value) {
        self.cells[cell] = value;
        self.bound_cells.push(cell);
    }

    fn note(&mut self, (identity, attribute): (Identity, usize), text: &Text) {
        if self.outward.tracing {
            self.reads.push((identity, attribute, Found::Text(text.clone())));
        }
    }

    /// The instance that a link leads to.
    fn follow(&mut self, (identity, attribute): (Identity, usize), link: usize) -> Identity {
        let fact = &self.outward.integration.statement(self.statement).facts[link];
        let target = fact.identity(self.statement, link);
        if self.outward.tracing {
            self.reads.push((identity, attribute, Found::Link(target)));
        }
        target
    }

    fn mark(&self) -> Mark {
        Mark {
            cells: self.bound_cells.len(),
            variables: self.bound_variables.len(),
            things: self.things.len(),
            reads: self.reads.len(),
        }
    }

    fn undo(&mut self, mark: &Mark) {
        self.bound_cells.drain(mark.cells..).for_each(|cell| self.cells[cell] = Value::Absent);
        self.bound_variables
            .drain(mark.variables..)
            .for_each(|variable| self.variables[variable] = None);
        self.things.truncate(mark.things);
        self.reads.truncate(mark.reads);
    }
}
