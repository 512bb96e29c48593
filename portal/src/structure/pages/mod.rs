//! The pages: a tree, totals, where-used and a comparison, each a tab of one item.

mod blocks;
mod compare;
mod drawing;
mod form;
mod frame;
mod layers;
mod opening;
mod totals;
mod tree;
mod where_used;

use askama::Template;
use pdml_toolkit::access::structure::Goods;

use super::Refusal;
use super::asked::Asked;
use crate::audit::Action;
use crate::overview::{Line, line};
use crate::portal::Rendering;
use crate::web::links::Address;
use crate::web::tasks::{Shown, Task};
use crate::web::{Page, Route};
use crate::{Problem, Visit};
pub(crate) use form::Form;

const TREE: &str = "/structure";
const TOTALS: &str = "/totals";
const WHERE_USED: &str = "/where-used";
const COMPARE: &str = "/compare";

#[derive(Template)]
#[template(path = "structure/ambiguous.html")]
struct Ambiguous<'a> {
    query: &'a str,
    choices: Vec<Line>,
}

pub(super) fn routes() -> [Route; 4] {
    [
        Route::get(TREE, async |visit: Visit, asked: Asked| {
            let page = show(&visit, &asked, TREE, tree::draw(&visit, &asked).await).await?;
            Ok::<_, Problem>(page.script("structure.js"))
        }),
        Route::get(TOTALS, async |visit: Visit, asked: Asked| {
            show(&visit, &asked, TOTALS, totals::draw(&visit, &asked).await).await
        }),
        Route::get(WHERE_USED, async |visit: Visit, asked: Asked| {
            show(&visit, &asked, WHERE_USED, where_used::draw(&visit, &asked).await).await
        }),
        Route::get(COMPARE, async |visit: Visit, asked: Asked| {
            show(&visit, &asked, COMPARE, compare::draw(&visit, &asked).await).await
        }),
    ]
    .map(|route| route.heavy().audited(Action::LookUp))
}

/// The page, or for an ambiguous query a link to it for each choice.
async fn show(
    visit: &Visit,
    asked: &Asked,
    path: &str,
    drawn: Result<Rendering, Refusal>,
) -> Result<Page, Problem> {
    let request = asked.request()?;
    let (choices, question) = match (drawn, &request.question) {
        (Err(Refusal::Ambiguous { choices, .. }), Some(question)) => (choices, question),
        (drawn, _) => return Ok(Page::from(drawn?).query(request.text())),
    };
    let lookup = visit.look_up(question).await;
    let parts = || lookup.matches.items.iter().flat_map(|item| &item.parts).map(|part| &part.to);
    let choice = |label: &String| {
        let is_named = |cage: &str, number: &str| *label == format!("{cage} {number}");
        let part =
            parts().find(|it| it.cage.as_ref().is_some_and(|cage| is_named(cage, &it.number)));
        let Some(part) = part else {
            return line().number_link(label, asked.clone().with("prefer", label).at(path));
        };
        // A preference would also say whose the number is wherever it has no CAGE code.
        let choices = asked.choices();
        let choices = choices.0.iter().map(|(name, value)| (name.as_str(), value.as_str()));
        let address = Address::of_part(part);
        let name = lookup.integration.names([part.id]).into_iter().next().map(|it| it.value);
        let link = line().number_link(&part.number, address.at(path, choices));
        link.issuer(part.cage.as_deref()).text(name.unwrap_or_default())
    };
    let page = Ambiguous { query: request.text(), choices: choices.iter().map(choice).collect() };
    Ok(Page::new(format!("Which {}?", request.text()), &page)?.query(request.text()))
}

pub(crate) fn tasks(shown: &Shown) -> Vec<Task> {
    let integration = &shown.lookup.integration;
    let Some(item) = shown.item else {
        let mut documents = shown.lookup.matches.documents.iter().map(|(_, document)| document);
        let lines = integration.structures().lines;
        let has_list = documents.any(|document| {
            let is_own = |number| Some(&document.number) == number;
            shown.focus.subjects.contains(&document.id)
                && (lines.iter().map(|line| &line.list))
                    .any(|list| is_own(list.manual.as_ref()) || is_own(list.parts_list.as_ref()))
        });
        return has_list.then(|| shown.task("Structure", TREE)).into_iter().collect();
    };
    let is_part = |goods: &Goods| {
        item.parts
            .iter()
            .map(|part| &part.to)
            .any(|part| goods.number.as_ref() == Some(&part.number) && goods.cage == part.cage)
    };
    let is_unit =
        |goods: &Goods| item.units.iter().any(|it| goods.serial.as_ref() == Some(&it.serial));
    let said = integration.said_of(shown.focus);
    let lines =
        if said.installations().is_empty() { Vec::new() } else { integration.structures().lines };
    let mut stays = lines.iter().filter(|line| line.is_stay);
    let (holds, is_held) = if item.units.is_empty() {
        let is_stocked = |goods: &Goods| goods.number.is_none() && goods.nsn.is_some();
        let is_held = !said.listings().is_empty()
            || stays.any(|stay| is_part(&stay.held) || is_stocked(&stay.held))
            || integration.stand_ins().iter().any(|stand_in| is_part(&stand_in.part));
        (!said.components().is_empty(), is_held)
    } else {
        let holds = stays.clone().any(|stay| stay.holders.iter().any(is_unit));
        (holds, stays.any(|stay| is_unit(&stay.held)))
    };
    // On these pages a serial picks among lines, unless nothing else is named.
    let task = |title, path| match (item.units.first(), shown.address.clone().without_serial()) {
        (Some(unit), Some(whole)) => {
            Task { title, href: whole.at(path, [("unit", &*unit.serial)]) }
        }
        _ => shown.task(title, path),
    };
    let tasks =
        [holds.then(|| task("Structure", TREE)), is_held.then(|| task("Where used", WHERE_USED))];
    tasks.into_iter().flatten().collect()
}
