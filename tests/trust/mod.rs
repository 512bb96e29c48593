//! The shared portal: its sites, what it hides and what it records.

mod audit;
mod credentials;
mod gate;
mod guard;
mod planted;
mod registration;
mod requests;
mod store;
mod walk;

use serde_json::{Value, json};

use crate::support::answers::asking;
use crate::support::{Caller, Server, Shared};

const ALLOW_LOOPBACK: (&str, &str) = ("portal.toml", "[sites]\nallow = ['127.0.0.1']\n");

const PARTS: &str = "cage,part_number,name,distribution
0DEM1,100-1,BRACKET,A
0DEM1,200-1,SEEKER,D
";

/// The names of the items that the caller finds.
fn names(caller: &Caller, query: &str) -> Vec<String> {
    let answer = caller.json(&asking("/api/v1/resolve", query));
    let items = answer["items"].as_array().unwrap().iter();
    items.map(|item| item["name"].as_str().unwrap_or_default().to_owned()).collect()
}

/// A site with `PARTS` that the portal has not heard of.
fn stranger(portal: &Shared, flags: &[&str]) -> Server {
    portal.folder.write("stranger/parts.csv", PARTS);
    Server::start(&mut portal.folder.command(&[&["site", "serve", "stranger"], flags].concat()))
}

#[track_caller]
fn does(caller: &Caller, path: &str) -> Value {
    let (status, answer) = caller.sends(path, &json!({}));
    assert_eq!(status, 200, "{path}: {answer}");
    answer
}
