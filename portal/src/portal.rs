//! A running portal: its views and sites, its caches, and its threads for heavy work.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::{Arc, PoisonError, RwLock};
use std::time::Duration;

use actix_web::web::Bytes;
use moka::future::Cache;
use pdml_toolkit::marking::Clearance;
use pdml_toolkit::xslt::Pool;
use pdml_toolkit::{View, Views};
use tokio::sync::{Semaphore, oneshot};

use crate::accounts::Account;
use crate::federation::{Endpoint, Freshness, Memory};
use crate::load::{Load, Rates};
use crate::registry::{Edition, MOST_TRIALS, Registry, health};
use crate::store::Connection;
use crate::visit::{Reader, Visit};
use crate::{Config, Lookup, Problem, Question, Store, audit};

/// How long a complete answer is used again. An incomplete one never is.
pub(crate) const CACHE_LIFETIME: Duration = Duration::from_secs(30);
const LOOKUP_CACHE_BYTES: u64 = 256 << 20;
const RENDERED_CACHE_BYTES: u64 = 64 << 20;

/// How many pages and downloads may wait for a thread.
const QUEUE: usize = 256;

#[derive(Debug, Clone)]
pub struct Settings {
    /// The deadline for all the rounds of one look-up.
    pub site_timeout: Duration,
    /// Whether to refuse requests made under any name but localhost, as a hostile page's would be,
    /// and those that a proxy has forwarded.
    pub localhost_only: bool,
    /// Shown on every page.
    pub banner: Option<String>,
    pub suggestions: Vec<Suggestion>,
}

/// Something to try, on the home page.
#[derive(Debug, Clone)]
pub struct Suggestion {
    pub query: String,
    pub shows: String,
}

pub struct Portal {
    pub(crate) views: Views,
    pub(crate) settings: Settings,
    /// `None` on a personal portal.
    pub(crate) shared: Option<Arc<Shared>>,
    pub(crate) registry: RwLock<Arc<Registry>>,
    pub(crate) lookups: Cache<(Audience, Question), Arc<Lookup>>,
    /// By the look-up that it was made of, so that it is never older than that, nor for other readers.
    pub(crate) rendered: Cache<(u64, String), Rendering>,
    pub(crate) recent_health: health::Recent,
    pub(crate) screenings: crate::screening::Jobs,
    pub(crate) drift_reports: crate::authority::Reports,
    pub(crate) designs: crate::geometry::Recall,
    pub(crate) libraries: crate::library::Libraries,
    pub(crate) load: Load,
    /// For what is made of look-ups, which other work must not hold up.
    pub(crate) quick: Threads,
    slow: Threads,
}

/// What a shared portal has, and a personal one has not.
pub(crate) struct Shared {
    pub store: Store,
    pub config: Config,
    pub audit: audit::Writer,
    pub memory: Memory,
    /// The text of the file `sites.ca`.
    pub ca: Option<String>,
    /// Turns at the conformance check.
    pub trials: Semaphore,
    pub rates: Rates,
}

/// The readers who may share a cached answer: any cache of sites' data has this in its key.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) struct Audience {
    pub clearance: Clearance,
    pub edition: Edition,
}

/// A download, or the middle of a page with its title.
#[derive(Clone)]
pub(crate) struct Rendering {
    pub title: String,
    pub body: Bytes,
}

impl Portal {
    /// With no accounts, and everything visible.
    pub fn personal(
        views: Views,
        sites: Vec<(String, Endpoint)>,
        settings: Settings,
    ) -> Result<Arc<Self>, Problem> {
        Self::new(views, Registry::of(sites), settings, None)
    }

    /// With the sites, grants and accounts of a store.
    pub fn shared(
        views: Views,
        store: Store,
        config: Config,
        settings: Settings,
    ) -> Result<Arc<Self>, Problem> {
        let ca = config.sites.ca.as_ref().map(|path| {
            std::fs::read_to_string(path).map_err(|error| {
                Problem::Settings(format!("`sites.ca`: {} cannot be read: {error}", path.display()))
            })
        });
        let (audit, memory) = (audit::Writer::start(&store)?, Memory::new(store.clone()));
        let (ca, trials) = (ca.transpose()?, Semaphore::new(MOST_TRIALS));
        let shared = Shared { store, config, audit, memory, ca, trials, rates: Rates::new() };
        let registry = shared.store.read_at_start(|store| Registry::load(store, &shared))?;
        Self::new(views, registry, settings, Some(Arc::new(shared)))
    }

