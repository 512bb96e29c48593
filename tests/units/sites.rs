//! Sites that fail, and sites that know no lots as keys.

use serde_json::{Value, json};

use super::{Hangar, rows, run};
use crate::support::answers::assert_has;
use crate::support::{Folder, Reply, Stub};

const BOOK: &str = "part_number,serial,lot,quantity,parent_serial\nTRUCK,T1,,,\nSEAL,,L7,2,T1\n";

#[test]
fn a_failed_site_is_named_and_is_never_taken_for_not_found() {
    let broken = Stub::start(|_, _| Reply::new(500, ""));
    let source = format!("broken={}", broken.url);
    let hangar = Hangar::with(&[("book.csv", BOOK)], &["book.csv", &source]);
    for path in ["/unit?serial=T1", "/trace?lot=L7", "/trace?lot=L8"] {
        assert_has(&hangar.caller.text(path), &["id=\"incomplete\"", "The site broken"]);
        let (status, problem) = hangar.refusal(&format!("/api/v1{path}"));
        assert_eq!((status, &problem["code"]), (503, &json!("incomplete")), "{path}");
        assert_has(
            &hangar.caller.text(&format!("/api/v1{path}&partial=true&format=csv")),
            &["The site broken"],
        );
    }
    assert_eq!(hangar.unit("serial=T1&partial=true")["complete"], false);
    assert_eq!(hangar.caller.status("/unit?serial=T2"), 503);

    let folder = Folder::with(&[("book.csv", BOOK)]);
    run(&folder, &format!("unit T1 --from book.csv {source}"))
        .exits(3)
        .prints("INCOMPLETE")
        .prints("lot L7");
}

#[test]
fn a_site_that_files_nothing_under_a_lot_is_reached_through_the_part() {
    let older = Stub::start(|_, body| {
        let request: Value = serde_json::from_slice(body).unwrap_or_default();
        let keys = request["keys"].as_array().cloned().unwrap_or_default();
        let records = if keys.iter().any(|key| key["kind"] == "part" && key["value"] == "SEAL") {
            "<dip3><asset><part_number>SEAL</part_number><lot_number>L7</lot_number>
               <quantity>50</quantity><location>Annex</location></asset></dip3>"
        } else {
            ""
        };
        Reply::new(200, format!("<pdml_answer>{records}</pdml_answer>"))
    });
    let hangar =
        Hangar::with(&[("book.csv", BOOK)], &["book.csv", &format!("older={}", older.url)]);
    let found = rows(&hangar.trace("lot=L7")["rows"], "quantity in_serial location sites");
    assert_eq!(found, ["2 T1 book", "50 Annex older"]);
}
