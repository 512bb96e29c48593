//! A table of documents, as people head it.

use serde_json::json;

use super::standing;
use super::versions::{document, files, serve, version};
use crate::support::{Folder, Shared};

#[test]
fn usual_headers_give_the_same_versions() {
    let folder = Folder::with(&[
        (
            "vault/one.csv",
            "Doc No.,Language,Rev,Edition,Parent version,State,Title,Title (de),Sheet,Native file,PDF,Stale
             ONE,Finnish,A,1,,approved,Hissi,Aufzug,1,f/a.dwg,f/a.pdf,
             ONE,fi,B,1,A.1,draft,Hissi,,2,f/b.dwg,f/b.pdf,yes\n",
        ),
        (
            "vault/f/two.csv",
            "Document ID;Version;Based on;Status;Name;German title;Subdocument;Path;Role;Checked in
             TWO;fi.A.1;;Released;Hissi;Aufzug;1;a.dwg;Primary;30.01.2024
             TWO;fi.A.1;;Released;Hissi;Aufzug;1;.\\a.pdf;Secondary;30.01.2024
             TWO;FI.B.1;fi.A.1;Ready;Hissi;;2;../f/b.dwg;Primary;14.03.2024
             TWO;FI.B.1;fi.A.1;Ready;Hissi;;2;b.pdf;Secondary;28.02.2024
             TWO;FI.B.1;fi.A.1;Ready;Hissi;;2;../../out.pdf;Secondary;14.03.2024\n",
        ),
        ("vault/scans.csv", "Drawing No,Rev,Language,Status\nD-3,C,en,approved\n"),
        ("vault/D-3_C.pdf", ""),
        ("vault/parts.csv", "Part No,Drawing No,Rev,Description\nP-1,D-3,C,BRACKET\n"),
        ("vault/site.toml", "[[drawings]]\npattern = '{number}_{revision}.pdf'"),
    ]);
    let check = folder.pdml(&["site", "check", "vault"]).exits(0).prints("0 left out, 0 warnings");
    check.prints("one.csv: document register, 2 rows").prints("parts.csv: catalogue");
    let (_portal, reader) = serve(&folder);
    for number in ["ONE", "TWO"] {
        let found = document(&reader, number);
        assert_eq!(standing(&found), "fi.A.1 current, fi.B.1 not_approved");
        let held = "f/a.dwg/fi.A.1 f/a.pdf/fi.A.1 f/b.dwg f/b.pdf(stale)";
        assert_eq!((files(&found, "fi.B.1").as_str(), &found["title"]), (held, &json!("Hissi")));
        assert_eq!(version(&found, "fi.A.1")["titles"][0]["title"], "Aufzug");
    }
    let found = document(&reader, "D-3");
    assert_eq!(
        (standing(&found), files(&found, "en.C")),
        ("en.C current".into(), "D-3_C.pdf".into())
    );
}

#[test]
fn a_secret_document_is_absent_and_one_with_no_classification_is_not() {
    let register = "Document,Revision,Sheet,Status,Title,Classification
        S-1,A,,approved,Launch codes,secret
        S-2,,,,Launch keys,secret
        S-2,A,,approved,Launch keys,
        N-1,A,,approved,Launch party,
        N-2,A,,approved,Launch notes,NULL
        N-2,B,1,approved,Launch notes,
        N-2,B,2,approved,Launch notes,secret\n";
    let portal = Shared::start(&[
        ("vault/register.csv", register),
        ("vault/site.toml", "distribution = 'A'"),
    ]);
    let reader = portal.reader("reader", "A,B,C,D,E,F");
    let found = reader.json("/api/v1/search?q=launch");
    let numbers = found["documents"].as_array().unwrap().iter().map(|it| &it["number"]);
    assert_eq!(numbers.collect::<Vec<_>>(), ["N-1", "N-2"]);
    assert_eq!(reader.status("/drawing?number=S-1"), 404);
    assert_eq!(standing(&document(&reader, "N-2")), "A current");
}
