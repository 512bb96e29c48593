//! `/compare`: two of an assembly's lists side by side, differences first.

use askama::Template;

use super::super::asked::Asked;
use super::super::comparison::{self, Change, Comparison, Field, Pair, Side, Sides};
use super::super::lists::Entry;
use super::super::{Refusal, Request, api, lacks};
use super::COMPARE;
use super::blocks::{self, Pager};
use super::frame::Frame;
use crate::federation::SiteReport;
use crate::overview::{Line, counted};
use crate::portal::Rendering;
use crate::{Problem, Visit};

#[derive(Template)]
#[template(path = "structure/compare.html")]
struct Answer {
    verdict: String,
    sides: Vec<Line>,
    rows: Vec<Row>,
    pager: Pager,
}

struct Row {
    change: &'static str,
    part: Line,
    /// What each side's line says, and whether each piece of that differs from the other's.
    sides: [Vec<(String, bool)>; 2],
}

pub(super) async fn draw(visit: &Visit, asked: &Asked) -> Result<Rendering, Refusal> {
    let (request, asked) = (asked.request()?, asked.clone());
    let (comparison, sites) = visit.comparison(&request, Sides::of(&asked)?).await?;
    let varies = comparison.is_dated || !comparison.bases.is_empty();
    if comparison.pair.is_none() && !varies && lacks(&sites).is_empty() {
        return Err(comparison.nothing_to_compare());
    }
    Ok(visit.work(move || page(&comparison, &asked, &request, &sites)).await?)
}

fn page(
    comparison: &Comparison,
    asked: &Asked,
    request: &Request,
    sites: &[SiteReport],
) -> Result<Rendering, Problem> {
    let (mut frame, pair) =
        (Frame::new(asked, COMPARE, request.text(), sites), comparison.pair.as_ref());
    if let Some(node) = &comparison.assembly {
        frame.about(&node.thing, node.name.as_ref(), node.all_lists.len());
    }
    frame.warnings.extend(comparison.warnings());
    let mut download = asked.core();
    let names = [
        ("left", "From", "left_as_of", "From the day"),
        ("right", "To", "right_as_of", "To the day"),
    ];
    for (at, (name, label, day_name, day_label)) in names.into_iter().enumerate() {
        let side = pair.map(|pair| &pair.sides[at]);
        if let Some(Side { list, labels, .. }) = side.filter(|side| side.labels.len() > 1) {
            frame.form.select(name, label, &list.label, labels);
        }
        let day = asked.day(day_name)?;
        if comparison.is_dated {
            frame.form.input(
                day_name,
                day_label,
                "date",
                &day.unwrap_or(comparison.day).to_string(),
            );
        }
        for basis in comparison.bases.each() {
            let field = format!("{name}_{}", basis.parameter());
            let value = asked.get(&field).or(request.end_item().get(basis));
            let label = format!("{label} the {}", basis.noun());
            frame.form.input(&field, &label, "text", value.unwrap_or_default());
            download = download.with_any(&field, value);
        }
        download =
            download.with_any(name, side.map(|side| &side.list.label)).with_any(day_name, day);
    }
    if pair.is_some() {
        frame.download("the comparison", api::COMPARE, download);
    }
    let rows = pair.map_or(&[][..], |pair| &pair.rows);
    let pager = Pager::of(rows.len(), "Lines", "page", asked, COMPARE)?;
    let row = |(row, name): &(comparison::Row, _)| Row {
        change: row.change().word(),
        part: blocks::named(&row.entry().held, Option::as_ref(name), asked),
        sides: row
            .sides()
            .map(|entry| entry.map(|it| pieces(it, row.fields())).unwrap_or_default()),
    };
    let heading = |side @ Side { list, day, .. }: &Side| {
        let day = if comparison.is_dated { format!("as of {day}") } else { String::new() };
        blocks::whose(list).text(day).text(side.end_item().words().trim_start())
    };
    let verdict = match pair {
        Some(pair) => verdict(pair),
        None if lacks(sites).is_empty() => {
            let things = if comparison.is_dated { "days" } else { "units" };
            format!("There is one list. Choose two {things} to compare")
        }
        None => "No two lists have come yet".to_owned(),
    };
    frame.draw(&Answer {
        verdict,
        sides: pair.iter().flat_map(|pair| &pair.sides).map(heading).collect(),
        rows: rows[pager.rows.clone()].iter().map(row).collect(),
        pager,
    })
}

fn verdict(pair: &Pair) -> String {
    let changes = [Change::Added, Change::Removed, Change::Changed].map(|it| (it, pair.count(it)));
    let counts = changes.iter().filter(|(_, count)| *count > 0);
    let counts: Vec<String> = counts
        .map(|(change, count)| format!("{} {}", blocks::count(*count), change.word()))
        .collect();
    if counts.is_empty() {
        return format!("No difference in {}", counted(pair.rows.len(), "line"));
    }
    format!("{}, {} the same", counts.join(", "), blocks::count(pair.count(Change::Same)))
}

fn pieces(entry: &Entry, differing: &[Field]) -> Vec<(String, bool)> {
    let piece = |field: Field| {
        let (value, differs) = (field.of(entry), differing.contains(&field));
        let words = match field {
            _ if value.is_empty() && (differs || field == Field::Quantity) => {
                format!("no {}", field.name())
            }
            _ if value.is_empty() => return None,
            Field::Quantity => format!("×\u{A0}{value}"),
            Field::FindNumber => format!("item\u{A0}{value}"),
            Field::UsableOn => format!("usable on {value}"),
            Field::Designators | Field::Position => value,
            Field::Condition => format!("if {value}"),
            Field::Assignments => format!("with {value}"),
            Field::Revision | Field::Serials | Field::Lots | Field::Variant => {
                format!("{}\u{A0}{value}", field.name())
            }
        };
        Some((words, differs))
    };
    Field::ALL.into_iter().filter_map(piece).collect()
}
