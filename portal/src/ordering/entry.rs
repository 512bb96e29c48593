//! One item, as a buyer sees it: whether it can be ordered, and where it leads if it cannot.

use std::collections::BTreeSet;

use pdml_toolkit::access::supply::{Callout, Issuer, StandIn, Term, ends_supply, is_optional};
use pdml_toolkit::identifier::natural_order;
use serde::Serialize;

use super::sources::References;
use super::step::{Step, Target, Via};
use super::testimony::{Claim, Note, Testimony, Witness, has_master};
use super::{source_code, terms};
use crate::Lookup;
use crate::lookup::{Item, ItemSummary};

#[expect(clippy::struct_excessive_bools, reason = "each comes from other records")]
pub(crate) struct Entry {
    pub(super) label: Label,
    /// Whether the item itself can be ordered.
    pub(super) is_orderable: bool,
    /// Whether the sites differ on that, and none is the master.
    pub(super) is_disputed: bool,
    /// Whether something is to be ordered in its place, and no site says what.
    pub(super) has_gap: bool,
    /// Whether a part with no CAGE code is taken for it by its number alone.
    pub(super) has_namesake: bool,
    /// Its status and its SMR codes.
    pub(super) reasons: Vec<Note>,
    pub(super) steps: Vec<Step>,
    /// Its kits, raw materials, alternates and substitutes: a last resort if the steps lead nowhere.
    pub(super) options: Vec<Step>,
    /// The parts for which it is an alternate or a substitute.
    pub(super) stands_in_for: Vec<Step>,
    pub(super) lines: Vec<Callout>,
    pub(super) terms: Vec<Note>,
    pub(super) warnings: Vec<Note>,
    pub(super) references: References,
    pub(super) issuers: BTreeSet<Issuer>,
    /// Whether every site had its say.
    pub(super) is_complete: bool,
}

#[derive(Debug, Clone, PartialEq, Eq, Serialize)]
pub(crate) struct Label {
    /// What to write on the order: the stock number, or else the part number.
    pub number: String,
    pub nsn: Option<String>,
    /// Only for an item with no stock number.
    pub cage: Option<String>,
    pub name: Option<String>,
    pub url: String,
    /// The page that says what to order for it.
    pub order_url: String,
    /// The same for each look-up that finds the item.
    #[serde(skip)]
    pub(super) identity: String,
}

impl Label {
    fn of(lookup: &Lookup, item: &Item, summary: &ItemSummary) -> Self {
        let part = item.parts.first().map(|part| &part.to).filter(|_| item.stock.is_none());
        let identity = match (&item.stock, part) {
            (Some(stock), _) => format!("{:?}", (&stock.key, &stock.local_to)),
            (None, Some(part)) => format!("{:?}", (&part.number, &part.cage, &part.local_to)),
            (None, None) => summary.url.clone(),
        };
        let number = summary.nsn.clone().or(part.map(|part| part.number.to_string()));
        Self {
            number: number.unwrap_or_else(|| summary.heading().to_owned()),
            nsn: summary.nsn.clone(),
            cage: part.and_then(|part| Some(part.cage.as_ref()?.to_string())),
            name: summary.name.clone(),
            url: summary.url.clone(),
            order_url: lookup.address(item).at("/order", []),
            identity,
        }
    }

    /// As a sentence names it.
    pub fn words(&self) -> String {
        match (&self.nsn, &self.cage) {
            (Some(nsn), _) => nsn.clone(),
            (None, Some(cage)) => format!("part {} (CAGE {cage})", self.number),
            (None, None) => format!("part {}", self.number),
        }
    }
}

impl Entry {
    pub fn read(lookup: &Lookup, item: &Item, summary: &ItemSummary) -> Self {
        let said = Testimony::of(lookup, item);
        let lines = said.claims(|term| if let Term::Line(it) = term { Some(it) } else { None });
        let (options, stands_in_for) = options(&said);
        let mut entry = Self {
            label: Label::of(lookup, item, summary),
            is_orderable: true,
            is_disputed: false,
            has_gap: false,
            has_namesake: item.parts.iter().any(|part| part.by_number_alone),
            reasons: Vec::new(),
            steps: Vec::new(),
            options,
            stands_in_for,
            lines: lines.iter().map(|line| line.value.clone()).collect(),
            terms: terms::of(&said),
            warnings: terms::other_numbers(lookup, item, summary),
            references: References::of(&said, lookup, item),
            issuers: lookup.integration.issuers(),
            is_complete: lookup.is_complete(),
        };
        if item.stock.is_none() && item.parts.is_empty() {
            (entry.is_orderable, entry.has_gap) = (false, true);
            entry.reasons.push(Note::own("no_number", "No site says what this unit is."));
            return entry;
        }
        let is_active = entry.read_status(&said, item.stock.is_some());
        // A manual may be older than the catalogue, so its codes do not revive what is cancelled.
        if entry.is_orderable && !entry.is_disputed {
            source_code::read(&mut entry, &said, &lines, is_active && item.stock.is_some());
        }
        entry
    }

    /// Whether what to order for it depends on other items.
    pub fn leads_on(&self) -> bool {
        !self.is_orderable || !self.steps.is_empty()
    }

