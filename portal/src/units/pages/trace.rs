//! `/trace`: the units that hold a lot or a suspect part.

use askama::Template;
use pdml_toolkit::Views;

use super::super::blocks::Namer;
use super::super::reports::OF_TRACE;
use super::super::trace::Trace;
use super::super::{Asked, TRACE, api};
use super::{Frame, MOST_ROWS_SHOWN};
use crate::overview::Table;
use crate::portal::Rendering;
use crate::web::Page;
use crate::{Problem, Visit};

#[derive(Template)]
#[template(path = "units/trace.html")]
struct Answer {
    verdict: String,
    tables: Vec<Table>,
    /// The designs that call for the part, if one is named.
    where_used: Option<String>,
}

pub(super) async fn show(visit: Visit, asked: Asked) -> Result<Page, Problem> {
    // The form sends its date along.
    let asked = if asked.flag("ever")? { asked.without(&["as_of"]) } else { asked };
    let trace = visit.trace(&asked).await?;
    let query = ["lot", "q", "part", "nsn"].into_iter().find_map(|name| asked.get(name));
    let (query, views) = (query.unwrap_or_default().to_owned(), visit.views.clone());
    Ok(Page::from(visit.work(move || draw(&trace, &asked, &views)).await?).query(&query))
}

fn draw(trace: &Trace, asked: &Asked, views: &Views) -> Result<Rendering, Problem> {
    let namer = Namer { fleet: &trace.survey.fleet, day: asked.as_of()? };
    let mut frame =
        Frame::new(asked, TRACE, trace.cover(None), format!("Units that hold {}", trace.query));
    frame.field("as_of", "As of", "date");
    let has_range = asked.get("serial_from").or(asked.get("serial_to")).is_some();
    if has_range || trace.pieces.iter().any(|piece| piece.unit.is_some()) {
        frame.field("serial_from", "From serial", "text");
        frame.field("serial_to", "To serial", "text");
    }
    frame.field("ever", "At any time", "checkbox");
    if !trace.pieces.is_empty() {
        frame.downloads.push(("every row", api::TRACE, asked.clone()));
    }
    frame.offer(views, OF_TRACE, api::TRACE, |_| !trace.end_items().is_empty());
    let item = asked.without(&["lot", "serial_from", "serial_to", "ever"]);
    frame.draw(&Answer {
        verdict: trace.verdict(),
        tables: trace.tables(namer, MOST_ROWS_SHOWN),
        where_used: item.get("part").or(item.get("nsn")).map(|_| item.at("/where-used")),
    })
}
