//! The filter of an edition's keys.

use std::sync::Arc;

use pdml_toolkit::protocol::{KeyDigest, KeyFilter};

use super::edition::Edition;
use crate::index::{Index, IndexError};

pub struct Filter {
    pub tag: String,
    pub keys: KeyFilter,
}

/// Lets an answer be sent from the filter's own bytes.
pub struct Sent(pub Arc<Filter>);

impl AsRef<[u8]> for Sent {
    fn as_ref(&self) -> &[u8] {
        self.0.keys.as_ref()
    }
}

impl Edition {
    /// Takes seconds for millions of keys, so an edition is in service before it has one.
    pub fn make_filter(&self) {
        // A database's rows change unseen, and a site that lacks data must say so in each answer.
        let is_whole = self.live.is_none() && self.about.description.incomplete.is_none();
        // Without a filter the site is only asked more often.
        self.filter.get_or_init(|| is_whole.then(|| of(&self.index).ok().map(Arc::new)).flatten());
    }
}

fn of(index: &Index) -> Result<Filter, IndexError> {
    let mut filter = KeyFilter::with_room(index.key_count()?);
    index.each_key(&mut |kind, value| filter.insert(KeyDigest::new(kind, value)))?;
    Ok(Filter { tag: filter.tag(), keys: filter })
}
