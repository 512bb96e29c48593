//! Lines that hold for some days, serials, lots or usable-on codes.

use super::{bom, columns, lines, on_table, totals};
use crate::support::answers::rows;
use crate::support::{Folder, Server};

const DATED: &str = "parent,child,quantity,effective_from,effective_to\n\
    A,OLD,1,2010-01-01,2015-06-30\nA,NEW,1,2015-07-01,\nA,NEXT,1,2999-01-01,\nOLD,PIN,2,,\n";
const RANGED: &str = "parent,child,quantity,serial_from,serial_to\n\
    A,BOLT,4,,SN9\nA,BOLT,6,SN010,SN100\nA,BOLT,1,SN50,\nA,NUT,2,,\n";

#[test]
fn both_ends_of_a_range_of_days_are_included() {
    for query in ["A", ""] {
        let on = |day| lines(on_table(DATED, &format!("{query} --as-of {day}")));
        assert_eq!(on("2010-01-01"), ["A OLD 1", "OLD PIN 2"]);
        assert_eq!(on("2015-06-30"), ["A OLD 1", "OLD PIN 2"]);
        assert_eq!(on("2015-07-01"), ["A NEW 1"]);
    }
    on_table(DATED, "A --as-of 2009-12-31").exits(1).says("no line under A is in effect on 2009");
}

#[test]
fn without_a_day_it_is_today_and_that_is_said() {
    assert_eq!(lines(on_table(DATED, "A").says("as of today")), ["A NEW 1"]);
    assert_eq!(on_table(DATED, "A --as-of 2020-01-01").stderr, "");
}

#[test]
fn a_date_that_cannot_be_read_is_named() {
    on_table(DATED, "A --as-of 2024-02-30").exits(2).says("Write it as 2024-01-31");
    let run = on_table("parent,child,quantity,effective_to\nA,B,1,Block 2\n", "A");
    assert_eq!(lines(run.says("exclude no line: Block 2")), ["A B 1"]);
}

#[test]
fn serials_are_in_natural_order_with_both_ends_included() {
    for (serial, bolts) in [("SN9", 4), ("sn10", 6), ("SN0100", 7), ("SN101", 1)] {
        let run = on_table(RANGED, &format!("A --totals --serial {serial}"));
        assert_eq!(run.stdout, format!("part,quantity\nBOLT,{bolts}\nNUT,2\n"), "{serial}");
    }
}

#[test]
fn lines_for_different_serials_are_not_added_up() {
    let run = on_table(RANGED, "A --totals").says("--serial N");
    assert_eq!(columns(&run.stdout, &["note"]), ["at most: depends on the serial", ""]);
    assert_eq!(totals(run), ["BOLT 7", "NUT 2"]);
}

const LOTS: &str = "Parent,Child,Qty,Lot No.,First Lot,Last Lot\n\
    A,BOLT,4,,,L9\nA,BOLT,6,,L10,L100\nA,BOLT,1,\"L2, L50\",,\nA,NUT,2,ALL,,\n";

#[test]
fn lots_are_listed_or_in_ranges_of_natural_order() {
    for (lot, bolts) in [("L9", 4), ("l02", 5), ("10", 6), ("L50", 7), ("L100", 6)] {
        let run = on_table(LOTS, &format!("A --totals --lot {lot}"));
        assert_eq!(run.stdout, format!("part,quantity\nBOLT,{bolts}\nNUT,2\n"), "{lot}");
    }
    assert_eq!(lines(on_table(LOTS, "A --lot L101")), ["A NUT 2"]);
    let run = on_table(LOTS, "A --totals").says("--lot N");
    assert_eq!(columns(&run.stdout, &["note"]), ["at most: depends on the lot", ""]);
    assert_eq!(totals(run), ["BOLT 7", "NUT 2"]);
    let only = "parent,child,quantity,batch\nA,B,1,7\n";
    on_table(only, "A --lot 8").exits(1).says("for lot 8");
}

