//! Approved sources, and the warnings about them.

use super::{Desk, each};
use crate::support::answers::assert_has;

const SUPPLY: &str = "nsn,name,cage,part_number,rncc,rnvc,amc,amsc
5310-00-000-0001,SOLE,11111,A-1,3,2,3,D
5310-00-000-0001,SOLE,11111,A-2,5,2,3,D
5310-00-000-0001,SOLE,22222,OLD-1,5,9,3,D
5310-00-000-0001,SOLE,44444,DWG-1,D,9,3,D
5310-00-000-0002,TWO,11111,B-1,3,2,,
5310-00-000-0002,TWO,22222,B-2,5,2,,
5310-00-000-0003,GONE,11111,C-1,3,2,,
5310-00-000-0003,GONE,33333,C-2,5,2,,
5310-00-000-0004,STANDARD,96906,MS1-1,,,,
5310-00-000-0005,CONTROLLED,44444,SCD-1,1,2,,
5310-00-000-0005,CONTROLLED,22222,V-1,3,3,,
";

/// A site that holds nothing on those items, and knows that one CAGE code is obsolete.
const REGISTER: &str = "<stock_catalog>
  <part_reference><nsn>5310-00-000-0900</nsn><cage_code>33333</cage_code><part_number>Z</part_number></part_reference>
  <organization><cage_code>33333</cage_code><organization_name>Gone Works</organization_name><status>H</status></organization>
</stock_catalog>";

#[test]
fn sources_are_rated_by_their_codes_and_counted_by_their_makers() {
    let desk = Desk::of(&[("supply.csv", SUPPLY), ("register.xml", REGISTER)]);
    let own = |last: &str| desk.advice(&format!("5310-00-000-{last}"))["order"][0].take();
    for (last, ratings, warnings) in [
        ("0001", "approved approved informative obsolete", "obsolete_reference one_source"),
        ("0002", "approved approved", ""),
        ("0003", "approved approved", "dead_cage one_source"),
        ("0004", "specification", ""),
        ("0005", "approved control_drawing", "one_source"),
    ] {
        let choice = own(last);
        assert_eq!(each(&choice["sources"], "rating").join(" "), ratings, "{last}");
        assert_eq!(each(&choice["warnings"], "code").join(" "), warnings, "{last}");
    }
    assert_eq!(each(&own("0003")["warnings"][0]["sites"], "name"), ["register"]);
    assert_has(
        &desk.page("OLD-1"),
        &[
            "Order 5310-00-000-0001.",
            "Do not order by the obsolete reference OLD-1.",
            "Only one source is known: CAGE 11111.",
            "3: Bought from the actual manufacturer",
            "D: The data for a competition cannot be had economically",
        ],
    );
    assert_has(&desk.page("C-1"), &["Gone Works", "no longer in business"]);
}
