//! A unit's page, traces of lots, and the design against what was built.

mod browser;
mod contradictions;
mod corpus;
mod days;
mod differences;
mod dossier;
mod reports;
mod retrofits;
mod sites;
mod terms;
mod trace;

use serde_json::Value;

use crate::support::{Caller, Folder, Run, Server};

/// A portal on some files, each of which is a site.
struct Hangar {
    caller: Caller,
    _server: Server,
    _folder: Folder,
}

impl Hangar {
    fn of(files: &[(&str, &str)]) -> Self {
        let names: Vec<&str> = files.iter().map(|(name, _)| *name).collect();
        Self::with(files, &names)
    }

    fn with(files: &[(&str, &str)], arguments: &[&str]) -> Self {
        let folder = Folder::with(files);
        let server =
            Server::start(folder.command(&["serve", "--site-timeout", "120"]).args(arguments));
        Self { caller: Caller::new(&server.url, None), _server: server, _folder: folder }
    }

    #[track_caller]
    fn unit(&self, query: &str) -> Value {
        self.caller.json(&format!("/api/v1/unit?{query}"))
    }

    #[track_caller]
    fn trace(&self, query: &str) -> Value {
        self.caller.json(&format!("/api/v1/trace?{query}"))
    }

    /// The status and the problem.
    fn refusal(&self, path: &str) -> (u16, Value) {
        let response = self.caller.get(path).send().unwrap();
        (response.status().as_u16(), response.json().unwrap())
    }
}

/// Those members of each row that it has, joined by spaces.
#[track_caller]
fn rows(rows: &Value, members: &str) -> Vec<String> {
    let row = |row: &Value| {
        members.split(' ').filter_map(|name| row[name].as_str()).collect::<Vec<_>>().join(" ")
    };
    rows.as_array().unwrap().iter().map(row).collect()
}

/// `pdml`, with arguments that hold no spaces.
fn run(folder: &Folder, arguments: &str) -> Run {
    folder.pdml(&arguments.split(' ').collect::<Vec<_>>())
}

#[test]
fn the_manual_pages_examples_give_what_they_show() {
    let page = include_str!("../../docs/units.md");
    let blocks = |kind: &'static str| {
        page.split(kind).skip(1).map(|block| block.split_once("```").unwrap().0)
    };
    let folder = Folder::with(&[("fleet.csv", blocks("```csv\n").next().unwrap())]);
    let examples: Vec<_> = blocks("```console\n").collect();
    assert_eq!(examples.len(), 2);
    for example in examples {
        let (arguments, output) = example.trim_start_matches("$ pdml ").split_once('\n').unwrap();
        assert_eq!(run(&folder, arguments).exits(0).stdout, output);
    }
}
