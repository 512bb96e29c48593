//! Key filters spare calls to sites, and never hide data.

mod doubts;
mod sparing;

use std::cell::Cell;
use std::collections::BTreeMap;
use std::fmt::Write;

use serde_json::Value;

use crate::support::{Folder, Server, eventually};

/// More than the portal asks without regard to their filters.
const MANY: usize = 11;
/// More than `eventually` can use up.
const ITEMS: usize = 2_000;

/// A portal over `maker`, which holds the parts `M-0`, `M-1` and so on, and sites that do not.
struct Federation {
    portal: Server,
    /// The next of those parts, which no cache holds yet.
    next: Cell<usize>,
    _folder: Folder,
}

type Calls = BTreeMap<String, usize>;

impl Federation {
    /// `others` are sources as the command takes them.
    fn of(bystanders: usize, others: &[&str]) -> Self {
        let parts = (0..ITEMS).fold("cage,part_number,name\n".to_owned(), |mut table, number| {
            writeln!(table, "0MAKE,M-{number},PIN").unwrap();
            table
        });
        let folder = Folder::with(&[("maker.csv", &parts)]);
        let names: Vec<String> = (0..bystanders).map(|at| format!("by-{at}.csv")).collect();
        for (at, name) in names.iter().enumerate() {
            folder.write(name, format!("cage,part_number,name\n0SIDE,B{at}-100,CLIP\n"));
        }
        let mut command = folder.command(&["serve", "maker.csv"]);
        let portal = Server::start(command.args(&names).args(others));
        Self { portal, next: Cell::new(0), _folder: folder }
    }

    fn get(&self, path: &str, is_refresh: bool) -> String {
        let mut request = self.portal.get(path);
        if is_refresh {
            request = request.header("Cache-Control", "no-cache");
        }
        request.send().unwrap().error_for_status().unwrap().text().unwrap()
    }

    fn resolve(&self, query: &str, is_refresh: bool) -> Value {
        serde_json::from_str(&self.get(&format!("/api/v1/resolve?q={query}"), is_refresh)).unwrap()
    }

    fn new_part(&self) -> String {
        format!("M-{}", self.next.replace(self.next.get() + 1))
    }

    /// The calls that readers have caused so far, by site.
    fn calls(&self) -> Calls {
        let mut calls = Calls::new();
        for line in self.get("/metrics", false).lines() {
            if let Some(rest) = line.strip_prefix("pdml_site_calls_total{site=\"") {
                let (site, count) = (rest.split('"').next(), rest.rsplit(' ').next());
                *calls.entry(site.unwrap().to_owned()).or_default() +=
                    count.unwrap().parse::<usize>().unwrap();
            }
        }
        calls
    }

    fn calls_of<T>(&self, work: impl FnOnce() -> T) -> (T, Calls) {
        let (before, result, mut calls) = (self.calls(), work(), self.calls());
        for (site, count) in &mut calls {
            *count -= before.get(site).unwrap_or(&0);
        }
        calls.retain(|_, count| *count > 0);
        (result, calls)
    }

    /// Looks parts up until only these sites are called for one.
    #[track_caller]
    fn comes_to_ask(&self, sites: &[&str]) {
        eventually(&format!("only {sites:?} are asked"), || {
            let (_, calls) = self.calls_of(|| self.resolve(&self.new_part(), false));
            calls.keys().eq(sites)
        });
    }
}

fn status<'a>(answer: &'a Value, site: &str) -> &'a str {
    let mut sites = answer["sites"].as_array().unwrap().iter();
    sites.find(|it| it["name"] == site).unwrap()["status"].as_str().unwrap()
}
