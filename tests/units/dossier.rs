//! What a unit is, what is in it, and its history.

use serde_json::json;

use super::{Hangar, rows, run};
use crate::support::Folder;
use crate::support::answers::{assert_has, links};

/// As a maintenance system would head it.
const BOOK: &str = "\
Part No.,CAGE,S/N,Lot No.,Qty,Parent S/N,Date Installed,Date Removed,Removal Reason,Old P/N,Retrofit Date,Mod Kit,Location
TRUCK,1ABC2,T1,,,,,,,,,,Depot 4
ENGINE,1ABC2,E1,,,T1,2010-01-01,2020-05-01,seized,,,,
ENGINE-2,1ABC2,E2,,,T1,2020-05-01,,,ENGINE,2022-03-15,KIT-9,
PUMP,1ABC2,P1,,,E1,2012-01-01,2021-01-01,,,,,
PUMP,1ABC2,P1,,,E2,2021-01-01,,,,,,
PUMP,1ABC2,P2,,,E2,2015-01-01,2016-01-01,,,,,
SEAL,1ABC2,,L7,4,P1,2012-01-01,,,,,,
";

/// It knows the engine by its old number.
const SHOP: &str = "<dip3><installation><part_number>VALVE</part_number><serial_number>V1</serial_number>
    <parent_part_number>ENGINE</parent_part_number><parent_serial_number>E9</parent_serial_number>
    <installed>2001-01-01</installed></installation>
  <installation><part_number>VALVE</part_number><serial_number>V2</serial_number>
    <parent_part_number>ENGINE-3</parent_part_number><parent_serial_number>E9</parent_serial_number>
    <installed>2012-01-01</installed></installation>
  <replacement><part_number>ENGINE-2</part_number><serial_number>E9</serial_number>
    <new_part_number>ENGINE-3</new_part_number><new_serial_number>E9</new_serial_number>
    <date>2010-01-01</date><reason>retrofit</reason></replacement>
  <replacement><part_number>ENGINE</part_number><serial_number>E9</serial_number>
    <new_part_number>ENGINE-2</new_part_number><new_serial_number>E9</new_serial_number>
    <date>2005-01-01</date></replacement>
  <replacement><part_number>ENGINE</part_number><cage_code>1ABC2</cage_code><serial_number>E1</serial_number>
    <new_part_number>ENGINE</new_part_number><new_cage_code>1ABC2</new_cage_code><new_serial_number>E2</new_serial_number>
    <date>2020-05-01</date><reason>maintenance</reason></replacement></dip3>";

#[test]
fn a_unit_has_its_tree_on_any_day_and_its_history_through_retrofits() {
    let hangar = Hangar::of(&[("book.csv", BOOK), ("shop.xml", SHOP)]);
    let on = |day: &str| {
        let unit = hangar.unit(&format!("serial=T1&as_of={day}"));
        assert_eq!(unit["contradictions"], json!([]));
        rows(&unit["installed"], "level part_number serial lot quantity")
    };
    assert_eq!(on("2009-12-31"), [""; 0]);
    assert_eq!(on("2020-04-30"), ["1 ENGINE E1 1", "2 PUMP P1 1", "3 SEAL L7 4"]);
    assert_eq!(on("2020-05-01"), ["1 ENGINE E2 1"]);
    assert_eq!(on("2022-03-15"), ["1 ENGINE-2 E2 1", "2 PUMP P1 1", "3 SEAL L7 4"]);

    // P2 came and went before its engine was in the truck, and P1 left E1 after that had.
    let history = hangar.unit("q=t1")["history"].clone();
    assert_eq!(
        rows(&history, "date event part serial lot in_serial new_part new_serial reason kit"),
        [
            "2010-01-01 installed ENGINE E1 T1",
            "2012-01-01 installed PUMP P1 E1",
            "2012-01-01 installed SEAL L7 P1",
            "2020-05-01 removed ENGINE E1 T1 seized",
            "2020-05-01 replaced ENGINE E1 ENGINE E2 maintenance",
            "2020-05-01 installed ENGINE E2 T1",
            "2021-01-01 installed PUMP P1 E2",
            "2022-03-15 retrofitted ENGINE E2 ENGINE-2 E2 retrofit KIT-9",
        ]
    );
    let pump = hangar.unit("serial=P1&as_of=2015-01-01");
    assert_eq!(rows(&pump["installed_in"], "level parent_serial"), ["1 E1", "2 T1"]);

    // Its UII keeps the number with which it was made.
    for query in ["serial=E2", "serial=E2&part=ENGINE", "q=ENGINE-2+E2", "q=D1ABC2ENGINEE2"] {
        assert_eq!(hangar.unit(query)["unit"]["part_number"], "ENGINE-2", "{query}");
    }
    let twice = hangar.unit("serial=E9");
    assert_eq!(
        rows(&twice["part_numbers"], "from part_number until"),
        ["ENGINE 2005-01-01", "2005-01-01 ENGINE-2 2010-01-01", "2010-01-01 ENGINE-3"]
    );
    assert_eq!(rows(&twice["installed"], "serial parent"), ["V1 ENGINE-3", "V2 ENGINE-3"]);
    assert_has(
        &hangar.caller.reads("/unit?serial=T1"),
        &["TRUCK, serial T1", "Location Depot 4", "Retrofitted ENGINE serial E2 became ENGINE-2"],
    );
}

