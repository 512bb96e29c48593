//! The description that is offered for a table of sizes.

use pdml_library::description::Words;

use super::findings::{Findings, Outcome};
use super::text::{Text, string};
use crate::reader::library::{BARE, draft};

pub fn describe(findings: &Findings, text: &mut Text) {
    let readings = findings.tables.iter().filter_map(|it| match &it.outcome {
        Outcome::Read(reading) if reading.kind == BARE => Some(reading),
        _ => None,
    });
    for place in readings.map(|it| &it.place) {
        let Some(description) = draft(&findings.files, place) else { continue };
        text.gap();
        text.note(format_args!(
            "To give the family of {place} its supplier, names, units and formulas, save these lines \
             beside site.toml, as a TOML file of their own without the \"## \"."
        ));
        for family in &description.families {
            text.verbatim("[[family]]");
            text.verbatim(format_args!("code = {}", string(&family.code)));
            if let Some(parent) = &family.parent {
                text.verbatim(format_args!("parent = {}", string(parent)));
            }
            text.verbatim(format_args!("name = {}", string(&family.code.replace('_', " "))));
            if let Some(marking) = &family.distribution {
                text.verbatim(format_args!("distribution = {}", string(marking)));
            }
            text.verbatim("property = [");
            for property in &family.properties {
                let (code, unit) =
                    (string(&property.code), string(property.unit.as_deref().unwrap_or_default()));
                let name = match &property.name {
                    Some(Words::Plain(name)) => string(name),
                    _ => code.clone(),
                };
                text.verbatim(format_args!("  {{ code = {code}, name = {name}, unit = {unit} }},"));
            }
            text.verbatim("]");
            for table in &family.tables {
                let keys =
                    [("file", &table.file), ("sheet", &table.sheet), ("group", &table.group)];
                let keys = keys.into_iter().filter_map(|(key, value)| {
                    Some(format!("{key} = {}", string(value.as_ref()?)))
                });
                text.verbatim(format_args!(
                    "table = [{{ {} }}]",
                    keys.collect::<Vec<_>>().join(", ")
                ));
            }
        }
    }
}
