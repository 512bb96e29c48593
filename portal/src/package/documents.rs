//! The documents that a package's parts call for, and those that they call for in turn.

use std::collections::{BTreeMap, BTreeSet, HashMap};

use pdml_toolkit::access::DocumentRef;
use pdml_toolkit::access::languages::VersionName;
use pdml_toolkit::access::references::Reference;
use pdml_toolkit::access::revisions::{Approval, Revision, RevisionCopy, revision_order};
use pdml_toolkit::marking::Marking;
use pdml_toolkit::{Integration, Text, ThingId};

use super::findings::{Finding, Kind, listed};
use super::gathering::Gathering;
use super::sheets::{Document, File};
use super::shelf::Shelf;
use crate::authority::Authority;
use crate::drawings::{Current, Doubt, Languages, current};
use crate::structure::breakdown::{Breakdown, Part};

/// How many references lead from a part's own document to the last that is taken.
pub(super) const MOST_HOPS: usize = 6;

/// The starts of the relations that lead up, back or aside, and not to what a document needs.
const NOT_NEEDED: [&str; 9] = [
    "supersed",
    "replace",
    "equivalent",
    "child of",
    "used on",
    "used in",
    "next ",
    "modifies",
    "called out by",
];
const OUTDATED_BY: [&str; 2] = ["superseded by", "replaced by"];

#[derive(Default)]
pub(super) struct Selection {
    /// Those of the parts first, then hop by hop.
    pub documents: Vec<Document>,
    /// For each part of the breakdown, the sites' names for it, and the places of its documents.
    pub parts: Vec<(Vec<ThingId>, Vec<usize>)>,
    pub findings: Vec<Finding>,
}

struct Selector<'a> {
    gathering: &'a Gathering,
    authority: &'a Authority,
    languages: &'a Languages,
    shelf: Shelf<'a>,
    selection: Selection,
    /// For each document, its place on the shelf and its hop; and back from the shelf.
    taken: Vec<(usize, usize)>,
    places: HashMap<usize, usize>,
    /// For a document, a caller and a site, the revisions that the site says are called for.
    calls: BTreeMap<(usize, String, Text), BTreeSet<String>>,
}

/// A function of all that has been gathered. `named` is a document that was asked for itself.
pub(super) fn select(
    gathering: &Gathering,
    breakdown: &Breakdown,
    named: Option<&DocumentRef>,
    authority: &Authority,
    languages: &Languages,
) -> Selection {
    let inventory = gathering.integration.inventory();
    let mut selector = Selector {
        gathering,
        authority,
        languages,
        shelf: Shelf::new(&inventory, &gathering.integration),
        selection: Selection::default(),
        taken: Vec::new(),
        places: HashMap::new(),
        calls: BTreeMap::new(),
    };
    if let Some(DocumentRef { number, cage, .. }) = named {
        for shelved in selector.shelf.issued(number, cage.as_ref()) {
            selector.take(shelved, 0);
        }
    }
    let designs: Vec<Vec<usize>> = breakdown.parts.iter().map(|it| selector.part(it)).collect();
    for line in &breakdown.lines {
        let parent = &breakdown.parts[line.parent];
        let site = parent.list.as_ref().map(|(site, _)| site.clone()).unwrap_or_default();
        for at in &designs[line.child] {
            let caller = format!("The parts list of {}", parent.label);
            selector.call(*at, caller, &site, line.revision.as_ref());
        }
    }
    let mut at = 0;
    while at < selector.taken.len() {
        selector.revise(at);
        at += 1;
    }
    selector.finish()
}

/// The number of the drawing that a dash number such as `8-6515-3` is on, by custom.
pub(super) fn basic_number(part: &str) -> Option<&str> {
    let (basic, dash) = part.rsplit_once('-')?;
    (!basic.is_empty() && (1..=4).contains(&dash.len())).then_some(basic)
}

