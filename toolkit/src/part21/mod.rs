//! The syntax of ISO 10303-21, for any schema. Only the instances that a caller wants are built.

mod parser;
mod scanner;
mod skip;
mod text;

use std::collections::BTreeMap;
use std::io::BufRead;

use encoding_rs::{Encoding, UTF_8};

use scanner::Scanner;

const BEGINNING: &[u8] = b"ISO-10303-21";
const END: &[u8] = b"END-ISO-10303-21";

/// What is wrong with a file, and on which line.
#[derive(Debug, PartialEq, Eq)]
pub struct Fault {
    pub line: usize,
    pub cause: String,
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Value {
    /// `$` or `*`.
    Absent,
    Text(String),
    /// As it is written, so that it stays exact.
    Number(String),
    Enumeration(String),
    Binary(String),
    Reference(u64),
    List(Vec<Value>),
    /// Such as `COUNT_MEASURE(2.)`.
    Typed(String, Box<Value>),
}

#[derive(Debug)]
pub struct Instance {
    pub id: u64,
    pub line: usize,
    /// A simple instance has one record. A complex one has a record for each of its entities.
    records: Vec<(String, Vec<Value>)>,
}

pub struct Exchange {
    /// The names in `FILE_SCHEMA`.
    pub schemas: Vec<String>,
    /// That of the bytes outside ASCII, which the standard's older editions forbid.
    pub encoding: &'static Encoding,
    pub instances: BTreeMap<u64, Instance>,
}

impl Value {
    /// Empty unless this is a string, or a typed one.
    pub fn text(&self) -> &str {
        match self {
            Self::Text(text) => text,
            Self::Typed(_, value) => value.text(),
            _ => "",
        }
    }

    pub fn members(&self) -> &[Self] {
        match self {
            Self::List(members) => members,
            _ => &[],
        }
    }
}

impl Instance {
    /// Whether the file names that entity. A simple instance does not name its supertypes.
    pub fn is(&self, entity: &str) -> bool {
        self.records.iter().any(|(name, _)| name == entity)
    }

    /// The entity that it names, or the last of several.
    pub fn entity(&self) -> &str {
        self.records.last().map_or("", |(name, _)| name)
    }

    /// An attribute that `entity` declares: its `own`th, after those that it has `inherited`.
    pub fn attribute(&self, entity: &str, inherited: usize, own: usize) -> &Value {
        let value = match &self.records[..] {
            [(_, values)] => values.get(inherited + own),
            records => records.iter().find(|(name, _)| name == entity).and_then(|it| it.1.get(own)),
        };
        value.unwrap_or(&Value::Absent)
    }
}

impl Exchange {
    /// The instance that a value refers to, if it was wanted.
    pub fn follow(&self, value: &Value) -> Option<&Instance> {
        match value {
            Value::Reference(id) => self.instances.get(id),
            _ => None,
        }
    }
}

/// Whether these are the first bytes of a Part 21 file, or all that is left of them.
pub fn begins(head: &[u8]) -> bool {
    let head = without_mark(head);
    BEGINNING.starts_with(head.trim_ascii())
        || matches!(Scanner::new(head).next(), Ok((_, first)) if is_word(first, BEGINNING))
}

/// Reads a whole file, and builds the instances that name an entity which is `wanted`.
/// Without an `encoding`, that of its strings is guessed.
pub fn read(
    input: impl BufRead,
    encoding: Option<&'static Encoding>,
    wanted: impl Fn(&[u8]) -> bool,
) -> Result<Exchange, Fault> {
    let mut scanner = Scanner::new(input);
    let (line, first) = scanner.next()?;
    if !is_word(without_mark(first), BEGINNING) {
        return Err(Fault { line, cause: "it does not begin with ISO-10303-21".to_owned() });
    }
    let (mut schemas, mut kept, mut in_data) = (Vec::new(), Vec::new(), false);
    loop {
        if in_data {
            scanner.skip_unwanted(&wanted);
        }
        let (line, statement) = scanner.next()?;
        if in_data && statement.starts_with(b"#") {
            let (id, body) = parser::named(statement).map_err(|cause| Fault { line, cause })?;
            if parser::keywords(body).any(&wanted) {
                kept.push((id, line, body.to_vec()));
            }
        } else if is_word(statement, END) {
            break;
        } else if is_word(statement, b"ENDSEC") {
            in_data = false;
        } else if in_data && !statement.is_empty() {
            return Err(Fault { line, cause: "an instance should begin here, with #".to_owned() });
        } else if is_word(statement, b"DATA") || parser::keywords(statement).next() == Some(b"DATA")
        {
            in_data = true;
        } else if statement.starts_with(b"FILE_SCHEMA") {
            // A header that cannot be read costs only the schema's name.
            let records = parser::records(&String::from_utf8_lossy(statement)).unwrap_or_default();
            let names = records.iter().flat_map(|record| &record.1).flat_map(Value::members);
            schemas.extend(names.map(|name| name.text().to_owned()));
        }
    }

    let encoding = encoding.map_or_else(
        || text::guess(kept.iter().map(|(_, _, body)| body.as_slice())),
        |chosen| if chosen.is_ascii_compatible() { chosen } else { UTF_8 },
    );
    let mut instances = BTreeMap::new();
    for (id, line, body) in kept {
        let fault = |cause: &str| Fault { line, cause: format!("#{id} {cause}") };
        // Before the escapes, since half of a Shift-JIS or GB18030 character may be a backslash.
        let body = encoding.decode_without_bom_handling(&body).0;
        let records = parser::records(&body).map_err(|cause| fault(&cause))?;
        if instances.insert(id, Instance { id, line, records }).is_some() {
            return Err(fault("is defined twice"));
        }
    }
    Ok(Exchange { schemas, encoding, instances })
}

fn is_word(statement: &[u8], word: &[u8]) -> bool {
    statement.trim_ascii().eq_ignore_ascii_case(word)
}

fn without_mark(bytes: &[u8]) -> &[u8] {
    bytes.strip_prefix("\u{FEFF}".as_bytes()).unwrap_or(bytes)
}
