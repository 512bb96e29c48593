//! Puts the documents of one change, variance or audit together.
//!
//! A case is one proposal with what led to it and what came of it. One directive may decide on ten
//! proposals, and one release may close them all, so documents that are linked are not thereby one case.

use std::collections::{BTreeMap, BTreeSet};

use super::super::revisions::revision_order;
use super::super::{DocumentRef, PartRef};
use super::{AffectedPart, Applicability, Application, Decision, Incorporation, Stage, Step};
use crate::identifier::natural_order;
use crate::{Integration, Text};

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum CaseKind {
    Change,
    Variance,
    Audit,
    /// One that no audit or change has set.
    ActionItem,
}

#[derive(Debug, Clone)]
pub struct Case {
    pub kind: CaseKind,
    /// The proposal or, where none is named, the first document.
    pub head: DocumentRef,
    pub title: Option<Text>,
    pub decision: Decision,
    /// Its own documents, in each spelling, also those that are only named.
    pub documents: Vec<DocumentRef>,
    /// In the order of their stages. One that serves several cases has only what bears on this one.
    pub steps: Vec<Step>,
    pub applications: Vec<Application>,
    pub incorporations: Vec<Incorporation>,
}

/// A document's number, its issuer, and what it is a document of.
type Name = (Text, Option<Text>, CaseKind);

#[derive(Default)]
struct Node<'a> {
    spellings: BTreeSet<&'a DocumentRef>,
    steps: Vec<&'a Step>,
    applications: Vec<&'a Application>,
    incorporations: Vec<&'a Incorporation>,
    parents: BTreeSet<Name>,
    children: BTreeSet<Name>,
}

struct Graph<'a> {
    issuers: BTreeMap<(&'a Text, CaseKind), BTreeSet<&'a Text>>,
    nodes: BTreeMap<Name, Node<'a>>,
}

impl CaseKind {
    /// `None` for a drawing, or any other document that is no step of a case.
    pub fn of(document: &DocumentRef) -> Option<Self> {
        [Self::Change, Self::Variance, Self::Audit, Self::ActionItem]
            .into_iter()
            .find(|kind| document.kind.as_deref() == Some(kind.name()))
    }

    pub fn name(self) -> &'static str {
        match self {
            Self::Change => "change",
            Self::Variance => "variance",
            Self::Audit => "audit",
            Self::ActionItem => "action item",
        }
    }
}

#[doc(hidden)]
impl Integration {
    /// By kind, and then in the natural order of their numbers.
    pub fn cases(&self) -> Vec<Case> {
        let (steps, applications) = (self.steps(), self.applications());
        let incorporations = self.incorporations();
        let mut cases = Graph::new(&steps, &applications, &incorporations).cases();
        cases.sort_by(|one, other| {
            one.kind
                .cmp(&other.kind)
                .then_with(|| natural_order(&one.head.number, &other.head.number))
        });
        cases
    }
}

impl Case {
    /// The steps that say what it is about. A request counts only until there is a proposal, and a
    /// directive or a release, which may serve other cases too, only if no other step names a part.
    fn telling(&self) -> impl Iterator<Item = &Step> {
        let current = || self.steps.iter().filter(|step| !step.is_superseded);
        let is_proposed = current().any(|step| step.stage == Stage::Proposal);
        let is_general = |step: &Step| matches!(step.stage, Stage::Directive | Stage::Release);
        let has_parts = current().any(|step| !is_general(step) && !step.parts.is_empty());
        current().filter(move |step| match step.stage {
            Stage::Request => !is_proposed,
            Stage::ActionItem => self.kind == CaseKind::ActionItem,
            _ => !(is_general(step) && has_parts),
        })
    }

    pub fn parts(&self) -> impl Iterator<Item = (&AffectedPart, &Step)> {
        self.telling().flat_map(|step| step.parts.iter().map(move |part| (part, step)))
    }

    pub fn effectivity(&self) -> impl Iterator<Item = (&Applicability, &Step)> {
        self.telling().flat_map(|step| step.effectivity.iter().map(move |units| (units, step)))
    }

    /// Every part that it affects, or by whose serials it goes. A part may come more than once.
    pub fn named_parts(&self) -> impl Iterator<Item = &PartRef> {
        let affected = self.parts().flat_map(|(it, _)| [&it.part, &it.new_part, &it.assembly]);
        let numbering = self.effectivity().map(|(units, _)| &units.part);
        affected.chain(numbering).chain(self.applications.iter().map(|it| &it.part)).flatten()
    }
}

fn earlier(step: &Step) -> impl Iterator<Item = &DocumentRef> {
    let authorities = step.documents.iter().filter_map(|it| it.authority.as_ref());
    step.follows.iter().map(|basis| &basis.document).chain(authorities)
}

