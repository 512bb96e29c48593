//! What a record is about and how it is marked: all that authority and access are decided on.

use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::instance::Instance;
use super::models::ModelRef;
use super::{DocumentRef, PartRef, StockRef, UnitRef};
use crate::binding::{Record, Value};
use crate::identifier::{Key, KeyKind, StockNumber, fold};
use crate::integration::model::Model;
use crate::integration::statement::Statement;
use crate::integration::things::Things;
use crate::integration::{Integration, StatementId};
use crate::marking::Marking;
use crate::protocol::{Intent, Wanted, offered_name};
use crate::{Text, View, Views};

/// The kinds of data over which authority is granted.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum DataKind {
    /// A part's name and attributes.
    Parts,
    /// An assembly's list.
    Structure,
    /// A document's revisions, sheets and files.
    Documents,
    /// A stock item, its references and its prices.
    Supply,
    /// Property books and installations.
    Units,
}

/// A part, stock item, unit or document, as one record names it.
#[derive(Debug, Clone, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Subject {
    pub key: Key,
    pub number: Text,
    pub cage: Option<Text>,
    /// A stock item's supply class, if the record gives it.
    pub class: Option<Text>,
}

/// One kind of data on one subject. It is the same in every view.
#[derive(Debug, Clone, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Topic {
    pub kind: DataKind,
    pub subject: Subject,
    /// Narrows it step by step, as to a revision and then a sheet. Empty for a mere mention.
    pub path: Vec<Text>,
}

#[derive(Debug, Clone, Default)]
pub struct Gist {
    /// Its distribution statement, with its export control, data rights and the like.
    pub marking: Marking,
    /// The restrictions on which it has its own word, so that a site's usual ones do not apply.
    pub settled: Marking,
    /// What it states. A line has one topic for each assembly that it belongs under.
    pub topics: Vec<Topic>,
    pub named: Vec<Subject>,
    /// The name or title that it gives each of those.
    pub names: Vec<(Key, Text)>,
    /// The files that it offers, by their paths within the site.
    pub files: Vec<Text>,
    /// The geometric model that it announces, likewise.
    pub model: Option<Text>,
}

/// Reads the gist of records that are in no integration yet.
#[derive(Clone)]
pub struct Inspector(Arc<Model>);

const VERSION: &str = "version";

impl Inspector {
    pub fn new(views: &Views) -> Self {
        Self(Arc::clone(views.model()))
    }

    pub fn gist(&self, view: &View, record: &Record) -> Gist {
        let Some(rule) = view.mapping().and_then(|mapping| mapping.rule_for(record.entity)) else {
            return Gist { marking: Marking::read(""), ..Gist::default() };
        };
        let mut things = Things::default();
        let mut draft = things.draft(&self.0);
        let anchor = rule.inward(record, &Text::new_static("site"), &[], &mut draft).anchor;
        let distribution = rule.distribution_of(record);
        let statement = Statement { facts: draft.facts, distribution, ..Statement::default() };
        Gist::of(&self.0, &statement, anchor)
    }
}

/// Puts `marking` in the record's distribution field, if it has one and says less.
pub fn remark(view: &View, record: &mut Record, marking: Marking) {
    let Some(rule) = view.mapping().and_then(|mapping| mapping.rule_for(record.entity)) else {
        return;
    };
    let own = Marking::read(&rule.distribution_of(record).unwrap_or_default());
    if let Some(field) = rule.distribution.filter(|_| own != marking) {
        record.values[field] = Value::text(&marking.to_field());
    }
}

#[doc(hidden)]
impl Integration {
    pub fn gist(&self, id: StatementId) -> Gist {
        let statement = self.statement(id);
        Gist::of(self.model(), statement, statement.origin.as_ref().map(|origin| origin.anchor))
    }

    /// What a statement's fields other than its distribution add to its marking.
    pub(in crate::integration) fn flagged(&self, id: StatementId) -> Marking {
        let instances = Instance::all(self.model(), self.statement(id));
        let properties = instances.filter(|instance| instance.kind() == "property");
        properties.fold(Marking::PUBLIC, |all, property| all | restriction(property))
    }

    /// Words in a record's distribution field the restrictions that its own fields cannot hold.
    pub(in crate::integration) fn restrict(&self, view: &View, record: &mut Record, by: Marking) {
        let own = Inspector(Arc::clone(&self.model)).gist(view, record).marking;
        if !by.without(own).is_public() {
            remark(view, record, own | by);
        }
    }