    /// Follows the statuses and the replacements. True if a site says that it is in use.
    fn read_status(&mut self, said: &Testimony, is_stock: bool) -> bool {
        let mut statuses = said.claims(|term| match term {
            Term::Status(status, part) if part.is_none() == is_stock => Some(status.as_str()),
            _ => None,
        });
        let mut steps = replacements(said, is_stock);
        let master_replaces = steps.iter().any(|step| has_master(&step.sites));
        let masters: Vec<&str> =
            statuses.iter().filter(|it| it.is_masters()).map(|it| it.value).collect();
        if master_replaces || !masters.is_empty() {
            let retires = master_replaces || masters.iter().any(|status| ends_supply(status));
            let is_final = masters.iter().any(|it| it.to_lowercase().contains("without replac"));
            let differs =
                |it: &mut Claim<&str>| !it.is_masters() && ends_supply(it.value) != retires;
            for copy in statuses.extract_if(.., differs) {
                let text =
                    format!("A copy gives the status “{}”. The master does not.", copy.value);
                self.warnings.push(copy.note("copy_differs", text));
            }
            let overrules = master_replaces || !retires || is_final;
            for copy in steps.extract_if(.., |step| overrules && !has_master(&step.sites)) {
                let text =
                    format!("A copy replaces it by {}. The master does not.", copy.to.number);
                self.warnings.push(Note { code: "copy_differs", text, sites: copy.sites });
            }
        }
        let (ended, live): (Vec<_>, Vec<_>) = statuses.iter().partition(|it| ends_supply(it.value));
        let is_retired = !(ended.is_empty() && steps.is_empty());
        // A site that replaces a number may still call it active.
        let replaces = |site: &Witness| steps.iter().any(|step| step.sites.contains(site));
        let dissents = live.iter().flat_map(|it| &it.sites).any(|site| !replaces(site));
        self.is_disputed = is_retired && dissents;
        self.is_orderable = !is_retired || dissents;
        let number = &self.label.number;
        for status in &statuses {
            let note =
                status.note("status", format!("{number} has the status “{}”.", status.value));
            let words = status.value.to_lowercase();
            if ["not procurable", "to be cancel"].iter().any(|it| words.contains(it)) {
                self.warnings.push(Note { code: "running_out", ..note });
            } else if is_stock || is_retired {
                self.reasons.push(note);
            }
        }
        if self.is_disputed {
            let text = "The records disagree on whether it can still be ordered, and no master \
                        settles that.";
            self.warnings.push(Note::own("sites_disagree", text));
        }
        self.steps = steps;
        !live.is_empty()
    }
}

fn replacements(said: &Testimony, is_stock: bool) -> Vec<Step> {
    if is_stock {
        return stock_replacements(said, Via::Replacement);
    }
    let parts = said.claims(|term| match term {
        Term::PartReplacement { by, .. } => Some(by),
        _ => None,
    });
    parts.iter().map(|it| Step::new(Via::Replacement, Target::part(it.value), &it.sites)).collect()
}

/// Those that must be followed or, as `Via::Substitute`, those that may.
fn stock_replacements(said: &Testimony, via: Via) -> Vec<Step> {
    let stated = said.claims(|term| match term {
        Term::Replacement { by, number, reason, date }
            if reason.as_deref().is_some_and(is_optional) == (via == Via::Substitute) =>
        {
            Some((by, number, reason, date))
        }
        _ => None,
    });
    let step = |alike: &[Claim<(_, _, &Option<_>, &Option<_>)>]| {
        let (by, number, ..) = alike[0].value;
        let sites = super::testimony::united(alike.iter().flat_map(|it| &it.sites));
        // One record's reason and date: the master's, if it has one.
        let (.., reason, date) = alike.iter().max_by_key(|it| it.is_masters())?.value;
        let step = Step::new(via, Target::stock(by, number), &sites).with(reason.as_ref());
        Some(step.with(date.as_ref().map(|date| format!("since {date}"))))
    };
    stated.chunk_by(|one, other| one.value.0 == other.value.0).filter_map(step).collect()
}

/// What may be ordered in its place, and what it may take the place of.
fn options(said: &Testimony) -> (Vec<Step>, Vec<Step>) {
    let kits = said.claims(|term| if let Term::Kit(kit) = term { Some(kit) } else { None });
    let mut own: Vec<Step> =
        kits.iter().map(|kit| Step::new(Via::Kit, Target::part(kit.value), &kit.sites)).collect();
    let materials = said.claims(|term| match term {
        Term::Material(part, words) => Some((part, words)),
        _ => None,
    });
    own.extend(materials.iter().map(|Claim { value: (part, words), sites }| {
        Step::new(Via::RawMaterial, Target::part(part), sites).with(words.as_ref())
    }));

    let mut stand_ins =
        said.claims(|term| if let Term::StandIn(it) = term { Some(it) } else { None });
    stand_ins.sort_by(|one, other| {
        let [one, other] = [one.value, other.value];
        let rank = |it: &StandIn| it.rank.clone().unwrap_or_default();
        (one.is_substitute, one.rank.is_none())
            .cmp(&(other.is_substitute, other.rank.is_none()))
            .then_with(|| natural_order(&rank(one), &rank(other)))
    });
    let mut others = Vec::new();
    for Claim { value, sites } in stand_ins {
        let via = if value.is_substitute { Via::Substitute } else { Via::Alternate };
        let step = Step::new(via, Target::part(&value.other), &sites)
            .with(value.assembly.as_ref().map(|it| format!("in the assembly {}", it.number)))
            .with(value.rank.as_ref().map(|rank| format!("choice {rank}")))
            .with(value.conditions.as_ref());
        if value.is_for_item { &mut own } else { &mut others }.push(step);
    }
    own.extend(stock_replacements(said, Via::Substitute));
    (own, others)
}
