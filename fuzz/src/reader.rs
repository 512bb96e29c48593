//! The JEDMICS reader's own source, in the least surroundings that it needs. Linking the adapters
//! instead would have every fuzz build compile a web server and three database drivers.

#![allow(dead_code, reason = "only a part of these files is the parser")]

#[path = "../../adapters/src/reader/table/column.rs"]
mod column;
#[path = "../../adapters/src/reader/draft.rs"]
mod draft;
#[path = "../../adapters/src/reader/drawings/wording.rs"]
mod drawings;
#[path = "../../adapters/src/reader/error.rs"]
mod error;
#[path = "../../adapters/src/reader/jedmics/mod.rs"]
mod jedmics;
#[path = "../../adapters/src/reader/report.rs"]
mod report;
#[path = "../../adapters/src/reader/table/marking.rs"]
mod table;

/// `column` asks this of a table's headers, and an index has none.
mod matrix {
    pub fn configuration(_header: &str) -> Option<&str> {
        None
    }
}

use std::path::PathBuf;

pub use draft::{Draft, Field};
pub use error::{Place, ReadError};
pub use report::{Reading, Report, Warning};

trait Reader {
    fn claims(&self, input: &Input, run: &Run) -> bool;
    fn read(&mut self, input: Input, run: &mut Run) -> Result<(), ReadError>;
    fn finish(&mut self, run: &mut Run) -> Result<(), ReadError>;
}

struct Input {
    name: String,
    alone: bool,
    head: Vec<u8>,
}

impl Input {
    fn extension(&self) -> String {
        self.name.rsplit('.').next().unwrap_or_default().to_owned()
    }

    #[allow(clippy::unnecessary_wraps, reason = "as the adapters have it")]
    fn into_bytes(self) -> Result<Vec<u8>, ReadError> {
        Ok(self.head)
    }
}

#[derive(Default)]
struct Run<'a> {
    settings: Settings,
    files: &'a [(String, PathBuf)],
    sink: Sink,
    report: Report,
}

#[derive(Default)]
struct Settings {
    distribution: Option<String>,
}

#[derive(Default)]
struct Sink(Vec<Draft>);

impl Sink {
    #[allow(clippy::unnecessary_wraps, reason = "as the adapters have it")]
    fn record(&mut self, draft: Draft) -> Result<(), ReadError> {
        self.0.push(draft);
        Ok(())
    }
}

/// Reads an index of that name, in a source that has those other files too.
pub fn read_index(
    name: &str,
    bytes: &[u8],
    others: &[&str],
) -> Result<(Vec<Draft>, Report), ReadError> {
    let files: Vec<_> = others.iter().map(|name| ((*name).to_owned(), PathBuf::new())).collect();
    let mut run = Run { files: &files, ..Run::default() };
    for mut reader in jedmics::readers() {
        let input = Input { name: name.to_owned(), alone: false, head: bytes.to_vec() };
        if reader.claims(&input, &run) {
            reader.read(input, &mut run)?;
            reader.finish(&mut run)?;
        }
    }
    Ok((run.sink.0, run.report))
}
