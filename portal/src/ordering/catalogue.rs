//! The items that others lead to, fetched level by level.

use std::collections::{BTreeSet, HashMap, HashSet};
use std::sync::Arc;

use futures_util::future::join_all;
use pdml_toolkit::access::supply::Issuer;
use pdml_toolkit::protocol::{Intent, SearchRequest, Wanted};
use pdml_toolkit::{Integration, Views};
use tokio::time::timeout;

use super::entry::Entry;
use super::step::Target;
use crate::federation::{Failure, Federation, Site, SiteReport, Status};
use crate::lookup::Bulk;
use crate::{Lookup, Problem, Question};

const MOST_LEVELS: usize = 40;
const MOST_FOLLOWED: usize = 2_000;
/// Each takes a call to each site.
const MOST_ISSUERS: usize = 12;

#[derive(Default)]
pub(crate) struct Catalogue {
    found: HashMap<Question, Vec<Arc<Entry>>>,
    /// What sites that hold nothing on the items say of their CAGE codes.
    pub(super) issuers: BTreeSet<Issuer>,
}

impl Entry {
    /// One for each exact match.
    pub(super) fn all(lookup: &Lookup, views: &Views) -> Vec<Arc<Self>> {
        let entry = |item| Arc::new(Self::read(lookup, item, &lookup.summary(item, views)));
        lookup.exact_items().map(entry).collect()
    }
}

impl Catalogue {
    /// Follows each root to what can be ordered. `is_thorough` also looks up the alternates and
    /// kits of roots that can be ordered themselves.
    pub async fn gather(
        bulk: &mut Bulk,
        views: &Views,
        roots: &[Arc<Entry>],
        is_thorough: bool,
    ) -> Result<Self, Problem> {
        let (mut catalogue, mut level, mut asked) =
            (Self::default(), roots.to_vec(), HashSet::new());
        for depth in 0..MOST_LEVELS {
            let steps = level.iter().flat_map(|entry| {
                let needs_options = !entry.is_orderable || is_thorough && depth == 0;
                entry.steps.iter().chain(entry.options.iter().filter(move |_| needs_options))
            });
            let mut questions: Vec<Question> =
                steps.filter_map(|step| step.to.question.clone()).collect();
            questions.retain(|it| asked.len() < MOST_FOLLOWED && asked.insert(it.clone()));
            if questions.is_empty() {
                break;
            }
            let views = views.clone();
            let found = bulk.look_up(questions.clone(), move |it| Entry::all(it, &views)).await?;
            level = found.concat();
            catalogue.found.extend(questions.into_iter().zip(found));
        }
        Ok(catalogue)
    }

    /// `None` if it was not followed. A part with two stock numbers is two items.
    pub(super) fn items(&self, target: &Target) -> Option<&[Arc<Entry>]> {
        self.found.get(target.question.as_ref()?).map(Vec::as_slice)
    }

    /// A site describes a CAGE code's holder only beside one of its parts. So each site is asked
    /// for any one part of each code.
    pub(super) async fn ask_about(
        &mut self,
        cages: BTreeSet<String>,
        federation: &Federation,
        reports: &mut [SiteReport],
    ) {
        let cages: Vec<String> = cages.into_iter().take(MOST_ISSUERS).collect();
        let sites = federation.sites().iter().zip(reports);
        let calls = sites.filter(|(_, report)| report.status == Status::Answered);
        let calls = calls.map(async |(site, report)| {
            let found = timeout(federation.timeout, issuers(federation, site, &cages)).await;
            let found = found.unwrap_or(Err(Failure::TimedOut(federation.timeout)));
            found.inspect_err(|failure| report.fail(failure)).unwrap_or_default()
        });
        self.issuers.extend(join_all(calls).await.into_iter().flatten());
    }
}

async fn issuers(
    federation: &Federation,
    site: &Site,
    cages: &[String],
) -> Result<BTreeSet<Issuer>, Failure> {
    let mut keys = Vec::new();
    for cage in cages {
        let search =
            SearchRequest { cage: Some(cage.clone()), limit: Some(1), ..SearchRequest::default() };
        let found = federation.search(site, &search).await?.keys.into_iter().take(1);
        keys.extend(found.map(|key| Wanted { key, intent: Some(Intent::Identify) }));
    }
    let mut integration = Integration::new(&federation.views);
    if !keys.is_empty() {
        for document in federation.batch(site, keys).await?.documents {
            integration.add_answer(&site.name, &document).map_err(Failure::unreadable)?;
        }
    }
    Ok(integration.issuers())
}
