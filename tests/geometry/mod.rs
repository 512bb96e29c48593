//! Linked geometry: what a site publishes, what crosses the network, and who hears of a change.

mod commands;
mod mould;
mod page;
mod reach;
mod sites;

use std::collections::BTreeSet;
use std::sync::{Arc, Mutex};

use serde_json::Value;

use crate::support::{Folder, Reply, Server, Stub};

const TRIANGLE: &str = include_str!("../../examples/geometry/triangle.pml");
const BODY: &str = include_str!("../../examples/geometry/connector/body/body.pml");
const HEAD: &str = include_str!("../../examples/geometry/connector/head/head.pml");
const LOWER: &str = include_str!("../../examples/geometry/mould/lower/lower.pml");
const UPPER: &str = include_str!("../../examples/geometry/mould/upper/upper.pml");

fn site(folder: &Folder, name: &str) -> Server {
    Server::start(&mut folder.command(&["site", "serve", name]))
}

/// A part with one point at `x`, a vertex `v` on it, and `more`.
fn part(root: &str, x: u32, more: &str) -> String {
    format!(
        "<pml:PART xmlns:pml='http://www.pitt.edu' xmlns:xlink='http://www.w3.org/1999/xlink'
           xmlns:pdml='urn:pdml:geometry' {root}><pml:POINT id='p' x='{x}' y='0' z='0'/>
           <pml:VERTEX id='v'><pml:refPOINT xlink:href='#p'/></pml:VERTEX>{more}</pml:PART>"
    )
}

/// That the vertex `v` lies 10 from another.
fn ten_from(id: &str, link: &str) -> String {
    format!(
        "<pml:conDISTANCE id='{id}' lowerBound='10' upperBound='10'><pml:LOC1 xlink:href='#v'/>
           <pml:LOC2 xlink:href='{link}'/></pml:conDISTANCE>"
    )
}

/// Those of its entities.
fn ids(pml: &str) -> BTreeSet<String> {
    let xml = roxmltree::Document::parse(pml).unwrap();
    let entities = xml.root_element().descendants().skip(1);
    entities.filter_map(|it| it.attribute("id")).map(str::to_owned).collect()
}

/// These ids and all that they refer to, worked out apart from the program.
fn closure(pml: &str, wanted: &[&str]) -> BTreeSet<String> {
    let xml = roxmltree::Document::parse(pml).unwrap();
    let (mut open, mut found) = (wanted.to_vec(), BTreeSet::new());
    while let Some(id) = open.pop() {
        if found.insert(id.to_owned()) {
            let entity = xml.descendants().find(|it| it.attribute("id") == Some(id)).unwrap();
            let links = entity.descendants().flat_map(|it| it.attributes());
            open.extend(links.filter_map(|it| it.value().strip_prefix('#')));
        }
    }
    found
}

/// The names of the constraints with that verdict.
fn named(check: &Value, verdict: &str) -> Vec<String> {
    let all = check["constraints"].as_array().unwrap().iter();
    let some = all.filter(|it| it["verdict"] == verdict);
    some.map(|it| it["name"].as_str().unwrap().to_owned()).collect()
}

/// A request's path, and the status and the body of its answer.
type Exchange = (String, u16, String);

/// Stands before a site, and records all that it sends.
struct Tap {
    url: String,
    log: Arc<Mutex<Vec<Exchange>>>,
}

impl Tap {
    fn on(site: &Server) -> Self {
        let (client, url) = (site.client.clone(), site.url.clone());
        let log = Arc::<Mutex<Vec<Exchange>>>::default();
        let kept = Arc::clone(&log);
        let stub = Stub::start(move |path, body| {
            let url = format!("{url}{path}");
            let call = if body.is_empty() { client.get(url) } else { client.post(url) };
            let answer = call.body(body.to_vec()).send();
            let answer = answer.and_then(|it| Ok((it.status().as_u16(), it.text()?)));
            let (status, text) = answer.unwrap_or((502, String::new()));
            kept.lock().unwrap().push((path.to_owned(), status, text.clone()));
            Reply::new(status, text)
        });
        Self { url: stub.url, log }
    }

    fn all(&self) -> Vec<Exchange> {
        self.log.lock().unwrap().clone()
    }

    /// The calls for geometry that `read` makes.
    fn during<T>(&self, read: impl FnOnce() -> T) -> (T, Vec<Exchange>) {
        let (before, result) = (self.all().len(), read());
        let calls = self.all().into_iter().skip(before);
        (result, calls.filter(|(path, ..)| path.ends_with("/geometry")).collect())
    }
}
