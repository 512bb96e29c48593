//! Which rows of a list hold with an item's values, and what they hand down.

use std::collections::BTreeMap;

use pdml_toolkit::Text;
use pdml_toolkit::access::structure::Line;
use pdml_toolkit::formula::{Formula, is_same};

use super::super::effectivity::EndItem;
use super::super::lists::{Entry, List};
use super::super::wording::{formula_fault, some_of};
use super::{Configuration, Setting};

pub(in crate::structure) struct Row {
    pub entry: Entry,
    /// Whether its condition waits for a parameter that has no value.
    pub is_open: bool,
    /// For its part's parameters.
    pub settings: Vec<Setting>,
}

/// The rows that hold or may hold, and their faults. Each of those follows the item's name.
pub(in crate::structure) fn expand(
    list: &List,
    configuration: &Configuration,
    end_item: EndItem,
) -> (Vec<Row>, Vec<String>) {
    let mut faults = Vec::new();
    if !list.has_formulas() {
        let row =
            |entry: &Entry| Row { entry: entry.clone(), is_open: false, settings: Vec::new() };
        return (list.entries.iter().map(row).collect(), faults);
    }
    let lines: Vec<&Line> = list.lines().collect();
    let holds = |line: &&Line| {
        let Some(text) = &line.terms().condition else { return Some(true) };
        Formula::read(text).and_then(|it| it.holds(configuration)).unwrap_or_else(|cause| {
            faults.push(format!(
                "has {} {}",
                place(line),
                formula_fault("a condition", text, &cause)
            ));
            None
        })
    };
    let mut outcomes: Vec<Option<bool>> = lines.iter().map(holds).collect();

    let mut positions: BTreeMap<&Text, Vec<usize>> = BTreeMap::new();
    for (at, line) in lines.iter().enumerate() {
        if let Some(position) = &line.find_number {
            positions.entry(position).or_default().push(at);
        }
    }
    let is_conditional = |at: &usize| lines[*at].terms().condition.is_some();
    positions.retain(|_, rivals| rivals.len() > 1 && rivals.iter().any(is_conditional));
    let mut is_contested = vec![false; lines.len()];
    for (position, rivals) in positions {
        let fault = settle(&rivals, &lines, &mut outcomes, end_item);
        faults.extend(fault.map(|fault| format!("has at position {position} {fault}")));
        let left = rivals.iter().filter(|at| outcomes[**at] != Some(false)).count();
        for at in rivals {
            is_contested[at] = left > 1;
        }
    }

    let mut rows = Vec::new();
    for (at, entry) in list.entries.iter().enumerate().filter(|it| outcomes[it.0] != Some(false)) {
        let (line, is_open) = (&entry.line, outcomes[at].is_none());
        let text = line.terms().assignments.as_deref().unwrap_or_default();
        let settings = assigned(text, configuration).unwrap_or_else(|cause| {
            faults.push(format!(
                "has {} {}",
                place(line),
                formula_fault("assignments", text, &cause)
            ));
            Vec::new()
        });
        let is_alternative =
            if is_conditional(&at) { is_contested[at] } else { entry.is_alternative };
        rows.push(Row { entry: Entry { is_alternative, ..entry.clone() }, is_open, settings });
    }
    (rows, faults)
}

/// Of the rows that share a position, exactly one holds.
fn settle(
    rivals: &[usize],
    lines: &[&Line],
    outcomes: &mut [Option<bool>],
    end_item: EndItem,
) -> Option<String> {
    let named = |rows: &[usize]| {
        some_of(rows.iter().map(|at| match &lines[*at].terms().condition {
            Some(condition) => format!("{} if {condition}", part(lines[*at])),
            None => part(lines[*at]).to_owned(),
        }))
    };
    if rivals.iter().all(|at| outcomes[*at] == Some(false)) {
        return Some(format!("no row that holds, and needs one: {}", named(rivals)));
    }
    // Rows for different units do not meet in one.
    if rivals.iter().any(|at| !end_item.leaves_open(lines[*at]).is_empty()) {
        return None;
    }
    if rivals.iter().any(|at| lines[*at].terms().condition.is_none()) {
        return Some(format!("rows of which some lack a condition: {}", named(rivals)));
    }
    let holding: Vec<usize> =
        rivals.iter().copied().filter(|at| outcomes[*at] == Some(true)).collect();
    if let [only] = holding[..] {
        for at in rivals {
            outcomes[*at] = Some(*at == only);
        }
    }
    let count = holding.len();
    (count > 1).then(|| format!("{count} rows that hold, and only one may: {}", named(&holding)))
}

fn assigned(text: &str, configuration: &Configuration) -> Result<Vec<Setting>, String> {
    let mut settings: Vec<Setting> = Vec::new();
    for (name, formula) in Formula::read_assignments(text)? {
        if settings.iter().any(|(other, _)| is_same(other, &name)) {
            return Err(format!("{name} is set twice"));
        }
        settings.push((name.into(), formula.value(configuration)?.map(Text::from)));
    }
    Ok(settings)
}

fn part(line: &Line) -> &str {
    line.held.number.as_deref().or(line.held.nsn.as_deref()).unwrap_or("nothing")
}

fn place(line: &Line) -> String {
    let position = line.find_number.as_ref().map(|it| format!(" at position {it}"));
    format!("for {}{}", part(line), position.unwrap_or_default())
}
