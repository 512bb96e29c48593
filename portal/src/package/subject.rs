//! What a query asks for a package of.

use pdml_toolkit::access::DocumentRef;

use super::Order;
use crate::Visit;
use crate::structure::Refusal;
use crate::structure::breakdown::{Breakdown, Part};

/// An item and all below it, or else the documents that the query names.
pub(super) async fn of(
    visit: &Visit,
    order: &Order,
) -> Result<(Breakdown, Vec<DocumentRef>), Refusal> {
    let mut breakdown = visit.breakdown(&order.question, order.choices()).await?;
    let mut named = Vec::new();
    if breakdown.parts.is_empty() && breakdown.lacks.is_empty() {
        let lookup = visit.look_up(&order.question).await;
        // A stock item to which no site gives a part.
        for item in lookup.exact_items().filter_map(|item| item.stock.as_ref()) {
            let nsns = lookup.integration.stock_numbers(item.id);
            let label = nsns.last().map_or(item.key.to_string(), |it| it.value.to_string());
            let name = lookup.integration.names([item.id]).into_iter().next().map(|it| it.value);
            let nsns = [label.as_str().into()].into();
            breakdown.parts.push(Part { label, name, nsns, ..Part::default() });
        }
        breakdown.tops = breakdown.parts.len();
        let exact = lookup.matches.documents.iter().filter(|(matched, _)| matched.is_exact());
        named.extend(exact.map(|(_, it)| it.clone()).filter(|_| breakdown.parts.is_empty()));
        let label = |it: &DocumentRef| match &it.cage {
            Some(cage) => format!("{cage} {}", it.number),
            None => it.number.to_string(),
        };
        let issued =
            |one: &DocumentRef| named.iter().any(|it| it.number == one.number && it.cage.is_some());
        let mut distinct: Vec<DocumentRef> =
            named.iter().filter(|it| it.cage.is_some() || !issued(it)).cloned().collect();
        distinct.sort_by_key(label);
        distinct.dedup_by_key(|it| label(it));
        if distinct.len() > 1 {
            let at = choose(distinct.iter().map(label).collect(), order)?;
            distinct = vec![distinct.swap_remove(at)];
        }
        named = distinct;
    }
    // The approved sources of one stock number are one item. Other parts that answer to one query
    // are not.
    let Breakdown { parts, tops, lines, undecided, .. } = &mut breakdown;
    let mut nsns = parts.first().into_iter().flat_map(|first| &first.nsns);
    if lines.is_empty()
        && *tops > 1
        && !nsns.any(|nsn| parts.iter().all(|it| it.nsns.contains(nsn) && it.serial.is_none()))
    {
        let at = choose(parts.iter().map(|part| part.label.clone()).collect(), order)?;
        (*parts, *tops) = (vec![parts.swap_remove(at)], 1);
        undecided.retain(|open| open.part == at);
        undecided.iter_mut().for_each(|open| open.part = 0);
        // The breakdown knew nothing of this choice, and remarks that nothing goes by it.
        breakdown.warnings.clear();
    }
    Ok((breakdown, named))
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
