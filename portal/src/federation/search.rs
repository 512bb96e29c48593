//! A site's keys, less those that only hidden records bear.

use std::collections::BTreeSet;

use pdml_toolkit::access::topics::Subject;
use pdml_toolkit::identifier::{Key, KeyKind};
use pdml_toolkit::protocol::{
    Intent, LARGEST_PAGE, MOST_KEYS, RecordsRequest, SearchAnswer, SearchRequest, Wanted,
};

use super::records::MOST_RECORDS;
use super::{Failure, Federation, Site};

const USUAL_LIMIT: usize = 100;
/// By how much a search is widened where too many of its keys were hidden.
const WIDENING: usize = 8;

impl Federation {
    /// Keys carry no marking, so each is kept only if a record that the reader may see bears it out.
    /// Hidden keys neither crowd out others nor count towards `truncated`.
    pub async fn search(
        &self,
        site: &Site,
        search: &SearchRequest,
    ) -> Result<SearchAnswer, Failure> {
        if !self.screens() {
            return site.search(search).await;
        }
        let wanted = search.limit.unwrap_or(USUAL_LIMIT);
        let (mut keys, mut checked, mut limit) = (Vec::new(), 0, wanted + 1);
        loop {
            let wider = SearchRequest { limit: Some(limit), ..search.clone() };
            let answer = site.search(&wider).await.map_err(|it| self.discreet(site, it))?;
            for chunk in answer.keys.get(checked..).unwrap_or_default().chunks(MOST_KEYS) {
                let visible = self.borne_out(site, search, chunk).await?;
                keys.extend(chunk.iter().filter(|key| visible.contains(key)).cloned());
            }
            if keys.len() > wanted || !answer.truncated || limit >= LARGEST_PAGE {
                let truncated = keys.len() > wanted || answer.truncated;
                keys.truncate(wanted);
                return Ok(SearchAnswer { keys, truncated });
            }
            (checked, limit) = (answer.keys.len(), (limit * WIDENING).min(LARGEST_PAGE));
        }
    }

    async fn borne_out(
        &self,
        site: &Site,
        search: &SearchRequest,
        keys: &[Key],
    ) -> Result<BTreeSet<Key>, Failure> {
        let keys =
            keys.iter().map(|key| Wanted { key: key.clone(), intent: Some(Intent::Identify) });
        let request = RecordsRequest { keys: keys.collect(), ..RecordsRequest::default() };
        let (mut records, mut visible) =
            (self.records(site, request, MOST_RECORDS), BTreeSet::new());
        while let Some(mut page) = records.next_raw().await? {
            self.screen(site, &mut page).await?;
            for gist in page.gists.iter().flatten() {
                for subject in gist.named.iter().filter(|subject| finds(search, subject)) {
                    self.note_site(site, gist.marking);
                    visible.insert(subject.key.clone());
                }
            }
        }
        Ok(visible)
    }
}

/// Whether the search would find the subject by what this one record says of it.
fn finds(search: &SearchRequest, Subject { key, cage, class, .. }: &Subject) -> bool {
    let prefix = search.prefix.as_deref().unwrap_or_default();
    let starts_alike = if key.kind == KeyKind::Nsn {
        key.value.starts_with(prefix)
            || class.iter().any(|class| format!("{class}{}", key.value).starts_with(prefix))
    } else {
        key.value.starts_with(prefix.trim_start_matches('0'))
    };
    starts_alike && search.cage.as_deref().is_none_or(|wanted| cage.as_deref() == Some(wanted))
}
