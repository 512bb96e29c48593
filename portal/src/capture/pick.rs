//! The page on which a table is picked, and which lists those that are described.

use askama::Template;
use pdml_library::capture::{self, Reading};

use super::control::Remarks;
use super::form::Carried;
use super::preview::{Preview, shortened};
use crate::Problem;
use crate::overview::counted;
use crate::web::Page;

/// The rest are listed by their titles.
const TABLES_PREVIEWED: usize = 50;

#[derive(Template)]
#[template(path = "capture/pick.html")]
struct PickPage<'a> {
    carried: Carried,
    doubt: Option<&'a str>,
    families: Vec<Described>,
    /// Those on no one family.
    remarks: Remarks,
    is_sound: bool,
    tables: Vec<Candidate>,
}

struct Described {
    title: String,
    parts: usize,
    /// None once the page has lost it.
    table: Option<usize>,
    remarks: Remarks,
}

struct Candidate {
    number: usize,
    title: String,
    preview: Option<Preview>,
}

pub(super) fn page(
    carried: Carried,
    page: &capture::Page,
    reading: &Reading,
) -> Result<Page, Problem> {
    let (tables, semantics) =
        (page.tables().map_err(Problem::InvalidDocument)?, &reading.semantics);
    if tables.is_empty() && semantics.families.is_empty() {
        return Err(Problem::InvalidDocument(
            "the page has no table with headings and a row below them. If a script draws the table, \
             save the page from a browser as a complete web page"
                .to_owned(),
        ));
    }
    let owners: Vec<Option<usize>> =
        tables.iter().map(|it| page.family_of(it, semantics)).collect();
    let remarks = |family: Option<usize>, id: String| {
        Remarks::new(id, reading.remarks.iter().filter(|it| it.family == family))
    };
    let families = reading.families.iter().enumerate().map(|(index, family)| Described {
        title: Some(shortened(&family.title, 120))
            .filter(|it| !it.is_empty())
            .unwrap_or_else(|| "Unnamed".to_owned()),
        parts: family.rows.len(),
        table: owners.iter().position(|owner| *owner == Some(index)),
        remarks: remarks(Some(index), format!("family{index}-remarks")),
    });
    let undescribed = tables.iter().enumerate().filter(|(number, _)| owners[*number].is_none());
    let candidates = undescribed.enumerate().map(|(shown, (number, table))| {
        let named = page.title_of(table).map(|it| format!(": {}", shortened(&it, 120)));
        let title = format!("Table {}{}", number + 1, named.unwrap_or_default());
        let preview = (shown < TABLES_PREVIEWED)
            .then(|| Preview::of_table(title.clone(), &table.layout(None)));
        Candidate { number, title, preview }
    });
    let view = PickPage {
        carried,
        doubt: page.doubt().filter(|_| semantics.families.is_empty()),
        families: families.collect(),
        remarks: remarks(None, "remarks".to_owned()),
        is_sound: reading.is_sound(),
        tables: candidates.collect(),
    };
    Page::new("Pick a table", &view)
}
