//! Finds the entries that answer a request, and writes them as records.

use std::collections::BTreeSet;

use pdml_toolkit::identifier::KeyKind;
use pdml_toolkit::protocol::{Intent, Wanted};

use super::super::{IndexError, Store};
use super::blocks::{Cursor, List};
use super::form::Stored;
use super::{Catalogue, Filed, stock_key, stock_numbers};
use crate::reader::EntryKind;

impl Catalogue {
    /// The numbers of the entries that are served, after the first `start` of them.
    pub fn listing(&self, start: usize, count: usize) -> Vec<u32> {
        // A repeat is passed if no more than `start` served entries stand before it.
        let (mut passed, mut end) = (0, self.repeats.len());
        while passed < end {
            let middle = passed.midpoint(end);
            if self.repeats[middle] as usize - 1 - middle <= start {
                passed = middle + 1;
            } else {
                end = middle;
            }
        }
        let first = u32::try_from(start.saturating_add(passed + 1)).unwrap_or(u32::MAX);
        (first..=u32::MAX).filter(|id| self.is_served(*id)).take(count).collect()
    }

    /// The entries that name the keys, and then the items and companies that those name.
    pub fn answer(&self, store: &Store, keys: &BTreeSet<Wanted>) -> Result<Vec<u32>, IndexError> {
        // A catalogue says only what things are.
        let asked = |kind| -> BTreeSet<&str> {
            let keys = keys.iter().filter(|it| it.intent.is_none_or(|it| it == Intent::Identify));
            keys.filter(|it| it.key.kind == kind).map(|it| it.key.value.as_str()).collect()
        };
        let (stock, parts) = (asked(KeyKind::Nsn), asked(KeyKind::Part));
        let mut matched = BTreeSet::new();
        for (list, keys) in [(List::Stock, &stock), (List::Parts, &parts)] {
            filed(store, list, keys, |line| {
                matched.extend(Some(line.id).filter(|id| self.is_served(*id)));
            })?;
        }

        let (mut items, mut cages) = (BTreeSet::new(), BTreeSet::new());
        let mut entries = Cursor::new(store, List::Entries);
        for id in &matched {
            let Stored { kind, values, .. } = entry(&mut entries, *id)?;
            let named = stock_numbers(kind, &values).iter().map(|number| stock_key(number));
            items.extend(named.filter(|key| !stock.contains(key.as_str())));
            cages.extend((kind == EntryKind::Reference).then(|| values[1].to_owned()));
        }
        let mut context = BTreeSet::new();
        filed(store, List::Stock, &items, |line| {
            context.extend((line.kind == EntryKind::Item as u8).then_some(line.id));
        })?;
        filed(store, List::Companies, &cages, |line| context.extend([line.id]))?;
        Ok(matched.into_iter().chain(context).collect())
    }

    /// Writes the entries in turn until `out` has `enough` bytes, and says how many that took.
    pub fn write(
        &self,
        store: &Store,
        ids: &[u32],
        enough: usize,
        out: &mut String,
    ) -> Result<usize, IndexError> {
        let mut count = 0;
        for rising in ids.chunk_by(|one, next| one < next) {
            let mut entries = Cursor::new(store, List::Entries);
            for id in rising {
                let record = self.form.record(&entry(&mut entries, *id)?);
                self.form.view().binding().write_record(&record, out);
                count += 1;
                if out.len() >= enough {
                    return Ok(count);
                }
            }
        }
        Ok(count)
    }

    fn is_served(&self, id: u32) -> bool {
        self.repeats.binary_search(&id).is_err()
    }
}

fn entry<'a>(entries: &'a mut Cursor, id: u32) -> Result<Stored<'a>, IndexError> {
    let stored = entries.seek(&id.to_be_bytes())?.map(Stored::read).transpose()?;
    stored.filter(|stored| stored.id == id).ok_or(IndexError::Damaged)
}

fn filed(
    store: &Store,
    list: List,
    keys: &BTreeSet<impl AsRef<str>>,
    mut visit: impl FnMut(Filed),
) -> Result<(), IndexError> {
    let mut cursor = Cursor::new(store, list);
    for key in keys.iter().map(|key| key.as_ref().as_bytes()) {
        let mut line = cursor.seek(key)?;
        while let Some(found) = line.map(Filed::read).transpose()?.filter(|it| it.key == key) {
            visit(found);
            line = cursor.next()?;
        }
    }
    Ok(())
}
