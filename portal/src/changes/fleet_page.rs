//! The page of an item's changes, or of a change's units.

use std::sync::Arc;

use askama::Template;
use pdml_toolkit::access::changes::CaseKind;
use pdml_toolkit::{Focus, Views};

use super::fleet::{Fleet, Row, Subject};
use super::verdict::Verdict;
use super::wording::{self, case_link, text, unit_url};
use super::{FLEET_API, FLEET_PAGE, gather, notes};
use crate::overview::{Line, Table, line, with_thousands};
use crate::web::Page;
use crate::web::downloads::Downloads;
use crate::web::links::Address;
use crate::web::request::Parameters;
use crate::{Lookup, Problem, Visit};

/// A page has this many units, or fewer if that would be more cells.
const ROWS: usize = 200;
const CELLS: usize = 4_000;
const MOST_NOTES: usize = 1_000;

#[derive(Template)]
#[template(path = "changes/fleet.html")]
struct FleetPage<'a> {
    heading: String,
    number: Line,
    fleet: &'a Fleet,
    is_complete: bool,
    summary: Option<Table>,
    notes: Option<Table>,
    /// Each with whether it is the current one.
    filters: Vec<(String, String, bool)>,
    rows: &'a [&'a Row],
    has_several_parts: bool,
    /// Which rows these are, and the ways to the others.
    pager: Option<(String, Vec<(&'static str, String)>)>,
    files: Vec<(&'static str, String)>,
    downloads: Downloads,
}

#[derive(Clone, Copy)]
struct Choice {
    lacking: bool,
    /// From 1.
    page: usize,
}

pub(super) async fn show(visit: Visit, parameters: Parameters) -> Result<Page, Problem> {
    let page = parameters.get("page").map_or(Some(1), |it| it.parse().ok().filter(|it| *it > 0));
    let page =
        page.ok_or_else(|| Problem::InvalidRequest("page= takes a number from 1".to_owned()))?;
    let choice = Choice { lacking: parameters.flag("lacking")?, page };
    let lookup = super::fleet::look_up(&visit, &super::write::question(&parameters)?).await;
    let (fleet, views) = (Fleet::of(&visit, &lookup).await?, visit.views.clone());
    let shown = Arc::clone(&lookup);
    let page = visit.work(move || draw(&fleet, &shown, &views, choice)).await?;
    Ok(page.query(&lookup.question.text))
}

fn draw(fleet: &Fleet, lookup: &Lookup, views: &Views, choice: Choice) -> Result<Page, Problem> {
    let (asked, is_complete) = (&lookup.question.text, gather::lacks(&fleet.sites).is_empty());
    let (heading, number, address, focus) = subject(fleet, lookup, views);
    let link = |lacking: bool, page: usize| {
        let page = Some(page.to_string()).filter(|_| page > 1);
        let more = lacking.then_some(("lacking", "true")).into_iter();
        address.at(FLEET_PAGE, more.chain(page.as_deref().map(|it| ("page", it))))
    };
    let all: Vec<&Row> = fleet.rows.iter().collect();
    let lacking: Vec<&Row> =
        all.iter().copied().filter(|it| it.verdicts.iter().any(Verdict::may_lack)).collect();
    let filters = [("All units", &all, false), ("Lacking or in doubt", &lacking, true)].map(
        |(title, rows, is)| {
            (
                format!("{title} ({})", with_thousands(&rows.len().to_string())),
                link(is, 1),
                is == choice.lacking,
            )
        },
    );
    let rows = if choice.lacking { &lacking } else { &all };
    let size = (CELLS / fleet.columns.len().max(1)).clamp(1, ROWS);
    let last = rows.len().div_ceil(size).max(1);
    let page = choice.page.min(last);
    let (start, end) = ((page - 1) * size, rows.len().min(page * size));
    let ways = [
        ("First", 1),
        ("Previous", (page - 1).max(1)),
        ("Next", last.min(page + 1)),
        ("Last", last),
    ];
    let ways = ways
        .into_iter()
        .filter(|it| it.1 != page)
        .map(|(title, to)| (title, link(choice.lacking, to)));
    let file = |format: &'static str| {
        let flags = [("lacking", choice.lacking), ("partial", !is_complete)];
        let flags = flags.into_iter().filter(|it| it.1).map(|it| (it.0, "true"));
        address.at(FLEET_API, flags.chain([("format", format)]))
    };
    let number_of =
        |row: &Row| row.unit.part.as_ref().map(|it| (it.number.clone(), it.cage.clone()));
    let main = FleetPage {
        heading,
        number,
        fleet,
        is_complete,
        summary: summary(fleet),
        notes: match Subject::of(lookup)? {
            Some(Subject::Item(product, serials)) => {
                notes::table(&fleet.cases, &product, &serials, MOST_NOTES)
            }
            _ => None,
        },
        filters: filters.into(),
        rows: &rows[start..end],
        has_several_parts: all.windows(2).any(|pair| number_of(pair[0]) != number_of(pair[1])),
        pager: (last > 1)
            .then(|| (format!("Units {} to {end} of {}", start + 1, rows.len()), ways.collect())),
        files: vec![("CSV", file("csv")), ("XLSX", file("xlsx"))],
        downloads: Downloads::on("fleet", views, |view| {
            lookup
                .integration
                .has_data(view, &focus, false)
                .then(|| address.download(view.name(), !is_complete))
        }),
    };
    Page::new(format!("Changes · {asked}"), &main)
}

/// The heading, the subject's number, its address, and what its downloads hold.
fn subject(fleet: &Fleet, lookup: &Lookup, views: &Views) -> (String, Line, Address, Focus) {
    let asked = &lookup.question.text;
    if let Some(item) = lookup.exact_items().next() {
        let (summary, address) = (lookup.summary(item, views), lookup.address(item));
        let number =
            summary.parts.first().map(|it| &it.number).or(summary.nsn.as_ref()).unwrap_or(asked);
        let number = line().number_link(number, address.page()).aside(summary.serials.join(", "));
        return (format!("Changes to {}", summary.heading()), number, address, item.focus.clone());
    }
    let address = gather::documents(lookup)
        .first()
        .map_or_else(|| Address::of_number(asked), wording::address);
    let (title, number) = match fleet.cases.as_slice() {
        [case] => (case.title.as_ref().unwrap_or(&case.head.number).as_str(), case_link(case)),
        _ => (asked.as_str(), line()),
    };
    (format!("Units: {title}"), number, address, lookup.focus_on_documents())
}

/// The changes, each with how many units have it.
pub(super) fn summary(fleet: &Fleet) -> Option<Table> {
    let changes = fleet.cases.iter().enumerate().filter(|it| it.1.kind == CaseKind::Change);
    let rows = changes.map(|(at, case)| {
        let column = fleet.columns.iter().find(|column| column.case == at);
        let count = |count: Option<usize>| {
            Vec::from_iter(count.map(|it| line().text(with_thousands(&it.to_string()))))
        };
        [
            vec![case_link(case)],
            vec![text(case.title.as_ref())],
            vec![wording::status(case)],
            count(column.map(|it| it.done)),
            count(column.map(|it| it.required)),
            count(column.map(|it| it.in_doubt).filter(|count| *count > 0)),
        ]
    });
    Table::new("Changes", ["Change", "Title", "Decision", "Done", "Required", "In doubt"], rows)
}

impl Row {
    fn url(&self) -> String {
        unit_url(&self.unit)
    }
}