/// Action items are numbered within their audits, so one that has an audit is not known by its number.
fn is_attached(step: &Step) -> bool {
    step.stage == Stage::ActionItem && !step.follows.is_empty()
}

fn kind_of(document: &DocumentRef) -> CaseKind {
    CaseKind::of(document).unwrap_or(CaseKind::Change)
}

impl<'a> Graph<'a> {
    fn new(
        steps: &'a [Step],
        applications: &'a [Application],
        incorporations: &'a [Incorporation],
    ) -> Self {
        let mut graph = Self { issuers: BTreeMap::new(), nodes: BTreeMap::new() };
        let named = (steps.iter().flat_map(|step| earlier(step).chain([&step.document])))
            .chain(applications.iter().map(|it| &it.document))
            .chain(incorporations.iter().map(|it| &it.change));
        for document in named {
            let issuers = graph.issuers.entry((&document.number, kind_of(document))).or_default();
            issuers.extend(&document.cage);
        }
        for step in steps {
            if is_attached(step) {
                earlier(step).for_each(|parent| graph.node(parent).steps.push(step));
                continue;
            }
            let own = graph.name(&step.document);
            graph.node(&step.document).steps.push(step);
            for parent in earlier(step) {
                let name = graph.name(parent);
                if name != own {
                    graph.node(parent).children.insert(own.clone());
                    graph.node(&step.document).parents.insert(name);
                }
            }
        }
        for application in applications {
            graph.node(&application.document).applications.push(application);
        }
        for incorporation in incorporations {
            graph.node(&incorporation.change).incorporations.push(incorporation);
        }
        graph
    }

    /// A number without a CAGE code goes with the one issuer that has it.
    fn name(&self, document: &DocumentRef) -> Name {
        let kind = kind_of(document);
        let only = || {
            let issuers = self.issuers.get(&(&document.number, kind))?;
            issuers.first().filter(|_| issuers.len() == 1).map(|cage| Text::clone(cage))
        };
        (document.number.clone(), document.cage.clone().or_else(only), kind)
    }

    fn node(&mut self, document: &'a DocumentRef) -> &mut Node<'a> {
        let name = self.name(document);
        let node = self.nodes.entry(name).or_default();
        node.spellings.insert(document);
        node
    }

    fn is_proposal(&self, name: &Name) -> bool {
        self.nodes[name].steps.iter().any(|step| step.stage == Stage::Proposal)
    }

    fn is_head(&self, name: &Name) -> bool {
        let node = &self.nodes[name];
        self.is_proposal(name)
            || node.parents.is_empty() && !node.children.iter().any(|it| self.is_proposal(it))
    }

    fn cases(&self) -> Vec<Case> {
        let (heads, others): (Vec<_>, Vec<_>) = self.nodes.keys().partition(|it| self.is_head(it));
        let (mut cases, mut placed) = (Vec::new(), BTreeSet::new());
        for (at, head) in heads.iter().chain(&others).enumerate() {
            // What no head leads to, as in a circle, is a case of its own.
            if at < heads.len() || !placed.contains(head) && !self.nodes[*head].parents.is_empty() {
                let (members, carriers) = self.members(head);
                cases.extend(self.case(head, &members, &carriers));
                placed.extend(members);
            }
        }
        cases
    }

    /// A case's documents, and those of them under whose numbers it may be put into units.
    fn members<'s>(&'s self, head: &'s Name) -> (BTreeSet<&'s Name>, BTreeSet<&'s Name>) {
        let requests = self.nodes[head].parents.iter().filter(|it| !self.is_head(it));
        let mut carriers: BTreeSet<&Name> = requests.clone().chain([head]).collect();
        let mut members = carriers.clone();
        let decides = |name: &&Name| {
            self.nodes[*name].steps.iter().any(|step| step.stage == Stage::Directive)
        };
        let mut pending = requests.chain([head]).collect::<Vec<_>>();
        while let Some(parent) = pending.pop() {
            for child in self.nodes[parent].children.iter().filter(|it| !self.is_head(it)) {
                let parents = &self.nodes[child].parents;
                // One that names its proposals has not come of the others in its directive.
                let is_anothers = decides(&parent)
                    && !parents.contains(head)
                    && !decides(&child)
                    && parents.iter().any(|it| self.is_head(it));
                if is_anothers || !members.insert(child) {
                    continue;
                }
                if self.decision_in(std::iter::once(child), parent).is_none_or(Decision::may_bind) {
                    carriers.insert(child);
                    pending.push(child);
                }
            }
        }
        (members, carriers)
    }

