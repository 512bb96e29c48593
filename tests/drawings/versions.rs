//! Version trees, languages, shared sheets and renditions, as `dip1` states them.

use serde_json::{Value, json};

use crate::support::answers::{assert_has, rows, words};
use crate::support::{Caller, Folder, Server, Shared};

/// A record from each line: its name, a document, a revision or `~`, and then `field=value`.
fn dip1(lines: &str) -> String {
    let record = |line: &str| {
        let words: Vec<&str> = line.split_whitespace().collect();
        let [name, number, revision, more @ ..] = &words[..] else { return None };
        let fields = more.iter().map(|it| it.split_once('=').unwrap());
        let fields = fields.chain([("document_number", *number), ("cage_code", "0DEM1")]);
        let fields = fields.chain([("revision", *revision)]).filter(|(_, value)| *value != "~");
        let fields = fields.map(|(field, value)| {
            let (field, lead) = match field {
                "state" => ("approval_status", ""),
                "parent" => ("parent_revision", ""),
                "sheet" => ("sheet_number", ""),
                "at" => ("location", "site:"),
                field => (field, ""),
            };
            format!("<{field}>{lead}{value}</{field}>")
        });
        Some(format!("<{name}>{}</{name}>", fields.collect::<String>()))
    };
    format!("<dip1>{}</dip1>", lines.lines().filter_map(record).collect::<String>())
}

/// With every file that the records offer.
fn vault(lines: &str) -> Folder {
    let xml = dip1(lines);
    let folder =
        Folder::with(&[("vault/documents.xml", &xml), ("vault/site.toml", "distribution = 'A'")]);
    for name in lines.split_whitespace().filter_map(|it| it.strip_prefix("at=")) {
        folder.write(&format!("vault/{name}"), b"%PDF-\0");
    }
    folder
}

pub(super) fn serve(folder: &Folder) -> (Server, Caller) {
    let server = Server::start(&mut folder.command(&["serve", "vault", "--site-timeout", "120"]));
    let caller = Caller::new(&server.url, None);
    (server, caller)
}

pub(super) fn document(reader: &Caller, asked: &str) -> Value {
    reader.json(&format!("/api/v1/drawing?number={asked}"))["documents"][0].take()
}

pub(super) fn version<'a>(document: &'a Value, name: &str) -> &'a Value {
    let mut all = document["revisions"].as_array().unwrap().iter();
    all.find(|it| it["revision"] == name).unwrap_or_else(|| panic!("no {name} in {document}"))
}

/// Each with the version that it is shared with, and whether it is stale.
pub(super) fn files(document: &Value, name: &str) -> String {
    let files = version(document, name)["copies"][0]["files"].as_array().unwrap().iter();
    let file = |it: &Value| {
        let shared = it["shared_with"].as_str().map(|it| format!("/{it}")).unwrap_or_default();
        let stale = if it["stale"] == true { "(stale)" } else { "" };
        format!("{}{shared}{stale}", it["name"].as_str().unwrap())
    };
    files.map(file).collect::<Vec<_>>().join(" ")
}

#[test]
fn the_default_is_the_latest_approved_version_in_the_readers_language() {
    let folder = vault(
        "document M fi.A.1 state=approved title=Hissi
         document M fi.B.1 state=draft parent=fi.A.1
         file M fi.B.1 at=b.pdf
         document M Z.1 language=en state=approved title=Lift
         document M AA.1 language=English state=approved parent=Z.1 title=Lift
         document M AA.2 language=en state=approved parent=en.AA.1 title=Lift
         document M Z.1 language=de state=checked
         document PLAIN A state=approved",
    );
    let (_portal, reader) = serve(&folder);
    let ask = |path: &str, language: &str| reader.get(path).header("accept-language", language);
    let api = "/api/v1/drawing?number=M";
    for (header, more, current, missed) in [
        ("fi-FI,en;q=0.9", "", "fi.A.1", ""),
        ("en;q=0.2, fi;q=0.7, *;q=0.9", "", "fi.A.1", ""),
        ("fi;q=0, ;;,=", "", "en.AA.2", ""),
        ("fi", "&language=en-GB", "en.AA.2", ""),
        ("de,fi", "", "fi.A.1", "German was found. This one is in Finnish."),
        ("sv", "", "en.AA.2", "Swedish was found. This one is in English."),
    ] {
        let answer: Value = ask(&format!("{api}{more}"), header).send().unwrap().json().unwrap();
        let found = &answer["documents"][0];
        let fallback = (!missed.is_empty()).then(|| format!("No approved version in {missed}"));
        assert_eq!((&found["current"], &found["fallback"]), (&json!(current), &json!(fallback)));
        let page = ask(&format!("/drawing?number=M{more}"), header).send().unwrap();
        assert_eq!(page.headers()["vary"], "Accept-Language");
        let page = page.text().unwrap();
        assert_has(&words(&page), &[&format!("{current} is the latest approved"), missed]);
        assert_eq!(page.contains("id=\"fallback\""), fallback.is_some());
    }
    assert_eq!(
        super::standing(&document(&reader, "M&language=fi")),
        "fi.A.1 current, fi.B.1 not_approved, de.Z.1 not_approved, en.AA.2 current, \
         en.AA.1 superseded, en.Z.1 superseded"
    );
    assert_has(&reader.text("/drawing?number=M&revision=FI.b.1"), &["\"stamp\">Not approved<"]);
    assert_has(&reader.reads("/drawing?number=M&revision=AA"), &["en.AA.2 is the latest"]);
    assert_eq!(document(&reader, "PLAIN&language=fi")["fallback"], Value::Null);

    // What is held in one language does not stand for another.
    let tag = ask(api, "fi").send().unwrap().headers()["etag"].clone();
    for (language, status) in [("fi", 304), ("en", 200)] {
        let answer = ask(api, language).header("if-none-match", &tag).send().unwrap();
        assert_eq!(answer.status(), status);
        assert_eq!(answer.headers()["vary"], "Accept-Language");
    }
    let xml = reader.text("/api/v1/views/dip1.xml?number=M");
    let stated = rows(&xml, "document", &["revision", "language", "approval_status"]).join(" ");
    assert_has(&stated, &["Z.1|en|approved", "Z.1|de|checked"]);
    let instances =
        folder.pdml(&["convert", "vault/documents.xml", "--to", "integration"]).exits(0);
    assert_eq!(instances.stdout.matches("revision_identifier>Z.1<").count(), 2);
}

