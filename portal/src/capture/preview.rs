//! The first rows of a table, as text.

use askama::Template;
use pdml_library::capture::{Layout, Reading};
use pdml_library::parts::{Catalogue, Lack};
use pdml_library::selection::{Query, Role, Row};

const CELL_CHARS: usize = 60;
const PARTS_PREVIEWED: usize = 20;

#[derive(Template)]
#[template(path = "capture/preview.html")]
pub(super) struct Preview {
    label: String,
    headings: Vec<String>,
    rows: Vec<Vec<String>>,
    /// How many rows there are in all.
    count: usize,
}

impl Preview {
    pub fn of_table(label: String, layout: &Layout) -> Self {
        Self::new(label, &layout.headings(), layout.rows().take(3), layout.rows().len())
    }

    /// Derived values are worked out with the defaults of their parameters.
    pub fn of_parts(reading: &Reading, family: usize) -> Option<Self> {
        let captured = reading.families.get(family)?;
        let (id, mut library) = (captured.id.as_ref()?, reading.library.clone());
        for (other, family) in &mut library.families {
            let tables = family.listings.iter_mut().flat_map(|it| &mut it.tables);
            tables.for_each(|it| it.rows.truncate(if other == id { PARTS_PREVIEWED } else { 0 }));
        }
        let catalogue = Catalogue::new(library);
        let form = catalogue.form(catalogue.library.families.get(id)?).ok()?;
        let selection = form.select(&Query::default()).ok()?;
        let columns = selection.columns.iter().enumerate();
        let columns = columns.filter(|(_, it)| it.is_common && it.role != Role::Parameter);
        let headings = columns.clone().map(|(_, column)| match column.unit.as_str() {
            "" => column.title().to_owned(),
            unit => format!("{} ({unit})", column.title()),
        });
        let cells = |row: &Row| {
            let text = |(at, _): (usize, _)| match &row.cells[at] {
                Some(Ok(value)) => value.brief(),
                Some(Err(Lack::Context)) => "needs the user's values".to_owned(),
                Some(Err(Lack::Fault(cause))) => cause.to_string(),
                Some(Err(Lack::Unlisted)) | None => String::new(),
            };
            columns.clone().map(text).collect()
        };
        let (headings, rows) = (headings.collect::<Vec<_>>(), selection.rows.iter().map(cells));
        Some(Self::new("The parts".to_owned(), &headings, rows, captured.rows.len()))
    }

    fn new(
        label: String,
        headings: &[String],
        rows: impl Iterator<Item = Vec<String>>,
        count: usize,
    ) -> Self {
        let cut = |cells: &[String]| cells.iter().map(|it| shortened(it, CELL_CHARS)).collect();
        Self { label, headings: cut(headings), rows: rows.map(|row| cut(&row)).collect(), count }
    }
}

pub(super) fn shortened(text: &str, most: usize) -> String {
    text.char_indices()
        .nth(most)
        .map_or_else(|| text.to_owned(), |(end, _)| format!("{}…", &text[..end]))
}
