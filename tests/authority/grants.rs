//! Granting, ending and transferring authority through the API.

use serde_json::{Value, json};

use crate::support::answers::assert_has;
use crate::support::{Caller, Shared};

const PARTS: &str = "cage,part_number,name,distribution\n0DEM1,8-6515,LINK,A\n";

fn portal() -> (Shared, Caller) {
    let portal = Shared::start(&[("prime/parts.csv", PARTS), ("depot/parts.csv", PARTS)]);
    let operator = portal.operator();
    (portal, operator)
}

fn periods(operator: &Caller) -> Vec<String> {
    let grants = operator.json("/api/v1/grants");
    let period = |it: &Value| {
        ["site", "first_day", "last_day", "state"]
            .map(|key| it[key].as_str().unwrap_or("-"))
            .join(" ")
    };
    grants["grants"].as_array().unwrap().iter().map(period).collect()
}

#[test]
fn a_grant_is_made_transferred_and_ended_with_its_audit_entries() {
    let (portal, operator) = portal();
    let grant = |site: &str, scope: Value, first: &str| {
        let body = json!({ "site": site, "role": "developer", "scope": scope, "first_day": first });
        operator.sends("/api/v1/grants", &body)
    };
    let (status, made) = grant("prime", json!({ "cages": ["0dem1"] }), "2001-01-01");
    assert_eq!((status, &made["scope"]["cages"]), (201, &json!(["0DEM1"])));

    let (status, refusal) = grant("depot", json!({ "numbers": ["8-65*"] }), "2990-01-01");
    assert_eq!((status, &refusal["code"]), (409, &json!("overlapping_grant")));
    assert_has(refusal["detail"].as_str().unwrap(), &["grant 1 (prime", "CAGE 0DEM1"]);

    let transfer = |id: i64, day: &str| {
        let body = json!({ "site": "depot", "role": "sustaining_activity", "first_day": day });
        operator.sends(&format!("/api/v1/grants/{id}/transfer"), &body).0
    };
    assert_eq!([transfer(1, "2000-01-01"), transfer(9, "2990-03-01")], [409, 404]);
    assert_eq!(transfer(1, "2990-03-01"), 201);
    assert_eq!(
        periods(&operator),
        ["prime 2001-01-01 2990-02-28 in_force", "depot 2990-03-01 - scheduled"]
    );

    let end = |id: i64, body: Value| operator.sends(&format!("/api/v1/grants/{id}/end"), &body).0;
    assert_eq!(end(1, json!({ "last_day": "2990-03-01" })), 409);
    assert_eq!(end(2, json!({})), 204);
    assert_eq!(end(1, json!({ "last_day": "2010-12-31" })), 200);
    assert_eq!(end(1, json!({})), 409);
    assert_eq!(grant("depot", json!({}), "2010-12-31").0, 409);
    assert_eq!(grant("depot", json!({}), "2011-01-01").0, 201);

    let query = "SELECT subject, (SELECT count(*) FROM audit_site s WHERE s.entry = a.id)
                 FROM audit a WHERE account = 'operator' AND action = 'administration' ORDER BY id";
    let entries = portal.sql(query);
    let entries: Vec<String> = (entries.lines().map(|line| line.split_once('\t').unwrap()))
        .map(|(deed, sites)| format!("{} {sites}", deed.split(' ').next().unwrap()))
        .collect();
    assert_eq!(entries, ["made 1", "transferred 2", "withdrew 1", "made 1", "made 1"]);
}

#[test]
fn a_faulty_grant_is_refused_with_its_cause_and_only_the_operator_grants() {
    let (portal, operator) = portal();
    for (change, cause) in [
        (json!({ "scope": { "cage": ["0DEM1"] } }), "unknown field `cage`"),
        (json!({ "scope": { "cages": ["0DEM12"] } }), "not a CAGE code"),
        (json!({ "scope": { "numbers": ["8*15"] } }), "nor the start of one"),
        (json!({ "scope": { "numbers": ["00*"] } }), "nor the start of one"),
        (json!({ "scope": { "classes": ["531"] } }), "neither a supply class"),
        (json!({ "scope": { "classes": ["53"], "kinds": ["documents"] } }), "only supply data"),
        (json!({ "scope": { "cages": ["0DEM1"], "kinds": ["supply"] } }), "no supply data"),
        (json!({ "site": "nobody" }), "no approved site"),
        (json!({ "role": "king" }), "sustaining_activity"),
        (json!({ "first_day": "2026-02-30" }), "is no date"),
        (json!({ "first_day": "2026-02-02", "last_day": "2026-02-01" }), "before the first"),
    ] {
        let mut body = json!({ "site": "prime", "role": "developer", "scope": {} });
        body.as_object_mut().unwrap().extend(change.as_object().unwrap().clone());
        let (status, problem) = operator.sends("/api/v1/grants", &body);
        assert_eq!(status, 400, "{body}");
        assert_has(problem["detail"].as_str().unwrap(), &[cause]);
    }
    assert!(periods(&operator).is_empty());

    operator.grants("prime", &json!({ "cages": ["0DEM1"] }));
    operator.grants("depot", &json!({ "cages": ["0DEM2"] }));
    let (reader, keeper) = (portal.reader("reader", "A"), portal.reader("keeper", "A"));
    super::administer(&portal, "keeper", "depot");
    let statuses = [&portal.anonymous(), &reader].map(|it| it.status("/api/v1/grants"));
    assert_eq!(statuses, [401, 403]);
    let own = keeper.text("/api/v1/grants");
    assert!(own.contains("0DEM2") && !own.contains("0DEM1"), "{own}");
    for path in ["/api/v1/grants", "/api/v1/grants/2/end", "/api/v1/grants/2/transfer"] {
        assert_eq!(keeper.sends(path, &json!({})).0, 403);
    }
}
