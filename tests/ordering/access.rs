//! Masters and copies, hidden records, and sites that are down.

use serde_json::json;

use super::{advice, each, verdict};
use crate::support::Shared;
use crate::support::answers::assert_has;

const CATALOG: &str = "nsn,name,cage,part_number,status,replaced_by,distribution
5310-00-000-0001,WASHER,11111,W-1,active,,A
5310-00-000-0002,NUT,11111,N-1,cancelled,,A
5310-00-000-0003,PIN,11111,P-1,cancelled,,A
5310-00-000-0003,PIN,,,cancelled,5310-00-000-0777,D
5310-00-000-0777,SECRET PIN,77777,S-1,active,,D
";
const DEPOT: &str = "nsn,name,cage,part_number,status,replaced_by,distribution
5310-00-000-0001,WASHER,22222,W-2,cancelled,5310-00-000-0009,A
";

#[test]
fn the_answer_follows_authority_rights_and_outages() {
    let mut shared = Shared::start(&[("catalog/items.csv", CATALOG), ("depot/items.csv", DEPOT)]);
    let (public, cleared) = (shared.anonymous(), shared.reader("buyer", "A,D"));
    assert_eq!(verdict(&advice(&cleared, "P-1")), "instead 5310-00-000-0777");
    assert_eq!(verdict(&advice(&public, "P-1")), "nothing");
    let page = public.reads("/order?q=P-1");
    assert!(!page.contains("0777") && page.contains("Complete for the access level"), "{page}");
    assert_has(&cleared.reads("/order?q=P-1"), &["Distribution D"]);

    assert_eq!(advice(&public, "W-1")["outcome"], "disputed");
    shared.operator().grants("catalog", &json!({ "classes": ["53"] }));
    let settled = advice(&public, "W-1");
    assert_eq!(verdict(&settled), "itself 5310-00-000-0001");
    assert_eq!(
        settled["reasons"][0]["sites"],
        json!([{ "name": "catalog", "standing": "master" }])
    );
    let own = &settled["order"][0];
    assert_eq!(each(&own["warnings"], "code"), ["copy_differs", "copy_differs", "one_source"]);
    assert_eq!(own["warnings"][0]["sites"][0]["standing"], "copy");
    assert_eq!(each(&own["sources"], "rating"), ["listed", "unconfirmed"]);
    assert_has(&public.reads("/order?q=W-1"), &["catalog master", "depot copy"]);

    assert_eq!(verdict(&advice(&public, "N-1")), "nothing");
    shared.kill_site("depot");
    assert_eq!(verdict(&advice(&public, "5310-00-000-0002")), "unknown");
    let page = public.reads("/order?q=5310-00-000-0002");
    assert!(page.contains("The site depot") && !page.contains("Nothing can be"), "{page}");
    let page = public.reads("/order?q=5310-00-000-0001");
    assert!(page.contains("as far as the sites that answered know"), "{page}");
    assert!(!page.contains("Only one source"), "{page}");
}
