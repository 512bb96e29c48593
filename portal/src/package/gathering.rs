//! Asks the sites for the records of a package or a unit: one batch for each site and level.

use std::collections::{BTreeSet, HashSet};

use futures_util::future::join_all;
use pdml_toolkit::Integration;
use pdml_toolkit::protocol::{MOST_KEYS, Wanted};

use crate::federation::{Failure, SiteReport, Status};
use crate::{Problem, Visit};

/// What one site may send in all. The rest is reported as missing.
const MOST_RECORDS: usize = 1_000_000;

pub(crate) struct Gathering {
    pub integration: Integration,
    pub sites: Vec<SiteReport>,
    asked: HashSet<Wanted>,
    /// How many records each site has sent.
    counts: Vec<usize>,
}

impl Gathering {
    /// `sites` says how each has fared so far.
    pub fn new(visit: &Visit, sites: Vec<SiteReport>) -> Self {
        let (integration, counts) = (Integration::new(&visit.views), vec![0; sites.len()]);
        Self { integration, sites, asked: HashSet::new(), counts }
    }

    pub fn is_new(&self, wanted: &Wanted) -> bool {
        !self.asked.contains(wanted)
    }

    /// A site that has failed is not asked again, so one that hangs costs one deadline.
    pub async fn ask(mut self, visit: &Visit, wanted: BTreeSet<Wanted>) -> Result<Self, Problem> {
        let keys: Vec<Wanted> =
            wanted.into_iter().filter(|it| self.asked.insert(it.clone())).collect();
        let (federation, keys) = (visit.federation(), &keys);
        let sites = federation.sites().iter().zip(&mut self.sites).zip(&mut self.counts);
        let calls = sites.map(|((site, report), count)| async move {
            let mut documents = Vec::new();
            for keys in keys.chunks(MOST_KEYS) {
                if report.status != Status::Answered {
                    break;
                }
                if *count >= MOST_RECORDS {
                    report.detail = Some("has more records than one request may take".to_owned());
                    break;
                }
                match federation.batch(site, keys.to_vec()).await {
                    Ok(batch) => {
                        *count += batch.paging.records;
                        report.take_note(batch.paging.lack, batch.paging.warnings);
                        documents.extend(batch.documents);
                    }
                    Err(failure) => report.fail(&failure),
                }
            }
            documents
        });
        let answers = join_all(calls).await;
        let enter = move || {
            // In the order of the sites, whichever answered first.
            for (report, documents) in self.sites.iter_mut().zip(answers) {
                for document in documents {
                    if self.integration.add_answer(&report.name, &document).is_err() {
                        report.fail(&Failure::unreadable("its records do not hang together"));
                    }
                }
            }
            Ok(self)
        };
        visit.work(enter).await
    }
}