#[test]
fn a_usable_on_code_picks_its_lines_and_codes_are_not_added_up() {
    let table =
        "parent,child,quantity,UOC\nA,BOLT,4,\"AVY,B16\"\nA,BOLT,6,H11\nA,BOLT,1,B16\nA,NUT,2,\n";
    for (code, bolts) in [("avy", 4), ("B16", 5), ("H11", 6)] {
        let run = on_table(table, &format!("A --totals --usable-on {code}"));
        assert_eq!(run.stdout, format!("part,quantity\nBOLT,{bolts}\nNUT,2\n"), "{code}");
    }
    let run = on_table(table, "A --totals").says("not added up");
    assert_eq!(columns(&run.stdout, &["note"])[0], "at most: depends on the usable-on code");
    assert_eq!(totals(run), ["BOLT 6", "NUT 2"]);
    let run = on_table(table, "A --usable-on B1").says("The codes are: AVY, B16, H11");
    assert_eq!(lines(run), ["A NUT 2"]);
}

#[test]
fn a_total_is_the_most_that_one_unit_needs_whatever_limits_its_lines() {
    let table = "parent,child,quantity,serial_from,serial_to,lot,usable_on\n\
        A,P,1,1,9,,X\nA,P,2,1,9,,Y\nA,P,4,10,,1,\nA,P,8,10,,2,X\nA,P,16,,,,Y\n";
    let folder = Folder::with(&[("list.csv", table)]);
    let total = |options: &str| {
        totals(bom(&folder, &format!("A --from list.csv --totals --format csv{options}")))
    };
    assert_eq!(total(""), ["P 20"]);
    assert_eq!(total(" --serial 5"), ["P 18"]);
    assert_eq!(total(" --usable-on X"), ["P 8"]);
    assert_eq!(total(" --serial 10 --lot 1 --usable-on X"), ["P 4"]);
    let ends =
        folder.pdml(&["where-used", "P", "--from", "list.csv", "--totals", "--format", "csv"]);
    assert_eq!(columns(&ends.exits(0).stdout, &["end_item", "quantity"]), ["A 20"]);
}

#[test]
fn every_export_keeps_the_lots_and_a_view_can_be_cut_to_one() {
    let folder = Folder::with(&[("list.csv", LOTS)]);
    for file in ["out.csv", "out.xml"] {
        bom(&folder, &format!("A --from list.csv -o {file}")).exits(0);
        let run = bom(&folder, &format!("A --from {file} --lot L50 --totals --format csv"));
        assert_eq!(totals(run), ["BOLT 7", "NUT 2"], "{file}");
    }
    bom(&folder, "A --from list.csv --format step").exits(0).prints("'lots L10 to L100'");
    let list = |more: &[&str]| {
        let arguments = [&["lookup", "A", "--from", "list.csv", "--view", "dip7"], more].concat();
        folder.pdml(&arguments).exits(0).stdout
    };
    let cut = list(&["--lot", "L2"]);
    assert!(cut.contains("name=\"Only the lines in effect for lot L2\""), "{cut}");
    assert_eq!(rows(&cut, "line", &["quantity", "lot"]), ["4|", "1|L2,L50", "2|"]);
    folder.write("dip7.xml", list(&[]));
    assert_eq!(
        lines(bom(&folder, "A --from dip7.xml --lot L10 --format csv")),
        ["A BOLT 6", "A NUT 2"]
    );
}

#[test]
fn ranges_of_serials_are_read_in_their_usual_spellings_or_warned_of() {
    let pins = |header: &str, early: &str, late: &str| {
        let table = format!("Assembly,Component,Qty,{header}\nA,PIN,2,{early}\nA,PIN,3,{late}\n");
        on_table(&table, "A --totals --serial 5")
    };
    assert_eq!(totals(pins("Serial Range", "1-10", "11-20")), ["PIN 2"]);
    assert_eq!(totals(pins("S/N Range", "SN-1-SN-4", "SN-5+")), ["PIN 3"]);
    assert_eq!(totals(pins("Serial Effectivity", "001 thru 010", "011 and up")), ["PIN 2"]);
    assert_eq!(totals(pins("From Tail,To Tail", "1,10", "11,20")), ["PIN 2"]);
    pins("Serial Range", "60-0001", "1").says("is not one range of serials");
    pins("From Ship,To Ship", "1,10", "11,20").says("was not read as serial_from");
}

