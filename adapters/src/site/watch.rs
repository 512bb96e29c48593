//! Keeps a site up to date while it is served.

use std::sync::{Arc, PoisonError};
use std::time::{Duration, Instant};

use super::edition::Edition;
use super::live::Repository;
use super::stamp::Stamp;
use super::{Event, Shared, Site, can_be_read_again, damage};
use crate::settings::Settings;

const POLL: Duration = Duration::from_millis(500);
/// How long files must stay as they are before they are read.
const SETTLING: Duration = Duration::from_secs(1);
/// A fault may lie outside the source, such as a full disk or a database that is down.
const RETRY: Duration = Duration::from_secs(10);
/// Looking and trying again take no more than one part in this of the time.
const THRIFT: u32 = 20;

impl Site {
    /// Picks up changed files, refreshes a database's keys and makes the filter of keys, for as long
    /// as the site lives.
    pub fn watch(&self) {
        if !can_be_read_again(self.source()) {
            return;
        }
        let (site, now) = (Arc::downgrade(&self.shared), Instant::now());
        let mut watcher = Watcher {
            seen: None,
            since: now,
            retry: None,
            refreshed: now,
            took: Duration::ZERO,
            pause: POLL,
        };
        std::thread::spawn(move || {
            while let Some(site) = site.upgrade() {
                watcher.poll_files(&site);
                watcher.poll_database(&site);
                site.edition().make_filter();
                drop(site);
                std::thread::sleep(watcher.pause);
            }
        });
    }
}

struct Watcher {
    /// The files at the last look, and since when they have been so.
    seen: Option<Stamp>,
    since: Instant,
    /// When to try again with files that were rejected as they are.
    retry: Option<Instant>,
    /// When the last refresh ended, and how long it took.
    refreshed: Instant,
    took: Duration,
    pause: Duration,
}

impl Watcher {
    fn poll_files(&mut self, site: &Shared) {
        let (began, old) = (Instant::now(), site.edition());
        let stamp = Some(Stamp::of(&site.source, &old.about.beside));
        self.pause = POLL.max(began.elapsed() * THRIFT);
        if stamp != self.seen {
            (self.seen, self.since, self.retry) = (stamp, Instant::now(), None);
        }
        if stamp == old.about.stamp {
            site.note(|state| (state.rejection, state.is_suspended) = (None, false));
        } else if self.since.elapsed() >= SETTLING && self.retry.is_none_or(|retry| retry <= began)
        {
            let outcome = site.reload(stamp);
            // What went wrong with files that were still being written is no fault yet.
            if outcome.is_err() && stamp == Some(Stamp::of(&site.source, &old.about.beside)) {
                let terms = Settings::for_source(&site.source).map(|it| it.terms().digest());
                site.note(|state| {
                    state.rejection = outcome.err();
                    if let Ok(terms) = terms {
                        state.is_suspended = terms.is_some() && terms != old.about.terms;
                    }
                });
                self.retry = Some(Instant::now() + RETRY.max(began.elapsed() * THRIFT));
            }
        }
    }

    fn poll_database(&mut self, site: &Shared) {
        let edition = site.edition();
        let Some(live) = &edition.live else { return };
        let usual = live.repository.database.settings.refresh;
        let is_stale = site.state().staleness.is_some();
        let interval = if is_stale { usual.min(RETRY.max(self.took * THRIFT)) } else { usual };
        if self.refreshed.elapsed() >= interval {
            // A failure is told, and the keys in service stay.
            let began = Instant::now();
            let _ = site.refresh();
            (self.refreshed, self.took) = (Instant::now(), began.elapsed());
        }
    }
}

impl Shared {
    fn reload(&self, stamp: Option<Stamp>) -> Result<(), String> {
        let _reading = self.reading.lock().unwrap_or_else(PoisonError::into_inner);
        let (source, views, old) = (&self.source, &self.views, self.edition());
        let new = match Repository::of(source).map_err(|error| error.to_string())? {
            Some(repository) => repository.read(source, views, stamp).map_err(|it| it.to_string()),
            None => Edition::of_files(source, views).map_err(|error| error.to_string()),
        }?;
        if new.about.stamp.is_none() {
            return Ok(());
        }
        if new.live.is_none()
            && let Some(fault) = damage::find(source, &old.about, &new.about)
        {
            return Err(fault);
        }
        let new = Arc::new(new);
        self.note(|state| {
            (state.edition, state.is_suspended) = (Arc::clone(&new), false);
            (state.rejection, state.staleness, state.outage) = (None, None, None);
        });
        // Standard error may go to a file of the source, which telling would change again.
        if new.index.edition() != old.index.edition()
            || !new.about.models.is_same(&old.about.models)
            || new.about.report.warnings != old.about.report.warnings
        {
            (self.tell)(Event::Changed(&new.about.report));
        }
        if let Some(cache) = &self.cache {
            new.keep(source, views, cache);
        }
        Ok(())
    }
}
