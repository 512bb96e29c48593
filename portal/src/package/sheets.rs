//! A document's files: which the sites really have, and which of those go into the package.

use std::collections::{BTreeMap, BTreeSet, HashMap};

use futures_util::StreamExt;
use futures_util::future::join_all;
use futures_util::stream::iter;
use pdml_toolkit::access::DocumentRef;
use pdml_toolkit::access::files::{Figure, Offer};
use pdml_toolkit::access::languages::VersionName;
use pdml_toolkit::access::revisions::{Sheet, SheetFile};
use pdml_toolkit::identifier::natural_order;
use pdml_toolkit::marking::Marking;
use pdml_toolkit::{Text, ThingId};
use reqwest::Method;
use serde::{Serialize, Serializer};

use super::findings::{Finding, Kind, listed};
use crate::authority::Standing;
use crate::federation::{Failure, Federation, Site, SiteReport, Status};

/// How many files one site is asked about at a time.
const PROBES_AT_ONCE: usize = 8;

pub(super) const FIGURE: &str = "figure";

#[derive(Default, Serialize)]
pub(super) struct Document {
    /// Such as `0DEM1 8-6515`, or `1B-52H-4 figure 570`.
    pub label: String,
    pub number: String,
    pub cage: Option<String>,
    pub kind: Option<String>,
    pub title: Option<String>,
    pub revision: Option<String>,
    #[serde(rename = "approved")]
    pub is_approved: bool,
    /// The site that has authority over it.
    pub master: Option<String>,
    #[serde(serialize_with = "in_words")]
    pub marking: Marking,
    pub called_for_by: BTreeSet<String>,
    /// Until it is settled, every site's.
    pub files: Vec<File>,
    /// That of its revision.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub language: Option<String>,
    #[serde(skip)]
    pub languages: Vec<String>,
    #[serde(skip)]
    pub version: VersionName,
    #[serde(skip)]
    pub things: Vec<ThingId>,
    #[serde(skip)]
    pub marking_of_links: Marking,
    /// Whether a site states any revision of it, and whether one of those is current.
    #[serde(skip)]
    pub is_held: bool,
    #[serde(skip)]
    pub is_current: bool,
    /// The numbers of those that the revision should have.
    #[serde(skip)]
    pub sheets: Vec<Text>,
    #[serde(skip)]
    pub revisions_with_files: Vec<Text>,
}

#[derive(Clone, Default, Serialize)]
pub(super) struct File {
    /// In the archive.
    pub path: String,
    pub sheet: Option<String>,
    pub frame: Option<String>,
    pub sheet_revision: Option<String>,
    pub source: String,
    /// Its path within its site.
    pub source_name: String,
    #[serde(flatten)]
    pub standing: Standing,
    #[serde(serialize_with = "in_words")]
    pub marking: Marking,
    pub bytes: Option<u64>,
    /// The paths of its pages as PNG, once they are made.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub pictures: Vec<String>,
    #[serde(skip)]
    pub format: Option<Text>,
    /// The revision that the sheet should be at, if this is another.
    #[serde(skip)]
    due: Option<Text>,
}

/// For each file whose site answered: its size and marking, or `None` if it is not to be had.
pub(super) type Probes = HashMap<(String, String), Option<(Option<u64>, Option<Marking>)>>;

#[expect(clippy::trivially_copy_pass_by_ref, reason = "serde passes a reference")]
pub(super) fn in_words<S: Serializer>(marking: &Marking, serializer: S) -> Result<S::Ok, S::Error> {
    serializer.collect_str(marking)
}

impl File {
    pub fn of_sheet(sheet: &Sheet, file: &SheetFile, due: Option<Text>) -> Self {
        Self {
            sheet: sheet.number.as_ref().map(Text::to_string),
            frame: file.frame.as_ref().map(Text::to_string),
            sheet_revision: sheet.revision.as_ref().map(Text::to_string),
            marking: file.marking,
            format: file.format.clone(),
            due,
            ..Self::offered(&file.offer)
        }
    }

    fn offered(offer: &Offer) -> Self {
        let (source, source_name) = (offer.site.to_string(), offer.name.to_string());
        Self { source, source_name, ..Self::default() }
    }

    pub fn key(&self) -> (String, String) {
        (self.source.clone(), self.source_name.clone())
    }

    /// Such as `Sheet 2, frame 3`, or `Whole document`.
    pub fn caption(&self) -> String {
        let frame = self.later_frame().map(|it| format!(", frame {it}")).unwrap_or_default();
        let sheet = self.sheet.as_ref().map(|sheet| format!("Sheet {sheet}"));
        format!("{}{frame}", sheet.as_deref().unwrap_or("Whole document"))
    }

