//! Live SQL, against a real `PostgreSQL`, a real `MariaDB` and SQLite.

/// A test of each function for each of the engines.
macro_rules! on {
    ($engines:tt: $($test:ident),+ $(,)?) => { $(on!(@one $test $engines);)+ };
    (@one $test:ident [$($name:ident $engine:ident),+]) => {
        mod $test {
            $(#[test]
            fn $name() {
                let database = &mut super::Database::start(crate::databases::Engine::$engine);
                super::$test(database);
            })+
        }
    };
}

mod adventureworks;
mod answers;
mod failures;
pub mod servers;
mod settings;
mod sqlite;

use std::process::Command;

use reqwest::blocking::Response;
use serde_json::{Value, json};

use crate::support::{Folder, Run, Server};
use servers::{Database, Engine, PASSWORD};

/// So long that no test depends on the machine's speed.
const PATIENT: &str = "timeout = 120";

/// A folder with nothing but a `site.toml`.
fn source(settings: &str, queries: &[(&str, &str)]) -> Folder {
    let queries = queries
        .iter()
        .map(|(name, sql)| format!("[[database.query]]\nname = '{name}'\nsql = '''\n{sql}'''\n"));
    let text = format!("[database]\n{settings}\n{}", queries.collect::<Vec<_>>().join("\n"));
    Folder::with(&[("site.toml", &text)])
}

fn command(folder: &Folder, arguments: &[&str]) -> Command {
    let mut command = folder.command(arguments);
    command.env("ERP_PASSWORD", PASSWORD);
    command
}

fn pdml(folder: &Folder, arguments: &[&str]) -> Run {
    Run::of(&mut command(folder, arguments), b"")
}

struct Site {
    server: Server,
    folder: Folder,
}

impl Site {
    fn of(folder: Folder) -> Self {
        Self { server: Server::start(&mut command(&folder, &["site", "serve", "."])), folder }
    }

    fn post(&self, route: &str, request: &Value) -> Response {
        self.server.post(&format!("/pdml/v1/{route}")).json(request).send().unwrap()
    }

    /// Each record as its name and its values, sorted.
    #[track_caller]
    fn records(&self, request: &Value) -> Vec<String> {
        let reply = self.post("records", request);
        let (status, xml) = (reply.status(), reply.text().unwrap());
        assert_eq!(status, 200, "{xml}");
        let document = roxmltree::Document::parse(&xml).unwrap();
        let records = document.root_element().children().flat_map(|view| view.children());
        let words = |record: roxmltree::Node| {
            let texts = record.descendants().filter(roxmltree::Node::is_text);
            let values = texts.map(|it| it.text().unwrap().trim()).filter(|it| !it.is_empty());
            [record.tag_name().name()].into_iter().chain(values).collect::<Vec<_>>().join("|")
        };
        let mut records: Vec<_> = records.filter(roxmltree::Node::is_element).map(words).collect();
        records.sort();
        records
    }

    #[track_caller]
    fn ask(&self, kind: &str, value: &str, intent: Option<&str>) -> Vec<String> {
        self.records(&json!({"keys": [{"kind": kind, "value": value, "intent": intent}]}))
    }

    fn search(&self, prefix: &str) -> Vec<String> {
        let answer: Value = self.post("search", &json!({"prefix": prefix})).json().unwrap();
        let keys = answer["keys"].as_array().unwrap().iter();
        keys.map(|key| key["value"].as_str().unwrap().to_owned()).collect()
    }

    fn fault(&self) -> Option<String> {
        let site: Value = self.server.get("/pdml/v1/site").send().unwrap().json().unwrap();
        site["fault"].as_str().map(str::to_owned)
    }
}
