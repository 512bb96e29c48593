//! Structures on a shared portal: hidden lines, markings and authority.

use serde_json::json;

use super::{ends, link, rows, uses};
use crate::support::Shared;
use crate::support::answers::{assert_has, words};

#[test]
fn hidden_lines_show_nowhere_and_every_download_states_its_access_level() {
    let header = "parent,child,quantity,distribution\n";
    let shared = Shared::start(&[
        (
            "plant/list.csv",
            &format!(
                "{header}CAR,DOOR,3,A\nDOOR,SCREW,4,A\nCAR,JAMMER,1,D\nJAMMER,SCREW,7,D\nDRONE,DOOR,2,D\n"
            ),
        ),
        ("depot/list.csv", &format!("{header}DOOR,SCREW,4,A\nCAR,DOOR,3,A\nCAR,JAMMER,2,D\n")),
    ]);
    let (public, cleared) = (shared.anonymous(), shared.reader("buyer", "A,D"));
    // The cleared reader first, so that anything kept for them would show.
    assert_eq!(
        ends(&cleared.json("/api/v1/where-used?q=SCREW&prefer=plant")),
        ["CAR 19", "DRONE 8"]
    );
    assert_has(&cleared.reads("/compare?q=CAR"), &["changed JAMMER"]);
    assert_eq!(ends(&public.json("/api/v1/where-used?q=SCREW")), ["CAR 12"]);
    let pages =
        ["/structure?q=CAR&levels=9", "/totals?q=CAR", "/where-used?q=SCREW", "/compare?q=CAR"];
    for path in pages {
        let page = public.text(path);
        assert!(
            !["JAMMER", "DRONE", "lists that differ"].iter().any(|it| page.contains(it)),
            "{page}"
        );
        assert_has(&page, &["Complete for the access level"]);
    }
    for path in [
        "/structure",
        "/totals",
        "/where-used",
        "/compare",
        "/api/v1/where-used",
        "/api/v1/compare",
    ] {
        let answer = |number: &str| {
            let response = public.get(&format!("{path}?q={number}")).send().unwrap();
            (response.status().as_u16(), response.text().unwrap().replace(number, ""))
        };
        assert_eq!(answer("JAMMER"), (404, answer("ZQXWVY").1), "{path}");
    }

    let tables = ["csv", "xlsx", "json"];
    let downloads = [
        ("bom?q=CAR", &["csv", "xlsx", "json", "tree", "step"][..]),
        ("bom?q=CAR&totals=true&count=2", &["csv", "xlsx", "json", "tree"]),
        ("where-used?q=SCREW", &["csv", "xlsx", "json", "tree"]),
        ("where-used?q=SCREW&totals=true", &tables),
        ("compare?q=CAR", &tables),
    ];
    for (reader, is_cleared) in [(&public, false), (&cleared, true)] {
        for (path, formats) in downloads {
            for format in formats {
                let path = format!("/api/v1/{path}&prefer=plant&format={format}");
                let response = reader.get(&path).send().unwrap();
                let [level, marking] = ["pdml-access-level", "pdml-marking"]
                    .map(|name| response.headers()[name].to_str().unwrap().to_owned());
                let bytes = std::io::Cursor::new(response.bytes().unwrap());
                let text = if *format == "xlsx" {
                    let mut workbook = zip::ZipArchive::new(bytes).unwrap();
                    std::io::read_to_string(workbook.by_name("xl/sharedStrings.xml").unwrap())
                } else {
                    std::io::read_to_string(bytes)
                };
                let text = text.unwrap();
                let stated = if *format == "json" {
                    format!("\"access_level\": \"{level}\"")
                } else {
                    format!("access level {level}.")
                };
                assert_has(&text, &[&stated, &marking]);
                assert_eq!(level.contains('D'), is_cleared, "{path}");
                assert!(
                    is_cleared || !text.contains("JAMMER") && !text.contains("DRONE"),
                    "{path}"
                );
            }
        }
    }
}

#[test]
fn the_master_decides_and_a_stale_copys_line_is_no_use() {
    let shared = Shared::start(&[
        ("pdm/list.csv", "parent,child,quantity,distribution\nCAR,DOOR,3,A\nDOOR,BOLT,2,A\n"),
        ("depot/list.csv", "parent,child,quantity,distribution\nDOOR,BOLT,4,A\nDOOR,RIVET,9,A\n"),
    ]);
    let reader = shared.operator();
    reader.grants("pdm", &json!({ "kinds": ["structure"] }));
    let bolt = reader.json("/api/v1/where-used?q=BOLT");
    assert_eq!(ends(&bolt), ["CAR 6"]);
    assert_eq!(rows(&bolt["uses"], &["list", "standing"]), ["pdm master", "pdm master"]);
    let rivet = reader.json("/api/v1/where-used?q=RIVET&prefer=depot");
    assert!(uses(&rivet).is_empty());
    assert_eq!(
        rows(&rivet["apart"], &["parent", "standing", "reason"]),
        ["DOOR copy the master at pdm does not have it"]
    );
    let tree = reader.text("/structure?q=CAR&levels=2");
    assert_has(&words(&tree), &["List: pdm master Differs: depot copy", "BOLT × 2"]);
    assert_has(&reader.reads(&link(&tree, "Compare")), &["pdm master depot copy", "added RIVET"]);
    assert_has(&reader.reads("/totals?q=CAR"), &["6 BOLT"]);
}
