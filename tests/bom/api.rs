//! `GET /api/v1/bom`.

use serde_json::{Value, json};

use super::{DOORS, columns};
use crate::support::{Folder, Reply, Server, Stub, command};

#[track_caller]
fn get(portal: &Server, query: &str, status: u16) -> String {
    let response = portal.get(&format!("/api/v1/bom?{query}")).send().unwrap();
    let (found, body) = (response.status(), response.text().unwrap());
    assert_eq!(found, status, "{query}: {body}");
    body
}

#[track_caller]
fn problem(portal: &Server, query: &str, status: u16) -> Value {
    serde_json::from_str(&get(portal, query, status)).unwrap()
}

#[test]
fn the_demo_gives_structures_and_names_each_refusal() {
    let portal = Server::start(&mut command(["demo"]));
    let by_query = get(&portal, "q=8-6516-1&format=csv", 200);
    assert_eq!(columns(&by_query, &["quantity"]), ["1", "2", "96"]);
    assert_eq!(get(&portal, "nsn=1560-00-000-6516&format=csv", 200), by_query);
    assert_eq!(get(&portal, "cage=0DEM1&part=8-6516-1&serial=7&format=csv", 200), by_query);
    let installed = get(&portal, "q=60-0042&as_of=2020-01-01&format=csv", 200);
    let spars = columns(&installed, &["serial"]).into_iter().filter(|it| it.starts_with("SP-"));
    assert_eq!(spars.collect::<Vec<_>>(), ["SP-0107", "SP-0108"]);
    let chosen = get(&portal, "q=8-6500-1&totals=true&prefer=prime-pdm&format=csv", 200);
    assert!(chosen.contains("\nDF300-4,48,"));

    for (query, status, code, advice) in [
        ("q=8-6500-1&totals=true", 409, "choice_needed", "prefer=prime-pdm"),
        ("q=3-61018", 404, "no_structure", "3-61018"),
        ("q=UNHEARD", 404, "not_found", "UNHEARD"),
        ("format=csv", 400, "invalid_query", "nothing was given"),
        ("q=8-6516-1&format=pdf", 400, "invalid_request", "xlsx"),
        ("q=8-6516-1&as_of=soon", 400, "invalid_request", "2024-01-31"),
    ] {
        let problem = problem(&portal, query, status);
        assert_eq!(problem["code"], code);
        assert!(problem["detail"].as_str().unwrap().contains(advice), "{problem}");
    }
}

#[test]
fn any_part_number_gives_a_download_with_a_sound_name() {
    let table = "parent,parent_cage,child,quantity\n\"BOLT/A2/3/8\"\"UNC\",,X,1\nA&B+C,,X,1\n50%,,X,1\n\
                 ..,,X,1\nTee#2,,X,1\nSUB,1AAA1,X,1\nSUB,2BBB2,Y,1\nLOOP,,LOOP,1\n";
    let folder = Folder::with(&[("list.csv", table)]);
    let portal = Server::start(&mut folder.command(&["serve", "list.csv"]));
    for (query, number, file) in [
        ("BOLT%2FA2%2F3%2F8%22UNC", "BOLT/A2/3/8\"UNC", "BOLT-A2-3-8-UNC.bom.csv"),
        ("A%26B%2BC", "A&B+C", "A-B-C.bom.csv"),
        ("50%25", "50%", "50.bom.csv"),
        ("..", "..", "bom.csv"),
        ("Tee%232", "Tee#2", "Tee-2.bom.csv"),
    ] {
        let response = portal.get(&format!("/api/v1/bom?format=csv&q={query}")).send().unwrap();
        let disposition = format!("attachment; filename=\"{file}\"");
        assert_eq!(response.headers()["content-disposition"], disposition);
        assert_eq!(columns(&response.text().unwrap(), &["parent"]), [number]);
    }
    assert_eq!(problem(&portal, "q=SUB", 409)["choices"], json!(["1AAA1 SUB", "2BBB2 SUB"]));
    assert!(get(&portal, "q=SUB&prefer=2BBB2+SUB&format=tree", 200).contains("1 x Y"));
    assert_eq!(problem(&portal, "q=LOOP", 409)["code"], "cycle");
    assert!(get(&portal, "q=LOOP&partial=true&format=csv", 200).contains("LOOP -> LOOP"));
}

#[test]
fn a_failed_site_gives_503_unless_partial_is_asked_for() {
    let site = Stub::start(|_, _| Reply::new(500, ""));
    let folder = Folder::with(&[("list.csv", DOORS)]);
    let depot = format!("depot={}", site.url);
    let portal = Server::start(&mut folder.command(&["serve", "list.csv", &depot]));
    for query in ["q=CAR&format=csv", "q=CAR&format=tree", "q=UNHEARD"] {
        assert_eq!(problem(&portal, query, 503)["code"], "incomplete");
    }
    let csv = get(&portal, "q=CAR&format=csv&totals=true&partial=true", 200);
    assert!(csv.contains("SCREW,60") && csv.contains("The site depot"), "{csv}");
}
