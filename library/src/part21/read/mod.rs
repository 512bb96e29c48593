//! From the instances of a file to a library.

mod dictionary;
mod domains;
mod explicit;
mod expressions;
mod implicit;
mod offers;
mod restriction;
mod tables;
mod values;

use std::cell::{Cell, RefCell};
use std::collections::{BTreeMap, BTreeSet};
use std::io::BufRead;

use encoding_rs::Encoding;
use pdml_toolkit::formula::Real;
use pdml_toolkit::part21::{self, Exchange, Fault, Instance, Value};

use super::remark::{self, OfFamily};
use crate::check::Finding;
use crate::expression::usual_spelling;
use crate::model::{
    Constraint, FamilyId, Format, Library, Pattern, Property, PropertyId, Representation, Texts,
    ValueType,
};

/// Cells and terms that a file's references, joins and ranges come to. A small one can spell many.
const MOST_IMPLIED: usize = 10_000_000;

/// Entities that say nothing of parts, or only as pieces of others.
const INCIDENTAL: &str = "ADDRESS CLASS_BSU CLASS_TABLE_RELATIONSHIP DATES DIC_UNIT \
    DIMENSIONAL_EXPONENTS ENVIRONMENT ITEM_NAMES MATHEMATICAL_STRING OPT_OR_MAND_PROPERTY_BSU \
    ORGANIZATION OTHERS PERSON PRESENT_TRANSLATIONS PROPERTY_BSU REAL_MEASURE_TYPE SI_UNIT SUPPLIER_BSU \
    SELF_PROPERTY_VALUE_SEMANTICS LANGUAGE_SPECIFIC_CONTENT HTTP_PROTOCOL HTTP_CLASS_DIRECTORY";

/// Whether these are the first bytes of a Part 21 file that holds a library, and no product.
pub fn is_library(head: &[u8]) -> bool {
    let text = head.to_ascii_uppercase();
    let holds = |text: &[u8], word: &str| text.windows(word.len()).any(|it| it == word.as_bytes());
    part21::begins(head) && {
        let schema = text.windows(11).position(|it| it == b"FILE_SCHEMA").map(|at| &text[at..]);
        let schema =
            schema.and_then(|it| it.split(|byte| *byte == b';').next()).unwrap_or_default();
        ["13584", "61360"].iter().any(|it| holds(schema, it))
            || holds(&text, "CLASS_BSU") && !holds(&text, "PRODUCT_DEFINITION")
    }
}

/// The library, and what of the file is not in it.
pub fn read(bytes: &[u8]) -> Result<(Library, Vec<Finding>), Fault> {
    read_from(bytes, None)
}

/// As [`read`]. Without an `encoding`, that of its strings is guessed.
pub fn read_from(
    input: impl BufRead,
    encoding: Option<&'static Encoding>,
) -> Result<(Library, Vec<Finding>), Fault> {
    let exchange = part21::read(input, encoding, |_| true)?;
    let file = File::of(&exchange);
    let mut reading = Reading {
        file: &file,
        library: Library::default(),
        findings: Vec::new(),
        remarks: BTreeMap::new(),
        implied: BTreeSet::new(),
        of_one_level: BTreeSet::new(),
        columns_read: BTreeSet::new(),
        with_values: Vec::new(),
        losses: BTreeMap::new(),
    };
    reading.dictionary();
    let implied = file.all(|it| it == "ITEM_CLASS_EXTENSION").into_iter();
    let implied = implied.filter(|it| !implicit::identifying(it).is_empty());
    reading.implied.extend(implied.filter_map(|it| file.family_id(at(it, 0))));
    for extension in file.all(|it| it.ends_with("CLASS_EXTENSION")) {
        reading.extension(extension);
    }
    reading.finish();
    Ok((reading.library, reading.findings))
}

