//! The variances, audits and action items that concern an item, in brief.

use std::collections::BTreeSet;

use pdml_toolkit::Text;
use pdml_toolkit::access::changes::{Case, CaseKind, Stage, Step};
use pdml_toolkit::identifier::natural_order;

use super::roster::Product;
use super::wording::{self, case_link, case_url, text};
use crate::Lookup;
use crate::lookup::Item;
use crate::overview::{Line, Table, capitalised, counted, line};

/// The item's page of changes has the rest.
const MOST_ON_AN_ITEM: usize = 8;
const MOST_UNITS_NAMED: usize = 5;

pub(crate) fn on_item(lookup: &Lookup, item: &Item) -> Option<Table> {
    if !lookup.integration.has_cases() {
        return None;
    }
    let serials: Vec<Text> = item.units.iter().map(|unit| unit.serial.clone()).collect();
    table(&lookup.integration.cases(), &Product::of_item(item), &serials, MOST_ON_AN_ITEM)
}

/// With `serials`, a variance for other units of the product is left out.
pub(super) fn table(
    cases: &[Case],
    product: &Product,
    serials: &[Text],
    most: usize,
) -> Option<Table> {
    let mut rows = Vec::new();
    for case in cases {
        let is_named = product.is_named_in(case);
        if is_named
            && matches!(case.kind, CaseKind::Variance | CaseKind::Audit)
            && holds(case, product, serials)
        {
            let sites =
                case.steps.iter().filter(|it| it.stage != Stage::ActionItem).map(|it| &it.source);
            let sites: BTreeSet<&Text> =
                sites.chain(case.applications.iter().map(|it| &it.source)).collect();
            rows.push([
                vec![line().text(capitalised(case.kind.name()))],
                vec![case_link(case)],
                vec![text(case.title.as_ref())],
                vec![wording::status(case)],
                units(case, MOST_UNITS_NAMED),
                vec![line().by(&Vec::from_iter(sites))],
            ]);
        }
        // One that names no part of its own concerns those of its audit.
        let concerns = |step: &&Step| match step.parts.as_slice() {
            [] => is_named && case.kind == CaseKind::Audit,
            parts => parts.iter().filter_map(|it| it.part.as_ref()).any(|it| product.has_part(it)),
        };
        let tasks = case.steps.iter().filter(|step| step.stage == Stage::ActionItem);
        rows.extend(tasks.filter(concerns).map(|step| {
            let due = step.detail("due date").map(|day| format!("due {day}")).unwrap_or_default();
            [
                vec![line().text("Action item")],
                vec![line().number_link(&step.document.number, case_url(case))],
                vec![text(step.title.as_ref())],
                vec![text(step.status.as_ref()).aside(due)],
                Vec::new(),
                vec![line().by(&[&step.source])],
            ]
        }));
    }
    let more = rows.len().saturating_sub(most);
    let note = (more > 0)
        .then(|| format!("And {}. The item's changes list more.", counted(more, "other")));
    let columns = ["Kind", "Number", "Title", "Status", "Applies to", "Stated by"];
    Table::new("Variances and audits", columns, rows.into_iter().take(most))
        .map(|it| Table { note, ..it })
}

fn holds(case: &Case, product: &Product, serials: &[Text]) -> bool {
    let mut ranges = case.effectivity().map(|it| it.0);
    serials.is_empty()
        || case.effectivity().next().is_none() && case.applications.is_empty()
        || case
            .applications
            .iter()
            .any(|it| it.serial.as_ref().is_none_or(|it| serials.contains(it)))
        || ranges.any(|range| {
            range.lot.is_some()
                || range.part.as_ref().is_some_and(|part| !product.has_part(part))
                || serials
                    .iter()
                    .any(|serial| super::serials::holds(&range.serials, serial) != Ok(false))
        })
}

/// A variance's ranges, and the units that it is recorded on.
pub(super) fn units(case: &Case, most: usize) -> Vec<Line> {
    let ranges = case.effectivity().map(|(it, _)| (it.part.as_ref(), wording::units(it)));
    let single = case
        .applications
        .iter()
        .filter_map(|it| Some((it.part.as_ref(), it.serial.as_ref()?.to_string())));
    let mut all: Vec<(&str, String)> = ranges
        .chain(single)
        .map(|(part, units)| (part.map_or("", |it| it.number.as_str()), units))
        .collect();
    all.sort_by(|one, other| one.0.cmp(other.0).then_with(|| natural_order(&one.1, &other.1)));
    all.dedup();
    let more = (all.len() > most).then(|| line().aside(format!("and {} more", all.len() - most)));
    all.into_iter()
        .take(most)
        .map(|(part, units)| line().aside(part).text(units))
        .chain(more)
        .collect()
}