    pub fn later_frame(&self) -> Option<&str> {
        let frame = self.frame.as_deref()?.trim_start_matches('0');
        Some(frame).filter(|frame| !matches!(*frame, "" | "1"))
    }
}

impl Document {
    /// `names` are the sites' for it, the fullest first.
    pub fn new(names: &[&DocumentRef], kind: Option<&Text>) -> Self {
        let (number, cage) = (names[0].number.to_string(), names[0].cage.as_ref());
        Self {
            label: cage.map_or_else(|| number.clone(), |cage| format!("{cage} {number}")),
            number,
            cage: cage.map(Text::to_string),
            kind: kind.map(|kind| kind.to_lowercase()),
            things: names.iter().map(|it| it.id).collect(),
            ..Self::default()
        }
    }

    /// `copies` are the sites' pictures of one figure.
    pub fn of_figure(copies: &[Figure], marking_of: impl Fn(&Offer) -> Marking) -> Self {
        let manual = copies[0].manual.as_deref().unwrap_or_default();
        let label = format!("{manual} figure {}", copies[0].number).trim_start().to_owned();
        let sheets = copies.iter().flat_map(|copy| (1_usize..).zip(&copy.sheets));
        let files = sheets.map(|(sheet, offer)| File {
            sheet: Some(sheet.to_string()),
            marking: marking_of(offer),
            ..File::offered(offer)
        });
        Self {
            number: label.clone(),
            label,
            kind: Some(FIGURE.to_owned()),
            title: copies.iter().find_map(|copy| copy.title.as_ref().map(Text::to_string)),
            files: files.collect(),
            is_held: true,
            is_current: true,
            ..Self::default()
        }
    }

    /// Keeps the master's files, and for the sheets that it lacks the copies. `nobody` is how a
    /// sentence says that no site has something.
    pub fn settle(
        &mut self,
        probes: &Probes,
        preferences: &[String],
        nobody: &str,
    ) -> Vec<Finding> {
        let (mut absent, mut is_unheard) = (Vec::new(), false);
        for mut file in std::mem::take(&mut self.files) {
            match probes.get(&file.key()) {
                Some(Some((bytes, marking))) => {
                    file.standing = Standing::under(&file.source, self.master.as_deref());
                    (file.bytes, file.marking) =
                        (*bytes, file.marking | marking.unwrap_or_default());
                    self.marking |= file.marking;
                    self.files.push(file);
                }
                Some(None) => absent.push(file),
                None => is_unheard = true,
            }
        }
        if !self.is_current {
            self.marking = self.marking_of_links;
        }
        for site in self.master.clone().iter().chain(preferences) {
            self.prefer(site);
        }
        self.files.sort_by(|one, other| {
            let [one, other] = [one, other].map(|it| it.sheet.as_deref().unwrap_or_default());
            natural_order(one, other)
        });
        // One that another site makes up for is not missed.
        absent.retain(|file| {
            let mut same = self.files.iter().filter(|it| it.sheet == file.sheet).peekable();
            same.peek().is_none() || same.any(|it| it.source == file.source)
        });
        let mut notes = self.remarks();
        for file in &absent {
            let detail =
                format!("{}: {} lists a file, and does not send it.", file.caption(), file.source);
            notes.push((Kind::MissingFile, detail));
        }
        if self.files.is_empty() && absent.is_empty() {
            notes.extend(self.lack_of_all(nobody, is_unheard));
        } else {
            let missing = self.sheets_lacking(self.files.iter().chain(&absent));
            notes.extend((!missing.is_empty()).then(|| {
                let noun = if missing.len() == 1 { "sheet" } else { "sheets" };
                let (missing, count) = (listed(missing), self.sheets.len());
                (Kind::MissingSheet, format!("{nobody} offers {noun} {missing} of {count}."))
            }));
        }
        notes.into_iter().map(|(kind, detail)| kind.of(&self.label, detail)).collect()
    }

    /// Drops the other sites' files of what this site has.
    fn prefer(&mut self, site: &str) {
        let own = || self.files.iter().filter(|file| file.source == site);
        let sheets: BTreeSet<Option<String>> = own().map(|file| file.sheet.clone()).collect();
        let has_all = sheets.contains(&None)
            || !sheets.is_empty()
                && !self.sheets.is_empty()
                && self.sheets_lacking(own()).is_empty();
        self.files.retain(|file| {
            file.source == site
                || file.standing == Standing::Master
                || !has_all && !sheets.contains(&file.sheet)
        });
    }