/// A file's instances, and which of them have been looked at.
struct File<'a> {
    exchange: &'a Exchange,
    seen: RefCell<BTreeSet<u64>>,
    /// References to instances that the file lacks.
    dangling: RefCell<BTreeSet<u64>>,
    /// By entity and by the instance that their first attribute names.
    referrers: BTreeMap<(&'a str, u64), &'a Instance>,
    /// That of each text which states none.
    language: String,
    /// What is left of [`MOST_IMPLIED`].
    allowance: Cell<usize>,
}

struct Reading<'a> {
    file: &'a File<'a>,
    library: Library,
    findings: Vec<Finding>,
    remarks: BTreeMap<FamilyId, OfFamily>,
    /// The classes whose parts follow from domains.
    implied: BTreeSet<FamilyId>,
    /// The properties whose type has one level only, such as a maximum.
    of_one_level: BTreeSet<PropertyId>,
    columns_read: BTreeSet<u64>,
    /// The properties that the present extension gives values.
    with_values: Vec<PropertyId>,
    /// By property, where and what of those values is not read.
    losses: BTreeMap<String, (String, String)>,
}

fn at(instance: &Instance, position: usize) -> &Value {
    instance.attribute(instance.entity(), position, 0)
}

fn place(instance: &Instance) -> String {
    format!("line {}, #{}", instance.line, instance.id)
}

fn not_understood(instance: &Instance) -> String {
    format!("#{}, a {}, is not understood there", instance.id, instance.entity())
}

fn misordered(instance: &Instance) -> String {
    format!("the attributes of #{}, a {}, are in no known order", instance.id, instance.entity())
}

/// A number as a plain decimal, a text, or `true` or `false`.
fn simple(value: &Value) -> Option<String> {
    match value {
        Value::Number(text) => {
            Some(Real::read(text).map_or_else(|| text.clone(), |it| it.to_string()))
        }
        Value::Text(text) => Some(text.trim().to_owned()).filter(|it| !it.is_empty()),
        Value::Enumeration(truth) if truth == "T" || truth == "F" => {
            Some((truth == "T").to_string())
        }
        Value::Typed(_, value) => simple(value),
        _ => None,
    }
}

impl<'a> File<'a> {
    fn of(exchange: &'a Exchange) -> Self {
        let referrers = exchange.instances.values().filter_map(|it| {
            let role = match it.entity() {
                "ENVIRONMENT" | "DATA_TYPE_ELEMENT" => it.entity(),
                name if name.ends_with("TABLE_ELEMENT") => "TABLE_ELEMENT",
                name if name.ends_with("TABLE_CONTENT") => "TABLE_CONTENT",
                _ => return None,
            };
            Some(((role, exchange.follow(at(it, 0))?.id), it))
        });
        let (seen, dangling) = Default::default();
        let mut file = Self {
            exchange,
            seen,
            dangling,
            referrers: referrers.collect(),
            language: String::new(),
            allowance: Cell::new(MOST_IMPLIED),
        };
        let assignment = file.all(|it| it == "GLOBAL_LANGUAGE_ASSIGNMENT").first().copied();
        file.language = assignment.map(|it| at(it, 0).text().to_owned()).unwrap_or_default();
        file
    }

    fn spend(&self, count: usize) -> Result<(), String> {
        let left = self.allowance.get().checked_sub(count);
        self.allowance.set(left.unwrap_or_default());
        left.map(drop).ok_or_else(|| format!("the file implies more than {MOST_IMPLIED} values"))
    }

