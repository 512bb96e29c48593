//! Authority decides which of an assembly's lists counts.

use serde_json::json;

use super::door;
use crate::support::answers::assert_has;

#[test]
fn the_masters_list_is_totalled_and_a_copy_that_stands_in_is_called_one() {
    let mut portal = door();
    let (operator, reader) = (portal.operator(), portal.anonymous());
    let totals = "/api/v1/bom?cage=0DEM1&part=8-6500&format=csv&totals=true";
    assert_eq!(reader.status(totals), 409);

    operator.grants("prime", &json!({ "kinds": ["structure"], "cages": ["0DEM1"] }));
    for path in [totals.to_owned(), format!("{totals}&prefer=depot")] {
        let csv = reader.text(&path);
        assert!(csv.contains("DF300-4,32") && !csv.contains("3-999"), "{csv}");
    }
    let whole = "/api/v1/bom?part=8-6500&format=json&partial=true";
    assert_has(&reader.text(whole), &["is the master's, from prime. The copy from depot differs"]);

    operator.sends("/api/v1/grants/1/end", &json!({}));
    operator.grants("prime", &json!({ "numbers": ["8-6500"] }));
    portal.kill_site("prime");
    assert_eq!(reader.status(totals), 503);
    assert_has(&reader.text(whole), &["copies, and not those of their master, prime", "3-999"]);
}
