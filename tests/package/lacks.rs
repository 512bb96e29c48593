//! What a bidder would lack, and who decides between sites.

use serde_json::json as value;

use super::{Unpacked, Vault, bytes, each, found, json, list, portal, refusal};
use crate::support::answers::{assert_has, rows, words};
use crate::support::{Folder, Shared};

#[test]
fn each_kind_of_lack_is_named() {
    let parts = [
        "TOP,BARE,1",
        "TOP,GONE,1",
        "TOP,SHORT,1",
        "TOP,LOST,1",
        "TOP,OLD,1,A",
        "TOP,DRAFT,1",
        "TOP,UNSCANNED,1",
        "TOP,77-3,1,01",
    ];
    let folder = Folder::with(&[("plant/list.csv", &list(&parts))]);
    let chain = (0..8).fold(Vault::default(), |vault, hop| {
        let (spec, next) = (format!("SPEC-{hop}"), format!("SPEC-{}", hop + 1));
        vault.whole(&spec, "A").relates(&spec, "A", "calls out", &next)
    });
    (chain.whole("TOP", "A").relates("TOP", "A", "calls out", "SPEC-0").shows("D-GONE", "GONE"))
        .revision("SHORT", "A", "approved", "4")
        .sheet("SHORT", "A", "0001")
        .sheet("SHORT", "A", "3")
        .listed("LOST", "A", "1", "lost.pdf")
        .whole("OLD", "A")
        .whole("OLD", "B")
        .relates("OLD", "B", "superseded by", "NEW")
        .revision("DRAFT", "A", "in work", "1")
        .sheet("DRAFT", "A", "1")
        .whole("UNSCANNED", "A")
        .revision("UNSCANNED", "B", "approved", "1")
        .whole("77", "1")
        .write(&folder, "vault");
    let server = portal(&folder, &["plant", "vault"]);
    let described = json(server.get("/api/v1/package?q=TOP"));
    let page = words(&String::from_utf8(bytes(server.get("/package?q=TOP"))).unwrap());
    let package = Unpacked::from(server.get(described["download"].as_str().unwrap()));
    let index = words(&package.folder.read("index.html"));

    let expected: [(&str, &[&str]); 9] = [
        ("no_drawing", &["0DEM1 BARE|"]),
        ("missing_document", &["0DEM1 D-GONE|No site holds it. 0DEM1 GONE calls for it."]),
        ("missing_sheet", &["0DEM1 SHORT|No site offers sheets 2 and 4 of 4."]),
        (
            "missing_file",
            &[
                "0DEM1 LOST|Sheet 1: vault lists a file, and does not send it.",
                "0DEM1 UNSCANNED|No site offers a file of revision B. Those of revision A are left out.",
            ],
        ),
        (
            "revision_differs",
            &[
                "0DEM1 OLD|The parts list of 0DEM1 TOP calls for revision A, says plant. The current one is B.",
            ],
        ),
        (
            "no_approved_revision",
            &["0DEM1 DRAFT|No revision of it is approved, so none is in the package."],
        ),
        ("superseded", &["0DEM1 OLD|It is superseded by NEW, says vault."]),
        (
            "not_followed",
            &[
                "0DEM1 SPEC-5|It calls for SPEC-6, which is more than 6 references from a part's own document.",
            ],
        ),
        (
            "by_number_alone",
            &[
                "0DEM1 77|Taken for 0DEM1 77-3, which is a dash number of it. No record links the two.",
            ],
        ),
    ];
    for (kind, findings) in expected {
        assert_eq!(found(&described, kind), findings);
        for finding in findings {
            assert_has(&page, &[finding.replace('|', " ").trim()]);
            assert_has(&index, &[finding.replace('|', " ").trim()]);
        }
    }
    assert_eq!(package.manifest["findings"], described["findings"]);
    assert!(
        !package
            .within("documents/")
            .iter()
            .any(|it| it.starts_with("DRAFT") || it.starts_with("UNSCANNED"))
    );
}

#[test]
fn without_authority_nothing_is_picked_in_silence_and_with_it_the_master_decides() {
    let folder = Folder::with(&[
        ("depot/list.csv", &list(&["TOP,PIN,2"])),
        ("prime/list.csv", &list(&["TOP,PIN,3"])),
    ]);
    let pin = Vault::default().revision("PIN", "A", "approved", "2").sheet("PIN", "A", "1");
    pin.clone().whole("TOP", "B").write(&folder, "prime");
    pin.sheet("PIN", "A", "2").whole("TOP", "C").write(&folder, "depot");
    let shared = Shared::among(folder, &["depot", "prime"]);
    let reader = shared.anonymous();
    let files = |package: &Unpacked| {
        let mut files = each(
            &package.manifest["files"],
            &["document", "revision", "sheet", "source", "standing"],
        );
        files.retain(|file| !file.starts_with('|'));
        files
    };

    let open = Unpacked::from(reader.get("/api/v1/package.zip?q=TOP"));
    assert_has(&found(&open.manifest, "undecided").concat(), &["0DEM1 TOP|", "depot", "prime"]);
    assert!(!open.names.contains(&"totals.csv".to_owned()));
    assert_eq!(rows(&open.folder.read("views/dip7.xml"), "line", &["quantity"]), ["2"]);
    assert_eq!(
        files(&open),
        [
            "0DEM1 TOP|C|1|depot|",
            "0DEM1 PIN|A|1|depot|",
            "0DEM1 PIN|A|1|prime|",
            "0DEM1 PIN|A|2|depot|"
        ]
    );
    assert_has(
        &found(&open.manifest, "sites_differ").concat(),
        &["at prime is B", "depot and prime"],
    );
    let choices = &reader.json("/api/v1/package?q=TOP")["choices"][0]["options"];
    let prefer = choices[1]["prefer"].as_str().unwrap();
    let chosen = Unpacked::from(reader.get(&format!("/api/v1/package.zip?q=TOP&prefer={prefer}")));
    assert_has(&chosen.folder.read("totals.csv"), &["PIN,3"]);
    assert!(found(&chosen.manifest, "undecided").is_empty());

    let grant = value!({ "site": "prime", "role": "developer", "scope": { "cages": ["0DEM1"] } });
    let (status, answer) = shared.operator().sends("/api/v1/grants", &grant);
    assert_eq!(status, 201, "{answer}");
    let decided = Unpacked::from(reader.get("/api/v1/package.zip?q=TOP"));
    assert_eq!(
        files(&decided),
        ["0DEM1 TOP|B|1|prime|master", "0DEM1 PIN|A|1|prime|master", "0DEM1 PIN|A|2|depot|copy"]
    );
    assert_eq!(
        found(&decided.manifest, "copy"),
        ["0DEM1 PIN|Sheet 2: from depot. The master, prime, sends no file."]
    );
    assert_has(&decided.folder.read("totals.csv"), &["PIN,3"]);
    let lines = decided.folder.read("views/dip7.xml");
    assert_eq!(rows(&lines, "line", &["quantity", "master_site"]), ["3|prime"]);
}

#[test]
fn an_assembly_that_holds_itself_is_given_only_on_request() {
    let folder =
        Folder::with(&[("a/list.csv", &list(&["X1,X2,1"])), ("b/list.csv", &list(&["X2,X1,1"]))]);
    let server = portal(&folder, &["a", "b"]);
    assert_eq!(refusal(server.get("/api/v1/package.zip?q=X1")).1["code"], "cycle");
    let package = Unpacked::from(server.get("/api/v1/package.zip?q=X1&partial=true"));
    assert_eq!(package.manifest["complete"], false);
    assert_has(&package.folder.read("index.html"), &["There is a cycle"]);
}
