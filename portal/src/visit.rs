//! One reader's use of the portal: a request, a command, or a round of their watches.

use std::net::IpAddr;
use std::ops::Deref;
use std::sync::{Arc, Mutex, PoisonError};

use pdml_toolkit::marking::Clearance;

use crate::accounts::Account;
use crate::audit::{Action, Entry};
use crate::federation::{Errand, Federation, Freshness, Served};
use crate::portal::{Audience, Rendering, Shared, Threads};
use crate::registry::Registry;
use crate::{Lookup, Portal, Problem, Question};

/// Such a look-up is drawn in well under a millisecond, and handing it to another thread would
/// add much to that.
const SMALL_LOOKUP_BYTES: usize = 256 << 10;

/// Cheap to clone. All that it gets from the sites has passed its reader's clearance.
#[derive(Clone)]
pub struct Visit(Arc<Inner>);

#[derive(Clone, Default)]
pub(crate) struct Reader {
    pub account: Option<Account>,
    pub address: Option<IpAddr>,
    pub freshness: Freshness,
    pub request_id: Option<String>,
}

/// How long a rendering may take.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Effort {
    BySize,
    /// As with a stylesheet, which may be anyone's.
    Unknown,
}

/// A key of the look-ups' cache, with no copy of the question. It hashes as the pair does.
#[derive(Hash)]
struct Asked<'a>(Audience, &'a Question);

impl moka::Equivalent<(Audience, Question)> for Asked<'_> {
    fn equivalent(&self, (audience, question): &(Audience, Question)) -> bool {
        self.0 == *audience && self.1 == question
    }
}

struct Inner {
    portal: Arc<Portal>,
    reader: Reader,
    federation: Federation,
    /// The visit that this one was narrowed from, which answers for what it is served.
    wider: Option<Visit>,
    trail: Mutex<Trail>,
}

#[derive(Default)]
struct Trail {
    subject: Option<String>,
    /// What the audit trail has of the visit so far.
    recorded: Option<Entry>,
}

impl Visit {
    pub(crate) fn new(portal: &Arc<Portal>, registry: Arc<Registry>, reader: Reader) -> Self {
        let clearance = match (&portal.shared, &reader.account) {
            (None, _) => Clearance::EVERYTHING,
            (Some(_), None) => Clearance::PUBLIC,
            (Some(_), Some(account)) => account.clearance,
        };
        let (views, timeout) = (portal.views.clone(), portal.settings.site_timeout);
        let memory = portal.shared.as_ref().map(|shared| shared.memory.clone());
        let errand = Errand::new(reader.freshness, reader.request_id.clone());
        let federation = Federation::new(registry, views, timeout, clearance, memory, errand);
        let (portal, trail) = (Arc::clone(portal), Mutex::default());
        Self(Arc::new(Inner { portal, reader, federation, wider: None, trail }))
    }

    /// The same reader with fewer rights, as when a buyer sees what bidders would.
    pub(crate) fn narrowed(&self, clearance: Clearance) -> Result<Self, Problem> {
        let own = self.federation().clearance();
        if !own.includes(clearance) {
            return Err(Problem::Forbidden(format!(
                "the access level {clearance} is above your own, which is {own}"
            )));
        }
        Ok(Self(Arc::new(Inner {
            portal: Arc::clone(&self.0.portal),
            reader: self.0.reader.clone(),
            federation: self.federation().branch(clearance),
            wider: Some(self.clone()),
            trail: Mutex::default(),
        })))
    }

    pub(crate) fn federation(&self) -> &Federation {
        &self.0.federation
    }

    pub(crate) fn audience(&self) -> Audience {
        let federation = self.federation();
        Audience { clearance: federation.clearance(), edition: federation.registry.edition }
    }

    /// Whether the sites are to be asked again, whatever is cached.
    pub(crate) fn is_afresh(&self) -> bool {
        self.0.reader.freshness != Freshness::Usual
    }

    /// `None` for a reader who has not signed in, and on a personal portal.
    pub(crate) fn account(&self) -> Option<&Account> {
        self.0.reader.account.as_ref()
    }

    pub(crate) fn signed_in(&self) -> Result<&Account, Problem> {
        self.account()
            .ok_or(Problem::Unauthorized("this needs an account. Sign in, or send a token"))
    }

    /// The store and the settings, for a route that only a shared portal has.
    pub(crate) fn shared(&self) -> Result<&Arc<Shared>, Problem> {
        self.shared.as_ref().ok_or(Problem::NoSuchPage("a personal portal has no accounts"))
    }

    /// Asks the sites, unless they have all just answered this question for the same audience.
    pub async fn look_up(&self, question: &Question) -> Arc<Lookup> {
        self.name_subject(&question.text);
        let asked = Asked(self.audience(), question);
        let kept = if self.is_afresh() { None } else { self.lookups.get(&asked).await };
        let lookup = match kept {
            Some(lookup) => lookup,
            // Boxed, or every request would carry its room about.
            None => Box::pin(self.ask(question)).await,
        };
        self.federation().note_served(&lookup.served);
        lookup
    }

