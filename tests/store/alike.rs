//! Where the two databases would differ by themselves.

use serde_json::{Value, json};

use super::PARTS;
use crate::support::{Chance, Folder, Shared};

fn each(list: &Value, member: &str) -> Vec<String> {
    list.as_array().unwrap().iter().map(|it| it[member].as_str().unwrap().to_owned()).collect()
}

fn names_and_texts_go_by_bytes_and_ascii(folder: Folder) {
    let portal = Shared::among(folder, &["depot"]);
    let operator = portal.operator();
    let add = |name: &str| operator.sends("/api/v1/accounts", &json!({ "name": name })).0;
    assert_eq!(["a_b", "Kim", "ab", "A-c", "a.d", "KIM"].map(add), [201, 201, 201, 201, 201, 409]);
    let listed = |query: &str| {
        each(&operator.json(&format!("/api/v1/accounts?{query}"))["accounts"], "name")
    };
    assert_eq!(listed(""), ["A-c", "a.d", "a_b", "ab", "Kim", "operator"]);
    assert_eq!(listed("after=AB"), ["Kim", "operator"]);
    assert_eq!(listed("find=A_"), ["a_b"]);
    assert!(listed("find=%25").is_empty() && listed("find=%00").is_empty());
    // The Kelvin sign, whose lower case is k.
    let found = ["kIM", "%E2%84%AAim", "Kim%00"];
    assert_eq!(found.map(|it| operator.status(&format!("/api/v1/accounts/{it}"))), [200, 404, 404]);

    for query in ["100%001%01", "%C3%89TAU"] {
        operator.status(&format!("/api/v1/resolve?q={query}"));
    }
    let about = |text: &str| {
        each(
            &operator.json(&format!("/api/v1/audit?action=look-up&text={text}"))["entries"],
            "subject",
        )
    };
    assert_eq!(about("%C3%89tau"), ["ÉTAU"]);
    assert!(about("%C3%A9tau").is_empty());
    assert_eq!(about("100%25001").len(), 1);

    let odd = "a\0b\u{1}\u{2}";
    assert_eq!(operator.sends("/api/v1/networks", &json!({ "network": "127.0.0.1" })).0, 200);
    let site = json!({ "name": "annex", "url": portal.sites["depot"].url, "contact": odd });
    assert_eq!(operator.sends("/api/v1/sites", &site).0, 201);
    assert_eq!(operator.json("/api/v1/sites/annex")["contact"], odd);

    // Too long for an entry of a B-tree, however it is compressed.
    let mut chance = Chance(3);
    let long: String = (0..3_000).map(|_| chance.below(100).to_string()).collect();
    let path = format!("/api/v1/watches?cage=0DEM1&part=100-1&site={long}");
    assert_eq!([(); 2].map(|()| operator.sends(&path, &json!({})).0), [201, 200]);
}

#[test]
fn names_and_texts_in_sqlite() {
    names_and_texts_go_by_bytes_and_ascii(Folder::with(&[PARTS]));
}

#[test]
fn names_and_texts_in_postgres() {
    names_and_texts_go_by_bytes_and_ascii(Folder::with(&[PARTS]).on_postgres());
}

#[test]
fn both_have_the_same_tables_and_columns() {
    let folder = Folder::with(&[]).on_postgres();
    for store in ["data", "file"] {
        folder.pdml(&["user", "add", "buyer", "--data", store]).exits(0);
    }
    let in_file = folder.sqlite(
        "file",
        "SELECT own.name, it.name FROM sqlite_schema AS own, pragma_table_info(own.name) AS it
         WHERE own.type = 'table' AND own.name <> 'sqlite_sequence' ORDER BY 1, 2",
    );
    let in_database = folder.sql(
        "SELECT table_name, column_name FROM information_schema.columns
         WHERE table_schema = 'public' AND table_name <> 'pdml_store' AND column_name <> 'rowid'
         ORDER BY 1, 2",
    );
    assert!(in_file.contains("watch\tmemory"));
    assert_eq!(in_file, in_database);
}
