//! A design whose links have been followed, and what is said of it.

use std::collections::BTreeSet;
use std::fmt::Write as _;

use pdml_geometry::{About, Design, Document, GapKind, Link, Outcome, Report, Source, check};
use pdml_toolkit::marking::Marking;
use serde::Serialize;
use serde_json::{Value, json};

use super::Place;
use super::pins::{Locate, Pins};
use crate::federation::{Served, SiteReport, marking_of};
use crate::store::rfc3339;

pub struct Followed {
    pub design: Design,
    pub report: Report,
    pub changes: Vec<Noticed>,
    /// False where the owner publishes only some entities of the model itself.
    pub is_whole: bool,
    /// The linked parts of which the same is true. Their other constraints were not checked.
    partial: Vec<Source>,
    /// Those that were asked.
    pub(crate) sites: Vec<SiteReport>,
    pub(crate) served: Served,
}

/// A change to something that a design links to, or to a verdict.
#[derive(Debug, Clone, PartialEq, Eq, Serialize)]
pub struct Noticed {
    pub words: String,
    pub owner: String,
    /// A constraint that no longer holds, or a link that no longer leads anywhere.
    pub broke: bool,
    pub link: Option<Link>,
    /// When this portal noticed it, in seconds since 1970. `None` for what a pin shows.
    pub seen: Option<i64>,
}

impl Followed {
    pub(super) fn of(
        design: Design,
        locate: &Locate,
        sites: Vec<SiteReport>,
        served: Served,
        partial: &BTreeSet<String>,
    ) -> Self {
        let mut report = check(&design);
        let sources =
            design.linked().into_iter().map(|it| it.source).chain([design.source().clone()]);
        // A site sends extracts, whose lines are not those of its owner's file.
        let extracts: BTreeSet<String> =
            sources.filter(|it| Place::at(&it.address).is_some()).map(|it| it.name).collect();
        let findings = report.findings.iter_mut().map(|it| (&it.file, &mut it.line));
        for (file, line) in
            findings.chain(report.constraints.iter_mut().map(|it| (&it.file, &mut it.line)))
        {
            if extracts.contains(file) {
                *line = 0;
            }
        }
        let changes = Pins::new(&design, locate).changes(&report);
        let is_whole = !partial.contains(&design.source().address);
        let linked = design.linked().into_iter().map(|it| it.source);
        let partial = linked.filter(|it| partial.contains(&it.address)).collect();
        Self { design, report, changes, is_whole, partial, sites, served }
    }

    /// A sentence for each linked part of which its owner keeps some back.
    pub(super) fn withheld(&self) -> impl Iterator<Item = String> {
        self.partial.iter().map(|it| {
            let name = it.name.replace(char::is_control, " ");
            format!(
                "Only some entities of {name} are published. Any constraints among the rest were \
                 not checked."
            )
        })
    }

    /// A sentence for each site or server that failed. A link that is not followed is no failure.
    pub fn lacks(&self) -> Vec<String> {
        let gaps = self.design.gaps().into_iter().filter(|gap| gap.kind == GapKind::Unavailable);
        let sentences = gaps.map(|gap| format!("{}.", crate::overview::capitalised(&gap.cause)));
        Vec::from_iter(sentences.collect::<BTreeSet<_>>())
    }

    /// The pin that each link of the design itself would get now. `None` where not all of it came.
    pub fn pin_for<'a>(&'a self, locate: &'a Locate) -> impl FnMut(&Link) -> Option<String> + 'a {
        let mut pins = Pins::new(&self.design, locate);
        move |link| pins.digest(link)
    }

    /// One document that holds the linked entities too, and bears the markings of them all.
    pub fn to_pml(&self) -> String {
        let linked = self.design.linked();
        let markings = linked.iter().map(|it| marking_of(&it.document));
        let marking = markings.fold(self.served.marking, |all, one| all | one);
        let mut xml = marked(self.design.flattened(), marking).to_xml();
        for lack in self.lacks() {
            let lack = lack.replace("--", "- - ").replace(char::is_control, " ");
            let _ = writeln!(xml, "<!-- Incomplete: some links were not followed. {lack} -->");
        }
        for sentence in self.withheld() {
            let _ = writeln!(xml, "<!-- {} -->", sentence.replace("--", "- - "));
        }
        xml
    }

    pub fn to_text(&self) -> String {
        let mut text = String::new();
        for Noticed { words, owner, .. } in &self.changes {
            let _ = writeln!(text, "{:<12} {owner}: {words}", "changed");
        }
        text.push_str(self.report.to_string().trim_end());
        if !self.is_whole {
            text.push_str("\nOnly what its owner publishes of the model was checked.");
        }
        for sentence in self.withheld() {
            let _ = write!(text, "\n{sentence}");
        }
        text
    }

    pub fn to_json(&self) -> Value {
        let links = self.design.linked().into_iter().map(|it| {
            json!({
                "address": it.source.address,
                "owner": it.source.owner,
                "whole": it.whole && !self.partial.contains(&it.source),
                "partial": self.partial.contains(&it.source),
                "ids": it.ids,
                "entities": it.document.entities().len(),
            })
        });
        let changes = self.changes.iter().map(|it| {
            json!({
                "text": it.words,
                "owner": it.owner,
                "broke": it.broke,
                "link": it.link,
                "seen": it.seen.map(rfc3339),
            })
        });
        json!({
            "model": self.design.source().name,
            "complete": self.report.complete,
            "valid": self.report.outcome() != Outcome::Invalid,
            "whole": self.is_whole && self.partial.is_empty(),
            "findings": self.report.findings,
            "constraints": self.report.constraints,
            "links": links.collect::<Vec<_>>(),
            "gaps": self.design.gaps(),
            "changes": changes.collect::<Vec<_>>(),
            "sites": self.sites,
        })
    }
}

/// With `more` added to the marking on its root.
pub(super) fn marked(document: Document, more: Marking) -> Document {
    let own = marking_of(&document);
    if own | more == own {
        return document;
    }
    let distribution = Some((own | more).to_field()).filter(|field| !field.is_empty());
    let about = About { distribution, export_controlled: None, ..document.about() };
    document.with_about(about)
}
