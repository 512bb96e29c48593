//! Checks a mapping against its view's schema and the Integration Schema, once, at start-up.

use super::fill::Fill;
use super::shape::{Cell, Shape};
use super::syntax::{self, File, Name};
use super::term::{ClauseNotes, Terms};
use super::{Clause, Mapping, Patterns, Rule, Show, Test};
use crate::binding::Binding;
use crate::express::{Entity, EntityId, did_you_mean};
use crate::integration::model::Model;
use crate::{Fault, Faults};

impl Mapping {
    pub fn compile(
        text: &str,
        view: &Binding,
        model: &Model,
        shared: &Patterns,
    ) -> Result<Self, Faults> {
        let mut file = syntax::parse(text)?;
        let patterns = shared.with(std::mem::take(&mut file.patterns))?;
        let compiler = Compiler { file: &file, view, model, patterns: &patterns };
        let mut faults: Vec<Fault> = compiler.stray_names().collect();
        let mut rules: Vec<Rule> = Vec::new();
        for rule in &file.rules {
            match compiler.rule(rule) {
                Ok(again) if rules.iter().any(|earlier| earlier.record == again.record) => {
                    faults.push(Fault::at(
                        rule.record.line,
                        format!("{} has a rule already", again.name),
                    ));
                }
                Ok(rule) => rules.push(rule),
                Err(fault) => faults.push(fault),
            }
        }
        rules.sort_by_key(|rule| rule.record);
        let fills = file
            .fills
            .iter()
            .filter_map(|fill| Fill::compile(fill, view).map_err(|fault| faults.push(fault)).ok());
        let fills = fills.collect();
        if faults.is_empty() {
            faults.extend(compiler.unmapped_records(&rules, text.lines().count().max(1)));
        }
        faults.sort_by_key(|fault| fault.line);
        if !faults.is_empty() {
            return Err(Faults(faults));
        }
        Ok(Self {
            title: file.title.clone().unwrap_or_else(|| view.root().replace('_', " ")),
            offered_on: file.offered_on.clone(),
            rules,
            fills,
        })
    }
}

struct Compiler<'a> {
    file: &'a File,
    view: &'a Binding,
    model: &'a Model,
    patterns: &'a Patterns,
}

impl Compiler<'_> {
    /// Names in the file's heading that the view does not have.
    fn stray_names(&self) -> impl Iterator<Item = Fault> {
        let records =
            || self.view.record_entities().iter().map(|id| self.view.schema().entity(*id));
        let marks =
            self.file.sources.iter().chain(&self.file.distribution).chain(&self.file.master);
        let strays = marks
            .filter(move |name| {
                records().all(|record| record.attribute_named(&name.text).is_none())
            })
            .map(|name| Fault::at(name.line, format!("no record has a field {}", name.text)));
        strays.chain(self.file.show.iter().filter_map(|(record, field)| {
            let shown = |id| {
                field
                    .iter()
                    .try_for_each(|field| field_of(self.view.schema().entity(id), field).map(drop))
            };
            record_of(self.view, record).and_then(shown).err()
        }))
    }

    fn unmapped_records(&self, rules: &[Rule], last_line: usize) -> Vec<Fault> {
        let unmapped = self
            .view
            .record_entities()
            .iter()
            .filter(|id| rules.iter().all(|rule| rule.record != **id));
        let fault = |name: &str| {
            Fault::at(
                last_line,
                format!("the record {name} has no rule; add RULE {name}; ... END_RULE;"),
            )
        };
        unmapped.map(|id| fault(&self.view.schema().entity(*id).name)).collect()
    }

    fn rule(&self, rule: &syntax::Rule) -> Result<Rule, Fault> {
        let line = rule.record.line;
        let record = record_of(self.view, &rule.record)?;
        let entity = self.view.schema().entity(record);
        let (shape, cells) =
            Shape::of(self.view.schema(), record).map_err(|fault| Fault::at(line, fault.cause))?;
        let mut terms = Terms::new(self.model, self.patterns, &entity.name, &cells);
        let mut mapped = vec![false; cells.len()];
        let clauses = self.clauses(rule, &mut terms, &mut mapped)?;

        let mark = |names: &[Name], is_list: bool, kind: &str| {
            let found =
                names.iter().find_map(|name| Some((name, entity.attribute_named(&name.text)?)));
            let Some((name, field)) = found else { return Ok(None) };
            if holds_text(&shape, &cells, field, is_list) {
                return Ok(Some(field));
            }
            Err(Fault::at(name.line, format!("{}.{} must be {kind}", entity.name, name.text)))
        };
        let sources = mark(&self.file.sources, true, "an OPTIONAL LIST OF STRING")?;
        let distribution = mark(&self.file.distribution, false, "a STRING")?;
        let master = mark(&self.file.master, false, "a STRING")?;
        let marks = [sources, distribution, master];
        let mut excused: Vec<usize> =
            marks.iter().flatten().filter_map(|field| shape.cell_of(*field)).collect();
        for name in &rule.ignored {
            excused.push(terms.cell(&name.text, name.line)?);
        }
        if let Some(path) = first_unmapped(&cells, &mapped, &excused) {
            let cause = format!(
                "the rule for {} does not map ${path}; put it in a clause, or write IGNORE ${path};",
                entity.name
            );
            return Err(Fault::at(line, cause));
        }

        let test = |test: &syntax::Test| {
            let syntax::Test::Field(name, other) = test else { return Ok(Test::Subject) };
            let cell = terms.cell(&name.text, name.line)?;
            Ok(other.as_ref().map_or(Test::Filled(cell), |other| Test::Differs(cell, other.into())))
        };
        let filters = rule
            .filters
            .iter()
            .map(|tests| tests.iter().map(test).collect())
            .collect::<Result<_, Fault>>()?;
        let sort_key = |(name, guards): &(Name, Vec<Name>)| {
            let guards = guards.iter().map(|guard| field_of(entity, guard));
            Ok((field_of(entity, name)?, guards.collect::<Result<_, _>>()?))
        };
        let labels = cells.iter().map(|cell| format!("{}.{}", entity.name, cell.path).into());
        let rule = Rule {
            record,
            name: entity.name.as_str().into(),
            supporting: rule.supporting,
            sources,
            distribution,
            master,
            order: rule.order.iter().map(sort_key).collect::<Result<_, Fault>>()?,
            show: self.show(entity),
            heading: rule.heading.as_ref().map(|it| heading(it, &terms, &cells)).transpose()?,
            variables: terms.variables.len(),
            labels: labels.collect(),
            identifiers: Vec::new(),
            showing: None,
            shape,
            cells,
            clauses,
            filters,
        };
        Ok(Rule { identifiers: rule.find_identifiers(), showing: rule.find_showing(), ..rule })
    }

    fn clauses(
        &self,
        rule: &syntax::Rule,
        terms: &mut Terms,
        mapped: &mut [bool],
    ) -> Result<Vec<Clause>, Fault> {
        let mut clauses: Vec<Clause> = Vec::new();
        let mut written = Vec::new();
        for clause in &rule.clauses {
            written.extend(self.patterns.clauses(&clause.body)?.into_iter().map(|it| (clause, it)));
        }
        for (index, (syntax::Clause { outward_only, known, .. }, body)) in
            written.iter().enumerate()
        {
            terms.clause = ClauseNotes {
                index,
                outward_only: *outward_only,
                known: *known,
                ..ClauseNotes::default()
            };
            let (node, each) = terms.clause(body)?;
            let ClauseNotes { cells: mut news, uses, .. } = std::mem::take(&mut terms.clause);
            if index == 0 && (*outward_only || *known || each.is_some()) {
                return Err(Fault::at(
                    body.line,
                    "a rule's first clause stands for the record itself, so it cannot be OUTWARD, KNOWN or EACH",
                ));
            }
            if *known && uses.is_empty() {
                return Err(Fault::at(
                    body.line,
                    "a KNOWN clause must use a variable, to say what it is about",
                ));
            }
            news.retain(|cell| !*outward_only && !std::mem::replace(&mut mapped[*cell], true));
            clauses.push(Clause {
                node,
                each,
                outward_only: *outward_only,
                known: *known,
                news,
                uses,
            });
        }
        if clauses.is_empty() {
            return Err(Fault::at(
                rule.record.line,
                format!("the rule for {} has no clause", rule.record.text),
            ));
        }
        Ok(clauses)
    }

    fn show(&self, entity: &Entity) -> Show {
        let named = || {
            self.file
                .show
                .iter()
                .filter(|(record, _)| record.text.eq_ignore_ascii_case(&entity.name))
        };
        if self.file.show.is_empty() || named().any(|(_, field)| field.is_none()) {
            return Show::Always;
        }
        Show::With(
            named()
                .filter_map(|(_, field)| entity.attribute_named(&field.as_ref()?.text))
                .collect(),
        )
    }
}

