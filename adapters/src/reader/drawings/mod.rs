//! Drawings and figures that are known by their file names.
//!
//! This reader claims no file. It takes, at the end, from those that the others have passed over.

mod figures;
mod manuals;
mod pattern;
mod settings;
mod sheets;
mod wording;

use std::collections::HashSet;
use std::path::Path;

pub(crate) use settings::DrawingSettings;

use super::{Input, Place, ReadError, Reader, Reading, Run};
use figures::Figures;
use manuals::Manuals;
use pattern::Values;
use sheets::Sheets;
pub(super) use wording::{strictest, unpadded};

/// What drawings are kept as, with the name of each format.
const FORMATS: [(&str, &str); 14] = [
    ("tif", "TIFF"),
    ("tiff", "TIFF"),
    ("cal", "CALS"),
    ("cals", "CALS"),
    ("c4", "C4"),
    ("mil", "CALS"),
    ("pdf", "PDF"),
    ("png", "PNG"),
    ("jpg", "JPEG"),
    ("jpeg", "JPEG"),
    ("svg", "SVG"),
    ("cgm", "CGM"),
    ("dwg", "DWG"),
    ("dxf", "DXF"),
];

pub(super) fn readers() -> Vec<Box<dyn Reader>> {
    vec![Box::new(DrawingReader)]
}

struct DrawingReader;

/// A file of the source that no other reader wants.
#[derive(Clone, Copy)]
struct Spare<'a> {
    name: &'a str,
    path: &'a Path,
}

impl Reader for DrawingReader {
    fn claims(&self, _: &Input, _: &Run) -> bool {
        false
    }

    fn read(&mut self, input: Input, run: &mut Run) -> Result<(), ReadError> {
        run.report.passed_over.push(Place::file(&input.name));
        Ok(())
    }

    fn finish(&mut self, run: &mut Run) -> Result<(), ReadError> {
        let passed: HashSet<&str> = (run.report.passed_over.iter())
            .filter(|place| place.sheet.is_none())
            .map(|place| place.file.as_str())
            .collect();
        let has_no_data = run.files.iter().all(|(name, _)| passed.contains(name.as_str()));
        let spare: Vec<Spare> = (run.files.iter())
            .filter(|(name, _)| passed.contains(name.as_str()))
            .filter(|(name, _)| run.settings.table(name, None).skip != Some(true))
            .map(|(name, path)| Spare { name, path })
            .collect();
        if spare.iter().all(|file| file.format().is_none()) && run.settings.drawings.is_empty() {
            return Ok(());
        }

        let manuals = Manuals::read_so_far(run)?;
        let mut found = Found {
            manuals: &manuals,
            figures: Figures::default(),
            sheets: Sheets::default(),
            taken: HashSet::new(),
        };
        found.by_patterns(&spare, run);
        found.by_convention(&spare, has_no_data, run);
        run.report.passed_over.retain(|place| !found.taken.contains(place.file.as_str()));
        found.figures.emit(&manuals, run)?;
        found.sheets.emit(run)
    }
}

struct Found<'a> {
    manuals: &'a Manuals,
    figures: Figures,
    sheets: Sheets,
    /// The files that gave a record or a warning.
    taken: HashSet<&'a str>,
}

