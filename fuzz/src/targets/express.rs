//! A schema is refused at a line, or gives a DTD and a well-formed XML Schema.

use pdml_toolkit::binding::{Binding, Strictness, Style, xml};
use pdml_toolkit::express::{Schema, decode};

use super::check_faults;
use crate::samples::files;

pub fn samples() -> Vec<Vec<u8>> {
    let mut schemas = files("schemas", &["exp"]);
    // These do not stand alone.
    schemas.retain(|schema| !decode(schema).contains("USE FROM eia836"));
    [schemas, files("fuzz/samples", &["exp"])].concat()
}

pub fn check(bytes: &[u8]) -> bool {
    let schema = match Schema::parse(&decode(bytes)) {
        Ok(schema) => schema,
        Err(faults) => {
            check_faults(&faults, bytes);
            assert!(faults.as_slice().iter().all(|it| it.line.is_some()), "no line: {faults}");
            return false;
        }
    };
    for style in [Style::View, Style::Qualified] {
        match Binding::new(schema.clone(), style) {
            Ok(binding) => check_binding(&binding),
            Err(faults) => check_faults(&faults, bytes),
        }
    }
    true
}

fn check_binding(binding: &Binding) {
    let dtd = binding.dtd();
    let declared =
        dtd.lines().filter_map(|line| line.strip_prefix("<!ELEMENT ")?.split(' ').next());
    let mut elements: Vec<&str> = declared.collect();
    elements.sort_unstable();
    assert!(elements.contains(&binding.root()));
    assert_eq!(elements.windows(2).find(|pair| pair[0] == pair[1]), None, "declared twice");
    xml::envelope(&binding.xsd()).expect("the XSD should be well formed");
    let empty = format!("<{}/>", binding.root());
    binding.read(&empty, Strictness::Lenient).expect("an empty document should be read");
}
