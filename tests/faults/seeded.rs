//! Fails the Nth call to the sites in each way, for every N, and holds the answer to a model's.
//!
//! `PDML_SEEDS` says how many federations to try. Each is given one task, by turns.

use std::collections::{BTreeSet, HashMap};
use std::sync::{Arc, Mutex};

use serde_json::Value;

use super::model::{Model, SITES, nsn, number};
use super::relay::{Fault, Relay};
use crate::support::{Folder, Server};

const QUICK: [Fault; 11] = [
    Fault::HangsUp,
    Fault::Status(401),
    Fault::Status(503),
    Fault::Cut,
    Fault::CutUnannounced,
    Fault::ShortPage,
    Fault::LoginPage,
    Fault::BrokenXml,
    Fault::WrongView,
    Fault::PagesInACircle,
    Fault::HugeAnnounced,
];
/// These last until the deadline.
const SLOW: [Fault; 3] = [Fault::Hangs, Fault::Drips, Fault::EndlessPages];
const AT_ONCE: usize = 6;
const LEAF: usize = 6;

#[derive(Debug, Clone, Copy)]
enum Task {
    Resolve,
    Missing,
    Batch,
    PartialBill,
    Totals,
    PartialTotals,
    WhereUsed,
}

/// What the relays do with the calls of one request.
#[derive(Debug, Default)]
struct Plan {
    /// The call to fail, and how. Its site then fails every later call too, or retries would hide it.
    fault: Option<(usize, Fault)>,
    calls: usize,
    failed: Option<&'static str>,
}

type Plans = Arc<Mutex<HashMap<String, Plan>>>;

/// What an answer states, and whether it claims to be whole.
#[derive(Debug)]
struct Answer {
    facts: BTreeSet<String>,
    is_complete: bool,
    text: String,
}

impl Task {
    const ALL: [Self; 7] = [
        Self::Resolve,
        Self::Missing,
        Self::Batch,
        Self::PartialBill,
        Self::Totals,
        Self::PartialTotals,
        Self::WhereUsed,
    ];

    fn ask(self, portal: &Server, id: &str) -> Answer {
        let bill =
            |more: &str| portal.get(&format!("/api/v1/bom?q={}&format=csv{more}", number(0)));
        let request = match self {
            Self::Resolve => portal.get(&format!("/api/v1/resolve?q={}", nsn(3))),
            Self::Missing => portal.get("/api/v1/resolve?q=NO-SUCH-77"),
            Self::Batch => portal.post("/api/v1/batch").body(format!("{}\nNO-SUCH-77\n", nsn(5))),
            Self::PartialBill => bill("&partial=true"),
            Self::Totals => bill("&totals=true"),
            Self::PartialTotals => bill("&totals=true&partial=true"),
            Self::WhereUsed => portal
                .get(&format!("/api/v1/where-used?q={}&format=csv&partial=true", number(LEAF))),
        };
        let response = request.header("Cache-Control", "no-cache").header("X-Request-Id", id);
        let response = response.send().unwrap();
        let (status, text) = (response.status().as_u16(), response.text().unwrap());
        let (facts, is_complete) = match (self, status) {
            (Self::Resolve | Self::Missing | Self::Batch, 200) => items(&text),
            (Self::Totals | Self::PartialTotals, 200) => rows(&text, 2),
            (_, 200) => rows(&text, 3),
            (_, 503) if text.contains("\"incomplete\"") => (BTreeSet::new(), false),
            _ => panic!("{id}: {status} {text}"),
        };
        Answer { facts, is_complete, text }
    }

    fn truth(self, model: &Model) -> BTreeSet<String> {
        match self {
            Self::Resolve => model.item(3),
            Self::Missing => BTreeSet::new(),
            Self::Batch => model.item(5),
            Self::PartialBill => model.bill(0),
            Self::Totals | Self::PartialTotals => {
                model.totals(0).iter().map(|(part, total)| format!("{part},{total}")).collect()
            }
            Self::WhereUsed => model.uses(LEAF),
        }
    }

    fn check(self, model: &Model, answer: &Answer, id: &str) {
        let truth = self.truth(model);
        match self {
            _ if answer.is_complete => assert_eq!(answer.facts, truth, "{id}: {}", answer.text),
            // What is counted so far is the least that there can be.
            Self::PartialTotals => {
                for (part, count) in answer.facts.iter().map(|fact| fact.split_once(',').unwrap()) {
                    assert!(
                        count.parse::<u64>().unwrap() <= model.totals(0)[part],
                        "{id}: {answer:?}"
                    );
                }
            }
            _ => assert!(answer.facts.is_subset(&truth), "{id}: {answer:?} against {truth:?}"),
        }
    }
}

impl Answer {
    /// A batch's rows are whole without the search for similar numbers, which has its own mark.
    fn admits_a_lack(&self) -> bool {
        let json: Value = serde_json::from_str(&self.text).unwrap_or_default();
        !self.is_complete || json["similar"] == false
    }

    fn blamed(&self) -> Vec<&'static str> {
        let json: Value = serde_json::from_str(&self.text).unwrap_or_default();
        let is_blamed = |site: &&str| match json["sites"].as_array() {
            Some(sites) => sites.iter().any(|it| it["name"] == *site && it["detail"].is_string()),
            None => self.text.contains(&format!("site {site} ")),
        };
        SITES.into_iter().filter(is_blamed).collect()
    }
}

