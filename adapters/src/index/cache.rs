//! The indexes that are kept from one run to the next: one file for each source.
//!
//! A file is the SQLite database, then a label in JSON, the label's length and a checksum of all
//! before it. It is written under another name and renamed, and never changed after that, so any
//! number of processes may read and replace it.

use std::fs::{self, File};
use std::hash::Hasher;
use std::io::{self, Read, Seek, SeekFrom, Write};
use std::path::{Path, PathBuf};
use std::time::{Duration, SystemTime, UNIX_EPOCH};

use pdml_toolkit::Views;
use pdml_toolkit::access::Filer;
use serde::de::{DeserializeOwned, IgnoredAny};
use serde::{Deserialize, Serialize};
use siphasher::sip128::{Hasher128, SipHasher13};

use super::{Catalogue, Index, Store};

const SETTING: &str = "PDML_CACHE";
const KEPT: &str = "pdml-index";
const UNFINISHED: &str = "pdml-part";
const TAIL: u64 = 12;

const MOST_ENTRIES: usize = 100;
/// Besides the newest, which may be larger alone.
const MOST_BYTES: u64 = 20 << 30;
const LONGEST_UNUSED: Duration = Duration::from_hours(30 * 24);

#[derive(Debug, Clone)]
pub struct Cache {
    folder: PathBuf,
    /// Tells this very program from any other, whose readers may differ.
    build: String,
}

#[derive(Serialize, Deserialize)]
struct Label<T> {
    source: PathBuf,
    build: String,
    /// The roots of all the views, since they decide which documents are read.
    roots: Vec<String>,
    /// The name and the digest of each view of the index.
    views: Vec<(String, String)>,
    record_count: usize,
    edition: String,
    about: T,
}

impl Cache {
    /// The one that `PDML_CACHE` names, or else the user's. `None` if it is `off` or there is none.
    pub fn of_user() -> Option<Self> {
        let path = |name| std::env::var_os(name).filter(|it| !it.is_empty()).map(PathBuf::from);
        let folder = match path(SETTING) {
            Some(folder) if folder == Path::new("off") => return None,
            Some(folder) => std::path::absolute(folder).ok()?,
            None => (path("XDG_CACHE_HOME").filter(|folder| folder.is_absolute()))
                .or_else(|| Some(std::env::home_dir()?.join(".cache")))?
                .join("pdml"),
        };
        let program = std::env::current_exe().ok()?.metadata().ok()?;
        let (length, time) = (program.len(), program.modified().ok()?);
        let build = format!("{} {length} {time:?} {}", env!("CARGO_PKG_VERSION"), inode(&program));
        Some(Self { folder: folder.join("indexes"), build })
    }

    /// The index of `source` and what was kept with it, if that is whole and `is_current`.
    pub(crate) fn find<T: DeserializeOwned>(
        &self,
        source: &Path,
        views: &Views,
        is_current: impl FnOnce(&T) -> bool,
    ) -> Option<(Index, T)> {
        let (source, path) = self.entry(source).ok()?;
        let mut file = File::open(&path).ok()?;
        let (label, checksum) = label::<T>(&mut file).ok()?;
        let view = |(name, digest): &(String, String)| {
            views.get(name).ok().filter(|view| format!("{:x}", Filer::digest(view)) == *digest)
        };
        let own_views: Vec<_> = label.views.iter().map(view).collect::<Option<_>>()?;
        if (&label.source, &label.build, &label.roots) != (&source, &self.build, &roots(views))
            || !is_current(&label.about)
        {
            return None;
        }
        let checked = file.metadata().ok()?;
        file.rewind().ok()?;
        let mut sum = Summed::new(io::sink());
        sum.copy((&file).take(checked.len() - 4)).ok()?;
        let store = Store::open(&path).ok()?;
        // Another process may have replaced it meanwhile.
        if sum.sum.finalize() != checksum || inode(&path.metadata().ok()?) != inode(&checked) {
            return None;
        }
        // Its time is that of its last use. A cache that cannot be written is still of use.
        let _ = file.set_modified(SystemTime::now());
        let edition = label.edition.parse().ok()?;
        let catalogue = Catalogue::open(&store.reader(), &own_views).ok()?;
        let record_count = label.record_count;
        let index = Index { store, catalogue, views: own_views, record_count, edition };
        Some((index, label.about))
    }

    pub(crate) fn keep(
        &self,
        source: &Path,
        views: &Views,
        index: &Index,
        about: impl Serialize,
    ) -> io::Result<()> {
        let (source, path) = self.entry(source)?;
        let mut database = index.store.file().ok_or(io::ErrorKind::Unsupported)?;
        make_private(&self.folder)?;
        let digest = |view| format!("{:x}", Filer::digest(view));
        let label = serde_json::to_vec(&Label {
            source,
            build: self.build.clone(),
            roots: roots(views),
            views: index.views.iter().map(|view| (view.name().to_owned(), digest(view))).collect(),
            record_count: index.record_count,
            edition: index.edition.to_string(),
            about,
        })?;
        let suffix = format!(".{UNFINISHED}");
        let copy = tempfile::Builder::new().suffix(&suffix).tempfile_in(&self.folder)?;
        // The lock ends with the process, and so tells work in hand from what a kill has left.
        let _ = copy.as_file().try_lock();
        let mut out = Summed::new(copy.as_file());
        database.rewind()?;
        out.copy(database)?;
        out.copy(label.chain(&(label.len() as u64).to_le_bytes()[..]))?;
        copy.as_file().write_all(&out.sum.finalize().to_le_bytes())?;
        copy.persist(&path)?;
        self.sweep()
    }

