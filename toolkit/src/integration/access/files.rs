//! The figures and other files that sites offer.

use std::collections::{BTreeMap, BTreeSet};

use super::DocumentRef;
use super::instance::Instance;
use crate::Text;
use crate::integration::{Focus, Integration, ThingId};
use crate::protocol::offered_name;

/// A file that a site will send.
#[derive(Debug, Clone, PartialEq, Eq, PartialOrd, Ord)]
pub struct Offer {
    pub site: Text,
    /// Its path within the site.
    pub name: Text,
}

/// One site's pictures of a manual's figure.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Figure {
    pub manual: Option<Text>,
    pub number: Text,
    pub title: Option<Text>,
    /// Where the item stands in it. Empty if the figure was found through its manual.
    pub callouts: Vec<Text>,
    /// In the site's order.
    pub sheets: Vec<Offer>,
}

/// A file that holds a document, or one sheet of it.
#[derive(Debug, Clone, PartialEq, Eq, PartialOrd, Ord)]
pub struct DocumentFile {
    pub document: DocumentRef,
    pub revision: Option<Text>,
    pub sheet: Option<Text>,
    pub frame: Option<Text>,
    pub format: Option<Text>,
    pub offer: Offer,
}

#[doc(hidden)]
impl Integration {
    /// The figures that call out the focus's items, or belong to its manuals, and have pictures.
    pub fn figures_of(&self, focus: &Focus) -> Vec<Figure> {
        let is_subject = |instance: Instance, link: &str| {
            instance.linked(link).is_some_and(|thing| focus.subjects.contains(&thing))
        };
        let mut callouts: BTreeMap<ThingId, BTreeSet<Text>> = BTreeMap::new();
        for instance in self.statements_about(focus).into_iter().flat_map(|id| self.instances(id)) {
            let (figure, callout) = match instance.kind() {
                "product_composition"
                    if is_subject(instance, "related_product")
                        || is_subject(instance, "related_stock_item") =>
                {
                    (instance.linked("figure"), instance.text("find_number"))
                }
                "document" if is_subject(instance, "part_of") => (instance.thing(), None),
                _ => continue,
            };
            if let Some(figure) = figure {
                callouts.entry(figure).or_default().extend(callout);
            }
        }
        callouts.iter().flat_map(|(figure, callouts)| self.pictured(*figure, callouts)).collect()
    }

    fn pictured(&self, figure: ThingId, callouts: &BTreeSet<Text>) -> Vec<Figure> {
        let mut by_site: BTreeMap<Text, Vec<Offer>> = BTreeMap::new();
        for offer in self.copies(figure).flat_map(files).filter_map(|(_, file)| offer(file)) {
            let sheets = by_site.entry(offer.site.clone()).or_default();
            if !sheets.contains(&offer) {
                sheets.push(offer);
            }
        }
        let titles = self.names([figure]);
        let of_site = |(site, sheets): (Text, Vec<Offer>)| {
            let copy = self.copies(figure).next()?;
            // Another site's title will do, unless sites differ.
            let own = titles.iter().find(|title| title.sources.contains(&site));
            let title = own.or(titles.first().filter(|_| titles.len() == 1));
            Some(Figure {
                manual: copy.link("part_of").and_then(|manual| manual.text("id")),
                number: copy.text("id")?,
                title: title.map(|title| title.value.clone()),
                callouts: callouts.iter().cloned().collect(),
                sheets,
            })
        };
        by_site.into_iter().filter_map(of_site).collect()
    }

    /// The files of the focus's documents.
    pub fn files_of(&self, focus: &Focus) -> Vec<DocumentFile> {
        let things = focus.subjects.iter().chain(&focus.documents);
        let documents =
            things.flat_map(|thing| self.copies(*thing)).filter(|copy| copy.kind() == "document");
        let found = documents.flat_map(|document| {
            files(document).filter_map(move |(version, file)| {
                Some(DocumentFile {
                    document: DocumentRef::of(document)?,
                    revision: version.text("revision_identifier"),
                    sheet: file.text("sheet_number"),
                    frame: file.text("frame"),
                    format: file.text("file_format"),
                    offer: offer(file)?,
                })
            })
        });
        found.collect::<BTreeSet<_>>().into_iter().collect()
    }
}

/// The files that one statement gives a document, each with its version.
fn files(document: Instance<'_>) -> impl Iterator<Item = (Instance<'_>, Instance<'_>)> {
    let versions = document.referrers("document_version", "of_document");
    versions
        .flat_map(|version| version.referrers("file", "of_version").map(move |it| (version, it)))
}

pub(super) fn offer(file: Instance) -> Option<Offer> {
    Some(Offer { site: file.source().clone(), name: offered_name(&file.text("source")?)?.into() })
}
