//! `/unit`: what it is and where, what is in it, and its history.

use askama::Template;
use pdml_toolkit::Views;

use super::super::blocks::Namer;
use super::super::dossier::{Dossier, Found};
use super::super::goods::{naming, unit_page};
use super::super::reports::OF_UNIT;
use super::super::survey::Survey;
use super::super::{Asked, UNIT, api};
use super::{Frame, MOST_ROWS_SHOWN};
use crate::changes::UnitChanges;
use crate::overview::{Facts, Line, Table, line};
use crate::portal::Rendering;
use crate::structure::Refusal;
use crate::web::Page;
use crate::{Problem, Visit};

#[derive(Template)]
#[template(path = "units/unit.html")]
struct Answer {
    facts: Facts,
    lacking: Option<Table>,
    done: Option<Table>,
    title: String,
    branches: Vec<Branch>,
    /// How many rows of the tree are not shown.
    further: usize,
    history: Option<Table>,
}

struct Branch {
    what: Line,
    rest: Line,
    /// Whether the next is inside it.
    opens: bool,
    /// How many of the lists that it is in end with it.
    closes: usize,
}

#[derive(Template)]
#[template(path = "units/which.html")]
struct Which {
    query: String,
    lacks: Vec<String>,
    units: Option<Table>,
}

pub(super) async fn show(visit: Visit, asked: Asked) -> Result<Page, Problem> {
    let mut dossier = match visit.dossier(&asked).await? {
        Found::One(dossier) => dossier,
        Found::Other(survey, units, refusal) => {
            return which(&visit, &asked, UNIT, &survey, &units, refusal);
        }
    };
    let changes = dossier.changes(&visit).await?;
    let (query, views) = (dossier.query.clone(), visit.views.clone());
    Ok(Page::from(visit.work(move || draw(&dossier, &asked, &views, &changes)).await?)
        .query(&query))
}

/// The units to choose from, each with a link to the page at `path`.
pub(super) fn which(
    visit: &Visit,
    asked: &Asked,
    path: &str,
    survey: &Survey,
    units: &[usize],
    refusal: Refusal,
) -> Result<Page, Problem> {
    if units.is_empty() {
        return Err(refusal.into());
    }
    let (fleet, query, day) = (&survey.fleet, visit.subject().unwrap_or_default(), asked.as_of()?);
    let rows = units.iter().take(MOST_ROWS_SHOWN).map(|&unit| {
        let goods = fleet.goods_on(unit, None);
        let href = unit_page(goods, day).replacen(UNIT, path, 1);
        let name = fleet.name(goods, Some(unit)).map_or("", |name| name.as_str());
        [
            vec![line().number_link(fleet.label(unit), href)],
            vec![line().text(name)],
            super::super::blocks::whereabouts(fleet, &fleet.units[unit].holdings),
        ]
    });
    let units = Table::new("Units", ["Unit", "Name", "Where it is"], rows);
    let page = Which { query: query.clone(), lacks: survey.lacks(), units };
    Ok(Page::new(format!("Which {query}?"), &page)?.query(&query))
}

/// The same request, with the unit named exactly.
pub(super) fn exactly(dossier: &Dossier, asked: &Asked) -> Asked {
    let (goods, rest) = (dossier.goods(), asked.without(&["q", "serial", "part", "cage", "nsn"]));
    let named =
        [("serial", goods.serial.as_deref().unwrap_or_default())].into_iter().chain(naming(goods));
    let pairs = named.chain(rest.pairs()).map(|(name, value)| (name.to_owned(), value.to_owned()));
    Asked::new(pairs, asked.caller)
}

fn draw(
    dossier: &Dossier,
    asked: &Asked,
    views: &Views,
    changes: &UnitChanges,
) -> Result<Rendering, Problem> {
    let (namer, asked) =
        (Namer { fleet: dossier.fleet(), day: asked.as_of()? }, exactly(dossier, asked));
    let mut frame = Frame::new(&asked, UNIT, dossier.cover(None), dossier.heading());
    frame.numbers = dossier.numbers();
    frame.has_tabs = !dossier.history.stays.is_empty();
    frame.offer(views, OF_UNIT, api::UNIT, |view| dossier.has_report(view));
    if dossier.history.events.iter().any(|event| event.stay.or(event.swap).is_some()) {
        frame.field("as_of", "As of", "date");
    }
    if !dossier.tree.is_empty() {
        frame.downloads.push((
            "what is installed",
            api::UNIT,
            asked.without(&["history", "changes"]),
        ));
    }
    if !dossier.history.events.is_empty() {
        frame.downloads.push((
            "the history",
            api::UNIT,
            asked.without(&["history", "changes"]).with("history", "true"),
        ));
    }
    if !changes.is_empty() {
        let asked = asked.without(&["history", "changes"]).with("changes", "true");
        frame.downloads.push(("the changes", api::UNIT, asked));
    }
    let [lacking, done] = changes.tables(MOST_ROWS_SHOWN);
    let rows = &dossier.tree[..dossier.tree.len().min(MOST_ROWS_SHOWN)];
    let branches = rows.iter().enumerate().map(|(at, row)| {
        let ((what, rest), next) =
            (dossier.branch(row, namer), rows.get(at + 1).map_or(1, |it| it.level));
        Branch { what, rest, opens: next > row.level, closes: row.level.saturating_sub(next) }
    });
    frame.draw(&Answer {
        facts: dossier.facts(namer),
        lacking,
        done,
        title: dossier.tree_title(),
        branches: branches.collect(),
        further: dossier.tree.len() - rows.len(),
        history: dossier.timeline(namer, MOST_ROWS_SHOWN),
    })
}
