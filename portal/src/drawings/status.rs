//! How each revision stands, and how a copy differs from its master.

use pdml_toolkit::Text;
use pdml_toolkit::access::revisions::{Approval, Revision, RevisionCopy, Sheet};
use serde::Serialize;

use super::{Current, Doubt};

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize)]
#[serde(rename_all = "snake_case")]
pub(crate) enum Status {
    Current,
    /// The latest approved one that is known, but there is a doubt.
    Unconfirmed,
    ApprovalNotStated,
    Disputed,
    NotApproved,
    Withdrawn,
    Superseded,
    /// Before one of which approval is not stated.
    Earlier,
    NotAtMaster,
    RevisionNotStated,
}

impl Status {
    pub fn words(self) -> &'static str {
        match self {
            Self::Current => "Current",
            Self::Unconfirmed => "Not confirmed as current",
            Self::ApprovalNotStated => "Approval not stated",
            Self::Disputed => "Approval disputed",
            Self::NotApproved => "Not approved",
            Self::Withdrawn => "Withdrawn",
            Self::Superseded => "Superseded",
            Self::Earlier => "Not the latest",
            Self::NotAtMaster => "Not held by the master",
            Self::RevisionNotStated => "Revision not stated",
        }
    }
}

impl Current<'_> {
    /// Whether it is the current one of its language.
    pub fn is(&self, revision: &Revision) -> bool {
        let chosen = self.chain_of(revision).and_then(|chain| chain.revision);
        chosen.is_some_and(|chosen| chosen.name == revision.name)
    }

    pub fn status(&self, revision: &Revision) -> Status {
        let chain = self.chain_of(revision);
        let later = chain.and_then(|it| it.revision).filter(|it| revision.place < it.place);
        let is_certain = chain.is_some_and(|it| it.revision.is_some() && it.doubts.is_empty());
        let is_unheard = |doubt: &Doubt| matches!(doubt, Doubt::MasterUnheard(_));
        match (self.approval(revision), later) {
            (Approval::NotApproved, _) => Status::NotApproved,
            (_, Some(_)) if revision.name.is_none() => Status::RevisionNotStated,
            (_, Some(later)) if self.approval(later) == Approval::Approved => Status::Superseded,
            (Approval::Withdrawn, _) => Status::Withdrawn,
            (_, Some(_)) => Status::Earlier,
            _ if self.doubts.iter().any(is_unheard) => Status::Unconfirmed,
            _ if self.deciding(revision).is_empty() => Status::NotAtMaster,
            (Approval::Unstated, _) => Status::ApprovalNotStated,
            (Approval::Disputed, _) => Status::Disputed,
            (Approval::Approved, _) if is_certain => Status::Current,
            (Approval::Approved, _) => Status::Unconfirmed,
        }
    }

    /// What `copy` states otherwise than the master or, where there is none, than another site.
    pub fn differences(&self, revision: &Revision, copy: &RevisionCopy) -> Vec<String> {
        let others = self.deciding(revision).into_iter().filter(|other| other.site != copy.site);
        let of_other = |other: &RevisionCopy| {
            let found = differences(copy, other).into_iter();
            found
                .map(|(what, own, theirs)| format!("{what} {own}, but {theirs} at {}", other.site))
                .collect::<Vec<_>>()
        };
        others.flat_map(of_other).collect()
    }
}

/// What differs, with both values. Silence is no difference.
fn differences(copy: &RevisionCopy, other: &RevisionCopy) -> Vec<(String, Text, Text)> {
    let mut found = Vec::new();
    let mut compare = |what: String, [own, theirs]: [Option<Text>; 2]| {
        let differing = own.zip(theirs).filter(|(own, theirs)| !own.eq_ignore_ascii_case(theirs));
        found.extend(differing.map(|(own, theirs)| (what, own, theirs)));
    };
    let both = [copy, other];
    if copy.approval() != other.approval() {
        compare("status".into(), both.map(|it| it.statuses.first().cloned()));
    }
    compare("dated".into(), both.map(|it| Some(it.revision_date.as_ref()?.get(..10)?.into())));
    compare("sheet count".into(), both.map(|it| Some(it.sheet_count?.to_string().into())));
    for sheet in &copy.sheets {
        let Some(theirs) = other.sheets.iter().find(|it| it.number == sheet.number) else {
            continue;
        };
        let name = sheet.number.as_ref().map_or("its file".to_owned(), |it| format!("sheet {it}"));
        compare(format!("{name} at revision"), [sheet, theirs].map(|it| it.revision.clone()));
        let format = |sheet: &Sheet| Some(sheet.files.first()?.format.clone()?.to_uppercase());
        if sheet.files.len() == 1 && theirs.files.len() == 1 && format(sheet) == format(theirs) {
            let size = |it: &Sheet| Some(format!("{} bytes", it.files[0].size.as_ref()?).into());
            compare(format!("{name} of"), [sheet, theirs].map(size));
        }
    }
    found
}
