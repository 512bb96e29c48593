//! The formats, and reading our own exports back.

use calamine::{Data, Reader, Xlsx, open_workbook};
use serde_json::{Value, json};

use super::manuals::MANUAL;
use super::units::BOOK;
use super::{DOORS, bom, columns, on_table, totals};
use crate::support::Folder;

pub const AWKWARD: &str = "parent,child,quantity,unit,name,designators,distribution\n\
    TOP,020,1.125,m,\"Hose, 3/8\"\"\",,D\nTOP,1E234,AR,,=1+1,,A\nTOP,=SUM(A1),2,,@home,\"R1,R2\",A\n\
    =SUM(A1),10-24,1234567890123456789,,O'Neil \\ Größe 𠮷,,A\n=SUM(A1),-5,1500,,,,A\n\
    =SUM(A1),034.50,0.00000001,,,,A\n";

#[test]
fn our_csv_and_xlsx_read_back_as_the_same_structure() {
    for (table, query) in [(AWKWARD, "TOP "), (MANUAL, ""), (BOOK, "T1 ")] {
        let folder = Folder::with(&[("list.csv", table)]);
        let csv = |source: &str, more: &str| {
            bom(&folder, &format!("{query}--from {source} --format csv{more}")).exits(0).stdout
        };
        for export in ["out.csv", "out.xlsx"] {
            bom(&folder, &format!("{query}--from list.csv -o {export}")).exits(0);
            assert_eq!(csv(export, ""), csv("list.csv", ""), "{export}");
            assert_eq!(csv(export, " --totals"), csv("list.csv", " --totals"), "{export}");
        }
    }
}

#[test]
fn no_csv_cell_is_a_formula() {
    let csv = on_table(AWKWARD, "TOP").exits(0).stdout;
    assert_eq!(columns(&csv, &["child"]), ["020", "1E234", "'=SUM(A1)", "10-24", "'-5", "034.50"]);
    assert_eq!(columns(&csv, &["name"])[1..3], ["'=1+1", "'@home"]);
}

#[test]
fn a_workbook_has_part_numbers_as_text_and_always_the_same_bytes() {
    let folder = Folder::with(&[("list.csv", AWKWARD)]);
    let [first, second] = ["one.xlsx", "two.xlsx"].map(|name| {
        bom(&folder, &format!("--from list.csv -o {name}")).exits(0);
        std::fs::read(folder.path().join(name)).unwrap()
    });
    assert!(first == second);
    let mut workbook: Xlsx<_> = open_workbook(folder.path().join("one.xlsx")).unwrap();
    assert!(workbook.worksheet_formula("Bill of materials").unwrap().is_empty());
    let sheet = workbook.worksheet_range_at(0).unwrap().unwrap();
    let text = |text: &str| Data::String(text.to_owned());
    let rows: Vec<_> = sheet.rows().map(|row| &row[1..3]).collect();
    assert_eq!(rows[1], [text("020"), Data::Float(1.125)]);
    assert_eq!(rows[3], [text("=SUM(A1)"), Data::Float(2.0)]);
    assert_eq!(rows[4], [text("10-24"), text("1234567890123456789")]);
}

#[test]
fn every_format_has_sixty_screws() {
    let folder = Folder::with(&[("list.csv", DOORS)]);
    bom(&folder, "--from list.csv --totals").exits(0).prints("60 x SCREW\n");
    let run = bom(&folder, "CAR --from list.csv --totals --as-of 2024-01-31 --format json");
    assert_eq!(
        serde_json::from_str::<Value>(&run.exits(0).stdout).unwrap(),
        json!({
            "query": "CAR", "complete": true, "as_of": "2024-01-31", "serial": null, "tops": ["CAR"],
            "totals": [
                {"part": "DOOR", "quantity": "3"},
                {"part": "HINGE", "quantity": "15"},
                {"part": "SCREW", "quantity": "60"},
            ],
            "incomplete": [], "warnings": [], "sites": [{"name": "list", "status": "answered"}],
        })
    );
    bom(&folder, "--from list.csv --totals -o out.xlsx").exits(0);
    let mut workbook: Xlsx<_> = open_workbook(folder.path().join("out.xlsx")).unwrap();
    assert_eq!(workbook.worksheet_range_at(0).unwrap().unwrap()[(3, 1)], Data::Float(60.0));
    bom(&folder, "--from list.csv -o out.stp").exits(0);
    assert_eq!(totals(bom(&folder, "--from out.stp --totals --format csv"))[2], "SCREW 60");
    bom(&folder, "--from list.csv --totals --format step").exits(2).says("not totals");
}

#[test]
fn a_step_file_reads_back_with_its_quantities_units_and_names() {
    let folder = Folder::with(&[("list.csv", AWKWARD)]);
    bom(&folder, "--from list.csv -o out.step").exits(0);
    let step = folder.read("out.step");
    assert!(step.is_ascii());
    assert!(step.contains(r"'O''Neil \\ Gr\X2\00F6\X0\\X2\00DF\X0\e \X4\00020BB7\X0\'"), "{step}");
    let read = |source: &str| {
        let csv = bom(&folder, &format!("--from {source} --format csv")).exits(0).stdout;
        columns(&csv, &["parent", "child", "quantity", "unit", "name", "designators"])
    };
    assert_eq!(read("out.step"), read("list.csv"));
}

#[test]
fn nothing_is_written_to_a_source_or_on_a_refusal() {
    let folder = Folder::with(&[("shop/list.csv", DOORS), ("kept.csv", "kept")]);
    bom(&folder, "--from shop -o shop/out.csv").exits(2).says("outside it");
    bom(&folder, "--from own=shop/list.csv -o shop/list.csv").exits(2).says("outside it");
    bom(&folder, "SCREW --from shop -o kept.csv").exits(1);
    bom(&folder, "--from shop -o nowhere/out.csv").exits(2).says("cannot be written");
    assert_eq!([folder.read("shop/list.csv"), folder.read("kept.csv")], [DOORS, "kept"]);
}
