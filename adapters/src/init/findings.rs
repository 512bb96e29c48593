//! What became of each file and sheet of a source.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use pdml_toolkit::Views;
use pdml_toolkit::binding::xml;

use crate::reader::table::{Column, Kind};
use crate::reader::{Draft, Place, ReadError, Reading, Report, Sink, Warning};
use crate::settings::{ColumnChoice, Settings, TableSettings};

pub struct Findings {
    pub files: Vec<(String, PathBuf)>,
    /// By file; a workbook's sheets by name.
    pub tables: Vec<Finding>,
    pub passed_over: Vec<Place>,
}

pub struct Finding {
    pub place: Place,
    pub outcome: Outcome,
    pub warnings: Vec<Warning>,
    /// The row that seems to be the header, and its cells, where the outcome does not give them.
    pub header: Option<(usize, Vec<String>)>,
}

pub enum Outcome {
    Read(Reading),
    /// The rest of the source is served without it.
    LeftOut(Warning),
    /// It keeps the whole source from being served.
    Stops(Warning),
    /// Only its warnings tell, as of a copy.
    Other,
}

impl Outcome {
    pub fn is_fault(&self) -> bool {
        matches!(self, Self::LeftOut(_) | Self::Stops(_))
    }

    /// A list's parent may come from its title or its name, which a reading shows as a column.
    fn leaves_headers_open(&self) -> bool {
        self.is_fault() || matches!(self, Self::Read(it) if it.kind == Kind::Structure.name())
    }
}

impl Findings {
    pub fn of(source: &Path, views: &Views) -> Result<Self, ReadError> {
        let sink = &mut Discard { views, warnings: BTreeMap::new() };
        let (mut report, alone) = (Report::default(), !source.is_dir());
        let files = report.files_of(source)?;
        if alone && !source.is_file() {
            let name = source.display().to_string();
            return Err(ReadError::unreadable(&name, "it is no file or folder", "Save it as one"));
        }
        let faults = report.survey(&files, alone, sink);
        let mut tables = BTreeMap::new();
        for reading in report.read {
            let finding = entry(&mut tables, &reading.place);
            finding.outcome = Outcome::Read(reading);
        }
        for fault in faults {
            let finding = entry(&mut tables, &fault.place);
            finding.outcome = Outcome::Stops(fault);
        }
        for warning in
            std::mem::take(&mut sink.warnings).into_values().flatten().chain(report.warnings)
        {
            let finding = entry(&mut tables, &warning.place);
            let is_whole = warning.left_out && warning.place.row.is_none();
            match finding.outcome {
                Outcome::Other if is_whole => finding.outcome = Outcome::LeftOut(warning),
                _ => finding.warnings.push(warning),
            }
        }
        let mut tables: Vec<_> = tables.into_values().collect();
        for finding in tables.iter_mut().filter(|finding| finding.outcome.leaves_headers_open()) {
            let file = files.iter().find(|(name, _)| *name == finding.place.file);
            finding.header = file.and_then(|file| header(file, alone, &finding.place, sink));
        }
        let mut passed_over = report.passed_over;
        let unread = || tables.iter().filter(|finding| finding.outcome.is_fault());
        passed_over.retain(|place| unread().all(|finding| finding.place != *place));
        Ok(Self { files, tables, passed_over })
    }
}

type Tables = BTreeMap<(String, Option<String>), Finding>;

fn entry<'a>(tables: &'a mut Tables, place: &Place) -> &'a mut Finding {
    tables.entry((place.file.clone(), place.sheet.clone())).or_insert_with(|| Finding {
        place: Place { row: None, ..place.clone() },
        outcome: Outcome::Other,
        warnings: Vec::new(),
        header: None,
    })
}

/// Reads the table as a kind whose fields are all constants. Nothing is then ambiguous, and every
/// header is reported as ignored, spelt as the table reader will match it.
fn header(
    file: &(String, PathBuf),
    alone: bool,
    place: &Place,
    sink: &mut dyn Sink,
) -> Option<(usize, Vec<String>)> {
    let kind = Kind::FigureTitles;
    let fields = || kind.columns().into_iter();
    let constant = |field| if field == Column::Distribution { "A" } else { "1" }.to_owned();
    let all = TableSettings { file: glob::Pattern::new("**").ok()?, ..TableSettings::default() };
    let mut tables = vec![TableSettings {
        sheet: place.sheet.clone(),
        kind: Some(kind),
        columns: fields().map(|field| (field, ColumnChoice::Header(String::new()))).collect(),
        constants: fields().map(|field| (field, constant(field))).collect(),
        ..all.clone()
    }];
    // Another sheet's fault would end the trial first.
    for _ in 0..MOST_SHEETS {
        let settings = Settings { tables: tables.clone(), ..Settings::default() };
        match Report::trial(file, alone, &settings, sink) {
            Ok(report) => {
                let reading = report.read.into_iter().find(|reading| reading.place == *place)?;
                return Some((reading.header_row?, reading.ignored_columns));
            }
            Err(Place { sheet: Some(other), .. }) if Some(&other) != place.sheet.as_ref() => {
                tables.push(TableSettings { sheet: Some(other), skip: Some(true), ..all.clone() });
            }
            Err(_) => break,
        }
    }
    None
}

/// How many other faulty sheets are stepped over to get at one sheet's header.
const MOST_SHEETS: usize = 20;

/// Keeps no record, but knows a view's document as a site would.
struct Discard<'a> {
    views: &'a Views,
    /// By file, since a file may be read twice.
    warnings: BTreeMap<String, Vec<Warning>>,
}

impl Sink for Discard<'_> {
    fn record(&mut self, _: Draft) -> Result<(), ReadError> {
        Ok(())
    }

    fn document(&mut self, file: &str, bytes: &[u8]) -> Result<Option<usize>, ReadError> {
        let warning = |cause, left_out| Warning { place: Place::file(file), cause, left_out };
        let text = xml::decode(bytes).unwrap_or_else(|_| String::from_utf8_lossy(bytes));
        let (count, warnings) = match xml::root_name(&text).map(|it| self.views.with_root(&it)) {
            Err(fault) => (None, vec![warning(fault.to_string(), true)]),
            Ok(Some(view)) if !view.is_integration() => {
                let document = self.views.read(bytes);
                let document = document.map_err(|faults| ReadError::Other(faults.to_string()))?;
                let warnings = document.warnings().iter().map(|it| warning(it.to_string(), false));
                (Some(document.record_count()), warnings.collect())
            }
            Ok(_) => (None, Vec::new()),
        };
        self.warnings.insert(file.to_owned(), warnings);
        Ok(count)
    }
}
