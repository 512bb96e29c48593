//! ISO 10303-21: an AP214 product structure, with no geometry.

use std::collections::HashMap;
use std::fmt::{self, Display};

use bigdecimal::ToPrimitive;
use pdml_toolkit::Text;

use super::super::graph::{Node, Use};
use super::super::quantity::{Quantity, measure, plain};
use super::{Content, dispute};

/// CAD systems count occurrences and pass a quantity over, so a count is written as that many
/// occurrences, as far as these limits for one line and for the file allow.
const MOST_OCCURRENCES: usize = 1_000;
const MOST_OCCURRENCES_IN_ALL: usize = 200_000;

/// The header's strings may have 256 characters.
const LONGEST_DESCRIPTION: usize = 256;

#[derive(Clone, Copy)]
struct Id(usize);

impl Display for Id {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "#{}", self.0)
    }
}

#[derive(Default)]
struct Data {
    instances: Vec<String>,
    /// Those that are written once, by their text.
    shared: HashMap<String, Id>,
    occurrences: usize,
}

pub(super) fn write(content: &Content) -> String {
    let mut data = Data::default();
    let application =
        data.add("APPLICATION_CONTEXT('core data for automotive mechanical design processes')");
    data.add(format!(
        "APPLICATION_PROTOCOL_DEFINITION('international standard','automotive_design',2001,{application})"
    ));
    let nodes = &content.graph.nodes;
    let mut products = HashMap::new();
    let mut definitions = Vec::new();
    for node in nodes {
        let product = products.entry(node.thing.counted_as());
        let product = *product.or_insert_with(|| data.product(node, application));
        definitions.push(data.definition(node, product, application));
    }
    for (node, parent) in nodes.iter().zip(&definitions) {
        for used in &node.uses {
            let note = [content.notes(used), used.limits()].concat().join("; ");
            data.usage(used, &note, *parent, definitions[used.child]);
        }
    }
    header(content) + &data.instances.concat() + "ENDSEC;\nEND-ISO-10303-21;\n"
}

fn header(content: &Content) -> String {
    let faults = content.cover.faults.iter().map(|fault| format!("INCOMPLETE: {fault}"));
    let sentences = ["Product structure".to_owned()].into_iter().chain(faults);
    let sentences = sentences.chain(content.cover.release_sentence());
    let mut descriptions = Vec::new();
    for sentence in sentences.chain(content.cover.warnings.iter().cloned()) {
        let letters: Vec<char> = sentence.chars().collect();
        let pieces = letters.chunks(LONGEST_DESCRIPTION);
        descriptions.extend(pieces.map(|piece| string(&String::from_iter(piece))));
    }
    let name = content.cover.request.question.as_ref().map_or("", |question| &question.text);
    // The day of the structure stands for the time of writing: the same data gives the same bytes.
    format!(
        "ISO-10303-21;\nHEADER;\nFILE_DESCRIPTION(({}),'2;1');\n\
         FILE_NAME({},'{}T00:00:00',(''),(''),'pdml','pdml','');\n\
         FILE_SCHEMA(('AUTOMOTIVE_DESIGN {{ 1 0 10303 214 1 1 1 1 }}'));\nENDSEC;\nDATA;\n",
        descriptions.join(",\n"),
        string(name),
        content.graph.day,
    )
}

impl Data {
    fn add(&mut self, instance: impl Display) -> Id {
        let id = Id(self.instances.len() + 1);
        self.instances.push(format!("{id}={instance};\n"));
        id
    }

    fn share(&mut self, instance: impl Display) -> Id {
        let instance = instance.to_string();
        let id = self.shared.get(&instance).copied().unwrap_or_else(|| self.add(&instance));
        self.shared.insert(instance, id);
        id
    }