    /// What a record that stands for one fact of a statement states.
    pub(in crate::integration) fn topics_at(&self, id: StatementId, index: usize) -> Vec<Topic> {
        topics(Instance { model: self.model(), statement: self.statement(id), index })
    }
}

impl Gist {
    fn of(model: &Model, statement: &Statement, anchor: Option<usize>) -> Self {
        let field = statement.distribution.as_deref().unwrap_or_default();
        let (marking, settled) = (Marking::read(field), Marking::settled_by(field));
        let mut gist = Self { marking, settled, ..Self::default() };
        for instance in Instance::all(model, statement) {
            gist.names.extend(super::filing::name_of(instance));
            match instance.kind() {
                "property" => {
                    let name = instance.text("name").unwrap_or_default();
                    gist.marking |= restriction(instance);
                    gist.settled |= Marking::settled_by_property(&name);
                }
                "file" => gist.files.extend(
                    instance.text("source").as_deref().and_then(offered_name).map(Text::from),
                ),
                "product_definition" => gist.model = ModelRef::of(instance).map(|it| it.model),
                _ => gist.named.extend(Subject::of(instance)),
            }
        }
        gist.topics =
            anchor.map(|index| topics(Instance { model, statement, index })).unwrap_or_default();
        gist
    }

    /// That the record names each of its subjects, which a master may keep to itself.
    pub fn mentions(&self) -> impl Iterator<Item = Topic> {
        self.named.iter().filter_map(|subject| {
            Some(Topic { kind: subject.kind()?, subject: subject.clone(), path: Vec::new() })
        })
    }
}

impl Subject {
    pub(super) fn of(instance: Instance) -> Option<Self> {
        let (key, number, cage) = match instance.kind() {
            "product" => PartRef::of(instance).map(|it| (it.key(), it.number, it.cage))?,
            "document" => DocumentRef::of(instance).map(|it| (it.key(), it.number, it.cage))?,
            "product_unit" => UnitRef::of(instance).map(|it| (it.key(), it.serial, None))?,
            "stock_item" => {
                let item = StockRef::of(instance)?;
                let number = instance.text("stock_number").unwrap_or_else(|| item.key.clone());
                let class = StockNumber::stated(&number).class().map(Text::from);
                return Some(Self { key: item.key(), number, cage: None, class });
            }
            _ => return None,
        };
        Some(Self { key, number, cage, class: None })
    }

    /// The kind of data that says what it is. A serial says nothing without its item.
    pub fn kind(&self) -> Option<DataKind> {
        match self.key.kind {
            KeyKind::Part => Some(DataKind::Parts),
            KeyKind::Nsn => Some(DataKind::Supply),
            KeyKind::Document => Some(DataKind::Documents),
            KeyKind::Serial => None,
        }
    }
}

impl Topic {
    /// What to ask a site for its own records on the topic.
    pub fn wanted(&self) -> Wanted {
        let key = self.subject.key.clone();
        match (self.kind, self.path.first()) {
            (DataKind::Structure, _) => Wanted { key, intent: Some(Intent::Children) },
            (DataKind::Units, Some(serial)) if !serial.is_empty() => {
                let key = Key::folded(KeyKind::Serial, serial);
                Wanted { key, intent: None }
            }
            _ => Wanted { key, intent: Some(Intent::Identify) },
        }
    }

    /// The document's revision, if this is one of its sheets, files or notes.
    pub fn whole_revision(&self) -> Option<Self> {
        let is_part = self.kind == DataKind::Documents && self.path.len() > 2;
        is_part.then(|| Self { path: self.path[..2].to_vec(), ..self.clone() })
    }

    /// Whether it is a revision of a document as a whole.
    pub fn is_whole_revision(&self) -> bool {
        self.kind == DataKind::Documents && self.path.len() == 2 && self.path[0] == VERSION
    }
}

fn restriction(property: Instance) -> Marking {
    let [name, text] = ["name", "text"].map(|it| property.text(it).unwrap_or_default());
    Marking::of_property(&name, &text)
}

