//! Where a part is used, in each format.

use pdml_toolkit::Text;
use serde::Serialize;

use super::super::Format;
use super::super::graph::Use;
use super::super::quantity::measure;
use super::super::usage::{Apart, EndItem, How, Link, Need, Usage};
use super::table::Table;
use super::tree::{amount, described, indent, terms};
use super::{Cover, dispute};
use crate::Problem;
use crate::sheets::QUANTITY;

#[rustfmt::skip]
const USES: [&str; 29] = [
    "parent", "child", QUANTITY, "unit", "level", "use", "in_place_of", "end_item", "parent_cage",
    "child_cage", "parent_name", "parent_revision", "find_number", "usable_on", "serial_from",
    "serial_to", "parent_serial", "serial", "position", "list", "standing", "distribution", "note",
    "lots", "lot_from", "lot_to", "parent_variant", "variant", "condition",
];
const END_ITEMS: [&str; 10] = [
    "end_item",
    QUANTITY,
    "unit",
    "standing_in",
    "cage",
    "serial",
    "revision",
    "name",
    "note",
    "variant",
];
const APART: [&str; 9] = [
    "parent",
    "child",
    QUANTITY,
    "unit",
    "parent_cage",
    "parent_serial",
    "list",
    "standing",
    "reason",
];

#[derive(Serialize)]
struct Body<'a> {
    subject: Option<String>,
    uses: Table,
    end_items: Table,
    apart: Table,
    choices: &'a [String],
}

impl Cover<'_> {
    /// `choices` are those that the reader has yet to make.
    pub fn usage(&self, usage: &Usage, choices: &[String]) -> Result<Vec<u8>, Problem> {
        let mut is_end = vec![false; usage.nodes.len()];
        usage.end_items.iter().for_each(|end| is_end[end.node] = true);
        let uses =
            || Table::new(USES, usage.links.iter().map(|it| link(usage, it, is_end[it.parent])));
        let end_items =
            || Table::new(END_ITEMS, needs(usage).map(|(end, it)| need(usage, end, it)));
        match self.request.format {
            Format::Json => self.json(Body {
                subject: usage.subject.as_ref().map(ToString::to_string),
                uses: uses(),
                end_items: end_items(),
                apart: Table::new(APART, usage.apart.iter().map(apart)),
                choices,
            }),
            Format::Tree if self.request.totals => Ok(self.text(totals(usage))),
            Format::Tree | Format::Step | Format::Xml => Ok(self.text(tree(usage, &is_end))),
            _ if self.request.totals => self.sheet(end_items().into_sheet("End items")),
            _ if choices.is_empty() => self.sheet(uses().into_sheet("Where used")),
            _ => {
                self.sheet(uses().into_sheet("Where used").noting("undecided", &choices.join(" ")))
            }
        }
    }
}

fn needs(usage: &Usage) -> impl Iterator<Item = (&EndItem, &Need)> {
    usage.end_items.iter().flat_map(|end| end.needs.iter().map(move |need| (end, need)))
}

fn link(usage: &Usage, link: &Link, is_end: bool) -> [Option<Text>; USES.len()] {
    let [parent, child] = [link.parent, link.child].map(|at| &usage.nodes[at]);
    let used = usage.line_of(link);
    let stated = used.map(Use::line);
    let list = parent.list().filter(|list| list.site == link.site);
    let mut notes = usage.notes_on(link);
    notes.extend(dispute(parent));
    [
        Some(parent.thing.title().into()),
        Some(child.thing.title().into()),
        used.map(|used| used.entry.quantity.to_string().into()),
        stated.and_then(measure),
        Some(usage.level_of(link).to_string().into()),
        Some(link.how.word().into()),
        used.filter(|_| link.how.stands_in()).map(|used| used.entry.held.title().into()),
        (is_end && link.how != How::Reference).then(|| "yes".into()),
        parent.thing.cage.clone(),
        child.thing.cage.clone(),
        parent.name.clone(),
        parent.revision.clone(),
        stated.and_then(|line| line.find_number.clone()),
        stated.and_then(|line| line.usable_on.clone()),
        stated.and_then(|line| line.serials.first.clone()),
        stated.and_then(|line| line.serials.last.clone()),
        parent.thing.serial.clone(),
        child.thing.serial.clone(),
        stated.and_then(|line| line.position.clone()),
        Some(list.map_or_else(|| link.site.clone(), |list| list.label.as_str().into())),
        list.map(|list| list.standing.word().into()),
        stated.and_then(|line| line.distribution.clone()),
        Some(notes.join("; ").into()),
        stated.map(|line| line.terms().lots.join(",").into()),
        stated.and_then(|line| line.terms().lot_range.first.clone()),
        stated.and_then(|line| line.terms().lot_range.last.clone()),
        parent.configuration().label(),
        child.configuration().label(),
        used.and_then(Use::condition).cloned(),
    ]
}