    /// What the directives among `names` have last decided on a document.
    fn decision_in<'s>(
        &self,
        names: impl Iterator<Item = &'s Name>,
        on: &Name,
    ) -> Option<Decision> {
        let steps = names.flat_map(|name| current(&self.nodes[name].steps));
        let decided = steps.flat_map(|step| {
            let own = step.follows.iter().filter(|basis| self.name(&basis.document) == *on);
            own.filter_map(move |basis| {
                let date = basis.date.as_ref().or(step.date.as_ref()).filter(|it| is_day(it));
                Some((date, Decision::read(basis.disposition.as_ref()?)))
            })
        });
        let decided: Vec<_> = decided.collect();
        let last = decided.iter().filter_map(|(date, _)| *date).max();
        agreed(decided.iter().filter(|(date, _)| date.is_none() || *date == last).map(|it| it.1))
    }

    fn case(
        &self,
        head: &Name,
        members: &BTreeSet<&Name>,
        carriers: &BTreeSet<&Name>,
    ) -> Option<Case> {
        let is_own = |document: &DocumentRef| members.contains(&self.name(document));
        let mut steps = Vec::new();
        for node in members.iter().map(|name| &self.nodes[*name]) {
            for step in &node.steps {
                let mut own =
                    Step { is_superseded: is_superseded(step, &node.steps), ..(*step).clone() };
                own.follows.retain(|basis| is_own(&basis.document));
                own.documents.retain(|it| it.authority.as_ref().is_none_or(is_own));
                steps.push(own);
            }
        }
        steps.sort();
        steps.dedup();
        steps.sort_by(|one, other| {
            (one.stage.cmp(&other.stage))
                .then_with(|| natural_order(&one.document.number, &other.document.number))
                .then_with(|| revision_order(one.revision.as_deref(), other.revision.as_deref()))
        });
        let (node, carrying) =
            (&self.nodes[head], || carriers.iter().map(|name| &self.nodes[*name]));
        let applications: Vec<Application> =
            carrying().flat_map(|it| &it.applications).map(|it| (*it).clone()).collect();
        let titles = current(&node.steps).map(|step| &step.title);
        let titles = titles.chain(node.applications.iter().map(|it| &it.title));
        let spellings = members.iter().flat_map(|name| &self.nodes[*name].spellings);
        Some(Case {
            kind: head.2,
            head: (*node.spellings.iter().min_by_key(|it| it.cage.is_none())?).clone(),
            title: titles.chain(steps.iter().map(|step| &step.title)).flatten().next().cloned(),
            decision: self.decision(head, members, &steps),
            documents: spellings.map(|it| (*it).clone()).collect(),
            incorporations: carrying()
                .flat_map(|it| &it.incorporations)
                .map(|it| (*it).clone())
                .collect(),
            applications,
            steps,
        })
    }

    fn decision(&self, head: &Name, members: &BTreeSet<&Name>, steps: &[Step]) -> Decision {
        let node = &self.nodes[head];
        let own =
            agreed(current(&node.steps).filter_map(|it| it.status.as_deref()).map(Decision::read));
        let is_carried_out = head.2 == CaseKind::Variance && !node.applications.is_empty()
            || steps.iter().any(|step| match step.stage {
                Stage::Release | Stage::Instruction => true,
                Stage::Notice => {
                    step.status.as_deref().map(Decision::read) == Some(Decision::Approved)
                }
                _ => false,
            });
        let is_only_asked =
            !steps.is_empty() && steps.iter().all(|step| step.stage == Stage::Request);
        match (self.decision_in(members.iter().copied(), head), own) {
            // It may have been withdrawn since.
            (Some(Decision::Approved), Some(Decision::Refused)) => Decision::Disputed,
            // The directive that ended a deferral may be at no site.
            (None | Some(Decision::Pending), None | Some(Decision::Pending)) if is_carried_out => {
                Decision::Approved
            }
            (Some(decision), _) | (None, Some(decision)) => decision,
            (None, None) if is_only_asked => Decision::Pending,
            (None, None) => Decision::Unstated,
        }
    }
}

/// A document's own records, of its latest revision.
fn current<'s>(steps: &'s [&'s Step]) -> impl Iterator<Item = &'s Step> {
    steps.iter().copied().filter(|step| !is_attached(step) && !is_superseded(step, steps))
}

/// A record that names no revision may be of any.
fn is_superseded(step: &Step, among: &[&Step]) -> bool {
    step.revision.is_some()
        && among.iter().any(|other| {
            other.stage == step.stage
                && other.revision.is_some()
                && revision_order(other.revision.as_deref(), step.revision.as_deref()).is_gt()
        })
}

fn agreed(decisions: impl Iterator<Item = Decision>) -> Option<Decision> {
    let known = decisions.filter(|decision| *decision != Decision::Unstated);
    known.reduce(|one, other| if one == other { one } else { Decision::Disputed })
}

/// Only ISO dates sort as text.
fn is_day(text: &str) -> bool {
    matches!(text.as_bytes(), [_, _, _, _, b'-', _, _, b'-', _, _, ..])
}
