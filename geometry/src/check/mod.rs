//! Whether a design is sound, and whether its constraints hold.

mod links;
mod report;
mod topology;

pub use report::{Finding, Outcome, Report, Severity};

use crate::design::Found;
use crate::shapes::Shapes;
use crate::{Design, constraints};

const MOST_GEOMETRY_FINDINGS: usize = 200;

pub fn check(design: &Design) -> Report {
    let shapes = Shapes::new(design);
    let mut findings = Findings::of(&shapes, true);
    let constraints = constraints::evaluate(&shapes);
    findings.note_if_spent(&shapes);
    Report { findings: findings.finish(), constraints, complete: design.is_complete() }
}

/// The findings alone, and none about links to other documents.
pub fn faults(design: &Design) -> Vec<Finding> {
    let shapes = Shapes::new(design);
    let mut findings = Findings::of(&shapes, false);
    findings.note_if_spent(&shapes);
    findings.finish()
}

struct Findings<'a> {
    design: &'a Design,
    /// Errors and warnings are counted apart, so that many warnings cannot hide an error.
    kept: [Vec<Finding>; 2],
    left_out: [usize; 2],
}

impl<'a> Findings<'a> {
    fn of(shapes: &Shapes<'a>, tells_of_gaps: bool) -> Self {
        let design = shapes.design;
        let mut findings = Self { design, kept: Default::default(), left_out: [0; 2] };
        for (at, _) in design.in_order() {
            links::check_document(shapes, at, &mut findings);
        }
        for found in design.everything() {
            links::check_entity(found, tells_of_gaps, &mut findings);
            topology::check_entity(shapes, found, &mut findings);
        }
        findings
    }

    fn note_if_spent(&mut self, shapes: &Shapes) {
        if shapes.is_spent() {
            let cause = "the design is too intricate to check to its end; split it into parts";
            self.add_to_document(Severity::Error, 0, cause.to_owned());
        }
    }

    fn errors(&self) -> usize {
        self.kept[Severity::Error as usize].len()
    }

    fn add(&mut self, severity: Severity, found: Found, line: usize, cause: String) {
        self.push(severity, found.at, line, Some(found.entity.title()), cause);
    }

    fn add_to_document(&mut self, severity: Severity, at: usize, cause: String) {
        self.push(severity, at, self.design.held[at].document.line(), None, cause);
    }

    fn push(
        &mut self,
        severity: Severity,
        at: usize,
        line: usize,
        entity: Option<String>,
        cause: String,
    ) {
        let kept = &mut self.kept[severity as usize];
        if kept.len() == MOST_GEOMETRY_FINDINGS {
            self.left_out[severity as usize] += 1;
        } else {
            let file = self.design.held[at].source.name.clone();
            kept.push(Finding { severity, file, line, entity, cause });
        }
    }

    fn finish(mut self) -> Vec<Finding> {
        for severity in [Severity::Error, Severity::Warning] {
            let more = self.left_out[severity as usize];
            if more > 0 {
                let (file, cause) = (self.design.source().name.clone(), format!("and {more} more"));
                self.kept[severity as usize].push(Finding {
                    severity,
                    file,
                    line: 0,
                    entity: None,
                    cause,
                });
            }
        }
        self.kept.concat()
    }
}
