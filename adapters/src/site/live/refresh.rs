//! Reads all of a database's rows into an index.

use std::cell::Cell;
use std::path::Path;
use std::sync::Arc;

use pdml_toolkit::Views;

use super::{Live, Repository};
use crate::database::{DatabaseError, Plan, Row};
use crate::index::{Index, IndexError, Loader, Origin};
use crate::reader::{Batches, Draft, ReadError, Report, Sink};
use crate::site::damage::Wholeness;
use crate::site::edition::{About, Edition, describe};
use crate::site::intake::Intake;
use crate::site::release::Release;
use crate::site::stamp::Stamp;

impl Repository {
    /// `stamp` is that of the settings which it was made from.
    pub fn read(
        self: &Arc<Self>,
        source: &Path,
        views: &Views,
        stamp: Option<Stamp>,
    ) -> Result<Edition, DatabaseError> {
        let (release, marking) = (Release::of_rows(&self.terms, views)?, &self.terms.distribution);
        let mut intake = Intake::new(views, release, Loader::new(source, views)?);
        let mut report = Report::default();
        let settings = &self.database.settings;
        let plans = self.database.read(settings.refresh_timeout, |session| {
            let plans = settings.queries.iter().map(|query| Plan::of(query, session, &mut intake));
            let mut plans = plans.collect::<Result<Vec<_>, _>>()?;
            for (query, plan) in plans.iter_mut().enumerate() {
                let (mut batches, mut rows) = (plan.batches(marking.as_deref()), Vec::new());
                session.all_rows(plan, &mut |row| {
                    rows.push(row);
                    if rows.len() == Batches::SIZE {
                        enter(&std::mem::take(&mut rows), query, plan, &mut batches, &mut intake)?;
                    }
                    Ok(())
                })?;
                enter(&rows, query, plan, &mut batches, &mut intake)?;
                plan.rows = batches.finish(&mut report);
            }
            Ok(plans)
        })?;
        let index = intake.finish(&mut report)?;
        Ok(self.edition(source, index, report, plans, stamp))
    }

    /// Stands in until the database can be reached. It answers no request.
    pub fn unreached(
        self: &Arc<Self>,
        source: &Path,
        views: &Views,
        stamp: Option<Stamp>,
    ) -> Result<Edition, IndexError> {
        let index = Loader::in_memory(views)?.finish()?;
        let mut edition = self.edition(source, index, Report::default(), Vec::new(), stamp);
        edition.about.description.records = None;
        Ok(edition)
    }

    fn edition(
        self: &Arc<Self>,
        source: &Path,
        index: Index,
        report: Report,
        plans: Vec<Plan>,
        stamp: Option<Stamp>,
    ) -> Edition {
        let report = Report { description: self.description.clone(), ..report };
        let about = About {
            description: describe(&index, &report),
            wholeness: Wholeness::of(source, &report),
            report,
            models: crate::site::Models::default(),
            beside: Vec::new(),
            terms: self.terms.digest(),
            stamp,
        };
        Edition::new(index, about, Some(Live { repository: Arc::clone(self), plans }))
    }
}

fn enter(
    rows: &[Row],
    query: usize,
    plan: &Plan,
    batches: &mut Batches,
    intake: &mut Intake,
) -> Result<(), ReadError> {
    for row in rows {
        for column in plan.keys.iter().filter(|column| !row[column.at].is_empty()) {
            let value = &row[column.at];
            for key in column.keys_of(value) {
                intake.loader().spell(&key, (query, column.at), value)?;
            }
        }
    }
    // A row's records are made before the next row is taken.
    let anchor = Cell::new(None);
    let rows = rows.iter().inspect(|row: &&Row| {
        anchor.set(plan.anchor_of(row).map(|at| ((query, at), row[at].clone())));
    });
    batches.read(rows, &mut Anchored { intake, anchor: &anchor }).map(drop)
}

/// Notes for each record where its row is.
struct Anchored<'a, 'b> {
    intake: &'a mut Intake<'b>,
    anchor: &'a Cell<Option<(Origin, String)>>,
}

impl Sink for Anchored<'_, '_> {
    fn record(&mut self, draft: Draft) -> Result<(), ReadError> {
        self.intake.record(draft)?;
        let anchor = self.anchor.take();
        if let Some((origin, value)) = &anchor {
            self.intake.loader().anchor(*origin, value)?;
        }
        self.anchor.set(anchor);
        Ok(())
    }

    fn document(&mut self, file: &str, bytes: &[u8]) -> Result<Option<usize>, ReadError> {
        self.intake.document(file, bytes)
    }
}
