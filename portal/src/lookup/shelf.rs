//! What one site sent for many questions, filed as a site files it, so that each question can take
//! the records that the site would have sent for it alone.

use std::collections::{HashMap, HashSet};
use std::sync::Arc;

use pdml_toolkit::access::Filer;
use pdml_toolkit::binding::{Content, Record};
use pdml_toolkit::identifier::Key;
use pdml_toolkit::protocol::{Intent, Wanted};
use pdml_toolkit::{Document, View, Views};

pub(super) struct Shelf {
    filer: Filer,
    records: Vec<Shelved>,
    /// By view. Equal lines count once, which changes nothing of what an item is.
    seen: HashMap<String, HashSet<Arc<Record>>>,
    filed: HashMap<Key, Vec<(usize, Intent)>>,
    describing: HashMap<i64, Vec<usize>>,
}

struct Shelved {
    view: Arc<View>,
    record: Arc<Record>,
    mentions: Vec<i64>,
}

impl Shelf {
    pub fn new(views: &Views) -> Self {
        Self {
            filer: Filer::new(views),
            records: Vec::new(),
            seen: HashMap::new(),
            filed: HashMap::new(),
            describing: HashMap::new(),
        }
    }

    pub fn put(&mut self, document: Document) {
        let view = Arc::clone(document.view());
        let seen = self.seen.entry(view.name().to_owned()).or_default();
        for record in document.into_content().records.into_iter().map(Arc::new) {
            if !seen.insert(Arc::clone(&record)) {
                continue;
            }
            let (filing, at) = (self.filer.file(&view, &record), self.records.len());
            for (key, intent) in filing.keys {
                self.filed.entry(key).or_default().push((at, intent));
            }
            if let Some(thing) = filing.describes {
                self.describing.entry(thing).or_default().push(at);
            }
            let mentions = filing.mentions;
            self.records.push(Shelved { view: Arc::clone(&view), record, mentions });
        }
    }

    /// The records for the keys, with those that describe what they name, as far as `is_new`
    /// accepts their places.
    pub fn answer(&self, keys: &[Wanted], mut is_new: impl FnMut(usize) -> bool) -> Vec<Document> {
        let matched = keys.iter().flat_map(|Wanted { key, intent }| {
            let filed = self.filed.get(key).into_iter().flatten();
            filed.filter(move |(_, own)| intent.is_none_or(|it| it == *own)).map(|(at, _)| *at)
        });
        let mut found: Vec<usize> = matched.collect();
        let mut things: Vec<&i64> =
            found.iter().flat_map(|at| &self.records[*at].mentions).collect();
        things.sort_unstable();
        things.dedup();
        found.extend(things.into_iter().filter_map(|thing| self.describing.get(thing)).flatten());
        found.sort_unstable();
        found.dedup();
        found.retain(|at| is_new(*at));

        let found: Vec<&Shelved> = found.into_iter().map(|at| &self.records[at]).collect();
        let document = |run: &[&Shelved]| {
            let records = run.iter().map(|it| Record::clone(&it.record)).collect();
            Document::of(&run[0].view, Content { records, ..Content::default() })
        };
        found.chunk_by(|one, next| Arc::ptr_eq(&one.view, &next.view)).map(document).collect()
    }
}
