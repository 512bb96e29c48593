//! What an overview is built of. Each block draws itself as HTML, and has a plain text form too.

use askama::Template;
use pdml_toolkit::access::PartRef;
use pdml_toolkit::codes;

use crate::authority::{Grant, Standing};
use crate::web::links::Address;

/// A run of text, and the sites that stated it.
#[derive(Debug, Clone, Default, PartialEq, Eq, Template)]
#[template(path = "blocks/line.html")]
pub(crate) struct Line {
    pub pieces: Vec<Piece>,
    pub sites: Vec<String>,
    /// Of those of its sites that hold the master or a copy of what it says.
    pub standings: Vec<(String, Standing)>,
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub(crate) struct Piece {
    pub text: String,
    /// Its CSS class; empty for plain text.
    pub class: &'static str,
    pub href: Option<String>,
}

/// A label and its values.
#[derive(Debug, Clone)]
pub(crate) struct Fact {
    pub label: &'static str,
    pub values: Vec<Line>,
}

#[derive(Debug, Clone, Default, Template)]
#[template(path = "blocks/facts.html")]
pub(crate) struct Facts(pub Vec<Fact>);

/// A cell holds any number of lines.
pub(crate) type Cell = Vec<Line>;

#[derive(Debug, Clone, Template)]
#[template(path = "blocks/table.html")]
pub(crate) struct Table {
    pub title: &'static str,
    pub columns: Vec<&'static str>,
    pub rows: Vec<Vec<Cell>>,
    pub note: Option<String>,
}

impl Line {
    fn with(mut self, text: impl AsRef<str>, class: &'static str, href: Option<String>) -> Self {
        let text = text.as_ref();
        self.pieces.extend((!text.is_empty()).then(|| Piece {
            text: text.to_owned(),
            class,
            href,
        }));
        self
    }

    pub fn text(self, text: impl AsRef<str>) -> Self {
        self.with(text, "", None)
    }

    pub fn number(self, number: impl AsRef<str>) -> Self {
        self.with(number, "number", None)
    }

    pub fn aside(self, text: impl AsRef<str>) -> Self {
        self.with(text, "meaning", None)
    }

    /// Something that the reader must not miss.
    pub fn flag(self, text: impl AsRef<str>) -> Self {
        self.with(text, "flag", None)
    }

    pub fn link(self, text: impl AsRef<str>, href: String) -> Self {
        self.with(text, "", Some(href))
    }

    pub fn number_link(self, number: impl AsRef<str>, href: String) -> Self {
        self.with(number, "number", Some(href))
    }

    /// A code of the named list, with its meaning.
    pub fn code(self, list: &str, code: &str) -> Self {
        self.number(code).aside(codes::meaning(list, code).unwrap_or_default())
    }

    pub fn issuer(self, cage: Option<&str>) -> Self {
        self.aside(cage.map(|cage| format!("CAGE\u{A0}{cage}")).unwrap_or_default())
    }

    pub fn part(self, part: &PartRef) -> Self {
        self.number_link(&part.number, Address::of_part(part).page()).issuer(part.cage.as_deref())
    }

    pub fn by(mut self, sites: &[impl AsRef<str>]) -> Self {
        self.sites.extend(sites.iter().map(|site| site.as_ref().to_owned()));
        self
    }

    pub fn by_one(self, site: &str, standing: Standing) -> Self {
        self.by(&[site]).standing(&[(site.to_owned(), standing)])
    }

    /// Tells the master from the copies, among the sites that it has so far.
    pub fn under(self, grant: Option<&Grant>) -> Self {
        let each = self.sites.iter().map(|site| (site.clone(), Standing::of(site, grant)));
        Self { standings: each.collect(), ..self }
    }

    /// Where its sites stand under different grants.
    pub fn standing(self, standings: &[(String, Standing)]) -> Self {
        Self { standings: standings.to_vec(), ..self }
    }

