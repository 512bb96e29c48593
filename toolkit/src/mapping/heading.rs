//! The record that opens a report, and speaks for all of it.

use super::{Mapping, Rule};
use crate::binding::{Record, Value};
use crate::integration::statement::digest;

impl Rule {
    pub fn is_heading(&self) -> bool {
        self.heading.is_some()
    }
}

impl Mapping {
    pub fn is_heading(&self, record: &Record) -> bool {
        self.rule_for(record.entity).is_some_and(Rule::is_heading)
    }

    /// The records with their heading first. If they have none, one is made. It has no date, and its
    /// number is a digest of them, so that the same data gives the same bytes.
    pub fn headed(&self, mut records: Vec<Record>) -> Vec<Record> {
        let heading = self.rules.iter().find_map(|rule| Some((rule, rule.heading?)));
        let Some((rule, [number, title])) = heading else { return records };
        records.sort_by_key(|record| record.entity != rule.record);
        if records.first().is_some_and(|first| first.entity != rule.record) {
            let mut cells = Value::absent(rule.cells.len());
            cells[number] = Value::text(&format!("PDML-{:012X}", digest(&records) >> 80));
            cells[title] = Value::text(&self.title);
            records.splice(..0, rule.shape.build_record(&cells));
        }
        records
    }
}
