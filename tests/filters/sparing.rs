//! Sound filters.

use std::time::Duration;

use serde_json::json;

use super::{Federation, MANY, status};
use crate::support::{Folder, Server, eventually, pdml};

#[test]
fn only_the_sites_that_hold_a_key_are_asked_and_the_answer_is_the_same() {
    let folder = Folder::with(&[
        ("supply.csv", "nsn,cage,part_number,name\n5310-00-637-9541,0MAKE,W-1,WASHER\n"),
        ("design.csv", "parent,child,quantity\nTOP-1,SUB-1,2\n"),
        ("shop.csv", "parent,child,quantity\nSUB-1,W-1,3\n"),
    ]);
    let path = |name: &str| folder.path().join(name).display().to_string();
    let sites =
        Federation::of(MANY, &[&path("supply.csv"), &path("design.csv"), &path("shop.csv")]);
    sites.comes_to_ask(&["maker"]);

    for (path, asked, holds) in [
        // The shop does not know the NSN, and is asked once that has led to the part.
        ("/api/v1/resolve?q=5310-00-637-9541", &["shop", "supply"][..], "\"shop\""),
        ("/api/v1/bom?q=TOP-1&format=csv&totals=true", &["design", "shop", "supply"], "W-1,6"),
    ] {
        let (spared, calls) = sites.calls_of(|| sites.get(path, false));
        assert!(calls.keys().all(|site| asked.contains(&site.as_str())), "{path}: {calls:?}");
        assert!(spared.contains(holds), "{spared}");
        let (refreshed, calls) = sites.calls_of(|| sites.get(path, true));
        assert_eq!(calls.len(), MANY + 4, "a refresh asks every site");
        assert_eq!(spared, refreshed);
    }

    // No filter knows how a key starts.
    let found = sites.resolve("B7-1", false);
    assert_eq!(found["items"][0]["parts"], json!([{"cage": "0SIDE", "number": "B7-100"}]));
}

#[test]
fn among_many_sites_a_page_counts_those_that_are_well_and_names_the_others() {
    let folder = Folder::with(&[("gone.csv", "cage,part_number,name\n0GONE,G-1,CLIP\n")]);
    let gone = Server::start(&mut folder.command(&["site", "serve", "gone.csv"]));
    let sites = Federation::of(MANY + 1, &[&format!("gone={}", gone.url)]);
    drop(gone);

    for path in ["/", "/item?q=M-1", "/order?q=M-1"] {
        let page = sites.get(path, true);
        assert!(page.contains("<a href=\"/sites\">13 sites</a>"), "{path}: {page}");
        assert!(page.contains("gone") && !page.contains("by-0"), "{path}: {page}");
    }
    assert!(sites.get("/sites", true).contains("by-0"));
}

#[test]
fn of_a_few_sites_each_is_asked_but_not_again_for_keys_that_it_lacks() {
    let folder = Folder::with(&[]);
    let site = folder.path().join("drawings.csv").display().to_string();
    folder.write("drawings.csv", "cage,part_number,name\n0SIDE,D-1,PLATE\n");
    let sites = Federation::of(2, &[&site]);
    // With its CAGE code a part leads to one more key, that of its drawing.
    let ask = || sites.get(&format!("/api/v1/resolve?cage=0MAKE&part={}", sites.new_part()), false);
    assert_eq!(sites.calls_of(ask).1["drawings"], 2);
    eventually("each site is asked once", || {
        let (_, calls) = sites.calls_of(ask);
        assert_eq!(calls.len(), 4);
        calls.values().all(|count| *count == 1)
    });
}

#[test]
fn a_new_key_and_an_outage_show_at_once_on_a_refresh_and_otherwise_within_ten_seconds() {
    let table = "cage,part_number,name\n0GROW,G-1,BOLT\n";
    let folder = Folder::with(&[("growing.csv", table), ("ending.csv", table)]);
    let serve = |name: &str| Server::start(&mut folder.command(&["site", "serve", name]));
    let (growing, ending) = (serve("growing.csv"), serve("ending.csv"));
    let sources = [format!("growing={}", growing.url), format!("ending={}", ending.url)];
    let [patient, hasty] = [(); 2].map(|()| Federation::of(MANY, &[&sources[0], &sources[1]]));
    patient.comes_to_ask(&["maker"]);
    hasty.comes_to_ask(&["maker"]);
    pdml(["site", "check", &growing.url]).exits(0).prints("ok      key filter");

    folder.write("growing.csv", format!("{table}0GROW,M-1999,NUT\n"));
    eventually("the site has read its file", || {
        let request = json!({"keys": [{"kind": "part", "value": "M1999"}]});
        let answer = growing.post("/pdml/v1/records").json(&request).send().unwrap();
        answer.text().unwrap().contains("NUT")
    });
    drop(ending);

    let is_seen = |sites: &Federation, is_refresh: bool| {
        let answer = sites.resolve("M-1999", is_refresh);
        assert_eq!(answer["items"].as_array().unwrap().len(), 2, "{answer}");
        assert_eq!((status(&answer, "ending"), &answer["complete"]), ("failed", &json!(false)));
    };
    is_seen(&hasty, true);
    std::thread::sleep(Duration::from_secs(10));
    is_seen(&patient, false);
    patient.comes_to_ask(&["ending", "maker"]);
}
