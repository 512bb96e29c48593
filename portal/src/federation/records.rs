//! A site's answer, page by page.
//!
//! Each page has a deadline of its own, which covers only the wait for the site. The size of an
//! answer, and the time that this machine takes to read it, are not the site's fault.

use std::sync::Arc;
use std::time::Duration;

use pdml_toolkit::access::topics::{Gist, Inspector};
use pdml_toolkit::protocol::{self, Answer, RecordsRequest, Wanted};
use pdml_toolkit::{Document, Views};
use tokio::time::Instant;

use super::client::Sent;
use super::context::Context;
use super::screen::Revisions;
use super::{Failure, Federation, Freshness, Paging, Site};
use crate::metrics::METRICS;

/// What one batch of keys may bring from one site. The rest is reported as missing.
pub(super) const MOST_RECORDS: usize = 250_000;

/// A larger answer is read off the threads that serve requests.
pub(crate) const LIGHT_BYTES: usize = 128 << 10;

/// The pages of one answer that are yet to come.
pub(crate) struct Records<'a> {
    federation: &'a Federation,
    site: &'a Site,
    /// `None` after the last page.
    request: Option<RecordsRequest>,
    most: usize,
    revisions: Revisions,
    /// `None` unless keys were asked for, by a reader from whom something may be hidden.
    context: Option<Context>,
    /// Whether its last answer may stand in for a site that is down.
    may_be_stale: bool,
    /// Whether the site's filter has yet to be tried.
    may_be_spared: bool,
    /// For all its pages so far.
    waited: Duration,
    /// How many records have come, and what the answer lacks.
    pub paging: Paging,
}

/// The records of one page that the reader may see.
pub(crate) struct Page {
    pub documents: Vec<Document>,
    pub bytes: usize,
}

/// A page as the site sent it.
pub(super) struct RawPage {
    pub documents: Vec<Document>,
    /// For each document, the gist of each record. Empty on a personal portal.
    pub gists: Vec<Vec<Gist>>,
    pub bytes: usize,
}

/// All the pages of a site's answer to one batch of keys.
#[derive(Default)]
pub(crate) struct Batch {
    /// One for each view, so that equal lines on different pages count as the several that they are.
    pub documents: Vec<Document>,
    pub bytes: usize,
    pub paging: Paging,
}

impl Federation {
    /// Stops after the page that reaches `most` records.
    pub fn records<'a>(
        &'a self,
        site: &'a Site,
        request: RecordsRequest,
        most: usize,
    ) -> Records<'a> {
        let has_context = self.screens() && !request.keys.is_empty();
        let context = has_context.then(|| Context::new(&self.views, &request.keys));
        let request = Some(RecordsRequest { limit: Some(protocol::LARGEST_PAGE), ..request });
        let (paging, revisions) = (Paging::new(self.screens()), Revisions::default());
        let (may_be_stale, waited) = (false, Duration::ZERO);
        Records {
            federation: self,
            site,
            request,
            most,
            revisions,
            context,
            may_be_stale,
            may_be_spared: true,
            waited,
            paging,
        }
    }

    /// The whole answer to at most [`protocol::MOST_KEYS`] keys.
    pub async fn batch(&self, site: &Site, keys: Vec<Wanted>) -> Result<Batch, Failure> {
        let request = RecordsRequest { keys, ..RecordsRequest::default() };
        let (mut records, mut batch) =
            (self.records(site, request, MOST_RECORDS), Batch::default());
        // A look-up tries the filters itself.
        let is_lookup = self.deadline.get().is_some();
        (records.may_be_stale, records.may_be_spared) = (is_lookup, !is_lookup);
        while let Some(page) = records.next().await? {
            batch.bytes += page.bytes;
            page.documents.into_iter().for_each(|document| batch.take(document));
        }
        Ok(Batch { paging: records.paging, ..batch })
    }
}

