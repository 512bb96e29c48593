//! What one file says of its products.

use std::collections::{HashMap, HashSet};

use pdml_toolkit::identifier::tidy;
use pdml_toolkit::part21::{Instance, Value};

use super::documents::{self, Document};
use super::entities::{
    APPROVAL, APPROVAL_ASSIGNMENT, APPROVAL_STATUS, CLASS, CLASS_ASSIGNMENT, CLASS_LEVEL,
    DEFINITION, Entities, PRODUCT, USAGE, VERSION,
};
use super::marking::Marking;
use super::usages::{self, Line};
use crate::reader::{Place, Report};

/// Levels that restrict nothing. They release nothing either.
const UNCLASSIFIED: [&str; 6] =
    ["", "unclassified", "not classified", "u", "public", "unrestricted"];

/// One version of a product, as one file states it.
#[derive(Debug, Clone, Default)]
pub struct Part {
    /// Its position among the files.
    pub file: usize,
    /// The product's id as the file spells it.
    pub id: String,
    /// The id, made unlike that of any other product.
    pub number: String,
    pub name: String,
    pub description: String,
    pub version: String,
    pub approval: String,
    pub marking: Marking,
    pub lines: Vec<Line>,
    /// Whether no other part of its file holds it or is made from it.
    pub is_top: bool,
    /// The parts that it is made from, each with the link's own words and marking.
    pub stock: Vec<(usize, String, Marking)>,
    pub documents: Vec<Document>,
}

/// A file while it is read. Its parts go after those of the files before it.
pub struct Model<'a> {
    pub entities: Entities<'a>,
    pub parts: &'a mut Vec<Part>,
    /// The parts that each product, version and definition stands for.
    pub by_instance: HashMap<u64, Vec<usize>>,
    /// The markings of usages.
    pub marked: HashMap<u64, Marking>,
    place: Place,
    report: &'a mut Report,
}

impl<'a> Model<'a> {
    pub fn new(
        entities: Entities<'a>,
        place: Place,
        parts: &'a mut Vec<Part>,
        report: &'a mut Report,
    ) -> Self {
        let (by_instance, marked) = (HashMap::new(), HashMap::new());
        Self { entities, parts, by_instance, marked, place, report }
    }

    /// Adds the file's parts, and gives the marking of the file as a whole.
    pub fn read(mut self, file: usize, default: &Marking) -> Marking {
        let first = self.parts.len();
        self.read_products(file);
        let mut whole = self.read_classes(first);
        for part in &mut self.parts[first..] {
            part.marking.fall_back_on(default);
            whole.add(&part.marking);
        }
        self.read_approvals();
        usages::read(&mut self);
        documents::read(&mut self);
        whole
    }

    pub fn leave_out(&mut self, instance: &Instance, cause: &str) {
        let cause = format!("#{} {cause}", instance.id);
        self.report.leave_out(self.place.at_row(instance.line), cause);
    }

    /// The parts that a reference to a product, a version or a definition stands for.
    pub fn parts_of(&self, value: &Value) -> Vec<usize> {
        let instance = self.entities.follow(value);
        instance.and_then(|it| self.by_instance.get(&it.id)).cloned().unwrap_or_default()
    }

    fn read_products(&mut self, file: usize) {
        let entities = self.entities;
        let mut versions = HashMap::<u64, Vec<&Instance>>::new();
        for version in entities.all(VERSION) {
            match entities.get(PRODUCT, VERSION.value(version, 2)) {
                Some(product) => versions.entry(product.id).or_default().push(version),
                None => self.leave_out(version, "is a version of no product. Export it again"),
            }
        }
        let not_parts = documents::products(entities);
        let products: Vec<_> =
            entities.all(PRODUCT).filter(|it| !not_parts.contains(&it.id)).collect();
        let ids: Vec<String> = products.iter().map(|product| self.id_of(product)).collect();
        let numbers = self.numbers(&ids);
        for ((product, id), number) in products.into_iter().zip(ids).zip(numbers) {
            let (name, description) = (PRODUCT.stated(product, 1), PRODUCT.stated(product, 2));
            let description = if description == name { String::new() } else { description };
            let part =
                Part { file, id, number, name, description, is_top: true, ..Part::default() };
            let versions = versions.remove(&product.id).unwrap_or_default();
            for index in 0..versions.len().max(1) {
                let version = versions.get(index);
                for owner in [Some(&product), version].into_iter().flatten() {
                    self.by_instance.entry(owner.id).or_default().push(self.parts.len());
                }
                let version = version.map(|it| VERSION.stated(it, 0)).unwrap_or_default();
                self.parts.push(Part { version, ..part.clone() });
            }
        }
        for definition in entities.all(DEFINITION) {
            let parts = self.parts_of(DEFINITION.value(definition, 2));
            self.by_instance.insert(definition.id, parts);
        }
    }

