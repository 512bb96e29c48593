//! The portal: look-ups, pages, downloads, and what happens when a site fails.

mod browser;
mod cache;
mod corpus;
mod demo;
mod downloads;
mod faults;
mod finding;
mod identity;
mod lookup;
mod overview;
mod pages;
mod workbench;

use reqwest::blocking::Response;
use serde_json::Value;

use crate::support::answers::{asking, assert_has, links, rows, words};
use crate::support::{Folder, Server, command};

const VIEWS: [&str; 8] = [
    "stock-item",
    "tech-order-4",
    "product-structure",
    "product-description",
    "jedmics",
    "dip1",
    "dip3",
    "dip7",
];

/// Long enough for a debug build on a busy machine, so that only a site that hangs times out.
const PATIENT: [&str; 2] = ["--site-timeout", "120"];

/// A running `pdml serve` or `pdml demo`.
struct Portal {
    server: Server,
    _folder: Option<Folder>,
}

impl Portal {
    fn demo() -> Self {
        Self { server: Server::start(&mut command(["demo"])), _folder: None }
    }

    /// Each file is a site.
    fn of(files: &[(&str, &str)]) -> Self {
        let names: Vec<&str> = files.iter().map(|(name, _)| *name).collect();
        Self::with(files, &[&names, &PATIENT[..]].concat())
    }

    /// `pdml serve` with these arguments, among these files.
    fn with(files: &[(&str, &str)], arguments: &[&str]) -> Self {
        let folder = Folder::with(files);
        Self {
            server: Server::start(folder.command(&["serve"]).args(arguments)),
            _folder: Some(folder),
        }
    }

    fn get(&self, path: &str) -> Response {
        self.server.get(path).send().unwrap()
    }

    #[track_caller]
    fn text(&self, path: &str) -> String {
        let response = self.get(path);
        let (status, text) = (response.status(), response.text().unwrap());
        assert_eq!(status, 200, "{path}: {text}");
        text
    }

    #[track_caller]
    fn json(&self, path: &str) -> Value {
        serde_json::from_str(&self.text(path)).unwrap()
    }

    #[track_caller]
    fn resolve(&self, query: &str) -> Value {
        self.json(&asking("/api/v1/resolve", query))
    }

    /// Each item on one line: `NSN CAGE:NUMBER ...`, after a `~` if it is inexact.
    #[track_caller]
    fn finds(&self, query: &str) -> Vec<String> {
        items(&self.resolve(query))
    }

    #[track_caller]
    fn xml(&self, view: &str, query: &str) -> String {
        self.text(&asking(&format!("/api/v1/views/{view}.xml"), query))
    }

    /// The words on the page for a query.
    #[track_caller]
    fn shows(&self, query: &str) -> String {
        words(&self.text(&asking("/lookup", query)))
    }

    /// The status and the code of an API error.
    #[track_caller]
    fn refuses(&self, path: &str) -> (u16, String) {
        let response = self.get(path);
        assert_eq!(response.headers()["content-type"], "application/problem+json", "{path}");
        (response.status().as_u16(), string(&response.json::<Value>().unwrap()["code"]))
    }
}

fn string(value: &Value) -> String {
    value.as_str().unwrap_or("-").to_owned()
}

fn items(resolution: &Value) -> Vec<String> {
    let line = |item: &Value| {
        let parts = item["parts"]
            .as_array()
            .unwrap()
            .iter()
            .map(|part| format!(" {}:{}", string(&part["cage"]), string(&part["number"])));
        format!(
            "{}{}{}",
            if item["exact"] == true { "" } else { "~" },
            string(&item["nsn"]),
            parts.collect::<Vec<_>>().concat()
        )
    };
    resolution["items"].as_array().unwrap().iter().map(line).collect()
}
