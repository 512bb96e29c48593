//! What a design's links led to when this portal first read the design as it now is.
//!
//! It is compared afresh on each read, so nothing is told of an entity that is hidden by then, but
//! that it is no longer offered.

use std::collections::HashMap;
use std::sync::Arc;

use moka::future::Cache;
use pdml_geometry::{Change, Snapshot};
use pdml_toolkit::marking::Clearance;

use super::{Followed, Noticed, Place};
use crate::federation::Served;
use crate::portal::weight;
use crate::store::now;
use crate::{Problem, Visit};

const RECALLED_BYTES: u64 = 64 << 20;
/// About what a snapshot takes for one.
const ENTITY_BYTES: usize = 600;

pub(crate) struct Recall(Cache<(Clearance, Place), Arc<First>>);

struct First {
    /// That of the design's own document.
    digest: String,
    snapshot: Snapshot,
    served: Served,
    /// What had changed at the last read, and since when.
    changes: Vec<(Change, i64)>,
    entities: usize,
}

impl Default for Recall {
    fn default() -> Self {
        let kept = Cache::builder().max_capacity(RECALLED_BYTES);
        Self(kept.weigher(|_, it: &Arc<First>| weight((it.entities + 1) * ENTITY_BYTES)).build())
    }
}

impl Visit {
    pub(super) async fn recall_changes(
        &self,
        place: Place,
        followed: &mut Followed,
    ) -> Result<(), Problem> {
        let key = (self.federation().clearance(), place);
        let earlier = self.designs.0.get(&key).await;
        let (design, mut served) = (followed.design.clone(), followed.served.clone());
        let first = self.work(move || {
            let (digest, mut snapshot) = (design.document().digest(), design.snapshot());
            let linked = design.linked().into_iter().map(|it| it.document.entities().len());
            let (mut entities, mut changes) =
                (linked.sum::<usize>() + design.document().entities().len(), Vec::new());
            if let Some(earlier) = earlier.filter(|earlier| earlier.digest == digest) {
                let times: HashMap<_, _> =
                    earlier.changes.iter().map(|(it, at)| ((&it.link, &it.words), *at)).collect();
                for change in snapshot.since(&earlier.snapshot) {
                    let at = times.get(&(&change.link, &change.words)).copied();
                    changes.push((change, at.unwrap_or_else(now)));
                }
                snapshot = earlier.snapshot.clone().keeping(&snapshot);
                served.sites.extend(earlier.served.sites.iter().cloned());
                served.marking |= earlier.served.marking;
                entities = entities.max(earlier.entities);
            }
            Ok(Arc::new(First { digest, snapshot, served, changes, entities }))
        });
        let first = first.await?;
        if !first.changes.is_empty() {
            self.federation().note_served(&first.served);
            // These say it more exactly than a pin can.
            let is_told = |words: &str| {
                let name = words.split(" rests on ").next().unwrap_or(words);
                first.changes.iter().any(|(it, _)| {
                    it.words.strip_prefix(name).is_some_and(|rest| rest.starts_with(' '))
                })
            };
            followed.changes.retain(|it| !it.broke || !is_told(&it.words));
        }
        followed.changes.extend(first.changes.iter().cloned().map(|(change, at)| {
            let Change { link, owner, words, broke } = change;
            Noticed { words, owner, broke, link, seen: Some(at) }
        }));
        self.designs.0.insert(key, first).await;
        Ok(())
    }
}