impl Selector<'_> {
    fn integration(&self) -> &Integration {
        &self.gathering.integration
    }

    fn take(&mut self, shelved: usize, hop: usize) -> usize {
        if let Some(at) = self.places.get(&shelved) {
            return *at;
        }
        let names = &self.shelf.documents[shelved];
        let document = Document::new(names, self.shelf.kind(shelved));
        self.selection.documents.push(document);
        self.taken.push((shelved, hop));
        self.places.insert(shelved, self.taken.len() - 1);
        self.taken.len() - 1
    }

    fn call(&mut self, at: usize, caller: String, site: &Text, revision: Option<&Text>) {
        if let Some(revision) = revision {
            let revisions = self.calls.entry((at, caller, site.clone())).or_default();
            revisions
                .extend(VersionName::new(Some(revision.trim()), None).whole().map(String::from));
        }
    }

    fn cite(&mut self, reference: &Reference, caller: &str, hop: usize) -> Option<usize> {
        let at = self.take(self.shelf.place_of(&reference.document)?, hop);
        let document = &mut self.selection.documents[at];
        document.called_for_by.insert(caller.to_owned());
        document.marking_of_links |= reference.marking;
        self.call(at, caller.to_owned(), &reference.source, reference.revision.as_ref());
        Some(at)
    }

    /// Takes a part's documents, and gives those that define it.
    fn part(&mut self, part: &Part) -> Vec<usize> {
        let things = self.shelf.bearers(part);
        let references: BTreeSet<Reference> =
            things.iter().flat_map(|it| self.integration().references_from_part(*it)).collect();
        let (mut all, mut designs) = (Vec::new(), Vec::new());
        for reference in references.iter().filter(|it| !it.document.is_manual()) {
            let Some(at) = self.cite(reference, &part.label, 0) else { continue };
            let role = reference.role.as_deref().map(str::to_lowercase);
            let is_design = match self.selection.documents[at].kind.as_deref() {
                Some("drawing" | "model") => true,
                Some("parts list") => false,
                kind => role.map_or(kind.is_none(), |role| role.starts_with("design")),
            };
            all.push(at);
            designs.extend(is_design.then_some(at));
        }
        let own = part.number.as_deref();
        for (number, is_own) in [(own, true), (own.and_then(basic_number), false)] {
            let Some(number) = number.filter(|_| is_own || designs.is_empty()) else { continue };
            for shelved in self.shelf.numbered(number, part.cage.as_ref()) {
                let kind = self.shelf.kind(shelved).map(Text::as_str);
                if kind == Some("technical order") || part.local_to.is_some() {
                    continue;
                }
                let at = self.take(shelved, 0);
                let document = &mut self.selection.documents[at];
                if document.called_for_by.insert(part.label.clone()) && !is_own {
                    let detail = format!(
                        "Taken for {}, which is a dash number of it. No record links the two.",
                        part.label
                    );
                    self.selection.findings.push(Kind::ByNumberAlone.of(&document.label, detail));
                }
                all.push(at);
                designs.extend((kind != Some("parts list")).then_some(at));
            }
        }
        if designs.is_empty() && !part.is_figure() {
            let name = part.name.as_deref().unwrap_or_default();
            self.selection.findings.push(Kind::NoDrawing.of(&part.label, name));
        }
        for places in [&mut all, &mut designs] {
            places.sort_unstable();
            places.dedup();
        }
        self.selection.parts.push((things, all));
        designs
    }

    /// Settles a document's revision, and takes what that revision calls for.
    fn revise(&mut self, at: usize) {
        let (integration, (shelved, hop)) = (&self.gathering.integration, self.taken[at]);
        let first = self.shelf.documents[shelved][0];
        let document = &mut self.selection.documents[at];
        let revisions = integration.revisions_of(document.things.iter().copied());
        let current = current(first, &revisions, self.authority, &self.gathering.sites);
        let current = current.preferring(self.languages);
        let titles = integration.names(document.things.iter().copied());
        let is_masters =
            |sites: &[Text]| sites.iter().any(|it| current.master.as_deref() == Some(it));
        let title = titles.iter().find(|it| is_masters(&it.sources)).or(titles.first());
        let translated =
            current.revision.zip(current.language()).and_then(|(revision, language)| {
                let own =
                    current.deciding(revision).into_iter().find_map(|it| it.titles.get(language));
                let common = integration.common_titles(document.things.iter().copied());
                own.cloned().or_else(|| Some(common.into_iter().find(|it| it.0 == language)?.1))
            });
        document.title = translated.as_ref().or(title.map(|it| &it.value)).map(Text::to_string);
        document.languages = current.languages().map(str::to_owned).collect();
        let fallback = current.fallback(self.languages).filter(|_| current.revision.is_some());
        self.selection
            .findings
            .extend(fallback.map(|it| Kind::OtherLanguage.of(&document.label, it)));
        document.master.clone_from(&current.master);
        document.is_held = !revisions.is_empty();
        self.selection.findings.extend(at_revision(document, &revisions, &current));

        let (label, revision) = (document.label.clone(), document.version.clone());
        let references = document.things.iter();
        let references: BTreeSet<Reference> =
            references.flat_map(|it| integration.references_from_document(*it)).collect();
        for reference in references {
            let from = reference.from_revision.as_deref();
            let relation = reference.role.as_deref().unwrap_or_default().to_lowercase();
            let other = &reference.document.number;
            if from.is_some_and(|from| revision.revision.is_some() && !revision.answers_to(from)) {
                continue;
            }
            let place = self.shelf.place_of(&reference.document);
            if OUTDATED_BY.contains(&relation.as_str()) {
                let detail = format!("It is {relation} {other}, says {}.", reference.source);
                self.selection.findings.push(Kind::Superseded.of(&label, detail));
            } else if NOT_NEEDED.iter().any(|start| relation.starts_with(start)) {
                // Such as the drawing that this one took the place of.
            } else if hop < MOST_HOPS || place.is_some_and(|it| self.places.contains_key(&it)) {
                self.cite(&reference, &label, hop + 1);
            } else {
                let detail = format!(
                    "It calls for {other}, which is more than {MOST_HOPS} references from a part's \
                     own document."
                );
                self.selection.findings.push(Kind::NotFollowed.of(&label, detail));
            }
        }
    }

    fn finish(mut self) -> Selection {
        // An index may link a part to every revision that there has been.
        for ((at, caller, site), called) in &self.calls {
            let document = &self.selection.documents[*at];
            let Some(revision) = &document.revision else { continue };
            if !called
                .iter()
                .any(|it| is_same_revision(it, revision) || document.version.answers_to(it))
            {
                let detail = format!(
                    "{caller} calls for revision {}, says {site}. The current one is {revision}.",
                    listed(called)
                );
                self.selection.findings.push(Kind::RevisionDiffers.of(&document.label, detail));
            }
        }
        self.selection
    }
}

