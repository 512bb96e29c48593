//! Takes what the readers give, and puts it in the index as view records.

use std::collections::BTreeSet;
use std::sync::Arc;

use pdml_toolkit::access::lineage::tree_faults;
use pdml_toolkit::access::topics::Inspector;
use pdml_toolkit::binding::{Record, xml};
use pdml_toolkit::{Fault, View, Views};

use super::models::Models;
use super::record;
use super::release::Release;
use crate::index::{Index, Loader};
use crate::reader::{Draft, Entry, Model, Place, ReadError, Report, Sink, Warning};

pub struct Intake<'a> {
    views: &'a Views,
    release: Release,
    loader: Loader,
    /// That of entries, once there has been one.
    catalogue_view: Option<Arc<View>>,
    warnings: Vec<Warning>,
    lacks: BTreeSet<String>,
    pub(super) models: Models,
}

impl<'a> Intake<'a> {
    pub fn new(views: &'a Views, release: Release, loader: Loader) -> Self {
        Self {
            views,
            release,
            loader,
            catalogue_view: None,
            warnings: Vec::new(),
            lacks: BTreeSet::new(),
            models: Models::default(),
        }
    }

    /// Where a file was left out, the cause that is known here replaces the reader's general one.
    pub fn add_warnings_to(&mut self, warnings: &mut Vec<Warning>) {
        for own in self.warnings.drain(..) {
            if own.left_out {
                warnings.retain(|warning| warning.place != own.place);
            }
            warnings.push(own);
        }
    }

    /// What the documents say that they lack.
    pub fn lacks(&self) -> Option<String> {
        let lacks: Vec<&str> = self.lacks.iter().map(String::as_str).collect();
        (!lacks.is_empty()).then(|| lacks.join(" "))
    }

    pub fn loader(&mut self) -> &mut Loader {
        &mut self.loader
    }

    /// The index of what is served. The report is told what is not.
    pub fn finish(self, report: &mut Report) -> Result<Index, ReadError> {
        Ok(self.into_loader(report)?.finish()?)
    }

    /// As [`Self::finish`], for an index that is to hold more than the records.
    pub fn into_loader(mut self, report: &mut Report) -> Result<Loader, ReadError> {
        for (view, record) in self.release.finish(report) {
            self.loader.add(&view, &record)?;
        }
        for (number, fault) in tree_faults(std::mem::take(&mut self.loader.descents)) {
            let cause = format!("{fault} It is served, marked so. Mend its parent in the source");
            report.warn(
                Place::file(&format!("document {number}")),
                cause.replace(char::is_control, "?"),
            );
        }
        Ok(self.loader)
    }

    fn add(&mut self, file: &str, view: &Arc<View>, record: Record) -> Result<(), ReadError> {
        let Some(record) = self.release.take(file, view, record)? else { return Ok(()) };
        Ok(self.loader.add(view, &record)?)
    }

    fn warn(&mut self, file: &str, cause: String, left_out: bool) {
        self.warnings.push(Warning { place: Place::file(file), cause, left_out });
    }
}

impl Sink for Intake<'_> {
    fn lack(&mut self, what: &str) {
        self.lacks.insert(what.to_owned());
    }

    fn record(&mut self, draft: Draft) -> Result<(), ReadError> {
        let name = draft.view;
        let view = view_named(self.views, name)?;
        self.add(name, view, checked(view, draft)?)
    }

    /// A model shares the fate and the marking of its record.
    fn model(&mut self, model: Model) -> Result<(), ReadError> {
        let (draft, is_empty) = (model.draft(), model.document.entities().is_empty());
        let view = view_named(self.views, draft.view)?;
        let record = checked(view, draft)?;
        let released =
            if is_empty { None } else { self.release.take(&model.path, view, record)? };
        let has = |record: &Record, field: &str| {
            let fields = &view.binding().schema().entity(record.entity).attributes;
            fields.iter().zip(&record.values).any(|(own, it)| own.name == field && !it.is_absent())
        };
        let Some(record) = released.filter(|it| has(it, "path") && has(it, "part_number")) else {
            self.models.withhold(&model.path);
            return Ok(());
        };
        let marking = Inspector::new(self.views).gist(view, &record).marking;
        self.models.serve(model, marking, |field| has(&record, field));
        Ok(self.loader.add(view, &record)?)
    }

    fn entry(&mut self, entry: Entry) -> Result<(), ReadError> {
        let view = match &mut self.catalogue_view {
            Some(view) => view,
            none => none.insert(Arc::clone(view_named(self.views, Entry::VIEW)?)),
        };
        if let Some(statement) = self.release.mere_statement()
            && self.loader.add_entry(view, entry, statement)?
        {
            return Ok(());
        }
        match self.release.take(Entry::VIEW, view, checked(view, entry.draft())?)? {
            Some(record) => Ok(self.loader.add_released(view, entry.kind, &record)?),
            None => Ok(()),
        }
    }

    fn document(&mut self, file: &str, bytes: &[u8]) -> Result<Option<usize>, ReadError> {
        let root = match root_of(bytes) {
            Ok(root) => root,
            Err(fault) => {
                self.warn(file, fault.to_string(), true);
                return Ok(None);
            }
        };
        let views = self.views;
        let Some(view) = views.with_root(&root) else { return Ok(None) };
        if view.is_integration() {
            let cause = "this is an Integration Schema document, and sites exchange only views. \
                         Make one of it with `pdml convert`";
            self.warn(file, cause.to_owned(), true);
            return Ok(None);
        }
        let document = views.read(bytes).map_err(|faults| {
            ReadError::Other(faults.in_file(&Place::file(file).to_string()).to_string())
        })?;
        for warning in document.warnings() {
            self.warn(file, warning.to_string(), false);
        }
        if let Some(lack) = document.incomplete() {
            self.warn(file, format!("it says that it is incomplete: {lack}"), false);
            if self.release.serves(view) {
                // Its own words may tell of what is withheld.
                let general = "A document of this site says that it is incomplete.";
                self.lack(if self.release.withholds() { general } else { lack });
            }
        }
        if !self.release.withholds() {
            self.loader.enter(view);
        }
        let count = document.record_count();
        for record in document.into_content().records {
            self.add(file, view, record)?;
        }
        Ok(Some(count))
    }
}

fn view_named<'a>(views: &'a Views, name: &str) -> Result<&'a Arc<View>, ReadError> {
    let view = views.all().find(|view| view.name() == name);
    view.ok_or_else(|| misfit(name, "there is no such view"))
}

fn checked(view: &View, draft: Draft) -> Result<Record, ReadError> {
    record::from_draft(view, draft).map_err(|cause| misfit(view.name(), &cause))
}

fn misfit(view: &str, cause: &str) -> ReadError {
    ReadError::Other(format!("a reader made a record that does not fit {view}: {cause}"))
}

/// A view's document in the wrong encoding is still known by its root, and refused as such.
fn root_of(bytes: &[u8]) -> Result<String, Fault> {
    match xml::decode(bytes) {
        Ok(text) => xml::root_name(&text),
        Err(fault) => xml::root_name(&String::from_utf8_lossy(bytes)).map_err(|_| fault),
    }
}
