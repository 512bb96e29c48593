//! A site's keys, less those that only hidden records bear out.
//!
//! A site need not know the optional members of a search, and passes over those that it does not.
//! So its answer counts only if it names them. Failing that, it is asked by prefix, where that will
//! do, and its keys are sifted here.

use std::collections::BTreeSet;

use pdml_toolkit::access::topics::{Gist, Subject};
use pdml_toolkit::identifier::{Key, KeyKind, head_of, look_alikes};
use pdml_toolkit::protocol::{
    Intent, LARGEST_PAGE, LONGEST_PASSAGE, MOST_KEYS, Passage, RecordsRequest, SearchAnswer,
    SearchRequest, Wanted,
};

use super::records::MOST_RECORDS;
use super::{Failure, Federation, Site};

const USUAL_LIMIT: usize = 100;
/// By how much more keys are asked for, where too many of those that came were hidden.
const WIDENING: usize = 4;
/// How many prefixes may stand in for one search of look-alikes.
const MOST_PREFIXES: usize = 12;

/// The first keys that answer a search, in order.
#[derive(Debug, Default)]
pub(crate) struct Found {
    pub keys: Vec<Key>,
    /// Whether more can be had with `after`.
    pub truncated: bool,
    /// Whether the site may hold more, and cannot be searched for them.
    pub is_beyond_site: bool,
    /// Of the keys that were found by their text.
    pub passages: Vec<Passage>,
}

impl Federation {
    /// Keys carry no marking, so each is kept only if a record that the reader may see bears it out.
    /// Hidden keys neither crowd out others nor count towards `truncated`.
    pub async fn search(&self, site: &Site, search: &SearchRequest) -> Result<Found, Failure> {
        let wanted = search.limit.unwrap_or(USUAL_LIMIT);
        let (mut search, mut keys, mut step) = (search.clone(), Vec::new(), wanted + 1);
        let mut passages = Vec::new();
        loop {
            search.limit = Some(step);
            let page = page(self, site, &search).await.map_err(|it| self.discreet(site, it))?;
            let mut unchecked = page.keys.as_slice();
            while keys.len() <= wanted && !unchecked.is_empty() {
                let chunk;
                (chunk, unchecked) = unchecked.split_at(step.min(MOST_KEYS).min(unchecked.len()));
                let readable = self.readable(site, &page.passages, chunk).await?;
                keys.extend(self.borne_out(site, &search, chunk, &readable).await?);
                passages.extend(readable);
                step = (step * WIDENING).min(LARGEST_PAGE);
            }
            let truncated = keys.len() > wanted;
            if truncated || !page.truncated {
                keys.truncate(wanted);
                return Ok(Found {
                    keys,
                    truncated,
                    is_beyond_site: page.is_beyond_site && !truncated,
                    passages,
                });
            }
            search.after = page.keys.last().cloned();
        }
    }

    async fn borne_out(
        &self,
        site: &Site,
        search: &SearchRequest,
        keys: &[Key],
        readable: &[Passage],
    ) -> Result<Vec<Key>, Failure> {
        if !self.screens() {
            return Ok(keys.to_vec());
        }
        let mut doubtful: BTreeSet<&Key> = keys.iter().collect();
        for key in readable.iter().flat_map(|passage| &passage.keys) {
            doubtful.remove(key);
        }
        // A name or a class may stand only in the line of some list.
        let may_be_in_a_line = |key: &Key| !search.words.is_empty() || key.kind == KeyKind::Nsn;
        for intent in [Some(Intent::Identify), None] {
            let asked = doubtful.iter().filter(|key| intent.is_some() || may_be_in_a_line(key));
            let keys: Vec<_> = asked.map(|key| Wanted { key: (*key).clone(), intent }).collect();
            if keys.is_empty() {
                break;
            }
            let request = RecordsRequest { keys, ..RecordsRequest::default() };
            let mut records = self.records(site, request, MOST_RECORDS);
            while let Some(mut page) = records.next_raw().await? {
                self.screen(site, &mut page).await?;
                for gist in page.gists.iter().flatten() {
                    for subject in gist.named.iter().filter(|it| finds(search, it, gist)) {
                        if doubtful.remove(&subject.key) {
                            self.note_site(site, gist.marking);
                        }
                    }
                }
            }
        }
        Ok(keys.iter().filter(|key| !doubtful.contains(key)).cloned().collect())
    }
}

