//! From a lot or a suspect part to the units that hold it.

use serde_json::json;

use super::{Hangar, rows, run};
use crate::support::Folder;
use crate::support::answers::{assert_has, links};

const UNITS: &str = "\
nsn,part_number,serial,lot,parent_serial,installed,removed,former_part_number,retrofitted,location
,TRUCK,T1,,,,,,,Base
,TRUCK,T2,,,,,,,Depot
,ENGINE,E2,,T1,2010-01-01,2020-01-01,,,
,ENGINE,E2,,T2,2021-01-01,,,,
,ENGINE,E10,,T1,2020-01-01,,,,
,ENGINE-B,E11,,T2,2010-01-01,,ENGINE,2019-01-01,
2815-01-000-0001,ENGINE,E100,CAST-5,,,,,,Store
2815-01-000-0001,,E200,,T1,2015-01-01,,,,
";

/// With no column of serials.
const LOTS: &str = "\
Part Number,Batch,Quantity,Installed In,Install Date,Removal Date,Location
SEAL,L-7,4,E2,2015-01-01,,
SEAL,L-7,4,E10,2018-01-01,2019-01-01,
SEAL,L-8,4,E10,2019-01-01,,
SEAL,L-7,92,,,,Shelf 3
";

const GLUE: &str = "<dip3><installation><part_number>GLUE</part_number>
    <parent_serial_number>T1</parent_serial_number><lot_number>L7</lot_number></installation></dip3>";

fn hangar() -> Hangar {
    Hangar::of(&[("units.csv", UNITS), ("lots.csv", LOTS), ("glue.xml", GLUE)])
}

#[test]
fn a_lot_is_followed_across_sites_and_only_through_stays_that_overlap() {
    let hangar = hangar();
    let found = |query: &str| {
        let trace = hangar.trace(&format!("lot=L-7&part=SEAL&{query}"));
        rows(&trace["rows"], "quantity level in_serial end_item from until location")
    };
    let (in_engine, shelved) = ("4 1 E2 2015-01-01", "92 Shelf 3");
    assert_eq!(found(""), [in_engine, "4 2 T2 yes 2021-01-01 Depot", shelved]);
    assert_eq!(found("as_of=2020-06-01"), ["4 1 E2 yes 2015-01-01", shelved]);
    assert_eq!(
        found("ever=true"),
        [
            in_engine,
            "4 2 T1 yes 2015-01-01 2020-01-01 Base",
            "4 2 T2 yes 2021-01-01 Depot",
            "4 1 E10 yes 2018-01-01 2019-01-01",
            shelved,
        ]
    );
    let of_any_part = hangar.trace("lot=l7");
    assert_eq!(rows(&of_any_part["end_items"], "serial"), ["T1", "T2"]);
    assert_eq!(of_any_part["warnings"], json!(["These go by several numbers: GLUE, SEAL."]));
    assert_eq!(
        rows(&hangar.trace("q=CAST-5")["rows"], "serial lot location"),
        ["E100 CAST-5 Store"]
    );

    let found = hangar.caller.text("/lookup?q=l-8");
    assert!(links(&found).contains(&"/trace?lot=L-8&part=SEAL".to_owned()), "{found}");
    assert!(!found.contains("Nothing found"));
    assert_eq!(
        rows(&hangar.caller.json("/api/v1/resolve?q=L7")["lots"], "number item"),
        ["L-7 SEAL", "L7 GLUE"]
    );
}

#[test]
fn a_suspect_part_is_found_by_its_serials_and_while_it_bears_its_number() {
    let hangar = hangar();
    let found = |query: &str| rows(&hangar.trace(query)["rows"], "serial in_serial until");
    assert_eq!(found("part=ENGINE&serial_from=E2&serial_to=E99"), ["E2 T2", "E10 T1"]);
    assert_has(
        &hangar.trace("part=ENGINE")["warnings"].to_string(),
        &["another part number on that day: ENGINE-B serial E11"],
    );
    assert_eq!(found("part=ENGINE&serial_from=11&serial_to=11&ever=true"), ["E11 T2 2019-01-01"]);
    // One unit is known by its stock number alone, and most by their part number alone.
    for query in ["part=ENGINE", "nsn=2815-01-000-0001", "q=010000001"] {
        assert_eq!(found(query), ["E200 T1", "E2 T2", "E10 T1", "E100"], "{query}");
    }
    for (query, status, words) in [
        ("lot=L9", 404, "none knows lot L9"),
        ("lot=L-8&part=GLUE", 404, "none knows lot L-8 of GLUE"),
        ("part=NOTHING", 404, "none knows NOTHING"),
        ("serial_from=1", 400, "name a lot"),
        ("part=ENGINE&serial_from=E10&serial_to=E2", 400, "comes after the last"),
        ("lot=L7&ever=true&as_of=2020-01-01", 400, "Leave out one"),
    ] {
        let (given, problem) = hangar.refusal(&format!("/api/v1/trace?{query}"));
        assert_eq!(given, status, "{query}");
        assert_has(problem["detail"].as_str().unwrap(), &[words]);
    }
}

