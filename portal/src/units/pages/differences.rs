//! `/unit/differences`: as designed against as built.

use askama::Template;
use pdml_toolkit::Views;

use super::super::blocks::Namer;
use super::super::differences::Differences;
use super::super::dossier::Found;
use super::super::reports::OF_DESIGN;
use super::super::{Asked, DIFFERENCES, api};
use super::unit::{exactly, which};
use super::{Frame, MOST_ROWS_SHOWN};
use crate::overview::Table;
use crate::portal::Rendering;
use crate::web::Page;
use crate::{Problem, Visit};

#[derive(Template)]
#[template(path = "units/differences.html")]
struct Answer {
    /// Each assembly whose design waits for a choice, with the label and the address of each option.
    offers: Vec<(String, Vec<(String, String)>)>,
    verdict: String,
    uncovered: Option<Table>,
    tables: Vec<Table>,
}

pub(super) async fn show(visit: Visit, asked: Asked) -> Result<Page, Problem> {
    let dossier = match visit.dossier(&asked).await? {
        Found::One(dossier) => dossier,
        Found::Other(survey, units, refusal) => {
            return which(&visit, &asked, DIFFERENCES, &survey, &units, refusal);
        }
    };
    let (query, views) = (dossier.query.clone(), visit.views.clone());
    let differences = visit.compare(dossier, &asked).await?;
    Ok(Page::from(visit.work(move || draw(&differences, &asked, &views)).await?).query(&query))
}

fn draw(differences: &Differences, asked: &Asked, views: &Views) -> Result<Rendering, Problem> {
    let dossier = &differences.dossier;
    let (namer, asked) =
        (Namer { fleet: dossier.fleet(), day: asked.as_of()? }, exactly(dossier, asked));
    let mut frame =
        Frame::new(&asked, DIFFERENCES, differences.cover(None, asked.caller), dossier.heading());
    (frame.numbers, frame.has_tabs) = (dossier.numbers(), true);
    frame.field("as_of", "As of", "date");
    frame.fields.push(("end_item", "Design for serial", "text", differences.serial.clone()));
    if !differences.findings.is_empty() {
        frame.downloads.push(("every finding", api::DIFFERENCES, asked.clone()));
    }
    frame.offer(views, OF_DESIGN, api::DIFFERENCES, |view| differences.has_report(view));
    let offers = differences.undecided.iter().map(|(part, options)| {
        let href = |preference: &str| asked.clone().with("prefer", preference).at(DIFFERENCES);
        (part.clone(), options.iter().map(|(label, it)| (label.clone(), href(it))).collect())
    });
    let (uncovered, tables) = differences.tables(namer, MOST_ROWS_SHOWN);
    frame.draw(&Answer {
        offers: offers.collect(),
        verdict: differences.verdict(),
        uncovered,
        tables,
    })
}