fn items(json: &str) -> (BTreeSet<String>, bool) {
    let answer: Value = serde_json::from_str(json).unwrap();
    let list = |value: &Value| value.as_array().cloned().unwrap_or_default();
    let rows = list(&answer["rows"]).into_iter().chain([answer.clone()]);
    let facts = rows.flat_map(|row| list(&row["items"])).flat_map(|item| {
        let numbers = list(&item["parts"]).into_iter().map(|part| part["number"].clone());
        numbers.chain(list(&item["sites"])).chain([item["nsn"].clone(), item["name"].clone()])
    });
    let facts = facts.filter_map(|fact| Some(fact.as_str()?.to_owned())).collect();
    (facts, answer["complete"].as_bool().unwrap())
}

fn rows(text: &str, width: usize) -> (BTreeSet<String>, bool) {
    let mut table = csv::Reader::from_reader(text.as_bytes());
    let is_complete = table.headers().unwrap().iter().all(|header| header != "incomplete");
    let rows = table.records().map(Result::unwrap).filter(|row| !row[0].is_empty());
    let rows: Vec<String> =
        rows.map(|row| row.iter().take(width).collect::<Vec<_>>().join(",")).collect();
    let facts = BTreeSet::from_iter(rows.clone());
    assert_eq!(facts.len(), rows.len(), "a row comes twice:\n{text}");
    (facts, is_complete)
}

fn relay(site: &Server, name: &'static str, plans: Plans) -> Relay {
    Relay::start(site, move |request| {
        let mut plans = plans.lock().unwrap();
        let plan = plans.get_mut(&request.id)?;
        plan.calls += 1;
        let (nth, fault) = plan.fault?;
        if plan.calls == nth {
            plan.failed = Some(name);
        }
        (plan.failed == Some(name)).then_some(fault)
    })
}

/// Even seeds run the personal portal, and odd ones the shared one.
fn portal(folder: &Folder, relays: &[Relay], seed: u64, timeout: &str) -> Server {
    let sites = SITES.iter().zip(relays).map(|(name, relay)| format!("{name}={}", relay.url));
    let mut command;
    if seed.is_multiple_of(2) {
        command = folder.command(&["serve"]);
        command.args(sites);
    } else {
        command = folder.command(&["portal", "--data", timeout]);
        command.args(sites.map(|site| format!("--site={site}")));
    }
    Server::start(command.args(["--site-timeout", timeout]))
}

fn try_federation(seed: u64) {
    let (model, plans) = (Model::random(seed), Plans::default());
    let folder = model.write();
    let sites = SITES.map(|name| Server::start(&mut folder.command(&["site", "serve", name])));
    let relays = [0, 1, 2].map(|at| relay(&sites[at], SITES[at], Arc::clone(&plans)));
    let [patient, hasty] = ["120", "0.4"].map(|timeout| portal(&folder, &relays, seed, timeout));
    let run = |task: Task, fault: Option<(usize, Fault)>| {
        let id = format!("{seed}-{task:?}-{fault:?}").replace(['(', ')', ',', ' '], "_");
        plans.lock().unwrap().insert(id.clone(), Plan { fault, ..Plan::default() });
        let is_slow = fault.is_some_and(|(_, fault)| SLOW.contains(&fault));
        let answer = task.ask(if is_slow { &hasty } else { &patient }, &id);
        task.check(&model, &answer, &id);
        let plan = plans.lock().unwrap().remove(&id).unwrap();
        match plan.failed {
            // With a short deadline, sound sites may be late too.
            _ if is_slow => {}
            None => assert!(!answer.admits_a_lack(), "{id}: {}", answer.text),
            Some(failed) if !answer.is_complete => {
                assert_eq!(answer.blamed(), [failed], "{id}: {}", answer.text);
            }
            Some(_) => {}
        }
        (plan.calls, answer.admits_a_lack())
    };

    let task = Task::ALL[usize::try_from(seed).unwrap() % Task::ALL.len()];
    let (calls, _) = run(task, None);
    assert!(calls >= SITES.len(), "the request's id does not reach the sites");
    let faults = QUICK.into_iter().chain(SLOW);
    let cases: Vec<_> = faults.flat_map(|it| (1..=calls).map(move |nth| (task, nth, it))).collect();
    let (count, cases) = (cases.len(), Mutex::new(cases));
    let next = || cases.lock().unwrap().pop();
    let work = || {
        let answers =
            std::iter::from_fn(next).map(|(task, nth, fault)| run(task, Some((nth, fault))));
        answers.filter(|(_, admits_a_lack)| *admits_a_lack).count()
    };
    let incomplete: usize = std::thread::scope(|scope| {
        [(); AT_ONCE].map(|()| scope.spawn(work)).into_iter().map(|it| it.join().unwrap()).sum()
    });
    println!("seed {seed}, {task:?}: {count} faults, {incomplete} answers marked incomplete");
    assert!(incomplete > count / 2, "the faults did not take effect");
}

#[test]
fn every_answer_is_right_or_is_marked_incomplete_and_holds_nothing_false() {
    let seeds = std::env::var("PDML_SEEDS").map_or(7, |seeds| seeds.parse().unwrap());
    (0..seeds).for_each(try_federation);
}
