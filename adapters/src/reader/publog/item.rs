//! One item, put together from what several files say about its NIIN.

use std::collections::{BTreeMap, BTreeSet};

use super::niin::{Classes, Niin};
use crate::reader::{Entry, EntryKind, ReadError, Sink};

pub const CANCELLED: &str = "cancelled";

/// What one row says about a NIIN. Any text may be empty.
#[derive(Clone, Copy)]
pub enum Fact<'a> {
    Identity { nsn: &'a str, name: &'a str, inc: &'a str, source: &'a str },
    Codes { inc: &'a str, demil: &'a str },
    Status(&'a str),
    Replacement { by: Niin, reason: &'a str, date: &'a str },
    Management { price: &'a str, date: &'a str, unit: &'a str, source: &'a str },
    Acquisition { method: &'a str, suffix: &'a str },
}

#[derive(Default)]
pub struct Item {
    niin: i64,
    /// NSN, name, name code and source of supply. More than one only if the rows disagree.
    identities: BTreeSet<[String; 4]>,
    inc: String,
    demil: String,
    statuses: BTreeSet<String>,
    /// For each number that replaces it, the reason and the date.
    replacements: BTreeMap<Niin, [String; 2]>,
    /// For each amount and unit, the latest date. Each service that uses an item has a row.
    prices: BTreeMap<[String; 2], String>,
    unit: Latest,
    source: Latest,
    methods: BTreeSet<[String; 2]>,
}

/// The value with the latest date; the first, among equals.
#[derive(Default)]
struct Latest {
    date: String,
    value: String,
}

impl Latest {
    fn offer(&mut self, date: &str, value: &str) {
        if !value.is_empty() && (self.value.is_empty() || date > self.date.as_str()) {
            *self = Self { date: date.to_owned(), value: value.to_owned() };
        }
    }
}

impl Item {
    pub fn new(niin: Niin) -> Self {
        Self { niin: niin.0, ..Self::default() }
    }

    pub fn niin(&self) -> Niin {
        Niin(self.niin)
    }

    /// Facts come in the order of their files and rows.
    pub fn learn(&mut self, fact: Fact) {
        match fact {
            Fact::Identity { nsn, name, inc, source } => {
                self.identities.insert([nsn, name, inc, source].map(str::to_owned));
            }
            Fact::Codes { inc, demil } => {
                for (known, code) in [(&mut self.inc, inc), (&mut self.demil, demil)] {
                    if known.is_empty() {
                        known.push_str(code);
                    }
                }
            }
            Fact::Status(status) => drop(self.statuses.insert(status.to_owned())),
            Fact::Replacement { by, reason, date } => {
                let [known_reason, known_date] = self.replacements.entry(by).or_default();
                let adds_nothing = !known_date.is_empty() || date.is_empty() && reason == CANCELLED;
                if known_reason.is_empty() || !adds_nothing {
                    (*known_reason, *known_date) = (reason.to_owned(), date.to_owned());
                }
            }
            Fact::Management { price, date, unit, source } => {
                self.unit.offer(date, unit);
                self.source.offer(date, source);
                if !price.is_empty() {
                    let latest = self.prices.entry([price, unit].map(str::to_owned)).or_default();
                    if date > latest.as_str() {
                        date.clone_into(latest);
                    }
                }
            }
            // 0 is the code of a service that has not decided.
            Fact::Acquisition { method: "" | "0", suffix: "" | "0" } => {}
            Fact::Acquisition { method, suffix } => {
                self.methods.insert([method, suffix].map(str::to_owned));
            }
        }
    }

    pub fn emit(mut self, classes: &Classes, sink: &mut dyn Sink) -> Result<(), ReadError> {
        let nsn = &classes.nsn(self.niin());
        if self.identities.is_empty() {
            self.identities.insert(Default::default());
        }
        let status = self.status();
        let agreed = self.methods.first().filter(|_| self.methods.len() == 1);
        let [method, suffix] = agreed.cloned().unwrap_or_default();
        let mut emit = |kind, values: &[&str]| sink.entry(Entry { kind, values });
        for [own_nsn, name, inc, source] in &self.identities {
            let (nsn, inc) = (or(own_nsn, nsn), or(inc, &self.inc));
            let (unit, source) = (&self.unit.value, or(source, &self.source.value));
            let values = [nsn, name, inc, unit, &status, source, &self.demil, &method, &suffix];
            emit(EntryKind::Item, &values)?;
        }
        for ([amount, unit], date) in &self.prices {
            emit(EntryKind::Price, &[nsn, amount, "USD", unit, date])?;
        }
        for (&by, [reason, date]) in &self.replacements {
            emit(EntryKind::Replacement, &[nsn, &classes.nsn(by), reason, date])?;
        }
        Ok(())
    }

    /// Where the files disagree, all that they say: none is picked in silence.
    fn status(&self) -> String {
        let says_how = self.statuses.iter().any(|it| it.starts_with(CANCELLED) && it != CANCELLED);
        let statuses = self.statuses.iter().filter(|status| !says_how || *status != CANCELLED);
        statuses.map(String::as_str).collect::<Vec<_>>().join("; ")
    }
}

fn or<'a>(text: &'a str, otherwise: &'a str) -> &'a str {
    if text.is_empty() { otherwise } else { text }
}
