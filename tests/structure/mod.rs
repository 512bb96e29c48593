//! Trees, totals, where-used and comparisons.

mod access;
mod browser;
mod compare;
mod orders;
mod tree;
mod where_used;

use serde_json::Value;

use crate::support::{Caller, Folder, Server};

const DOORS: &str = "parent,child,quantity\nCAR,DOOR,3\nDOOR,HINGE,5\nHINGE,SCREW,4\n";

/// A personal portal on which each file is a site.
struct Portal {
    server: Server,
    reader: Caller,
    folder: Folder,
}

impl Portal {
    fn on(files: &[(&str, &str)]) -> Self {
        Self::with_sites(files, &[])
    }

    fn with_sites(files: &[(&str, &str)], sites: &[&str]) -> Self {
        let folder = Folder::with(files);
        let mut command = folder.command(&["serve", "--site-timeout", "120"]);
        let server = Server::start(command.args(files.iter().map(|(name, _)| name)).args(sites));
        Self { reader: Caller::new(&server.url, None), server, folder }
    }

    #[track_caller]
    fn uses(&self, query: &str) -> Value {
        self.reader.json(&format!("/api/v1/where-used?{query}"))
    }

    /// The problem's code and detail.
    #[track_caller]
    fn refuses(&self, path: &str, status: u16) -> String {
        let response = self.reader.get(path).send().unwrap();
        assert_eq!(response.status(), status, "{path}");
        let problem: Value = response.json().unwrap();
        format!("{}: {}", problem["code"].as_str().unwrap(), problem["detail"].as_str().unwrap())
    }
}

/// Some members of each row, joined by spaces.
#[track_caller]
fn rows(table: &Value, names: &[&str]) -> Vec<String> {
    let row = |row: &Value| {
        names.iter().filter_map(|name| row[name].as_str()).collect::<Vec<_>>().join(" ")
    };
    table.as_array().unwrap().iter().map(row).collect()
}

#[track_caller]
fn uses(answer: &Value) -> Vec<String> {
    rows(&answer["uses"], &["parent", "child", "quantity"])
}

#[track_caller]
fn ends(answer: &Value) -> Vec<String> {
    rows(&answer["end_items"], &["end_item", "serial", "quantity", "unit"])
}

/// Where the first link leads whose tag and text have `mark`.
#[track_caller]
fn link(html: &str, mark: &str) -> String {
    let mut anchors = html.split("<a ").skip(1).map(|rest| rest.split("</a>").next().unwrap());
    let anchor =
        anchors.find(|it| it.contains(mark)).unwrap_or_else(|| panic!("no {mark}: {html}"));
    let href = anchor.split_once("href=\"").unwrap().1.split('"').next().unwrap();
    crate::support::answers::unescaped(href).split('#').next().unwrap().to_owned()
}

fn table(rows: impl Iterator<Item = String>) -> String {
    rows.fold("parent,child,quantity\n".to_owned(), |table, row| table + &row + "\n")
}
