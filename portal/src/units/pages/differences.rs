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
use crate::structure::Form;
use crate::web::Page;
use crate::{Problem, Visit};

#[derive(Template)]
#[template(path = "units/differences.html")]
struct Answer {
    /// Each assembly whose design waits for a choice, with the label and the address of each option.
    offers: Vec<(String, Vec<(String, String)>)>,
    form: Form,
    /// What the design has yet to be told, and what in it could not be resolved.
    needs: Vec<String>,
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
    if !differences.findings.is_empty() && differences.unresolved.is_empty() {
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
        form: form(differences, &asked),
        needs: differences
            .remarks(asked.caller)
            .chain(differences.unresolved.iter().cloned())
            .collect(),
        verdict: differences.verdict(),
        uncovered,
        tables,
    })
}

/// The design's own fields, less its `serial`, which here names the unit.
fn form(differences: &Differences, asked: &Asked) -> Form {
    let kept = asked.pairs().map(|(name, value)| (name.to_owned(), value.to_owned()));
    let mut form = differences.form.clone().at(DIFFERENCES, kept.collect());
    // The design of a unit further down may need what the top's does not.
    for field in [["usable_on", "Usable-on code"], ["lot", "End item's lot"]] {
        let value = asked.get(field[0]);
        if value.is_some() || differences.needs().contains(field[0]) {
            form.lead_with(field[0], field, "text", value.unwrap_or_default());
        }
    }
    form.lead_with("serial", ["end_item", "Design for serial"], "text", differences.serial());
    form.lead_with("as_of", ["as_of", "As of"], "date", &differences.dossier.day.to_string());
    form
}
