//! Old numbers lead to what can be ordered, or say that nothing can.

use std::fmt::Write;

use super::{Desk, each, verdict};
use crate::support::answers::assert_has;

const OLD: &str = "nsn,name,status,replaced_by
5310-00-000-0001,NONE LEFT,cancelled,
5310-00-000-0002,ONE,cancelled,5310-00-000-0100
5310-00-000-0003,TWO,cancelled,5310-00-000-0100; 5310-00-000-0101
5310-00-000-0004,CHAIN,cancelled,5310-00-000-0200
5310-00-000-0005,LOOP,cancelled,5310-00-000-0201
5310-00-000-0006,SELF,cancelled,5310-00-000-0006
5310-00-000-0007,HALF,cancelled,5310-00-000-0001; 5310-00-000-0101
5310-00-000-0008,DEAD END,obsolete,5310-00-000-0001
5310-00-000-0009,DISPUTED,cancelled,5310-00-000-0100
5310-00-000-0012,BOTH,active,
5310-00-000-0012,BOTH,obsolete,
5310-00-000-0010,PAIR,substitute,5310-00-000-0011
5310-00-000-0011,PAIR,substitute,5310-00-000-0010
";
const NEW: &str = "nsn,name,status,replaced_by
5310-00-000-0009,DISPUTED,active,
5310-00-000-0100,WASHER,active,
5310-00-000-0101,SHIM,active,
5310-00-000-0200,BETWEEN,cancelled,5310-00-000-0002
5310-00-000-0201,BACK,cancelled,5310-00-000-0005
";

#[test]
fn none_one_two_a_chain_and_a_loop_across_sites() {
    let desk = Desk::of(&[("old.csv", OLD), ("new.csv", NEW)]);
    for (last, expected) in [
        ("0100", "itself 5310-00-000-0100"),
        ("0001", "nothing"),
        ("0002", "instead 5310-00-000-0100"),
        ("0003", "instead 5310-00-000-0100 5310-00-000-0101"),
        ("0004", "instead 5310-00-000-0100"),
        ("0005", "nothing"),
        ("0006", "nothing"),
        ("0007", "instead 5310-00-000-0101"),
        ("0008", "nothing"),
        ("0009", "disputed 5310-00-000-0009 5310-00-000-0100"),
        ("0012", "disputed 5310-00-000-0012"),
        ("0010", "itself 5310-00-000-0010"),
    ] {
        assert_eq!(verdict(&desk.advice(&format!("5310-00-000-{last}"))), expected, "{last}");
    }
    let route = &desk.advice("5310-00-000-0004")["order"][0]["route"];
    assert_eq!(each(route, "to"), ["5310-00-000-0200", "5310-00-000-0002", "5310-00-000-0100"]);
    assert_eq!(each(&route[1]["sites"], "name"), ["new"]);
    assert_eq!(each(&desk.advice("5310-00-000-0005")["dead_ends"], "code"), ["loop"]);
    assert_eq!(each(&desk.advice("5310-00-000-0007")["dead_ends"], "code"), ["dead_end"]);
    assert_eq!(each(&desk.advice("5310-00-000-0010")["related"], "via"), ["substitute"]);

    assert_has(&desk.page("5310-00-000-0005"), &["Nothing can be ordered.", "round in a circle"]);
    assert_has(&desk.page("5310-00-000-0002"), &["Order 5310-00-000-0100 instead.", "WASHER"]);
    assert_has(&desk.page("5310-00-000-0009"), &["The sites disagree on what to order"]);
    assert_has(&desk.page("5310-00-000-0999"), &["No site holds an item"]);
    assert_has(&desk.caller.text("/item?nsn=000000002"), &["/order?nsn=5310-00-000-0002"]);
}

#[test]
fn a_chain_that_is_not_followed_to_its_end_is_not_said_to_lead_nowhere() {
    let mut chain = "nsn,name,status,replaced_by\n".to_owned();
    for at in 1..=44 {
        writeln!(chain, "5310-00-000-{at:04},LINK,cancelled,5310-00-000-{:04}", at + 1).unwrap();
    }
    let desk = Desk::of(&[("chain.csv", &chain)]);
    assert_eq!(verdict(&desk.advice("5310-00-000-0035")), "instead 5310-00-000-0045");
    let long = desk.advice("5310-00-000-0001");
    assert_eq!(verdict(&long), "unknown");
    assert_eq!(each(&long["dead_ends"], "code"), ["not_followed"]);
}

#[test]
fn a_replaced_part_leads_to_the_stock_number_that_another_site_gives_its_successor() {
    let desk = Desk::of(&[
        ("design.csv", "part_number,cage,name,status,replaced_by\nP-1,11111,PIN,obsolete,P-2\n"),
        ("supply.csv", "nsn,name,cage,part_number\n5315-00-000-0002,PIN,11111,P-2\n"),
    ]);
    assert_eq!(verdict(&desk.advice("P-1")), "instead 5315-00-000-0002");
    assert_has(&desk.page("P-1"), &["matched by number alone"]);
}
