//! Where a master is marked more strictly than its copy, the master's marking holds.
//!
//! Before a copy is let through, the site with authority is asked how it marks the same topics.
//! While that site is down, what it last said holds.

use std::collections::{BTreeMap, BTreeSet, HashMap};
use std::sync::{Arc, Mutex, PoisonError};

use futures_util::future::try_join_all;
use pdml_toolkit::access::topics::{Gist, Topic};
use pdml_toolkit::marking::{Clearance, Marking};
use pdml_toolkit::protocol::{MOST_KEYS, RecordsRequest, Wanted};
use serde::{Deserialize, Serialize};
use tokio::time::timeout;

use super::records::{MOST_RECORDS, RawPage};
use super::{Failure, Federation, Site};
use crate::Problem;
use crate::store::{Row, Store, values};

/// How a master marks its records under one key: for each topic and each wider topic, every
/// issuer and marking that a record has.
#[derive(Debug, Clone, Default, Serialize, Deserialize)]
struct Markings(BTreeMap<String, BTreeSet<(Option<String>, Marking)>>);

type Answers = HashMap<Wanted, Markings>;

/// What the masters have said in the course of one request.
pub(super) struct Masters {
    consulted: Mutex<HashMap<String, Arc<tokio::sync::Mutex<Consulted>>>>,
    memory: Option<Memory>,
}

#[derive(Default)]
struct Consulted {
    answers: Answers,
    is_down: bool,
}

/// What the masters last said, kept in the store.
#[derive(Clone)]
pub(crate) struct Memory {
    store: Store,
}

impl Masters {
    pub fn new(memory: Option<Memory>) -> Self {
        Self { consulted: Mutex::default(), memory }
    }

    fn of(&self, master: &str) -> Arc<tokio::sync::Mutex<Consulted>> {
        let mut consulted = self.consulted.lock().unwrap_or_else(PoisonError::into_inner);
        Arc::clone(consulted.entry(master.to_owned()).or_default())
    }
}

impl Federation {
    /// Adds to each record's marking that of its masters.
    pub(super) async fn mark_as_masters_do(
        &self,
        site: &Site,
        page: &mut RawPage,
    ) -> Result<(), Failure> {
        let mut gists: Vec<&mut Gist> = page.gists.iter_mut().flatten().collect();
        gists.retain(|gist| self.clearance.admits(gist.marking));
        let mut copies: BTreeMap<&str, Vec<(usize, Topic)>> = BTreeMap::new();
        for (at, gist) in gists.iter().enumerate() {
            for mut topic in gist.topics.iter().cloned().chain(gist.mentions()) {
                // The NIIN identifies the item, and a copy's class may be wrong.
                topic.subject.class = None;
                for grant in self.registry.authority.possibly_over(&topic) {
                    if grant.site != site.name {
                        copies.entry(&grant.site).or_default().push((at, topic.clone()));
                    }
                }
            }
        }
        let consultations = copies.iter().map(|(master, copies)| self.consult(master, copies));
        // A copy whose master's marking cannot be known is not shown.
        let found = try_join_all(consultations).await.map_err(|_| Failure::Unscreened)?;
        for (at, marking) in found.into_iter().flatten() {
            gists[at].marking |= marking;
        }
        Ok(())
    }

    async fn consult(
        &self,
        master: &str,
        copies: &[(usize, Topic)],
    ) -> Result<Vec<(usize, Marking)>, Problem> {
        let consulted = self.masters.of(master);
        // Several sites' copies of one thing wait for one call.
        let mut consulted = consulted.lock().await;
        let mut new: BTreeSet<Wanted> = copies.iter().map(|(_, topic)| topic.wanted()).collect();
        new.retain(|wanted| !consulted.answers.contains_key(wanted));
        for keys in Vec::from_iter(new).chunks(MOST_KEYS) {
            let answers = match self.site(master).filter(|_| !consulted.is_down) {
                // Half the time, so that a master which hangs leaves its copies the other half.
                Some(site) => timeout(self.timeout / 2, self.ask(site, keys)).await.ok().flatten(),
                None => None,
            };
            consulted.is_down = answers.is_none();
            let answers = match (answers, &self.masters.memory) {
                (Some(answers), Some(memory)) => {
                    memory.keep(master, &answers).await?;
                    answers
                }
                (None, Some(memory)) => memory.recall(master, keys).await?,
                (answers, None) => answers.unwrap_or_default(),
            };
            consulted.answers.extend(answers);
        }
        let marking =
            |topic: &Topic| consulted.answers.get(&topic.wanted())?.of(topic, self.clearance);
        Ok(copies.iter().filter_map(|(at, topic)| Some((*at, marking(topic)?))).collect())
    }

