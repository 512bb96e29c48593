//! Documents from many sources, as one population of the Integration Schema.

#[doc(hidden)]
pub mod access;
mod export;
mod losses;
mod merge;
pub(crate) mod model;
pub(crate) mod order;
mod population;
mod read;
pub(crate) mod statement;
pub(crate) mod things;
mod write;

use std::collections::BTreeSet;
use std::sync::Arc;

use foldhash::{HashMap, HashMapExt};

use crate::binding::{Header, Record};
use crate::mapping::Mapping;
use crate::{Document, Faults, Text, View, Views};
pub use export::{Conversion, Focus};
pub use losses::Loss;
use model::Model;
use statement::{Label, Origin, Statement};
pub use statement::{StatementId, ThingId};
use things::Things;

/// Any number of documents, in any views, as one.
///
/// Parts, documents and organisations with equal keys become one; a line of a list stays a line of
/// its source's list; and every value keeps the source that stated it. The result does not depend on
/// the order in which documents are added, and adding one twice changes nothing.
///
/// ```
/// use pdml_toolkit::{Integration, Views};
///
/// let views = Views::built_in()?;
/// let manual = views.read(
///     "<tech_order_4><ipb><part_number>3-61018</part_number>\
///      <nomenclature>LINK</nomenclature><CAGE>0DEM1</CAGE></ipb></tech_order_4>",
/// )?;
/// let design = views.read(
///     "<product_structure><product><product_identifier>3-61018</product_identifier>\
///      <product_name>LINK</product_name><cage_code>0DEM1</cage_code></product></product_structure>",
/// )?;
///
/// let mut integration = Integration::new(&views);
/// integration.add_from("depot", &manual)?;
/// integration.add_from("prime", &design)?;
/// let xml = integration.to_view(&views.get("dip3")?).document.to_xml();
///
/// assert_eq!(xml.matches("<item>").count(), 1);
/// assert!(xml.contains("depot") && xml.contains("prime"));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Debug)]
pub struct Integration {
    model: Arc<Model>,
    statements: Vec<Statement>,
    things: Things,
    /// Each statement by what it says, and by how many equal ones came before it in its document.
    stated: HashMap<(u128, usize), StatementId>,
    /// Those that have come only as instances, and so do not know the fields of their view.
    from_instances: BTreeSet<StatementId>,
    labels: Labels,
    /// The fields of each statement whose values found no place in the Integration Schema.
    unplaced: BTreeSet<(StatementId, Label)>,
    headers: Vec<Header>,
}

/// The names of the fields that values came from.
#[derive(Debug, Default)]
struct Labels {
    names: Vec<Arc<str>>,
    by_name: HashMap<Arc<str>, Label>,
}

impl Labels {
    fn name(&self, label: Label) -> Option<String> {
        self.names.get(label.0 as usize).map(ToString::to_string)
    }

    fn of(&mut self, name: Arc<str>) -> Label {
        *self.by_name.entry(name).or_insert_with_key(|name| {
            self.names.push(Arc::clone(name));
            u32::try_from(self.names.len() - 1).map_or(Label::NONE, Label)
        })
    }
}

