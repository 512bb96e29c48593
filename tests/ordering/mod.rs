//! What can be ordered.

mod access;
mod replacements;
mod sources;
mod unstocked;

use serde_json::Value;

use crate::support::answers::asking;
use crate::support::{Caller, Folder, Server, command, corpus};

/// A personal portal.
pub struct Desk {
    pub server: Server,
    pub caller: Caller,
    _folder: Folder,
}

impl Desk {
    /// Each file is a site.
    pub fn of(files: &[(&str, &str)]) -> Self {
        Self::among(Folder::with(files), files.iter().map(|(name, _)| (*name).to_owned()))
    }

    pub fn among(folder: Folder, sources: impl IntoIterator<Item = String>) -> Self {
        let mut serve = folder.command(&["serve", "--site-timeout", "120"]);
        Self::around(Server::start(serve.args(sources)), folder)
    }

    pub fn demo() -> Self {
        Self::around(Server::start(&mut command(["demo"])), Folder::with(&[]))
    }

    /// The named sites of the corpus's federation.
    pub fn real(sites: &[&str]) -> Self {
        let path = |site: &&str| corpus("federation").join(site).display().to_string();
        Self::among(Folder::with(&[]), sites.iter().map(path))
    }

    fn around(server: Server, folder: Folder) -> Self {
        Self { caller: Caller::new(&server.url, None), server, _folder: folder }
    }

    #[track_caller]
    fn advice(&self, query: &str) -> Value {
        advice(&self.caller, query)
    }

    #[track_caller]
    fn page(&self, query: &str) -> String {
        self.caller.reads(&asking("/order", query))
    }
}

/// That on the one item that the query names.
#[track_caller]
fn advice(caller: &Caller, query: &str) -> Value {
    let mut answer = caller.json(&asking("/api/v1/order", query));
    assert_eq!(answer["items"].as_array().unwrap().len(), 1, "{answer:#}");
    answer["items"][0].take()
}

/// One member of each object in an array.
#[track_caller]
pub fn each<'a>(array: &'a Value, member: &str) -> Vec<&'a str> {
    array.as_array().unwrap().iter().map(|one| one[member].as_str().unwrap_or("-")).collect()
}

/// The outcome, and the numbers to order.
#[track_caller]
fn verdict(advice: &Value) -> String {
    let words = [vec![advice["outcome"].as_str().unwrap()], each(&advice["order"], "number")];
    words.concat().join(" ")
}