fn need(usage: &Usage, end: &EndItem, need: &Need) -> [Option<Text>; END_ITEMS.len()] {
    let node = &usage.nodes[end.node];
    [
        Some(node.thing.title().into()),
        Some(need.quantity.as_str().into()),
        need.unit.clone(),
        need.standing_in.as_deref().map(Text::from),
        node.thing.cage.clone(),
        node.thing.serial.clone(),
        node.revision.clone(),
        node.name.clone(),
        Some(need.notes.join("; ").into()),
        node.configuration().label(),
    ]
}

fn apart(line: &Apart) -> [Option<Text>; APART.len()] {
    [
        Some(line.parent.title().into()),
        Some(line.child.title().into()),
        Some(line.quantity.as_str().into()),
        line.unit.clone(),
        line.parent.cage.clone(),
        line.parent.serial.clone(),
        Some(line.list.as_str().into()),
        Some(line.standing.word().into()),
        Some(line.reason.as_str().into()),
    ]
}

/// What holds an assembly is spelled out at its first mention only.
fn tree(usage: &Usage, is_end: &[bool]) -> Vec<String> {
    let (links_up, mut lines) = (usage.links_up(), Vec::new());
    let mut is_shown = vec![false; usage.nodes.len()];
    let sought = (0..usage.nodes.len()).filter(|at| usage.levels[*at] == Some(0));
    let used = sought.filter(|at| !links_up[*at].is_empty());
    let mut pending: Vec<(usize, usize, Option<&Link>)> =
        used.rev().map(|at| (at, 0, None)).collect();
    while let Some((at, depth, link)) = pending.pop() {
        let node = &usage.nodes[at];
        let line = link.and_then(|link| usage.line_of(link));
        let mut notes = line.map(terms).unwrap_or_default();
        notes.extend(node.words());
        notes.extend(link.into_iter().flat_map(|link| usage.notes_on(link)));
        if link.is_none_or(|link| link.how != How::Reference) {
            notes.extend(is_end[at].then(|| "end item".to_owned()));
            if !std::mem::replace(&mut is_shown[at], true) {
                let above = links_up[at].iter().rev().map(|link| &usage.links[*link]);
                pending.extend(above.map(|link| (link.parent, depth + 1, Some(link))));
            } else if !links_up[at].is_empty() {
                notes.push("listed above".to_owned());
            }
        }
        let lead = link.map(|link| format!("{} in ", usage.amount_of(link))).unwrap_or_default();
        let part = described(&node.thing.to_string(), node, &notes);
        lines.push(format!("{}{lead}{part}", indent(depth)));
    }
    lines
}

fn totals(usage: &Usage) -> Vec<String> {
    let line = |(end, need): (&EndItem, &Need)| {
        let node = &usage.nodes[end.node];
        let mut notes = [node.words(), need.notes.clone()].concat();
        notes.extend(need.standing_in.iter().map(|most| format!("up to {most} as a stand-in")));
        let part = described(&node.thing.to_string(), node, &notes);
        format!("{} in {part}", amount(&need.quantity, need.unit.as_deref()))
    };
    needs(usage).map(line).collect()
}
