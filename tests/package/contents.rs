//! What goes into the archive.

use super::{Unpacked, Vault, bytes, each, found, json, list, portal, refusal};
use crate::support::answers::{asking, assert_has, links, rows};
use crate::support::{Folder, Server, assert_valid_by_dtd, command, corpus};

fn assert_views_are_valid(package: &Unpacked) {
    let views: Vec<&str> = package.names.iter().filter_map(|it| it.strip_suffix(".xml")).collect();
    assert!(!views.is_empty());
    for view in views {
        let [xml, dtd] = ["xml", "dtd"].map(|it| package.folder.read(&format!("{view}.{it}")));
        assert_valid_by_dtd(&xml, &dtd);
    }
}

/// Doors across two sites, with their drawings at a third.
fn doors() -> Folder {
    let folder = Folder::with(&[
        (
            "plant/list.csv",
            &list(&["HOUSE,DOOR,3", "HOUSE,ROOF,1", "DOOR,HINGE,5", "SHED,SCREW,9"]),
        ),
        ("vendor/list.csv", &list(&["HINGE,SCREW,4"])),
        ("fleet/book.csv", "cage,part_number,serial,location\n0DEM1,DOOR,SN77,FORT\n"),
    ]);
    (Vault::default().whole("DOOR", "A").relates("DOOR", "A", "calls out", "SPEC-OLD"))
        .revision("DOOR", "B", "approved", "2")
        .sheet("DOOR", "B", "1")
        .sheet("DOOR", "B", "2")
        .revision("DOOR", "C", "in work", "1")
        .sheet("DOOR", "C", "1")
        .relates("DOOR", "B", "calls out", "SPEC-1")
        .relates("DOOR", "B", "supersedes", "GATE")
        .whole("SPEC-1", "F")
        .relates("SPEC-1", "F", "calls out", "SPEC-2")
        .whole("SPEC-2", "1")
        .relates("SPEC-2", "1", "calls out", "SPEC-1")
        .whole("D-100", "A")
        .shows("D-100", "SCREW")
        .whole("SPEC-OLD", "A")
        .whole("GATE", "A")
        .whole("ROOF", "A")
        .relates("ROOF", "A", "calls out", "SPEC-1")
        .write(&folder, "vault");
    folder
}

#[test]
fn a_package_holds_all_below_its_assembly_and_nothing_beside_it() {
    let folder = doors();
    let server = portal(&folder, &["plant", "vendor", "vault", "fleet"]);
    let zip = bytes(server.get("/api/v1/package.zip?q=DOOR"));
    let package = Unpacked::of(&zip);

    assert_eq!(
        package.within("documents/"),
        [
            "D-100_rev-A_sheet-1.pdf",
            "DOOR_rev-B_sheet-1.pdf",
            "DOOR_rev-B_sheet-2.pdf",
            "SPEC-1_rev-F_sheet-1.pdf",
            "SPEC-2_rev-1_sheet-1.pdf"
        ]
    );
    assert_eq!(package.folder.read("documents/DOOR_rev-B_sheet-2.pdf"), "DOOR B 2");
    assert_has(&package.folder.read("bom.csv"), &["DOOR,HINGE,5", "HINGE,SCREW,4"]);
    assert_has(&package.folder.read("totals.csv"), &["SCREW,20"]);
    let lines = package.folder.read("views/dip7.xml");
    let fields = ["assembly_part_number", "part_number", "quantity", "stated_by"];
    assert_eq!(rows(&lines, "line", &fields), ["DOOR|HINGE|5|plant", "HINGE|SCREW|4|vendor"]);
    let documents = package.folder.read("views/dip1.xml");
    assert_eq!(
        rows(&documents, "document", &["document_number", "revision"]),
        ["D-100|A", "DOOR|B", "SPEC-1|F", "SPEC-2|1"]
    );
    let all = package.all();
    for other in ["HOUSE", "ROOF", "SHED", "SN77", "FORT", ">in work<", "<script"] {
        assert!(!all.contains(other), "{other}");
    }
    assert_views_are_valid(&package);
    assert_eq!(package.manifest["access_level"], "A,unmarked");
    assert_eq!(package.manifest["complete"], true);

    let head = server.client.head(format!("{}/api/v1/package.zip?q=DOOR", server.url));
    assert_eq!(head.send().unwrap().headers()["pdml-package-level"], "A,unmarked");

    let reordered = portal(&folder, &["fleet", "vault", "vendor", "plant"]);
    assert!(zip == bytes(reordered.get("/api/v1/package.zip?cage=0DEM1&part=DOOR")));
    let sources = ["--from", "plant", "vendor", "vault", "fleet", "--site-timeout", "120"];
    let run = folder.pdml(&[&["package", "DOOR", "-o", "door.zip"], &sources[..]].concat());
    run.exits(0).says("0DEM1 HINGE: It has no drawing.");
    assert!(zip == std::fs::read(folder.path().join("door.zip")).unwrap());
    folder.pdml(&[&["package", "NONE", "-o", "none.zip"], &sources[..]].concat()).exits(1);
    assert!(!folder.path().join("none.zip").exists());

    let part = Unpacked::from(server.get("/api/v1/package.zip?q=SCREW"));
    assert_eq!(part.within("documents/"), ["D-100_rev-A_sheet-1.pdf"]);
    assert!(!part.all().contains("HINGE"));
    let document = Unpacked::from(server.get("/api/v1/package.zip?q=SPEC-2"));
    assert_eq!(document.within("documents/").len(), 2);
    assert_eq!(document.manifest["item"], "0DEM1 SPEC-2");
}

