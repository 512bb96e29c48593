//! One document, as all sites together hold it.

use std::collections::{BTreeMap, BTreeSet};

use pdml_toolkit::access::DocumentRef;
use pdml_toolkit::access::representations::Representation;
use pdml_toolkit::access::revisions::{Revision, RevisionCopy, Sheet, SheetFile};
use pdml_toolkit::identifier::natural_order;
use pdml_toolkit::{Focus, Text, ThingId};

use super::{Current, PAGE};
use crate::files::is_viewable;
use crate::lookup::by_number;
use crate::web::links::Address;
use crate::web::request::Parameters;
use crate::{Lookup, Problem};

/// Each version's roll-up repeats them.
const MOST_COMMON_TITLES: usize = 100;

pub(crate) struct Document {
    /// With its CAGE code, if any site gives one.
    pub name: DocumentRef,
    pub title: Option<String>,
    /// Those that hold for all its versions, by language.
    common_titles: BTreeMap<Text, Text>,
    /// By language, and the earliest first.
    pub revisions: Vec<Revision>,
    pub address: Address,
    /// The sites that give no CAGE code, and whose copies are linked by number alone.
    pub by_number_alone: Vec<String>,
    /// Whether a document of another kind has its number, as a parts list may have a drawing's.
    has_namesake: bool,
}

/// One file of a revision.
#[derive(Clone, Copy)]
pub(crate) struct Image<'a> {
    pub sheet: &'a Sheet,
    pub file: &'a SheetFile,
    pub copy: &'a RevisionCopy,
}

impl Document {
    /// Those of a page's item or document that have a revision, a sheet or a file.
    pub fn in_focus(lookup: &Lookup, focus: &Focus) -> Vec<Self> {
        Self::among(lookup, &(&focus.subjects | &focus.documents))
    }

    /// Those that match exactly, and those of the items that do. Never none.
    pub(super) fn asked(lookup: &Lookup, parameters: &Parameters) -> Result<Vec<Self>, Problem> {
        let mut things = lookup.focus_on_documents().subjects;
        things.extend(lookup.exact_items().flat_map(|item| &item.focus.documents));
        let mut documents = Self::among(lookup, &things);
        if let Some(kind) = parameters.get("kind") {
            documents.retain(|document| document.kind().eq_ignore_ascii_case(kind));
        }
        match (documents.is_empty(), lookup.is_complete()) {
            (false, _) => Ok(documents),
            (true, false) => Err(Problem::Incomplete(lookup.lacks().join(" "))),
            (true, true) if lookup.matches.has_exact() => Err(Problem::not_there(format!(
                "no site holds a revision or a file of a document for {:?}",
                lookup.question.text
            ))),
            (true, true) => Err(Problem::NoMatch(lookup.question.text.clone())),
        }
    }

    fn among(lookup: &Lookup, things: &BTreeSet<ThingId>) -> Vec<Self> {
        let known = lookup.integration.inventory().documents;
        let mut documents = Vec::new();
        for numbered in by_number(known.iter()) {
            if numbered.iter().all(|document| !things.contains(&document.id)) {
                continue;
            }
            let kinds = by_kind(&numbered);
            let of_kinds = kinds.iter().filter_map(|same| Self::of(lookup, same));
            let of_kinds: Vec<Self> = of_kinds.collect();
            let has_namesake = of_kinds.len() > 1;
            documents.extend(of_kinds.into_iter().map(|it| Self { has_namesake, ..it }));
        }
        documents.sort_by(|one, other| {
            let rank = |document: &Self| document.kind() != "drawing";
            let by_number = || natural_order(&one.name.number, &other.name.number);
            rank(one).cmp(&rank(other)).then_with(by_number)
        });
        documents
    }

    fn of(lookup: &Lookup, same: &[&DocumentRef]) -> Option<Self> {
        let (integration, ids) = (&lookup.integration, same.iter().map(|document| document.id));
        let revisions = Some(integration.revisions_of(ids.clone())).filter(|it| !it.is_empty())?;
        let name = *same.iter().min_by_key(|it| (it.cage.is_none(), it.kind.is_none()))?;
        let master = lookup.mastery.over_document(name).map(|grant| grant.site.as_str());
        let mut common = Vec::from_iter(integration.common_titles(ids.clone()));
        common.sort_by_key(|(.., site)| Some(site.as_str()) != master);
        common.truncate(MOST_COMMON_TITLES);
        let common_titles = common.into_iter().rev().map(|(tag, title, _)| (tag, title)).collect();
        let title = integration.names(ids).into_iter().max_by_key(|title| {
            (title.sources.iter().any(|site| Some(site.as_str()) == master), title.sources.len())
        });
        let unissued = same.iter().filter(|_| name.cage.is_some());
        Some(Self {
            name: name.clone(),
            title: title.map(|title| title.value.to_string()),
            common_titles,
            revisions,
            address: Address::of_document(name),
            by_number_alone: unissued.filter_map(|it| Some(it.local_to.clone()?.into())).collect(),
            has_namesake: false,
        })
    }

