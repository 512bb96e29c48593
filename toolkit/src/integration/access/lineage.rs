//! A document's version trees. A version that breaks their rules is kept, and says how.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet, BinaryHeap};

use super::DocumentRef;
use super::instance::Instance;
use super::languages::{VersionName, language_name};
use super::revisions::{Revision, RevisionCopy, revision_order};
use crate::Text;

/// Each is a whole sentence, whose subject is the version at fault.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
pub enum TreeFault {
    #[error(
        "{0} has the parent {1}, which is in another language. Each language has a tree of its own."
    )]
    ForeignParent(Text, Text),
    #[error(
        "{version} has no parent, but {language} starts at {first}. A language has one first version."
    )]
    SecondRoot { version: Text, language: String, first: Text },
    #[error("{0} descends from itself, by way of its parent {1}.")]
    Loop(Text, Text),
    #[error("{0} is given several parents: {1}. A version has one.")]
    SeveralParents(Text, String),
    #[error("{0} has the parent {1}, which is not held. Any sheets that they share are missing.")]
    ParentNotHeld(Text, Text),
    #[error("{0} may lack sheets that it shares with {1}: the document has too many to follow.")]
    TooMuchShared(Text, Text),
}

/// Links each version to its parent, and sorts them: by language, then by name, but a parent
/// always before its children.
pub(super) fn arrange(mut versions: Vec<Revision>) -> Vec<Revision> {
    versions.sort_by(|one, other| {
        let by_name = || revision_order(one.id.revision.as_deref(), other.id.revision.as_deref());
        one.id.language.cmp(&other.id.language).then_with(by_name)
    });
    let mut parents = parents(&mut versions);
    cut_loops(&mut versions, &mut parents);
    find_second_roots(&mut versions);

    let mut children = vec![Vec::new(); versions.len()];
    let mut ready = BinaryHeap::new();
    for (at, parent) in parents.iter().enumerate() {
        match parent {
            Some(parent) => children[*parent].push(Reverse(at)),
            None => ready.push(Reverse(at)),
        }
    }
    for place in 0..versions.len() {
        let Some(Reverse(at)) = ready.pop() else { break };
        versions[at].place = place;
        versions[at].parent = parents[at].map(|parent| versions[parent].place);
        ready.extend(children[at].iter().copied());
    }
    versions.sort_by_key(|version| version.place);
    versions
}

fn parents(versions: &mut [Revision]) -> Vec<Option<usize>> {
    let places: BTreeMap<VersionName, usize> =
        versions.iter().map(|it| it.id.clone()).zip(0..).collect();
    let parent = |version: &mut Revision| {
        let stated: BTreeSet<&VersionName> =
            version.copies.iter().flat_map(|copy| &copy.parents).collect();
        let (first, own) = (*stated.first()?, version.label());
        let name = first.whole().unwrap_or_default();
        version.faults.push(if stated.len() > 1 {
            let names: Vec<Text> = stated.iter().filter_map(|it| it.whole()).collect();
            TreeFault::SeveralParents(own, names.join(", "))
        } else if first.language != version.id.language {
            TreeFault::ForeignParent(own, name)
        } else if let Some(at) = places.get(first) {
            return Some(*at);
        } else {
            TreeFault::ParentNotHeld(own, name)
        });
        None
    };
    versions.iter_mut().map(parent).collect()
}

fn cut_loops(versions: &mut [Revision], parents: &mut [Option<usize>]) {
    let mut reached_from = vec![None; versions.len()];
    for start in 0..versions.len() {
        let mut next = Some(start);
        while let Some(at) = next.filter(|at| reached_from[*at].is_none()) {
            (reached_from[at], next) = (Some(start), parents[at]);
        }
        let Some(mut at) = next.filter(|at| reached_from[*at] == Some(start)) else { continue };
        while let Some(parent) = parents[at].take() {
            let fault = TreeFault::Loop(versions[at].label(), versions[parent].label());
            versions[at].faults.push(fault);
            at = parent;
        }
    }
}

/// A site that gives no version a parent keeps no trees, so its silence makes no root.
fn find_second_roots(versions: &mut [Revision]) {
    let copies = versions.iter().flat_map(|it| &it.copies);
    let keepers: BTreeSet<Text> =
        copies.filter(|it| !it.parents.is_empty()).map(|it| it.site.clone()).collect();
    let mut firsts: BTreeMap<Text, Text> = BTreeMap::new();
    for version in versions {
        let is_root = version.copies.iter().all(|it| it.parents.is_empty())
            && version.copies.iter().any(|it| keepers.contains(&it.site));
        let (Some(language), Some(_), true) = (&version.id.language, &version.id.revision, is_root)
        else {
            continue;
        };
        let own = version.label();
        let first = firsts.entry(language.clone()).or_insert_with(|| own.clone()).clone();
        if first != own {
            let language = language_name(language);
            version.faults.push(TreeFault::SecondRoot { version: own, language, first });
        }
    }
}

/// One record's word on a version that has a language or a parent.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Descent {
    /// Its number, CAGE code and kind.
    document: (Text, Option<Text>, Option<Text>),
    version: VersionName,
    parent: Option<VersionName>,
}

impl Descent {
    /// `document` is what the record describes.
    pub(super) fn of(document: Instance) -> Option<Box<Self>> {
        let stated = document.referrers("document_version", "of_document").next()?;
        let (version, parent) = (stated.version_name(), stated.parent_version());
        if version.language.is_none() && parent.is_none() {
            return None;
        }
        let DocumentRef { number, cage, kind, .. } = DocumentRef::of(document)?;
        Some(Box::new(Self { document: (number, cage, kind), version, parent }))
    }
}

/// What is wrong with one site's trees, each with its document's number.
pub fn tree_faults(mut stated: Vec<Descent>) -> Vec<(Text, TreeFault)> {
    stated.sort_by(|one, other| {
        (&one.document, &one.version).cmp(&(&other.document, &other.version))
    });
    let version = |same: &[Descent]| {
        let parents = same.iter().filter_map(|it| it.parent.clone()).collect();
        Revision::new(same[0].version.clone(), vec![RevisionCopy { parents, ..Default::default() }])
    };
    let mut found = Vec::new();
    for document in stated.chunk_by(|one, other| one.document == other.document) {
        let versions = document.chunk_by(|one, other| one.version == other.version);
        for Revision { id, mut faults, .. } in arrange(versions.map(version).collect()) {
            // A first version with no language is like any plain revision, and was not noted.
            faults
                .retain(|it| id.language.is_some() || !matches!(it, TreeFault::ParentNotHeld(..)));
            found.extend(faults.into_iter().map(|it| (document[0].document.0.clone(), it)));
        }
    }
    found
}

impl Instance<'_> {
    /// Of a `document_version`.
    pub(super) fn version_name(self) -> VersionName {
        let [revision, language] = ["revision_identifier", "language"].map(|it| self.text(it));
        VersionName::new(revision.as_deref(), language.as_deref())
    }

    pub(super) fn parent_version(self) -> Option<VersionName> {
        let parent = self.property("parent version")?;
        Some(self.version_name().relative(&parent))
    }
}