    async fn ask(&self, question: &Question) -> Arc<Lookup> {
        let key = (self.audience(), question.clone());
        let ask = async || Arc::new(Box::pin(self.federation().look_up(question)).await);
        if self.is_afresh() {
            // Not shared with a look-up under way, which may have begun before the change that the
            // caller is after.
            let lookup = ask().await;
            if lookup.is_complete() {
                self.lookups.insert(key, Arc::clone(&lookup)).await;
            } else {
                self.lookups.invalidate(&key).await;
            }
            return lookup;
        }
        // An `Err` is shared among those who wait for it, and is not kept.
        let asked = self.lookups.try_get_with(key, async {
            let lookup = Arc::new(Box::pin(self.federation().look_up(question)).await);
            if lookup.is_complete() { Ok(lookup) } else { Err(lookup) }
        });
        asked.await.unwrap_or_else(Arc::unwrap_or_clone)
    }

    /// What `render` makes of a look-up, made once for each `what`. Other readers of the same
    /// audience get it too, so it must say nothing of this one.
    pub(crate) async fn render<R: Into<Rendering>>(
        &self,
        lookup: &Arc<Lookup>,
        what: String,
        render: impl FnOnce(&Lookup) -> Result<R, Problem> + Send + 'static,
    ) -> Result<Rendering, Problem> {
        self.render_as(Effort::BySize, lookup, what, render).await
    }

    pub(crate) async fn render_as<R: Into<Rendering>>(
        &self,
        effort: Effort,
        lookup: &Arc<Lookup>,
        what: String,
        render: impl FnOnce(&Lookup) -> Result<R, Problem> + Send + 'static,
    ) -> Result<Rendering, Problem> {
        let key = (lookup.id, what);
        if let Some(rendering) = self.rendered.get(&key).await {
            return Ok(rendering);
        }
        let subject = Arc::clone(lookup);
        let job = move || render(&subject).map(Into::into);
        let made = async {
            if effort == Effort::BySize && lookup.size() <= SMALL_LOOKUP_BYTES {
                Threads::run_here(job)
            } else {
                self.quick.run(job).await
            }
        };
        if !lookup.is_complete() {
            return made.await;
        }
        Box::pin(self.rendered.try_get_with(key, made)).await.map_err(Arc::unwrap_or_clone)
    }

    /// Says what the visit is about, for the audit trail. The first word counts.
    pub(crate) fn name_subject(&self, subject: &str) {
        self.trail().subject.get_or_insert_with(|| subject.to_owned());
        if let Some(wider) = &self.0.wider {
            wider.name_subject(subject);
        }
    }

    pub(crate) fn subject(&self) -> Option<String> {
        self.trail().subject.clone()
    }

    /// The paused sites, if the visit has asked the others about something.
    pub(crate) fn unasked(&self) -> &[String] {
        if self.trail().subject.is_some() { &self.federation().registry.paused } else { &[] }
    }

    /// An entry in this reader's name. Write that of a change in the change's transaction.
    pub(crate) fn entry(&self, action: Action, subject: String) -> Entry {
        Entry {
            account: self.account().map(|account| account.name.clone()),
            client: self.0.reader.address.map(|address| address.to_string()),
            ..Entry::new(action, subject)
        }
    }

    /// Commits an entry with what has been served. What is served later, as by a stream, gets a
    /// second entry when the visit ends.
    pub(crate) async fn record(&self, mut entry: Entry) -> Result<(), Problem> {
        let Some(shared) = &self.shared else { return Ok(()) };
        Served { sites: entry.sites, marking: entry.marking } = self.federation().served();
        self.trail().recorded = Some(entry.clone());
        shared.audit.record(entry).await
    }

    fn trail(&self) -> std::sync::MutexGuard<'_, Trail> {
        self.0.trail.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl Deref for Visit {
    type Target = Arc<Portal>;

    fn deref(&self) -> &Arc<Portal> {
        &self.0.portal
    }
}

impl Drop for Inner {
    fn drop(&mut self) {
        if let Some(wider) = &self.wider {
            return wider.federation().note_served(&self.federation.served());
        }
        let recorded = self.trail.get_mut().unwrap_or_else(PoisonError::into_inner).recorded.take();
        if let Some((entry, shared)) = recorded.zip(self.portal.shared.as_ref())
            && let served = self.federation.served()
            && (&entry.sites, entry.marking) != (&served.sites, served.marking)
        {
            shared.audit.record_later(Entry {
                sites: served.sites,
                marking: served.marking,
                ..entry
            });
        }
    }
}
