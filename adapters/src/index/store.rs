//! The database file and the connections to it.

use std::fs::File;
use std::io;
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Mutex, MutexGuard, PoisonError};

use rusqlite::{Connection, OpenFlags};
use tempfile::TempDir;

use super::IndexError;

/// How many requests one site works on at once.
const READERS: usize = 3;
/// For each of them. A batch of keys reads more pages than SQLite's own 2 MB hold.
const CACHE_KILOBYTES: i32 = 16 << 10;

pub struct Store {
    readers: Vec<Mutex<Connection>>,
    turn: AtomicUsize,
    file: Option<File>,
    /// Only on a system that cannot remove an open file.
    _folder: Option<TempDir>,
}

impl Store {
    /// An empty database outside `source`, and the connection that fills it.
    ///
    /// The file is removed as soon as it is open, so nothing stays behind however the process ends.
    pub fn create(source: &Path) -> Result<(Self, Connection), IndexError> {
        let folder = tempfile::Builder::new().prefix("pdml-").tempdir_in(place_outside(source)?)?;
        let path = folder.path().join("index.sqlite");
        let open = || {
            let connection = Connection::open(&path)?;
            connection.execute_batch("PRAGMA journal_mode = OFF; PRAGMA synchronous = OFF")?;
            Ok::<_, IndexError>(connection)
        };
        let writer = open()?;
        let readers = (0..READERS).map(|_| open().map(Mutex::new)).collect::<Result<_, _>>()?;
        let (file, folder) = (Some(File::open(&path)?), cfg!(not(unix)).then_some(folder));
        Ok((Self { readers, turn: AtomicUsize::new(0), file, _folder: folder }, writer))
    }

    /// A database that is filled already.
    pub fn of(connections: Vec<Connection>) -> Self {
        let readers = connections.into_iter().map(Mutex::new).collect();
        Self { readers, turn: AtomicUsize::new(0), file: None, _folder: None }
    }

    pub fn open(path: &Path) -> Result<Self, IndexError> {
        let flags = OpenFlags::SQLITE_OPEN_READ_ONLY | OpenFlags::SQLITE_OPEN_NO_MUTEX;
        let open = |_| Connection::open_with_flags(path, flags);
        Self::of((0..READERS).map(open).collect::<Result<_, _>>()?).sealed()
    }

    /// Once nothing more is written, a reader keeps its shared lock on the file. Taking it anew
    /// would cost more than most queries do.
    pub fn sealed(self) -> Result<Self, IndexError> {
        for reader in &self.readers {
            let reader = reader.lock().unwrap_or_else(PoisonError::into_inner);
            reader.execute_batch("PRAGMA locking_mode = EXCLUSIVE")?;
            reader.pragma_update(None, "cache_size", -CACHE_KILOBYTES)?;
        }
        Ok(self)
    }

    /// The bytes of a database that was created here.
    pub fn file(&self) -> Option<&File> {
        self.file.as_ref()
    }

    /// A free connection, or else the next in turn once it is free.
    pub fn reader(&self) -> MutexGuard<'_, Connection> {
        self.readers.iter().find_map(|reader| reader.try_lock().ok()).unwrap_or_else(|| {
            let turn = self.turn.fetch_add(1, Ordering::Relaxed) % self.readers.len();
            self.readers[turn].lock().unwrap_or_else(PoisonError::into_inner)
        })
    }
}

fn place_outside(source: &Path) -> io::Result<PathBuf> {
    let source = source.canonicalize().ok();
    let is_inside = |place: &Path| {
        (place.canonicalize().ok().zip(source.as_ref()))
            .is_some_and(|(place, source)| place.starts_with(source))
    };
    [std::env::temp_dir(), "/var/tmp".into(), "/tmp".into()]
        .into_iter()
        .find(|place| !is_inside(place))
        .ok_or_else(|| io::Error::other("the temporary folder is inside the source"))
}
