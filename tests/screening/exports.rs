//! Zeros are kept, and no cell becomes a formula.

use std::io::Cursor;

use calamine::{Data, Reader, Xlsx};

use super::{Desk, SUPPLY, batch, each};
use crate::support::Folder;

const LIST: &str = "part,=1+1,nsn
020,007,
034.50,+1,
1E234,=cmd|x,
10-24,-2,
@SUM,\t=2,
";
const QUERIES: [&str; 5] = ["020", "034.50", "1E234", "10-24", "@SUM"];

#[test]
fn both_exports_keep_every_cell_as_text_and_can_be_screened_again() {
    let desk = Desk::of(&[SUPPLY]);
    let export = |format: &str| {
        let request = desk.caller.post(&format!("/api/v1/batch?table=true&format={format}"));
        request.body(LIST).send().unwrap().error_for_status().unwrap().bytes().unwrap().to_vec()
    };
    let (csv, xlsx) = (export("csv"), export("xlsx"));

    let mut reader = csv::ReaderBuilder::new().has_headers(false).from_reader(&csv[..]);
    let rows: Vec<csv::StringRecord> = reader.records().map(Result::unwrap).collect();
    assert!(rows.iter().flatten().all(|cell| !cell.starts_with(['=', '+', '-', '@', '\t'])));
    assert_eq!(Vec::from_iter(&rows[0])[12..], ["part", "'=1+1", "nsn (as given)"]);
    assert_eq!(
        Vec::from_iter(&rows[1])[..8],
        ["2", "020", "found", "5340-00-000-0020", "SPACER", "11111", "020", "5340-00-000-0020"]
    );
    assert_eq!(&rows[5][4], "'=HYPERLINK(1)");

    let mut workbook = Xlsx::new(Cursor::new(&xlsx)).unwrap();
    assert!(workbook.worksheet_formula("Screened list").unwrap().is_empty());
    let cells = workbook.worksheet_range("Screened list").unwrap();
    assert!(cells.used_cells().all(|(.., cell)| matches!(cell, Data::String(_))));
    let column = |at: usize| cells.rows().map(|row| row[at].to_string()).collect::<Vec<_>>();
    assert_eq!(column(6)[1..], QUERIES);
    assert_eq!(column(13), ["=1+1", "007", "+1", "=cmd|x", "-2", "=2"]);

    for bytes in [csv, xlsx] {
        assert_eq!(each(&batch(&desk.caller, "?table=true", bytes)["rows"], "query"), QUERIES);
    }
}

#[test]
fn the_command_screens_a_file() {
    let folder =
        Folder::with(&[SUPPLY, ("list.csv", "NIIN\n6379541\nNOPE-1\n"), ("no.txt", "NOPE-1")]);
    let screen = |more: &[&str]| folder.pdml(&[&["screen"], more, &["--from", SUPPLY.0]].concat());
    screen(&["list.csv"])
        .exits(0)
        .prints("2,6379541,found,5310-00-637-9541,WASHER,96906,MS35338-46,")
        .prints("3,NOPE-1,not_found,")
        .says("2 rows: 1 found, 1 not found");
    screen(&["no.txt"]).exits(1).prints("1,NOPE-1,not_found,");
    screen(&["list.csv", "-o", "list.csv"]).exits(2).says("would be overwritten");
    screen(&["list.csv", "-o", "out.xlsx"]).exits(0);
    screen(&["out.xlsx", "--format", "json"]).exits(0).prints("\"query\":\"6379541\"");
}
