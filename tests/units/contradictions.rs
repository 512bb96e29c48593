//! Records that cannot all be true.

use serde_json::json;

use super::{Hangar, rows};
use crate::support::answers::assert_has;

const HEAD: &str = "part_number,cage,serial,parent_serial,installed,removed,location\n";

#[test]
fn each_kind_of_contradiction_is_shown() {
    let book = format!(
        "{HEAD}PUMP,,TWICE,A1,2010-01-01,2016-01-01,\nPUMP,,TWICE,A2,2015-01-01,,\n\
         PUMP,,MOVED,A3,2010-01-01,2015-01-01,\nPUMP,,MOVED,A4,2015-01-01,,\n\
         PUMP,,UNDATED,A3,2010-01-01,2015-01-01,\nPUMP,,UNDATED,A4,,,\n\
         PUMP,,BACKWARDS,A5,2015-01-01,2014-01-01,\nPUMP,,VAGUE,A6,last spring,,\n\
         BOX,,C1,C2,,,\nCASE,,C2,C1,,,\nPUMP,,OLD,A7,2010-01-01,,\nPUMP,,ROAMING,,,,Depot\n"
    );
    let swaps = "<dip3><replacement><part_number>PUMP</part_number><serial_number>OLD</serial_number>
        <new_part_number>PUMP</new_part_number><new_serial_number>NEW</new_serial_number>
        <date>2018-01-01</date></replacement>
        <asset><part_number>PUMP</part_number><serial_number>ROAMING</serial_number><location>Base</location></asset></dip3>";
    let hangar = Hangar::of(&[("book.csv", &book), ("swaps.xml", swaps)]);
    for (serial, kind, words) in [
        (
            "TWICE",
            "two_places",
            "in serial A1 from 2010-01-01 until 2016-01-01 (by book), and in serial A2 since",
        ),
        ("A2", "two_places", "PUMP serial TWICE is in two places at once"),
        ("A5", "removed_before_installed", "on 2014-01-01, before it was installed on 2015-01-01"),
        ("A6", "unclear", "\"last spring\""),
        ("C1", "cycle", "BOX serial C1, CASE serial C2"),
        (
            "A7",
            "sites_differ",
            "NEW replaced PUMP serial OLD on 2018-01-01 (by swaps), which is still",
        ),
        ("ROAMING", "sites_differ", "Base (by swaps), Depot (by book)"),
    ] {
        let found = hangar.unit(&format!("serial={serial}"))["contradictions"].clone();
        assert_eq!(rows(&found, "kind"), [kind], "{serial}: {found}");
        assert_has(&rows(&found, "text")[0], &[words]);
    }
    assert_eq!(hangar.unit("serial=A4")["contradictions"], json!([]));
    let both = hangar.unit("serial=TWICE&as_of=2015-06-01");
    assert_eq!(rows(&both["installed_in"], "parent_serial"), ["A1", "A2"]);
    assert_eq!(
        rows(&hangar.unit("serial=C1")["installed"], "serial note"),
        ["C2", "C1 also above"]
    );
    for path in ["/unit?serial=A2", "/api/v1/unit?serial=A2&format=csv", "/trace?part=PUMP"] {
        assert_has(&hangar.caller.text(path), &["is in two places at once"]);
    }
}

#[test]
fn sites_that_differ_are_all_shown_until_a_master_or_the_reader_decides() {
    let common = "TRUCK,1ABC2,T1,,,,\nFAN,,F1,T1,2010-01-01,,\n";
    let base = format!("{HEAD}{common}PUMP,,P1,T1,2010-01-01,,\n");
    let depot =
        format!("{HEAD}{common}PUMP,,P1,T1,2010-01-01,2020-01-01,\nPUMP,,P2,T1,2020-01-01,,\n");
    let grants =
        r#"[{"site": "depot", "role": "sustaining_activity", "scope": {"kinds": ["units"]}}]"#;
    let files = [("base.csv", &*base), ("depot.csv", &depot), ("grants.json", grants)];
    let installed = |hangar: &Hangar, query: &str| {
        let unit = hangar.unit(query);
        let said = rows(&unit["contradictions"], "text").join(" ");
        (rows(&unit["installed"], "serial sites note").join(", "), said)
    };

    let open = Hangar::of(&files[..2]);
    let (tree, said) = installed(&open, "serial=T1");
    assert_eq!(tree, "F1 base; depot, P1 base the sites differ, P2 depot the sites differ");
    assert_has(
        &said,
        &["P1 only by base, PUMP serial P2 only by depot", "The dates of PUMP serial P1 differ"],
    );
    assert_eq!(installed(&open, "serial=T1&as_of=2015-01-01").0, "F1 base; depot, P1 base; depot");
    assert_eq!(installed(&open, "serial=T1&prefer=base").0, "F1 base; depot, P1 base");
    assert_has(&open.caller.reads("/unit?serial=T1"), &["Take base", "Take depot"]);

    let governed = Hangar::with(&files, &["base.csv", "depot.csv", "--grants", "grants.json"]);
    let (tree, said) = installed(&governed, "serial=T1");
    assert_eq!(tree, "F1 base; depot, P2 depot");
    assert_has(&said, &["The master, depot, counts"]);
    assert_eq!(rows(&governed.trace("part=PUMP")["rows"], "serial in_serial"), ["P1 T1", "P2 T1"]);
}
