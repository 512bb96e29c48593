//! Which revision of a document is current, and how sure that is. Each language has its own.

use std::collections::BTreeSet;

use jiff::civil::Date;
use pdml_toolkit::Text;
use pdml_toolkit::access::DocumentRef;
use pdml_toolkit::access::languages::language_name;
use pdml_toolkit::access::revisions::{Approval, Revision, RevisionCopy};
use pdml_toolkit::identifier::natural_order;

use super::Languages;
use crate::authority::Authority;
use crate::federation::SiteReport;

pub(crate) struct Current<'a> {
    /// The latest approved one or, where none is, the latest of which approval is not stated.
    pub revision: Option<&'a Revision>,
    /// The site that a grant names.
    pub master: Option<String>,
    /// Empty if `revision` is known to be the latest approved one.
    pub doubts: Vec<Doubt>,
    /// Whether the master's word is what counts: it is named, and has stated a revision.
    is_masters: bool,
    /// In the order of the revisions.
    chains: Vec<Chain<'a>>,
    /// The one that `revision` and `doubts` are of.
    chosen: usize,
}

/// The revisions in one language, or those in none.
pub(super) struct Chain<'a> {
    latest: &'a Revision,
    pub revision: Option<&'a Revision>,
    pub doubts: Vec<Doubt>,
}

impl<'a> Chain<'a> {
    /// The one to show for it, even if none is current.
    fn first(&self) -> &'a Revision {
        self.revision.unwrap_or(self.latest)
    }

    fn language(&self) -> Option<&'a str> {
        self.latest.id.language.as_deref()
    }
}

/// Each is a whole sentence.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
pub(crate) enum Doubt {
    #[error("The master, {0}, was not heard in full, so the current revision is not known.")]
    MasterUnheard(String),
    #[error("The master, {0}, holds no revision of it. These are copies.")]
    MasterHoldsNone(String),
    #[error("No master is named, and {0} was not heard in full. It may hold a later revision.")]
    SiteUnheard(String),
    #[error("Whether {0} is approved is not stated.")]
    ApprovalUnstated(String),
    #[error("Records differ on whether {0} is approved.")]
    Disputed(String),
    #[error("The later {0} is withdrawn, and the whole document may be.")]
    LaterWithdrawn(String),
    #[error("By their dates, {0} is later than {1}.")]
    OutOfOrder(String, String),
    #[error("No revision is approved.")]
    NoneApproved,
}

/// `revisions` are those of `Integration::revisions_of`, and `sites` says who answered.
pub(crate) fn current<'a>(
    document: &DocumentRef,
    revisions: &'a [Revision],
    authority: &Authority,
    sites: &[SiteReport],
) -> Current<'a> {
    let master = authority.over(&document.topic()).map(|grant| grant.site.clone());
    Current::under(master, revisions, sites)
}

impl<'a> Current<'a> {
    pub fn under(master: Option<String>, revisions: &'a [Revision], sites: &[SiteReport]) -> Self {
        let is_masters =
            master.as_ref().is_some_and(|site| revisions.iter().any(|it| it.at(site).is_some()));
        let is_heard = |name: &str| sites.iter().any(|it| it.name == name && it.detail.is_none());
        let doubts = match &master {
            Some(site) if !is_heard(site) => vec![Doubt::MasterUnheard(site.clone())],
            Some(site) if !is_masters => vec![Doubt::MasterHoldsNone(site.clone())],
            Some(_) => Vec::new(),
            None => (sites.iter().filter(|site| site.detail.is_some()))
                .map(|site| Doubt::SiteUnheard(site.name.clone()))
                .collect(),
        };
        let mut current =
            Self { revision: None, master, doubts, is_masters, chains: Vec::new(), chosen: 0 };
        let chains = revisions.chunk_by(|one, other| one.id.language == other.id.language);
        current.chains = chains.map(|it| current.choose(it)).collect();
        // This stays only if there is no revision at all.
        current.doubts.push(Doubt::NoneApproved);
        current.preferring(&Languages::default())
    }

    /// Turns to the most wanted language that has an approved revision; failing any, to one that
    /// has a revision that may be approved.
    #[must_use]
    pub fn preferring(self, languages: &Languages) -> Self {
        let best = (0..self.chains.len()).min_by_key(|at| {
            let chain = &self.chains[*at];
            let is_approved = self.is_approved(chain.first());
            (chain.revision.is_none(), !is_approved, languages.rank(chain.language()))
        });
        self.turned(best)
    }

    #[must_use]
    pub fn in_language_of(self, revision: &Revision) -> Self {
        let at = self.place_of_chain(revision);
        self.turned(at)
    }

    fn turned(mut self, to: Option<usize>) -> Self {
        if let Some(at) = to {
            let chain = &self.chains[at];
            (self.chosen, self.revision, self.doubts) = (at, chain.revision, chain.doubts.clone());
        }
        self
    }

    fn place_of_chain(&self, revision: &Revision) -> Option<usize> {
        self.chains.binary_search_by_key(&revision.id.language.as_deref(), Chain::language).ok()
    }

