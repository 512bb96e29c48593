//! What a site answers from. All but the description and the data at hand may block.

use std::sync::{Arc, PoisonError};
use std::time::Instant;

use actix_web::web::Bytes;
use pdml_toolkit::protocol::{SiteDescription, ViewChoice};

use super::edition::Edition;
use super::filter::{Filter, Sent};
use super::live::Live;
use super::{Models, Shared, Site};
use crate::database::DatabaseError;
use crate::index::{Index, Selection};

/// Stands for the cause of a fault, which may quote what is withheld.
const IN_THE_LOG: &str = "The site has a fault. Its log gives the cause";

const FEW_KEYS: usize = 32;
/// An index of so many stays in memory, and has no long answer.
const FEW_RECORDS: usize = 50_000;

/// The data for one request, whatever is put in service meanwhile.
pub struct Data {
    edition: Arc<Edition>,
    excerpt: Option<Index>,
}

impl Data {
    pub fn index(&self) -> &Index {
        self.excerpt.as_ref().unwrap_or(&self.edition.index)
    }

    pub fn models(&self) -> &Models {
        &self.edition.about.models
    }

    pub fn incomplete(&self) -> Option<&str> {
        self.edition.about.description.incomplete.as_deref()
    }

    pub fn filter(&self) -> Option<&Filter> {
        self.edition.filter.get()?.as_deref()
    }

    pub fn filter_bytes(&self) -> Option<Bytes> {
        self.edition.filter.get()?.clone().map(Sent).map(Bytes::from_owner)
    }

    /// Whether its filter shows that nothing is selected.
    pub fn lacks(&self, selection: &Selection) -> bool {
        let (Some(filter), Selection::Keys(keys)) = (self.filter(), selection) else {
            return false;
        };
        !keys.iter().any(|wanted| filter.keys.may_hold((&wanted.key).into()))
    }

    /// Whether it surely has none of the views that are asked for by name.
    pub fn lacks_views(&self, choice: &ViewChoice) -> bool {
        !choice.names.is_empty()
            && self.incomplete().is_none()
            && self.edition.live.as_ref().is_none_or(Live::has_been_reached)
            && !self.index().views().any(|view| choice.wants(view.name()))
    }

    /// Whether the answer takes about as long as handing the work to another thread.
    pub fn is_quick(&self, selection: &Selection) -> bool {
        matches!(selection, Selection::Keys(keys) if keys.len() <= FEW_KEYS)
            && self.edition.live.is_none()
            && self.index().record_count() <= FEW_RECORDS
    }
}

impl Site {
    pub(crate) fn describe(&self) -> SiteDescription {
        let state = self.shared.state();
        let about = &state.edition.about;
        let fault = state.fault();
        if state.is_suspended {
            let (protocol, fault) = (about.description.protocol, Some(IN_THE_LOG.to_owned()));
            return SiteDescription { protocol, fault, ..SiteDescription::default() };
        }
        let is_discreet = about.terms.is_some() || about.models.keeps_any_back();
        let fault = fault.map(|it| if is_discreet { IN_THE_LOG.to_owned() } else { it });
        SiteDescription { fault, ..about.description.clone() }
    }

    /// Whether its files have changed, and the change could not be put in service.
    pub(crate) fn is_out_of_date(&self) -> bool {
        self.shared.state().rejection.is_some()
    }

    /// Without a call to a database.
    pub(crate) fn data_at_hand(&self) -> Result<Data, DatabaseError> {
        Ok(Data { edition: self.shared.in_service()?, excerpt: None })
    }

    /// A listing of a database reads all of it for the first page, and takes the others from that.
    pub(crate) fn data_for(
        &self,
        selection: &Selection,
        is_first_page: bool,
    ) -> Result<Data, DatabaseError> {
        let is_listing = matches!(selection, Selection::All);
        let edition = self.shared.reached(is_listing && is_first_page)?;
        let excerpt = match (&edition.live, selection) {
            (Some(live), Selection::Keys(keys)) => {
                Some(self.shared.noted(live.excerpt(keys, &edition.index, &self.shared.views))?)
            }
            _ => None,
        };
        Ok(Data { edition, excerpt })
    }

    /// The keys of a database that is down would pass for an answer, so it is asked all the same.
    pub(crate) fn data_to_search(&self) -> Result<Data, DatabaseError> {
        let edition = self.shared.reached(false)?;
        if let Some(live) = &edition.live {
            let database = &live.repository.database;
            let asked = database.read(database.settings.timeout, |_| Ok(()));
            // That it answers does not show that a failed query is mended.
            asked.or_else(|error| self.shared.noted(Err(error)))?;
        }
        Ok(Data { edition, excerpt: None })
    }
}

impl Shared {
    pub(super) fn in_service(&self) -> Result<Arc<Edition>, DatabaseError> {
        let state = self.state();
        if state.is_suspended {
            return Err(DatabaseError::Unavailable(IN_THE_LOG.to_owned()));
        }
        Ok(Arc::clone(&state.edition))
    }

    /// The error, as callers may be told it.
    fn discreet(&self, error: DatabaseError) -> DatabaseError {
        let has_terms = self.edition().about.terms.is_some();
        if has_terms { error.reworded(|_| IN_THE_LOG.to_owned()) } else { error }
    }

    fn reached(&self, afresh: bool) -> Result<Arc<Edition>, DatabaseError> {
        let edition = self.in_service()?;
        match &edition.live {
            Some(_) if afresh => self.refresh().map_err(|error| self.discreet(error))?,
            Some(live) if !live.has_been_reached() => {
                // Requests do not queue up behind a database that does not answer.
                if matches!(self.reading.try_lock(), Err(std::sync::TryLockError::WouldBlock)) {
                    let cause = "the database has not been read yet".to_owned();
                    return Err(DatabaseError::Unavailable(cause));
                }
                self.refresh().map_err(|error| self.discreet(error))?;
            }
            _ => return Ok(edition),
        }
        Ok(self.edition())
    }

    /// Reads a database's keys again, unless someone began that after this was called.
    pub(super) fn refresh(&self) -> Result<(), DatabaseError> {
        let called = Instant::now();
        let mut last = self.reading.lock().unwrap_or_else(PoisonError::into_inner);
        let (began, old) = (Instant::now(), self.edition());
        let Some(live) = old.live.as_ref().filter(|_| *last <= called) else { return Ok(()) };
        let read = live.repository.read(&self.source, &self.views, old.about.stamp);
        let new =
            read.inspect_err(|error| self.note(|state| state.staleness = Some(error.to_string())))?;
        self.note(|state| {
            (state.edition, state.staleness, state.outage) = (Arc::new(new), None, None);
        });
        *last = began;
        Ok(())
    }

    fn noted<T>(&self, outcome: Result<T, DatabaseError>) -> Result<T, DatabaseError> {
        self.note(|state| state.outage = outcome.as_ref().err().map(ToString::to_string));
        outcome.map_err(|error| self.discreet(error))
    }
}
