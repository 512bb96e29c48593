//! Chosen parts side by side.

use askama::Template;

use super::Surround;
use super::part::{gone, value};
use super::results::capitalised_word;
use crate::library::FAMILY_PAGE;
use crate::library::asked::Asked;
use crate::library::holdings::Holdings;
use crate::overview::{Line, line};
use crate::web::Page;
use crate::{Problem, Visit};

const MOST_PARTS_COMPARED: usize = 12;

#[derive(Template)]
#[template(path = "library/comparison.html")]
struct ComparisonPage<'a> {
    surround: Surround,
    context: Vec<String>,
    /// How many of the chosen parts the library no longer has.
    missing: usize,
    notes: &'a [String],
    parts: Vec<Line>,
    rows: Vec<Compared>,
    back: String,
}

struct Compared {
    name: String,
    /// Each with whether it differs from the first.
    cells: Vec<(Line, bool)>,
}

impl Compared {
    fn differs(&self) -> bool {
        self.cells.iter().any(|it| it.1)
    }

    fn of_lines(name: &str, lines: impl Iterator<Item = Line>) -> Option<Self> {
        let lines: Vec<Line> = lines.collect();
        let cells = lines.iter().map(|it| (it.clone(), *it != lines[0])).collect();
        lines.iter().any(|it| !it.is_empty()).then(|| Self { name: name.to_owned(), cells })
    }
}

pub(in crate::library) async fn show(visit: Visit, asked: Asked) -> Result<Page, Problem> {
    visit.name_subject(asked.family()?);
    if !(1..=MOST_PARTS_COMPARED).contains(&asked.all("part").count()) {
        return Err(Problem::InvalidRequest(format!(
            "go back, and tick from 2 to {MOST_PARTS_COMPARED} parts to compare"
        )));
    }
    let holdings = visit.holdings().await?;
    visit.work(move || draw(&holdings, &asked.without(&["is", "where", "sort"]))).await
}

fn draw(holdings: &Holdings, asked: &Asked) -> Result<Page, Problem> {
    let library = &holdings.catalogue.library;
    let form = holdings.catalogue.form(holdings.family(asked.family()?)?)?;
    let query = asked.query(&form)?;
    let mut selection = form.select(&query)?;
    selection.rows.sort_by_key(|row| query.only.iter().position(|id| *id == row.part.id));
    let (first, parts) =
        (selection.rows.first().ok_or_else(|| gone(holdings))?, || selection.rows.iter());

    let families = parts().map(|row| {
        line().text(library.families.get(&row.parts.family).map_or("", |it| asked.name_of(it)))
    });
    let mut rows = Vec::from_iter(Compared::of_lines("Family", families));
    rows.extend(Compared::of_lines(
        "Ruled out",
        parts().map(|row| line().flag(row.objections.join("; "))),
    ));
    for at in selection.shown() {
        let cells = parts().map(|row| {
            let is_same = match row.value(at).zip(first.value(at)) {
                Some((one, other)) => one.equals(other),
                None => row.value(at).is_none() && first.value(at).is_none(),
            };
            (
                value(&selection, row, at, asked).unwrap_or_else(|| line().aside("not stated")),
                !is_same,
            )
        });
        rows.push(Compared {
            name: capitalised_word(&selection.title_of(at, &asked.language)),
            cells: cells.collect(),
        });
    }
    rows.extend(Compared::of_lines(
        "NSN",
        parts().map(|row| line().number(row.part.nsn.as_deref().unwrap_or_default())),
    ));
    let page = ComparisonPage {
        surround: Surround::new(&holdings.sites).below(&library.lineage(&form.family.id), asked),
        context: selection.context.iter().map(|it| selection.wording_of(it)).collect(),
        missing: query.only.iter().filter(|id| parts().all(|row| row.part.id != **id)).count(),
        notes: &selection.notes,
        parts: parts()
            .map(|row| {
                line().number_link(&row.part.label, asked.part_page(row.part)).by(&row
                    .part
                    .sites
                    .iter()
                    .collect::<Vec<_>>())
            })
            .collect(),
        rows,
        back: asked.context().at(FAMILY_PAGE, &[]),
    };
    Page::new("Comparison · Library", &page)
}