    /// A product with no id goes by its name, or else by its place.
    fn id_of(&self, product: &Instance) -> String {
        let texts =
            [PRODUCT.stated(product, 0), PRODUCT.stated(product, 1), PRODUCT.text(product, 0)];
        let id = texts.into_iter().find(|text| !tidy(text).is_empty());
        id.unwrap_or_else(|| format!("{} #{}", self.place, product.id))
    }

    /// The second product with the id `X` becomes `X (2)`.
    fn numbers(&mut self, ids: &[String]) -> Vec<String> {
        let mut taken: HashSet<String> = ids.iter().map(|id| tidy(id)).collect();
        let mut counts = HashMap::<String, usize>::new();
        let (mut numbers, mut renamed) = (Vec::new(), Vec::new());
        for id in ids {
            let count = counts.entry(tidy(id)).or_default();
            *count += 1;
            let mut number = id.clone();
            if *count > 1 {
                while !taken.insert(tidy(&format!("{id} ({count})"))) {
                    *count += 1;
                }
                number = format!("{id} ({count})");
                renamed.push(numbers.len());
            }
            numbers.push(number);
        }
        if let Some(&first) = renamed.first() {
            let cause = format!(
                "products that share an id were kept apart by a number, such as {:?} ({} in all)",
                numbers[first],
                renamed.len()
            );
            self.report.warn(self.place.clone(), cause);
        }
        numbers
    }

    /// A class that is assigned to nothing, or to something other than a part or a usage, holds for
    /// every part. Gives all the file's classes.
    fn read_classes(&mut self, first: usize) -> Marking {
        let entities = self.entities;
        let (mut whole, mut general) = (Marking::default(), Marking::default());
        let mut assigned = HashSet::new();
        for assignment in entities.all(CLASS_ASSIGNMENT) {
            let class = entities.get(CLASS, CLASS_ASSIGNMENT.value(assignment, 0));
            let marking = marking_of(entities, class);
            for item in CLASS_ASSIGNMENT.items(assignment, 1) {
                assigned.extend(class.map(|class| class.id));
                let parts = self.parts_of(item);
                if let Some(usage) = entities.get(USAGE, item) {
                    self.marked.entry(usage.id).or_default().add(&marking);
                } else if parts.is_empty() {
                    general.add(&marking);
                }
                for part in parts {
                    self.parts[part].marking.add(&marking);
                }
            }
            whole.add(&marking);
        }
        for class in entities.all(CLASS).filter(|class| !assigned.contains(&class.id)) {
            general.add(&marking_of(entities, Some(class)));
        }
        for part in &mut self.parts[first..] {
            part.marking.add(&general);
        }
        whole.and(&general)
    }

    /// A part with several approvals shows each status, so that none hides a refusal.
    fn read_approvals(&mut self) {
        let entities = self.entities;
        for assignment in entities.all(APPROVAL_ASSIGNMENT) {
            let status = (entities.get(APPROVAL, APPROVAL_ASSIGNMENT.value(assignment, 0)))
                .and_then(|approval| entities.get(APPROVAL_STATUS, APPROVAL.value(approval, 0)))
                .map(|status| APPROVAL_STATUS.stated(status, 0).replace('_', " "));
            let Some(status) = status.filter(|status| !status.is_empty()) else { continue };
            for item in APPROVAL_ASSIGNMENT.items(assignment, 1) {
                for part in self.parts_of(item) {
                    let approval = &mut self.parts[part].approval;
                    if approval.is_empty() {
                        approval.clone_from(&status);
                    } else if !approval.split("; ").any(|known| known == status) {
                        *approval = format!("{approval}; {status}");
                    }
                }
            }
        }
    }
}

fn marking_of(entities: Entities, class: Option<&Instance>) -> Marking {
    let mut marking = Marking::default();
    let level = class.and_then(|class| entities.get(CLASS_LEVEL, CLASS.value(class, 2)));
    let (Some(class), Some(level)) = (class, level) else {
        marking.add_class("unknown");
        return marking;
    };
    marking.add_statement(&CLASS.text(class, 0));
    marking.add_statement(&CLASS.text(class, 1));
    let level = CLASS_LEVEL.text(level, 0).replace('_', " ");
    let is_statement =
        level.to_lowercase().starts_with("distribution") && marking.add_statement(&level);
    if !is_statement && !UNCLASSIFIED.contains(&level.to_lowercase().as_str()) {
        marking.add_class(&level);
    }
    marking
}
