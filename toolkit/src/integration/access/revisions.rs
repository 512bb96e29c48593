//! A document's revisions, with each site's sheets and files of them.

use std::cmp::Ordering;
use std::collections::{BTreeMap, BTreeSet};

use super::DocumentRef;
use super::files::{Offer, offer};
use super::instance::Instance;
use super::topics::{DataKind, Subject, Topic};
use crate::Text;
use crate::identifier::natural_order;
use crate::integration::{Integration, ThingId};
use crate::marking::Marking;

/// A larger count of sheets is taken for a typing error.
const MOST_SHEETS: usize = 9999;

/// What drawing offices write for a first issue, besides a dash.
const FIRST_ISSUE: [&str; 9] =
    ["NC", "N/C", "IR", "NEW", "ORIG", "ORIGINAL", "BASIC", "INITIAL", "NONE"];

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Revision {
    /// In capitals. `None` for sheets and files whose records name no revision.
    pub name: Option<Text>,
    /// One for each site that states it, by the site's name.
    pub copies: Vec<RevisionCopy>,
}

/// All that one site says of a revision.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct RevisionCopy {
    pub site: Text,
    /// Its approval status, in the site's words. Several, if the site's records differ.
    pub statuses: BTreeSet<Text>,
    pub revision_date: Option<Text>,
    pub release_date: Option<Text>,
    /// That of all its records together.
    pub marking: Marking,
    /// How many sheets it should have.
    pub sheet_count: Option<usize>,
    /// In natural order, after a file of the whole revision.
    pub sheets: Vec<Sheet>,
}

#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct Sheet {
    /// Without padding zeros. `None` for the revision as a whole, as one PDF holds it.
    pub number: Option<Text>,
    /// The sheet's own.
    pub revision: Option<Text>,
    /// Those that the site will send. Empty for a sheet that it only lists.
    pub files: Vec<SheetFile>,
}

#[derive(Debug, Clone, PartialEq, Eq, PartialOrd, Ord)]
pub struct SheetFile {
    pub offer: Offer,
    pub frame: Option<Text>,
    pub format: Option<Text>,
    /// In bytes, as the record states it.
    pub size: Option<Text>,
    pub marking: Marking,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Approval {
    /// No status is given, or one that is not understood.
    Unstated,
    Approved,
    /// Such as in work, submitted or rejected.
    NotApproved,
    /// Such as superseded, obsolete or cancelled.
    Withdrawn,
    /// Records contradict each other.
    Disputed,
}

impl Approval {
    pub fn of_status(status: &str) -> Self {
        let status = status.to_lowercase();
        let words: Vec<&str> =
            status.split(|c: char| !c.is_alphabetic()).filter(|word| !word.is_empty()).collect();
        let has = |starts: &str| {
            words.iter().any(|word| starts.split(' ').any(|start| word.starts_with(start)))
        };
        if has("supersed superced obsolet cancel withdraw inactiv rescind retired void") {
            Self::Withdrawn
        } else if has(
            "not unapprov disapprov unreleas reject draft work wip submit pending review pre \
             propos await progress defer hold checked ready",
        ) {
            Self::NotApproved
        } else if has("approved released issued") {
            Self::Approved
        } else {
            Self::Unstated
        }
    }

    /// What several records say together. Silence contradicts nothing.
    pub fn of_all(all: impl IntoIterator<Item = Self>) -> Self {
        let stated: BTreeSet<Self> = all.into_iter().filter(|it| *it != Self::Unstated).collect();
        match stated.first() {
            Some(Self::Approved) if stated.len() > 1 => Self::Disputed,
            _ => stated.last().copied().unwrap_or(Self::Unstated),
        }
    }
}

impl Revision {
    pub fn at(&self, site: &str) -> Option<&RevisionCopy> {
        self.copies.iter().find(|copy| copy.site == site)
    }
}

impl RevisionCopy {
    pub fn approval(&self) -> Approval {
        Approval::of_all(self.statuses.iter().map(|status| Approval::of_status(status)))
    }

    pub fn date(&self) -> Option<&Text> {
        self.revision_date.as_ref().or(self.release_date.as_ref())
    }

    pub fn files(&self) -> impl Iterator<Item = (&Sheet, &SheetFile)> {
        self.sheets.iter().flat_map(|sheet| sheet.files.iter().map(move |file| (sheet, file)))
    }

    fn take(&mut self, version: Instance) {
        let marking = version.marking();
        self.marking |= marking;
        self.statuses.extend(version.text("approval_status"));
        // The greatest, so that the order of a site's records does not matter.
        self.revision_date = self.revision_date.take().max(version.text("revision_date"));
        self.release_date = self.release_date.take().max(version.text("release_date"));
        let count = version.text("total_sheet_number").and_then(|it| it.trim().parse().ok());
        self.sheet_count = self.sheet_count.max(count.filter(|it| (1..=MOST_SHEETS).contains(it)));
        for stated in version.referrers("drawing_sheet_revision", "of_version") {
            if let Some(number) = stated.text("sheet_number") {
                let sheet = self.sheet(Some(&number));
                sheet.revision = sheet.revision.take().max(stated.text("revision_identifier"));
            }
        }
        for file in version.referrers("file", "of_version") {
            let sheet = self.sheet(file.text("sheet_number").as_deref());
            sheet.files.extend(offer(file).map(|offer| SheetFile {
                offer,
                frame: file.text("frame"),
                format: file.text("file_format"),
                size: file.text("size"),
                marking,
            }));
        }
    }

