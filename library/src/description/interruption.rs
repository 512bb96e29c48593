//! A second header or row of units, below which a table's columns mean something else.

use std::collections::BTreeSet;

use super::cells::{cell, is_quantity, usual_unit};
use super::header::header;
use crate::measure::Unit;
use crate::measure::signs::are_one_unit;

#[derive(PartialEq, Eq)]
pub(super) enum Interruption {
    /// It says what the headers do.
    Repeat,
    Header,
    Units,
}

/// Each row that is no part but speaks of the columns, by its place among the rows.
pub(super) fn interruptions(
    headers: &[String],
    rows: &[Vec<String>],
) -> Vec<(usize, Interruption)> {
    let said: Vec<(String, String)> = headers.iter().map(|it| header(it)).collect();
    let names: BTreeSet<String> = said.iter().map(|it| it.0.to_lowercase()).collect();
    let holds_numbers = |at: usize| {
        let cells: Vec<String> =
            rows.iter().filter_map(|row| cell(row.get(at)?)).take(200).collect();
        cells.iter().filter(|it| is_quantity(it, &said[at].1)).count() * 2 >= cells.len().max(1)
    };
    let numeric: Vec<bool> = (0..headers.len()).map(holds_numbers).collect();
    let kind = |row: &[String]| {
        let is_figure =
            |it: &String| it.trim_start_matches(['-', '+', '.', ' ']).starts_with(char::is_numeric);
        if row.iter().any(|it| is_figure(it) && !it.starts_with("1/m")) {
            return None;
        }
        // The marking is added to each row, whatever the row is.
        let own = row.iter().zip(headers).enumerate().filter(|it| it.1.1 != "distribution");
        let cells: Vec<(usize, String)> =
            own.filter_map(|(at, it)| Some((at, cell(it.0)?))).collect();
        let measures = || cells.iter().filter(|it| numeric[it.0]);
        // The `A` among the grades 5 and 8 is no unit.
        let is_evident = |it: &(usize, String)| it.1.len() > 1 || !said[it.0].1.is_empty();
        if measures().any(is_evident) && measures().all(|it| unit(&it.1).is_some()) {
            let agrees = |it: &(usize, String)| {
                unit(&it.1).is_some_and(|unit| are_one_unit(unit, &said[it.0].1))
            };
            // Headers such as `d` and `h` spell units too.
            if measures().all(agrees) {
                return Some(Interruption::Repeat);
            } else if !measures().all(|it| names.contains(&it.1.to_lowercase())) {
                return Some(Interruption::Units);
            }
        }
        let is_known = |it: &(usize, String)| names.contains(&header(&it.1).0.to_lowercase());
        let distinct: BTreeSet<&String> = cells.iter().map(|it| &it.1).collect();
        let is_header = distinct.len() > 1
            && (distinct.len() == headers.len() && cells.iter().all(is_known)
                || measures().next().is_some()
                    && cells.iter().any(|it| it.1.len() > 1 && is_known(it))
                || measures().any(|it| is_known(it) || !header(&it.1).1.is_empty()));
        let repeats = cells.iter().all(|it| cell(&headers[it.0]).as_ref() == Some(&it.1));
        is_header.then_some(if repeats { Interruption::Repeat } else { Interruption::Header })
    };
    rows.iter().enumerate().filter_map(|(at, row)| Some((at, kind(row)?))).collect()
}

fn unit(text: &str) -> Option<&str> {
    Some(usual_unit(text.trim_matches(['(', ')', '[', ']']))).filter(|it| Unit::read(it).is_some())
}

impl Interruption {
    /// Why the table cannot be read on. The header's number is 1.
    pub fn fault(&self, number: usize) -> Option<String> {
        let what = match self {
            Self::Repeat => return None,
            Self::Header => "is a second header",
            Self::Units => "gives units that the headers do not",
        };
        Some(format!(
            "row {number} {what}, so the rows below it may be of other columns or units. Give \
             each table a file or sheet of its own, with its units in its headers"
        ))
    }
}