    fn product(&mut self, node: &Node, application: Id) -> Id {
        let context = self.share(format!("PRODUCT_CONTEXT('',{application},'mechanical')"));
        let (number, name) = (string(&node.thing.title()), optional(node.name.as_ref()));
        let product = self.add(format!("PRODUCT({number},{name},'',({context}))"));
        self.add(format!("PRODUCT_RELATED_PRODUCT_CATEGORY('part',$,({product}))"));
        if let Some(cage) = node.thing.cage.as_deref().map(string) {
            let issuer = self.share(format!("ORGANIZATION({cage},'','CAGE code')"));
            let role = self.share("ORGANIZATION_ROLE('id owner')");
            self.add(format!("APPLIED_ORGANIZATION_ASSIGNMENT({issuer},{role},({product}))"));
        }
        product
    }

    fn definition(&mut self, node: &Node, product: Id, application: Id) -> Id {
        let revision = optional(node.revision.as_ref());
        let version = self.share(format!("PRODUCT_DEFINITION_FORMATION({revision},'',{product})"));
        let context = self
            .share(format!("PRODUCT_DEFINITION_CONTEXT('part definition',{application},'design')"));
        let id = node.thing.serial.clone().or_else(|| node.configuration().label());
        let id = string(id.as_deref().unwrap_or("design"));
        let description = string(&dispute(node).unwrap_or_default());
        self.add(format!("PRODUCT_DEFINITION({id},{description},{version},{context})"))
    }

    fn usage(&mut self, used: &Use, note: &str, parent: Id, child: Id) {
        let (line, note) = (used.line(), string(note));
        let (name, unit) = (optional(line.find_number.as_ref()), measure(line));
        let count = match &used.entry.quantity {
            Quantity::Exact(number) if unit.is_none() && number.is_integer() => number.to_usize(),
            _ => None,
        };
        let most =
            MOST_OCCURRENCES_IN_ALL.saturating_sub(self.occurrences).clamp(1, MOST_OCCURRENCES);
        if let Some(count) = count.filter(|count| (1..=most).contains(count)) {
            let designators = Some(&line.designators).filter(|all| all.len() == count);
            for place in 0..count {
                self.occurrences += 1;
                let id = self.occurrences;
                let designator = designators.map_or("$".to_owned(), |all| string(&all[place]));
                self.add(format!(
                    "NEXT_ASSEMBLY_USAGE_OCCURRENCE('{id}',{name},{note},{parent},{child},{designator})"
                ));
            }
            return;
        }
        let value = match &used.entry.quantity {
            Quantity::Exact(number) => {
                let kind =
                    if unit.is_some() { "CONTEXT_DEPENDENT_MEASURE" } else { "COUNT_MEASURE" };
                let number = plain(number);
                format!("{kind}({number}{})", if number.contains('.') { "" } else { "." })
            }
            word => format!("DESCRIPTIVE_MEASURE({})", string(&word.to_string())),
        };
        let exponents = self.share("DIMENSIONAL_EXPONENTS(0.,0.,0.,0.,0.,0.,0.)");
        let unit = self.share(match unit {
            Some(unit) => format!("CONTEXT_DEPENDENT_UNIT({exponents},{})", string(&unit)),
            None => format!("NAMED_UNIT({exponents})"),
        });
        let quantity = self.add(format!("MEASURE_WITH_UNIT({value},{unit})"));
        self.occurrences += 1;
        let id = self.occurrences;
        self.add(format!(
            "(ASSEMBLY_COMPONENT_USAGE($)NEXT_ASSEMBLY_USAGE_OCCURRENCE()\
             PRODUCT_DEFINITION_RELATIONSHIP('{id}',{name},{note},{parent},{child})\
             PRODUCT_DEFINITION_USAGE()QUANTIFIED_ASSEMBLY_COMPONENT_USAGE({quantity}))"
        ));
    }
}

fn optional(text: Option<&Text>) -> String {
    string(text.map_or("", Text::as_str))
}

/// A string in the basic alphabet, as every edition of Part 21 reads it.
fn string(text: &str) -> String {
    let encoded = text.chars().map(|letter| match letter {
        '\'' => "''".to_owned(),
        '\\' => r"\\".to_owned(),
        ' '..='~' => letter.to_string(),
        '\0'..='\u{FFFF}' => format!(r"\X2\{:04X}\X0\", u32::from(letter)),
        _ => format!(r"\X4\{:08X}\X0\", u32::from(letter)),
    });
    format!("'{}'", encoded.collect::<String>())
}