#[test]
fn units_that_share_a_serial_are_offered_and_never_mixed() {
    let book = "part_number,name,serial,parent,parent_serial\nTRUCK,<b>Truck,77,,\nCRANE,Crane,77,,\n\
        PUMP,,P1,TRUCK,77\nFAN,,F1,CRANE,77\nHORN,,H1,,77\nA&B/C#2,,0 20%,,\nCART,,020,,\nVAN,,20,,\n";
    let hangar = Hangar::of(&[("book.csv", book)]);
    let (status, problem) = hangar.refusal("/api/v1/unit?q=77");
    assert_eq!(
        (status, &problem["choices"]),
        (409, &json!(["CRANE serial 77", "TRUCK serial 77"]))
    );
    for query in ["serial=77&part=CRANE", "q=77&prefer=CRANE+serial+77", "q=77&prefer=crane"] {
        let crane = hangar.unit(query);
        assert_eq!(rows(&crane["installed"], "serial"), ["F1"], "{query}");
        assert_eq!(rows(&crane["contradictions"], "kind"), ["unclear"], "{query}");
    }
    for page in ["/unit?serial=77", "/lookup?q=77"] {
        let html = hangar.caller.text(page);
        assert!(!html.contains("<b>"));
        for link in ["/unit?serial=77&part=CRANE", "/unit?serial=77&part=TRUCK"] {
            assert!(links(&html).contains(&link.to_owned()), "{page} lacks {link}");
        }
    }
    assert_eq!(hangar.unit("q=020")["unit"]["part_number"], "CART");
    assert_eq!(hangar.unit("serial=20")["unit"]["part_number"], "VAN");
    let odd = hangar.unit("serial=0+20%25")["unit"]["url"].as_str().unwrap().to_owned();
    assert_has(&hangar.caller.reads(&odd), &["A&B/C#2, serial 0 20%"]);

    for (query, status, words) in [
        ("serial=78", 404, "none knows a unit by the serial or UII \"78\""),
        ("serial=77&part=PUMP", 404, "a unit of PUMP"),
        ("part=TRUCK", 400, "name the unit"),
        ("serial=P1&as_of=yesterday", 400, "is not a date"),
        ("serial=P1&format=pdf", 400, "there is no format"),
    ] {
        let (given, problem) = hangar.refusal(&format!("/api/v1/unit?{query}"));
        assert_eq!(given, status, "{query}");
        assert_has(problem["detail"].as_str().unwrap(), &[words]);
    }
}

#[test]
fn the_export_reads_back_as_the_same_tree_and_a_bill_counts_the_same() {
    let folder = Folder::with(&[("site/book.csv", BOOK)]);
    run(&folder, "unit T1 --from site -o export.xlsx").exits(0);
    let tree = |source: &str| {
        let json = run(&folder, &format!("unit T1 --format json --from {source}")).exits(0).stdout;
        let unit: serde_json::Value = serde_json::from_str(&json).unwrap();
        rows(
            &unit["installed"],
            "level part_number cage serial lot quantity parent_serial installed",
        )
    };
    assert_eq!(tree("site").len(), 3);
    assert_eq!(tree("export.xlsx"), tree("site"));
    run(&folder, "bom T1 --from site --totals --format csv --as-of 2015-01-01")
        .exits(0)
        .prints("SEAL,4");
    run(&folder, "unit T1 --from site --history --format csv")
        .exits(0)
        .prints("2020-05-01,removed,ENGINE");
    run(&folder, "unit T2 --from site").exits(1).says("none knows a unit");
    run(&folder, "unit T1 --from site -o site/out.csv")
        .exits(2)
        .says("would be written to the source");
}