#[test]
fn ranges_that_cannot_be_understood_are_named() {
    let table = "parent,child,quantity,serial_from,serial_to,lot\n\
        A,PIN,1,60-01,60-30,\nA,NUT,1,60-50,60-40,\nA,CAP,1,,,3-5\nA,BOLT,1,,,\n";
    on_table(table, "A").says("hold for no unit: 60-50 to 60-40 in A");
    on_table(table, "A --serial 42").says("serial 42 against 60-01 to 60-30");
    on_table(table, "A --lot 4").says("lot 4 against 3-5");
    on_table(RANGED, "A --serial banana").says("serial banana against");
    assert_eq!(on_table(RANGED, "A --serial 7").stderr, "");

    let folder = Folder::with(&[("plant/bom.csv", table)]);
    let (reversed, misfit) =
        ("hold for no unit: 60-50 to 60-40", "serial 42 against 60-01 to 60-30");
    let excerpt =
        ["lookup", "A", "--from", "plant", "--view", "product-structure", "--serial", "42"];
    folder.pdml(&excerpt).exits(0).says(reversed).says(misfit).prints(misfit);
    let portal = Server::start(&mut folder.command(&["serve", "plant"]));
    let text = |path: &str| portal.get(path).send().unwrap().text().unwrap();
    for (path, doubt) in [
        ("/api/v1/where-used?q=NUT&serial=60-45&format=json", reversed),
        ("/api/v1/where-used?q=PIN&serial=42&format=json", misfit),
        ("/where-used?q=PIN&serial=42", misfit),
        ("/api/v1/compare?q=A&left_serial=60-02&right_serial=42", misfit),
        ("/item?part=A&view=product-structure&for_serial=42", misfit),
    ] {
        assert!(text(path).contains(doubt), "{path}: {}", text(path));
    }
    assert!(!text("/api/v1/where-used?q=BOLT&serial=42&format=json").contains("against"));
}

#[test]
fn a_revision_that_is_not_released_is_named() {
    let lists = "parent,parent_revision,child,quantity\nDOOR,A,HINGE,2\nDOOR,B,HINGE,3\n";
    let revisions = "part_number,revision,variant,effective_from,status\n\
        DOOR,A,,2020-01-01,released\nDOOR,B,,2024-01-01,Draft\n";
    let folder = Folder::with(&[("shop/bom.csv", lists), ("shop/variants.csv", revisions)]);
    let run = bom(&folder, "DOOR --from shop").exits(0).says("revision B has the status");
    assert!(!run.stderr.contains("revision A has the status"));

    let site = Server::start(&mut folder.command(&["site", "serve", "shop"]));
    let remote =
        |day: &str| bom(&folder, &format!("DOOR --as-of {day} --from http://{}", site.address()));
    remote("2025-01-01").exits(0).says("not released: DOOR revision B (Draft)");
    assert_eq!(remote("2021-01-01").exits(0).stderr, "");
}

#[test]
fn a_revision_or_a_parameter_that_is_not_there_gives_no_other_list_in_silence() {
    let folder = Folder::with(&[
        ("copy/bom.csv", "parent,child,quantity\nDOOR,HINGE,2\n"),
        ("plant/bom.csv", "parent,parent_revision,child,quantity\nDOOR,C,HINGE,2\n"),
    ]);
    for sources in ["plant", "copy plant"] {
        let of =
            |revision: &str| bom(&folder, &format!("DOOR --revision {revision} --from {sources}"));
        of("Z").exits(1).says("DOOR has no list of revision Z. It has C");
        of("C").exits(0).prints("HINGE");
    }
    bom(&folder, "DOOR --revision Z --from copy").exits(0).says("No list of DOOR names a revision");

    let portal = Server::start(&mut folder.command(&["serve", "plant"]));
    let status =
        |more: &str| portal.get(&format!("/api/v1/bom?q=DOOR&{more}")).send().unwrap().status();
    for misspelt in ["asof=2020-01-01", "Serial=7", "lots=2", "total=true"] {
        assert_eq!(status(misspelt), 400, "{misspelt}");
    }
    assert_eq!(status("as-of=2020-01-01&_=17&format=csv&partial=true"), 200);
}
