//! Where a document's text has the words that were sought.

use pdml_toolkit::Focus;
use pdml_toolkit::access::DocumentRef;
use serde::Serialize;

use crate::Lookup;
use crate::drawings::{Document, Image, Status};
use crate::overview::{Line, line};

/// Of one document.
const MOST_SHOWN: usize = 3;

#[derive(Serialize)]
pub(crate) struct Quotation {
    text: String,
    page: u32,
    revision: Option<String>,
    status: Status,
    stale: bool,
    site: String,
    file: String,
    url: String,
    /// Such as `revision B, sheet 2`.
    #[serde(skip)]
    place: String,
}

impl Lookup {
    /// Those of current revisions first.
    pub(crate) fn quotations(&self, named: &DocumentRef) -> Vec<Quotation> {
        if self.matches.passages.is_empty() {
            return Vec::new();
        }
        let focus = Focus { subjects: [named.id].into(), ..Focus::default() };
        let own = self.integration.files_of(&focus);
        let mut found = Vec::new();
        for document in Document::in_focus(self, &focus) {
            let current = document.current(self);
            for revision in document.ranked(&current) {
                for image in Image::all(revision, current.master.as_deref()) {
                    let offer = &image.file.offer;
                    let passage = self.matches.passages.get(offer);
                    let Some(passage) = passage.filter(|_| own.iter().any(|it| it.offer == *offer))
                    else {
                        continue;
                    };
                    let quotation = Quotation {
                        text: passage.text.clone(),
                        page: passage.page,
                        revision: revision.name.as_ref().map(ToString::to_string),
                        status: current.status(revision),
                        stale: image.file.is_stale(),
                        site: offer.site.to_string(),
                        file: offer.name.to_string(),
                        url: document.page_of_image(
                            revision,
                            image,
                            &[("page", &passage.page.to_string())],
                        ),
                        place: image.place(revision),
                    };
                    found.push(((!current.is(revision), quotation.stale), quotation));
                }
            }
        }
        found.sort_by_key(|(rank, _)| *rank);
        // Versions that share a file have it quoted once.
        let mut shown: Vec<Quotation> = Vec::new();
        for (_, it) in found {
            if shown.len() < MOST_SHOWN
                && shown.iter().all(|other| (&other.site, &other.file) != (&it.site, &it.file))
            {
                shown.push(it);
            }
        }
        shown
    }
}

impl Quotation {
    pub fn lines(&self) -> [Line; 2] {
        let separator = if self.place.is_empty() { "" } else { ", " };
        let place = format!("{}{separator}page {}", self.place, self.page);
        let place = line().link(place, self.url.clone());
        // A parts manual's own PDF has no revision to speak of.
        let place = if self.revision.is_some() { self.status.after(place) } else { place };
        [place.flag(if self.stale { "stale" } else { "" }), line().aside(&self.text)]
    }
}