#[test]
fn any_number_gets_a_file_and_a_link_of_its_own() {
    let numbers =
        ["..", "../../x", "A/B", "A\\B", "ab", "AB", "NUL", "50%", "<b>&\"", "図面", "Tee#2"];
    let with = |vault: Vault, number: &&str| vault.whole(number, "-").shows(number, "TOP");
    let folder = Folder::with(&[]);
    numbers.iter().fold(Vault::default(), with).write(&folder, "vault");
    let server = portal(&folder, &["vault"]);
    let package = Unpacked::from(server.get("/api/v1/package.zip?q=TOP"));

    let mut names: Vec<String> =
        package.within("documents/").iter().map(|it| it.to_lowercase()).collect();
    assert!(
        names
            .iter()
            .all(|name| name.bytes().all(|it| it.is_ascii_alphanumeric() || b"-_.".contains(&it)))
    );
    names.sort();
    names.dedup();
    assert_eq!(names.len(), numbers.len());
    for document in package.manifest["documents"].as_array().unwrap() {
        let text = package.folder.read(document["files"][0]["path"].as_str().unwrap());
        assert_eq!(text, format!("{} - 1", document["number"].as_str().unwrap()));
    }
    let index = package.folder.read("index.html");
    assert!(!index.contains("<b>"));
    assert!(links(&index).iter().all(|link| package.names.contains(link)));
    assert!(!String::from_utf8(bytes(server.get("/package?q=TOP"))).unwrap().contains("<b>"));
}

#[test]
fn a_scan_gets_a_picture_of_each_page_and_a_damaged_one_still_goes_in() {
    let folder = Folder::with(&[("vault/bad.tif", "no scan")]);
    let scan = include_bytes!("../files/samples/pages.tif");
    folder.write("vault/good.tif", scan);
    (Vault::default().listed("P1", "A", "", "good.tif").listed("D2", "A", "", "bad.tif"))
        .listed("D3", "A", "", "good.tif")
        .shows("D2", "P1")
        .shows("D3", "P1")
        .write(&folder, "vault");
    let package = Unpacked::from(portal(&folder, &["vault"]).get("/api/v1/package.zip?q=P1"));

    let files = package.within("documents/");
    assert_eq!(
        files[..4],
        ["D2_rev-A.tif", "D3_rev-A.tif", "D3_rev-A_page-1.png", "D3_rev-A_page-2.png"]
    );
    assert!(!files.iter().any(|it| it.starts_with("P1")), "one file goes in once");
    let read =
        |name: &str| std::fs::read(package.folder.path().join("documents").join(name)).unwrap();
    assert_eq!(read("D3_rev-A.tif"), scan);
    assert!(read("D3_rev-A_page-2.png").starts_with(b"\x89PNG"));
    assert_has(&found(&package.manifest, "no_picture").concat(), &["0DEM1 D2|", "not a TIFF"]);
}

