//! A column whose cells are lists, such as `10,12,16`.

use super::cells::{DecimalMark, cell, number};
use super::columns::Row;

/// What parts the values, in the whole column: beside `10,5; 12,5`, a lone `10,5` is one value.
pub(super) fn separator(
    rows: &[Row],
    at: usize,
    may_have_decimal_commas: bool,
) -> Result<char, String> {
    let lists = || rows.iter().filter_map(|(_, row)| row[at].as_deref());
    let found = [';', ','].into_iter().find(|sign| lists().any(|it| it.contains(*sign)));
    if let Some(sign) = found
        && let Some(spaced) = lists().find(|it| !it.contains(sign) && may_be_two(it))
    {
        return Err(format!(
            "\"{spaced}\" may be one number or a list. Part its values with \"{sign}\", as the \
             other lists do, or take the space out"
        ));
    }
    let with_commas = || lists().filter(|it| it.contains(','));
    let may_be_number = |text| number(text, "", Some(DecimalMark::Comma)).is_some();
    match with_commas().next() {
        Some(first)
            if found == Some(',')
                && may_have_decimal_commas
                && with_commas().all(may_be_number) =>
        {
            Err(format!(
                "\"{first}\" may be one number or a list of two. Part a list's values with \
                 semicolons, or set `decimal` in site.toml"
            ))
        }
        _ => Ok(found.unwrap_or(' ')),
    }
}

fn may_be_two(text: &str) -> bool {
    text.contains(' ') && text.chars().all(|it| it == ' ' || it.is_ascii_digit())
}

/// A row for each value, and the numbers of the rows whose lists are empty.
pub(super) fn split(rows: Vec<Row>, at: usize, separator: char) -> (Vec<Row>, Vec<usize>) {
    let (mut all, mut empty): (Vec<Row>, _) = (Vec::new(), Vec::new());
    for (number, row) in rows {
        let list = row[at].as_deref().unwrap_or_default();
        let values: Vec<String> = list.split(separator).filter_map(cell).collect();
        empty.extend(values.is_empty().then_some(number));
        for value in values {
            let mut row = row.clone();
            row[at] = Some(value);
            if all.last().is_none_or(|last| last.1 != row) {
                all.push((number, row));
            }
        }
    }
    (all, empty)
}