#[test]
fn the_commands_find_a_lot_in_a_file_and_in_a_live_database() {
    let folder = Folder::with(&[("units.csv", UNITS), ("lots.csv", LOTS)]);
    let traced = run(&folder, "trace L-8 --from units.csv lots.csv --format csv").exits(0);
    traced.prints("SEAL,,,L-8,4,2,TRUCK,,T1,,yes,,2020-01-01");
    run(&folder, "lookup L-8 --from lots.csv").exits(0).prints("the number of a lot");
    run(&folder, "trace --from lots.csv").exits(2);

    let settings = "[database]\nurl = 'sqlite:fleet.db'\n[[database.query]]\nname = 'lots'\nsql = 'SELECT * FROM lots'\n";
    folder.write("live/site.toml", settings);
    let fill = "CREATE TABLE lots (part_number, lot, quantity, parent_serial);
        INSERT INTO lots VALUES ('SEAL', 'L-9', '4', 'E10'), ('SEAL', 'L-10', '4', 'E2');";
    rusqlite::Connection::open(folder.path().join("live/fleet.db"))
        .unwrap()
        .execute_batch(fill)
        .unwrap();
    run(&folder, "trace --lot L9 --from units.csv live")
        .exits(0)
        .prints("End items among them: 1")
        .prints("serial T1");
}

#[test]
fn other_spellings_of_serials_and_lots_are_followed_and_named() {
    let units = "part_number,serial,parent_serial\nTRUCK,T1,\nTRUCK,T2,\nTRUCK,T3,\n\
        ENGINE,SN-007,T1\nENGINE,42,T2\nPUMP,SN-07,T3\n";
    let lots = "part_number,lot,quantity,parent,parent_serial\nSEAL,L1,4,ENGINE,sn 7\n\
        GLUE,L-001,1,ENGINE,0042\nTAPE,\"L3, L4\",1,TRUCK,T3\n";
    let hangar = Hangar::of(&[("units.csv", units), ("lots.csv", lots)]);
    let trace = hangar.trace("lot=L1");
    assert_eq!(rows(&trace["end_items"], "serial"), ["T1", "T2"]);
    for answer in [trace, hangar.unit("serial=T1")] {
        let said = rows(&answer["contradictions"], "text").join(" ");
        assert_has(&said, &["ENGINE serial SN-007 and ENGINE serial sn 7 may be one unit"]);
    }
    for query in ["lot=L4&part=TAPE", "lot=L3", "q=l4"] {
        let trace = hangar.trace(query);
        assert_eq!(rows(&trace["rows"], "lot quantity in_serial"), ["L3, L4 1 T3"], "{query}");
    }
    assert_has(&hangar.caller.text("/lookup?q=L4"), &["/trace?lot=L4"]);
}

#[test]
fn a_live_database_gives_a_row_for_each_lot_that_it_lists() {
    let settings = "[database]\nurl = 'sqlite:book.db'\n\
        [[database.query]]\nname = 'book'\nsql = 'SELECT * FROM book'\n";
    let folder = Folder::with(&[("wing/site.toml", settings)]);
    let table = "CREATE TABLE book (part_number, lot, quantity, parent, parent_serial);
        INSERT INTO book VALUES ('TAPE', 'L3 & L4', '2', 'TRUCK', 'T3');";
    let database = rusqlite::Connection::open(folder.path().join("wing/book.db")).unwrap();
    database.execute_batch(table).unwrap();
    run(&folder, "trace --lot L4 --from wing").exits(0).prints("TRUCK serial T3");
}
