//! The keys under which a site files a record, read off its view's mapping.

use std::convert::Infallible;
use std::sync::Arc;

use foldhash::HashSet;

use super::instance::Instance;
use super::lineage::Descent;
use super::{DocumentRef, PartRef, StockRef, UnitRef};
use crate::binding::Record;
use crate::identifier::{Key, KeyKind};
use crate::integration::model::Model;
use crate::integration::statement::{Slot, Statement, digest};
use crate::integration::things::Things;
use crate::protocol::{Intent, offered_name};
use crate::{Text, View, Views};

/// Files the records of one site, in any order.
pub struct Filer {
    model: Arc<Model>,
    /// The things that some record already identifies, under each marking.
    identified: HashSet<u128>,
    /// Whether it gives a filing's `issued`, `names` and `files`.
    is_thorough: bool,
}

#[derive(Debug, Default, PartialEq, Eq)]
pub struct Filing {
    /// Each key, with each intent for which the record is an answer.
    pub keys: Vec<(Key, Intent)>,
    /// Those among them that are lots', under which a site need not file it.
    pub lots: Vec<Key>,
    /// The CAGE code and the key of each part that has a CAGE code.
    pub issued: Vec<(Text, Key)>,
    /// The name or title that it gives each part, stock item and document.
    pub names: Vec<(Key, Text)>,
    /// A hash of the thing that the record describes, if it is not a line of some list.
    pub describes: Option<i64>,
    /// Hashes of the things that it names. The records that describe these are its context.
    pub mentions: Vec<i64>,
    /// The files that it offers, by their paths within the site.
    pub files: Vec<String>,
    /// Where the version that it describes stands in its tree.
    pub descent: Option<Box<Descent>>,
}

impl Filer {
    pub fn new(views: &Views) -> Self {
        Self { model: Arc::clone(views.model()), identified: HashSet::default(), is_thorough: true }
    }

    /// One that gives only what an answer to keys needs: `keys`, `describes` and `mentions`.
    pub fn for_keys(views: &Views) -> Self {
        Self { is_thorough: false, ..Self::new(views) }
    }

    /// A hash of all in a view that decides how its records are written and filed.
    pub fn digest(view: &View) -> u128 {
        digest(&(view.xsd(), format!("{:?}", view.mapping())))
    }

    pub fn file(&mut self, view: &View, record: &Record) -> Filing {
        let mut identified = std::mem::take(&mut self.identified);
        let is_new = |thing| Ok::<_, Infallible>(identified.insert(thing));
        let Ok(filing) = self.file_among(view, record, is_new);
        self.identified = identified;
        filing
    }

    /// As [`Self::file`], for a site with more things than memory holds. `is_new` remembers each
    /// hash that it is given, and says whether it had not seen it before.
    pub fn file_among<E>(
        &self,
        view: &View,
        record: &Record,
        mut is_new: impl FnMut(u128) -> Result<bool, E>,
    ) -> Result<Filing, E> {
        let mut filing = Filing::default();
        let Some(rule) = view.mapping().and_then(|mapping| mapping.rule_for(record.entity)) else {
            return Ok(filing);
        };
        let mut things = Things::default();
        let mut draft = things.draft(&self.model);
        let anchor = rule.inward(record, &Text::new_static("site"), &[], &mut draft).anchor;
        let statement = Statement { facts: draft.facts, ..Statement::default() };
        let instances = Instance::all(&self.model, &statement);

        let locations = instances
            .clone()
            .filter(|instance| self.is_thorough && instance.kind() == "file")
            .filter_map(|file| file.text("source"));
        filing
            .files
            .extend(locations.filter_map(|location| offered_name(&location).map(str::to_owned)));

        let hashes = hashes(&self.model, &statement);
        let main = anchor.and_then(|anchor| instances.clone().nth(anchor));
        let subject = main.filter(|main| main.thing().is_some());
        filing.describes = subject.map(|subject| hashes[subject.index]);
        filing.descent = subject.filter(|it| it.kind() == "document").and_then(Descent::of);
        for instance in instances.filter(|instance| instance.thing().is_some()) {
            filing.mentions.push(hashes[instance.index]);
            // So that `identify` finds every number and every link between numbers, the first line
            // that names one stands in for a description.
            let is_first = is_new(digest(&(hashes[instance.index], rule.distribution_of(record))))?;
            if instance.kind() == "stock_reference" && is_first {
                let ends = instance.links("item").chain(instance.links("part"));
                filing.keys.extend(ends.filter_map(key_of).map(|key| (key, Intent::Identify)));
            }
            let Some(key) = key_of(instance) else { continue };
            if self.is_thorough {
                filing.names.extend(name_of(instance));
            }
            if self.is_thorough && instance.kind() == "product" {
                filing.issued.extend(
                    PartRef::of(instance)
                        .and_then(|part| part.cage)
                        .map(|cage| (cage, key.clone())),
                );
            }
            filing.keys.extend(is_first.then(|| (key.clone(), Intent::Identify)));
            filing
                .keys
                .extend(intents(instance, main).into_iter().map(|intent| (key.clone(), intent)));
        }
        // A kind of its own would be refused by the sites and portals that do not know it.
        if let Some((lot, _)) = main.and_then(super::units::lot_of) {
            for key in super::units::lots_in(&lot).map(|it| Key::folded(KeyKind::Serial, it)) {
                filing.keys.extend([Intent::Identify, Intent::Parents].map(|it| (key.clone(), it)));
                filing.lots.push(key);
            }
        }
        filing.keys.sort();
        filing.keys.dedup();
        filing.mentions.sort_unstable();
        filing.mentions.dedup();
        Ok(filing)
    }
}

