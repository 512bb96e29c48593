//! Changes, variances and audits: their documents, the decision on each, and the units that they are for.

mod cases;
mod steps;
mod words;

use std::collections::BTreeSet;

pub use cases::{Case, CaseKind};
pub use steps::{
    AffectedDocument, AffectedPart, Applicability, Application, Basis, Incorporation, Stage, Step,
};
pub use words::{Decision, State, Way};

use super::{DocumentRef, PartRef, Said};
use crate::identifier::serial_order;
use crate::protocol::{Intent, Wanted};
use crate::{Integration, Text};

/// That a variance allows, or a change puts, one part in the place of another.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Allowance {
    /// The request for variance, or the first document of the change.
    pub document: DocumentRef,
    pub title: Option<Text>,
    pub is_variance: bool,
    pub decision: Decision,
    /// `None` for a part that is added.
    pub designed: Option<PartRef>,
    /// `None` for a departure in the designed part itself.
    pub allowed: Option<PartRef>,
    pub assembly: Option<PartRef>,
    pub quantity: Option<Text>,
    /// Empty if that is not said.
    pub units: Vec<Applicability>,
    pub source: Text,
}

/// Both ends are included, and an absent one is open.
pub fn serial_within([first, last]: &[Option<Text>; 2], serial: &str) -> bool {
    first.as_ref().is_none_or(|first| serial_order(first, serial).is_le())
        && last.as_ref().is_none_or(|last| serial_order(serial, last).is_le())
}

#[doc(hidden)]
impl Integration {
    /// A quick test: without either entity, no case concerns any item.
    pub fn has_cases(&self) -> bool {
        let kinds =
            ["configuration_action", "document_application"].map(|it| self.model().entity(it));
        self.statements.iter().flat_map(|it| &it.facts).any(|fact| kinds.contains(&fact.entity))
    }

    pub fn allowances(&self) -> Vec<Allowance> {
        let mut allowances = Vec::new();
        for case in self.cases().iter().filter(|case| case.kind != CaseKind::Audit) {
            let units: Vec<Applicability> = case.effectivity().map(|(it, _)| it.clone()).collect();
            allowances.extend(case.parts().map(|(part, step)| Allowance {
                document: case.head.clone(),
                title: case.title.clone(),
                is_variance: case.kind == CaseKind::Variance,
                decision: case.decision,
                designed: part.part.clone(),
                allowed: part.new_part.clone(),
                assembly: part.assembly.clone(),
                quantity: part.quantity.clone(),
                units: units.clone(),
                source: step.source.clone(),
            }));
        }
        allowances
    }

    /// What brings the other documents of the cases that concern some parts, or a bare serial.
    pub fn case_keys(&self, is_wanted: impl Fn(&PartRef) -> bool) -> Vec<Wanted> {
        let cases = self.cases();
        let wanted = cases.iter().filter(|case| {
            case.named_parts().any(&is_wanted)
                || case.applications.iter().any(|it| it.part.is_none())
        });
        identify(wanted.flat_map(|case| &case.documents))
    }
}

impl Said<'_> {
    /// What brings the decisions on the item's variances, and the action items of its audits.
    pub fn case_keys(&self) -> Vec<Wanted> {
        let steps = self.all("configuration_action").filter_map(Step::of);
        let steps: Vec<Step> =
            steps.filter(|step| matches!(step.stage, Stage::Variance | Stage::Audit)).collect();
        identify(steps.iter().map(|step| &step.document))
    }
}

fn identify<'a>(documents: impl Iterator<Item = &'a DocumentRef>) -> Vec<Wanted> {
    let keys: BTreeSet<_> = documents.map(DocumentRef::key).collect();
    keys.into_iter().map(|key| Wanted { key, intent: Some(Intent::Identify) }).collect()
}
