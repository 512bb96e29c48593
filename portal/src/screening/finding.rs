//! What became of one number.

use std::collections::BTreeSet;
use std::sync::Arc;

use pdml_toolkit::Views;
use pdml_toolkit::identifier::letters_and_digits;
use serde::Serialize;

use crate::Lookup;
use crate::authority::{Reconciler, Reconciliation};
use crate::lookup::{Item, ItemSummary, Reading};
use crate::ordering::{Advice, Catalogue, Entry, Label, Note, Outcome};

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Mark {
    Found,
    OrderOther,
    NoSupply,
    /// Found, but what to order is disputed or not known.
    Check,
    Ambiguous,
    NotFound,
    /// Not found at the sites that answered.
    Unknown,
    Invalid,
}

#[derive(Serialize)]
pub(super) struct Finding {
    items: Vec<Found>,
    #[serde(rename = "status")]
    pub mark: Mark,
    pub complete: bool,
    pub documents: Vec<DocumentLink>,
    /// For a number that names one item.
    pub order: Option<Order>,
    #[serde(skip)]
    pub notes: Vec<String>,
    /// Until the order is worked out.
    #[serde(skip)]
    pub entry: Option<Arc<Entry>>,
}

/// An item as `resolve` gives it.
#[derive(Serialize)]
struct Found {
    #[serde(flatten)]
    summary: ItemSummary,
    #[serde(flatten)]
    reconciliation: Reconciliation,
}

#[derive(Serialize)]
pub(super) struct DocumentLink {
    pub number: String,
    pub url: String,
}

/// An [`Advice`] in brief.
#[derive(Serialize)]
pub(super) struct Order {
    pub outcome: Outcome,
    pub answer: String,
    pub choices: Vec<Label>,
    pub reasons: Vec<Note>,
    pub warnings: Vec<Note>,
    pub url: String,
}

impl Mark {
    pub const ALL: [Self; 8] = [
        Self::Found,
        Self::OrderOther,
        Self::NoSupply,
        Self::Check,
        Self::Ambiguous,
        Self::NotFound,
        Self::Unknown,
        Self::Invalid,
    ];

    /// What programs may rely on, and what a page says.
    fn names(self) -> (&'static str, &'static str) {
        match self {
            Self::Found => ("found", "Found"),
            Self::OrderOther => ("order_other", "Order another"),
            Self::NoSupply => ("no_supply", "Cannot be ordered"),
            Self::Check => ("check", "Check first"),
            Self::Ambiguous => ("ambiguous", "Ambiguous"),
            Self::NotFound => ("not_found", "Not found"),
            Self::Unknown => ("unknown", "Not known"),
            Self::Invalid => ("invalid", "Invalid"),
        }
    }

    pub fn code(self) -> &'static str {
        self.names().0
    }

    pub fn words(self) -> &'static str {
        self.names().1
    }
}

impl Serialize for Mark {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_str(self.code())
    }
}

impl Finding {
    pub fn invalid(why: String) -> Self {
        Self {
            items: Vec::new(),
            mark: Mark::Invalid,
            complete: true,
            documents: Vec::new(),
            order: None,
            notes: vec![why],
            entry: None,
        }
    }

    pub fn of(lookup: &Lookup, views: &Views) -> Self {
        let reconciler = Reconciler::new(lookup);
        let found = |item| Found {
            summary: lookup.summary(item, views),
            reconciliation: reconciler.item(item),
        };
        let items: Vec<Found> = lookup.matches.items.iter().map(found).collect();
        let summaries = items.iter().map(|item| &item.summary);
        let exact = lookup.matches.items.iter().zip(summaries).filter(|(_, summary)| summary.exact);
        let exact: Vec<(&Item, &ItemSummary)> = exact.collect();
        let documents = lookup.matches.documents.iter().filter(|(matched, _)| matched.is_exact());
        let documents: Vec<DocumentLink> = documents
            .map(|(matched, document)| lookup.document_summary(*matched, document))
            .map(|summary| DocumentLink { number: summary.number, url: summary.url })
            .collect();
        let complete = lookup.is_complete();
        let (mark, notes) = match exact[..] {
            [(_, item)] => (Mark::Found, reading(lookup, item).into_iter().collect()),
            [_, _, ..] => {
                (Mark::Ambiguous, vec![format!("{} items bear this number.", exact.len())])
            }
            [] if !documents.is_empty() => (Mark::Found, vec!["It is a document's number.".into()]),
            [] if complete => (Mark::NotFound, hints(lookup)),
            [] => (Mark::Unknown, vec!["A site that may hold it failed.".to_owned()]),
        };
        let entry = match exact[..] {
            [(item, summary)] => Some(Arc::new(Entry::read(lookup, item, summary))),
            _ => None,
        };
        Self { items, mark, complete, documents, order: None, notes, entry }
    }

