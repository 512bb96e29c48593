//! A site's drift report.

use std::fmt::Write;

use serde_json::json;

use super::{administer, door, each, federation, view};
use crate::support::answers::assert_has;
use crate::support::{Caller, Folder, Server, command, corpus};

const DRIFT: &str = "/api/v1/sites/depot/drift";

fn differences(caller: &Caller, path: &str) -> Vec<String> {
    let members = ["number", "finding", "field", "value", "master_value"];
    each(&caller.json(path)["differences"], &members)
}

#[test]
fn the_report_has_each_difference_across_views_and_none_of_spelling() {
    let mut portal = door();
    let operator = portal.operator();
    assert_has(&operator.reads("/sites/depot/drift"), &["It holds no copy of anything"]);
    operator.grants("prime", &json!({ "cages": ["0DEM1"] }));
    assert_eq!(
        differences(&operator, DRIFT),
        [
            "3-61026|differs|name|SHIM|SPACER",
            "8-6500|only_in_master|line for 3-700||1",
            "8-6500|only_in_copy|line for 3-999|4|",
            "8-6500|differs|quantity of df 300-4|16|32",
            "8-6500|differs|name|HATCH|DOOR",
            "8-6500|differs|revision|B|C",
            "3-16026|master_holds_nothing|part|=SHIM|",
        ]
    );
    let report = operator.json(DRIFT);
    for url in each(&report["differences"], &["url"]) {
        assert_has(&operator.reads(&url), &["Master of its"]);
    }
    assert_has(
        &operator.text(&format!("{DRIFT}?format=csv")),
        &[
            "site,kind,cage,number,within,finding,field,value,master_value,master,date,master_date,",
            "depot,documents,0DEM1,8-6500,,differs,revision,B,C,prime,2001-05-04,2019-03-01,",
            ",'=SHIM,",
            "Complete for the access level",
        ],
    );
    assert_eq!(differences(&operator, &format!("{DRIFT}?kind=documents")).len(), 2);
    assert_eq!(differences(&operator, "/api/v1/sites/prime/drift"), [""; 0]);

    let (keeper, anonymous) = (portal.reader("keeper", "A"), portal.anonymous());
    administer(&portal, "keeper", "shop");
    assert_eq!([keeper.status("/api/v1/sites/shop/drift"), keeper.status(DRIFT)], [200, 403]);
    assert_eq!([anonymous.status(DRIFT), keeper.status("/sites/nowhere/drift")], [401, 403]);
    for (query, status) in [("format=pdf", 400), ("kind=all", 400), ("format=xlsx", 200)] {
        assert_eq!(operator.status(&format!("{DRIFT}?{query}")), status);
    }

    portal.kill_site("prime");
    let afresh = operator.get(DRIFT).header("Cache-Control", "no-cache").send().unwrap();
    assert_eq!(afresh.status(), 503);
    let report = operator.json(&format!("{DRIFT}?partial=true"));
    assert_eq!((&report["complete"], &report["differences"]), (&json!(false), &json!([])));
    assert_has(&operator.text(&format!("{DRIFT}?partial=true&format=csv")), &["The site prime"]);
    assert_has(
        &operator.reads("/sites/depot/drift"),
        &["This report is incomplete.", "could not be checked against it", "None of its copies"],
    );
}

