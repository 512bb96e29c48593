//! Where a part is used, up to every end item.
//!
//! The sites are asked for whatever may hold it, and for all the lists of those. A graph is built
//! down from the highest, as for a bill of materials, and what leads to the part is kept. So the two
//! agree on which lists count.

mod apart;
mod links;
mod needs;
mod sought;

use std::collections::{BTreeSet, HashSet};

use pdml_toolkit::Text;

use super::configuration::unresolved;
use super::doubts::Doubts;
use super::effectivity::Effectivity;
use super::graph::{Node, Use};
use super::identity::{Identity, Thing};
use super::quantity::measure;
use super::survey::Survey;
use super::wording::{first_of, some_of};
use super::write::{self, Cover};
use super::{
    Bill, Caller, Day, Refusal, Request, lacks, passed_over, refuse_cycles, refuse_unresolved,
};
use crate::federation::SiteReport;
use crate::{Problem, Visit};
pub(super) use apart::Apart;
pub(super) use needs::Need;
use sought::Sought;

pub(super) struct Usage {
    /// What was asked about, which may well be used nowhere.
    pub subject: Option<Thing>,
    pub name: Option<Text>,
    /// Whether it has a list of its own.
    pub is_assembly: bool,
    /// Every node that was built. Those that lead to the subject have a level.
    pub nodes: Vec<Node>,
    /// For each node, the fewest steps down to the subject, which is at 0.
    pub levels: Vec<Option<usize>>,
    /// Level by level.
    pub links: Vec<Link>,
    pub end_items: Vec<EndItem>,
    /// Lines that call for it, or for something that holds it, and are no use.
    pub apart: Vec<Apart>,
    /// The nodes at which the reader's choice would change the answer.
    pub undecided: Vec<usize>,
    pub cycles: Vec<String>,
    /// The references and the rows that may hide a use, and could not be resolved.
    pub unresolved: Vec<String>,
    /// Sentences on effectivity that may have hidden a use, or made one.
    pub doubts: Vec<String>,
    pub day: Day,
    pub is_dated: bool,
}

pub(super) struct Link {
    pub parent: usize,
    pub child: usize,
    pub how: How,
    /// Its line's place in the parent's list. A stand-in has that of the usual part, if any.
    pub line: Option<usize>,
    /// The site that says so.
    pub site: Text,
    pub closes_cycle: bool,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum How {
    Component,
    Installed,
    Alternate,
    Substitute,
    /// A `REF` line, which is not followed.
    Reference,
}

pub(super) struct EndItem {
    pub node: usize,
    /// One for each unit of measure.
    pub needs: Vec<Need>,
}

impl How {
    pub fn word(self) -> &'static str {
        match self {
            Self::Component => "component",
            Self::Installed => "installed",
            Self::Alternate => "alternate",
            Self::Substitute => "substitute",
            Self::Reference => "reference",
        }
    }

    pub fn stands_in(self) -> bool {
        matches!(self, Self::Alternate | Self::Substitute)
    }
}

impl Visit {
    /// Asks the sites where a part or a unit is used, always afresh.
    pub async fn where_used(&self, request: Request) -> Result<Bill, Refusal> {
        if request.format.is_for_lines_only() || request.count.is_some() {
            let cause = match request.count {
                Some(_) => "where-used takes no count: it is for one of each end item",
                None => "where-used comes as tree, csv, xlsx or json",
            };
            return Err(Problem::InvalidRequest(cause.to_owned()).into());
        }
        request.check()?;
        let (usage, sites) = self.usage(&request).await?;
        let release = self.federation().release();
        let (lacks, choices) = (lacks(&sites), usage.choices(&request));
        refuse_cycles(&usage.cycles, &request)?;
        if !request.partial {
            refuse_unresolved(&usage.unresolved, request.caller)?;
        }
        if !choices.is_empty() && (request.totals || usage.links.is_empty()) {
            let choices = choices.join("\n");
            return Err(Refusal::Undecided(format!("the answer waits for a choice.\n{choices}")));
        }
        // A program that calls the API gets no rows, which is an answer like any other.
        if usage.links.is_empty() && lacks.is_empty() && request.caller == Caller::Command {
            let warnings = [usage.unresolved.clone(), usage.warnings(&request)].concat().join(" ");
            let cause = format!("no list in effect calls for {:?}. {warnings}", request.text());
            return Err(Refusal::NoStructure(cause.trim_end().to_owned()));
        }
        let write = move || {
            let warnings =
                [passed_over(&sites), usage.warnings(&request), choices.clone()].concat();
            let faults = [lacks.as_slice(), &usage.cycles, &usage.unresolved].concat();
            let (request, day, sites) = (&request, usage.day, &sites[..]);
            let cover =
                Cover { request, day, sites, warnings: &warnings, faults: &faults, release };
            Ok(Bill {
                bytes: cover.usage(&usage, &choices)?,
                warnings,
                lacks,
                cycles: usage.cycles,
                unresolved: usage.unresolved,
            })
        };
        Ok(self.work(write).await?)
    }

    pub(super) async fn usage(
        &self,
        request: &Request,
    ) -> Result<(Usage, Vec<SiteReport>), Refusal> {
        if !request.order.is_empty() || request.variant.is_some() {
            let cause =
                "where-used is for every order and every variant, and says which has each use";
            return Err(Problem::InvalidRequest(cause.to_owned()).into());
        }
        let (subject, mut survey) = self.begin_survey(request).await;
        survey.climb(sought::keys(&subject)).await;
        self.end_survey(request, &subject, &survey).await?;
        let (Survey { lines, sites, .. }, request) = (survey, request.clone());
        let trace = move || {
            let identity = Identity::new(&lines, &request);
            let sought = Sought::of(&subject, identity, &request);
            Ok(sought.and_then(|sought| Ok(Usage::of(identity, &sought, &request)?)))
        };
        Ok((self.work(trace).await??, sites))
    }
}

