//! What a bidder would lack, and what else they should know.

use pdml_toolkit::identifier::natural_order;
use serde::Serialize;

/// The gravest first.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Serialize)]
#[serde(rename_all = "snake_case")]
pub(super) enum Kind {
    SiteFailed,
    Cycle,
    Unresolved,
    Undecided,
    MissingDocument,
    MissingFile,
    MissingSheet,
    StaleRendition,
    RevisionDiffers,
    NoApprovedRevision,
    Superseded,
    Copy,
    NotFollowed,
    NoDrawing,
    // The rest are notes.
    RevisionUncertain,
    OtherLanguage,
    SitesDiffer,
    ByNumberAlone,
    NoPicture,
    Remark,
}

#[derive(Debug, Clone, PartialEq, Eq, Serialize)]
pub(super) struct Finding {
    pub kind: Kind,
    /// A part or a document. Empty where the detail names its own.
    pub subject: String,
    /// In whole sentences; for a part with no drawing, its name.
    pub detail: String,
}

/// The findings of one kind.
pub(super) struct Group<'a> {
    pub heading: &'static str,
    pub count: usize,
    /// The first of them.
    pub shown: &'a [Finding],
}

impl Kind {
    pub fn is_lack(self) -> bool {
        self < Self::RevisionUncertain
    }

    pub fn of(self, subject: &str, detail: impl Into<String>) -> Finding {
        Finding { kind: self, subject: subject.to_owned(), detail: detail.into() }
    }

    fn heading(self) -> &'static str {
        match self {
            Self::SiteFailed => "Sites that were not heard in full",
            Self::Cycle => "Assemblies that hold themselves",
            Self::Unresolved => "Variants, revisions and rows that are not resolved",
            Self::Undecided => "Lists that wait for a choice",
            Self::MissingDocument => "Missing drawings and specifications",
            Self::MissingFile => "Missing files",
            Self::MissingSheet => "Missing sheets",
            Self::StaleRendition => "Stale renditions, which are left out",
            Self::RevisionDiffers => "Revisions other than those called for",
            Self::NoApprovedRevision => "Documents with no approved revision",
            Self::Superseded => "Superseded documents",
            Self::Copy => "Copies that stand in for their masters",
            Self::NotFollowed => "References that were not followed",
            Self::NoDrawing => "Parts with no drawing",
            Self::RevisionUncertain => "Revisions not known to be the latest approved",
            Self::OtherLanguage => "Documents in another language",
            Self::SitesDiffer => "Documents that several sites hold",
            Self::ByNumberAlone => "Documents taken by their number alone",
            Self::NoPicture => "Scans with no picture",
            Self::Remark => "Remarks",
        }
    }
}

impl Finding {
    pub fn sentence(&self) -> String {
        match self.subject.as_str() {
            "" => self.detail.clone(),
            subject if self.kind == Kind::NoDrawing => format!("{subject}: It has no drawing."),
            subject => format!("{subject}: {}", self.detail),
        }
    }
}

/// By kind and subject, each once.
pub(super) fn sort(findings: &mut Vec<Finding>) {
    findings.sort_by(|one, other| {
        (one.kind.cmp(&other.kind))
            .then_with(|| natural_order(&one.subject, &other.subject))
            .then_with(|| natural_order(&one.detail, &other.detail))
    });
    findings.dedup();
}

/// The lacks, and the notes, of sorted findings, with at most `most` shown of each kind.
pub(super) fn grouped(findings: &[Finding], most: usize) -> (Vec<Group<'_>>, Vec<Group<'_>>) {
    let groups = findings.chunk_by(|one, other| one.kind == other.kind).map(|all| Group {
        heading: all[0].kind.heading(),
        count: all.len(),
        shown: &all[..all.len().min(most)],
    });
    groups.partition(|group| group.shown.iter().any(|finding| finding.kind.is_lack()))
}

/// `A`, `A and B`, or `A, B and C`.
pub(super) fn listed<T: AsRef<str>>(words: impl IntoIterator<Item = T>) -> String {
    let mut words: Vec<String> = words.into_iter().map(|it| it.as_ref().to_owned()).collect();
    let last = words.pop().unwrap_or_default();
    if words.is_empty() { last } else { format!("{} and {last}", words.join(", ")) }
}
