//! `/where-used`: the end items, a drawing of the ways up to them, and every line on those ways.

use askama::Template;

use super::super::asked::Asked;
use super::super::effectivity::Bases;
use super::super::usage::{Apart, EndItem, How, Link, Need, Usage};
use super::super::{Refusal, Request, api, lacks, write};
use super::WHERE_USED;
use super::blocks::{self, Pager};
use super::drawing::Drawing;
use super::frame::Frame;
use crate::federation::SiteReport;
use crate::overview::{Line, counted, line, with_thousands};
use crate::portal::Rendering;
use crate::{Problem, Visit};

#[derive(Template)]
#[template(path = "structure/where_used.html")]
struct Answer {
    verdict: String,
    /// Each end item, how much of the part it holds, and why that is no plain count.
    ends: Vec<(Line, String, String)>,
    ends_pager: Pager,
    drawing: Option<Drawing>,
    uses: Vec<Row>,
    uses_pager: Pager,
    apart: Vec<Row>,
    apart_pager: Pager,
}

struct Row {
    /// Above the first row of a level.
    heading: Option<String>,
    parent: Line,
    amount: String,
    child: Line,
    list: Line,
}

pub(super) async fn draw(visit: &Visit, asked: &Asked) -> Result<Rendering, Refusal> {
    let (request, asked) = (asked.request()?, asked.clone());
    let (usage, sites) = visit.usage(&request).await?;
    Ok(visit.work(move || page(&usage, &asked, &request, &sites)).await?)
}

fn page(
    usage: &Usage,
    asked: &Asked,
    request: &Request,
    sites: &[SiteReport],
) -> Result<Rendering, Problem> {
    let mut frame = Frame::new(asked, WHERE_USED, request.text(), sites);
    if let Some(subject) = &usage.subject {
        frame.about(subject, usage.name.as_ref(), usize::from(usage.is_assembly));
    }
    frame.offer(usage.undecided.iter().map(|at| &usage.nodes[*at]));
    frame.warnings.extend(usage.doubts.iter().cloned());
    frame.cycles.clone_from(&usage.cycles);
    frame.day = usage.is_dated.then_some(usage.day);
    frame.unresolved.clone_from(&usage.unresolved);
    let lines = usage.links.iter().filter_map(|link| usage.line_of(link));
    let bases = lines.fold(Bases::default(), |all, used| all.and(used.open));
    frame.form.effectivity(request, usage.day, usage.is_dated, bases);
    if !usage.links.is_empty() {
        frame.download("every use", api::WHERE_USED, asked.core());
    }
    if !usage.end_items.is_empty() && usage.undecided.is_empty() {
        frame.download("the end items", api::WHERE_USED, asked.core().with("totals", true));
    }

    let needs: Vec<(&EndItem, &Need)> = usage
        .end_items
        .iter()
        .flat_map(|end| end.needs.iter().map(move |need| (end, need)))
        .collect();
    let ends_pager = Pager::of(needs.len(), "End items", "ends", asked, WHERE_USED)?;
    let uses_pager = Pager::of(usage.links.len(), "Uses", "page", asked, WHERE_USED)?;
    let apart_pager = Pager::of(usage.apart.len(), "Lines", "apart", asked, WHERE_USED)?;
    let mut level = 0;
    let uses = usage.links[uses_pager.rows.clone()].iter().map(|link| {
        let is_first = std::mem::replace(&mut level, usage.level_of(link)) != level;
        let heading = if level == 1 { "Directly".to_owned() } else { format!("{level} levels up") };
        Row { heading: is_first.then_some(heading), ..use_row(usage, link, asked) }
    });
    frame.draw(&Answer {
        verdict: verdict(usage, lacks(sites).is_empty()),
        ends: needs[ends_pager.rows.clone()]
            .iter()
            .map(|(end, it)| end_row(usage, end, it, asked))
            .collect(),
        drawing: Drawing::of(usage, asked),
        uses: uses.collect(),
        apart: usage.apart[apart_pager.rows.clone()]
            .iter()
            .map(|it| apart_row(it, asked))
            .collect(),
        ends_pager,
        uses_pager,
        apart_pager,
    })
}

fn verdict(usage: &Usage, is_complete: bool) -> String {
    let is_settled = is_complete && usage.undecided.is_empty() && usage.unresolved.is_empty();
    match (usage.end_items.len(), usage.links.is_empty()) {
        (0, true) if !is_complete => "No use is known yet".to_owned(),
        (0, true) if !is_settled => "Whether it is used waits for your choice".to_owned(),
        (0, true) => "No list in effect calls for it".to_owned(),
        (0, false) => "It leads up to no end item".to_owned(),
        (ends, _) => {
            format!(
                "Used in {}{}",
                counted(ends, "end item"),
                if is_settled { "" } else { " so far" }
            )
        }
    }
}

fn end_row(usage: &Usage, end: &EndItem, need: &Need, asked: &Asked) -> (Line, String, String) {
    let (node, mut notes) = (&usage.nodes[end.node], need.notes.clone());
    let amount = |quantity: &str| write::amount(&with_thousands(quantity), need.unit.as_deref());
    let amount = match (&need.standing_in, need.quantity.is_empty()) {
        (Some(most), true) => format!("up to {}", amount(most)),
        (Some(most), false) => {
            notes.push(format!("up to {} where it also stands in for another part", amount(most)));
            amount(&need.quantity)
        }
        (None, _) => amount(&need.quantity),
    };
    let revision = node.revision.iter().map(|revision| format!("revision {revision}"));
    let words: Vec<String> = revision.chain(node.configuration().words()).collect();
    let item = blocks::named(&node.thing, node.name.as_ref(), asked).aside(words.join(" · "));
    (item, amount, notes.join("; "))
}

fn use_row(usage: &Usage, link: &Link, asked: &Asked) -> Row {
    let [parent, child] = [link.parent, link.child].map(|at| &usage.nodes[at]);
    let terms = usage.line_of(link).map(write::terms).unwrap_or_default();
    let (mut held, mut notes) = (blocks::number(&child.thing, asked), usage.notes_on(link));
    if !matches!(link.how, How::Component | How::Reference) {
        held = held.flag(notes.remove(0));
    }
    let list = parent.list().filter(|list| list.site == link.site);
    let list = list.map_or_else(|| line().by(&[&link.site]), blocks::whose);
    Row {
        heading: None,
        parent: blocks::named(&parent.thing, parent.name.as_ref(), asked)
            .aside(parent.words().join(" · ")),
        amount: usage.amount_of(link),
        child: held.aside([child.words(), terms, notes].concat().join(" · ")),
        list: list.flag(if usage.undecided.contains(&link.parent) { "undecided" } else { "" }),
    }
}

fn apart_row(apart: &Apart, asked: &Asked) -> Row {
    Row {
        heading: None,
        parent: blocks::named(&apart.parent, apart.name.as_ref(), asked),
        amount: write::amount(&apart.quantity, apart.unit.as_deref()),
        child: blocks::number(&apart.child, asked).flag(&apart.reason),
        list: blocks::labelled(&apart.list, &apart.site, &apart.standing),
    }
}