    fn all(&self, is_wanted: impl Fn(&str) -> bool) -> Vec<&'a Instance> {
        let all: Vec<_> =
            self.exchange.instances.values().filter(|it| is_wanted(it.entity())).collect();
        self.seen.borrow_mut().extend(all.iter().map(|it| it.id));
        all
    }

    fn follow(&self, value: &Value) -> Option<&'a Instance> {
        let Value::Reference(id) = value else { return None };
        let found = self.exchange.follow(value);
        if found.is_some() { &self.seen } else { &self.dangling }.borrow_mut().insert(*id);
        found
    }

    fn link(&self, instance: &Instance, position: usize) -> Option<&'a Instance> {
        self.follow(at(instance, position))
    }

    fn links(&self, instance: &Instance, position: usize) -> Vec<&'a Instance> {
        at(instance, position).members().iter().filter_map(|it| self.follow(it)).collect()
    }

    /// The link, or a fault.
    fn needed(&self, instance: &Instance, position: usize) -> Result<&'a Instance, String> {
        let lacks = || {
            format!(
                "#{}, a {}, lacks its attribute {}",
                instance.id,
                instance.entity(),
                position + 1
            )
        };
        self.link(instance, position).ok_or_else(lacks)
    }

    fn referrer(&self, role: &str, of: &Instance) -> Option<&'a Instance> {
        let found = *self.referrers.get(&(role, of.id))?;
        self.seen.borrow_mut().insert(found.id);
        Some(found)
    }

    fn family_id(&self, value: &Value) -> Option<FamilyId> {
        let unit = self.follow(value).filter(|it| it.is("CLASS_BSU"))?;
        let supplier = self.link(unit, 2)?;
        Some(FamilyId::new(at(supplier, 0).text(), at(unit, 0).text(), at(unit, 1).text()))
    }

    fn property_id(&self, value: &Value) -> Option<PropertyId> {
        let unit = self.follow(value).filter(|it| it.is("PROPERTY_BSU"))?;
        let [code, version] = [0, 1].map(|position| at(unit, position).text().to_owned());
        Some(PropertyId { family: self.family_id(at(unit, 2))?, code, version })
    }

    /// A label or a text, translated or not.
    fn texts(&self, value: &Value) -> Texts {
        let Some(translated) = self.follow(value) else {
            return Texts::new(&self.language, value.text());
        };
        let languages = self.link(translated, 1).map(|it| at(it, 0).members()).unwrap_or_default();
        let mut texts = Texts::default();
        for (language, text) in languages.iter().zip(at(translated, 0).members()) {
            texts.set(language.text(), text.text());
        }
        texts
    }
}

