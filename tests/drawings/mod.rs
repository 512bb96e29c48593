//! A drawing's revisions and sheets.

mod browser;
mod registers;
mod revisions;
mod sites;
mod text;
mod versions;

use serde_json::Value;

use crate::files::sample;
use crate::support::{Caller, Folder};

const DRAWING: &str = "/drawing?cage=0DEM1&number=D-1";

/// Gives a site revisions of the drawing D-1: each a name, a status, a count of sheets, and the
/// sheets that it has a file of.
fn hold(folder: &Folder, site: &str, revisions: &[(&str, &str, &str, &str)]) {
    let mut records = Vec::new();
    for (name, status, count, sheets) in revisions {
        let this = format!(
            "<document_number>D-1</document_number><cage_code>0DEM1</cage_code>\
             <revision>{name}</revision><kind>drawing</kind>"
        );
        records.push(format!(
            "<document>{this}<title>Bracket</title><approval_status>{status}</approval_status>\
             <sheet_count>{count}</sheet_count></document>"
        ));
        for sheet in sheets.split_whitespace() {
            let file = format!("{name}_{sheet}.tif");
            folder.write(&format!("{site}/{file}"), sample("plain.tif"));
            records.push(format!(
                "<file>{this}<sheet_number>{sheet}</sheet_number><location>site:{file}</location></file>"
            ));
        }
    }
    folder.write(&format!("{site}/documents.xml"), format!("<dip1>{}</dip1>", records.concat()));
    folder.write(&format!("{site}/site.toml"), "distribution = 'A'");
}

/// As the sites now give it.
fn drawing(reader: &Caller) -> Value {
    let request = reader.get(&format!("/api/v1{DRAWING}")).header("cache-control", "no-cache");
    request.send().unwrap().json::<Value>().unwrap()["documents"][0].take()
}

/// Each revision with its status, in the order given.
fn standing(drawing: &Value) -> String {
    let words = |it: &Value| format!("{} {}", it["revision"], it["status"]).replace('"', "");
    drawing["revisions"].as_array().unwrap().iter().map(words).collect::<Vec<_>>().join(", ")
}

/// What is stamped on the picture of a page.
fn stamp(reader: &Caller, more: &str) -> Option<String> {
    let page = reader.text(&format!("{DRAWING}{more}"));
    Some(page.split_once("<p class=\"stamp\">")?.1.split_once('<')?.0.to_owned())
}
