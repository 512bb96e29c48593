//! What one site sent for many questions, filed as a site files it, so that each question can take
//! the records that the site would have sent for it alone.

use std::sync::Arc;

use foldhash::{HashMap, HashMapExt, HashSet};
use pdml_toolkit::access::Filer;
use pdml_toolkit::binding::Record;
use pdml_toolkit::identifier::Key;
use pdml_toolkit::protocol::{Intent, Wanted};
use pdml_toolkit::{Document, Integration, View, Views};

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
            filer: Filer::for_keys(views),
            records: Vec::new(),
            seen: HashMap::new(),
            filed: HashMap::new(),
            describing: HashMap::new(),
        }
    }

    pub fn put(&mut self, document: Document) {
        let view = Arc::clone(document.view());
        let seen = self.seen.entry(view.name().to_owned()).or_default();
        let records = document.into_content().records;
        seen.reserve(records.len());
        for record in records.into_iter().map(Arc::new) {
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

    /// The places of the records for the keys, and of those that describe what they name.
    pub fn find(&self, keys: &[Wanted]) -> Vec<usize> {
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
        found
    }

    pub fn hand_over(&self, places: &[usize], site: &str, integration: &mut Integration) {
        let view = |at: &usize| &self.records[*at].view;
        for run in places.chunk_by(|one, next| Arc::ptr_eq(view(one), view(next))) {
            let records = run.iter().map(|at| &*self.records[*at].record);
            integration.add_borrowed(site, view(&run[0]), records);
        }
    }
}
