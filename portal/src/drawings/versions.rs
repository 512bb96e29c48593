//! What the page shows of a document that has languages, a version tree or representations.

use pdml_toolkit::access::languages::language_name;
use pdml_toolkit::access::representations::Representation;
use pdml_toolkit::access::revisions::{Revision, Sheet};

use super::{Current, Document, Image};
use crate::files::{Link, SiteFile};
use crate::overview::{Facts, Line, Table, line};

/// A deeper version is indented no further. It names its parent all the same.
const DEEPEST_INDENT: usize = 5;

/// The versions of one language.
pub(super) struct Tree {
    pub language: String,
    /// Each after its parent.
    pub nodes: Vec<Node>,
}

pub(super) struct Node {
    pub depth: usize,
    pub line: Line,
    pub is_shown: bool,
    pub faults: Vec<String>,
}

/// The version that a page is about.
pub(super) struct Version<'a> {
    pub document: &'a Document,
    pub current: &'a Current<'a>,
    pub revision: &'a Revision,
}

fn heading(revision: &Revision) -> String {
    revision.id.language.as_deref().map_or("Language not stated".to_owned(), language_name)
}

impl Version<'_> {
    /// Each leads to the version that stands for its language.
    pub fn languages(&self) -> Vec<Link> {
        let link = |first: &Revision| {
            let (language, is_approved) =
                (first.id.language.as_deref(), self.current.is_approved(first));
            Link {
                title: heading(first),
                note: if is_approved { "" } else { "none approved" }.to_owned(),
                // By its language it would give way to one that is approved.
                href: Some(match language.filter(|_| is_approved) {
                    Some(language) => self.document.page(&[("language", language)]),
                    None => self.document.page_of(first, &[]),
                }),
                is_current: first.id.language == self.revision.id.language,
            }
        };
        self.current.of_each_language().map(link).collect()
    }

    /// Those in the other languages.
    pub fn titles(&self) -> Option<Facts> {
        let mut titles = self.document.titles(self.revision, self.current);
        titles.retain(|language, _| self.revision.id.language.as_ref() != Some(language));
        let mut facts = Facts::default();
        let lines = titles.iter().map(|(tag, title)| line().text(title).aside(language_name(tag)));
        facts.add("Also titled", lines);
        (!titles.is_empty()).then_some(facts)
    }

    /// None unless some site gives a version a parent.
    pub fn trees(&self) -> Vec<Tree> {
        let all = &self.document.revisions;
        if all.iter().flat_map(|it| &it.copies).all(|copy| copy.parents.is_empty()) {
            return Vec::new();
        }
        let mut children = vec![Vec::new(); all.len()];
        for revision in all.iter().rev() {
            if let Some(parent) = revision.parent {
                children[parent].push(revision);
            }
        }
        let has_languages = all.iter().any(|it| it.id.language.is_some());
        let tree = |versions: &[Revision]| {
            let roots = versions.iter().rev().filter(|it| it.parent.is_none());
            let (mut open, mut nodes): (Vec<_>, _) =
                (roots.map(|it| (it, 0)).collect(), Vec::new());
            while let Some((revision, depth)) = open.pop() {
                nodes.push(self.node(revision, depth));
                open.extend(children[revision.place].iter().map(|child| (*child, depth + 1)));
            }
            let language = if has_languages { heading(&versions[0]) } else { String::new() };
            Tree { language, nodes }
        };
        all.chunk_by(|one, other| one.id.language == other.id.language).map(tree).collect()
    }

    fn node(&self, revision: &Revision, depth: usize) -> Node {
        let name = revision.name.as_deref().unwrap_or("Unnamed");
        let parent = self.document.parent_of(revision).map(|it| format!("(from\u{A0}{it})"));
        let own = line().number_link(name, self.document.page_of(revision, &[]));
        Node {
            depth: depth.min(DEEPEST_INDENT),
            line: self.current.status(revision).after(own).aside(parent.unwrap_or_default()),
            is_shown: revision.place == self.revision.place,
            faults: revision.faults.iter().map(ToString::to_string).collect(),
        }
    }

    /// Its sheets with their files, where there is more to say of them than their numbers.
    pub fn contents(&self, images: &[Image]) -> Option<Table> {
        let copies = Some(self.current.deciding(self.revision)).filter(|it| !it.is_empty());
        let copies = copies.unwrap_or_else(|| self.revision.copies.iter().collect());
        let dropped: Vec<&Sheet> = copies.iter().flat_map(|copy| &copy.dropped).collect();
        let is_plain = |image: &Image| {
            image.notes().is_empty()
                && image.sheet.shared_with.is_none()
                && image.sheet.title.is_none()
        };
        if dropped.is_empty() && images.iter().all(is_plain) {
            return None;
        }
        let name = |sheet: &Sheet| {
            let number = sheet.number.as_deref().unwrap_or("All");
            vec![line().number(number).text(sheet.title.as_deref().unwrap_or_default())]
        };
        let file = |image: &Image| {
            let href = self.document.page_of_image(self.revision, *image, &[]);
            let own = line().link(SiteFile::from(&image.file.offer).own_name(), href);
            let own = own.aside(image.file.representation.map_or("", Representation::word));
            if image.file.is_stale() { own.flag("stale") } else { own }
        };
        let sheets = images.chunk_by(|one, other| one.number() == other.number()).map(|same| {
            let origin = match &same[0].sheet.shared_with {
                Some(name) => line().number_link(name, self.document.page(&[("revision", name)])),
                None => line().text("This version"),
            };
            [name(same[0].sheet), vec![origin], same.iter().map(file).collect()]
        });
        let dropped = dropped.iter().map(|it| [name(it), vec![line().flag("Dropped")], Vec::new()]);
        Table::new("Sheets and files", ["Sheet", "Last edited in", "Files"], sheets.chain(dropped))
    }
}
