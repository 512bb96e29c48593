//! `/totals`: how much of each part a number of end items takes.

use askama::Template;

use super::super::asked::Asked;
use super::super::graph::Graph;
use super::super::identity::Identity;
use super::super::lines::Lines;
use super::super::subject::{self, Subject};
use super::super::survey::Survey;
use super::super::totals::{self, Total};
use super::super::{Refusal, Request, api, lacks, write};
use super::TOTALS;
use super::blocks::{self, Pager};
use super::frame::Frame;
use crate::Visit;
use crate::federation::SiteReport;
use crate::overview::{Line, with_thousands};
use crate::portal::Rendering;

#[derive(Template)]
#[template(path = "structure/totals.html")]
struct Answer {
    heading: String,
    /// Each part, how much of it, and why that is no plain count.
    rows: Vec<(Line, String, String)>,
    pager: Pager,
}

pub(super) async fn draw(visit: &Visit, asked: &Asked) -> Result<Rendering, Refusal> {
    let request = Request { totals: true, count: asked.count("count")?, ..asked.request()? };
    let (subject, Survey { lines, sites, .. }) = visit.survey(&request).await?;
    let asked = asked.clone();
    visit.work(move || Ok(page(&asked, &request, &subject, &lines, &sites))).await?
}

fn page(
    asked: &Asked,
    request: &Request,
    subject: &Subject,
    lines: &Lines,
    sites: &[SiteReport],
) -> Result<Rendering, Refusal> {
    let identity = Identity::new(lines, request);
    let tops = subject.tops(identity, request)?;
    let graph = Graph::build(identity, &tops, request);
    let is_empty = graph.uses().next().is_none() && !graph.unresolved.is_empty();
    let waits = !graph.choices.is_empty() || graph.is_invalid() || is_empty;
    if graph.uses().next().is_none() && lacks(sites).is_empty() && !graph.is_open() {
        return Err(subject::nothing_under(&graph, request));
    }
    let count = request.end_items().to_string();
    let mut frame = Frame::new(asked, TOTALS, request.text(), sites);
    frame.form.input("count", "End items", "number", &count);
    frame.about_graph(&graph, tops.document.as_ref(), request);
    frame.offer(graph.nodes.iter());

    let totals = if waits { Vec::new() } else { totals::of(&graph, request.end_items())? };
    let heading = if waits {
        "The totals wait for your choice".to_owned()
    } else {
        frame.warnings.extend(graph.warnings.iter().cloned());
        frame.warnings.extend(totals::warnings(&graph, &totals, request));
        let asked = asked.core().with("totals", true).with_any("count", request.count);
        frame.download("the totals", api::BOM, asked);
        let plural = if request.end_items() == 1 { "" } else { "s" };
        format!("All parts for {} end item{plural}", with_thousands(&count))
    };
    let pager = Pager::of(totals.len(), "Parts", "page", asked, TOTALS)?;
    let row = |Total { node, unit, amount }: &Total| {
        let node = &graph.nodes[*node];
        let notes =
            amount.notes().chain(node.by_number_alone.then(|| "by number alone".to_owned()));
        (
            blocks::named(&node.thing.counted_as(), node.name.as_ref(), asked)
                .aside(node.configuration().words().join(" · ")),
            write::amount(&with_thousands(&amount.text()), unit.as_deref()),
            notes.collect::<Vec<_>>().join("; "),
        )
    };
    let rows = totals[pager.rows.clone()].iter().map(row).collect();
    Ok(frame.draw(&Answer { heading, rows, pager })?)
}
