//! One part: its values in a context, their plots, its files, and the way to its NSN.

use actix_web::http::StatusCode;
use askama::Template;
use pdml_library::model::{Format, Library};
use pdml_library::parts::Lack;
use pdml_library::selection::{Form, Query, Role, Row, Selection};
use pdml_toolkit::Views;

use super::fields::{self, Field};
use super::plot::Plot;
use super::results::capitalised_word;
use super::{Surround, wording};
use crate::files::SiteFile;
use crate::library::asked::Asked;
use crate::library::holdings::Holdings;
use crate::library::like::worst_of;
use crate::library::{FAMILY_PAGE, LIKENESS_PAGE};
use crate::overview::{Line, line};
use crate::web::Page;
use crate::web::links::url;
use crate::{Lookup, Problem, Question, Visit};

const PLOTS_SHOWN: usize = 6;

#[derive(Template)]
#[template(path = "library/part.html")]
struct PartPage<'a> {
    surround: Surround,
    row: &'a Row<'a>,
    numbers: Vec<Line>,
    tasks: Vec<(String, String)>,
    fault: Option<String>,
    notes: &'a [String],
    hidden: Vec<(String, String)>,
    context: Vec<Field>,
    /// Each name, with its value.
    dependents: Vec<(String, Line)>,
    characteristics: Vec<(String, Line)>,
    plots: Vec<Plot>,
}

/// Those of its files that a site offers.
pub(in crate::library) fn files_of(library: &Library, row: &Row) -> Vec<(Format, SiteFile)> {
    let listing =
        library.families.get(&row.parts.family).and_then(|it| it.listings.get(row.part.listing));
    let offered = row.part.files.iter().filter_map(|(format, file)| {
        let (site, name) =
            (listing?.offered.get(file)?.clone(), file.strip_prefix("site:")?.to_owned());
        Some((
            if *format == Format::Other { Format::of_file(&name) } else { *format },
            SiteFile { site, name },
        ))
    });
    offered.collect()
}

pub(in crate::library) async fn show(visit: Visit, asked: Asked) -> Result<Page, Problem> {
    visit.name_subject(asked.family()?);
    let holdings = visit.holdings().await?;
    let id = asked.get("part").and_then(|it| u64::from_str_radix(it, 16).ok());
    let mut all = holdings.catalogue.parts.values().flat_map(|it| &it.parts);
    let part = all.find(|it| Some(it.id) == id).ok_or_else(|| gone(&holdings))?;
    let question = Question::from_parameters(|name| match name {
        "part" => part.number.as_deref(),
        "cage" => part.cage.as_deref(),
        _ => None,
    });
    let lookup = match question {
        Ok(question) => Some(visit.look_up(&question).await),
        Err(_) => None,
    };
    let views = visit.views.clone();
    visit.work(move || draw(&holdings, &asked, lookup.as_deref(), &views)).await
}

pub(super) fn gone(holdings: &Holdings) -> Problem {
    holdings.lacking(
        "the library has no such part, or has it no longer. Select it again from its family"
            .to_owned(),
    )
}

fn draw(
    holdings: &Holdings,
    asked: &Asked,
    lookup: Option<&Lookup>,
    views: &Views,
) -> Result<Page, Problem> {
    let library = &holdings.catalogue.library;
    let form = holdings.catalogue.form(holdings.family(asked.family()?)?)?;
    let asked = &asked.by_keys(&form);
    let answer = |asked: &Asked| -> Result<(Query, Selection), Problem> {
        let query = asked.query(&form)?;
        let selection = form.select(&query)?;
        Ok((query, selection))
    };
    let (fault, (query, selection)) = match answer(&asked.without(&["is", "where", "sort"])) {
        Ok(answer) => (None, answer),
        Err(problem) => (Some(problem.sentence()), answer(&asked.keeping(|kind| kind == "part"))?),
    };
    let row = selection.rows.first().ok_or_else(|| gone(holdings))?;
    let sites = worst_of(holdings.sites.iter().chain(lookup.iter().flat_map(|it| &it.sites)));
    let own = || {
        selection
            .columns
            .iter()
            .enumerate()
            .filter(|it| row.cells[it.0].is_some() && !it.1.names_files)
    };
    let values = |role: Role| {
        let columns = own().filter(|it| it.1.role == role);
        columns
            .filter_map(|(at, _)| {
                Some((
                    capitalised_word(&selection.title_of(at, &asked.language)),
                    value(&selection, row, at, asked)?,
                ))
            })
            .collect()
    };
    let context: Vec<usize> =
        own().filter(|it| it.1.role == Role::Parameter).map(|it| it.0).collect();
    let has_field = |name: &str| {
        name.split_once('.')
            .is_some_and(|it| context.iter().any(|at| form.columns[*at].key == it.1))
    };
    let page = PartPage {
        surround: Surround::new(&sites).below(&library.lineage(&row.parts.family), asked),
        numbers: numbers(row, lookup, views),
        tasks: tasks(library, row, lookup, asked),
        notes: &selection.notes,
        hidden: fields::hidden(asked, |name| !has_field(name) && name != "given"),
        context: context.iter().map(|at| Field::new(*at, &form.columns[*at], asked)).collect(),
        dependents: values(Role::Dependent),
        characteristics: values(Role::Characteristic),
        plots: plots(&form, &query, &selection, asked)?,
        fault,
        row,
    };
    let status = if page.fault.is_some() { StatusCode::BAD_REQUEST } else { StatusCode::OK };
    Ok(Page::new(format!("{} · Library", row.part.label), &page)?.status(status))
}

