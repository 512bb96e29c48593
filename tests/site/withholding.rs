//! `[serve]` and `[withhold]`: a site that gives out less than it holds.

use std::fs;

use serde_json::{Value, json};

use super::{Site, assert_problem};
use crate::support::{Folder, Server, eventually};

const PARTS: &str = "nsn,name,cage,part_number,price,remarks,distribution
5310-00-637-9541,WASHER,96906,MS35338-46,4711.25,BUY FROM ACME,A
1560-00-000-1018,FUZE,0DEM1,HID-1,9.5,,D
1560-00-000-1019,LINK,0DEM1,XB-70,9.5,,A
";
const BOOK: &str = "nsn,serial,holder,unit_cost,distribution
5310-00-637-9541,S-1,ZULU WING,4711.25,A
";
const TERMS: &str = "[serve]
markings = ['A']
[withhold]
fields = ['price', 'remarks', 'asset.holder']
numbers = ['xb*']
";
const WITHHELD: [&str; 9] =
    ["4711", "ACME", "ZULU", "FUZE", "HID", "1018", "XB70", "XB-70", "0DEM1"];

/// All that the site will say.
fn everything(site: &Site) -> String {
    let key = |kind, value| json!({"kind": kind, "value": value});
    let keys = [key("nsn", "006379541"), key("nsn", "000001018"), key("part", "HID1")];
    let keys = [&keys[..], &[key("part", "XB70"), key("serial", "S1")]].concat();
    let pages = [json!({"keys": keys}), json!({"all": true})].map(|it| site.page(&it).xml);
    let searches = ["H", "X", "0", "1560"].map(|prefix| json!({"prefix": prefix}));
    let searches = searches.into_iter().chain([json!({"cage": "0DEM1"})]);
    let search = |it| site.server.post("/pdml/v1/search").json(&it).send().unwrap().text().unwrap();
    let mut description = site.description();
    description["updated"].take();
    pages.into_iter().chain(searches.map(search)).chain([description.to_string()]).collect()
}

#[track_caller]
fn assert_withheld(text: &str) {
    assert!(text.contains("WASHER") && text.contains("S-1"), "{text}");
    for value in WITHHELD {
        assert!(!text.contains(value), "{value} is in {text}");
    }
}

fn file_status(site: &Site, name: &str) -> u16 {
    site.server.get(&format!("/pdml/v1/files?name={name}")).send().unwrap().status().as_u16()
}

#[test]
fn a_site_answers_as_if_it_had_never_held_what_it_withholds() {
    let site = Site::of(&[("a.csv", PARTS), ("b.csv", BOOK), ("site.toml", TERMS)]);
    assert_withheld(&everything(&site));
    let parts = "nsn,name,cage,part_number\n5310-00-637-9541,WASHER,96906,MS35338-46\n";
    let book = "nsn,serial\n5310-00-637-9541,S-1\n";
    // Only XB-70's stock number is left of its row, since that record does not name the part.
    let parts = format!("{parts}1560-00-000-1019,LINK,,\n");
    let never =
        Site::of(&[("a.csv", &parts), ("b.csv", book), ("site.toml", "distribution = 'A'")]);
    assert_eq!(everything(&site), everything(&never));

    (site.folder.pdml(&["site", "check", "."]).exits(0))
        .prints("marked beyond A: 3 records")
        .prints("price: 3 records of stock-item.price, 1 value of dip3.asset.unit_cost")
        .prints("asset.holder: 1 value of dip3.asset.holder");
}

#[test]
fn the_kept_index_holds_nothing_that_is_withheld() {
    let folder = Folder::with(&[("s/a.csv", PARTS), ("s/b.csv", BOOK)]);
    let kept = || {
        let mut serve = folder.command(&["site", "serve", "s"]);
        drop(Server::start(serve.env("PDML_CACHE", "cache")));
        let files = fs::read_dir(folder.path().join("cache/indexes")).unwrap();
        let texts = files.map(|file| fs::read(file.unwrap().path()).unwrap());
        texts.map(|bytes| String::from_utf8_lossy(&bytes).into_owned()).collect::<String>()
    };
    let values = ["4711.25", "ACME", "ZULU", "FUZE", "HID1", "XB70"];
    let before = kept();
    assert!(values.iter().all(|value| before.contains(value)));
    folder.write("s/site.toml", TERMS);
    let after = kept();
    assert!(after.contains("WASHER") && !values.iter().any(|value| after.contains(value)));
}

#[test]
fn a_live_database_withholds_alike() {
    let query =
        |name| format!("[[database.query]]\nname = '{name}'\nsql = 'SELECT * FROM {name}'\n");
    let queries = query("parts") + &query("book");
    let settings = format!("{TERMS}[database]\nurl = 'sqlite:erp.db'\ntimeout = 120\n{queries}");
    let folder = Folder::with(&[("site.toml", &settings)]);
    let database = rusqlite::Connection::open(folder.path().join("erp.db")).unwrap();
    for (name, table) in [("parts", PARTS), ("book", BOOK)] {
        let (header, rows) = table.split_once('\n').unwrap();
        database.execute(&format!("CREATE TABLE {name} ({header})"), []).unwrap();
        for row in rows.lines().map(|row| row.replace(',', "','")) {
            database.execute(&format!("INSERT INTO {name} VALUES ('{row}')"), []).unwrap();
        }
    }
    folder.pdml(&["site", "check", "."]).exits(0).prints("marked beyond A: 3 records");
    let site = Site::on(folder);
    assert_withheld(&everything(&site));

    let washer = json!({"keys": [{"kind": "part", "value": "MS3533846"}]});
    assert_ne!(site.page(&washer).total, 0);
    database.execute("UPDATE parts SET distribution = 'D'", []).unwrap();
    assert!(site.page(&washer).records.is_empty());
    database.execute("ALTER TABLE parts RENAME TO gone", []).unwrap();
    let refusal = site.server.post("/pdml/v1/records").json(&washer).send().unwrap();
    assert_eq!(refusal.status(), 503);
    assert!(refusal.text().unwrap().contains("Its log gives the cause"));
    assert!(site.server.stderr().contains("no such table"));
}

