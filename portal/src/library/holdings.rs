//! All the libraries that one reader may see, asked of the sites and kept for a moment.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use futures_util::future::join_all;
use moka::future::Cache;
use pdml_library::model::{Family, Library};
use pdml_library::parts::Catalogue;
use pdml_library::selection::Refusal;
use pdml_toolkit::protocol::RecordsRequest;
use pdml_toolkit::{Document, Integration};

use super::VIEW;
use crate::federation::{Failure, Federation, Release, Served, Site, SiteReport};
use crate::portal::{Audience, CACHE_LIFETIME, weight};
use crate::registry::health::Health;
use crate::{Problem, Visit};

/// From one site. The rest is reported as missing.
const MOST_LIBRARY_RECORDS: usize = 250_000;
const CACHE_BYTES: u64 = 512 << 20;
/// A catalogue takes about so many bytes for each byte of XML, and so many more for each part.
const MEMORY_PER_BYTE: usize = 2;
const MEMORY_PER_PART: usize = 400;

pub(crate) struct Libraries {
    kept: Cache<Audience, Arc<Holdings>>,
    is_offered: AtomicBool,
}

pub(super) struct Holdings {
    pub catalogue: Catalogue,
    /// Those that have a library, or did not say.
    pub sites: Vec<SiteReport>,
    pub release: Option<Release>,
    served: Served,
    size: usize,
}

struct Answer {
    report: SiteReport,
    documents: Vec<Document>,
    bytes: usize,
}

impl Libraries {
    pub fn new() -> Self {
        let kept = Cache::builder().max_capacity(CACHE_BYTES).time_to_live(CACHE_LIFETIME);
        Self {
            kept: kept.weigher(|_, it: &Arc<Holdings>| weight(it.size)).build(),
            is_offered: false.into(),
        }
    }

    /// Whether a site had a library when the sites last described themselves.
    pub fn is_offered(&self) -> bool {
        self.is_offered.load(Ordering::Relaxed)
    }

    /// A site's outage does not take the library out of the navigation.
    pub fn take_note(&self, sites: &[Health]) {
        let has_any = sites.iter().any(|site| site.has_view(VIEW) == Some(true));
        if has_any || sites.iter().all(|site| site.has_view(VIEW).is_some()) {
            self.is_offered.store(has_any, Ordering::Relaxed);
        }
    }
}

impl Visit {
    pub(super) async fn holdings(&self) -> Result<Arc<Holdings>, Problem> {
        let (kept, audience) = (&self.libraries.kept, self.audience());
        // An `Err` is shared among those who wait for it, and is not kept.
        let gathered = async {
            match Box::pin(self.gather_libraries()).await {
                Ok(holdings) if holdings.lacks().is_empty() => Ok(holdings),
                other => Err(other),
            }
        };
        let holdings = if self.is_afresh() {
            kept.invalidate(&audience).await;
            let fresh = gathered.await;
            if let Ok(holdings) = &fresh {
                kept.insert(audience, Arc::clone(holdings)).await;
            }
            fresh
        } else {
            kept.try_get_with(audience, gathered).await.map_err(Arc::unwrap_or_clone)
        };
        let holdings = holdings.or_else(|other| other)?;
        self.federation().note_served(&holdings.served);
        Ok(holdings)
    }

    async fn gather_libraries(&self) -> Result<Arc<Holdings>, Problem> {
        let (health, own) =
            (self.health().await, self.federation().branch(self.federation().clearance()));
        let asked = health.iter().filter(|site| site.has_view(VIEW) != Some(false));
        let answers =
            join_all(asked.filter_map(|it| own.site(&it.name)).map(|site| hear(&own, site))).await;
        let (views, served, release) = (self.views.clone(), own.served(), own.release());
        self.work(move || {
            let (mut integration, mut sites, mut size) = (Integration::new(&views), Vec::new(), 0);
            for Answer { mut report, documents, bytes } in answers {
                for document in documents {
                    if let Err(faults) = integration.add_answer(&report.name, &document) {
                        tracing::warn!(site = report.name, %faults, "a site's library cannot be read");
                        report.fail(&Failure::unreadable("the portal's log has the cause"));
                    }
                }
                sites.push(report);
                size += bytes * MEMORY_PER_BYTE;
            }
            let catalogue = Catalogue::new(Library::from_integration(&integration));
            size += catalogue.parts.values().map(|it| it.parts.len() * MEMORY_PER_PART).sum::<usize>();
            Ok(Arc::new(Holdings { catalogue, sites, release, served, size }))
        })
        .await
    }
}

async fn hear(federation: &Federation, site: &Site) -> Answer {
    let request =
        RecordsRequest { all: true, views: vec![VIEW.to_owned()], ..RecordsRequest::default() };
    let mut records = federation.records(site, request, MOST_LIBRARY_RECORDS);
    let mut answer =
        Answer { report: SiteReport::new(&site.name), documents: Vec::new(), bytes: 0 };
    loop {
        match records.next().await {
            Ok(Some(page)) => {
                answer.bytes += page.bytes;
                answer
                    .documents
                    .extend(page.documents.into_iter().filter(|it| it.view().name() == VIEW));
            }
            Ok(None) => {
                answer.report.take_note(records.paging.lack, records.paging.warnings);
                return answer;
            }
            Err(failure) => {
                answer.report.fail(&failure);
                // Half a library may have a family's parts without its rules.
                return Answer { documents: Vec::new(), ..answer };
            }
        }
    }
}

impl Holdings {
    /// A sentence for each site whose library is missing.
    pub fn lacks(&self) -> Vec<String> {
        self.sites.iter().filter_map(SiteReport::lack).collect()
    }

    pub fn family(&self, text: &str) -> Result<&Family, Problem> {
        self.catalogue.family(text).map_err(|refusal| match refusal {
            Refusal::NoSuchFamily(words) => self.lacking(words),
            other => other.into(),
        })
    }

    /// That something is not there, unless a site that might hold it was not heard.
    pub fn lacking(&self, cause: String) -> Problem {
        let lacks = self.lacks();
        if lacks.is_empty() {
            Problem::not_there(cause)
        } else {
            Problem::Incomplete(lacks.join(" "))
        }
    }
}