#[test]
fn an_ambiguous_query_is_refused_with_its_choices() {
    let folder = Folder::with(&[
        ("plant/list.csv", "parent_cage,parent,child,quantity\n0DEM1,TOP,X,1\n0DEM2,TOP,Y,1\n"),
        (
            "supply/parts.csv",
            "nsn,cage,part_number,name\n5310-00-000-0001,0DEM1,PIN,Pin\n5310-00-000-0001,0DEM3,P3,Pin\n\
             5310-00-000-0002,0DEM2,PIN,Peg\n5310-00-000-0003,,,Tack\n",
        ),
    ]);
    let server = portal(&folder, &["plant", "supply"]);
    for query in ["TOP", "PIN"] {
        let (status, problem) = refusal(server.get(&asking("/api/v1/package.zip", query)));
        assert_eq!((status, problem["code"].as_str()), (409, Some("ambiguous_query")));
        assert_eq!(
            problem["choices"],
            serde_json::json!([format!("0DEM1 {query}"), format!("0DEM2 {query}")])
        );
        let page = server.get(&asking("/package", query)).send().unwrap().text().unwrap();
        let link = links(&page).into_iter().find(|it| it.contains("prefer=0DEM2")).unwrap();
        assert_eq!(json(server.get(&format!("/api/v1{link}")))["item"], format!("0DEM2 {query}"));
    }
    let sources = json(server.get("/api/v1/package?nsn=5310-00-000-0001"));
    assert_eq!(each(&sources["parts"], &["label"]), ["0DEM3 P3", "0DEM1 PIN"]);
    let bare = Unpacked::from(server.get("/api/v1/package.zip?q=5310-00-000-0003"));
    assert_has(&bare.folder.read("views/stock-item.xml"), &["Tack"]);
    assert_eq!(refusal(server.get("/api/v1/package.zip?q=NOTHING")).0, 404);
    assert_eq!(refusal(server.get("/api/v1/package.zip?q=PIN&level=Q")).0, 400);
    assert_eq!(refusal(server.get("/api/v1/package.zip")).0, 400);
}

#[test]
#[ignore = "needs PDML_CORPUS"]
fn the_real_engine_manual_gives_packages() {
    let sites = ["engine-manual", "engine-index", "supply"];
    let sites = sites.map(|site| corpus("federation").join(site));
    let server = Server::start(command(["serve", "--site-timeout", "120"]).args(sites));

    let turbo = Unpacked::from(server.get("/api/v1/package.zip?q=2950-01-439-8169"));
    assert_has(&turbo.folder.read("views/stock-item.xml"), &["12532429", "7X677"]);
    assert_views_are_valid(&turbo);

    let pump =
        Unpacked::from(server.get("/api/v1/package.zip?q=2815-01-168-7871&prefer=engine-manual"));
    assert_has(&pump.folder.read("totals.csv"), &["11508600,4"]);
    assert_eq!(
        pump.within("figures/"),
        ["TO-38V1-6-4_figure_9_sheet-1.png", "TO-38V1-6-4_figure_9_sheet-1.tif"]
    );
    assert_eq!(
        std::fs::read(pump.folder.path().join("figures/TO-38V1-6-4_figure_9_sheet-1.tif")).unwrap(),
        std::fs::read(corpus("federation/engine-manual/figures/fig09-p044.tif")).unwrap()
    );
    assert_views_are_valid(&pump);
}

#[test]
fn a_document_goes_in_with_its_approved_version_in_the_language_that_is_asked_for() {
    let portal = crate::support::Server::start(&mut crate::support::command(["demo"]));
    let asking = |route: &str, language: &str| {
        portal.get(&format!("/api/v1/{route}q=MI-7200")).header("accept-language", language)
    };
    let finnish = Unpacked::from(asking("package.zip?", "fi"));
    let names = ["pdf", "txt"].map(|it| format!("MI-7200_rev-fi_A_1_sheet-1.{it}"));
    assert_eq!(finnish.within("documents/"), names);
    let documents = each(&finnish.manifest["documents"], &["revision", "language", "title"]);
    assert_eq!(documents, ["fi.A.1|fi|Saranoiden voitelu"]);
    let xml = finnish.folder.read("views/dip1.xml");
    assert!(
        xml.contains("<revision>fi.A.1<") && !xml.contains("fi.B.1") && !xml.contains("en.A.1")
    );

    // The shared sheet is in, and the stale PDF is not.
    let english = super::json(asking("package?language=sv&", "fi"));
    assert_eq!(
        each(&english["documents"][0]["files"], &["source_name"]),
        ["1.pdf", "1.txt"]
            .map(|it| format!("instructions/en-A-{it}"))
            .into_iter()
            .chain(["instructions/en-B-2.txt".to_owned()])
            .collect::<Vec<_>>()
    );
    assert!(super::found(&english, "stale_rendition")[0].contains("en-B-2.pdf"));
    assert_eq!(
        super::found(&english, "other_language"),
        ["0DEM1 MI-7200|No approved version in Swedish was found. This one is in English."]
    );
    let answer = asking("package?", "fi").send().unwrap();
    assert_eq!(answer.headers()["vary"], "Accept-Language");
    assert!(answer.text().unwrap().contains("&language=fi"));
    let page = portal.get("/package?q=MI-7200&language=fi").send().unwrap().text().unwrap();
    assert!(page.contains("language=en") && page.contains(">English</a>"), "{page}");
}