    pub(super) fn chain_of(&self, revision: &Revision) -> Option<&Chain<'a>> {
        self.chains.get(self.place_of_chain(revision)?)
    }

    /// That of `revision` and `doubts`.
    pub fn language(&self) -> Option<&'a str> {
        self.chains.get(self.chosen)?.language()
    }

    /// For each language its current revision, or else its latest.
    pub fn of_each_language(&self) -> impl Iterator<Item = &'a Revision> {
        self.chains.iter().map(Chain::first)
    }

    pub fn languages(&self) -> impl Iterator<Item = &'a str> {
        self.chains.iter().filter_map(Chain::language)
    }

    /// A sentence, if the document has languages and the reader does not get the most wanted.
    pub fn fallback(&self, languages: &Languages) -> Option<String> {
        self.languages().next()?;
        let wanted = languages.missed_by(self.language())?;
        let instead = self.language().map_or_else(
            || "The language of this one is not stated".to_owned(),
            |it| format!("This one is in {}", language_name(it)),
        );
        Some(format!("No approved version in {wanted} was found. {instead}."))
    }

    pub fn is_approved(&self, revision: &Revision) -> bool {
        self.approval(revision) == Approval::Approved
    }

    /// Whether `revision` is the latest approved one beyond doubt.
    pub fn is_certain(&self) -> bool {
        self.revision.is_some() && self.doubts.is_empty()
    }

    /// The copies whose word counts: the master's, or else all.
    pub fn deciding<'r>(&self, revision: &'r Revision) -> Vec<&'r RevisionCopy> {
        let counts = |copy: &&RevisionCopy| {
            !self.is_masters || self.master.as_deref() == Some(copy.site.as_str())
        };
        revision.copies.iter().filter(counts).collect()
    }

    pub fn approval(&self, revision: &Revision) -> Approval {
        Approval::of_all(self.deciding(revision).into_iter().map(RevisionCopy::approval))
    }

    /// The numbers of the sheets that the revision should have, and of which no site offers a file.
    pub fn missing_sheets(&self, revision: &Revision) -> Vec<Text> {
        let files = revision.copies.iter().flat_map(RevisionCopy::files);
        let offered: BTreeSet<Option<&Text>> = files.map(|(it, _)| it.number.as_ref()).collect();
        if offered.contains(&None) {
            return Vec::new();
        }
        let mut missing = self.expected_sheets(revision);
        missing.retain(|number| !offered.contains(&Some(number)));
        missing
    }

    /// Those that are listed, and those from 1 to the stated count.
    pub fn expected_sheets(&self, revision: &Revision) -> Vec<Text> {
        let deciding = Some(self.deciding(revision)).filter(|copies| !copies.is_empty());
        let copies = deciding.unwrap_or_else(|| revision.copies.iter().collect());
        let listed = copies.iter().flat_map(|copy| &copy.sheets);
        let mut numbers: BTreeSet<Text> = listed.filter_map(|it| it.number.clone()).collect();
        let stated = copies.iter().filter_map(|copy| copy.sheet_count).max();
        let count = stated.or_else(|| revision.copies.iter().filter_map(|it| it.sheet_count).max());
        // Sheets 1, 2 and 2A may be all three.
        if let Some(count) = count.filter(|count| *count > numbers.len()) {
            numbers.extend((1..=count).map(|number| Text::from(number.to_string())));
        }
        let mut numbers = Vec::from_iter(numbers);
        numbers.sort_by(|one, other| natural_order(one, other));
        numbers
    }

    /// `revisions` are those of one language, and never none.
    fn choose(&self, revisions: &'a [Revision]) -> Chain<'a> {
        let (last, doubts) = (&revisions[revisions.len() - 1], self.doubts.clone());
        let mut chain = Chain { latest: last, revision: None, doubts };
        let held = revisions.iter().filter(|it| !self.deciding(it).is_empty());
        let held: Vec<(&Revision, Approval)> = held.map(|it| (it, self.approval(it))).collect();
        let latest = |wanted: &[Approval]| held.iter().rposition(|(_, it)| wanted.contains(it));
        let Some(at) = latest(&[Approval::Approved])
            .or_else(|| latest(&[Approval::Unstated, Approval::Disputed]))
        else {
            chain.doubts.push(Doubt::NoneApproved);
            return chain;
        };
        let chosen = held[at].0;
        chain.revision = Some(chosen);
        for (revision, approval) in &held[at..] {
            chain.doubts.extend(match approval {
                Approval::Unstated => Some(Doubt::ApprovalUnstated(called(revision))),
                Approval::Disputed => Some(Doubt::Disputed(called(revision))),
                Approval::Withdrawn => Some(Doubt::LaterWithdrawn(called(revision))),
                Approval::Approved | Approval::NotApproved => None,
            });
        }
        // Some offices go from letters to numbers at release, and others the other way.
        let day = |revision: &Revision| {
            let dates = self.deciding(revision).into_iter();
            dates.filter_map(|it| it.date()?.get(..10)?.parse::<Date>().ok()).max()
        };
        let is_newer = |(earlier, approval): &&(&Revision, Approval)| {
            *approval == held[at].1 && day(earlier).zip(day(chosen)).is_some_and(|(a, b)| a > b)
        };
        let newer = held[..at].iter().rfind(is_newer);
        chain.doubts.extend(newer.map(|(it, _)| Doubt::OutOfOrder(called(it), called(chosen))));
        chain
    }
}

/// As a sentence names it.
pub(crate) fn called(revision: &Revision) -> String {
    revision.name.as_ref().map_or("the unnamed revision".to_owned(), |it| format!("revision {it}"))
}
