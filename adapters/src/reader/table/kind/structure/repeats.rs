//! An assembly's list counts once, however often it is spelled out, and lists that differ stay apart.

use std::collections::{BTreeMap, HashMap, HashSet};
use std::ops::Range;

use super::super::{Column, quoted};
use super::entry::{Entry, Holder, Part};

/// One spelling-out of an assembly.
pub struct List<'a> {
    pub parent: &'a Part,
    /// Its entries.
    pub lines: Vec<usize>,
    /// As stated, or else given to tell it from another list of the same assembly.
    pub number: String,
}

/// The different lists among `entries`, in the order of their first lines.
pub fn lists<'a>(entries: &'a [Entry]) -> Vec<List<'a>> {
    let mut lists = Vec::new();
    let mut start = 0;
    for table in entries.chunk_by(|one, other| one.table == other.table) {
        lists.extend(spellings(entries, start..start + table.len()));
        start += table.len();
    }
    let mut by_assembly = HashMap::<_, Vec<usize>>::new();
    for (at, list) in lists.iter().enumerate() {
        let key =
            (&list.parent.number, &list.parent.revision, &list.parent.variant, list.number.clone());
        by_assembly.entry(key).or_default().push(at);
    }
    for rivals in by_assembly.into_values().filter(|rivals| rivals.len() > 1) {
        // A list with no CAGE may be that of any issuer's assembly.
        let has_all_cages = rivals.iter().all(|&at| !lists[at].parent.cage.is_empty());
        let mut by_cage = BTreeMap::<_, Vec<usize>>::new();
        for at in rivals {
            by_cage.entry(has_all_cages.then_some(&lists[at].parent.cage)).or_default().push(at);
        }
        for mut rivals in by_cage.into_values() {
            let mut seen = HashSet::new();
            rivals.retain(|&at| {
                let is_new = seen.insert(contents(entries, &lists[at].lines));
                if !is_new {
                    lists[at].lines.clear();
                }
                is_new
            });
            tell_apart(entries, &mut lists, &rivals);
        }
    }
    lists.retain(|list| !list.lines.is_empty());
    lists
}

/// What makes two lines the same. Find numbers do not: outline numbers differ at each use.
type Content<'a> = (&'a Part, &'a str, &'a str, String, [&'a str; 12]);

fn content<'a>(entry: &'a Entry) -> Content<'a> {
    use Column as C;
    let limits = [
        C::EffectiveFrom,
        C::EffectiveTo,
        C::SerialFrom,
        C::SerialTo,
        C::SerialRange,
        C::UsableOn,
        C::Length,
        C::Lots,
        C::LotFrom,
        C::LotTo,
        C::Condition,
        C::Assignments,
    ];
    let (unit, limits) =
        (entry.line.measure().to_lowercase(), limits.map(|it| entry.line.text(it)));
    (&entry.part, &entry.quantity, &entry.marking, unit, limits)
}

fn contents<'a>(entries: &'a [Entry], lines: &[usize]) -> Vec<Content<'a>> {
    let mut all: Vec<_> = lines.iter().map(|&at| content(&entries[at])).collect();
    all.sort_unstable();
    all
}

fn tell_apart(entries: &[Entry], lists: &mut [List], rivals: &[usize]) {
    if rivals.len() < 2 {
        return;
    }
    let first = |list: &List| &entries[list.lines[0]];
    let mut tables = HashMap::<_, usize>::new();
    for &at in rivals {
        *tables.entry(first(&lists[at]).table).or_default() += 1;
    }
    let earliest = first(&lists[rivals[0]]).line.place();
    for &at in rivals {
        let (entry, list) = (first(&lists[at]), &mut lists[at]);
        let place = entry.line.place();
        let row = place.row.filter(|_| tables[&entry.table] > 1).map(|row| format!("row {row}"));
        let stated = Some(std::mem::take(&mut list.number)).filter(|it| !it.is_empty());
        let words = [stated, Some(place.file), place.sheet, row];
        list.number = words.into_iter().flatten().collect::<Vec<_>>().join(", ");
        if at != rivals[0] {
            entry.line.warn(format!(
                "the list of {} that begins here differs from the one at {earliest}. They were \
                 kept as two lists, and not added up. Correct one, or give them revisions",
                quoted(&list.parent.number)
            ));
        }
    }
}