/// Whom a document's records are put down to.
#[derive(Clone, Copy)]
enum Speaker<'a> {
    /// A file, for those of its records that do not name their sources.
    File(&'a str),
    /// A site, whatever its records claim.
    Site(&'a str),
}

/// How often each statement has come in the document that is being added.
type Repeats = HashMap<u128, usize>;

impl Integration {
    /// An empty integration.
    pub fn new(views: &Views) -> Self {
        Self::of(Arc::clone(views.model()))
    }

    pub(crate) fn of(model: Arc<Model>) -> Self {
        Self {
            model,
            statements: Vec::new(),
            things: Things::default(),
            stated: HashMap::default(),
            from_instances: BTreeSet::new(),
            labels: Labels::default(),
            unplaced: BTreeSet::new(),
            headers: Vec::new(),
        }
    }

    /// Adds a document. Its records that do not name their own sources are put down to `source`,
    /// which may be empty for a document that stands alone.
    ///
    /// Fails only for an Integration Schema document whose instances do not hang together, as when
    /// they refer to each other in a circle. Nothing of it is then added.
    pub fn add_from(&mut self, source: &str, document: &Document) -> Result<(), Faults> {
        self.add(Speaker::File(source), document).map(drop)
    }

    /// Adds a site's answer, all of which is put down to that site. Gives each record's statement.
    #[doc(hidden)]
    pub fn add_answer(
        &mut self,
        site: &str,
        document: &Document,
    ) -> Result<Vec<StatementId>, Faults> {
        self.add(Speaker::Site(site), document)
    }

    /// Adds records of a site's answer that others hold too. What a conversion would lose of them is
    /// not traced.
    #[doc(hidden)]
    pub fn add_borrowed<'a>(
        &mut self,
        site: &str,
        view: &View,
        records: impl ExactSizeIterator<Item = &'a Record>,
    ) {
        if let Some(mapping) = view.mapping() {
            self.add_records(Speaker::Site(site), (view, mapping), records, false);
        }
    }

    fn add(&mut self, speaker: Speaker, document: &Document) -> Result<Vec<StatementId>, Faults> {
        let (view, records) = (document.view(), document.content().records.iter());
        let added = match view.mapping() {
            Some(mapping) => self.add_records(speaker, (view, mapping), records, true),
            None => read::add_instances(self, speaker, document.content())?,
        };
        if !self.headers.contains(&document.content().header) {
            self.headers.push(document.content().header.clone());
        }
        Ok(added)
    }

    fn add_records<'a>(
        &mut self,
        speaker: Speaker,
        (view, mapping): (&View, &Mapping),
        records: impl ExactSizeIterator<Item = &'a Record>,
        traces_losses: bool,
    ) -> Vec<StatementId> {
        let view = Text::from(view.name());
        let mut labels: Vec<Vec<Label>> = vec![Vec::new(); mapping.rules.len()];
        let mut repeats = Repeats::with_capacity(records.len());
        let (mut added, mut sources) = (Vec::with_capacity(records.len()), Vec::new());
        self.statements.reserve(records.len());
        self.stated.reserve(records.len());
        for (position, record) in records.enumerate() {
            let Some(at) = mapping.rules.iter().position(|rule| rule.record == record.entity)
            else {
                continue;
            };
            let rule = &mapping.rules[at];
            if traces_losses && labels[at].is_empty() {
                labels[at] =
                    rule.labels().iter().map(|name| self.labels.of(Arc::clone(name))).collect();
            }
            speaker.name_sources(rule.sources_of(record), &mut sources);
            for source in sources.drain(..) {
                let mut draft = self.things.draft(&self.model);
                let mapped = rule.inward(record, &source, &labels[at], &mut draft);
                let statement = Statement {
                    source,
                    distribution: rule.distribution_of(record),
                    origin: mapped.anchor.map(|anchor| Origin {
                        view: view.clone(),
                        record: rule.name.clone(),
                        anchor,
                    }),
                    position: speaker.position(position),
                    facts: draft.facts,
                    echoes: draft.echoes,
                };
                let id = self.enter(statement, true, &mut repeats);
                self.unplaced.extend(mapped.unplaced.into_iter().map(|label| (id, label)));
                added.push(id);
            }
        }
        added
    }

    /// Equal lines within a document are that many lines; the same document again is no more.
    fn enter(
        &mut self,
        statement: Statement,
        is_record: bool,
        repeats: &mut Repeats,
    ) -> StatementId {
        let digest = statement.digest();
        let earlier = repeats.entry(digest).or_default();
        let next = StatementId(self.statements.len());
        let id = *self.stated.entry((digest, *earlier)).or_insert(next);
        *earlier += 1;
        if id == next {
            self.things.enter(id, &statement);
            self.statements.push(statement);
            self.from_instances.extend((!is_record).then_some(id));
            return id;
        }
        let known = &mut self.statements[id.0];
        let position = statement.position.min(known.position);
        // Losses are named after the record's fields, whichever form came first.
        if is_record && self.from_instances.remove(&id) {
            self.things.withdraw(id, known);
            self.things.enter(id, &statement);
            *known = statement;
        }
        known.position = position;
        id
    }

    /// The root attributes on which all the documents agree, with every lack and every marking.
    fn header(&self) -> Header {
        let agreed = |attribute: fn(&Header) -> &Option<String>| {
            let first = attribute(self.headers.first()?);
            self.headers.iter().all(|header| attribute(header) == first).then(|| first.clone())?
        };
        let all = |attribute: fn(&Header) -> &Option<String>, between: &str| {
            let values: BTreeSet<&str> =
                self.headers.iter().filter_map(|header| attribute(header).as_deref()).collect();
            (!values.is_empty()).then(|| Vec::from_iter(values).join(between))
        };
        Header {
            name: agreed(|header| &header.name),
            id: agreed(|header| &header.id),
            version: agreed(|header| &header.version),
            incomplete: all(|header| &header.incomplete, " "),
            access_level: all(|header| &header.access_level, "; "),
            marking: all(|header| &header.marking, "; "),
        }
    }

    pub(crate) fn model(&self) -> &Model {
        &self.model
    }

    pub(crate) fn statement(&self, id: StatementId) -> &Statement {
        &self.statements[id.0]
    }

    /// Each statement that names the thing, with its fact for it.
    pub(crate) fn mentions(&self, thing: ThingId) -> &[(StatementId, usize)] {
        self.things.mentions(thing)
    }
}

impl Speaker<'_> {
    /// Puts a record's sources in an empty list: each once, in order.
    fn name_sources<'a>(self, claimed: impl Iterator<Item = &'a Text>, sources: &mut Vec<Text>) {
        match self {
            Self::Site(site) => sources.push(site.into()),
            Self::File(file) => {
                sources.extend(claimed.cloned());
                sources.sort_unstable();
                sources.dedup();
                if sources.is_empty() {
                    sources.push(file.trim().into());
                }
            }
        }
    }

    fn position(self, position: usize) -> Option<usize> {
        matches!(self, Self::File(_)).then_some(position)
    }
}
