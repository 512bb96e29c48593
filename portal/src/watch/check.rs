//! One check of one watch.

use std::collections::HashMap;
use std::sync::Arc;

use pdml_toolkit::marking::{Clearance, Marking};
use tokio::sync::Semaphore;

use super::designs::{self, Alteration};
use super::list::{Title, Watch};
use super::memory::{Change, Event, Memory, Occasion};
use super::observation::{Observation, level_for};
use super::sighting::Sighting;
use super::story::{Finding, Story, stories};
use super::{news, one_line};
use crate::accounts::Account;
use crate::audit::Action;
use crate::federation::Freshness;
use crate::store::{now, values};
use crate::visit::Reader;
use crate::{Lookup, Portal, Problem, Question, Visit};

/// Checks under way at once, those that readers ask for among them.
static TURNS: Semaphore = Semaphore::const_new(4);
/// A check starts again if another of the same watch has finished meanwhile.
const MOST_ATTEMPTS: usize = 3;
const UNFINISHED: &str = "The check could not be finished. The portal's log has the cause.";

/// A visit of an account, with its rights of this moment. `None` if it has none.
pub(super) async fn visit_of(portal: &Arc<Portal>, account: i64) -> Result<Option<Visit>, Problem> {
    let reader = Reader { freshness: Freshness::Live, ..Reader::default() };
    let visit = portal.visit_as(reader, move |store| Account::load(store, account)).await?;
    Ok(visit.account().is_some().then_some(visit))
}

/// A failure is noted on the watch, and changes nothing that it has seen.
pub(super) async fn check(portal: &Arc<Portal>, account: i64, id: &str) -> Result<(), Problem> {
    let _turn = TURNS.acquire().await.map_err(Problem::internal)?;
    for _ in 0..MOST_ATTEMPTS {
        let Some(visit) = visit_of(portal, account).await? else { break };
        match Box::pin(attempt(&visit, id)).await {
            Ok(true) => break,
            Ok(false) => {}
            Err(problem) => {
                tracing::warn!(watch = id, "a watch was not checked: {problem}");
                let (id, lacks) = (id.to_owned(), json(&[UNFINISHED])?);
                let note = "UPDATE watch SET checked = ?, lacks = ? WHERE id = ?";
                let store = &visit.shared()?.store;
                store.write(move |store| store.execute(note, values![now(), lacks, id])).await?;
                break;
            }
        }
    }
    Ok(())
}

/// False if another check was first.
async fn attempt(visit: &Visit, id: &str) -> Result<bool, Problem> {
    let (store, account, id) = (&visit.shared()?.store, visit.signed_in()?.id, id.to_owned());
    let stored = store.read(move |store| {
        let Some(watch) = Watch::load(store, account, &id, Clearance::EVERYTHING)? else {
            return Ok(None);
        };
        let query = "SELECT version, memory FROM watch WHERE id = ?";
        let memory: (i64, String) = store.one(query, values![id])?;
        Ok(Some((watch, memory)))
    });
    let Some((watch, (version, before))) = stored.await? else { return Ok(true) };

    let (question, rights) = (watch.question()?, visit.federation().clearance());
    let own = visit.narrowed(rights)?;
    let top = own.look_up(&question).await;
    let whole = Arc::new(Observation::make(&own, Arc::clone(&top), watch.below).await?);
    let title = match title(visit, &top).await? {
        None if !whole.unheard.is_empty() => watch.title.clone(),
        title => title,
    };

    let (seen, authority) = (Arc::clone(&whole), visit.federation().registry.authority.clone());
    let compare = visit.work(move || {
        let mut memory: Memory = serde_json::from_str(&before).map_err(Problem::internal)?;
        let changes = memory.take_in(&Occasion { seen: &seen, authority: &authority, rights });
        let alterations = designs::compare(&mut memory.designs, &seen, rights);
        Ok((changes, alterations, Some(json(&memory)?).filter(|after| *after != before)))
    });
    let (changes, alterations, memory) = compare.await?;
    let (below, lower) = (watch.below, HashMap::new());
    let mut levels = Levels { visit, question, below, whole: Arc::clone(&whole), lower };
    let mut findings = Vec::new();
    for change in changes {
        findings.extend(levels.confirm(change).await?);
    }

    let (mut stories, lacks) = (stories(&findings), json(&whole.lacks)?);
    for alteration in alterations {
        stories.extend(levels.tell(&alteration).await?);
    }
    let title = title.as_ref().map(json).transpose()?;
    let mut entry = visit.entry(Action::LookUp, levels.question.text.clone());
    let written = store.write(move |store| {
        let update = "UPDATE watch SET title = ?, checked = ?, lacks = ?
                      WHERE id = ? AND version = ? RETURNING mail";
        let values = values![title, now(), lacks, watch.id, version];
        let Some(mail) = store.optional(update, values)? else {
            return Ok(false);
        };
        if let Some(memory) = memory {
            let update = "UPDATE watch SET memory = ?, version = version + 1 WHERE id = ?";
            store.execute(update, values![memory, watch.id])?;
        }
        if !stories.is_empty() {
            news::add(store, account, &watch.id, mail, &stories)?;
            "a watch found news".clone_into(&mut entry.request);
            for (story, marking) in stories {
                entry.marking |= marking;
                entry.sites.extend(story.sites);
            }
            entry.write(store)?;
        }
        Ok(true)
    });
    written.await
}