    /// `None` if the master did not give all that it holds.
    async fn ask(&self, master: &Site, keys: &[Wanted]) -> Option<Answers> {
        let request = RecordsRequest { keys: keys.to_vec(), ..RecordsRequest::default() };
        let mut records = self.records(master, request, MOST_RECORDS);
        let mut answers: Answers =
            keys.iter().map(|it| (it.clone(), Markings::default())).collect();
        while let Some(page) = records.next_raw().await.ok()? {
            for (topic, marking) in self.mastered(master, &page) {
                answers.entry(topic.wanted()).and_modify(|it| it.add(&topic, marking));
            }
        }
        if records.paging.lack.is_some() {
            // What it did send still counts. For the rest, what it said before does.
            let mut silent = keys.to_vec();
            silent.retain(|wanted| answers[wanted].0.is_empty());
            let memory = self.masters.memory.as_ref()?;
            answers.extend(memory.recall(&master.name, &silent).await.ok()?);
        }
        Some(answers)
    }

    /// The topics on a page for which its site may be the master.
    fn mastered<'a>(
        &'a self,
        master: &'a Site,
        page: &'a RawPage,
    ) -> impl Iterator<Item = (Topic, Marking)> + 'a {
        let topics = page.gists.iter().flatten().flat_map(|gist| {
            gist.topics.iter().cloned().chain(gist.mentions()).map(|topic| (topic, gist.marking))
        });
        topics.filter(|(topic, _)| {
            self.registry.authority.possibly_over(topic).any(|grant| grant.site == master.name)
        })
    }
}

impl Markings {
    fn place(topic: &Topic, depth: usize) -> String {
        serde_json::json!([
            topic.kind,
            topic.subject.key.value,
            topic.path[..depth].iter().map(pdml_toolkit::Text::as_str).collect::<Vec<_>>()
        ])
        .to_string()
    }

    fn add(&mut self, topic: &Topic, marking: Marking) {
        let cage = topic.subject.cage.as_ref().map(ToString::to_string);
        for depth in 0..=topic.path.len() {
            self.0.entry(Self::place(topic, depth)).or_default().insert((cage.clone(), marking));
        }
    }

    /// The mildest marking under which the master shows the narrowest topic that it has in common
    /// with the copy. A number without a CAGE code may be any issuer's.
    fn of(&self, topic: &Topic, reader: Clearance) -> Option<Marking> {
        let cage = topic.subject.cage.as_deref();
        (0..=topic.path.len()).rev().find_map(|depth| {
            let stated = self.0.get(&Self::place(topic, depth))?.iter();
            let same =
                stated.filter(|(own, _)| own.as_deref().zip(cage).is_none_or(|(a, b)| a == b));
            same.map(|(_, marking)| *marking)
                .min_by_key(|it| (!reader.admits(*it), it.strictness()))
        })
    }

    fn restricts(&self) -> bool {
        self.0.values().flatten().any(|(_, marking)| !marking.is_public())
    }
}

impl Memory {
    pub fn new(store: Store) -> Self {
        Self { store }
    }

    /// It compares with the store each time, since another replica may have written there.
    async fn keep(&self, master: &str, answers: &Answers) -> Result<(), Problem> {
        let stored = self.stored(master, answers.keys()).await?;
        let (mut gone, mut new) = (Vec::new(), Vec::new());
        for ((wanted, markings), stored) in answers.iter().zip(stored) {
            let markings = markings.restricts().then(|| json(markings));
            if markings != stored {
                gone.push(values![master, json(wanted)]);
                new.extend(markings.iter().flat_map(|it| values![master, json(wanted), it]));
            }
        }
        if gone.is_empty() {
            return Ok(());
        }
        let written = self.store.write(move |store| {
            store.each::<Row>("DELETE FROM master_marking WHERE site = ? AND wanted = ?", &gone)?;
            store.insert("master_marking (site, wanted, markings)", &new)
        });
        written.await
    }

    async fn recall(&self, master: &str, keys: &[Wanted]) -> Result<Answers, Problem> {
        let stored = self.stored(master, keys.iter()).await?;
        let answers = keys.iter().zip(stored).map(|(wanted, found)| {
            let markings = found.map(|json| serde_json::from_str(&json)).transpose();
            Ok((wanted.clone(), markings.map_err(Problem::internal)?.unwrap_or_default()))
        });
        answers.collect()
    }

    async fn stored(
        &self,
        master: &str,
        keys: impl Iterator<Item = &Wanted>,
    ) -> Result<Vec<Option<String>>, Problem> {
        let keys: Vec<_> = keys.map(|wanted| values![master, json(wanted)]).collect();
        let query = "SELECT markings FROM master_marking WHERE site = ? AND wanted = ?";
        self.store.read(move |store| store.each(query, &keys)).await
    }
}

fn json(value: impl Serialize) -> String {
    serde_json::json!(value).to_string()
}
