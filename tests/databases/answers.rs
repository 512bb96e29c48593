//! The three databases give the same answers.

use serde_json::json;

use super::{Database, Engine, PATIENT, Site, pdml, source};
use crate::support::eventually;

on!([postgres Postgres, mariadb Mariadb, sqlite Sqlite]:
    keys_find_the_same_rows_whatever_the_collation,
    values_are_live_and_exact,
    every_kind_of_table_is_served_with_its_context,
    the_manuals_example_works_as_written,
);

fn site(database: &Database, settings: &str, queries: &[(&str, &str)]) -> Site {
    Site::of(source(&format!("{}\n{PATIENT}\n{settings}", database.address()), queries))
}

fn keys_find_the_same_rows_whatever_the_collation(database: &Database) {
    database.run(
        r"CREATE TABLE part (number VARCHAR(40), name VARCHAR(60));
          INSERT INTO part VALUES ('K7QS-2000P', 'upper'), ('k7qs-2000p', 'lower'),
            ('10R 1%', 'percent'), ('10R 15', 'other'), ('A_1', 'underscore'), ('AB1', 'letter'),
            ('3-579', 'dash'), ('3/579', 'slash'), ('020', 'zero'), ('E-1', 'plain'), ('É-1', 'accent'),
            ('БОЛТ-7', 'Ø <5> & 𝜋'), ('O''NEIL\1', 'a ''quote'' and a \'), ('%', 'sign'), ('PAD-1 ', NULL);
          CREATE TABLE coded (number INTEGER, name CHAR(12), maker CHAR(8));
          INSERT INTO coded VALUES (3579, 'whole', 'M-1'), (0, 'nought', 'M-2');",
    );
    if database.engine == Engine::Mariadb {
        // It refuses to compare such a column with a letter that its character set lacks.
        database.run("ALTER TABLE coded MODIFY maker CHAR(8) CHARACTER SET latin1;");
    }
    let site = site(
        database,
        "",
        &[
            ("parts", "SELECT number AS part_number, name FROM part ORDER BY name; \n"),
            ("coded", "SELECT number AS \"Part No.\", name FROM coded -- whole numbers"),
            ("makers", "SELECT maker AS part_number FROM coded"),
        ],
    );
    for (key, found) in [
        ("K7QS2000P", &["K7QS-2000P|upper", "k7qs-2000p|lower"][..]),
        ("10R1", &["10R 1%|percent"]),
        ("A1", &["A_1|underscore"]),
        ("3579", &["3-579|dash", "3/579|slash", "3579|whole"]),
        ("20", &["020|zero"]),
        ("E1", &["E-1|plain"]),
        ("É1", &["É-1|accent"]),
        ("БОЛТ7", &["БОЛТ-7|Ø <5> & 𝜋"]),
        ("ONEIL1", &[r"O'NEIL\1|a 'quote' and a \"]),
        ("%", &["%|sign"]),
        ("PAD1", &["PAD-1"]),
        ("M1", &["M-1"]),
        ("0", &["0|nought"]),
        ("A%", &[]),
        ("___", &[]),
        ("'OR''='", &[]),
        ("\0", &[]),
        ("", &[]),
        ("99999999999999999999", &[]),
    ] {
        let found: Vec<_> = found.iter().map(|record| format!("product|{record}")).collect();
        assert_eq!(site.ask("part", key, None), found, "{key}");
    }
    assert_eq!(site.search("K7"), ["K7QS2000P"]);
    for (request, value) in [
        (json!({"pattern": "*2000P"}), "K7QS2000P"),
        (json!({"alike": "K705ZOOOP"}), "K7QS2000P"),
        (json!({"words": ["UNDER*"]}), "A1"),
        (json!({"words": ["Ø", "5"]}), "БОЛТ7"),
    ] {
        let answer: serde_json::Value = site.post("search", &request).json().unwrap();
        assert_eq!(answer["keys"], json!([{"kind": "part", "value": value}]), "{request}");
    }
    let many =
        (1..=1000).map(|number| json!({"kind": "part", "value": (number + 3000).to_string()}));
    assert_eq!(site.records(&json!({"keys": many.collect::<Vec<_>>()})).len(), 3);
    let arguments = ["lookup", "k7", "--from", ".", "--format", "json", "--site-timeout", "120"];
    let lookup = pdml(&site.folder, &arguments).exits(0).prints("K7QS-2000P");
    assert!(lookup.stdout.replace(' ', "").contains("\"exact\":false"), "{}", lookup.stdout);
}

fn values_are_live_and_exact(database: &Database) {
    let (decimal, open) = match database.engine {
        Engine::Postgres => ("NUMERIC(30, 10)", "infinity"),
        Engine::Mariadb => ("DECIMAL(30, 10)", "0000-00-00"),
        Engine::Sqlite => ("TEXT", ""),
    };
    database.run(&format!(
        "CREATE TABLE bom (parent TEXT, child TEXT, quantity {decimal}, effective_from TIMESTAMP NULL,
           effective_to DATE);
         INSERT INTO bom VALUES ('DOOR-1', 'SEAL-1', '12345678901234567.0000000001', '2024-02-01 23:30:00', '{open}'),
           ('DOOR-1', 'PIN-1', 1.125, NULL, '2024-03-04'), ('DOOR-1', 'PIN-1', 1.125, NULL, '2024-03-04'),
           ('DOOR-1', 'SHIM-1', NULL, NULL, NULL);
         CREATE TABLE item (nsn TEXT, price DOUBLE PRECISION);
         INSERT INTO item VALUES ('5310-00-637-9541', 0.1);"
    ));
    let queries = [("bom", "SELECT * FROM bom"), ("items", "SELECT * FROM item")];
    let (hourly, eager) =
        (site(database, "refresh = 3600", &queries), site(database, "refresh = 0.1", &queries));
    let line = |rest: &str| format!("product_relationship|{rest}");
    let pin = line("PIN-1|DOOR-1|1.125|2024-03-04");
    let seal = line("SEAL-1|DOOR-1|12345678901234567.0000000001|2024-02-01");
    let all = [pin.clone(), pin.clone(), seal, line("SHIM-1|DOOR-1")];
    assert_eq!(hourly.ask("part", "DOOR1", Some("children")), all);
    assert_eq!(hourly.ask("part", "DOOR1", Some("parents")), [""; 0]);
    assert_eq!(hourly.ask("part", "DOOR1", Some("identify")).len(), 1);
    let both = [("DOOR1", "children"), ("PIN1", "parents")]
        .map(|(value, intent)| json!({"kind": "part", "value": value, "intent": intent}));
    assert_eq!(hourly.records(&json!({"keys": both})), all);
    assert_eq!(hourly.ask("nsn", "006379541", None)[0], "price|5310-00-637-9541|0.1");

    database.run(
        "DELETE FROM bom WHERE child = 'PIN-1'; UPDATE bom SET quantity = 7;
         INSERT INTO bom (parent, child, quantity) VALUES ('DOOR-1', '00new/9.b', 2);
         INSERT INTO item VALUES ('1560-00-000-1018', 2.5);",
    );
    assert_eq!(hourly.ask("part", "PIN1", None), [""; 0]);
    assert_eq!(hourly.ask("part", "SHIM1", None), [line("SHIM-1|DOOR-1|7")]);
    assert_eq!(hourly.ask("part", "NEW9B", None), [line("00new/9.b|DOOR-1|2")]);
    assert_eq!(hourly.ask("nsn", "000001018", None)[0], "price|1560-00-000-1018|2.5");
    assert_eq!(hourly.search("NEW"), [""; 0]);
    eventually("the keys were refreshed", || eager.search("NEW") == ["NEW9B"]);
    assert!(hourly.records(&json!({"all": true})).contains(&line("00new/9.b|DOOR-1|2")));
}

fn every_kind_of_table_is_served_with_its_context(database: &Database) {
    database.run(
        "CREATE TABLE ref (nsn TEXT, cage TEXT, part_number TEXT, name TEXT, distribution TEXT);
         INSERT INTO ref VALUES ('5310006379541', '2289', 'W-1', 'WASHER', 'D');
         CREATE TABLE firm (cage TEXT, company TEXT);
         INSERT INTO firm VALUES ('2289', 'Acme'), ('96906', 'Other');
         CREATE TABLE unit (part_number TEXT, serial TEXT, parent TEXT, parent_serial TEXT);
         INSERT INTO unit VALUES ('TRUCK', 'T-1', NULL, NULL), ('ENGINE', 'E-7', 'TRUCK', 'T-1');
         CREATE TABLE ipb (figure TEXT, item TEXT, part_number TEXT, description TEXT, quantity INTEGER);
         INSERT INTO ipb VALUES ('1', '1', 'G-1', 'GASKET PART OF KIT P/N 12531705', 1),
           ('2', '1', 'B-1', 'BOLT', 4), ('3', '5', 'B-1', 'BOLT', 2);
         CREATE TABLE bom (parent TEXT, child TEXT, quantity INTEGER, alternate TEXT);
         INSERT INTO bom VALUES ('PUMP', 'N-1', 2, 'N-2');
         CREATE TABLE title (figure TEXT, title TEXT);
         INSERT INTO title VALUES ('1', 'Oil pan');",
    );
    let queries = [
        ("references", "SELECT * FROM ref"),
        ("bom", "SELECT * FROM bom"),
        ("firms", "SELECT * FROM firm"),
        ("units", "SELECT * FROM unit"),
        ("1B-52H-4", "SELECT * FROM ipb"),
        ("titles", "SELECT figure, title, '1B-52H-4' AS technical_order_number FROM title"),
    ];
    let site = site(database, "", &queries);
    let has = |records: &[String], text: &str| records.iter().any(|record| record.contains(text));
    let washer = site.ask("nsn", "006379541", None);
    assert!(has(&washer, "Acme") && has(&washer, "W-1|D") && !has(&washer, "Other"), "{washer:?}");
    assert!(has(&site.ask("serial", "T1", Some("children")), "E-7"));
    assert!(has(&site.ask("part", "N2", None), "N-1"));
    let kit = site.ask("part", "12531705", Some("children"));
    assert!(has(&kit, "G-1") && has(&kit, "Oil pan") && !has(&kit, "B-1"), "{kit:?}");
    let manual = site.ask("document", "1B52H4", Some("children"));
    assert_eq!(manual.iter().filter(|record| record.starts_with("figure|")).count(), 3);
    pdml(&site.folder, &["site", "check", &site.server.url]).exits(0);
}

fn the_manuals_example_works_as_written(database: &Database) {
    let page = include_str!("../../docs/readers/sql.md");
    let block = |language: &str| {
        page.split(&format!("```{language}\n")).nth(1).unwrap().split("```").next().unwrap()
    };
    database.run(block("sql"));
    let address = "url = \"postgresql://pdml@db.example/erp\"\npassword_env = \"ERP_PASSWORD\"";
    assert!(block("toml").contains(address));
    let settings = block("toml").replace(address, &format!("{}\n{PATIENT}", database.address()));
    let folder = crate::support::Folder::with(&[("erp/site.toml", &settings)]);
    let format = match database.engine {
        Engine::Postgres => "PostgreSQL",
        Engine::Mariadb => "MySQL or MariaDB",
        Engine::Sqlite => "SQLite",
    };
    let report = pdml(&folder, &["site", "check", "erp"]).exits(0).stdout;
    assert_eq!(report, block("text").replace("PostgreSQL", format));
    pdml(&folder, &["lookup", "ms20470", "--from", "erp", "--site-timeout", "120"])
        .exits(0)
        .prints("RIVET");
}