/// As the lowest access level that finds the item has it, so that it outlasts a loss of other rights.
async fn title(visit: &Visit, top: &Lookup) -> Result<Option<Title>, Problem> {
    if !top.matches.has_exact() {
        return Ok(None);
    }
    let levels = [Clearance::PUBLIC, Clearance::PUBLIC.signed_in()];
    for level in levels.into_iter().filter(|level| !level.admits(top.served.marking)) {
        let lookup = visit.narrowed(level)?.look_up(&top.question).await;
        if lookup.matches.has_exact() {
            return Ok(Some(Title::of(&lookup, visit)));
        }
    }
    Ok(Some(Title::of(top, visit)))
}

impl Title {
    pub fn of(lookup: &Lookup, visit: &Visit) -> Self {
        let name = if let Some(item) = lookup.exact_items().next() {
            lookup.summary(item, &visit.views).name
        } else {
            let names = lookup.integration.names(lookup.focus_on_documents().subjects);
            names.first().map(|name| name.value.to_string())
        };
        Self {
            number: one_line(&lookup.question.text),
            name: name.as_deref().map(one_line),
            marking: lookup.served.marking,
            sites: lookup.served.sites.clone(),
        }
    }
}

/// A watch's observations with fewer rights than its owner's, made only where there is a change.
struct Levels<'a> {
    visit: &'a Visit,
    question: Question,
    below: bool,
    whole: Arc<Observation>,
    lower: HashMap<Clearance, Arc<Observation>>,
}

impl Levels<'_> {
    /// `None` for what only new rights have brought into sight.
    ///
    /// A record's own marking is not enough for its news: that a public part is in the assembly at
    /// all may be restricted. So the marking is that of a level which is shown the same change.
    async fn confirm(&mut self, change: Change) -> Result<Option<Finding>, Problem> {
        let mut is_news = false;
        for rights in &change.rights {
            let level = level_for(Marking::from_bits(*rights));
            is_news = is_news || shown(&*self.at(level).await?, &change).is_some();
        }
        let Some((_, own)) = shown(&self.whole, &change).filter(|_| is_news) else {
            return Ok(None);
        };
        for level in [level_for(own), level_for(own).signed_in(), Clearance::EVERYTHING] {
            let observation = self.at(level).await?;
            if let Some((sighting, _)) = shown(&observation, &change) {
                let (sighting, marking) = (sighting.clone(), own | observation.marking);
                return Ok(Some(Finding { sighting, event: change.event, marking }));
            }
        }
        Ok(None)
    }

    /// With the marking of the lowest level that has the model among what the watch follows.
    async fn tell(&mut self, change: &Alteration) -> Result<Option<(Story, Marking)>, Problem> {
        let own = level_for(change.marking);
        for level in [own, own.signed_in(), Clearance::EVERYTHING] {
            let observation = self.at(level).await?;
            if let Some(design) = observation.designs.get(&change.place) {
                let story = Story::of_design(&design.label, change);
                return Ok(Some((story, change.marking | observation.marking)));
            }
        }
        Ok(None)
    }

    /// With those of `level`'s rights that the owner has.
    async fn at(&mut self, level: Clearance) -> Result<Arc<Observation>, Problem> {
        if level.admits(self.whole.marking) {
            return Ok(Arc::clone(&self.whole));
        }
        let own = self.visit.federation().clearance();
        let level = level_for(Marking::from_bits(level.bits() & own.bits()));
        if let Some(made) = self.lower.get(&level) {
            return Ok(Arc::clone(made));
        }
        let visit = self.visit.narrowed(level)?;
        let top = visit.look_up(&self.question).await;
        let made = Arc::new(Observation::make(&visit, top, self.below).await?);
        if let Some(site) = made.unheard.difference(&self.whole.unheard).next() {
            return Err(Problem::Incomplete(format!("the site {site} failed during the check")));
        }
        self.lower.insert(level, Arc::clone(&made));
        Ok(made)
    }
}

/// The changed thing, and the marking of the records that state the change.
fn shown<'a>(observation: &'a Observation, change: &Change) -> Option<(&'a Sighting, Marking)> {
    let sighting = observation.find(&change.name)?;
    let marking = match &change.event {
        Event::Claim { claim, .. } => sighting.claims.get(claim)?.marking,
        Event::Authority { kind, .. } => {
            sighting.kinds.contains(kind).then_some(Marking::PUBLIC)?
        }
    };
    Some((sighting, marking))
}

pub(super) fn json(value: &impl serde::Serialize) -> Result<String, Problem> {
    serde_json::to_string(value).map_err(Problem::internal)
}
