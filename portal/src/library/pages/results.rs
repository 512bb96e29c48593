//! One page of a selection's rows, and the parts that were left out.

use askama::Template;
use pdml_library::selection::{Form, LeftOut, Row, Selection};

use super::{fields, wording};
use crate::Problem;
use crate::library::asked::{Asked, id_of};
use crate::library::write::summary;
use crate::library::{FAMILY_PAGE, PARTS_API};
use crate::overview::{capitalised, counted};

const ROWS: usize = 50;
const COLUMNS: usize = 40;
const LEFT_OUT_NAMED: usize = 30;

#[derive(Template)]
#[template(path = "library/results.html")]
pub(super) struct Results<'a> {
    summary: String,
    notes: &'a [String],
    left_out: Vec<Omission<'a>>,
    headers: Vec<Header>,
    has_families: bool,
    rows: Vec<Line<'a>>,
    /// For the form that compares rows.
    hidden: Vec<(String, String)>,
    /// Which rows these are, and the ways to the others.
    pager: Option<(String, Vec<(&'static str, String)>)>,
    /// How many the table has no room for.
    more_columns: usize,
    downloads: Vec<(&'static str, String)>,
}

struct Header {
    title: String,
    unit: String,
    is_numeric: bool,
    href: String,
    /// For `aria-sort`.
    order: Option<&'static str>,
}

struct Line<'a> {
    row: &'a Row<'a>,
    id: String,
    href: String,
    family: &'a str,
    /// Each with whether it is a number.
    cells: Vec<(String, bool)>,
}

struct Omission<'a> {
    is_ruled_out: bool,
    heading: String,
    reason: &'a str,
    parts: Vec<(&'a str, String)>,
    more: usize,
}

impl<'a> Results<'a> {
    pub fn new(
        form: &Form<'a>,
        selection: &'a Selection<'a>,
        asked: &Asked,
        is_complete: bool,
    ) -> Result<Self, Problem> {
        let page = asked.get("page").map_or(Some(1), |it| it.parse().ok().filter(|it| *it > 0));
        let page: usize =
            page.ok_or_else(|| Problem::InvalidRequest("page= takes a number from 1".to_owned()))?;
        let (count, unpaged) = (selection.rows.len(), asked.without(&["page"]));
        let last = count.div_ceil(ROWS).max(1);
        let page = page.min(last);
        let (start, end) = ((page - 1) * ROWS, count.min(page * ROWS));
        let ways = [
            ("First", 1),
            ("Previous", (page - 1).max(1)),
            ("Next", last.min(page + 1)),
            ("Last", last),
        ];
        let ways = ways.into_iter().filter(|it| it.1 != page);
        let ways = ways.map(|(title, to)| {
            (title, unpaged.at(FAMILY_PAGE, &[("page", &to.to_string())]) + "#parts")
        });

        let mut shown = selection.shown();
        let more_columns = shown.len().saturating_sub(COLUMNS);
        shown.truncate(COLUMNS);
        let header = |key: &str, title: String, unit: &str, is_numeric: bool| {
            let falling = format!("-{key}");
            let (order, next) = match asked.get("sort") {
                Some(sort) if sort == key => (Some("ascending"), falling.as_str()),
                Some(sort) if sort == falling => (Some("descending"), key),
                _ => (None, key),
            };
            let href = unpaged.without(&["sort"]).at(FAMILY_PAGE, &[("sort", next)]) + "#parts";
            Header {
                title: capitalised_word(&title),
                unit: unit.to_owned(),
                is_numeric,
                href,
                order,
            }
        };
        let headers = shown.iter().map(|at| {
            let column = &selection.columns[*at];
            header(
                &column.key,
                selection.title_of(*at, &asked.language),
                &column.unit,
                column.is_numeric(),
            )
        });
        let line = |row: &'a Row<'a>| Line {
            row,
            id: id_of(row.part),
            href: asked.part_page(row.part),
            family: form.library.families.get(&row.parts.family).map_or("", |it| asked.name_of(it)),
            cells: (shown.iter().map(|at| (row.value(*at), &selection.columns[*at])))
                .map(|(value, column)| {
                    (
                        value.map(|it| wording(it, column, &asked.language)).unwrap_or_default(),
                        column.is_numeric(),
                    )
                })
                .collect(),
        };
        let file = |format| {
            let more = [("format", format), ("partial", "true")];
            unpaged.at(PARTS_API, &more[..if is_complete { 1 } else { 2 }])
        };
        Ok(Self {
            summary: summary(selection),
            notes: &selection.notes,
            left_out: selection.left_out.iter().map(|it| Omission::of(it, asked)).collect(),
            headers: [header("part", "Part".to_owned(), "", false)]
                .into_iter()
                .chain(headers)
                .collect(),
            has_families: form.families_with_parts() > 1,
            rows: selection.rows[start..end].iter().map(line).collect(),
            hidden: fields::hidden(&asked.context(), |_| true),
            pager: (last > 1)
                .then(|| (format!("Parts {} to {end} of {count}", start + 1), ways.collect())),
            more_columns,
            downloads: vec![("CSV", file("csv")), ("XLSX", file("xlsx"))],
        })
    }
}

/// A symbol such as `d` or `da` keeps its case.
pub(super) fn capitalised_word(title: &str) -> String {
    let is_word = title.chars().take(4).filter(|it| it.is_lowercase()).count() == 4;
    if is_word && !title.contains('_') { capitalised(title) } else { title.to_owned() }
}

impl<'a> Omission<'a> {
    fn of(left_out: &'a LeftOut<'a>, asked: &Asked) -> Self {
        let (count, is_ruled_out) = (left_out.parts.len(), left_out.is_ruled_out);
        let how = if is_ruled_out { "ruled out" } else { "left out for want of a value" };
        let parts = left_out.parts.iter().take(LEFT_OUT_NAMED);
        Self {
            is_ruled_out,
            heading: format!("{} {how}", counted(count, "part")),
            reason: left_out.reason.trim_end_matches('.'),
            parts: parts.map(|part| (part.label.as_str(), asked.part_page(part))).collect(),
            more: count.saturating_sub(LEFT_OUT_NAMED),
        }
    }
}
