//! Suppliers' pages, as they are really written.

mod documents;
mod tables;

use pdml_library::capture::{Family, Page, Reading, Semantics, Wording};

/// The page with its first table described as guessed, and then as `change` says.
fn captured(bytes: &[u8], change: impl FnOnce(&mut Family)) -> Page {
    let page = Page::read(bytes).unwrap();
    let tables = page.tables().unwrap();
    let layout = tables[0].layout(None);
    let mut semantics = Semantics { supplier: "ACME".to_owned(), ..Semantics::default() };
    let mut revision = page.revise(&semantics);
    let mut family = Family {
        table: revision.mark_table(&tables[0]),
        code: "F".to_owned(),
        name: Wording::Typed("parts".to_owned()),
        heading_rows: layout.heading_rows,
        columns: layout.likely_columns(&[]),
        ..Family::default()
    };
    change(&mut family);
    semantics.families.push(family);
    revision.finish(semantics).unwrap()
}

fn read(bytes: impl AsRef<[u8]>) -> Reading {
    let page = Page::read(bytes.as_ref()).unwrap();
    Reading::of(&page, page.semantics().unwrap().unwrap(), "shop")
}

fn guessed(html: &str) -> Reading {
    read(captured(html.as_bytes(), |_| {}).bytes())
}

/// Each part's values, with `_` for none.
fn parts(reading: &Reading) -> Vec<String> {
    let listings = reading.library.families.values().flat_map(|it| &it.listings);
    let line = |row: &Vec<Option<String>>| {
        row.iter().map(|it| it.as_deref().unwrap_or("_")).collect::<Vec<_>>().join("|")
    };
    listings.flat_map(|it| &it.tables[0].rows).map(line).collect()
}

#[track_caller]
fn assert_remark(reading: &Reading, words: &str) {
    let line = |it: &pdml_library::capture::Remark| {
        format!("{:?} {:?} {}: {}", it.weight, it.field, it.row.unwrap_or_default(), it.message)
    };
    let lines: Vec<String> = reading.remarks.iter().map(line).collect();
    assert!(lines.iter().any(|it| it.contains(words)), "no {words:?} in {lines:#?}");
}