#[test]
fn a_name_that_fits_nothing_is_an_error() {
    for (settings, fault) in [
        ("[withhold]\nfields = ['unit_cots']", "\"unit_cots\"; did you mean unit_cost?"),
        ("[withhold]\nfields = ['stock_item.holder']", "no view has the field"),
        ("[withhold]\nfields = ['']", "no view has the field"),
        ("[withhold]\nfields = ['characteristic']", "Name it under `records`"),
        ("[withhold]\nfields = ['dist']", "holds the marking"),
        ("[withhold]\nrecords = ['assets']", "did you mean asset?"),
        ("[withhold]\nnumbers = ['X*1']", "is no number"),
        ("[withhold]\nfield = ['price']", "unknown field `field`"),
        ("[withold]\nfields = ['price']", "unknown field `withold`"),
        ("[serve]\nviews = ['stock_item']", "did you mean stock-item?"),
        ("[serve]\nmarkings = ['G']", "\"G\" is not a right"),
    ] {
        let folder = Folder::with(&[("a.csv", PARTS), ("site.toml", settings)]);
        folder.pdml(&["site", "check", "."]).exits(2).says("site.toml").says(fault);
    }
    let folder = Folder::with(&[("s/a.csv", PARTS), ("s/site.toml", TERMS)]);
    folder.pdml(&["site", "check", "s"]).prints("the data has no \"asset.holder\"");
    folder.pdml(&["site", "check", "."]).exits(2).says("it restricts data");
}

#[test]
fn a_view_that_is_not_served_is_not_named_and_a_record_goes_with_its_number() {
    let of = |terms| Site::of(&[("a.csv", PARTS), ("b.csv", BOOK), ("site.toml", terms)]);
    let description = of("[serve]\nviews = ['dip3']").description();
    assert_eq!(description["views"], json!(["dip3"]));
    let site = of("[withhold]\nfields = ['stock_item.nsn']\nrecords = ['price', 'dip3.asset']");
    let kinds: Vec<_> =
        site.all().iter().map(|it| it.split(' ').next().unwrap().to_owned()).collect();
    assert_eq!(kinds, ["part_reference"; 3]);
}

#[test]
fn a_file_is_served_only_if_every_record_that_offers_it_is() {
    let file = |number: &str, name: &str, more: &str| {
        format!(
            "<file><document_number>{number}</document_number><cage_code>0DEM1</cage_code>\
             <revision>B</revision><location>site:{name}</location>{more}</file>"
        )
    };
    let records = [
        file("OPEN", "open.txt", ""),
        file("OPEN", "both.txt", ""),
        file("OPEN", "a.csv", ""),
        file("SHUT", "./both.txt", "<export_control>Y</export_control>"),
        file("PLAN", "plan.txt", ""),
        "<document><document_number>PLAN</document_number><cage_code>0DEM1</cage_code>\
         <revision>B</revision><title/><kind/><distribution>D</distribution></document>"
            .to_owned(),
    ];
    let index = format!("<dip1>{}</dip1>", records.concat());
    let of = |terms: &str| {
        let settings = format!("distribution = 'A'\n{terms}");
        let files = ["open.txt", "both.txt", "plan.txt"].map(|name| (name, "Words"));
        let others = [("a.csv", PARTS), ("index.xml", &index), ("site.toml", &settings)];
        Site::of(&[&files[..], &others].concat())
    };
    let statuses =
        |site: &Site| ["open.txt", "both.txt", "plan.txt", "a.csv"].map(|it| file_status(site, it));
    assert_eq!(statuses(&of("")), [200; 4]);
    assert_eq!(statuses(&of("[withhold]\nfiles = true")), [404; 4]);
    let public = of("[serve]\nmarkings = ['A']");
    assert_eq!(statuses(&public), [200, 404, 404, 404]);
    assert_eq!(public.page(&json!({"file": "both.txt"})).total, 0);
    assert!(!public.all().concat().contains("PLAN"));

    let undescribed = of("[withhold]\nrecords = ['document']\nfields = ['export_control']").all();
    assert!(
        undescribed.contains(&"file PLAN 0DEM1 B site:plan.txt D".to_owned()),
        "{undescribed:?}"
    );
    let shut = "file SHUT 0DEM1 B site:./both.txt A; export controlled".to_owned();
    assert!(undescribed.contains(&shut), "{undescribed:?}");
}

#[test]
fn new_terms_are_never_put_off_for_the_sake_of_the_last_good_data() {
    let site = Site::of(&[("a.csv", PARTS), ("b.csv", BOOK)]);
    let all = || site.server.post("/pdml/v1/records").json(&json!({"all": true}));
    site.folder.write("b.csv", "");
    site.folder.write("site.toml", TERMS);
    eventually("the site rests", || all().send().unwrap().status() != 200);
    assert_problem(all(), 503, "unavailable");
    assert_eq!(site.description()["records"], Value::Null);
    eventually("it says why", || site.server.stderr().contains("Nothing is served until"));
    site.folder.write("b.csv", BOOK);
    eventually("the site is back", || all().send().unwrap().status() == 200);
    assert_withheld(&everything(&site));
}
