//! Decides what of a site's data is served, and under which marking.
//!
//! It stands before the index, so what it keeps back is in no answer, key, count or kept file.

mod names;
mod rules;

use std::collections::{BTreeSet, HashMap};
use std::sync::Arc;

use pdml_toolkit::access::topics::{Gist, Inspector, Topic, remark};
use pdml_toolkit::binding::{Record, Value};
use pdml_toolkit::marking::Marking;
use pdml_toolkit::protocol::{self, offered_name};
use pdml_toolkit::wording::counted;
use pdml_toolkit::{Text, View, Views};

use crate::reader::{ReadError, Report};
use crate::settings::{self, Terms};
use rules::{Rules, prune};

pub struct Release {
    terms: Terms,
    rules: Rules,
    inspector: Inspector,
    /// The markings of whole revisions, which their sheets and files bear too.
    revisions: HashMap<Topic, Marking>,
    /// The records whose fate may hang on others that are still to come.
    waiting: Option<Vec<(Arc<View>, Record, Gist)>>,
    /// The files that a record offered, which is not served or no longer offers them.
    barred: BTreeSet<Text>,
    /// How many records have lost the number of what they were about, or their marking.
    nameless: usize,
}

impl Release {
    /// For rows that are each read apart from the others, and offer no file.
    pub fn of_rows(terms: &Terms, views: &Views) -> Result<Self, ReadError> {
        let rules = Rules::new(terms, views).map_err(|cause| ReadError::Settings {
            file: settings::FILE_NAME.to_owned(),
            line: None,
            cause,
        })?;
        Ok(Self {
            terms: terms.clone(),
            rules,
            inspector: Inspector::new(views),
            revisions: HashMap::new(),
            waiting: None,
            barred: BTreeSet::new(),
            nameless: 0,
        })
    }

    pub fn of_files(terms: &Terms, views: &Views) -> Result<Self, ReadError> {
        Ok(Self { waiting: terms.withholds().then(Vec::new), ..Self::of_rows(terms, views)? })
    }

    pub fn withholds(&self) -> bool {
        self.terms.withholds()
    }

    pub fn serves(&self, view: &View) -> bool {
        self.rules.serves(view)
    }

    /// The statement to put on records that have no marking, if they need no more than that.
    pub fn mere_statement(&self) -> Option<&str> {
        (self.terms.restrictions.is_public() && !self.withholds())
            .then(|| self.terms.distribution.as_deref().unwrap_or_default())
    }

    /// What is served of the record, unless that has to wait for [`Self::finish`].
    pub fn take(
        &mut self,
        file: &str,
        view: &Arc<View>,
        mut record: Record,
    ) -> Result<Option<Record>, ReadError> {
        let (statement, usual) = (self.terms.distribution.as_deref(), self.terms.restrictions);
        // Nothing is put at risk where a release to the public is lost.
        let is_lost = !protocol::adopt(view, &mut record, statement) && statement != Some("A")
            || !usual.is_public() && protocol::marking_field(view, record.entity).is_none();
        if is_lost && self.serves(view) {
            let name = &view.binding().schema().entity(record.entity).name;
            return Err(ReadError::unreadable(
                file,
                format!("<{name}> has no field for the distribution statement in site.toml"),
                format!("Name one with DISTRIBUTION in {}.map", view.name()),
            ));
        }
        if usual.is_public() && !self.withholds() {
            return Ok(Some(record));
        }
        let mut gist = self.inspector.gist(view, &record);
        gist.marking |= usual.without(gist.settled);
        if let Some(waiting) = &mut self.waiting {
            for topic in gist.topics.iter().filter(|topic| topic.is_whole_revision()) {
                *self.revisions.entry(topic.clone()).or_default() |= gist.marking;
            }
            if !gist.files.is_empty() || gist.topics.iter().any(|it| it.whole_revision().is_some())
            {
                waiting.push((Arc::clone(view), record, gist));
                return Ok(None);
            }
        }
        Ok(self.decide(view, record, &gist))
    }

    fn decide(&mut self, view: &View, mut record: Record, gist: &Gist) -> Option<Record> {
        // Before any field goes that the marking was read from.
        remark(view, &mut record, gist.marking);
        let whole = record.clone();
        let mut passes = self.rules.pass(view, &mut record, gist);
        let mut offered = gist.files.clone();
        if passes && record != whole {
            let left = self.inspector.gist(view, &record);
            passes = (gist.topics.is_empty() || !left.topics.is_empty())
                && gist.marking.without(left.marking).is_public();
            self.nameless += usize::from(!passes);
            offered = left.files;
        }
        // Another record's offer would serve the file without this one's marking.
        let lost = gist.files.iter().filter(|name| !passes || !offered.contains(name));
        self.barred.extend(lost.cloned());
        passes.then_some(record)
    }

    /// The records that have waited. It tells the report what was withheld.
    pub fn finish(&mut self, report: &mut Report) -> Vec<(Arc<View>, Record)> {
        // A file that records were read from holds what was withheld of them.
        let read = report.read.iter().filter(|reading| !reading.is_by_name());
        let sources: BTreeSet<&str> = read.map(|reading| reading.place.file.as_str()).collect();
        let mut served = Vec::new();
        for (view, record, mut gist) in self.waiting.take().unwrap_or_default() {
            for whole in gist.topics.iter().filter_map(Topic::whole_revision) {
                gist.marking |= self.revisions.get(&whole).copied().unwrap_or_default();
            }
            let is_barred =
                |name: &&Text| self.terms.withhold.files || sources.contains(plain(name).as_str());
            self.barred.extend(gist.files.iter().filter(is_barred).cloned());
            served.extend(self.decide(&view, record, &gist).map(|record| (view, record)));
        }
        let barred = self.barred.iter().map(|name| plain(name)).collect();
        for (_, record) in &mut served {
            withdraw(record, &barred);
        }

        self.rules.report(report);
        if self.nameless > 0 {
            let records = counted(self.nameless, "record");
            report.withheld.push(format!("left without their number or marking: {records}"));
        }
        if !barred.is_empty() {
            report.withheld.push(format!("not offered: {}", counted(barred.len(), "file")));
        }
        served
    }
}

/// One spelling for a path, of all that lead to it.
fn plain(name: &str) -> String {
    name.split('/').filter(|part| !matches!(*part, "" | ".")).collect::<Vec<_>>().join("/")
}

/// Takes back a record's offers of these files.
fn withdraw(record: &mut Record, files: &BTreeSet<String>) {
    for value in &mut record.values {
        prune(value, &mut |value| match value {
            Value::Text(text) => offered_name(text).is_none_or(|it| !files.contains(&plain(it))),
            Value::Record(within) => {
                withdraw(within, files);
                true
            }
            _ => true,
        });
    }
    for subtype in &mut record.subtypes {
        withdraw(subtype, files);
    }
}
