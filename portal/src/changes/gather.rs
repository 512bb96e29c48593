//! Asks the sites for some cases and their units, until the answers name nothing new.

use std::collections::BTreeSet;

use pdml_toolkit::Integration;
use pdml_toolkit::access::DocumentRef;
use pdml_toolkit::access::changes::{Case, CaseKind};
use pdml_toolkit::identifier::Key;
use pdml_toolkit::protocol::{Intent, Wanted};

use crate::federation::SiteReport;
use crate::package::gathering::Gathering;
use crate::{Lookup, Problem, Visit};

/// A release leads to its notice, that to the proposal, and that to its parts and their serials.
const MOST_ROUNDS: usize = 16;

pub(super) struct Gathered<T> {
    pub integration: Integration,
    pub sites: Vec<SiteReport>,
    pub found: T,
}

/// `read` says what it has found so far, and what it wants of the sites.
pub(super) async fn gather<T: Send + 'static>(
    visit: &Visit,
    sites: Vec<SiteReport>,
    read: impl Fn(&Integration) -> (T, BTreeSet<Wanted>) + Clone + Send + 'static,
) -> Result<Gathered<T>, Problem> {
    let (mut gathering, mut rounds) = (Gathering::new(visit, sites), 0);
    loop {
        let read = read.clone();
        let reading = move || Ok((read(&gathering.integration), gathering));
        let ((found, mut wanted), mut so_far) = visit.work(reading).await?;
        wanted.retain(|it| so_far.is_new(it) && so_far.is_new(&everything(it.key.clone())));
        if wanted.is_empty() || rounds == MOST_ROUNDS {
            for site in so_far.sites.iter_mut().filter(|_| !wanted.is_empty()) {
                site.detail.get_or_insert(format!("was not asked after round {MOST_ROUNDS}"));
            }
            return Ok(Gathered { integration: so_far.integration, sites: so_far.sites, found });
        }
        (gathering, rounds) = (so_far.ask(visit, wanted).await?, rounds + 1);
    }
}

pub(super) fn everything(key: Key) -> Wanted {
    Wanted { key, intent: None }
}

pub(super) fn identify(key: Key) -> Wanted {
    Wanted { key, intent: Some(Intent::Identify) }
}

/// The exact matches that are documents of cases.
pub(super) fn documents(lookup: &Lookup) -> Vec<DocumentRef> {
    let exact = lookup.matches.documents.iter().filter(|(matched, _)| matched.is_exact());
    exact.map(|(_, it)| it).filter(|it| CaseKind::of(it).is_some()).cloned().collect()
}

/// The cases that have any of these documents, which are of another integration, and all their keys.
pub(super) fn cases_with(
    asked: &[DocumentRef],
    integration: &Integration,
) -> (Vec<Case>, BTreeSet<Wanted>) {
    let is_asked = |it: &DocumentRef| {
        asked.iter().any(|asked| {
            (&asked.number, &asked.cage, &asked.kind, &asked.local_to)
                == (&it.number, &it.cage, &it.kind, &it.local_to)
        })
    };
    let mut cases = integration.cases();
    cases.retain(|case| {
        case.documents.iter().chain(case.steps.iter().map(|step| &step.document)).any(is_asked)
    });
    let documents = cases.iter().flat_map(|case| &case.documents).chain(asked);
    let wanted = documents.map(|it| everything(it.key())).collect();
    (cases, wanted)
}

/// The cases that a look-up names.
pub(super) async fn cases(visit: &Visit, lookup: &Lookup) -> Result<Gathered<Vec<Case>>, Problem> {
    let asked = documents(lookup);
    gather(visit, lookup.sites.clone(), move |integration| cases_with(&asked, integration)).await
}

pub(super) fn lacks(sites: &[SiteReport]) -> Vec<String> {
    sites.iter().filter_map(SiteReport::lack).collect()
}
