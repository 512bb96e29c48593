//! A structure, its totals, a part's uses or a comparison, in each format.

mod comparison;
mod step;
mod table;
mod tree;
mod usage;
mod xml;

use std::num::NonZeroU64;

use pdml_toolkit::Views;
use serde::Serialize;

use super::configuration::Verdict;
use super::graph::{Graph, Node, Use};
use super::identity::Identity;
use super::totals::Total;
use super::{Day, Format, Request};
use crate::Problem;
use crate::federation::{Release, SiteReport};
use crate::sheets::Sheet;
use table::Table;
pub(super) use tree::{amount, terms};

/// What every download says of itself.
pub(super) struct Cover<'a> {
    pub request: &'a Request,
    pub day: Day,
    pub sites: &'a [SiteReport],
    pub warnings: &'a [String],
    /// What makes it incomplete: failed sites, cycles and unresolved lines. Every format says it.
    pub faults: &'a [String],
    pub release: Option<Release>,
}

pub(super) struct Content<'a> {
    pub cover: Cover<'a>,
    pub graph: &'a Graph,
    pub totals: Option<&'a [Total]>,
}

#[derive(Serialize)]
struct Json<'a, T> {
    query: Option<&'a str>,
    complete: bool,
    as_of: String,
    serial: Option<&'a str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    lot: Option<&'a str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    usable_on: Option<&'a str>,
    #[serde(flatten)]
    body: T,
    incomplete: &'a [String],
    warnings: &'a [String],
    sites: &'a [SiteReport],
    #[serde(flatten)]
    release: Option<Release>,
}

#[derive(Serialize)]
struct Body<'a> {
    tops: Vec<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    count: Option<NonZeroU64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    order: Option<&'a Verdict>,
    #[serde(skip_serializing_if = "Option::is_none")]
    lines: Option<&'a Table>,
    #[serde(skip_serializing_if = "Option::is_none")]
    totals: Option<&'a Table>,
}

impl Cover<'_> {
    /// As CSV, unless a workbook is asked for.
    fn sheet(&self, sheet: Sheet) -> Result<Vec<u8>, Problem> {
        let sheet = sheet.lacking(self.faults).released(self.release);
        if self.request.format == Format::Xlsx { sheet.xlsx() } else { sheet.csv() }
    }

    fn json(&self, body: impl Serialize) -> Result<Vec<u8>, Problem> {
        let json = Json {
            query: self.request.question.as_ref().map(|question| question.text.as_str()),
            complete: self.faults.is_empty(),
            as_of: self.day.to_string(),
            serial: self.request.serial.as_deref(),
            lot: self.request.lot.as_deref(),
            usable_on: self.request.usable_on.as_deref(),
            body,
            incomplete: self.faults,
            warnings: self.warnings,
            sites: self.sites,
            release: self.release,
        };
        let mut bytes = serde_json::to_vec_pretty(&json).map_err(Problem::internal)?;
        bytes.push(b'\n');
        Ok(bytes)
    }

    fn release_sentence(&self) -> Option<String> {
        self.release.map(|release| release.sentence(self.faults.is_empty()))
    }

    fn text(&self, mut lines: Vec<String>) -> Vec<u8> {
        lines.extend(self.faults.iter().map(|fault| format!("INCOMPLETE: {fault}")));
        lines.extend(self.release_sentence());
        // A terminal would obey a site's control characters.
        lines
            .iter()
            .flat_map(|line| (line.replace(char::is_control, " ") + "\n").into_bytes())
            .collect()
    }
}

impl Content<'_> {
    pub fn write(&self, identity: Identity, views: &Views) -> Result<Vec<u8>, Problem> {
        match self.cover.request.format {
            Format::Tree => Ok(self.cover.text(tree::write(self))),
            Format::Step => Ok(step::write(self).into_bytes()),
            Format::Xml => xml::write(self, identity, views).map(String::into_bytes),
            Format::Csv | Format::Xlsx => self.sheet(),
            Format::Json => {
                let (table, tops) = (Table::of(self), &self.graph.nodes[..self.graph.tops]);
                self.cover.json(Body {
                    tops: tops.iter().map(|top| top.thing.title()).collect(),
                    count: self.cover.request.count,
                    order: self.graph.verdict.as_ref(),
                    lines: self.totals.is_none().then_some(&table),
                    totals: self.totals.is_some().then_some(&table),
                })
            }
        }
    }

    pub fn sheet(&self) -> Result<Vec<u8>, Problem> {
        self.cover.sheet(Table::of(self).into_sheet("Bill of materials"))
    }

    /// `alternative` comes first: that is how it is known when an export is read back.
    fn notes(&self, used: &Use) -> Vec<String> {
        let child = &self.graph.nodes[used.child];
        let notes = [
            (used.entry.is_alternative, "alternative"),
            (used.depends_on_order, "depends on the order"),
            (child.configuration().failure.is_some(), "not resolved"),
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
