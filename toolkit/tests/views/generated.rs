//! Random documents, made from a view's schema alone.

use pdml_toolkit::{FieldReference, RecordReference, View};

const NUMBERS: [&str; 4] = ["010", "10", "3-61018", "a<b & \"c\""];
const CAGES: [&str; 3] = ["0DEM1", "0DEM2", "n/a"];
const STOCK_NUMBERS: [&str; 4] =
    ["5310-00-637-9541", "1560-00-000-0052", "2540-01-C00-1234", "none listed"];
const WORDS: [&str; 6] = ["A", "A,B", "REF", "Ø 5 µm  ]]> 螺栓", "it's <b>", "1"];
/// What the mappings themselves say, to which fields that hold a kind or a role may come.
pub const CONSTANTS: [&str; 14] = [
    "drawing",
    "design",
    "parts list",
    "technical order",
    "-4 IPB figure",
    "change",
    "variance",
    "make from",
    "kit content",
    "listed in",
    "design drawing",
    "part illustration",
    "parts list of",
    "IPB figure",
];
/// Begins each value that occurs only once.
pub const TRACED: &str = "77";

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Manner {
    /// Any field may be empty, and any two may be equal.
    Loose,
    /// Each record has its identifying fields, and names nothing twice.
    Identified,
    /// As `Loose`, but each value other than an identifier occurs only once.
    Described,
    /// Identifiers too occur only once.
    Distinct,
}

/// A `SplitMix64` generator, so that a seed gives the same case for ever.
pub struct Random(pub u64);

impl Random {
    pub fn below(&mut self, bound: usize) -> usize {
        self.0 = self.0.wrapping_add(0x9E37_79B9_7F4A_7C15);
        let mixed = (self.0 ^ (self.0 >> 30)).wrapping_mul(0xBF58_476D_1CE4_E5B9);
        let mixed = (mixed ^ (mixed >> 27)).wrapping_mul(0x94D0_49BB_1331_11EB);
        usize::try_from((mixed ^ (mixed >> 31)) >> 33).unwrap() % bound
    }

    pub fn pick<'a, T>(&mut self, choices: &'a [T]) -> &'a T {
        &choices[self.below(choices.len())]
    }
}

pub fn generate(view: &View, manner: Manner, random: &mut Random) -> String {
    let entities = view.reference().records;
    let fields = || entities.iter().flat_map(|entity| &entity.fields);
    let is_embedded =
        |name: &str| fields().any(|it| it.kind.strip_prefix("list of ") == Some(name));
    let records: Vec<_> = entities.iter().filter(|entity| !is_embedded(&entity.name)).collect();
    let mut writer = Writer {
        entities: &entities,
        manner,
        fullness: *random.pick(&[2, 5, 8, 10]),
        qualified: random.below(2) == 0,
        signed: random.below(2) == 0,
        random,
        count: 0,
        named: Vec::new(),
    };
    let mut xml = Vec::new();
    for _ in 0..=writer.random.below(8) {
        writer.named.clear();
        let record = *writer.random.pick(&records);
        xml.push(writer.record(record));
        if matches!(manner, Manner::Loose | Manner::Identified) && writer.random.below(6) == 0 {
            xml.push(writer.random.pick(&xml).clone());
        }
    }
    format!("<{0}>\n{1}\n</{0}>", view.root(), xml.join("\n"))
}

struct Writer<'a> {
    entities: &'a [RecordReference],
    random: &'a mut Random,
    manner: Manner,
    /// Of ten fields, how many have a value.
    fullness: usize,
    qualified: bool,
    /// Whether records have markings and sources.
    signed: bool,
    count: usize,
    /// The identifiers in the record at hand.
    named: Vec<String>,
}

