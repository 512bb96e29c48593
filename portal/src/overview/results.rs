//! Several matches, one to a row.

use pdml_toolkit::Views;
use pdml_toolkit::access::DocumentRef;

use super::blocks::{Cell, beyond, plain};
use super::{Table, line};
use crate::Lookup;
use crate::find::Quotation;
use crate::lookup::{Closeness, Item, Match, Reading, by_number};

/// An NSN may have fifty sources, and its own page lists them.
const MOST_PARTS: usize = 4;
const MOST_SERIALS: usize = 8;

pub(crate) fn items<'a>(
    title: &'static str,
    items: impl Iterator<Item = &'a Item>,
    lookup: &Lookup,
    views: &Views,
) -> Option<Table> {
    let rows = items.map(|item| {
        let mut summary = lookup.summary(item, views);
        // What was sought must not be among the parts that are left out.
        let (number, cage) = (lookup.matched_number(item), &lookup.question.scope.cage);
        summary
            .parts
            .sort_by_key(|part| (part.number != number, cage.is_some() && part.cage != *cage));
        let serials =
            summary.serials.iter().take(MOST_SERIALS).map(|serial| {
                line().number_link(serial, crate::units::page_of(lookup, item, serial))
            });
        let rest = |more: usize| line().aside(format!("and {more} more"));
        let parts = summary
            .parts
            .iter()
            .take(MOST_PARTS)
            .map(|part| line().number(&part.number).issuer(part.cage.as_deref()));
        let more = beyond(MOST_PARTS, summary.parts.len());
        [
            vec![line().link(summary.heading(), summary.url.clone())],
            summary.nsns.iter().map(|nsn| line().number(&nsn.value)).collect(),
            parts.chain(more.map(rest)).collect(),
            serials.chain(beyond(MOST_SERIALS, summary.serials.len()).map(rest)).collect(),
            (how(item.matched).into_iter())
                .chain(lookup.other_name(item, summary.heading()).map(|name| line().aside(name)))
                .collect(),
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
        let how = if matched.is_exact() { Vec::new() } else { how(*matched) };
        [
            vec![line().number_link(&summary.number, summary.url.clone())],
            summary.cage.iter().map(|cage| line().number(cage)).collect(),
            plain(summary.kind.as_ref()),
            summary.names.iter().map(|name| line().text(&name.value)).collect(),
            how.into_iter().chain(summary.passages.iter().flat_map(Quotation::lines)).collect(),
            vec![line().by(&summary.sites).standing(&summary.standings)],
        ]
    });
    Table::new(title, ["Number", "CAGE", "Kind", "Title", "Match", "Sites"], rows)
}

fn how(matched: Match) -> Cell {
    let flag = match matched.closeness {
        Closeness::Filter => return Vec::new(),
        Closeness::NearMiss => "near miss",
        _ if matched.is_exact() => "",
        _ => "inexact",
    };
    vec![line().flag(flag).text(matched.in_words())]
}

impl Match {
    pub(crate) fn in_words(self) -> String {
        let number = match self.reading {
            Reading::Nsn => "stock number",
            Reading::Part => "part number",
            Reading::Serial => "serial",
            Reading::Document => "document number",
        };
        match self.closeness {
            Closeness::AsTyped | Closeness::Respelt | Closeness::Filter => number.to_owned(),
            Closeness::Near => format!("similar {number}"),
            Closeness::Alone => format!("{number} alone"),
            Closeness::NearMiss => format!("{number} that looks alike"),
            Closeness::Issued => "CAGE code".to_owned(),
            Closeness::Prefix => format!("start of {number}"),
            Closeness::Pattern => format!("pattern in {number}"),
            Closeness::Words if self.reading == Reading::Document => "words of title".to_owned(),
            Closeness::Words => "words of name".to_owned(),
            Closeness::Text => "words of its text".to_owned(),
        }
    }
}

impl Lookup {
    /// For a terminal: how a list of matches came about, and whether it is whole.
    pub(crate) fn verdict(&self) -> String {
        let more = self.matches.next.as_ref().map(|next| format!("For more, add --cursor {next}"));
        let sentences = [self.finding()].into_iter().chain(self.unsearched()).chain(more);
        sentences.collect::<Vec<_>>().join(" ")
    }

    /// What this page has.
    pub(crate) fn finding(&self) -> String {
        let own = self.focus_on_documents().subjects;
        let documents = self.matches.documents.iter().map(|(_, document)| document);
        let documents = documents.filter(|document| own.contains(&document.id));
        let exact = self.exact_items().count() + by_number(documents).len();
        let scope = &self.question.scope;
        let is_narrowed = scope.is_filtered() || scope.site.is_some();
        let sites = if self.is_complete() { "any site" } else { "the sites that answered" };
        let listed = self.matches.items.len() + self.matches.documents.len();
        match (exact, self.is_empty()) {
            (0, _) if self.has_lots() => "This is the number of a lot.",
            (0, true) if self.matches.has_more => {
                "None of the numbers examined so far matches, and there are more to examine."
            }
            (0, true) if !self.is_complete() => {
                "The sites that answered do not hold this number. A site that did not answer may."
            }
            (0, true) if scope.after.is_some() => "There are no further matches.",
            (0, true) if is_narrowed => "Nothing matches within these filters.",
            (0, true) if self.is_worded() => "No number or name that could be searched matches.",
            (0, true) => "Every site answered, and none holds this number.",
            (0, false) if self.is_worded() || is_narrowed || scope.after.is_some() => {
                let here = if self.matches.has_more || scope.after.is_some() {
                    " on this page"
                } else {
                    ""
                };
                return format!(
                    "{listed} {}{here}.",
                    if listed == 1 { "match" } else { "matches" }
                );
            }
            (0, false) => return format!("There is no exact match at {sites}. These come close."),
            (1, _) => "There is one exact match.",
            _ => return format!("There are {exact} exact matches."),
        }
        .to_owned()
    }
}
