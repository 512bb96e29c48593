//! The STEP files of a source, joined where they refer to each other.

use std::collections::{BTreeMap, BTreeSet, HashMap};
use std::ops::Range;
use std::path::{Path, PathBuf};

use encoding_rs::{UTF_8, WINDOWS_1252};
use pdml_toolkit::part21::{self, Exchange};

use super::entities::{self, Entities, plain};
use super::marking::Marking;
use super::model::{Model, Part};
use super::references::{Finder, base_name, is_step_name};
use crate::reader::{Input, Place, ReadError, Reading, Run};

pub struct File {
    pub name: String,
    /// Unknown for a pipe.
    pub size: Option<u64>,
    pub parts: Range<usize>,
    pub marking: Marking,
    /// Its position in the report.
    pub reading: usize,
}

#[derive(Default)]
pub struct Set {
    pub files: Vec<File>,
    pub parts: Vec<Part>,
    /// For a part that refers to other STEP files, the part that it is in each of them.
    pub links: BTreeMap<usize, Vec<usize>>,
    /// The other files that were found: by a part, its document and the file's place in that.
    pub attached: HashMap<[usize; 3], (String, PathBuf)>,
    /// Each file that was opened, with its position if it has parts.
    opened: HashMap<String, Option<usize>>,
}

impl Set {
    pub(super) fn add(&mut self, input: Input, run: &mut Run) -> Result<Option<usize>, ReadError> {
        let (name, place) = (input.name.clone(), Place::file(&input.name));
        self.opened.insert(name.clone(), None);
        if !part21::begins(&input.head) {
            let cause = "this is not a STEP file, which is plain text that begins with \
                         ISO-10303-21. Unpack it if it is compressed, and save it as UTF-8 if it \
                         is UTF-16";
            run.report.leave_out(place, cause);
            return Ok(None);
        }
        let size = input.path.metadata().ok().filter(std::fs::Metadata::is_file).map(|it| it.len());
        let alone = input.alone;
        let chosen = run.settings.table(&name, None).encoding;
        let exchange =
            part21::read(input.into_reader(), chosen, entities::is_wanted).map_err(|fault| {
                let cause = format!("at line {}, {}", fault.line, fault.cause);
                ReadError::unreadable(&name, cause, "Copy or export the file again")
            })?;

        let (file, first, default) =
            (self.files.len(), self.parts.len(), Marking::of_file(&name, run));
        let model =
            Model::new(Entities(&exchange), place.clone(), &mut self.parts, &mut run.report);
        let marking = model.read(file, &default);
        if self.parts.len() == first {
            if alone {
                run.report.leave_out(place, "this STEP file has no PRODUCT, so it names no part");
            } else {
                run.report.passed_over.push(place);
            }
            return Ok(None);
        }
        if chosen.is_none() && ![UTF_8, WINDOWS_1252].contains(&exchange.encoding) {
            let cause = format!(
                "its names were guessed to be in {}. If they look wrong, set `encoding` for it in \
                 site.toml",
                exchange.encoding.name()
            );
            run.report.warn(place.clone(), cause);
        }
        let (parts, reading) = (first..self.parts.len(), run.report.read.len());
        let format = format_of(&exchange);
        run.report.read.push(Reading { place, kind: "STEP model", format, ..Reading::default() });
        self.opened.insert(name.clone(), Some(file));
        self.files.push(File { name, size, parts, marking, reading });
        Ok(Some(file))
    }