    pub fn advise(&mut self, catalogue: &Catalogue, is_complete: bool) {
        let Some(entry) = self.entry.take() else { return };
        // A failure on the way from another row's item takes nothing from this one.
        self.complete &= is_complete || !entry.leads_on();
        let advice = Advice::on(&entry, catalogue, self.complete);
        self.mark = match advice.outcome {
            Outcome::Itself | Outcome::Either => Mark::Found,
            Outcome::Instead => Mark::OrderOther,
            Outcome::Nothing => Mark::NoSupply,
            Outcome::Disputed | Outcome::Unknown => Mark::Check,
        };
        let (mut choices, mut warnings) = (Vec::new(), advice.warnings);
        let is_several = advice.order.len() > 1;
        for choice in advice.order {
            warnings.extend(choice.warnings.into_iter().map(|mut note| {
                if is_several {
                    note.text = format!("{}: {}", choice.item.number, note.text);
                }
                note
            }));
            choices.push(choice.item);
        }
        self.order = Some(Order {
            outcome: advice.outcome,
            answer: advice.answer,
            choices,
            reasons: [advice.reasons, advice.dead_ends].concat(),
            warnings,
            url: advice.item.order_url,
        });
    }

    fn summaries(&self) -> impl Iterator<Item = &ItemSummary> {
        self.items.iter().map(|item| &item.summary)
    }

    pub fn exact(&self) -> impl Iterator<Item = &ItemSummary> {
        self.summaries().filter(|item| item.exact)
    }

    pub fn similar(&self) -> impl Iterator<Item = &ItemSummary> {
        let has_none = self.exact().next().is_none();
        self.summaries().filter(move |_| has_none)
    }

    /// In bytes, roughly.
    pub fn size(&self) -> usize {
        let pieces =
            |item: &ItemSummary| 8 + item.parts.len() + item.names.len() + item.serials.len();
        let order = self.order.iter().map(|it| 4 * it.choices.len() + 2 * it.warnings.len());
        128 * (4 + self.summaries().map(pieces).chain(order).sum::<usize>())
    }
}

/// Where the number was not taken as it stands.
fn reading(lookup: &Lookup, item: &ItemSummary) -> Option<String> {
    let question = &lookup.question;
    let is_short =
        question.digits() < 9 && question.text.bytes().all(|it| !it.is_ascii_alphabetic());
    let is_other = |class: &&str| {
        let mut numbers = item.nsns.iter().map(|it| &it.value);
        numbers.all(|number| number.len() > 11 && !number.starts_with(class))
    };
    match item.matched_as {
        Reading::Serial => Some("It is the serial of a unit.".to_owned()),
        Reading::Nsn if is_short => Some("Read as a NIIN that has lost its zeros.".to_owned()),
        Reading::Nsn => (question.class().filter(is_other))
            .map(|class| format!("No site gives this NIIN the supply class {class}.")),
        _ => None,
    }
}

/// Why a number may have been missed.
fn hints(lookup: &Lookup) -> Vec<String> {
    const MONTHS: &str = "jan feb mar apr may jun jul aug sep oct nov dec";
    let (text, mut hints) = (&lookup.question.text, Vec::new());
    let digits = letters_and_digits(text);
    if digits.len() == 13 && digits.ends_with("000000") {
        hints.push("Its last digits are zeros: a spreadsheet may have rounded it.".to_owned());
    }
    let is_month = |word: &str| MONTHS.split(' ').any(|month| month.eq_ignore_ascii_case(word));
    if text.contains('-') && text.split(['-', ' ']).any(is_month) {
        hints.push("A spreadsheet may have turned it into a date.".to_owned());
    }
    let keys = lookup.question.keys();
    let parts = lookup.integration.inventory().parts;
    let alike = parts.iter().filter(|part| keys.contains(&part.key()));
    let named = alike.filter(|_| lookup.matches.items.is_empty());
    let issuers: BTreeSet<&str> = named.filter_map(|part| part.cage.as_deref()).collect();
    if !issuers.is_empty() {
        hints.push(format!(
            "The number is known under CAGE {}.",
            Vec::from_iter(issuers).join(", ")
        ));
    }
    hints
}
