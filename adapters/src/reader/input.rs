//! One file of a source. It is opened once and read once, so that a pipe serves as well.

use std::fs::File;
use std::io::{BufRead, BufReader, Cursor, Read};
use std::path::{Path, PathBuf};

use super::ReadError;

/// Enough of a file to tell what it is.
pub const HEAD: u64 = 64 << 10;
/// The most that is held in memory of one file, or unpacked from it.
pub const LARGEST_FILE: u64 = 512 << 20;

pub struct Input {
    /// Relative to the source's folder.
    pub name: String,
    /// Whether the file is the whole source, and so is meant to be read whatever its name.
    pub alone: bool,
    pub path: PathBuf,
    pub head: Vec<u8>,
    rest: File,
}

impl Input {
    pub fn open(name: String, path: &Path, alone: bool) -> Result<Self, ReadError> {
        let failed = |error| ReadError::io(&path.display().to_string(), &error);
        let mut rest = File::open(path).map_err(failed)?;
        let mut head = Vec::new();
        rest.by_ref().take(HEAD).read_to_end(&mut head).map_err(failed)?;
        Ok(Self { name, alone, path: path.to_owned(), head, rest })
    }

    /// In lower case; empty if there is none.
    pub fn extension(&self) -> String {
        Path::new(&self.name).extension().unwrap_or_default().to_string_lossy().to_lowercase()
    }

    /// The whole file, for a reader that streams it.
    pub fn into_reader(self) -> impl BufRead {
        let rest = self.rest.take(if self.head.len() as u64 == HEAD { u64::MAX } else { 0 });
        BufReader::with_capacity(1 << 16, Cursor::new(self.head).chain(rest))
    }

    pub fn into_bytes(self) -> Result<Vec<u8>, ReadError> {
        let mut bytes = self.head;
        // A short head has met the end already, and a terminal would wait for a second one.
        if bytes.len() as u64 == HEAD {
            let read = self.rest.take(LARGEST_FILE).read_to_end(&mut bytes);
            read.map_err(|error| ReadError::io(&self.name, &error))?;
        }
        if bytes.len() as u64 > LARGEST_FILE {
            let cause = format!("it is larger than {} MiB", LARGEST_FILE >> 20);
            return Err(ReadError::unreadable(&self.name, cause, "Split it into several files"));
        }
        Ok(bytes)
    }
}
