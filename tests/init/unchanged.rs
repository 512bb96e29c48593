//! The written file changes no record, and its settings are valid once they are uncommented.

use std::path::Path;

use serde_json::{Value, json};

use super::*;
use crate::support::{Server, corpus};

/// What `site check` says, and every record that is served.
fn state(folder: &Folder) -> (i32, String, Vec<String>) {
    let check = folder.pdml(&["site", "check", "."]);
    let mut pages = Vec::new();
    if check.status < 2 {
        let server = Server::start(&mut folder.command(&["site", "serve", "."]));
        let mut request = json!({"all": true, "view_edition": 2});
        loop {
            let xml =
                server.post("/pdml/v1/records").json(&request).send().unwrap().text().unwrap();
            let document = roxmltree::Document::parse(&xml).unwrap();
            let root = document.root_element();
            pages.extend(root.children().map(|view| xml[view.range()].to_owned()));
            let Some(next) = root.attribute("next") else { break };
            request["cursor"] = Value::from(next);
        }
    }
    (check.status, check.stdout + &check.stderr, pages)
}

/// Gives the records, and leaves all the settings uncommented.
fn assert_unchanged(folder: &Folder, name: &str) -> Vec<String> {
    let before = state(folder);
    let text = init(folder);
    assert!(before == state(folder), "{name} changed under:\n{text}");
    let check = check_with(folder, &uncommented(&text));
    let said = check.stdout + &check.stderr;
    let is_refused = said.contains("site.toml, line") || said.contains("matches nothing");
    assert!(!is_refused, "{name}: {said}\n{text}");
    before.2
}

fn copy_of(source: &Path) -> Folder {
    let folder = Folder::with(&[]);
    let mut folders = vec![source.to_owned()];
    while let Some(next) = folders.pop() {
        for path in next.read_dir().unwrap().map(|entry| entry.unwrap().path()) {
            let name = path.strip_prefix(source).unwrap().to_str().unwrap();
            if path.is_dir() {
                folders.push(path);
            } else if name != "site.toml" {
                folder.write(name, std::fs::read(&path).unwrap());
            }
        }
    }
    folder
}

fn folders_in(parent: &Path) -> Vec<std::path::PathBuf> {
    let entries = parent.read_dir().unwrap().map(|entry| entry.unwrap().path());
    entries.filter(|path| path.is_dir()).collect()
}

#[test]
fn the_demo_sites_keep_their_records() {
    let sites = folders_in(&Path::new(env!("CARGO_MANIFEST_DIR")).join("demo"));
    assert!(!sites.is_empty());
    for site in sites {
        let before = assert_unchanged(&copy_of(&site), site.to_str().unwrap());
        assert!(before.concat().contains("</"), "{site:?} has no records");
    }
}

#[test]
#[ignore = "needs PDML_CORPUS"]
fn every_corpus_folder_keeps_its_records() {
    let mut folders = folders_in(&corpus(""));
    assert!(!folders.is_empty());
    while let Some(folder) = folders.pop() {
        assert_unchanged(&copy_of(&folder), folder.to_str().unwrap());
        folders.extend(folders_in(&folder));
    }
}

#[test]
#[cfg(unix)]
fn any_file_name_and_any_header_stays_text() {
    let names = [
        "a\ndistribution = 'A'\n.csv",
        "b\r[[table]].csv",
        "c \"d\" 'e' \\ #.csv",
        "[f]*?/**/{g}.csv",
        "h\u{7F}\u{1B}\u{85}\u{2028}\tü.csv",
        "i[.csv",
    ];
    let folder = Folder::with(&[]);
    for (at, name) in names.iter().enumerate() {
        let header = "\"Part\nNo.\",\"\"\"Name\"\"\",\"x\r\ndescription = \"\"y\"\" \\\",\u{7F}'''";
        folder.write(name, format!("{header}\nP-{at},Pin,1,2\n"));
    }
    folder.write("twins.csv", "Part No.,Part No.,Name\nT-1,T-1,Pin\n");
    let before = assert_unchanged(&folder, "odd names");
    assert_eq!(before.concat().matches(">P-").count(), names.len());
    assert_eq!(before, state(&folder).2);
}
