//! Drops the records that a reader may not see.

use std::collections::HashMap;
use std::sync::Arc;

use pdml_toolkit::Document;
use pdml_toolkit::access::topics::{Gist, Topic, remark};
use pdml_toolkit::binding::Content;
use pdml_toolkit::marking::Marking;

use super::records::RawPage;
use super::{Failure, Federation, Site};

/// How one answer has marked whole revisions of documents.
#[derive(Default)]
pub(super) struct Revisions(HashMap<Topic, Marking>);

impl Revisions {
    /// A sheet, file or note bears the marking of its revision besides its own.
    pub fn pass_down(&mut self, gists: &mut [Vec<Gist>]) {
        for gist in gists.iter().flatten() {
            for topic in gist.topics.iter().filter(|topic| topic.is_whole_revision()) {
                *self.0.entry(topic.clone()).or_default() |= gist.marking;
            }
        }
        if self.0.values().all(|marking| marking.is_public()) {
            return;
        }
        for gist in gists.iter_mut().flatten() {
            for whole in gist.topics.iter().filter_map(Topic::whole_revision) {
                gist.marking |= self.0.get(&whole).copied().unwrap_or_default();
            }
        }
    }
}

impl Federation {
    /// What is left bears its whole marking in its distribution field, which every view carries.
    pub(super) async fn screen(&self, site: &Site, page: &mut RawPage) -> Result<(), Failure> {
        self.mark_as_masters_do(site, page).await?;
        let documents = std::mem::take(&mut page.documents);
        for (document, gists) in documents.into_iter().zip(&mut page.gists) {
            let view = Arc::clone(document.view());
            let mut records = Vec::new();
            for (mut record, gist) in document.into_content().records.into_iter().zip(&*gists) {
                if self.clearance.admits(gist.marking) {
                    remark(&view, &mut record, gist.marking);
                    records.push(record);
                }
            }
            gists.retain(|gist| self.clearance.admits(gist.marking));
            // Nothing of the root is kept: its name and its words on what it lacks bear no marking.
            page.documents.push(Document::of(&view, Content { records, ..Content::default() }));
        }
        Ok(())
    }
}

impl RawPage {
    /// Every restriction on its records; `None` if it has none.
    pub fn marking(&self) -> Option<Marking> {
        self.gists.iter().flatten().map(|gist| gist.marking).reduce(|all, one| all | one)
    }
}
