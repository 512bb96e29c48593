//! `pdml health`.

use crate::support::{Reply, Shared, Stub, pdml};

#[test]
fn a_server_is_well_while_it_answers() {
    let mut portal = Shared::start(&[("depot/parts.csv", "part_number,name\n100-1,BRACKET\n")]);
    let site = format!("{}/health", portal.sites["depot"].url);
    assert_eq!(pdml(["health", &site]).exits(0).stdout, "");
    pdml(["health", &format!("{}/ready", portal.server.url)]).exits(0);
    portal.kill_site("depot");
    pdml(["health", &site]).exits(1).says(&site);
}

#[test]
fn any_answer_but_success_is_a_fault_and_its_cause_is_given() {
    let full = Stub::start(|_, _| Reply::new(503, r#"{"detail": "the disk is full"}"#));
    pdml(["health", &full.url]).exits(1).says("503").says("the disk is full");
    let moved = Stub::start(|_, _| Reply::new(302, ""));
    pdml(["health", &moved.url]).exits(1).says("302");
    pdml(["health", "8080"]).exits(2).says("not a URL");
}
