//! A description for a table that has none.

use pdml_toolkit::marking::Marking;

use super::cells::{cell, common_unit, is_quantity};
use super::columns::groups;
use super::header::header;
use super::interruption::{Interruption, interruptions};
use super::{
    Description, FamilyDescription, Grid, OtherColumns, PropertyDescription, TableDescription,
    Words,
};
use crate::model::word;
use crate::naming::spelt_out;

const SIZE_WORDS: &str = "bore diameter dia length width thickness height pitch radius od";

/// The name and unit of each column that holds numbers, down to any second header.
fn measured(grid: &Grid) -> Vec<(String, String)> {
    let Some((headers, rows)) = grid.split_first() else { return Vec::new() };
    let rows = &rows[..rows.len().min(200)];
    let interruptions = interruptions(headers, rows);
    let end = interruptions.iter().find(|it| it.0 > 0 || it.1 == Interruption::Header);
    let rows = &rows[..end.map_or(rows.len(), |it| it.0)];
    let measure = |(at, text): (usize, &String)| {
        let cells = cells(rows, at);
        let (name, unit) = name_and_unit(text.split_once(':').map_or(text, |it| it.1), &cells);
        let numbers = cells.iter().filter(|it| is_quantity(it, &unit)).count();
        (text.chars().any(char::is_alphabetic) && numbers * 5 > cells.len() * 4)
            .then_some((name, unit))
    };
    headers.iter().enumerate().filter_map(measure).collect()
}

fn cells(rows: &[Vec<String>], at: usize) -> Vec<String> {
    rows.iter().filter_map(|row| cell(row.get(at)?)).collect()
}

/// The unit is the header's, or else that of every cell.
fn name_and_unit(text: &str, cells: &[String]) -> (String, String) {
    let (name, unit) = header(text);
    let of_cells = unit.is_empty().then(|| common_unit(cells)).flatten();
    (name, of_cells.map_or(unit, str::to_owned))
}

/// Whether it has headers, and a column of numbers.
pub fn may_be_family(grid: &Grid) -> bool {
    !measured(grid).is_empty()
}

/// Whether its headers say so: two columns of numbers are sizes, or one is and another has a unit,
/// or the first is `Size`.
pub fn is_table_of_sizes(grid: &Grid) -> bool {
    let measured = measured(grid);
    let is_size = |(name, unit): &&(String, String)| {
        let mut words = name.split(|c: char| !c.is_alphanumeric());
        ["mm", "in", "cm"].contains(&unit.as_str())
            || name.eq_ignore_ascii_case("d")
            || words.any(|word| SIZE_WORDS.split(' ').any(|it| it.eq_ignore_ascii_case(word)))
    };
    let sizes = measured.iter().filter(is_size).count();
    let with_units = measured.iter().filter(|it| !it.1.is_empty()).count();
    let first = grid.first().and_then(|row| row.first());
    let is_sized = first.is_some_and(|it| it.trim().eq_ignore_ascii_case("size"));
    // `a,b,c,d` has one such name by chance, and a list of cuts may have a length.
    measured.len() > 1 && (sizes > 1 || is_sized || sizes == 1 && with_units > 1)
}

/// A family named after the file, with its columns as properties. Where headers come in groups,
/// such as `SKT:d` and `NTB:d`, each group is a family below it.
pub fn guess(file: &str, grid: &Grid) -> Description {
    let base = file.rsplit(['/', '\\']).next().unwrap_or(file);
    let stem = base.rsplit_once('.').map_or(base, |it| it.0);
    let headers = grid.first().map_or(&[][..], |it| it);
    let groups = groups(headers);
    let own = headers.iter().enumerate().filter(|it| !is_marking(it.1)).map(|(at, text)| {
        let own = text.split_once(':').filter(|it| groups.contains(&it.0.trim()));
        name_and_unit(own.map_or(text, |it| it.1), &cells(&grid[1..], at))
    });
    let properties = properties(&own.filter(|it| !it.0.is_empty()).collect::<Vec<_>>());
    let table = |group: Option<&str>| TableDescription {
        file: Some(base.to_owned()),
        group: group.map(str::to_owned),
        other_columns: Some(OtherColumns::Read),
        ..TableDescription::default()
    };
    let family = |code: &str, name: &str| FamilyDescription {
        code: code.to_owned(),
        name: Some(Words::Plain(name.replace('_', " "))),
        ..FamilyDescription::default()
    };
    let mut families =
        vec![FamilyDescription { properties, distribution: marking(grid), ..family(stem, stem) }];
    if groups.len() < 2 {
        families[0].tables.push(table(None));
    } else {
        families.extend(groups.iter().map(|group| FamilyDescription {
            parent: Some(stem.to_owned()),
            synonyms: vec![(*group).to_owned()],
            tables: vec![table(Some(group))],
            ..family(&format!("{stem}_{group}"), &format!("{stem}, {group}"))
        }));
    }
    Description { families, ..Description::default() }
}

/// One for each name and unit. `Bore (mm)` and `Bore (in)` have their units in their codes.
fn properties(headers: &[(String, String)]) -> Vec<PropertyDescription> {
    let mut properties: Vec<PropertyDescription> = Vec::new();
    for (at, own @ (name, unit)) in headers.iter().enumerate() {
        if headers[..at].contains(own) {
            continue;
        }
        let twins = || headers.iter().filter(|it| it.0 == *name && it.1 != *unit);
        let full = format!("{name} {unit}").trim_end().to_owned();
        let code = word(&spelt_out(if twins().next().is_some() { &full } else { name }));
        let numbered = (2..=headers.len() + 1).map(|it| format!("{code}_{it}"));
        let is_free = |code: &String| properties.iter().all(|it| it.code != *code);
        let code = [code.clone()].into_iter().chain(numbered).find(is_free);
        // A twin without a unit has nothing but the name to go by.
        let name = if twins().any(|it| it.1.is_empty()) { full } else { name.clone() };
        if let Some(code) = code {
            properties.push(PropertyDescription {
                code,
                name: Some(Words::Plain(name)),
                unit: Some(unit.clone()).filter(|it| !it.is_empty()),
                ..PropertyDescription::default()
            });
        }
    }
    properties
}

fn is_marking(header: &str) -> bool {
    header.trim().eq_ignore_ascii_case("distribution")
}

/// The family's name and columns come from the file, so they are no more open than its most open row.
fn marking(grid: &Grid) -> Option<String> {
    let (headers, rows) = grid.split_first()?;
    let at = headers.iter().position(|it| is_marking(it))?;
    let all = || rows.iter().filter_map(|row| row.get(at)).map(|it| it.trim());
    // A row without a statement takes the site's, as the family would.
    let restrictions = |text: &str| Marking::read(text).without(Marking::read("")).strictness();
    let least = all().min_by_key(|it| restrictions(it))?;
    let is_whole = restrictions(least) > 0 || all().all(|it| it == least);
    (is_whole && !least.is_empty()).then(|| least.to_owned())
}