    /// Reads the files that parts refer to, and those that these refer to.
    pub(super) fn follow_references(
        &mut self,
        finder: &Finder,
        run: &mut Run,
    ) -> Result<(), ReadError> {
        let mut named = BTreeSet::new();
        let mut part = 0;
        while part < self.parts.len() {
            let from = self.files[self.parts[part].file].name.clone();
            for (position, document) in self.parts[part].documents.clone().iter().enumerate() {
                let place = Place::file(&from).at_row(document.line);
                for (index, names) in document.files.iter().enumerate() {
                    let step_name = names.iter().find(|name| is_step_name(name));
                    let found = (finder.find(&from, names))
                        .filter(|(name, _)| run.settings.table(name, None).skip != Some(true));
                    match found {
                        Some((name, path)) if is_step_name(&name) => {
                            self.link(part, name, &path, &place, run)?;
                        }
                        Some(file) => _ = self.attached.insert([part, position, index], file),
                        None if named.insert((from.clone(), names.clone())) => {
                            let name = base_name(step_name.unwrap_or(&names[0]));
                            let cause = format!(
                                "{:?} refers to the file {name:?}, which is missing or skipped. \
                                 Put it beside this one",
                                self.parts[part].number
                            );
                            // Only a STEP file may hold more of the structure.
                            match step_name {
                                Some(_) => {
                                    run.report.leave_out(place.clone(), cause);
                                    run.sink.lack("A STEP file that another refers to is missing.");
                                }
                                None => run.report.warn(place.clone(), cause),
                            }
                        }
                        None => {}
                    }
                }
            }
            part += 1;
        }
        Ok(())
    }

    /// In the other file, a part is the top product with its id, any with its id, or the only top.
    fn link(
        &mut self,
        part: usize,
        name: String,
        path: &Path,
        place: &Place,
        run: &mut Run,
    ) -> Result<(), ReadError> {
        let file = match self.opened.get(&name) {
            Some(known) => *known,
            None => self.add(Input::open(name, path, false)?, run)?,
        };
        let own = &self.parts[part];
        let Some(file) = file.filter(|&file| file != own.file) else { return Ok(()) };
        let File { parts, name, .. } = &self.files[file];
        let same =
            (parts.clone().filter(|&other| self.parts[other].id == own.id)).min_by_key(|&other| {
                (self.parts[other].version != own.version, !self.parts[other].is_top)
            });
        let tops: Vec<_> = parts.clone().filter(|&other| self.parts[other].is_top).collect();
        if let Some(other) = same.or_else(|| tops.first().copied().filter(|_| tops.len() == 1)) {
            let version = &self.parts[other].version;
            if same.is_some()
                && ![version, &own.version].contains(&&String::new())
                && *version != own.version
            {
                let cause = format!(
                    "{:?} is version {:?} here, but {name:?} holds version {version:?}",
                    own.number, own.version
                );
                run.report.warn(place.clone(), cause);
            }
            self.links.entry(part).or_default().push(other);
        } else {
            let cause = format!(
                "{:?} refers to {name:?}, which has no product with that id and no single top \
                 product, so the two were not joined",
                own.number
            );
            run.report.leave_out(place.clone(), cause);
        }
        Ok(())
    }

    /// A part and all that it is in other files, the nearest first.
    pub fn selves(&self, part: usize) -> Vec<usize> {
        let (mut selves, mut seen, mut next) = (vec![part], BTreeSet::from([part]), 0);
        while let Some(one) = selves.get(next) {
            let others = self.links.get(one).into_iter().flatten().copied();
            selves.extend(others.filter(|&other| seen.insert(other)));
            next += 1;
        }
        selves
    }
}

fn format_of(exchange: &Exchange) -> String {
    let schema = exchange.schemas.first().map(|it| plain(it).to_uppercase()).unwrap_or_default();
    let schema = schema.split([' ', '{']).next().unwrap_or_default();
    let protocols = [
        ("CONFIG", "AP203"),
        ("AP203", "AP203"),
        ("AUTOMOTIVE_DESIGN", "AP214"),
        ("AP214", "AP214"),
        ("AP242", "AP242"),
    ];
    let protocol = protocols.into_iter().find(|(start, _)| schema.starts_with(start));
    let words = ["STEP", protocol.map_or(schema, |protocol| protocol.1)].join(" ");
    match exchange.encoding {
        encoding if encoding == UTF_8 => words.trim().to_owned(),
        encoding => format!("{}, names in {}", words.trim(), encoding.name()),
    }
}
