//! A structure or its totals, in each format.

mod step;
mod table;
mod tree;

use serde::Serialize;

use super::graph::{Graph, Node, Use};
use super::totals::Total;
use super::{Format, Request};
use crate::Problem;
use crate::federation::{Release, SiteReport};
use crate::sheets::Sheet;
use table::Table;

pub(super) struct Content<'a> {
    pub request: &'a Request,
    pub graph: &'a Graph,
    pub totals: Option<&'a [Total]>,
    pub sites: &'a [SiteReport],
    pub warnings: &'a [String],
    /// What makes it incomplete: failed sites and cycles. Every format says it.
    pub faults: &'a [String],
    pub release: Option<Release>,
}

#[derive(Serialize)]
struct Json<'a> {
    query: Option<&'a str>,
    complete: bool,
    as_of: String,
    serial: Option<&'a str>,
    tops: Vec<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    lines: Option<&'a Table>,
    #[serde(skip_serializing_if = "Option::is_none")]
    totals: Option<&'a Table>,
    incomplete: &'a [String],
    warnings: &'a [String],
    sites: &'a [SiteReport],
    #[serde(flatten)]
    release: Option<Release>,
}

impl Content<'_> {
    pub fn write(&self) -> Result<Vec<u8>, Problem> {
        match self.request.format {
            Format::Tree => Ok(tree::write(self).into_bytes()),
            Format::Step => Ok(step::write(self).into_bytes()),
            Format::Csv => self.sheet().csv(),
            Format::Xlsx => self.sheet().xlsx(),
            Format::Json => self.json(),
        }
    }

    fn sheet(&self) -> Sheet {
        Table::of(self).into_sheet().lacking(self.faults).released(self.release)
    }

    fn json(&self) -> Result<Vec<u8>, Problem> {
        let table = Table::of(self);
        let json = Json {
            query: self.request.question.as_ref().map(|question| question.text.as_str()),
            complete: self.faults.is_empty(),
            as_of: self.graph.day.to_string(),
            serial: self.request.serial.as_deref(),
            tops: self.graph.nodes[..self.graph.tops].iter().map(|top| top.thing.title()).collect(),
            lines: self.totals.is_none().then_some(&table),
            totals: self.totals.is_some().then_some(&table),
            incomplete: self.faults,
            warnings: self.warnings,
            sites: self.sites,
            release: self.release,
        };
        let mut bytes = serde_json::to_vec_pretty(&json).map_err(Problem::internal)?;
        bytes.push(b'\n');
        Ok(bytes)
    }

    /// `alternative` comes first: that is how it is known when an export is read back.
    fn notes(&self, used: &Use) -> Vec<String> {
        let child = &self.graph.nodes[used.child];
        let notes = [
            (used.entry.is_alternative, "alternative"),
            (child.by_number_alone, "by number alone"),
            (child.is_unfollowed, "not followed: its number has several issuers"),
            (used.closes_cycle, "closes a cycle"),
        ];
        notes.into_iter().filter(|(applies, _)| *applies).map(|(_, note)| note.to_owned()).collect()
    }

    fn notes_on_total(&self, total: &Total) -> Vec<String> {
        let is_linked = self.graph.nodes[total.node].by_number_alone;
        total.amount.notes().chain(is_linked.then(|| "by number alone".to_owned())).collect()
    }
}

fn dispute(assembly: &Node) -> Option<String> {
    let list = assembly.lists.first().filter(|_| assembly.is_disputed)?;
    Some(format!("the list of {list}, from which another differs"))
}