    fn new(
        views: Views,
        registry: Registry,
        settings: Settings,
        shared: Option<Arc<Shared>>,
    ) -> Result<Arc<Self>, Problem> {
        let threads = std::thread::available_parallelism().map_or(2, |cores| cores.get().max(2));
        Ok(Arc::new(Self {
            views,
            settings,
            shared,
            registry: RwLock::new(Arc::new(registry)),
            lookups: Cache::builder()
                .max_capacity(LOOKUP_CACHE_BYTES)
                .weigher(|_, lookup: &Arc<Lookup>| weight(lookup.size()))
                .time_to_live(CACHE_LIFETIME)
                .build(),
            rendered: Cache::builder()
                .max_capacity(RENDERED_CACHE_BYTES)
                .weigher(|(_, what): &(u64, String), it: &Rendering| {
                    weight(what.len() + it.body.len())
                })
                .time_to_live(CACHE_LIFETIME)
                .build(),
            recent_health: health::Recent::new(),
            screenings: crate::screening::Jobs::default(),
            drift_reports: crate::authority::Reports::default(),
            designs: crate::geometry::Recall::default(),
            libraries: crate::library::Libraries::new(),
            load: Load::new(),
            quick: Threads::new(threads)?,
            // More than the cores, so that a short job need not wait for long ones to end.
            slow: Threads::new(threads * 2)?,
        }))
    }

    /// A command's visit, which always asks the sites afresh.
    pub async fn visit(self: &Arc<Self>) -> Result<Visit, Problem> {
        self.visit_as(Reader { freshness: Freshness::Live, ..Reader::default() }, |_| Ok(None))
            .await
    }

    /// The visit of the account that `identify` finds, to the sites and grants as they are now.
    pub(crate) async fn visit_as(
        self: &Arc<Self>,
        mut reader: Reader,
        identify: impl FnOnce(&Connection) -> Result<Option<Account>, Problem> + Send + 'static,
    ) -> Result<Visit, Problem> {
        let Some(shared) = self.shared.clone() else {
            return Ok(Visit::new(self, self.registry(), reader));
        };
        let (portal, store) = (Arc::clone(self), shared.store.clone());
        let found = store.read(move |store| {
            let mut registry = portal.registry();
            if registry.edition != Edition::of(store)? {
                registry = Arc::new(Registry::load(store, &shared)?);
                let mut kept = portal.registry.write().unwrap_or_else(PoisonError::into_inner);
                *kept = Arc::clone(&registry);
            }
            Ok((registry, identify(store)?))
        });
        let registry;
        (registry, reader.account) = found.await?;
        Ok(Visit::new(self, registry, reader))
    }

    /// As it was last read.
    pub(crate) fn registry(&self) -> Arc<Registry> {
        Arc::clone(&self.registry.read().unwrap_or_else(PoisonError::into_inner))
    }

    /// A view that an item can be shown in, which the Integration Schema is not.
    pub fn view(&self, name: &str) -> Result<Arc<View>, Problem> {
        self.views.all().find(|view| view.name() == name).cloned().ok_or_else(|| {
            let names: Vec<&str> = self.views.all().map(|view| view.name()).collect();
            Problem::UnknownView(format!(
                "there is no view {name:?}. The views are {}",
                names.join(", ")
            ))
        })
    }

    /// A view, or the Integration Schema.
    pub(crate) fn any_view(&self, name: &str) -> Result<Arc<View>, Problem> {
        self.views.get(name).map_err(|faults| Problem::UnknownView(faults.to_string()))
    }

    /// Runs heavy work off the threads that serve requests.
    pub(crate) async fn work<T: Send + 'static>(
        &self,
        job: impl FnOnce() -> Result<T, Problem> + Send + 'static,
    ) -> Result<T, Problem> {
        self.slow.run(job).await
    }
}

pub(crate) struct Threads(Pool);

impl Threads {
    fn new(count: usize) -> Result<Self, Problem> {
        Pool::new(count, QUEUE).map(Self).map_err(Problem::internal)
    }

    pub async fn run<T: Send + 'static>(
        &self,
        job: impl FnOnce() -> Result<T, Problem> + Send + 'static,
    ) -> Result<T, Problem> {
        let (sender, receiver) = oneshot::channel();
        let unless_abandoned = move || {
            if !sender.is_closed() {
                drop(sender.send(job()));
            }
        };
        self.0.submit(unless_abandoned).map_err(|_| Problem::Busy)?;
        receiver.await.map_err(|_| Self::no_result())?
    }

    /// As [`Self::run`], for a job that is too short to hand over.
    pub fn run_here<T>(job: impl FnOnce() -> Result<T, Problem>) -> Result<T, Problem> {
        catch_unwind(AssertUnwindSafe(job)).map_err(|_| Self::no_result())?
    }

    fn no_result() -> Problem {
        Problem::internal("the work ended without a result")
    }
}

impl From<String> for Rendering {
    fn from(body: String) -> Self {
        Self { title: String::new(), body: body.into() }
    }
}

pub(crate) fn weight(bytes: usize) -> u32 {
    u32::try_from(bytes).unwrap_or(u32::MAX)
}
