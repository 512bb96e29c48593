//! A Part 21 file is refused at a line, or reads back the same once it is written plainly.

use std::cell::RefCell;
use std::collections::BTreeSet;
use std::io::BufReader;

use pdml_toolkit::part21::{self, Exchange, Fault, Value};

use super::has_line;
use crate::samples::files;

/// How many attributes of each entity are compared.
const ATTRIBUTES: usize = 12;

pub fn samples() -> Vec<Vec<u8>> {
    files("fuzz/samples", &["stp"])
}

pub fn check(bytes: &[u8]) -> bool {
    // An instance does not list its entities, so they are noted as they are offered.
    let names = RefCell::new(BTreeSet::new());
    let _ = part21::read(bytes, None, |name| {
        names.borrow_mut().insert(String::from_utf8_lossy(name).into_owned());
        false
    });
    let names = names.into_inner();
    // No instance is whole in a buffer of one byte, so none is passed over by the quick way.
    let [quick, careful] = [bytes.len().max(1), 1].map(|room| {
        let input = BufReader::with_capacity(room, bytes);
        let read = part21::read(input, None, |name| name.len() % 3 == bytes.len() % 3);
        read.map(|exchange| format!("{:?}", exchange.instances))
    });
    assert_eq!(quick, careful);

    let exchange = match part21::read(bytes, None, |_| true) {
        Ok(exchange) => exchange,
        Err(Fault { line, cause }) => {
            assert!(has_line(bytes, line) && !cause.is_empty(), "line {line}: {cause}");
            return false;
        }
    };
    assert!(part21::begins(bytes), "a file that can be read is not recognised");
    assert!(exchange.instances.values().all(|instance| has_line(bytes, instance.line)));

    let written = write(&exchange, &names);
    let again = part21::read(written.as_bytes(), None, |_| true);
    let again = again.unwrap_or_else(|fault| panic!("{fault:?} in\n{written}"));
    assert_eq!(write(&again, &names), written);

    let cut = &written.as_bytes()[..bytes.len() % written.len()];
    assert!(part21::read(cut, None, |_| true).is_err(), "a file that was cut passes for whole");
    true
}

fn write(exchange: &Exchange, names: &BTreeSet<String>) -> String {
    let instances = exchange.instances.values().map(|instance| {
        let records = names.iter().filter(|name| instance.is(name)).map(|name| {
            format!("{name}({})", list((0..ATTRIBUTES).map(|at| instance.attribute(name, 0, at))))
        });
        format!("#{}=({});\n", instance.id, records.collect::<Vec<_>>().join(" "))
    });
    format!("ISO-10303-21;\nDATA;\n{}ENDSEC;\nEND-ISO-10303-21", instances.collect::<String>())
}

fn list<'a>(values: impl Iterator<Item = &'a Value>) -> String {
    values.map(spelt).collect::<Vec<_>>().join(",")
}

fn spelt(value: &Value) -> String {
    match value {
        Value::Absent => "$".to_owned(),
        Value::Text(text) => {
            let escaped = text.chars().map(|c| match c {
                '\'' | '\\' => format!("{c}{c}"),
                ' '..='~' if c != ';' => c.to_string(),
                _ => format!("\\X4\\{:08X}\\X0\\", u32::from(c)),
            });
            format!("'{}'", escaped.collect::<String>())
        }
        Value::Number(number) => number.clone(),
        // The space keeps an item that starts with a digit from being a number.
        Value::Enumeration(item) => format!(". {item}."),
        Value::Binary(digits) => format!("\"{digits}\""),
        Value::Reference(id) => format!("#{id}"),
        Value::List(members) => format!("({})", list(members.iter())),
        Value::Typed(name, value) => format!("{name}({})", spelt(value)),
    }
}
