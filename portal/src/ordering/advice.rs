//! The answer for one item: what to order, why, and from whom.

use serde::Serialize;

use super::catalogue::Catalogue;
use super::entry::{Entry, Label};
use super::sources::Source;
use super::step::{Step, Via};
use super::testimony::{Note, Witness};
use super::walk::{Hop, Stop, Walk};

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize)]
#[serde(rename_all = "snake_case")]
pub(crate) enum Outcome {
    Itself,
    Instead,
    /// Itself by one record, and another item by another.
    Either,
    /// The sites differ on whether it can be ordered, and none is the master.
    Disputed,
    /// Every site answered, and every route ends.
    Nothing,
    Unknown,
}

#[derive(Serialize)]
pub(crate) struct Advice {
    pub item: Label,
    pub outcome: Outcome,
    pub answer: String,
    pub order: Vec<Choice>,
    pub reasons: Vec<Note>,
    pub dead_ends: Vec<Note>,
    /// Those on the item itself, where it is not among the choices.
    pub warnings: Vec<Note>,
    pub related: Vec<Related>,
}

#[derive(Serialize)]
pub(crate) struct Choice {
    #[serde(flatten)]
    pub item: Label,
    pub route: Vec<Hop>,
    pub terms: Vec<Note>,
    pub sources: Vec<Source>,
    pub warnings: Vec<Note>,
}

/// A kit, raw material, alternate or substitute.
#[derive(Serialize)]
pub(crate) struct Related {
    pub via: Via,
    /// Whether the item takes the other's place. The reverse does not follow.
    pub is_reverse: bool,
    pub number: String,
    pub conditions: Vec<String>,
    /// The items that bear the number.
    pub items: Vec<RelatedItem>,
    pub sites: Vec<Witness>,
}

#[derive(Serialize)]
pub(crate) struct RelatedItem {
    #[serde(flatten)]
    pub item: Label,
    pub orderable: bool,
}

impl Advice {
    /// `is_complete` says that no site has failed, whether on this item or on the way from it.
    pub fn on(root: &Entry, catalogue: &Catalogue, is_complete: bool) -> Self {
        let mut walk = Walk::from(root, catalogue, false);
        if walk.reached.is_empty() {
            walk = Walk::from(root, catalogue, true);
        }
        let outcome = match (root.is_orderable, walk.reached.len()) {
            _ if root.is_disputed => Outcome::Disputed,
            (true, 1) => Outcome::Itself,
            (true, _) => Outcome::Either,
            (false, 0) if walk.is_open || !is_complete => Outcome::Unknown,
            (false, 0) => Outcome::Nothing,
            (false, _) => Outcome::Instead,
        };
        let order: Vec<Choice> =
            walk.reached.into_iter().map(|stop| Choice::of(stop, catalogue)).collect();
        let own = root.options.iter().map(|step| Related::of(step, false, catalogue));
        let reverse = root.stands_in_for.iter().map(|step| Related::of(step, true, catalogue));
        Self {
            item: root.label.clone(),
            outcome,
            answer: answer(outcome, &order, !walk.dead_ends.is_empty(), is_complete),
            order,
            reasons: root.reasons.clone(),
            dead_ends: walk.dead_ends,
            warnings: if root.is_orderable { Vec::new() } else { root.warnings.clone() },
            related: own.chain(reverse).collect(),
        }
    }
}

fn answer(outcome: Outcome, order: &[Choice], has_dead_ends: bool, is_complete: bool) -> String {
    // A kit's replacement is a kit too, so only the other steps say what the choices are.
    let hops = order.iter().flat_map(|choice| &choice.route);
    let kinds = || hops.clone().map(|hop| hop.via).filter(|via| *via != Via::Replacement);
    let first_step = |choice: &Choice| choice.route.first().map(|hop| hop.via);
    let via = order.first().and_then(first_step).filter(|via| {
        kinds().all(|kind| kind == *via) && order.iter().all(|it| first_step(it) == Some(*via))
    });
    let count = order.len();
    let answer = match (outcome, order) {
        (Outcome::Nothing, _) => "Nothing can be ordered".to_owned(),
        (Outcome::Unknown, _) if !is_complete => {
            return "What to order is not known, because a site failed.".to_owned();
        }
        (Outcome::Unknown, _) | (_, []) => "What to order is not known".to_owned(),
        (Outcome::Disputed, _) => "The sites disagree on what to order".to_owned(),
        (Outcome::Itself, [own, ..]) => format!("Order {}", own.item.words()),
        (Outcome::Either, [own, ..]) => {
            format!("Order {}, or what some lists give in its place", own.item.words())
        }
        _ if kinds().any(|kind| kind == Via::Component) => {
            let lack = if has_dead_ends { ", not all of which can be ordered" } else { "" };
            format!("It is assembled from parts{lack}. Order those below")
        }
        (_, [one]) => {
            let number = one.item.words();
            match via {
                Some(Via::Kit) => format!("Order the kit {number}"),
                Some(Via::RawMaterial) => format!("Order the raw material {number}, and make it"),
                Some(Via::NextHigherAssembly) => format!("Order the assembly {number}"),
                Some(Via::Alternate) => format!("Order the alternate {number}"),
                Some(Via::Substitute) => format!("Order the substitute {number}, where allowed"),
                _ => format!("Order {number} instead"),
            }
        }
        _ => match via {
            Some(Via::RawMaterial) => format!("Make it: {count} raw materials are named"),
            Some(Via::Kit) => format!("Order one of {count} kits"),
            Some(Via::NextHigherAssembly) => {
                format!("Order the one of {count} assemblies that is fitted")
            }
            _ => format!("Order one of {count} other items instead"),
        },
    };
    answer + if is_complete { "." } else { ", as far as the sites that answered know." }
}

impl Choice {
    pub fn titled_terms(&self) -> Vec<(&'static str, &[Note])> {
        let alike = self.terms.chunk_by(|one, next| one.code == next.code);
        alike.map(|notes| (super::terms::title(notes[0].code), notes)).collect()
    }

    fn of(Stop { entry, route, .. }: Stop, catalogue: &Catalogue) -> Self {
        let issuers = entry.issuers.iter().chain(&catalogue.issuers).collect();
        let (sources, mut warnings) = entry.references.rated(&issuers, entry.is_complete);
        warnings.splice(..0, entry.warnings.iter().cloned());
        if entry.label.nsn.is_none() {
            let text = "No stock number is known for it, so it is ordered by its part number.";
            warnings.insert(0, Note::own("no_nsn", text));
        }
        Self { item: entry.label.clone(), route, terms: entry.terms.clone(), sources, warnings }
    }
}

impl Related {
    fn of(step: &Step, is_reverse: bool, catalogue: &Catalogue) -> Self {
        let items = catalogue.items(&step.to).unwrap_or_default().iter();
        Self {
            via: step.via,
            is_reverse,
            number: step.to.number.clone(),
            conditions: step.detail.clone(),
            items: items
                .map(|it| RelatedItem { item: it.label.clone(), orderable: it.is_orderable })
                .collect(),
            sites: step.sites.clone(),
        }
    }

    pub fn words(&self) -> &'static str {
        match (self.via, self.is_reverse) {
            (Via::Kit, _) => "Comes in the kit",
            (Via::RawMaterial, _) => "Is made from",
            (Via::Alternate, false) => "Its alternate is",
            (Via::Alternate, true) => "It is an alternate for",
            (_, false) => "Its substitute is",
            (_, true) => "It is a substitute for",
        }
    }
}
