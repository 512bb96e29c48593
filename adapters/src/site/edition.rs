//! A site's data as it was read at one time. It is put in service whole, and never changes.

use std::collections::BTreeSet;
use std::path::Path;
use std::sync::{Arc, OnceLock};

use pdml_toolkit::Views;
use pdml_toolkit::protocol::{SiteDescription, VERSION};
use serde::{Deserialize, Serialize};

use super::damage::Wholeness;
use super::filter::Filter;
use super::intake::Intake;
use super::live::Live;
use super::models::Models;
use super::release::Release;
use super::stamp::Stamp;
use crate::index::{Cache, Index, Loader};
use crate::reader::{ReadError, Report, read_source};
use crate::settings::{self, Settings};

pub struct Edition {
    pub index: Index,
    pub about: About,
    /// For a database, whose index serves only to find its rows.
    pub live: Option<Live>,
    pub filter: OnceLock<Option<Arc<Filter>>>,
}

/// What is kept with an index.
#[derive(Serialize, Deserialize)]
pub struct About {
    pub description: SiteDescription,
    pub report: Report,
    pub wholeness: Wholeness,
    pub models: Models,
    /// The other files that were read with a source which is one file.
    pub beside: Vec<String>,
    /// The digest of the terms that it was made under.
    pub terms: Option<String>,
    /// `None` if the files changed while they were read.
    pub stamp: Option<Stamp>,
}

impl Edition {
    pub fn new(index: Index, about: About, live: Option<Live>) -> Self {
        Self { index, about, live, filter: OnceLock::new() }
    }

    pub fn of_files(source: &Path, views: &Views) -> Result<Self, ReadError> {
        let before = Stamp::of(source, &[]);
        before.outlast();
        let settings = Settings::for_source(source)?;
        let terms = settings.terms();
        let mut intake =
            Intake::new(views, Release::of_files(&terms, views)?, Loader::new(source, views)?);
        let mut report = read_source(source, &mut intake).map_err(|mut error| {
            if let ReadError::Nothing { warnings, .. } = &mut error {
                intake.add_warnings_to(warnings);
            }
            error
        })?;
        intake.add_warnings_to(&mut report.warnings);
        let warnings = &report.warnings;
        report.passed_over.retain(|place| warnings.iter().all(|warning| warning.place != *place));

        let (incomplete, models) = (intake.lacks(), std::mem::take(&mut intake.models));
        let loader = intake.into_loader(&mut report)?;
        crate::pdf::index(source, &settings, &loader, &mut report)?;
        let index = loader.finish()?;
        let offered = BTreeSet::from_iter(index.offered()?);
        report.passed_over.retain(|place| place.sheet.is_some() || !offered.contains(&place.file));
        let beside = if source.is_dir() { Vec::new() } else { named_files(&report, &index)? };
        let updated = last_change(source, &report);
        let description = SiteDescription { updated, incomplete, ..describe(&index, &report) };
        let (wholeness, stamp) = (Wholeness::of(source, &report), Stamp::of(source, &beside));
        let stamp = (Stamp::of(source, &[]) == before).then_some(stamp);
        let about =
            About { description, report, wholeness, models, beside, terms: terms.digest(), stamp };
        Ok(Self::new(index, about, None))
    }

    /// The kept edition of a source that has not changed since.
    pub fn kept(source: &Path, views: &Views, cache: &Cache) -> Option<Self> {
        let is_current = |about: &About| about.stamp == Some(Stamp::of(source, &about.beside));
        let (index, about) = cache.find(source, views, is_current)?;
        Some(Self::new(index, about, None))
    }

    pub fn keep(&self, source: &Path, views: &Views, cache: &Cache) {
        if self.live.is_none() && self.about.stamp.is_some() {
            // The site runs as well without: the next start only takes longer.
            let _ = cache.keep(source, views, &self.index, &self.about);
        }
    }
}

pub fn describe(index: &Index, report: &Report) -> SiteDescription {
    SiteDescription {
        protocol: VERSION,
        description: report.description.clone(),
        views: index.views().map(|view| view.name().to_owned()).collect(),
        records: Some(index.record_count() as u64),
        ..SiteDescription::default()
    }
}

fn named_files(report: &Report, index: &Index) -> Result<Vec<String>, ReadError> {
    let places = (report.read.iter().map(|reading| &reading.place))
        .chain(&report.passed_over)
        .chain(report.warnings.iter().map(|warning| &warning.place));
    let names: BTreeSet<_> =
        places.map(|place| place.file.clone()).chain(index.offered()?).collect();
    Ok(names.into_iter().collect())
}

fn last_change(source: &Path, report: &Report) -> Option<String> {
    let changes = report.read.iter().filter_map(|reading| {
        settings::folder_of(source).join(&reading.place.file).metadata().ok()?.modified().ok()
    });
    Some(format!("{:.0}", jiff::Timestamp::try_from(changes.max()?).ok()?))
}
