//! Completes a record from the document around it: figure 18 means nothing without its manual.

use foldhash::{HashMap, HashSet};

use super::compile::{field_of, record_of};
use super::{Mapping, syntax};
use crate::binding::{Binding, Record, Value};
use crate::express::EntityId;
use crate::{Fault, Text};

/// The distribution statement that restricts nothing.
const PUBLIC: &str = "A";

#[derive(Debug)]
pub(super) struct Fill {
    record: EntityId,
    field: usize,
    from_record: EntityId,
    from_field: usize,
    /// Fields of the two records that must be equal, and not all empty.
    same: Vec<(usize, usize)>,
    unless: Option<usize>,
    /// A field of the record whose own value is not to be taken.
    unlike: Option<usize>,
}

impl Fill {
    pub fn compile(fill: &syntax::Fill, view: &Binding) -> Result<Self, Fault> {
        let (record, from_record) =
            (record_of(view, &fill.record)?, record_of(view, &fill.from_record)?);
        let (own, other) = (view.schema().entity(record), view.schema().entity(from_record));
        let (field, from_field) = (field_of(own, &fill.field)?, field_of(other, &fill.from_field)?);
        if own.attributes[field].domain != other.attributes[from_field].domain {
            let cause = format!(
                "{} and {} are not of the same type",
                fill.field.text, fill.from_field.text
            );
            return Err(Fault::at(fill.field.line, cause));
        }
        let same = fill
            .same
            .iter()
            .map(|(mine, theirs)| Ok((field_of(own, mine)?, field_of(other, theirs)?)));
        let unless = fill.unless.as_ref().map(|name| field_of(own, name)).transpose()?;
        Ok(Self {
            record,
            field,
            from_record,
            from_field,
            same: same.collect::<Result<_, Fault>>()?,
            unless,
            unlike: fill.unlike.as_ref().map(|name| field_of(own, name)).transpose()?,
        })
    }
}

impl Mapping {
    /// Gives an empty field the value on which the matching records all agree.
    pub fn fill(&self, records: &mut [Record]) {
        // A record that names its sources came out of an integration, and says all that they did.
        let is_whole = |record: &Record| {
            self.rule_for(record.entity)
                .is_some_and(|rule| rule.sources_of(record).next().is_some())
        };
        let mut records: Vec<&mut Record> =
            records.iter_mut().filter(|record| !is_whole(record)).collect();
        // Where a document gives the field on some records, it means its silence on the others, and
        // only a key can overrule that.
        let is_used = |fill: &Fill| {
            records.iter().any(|record| {
                record.entity == fill.record && !record.values[fill.field].is_absent()
            })
        };
        let fills: Vec<&Fill> =
            self.fills.iter().filter(|fill| !fill.same.is_empty() || !is_used(fill)).collect();
        for fill in fills {
            self.apply(fill, &mut records);
        }
    }

    /// A record with a marking takes nothing from one with another restriction. A record with
    /// none takes the restriction with the value, or a site's default would release it.
    fn apply(&self, fill: &Fill, records: &mut [&mut Record]) {
        let marking = |record: &Record| self.rule_for(record.entity)?.distribution_of(record);
        let wants = |record: &Record| {
            record.entity == fill.record
                && record.values[fill.field].is_absent()
                && fill.unless.is_none_or(|field| record.values[field].is_absent())
        };
        if !records.iter().any(|record| wants(record)) {
            return;
        }
        let mut agreed: HashMap<Vec<Value>, (Value, HashSet<Option<Text>>)> = HashMap::default();
        for record in records.iter().filter(|record| record.entity == fill.from_record) {
            let key = fill.same.iter().map(|(_, theirs)| record.values[*theirs].clone()).collect();
            let offered = &record.values[fill.from_field];
            // Only a matching record's silence is an answer: that part number has no CAGE code.
            if offered.is_absent() && fill.same.is_empty() {
                continue;
            }
            let (value, restrictions) =
                agreed.entry(key).or_insert_with(|| (offered.clone(), HashSet::default()));
            restrictions.insert(marking(record).filter(|marking| marking != PUBLIC));
            if value != offered {
                *value = Value::Absent;
            }
        }
        for record in records.iter_mut().filter(|record| wants(record)) {
            let key: Vec<Value> =
                fill.same.iter().map(|(mine, _)| record.values[*mine].clone()).collect();
            if let Some((value, restrictions)) = agreed.get(&key)
                && (key.is_empty() || !key.iter().all(Value::is_absent))
                && fill.unlike.is_none_or(|field| record.values[field] != *value)
                && marking(record).is_none_or(|own| {
                    restrictions.contains(&None) || restrictions.contains(&Some(own))
                })
            {
                record.values[fill.field] = value.clone();
                if let Some(field) = self.rule_for(record.entity).and_then(|it| it.distribution)
                    && record.values[field].is_absent()
                    && !value.is_absent()
                    && let Some(Some(restriction)) = restrictions.iter().min()
                {
                    record.values[field] = Value::Text(restriction.clone());
                }
            }
        }
    }
}