#[test]
fn a_tree_that_breaks_the_rules_is_reported_and_not_lost() {
    let folder = vault(
        "document T fi.A.1 state=approved
         file T fi.A.1 sheet=1 at=fi.pdf
         document T en.A.1 state=approved parent=fi.A.1
         document T fi.B.1 state=draft
         document T de.A.1 state=approved parent=de.B.1
         document T de.B.1 state=draft parent=de.A.1
         document T de.C.1 state=draft parent=de.B.1
         document T sv.B.1 state=approved parent=sv.A.1
         document T fi.C.1 state=draft parent=fi.A.1
         document T fi.C.1 state=draft parent=fi.B.1
         document ODD PILOT state=approved
         document ODD A state=approved parent=PILOT
         document FLAT fi.A state=approved
         document FLAT fi.B state=approved",
    );
    let check = folder.pdml(&["site", "check", "vault"]).exits(0).prints("6 warnings").stdout;
    let (_portal, reader) = serve(&folder);
    let (found, page) = (document(&reader, "T"), reader.reads("/drawing?number=T"));
    for (name, fault) in [
        ("en.A.1", "en.A.1 has the parent fi.A.1, which is in another language."),
        ("fi.B.1", "fi.B.1 has no parent, but Finnish starts at fi.A.1."),
        ("de.A.1", "de.A.1 descends from itself, by way of its parent de.B.1."),
        ("de.B.1", "de.B.1 descends from itself"),
        ("sv.B.1", "sv.B.1 has the parent sv.A.1, which is not held."),
        ("fi.C.1", "fi.C.1 is given several parents: fi.A.1, fi.B.1."),
    ] {
        let version = version(&found, name);
        for text in [&version["faults"].to_string(), &page, &check] {
            assert_has(text, &[fault]);
        }
        assert_eq!((&version["parent"], files(&found, name).as_str()), (&Value::Null, ""));
    }
    let sound = version(&found, "de.C.1");
    assert_eq!((&sound["parent"], &sound["faults"]), (&json!("de.B.1"), &json!([])));
    // Descent counts for more than a name.
    assert_eq!(super::standing(&document(&reader, "ODD")), "A current, PILOT superseded");
    assert!(!reader.reads("/drawing?number=FLAT").contains("Version tree"));
}

