//! Writes a package: its data, the sites' files as they come, and last its index and manifests.

use std::collections::HashMap;
use std::sync::Arc;

use askama::Template;
use reqwest::Method;
use serde::Serialize;

use super::Package;
use super::archive::{Archive, Effort, Sink, Written};
use super::findings::{self, Group, Kind};
use super::plan::Plan;
use super::sheets::File;
use crate::authority::Standing;
use crate::federation::{Failure, FileAnswer};
use crate::files::rendition::{is_scan, page_as_png};
use crate::{Problem, Visit};

/// A scan is held in memory while its pictures are made.
const LARGEST_SCAN_MB: usize = 64;
const MOST_PAGES: usize = 500;

const INDEX: &str = "index.html";
const MANIFEST: &str = "manifest.json";
const CHECKSUMS: &str = "SHA256SUMS";

#[derive(Template)]
#[template(path = "package/index.html")]
struct Index<'a> {
    plan: &'a Plan,
    styles: [&'static str; 3],
    lacks: Vec<Group<'a>>,
    notes: Vec<Group<'a>>,
}

#[derive(Serialize)]
struct Manifest<'a> {
    /// The version of this form.
    pdml_package: u32,
    #[serde(flatten)]
    plan: &'a Plan,
    files: &'a [Entry],
}

/// One file of the archive.
#[derive(Serialize)]
struct Entry {
    #[serde(flatten)]
    written: Written,
    marking: String,
    #[serde(flatten)]
    origin: Option<Origin>,
}

/// Where a site's file is from, or the file that a picture was made of.
#[derive(Clone, Serialize)]
struct Origin {
    document: String,
    revision: Option<String>,
    sheet: Option<String>,
    source: String,
    #[serde(flatten)]
    standing: Standing,
    #[serde(skip_serializing_if = "Option::is_none")]
    picture_of: Option<String>,
}

struct Packer<S> {
    visit: Visit,
    plan: Plan,
    archive: Archive<S>,
    entries: Vec<Entry>,
}

impl Package {
    /// Gives the ZIP archive to `sink`, and then a sentence for each thing that makes it incomplete.
    /// After an error, what the sink has been given does not open as an archive.
    pub async fn write(self, sink: impl Sink) -> Result<Vec<String>, Problem> {
        let Self { bidders, plan, partial } = self;
        let archive = Archive::new(sink);
        let mut packer = Packer { visit: bidders, plan, archive, entries: Vec::new() };
        for at in 0..packer.plan.data.len() {
            let data = &mut packer.plan.data[at];
            let (content, grammar) =
                (std::mem::take(&mut data.content), std::mem::take(&mut data.grammar));
            let (path, dtd) = (data.path.clone(), data.dtd.clone());
            packer.add(&path, &content).await?;
            if let Some(path) = dtd {
                packer.add(&path, grammar.as_bytes()).await?;
            }
        }
        packer.add_files(partial).await?;
        packer.finish().await
    }
}

impl<S: Sink> Packer<S> {
    async fn add(&mut self, path: &str, bytes: &[u8]) -> Result<(), Problem> {
        let written = self.archive.add(path, bytes, Effort::Usual).await?;
        self.entries.push(Entry { written, marking: self.plan.marking.to_string(), origin: None });
        Ok(())
    }

    async fn add_files(&mut self, partial: bool) -> Result<(), Problem> {
        // By path; `None` for one that did not come.
        let mut packed: HashMap<String, Option<File>> = HashMap::new();
        for at in 0..self.plan.documents.len() {
            for file in std::mem::take(&mut self.plan.documents[at].files) {
                if !packed.contains_key(&file.path) {
                    let added = match self.open(&file).await {
                        Ok(answer) => Some(self.add_file(at, file.clone(), answer).await?),
                        Err(lack) if partial => {
                            self.plan.findings.push(Kind::SiteFailed.of("", &lack));
                            self.plan.incomplete.push(lack);
                            self.plan.complete = false;
                            None
                        }
                        Err(lack) => return Err(Problem::Incomplete(lack)),
                    };
                    packed.insert(file.path.clone(), added);
                }
                if let Some(Some(File { bytes, pictures, .. })) = packed.get(&file.path) {
                    let mut file = file.clone();
                    (file.bytes, file.pictures) = (*bytes, pictures.clone());
                    self.plan.documents[at].files.push(file);
                }
            }
        }
        Ok(())
    }

    /// Fails with a sentence.
    async fn open(&self, file: &File) -> Result<FileAnswer, String> {
        let federation = self.visit.federation();
        let answer = match federation.site(&file.source) {
            Some(site) => federation.file(site, &file.source_name, Method::GET, &[]).await,
            None => Ok(None),
        };
        // The views and the bill have gone out with the package's marking on them.
        let is_as_planned =
            |it: &FileAnswer| it.marking.is_none_or(|it| it | file.marking == file.marking);
        let answer = answer.map_err(|failure| lack(file, &failure))?;
        answer.filter(is_as_planned).ok_or_else(|| lack(file, &"no longer offers it"))
    }