/// Whether the search would find the subject by what this one record says of it.
fn finds(search: &SearchRequest, Subject { key, cage, class, .. }: &Subject, gist: &Gist) -> bool {
    let is_named = || gist.names.iter().any(|(own, name)| own == key && search.finds_name(name));
    search.finds_key(key, class.as_deref())
        && search.finds_issuer(key.kind, cage.as_deref())
        && (search.words.is_empty() || is_named())
}

/// At least one key if it is truncated, and perhaps more than the limit.
async fn page(
    federation: &Federation,
    site: &Site,
    search: &SearchRequest,
) -> Result<Found, Failure> {
    let is_known = |answer: &SearchAnswer| {
        search.optional_members().all(|member| answer.supports.iter().any(|it| it == member))
    };
    match federation.call(site, || site.search(search)).await {
        Ok(answer) if is_known(&answer) => {
            let keys = in_order(answer.keys, search);
            if answer.truncated && keys.is_empty() {
                return Err(Failure::unreadable(
                    "its search has more keys, and does not give them",
                ));
            }
            let mut passages = if search.text { answer.passages } else { Vec::new() };
            for Passage { text, .. } in &mut passages {
                *text = text.chars().take(LONGEST_PASSAGE).collect();
            }
            Ok(Found { keys, truncated: answer.truncated, is_beyond_site: false, passages })
        }
        Ok(_) => by_prefixes(federation, site, search).await,
        // It has seen neither a prefix nor a CAGE code.
        Err(Failure::Status(400 | 422)) if search.optional_members().next().is_some() => {
            by_prefixes(federation, site, search).await
        }
        Err(failure) => Err(failure),
    }
}

async fn by_prefixes(
    federation: &Federation,
    site: &Site,
    search: &SearchRequest,
) -> Result<Found, Failure> {
    let Some(prefixes) = prefixes(search) else {
        return Ok(Found { is_beyond_site: true, ..Found::default() });
    };
    let mut found = Found::default();
    for prefix in prefixes {
        let (cage, limit) = (search.cage.clone(), Some(LARGEST_PAGE));
        let plain = SearchRequest { prefix, cage, limit, ..Default::default() };
        let answer = federation.call(site, || site.search(&plain)).await?;
        found.is_beyond_site |= answer.truncated;
        found.keys.extend(answer.keys);
    }
    // A key does not say its class, so a NIIN's records have to decide.
    let may_have_class = search.alike.is_none();
    found
        .keys
        .retain(|key| search.finds_key(key, None) || (may_have_class && key.kind == KeyKind::Nsn));
    Ok(Found { keys: in_order(found.keys, search), ..found })
}

/// The prefixes that between them find all that the search would, if any do.
fn prefixes(search: &SearchRequest) -> Option<Vec<Option<String>>> {
    let is_start = |start: &str| !start.trim_start_matches('0').is_empty();
    if let Some(pattern) = &search.pattern {
        let head = Some(head_of(pattern)).filter(|head| is_start(head));
        // Under four digits, a prefix does not find a class that starts so.
        let may_be_class = pattern.bytes().all(|byte| byte.is_ascii_digit() || byte == b'*');
        let head = head.filter(|head| head.len() >= 4 || !may_be_class || search.cage.is_some());
        return (head.is_some() || search.cage.is_some()).then(|| vec![head.map(str::to_owned)]);
    }
    let Some(number) = &search.alike else {
        return search.words.is_empty().then(|| vec![search.prefix.clone()]);
    };
    let mut starts = vec![String::new()];
    for readings in number.chars().map(look_alikes) {
        if starts.len() * readings.len() > MOST_PREFIXES {
            break;
        }
        let longer =
            |start: &String| readings.iter().map(|c| format!("{start}{c}")).collect::<Vec<_>>();
        starts = starts.iter().flat_map(longer).collect();
    }
    starts.iter().all(|start| is_start(start)).then(|| starts.into_iter().map(Some).collect())
}

fn in_order(mut keys: Vec<Key>, search: &SearchRequest) -> Vec<Key> {
    keys.retain(|key| search.is_before(key));
    keys.sort_by(|one, other| one.rank().cmp(&other.rank()));
    keys.dedup();
    keys
}