    /// Its sites, the master first.
    pub fn ranked_sites(&self) -> Vec<(&str, Standing)> {
        let standing = |site: &str| {
            let found = self.standings.iter().find(|(own, _)| own == site);
            found.map(|(_, standing)| standing.clone()).unwrap_or_default()
        };
        let mut sites: Vec<_> = self.sites.iter().map(|it| (it.as_str(), standing(it))).collect();
        sites.sort_by_key(|(_, standing)| *standing != Standing::Master);
        sites
    }

    pub fn is_masters(&self) -> bool {
        self.standings.iter().any(|(_, standing)| *standing == Standing::Master)
    }

    pub fn is_empty(&self) -> bool {
        self.pieces.is_empty() && self.sites.is_empty()
    }
}

pub(crate) fn line() -> Line {
    Line::default()
}

/// A cell of plain text, if there is any.
pub(crate) fn plain(text: Option<impl AsRef<str>>) -> Cell {
    text.map(|text| line().text(text)).into_iter().collect()
}

/// How many of `count` are left out where only `most` are shown, if any are.
pub(crate) fn beyond(most: usize, count: usize) -> Option<usize> {
    count.checked_sub(most).filter(|more| *more > 0)
}

pub(crate) fn capitalised(text: &str) -> String {
    let mut letters = text.chars();
    letters.next().into_iter().flat_map(char::to_uppercase).chain(letters).collect()
}

pub(crate) fn counted(count: usize, noun: &str) -> String {
    format!("{} {noun}{}", with_thousands(&count.to_string()), if count == 1 { "" } else { "s" })
}

/// Marks the thousands in an exact decimal, which is never read as a floating-point number.
pub(crate) fn with_thousands(number: &str) -> String {
    let whole = number.split('.').next().unwrap_or_default();
    let mut marked = number.to_owned();
    if whole.bytes().all(|byte| byte.is_ascii_digit()) {
        (1..whole.len()).rev().skip(2).step_by(3).for_each(|at| marked.insert(at, ','));
    }
    marked
}

impl Facts {
    /// Adds a fact, unless it has no values. The master's come first.
    pub fn add(&mut self, label: &'static str, values: impl IntoIterator<Item = Line>) {
        let mut values: Vec<Line> = values.into_iter().filter(|value| !value.is_empty()).collect();
        values.sort_by_key(|value| !value.is_masters());
        self.0.extend((!values.is_empty()).then_some(Fact { label, values }));
    }
}

impl Table {
    /// `None` if there are no rows. A column with nothing in it is left out.
    pub fn new<const N: usize>(
        title: &'static str,
        columns: [&'static str; N],
        rows: impl IntoIterator<Item = [Cell; N]>,
    ) -> Option<Self> {
        let mut rows: Vec<[Cell; N]> = rows.into_iter().collect();
        rows.iter_mut().flatten().for_each(|cell| cell.retain(|line| !line.is_empty()));
        let used: Vec<usize> =
            (0..N).filter(|column| rows.iter().any(|row| !row[*column].is_empty())).collect();
        let rows: Vec<Vec<Cell>> = rows
            .into_iter()
            .map(|mut row| used.iter().map(|column| std::mem::take(&mut row[*column])).collect())
            .collect();
        let columns = used.iter().map(|column| columns[*column]).collect();
        (!rows.is_empty()).then_some(Self { title, columns, rows, note: None })
    }
}

#[cfg(test)]
mod tests {
    use super::with_thousands;

    #[test]
    fn thousands_are_marked_in_plain_decimals_only() {
        for (number, marked) in [
            ("127", "127"),
            ("1127", "1,127"),
            ("1234567.8912", "1,234,567.8912"),
            ("123456", "123,456"),
            ("1E12345", "1E12345"),
            (".5", ".5"),
        ] {
            assert_eq!(with_thousands(number), marked);
        }
    }
}