    /// The source's full name, and its file here.
    fn entry(&self, source: &Path) -> io::Result<(PathBuf, PathBuf)> {
        // A link to a file has a name and a site.toml of its own.
        let source = match (source.is_dir(), source.parent(), source.file_name()) {
            (false, Some(folder), Some(name)) => folder.join(".").canonicalize()?.join(name),
            _ => source.canonicalize()?,
        };
        let existing = self.folder.ancestors().find_map(|folder| folder.canonicalize().ok());
        if existing.is_some_and(|folder| folder.starts_with(&source)) {
            return Err(io::Error::other("the cache is inside the source"));
        }
        let mut hasher = SipHasher13::new();
        hasher.write(source.as_os_str().as_encoded_bytes());
        let name = format!("{:032x}.{KEPT}", hasher.finish128().as_u128());
        Ok((source, self.folder.join(name)))
    }

    /// Removes what is of no more use, and then the oldest. It touches only files of its own.
    fn sweep(&self) -> io::Result<()> {
        let mut kept = Vec::new();
        for path in fs::read_dir(&self.folder)?.flatten().map(|entry| entry.path()) {
            let is = |kind| path.extension().is_some_and(|extension| extension == kind);
            if !is(KEPT) && !is(UNFINISHED) {
                continue;
            }
            let Ok(mut file) = File::open(&path) else { continue };
            let is_of_use = if is(KEPT) {
                label::<IgnoredAny>(&mut file).is_ok_and(|(label, _)| label.source.exists())
            } else {
                file.try_lock().is_err()
            };
            let facts = file.metadata()?;
            let used = facts.modified().unwrap_or(UNIX_EPOCH);
            if !is_of_use || used.elapsed().is_ok_and(|age| age > LONGEST_UNUSED) {
                let _ = fs::remove_file(path);
            } else if is(KEPT) {
                kept.push((used, facts.len(), path));
            }
        }
        kept.sort();
        let mut bytes = 0;
        for (place, (_, length, path)) in kept.iter().rev().enumerate().skip(1) {
            bytes += length;
            if place >= MOST_ENTRIES || bytes > MOST_BYTES {
                let _ = fs::remove_file(path);
            }
        }
        Ok(())
    }
}

fn roots(views: &Views) -> Vec<String> {
    views.names_and_roots().map(|(_, root)| root.to_owned()).collect()
}

/// A file's label, and the checksum that it claims.
fn label<T: DeserializeOwned>(file: &mut File) -> io::Result<(Label<T>, u32)> {
    let (mut length, mut checksum) = ([0; 8], [0; 4]);
    let end = file.seek(SeekFrom::End(-TAIL.cast_signed()))?;
    file.read_exact(&mut length)?;
    file.read_exact(&mut checksum)?;
    let length = u64::from_le_bytes(length);
    file.seek(SeekFrom::Start(end.checked_sub(length).ok_or(io::ErrorKind::InvalidData)?))?;
    let label = serde_json::from_reader(io::BufReader::new(file.take(length)))?;
    Ok((label, u32::from_le_bytes(checksum)))
}

/// Sums what it writes.
struct Summed<W> {
    out: W,
    sum: crc32fast::Hasher,
}

impl<W: Write> Summed<W> {
    fn new(out: W) -> Self {
        Self { out, sum: crc32fast::Hasher::new() }
    }

    fn copy(&mut self, mut from: impl Read) -> io::Result<()> {
        let mut buffer = vec![0; 1 << 18];
        loop {
            let length = from.read(&mut buffer)?;
            if length == 0 {
                return Ok(());
            }
            self.sum.update(&buffer[..length]);
            self.out.write_all(&buffer[..length])?;
        }
    }
}

/// An index holds every record, whatever its marking.
#[cfg(unix)]
fn make_private(folder: &Path) -> io::Result<()> {
    use std::os::unix::fs::{DirBuilderExt, PermissionsExt};
    fs::DirBuilder::new().recursive(true).mode(0o700).create(folder)?;
    fs::set_permissions(folder, fs::Permissions::from_mode(0o700))
}

#[cfg(not(unix))]
fn make_private(folder: &Path) -> io::Result<()> {
    fs::create_dir_all(folder)
}

#[cfg(unix)]
fn inode(facts: &fs::Metadata) -> u64 {
    std::os::unix::fs::MetadataExt::ino(facts)
}

#[cfg(not(unix))]
fn inode(facts: &fs::Metadata) -> u64 {
    facts.len()
}
