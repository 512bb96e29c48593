//! `pdml store move`, and the backup that is the way back.

use serde_json::json;

use super::PARTS;
use crate::support::{Caller, Folder, Postgres, Server, Shared};

/// Rows for the tables that the test's requests leave empty, and more entries than go in one piece.
const FILL: &str = "
    INSERT INTO guess (tally, at) VALUES (x'00ff', 1);
    INSERT INTO master_marking VALUES ('depot', 'key', '{}');
    INSERT INTO news SELECT account, printf('%032x', rowid), id, unixepoch(), 65535, '{}', 0, 0 FROM watch;
    WITH RECURSIVE n(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n WHERE i < 700)
    INSERT INTO audit (at, action, subject, request, marking)
    SELECT i, 'look-up', i || char(0, 1, 2, 201), '', 0 FROM n";

fn tables(folder: &Folder, store: &str) -> Vec<(String, String)> {
    let names = "SELECT name FROM sqlite_schema WHERE type = 'table' AND name <> 'sqlite_sequence'";
    let rows = |name: &str| folder.sqlite(store, &format!("SELECT * FROM {name} ORDER BY 1"));
    folder.sqlite(store, names).lines().map(|name| (name.to_owned(), rows(name))).collect()
}

#[test]
fn a_store_moves_whole_and_comes_back_as_a_backup() {
    let mut portal = Shared::start(&[PARTS]);
    let (operator, buyer) = (portal.operator(), portal.reader("buyer", "A,D"));
    let cookie = portal.give_password("buyer");
    portal.link_key("operator");
    operator.grants("depot", &json!({}));
    operator.sends("/api/v1/accounts/buyer", &json!({ "sites": ["depot"] }));
    operator.sends("/api/v1/networks", &json!({ "network": "127.0.0.1" }));
    for path in ["watches?q=200-1", "watches?q=100-1", "watches/feed"] {
        assert_eq!(buyer.sends(&format!("/api/v1/{path}"), &json!({})).0, 201);
    }
    let new_token = |url: &str| {
        let buyer = Caller::new(url, buyer.token.clone());
        buyer.sends("/api/v1/account/tokens", &json!({})).1["id"].as_i64().unwrap()
    };
    let last = new_token(&portal.server.url);
    buyer.delete(&format!("/api/v1/account/tokens/{last}")).send().unwrap();

    let (database, folder) = (Postgres::new(), &portal.folder);
    let url = database.url();
    let move_it = || folder.pdml(&["store", "move", "--data=data", "--database", &url]);
    move_it().exits(2).says("Stop the portal first");
    portal.server.end_by("KILL");
    folder.sqlite("data", FILL);
    let before = tables(folder, "data");
    assert!(before.iter().all(|(_, rows)| !rows.is_empty()), "{before:?}");

    // A failure late in the copy leaves nothing behind.
    folder.sqlite("data", "CREATE TABLE notes (text)");
    move_it().exits(2).says("notes");
    assert_eq!(database.sql("SELECT count(*) FROM pg_tables WHERE schemaname = 'public'"), "0");
    folder.sqlite("data", "DROP TABLE notes");

    let file = || std::fs::read(folder.path().join("data/pdml.sqlite")).unwrap();
    let bytes = file();
    move_it().exits(0).prints("Copied");
    move_it().exits(2).says("holds a store already");
    assert!(file() == bytes);
    folder.pdml(&["backup", "copy", "--database", &url]).exits(0);
    assert_eq!(tables(folder, "copy"), before);

    let named = format!("--site=depot={}", portal.sites["depot"].url);
    for store in [["--database", &url], ["--data", "copy"]] {
        let mut start = folder.command(&["portal", "--site-timeout=120", &named]);
        let server = Server::start(start.args(store));
        let page = server.get("/lookup?q=200-1").header("cookie", &cookie).send().unwrap();
        assert!(page.text().unwrap().contains("SEEKER"));
        assert_eq!(new_token(&server.url), last + 1);
        let buyer = Caller::new(&server.url, buyer.token.clone());
        assert_eq!(buyer.sends("/api/v1/watches?cage=0DEM1&part=200-1", &json!({})).0, 201);
        let watches = buyer.json("/api/v1/watches")["watches"].take();
        assert_eq!(
            [0, 1, 2].map(|at| watches[at].to_string().contains("100-1")),
            [false, true, false]
        );
    }
}