    pub fn kind(&self) -> &str {
        self.name.kind.as_deref().unwrap_or("document")
    }

    /// A parts manual's own PDF, of which there is nothing more to say.
    pub fn is_printed_manual(&self) -> bool {
        self.name.is_manual() && self.revisions.iter().all(|revision| revision.name.is_none())
    }

    pub fn current(&self, lookup: &Lookup) -> Current<'_> {
        let master = lookup.mastery.over_document(&self.name).map(|grant| grant.site.clone());
        Current::under(master, &self.revisions, &lookup.sites)
    }

    /// By language: the version's own titles, and the document's where it has none.
    pub fn titles(&self, revision: &Revision, current: &Current) -> BTreeMap<Text, Text> {
        let mut titles = self.common_titles.clone();
        for copy in revision.copies.iter().chain(current.deciding(revision)) {
            titles.extend(copy.titles.clone());
        }
        titles
    }

    /// In the version's own language, if it has one.
    pub fn title_of(&self, revision: &Revision, current: &Current) -> Option<String> {
        let language = revision.id.language.as_ref();
        let own = language.and_then(|it| self.titles(revision, current).remove(it));
        own.map(String::from).or_else(|| self.title.clone())
    }

    pub fn parent_of(&self, revision: &Revision) -> Option<&str> {
        self.revisions.get(revision.parent?)?.name.as_deref()
    }

    /// The current revision, and then the others from the latest back; then each other language's.
    pub fn ranked<'a>(&'a self, current: &Current) -> Vec<&'a Revision> {
        let mut ranked: Vec<&Revision> = self.revisions.iter().rev().collect();
        ranked.sort_by_key(|revision| {
            let language = revision.id.language.as_deref();
            (language != current.language(), language, !current.is(revision))
        });
        ranked
    }

    /// Its page, with these parameters too.
    pub fn page(&self, more: &[(&str, &str)]) -> String {
        let kind = self.has_namesake.then(|| ("kind", self.kind()));
        self.address.at(PAGE, kind.into_iter().chain(more.iter().copied()))
    }

    pub fn page_of(&self, revision: &Revision, more: &[(&str, &str)]) -> String {
        self.page(&[&[("revision", revision.name.as_deref().unwrap_or_default())], more].concat())
    }

    pub fn page_of_image(
        &self,
        revision: &Revision,
        image: Image,
        more: &[(&str, &str)],
    ) -> String {
        let sheet = ("sheet", image.sheet.number.as_deref().unwrap_or_default());
        let file = [sheet, ("from", &image.copy.site), ("file", &image.file.offer.name)];
        self.page_of(revision, &[&file, more].concat())
    }
}

/// A record that gives no kind goes with the only kind that there is.
fn by_kind<'a>(numbered: &[&'a DocumentRef]) -> Vec<Vec<&'a DocumentRef>> {
    let mut kinds: BTreeMap<Option<String>, Vec<&DocumentRef>> = BTreeMap::new();
    for document in numbered {
        kinds.entry(document.kind.as_ref().map(|it| it.to_lowercase())).or_default().push(document);
    }
    if kinds.len() == 2 && kinds.contains_key(&None) {
        return vec![numbered.to_vec()];
    }
    kinds.into_values().collect()
}

impl<'a> Image<'a> {
    /// By sheet. For each sheet the master's come first, and of those an up-to-date one that can
    /// be shown.
    pub fn all(revision: &'a Revision, master: Option<&str>) -> Vec<Self> {
        let images = revision
            .copies
            .iter()
            .flat_map(|copy| copy.files().map(move |(sheet, file)| Self { sheet, file, copy }));
        let mut images: Vec<Self> = images.collect();
        images.sort_by(|one, other| {
            let rank = |Self { file, copy, .. }: &Self| {
                let is_for_editing = file.representation.is_some()
                    && !is_viewable(&file.offer.name, file.format.as_deref());
                (Some(copy.site.as_str()) != master, file.is_stale(), is_for_editing)
            };
            natural_order(one.number(), other.number()).then_with(|| rank(one).cmp(&rank(other)))
        });
        images
    }

    /// Of its sheet; empty for a file of the whole revision.
    pub fn number(self) -> &'a str {
        self.sheet.number.as_deref().unwrap_or_default()
    }

    /// Such as `rendition` and `stale`.
    pub fn notes(self) -> Vec<&'static str> {
        let representation = self.file.representation.map(Representation::word);
        representation.into_iter().chain(self.file.is_stale().then_some("stale")).collect()
    }

    /// Such as `revision B, sheet 2`.
    pub fn place(self, revision: &Revision) -> String {
        let place = [
            ("revision", &revision.name),
            ("sheet", &self.sheet.number),
            ("frame", &self.file.frame),
        ];
        let place = place.iter().filter_map(|(name, it)| Some(format!("{name} {}", it.as_ref()?)));
        place.collect::<Vec<_>>().join(", ")
    }
}