/// The lists that one table spells out.
fn spellings<'a>(entries: &'a [Entry], range: Range<usize>) -> Vec<List<'a>> {
    #[derive(PartialEq, Eq, Hash, Clone, Copy)]
    enum Occasion {
        Under(usize),
        Level(Option<usize>),
        Section(usize),
    }
    let table = entries[range.start].line.table;
    let uses = uses_above(entries, range.clone());
    let mut places = HashMap::new();
    let mut lists: Vec<List> = Vec::new();
    let mut open_to_more = Vec::new();
    for (at, entry) in range.clone().zip(&entries[range.clone()]) {
        let (parent, occasion) = match (&entry.holder, &uses) {
            (Holder::Entry(above), _) => (&entries[*above].part, Occasion::Under(*above)),
            (Holder::Named(part), _) if !table.columns.contains_key(&Column::Parent) => {
                (part, Occasion::Section(table.section(entry.line.row)))
            }
            (Holder::Named(part), Some(uses)) => {
                (part, uses.get(&at).map_or(Occasion::Level(None), |&above| Occasion::Under(above)))
            }
            (Holder::Named(part), None) => (part, Occasion::Level(entry.level())),
            _ => continue,
        };
        let number = entry.line.identifier(Column::PartsList);
        let place = *places.entry((parent, occasion, number.clone())).or_insert(lists.len());
        if place == lists.len() {
            lists.push(List { parent, lines: Vec::new(), number });
            let is_nested = table.has(Column::Level) && uses.is_some();
            let is_named = matches!(entry.holder, Holder::Named(_));
            open_to_more
                .push(is_named && table.columns.contains_key(&Column::Parent) && !is_nested);
        }
        lists[place].lines.push(at);
    }
    if uses.is_none() {
        undo_copies(entries, range, &mut lists);
    }
    // Where nothing shows that a list ended, lines for other parts go on with it.
    let mut firsts = HashMap::new();
    for at in (0..lists.len()).filter(|&at| open_to_more[at]) {
        let parts: HashSet<_> = lists[at].lines.iter().map(|&line| &entries[line].part).collect();
        let key = (lists[at].parent, lists[at].number.clone());
        let (first, known) = firsts.entry(key).or_insert_with(|| (at, parts.clone()));
        if parts.is_disjoint(known) {
            known.extend(parts);
            let lines = std::mem::take(&mut lists[at].lines);
            lists[*first].lines.extend(lines);
        }
    }
    lists.retain(|list| !list.lines.is_empty());
    lists
}

/// For a table that names parents in the order of an indented list: the use of its parent that
/// each entry follows. `None` if the table has another order.
fn uses_above(entries: &[Entry], range: Range<usize>) -> Option<HashMap<usize, usize>> {
    let is_line = |entry: &&Entry| matches!(entry.holder, Holder::Named(_));
    let children: HashSet<_> =
        entries[range.clone()].iter().filter(is_line).map(|it| &it.part.number).collect();
    let (mut open, mut uses) = (Vec::<usize>::new(), HashMap::new());
    for at in range {
        let Holder::Named(parent) = &entries[at].holder else { continue };
        while open.pop_if(|above| entries[*above].part.number != parent.number).is_some() {}
        match open.last() {
            Some(&above) => {
                let levels = entries[above].level().zip(entries[at].level());
                if levels.is_some_and(|(above, own)| above + 1 != own) {
                    return None;
                }
                uses.insert(at, above);
            }
            None if children.contains(&parent.number) => return None,
            None => {}
        }
        open.push(at);
    }
    Some(uses)
}

/// In a tree that is sorted by level, an assembly with two uses on one level has each line twice.
fn undo_copies(entries: &[Entry], range: Range<usize>, lists: &mut [List]) {
    let mut uses = HashMap::<_, usize>::new();
    for entry in &entries[range] {
        if let Some(level) = entry.level() {
            *uses.entry((&entry.part.number, level + 1)).or_default() += 1;
        }
    }
    for list in lists {
        let level = entries[list.lines[0]].level();
        let copies = level.and_then(|level| uses.get(&(&list.parent.number, level)));
        let Some(&copies) = copies.filter(|&&copies| copies > 1) else { continue };
        let key = |at: usize| (content(&entries[at]), entries[at].line.text(Column::FindNumber));
        let mut counts = HashMap::<_, usize>::new();
        for &at in &list.lines {
            *counts.entry(key(at)).or_default() += 1;
        }
        if counts.values().all(|count| count.is_multiple_of(copies)) {
            list.lines.retain(|&at| {
                let count = counts.entry(key(at)).or_default();
                *count -= 1;
                (*count + 1).is_multiple_of(copies)
            });
        }
    }
}
