//! A document's revisions, with each site's sheets and files of them.

use std::cmp::Ordering;
use std::collections::{BTreeMap, BTreeSet};

use super::DocumentRef;
use super::files::{Offer, offer};
use super::instance::Instance;
use super::languages::{VersionName, language_tag, split_language};
use super::lineage::{TreeFault, arrange};
use super::representations::{Representation, is_set, share_sheets};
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
    /// In capitals, after any language. `None` for sheets and files whose records name no revision.
    pub name: Option<Text>,
    /// The parts of that name.
    pub id: VersionName,
    /// Its position among its document's. Within a language, the later has the greater.
    pub place: usize,
    /// The place of the version that it was made from, unless that link is at fault.
    pub parent: Option<usize>,
    pub faults: Vec<TreeFault>,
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
    /// Those that an earlier version had, and this one has not.
    pub dropped: Vec<Sheet>,
    /// As stated. More than one is a fault.
    pub parents: BTreeSet<VersionName>,
    /// The version's own, by language.
    pub titles: BTreeMap<Text, Text>,
}

#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct Sheet {
    /// Without padding zeros. `None` for the revision as a whole, as one PDF holds it.
    pub number: Option<Text>,
    /// The sheet's own.
    pub revision: Option<Text>,
    /// Those that the site will send. Empty for a sheet that it only lists.
    pub files: Vec<SheetFile>,
    pub title: Option<Text>,
    /// The earlier version in which it was last edited. `None` for one that is this version's own.
    pub shared_with: Option<Text>,
    pub(super) is_dropped: bool,
    /// Whether a record gives it a file in this version, offered or not.
    pub(super) has_own_file: bool,
}

#[derive(Debug, Clone, PartialEq, Eq, PartialOrd, Ord)]
pub struct SheetFile {
    pub offer: Offer,
    pub frame: Option<Text>,
    pub format: Option<Text>,
    /// In bytes, as the record states it.
    pub size: Option<Text>,
    pub marking: Marking,
    pub representation: Option<Representation>,
    /// When it was checked in or made.
    pub date: Option<Text>,
    /// Whether its primary has changed since, where that is known.
    pub(super) stale: Option<bool>,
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
        super::approval::Phrase::of(status).approval()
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
    pub(super) fn new(id: VersionName, copies: Vec<RevisionCopy>) -> Self {
        Self { name: id.whole(), id, place: 0, parent: None, faults: Vec::new(), copies }
    }

    pub(super) fn label(&self) -> Text {
        self.name.clone().unwrap_or(Text::new_static("The unnamed revision"))
    }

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
        self.parents.extend(version.parent_version());
        if let Some((language, title)) = version.title() {
            let kept = self.titles.entry(language).or_default();
            *kept = title.max(std::mem::take(kept));
        }
        // The greatest, so that the order of a site's records does not matter.
        self.revision_date = self.revision_date.take().max(version.text("revision_date"));
        self.release_date = self.release_date.take().max(version.text("release_date"));
        let count = version.text("total_sheet_number").and_then(|it| it.trim().parse().ok());
        self.sheet_count = self.sheet_count.max(count.filter(|it| (1..=MOST_SHEETS).contains(it)));
        for stated in version.referrers("drawing_sheet_revision", "of_version") {
            if let Some(number) = stated.text("sheet_number") {
                let sheet = self.sheet(Some(&number));
                sheet.revision = sheet.revision.take().max(stated.text("revision_identifier"));
                sheet.title = sheet.title.take().max(stated.property("sheet title"));
                sheet.is_dropped |= stated.property("dropped").is_some_and(|it| is_set(&it));
            }
        }
        for file in version.referrers("file", "of_version") {
            let sheet = self.sheet(file.text("sheet_number").as_deref());
            sheet.has_own_file = true;
            let representation = file.property("representation");
            sheet.files.extend(offer(file).map(|offer| SheetFile {
                offer,
                frame: file.text("frame"),
                format: file.text("file_format"),
                size: file.text("size"),
                marking,
                representation: representation.as_deref().and_then(Representation::of_word),
                date: file.property("file date"),
                stale: file.property("stale").map(|it| is_set(&it)),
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
                if is_same {
                    kept.marking |= later.marking;
                    kept.representation = kept.representation.or(later.representation);
                    kept.date = kept.date.take().max(later.date.take());
                    kept.stale = kept.stale.max(later.stale);
                }
                is_same
            });
        }
        self.sheets.retain(|sheet| sheet.number.is_some() || !sheet.files.is_empty());
        self.find_stale_files();
        self
    }