    fn sheet(&mut self, number: Option<&str>) -> &mut Sheet {
        let number = number.map(unpadded);
        let found = self.sheets.binary_search_by(|it| by_text(it.number.as_ref(), number.as_ref()));
        let at = found.unwrap_or_else(|at| {
            self.sheets.insert(at, Sheet { number, ..Sheet::default() });
            at
        });
        &mut self.sheets[at]
    }

    fn tidied(mut self) -> Self {
        for Sheet { files, .. } in &mut self.sheets {
            files.sort_by(|one, other| {
                by_text(one.frame.as_ref(), other.frame.as_ref()).then_with(|| one.cmp(other))
            });
            // A file that two records offer bears the restrictions of both.
            files.dedup_by(|later, kept| {
                let is_same = later.offer == kept.offer;
                kept.marking |= if is_same { later.marking } else { Marking::PUBLIC };
                is_same
            });
        }
        self.sheets.retain(|sheet| sheet.number.is_some() || !sheet.files.is_empty());
        self
    }

    fn says_nothing(&self) -> bool {
        self.sheets.is_empty() && self.statuses.is_empty() && self.date().is_none()
    }
}

impl DocumentRef {
    /// What a grant must cover to name the master of its revisions.
    pub fn topic(&self) -> Topic {
        let (number, cage) = (self.number.clone(), self.cage.clone());
        let subject = Subject { key: self.key(), number, cage, class: None };
        Topic { kind: DataKind::Documents, subject, path: Vec::new() }
    }
}

#[doc(hidden)]
impl Integration {
    /// The revisions of one document, which sites may hold as several things, the earliest first.
    pub fn revisions_of(&self, document: impl IntoIterator<Item = ThingId>) -> Vec<Revision> {
        let mut found: BTreeMap<Option<Text>, BTreeMap<&Text, RevisionCopy>> = BTreeMap::new();
        let copies = document.into_iter().flat_map(|thing| self.copies(thing));
        for version in copies.flat_map(|copy| copy.referrers("document_version", "of_document")) {
            let name = version.text("revision_identifier").map(|it| it.to_uppercase().into());
            let site = version.source();
            let new = || RevisionCopy { site: site.clone(), ..RevisionCopy::default() };
            found.entry(name).or_default().entry(site).or_insert_with(new).take(version);
        }
        let revisions = found.into_iter().filter_map(|(name, copies)| {
            let copies = copies.into_values().map(RevisionCopy::tidied);
            let copies: Vec<_> = copies.filter(|it| name.is_some() || !it.says_nothing()).collect();
            (!copies.is_empty()).then_some(Revision { name, copies })
        });
        let mut revisions: Vec<Revision> = revisions.collect();
        revisions.sort_by(|one, other| revision_order(one.name.as_deref(), other.name.as_deref()));
        revisions
    }
}

/// None, then a first issue such as `-` or `NC`, then 1, 2, 10, then A, A1, Z, AA.
pub fn revision_order(one: Option<&str>, other: Option<&str>) -> Ordering {
    let rank = |name: &str| {
        let is_first = FIRST_ISSUE.iter().any(|first| first.eq_ignore_ascii_case(name));
        let letters = name.chars().take_while(char::is_ascii_alphabetic).count();
        (!is_first && name.contains(char::is_alphanumeric), letters)
    };
    let by_rank = one.map(rank).cmp(&other.map(rank));
    by_rank.then_with(|| natural_order(one.unwrap_or_default(), other.unwrap_or_default()))
}

fn by_text(one: Option<&Text>, other: Option<&Text>) -> Ordering {
    natural_order(one.map_or("", Text::as_str), other.map_or("", Text::as_str))
}

fn unpadded(number: &str) -> Text {
    let number = number.trim();
    let digits = number.bytes().take_while(u8::is_ascii_digit).count();
    let zeros = number.bytes().take(digits.saturating_sub(1)).take_while(|it| *it == b'0').count();
    number[zeros..].to_uppercase().into()
}

impl Instance<'_> {
    /// That of its whole record.
    pub(super) fn marking(self) -> Marking {
        let stated = Marking::read(self.statement.distribution.as_deref().unwrap_or_default());
        let properties = Self::all(self.model, self.statement).filter(|it| it.kind() == "property");
        properties.fold(stated, |marking, property| {
            let [name, text] = ["name", "text"].map(|it| property.text(it).unwrap_or_default());
            marking | Marking::of_property(&name, &text)
        })
    }
}