impl<'a> Found<'a> {
    fn by_patterns(&mut self, spare: &[Spare<'a>], run: &mut Run) {
        for entry in &run.settings.drawings {
            let before = self.taken.len();
            for &file in spare {
                let Some(values) = entry.pattern.values_in(file.name) else { continue };
                if !self.taken.insert(file.name) {
                    continue;
                }
                let marking = entry.distribution.as_deref();
                if values.figure.is_empty() {
                    let cage = if values.cage.is_empty() { &entry.cage } else { values.cage };
                    let how = format!("named as {}", entry.pattern);
                    self.sheets.add(file, &Values { cage, ..values }, &entry.kind, marking, how);
                } else if let Some(manual) = self.manual_of(file, entry.manual.as_deref(), run) {
                    let figure = self.manuals.figure(&manual, values.figure);
                    self.figures.add(manual, figure, file.name, &values, marking);
                }
            }
            if self.taken.len() == before {
                let cause = format!(
                    "the [[drawings]] with pattern = \"{}\" takes no file. Check its spelling",
                    entry.pattern
                );
                run.report.warn(Place::file(crate::settings::FILE_NAME), cause);
            }
        }
    }

    fn by_convention(&mut self, spare: &[Spare<'a>], has_no_data: bool, run: &mut Run) {
        let has_patterns = !run.settings.drawings.is_empty();
        for &file in spare {
            if file.format().is_none() || self.taken.contains(file.name) {
                continue;
            }
            let number = file.stem();
            if let Some(manual) = self.manuals.printed_in(file) {
                let (values, marking) =
                    (Values { number: manual, ..Values::default() }, self.manuals.marking(manual));
                let how = "named as its manual".to_owned();
                self.sheets.add(file, &values, manuals::KIND, Some(&marking), how);
            } else if let Some(label) = figures::label(number)
                && !self.manuals.is_empty()
            {
                if let Some(manual) = self.manual_of(file, None, run) {
                    let figure = self.manuals.figure_starting(&manual, label);
                    self.figures.add(manual, figure, file.name, &Values::default(), None);
                }
            } else if has_patterns {
                let cause = "its name fits no [[drawings]] pattern in site.toml. Rename it, add \
                             a pattern, or give it a [[table]] with skip = true";
                run.report.leave_out(Place::file(file.name), cause);
            } else if has_no_data && figures::label(number).is_some() {
                run.report.leave_out(Place::file(file.name), manuals::advice(&[]));
            } else if has_no_data && number.contains(|c: char| c.is_ascii_digit()) {
                let (values, how) = (Values { number, ..Values::default() }, "named by number");
                self.sheets.add(file, &values, sheets::DRAWING, None, how.to_owned());
            } else if has_no_data {
                let cause = "its name has no digit, so it was not taken for a drawing's number. \
                             If it is one, give site.toml a [[drawings]] with a pattern";
                run.report.leave_out(Place::file(file.name), cause);
            } else {
                continue;
            }
            self.taken.insert(file.name);
        }
    }

    fn manual_of(&self, file: Spare, stated: Option<&str>, run: &mut Run) -> Option<String> {
        match (stated, self.manuals.beside(file.name).as_slice()) {
            (Some(manual), _) | (None, &[manual]) => Some(manual.to_owned()),
            (None, several) => {
                run.report.leave_out(Place::file(file.name), manuals::advice(several));
                None
            }
        }
    }
}

impl<'a> Spare<'a> {
    fn own_name(self) -> &'a str {
        self.name.rsplit('/').next().unwrap_or_default()
    }

    fn stem(self) -> &'a str {
        self.own_name().rsplit_once('.').map_or(self.own_name(), |(stem, _)| stem)
    }

    fn extension(self) -> &'a str {
        self.own_name().rsplit_once('.').map_or("", |(_, extension)| extension)
    }

    /// `None` unless drawings are kept in it.
    fn format(self) -> Option<&'static str> {
        let known = FORMATS.iter().find(|(known, _)| self.extension().eq_ignore_ascii_case(known));
        known.map(|(_, format)| *format)
    }
}

/// What the report says of some files: it names the one, or the folder that holds them all.
fn reading<'a>(names: impl Iterator<Item = &'a str>, kind: &'static str, how: &str) -> Reading {
    let names: Vec<&str> = names.collect();
    let mut common: Vec<&str> = names.first().map_or(Vec::new(), |it| it.split('/').collect());
    for name in &names {
        common.truncate(common.iter().zip(name.split('/')).take_while(|(a, b)| *a == b).count());
    }
    let place = Place::file(&if common.is_empty() { ".".to_owned() } else { common.join("/") });
    let format = format!("{} file{} {how}", names.len(), if names.len() == 1 { "" } else { "s" });
    Reading { place, kind, format, rows: names.len(), ..Reading::default() }
}

impl Reading {
    /// Whether its file was only named, as a picture is, and nothing was read from within.
    pub(crate) fn is_by_name(&self) -> bool {
        self.format.starts_with("1 file ")
    }
}
