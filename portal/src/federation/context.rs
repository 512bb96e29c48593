//! Drops the context of hidden records.
//!
//! A site answers with the records that match, and with those that describe what these name. A
//! description that came only for the sake of a hidden record would give that record away.

use std::collections::{HashMap, HashSet};
use std::convert::Infallible;
use std::sync::Arc;

use pdml_toolkit::access::Filer;
use pdml_toolkit::access::topics::Gist;
use pdml_toolkit::binding::{Content, Record};
use pdml_toolkit::protocol::Wanted;
use pdml_toolkit::{Document, View, Views};

use super::records::RawPage;

/// That of one answer to a batch of keys.
pub(super) struct Context {
    filer: Filer,
    wanted: HashSet<Wanted>,
    /// The things that the visible matches have named so far.
    mentioned: HashSet<i64>,
    /// Descriptions that nothing has called for yet. A match on a later page may.
    held: Vec<(i64, Entry)>,
}

type Entry = (Arc<View>, Record, Gist);

impl Context {
    pub fn new(views: &Views, keys: &[Wanted]) -> Self {
        let (filer, wanted) = (Filer::for_keys(views), keys.iter().cloned().collect());
        Self { filer, wanted, mentioned: HashSet::new(), held: Vec::new() }
    }

    /// Takes a page that has been screened.
    pub fn sift(&mut self, page: RawPage) -> RawPage {
        let mut kept: Vec<Entry> = Vec::new();
        for (document, gists) in page.documents.into_iter().zip(page.gists) {
            let view = Arc::clone(document.view());
            for (record, gist) in document.into_content().records.into_iter().zip(gists) {
                // Any record that names a key may be the one that identifies it.
                let Ok(filing) =
                    self.filer.file_among(&view, &record, |_| Ok::<_, Infallible>(true));
                let is_match = filing.keys.into_iter().any(|(key, intent)| {
                    let wanted = Wanted { key, intent: Some(intent) };
                    self.wanted.contains(&wanted)
                        || self.wanted.contains(&Wanted { intent: None, ..wanted })
                });
                let entry = (Arc::clone(&view), record, gist);
                match filing.describes {
                    Some(thing) if !is_match => self.held.push((thing, entry)),
                    _ => {
                        self.mentioned.extend(filing.mentions);
                        kept.push(entry);
                    }
                }
            }
        }
        let called_for = self.held.extract_if(.., |(thing, _)| self.mentioned.contains(thing));
        kept.extend(called_for.map(|(_, entry)| entry));
        RawPage::of(kept, page.bytes)
    }
}

impl RawPage {
    /// With a document for each view.
    fn of(entries: Vec<Entry>, bytes: usize) -> Self {
        let (mut views, mut places) = (Vec::new(), HashMap::new());
        for (view, record, gist) in entries {
            let at = *places.entry(Arc::as_ptr(&view)).or_insert_with(|| {
                views.push((view, Content::default(), Vec::new()));
                views.len() - 1
            });
            views[at].1.records.push(record);
            views[at].2.push(gist);
        }
        let documents = views.into_iter().map(|(view, it, gists)| (Document::of(&view, it), gists));
        let (documents, gists) = documents.unzip();
        Self { documents, gists, bytes }
    }
}