impl Usage {
    fn of(identity: Identity, sought: &Sought, request: &Request) -> Result<Self, Problem> {
        let effectivity = Effectivity::of(request);
        let links::Web { nodes, is_dated, holders, refused } =
            links::Web::of(identity, sought, request);
        let mut usage = Self {
            subject: sought.subject.clone(),
            name: sought.name(identity),
            is_assembly: sought.things.iter().any(|it| !identity.lines_of(it).is_empty()),
            levels: vec![None; nodes.len()],
            nodes,
            links: Vec::new(),
            end_items: Vec::new(),
            apart: Vec::new(),
            undecided: Vec::new(),
            cycles: Vec::new(),
            unresolved: Vec::new(),
            doubts: Vec::new(),
            day: effectivity.day,
            is_dated,
        };
        let parents: Vec<Vec<usize>> =
            holders.iter().map(|links| links::parents(links.iter())).collect();
        usage.climb(sought, holders);
        let upwards = usage.find_cycles();
        usage.set_apart(identity, effectivity, refused);
        usage.count(&upwards, &parents)?;
        let reached = usage.reached();
        let may_hold = |node: &Node| {
            node.all_lists
                .iter()
                .flat_map(|list| &list.entries)
                .any(|it| reached.contains(&it.held))
        };
        let mut doubts = Doubts::default();
        for (node, level) in usage.nodes.iter().zip(&usage.levels) {
            let lines = identity.lines_of(&node.thing).into_iter().map(|filed| &filed.line);
            for line in lines.filter(|line| reached.contains(&identity.held(line))) {
                doubts.note_line(line, &node.thing, effectivity.end_item);
            }
            if level.is_some_and(|level| level > 0) {
                doubts.note_revision(node, identity);
            }
        }
        usage.unresolved = unresolved(&usage.nodes, 0, false, request.caller, &may_hold);
        usage.doubts = doubts.sentences();
        Ok(usage)
    }

    /// What is sought, and all that holds it.
    fn reached(&self) -> HashSet<&Thing> {
        let reached = self.nodes.iter().zip(&self.levels).filter(|(_, level)| level.is_some());
        reached.map(|(node, _)| &node.thing).collect()
    }

    pub fn line_of(&self, link: &Link) -> Option<&Use> {
        self.nodes[link.parent].uses.get(link.line?)
    }

    pub fn level_of(&self, link: &Link) -> usize {
        self.levels[link.child].unwrap_or_default() + 1
    }

    /// Such as `2.5 m`, for one parent.
    pub fn amount_of(&self, link: &Link) -> String {
        self.line_of(link).map_or_else(
            || write::amount("", None),
            |used| write::amount(&used.entry.quantity.to_string(), measure(used.line()).as_deref()),
        )
    }

    /// How the link differs from a plain line, in words.
    pub fn notes_on(&self, link: &Link) -> Vec<String> {
        let used = self.line_of(link);
        let usual = used.map(|used| format!(" for {}", used.entry.held)).unwrap_or_default();
        let notes = [
            (link.how.stands_in(), format!("{}{usual}", link.how.word())),
            (link.how == How::Installed, "installed".to_owned()),
            (link.how == How::Reference, "for reference, and not followed".to_owned()),
            (used.is_some_and(|it| it.entry.is_alternative), "alternative".to_owned()),
            (self.nodes[link.child].by_number_alone, "by number alone".to_owned()),
            (link.closes_cycle, "closes a cycle".to_owned()),
        ];
        notes.into_iter().filter(|(applies, _)| *applies).map(|(_, note)| note).collect()
    }

    /// A sentence for each, with advice.
    fn choices(&self, request: &Request) -> Vec<String> {
        let choice = |at: &usize| {
            let node = &self.nodes[*at];
            let options = node.offers().into_iter().map(|(_, preference)| preference);
            let advice = options.map(|preference| request.caller.option("prefer", &preference));
            let matter = if node.is_disputed {
                "has lists that differ in this, of which the first is followed"
            } else {
                "has no CAGE code, and several issuers"
            };
            format!(
                "{} {matter}. Choose with {}",
                node.thing,
                first_of(advice, "choices").join(" or ")
            )
        };
        first_of(self.undecided.iter().map(choice), "choices")
    }

    fn warnings(&self, request: &Request) -> Vec<String> {
        let mut warnings = Vec::new();
        if self.is_dated && request.as_of.is_none() {
            warnings.push(format!(
                "Dated lines are taken as of today, {}. For another day, add {}.",
                self.day,
                request.caller.option("as-of", "DATE")
            ));
        }
        let linked = self.links.iter().flat_map(|link| [link.child, link.parent]);
        let linked = linked.map(|at| &self.nodes[at]).filter(|node| node.by_number_alone);
        let linked = some_of(linked.map(|node| &node.thing).collect::<BTreeSet<_>>());
        if !linked.is_empty() {
            warnings.push(format!("Followed from site to site by number alone: {linked}."));
        }
        warnings.extend(self.doubts.iter().cloned());
        let apart = self.apart.iter().map(|Apart { parent, child, list, reason, .. }| {
            format!("Not a use: {child} in {parent}, by {list}: {reason}.")
        });
        warnings.extend(first_of(apart, "lines that are no use"));
        warnings
    }
}
