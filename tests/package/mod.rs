//! The technical data package, and the page before it.

mod browser;
mod contents;
mod failures;
mod lacks;
mod rights;

use std::process::Command;

use reqwest::blocking::RequestBuilder;
use serde_json::Value;

use crate::support::{Folder, Run, Server};

/// An archive, as `unzip` has unpacked it and `sha256sum` has verified it.
struct Unpacked {
    folder: Folder,
    manifest: Value,
    names: Vec<String>,
}

impl Unpacked {
    #[track_caller]
    fn of(zip: &[u8]) -> Self {
        let folder = Folder::with(&[]);
        folder.write(".zip", zip);
        let run = |program: &str, arguments: &[&str]| {
            Run::of(Command::new(program).args(arguments).current_dir(folder.path()), b"").exits(0)
        };
        run("unzip", &["-q", "./.zip"]);
        let verified = run("sha256sum", &["--strict", "-c", "SHA256SUMS"]).stdout;
        let names: Vec<String> =
            run("unzip", &["-Z1", "./.zip"]).stdout.lines().map(str::to_owned).collect();
        assert_eq!(verified.lines().count(), names.len() - 1, "a file has no checksum");
        let manifest: Value = serde_json::from_str(&folder.read("manifest.json")).unwrap();
        let sums = each(&manifest["files"], &["sha256", "path"]).join("\n").replace('|', "  ");
        assert!(folder.read("SHA256SUMS").starts_with(&sums));
        Self { folder, manifest, names }
    }

    #[track_caller]
    fn from(request: RequestBuilder) -> Self {
        Self::of(&bytes(request))
    }

    fn within(&self, folder: &str) -> Vec<&str> {
        let mut names: Vec<&str> =
            self.names.iter().filter_map(|it| it.strip_prefix(folder)).collect();
        names.sort_unstable();
        names
    }

    /// Every name and every file, as text.
    fn all(&self) -> String {
        let read = |name: &String| std::fs::read(self.folder.path().join(name)).unwrap();
        let texts = self.names.iter().map(|it| String::from_utf8_lossy(&read(it)).into_owned());
        texts.chain(self.names.clone()).collect()
    }
}

#[track_caller]
fn bytes(request: RequestBuilder) -> Vec<u8> {
    let response = request.send().unwrap();
    let (status, body) = (response.status(), response.bytes().unwrap());
    assert_eq!(status, 200, "{}", String::from_utf8_lossy(&body));
    body.into()
}

#[track_caller]
fn json(request: RequestBuilder) -> Value {
    serde_json::from_slice(&bytes(request)).unwrap()
}

/// The status and the problem.
fn refusal(request: RequestBuilder) -> (u16, Value) {
    let response = request.send().unwrap();
    (response.status().as_u16(), response.json().unwrap())
}

/// For each object of an array, those members joined by `|`.
fn each(array: &Value, members: &[&str]) -> Vec<String> {
    let row = |it: &Value| {
        members.iter().map(|member| it[member].as_str().unwrap_or("")).collect::<Vec<_>>().join("|")
    };
    array.as_array().unwrap().iter().map(row).collect()
}

/// The subjects and details of the findings of one kind.
fn found(package: &Value, kind: &str) -> Vec<String> {
    let all = each(&package["findings"], &["kind", "subject", "detail"]);
    all.iter().filter_map(|it| Some(it.strip_prefix(kind)?.strip_prefix('|')?.to_owned())).collect()
}

/// A personal portal, with each of `sites` a folder or a URL.
fn portal(folder: &Folder, sites: &[&str]) -> Server {
    Server::start(folder.command(&["serve", "--site-timeout", "120"]).args(sites))
}

/// One site's drawings, as a `dip1` document and its files. All are of the issuer 0DEM1.
#[derive(Default, Clone)]
struct Vault {
    records: Vec<String>,
    files: Vec<(String, String)>,
    marking: &'static str,
}

impl Vault {
    /// Marks the records that follow.
    fn marked(self, marking: &'static str) -> Self {
        Self { marking, ..self }
    }

    fn record(mut self, name: &str, number: &str, revision: &str, rest: &[(&str, &str)]) -> Self {
        let own = [("document_number", number), ("cage_code", "0DEM1"), ("revision", revision)];
        let kind = [("kind", if number.starts_with("SPEC") { "specification" } else { "drawing" })];
        let marking = [("distribution", if self.marking.is_empty() { "A" } else { self.marking })];
        let fields = own.iter().chain(&kind).chain(rest).chain(&marking).map(|(field, text)| {
            format!("<{field}>{}</{field}>", text.replace('&', "&amp;").replace('<', "&lt;"))
        });
        self.records.push(format!("<{name}>{}</{name}>", fields.collect::<Vec<_>>().concat()));
        self
    }

    fn revision(self, number: &str, revision: &str, status: &str, sheets: &str) -> Self {
        let rest = [("title", "A title"), ("approval_status", status), ("sheet_count", sheets)];
        self.record("document", number, revision, &rest)
    }

    fn listed(self, number: &str, revision: &str, sheet: &str, file: &str) -> Self {
        let location = format!("site:{file}");
        self.record("file", number, revision, &[("sheet_number", sheet), ("location", &location)])
    }

    /// Its file holds `NUMBER REVISION SHEET`.
    fn sheet(mut self, number: &str, revision: &str, sheet: &str) -> Self {
        let text = format!("{number} {revision} {sheet}");
        let file =
            text.bytes().map(|byte| format!("{byte:x}")).collect::<Vec<_>>().concat() + ".pdf";
        self.files.push((file.clone(), text));
        self.listed(number, revision, sheet, &file)
    }

    /// An approved revision with its one sheet.
    fn whole(self, number: &str, revision: &str) -> Self {
        self.revision(number, revision, "approved", "1").sheet(number, revision, "1")
    }

    fn shows(self, number: &str, part: &str) -> Self {
        let rest = [("part_number", part), ("part_cage_code", "0DEM1"), ("role", "design")];
        self.record("document_part", number, "", &rest)
    }

    fn relates(self, number: &str, revision: &str, relation: &str, other: &str) -> Self {
        let rest =
            [("relation", relation), ("related_number", other), ("related_cage_code", "0DEM1")];
        self.record("related_document", number, revision, &rest)
    }

    fn xml(&self) -> String {
        format!("<dip1>{}</dip1>", self.records.concat())
    }

    fn write(&self, folder: &Folder, site: &str) {
        folder.write(&format!("{site}/documents.xml"), self.xml());
        for (name, text) in &self.files {
            folder.write(&format!("{site}/{name}"), text);
        }
    }
}

/// A public list. Each line is a parent, a child, a quantity and perhaps a revision.
fn list(lines: &[&str]) -> String {
    let line =
        |it: &&str| format!("0DEM1,0DEM1,A,{it}{}\n", ",".repeat(3 - it.matches(',').count()));
    let lines = lines.iter().map(line).collect::<Vec<_>>().concat();
    format!("parent_cage,child_cage,distribution,parent,child,quantity,revision\n{lines}")
}
