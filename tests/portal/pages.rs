//! Whatever a number or a name holds, it stays text and its links work.

use super::{Portal, VIEWS, asking, assert_has, links, rows, words};

#[test]
fn every_link_and_download_works_for_awkward_numbers() {
    let numbers = [
        "LM358N/NOPB",
        "BOLT/A2/3/8\"UNC",
        "Tee#2",
        "A&B+C",
        "50%",
        "..",
        "020",
        "034.50",
        "1E234",
        "10-24",
        "Ж-7",
        "a?b=c",
    ];
    let lines: Vec<String> = numbers
        .iter()
        .map(|number| format!("TOP,\"{}\",2\n", number.replace('"', "\"\"")))
        .collect();
    let portal = Portal::of(&[(
        "shop floor & co.csv",
        &format!("parent,child,quantity\n{}", lines.concat()),
    )]);
    let from_list = links(&portal.text("/item?part=TOP&view=dip7"));
    let mut headings: Vec<String> =
        (from_list.iter().filter(|link| link.starts_with("/item?") && !link.contains("TOP")))
            .map(|link| {
                words(portal.text(link).split("<h1").nth(1).unwrap().split("</h1>").next().unwrap())
            })
            .collect();
    headings.dedup();
    assert_eq!(headings, numbers);

    for number in numbers {
        let tab = links(&portal.text(&asking("/lookup", number)))
            .into_iter()
            .find(|link| link.ends_with("view=dip7") && !link.contains("TOP"))
            .unwrap();
        let download =
            links(&portal.text(&tab)).into_iter().find(|link| link.contains("dip7.xml")).unwrap();
        assert_eq!(rows(&portal.text(&download), "line", &["part_number"]), [number]);
    }
}

#[test]
fn markup_in_a_query_or_in_a_sites_data_stays_text() {
    let mark = "<b onx='1'>&amp;X";
    let manual = format!(
        "figure,item,nsn,cage,part_number,description,qty\n{mark},{mark},5310-00-000-0001,11111,P{mark},N{mark},2\n"
    );
    let portal = Portal::with(
        &[("manual.csv", &manual)],
        &["<b onx>=manual.csv", super::PATIENT[0], super::PATIENT[1]],
    );
    let mut paths = VIEWS.map(|view| format!("/item?nsn=5310-00-000-0001&view={view}")).to_vec();
    paths.extend([
        "/".to_owned(),
        asking("/lookup", "5310-00-000-0001"),
        asking("/lookup", mark),
        asking("/lookup", "\"><b onx>"),
        "/item?nsn=1&view=<b onx>".to_owned(),
    ]);
    for path in paths {
        let html = portal.get(&path).text().unwrap();
        assert!(!html.contains("<b onx"), "{path}:\n{html}");
    }
    assert_has(&portal.shows("5310-00-000-0001"), &[&format!("N{mark}"), &format!("P{mark}")]);
}

#[test]
fn pages_forbid_inline_scripts_and_other_hosts() {
    let portal = Portal::of(&[("parts.csv", "part_number,name\nA-1,BOLT\n")]);
    for (path, status) in [
        ("/", 200),
        ("/lookup?q=A-1", 200),
        ("/lookup?q=", 200),
        ("/nowhere", 404),
        ("/views/nothing", 404),
    ] {
        let response = portal.get(path);
        assert_eq!(response.status(), status, "{path}");
        assert_eq!(response.headers()["content-type"], "text/html; charset=utf-8");
        assert!(response.headers()["content-security-policy"].to_str().unwrap().starts_with(
            "default-src 'none'; script-src 'self'; connect-src 'self'; style-src 'self'"
        ));
    }
}
