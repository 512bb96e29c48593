//! Readers turn a repository into view records.

mod batches;
mod copies;
mod document;
mod draft;
pub(crate) mod drawings;
mod entry;
mod error;
pub(crate) mod folder;
mod geometry;
mod input;
mod jedmics;
pub(crate) mod library;
mod publog;
mod report;
mod s1000d;
mod sqlite;
mod step;
mod survey;
pub(crate) mod table;

use std::path::{Path, PathBuf};

pub(crate) use batches::Batches;
pub use draft::{Draft, Field};
pub use entry::Entry;
pub(crate) use entry::EntryKind;
pub use error::{Place, ReadError};
pub use geometry::Model;
pub use library::read_every_table_as_a_family;
pub use report::{Reading, Report, Warning};

use crate::settings::{self, Settings};
pub(crate) use input::HEAD;
use input::Input;

/// How the warning begins that a file adds nothing.
pub(crate) const COPY: &str = "this is a copy of";

/// Where records go. After an error, what it has received is incomplete and must be thrown away.
pub trait Sink {
    fn record(&mut self, draft: Draft) -> Result<(), ReadError>;

    fn entry(&mut self, entry: Entry) -> Result<(), ReadError> {
        self.record(entry.draft())
    }

    fn model(&mut self, model: Model) -> Result<(), ReadError> {
        self.record(model.draft())
    }

    /// Takes an XML file, and says how many records it held, or `None` if it is not a view's.
    fn document(&mut self, file: &str, bytes: &[u8]) -> Result<Option<usize>, ReadError>;

    /// Learns that the records are incomplete. The words go to every reader, so they name no data.
    fn lack(&mut self, _what: &str) {}
}

/// One kind of file.
trait Reader {
    /// Whether the file is of this kind, by its name and first bytes.
    fn claims(&self, input: &Input, run: &Run) -> bool;

    fn read(&mut self, input: Input, run: &mut Run) -> Result<(), ReadError>;

    fn passes_over_copies(&self) -> bool {
        true
    }

    /// Called after the last file, for what depends on other files.
    fn finish(&mut self, _run: &mut Run) -> Result<(), ReadError> {
        Ok(())
    }
}

/// One reading of a source.
struct Run<'a> {
    settings: &'a Settings,
    /// Every file of the source, by its name there, whether or not it is read.
    files: &'a [(String, PathBuf)],
    sink: &'a mut dyn Sink,
    report: Report,
}

/// The first that claims a file reads it.
fn readers() -> Vec<Box<dyn Reader>> {
    let general: Vec<Box<dyn Reader>> = vec![
        Box::new(sqlite::SqliteReader),
        Box::new(geometry::GeometryReader),
        Box::new(document::DocumentReader),
        Box::new(table::TableReader::default()),
    ];
    let particular = [
        library::readers(),
        step::readers(),
        s1000d::readers(),
        jedmics::readers(),
        publog::readers(),
        drawings::readers(),
    ];
    particular.into_iter().flatten().chain(general).collect()
}

/// Reads a file, or every file under a folder, into `sink`.
pub fn read_source(path: &Path, sink: &mut dyn Sink) -> Result<Report, ReadError> {
    let settings = Settings::for_source(path)?;
    let mut report = Report { description: settings.description.clone(), ..Report::default() };
    let alone = !path.is_dir();
    let files = folder::of_source(path, &mut report)?;
    let mut run = Run { settings: &settings, files: &files, sink, report };

    let mut readers = readers();
    for group in copies::grouped(&files, &settings) {
        let mut originals: Vec<(&str, &Path)> = Vec::new();
        for (name, path) in &group {
            let read_before = run.report.read.len();
            read_file(name, path, alone, &originals, &mut readers, &mut run)?;
            // Not so a side table, which is read last: it means another thing beside another manual.
            if run.report.read.len() > read_before {
                originals.push((name, path));
            }
        }
    }
    for reader in &mut readers {
        reader.finish(&mut run)?;
    }

    let mut report = run.report;
    if !alone {
        warn_of_idle_settings(&settings, &mut report);
    }
    // A table with a header and no rows is an empty repository, not an unreadable one.
    if report.read.is_empty() || report.rows_read() == 0 && report.rows_left_out() > 0 {
        let path = path.display().to_string();
        return Err(ReadError::Nothing { path, warnings: report.warnings });
    }
    Ok(report)
}

fn read_file(
    name: &str,
    path: &Path,
    alone: bool,
    originals: &[(&str, &Path)],
    readers: &mut [Box<dyn Reader>],
    run: &mut Run,
) -> Result<(), ReadError> {
    let place = Place::file(name);
    if run.settings.table(name, None).skip == Some(true) {
        run.report.passed_over.push(place);
        return Ok(());
    }
    if name.to_lowercase().rsplit('/').next() == Some(settings::FILE_NAME) {
        let cause = "settings count only in a file named site.toml at the top of the source's \
                     folder. Move them there, and give the folder as the source";
        if Settings::read(path).is_ok_and(|own| own.terms().digest().is_some()) {
            let fault = "it restricts data, which would be served without that";
            let fix = "Move its settings to the site.toml at the top of the source's folder";
            return Err(ReadError::unreadable(name, fault, fix));
        }
        run.report.leave_out(place, cause);
        return Ok(());
    }
    let input = Input::open(name.to_owned(), path, alone)?;
    let Some(reader) = readers.iter_mut().find(|reader| reader.claims(&input, run)) else {
        run.report.passed_over.push(place);
        return Ok(());
    };
    let is_same = |other: &Path| {
        reader.passes_over_copies() && copies::have_same_bytes(path, other).unwrap_or(false)
    };
    let Some((original, _)) = originals.iter().find(|(_, other)| is_same(other)) else {
        return reader.read(input, run);
    };
    let cause = format!("{COPY} {}, so it adds nothing", Place::file(original));
    run.report.warn(place, cause);
    Ok(())
}

/// A misspelt name would otherwise cost a table its settings, and its marking, in silence.
fn warn_of_idle_settings(settings: &Settings, report: &mut Report) {
    for entry in &settings.tables {
        let mut places = (report.read.iter().map(|reading| &reading.place))
            .chain(&report.passed_over)
            .chain(report.warnings.iter().map(|warning| &warning.place));
        if !places.any(|place| entry.applies_to(&place.file, place.sheet.as_deref())) {
            let sheet = entry.sheet.as_ref().map(|sheet| format!(" and sheet = {sheet:?}"));
            let cause = format!(
                "the [[table]] with file = \"{}\"{} matches nothing. Check its spelling",
                entry.file,
                sheet.unwrap_or_default()
            );
            report.warn(Place::file(settings::FILE_NAME), cause);
        }
    }
}