impl Reading<'_> {
    fn error(&mut self, family: Option<&FamilyId>, instance: &Instance, message: String) {
        self.findings.push(Finding::error(family, &place(instance), message));
    }

    fn extension(&mut self, extension: &Instance) {
        let id = self
            .file
            .family_id(at(extension, 0))
            .filter(|it| self.library.families.contains_key(it));
        let Some(id) = id else {
            let message = "it lists parts of a class that the file does not define. Add the class";
            return self.error(None, extension, message.to_owned());
        };
        let outcome = if extension.entity().starts_with("EXPLICIT") {
            self.explicit(&id, extension)
        } else {
            self.implicit(&id, extension)
        };
        self.with_values.clear();
        for (code, (place, loss)) in std::mem::take(&mut self.losses) {
            self.findings.push(Finding::warning(Some(&id), &place, format!("{code}: {loss}")));
        }
        if let Err(cause) = outcome {
            self.error(
                Some(&id),
                extension,
                format!("its parts are left out, since {cause}. Export them as a plain list"),
            );
        }
    }

    /// The word of a property that has values here, whether or not the file defines it.
    fn used(&mut self, id: PropertyId, is_numeric: bool) -> String {
        let word = id.word();
        let value_type = if is_numeric { ValueType::Number } else { ValueType::Text };
        self.with_values.push(id.clone());
        self.library
            .properties
            .entry(id.clone())
            .or_insert_with(|| Property::borrowed(id, value_type));
        word
    }

    /// Whether pdml wrote the class's parts.
    fn is_own(&self, id: &FamilyId) -> bool {
        self.remarks.get(id).is_some_and(|it| !it.listings.is_empty())
    }

    /// Where the file lacks a class above, the properties that have values are taken to apply.
    fn adopt(&mut self, id: &FamilyId) {
        let mut used = std::mem::take(&mut self.with_values);
        if self.is_own(id) || self.library.knows_all_of(id) {
            return;
        }
        let mut known: BTreeSet<_> =
            self.library.properties_of(id).into_iter().map(|it| it.id.clone()).collect();
        used.retain(|it| known.insert(it.clone()));
        self.library.families.entry(id.clone()).and_modify(|it| it.properties.extend(used));
    }

    fn finish(&mut self) {
        for (id, remark) in std::mem::take(&mut self.remarks) {
            self.apply(&id, remark);
        }
        let ruled = self.library.families.values().filter(|it| {
            !(it.derivations.is_empty() && it.constraints.is_empty() && it.listings.is_empty())
        });
        for mut family in ruled.cloned().collect::<Vec<_>>() {
            let scope = self.library.scope(&family.id);
            let cases = family.derivations.iter_mut().flat_map(|it| &mut it.cases);
            let formulas = cases.flat_map(|it| it.guard.iter_mut().chain([&mut it.formula]));
            let conditions = family.constraints.iter_mut().map(|it| &mut it.condition);
            for text in formulas
                .chain(conditions)
                .chain(family.listings.iter_mut().flat_map(|it| &mut it.filters))
            {
                *text = usual_spelling(text, &scope, false);
            }
            self.library.families.insert(family.id.clone(), family);
        }
        self.name_the_rest();
    }

    fn apply(&mut self, id: &FamilyId, remark: OfFamily) {
        let Some(family) = self.library.families.get_mut(id) else { return };
        family.distribution = remark.distribution;
        family.derivations =
            remark::interleaved(remark.derivations, std::mem::take(&mut family.derivations));
        let unwritten = |it: Option<String>| {
            it.map(|condition| Constraint { condition, reason: String::new() })
        };
        let constraints = remark.constraints.into_iter().map(unwritten).collect();
        family.constraints =
            remark::interleaved(constraints, std::mem::take(&mut family.constraints));
        family
            .constraints
            .iter_mut()
            .zip(remark.reasons)
            .for_each(|(it, reason)| it.reason = reason);
        // Should a listing have been left out, none may go with another's milder marking.
        let all =
            crate::model::strictest(remark.listings.iter().map(|it| it.distribution.as_str()));
        if family.listings.len() != remark.listings.len() {
            family.listings.iter_mut().for_each(|it| it.distribution.clone_from(&all));
            return;
        }
        for (listing, more) in family.listings.iter_mut().zip(remark.listings) {
            listing.tables.iter_mut().zip(more.tables).for_each(|(table, name)| table.name = name);
            listing.filters =
                remark::interleaved(more.filters, std::mem::take(&mut listing.filters));
            [listing.number, listing.cage, listing.nsn] =
                [more.number, more.cage, more.nsn].map(|it| it.map(Pattern));
            (listing.key, listing.distribution) = (more.key, more.distribution);
            listing.representations.extend(more.files.into_iter().map(|(format, file)| {
                Representation {
                    format: Format::ALL
                        .into_iter()
                        .find(|it| it.name() == format)
                        .unwrap_or_default(),
                    file: Pattern(file),
                }
            }));
        }
    }

    fn name_the_rest(&mut self) {
        let (seen, mut unread) = (self.file.seen.borrow(), BTreeMap::new());
        for instance in self.file.exchange.instances.values().filter(|it| !seen.contains(&it.id)) {
            let name = instance.entity();
            let is_incidental = INCIDENTAL.split_whitespace().any(|it| it == name)
                || name.ends_with("_VARIABLE")
                || name.ends_with("_IDENTIFICATION")
                || ["LIBRARY", "DICTIONARY"]
                    .contains(&name.trim_end_matches("_IN_STANDARD_FORMAT"));
            if !is_incidental {
                *unread.entry(name).or_insert(0_usize) += 1;
            }
        }
        if !unread.is_empty() {
            let counts: Vec<String> =
                unread.iter().map(|(name, count)| format!("{count} {name}")).collect();
            let message = format!("these instances are not read: {}", counts.join(", "));
            self.findings.push(Finding::warning(None, "", message));
        }
        let dangling = self.file.dangling.borrow();
        if let Some(first) = dangling.first() {
            let message = format!(
                "it refers to #{first}, which it lacks ({} such in all). Export it again",
                dangling.len()
            );
            self.findings.push(Finding::error(None, "", message));
        }
    }
}
