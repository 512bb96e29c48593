//! An entry as it is stored, and as a record of its view.

use std::sync::Arc;

use pdml_toolkit::binding::{Record, Value};
use pdml_toolkit::express::EntityId;
use pdml_toolkit::{View, protocol};

use super::super::IndexError;
use super::blocks::{put_piece, take_piece};
use super::text;
use crate::reader::{Entry, EntryKind};

/// A line of the list of entries.
pub struct Stored<'a> {
    pub id: u32,
    pub kind: EntryKind,
    /// Those of the entry, and then its marking.
    pub values: Vec<&'a str>,
}

impl<'a> Stored<'a> {
    pub fn write(id: u32, entry: Entry, marking: &str, out: &mut Vec<u8>) {
        out.extend(id.to_be_bytes());
        out.push(entry.kind as u8);
        for value in entry.values.iter().chain([&marking]) {
            put_piece(value.trim().as_bytes(), out);
        }
    }

    pub fn read(line: &'a [u8]) -> Result<Self, IndexError> {
        let ([id @ .., kind], mut rest) =
            line.split_first_chunk::<5>().ok_or(IndexError::Damaged)?;
        let kind = *EntryKind::ALL.get(usize::from(*kind)).ok_or(IndexError::Damaged)?;
        let values = (0..=kind.fields().len()).map(|_| text(take_piece(&mut rest)?));
        Ok(Self { id: u32::from_be_bytes(*id), kind, values: values.collect::<Result<_, _>>()? })
    }
}

pub struct Form {
    view: Arc<View>,
    /// For each kind of entry, its entity and the attribute that takes each stored value.
    places: Vec<(EntityId, Vec<usize>)>,
}

impl Form {
    /// `None` if the view has no place for some value.
    pub fn of(view: &Arc<View>) -> Option<Self> {
        let (binding, mut places) = (view.binding(), Vec::new());
        for kind in EntryKind::ALL {
            let mut entities = binding.record_entities().iter().copied();
            let entity = entities.find(|it| binding.schema().entity(*it).name == kind.record())?;
            let attributes = &binding.schema().entity(entity).attributes;
            let own =
                kind.fields().iter().map(|name| attributes.iter().position(|it| it.name == *name));
            let all = own.chain([protocol::marking_field(view, entity)]);
            places.push((entity, all.collect::<Option<_>>()?));
        }
        Some(Self { view: Arc::clone(view), places })
    }

    pub fn view(&self) -> &Arc<View> {
        &self.view
    }

    pub fn record(&self, stored: &Stored) -> Record {
        let (entity, places) = &self.places[stored.kind as usize];
        let count = self.view.binding().schema().entity(*entity).attributes.len();
        let mut values = vec![Value::Absent; count];
        for (at, value) in places.iter().zip(&stored.values) {
            values[*at] = Value::text(value);
        }
        Record { entity: *entity, id: None, values, subtypes: Vec::new() }
    }

    /// The values of a record that was made of such an entry, and its marking.
    pub fn values<'a>(&self, kind: EntryKind, record: &'a Record) -> (Vec<&'a str>, &'a str) {
        let value = |at: &usize| match &record.values[*at] {
            Value::Text(text) => text.as_str(),
            _ => "",
        };
        let mut values: Vec<_> = self.places[kind as usize].1.iter().map(value).collect();
        let marking = values.pop().unwrap_or_default();
        (values, marking)
    }
}
