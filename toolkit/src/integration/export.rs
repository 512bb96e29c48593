//! Chooses what of an integration goes into a view.

use std::collections::BTreeSet;
use std::sync::Arc;

use foldhash::HashSet;

use super::access::topics::Topic;
use super::merge::{Stated, merge};
use super::{Integration, Loss, StatementId, ThingId, write};
use crate::binding::{Content, Header, Value};
use crate::mapping::outward::{Outward, Row};
use crate::mapping::{Mapping, Rule};
use crate::{Document, View};

/// A document in the view that was asked for, and what that view could not hold.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Conversion {
    /// The document.
    pub document: Document,
    /// The fields whose values are not in it, by name.
    pub losses: Vec<Loss>,
}

/// What a page or a download is about.
#[derive(Debug, Clone, Default)]
pub struct Focus {
    /// A record that names one of these is written.
    pub subjects: BTreeSet<ThingId>,
    /// The subjects' documents. A record that names one is written if it is about no other item.
    pub documents: BTreeSet<ThingId>,
    /// Statements to pass over, such as those about a fleet's other units.
    pub excluded: BTreeSet<StatementId>,
}

/// Names the site with authority over all of some topics.
type Masters<'a> = &'a dyn Fn(&[Topic]) -> Option<&'a str>;

struct Export<'a> {
    integration: &'a Integration,
    view: &'a View,
    outward: Outward<'a>,
    masters: Option<Masters<'a>>,
    /// A stated heading does not fit a report that has only some of its records.
    is_whole: bool,
}

impl Integration {
    /// Everything, in one view.
    pub fn to_view(&self, view: &Arc<View>) -> Conversion {
        let Some(mapping) = view.mapping() else {
            let (records, contradicted) = write::instances(self);
            let content = Content { header: self.header(), records, lines: Vec::new() };
            return Conversion {
                document: Document::of(view, content),
                losses: self.losses_of(&contradicted),
            };
        };
        let mut export = Export::new(self, view, true);
        let mut found = Vec::new();
        for statement in (0..self.statements.len()).map(StatementId) {
            mapping.rules.iter().for_each(|rule| export.rows(rule, statement, None, &mut found));
        }
        let losses = self.losses(&found);
        let content = Content {
            header: self.header(),
            records: mapping.headed(merge(self, mapping, found)),
            lines: Vec::new(),
        };
        Conversion { document: Document::of(view, content), losses }
    }

    /// What is stated about the focus, in one view. `incomplete` says what the integration lacks.
    #[doc(hidden)]
    pub fn extract(
        &self,
        view: &Arc<View>,
        foci: &[&Focus],
        incomplete: Option<String>,
    ) -> Document {
        self.extract_under(view, foci, incomplete, None)
    }

    /// As [`Self::extract`], with each record's master named.
    #[doc(hidden)]
    pub fn extract_under<'a>(
        &'a self,
        view: &'a Arc<View>,
        foci: &[&Focus],
        incomplete: Option<String>,
        masters: Option<Masters<'a>>,
    ) -> Document {
        let Some(mapping) = view.mapping() else { return Document::of(view, Content::default()) };
        let found = Export { masters, ..Export::new(self, view, false) }.about(mapping, foci);
        let unmarked = found.iter().filter(|stated| !stated.is_marked).filter_map(|stated| {
            let id = stated.statement;
            if self.flagged(id).is_public() {
                self.statement(id).distribution.as_ref().map(ToString::to_string)
            } else {
                Some(self.gist(id).marking.to_field())
            }
        });
        let restrictions: BTreeSet<String> = unmarked.filter(|marking| marking != "A").collect();
        let unshown = (!restrictions.is_empty()).then(|| {
            format!(
                "Some records are marked Distribution {}, and this view has no field to say which.",
                Vec::from_iter(restrictions).join(", ")
            )
        });
        let lacks: Vec<String> = incomplete.into_iter().chain(unshown.clone()).collect();
        let header = Header {
            incomplete: (!lacks.is_empty()).then(|| lacks.join(" ")),
            ..Header::default()
        };
        let records = mapping.headed(merge(self, mapping, found));
        Document::of(view, Content { header, records, lines: Vec::new() }).with_warning(unshown)
    }

    /// Whether the view has anything to say of the focus; with `substantial`, more than its numbers.
    #[doc(hidden)]
    pub fn has_data(&self, view: &View, focus: &Focus, substantial: bool) -> bool {
        let mut export = Export::new(self, view, false);
        let statements = self.statements_about(focus);
        let rules = view.mapping().map_or(&[][..], |mapping| &mapping.rules);
        let mut found = Vec::new();
        rules.iter().filter(|rule| !(substantial && rule.show.is_never())).any(|rule| {
            statements.iter().any(|statement| {
                if substantial && !export.outward.may_show(rule, *statement) {
                    return false;
                }
                export.rows(rule, *statement, None, &mut found);
                let counts = |row: &Row| !substantial || rule.show.holds_for(&row.record);
                found
                    .drain(..)
                    .any(|stated| counts(&stated.row) && self.is_about(&stated.row, focus))
            })
        })
    }

    /// The statements that name something in the focus, in the order in which they were added.
    #[doc(hidden)]
    pub fn statements_about(&self, focus: &Focus) -> Vec<StatementId> {
        let things = focus.subjects.iter().chain(&focus.documents);
        let mut statements: Vec<StatementId> =
            things.flat_map(|thing| self.mentions(*thing)).map(|(id, _)| *id).collect();
        statements.sort_unstable();
        statements.dedup();
        statements.retain(|id| !focus.excluded.contains(id));
        statements
    }

    fn is_about(&self, row: &Row, focus: &Focus) -> bool {
        let names =
            |things: &BTreeSet<ThingId>| row.things.iter().any(|thing| things.contains(thing));
        names(&focus.subjects)
            || (names(&focus.documents) && !row.things.iter().any(|thing| self.is_goods(*thing)))
    }
}