    fn sheets_lacking<'a>(&self, files: impl Iterator<Item = &'a File>) -> Vec<&Text> {
        let held: BTreeSet<Option<&str>> = files.map(|file| file.sheet.as_deref()).collect();
        let lacking = self.sheets.iter().filter(|sheet| !held.contains(&Some(sheet.as_str())));
        lacking.filter(|_| !held.contains(&None)).collect()
    }

    fn remarks(&self) -> Vec<(Kind, String)> {
        let mut notes = Vec::new();
        for files in self.files.chunk_by(|one, other| one.sheet == other.sheet) {
            let sites: BTreeSet<&String> = files.iter().map(|file| &file.source).collect();
            let (caption, is_several, sites) = (files[0].caption(), sites.len() > 1, listed(sites));
            if let Some(master) = files[0].standing.master() {
                let detail =
                    format!("{caption}: from {sites}. The master, {master}, sends no file.");
                notes.push((Kind::Copy, detail));
            }
            if is_several {
                let detail =
                    format!("{caption}: no master decides, so the files of {sites} all go in.");
                notes.push((Kind::SitesDiffer, detail));
            }
        }
        for file in &self.files {
            if let Some((due, own)) = file.due.as_ref().zip(file.sheet_revision.as_ref()) {
                let (caption, site) = (file.caption(), &file.source);
                let detail =
                    format!("{caption} from {site} is at revision {own}, and should be at {due}.");
                notes.push((Kind::RevisionDiffers, detail));
            }
        }
        notes
    }

    fn lack_of_all(&self, nobody: &str, is_unheard: bool) -> Option<(Kind, String)> {
        if !self.is_held {
            let caller = self.called_for_by.first().map(|it| format!(" {it} calls for it."));
            let detail = format!("{nobody} holds it.{}", caller.unwrap_or_default());
            return Some((Kind::MissingDocument, detail));
        }
        // A parts list goes in as data.
        if !self.is_current || self.kind.as_deref() == Some("parts list") && !is_unheard {
            return None;
        }
        let revision =
            self.revision.as_ref().map_or("it".to_owned(), |it| format!("revision {it}"));
        let others =
            self.revisions_with_files.iter().filter(|it| self.revision.as_deref() != Some(it));
        let others = Some(listed(others)).filter(|others| !others.is_empty());
        let others = others.map(|it| format!(" Those of revision {it} are left out."));
        Some((
            Kind::MissingFile,
            format!("{nobody} offers a file of {revision}.{}", others.unwrap_or_default()),
        ))
    }
}

/// Asks whether each file is really there, since a record may outlive its file.
pub(super) async fn probe(
    federation: &Federation,
    documents: &[Document],
    reports: &mut [SiteReport],
) -> Probes {
    let mut names: BTreeMap<&str, BTreeSet<&str>> = BTreeMap::new();
    for file in documents.iter().flat_map(|document| &document.files) {
        names.entry(&file.source).or_default().insert(&file.source_name);
    }
    let calls = federation.sites().iter().zip(reports).map(|(site, report)| {
        let names = names.remove(site.name.as_str()).filter(|_| report.status == Status::Answered);
        probe_site(federation, site, names.unwrap_or_default(), report)
    });
    join_all(calls).await.into_iter().flatten().collect()
}

async fn probe_site(
    federation: &Federation,
    site: &Site,
    names: BTreeSet<&str>,
    report: &mut SiteReport,
) -> Probes {
    let calls = iter(names).map(|name| async move {
        match federation.file(site, name, Method::HEAD, &[]).await {
            // Another's adapter may know only GET.
            Err(Failure::Status(405 | 501)) => {
                (name, federation.file(site, name, Method::GET, &[]).await)
            }
            answer => (name, answer),
        }
    });
    let (mut answers, mut probes) = (calls.buffered(PROBES_AT_ONCE), Probes::new());
    while let Some((name, answer)) = answers.next().await {
        match answer {
            Ok(answer) => {
                let found = answer.map(|it| {
                    (it.header("content-length").and_then(|size| size.parse().ok()), it.marking)
                });
                probes.insert((site.name.clone(), name.to_owned()), found);
            }
            // It may be this one file that the site cannot read.
            Err(failure @ Failure::Status(_)) => {
                report.detail.get_or_insert(format!("{failure} for the file {name}"));
            }
            Err(failure) => {
                report.fail(&failure);
                return Probes::new();
            }
        }
    }
    probes
}