fn topics(anchor: Instance) -> Vec<Topic> {
    let topic = |kind: DataKind, subject: Option<Instance>, path: &[Option<Text>]| {
        let path = path.iter().map(|step| step.clone().unwrap_or_default()).collect();
        Some(Topic { kind, subject: Subject::of(subject?)?, path })
    };
    let key = |thing: Option<Instance>| Some(Text::from(Subject::of(thing?)?.key.value));
    let name = Some(Text::from(anchor.kind()));
    let supply = |item: &str, other: Option<Instance>| {
        let item = anchor.link(item).filter(|item| item.kind() == "stock_item");
        topic(DataKind::Supply, item, &[name.clone(), key(other)])
    };
    let units = |goods: &str| {
        let goods = anchor.link(goods)?;
        let item = goods.link("of_product").or_else(|| goods.link("of_stock_item"));
        topic(DataKind::Units, item, &[key(goods.link("of_unit"))])
    };
    let found = match anchor.kind() {
        "product" => topic(DataKind::Parts, Some(anchor), &[name]),
        "product_composition" => {
            let held = [key(anchor.link("related_product").or(anchor.link("related_stock_item")))];
            let mut holders: Vec<Instance> = anchor.links("relating_products").collect();
            if holders.is_empty() {
                let list = anchor.link("parts_list").and_then(|it| it.link("of_document"));
                holders.extend(list.or(anchor.link("manual")));
            }
            let lines = holders.into_iter().map(|it| topic(DataKind::Structure, Some(it), &held));
            return lines.flatten().collect();
        }
        _ if super::definitions::is_one(anchor) => {
            topic(DataKind::Structure, anchor.link("of_product"), &[name])
        }
        "stock_item" => topic(DataKind::Supply, Some(anchor), &[name]),
        "stock_reference" | "price" => supply("item", anchor.link("part")),
        "characteristic" => supply("of_subject", None),
        "relationship" => supply("relating", anchor.link("related")).or_else(|| revision(anchor)),
        "holding" => units("held"),
        "unit_installation" => units("installed"),
        "document_application" => units("applied_to"),
        "configuration_action" => revision(anchor),
        "document" | "document_version" | "drawing_sheet_revision" | "file" | "document_note" => {
            return revision(anchor).map(|it| with_bare_revision(it, anchor)).unwrap_or_default();
        }
        "product_document_reference" => {
            let part = key(anchor.link("documented_products"));
            topic(DataKind::Documents, anchor.link("assigned_document"), &[name, part])
        }
        "document_relationship" => {
            let other = key(anchor.link("related_document"));
            topic(DataKind::Documents, anchor.link("relating_document"), &[name, other])
        }
        _ => None,
    };
    found.into_iter().collect()
}

/// The revision that a record describes, and the sheet or note of it.
fn revision(anchor: Instance) -> Option<Topic> {
    let first = |kind: &str| {
        Instance::all(anchor.model, anchor.statement).find(|instance| instance.kind() == kind)
    };
    let version = first("document_version");
    let document = match version {
        Some(version) => version.link("of_document")?,
        None => Some(anchor).filter(|anchor| anchor.kind() == "document")?,
    };
    // A figure has no number outside its manual, and counts as a sheet of that.
    let (document, figure) = match document.link("part_of") {
        Some(manual) => (manual, document.text("id")),
        None => (document, None),
    };
    let sheet = first("file").or_else(|| first("drawing_sheet_revision"));
    let sheet = sheet.map(|it| Text::from(fold(&it.text("sheet_number").unwrap_or_default())));
    let note = || Some(Text::from(format!("note {}", first("document_note")?.text("id")?)));
    let title = || version?.title_link().map(|_| Text::new_static("title"));
    let revision = version.and_then(|it| it.version_name().whole()).unwrap_or_default();
    let mut path = vec![Text::new_static(VERSION), revision.to_uppercase().into()];
    let figure = figure.map(|it| Text::from(format!("figure {it}")));
    path.extend(figure.or(sheet).or_else(note).or_else(title));
    Some(Topic { kind: DataKind::Documents, subject: Subject::of(document)?, path })
}

/// A version's marking also holds for the sheets and files that give its revision and no language.
fn with_bare_revision(topic: Topic, anchor: Instance) -> Vec<Topic> {
    let mut all = Instance::all(anchor.model, anchor.statement);
    let version = all.find(|it| it.kind() == "document_version" && topic.is_whole_revision());
    let id = version.map(Instance::version_name).filter(|id| id.language.is_some());
    let path = id.and_then(|id| Some(vec![Text::new_static(VERSION), id.revision?]));
    let bare = path.map(|path| Topic { path, ..topic.clone() });
    [topic].into_iter().chain(bare).collect()
}
