//! `/api/v1/compare` and `/compare`.

use super::{Portal, link, rows};
use crate::support::answers::assert_has;

const REVISIONS: &str = "parent,parent_revision,child,revision,quantity,find_number\n\
    DOOR,A,SKIN,A,1,1\nDOOR,A,HINGE,A,5,2\nDOOR,A,RIVET,A,9,3\nDOOR,A,PIN,A,2,4\nDOOR,A,SEAL,A,1,5\n\
    DOOR,A,PIN,A,2,6\nDOOR,AA,SKIN,A,1.0,1\nDOOR,AA,HINGE,B,5,2\nDOOR,AA,BOLT,A,4,3\n\
    DOOR,AA,PIN,A,2,6\nDOOR,AA,SEAL,A,1,10\nDOOR,AA,PIN,A,3,4\n";

#[test]
fn two_revisions_differ_in_what_was_added_removed_and_changed() {
    let portal = Portal::on(&[("pdm.csv", REVISIONS)]);
    let answer = portal.reader.json("/api/v1/compare?q=DOOR");
    assert_eq!([&answer["left"]["revision"], &answer["right"]["revision"]], ["A", "AA"]);
    assert_eq!(
        rows(&answer["rows"], &["change", "part", "left_quantity", "right_quantity", "differs_in"]),
        [
            "changed HINGE 5 5 revision",
            "added BOLT 4",
            "removed RIVET 9",
            "changed PIN 2 3 quantity",
            "changed SEAL 1 1 find number",
            "same SKIN 1 1",
            "same PIN 2 2",
        ]
    );
    let back = portal.reader.json("/api/v1/compare?q=DOOR&left=aa&right=A");
    assert!(rows(&back["rows"], &["change", "part"]).contains(&"removed BOLT".to_owned()));
    assert_has(
        &portal.reader.reads("/compare?q=DOOR"),
        &["1 added, 1 removed, 3 changed, 2 the same"],
    );
    let csv = portal.reader.text(&link(&portal.reader.text("/compare?q=DOOR"), ">CSV"));
    assert_has(&csv, &["change,part,", "removed,RIVET,", "pdm revision AA"]);
    for (query, cause) in [("left=Z", "names no list"), ("right=pdm", "names several lists")] {
        let refusal = portal.refuses(&format!("/api/v1/compare?q=DOOR&{query}"), 400);
        assert_has(&refusal, &[cause, "pdm revision AA"]);
    }
    assert_has(&portal.refuses("/api/v1/compare?q=SKIN", 404), &["no_structure"]);
}

#[test]
fn two_sites_are_compared_in_what_both_state_and_one_list_on_two_days() {
    let dated = "parent,child,quantity,effective_from,effective_to\nDOOR,HINGE,4,,\nDOOR,SKIN,1,,\n\
                 CAB,HORN,1,,2020-12-31\nCAB,BELL,1,2021-01-01,\n";
    let portal = Portal::on(&[("pdm.csv", REVISIONS), ("depot.csv", dated)]);
    let answer = portal.reader.json("/api/v1/compare?q=DOOR&left=depot&right=A");
    let changes = rows(&answer["rows"], &["change", "part", "differs_in"]);
    assert_eq!([&changes[0], &changes[5]], ["changed HINGE quantity", "same SKIN"]);
    assert_has(&answer["warnings"].to_string(), &["depot gives no find number"]);

    assert_has(&portal.refuses("/api/v1/compare?q=CAB", 404), &["only one list"]);
    assert_has(&portal.reader.reads("/compare?q=CAB"), &["Choose two days"]);
    let days = portal.reader.json("/api/v1/compare?q=CAB&left_as_of=2020-06-01");
    assert_eq!(rows(&days["rows"], &["change", "part"]), ["added BELL", "removed HORN"]);
}