pub(super) fn value(selection: &Selection, row: &Row, at: usize, asked: &Asked) -> Option<Line> {
    let column = &selection.columns[at];
    Some(match row.cells[at].as_ref()? {
        Ok(value) => line().text(column.with_unit(&wording(value, column, &asked.language))),
        Err(Lack::Context) => line().aside("needs the context"),
        Err(Lack::Fault(_)) => line().flag("cannot be worked out"),
        Err(Lack::Unlisted) if column.role == Role::Dependent => line().aside("not known"),
        Err(Lack::Unlisted) => return None,
    })
}

fn plots(
    form: &Form,
    query: &Query,
    selection: &Selection,
    asked: &Asked,
) -> Result<Vec<Plot>, Problem> {
    let mut plots = Vec::new();
    for row in selection.rows.iter().take(1) {
        for pair in form.dependencies(row) {
            if plots.len() < PLOTS_SHOWN {
                plots.extend(
                    form.curve(query, row, pair)?
                        .and_then(|it| Plot::of(&it, selection, &asked.language)),
                );
            }
        }
    }
    Ok(plots)
}

/// The NSN that the library states, and those that the other sites give its part number.
fn numbers(row: &Row, lookup: Option<&Lookup>, views: &Views) -> Vec<Line> {
    let (part, sites) = (row.part, row.part.sites.iter().collect::<Vec<_>>());
    let mut lines = vec![line().issuer(part.cage.as_deref()).by(&sites)];
    let digits = |nsn: &str| nsn.replace(['-', ' '], "");
    if let Some(nsn) = &part.nsn {
        lines.push(line().aside("NSN").number_link(nsn, url("/lookup", [("q", nsn.as_str())])));
    }
    for summary in
        lookup.iter().flat_map(|it| it.exact_items().map(move |item| it.summary(item, views)))
    {
        if let Some(nsn) =
            summary.nsn.as_ref().filter(|it| part.nsn.as_deref().map(digits) != Some(digits(it)))
        {
            let found = line()
                .aside("NSN")
                .number_link(nsn, summary.url.clone())
                .text(summary.name.as_deref().unwrap_or_default());
            lines.push(if part.cage.is_some() { found } else { found.flag("by number alone") });
        }
    }
    if lines.len() == 1 && lookup.is_some_and(Lookup::is_complete) {
        lines.push(line().aside("No site gives it an NSN"));
    }
    lines
}

fn tasks(
    library: &Library,
    row: &Row,
    lookup: Option<&Lookup>,
    asked: &Asked,
) -> Vec<(String, String)> {
    let files = files_of(library, row).into_iter();
    let mut tasks: Vec<_> = files
        .map(|(format, file)| (format!("Download {}", format.name()), file.original()))
        .collect();
    if let Some(lookup) = lookup
        && let [item] = lookup.exact_items().collect::<Vec<_>>()[..]
    {
        let address = lookup.address(item);
        tasks.push(("At every site".to_owned(), address.page()));
        tasks.push(("Parts like this".to_owned(), address.at(LIKENESS_PAGE, [])));
    }
    tasks.push(("Select another".to_owned(), asked.context().at(FAMILY_PAGE, &[])));
    tasks
}
