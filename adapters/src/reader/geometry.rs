//! PML documents. Each gives a record for its part, and the entities that its owner publishes.

use std::path::Path;

use pdml_geometry::{About, Document, is_pml};
use pdml_toolkit::marking::Marking;
use pdml_toolkit::wording::counted;

use super::error::quoted;
use super::table::marking;
use super::{Draft, Input, Place, ReadError, Reader, Reading, Run};
use crate::settings;

pub(crate) const KIND: &str = "geometric model";
const MOST_FAULTS_LISTED: usize = 20;

pub struct GeometryReader;

/// What an owner publishes of a model. The rest goes no further than the reader.
pub struct Model {
    pub path: String,
    pub document: Document,
    pub is_partial: bool,
}

impl Model {
    /// As it states it, or else its file's name.
    pub(crate) fn part_number(&self) -> String {
        let stem =
            || Path::new(&self.path).file_stem().unwrap_or_default().to_string_lossy().into();
        self.document.about().part.unwrap_or_else(stem)
    }

    /// Its record in `linked-geometry`.
    pub(crate) fn draft(&self) -> Draft {
        let about = self.document.about();
        let text = |value: &Option<String>| value.clone().unwrap_or_default();
        let fields = [
            ("part_number", &*self.part_number()),
            ("path", &self.path),
            ("cage_code", &text(&about.cage)),
            ("part_name", &text(&about.name)),
            ("nsn", &text(&about.nsn)),
            ("length_unit", &text(&about.units)),
            ("published", if self.is_partial { "some entities" } else { "all" }),
            ("distribution", &distribution(&about)),
        ];
        Draft::of("linked-geometry", "model", &fields)
    }
}

fn distribution(about: &About) -> String {
    let control = about.export_controlled.as_deref().map(|value| {
        if Marking::of_property("export control", value).is_public() {
            pdml_toolkit::marking::NOT_CONTROLLED.to_owned()
        } else {
            "export controlled".to_owned()
        }
    });
    let statement = about.distribution.as_deref().map(marking).filter(|it| !it.is_empty());
    statement.into_iter().chain(control).collect::<Vec<_>>().join("; ")
}

impl Reader for GeometryReader {
    fn claims(&self, input: &Input, _: &Run) -> bool {
        let extension = input.extension();
        // Other languages have that ending too, but are not XML. This one is told what it lacks.
        let is_meant = extension == "pml" && input.head.trim_ascii_start().starts_with(b"<");
        is_meant
            || (input.alone || matches!(extension.as_str(), "pml" | "xml")) && is_pml(&input.head)
    }

    /// Links name a model by its path, so each of two equal files must be there.
    fn passes_over_copies(&self) -> bool {
        false
    }

    fn read(&mut self, input: Input, run: &mut Run) -> Result<(), ReadError> {
        let place = Place::file(&input.name);
        let whole = match Document::read(&input.into_bytes()?) {
            Ok(whole) => whole.at_path(&place.file),
            Err(fault) => {
                run.report.leave_out(place, fault.to_string());
                return Ok(());
            }
        };
        let faults = whole.faults();
        for fault in faults.iter().take(MOST_FAULTS_LISTED) {
            run.report.warn(place.clone(), fault.to_string());
        }
        if faults.len() > MOST_FAULTS_LISTED {
            let more = counted(faults.len() - MOST_FAULTS_LISTED, "more fault");
            run.report.warn(place.clone(), format!("{more}; `pdml geometry check` lists them"));
        }

        let (document, why) = published(&whole, &place, run);
        let (given, all) = (document.entities().len(), whole.entities().len());
        let extent = match given {
            0 => "none".to_owned(),
            _ if given == all => "all".to_owned(),
            _ => given.to_string(),
        };
        let format = format!("PML; of its {all} entities it publishes {extent}, {why}");
        let model = Model { path: place.file.clone(), document, is_partial: given < all };
        run.report.read.push(Reading { place, kind: KIND, format, rows: 1, ..Reading::default() });
        run.sink.model(model)
    }

    fn finish(&mut self, run: &mut Run) -> Result<(), ReadError> {
        let models = || run.report.read.iter().filter(|reading| reading.kind == KIND);
        let idle = (run.settings.models.iter())
            .filter(|entry| run.files.len() > 1 && models().all(|it| !entry.names(&it.place.file)));
        for entry in idle.collect::<Vec<_>>() {
            let cause = format!(
                "the [[model]] with file = \"{}\" matches no model. Check its spelling, and give \
                 its path from the top of the site",
                entry.file
            );
            run.report.warn(Place::file(settings::FILE_NAME), cause);
        }
        Ok(())
    }
}

/// With the reason. Where the document and `site.toml` both speak, an entity needs the word of both.
fn published(whole: &Document, place: &Place, run: &mut Run) -> (Document, &'static str) {
    let (own, settings) = (whole.public(), run.settings);
    let nothing = || own.extract(&[] as &[&str]);
    match settings.models.iter().rfind(|entry| entry.names(&place.file)) {
        Some(entry) if !entry.publishes_all() => {
            for id in entry.publish.iter().filter(|id| !own.has(id)) {
                let fault = if whole.has(id) {
                    "the document itself does not publish".to_owned()
                } else {
                    format!("is not in it{}", whole.near(id))
                };
                let cause = format!("site.toml publishes {}, which {fault}", quoted(id));
                run.report.warn(place.clone(), cause);
            }
            (own.extract(&entry.publish), "as site.toml says")
        }
        _ if whole.published().is_some() => (own, "as it says itself"),
        Some(_) => (own, "as site.toml says"),
        // So a file that is renamed or copied does not come out whole.
        None if !settings.models.is_empty() => (nothing(), "since no [[model]] names it"),
        None if settings.withhold.files => (nothing(), "since site.toml withholds files"),
        None => (own, "since neither it nor a [[model]] in site.toml names any"),
    }
}