    pub(super) fn sort_sheets(&mut self) {
        self.sheets.sort_by(|one, other| by_text(one.number.as_ref(), other.number.as_ref()));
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
    /// The revisions of one document, which sites may hold as several things: by language,
    /// and the earliest first.
    pub fn revisions_of(&self, document: impl IntoIterator<Item = ThingId>) -> Vec<Revision> {
        let mut found: BTreeMap<VersionName, BTreeMap<&Text, Vec<Instance>>> = BTreeMap::new();
        for version in self.versions(document) {
            let sites = found.entry(version.version_name()).or_default();
            sites.entry(version.source()).or_default().push(version);
        }
        place_loose_files(&mut found);
        let revisions = found.into_iter().filter_map(|(id, sites)| {
            let copies = sites.into_iter().map(|(site, stated)| {
                let mut copy = RevisionCopy { site: site.clone(), ..RevisionCopy::default() };
                for version in stated {
                    copy.take(version);
                }
                copy.tidied()
            });
            let copies = copies.filter(|it| id.revision.is_some() || !it.says_nothing());
            let copies: Vec<_> = copies.collect();
            (!copies.is_empty()).then(|| Revision::new(id, copies))
        });
        let mut revisions = arrange(revisions.collect());
        share_sheets(&mut revisions);
        revisions
    }

    /// The titles that hold for all versions of a document: each with its language and its site.
    pub fn common_titles(
        &self,
        document: impl IntoIterator<Item = ThingId>,
    ) -> BTreeSet<(Text, Text, Text)> {
        let common = self.versions(document).filter(|it| it.text("revision_identifier").is_none());
        let titles = common.filter_map(|it| Some((it.title()?, it.source().clone())));
        titles.map(|((language, title), site)| (language, title, site)).collect()
    }

    fn versions(
        &self,
        document: impl IntoIterator<Item = ThingId>,
    ) -> impl Iterator<Item = Instance<'_>> {
        let copies = document.into_iter().flat_map(|thing| self.copies(thing));
        copies.flat_map(|copy| copy.referrers("document_version", "of_document"))
    }
}

/// A file's name gives its revision and no language. Where its site has that revision in just one
/// language, and does not give it a status without, the file is of that version.
fn place_loose_files(found: &mut BTreeMap<VersionName, BTreeMap<&Text, Vec<Instance>>>) {
    let mut homes: BTreeMap<_, Option<VersionName>> = BTreeMap::new();
    for (id, sites) in found.iter().filter(|(id, _)| id.language.is_some()) {
        for site in sites.keys().filter(|_| id.revision.is_some()) {
            let home = homes.entry((id.revision.clone(), *site));
            home.and_modify(|it| *it = None).or_insert_with(|| Some(id.clone()));
        }
    }
    for ((revision, site), home) in homes {
        let (loose, Some(home)) = (VersionName { language: None, revision }, home) else {
            continue;
        };
        let is_bare =
            |all: &Vec<Instance>| all.iter().all(|it| it.text("approval_status").is_none());
        let sites = found.get_mut(&loose).filter(|sites| sites.get(site).is_some_and(is_bare));
        if let Some(stated) = sites.and_then(|sites| sites.remove(site)) {
            found.entry(home).or_default().entry(site).or_default().extend(stated);
        }
    }
}

/// None, then a first issue such as `-` or `NC`, then 1, 2, 10, then A, A1, Z, AA.
pub fn revision_order(one: Option<&str>, other: Option<&str>) -> Ordering {
    let rank = |name: &str| {
        let (language, name) = split_language(name);
        let is_first = FIRST_ISSUE.iter().any(|first| first.eq_ignore_ascii_case(name));
        let letters = name.chars().take_while(char::is_ascii_alphabetic).count();
        (language.is_some(), !is_first && name.contains(char::is_alphanumeric), letters)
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
    /// Of a `document_version`: the language of the title that its record gives, and that title.
    fn title(self) -> Option<(Text, Text)> {
        let title = self.link("of_document")?.text("name")?;
        let stated = self.title_link().and_then(|it| language_tag(&it.text("description")?));
        Some((stated.or_else(|| self.version_name().language)?, title))
    }

    /// Of a `document_version` whose record gives only a title.
    pub(super) fn title_link(self) -> Option<Self> {
        let mut links = self.referrers("relationship", "relating");
        links.find(|it| it.text("name").is_some_and(|name| name == "titled in"))
    }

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
