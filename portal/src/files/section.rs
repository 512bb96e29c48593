//! "Figures and files", on the page of an item or a document.

use askama::Template;
use pdml_toolkit::access::files::Figure;
use pdml_toolkit::identifier::natural_order;
use pdml_toolkit::{Focus, Text};

use super::format::{Format, extension};
use super::gallery::{Card, Gallery};
use super::site_file::SiteFile;
use super::{ORIGINAL, VIEWER};
use crate::Lookup;
use crate::drawings::{Document, Image};
use crate::illustrated::{self, distinct_sheets};
use crate::overview::{Table, counted, line};
use crate::web::links::Address;

/// A common washer is in hundreds of figures. Each manual's page has them all.
const MOST_FIGURES_OF_ITEM: usize = 24;
/// The table of files has the other sheets.
const MOST_SHEETS_OF_ITEM: usize = 12;

#[derive(Template)]
#[template(path = "files/section.html")]
pub(crate) struct Section {
    gallery: Gallery,
    files: Option<Table>,
    note: Option<String>,
}

impl Section {
    /// `None` where no site offers a file.
    pub fn of_item(lookup: &Lookup, focus: &Focus) -> Option<Self> {
        let mut cards = figure_cards(lookup, focus, true);
        let note = (cards.len() > MOST_FIGURES_OF_ITEM).then(|| {
            let all = counted(cards.len(), "figure sheet");
            format!("These are the first {MOST_FIGURES_OF_ITEM} of {all}. Each manual's page has the rest.")
        });
        cards.truncate(MOST_FIGURES_OF_ITEM);
        let documents = Document::in_focus(lookup, focus);
        let sheets = documents.iter().flat_map(|document| sheet_cards(lookup, document));
        cards.extend(sheets.take(MOST_SHEETS_OF_ITEM));
        Self::new(Gallery { cards, is_strip: false }, table(lookup, &documents), note)
    }

    pub fn of_document(lookup: &Lookup, focus: &Focus) -> Option<Self> {
        let mut cards = figure_cards(lookup, focus, false);
        let documents = Document::in_focus(lookup, focus);
        cards.extend(documents.iter().flat_map(|document| sheet_cards(lookup, document)));
        let note = (cards.len() > 4).then(|| format!("{} in all.", counted(cards.len(), "sheet")));
        Self::new(Gallery { cards, is_strip: true }, table(lookup, &documents), note)
    }

    fn new(gallery: Gallery, files: Option<Table>, note: Option<String>) -> Option<Self> {
        (!gallery.cards.is_empty() || files.is_some()).then_some(Self { gallery, files, note })
    }
}

fn figure_cards(lookup: &Lookup, focus: &Focus, names_manual: bool) -> Vec<Card> {
    let mut figures = lookup.integration.figures_of(focus);
    figures.sort_by(|one, other| {
        let [first, second] = [one, other].map(|it| it.manual.as_deref().unwrap_or_default());
        natural_order(first, second).then_with(|| natural_order(&one.number, &other.number))
    });
    let mut cards = Vec::new();
    for Figure { manual, number, title, mut callouts, sheets } in figures {
        callouts.sort_by(|one, other| natural_order(one, other));
        let items = match callouts.as_slice() {
            [] => String::new(),
            [one] => format!(", item {one}"),
            several => format!(", items {}", several.join(", ")),
        };
        let (named, sheets) = (manual.as_ref().filter(|_| names_manual), distinct_sheets(&sheets));
        let named = named.map_or("", Text::as_str);
        for (at, offer) in (1..).zip(&sheets) {
            let sheet = (sheets.len() > 1).then(|| format!("sheet {at} of {}", sheets.len()));
            let sheet = sheet.unwrap_or_default();
            let caption = vec![
                line().text(format!("Figure {number}{items}")).aside(&sheet),
                line().aside(title.as_deref().unwrap_or_default()),
                line().number_link(named, Address::of_number(named).page()).by(&[&offer.site]),
            ];
            let file = SiteFile::from(*offer);
            let href = manual.as_ref().map_or_else(
                || file.address(VIEWER, &[]),
                |manual| {
                    let sheet = (sheets.len() > 1).then(|| at.to_string());
                    let spot = illustrated::Spot::new(manual, &number, callouts.first());
                    spot.page(&Vec::from_iter(sheet.as_deref().map(|sheet| ("sheet", sheet))))
                },
            );
            let label = format!("Figure {number} {sheet}").trim_end().to_owned();
            cards.push(Card { preview: Card::preview(Some(&file), None), href, label, caption });
        }
    }
    cards
}

/// The pictures of the revision that the document's own page opens with, in each language, since
/// all readers share this page: one site's of each sheet.
fn sheet_cards(lookup: &Lookup, document: &Document) -> Vec<Card> {
    let (current, number) = (document.current(lookup), &document.name.number);
    let of_revision = |revision| (revision, Image::all(revision, current.master.as_deref()));
    let revisions: Vec<_> = current.of_each_language().map(of_revision).collect();
    let images = revisions.iter().flat_map(|(revision, images)| {
        let sheets = images.chunk_by(|one, other| one.number() == other.number());
        let own =
            sheets.flat_map(|same| same.iter().filter(|it| it.copy.site == same[0].copy.site));
        own.filter(|it| !it.file.is_stale()).map(move |image| (*revision, image))
    });
    let cards = images.map(|(revision, image)| {
        let (place, file) = (image.place(revision), SiteFile::from(&image.file.offer));
        let caption = vec![
            line().number_link(number, document.address.page()),
            current.status(revision).after(line().aside(&place)),
            line().by(&[&file.site]).under(lookup.mastery.over_document(&document.name)),
        ];
        Card {
            preview: Card::preview(Some(&file), image.file.format.as_deref()),
            href: document.page_of_image(revision, *image, &[]),
            label: format!("{number} {place}").trim_end().to_owned(),
            caption,
        }
    });
    cards.filter(|card| card.preview.is_ok()).collect()
}

fn table(lookup: &Lookup, documents: &[Document]) -> Option<Table> {
    let mut rows = Vec::new();
    let text = |text: Option<&str>| vec![line().text(text.unwrap_or_default())];
    for document in documents {
        let (current, name) = (document.current(lookup), &document.name);
        for revision in document.ranked(&current) {
            for image in Image::all(revision, current.master.as_deref()) {
                let (file, stated) =
                    (SiteFile::from(&image.file.offer), image.file.format.as_deref());
                let standing = line().text(revision.name.as_deref().unwrap_or_default());
                let (standing, view) = if document.is_printed_manual() {
                    (standing, file.address(ORIGINAL, &[("inline", "true")]))
                } else {
                    let standing = current.status(revision).after(standing);
                    (standing, document.page_of_image(revision, image, &[]))
                };
                let is_shown = Format::of(&file.name, stated) != Format::Other;
                let stale = if image.file.is_stale() { "stale" } else { "" };
                let number = line().number_link(&name.number, document.address.page());
                rows.push([
                    vec![number.aside(name.kind.as_deref().unwrap_or_default())],
                    vec![standing],
                    text(image.sheet.number.as_deref()),
                    text(image.file.frame.as_deref()),
                    text(Some(stated.unwrap_or(&extension(&file.name)))),
                    Vec::from_iter(is_shown.then(|| line().link("View", view))),
                    vec![line().link(file.own_name(), file.original()).flag(stale)],
                    vec![line().by(&[&file.site]).under(lookup.mastery.over_document(name))],
                ]);
            }
        }
    }
    let columns = ["Document", "Revision", "Sheet", "Frame", "Format", "View", "Download", "Site"];
    Table::new("Files", columns, rows)
}
