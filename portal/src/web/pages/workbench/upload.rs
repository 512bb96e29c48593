//! Documents that someone has dropped on the portal, kept in memory while they are being read.

use std::collections::BTreeSet;
use std::sync::Arc;
use std::time::Duration;

use actix_multipart::Multipart;
use futures_util::TryStreamExt;
use moka::future::Cache;
use pdml_toolkit::{Integration, Views};

use crate::Problem;
use crate::portal::weight;

pub(super) const MOST_MEGABYTES: usize = 32;
pub(super) const MOST_FILES: usize = 100;
pub(super) const IDLE_MINUTES: u64 = 30;

/// Of XML, which takes several times as much once it is integrated.
const KEPT_BYTES: u64 = 128 << 20;
const LEAST_WEIGHT: usize = 16 << 10;

pub(in crate::web) struct Uploads(Cache<String, Arc<Upload>>);

pub(super) struct Upload {
    pub files: Vec<FileNote>,
    pub integration: Integration,
    /// The views that have something to show of it.
    pub views: Vec<String>,
    bytes: usize,
}

pub(super) struct FileNote {
    pub name: String,
    /// What the views call it where they say who stated a record.
    pub source: String,
    pub view: Arc<pdml_toolkit::View>,
    pub records: usize,
    pub warnings: Vec<String>,
}

/// A file's name and bytes.
pub(super) type File = (String, Vec<u8>);

impl Uploads {
    pub fn new() -> Self {
        let cache = Cache::builder()
            .max_capacity(KEPT_BYTES)
            .weigher(|_, upload: &Arc<Upload>| weight(upload.bytes.max(LEAST_WEIGHT)));
        // Least recently used: the default policy would turn a new upload away to keep old ones.
        Self(
            cache
                .eviction_policy(moka::policy::EvictionPolicy::lru())
                .time_to_idle(Duration::from_mins(IDLE_MINUTES))
                .build(),
        )
    }

    /// Gives the upload an id that nobody can guess.
    pub(super) async fn keep(&self, upload: Upload) -> Result<String, Problem> {
        let id = crate::secret::random()?;
        self.0.insert(id.clone(), Arc::new(upload)).await;
        Ok(id)
    }

    pub(super) async fn get(&self, id: &str) -> Result<Arc<Upload>, Problem> {
        self.0.get(id).await.ok_or(Problem::NoSuchPage(
            "these documents have been forgotten. Choose them again under Integrate",
        ))
    }
}

/// The files of a form, by name.
pub(super) async fn receive(mut form: Multipart) -> Result<Vec<File>, Problem> {
    let unreadable = |error| Problem::InvalidRequest(format!("the form cannot be read: {error}"));
    let (mut files, mut size) = (Vec::new(), 0);
    while let Some(mut field) = form.try_next().await.map_err(unreadable)? {
        let name = field
            .content_disposition()
            .and_then(|disposition| disposition.get_filename())
            .unwrap_or_default();
        let name = name.rsplit(['/', '\\']).next().unwrap_or_default().to_owned();
        let mut bytes = Vec::new();
        while let Some(chunk) = field.try_next().await.map_err(unreadable)? {
            size += chunk.len();
            // What is past the limit is still read: a browser shows no answer until it has sent all.
            if size <= MOST_MEGABYTES << 20 {
                bytes.extend_from_slice(&chunk);
            }
        }
        if !name.is_empty() && files.len() <= MOST_FILES {
            files.push((name, bytes));
        }
    }
    if size > MOST_MEGABYTES << 20 || files.len() > MOST_FILES {
        return Err(Problem::TooLarge(format!(
            "This page takes {MOST_FILES} files and {MOST_MEGABYTES} MB in all. For more, use the command pdml integrate."
        )));
    }
    if files.is_empty() {
        return Err(Problem::InvalidRequest("Choose at least one file.".to_owned()));
    }
    files.sort();
    Ok(files)
}

impl Upload {
    /// One unreadable file refuses them all, so that nobody takes the rest for the whole.
    pub fn of(files: &[File], views: &Views) -> Result<Self, Problem> {
        let mut upload = Self {
            files: Vec::new(),
            integration: Integration::new(views),
            views: Vec::new(),
            bytes: 0,
        };
        let (mut faults, mut seen) = (Vec::new(), Vec::<(String, String)>::new());
        let mut sources = BTreeSet::new();
        for (name, bytes) in files {
            let added = views.read(bytes).and_then(|document| {
                let mut warnings: Vec<String> =
                    document.warnings().iter().map(ToString::to_string).collect();
                warnings.extend(document.incomplete().map(|lack| format!("incomplete: {lack}")));
                let xml = document.to_xml();
                let source =
                    if let Some((_, source)) = seen.iter().find(|(earlier, _)| *earlier == xml) {
                        warnings.push(format!("the same as {source}, so it counts once"));
                        source.clone()
                    } else {
                        let source = distinct(name, &mut sources);
                        upload.integration.add_from(&source, &document)?;
                        seen.push((xml, source.clone()));
                        source
                    };
                Ok(FileNote {
                    name: name.clone(),
                    source,
                    view: Arc::clone(document.view()),
                    records: document.record_count(),
                    warnings,
                })
            });
            match added {
                Ok(note) => upload.files.push(note),
                Err(refused) => faults.push(refused.in_file(name).to_string()),
            }
            upload.bytes += bytes.len();
        }
        if !faults.is_empty() {
            return Err(Problem::InvalidDocument(faults.join("\n")));
        }
        let has_records = |view: &&Arc<pdml_toolkit::View>| {
            upload.integration.to_view(view).document.record_count() > 0
        };
        upload.views =
            views.iter().filter(has_records).map(|view| view.name().to_owned()).collect();
        Ok(upload)
    }
}

/// The file's name without its extension, numbered if another file has that too.
fn distinct(file: &str, taken: &mut BTreeSet<String>) -> String {
    let stem = file
        .rsplit_once('.')
        .map(|(stem, _)| stem.trim())
        .filter(|stem| !stem.is_empty())
        .unwrap_or(file);
    let mut name = stem.to_owned();
    for number in 2..=taken.len() + 2 {
        if taken.insert(name.clone()) {
            break;
        }
        name = format!("{stem} ({number})");
    }
    name
}
