//! Watches, feeds and mail.

mod browser;
mod etags;
mod feeds;
mod mail;
mod news;
mod rights;

use serde_json::{Value, json};

use crate::support::{Caller, Shared};

/// The door holds the hinge, which holds the pin. That it holds the lock is restricted.
const LIST: &str = "parent_cage,parent,child_cage,child,quantity,distribution
0DEM1,DOOR-1,0DEM1,HINGE-1,2,A
0DEM1,HINGE-1,0DEM1,PIN-1,1,A
0DEM1,DOOR-1,0DEM1,LOCK-1,1,D
";
const CATALOG: &str = "nsn,name,cage,part_number,status,replaced_by,distribution
5315-00-000-0001,PIN,0DEM1,PIN-1,active,,A
5340-00-000-0002,DOOR,0DEM1,DOOR-1,active,,A
";
const FIRST: [&str; 4] =
    ["DOOR-1 A approved A", "HINGE-1 A approved A", "PIN-1 B approved A", "LOCK-1 A approved A"];
const DOOR: &str = "cage=0DEM1&part=DOOR-1";

/// Each is a number, a revision, a status or `-`, and a distribution statement.
fn drawings(revisions: &[&str]) -> String {
    let record = |revision: &&str| {
        let words: Vec<&str> = revision.split(' ').collect();
        let [number, revision, status, marking] = words[..] else { panic!("{revision}") };
        let status = Some(status).filter(|it| *it != "-");
        let status = status.map(|it| format!("<approval_status>{it}</approval_status>"));
        format!(
            "<document><document_number>{number}</document_number><cage_code>0DEM1</cage_code>\
             <revision>{revision}</revision><kind>drawing</kind><title>{number} TITLE</title>{}\
             <distribution>{marking}</distribution></document>",
            status.unwrap_or_default()
        )
    };
    format!("<dip1>{}</dip1>", revisions.iter().map(record).collect::<Vec<_>>().concat())
}

/// The sites `prime`, with the list and the catalogue, and `vault` and `depot`, with the drawings.
fn portal(more: &[(&str, &str)]) -> Shared {
    let first = drawings(&FIRST);
    let files = [
        ("prime/list.csv", LIST),
        ("prime/catalog.csv", CATALOG),
        ("vault/drawings.xml", first.as_str()),
        ("depot/drawings.xml", first.as_str()),
    ];
    Shared::start(&[&files[..], more].concat())
}

/// The site serves it once this returns.
fn replace(portal: &mut Shared, file: &str, text: &str) {
    let site = file.split('/').next().unwrap();
    portal.kill_site(site);
    portal.folder.write(file, text);
    portal.revive_site(site);
}

/// Gives a site these revisions besides the first ones.
fn revise(portal: &mut Shared, site: &str, more: &[&str]) {
    replace(portal, &format!("{site}/drawings.xml"), &drawings(&[&FIRST[..], more].concat()));
}

fn set_rights(portal: &Shared, name: &str, rights: &str) {
    let update =
        format!("UPDATE account SET may_see = '{rights}' WHERE name = '{name}' RETURNING name");
    assert_eq!(portal.sql(&update), name);
}

/// One watch, and how far its owner has read the change feed.
struct Follower<'a> {
    caller: &'a Caller,
    path: String,
    cursor: String,
}

impl<'a> Follower<'a> {
    #[track_caller]
    fn start(caller: &'a Caller, query: &str, options: &Value) -> Self {
        let (status, watch) = caller.sends(&format!("/api/v1/watches?{query}"), options);
        assert_eq!(status, 201, "{watch}");
        let path = format!("/api/v1/watches/{}", watch["id"].as_str().unwrap());
        Self { caller, path, cursor: String::new() }
    }

    #[track_caller]
    fn of_the_door(caller: &'a Caller) -> Self {
        Self::start(caller, DOOR, &json!({ "below": true }))
    }

    #[track_caller]
    fn check(&self) -> Value {
        let (status, watch) = self.caller.sends(&format!("{}/check", self.path), &json!({}));
        assert_eq!(status, 200, "{watch}");
        assert!(!watch["lacks"].to_string().contains("could not be finished"), "{watch}");
        watch
    }

    /// The sentences that have come since the last call.
    #[track_caller]
    fn polls(&mut self) -> Vec<String> {
        let page = self.caller.json(&format!("/api/v1/changes?since={}", self.cursor));
        page["cursor"].as_str().unwrap().clone_into(&mut self.cursor);
        each(&page["changes"], "text")
    }

    #[track_caller]
    fn learns(&mut self, news: &[&str]) {
        self.check();
        let (mut come, mut news) = (self.polls(), news.to_vec());
        come.sort();
        news.sort_unstable();
        assert_eq!(come, news);
    }
}

fn each(array: &Value, member: &str) -> Vec<String> {
    array.as_array().unwrap().iter().map(|it| it[member].as_str().unwrap().to_owned()).collect()
}
