//! Which row of a list has its headings, and which columns have its numbers.

use std::cmp::Reverse;

use pdml_toolkit::identifier::{Cage, StockNumber, is_rounded, letters_and_digits};

use super::grid::Row;
use super::unreadable;
use crate::Problem;

/// How far down the headings may be.
pub(super) const SEARCHED_ROWS: usize = 30;
const SAMPLED_ROWS: usize = 300;

/// Of a row's numbers, the first kind that it has is screened.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Heading {
    /// That of our own export.
    Query,
    Stock,
    Part,
    Serial,
    Number,
    Cage,
}

/// Without case, punctuation, a plural's S, or an ending that only says "number" or "code".
const SPELLINGS: [(Heading, &str); 6] = [
    (Heading::Query, "QUERY"),
    (Heading::Stock, "NSN NIIN NSNNIIN NIINNSN NSNLSN NNO FSN STOCK# NATIONALSTOCK# NATOSTOCK#"),
    (
        Heading::Part,
        "PART PN MPN PARTID REFERENCE# MFRPART MFGPART MANUFACTURERPART MANUFACTURERSPART MFRPN \
         MFGPN OEMPART MATERIAL# ARTICLE#",
    ),
    (Heading::Serial, "SERIAL SN TAIL#"),
    (Heading::Number, "NUMBER IDENTIFIER"),
    (Heading::Cage, "CAGE CAGEC NCAGE FSCM NSCM MFRCAGE MFGCAGE MANUFACTURERCAGE MANUFACTURER#"),
];
const ENDINGS: [&str; 7] = ["NUMBER", "NUM", "NBR", "NO", "NR", "CODE", "CD"];

#[derive(Default)]
pub(super) struct Layout {
    /// The position of the row of headings.
    pub headings: Option<usize>,
    /// The columns that have numbers, the best first, and whether the CAGE code goes with each.
    pub numbers: Vec<(usize, bool)>,
    pub cage: Option<usize>,
}

impl Heading {
    /// With whether the cell says just that. `Old NSN` does not.
    pub fn of(cell: &str) -> Option<(Self, bool)> {
        if cell.len() > 60 {
            return None;
        }
        let whole = letters_and_digits(cell);
        let spells = |key: &str, spelling: &str| {
            // `#` marks a word that names a number only with an ending.
            let (stem, needs_ending) = (spelling.trim_end_matches('#'), spelling.ends_with('#'));
            let ending = key.strip_prefix(stem).map(|rest| rest.strip_suffix('S').unwrap_or(rest));
            ending.is_some_and(|ending| {
                ENDINGS.contains(&ending)
                    || ending.is_empty() && (!needs_ending || cell.contains('#'))
            })
        };
        let known = |key: &str| {
            let mut all = SPELLINGS.iter();
            all.find(|(_, it)| it.split_whitespace().any(|it| spells(key, it))).map(|it| it.0)
        };
        let words = cell.split(|c: char| !c.is_alphanumeric()).map(str::to_uppercase);
        let mut telling = words.filter(|word| ["NSN", "NIIN", "CAGE", "PN"].contains(&&**word));
        let loose = || {
            let part = ["PARTNUMBER", "PARTNO"].iter().any(|it| whole.ends_with(it));
            telling.next().and_then(|word| known(&word)).or(part.then_some(Self::Part))
        };
        let sure = known(&whole).map(|heading| (heading, true));
        sure.or_else(|| Some(loose).filter(|_| !is_number(cell))?().map(|heading| (heading, false)))
    }
}

impl Layout {
    /// `chosen` is a heading, or a column's letter or number.
    pub fn of(rows: &[Row], chosen: Option<&str>) -> Result<Self, Problem> {
        let headings = known_headings(rows).or_else(|| other_headings(rows));
        let titles = headings.map(|at| &rows[at]);
        let body = &rows[headings.map_or(0, |at| at + 1)..];
        let body = &body[..body.len().min(SAMPLED_ROWS)];
        let cells = titles.into_iter().flat_map(|row| row.cells.iter().enumerate());
        let mut known: Vec<(bool, Heading, usize)> = cells
            .filter_map(|(at, cell)| Heading::of(cell).map(|(kind, sure)| (!sure, kind, at)))
            .collect();
        known.sort_unstable();
        let cage = known.iter().find(|it| it.1 == Heading::Cage).map(|it| it.2);
        known.retain(|it| it.1 != Heading::Cage);
        // Beside a plain heading, `Old NSN` is another number. Our own export has all in `query`.
        let best = known.first().copied();
        known
            .retain(|it| best.is_some_and(|best| best == *it || !it.0 && best.1 != Heading::Query));

        let only = match chosen {
            Some(name) => Some(named(name, titles, rows)?),
            None if known.is_empty() => Some(likeliest(body, cage)),
            None => None,
        };
        let Some(only) = only else {
            let takes_cage = |kind| matches!(kind, Heading::Part | Heading::Number);
            let numbers = known.iter().map(|it| (it.2, takes_cage(it.1))).collect();
            return Ok(Self { headings, numbers, cage });
        };
        let is_part = share(body, only, is_nsn) < 50;
        let beside = [only.checked_sub(1), Some(only + 1)].into_iter().flatten();
        let guess = || beside.filter(|_| known.is_empty()).find(|at| is_cage_column(body, *at));
        Ok(Self { headings, numbers: vec![(only, is_part)], cage: cage.or_else(guess) })
    }
}

