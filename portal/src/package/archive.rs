//! A ZIP archive that is sent on as it is written.
//!
//! Its directory comes last, and only from [`Archive::finish`]. One that is given up part way has
//! none, and so does not open.

use std::fmt::Write as _;
use std::io::{self, Write};
use std::sync::{Arc, Mutex, PoisonError};

use sha2::{Digest, Sha256};
use zip::write::{SimpleFileOptions, StreamWriter};
use zip::{CompressionMethod, DateTime, System, ZipWriter};

use crate::Problem;

/// The compressor is fed blocks of this size, so that its output does not depend on how a file
/// happened to arrive.
const BLOCK: usize = 64 << 10;

/// Below 4 GiB by more than compression can add.
const LARGEST_PLAIN_ENTRY: u64 = 0xE000_0000;

/// Takes the archive piece by piece, and holds up its writing until it can take more.
pub trait Sink: AsyncFnMut(Vec<u8>) -> Result<(), Problem> {}

impl<F: AsyncFnMut(Vec<u8>) -> Result<(), Problem>> Sink for F {}

pub(super) struct Archive<S> {
    zip: ZipWriter<StreamWriter<Outbox>>,
    outbox: Outbox,
    sink: S,
    /// Of the open entry: what is not yet a whole block, its hash, and its size so far.
    block: Vec<u8>,
    hash: Sha256,
    bytes: u64,
}

/// An entry that is written.
#[derive(Clone, serde::Serialize)]
pub(super) struct Written {
    pub path: String,
    pub bytes: u64,
    pub sha256: String,
}

#[derive(Clone, Copy)]
pub(super) enum Effort {
    /// For scans and PDFs, which are compressed already. Level 1 would make them larger.
    Least = 2,
    Usual = 6,
}

/// What is compressed and not yet sent.
#[derive(Clone, Default)]
struct Outbox(Arc<Mutex<Vec<u8>>>);

impl<S: Sink> Archive<S> {
    pub fn new(sink: S) -> Self {
        let outbox = Outbox::default();
        let zip = ZipWriter::new_stream(outbox.clone());
        Self { zip, outbox, sink, block: Vec::with_capacity(BLOCK), hash: Sha256::new(), bytes: 0 }
    }

    pub async fn add(
        &mut self,
        path: &str,
        bytes: &[u8],
        effort: Effort,
    ) -> Result<Written, Problem> {
        self.open(path, Some(bytes.len() as u64), effort)?;
        self.write(bytes).await?;
        self.close(path).await
    }

    /// An entry of unknown size may be of any, and so is in the ZIP64 form.
    pub fn open(&mut self, path: &str, size: Option<u64>, effort: Effort) -> Result<(), Problem> {
        // Readers that go through an archive from its start find the end of a deflated entry, and
        // not that of a stored one.
        let options = SimpleFileOptions::default()
            .compression_method(CompressionMethod::Deflated)
            .compression_level(Some(effort as i64))
            .last_modified_time(DateTime::DEFAULT)
            .system(System::Unix)
            .unix_permissions(0o644)
            .large_file(size.is_none_or(|size| size > LARGEST_PLAIN_ENTRY));
        self.zip.start_file(path, options).map_err(Problem::internal)
    }

    pub async fn write(&mut self, mut bytes: &[u8]) -> Result<(), Problem> {
        while !bytes.is_empty() {
            let head;
            (head, bytes) = bytes.split_at(bytes.len().min(BLOCK - self.block.len()));
            self.block.extend_from_slice(head);
            if self.block.len() == BLOCK {
                self.compress().await?;
            }
        }
        Ok(())
    }

    pub async fn close(&mut self, path: &str) -> Result<Written, Problem> {
        self.compress().await?;
        let mut sha256 = String::new();
        for byte in std::mem::take(&mut self.hash).finalize() {
            let _ = write!(sha256, "{byte:02x}");
        }
        Ok(Written { path: path.to_owned(), bytes: std::mem::take(&mut self.bytes), sha256 })
    }

    pub async fn finish(mut self, comment: String) -> Result<(), Problem> {
        self.zip.set_comment(comment).map_err(Problem::internal)?;
        self.zip.finish().map_err(Problem::internal)?;
        (self.sink)(self.outbox.take()).await
    }

    async fn compress(&mut self) -> Result<(), Problem> {
        self.hash.update(&self.block);
        self.bytes += self.block.len() as u64;
        self.zip.write_all(&self.block).map_err(Problem::internal)?;
        self.block.clear();
        let ready = self.outbox.take();
        if !ready.is_empty() {
            (self.sink)(ready).await?;
        }
        // This thread serves other requests too.
        tokio::task::yield_now().await;
        Ok(())
    }
}

impl Outbox {
    fn take(&self) -> Vec<u8> {
        std::mem::take(&mut self.0.lock().unwrap_or_else(PoisonError::into_inner))
    }
}

impl Write for Outbox {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner).write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