impl<'a> Export<'a> {
    fn new(integration: &'a Integration, view: &'a View, is_whole: bool) -> Self {
        // Only a whole conversion reports its losses.
        let outward = Outward::new(integration, view.binding(), is_whole);
        Self { integration, view, outward, masters: None, is_whole }
    }

    fn about(mut self, mapping: &Mapping, foci: &[&Focus]) -> Vec<Stated> {
        let integration = self.integration;
        let mut wanted: std::collections::BTreeMap<StatementId, Vec<&Focus>> =
            std::collections::BTreeMap::new();
        for focus in foci {
            integration
                .statements_about(focus)
                .into_iter()
                .for_each(|id| wanted.entry(id).or_default().push(focus));
        }
        let (mut found, mut rows) = (Vec::new(), Vec::new());
        for (statement, foci) in wanted {
            mapping.rules.iter().for_each(|rule| self.rows(rule, statement, None, &mut rows));
            found.extend(rows.drain(..).filter(|stated| {
                foci.iter().any(|focus| integration.is_about(&stated.row, focus))
            }));
        }

        // A source's supporting records come with its own lines, and not with another's.
        let source = |id: StatementId| &integration.statement(id).source;
        let named = found.iter().flat_map(|stated| {
            stated.row.things.iter().map(|thing| (*thing, source(stated.statement)))
        });
        let named: HashSet<_> = named.collect();
        let things: BTreeSet<ThingId> = named.iter().map(|(thing, _)| *thing).collect();
        for thing in things {
            for (statement, fact) in integration.mentions(thing) {
                let is_excluded = foci
                    .iter()
                    .all(|focus| focus.excluded.contains(statement) || focus.subjects.is_empty());
                if named.contains(&(thing, source(*statement))) && !is_excluded {
                    let supporting = mapping.rules.iter().filter(|rule| rule.supporting);
                    supporting
                        .for_each(|rule| self.rows(rule, *statement, Some(*fact), &mut found));
                }
            }
        }
        found
    }

    /// The records that a rule makes of a statement, or of one fact of it.
    fn rows(&mut self, rule: &Rule, id: StatementId, only: Option<usize>, found: &mut Vec<Stated>) {
        let statement = self.integration.statement(id);
        let model = self.integration.model();
        if !statement.facts.iter().any(|fact| model.is_a(fact.entity, rule.anchor())) {
            return;
        }
        // In its own view a record comes back as itself, and as nothing else besides.
        let native = statement.origin.as_ref().filter(|origin| {
            let is_its_rule = |rule: &Rule| {
                rule.name == origin.record
                    && model.is_a(statement.facts[origin.anchor].entity, rule.anchor())
            };
            origin.view == self.view.name()
                && self.view.mapping().is_some_and(|mapping| mapping.rules.iter().any(is_its_rule))
        });
        if rule.is_heading() && !(self.is_whole && native.is_some()) {
            return;
        }
        let anchors = match native {
            Some(origin)
                if origin.record == rule.name && only.is_none_or(|fact| fact == origin.anchor) =>
            {
                origin.anchor..origin.anchor + 1
            }
            Some(_) => return,
            None => only.map_or(0..statement.facts.len(), |fact| fact..fact + 1),
        };
        for anchor in
            anchors.filter(|fact| model.is_a(statement.facts[*fact].entity, rule.anchor()))
        {
            for mut row in self.outward.rows(rule, id, anchor, native.is_some()) {
                if let (Some(field), Some(marking)) = (rule.distribution, &statement.distribution) {
                    row.record.values[field] = Value::Text(marking.clone());
                }
                if native.is_none() && rule.distribution.is_some() {
                    let flagged = self.integration.flagged(id);
                    if !flagged.is_public() {
                        self.integration.restrict(self.view, &mut row.record, flagged);
                    }
                }
                if let Some((field, masters)) = rule.master.zip(self.masters)
                    && let Some(site) = masters(&self.integration.topics_at(id, anchor))
                {
                    row.record.values[field] = Value::text(site);
                }
                found.push(Stated {
                    row,
                    statement: id,
                    anchor: statement.facts[anchor].identity(id, anchor),
                    counts: statement.facts[anchor].thing.is_none()
                        || (native.is_some() && statement.position.is_some()),
                    is_marked: rule.distribution.is_some(),
                });
            }
        }
    }
}