    async fn add_file(
        &mut self,
        at: usize,
        mut file: File,
        mut answer: FileAnswer,
    ) -> Result<File, Problem> {
        let size: Option<u64> = answer.header("content-length").and_then(|it| it.parse().ok());
        let needs_pictures = is_scan(&file.source_name, file.format.as_deref());
        let mut scan = needs_pictures.then(Vec::new);
        self.archive.open(&file.path, size, Effort::Least)?;
        let broken = |failure: Failure| Problem::Incomplete(lack(&file, &failure));
        while let Some(piece) = answer.next_piece().await.map_err(broken)? {
            scan = scan.filter(|scan| scan.len() + piece.len() <= LARGEST_SCAN_MB << 20);
            if let Some(scan) = &mut scan {
                scan.extend_from_slice(&piece);
            }
            self.archive.write(&piece).await?;
        }
        let written = self.archive.close(&file.path).await?;
        // An answer that gives no length ends alike whether it is whole or cut off.
        if size.or(file.bytes.filter(|size| *size > 0)).is_some_and(|size| size != written.bytes) {
            return Err(broken(Failure::CutOff("not the size that it announced".to_owned())));
        }
        file.bytes = Some(written.bytes);
        let document = &self.plan.documents[at];
        let (label, marking) = (document.label.clone(), file.marking.to_string());
        let mut origin = Origin {
            document: label.clone(),
            revision: document.revision.clone(),
            sheet: file.sheet.clone(),
            source: file.source.clone(),
            standing: file.standing.clone(),
            picture_of: None,
        };
        self.entries.push(Entry {
            written,
            marking: marking.clone(),
            origin: Some(origin.clone()),
        });

        origin.picture_of = Some(file.path.clone());
        let (pictures, flaw) = match scan {
            Some(scan) => self.add_pictures(&file.path, scan).await?,
            None => (
                Vec::new(),
                needs_pictures.then(|| format!("it is larger than {LARGEST_SCAN_MB} MB")),
            ),
        };
        for written in pictures {
            file.pictures.push(written.path.clone());
            self.entries.push(Entry {
                written,
                marking: marking.clone(),
                origin: Some(origin.clone()),
            });
        }
        let detail =
            flaw.map(|flaw| format!("{}: take the original, since {flaw}.", file.caption()));
        self.plan.findings.extend(detail.map(|detail| Kind::NoPicture.of(&label, detail)));
        Ok(file)
    }

    /// A PNG of each page beside the scan, and why not of all, if not.
    async fn add_pictures(
        &mut self,
        path: &str,
        scan: Vec<u8>,
    ) -> Result<(Vec<Written>, Option<String>), Problem> {
        let (folder, name) = path.split_once('/').unwrap_or_default();
        let stem = name.split('.').next().unwrap_or_default();
        let (scan, mut pictures) = (Arc::new(scan), Vec::new());
        for page in 1..=MOST_PAGES {
            let scan = Arc::clone(&scan);
            // Not on the portal's pool, which turns work away when it is busy.
            let converted = tokio::task::spawn_blocking(move || page_as_png(&scan, page));
            let (png, pages) = match converted.await.map_err(Problem::internal)? {
                Ok(converted) => converted,
                Err(flaw) => return Ok((pictures, Some(flaw))),
            };
            let stem = if pages == 1 { stem.to_owned() } else { format!("{stem} page-{page}") };
            let path = self.plan.names.give(folder, &stem, "png");
            pictures.push(self.archive.add(&path, &png, Effort::Least).await?);
            if page >= pages {
                return Ok((pictures, None));
            }
        }
        Ok((pictures, Some(format!("it has more than {MOST_PAGES} pages"))))
    }

    async fn finish(mut self) -> Result<Vec<String>, Problem> {
        findings::sort(&mut self.plan.findings);
        let (lacks, notes) = findings::grouped(&self.plan.findings, usize::MAX);
        let styles = [
            include_str!("../../../static/base.css"),
            include_str!("../../../static/markings.css"),
            include_str!("../../../static/package.css"),
        ];
        let index = Index { plan: &self.plan, styles, lacks, notes }.render();
        self.add(INDEX, index.map_err(Problem::internal)?.as_bytes()).await?;

        let manifest = Manifest { pdml_package: 1, plan: &self.plan, files: &self.entries };
        let mut manifest = serde_json::to_vec_pretty(&manifest).map_err(Problem::internal)?;
        manifest.push(b'\n');
        self.add(MANIFEST, &manifest).await?;

        let sums =
            self.entries.iter().map(|it| format!("{}  {}\n", it.written.sha256, it.written.path));
        self.add(CHECKSUMS, sums.collect::<Vec<_>>().concat().as_bytes()).await?;

        let Plan { marking, access_level, complete, incomplete, cycles, unresolved, .. } =
            self.plan;
        let state = if complete { "Complete" } else { "INCOMPLETE: see index.html. Made" };
        self.archive
            .finish(format!("{marking}. {state} for the access level {access_level}."))
            .await?;
        Ok([incomplete, cycles, unresolved].concat())
    }
}

fn lack(file: &File, cause: &dyn std::fmt::Display) -> String {
    format!("The file {} did not come: the site {} {cause}.", file.source_name, file.source)
}
