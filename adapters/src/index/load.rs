//! Fills an index, in one transaction.

use std::hash::Hasher;
use std::path::Path;
use std::sync::Arc;

use pdml_toolkit::access::lineage::Descent;
use pdml_toolkit::access::{Filer, Filing};
use pdml_toolkit::binding::{Record, Value};
use pdml_toolkit::identifier::{KeyKind, StockNumber};
use pdml_toolkit::{View, Views};
use rusqlite::{Connection, params};
use siphasher::sip128::{Hasher128, SipHasher13};

use super::catalogue::{Builder, Catalogue, Form};
use super::names::Names;
use super::seen::Seen;
use super::{Index, IndexError, Store, intent_bit, kind_code};
use crate::reader::{Entry, EntryKind};

const TABLES: &str = "
    PRAGMA cache_size = -32768;
    BEGIN;
    CREATE TABLE record (id INTEGER PRIMARY KEY, view INTEGER, describes INTEGER, mentions BLOB, xml TEXT);
    CREATE TABLE filing (kind INTEGER, value TEXT, record INTEGER, intents INTEGER);
    CREATE TABLE issued (cage TEXT, value TEXT);
    CREATE TABLE classed (class TEXT, value TEXT);
    CREATE TABLE offered (name TEXT, record INTEGER, PRIMARY KEY (name, record)) WITHOUT ROWID;
    CREATE TABLE spelling (kind INTEGER, key TEXT, origin INTEGER, value TEXT,
        PRIMARY KEY (kind, key, origin, value)) WITHOUT ROWID;
    CREATE TABLE anchor (record INTEGER PRIMARY KEY, origin INTEGER, value TEXT);";

/// Sorting once is far cheaper than keeping order through the load.
const INDEXES: &str = "
    CREATE INDEX record_by_subject ON record (describes) WHERE describes IS NOT NULL;
    CREATE INDEX filing_by_key ON filing (kind, value, record, intents);
    CREATE INDEX issued_by_cage ON issued (cage, value);
    CREATE INDEX classed_by_class ON classed (class, value);
    COMMIT;";

pub struct Loader {
    /// `None` for an index in memory.
    store: Option<Store>,
    writer: Connection,
    /// For as long as all the records are a catalogue's entries.
    catalogue: Option<Builder>,
    filer: Filer,
    views: Vec<Arc<View>>,
    /// Hashes of the stored records that describe a thing.
    descriptions: Seen,
    /// Hashes of the things that some record identifies, each with a marking.
    identified: Seen,
    /// `None` for an index in memory, which is never searched.
    names: Option<Names>,
    /// What the records say of version trees.
    pub descents: Vec<Descent>,
    edition: SipHasher13,
    count: u32,
    xml: String,
}

impl Loader {
    pub fn new(source: &Path, views: &Views) -> Result<Self, IndexError> {
        let (store, writer) = Store::create(source)?;
        Self::of(Some(store), writer, views)
    }

    /// For the few records of one request.
    pub fn in_memory(views: &Views) -> Result<Self, IndexError> {
        Self::of(None, Connection::open_in_memory()?, views)
    }

    fn of(store: Option<Store>, writer: Connection, views: &Views) -> Result<Self, IndexError> {
        writer.execute_batch(TABLES)?;
        Ok(Self {
            names: store.as_ref().map(|_| Names::new(&writer)).transpose()?,
            store,
            writer,
            catalogue: None,
            filer: Filer::new(views),
            views: Vec::new(),
            descriptions: Seen::new(),
            identified: Seen::new(),
            descents: Vec::new(),
            edition: SipHasher13::new(),
            count: 0,
            xml: String::new(),
        })
    }

    /// Adds an entry under a marking. If this gives false, it must be added as a record.
    pub fn add_entry(
        &mut self,
        view: &Arc<View>,
        entry: Entry,
        marking: &str,
    ) -> Result<bool, IndexError> {
        self.begin_catalogue(view)?;
        self.catalogue.as_mut().map_or(Ok(false), |it| it.add(&self.writer, entry, marking))
    }

    /// Adds a record that was made of an entry, and may have lost values since.
    pub fn add_released(
        &mut self,
        view: &Arc<View>,
        kind: EntryKind,
        record: &Record,
    ) -> Result<(), IndexError> {
        self.begin_catalogue(view)?;
        if let Some(catalogue) = &mut self.catalogue {
            let (values, marking) = catalogue.form().values(kind, record);
            if catalogue.add(&self.writer, Entry { kind, values: &values }, marking)? {
                return Ok(());
            }
        }
        self.add(view, record)
    }

    fn begin_catalogue(&mut self, view: &Arc<View>) -> Result<(), IndexError> {
        if self.catalogue.is_none()
            && self.count == 0
            && let Some(form) = Form::of(view)
        {
            self.enter(view);
            self.catalogue = Some(Builder::new(form, &self.writer)?);
        }
        Ok(())
    }