#[test]
fn sheets_are_copied_on_write_titles_roll_up_and_a_check_in_makes_renditions_stale() {
    let folder = vault(
        "document COW A state=approved
         file COW A sheet=s1 at=s1a.pdf
         file COW A sheet=s2 at=s2a.pdf
         document COW B state=approved parent=A
         file COW B sheet=s2 at=s2b.pdf
         document COW C state=approved parent=B
         file COW C sheet=s1 at=s1c.pdf
         document COW D state=draft parent=C
         sheet COW D sheet=s1 sheet_revision=D

         document DROP A state=approved
         file DROP A sheet=s1 at=s1a.pdf
         file DROP A sheet=s2 at=s2a.pdf
         document DROP B state=approved parent=A
         sheet DROP B sheet=s2 dropped=yes
         document DROP B1 state=approved parent=B
         document DROP C state=approved parent=B1
         sheet DROP C sheet=s2

         document_title LIFT ~ title_language=en title=elevator
         document_title LIFT ~ title_language=fi title=hissi
         document LIFT en.A.1 state=approved title=lift
         document_title LIFT en.A.1 title_language=de title=Fahrstuhl
         document LIFT fi.A.1 state=approved

         document OLD A state=approved
         file OLD A at=w.dwg representation=primary file_date=2024-05-02T10:00
         file OLD A at=a.pdf representation=secondary file_date=2024-05-02T09:00
         file OLD A at=b.png representation=secondary file_date=2024-04-30
         document OLD B state=draft
         file OLD B at=a.dwg representation=primary file_date=2024-05-02
         file OLD B at=b.pdf representation=secondary file_date=2024-04-30
         file OLD B at=c.pdf representation=secondary file_date=2024-05-03
         document OLD C state=draft
         file OLD C at=a.pdf representation=rendition stale=yes",
    );
    let (_portal, reader) = serve(&folder);
    let found = document(&reader, "COW");
    let held = ["A", "B", "C", "D"].map(|name| files(&found, name));
    assert_eq!(held, ["s1a.pdf s2a.pdf", "s1a.pdf/A s2b.pdf", "s1c.pdf s2b.pdf/B", "s2b.pdf/B"]);
    // Its edit has no file, and the sheet before the edit does not stand in.
    assert_eq!(version(&found, "D")["missing_sheets"], json!(["S1"]));

    let found = document(&reader, "DROP");
    let held = ["B", "B1", "C"].map(|name| files(&found, name));
    assert_eq!(held, ["s1a.pdf/A", "s1a.pdf/A", "s1a.pdf/A s2a.pdf/A"]);
    let dropping = version(&found, "B");
    assert_eq!(dropping["copies"][0]["dropped_sheets"], json!(["S2"]));
    assert_eq!(dropping["missing_sheets"], json!([]));
    assert_has(&reader.reads("/drawing?number=DROP&revision=B"), &["S2 Dropped"]);

    let titles = [("de", "Fahrstuhl"), ("en", "lift"), ("fi", "hissi")];
    let titles = titles.map(|(language, title)| json!({ "language": language, "title": title }));
    assert_eq!(version(&document(&reader, "LIFT"), "en.A.1")["titles"], json!(titles));
    assert_has(&reader.text("/drawing?number=LIFT&language=fi"), &["<h1>hissi</h1>", "elevator"]);
    assert_eq!(reader.json("/api/v1/search?q=fahrstuhl")["documents"][0]["number"], "LIFT");

    let found = document(&reader, "OLD");
    assert_eq!(files(&found, "A"), "w.dwg a.pdf(stale) b.png(stale)");
    assert_eq!(files(&found, "B"), "a.dwg c.pdf b.pdf(stale)");
    for (more, shown, is_stale) in [
        ("", "w.dwg", false),
        ("&file=a.pdf", "a.pdf", true),
        ("&revision=B", "c.pdf", false),
        ("&revision=C", "a.pdf", true),
    ] {
        let page = reader.text(&format!("/drawing?number=OLD{more}"));
        assert_has(&page, &[&format!("name={shown}\">Download the original"), ".pdf is stale"]);
        assert_eq!(page.contains("Stale rendition</p>"), is_stale, "{more}");
    }
    let overview = reader.text("/document?number=OLD");
    assert!(overview.contains(">stale</span>") && !overview.contains("<figure"), "{overview}");
}

#[test]
fn a_restricted_version_takes_its_titles_and_files_with_it_and_leaves_the_other_language() {
    let folder = vault(
        "document R A language=en state=approved
         file R A language=en at=open.pdf
         document R A language=fi state=approved distribution=D
         file R A language=fi at=ZZ1.pdf
         file R A at=ZZ2.pdf
         document_title R A language=fi title_language=de title=ZZ3",
    );
    let portal = Shared::among(folder, &["vault"]);
    let (anyone, cleared) = (portal.anonymous(), portal.reader("cleared", "A,D"));
    let found = document(&anyone, "R&language=fi");
    assert_eq!((&found["languages"], files(&found, "en.A")), (&json!(["en"]), "open.pdf".into()));
    let xml = "/api/v1/views/dip1.xml?number=R";
    assert!(!anyone.text(xml).contains("ZZ") && !anyone.text("/drawing?number=R").contains("ZZ"));
    assert_has(&cleared.text(xml), &["ZZ1", "ZZ2", "ZZ3"]);
    for name in ["ZZ1.pdf", "ZZ2.pdf"] {
        let path = format!("/api/v1/file?site=vault&name={name}");
        assert_eq!((anyone.status(&path), cleared.status(&path)), (404, 200), "{name}");
    }
}
