//! Text for people. An assembly is spelled out at its first use only.

use super::super::graph::{Node, Use};
use super::super::quantity::measure;
use super::super::totals::Total;
use super::{Content, dispute};

/// Deeper lines give their level as a number.
const DEEPEST_INDENT: usize = 30;
const WIDEST_AMOUNT: usize = 20;

pub(super) fn write(content: &Content) -> Vec<String> {
    content.totals.map_or_else(|| tree(content), |it| totals(content, it))
}

pub(super) fn indent(depth: usize) -> String {
    let level = if depth > DEEPEST_INDENT { format!("({depth}) ") } else { String::new() };
    "  ".repeat(depth.min(DEEPEST_INDENT)) + &level
}

fn tree(content: &Content) -> Vec<String> {
    let graph = content.graph;
    let mut is_shown = vec![false; graph.nodes.len()];
    let mut lines = Vec::new();
    // Each is a node, its depth and the line that leads to it.
    let mut pending: Vec<(usize, usize, Option<&Use>)> =
        (0..graph.tops).rev().map(|top| (top, 0, None)).collect();
    while let Some((at, depth, used)) = pending.pop() {
        let node = &graph.nodes[at];
        let mut notes = used.map(terms).unwrap_or_default();
        // Where the assignments are shown, the values that they have settled so far are not.
        let is_repeated = used.and_then(Use::assignments).is_some()
            && node.configuration().decided().next().is_some();
        notes.extend(node.words());
        notes.truncate(notes.len() - usize::from(is_repeated));
        notes.extend(used.into_iter().flat_map(|used| content.notes(used)));
        if !std::mem::replace(&mut is_shown[at], true) {
            notes.extend(dispute(node).or_else(|| origin(content, node)));
            pending.extend(node.uses.iter().rev().map(|used| (used.child, depth + 1, Some(used))));
        } else if !node.uses.is_empty() {
            notes.push("listed above".to_owned());
        }
        let amount = used.map(|used| {
            amount(&used.entry.quantity.to_string(), measure(used.line()).as_deref()) + " x "
        });
        let part = described(&node.thing.to_string(), node, &notes);
        lines.push(format!("{}{}{part}", indent(depth), amount.unwrap_or_default()));
    }
    lines
}

fn origin(content: &Content, node: &Node) -> Option<String> {
    (content.cover.sites.len() > 1 && !node.lists.is_empty())
        .then(|| format!("from {}", node.lists.join(" = ")))
}

/// Where the line goes, and when.
pub fn terms(used: &Use) -> Vec<String> {
    let line = used.line();
    let item = line.find_number.iter().map(|number| format!("item {number}"));
    let place = item.chain(line.position.as_ref().map(ToString::to_string));
    place.chain(used.limits()).chain(used.assignments().map(|it| format!("with {it}"))).collect()
}

fn totals(content: &Content, totals: &[Total]) -> Vec<String> {
    let amounts: Vec<String> =
        totals.iter().map(|total| amount(&total.amount.text(), total.unit.as_deref())).collect();
    let width = amounts.iter().map(|it| it.chars().count()).max().unwrap_or(0).min(WIDEST_AMOUNT);
    let line = |(total, amount): (&Total, &String)| {
        let node = &content.graph.nodes[total.node];
        let part = node.thing.counted_as().to_string();
        let notes = [node.configuration().words(), content.notes_on_total(total)].concat();
        format!("{amount:>width$} x {}", described(&part, node, &notes))
    };
    let heading = content
        .cover
        .request
        .count
        .filter(|count| count.get() > 1)
        .map(|count| format!("For {count} end items:"));
    heading.into_iter().chain(totals.iter().zip(&amounts).map(line)).collect()
}

pub fn amount(quantity: &str, unit: Option<&str>) -> String {
    let quantity = if quantity.is_empty() { "?" } else { quantity };
    unit.map_or_else(|| quantity.to_owned(), |unit| format!("{quantity} {unit}"))
}

pub(super) fn described(number: &str, node: &Node, notes: &[String]) -> String {
    let name = node.name.as_ref().map(|name| format!("  {name}")).unwrap_or_default();
    let notes = if notes.is_empty() { String::new() } else { format!("  [{}]", notes.join("; ")) };
    format!("{number}{name}{notes}")
}