impl Writer<'_> {
    fn record(&mut self, record: &RecordReference) -> String {
        let fields = record.fields.iter().map(|field| {
            let short = field.element.rsplit('.').next().unwrap();
            let name =
                if self.qualified { format!("{}.{short}", record.name) } else { short.to_owned() };
            match self.content(field, short, &name) {
                Some(content) => format!("<{name}>{content}</{name}>"),
                None if field.optional => String::new(),
                None => format!("<{name}/>"),
            }
        });
        format!("<{0}>{1}</{0}>", record.name, fields.collect::<String>())
    }

    fn content(&mut self, field: &FieldReference, short: &str, name: &str) -> Option<String> {
        let item = |text: &str| format!("<{name}.item>{text}</{name}.item>");
        if short == "master_site" {
            return None;
        }
        if matches!(short, "distribution" | "dist" | "stated_by") {
            // A record that names no source would count as one with an equal record that does.
            let is_needed = self.manner == Manner::Identified && short == "stated_by";
            return (self.signed && (is_needed || self.random.below(3) > 0)).then(|| match short {
                "stated_by" => {
                    let sources: [&[&str]; 3] = [&["depot"], &["prime"], &["depot", "prime"]];
                    self.random.pick(&sources).iter().map(|source| item(source)).collect()
                }
                _ => (*self.random.pick(&["A", "C", "D"])).to_owned(),
            });
        }
        let is_needed = self.manner == Manner::Identified && identifies(short);
        if !is_needed && self.random.below(10) >= self.fullness {
            return None;
        }
        let members = 0..=self.random.below(2);
        Some(match field.kind.strip_prefix("list of ") {
            None => self.value(short, &field.kind),
            Some("text") => members.map(|_| item(&self.value(short, "text"))).collect(),
            Some(kind) => {
                let embedded = self.entities.iter().find(|entity| entity.name == kind).unwrap();
                members.map(|_| self.record(embedded)).collect()
            }
        })
    }

    fn value(&mut self, field: &str, kind: &str) -> String {
        let is_cage = field.to_lowercase().contains("cage");
        let is_constant = ["kind", "type", "role", "relation", "relationship_name"]
            .iter()
            .any(|ending| field.ends_with(ending));
        let is_traced = match self.manner {
            Manner::Loose | Manner::Identified => false,
            Manner::Described => !identifies(field) && !is_cage && !field.ends_with("revision"),
            Manner::Distinct => true,
        };
        self.count += 1;
        let mut text = if is_constant && (!is_traced || self.random.below(4) > 0) {
            let usual = self.random.below(2) == 0;
            (*self.random.pick(if usual { &CONSTANTS[..2] } else { &CONSTANTS })).to_owned()
        } else if is_traced {
            // Nine digits are a NIIN, whose usual spelling this is.
            let number = format!("{TRACED}{:03}", self.count);
            if is_stock_number(field) { format!("77-000-{}", &number[1..]) } else { number }
        } else {
            let alphabet: &[&str] = match kind {
                "integer" => &["0", "1", "12"],
                "real" => &["0.10", "1250"],
                _ if is_cage => &CAGES,
                _ if is_stock_number(field) => &STOCK_NUMBERS,
                _ if identifies(field) => &NUMBERS,
                _ => &WORDS,
            };
            (*self.random.pick(alphabet)).to_owned()
        };
        if self.manner == Manner::Identified && identifies(field) {
            while self.named.contains(&text) {
                text.push_str(if kind == "real" { "0" } else { "+X" });
            }
            self.named.push(text.clone());
        }
        text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;")
    }
}

fn is_stock_number(field: &str) -> bool {
    field.ends_with("nsn") || field == "replaced_by"
}

/// Whether the field names something, so that other fields may need it: a CAGE code or a name has no
/// place without its part number, nor a currency without its amount.
fn identifies(field: &str) -> bool {
    is_stock_number(field)
        || ["_number", "_identifier", "_product", "_document"]
            .iter()
            .any(|end| field.ends_with(end))
        || ["figure_index", "code", "note_id", "amount", "unit_cost"].contains(&field)
}
