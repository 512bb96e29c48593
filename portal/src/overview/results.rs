//! Several matches, one to a row.

use pdml_toolkit::Views;
use pdml_toolkit::access::DocumentRef;

use super::blocks::{Cell, beyond, plain};
use super::{Table, line};
use crate::Lookup;
use crate::lookup::{Closeness, Item, Match, Reading, by_number};

/// An NSN may have fifty sources, and its own page lists them.
const MOST_PARTS: usize = 4;

pub(crate) fn items<'a>(
    title: &'static str,
    items: impl Iterator<Item = &'a Item>,
    lookup: &Lookup,
    views: &Views,
) -> Option<Table> {
    let rows = items.map(|item| {
        let summary = lookup.summary(item, views);
        let parts = summary
            .parts
            .iter()
            .take(MOST_PARTS)
            .map(|part| line().number(&part.number).issuer(part.cage.as_deref()));
        let more = beyond(MOST_PARTS, summary.parts.len());
        [
            vec![line().link(summary.heading(), summary.url.clone())],
            summary.nsns.iter().map(|nsn| line().number(&nsn.value)).collect(),
            parts.chain(more.map(|more| line().aside(format!("and {more} more")))).collect(),
            summary.serials.iter().map(|serial| line().number(serial)).collect(),
            how(item.matched),
            vec![line().by(&summary.sites).standing(&summary.standings)],
        ]
    });
    Table::new(title, ["Item", "Stock number", "Part numbers", "Serial", "Match", "Sites"], rows)
}

pub(crate) fn documents<'a>(
    title: &'static str,
    documents: impl Iterator<Item = &'a (Match, DocumentRef)>,
    lookup: &Lookup,
) -> Option<Table> {
    let rows = documents.map(|(matched, document)| {
        let summary = lookup.document_summary(*matched, document);
        [
            vec![line().number_link(&summary.number, summary.url.clone())],
            summary.cage.iter().map(|cage| line().number(cage)).collect(),
            plain(summary.kind.as_ref()),
            summary.names.iter().map(|name| line().text(&name.value)).collect(),
            if matched.is_exact() { Vec::new() } else { how(*matched) },
            vec![line().by(&summary.sites).standing(&summary.standings)],
        ]
    });
    Table::new(title, ["Number", "CAGE", "Kind", "Title", "Match", "Sites"], rows)
}

fn how(matched: Match) -> Cell {
    let number = match matched.reading {
        Reading::Nsn => "stock number",
        Reading::Part => "part number",
        Reading::Serial => "serial",
        Reading::Document => "document number",
    };
    vec![match matched.closeness {
        Closeness::AsTyped | Closeness::Respelt => line().text(number),
        Closeness::Near => line().flag("inexact").text(format!("similar {number}")),
        Closeness::Issued => line().flag("inexact").text("CAGE code"),
        Closeness::Prefix => line().flag("inexact").text(format!("start of {number}")),
    }]
}

impl Lookup {
    /// What a reader must know of a list of matches: how it came about, and whether it is whole.
    pub(crate) fn verdict(&self) -> String {
        let own = self.focus_on_documents().subjects;
        let documents = self
            .matches
            .documents
            .iter()
            .map(|(_, document)| document)
            .filter(|document| own.contains(&document.id));
        let exact = self.exact_items().count() + by_number(documents).len();
        let sites = if self.is_complete() { "any site" } else { "the sites that answered" };
        match (exact, self.is_empty(), self.matches.has_more) {
            (0, true, _) if self.is_complete() => {
                "Every site answered, and none holds this number.".to_owned()
            }
            (0, true, _) => {
                "The sites that answered do not hold this number. A site that did not answer may."
                    .to_owned()
            }
            (0, false, false) => format!("There is no exact match at {sites}. These come close."),
            (0, false, true) => format!(
                "There is no exact match at {sites}. More numbers come close than are shown: type more of it."
            ),
            (1, ..) => "There is one exact match.".to_owned(),
            _ => format!("There are {exact} exact matches."),
        }
    }
}