fn heading(names: &[Name; 2], terms: &Terms, cells: &[Cell]) -> Result<[usize; 2], Fault> {
    let cell = |name: &Name| match terms.cell(&name.text, name.line)? {
        cell if cells[cell].restricted.is_none() => Ok(cell),
        _ => Err(Fault::at(name.line, format!("${} must be a STRING", name.text))),
    };
    Ok([cell(&names[0])?, cell(&names[1])?])
}

/// Whether a record's field is a string or, with `is_list`, a list of strings that may be left out.
fn holds_text(shape: &Shape, cells: &[Cell], field: usize, is_list: bool) -> bool {
    let Shape::Record(_, fields) = shape else { return false };
    match (&fields[field], is_list) {
        ((Shape::Scalar(cell), _), false) => cells[*cell].restricted.is_none(),
        ((Shape::List(list), false), true) => {
            matches!(*list.member, Shape::Scalar(cell) if cells[cell].restricted.is_none())
        }
        _ => false,
    }
}

fn first_unmapped<'a>(cells: &'a [Cell], mapped: &[bool], excused: &[usize]) -> Option<&'a str> {
    let is_excused = |cell: usize| {
        std::iter::successors(Some(cell), |cell| cells[*cell].within)
            .any(|cell| excused.contains(&cell))
    };
    // A list of strings may be mapped whole, with no word of its members.
    let is_mapped = |cell: usize| {
        mapped[cell]
            || cells[cell]
                .within
                .is_some_and(|list| mapped[list] && cells[list].path == cells[cell].path)
    };
    (0..cells.len())
        .find(|cell| !is_mapped(*cell) && !is_excused(*cell))
        .map(|cell| cells[cell].path.as_str())
}

pub(super) fn record_of(view: &Binding, name: &Name) -> Result<EntityId, Fault> {
    let schema = view.schema();
    schema.entity_named(&name.text).filter(|id| view.record_entities().contains(id)).ok_or_else(
        || {
            let hint = did_you_mean(
                &name.text,
                view.record_entities().iter().map(|id| schema.entity(*id).name.as_str()),
            );
            Fault::at(
                name.line,
                format!("the schema {} has no record {}{hint}", schema.name, name.text),
            )
        },
    )
}

pub(super) fn field_of(record: &Entity, name: &Name) -> Result<usize, Fault> {
    record.attribute_named(&name.text).ok_or_else(|| {
        let hint = did_you_mean(
            &name.text,
            record.attributes.iter().map(|attribute| attribute.name.as_str()),
        );
        Fault::at(name.line, format!("{} has no field {}{hint}", record.name, name.text))
    })
}