impl Records<'_> {
    /// `None` after the last page.
    pub async fn next(&mut self) -> Result<Option<Page>, Failure> {
        if std::mem::take(&mut self.may_be_spared) {
            self.drop_needless_keys();
        }
        let Some(mut page) = self.next_raw().await? else { return Ok(None) };
        let (federation, site, bytes) = (self.federation, self.site, page.bytes);
        if federation.screens() {
            let has_warnings = page.documents.iter().any(|it| !it.warnings().is_empty());
            federation.screen(site, &mut page).await?;
            if let Some(mut context) = self.context.take() {
                let sifting = move || (context.sift(page), Some(context));
                (page, self.context) = reckon(bytes, sifting).await?;
            }
            if let Some(marking) = page.marking() {
                federation.note_site(site, marking);
                if has_warnings {
                    self.paging.warnings.push(super::IN_THE_LOG.to_owned());
                }
            }
        }
        Ok(Some(Page { documents: page.documents, bytes: page.bytes }))
    }

    /// Leaves out the keys that the site's filter lacks, and the call if that is all of them.
    fn drop_needless_keys(&mut self) {
        let Some(request) = self.request.as_mut().filter(|it| !it.keys.is_empty()) else { return };
        let Some(filter) = self.federation.filter_of(self.site, Instant::now()) else { return };
        request.keys.retain(|wanted| filter.may_hold(wanted));
        if request.keys.is_empty() {
            self.request = None;
        }
    }

    /// No filter stands in for this, by which masters are asked for their markings.
    pub(super) async fn next_raw(&mut self) -> Result<Option<RawPage>, Failure> {
        self.fetch().await.map_err(|failure| {
            self.site.filter.doubt();
            if matches!(failure, Failure::Unreadable(_)) {
                METRICS.unreadable(&self.site.name);
            }
            self.federation.discreet(self.site, failure)
        })
    }

    async fn fetch(&mut self) -> Result<Option<RawPage>, Failure> {
        let Some(mut request) = self.request.take() else { return Ok(None) };
        let (asked, is_first) = (Instant::now(), request.cursor.is_none());
        let Sent { xml: body, filter } = self.body(&request).await?;
        let (views, screens) = (self.federation.views.clone(), self.federation.screens());
        let (xml, bytes) = (body.clone(), body.len());
        let (answer, mut gists) = reckon(bytes, move || read(&xml, &views, screens)).await??;
        request.cursor = self.paging.turn(&self.site.name, &answer, self.most)?;
        let tag = filter.as_deref().filter(|_| answer.incomplete.is_none());
        let found = if self.paging.records > 0 { &request.keys[..] } else { &[] };
        self.federation.note_filter(self.site, tag, asked, found);
        if self.may_be_stale && is_first && self.paging.stale.is_none() {
            let whole = answer.next.is_none().then_some(&body);
            self.site.last_answers.keep(self.federation.clearance, &request.keys, whole).await;
        }
        self.request = request.cursor.is_some().then_some(request);
        self.revisions.pass_down(&mut gists);
        Ok(Some(RawPage { documents: answer.documents, gists, bytes }))
    }

    async fn body(&mut self, request: &RecordsRequest) -> Result<Sent, Failure> {
        let (federation, site, began) = (self.federation, self.site, Instant::now());
        if request.cursor.is_some() {
            self.check_pace()?;
        }
        let fetched = federation.call(site, || site.records(request)).await;
        self.waited += began.elapsed();
        let takes_stale = self.may_be_stale && federation.errand.freshness != Freshness::Live;
        match fetched {
            Err(failure) if failure.is_outage() && takes_stale && request.cursor.is_none() => {
                let Some(last) = site.last_answers.get(federation.clearance, &request.keys).await
                else {
                    return Err(failure);
                };
                self.paging.stale = Some((failure, last.given));
                Ok(Sent { xml: last.body, filter: None })
            }
            fetched => fetched,
        }
    }

    /// Short pages, each in time, could otherwise go on for hours.
    fn check_pace(&self) -> Result<(), Failure> {
        let (timeout, deadline) = (self.federation.timeout, self.federation.deadline.get());
        let full_pages = u32::try_from(self.paging.records / protocol::LARGEST_PAGE);
        match deadline {
            Some(deadline) if Instant::now() > deadline.at => Err(Failure::TimedOut(deadline.time)),
            _ if self.waited > timeout * (2 + full_pages.unwrap_or_default()) => {
                Err(Failure::TimedOut(timeout))
            }
            _ => Ok(()),
        }
    }
}

/// Does work on a page of that size.
pub(super) async fn reckon<T: Send + 'static>(
    bytes: usize,
    work: impl FnOnce() -> T + Send + 'static,
) -> Result<T, Failure> {
    if bytes <= LIGHT_BYTES {
        return Ok(work());
    }
    tokio::task::spawn_blocking(work).await.map_err(Failure::unreadable)
}

fn read(body: &[u8], views: &Views, screens: bool) -> Result<(Answer, Vec<Vec<Gist>>), Failure> {
    let answer = Answer::read(body, views).map_err(|faults| {
        Failure::unreadable(faults.as_slice().first().map(ToString::to_string).unwrap_or_default())
    })?;
    let inspector = Inspector::new(views);
    let gists = answer.documents.iter().filter(|_| screens).map(|document| {
        let records = document.content().records.iter();
        records.map(|record| inspector.gist(document.view(), record)).collect()
    });
    let gists = gists.collect();
    Ok((answer, gists))
}

impl Batch {
    fn take(&mut self, document: Document) {
        let view = Arc::clone(document.view());
        let mut content = document.into_content();
        if let Some(earlier) =
            self.documents.iter().position(|earlier| earlier.view().name() == view.name())
        {
            let mut records = std::mem::take(&mut content.records);
            content = self.documents.swap_remove(earlier).into_content();
            content.records.append(&mut records);
        }
        self.documents.push(Document::of(&view, content));
    }
}
