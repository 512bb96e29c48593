//! SQLite files, with queries and without.

use std::fs;

use super::servers::run_sqlite;
use super::{PATIENT, Site, source};
use crate::support::{Folder, Server, eventually};

const TABLES: &str = "PRAGMA journal_mode = WAL;
    CREATE TABLE \"our \"\"parts\"\"\" (\"Part No\", Name, photo BLOB);
    INSERT INTO \"our \"\"parts\"\"\" VALUES ('W-1', 'WASHER', x'ff00'), (1001.0, 'PIN', NULL);
    CREATE TABLE bom (parent, child, qty); INSERT INTO bom VALUES ('DOOR', 'W-1', 0.1), ('DOOR', 1001, 2);
    CREATE VIEW again AS SELECT * FROM bom;
    CREATE TABLE users (login, hash);";

fn names(folder: &Folder) -> Vec<String> {
    let entries = fs::read_dir(folder.path()).unwrap();
    let mut names: Vec<_> =
        entries.map(|entry| entry.unwrap().file_name().into_string().unwrap()).collect();
    names.sort();
    names
}

#[test]
fn a_file_whose_columns_are_known_needs_no_settings_and_its_changes_are_picked_up() {
    let folder = Folder::with(&[]);
    let file = folder.path().join("erp #1?.db");
    run_sqlite(&file, TABLES);
    for source in ["erp #1?.db", "."] {
        let check = folder.pdml(&["site", "check", source]).exits(0);
        check.prints("sheet \"bom\": structure, 2 rows").prints("\"users\"").prints("4 rows read");
    }
    assert_eq!(names(&folder), ["erp #1?.db"]);

    let server = Server::start(&mut folder.command(&["site", "serve", "erp #1?.db"]));
    let site = Site { server, folder };
    assert_eq!(
        site.ask("part", "1001", None),
        ["product_relationship|1001|DOOR|2", "product|1001|PIN"]
    );
    // While the writer is open, the change is only in its log.
    let writer = rusqlite::Connection::open(&file).unwrap();
    writer.execute_batch("INSERT INTO bom VALUES ('DOOR', 'NEW-1', 1)").unwrap();
    eventually("the new row was served", || site.search("NEW") == ["NEW1"]);
}

#[test]
fn a_file_that_is_cut_short_or_holds_nothing_known_is_refused() {
    let folder = Folder::with(&[]);
    run_sqlite(&folder.path().join("app.db"), "CREATE TABLE users (login, hash)");
    folder.pdml(&["site", "check", "app.db"]).exits(2).says("[database]");
    run_sqlite(&folder.path().join("erp.db"), TABLES);
    let bytes = fs::read(folder.path().join("erp.db")).unwrap();
    for length in [16, 100, 4096, bytes.len() / 2, bytes.len() - 4096, bytes.len() - 1] {
        folder.write("cut.db", &bytes[..length]);
        folder.pdml(&["site", "check", "cut.db"]).exits(2).says("cut.db");
    }
}

#[test]
fn queries_find_numbers_in_columns_of_no_type_and_leave_nothing_beside_the_file() {
    let queries = [("bom", "SELECT * FROM bom")];
    let folder = source(&format!("url = 'sqlite:erp.db'\n{PATIENT}"), &queries);
    run_sqlite(&folder.path().join("erp.db"), TABLES);
    for source in [".", "site.toml", "erp.db"] {
        folder.pdml(&["site", "check", source]).exits(0).prints("query bom: structure, 2 rows");
    }
    let site = Site::of(folder);
    assert_eq!(site.ask("part", "1001", None), ["product_relationship|1001|DOOR|2"]);
    assert_eq!(names(&site.folder), ["erp.db", "site.toml"]);

    let settings = site.folder.read("site.toml");
    site.folder.write("site.toml", settings.replace("FROM bom", "FROM nowhere"));
    eventually("the fault was reported", || site.fault().is_some_and(|it| it.contains("nowhere")));
    assert_eq!(site.ask("part", "1001", None).len(), 1);
    site.folder.write("site.toml", settings.replace("FROM bom", "FROM bom WHERE qty < 1"));
    eventually("the new query was used", || site.ask("part", "1001", None).is_empty());
    assert_eq!(site.fault(), None);
}

#[test]
fn a_query_too_large_to_scan_is_asked_by_its_spellings_and_by_the_key() {
    let queries = [("bom", "SELECT * FROM bom")];
    let folder = source(&format!("url = 'sqlite:erp.db'\n{PATIENT}"), &queries);
    let file = folder.path().join("erp.db");
    // Rows with no values count for the size, and cost the test little.
    run_sqlite(
        &file,
        "CREATE TABLE bom (parent, child, qty);
         WITH RECURSIVE n(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n WHERE i < 50000)
         INSERT INTO bom SELECT NULL, NULL, NULL FROM n;
         INSERT INTO bom VALUES ('door-1', 'W-1', 1), ('door-1', NULL, 1);",
    );
    folder.pdml(&["site", "check", "."]).exits(1).prints("query bom, row 50002: left out");
    let site = Site::of(folder);
    run_sqlite(&file, "INSERT INTO bom VALUES ('NEW1', 'W-1', 2), ('NEW-2', 'W-1', 3)");
    let found = ["DOOR1", "NEW1", "NEW2", "W1"].map(|key| site.ask("part", key, None).len());
    assert_eq!(found, [1, 1, 0, 3]);
}

#[test]
fn a_register_is_asked_by_its_document_numbers_and_offers_no_file() {
    let folder =
        source(&format!("url = 'sqlite:dms.db'\n{PATIENT}"), &[("all", "SELECT * FROM t")]);
    run_sqlite(
        &folder.path().join("dms.db"),
        "CREATE TABLE t (doc_no, lang, rev, status, path);
         INSERT INTO t VALUES ('mi-1', 'fi', 'A', 'draft', 'site:dms.db'), ('MI-2', 'en', 'A', '', '')",
    );
    assert_eq!(
        Site::of(folder).ask("document", "MI1", Some("identify")),
        ["document|mi-1|fi.A|draft|fi", "file|mi-1|fi.A|site:dms.db|DB|dms.db|fi"]
    );
}
