#![cfg(test)]
//! Views, their mappings, integration and publishing, through the public API.

mod docs;
mod faults;
mod generated;
mod instances;
mod losses;
mod merging;
mod new_view;
mod properties;
mod publishing;
mod records;
mod reports;
mod translation;

use std::path::{Path, PathBuf};
use std::sync::LazyLock;

use pdml_toolkit::{Conversion, Document, Integration, Views};

static VIEWS: LazyLock<Views> = LazyLock::new(|| Views::built_in().unwrap());

fn repository(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("..").join(path)
}

/// A document of that view, from records written `name: field=value|field=value`. A value is XML.
fn document(view: &str, records: &[&str]) -> Document {
    let element = |name: &str, content: &str| format!("<{name}>{content}</{name}>");
    let records = records.iter().map(|record| {
        let (name, fields) = record.split_once(": ").unwrap();
        let fields = fields.split('|').map(|field| field.split_once('=').unwrap());
        element(name, &fields.map(|(name, value)| element(name, value)).collect::<String>())
    });
    let read = VIEWS.read(element(VIEWS.get(view).unwrap().root(), &records.collect::<String>()));
    let document = read.unwrap();
    assert_eq!(document.warnings(), []);
    document
}

/// The conversion, which must be valid.
fn convert(document: &Document, to: &str) -> Conversion {
    valid(document.convert(&VIEWS, to).unwrap())
}

/// The documents, each from its named source, as one valid document.
fn integrate(documents: &[(&str, &Document)], to: &str) -> Conversion {
    let mut integration = Integration::new(&VIEWS);
    for (source, document) in documents {
        integration.add_from(source, document).unwrap();
    }
    valid(integration.to_view(&VIEWS.get(to).unwrap()))
}

fn valid(conversion: Conversion) -> Conversion {
    let xml = conversion.document.to_xml();
    if let Err(faults) = VIEWS.validate(&xml) {
        panic!("{faults}\n{xml}");
    }
    conversion
}

/// The records of one kind, written `field=value|field=value`, with an embedded record in brackets.
fn lines(conversion: &Conversion, record: &str) -> Vec<String> {
    let all = records::of(&conversion.document.to_xml());
    all.iter().filter(|one| one.name == record).map(|one| one.line.clone()).collect()
}

fn lost(conversion: &Conversion) -> Vec<&str> {
    conversion.losses.iter().map(|loss| loss.field.as_str()).collect()
}
