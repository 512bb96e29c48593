//! Drawings, figures and other files, from a site to a browser.

mod access;
pub mod cgm;
mod drawings;
mod jedmics;
mod pages;
mod rasters;
mod sending;

use std::fs;
use std::path::Path;

use reqwest::blocking::{RequestBuilder, Response};
use serde_json::{Value, json};

use crate::support::{Folder, Server};

const MANUAL: &str = "figure,item,part_number,cage,description,qty
1,4,MS35338-46,96906,WASHER,8
1,5,P-5,0DEM1,PIN,1
28,14,MS35338-46,96906,WASHER,4
30,1,P-30,0DEM1,PLATE,1
";

fn in_repository(path: &str) -> Vec<u8> {
    fs::read(Path::new(env!("CARGO_MANIFEST_DIR")).join(path)).unwrap()
}

pub fn sample(name: &str) -> Vec<u8> {
    in_repository(&format!("tests/files/samples/{name}"))
}

/// The first block of code in that language on a page of the manual.
fn example(page: &str, language: &str) -> String {
    let text = String::from_utf8(in_repository(&format!("docs/{page}"))).unwrap();
    let (_, rest) = text.split_once(&format!("```{language}\n")).unwrap();
    rest.split_once("```").unwrap().0.to_owned()
}

/// A view document that offers files of these names.
fn offering(names: &[&str]) -> String {
    let file = |name: &&str| {
        let name = name.replace('&', "&amp;").replace('<', "&lt;");
        format!(
            "<file><document_number>D-1</document_number><cage_code>0DEM1</cage_code>\
             <kind>drawing</kind><location>site:{name}</location></file>"
        )
    };
    format!("<dip1>{}</dip1>", names.iter().map(file).collect::<String>())
}

/// A portal on the folder, as the site `vault`.
fn portal(folder: &Folder) -> Server {
    Server::start(&mut folder.command(&["serve", "vault=.", "--site-timeout", "120"]))
}

fn escaped(text: &str) -> String {
    text.bytes().map(|byte| format!("%{byte:02X}")).collect::<Vec<_>>().concat()
}

fn page(server: &Server, path: &str) -> String {
    let reply = server.get(path).send().unwrap();
    assert_eq!(reply.status(), 200, "{path}");
    reply.text().unwrap().replace("&#38;", "&").replace("&amp;", "&")
}

fn header<'a>(reply: &'a Response, name: &str) -> &'a str {
    reply.headers()[name].to_str().unwrap()
}

/// Asserts a refusal's status and code, and gives its words.
#[track_caller]
fn refusal(request: RequestBuilder, status: u16, code: &str) -> String {
    let reply = request.send().unwrap();
    assert_eq!(reply.status(), status, "{}", reply.url());
    let problem: Value = reply.json().unwrap();
    assert_eq!(problem["code"], code);
    problem["detail"].as_str().unwrap().to_owned()
}

/// All that a folder gives as a site.
struct Records(String);

impl Records {
    fn of(folder: &Folder) -> Self {
        let site = Server::start(&mut folder.command(&["site", "serve", "."]));
        let request = site.post("/pdml/v1/records").json(&json!({"all": true}));
        Self(request.send().unwrap().text().unwrap())
    }

    /// Some fields of each record of one name, joined by `|`, and sorted.
    fn pick(&self, name: &str, fields: &str) -> Vec<String> {
        let document = roxmltree::Document::parse(&self.0).unwrap();
        let records = document.root_element().children().flat_map(|view| view.children());
        let values = |record: roxmltree::Node| {
            let value = |field| {
                let own = record.children().filter(|node| node.has_tag_name(field));
                let texts =
                    own.flat_map(|node| node.descendants()).filter(roxmltree::Node::is_text);
                let texts = texts.filter_map(|node| node.text()).map(str::trim);
                texts.filter(|text| !text.is_empty()).collect::<Vec<_>>().join(" ")
            };
            fields.split(' ').map(value).collect::<Vec<_>>().join("|")
        };
        let mut picked: Vec<_> = records.filter(|it| it.has_tag_name(name)).map(values).collect();
        picked.sort();
        picked
    }
}

/// Seeded damage: the bytes cut short at some places, and with a few of them changed.
fn damaged(bytes: &[u8], count: usize) -> Vec<Vec<u8>> {
    let mut state = 0x9E37_79B9_usize;
    let mut below = |bound: usize| {
        state = state.wrapping_mul(1_103_515_245).wrapping_add(12_345);
        (state >> 8) % bound
    };
    let one = |turn: usize| {
        let mut copy = bytes.to_vec();
        if turn.is_multiple_of(4) {
            copy.truncate(below(bytes.len()));
        } else {
            for _ in 0..=turn % 3 {
                copy[below(bytes.len())] =
                    [0, 1, b'|', 0xFF, below(256).to_le_bytes()[0]][below(5)];
            }
        }
        copy
    };
    (0..count).map(one).collect()
}