/// The key and the name of a part, stock item or document that has both.
pub(super) fn name_of(instance: Instance) -> Option<(Key, Text)> {
    let can_be_named = matches!(instance.kind(), "product" | "stock_item" | "document");
    let name = can_be_named.then(|| instance.text("name"))??;
    Some((key_of(instance)?, name))
}

fn key_of(instance: Instance) -> Option<Key> {
    match instance.kind() {
        "product" => PartRef::of(instance).as_ref().map(PartRef::key),
        "stock_item" => StockRef::of(instance).as_ref().map(StockRef::key),
        "product_unit" => UnitRef::of(instance).as_ref().map(UnitRef::key),
        "document" => DocumentRef::of(instance).as_ref().map(DocumentRef::key),
        _ => None,
    }
}

/// What the record whose main instance is `main` tells of `named`.
fn intents(named: Instance, main: Option<Instance>) -> Vec<Intent> {
    let Some(main) = main else { return vec![Intent::Identify] };
    let is_document = named.kind() == "document";
    let is_named = |other: Instance| other.index == named.index;
    let goods_are_named = |goods: Instance| {
        ["of_product", "of_stock_item", "of_unit"].iter().any(|end| goods.links(end).any(is_named))
    };
    let (holds, is_held) = match main.kind() {
        "product_composition" if !is_document => (
            main.links("relating_products").any(is_named),
            main.links("related_product").chain(main.links("related_stock_item")).any(is_named),
        ),
        "unit_installation" => (
            main.links("parent").any(goods_are_named),
            main.links("installed").any(goods_are_named),
        ),
        "product"
        | "product_composition"
        | "product_document_reference"
        | "document_application"
            if is_document =>
        {
            (true, false)
        }
        // A manual has as many as it has lines, and they do not say what it is.
        _ if super::manuals::is_hotspot(main) => (true, false),
        // They decide which of its lines hold, and so come with those.
        _ if super::definitions::is_one(main) => (true, false),
        "product_document_reference" | "document" | "document_version" if !is_document => {
            return vec![Intent::Documents];
        }
        _ => return vec![Intent::Identify],
    };
    // What else a line names, such as the kit that its part comes in, holds that part in some sense.
    [(holds || !is_held, Intent::Children), (is_held, Intent::Parents)]
        .into_iter()
        .filter_map(|(applies, intent)| applies.then_some(intent))
        .collect()
}

/// For each fact that has a key, a hash of its entity and key that is the same in every record.
fn hashes(model: &Model, statement: &Statement) -> Vec<i64> {
    let mut hashes: Vec<i64> = Vec::with_capacity(statement.facts.len());
    for fact in &statement.facts {
        let layout = model.layout(fact.entity);
        if layout.key.is_empty() {
            hashes.push(0);
            continue;
        }
        let part = |at: &usize| {
            (fact.slots[*at].text(), Slot::links(&fact.slots[*at]).next().map(|link| hashes[link]))
        };
        let wide =
            digest(&(layout.root(), layout.key.iter().map(part).collect::<Vec<_>>())).to_le_bytes();
        hashes.push(wide.first_chunk().map_or(0, |low| i64::from_le_bytes(*low)));
    }
    hashes
}
