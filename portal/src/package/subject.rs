//! What a query asks for a package of.

use pdml_toolkit::access::DocumentRef;

use super::Order;
use crate::lookup::by_number;
use crate::structure::Refusal;
use crate::structure::breakdown::{Breakdown, Part};
use crate::{Lookup, Problem, Visit};

/// An item and all below it, or else the document that the query names.
pub(super) async fn of(
    visit: &Visit,
    order: &Order,
) -> Result<(Breakdown, Option<DocumentRef>), Refusal> {
    let mut breakdown = visit.breakdown(&order.question, order.choices()).await?;
    if breakdown.parts.is_empty() && breakdown.lacks.is_empty() {
        let lookup = visit.look_up(&order.question).await;
        breakdown.sites.clone_from(&lookup.sites);
        breakdown.parts = stock_items(&lookup);
        breakdown.tops = breakdown.parts.len();
        if breakdown.parts.is_empty() {
            let document = document(&lookup, order)?;
            if document.is_none() && lookup.is_complete() {
                return Err(Refusal::NotFound(
                    Problem::NoMatch(order.question.text.clone()).to_string(),
                ));
            }
            return Ok((breakdown, document));
        }
    }
    // The approved sources of one stock number are one item. Other parts that answer to one query
    // are not.
    let Breakdown { parts, tops, lines, undecided, warnings, .. } = &mut breakdown;
    let mut nsns = parts.first().into_iter().flat_map(|first| &first.nsns);
    let is_one =
        nsns.any(|nsn| parts.iter().all(|it| it.nsns.contains(nsn) && it.serial.is_none()));
    if lines.is_empty() && *tops > 1 && !is_one {
        let at = choose(parts.iter().map(|part| part.label.clone()).collect(), order)?;
        (*parts, *tops) = (vec![parts.swap_remove(at)], 1);
        undecided.retain(|open| open.part == at);
        for open in undecided {
            open.part = 0;
        }
        // The breakdown knew nothing of this choice, and remarks that nothing goes by it.
        warnings.clear();
    }
    Ok((breakdown, None))
}

/// Those to which no site gives a part.
fn stock_items(lookup: &Lookup) -> Vec<Part> {
    let items = lookup.exact_items().filter_map(|item| item.stock.as_ref());
    let parts = items.map(|item| {
        let nsns = lookup.integration.stock_numbers(item.id);
        let nsn = nsns.last().map_or(item.key.to_string(), |it| it.value.to_string());
        let label = item.local_to.iter().fold(nsn.clone(), |nsn, site| format!("{nsn} of {site}"));
        let name = lookup.integration.names([item.id]).into_iter().next().map(|it| it.value);
        Part { label, name, nsns: [nsn.into()].into(), ..Part::default() }
    });
    parts.collect()
}

fn document(lookup: &Lookup, order: &Order) -> Result<Option<DocumentRef>, Refusal> {
    let exact = lookup.matches.documents.iter().filter(|(matched, _)| matched.is_exact());
    let documents = by_number(exact.map(|(_, document)| document));
    let fullest = documents.iter().filter_map(|names| names.iter().max_by_key(|it| &it.cage));
    let documents: Vec<&DocumentRef> = fullest.copied().collect();
    let label = |it: &&DocumentRef| match &it.cage {
        Some(cage) => format!("{cage} {}", it.number),
        None => it.number.to_string(),
    };
    let at =
        if documents.len() > 1 { choose(documents.iter().map(label).collect(), order)? } else { 0 };
    Ok(documents.get(at).copied().cloned())
}

/// The place of the one choice that a preference names.
fn choose(choices: Vec<String>, order: &Order) -> Result<usize, Refusal> {
    let mut preferences = order.preferences.iter();
    let preferred =
        preferences.find_map(|it| choices.iter().position(|choice| choice == it.trim()));
    preferred.ok_or_else(|| {
        let detail = format!(
            "{:?} is ambiguous: it names {} things. Prefer one:\n  {}",
            order.question.text,
            choices.len(),
            choices.join("\n  ")
        );
        Refusal::Ambiguous { detail, choices }
    })
}