/// `01` is `1`, and a first issue has many spellings.
fn is_same_revision(one: &str, other: &str) -> bool {
    let is_first = |name: &str| revision_order(Some(name), Some("0")).is_lt();
    one.trim_start_matches('0') == other.trim_start_matches('0') || is_first(one) && is_first(other)
}

/// Gives the document its revision and every file that may stand for it, and says what is amiss.
fn at_revision(document: &mut Document, revisions: &[Revision], current: &Current) -> Vec<Finding> {
    let mut notes = Vec::new();
    let Some(revision) = current.revision else {
        let detail = "No revision of it is approved, so none is in the package.";
        return Vec::from_iter(
            document.is_held.then(|| Kind::NoApprovedRevision.of(&document.label, detail)),
        );
    };
    document.revision = revision.name.as_ref().map(Text::to_string);
    document.language = current.language().map(str::to_owned);
    document.version = revision.id.clone();
    document.is_current = true;
    document.is_approved = current.approval(revision) == Approval::Approved;
    document.sheets = current.expected_sheets(revision);
    let marking = revision.copies.iter().fold(Marking::PUBLIC, |all, copy| all | copy.marking);
    document.marking = marking;
    let doubts = current.doubts.iter().filter(|doubt| !matches!(doubt, Doubt::SiteUnheard(_)));
    notes.extend(doubts.map(|doubt| (Kind::RevisionUncertain, doubt.to_string())));
    notes.extend(revision.faults.iter().map(|it| (Kind::RevisionUncertain, it.to_string())));

    let has_files = |it: &&Revision| it.copies.iter().any(|copy| copy.files().next().is_some());
    let unnamed = revisions.iter().filter(|it| it.name.is_none());
    let filed = [revision].into_iter().chain(unnamed).find(has_files);
    if filed.is_some_and(|it| it.name != revision.name) {
        let detail = "Its files name no revision, and may be of another than the current one.";
        notes.push((Kind::RevisionDiffers, detail.to_owned()));
    }
    let others = revisions.iter().filter(has_files).filter_map(|it| it.name.clone());
    document.revisions_with_files = others.collect();
    let deciding = current.deciding(revision);
    for (sheet, file) in filed.iter().flat_map(|it| &it.copies).flat_map(RevisionCopy::files) {
        if file.is_stale() {
            let (name, site) = (&file.offer.name, &file.offer.site);
            let detail = format!("{name} at {site} was made before its primary file last changed.");
            notes.push((Kind::StaleRendition, detail));
            continue;
        }
        let listed = deciding.iter().flat_map(|copy| &copy.sheets);
        let due =
            listed.filter(|it| it.number == sheet.number).filter_map(|it| it.revision.clone());
        let due = due.max_by(|one, other| revision_order(Some(one), Some(other)));
        let due =
            due.filter(|due| sheet.revision.as_ref().is_some_and(|it| !is_same_revision(it, due)));
        document.files.push(File::of_sheet(sheet, file, due));
    }

    let mut latest: BTreeMap<&Text, &Text> = BTreeMap::new();
    let same = revisions.iter().filter(|it| it.id.language == revision.id.language);
    for Revision { name, copies, .. } in same {
        let held = copies.iter().filter(|copy| copy.approval() != Approval::NotApproved);
        latest.extend(held.filter_map(|copy| Some((&copy.site, name.as_ref()?))));
    }
    let taken = revision.name.as_deref().unwrap_or_default();
    let why = match &current.master {
        Some(master) if revision.at(master).is_some() => {
            format!("is current at the master, {master}")
        }
        _ => "is taken as the latest approved, since no master decides".to_owned(),
    };
    let others = latest.iter().filter(|(_, name)| !is_same_revision(name, taken));
    notes.extend(others.filter(|_| latest.len() > 1).map(|(site, name)| {
        (
            Kind::SitesDiffer,
            format!("The latest revision at {site} is {name}. Revision {taken} {why}."),
        )
    }));
    notes.into_iter().map(|(kind, detail)| kind.of(&document.label, detail)).collect()
}

impl Part {
    /// Whether it is a manual's figure or a parts list, which holds parts and is none.
    pub(super) fn is_figure(&self) -> bool {
        self.number.is_none() && self.serial.is_none() && self.nsns.is_empty()
    }
}