#[test]
fn stock_items_and_units_drift_too_and_a_hidden_master_hides_its_copy() {
    let item = |nsn: &str, rest: &str| format!("stock_item nsn={nsn};item_name={rest}");
    let part = |nsn: &str, number: &str| {
        format!("part_reference nsn={nsn};cage_code=0DEM1;part_number={number}")
    };
    let catalog = view(
        "stock_catalog",
        &[
            &item("5310-00-000-0001", "WASHER;unit_of_issue=EA"),
            &item("5310-00-000-0002", "NUT;status=cancelled"),
            &item("5310-00-000-0003", "BOLT"),
            &item("5310-00-000-0004", "PLANTED;distribution=D"),
            &part("5310-00-000-0003", "B-1"),
            "price nsn=5310-00-000-0001;amount=1.10;price_date=2001-01-01",
            "price nsn=5310-00-000-0001;amount=2.50;price_date=2020-01-01",
        ],
    );
    let copy = view(
        "stock_catalog",
        &[
            &item("5310000000001", "Washer;unit_of_issue=each"),
            &item("5306-00-000-0002", "NUT;status=active"),
            &item("5310-00-000-0004", "COPIED"),
            &item("5310-00-LOC-AL01", "RAG"),
            &part("5310-00-000-0030", "B-1"),
            "price nsn=5310-00-000-0001;amount=1.1;price_date=2001-01-01",
        ],
    );
    let portal = federation(&[
        ("depot/copy.xml", &copy),
        (
            "depot/book.csv",
            "nsn,serial,location\n1560-00-000-0009,0042,BAY 1\n1560-00-000-0009,43,BAY 2\n",
        ),
        ("supply/catalog.xml", &catalog),
        (
            "supply/book.csv",
            "nsn,serial,location\n1560-00-000-0009,42,Bay 7\n1560-00-000-0009,43,Bay 2\n",
        ),
    ]);
    let operator = portal.operator();
    operator.grants("supply", &json!({ "classes": ["5310", "15"] }));
    let public = [
        "5306-00-000-0002|differs|status|active|cancelled",
        "5306-00-000-0002|differs|supply class|5306|5310",
        "5310-00-000-0001|differs|price|1.1|2.50",
        "5310-00-000-0030|differs|stock number of B-1|5310-00-000-0030|5310-00-000-0003",
        "1560-00-000-0009|differs|location|BAY 1|Bay 7",
    ];
    let cleared = portal.account("cleared", &["--operator", "--may-see", "A,D"]);
    let mut more = differences(&cleared, DRIFT);
    assert_eq!(differences(&operator, DRIFT), public);
    more.retain(|it| !public.contains(&it.as_str()));
    assert_eq!(more, ["5310-00-000-0004|differs|name|COPIED|PLANTED"]);
    let compared = |caller: &Caller| caller.json(DRIFT)["compared"].as_i64().unwrap();
    assert_eq!(compared(&cleared), compared(&operator) + 1);
}

#[test]
fn a_site_of_many_batches_is_compared_whole_and_shown_in_pages() {
    let list = |changed: usize| {
        let mut csv = "parent,cage,child,name,quantity\n".to_owned();
        for n in 0..1_250 {
            let name = if n % 5 == changed { "OLD" } else { "NEW" };
            writeln!(csv, "A-{},0DEM1,P-{n},{name},{}", n / 2, n % 7 + 1).unwrap();
        }
        csv
    };
    let portal = federation(&[("depot/list.csv", &list(0)), ("prime/list.csv", &list(9))]);
    let operator = portal.operator();
    operator.grants("prime", &json!({}));
    let report = operator.json(DRIFT);
    assert_eq!((&report["compared"], &report["differing"]), (&json!(2_500), &json!(250)));
    let [first, second] =
        [1, 2].map(|page| operator.reads(&format!("/sites/depot/drift?page={page}")));
    assert_has(&first, &["250 copies of the 2,500 checked differ", "P-995 ", "Next page"]);
    assert_has(&second, &["Page 2 of 2", "P-1000 ", "P-1245 ", "Previous page"]);
    assert!(!first.contains("P-1000 ") && !second.contains("P-995 "));
}

#[test]
fn the_demo_shows_the_drift_that_was_planted_in_it() {
    let demo = Server::start(&mut command(["demo"]));
    let found = differences(&Caller::new(&demo.url, None), "/api/v1/sites/depot-manuals/drift");
    assert_has(
        &found.join("\n"),
        &["name|SHIM, Spar end|SPACER, Plate", "of 3-61025|1560-00-000-1025|1560-00-000-1052"],
    );
}

#[test]
#[ignore = "needs PDML_CORPUS"]
fn a_real_manuals_index_drifts_from_its_list_only_where_they_disagree() {
    let grants = r#"[{"site": "engine-manual", "role": "developer", "scope": {}}]"#;
    let folder = Folder::with(&[("grants.json", grants)]);
    let mut serve = folder.command(&["serve", "--site-timeout", "120", "--grants", "grants.json"]);
    let sites = ["engine-manual", "engine-index"].map(|it| corpus(&format!("federation/{it}")));
    let portal = Server::start(serve.args(sites));
    let found = differences(&Caller::new(&portal.url, None), "/api/v1/sites/engine-index/drift");
    let all = found.join("\n");
    assert_has(
        &all,
        &[
            "stock number of 14002104|5305-01-502-2933|5305-01-302-2933",
            "5330-01-184-6500|differs|CAGE code of 5577933|34623|19207",
        ],
    );
    // The list has this under an assembly, and the index under the same figure.
    assert!(!all.contains("line for 11501032") && !all.contains("MS35338-46"), "{all}");
    assert!(found.len() < 150, "{all}");
}