/// The row with the most known headings. A title such as `NSN list` has fewer, or none for sure.
fn known_headings(rows: &[Row]) -> Option<usize> {
    let merit = |row: &Row| {
        let (width, numbers) =
            (row.filled().count(), row.filled().filter(|it| is_number(it)).count());
        let known = row.filled().filter_map(Heading::of).filter(|(_, sure)| *sure || width > 1);
        let merit: usize = known.map(|(_, sure)| 1 + usize::from(sure)).sum();
        (merit > 0 && numbers * 2 < width && !row.filled().any(is_nsn)).then_some((merit, width))
    };
    let rated = rows.iter().take(SEARCHED_ROWS).enumerate();
    let best = rated.filter_map(|(at, row)| Some((merit(row)?, Reverse(at)))).max();
    best.map(|(_, Reverse(at))| at)
}

/// Headings in another language: the first full row, if it has no digit and the next has. A lone
/// word is screened, since it may be a part number.
fn other_headings(rows: &[Row]) -> Option<usize> {
    let has_digit = |row: &Row| row.filled().any(|it| it.contains(|c: char| c.is_ascii_digit()));
    let (at, row) =
        rows.iter().take(SEARCHED_ROWS).enumerate().find(|it| it.1.filled().count() > 1)?;
    let is_first =
        rows[..at].iter().all(|above| !above.filled().any(|it| is_number(it) && !it.contains(' ')));
    (is_first && !has_digit(row) && has_digit(rows.get(at + 1)?)).then_some(at)
}

fn named(name: &str, titles: Option<&Row>, rows: &[Row]) -> Result<usize, Problem> {
    let width = rows.iter().map(|row| row.cells.len()).max().unwrap_or(0);
    let is_it = |cell: &pdml_toolkit::Text| cell.to_lowercase() == name.to_lowercase();
    let by_heading = titles.and_then(|row| row.cells.iter().position(is_it));
    let by_letter = || (0..width).find(|at| letter(*at).eq_ignore_ascii_case(name));
    let by_number = || name.parse::<usize>().ok()?.checked_sub(1).filter(|at| *at < width);
    by_heading.or_else(by_letter).or_else(by_number).ok_or_else(|| {
        let last = letter(width.saturating_sub(1));
        unreadable(format!("the list has no column “{name}”. Give a heading, or A to {last}"))
    })
}

/// As a spreadsheet names the column.
pub(super) fn letter(column: usize) -> String {
    let letters = [(column / 26).checked_sub(1), Some(column % 26)].into_iter().flatten();
    letters.filter_map(|at| ('A'..='Z').nth(at)).collect()
}

/// The column that looks most like numbers to look up, and of equals the first.
fn likeliest(rows: &[Row], cage: Option<usize>) -> usize {
    let width = rows.iter().map(|row| row.cells.len()).max().unwrap_or(0);
    let merit = |at: &usize| {
        let is_terse = |cell: &str| is_number(cell) && !cell.contains(' ');
        let merit =
            share(rows, *at, is_nsn) + share(rows, *at, is_number) + share(rows, *at, is_terse);
        let is_filled = rows.iter().any(|row| !row.cell(*at).is_empty());
        // In steps, so that a few odd cells do not decide.
        ((merit + 25) / if is_cage_column(rows, *at) { 100 } else { 50 }, is_filled, Reverse(*at))
    };
    (0..width).filter(|at| Some(*at) != cage).max_by_key(merit).unwrap_or(0)
}

/// In per cent.
fn share(rows: &[Row], column: usize, holds: impl Fn(&str) -> bool) -> usize {
    100 * rows.iter().filter(|row| holds(row.cell(column))).count() / rows.len().max(1)
}

fn is_cage_column(rows: &[Row], column: usize) -> bool {
    let may_be = |cell: &str| cell.is_empty() || cell.len() >= 3 && Cage::parse(cell).is_ok();
    share(rows, column, may_be) >= 90 && share(rows, column, is_cage) >= 50
}

pub(super) fn is_cage(cell: &str) -> bool {
    cell.len() == 5 && is_number(cell) && Cage::parse(cell).is_ok()
}

/// A whole stock number, or what a spreadsheet has left of one.
pub(super) fn is_nsn(cell: &str) -> bool {
    let is_whole = |number: StockNumber| !number.is_local() && number.class().is_some();
    is_rounded(cell) || cell.len() >= 13 && StockNumber::parse(cell).is_ok_and(is_whole)
}

/// Not a count, a price, a date or a sentence.
pub(super) fn is_number(cell: &str) -> bool {
    let shape: String =
        cell.chars().take(50).map(|c| if c.is_ascii_digit() { '9' } else { c }).collect();
    let is_amount = (shape.ends_with(".99") || shape.ends_with(",99"))
        && shape.chars().all(|c| "9.,$€£ ".contains(c));
    let is_date = ["9999-99-99", "99.99.9999"].contains(&&*shape)
        || shape.ends_with("/9999") && shape.matches('/').count() == 2;
    (4..=40).contains(&shape.len())
        && shape.contains('9')
        && shape.matches(' ').count() <= 3
        && !(is_amount || is_date)
}
