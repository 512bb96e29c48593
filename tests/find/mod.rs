//! Finding without the exact number.

mod browser;
mod corpus;
mod hidden;
mod labels;
mod older_sites;
mod pages;
mod suggestions;
mod ways;

use serde_json::Value;

use crate::support::answers::asking;
use crate::support::{Caller, Folder, Server};

const CATALOGUE: &str = "nsn,name,cage,part_number
5310-00-637-9541,\"WASHER,LOCK\",96906,MS35338-46
5310-00-080-6004,\"WASHER,FLAT\",96906,MS27183-14
5310-01-206-7306,\"NUT,SELF-LOCKING\",7X677,11500207
5315-00-839-5822,\"PIN,COTTER\",96906,MS24665-353
3020-01-150-4905,PINION,7X677,801T
2950-01-439-8169,TURBOSUPERCHARGER,7X677,12532429
";

/// A running `pdml serve`, and someone who calls it.
struct Portal {
    caller: Caller,
    server: Server,
    folder: Folder,
}

impl Portal {
    /// Each file is a site.
    fn of(files: &[(&str, &str)]) -> Self {
        Self::beside(files, &["--site-timeout", "600"])
    }

    fn beside(files: &[(&str, &str)], arguments: &[&str]) -> Self {
        let (folder, names) = (Folder::with(files), files.iter().map(|(name, _)| name));
        let server = Server::start(folder.command(&["serve"]).args(names).args(arguments));
        Self { caller: Caller::new(&server.url, None), server, folder }
    }

    #[track_caller]
    fn finds(&self, query: &str) -> Vec<String> {
        matches(&self.caller.json(&asking("/api/v1/resolve", query)))
    }

    #[track_caller]
    fn shows(&self, query: &str) -> String {
        self.caller.reads(&asking("/lookup", query))
    }
}

/// Each as how it matched, its first number and its serials: `prefix MS35338-46`.
fn matches(answer: &Value) -> Vec<String> {
    let line = |found: &Value| {
        assert_eq!(found["exact"] == true, found["match"] == "exact", "{found}");
        let numbers = [&found["parts"][0]["number"], &found["nsn"], &found["number"]];
        let number = numbers.into_iter().find(|number| number.is_string());
        let serials = found["serials"].as_array().into_iter().flatten();
        let words = [&found["match"]].into_iter().chain(number).chain(serials);
        words.map(|word| word.as_str().unwrap()).collect::<Vec<_>>().join(" ")
    };
    ["items", "documents"].iter().flat_map(|it| answer[it].as_array().unwrap()).map(line).collect()
}

/// The answer at `path`, and those that follow it.
#[track_caller]
fn pages(caller: &Caller, path: &str) -> Vec<Value> {
    let mut pages = vec![caller.json(path)];
    while let Some(next) = pages[pages.len() - 1]["next"].as_str() {
        assert!(pages.len() < 50, "the pages of {path} do not end");
        pages.push(caller.json(next));
    }
    for page in &pages {
        assert_eq!(page["more"] == true, page["cursor"].is_string(), "{path}");
    }
    pages
}

#[track_caller]
fn all_matches(caller: &Caller, path: &str) -> Vec<String> {
    pages(caller, path).iter().flat_map(matches).collect()
}

fn table(header: &str, rows: impl Iterator<Item = String>) -> String {
    [header.to_owned()].into_iter().chain(rows).map(|row| row + "\n").collect()
}
