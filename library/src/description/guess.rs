//! A description for a table that has none.

use pdml_toolkit::marking::Marking;

use super::cells::{cell, is_quantity};
use super::columns::groups;
use super::header::header;
use super::{
    Description, FamilyDescription, Grid, OtherColumns, PropertyDescription, TableDescription,
    Words,
};
use crate::model::word;

const SIZE_WORDS: &str = "bore diameter dia length width thickness height pitch radius od";

/// The headers of the columns that hold numbers.
fn measured(grid: &Grid) -> Vec<&str> {
    let Some((headers, rows)) = grid.split_first() else { return Vec::new() };
    let holds_numbers = |(at, text): &(usize, &String)| {
        let (name, unit) = header(text);
        let cells: Vec<String> =
            rows.iter().take(200).filter_map(|row| cell(row.get(*at)?)).collect();
        let numbers = cells.iter().filter(|it| is_quantity(it, &unit)).count();
        name.chars().any(char::is_alphabetic) && numbers * 5 > cells.len() * 4
    };
    headers.iter().enumerate().filter(holds_numbers).map(|it| it.1.as_str()).collect()
}

/// Whether it has headers, and a column of numbers.
pub fn may_be_family(grid: &Grid) -> bool {
    !measured(grid).is_empty()
}

/// Whether its headers say so: two columns of numbers are sizes, or one is and another has a unit,
/// or the first is `Size`.
pub fn is_table_of_sizes(grid: &Grid) -> bool {
    let measured = measured(grid);
    let is_size = |text: &&&str| {
        let (name, unit) = header(text.split_once(':').map_or(text, |it| it.1));
        let mut words = name.split(|c: char| !c.is_alphanumeric());
        ["mm", "in", "cm"].contains(&unit.as_str())
            || name.eq_ignore_ascii_case("d")
            || words.any(|word| SIZE_WORDS.split(' ').any(|it| it.eq_ignore_ascii_case(word)))
    };
    let sizes = measured.iter().filter(is_size).count();
    let with_units = measured.iter().filter(|it| !header(it).1.is_empty()).count();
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
    let own = headers.iter().filter(|it| !is_marking(it)).map(|text| {
        let own = text.split_once(':').filter(|it| groups.contains(&it.0.trim()));
        header(own.map_or(text, |it| it.1))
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
    for (name, unit) in headers {
        let twins = || headers.iter().filter(|it| it.0 == *name && it.1 != *unit);
        let full = format!("{name} {unit}").trim_end().to_owned();
        let code = word(if twins().next().is_some() { &full } else { name });
        // A twin without a unit has nothing but the name to go by.
        let name = if twins().any(|it| it.1.is_empty()) { full } else { name.clone() };
        if properties.iter().all(|it| it.code != code) {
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