    /// Other records may name what the entries do, so all must be filed in the same way.
    fn abandon_catalogue(&mut self) -> Result<(), IndexError> {
        let Some(catalogue) = self.catalogue.take() else { return Ok(()) };
        let mut entries = catalogue.abandon(&self.writer)?;
        loop {
            let records = entries.records(&self.writer)?;
            if records.is_empty() {
                return Ok(());
            }
            records.iter().try_for_each(|record| self.add(entries.form.view(), record))?;
        }
    }

    /// A thing described twice in the same words is described once. Equal lines are that many lines.
    pub fn add(&mut self, view: &Arc<View>, record: &Record) -> Result<(), IndexError> {
        self.abandon_catalogue()?;
        self.xml.clear();
        view.binding().write_record(record, &mut self.xml);
        let mut hasher = SipHasher13::new();
        hasher.write(view.root().as_bytes());
        hasher.write(self.xml.as_bytes());
        let hash = hasher.finish128().as_u128();
        if self.descriptions.contains(hash)? {
            return Ok(());
        }
        let filing = self.filer.file_among(view, record, |thing| self.identified.insert(thing))?;
        if filing.describes.is_some() {
            self.descriptions.insert(hash)?;
        }
        self.descents.extend(filing.descent.as_deref().cloned());
        self.edition.write_u128(hash);
        self.count += 1;

        let view = self.enter(view);
        let mentions: Vec<u8> =
            filing.mentions.iter().flat_map(|thing| thing.to_le_bytes()).collect();
        (self.writer.prepare_cached("INSERT INTO record VALUES (?, ?, ?, ?, ?)")?)
            .execute(params![self.count, view, filing.describes, mentions, self.xml])?;
        if let Some(names) = &mut self.names {
            for (key, name) in &filing.names {
                names.file(&self.writer, key, name)?;
            }
        }
        self.file(record, &filing)
    }

    /// Makes a view one of the site's, and gives its position among them.
    pub fn enter(&mut self, view: &Arc<View>) -> u32 {
        let known = self.views.iter().position(|known| Arc::ptr_eq(known, view));
        let position = known.unwrap_or_else(|| {
            self.views.push(Arc::clone(view));
            self.views.len() - 1
        });
        u32::try_from(position).unwrap_or(u32::MAX)
    }

    fn file(&self, record: &Record, filing: &Filing) -> Result<(), IndexError> {
        let mut file = self.writer.prepare_cached("INSERT INTO filing VALUES (?, ?, ?, ?)")?;
        for entries in filing.keys.chunk_by(|one, other| one.0 == other.0) {
            let key = &entries[0].0;
            let intents = entries.iter().fold(0, |bits, (_, intent)| bits | intent_bit(*intent));
            file.execute(params![kind_code(key.kind), key.value, self.count, intents])?;
            if key.kind == KeyKind::Nsn
                && let Some(class) = class_of(&key.value, &record.values)
            {
                (self.writer.prepare_cached("INSERT INTO classed VALUES (?, ?)")?)
                    .execute(params![class, key.value])?;
            }
        }
        for name in &filing.files {
            self.writer
                .prepare_cached("INSERT OR IGNORE INTO offered VALUES (?, ?)")?
                .execute(params![name, self.count])?;
        }
        for (cage, key) in &filing.issued {
            (self.writer.prepare_cached("INSERT INTO issued VALUES (?, ?)")?)
                .execute(params![cage.as_str(), key.value])?;
        }
        Ok(())
    }

    pub(super) fn writer(&self) -> &Connection {
        &self.writer
    }

    /// The number of the last record.
    pub(super) fn count(&self) -> u32 {
        self.count
    }

    pub fn finish(mut self) -> Result<Index, IndexError> {
        if self.names.is_some() {
            Names::finish(&self.writer)?;
        }
        let (mut count, mut edition) = (self.count, self.edition.finish128().as_u128());
        let mut catalogue = None;
        if let Some(builder) = self.catalogue {
            (count, edition) = builder.finish(&mut self.writer)?;
            catalogue = Catalogue::open(&self.writer, &self.views)?;
        }
        self.writer.execute_batch(INDEXES)?;
        Ok(Index {
            store: self.store.map_or_else(|| Ok(Store::of(vec![self.writer])), Store::sealed)?,
            record_count: count as usize - catalogue.as_ref().map_or(0, Catalogue::repeat_count),
            catalogue,
            views: self.views,
            edition,
        })
    }
}

/// The supply class that a record gives to a NIIN. A key has none, but people search by it.
fn class_of(niin: &str, values: &[Value]) -> Option<String> {
    values.iter().find_map(|value| match value {
        Value::Text(text) => class_in(niin, text),
        Value::List(members) => class_of(niin, members),
        Value::Record(record) => class_of(niin, &record.values),
        _ => None,
    })
}

pub(super) fn class_in(niin: &str, text: &str) -> Option<String> {
    match text.contains(niin.get(5..)?).then(|| StockNumber::parse(text))? {
        Ok(StockNumber::National { class, niin: own }) if own == niin => class.map(Into::into),
        _ => None,
    }
}
