//! A site: a file, a folder or a database, read and indexed.

mod damage;
mod edition;
mod filter;
mod intake;
mod live;
mod models;
mod record;
mod release;
mod service;
mod stamp;
mod watch;

use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::Instant;

use pdml_toolkit::Views;

use crate::database::DatabaseError;
use crate::index::Cache;
use crate::reader::{ReadError, Report};
use edition::Edition;
use live::Repository;
pub(crate) use models::Models;
pub(crate) use service::Data;
use stamp::Stamp;
#[cfg(test)]
pub(crate) use {intake::Intake, release::Release};

/// Its clones are the same site.
#[derive(Clone)]
pub struct Site {
    shared: Arc<Shared>,
    report: Arc<Report>,
}

/// What a site tells whoever runs it.
pub enum Event<'a> {
    /// Changed files, or changed settings, have been put in service.
    Changed(&'a Report),
    Fault(&'a str),
    /// The last fault has passed.
    Mended,
}

struct Shared {
    source: PathBuf,
    views: Views,
    cache: Option<Cache>,
    tell: Box<dyn Fn(Event) + Send + Sync>,
    state: Mutex<State>,
    /// Held while the source is read. It says when the last reading that went well began.
    reading: Mutex<Instant>,
}

struct State {
    edition: Arc<Edition>,
    /// Why the source, as it is now, is not in service.
    rejection: Option<String>,
    /// Whether the terms in `site.toml` are no longer those of the edition, which must then rest.
    is_suspended: bool,
    /// Why the last refresh of a database's keys failed.
    staleness: Option<String>,
    /// Why the last request to the database failed.
    outage: Option<String>,
}

impl Site {
    /// Reads a file, every file under a folder, or the database that its `site.toml` names.
    /// Nothing is written there.
    pub fn open(path: &Path, views: &Views) -> Result<Self, ReadError> {
        match first_edition(path, views, None)? {
            (_, Some(outage)) => Err(ReadError::Other(outage)),
            (edition, None) => Ok(Self::of(path, views, None, Box::new(|_| {}), edition)),
        }
    }

    /// As [`Self::open`], for a site that is to be served: it takes the kept index of unchanged
    /// files, and a database that is down is a fault which may pass.
    pub fn start(
        path: &Path,
        views: &Views,
        cache: Option<Cache>,
        tell: impl Fn(Event) + Send + Sync + 'static,
    ) -> Result<Self, ReadError> {
        let cache = cache.filter(|_| can_be_read_again(path));
        let (edition, outage) = first_edition(path, views, cache.as_ref())?;
        let site = Self::of(path, views, cache, Box::new(tell), edition);
        site.shared.note(|state| state.staleness = outage);
        Ok(site)
    }

    fn of(
        path: &Path,
        views: &Views,
        cache: Option<Cache>,
        tell: Box<dyn Fn(Event) + Send + Sync>,
        edition: Edition,
    ) -> Self {
        let report = Arc::new(edition.about.report.clone());
        let state = Mutex::new(State {
            edition: Arc::new(edition),
            rejection: None,
            is_suspended: false,
            staleness: None,
            outage: None,
        });
        let (source, views, reading) = (path.to_owned(), views.clone(), Mutex::new(Instant::now()));
        Self { shared: Arc::new(Shared { source, views, cache, tell, state, reading }), report }
    }

    /// What was read at the start, as what, and what was not.
    pub fn report(&self) -> &Report {
        &self.report
    }

    /// The file or folder that the site is read from.
    pub(crate) fn source(&self) -> &Path {
        &self.shared.source
    }

    /// Whether some record offers the file of that name.
    pub(crate) fn offers(&self, name: &str) -> Result<bool, DatabaseError> {
        Ok(self.shared.in_service()?.index.offers(name)?)
    }

    /// What the site's documents say that they lack.
    pub fn incomplete(&self) -> Option<String> {
        self.shared.edition().about.description.incomplete.clone()
    }
}

impl Shared {
    fn state(&self) -> MutexGuard<'_, State> {
        self.state.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn edition(&self) -> Arc<Edition> {
        Arc::clone(&self.state().edition)
    }

    /// Changes the state, and tells of a fault once when it comes and once when it has passed.
    fn note(&self, change: impl FnOnce(&mut State)) {
        let mut state = self.state();
        let before = state.fault();
        change(&mut state);
        let after = state.fault();
        drop(state);
        if after != before {
            (self.tell)(after.as_deref().map_or(Event::Mended, Event::Fault));
        }
    }
}

impl State {
    fn fault(&self) -> Option<String> {
        let rejection = self.rejection.as_ref().map(|cause| {
            let fate = if self.is_suspended {
                "Nothing is served until the new terms in site.toml can be applied"
            } else if self.edition.about.models.serves_any() {
                "The last good records stay in service, but no geometry is given"
            } else {
                "The last good data stays in service"
            };
            format!("{}. {fate}", cause.trim_end_matches('.'))
        });
        let faults: Vec<_> =
            self.outage.clone().or(self.staleness.clone()).into_iter().chain(rejection).collect();
        (!faults.is_empty()).then(|| faults.join(". "))
    }
}

/// Not so a pipe, nor what a shell has opened for us.
fn can_be_read_again(path: &Path) -> bool {
    (path.is_dir() || path.is_file()) && !path.starts_with("/dev/fd") && path != "/dev/stdin"
}

/// With the cause, if it stands in for a database that cannot be reached.
fn first_edition(
    source: &Path,
    views: &Views,
    cache: Option<&Cache>,
) -> Result<(Edition, Option<String>), ReadError> {
    let Some(repository) = Repository::of(source)? else {
        if let Some(kept) = cache.and_then(|cache| Edition::kept(source, views, cache)) {
            return Ok((kept, None));
        }
        let edition = Edition::of_files(source, views)?;
        if let Some(cache) = cache {
            edition.keep(source, views, cache);
        }
        return Ok((edition, None));
    };
    let stamp = Some(Stamp::of(source, &[]));
    // The drivers cannot wait on a thread that runs tasks, as the caller's may.
    let read =
        std::thread::scope(|scope| scope.spawn(|| repository.read(source, views, stamp)).join());
    match read.unwrap_or_else(|panic| std::panic::resume_unwind(panic)) {
        Ok(edition) => Ok((edition, None)),
        Err(DatabaseError::Unavailable(cause)) => {
            Ok((repository.unreached(source, views, stamp)?, Some(cause)))
        }
        Err(DatabaseError::Refused(cause)) => Err(ReadError::Other(cause)),
    }
}
