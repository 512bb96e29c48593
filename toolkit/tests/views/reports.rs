//! The views that are downloads and no tabs: EIA-836's business objects.

use std::fmt::Write;

use pdml_toolkit::{Integration, Reference, View};

use crate::{VIEWS, convert, document, lines};

/// A record with a value of its own in each field, and two members in each list.
fn filled(reference: &Reference, name: &str, values: &mut Vec<String>) -> String {
    let record = reference.records.iter().find(|record| record.name == name).unwrap();
    let mut xml = format!("<{name}>");
    for field in &record.fields {
        let (element, number) = (&field.element, 70_000 + values.len());
        let content = match (field.kind.as_str(), element.as_str()) {
            (
                _,
                "stated_by" | "master_site" | "security_level" | "data_rights" | "export_control",
            ) => continue,
            (_, "distribution") => "C".to_owned(),
            ("text" | "real", _) => {
                let is_code = element.ends_with("cage_code") || field.kind == "real";
                values.push(if is_code {
                    number.to_string()
                } else {
                    format!("&lt;i&gt;{number}")
                });
                values[values.len() - 1].clone()
            }
            (kind, _) => match kind.strip_prefix("list of ") {
                Some(member) => {
                    filled(reference, member, values) + &filled(reference, member, values)
                }
                None => filled(reference, kind, values),
            },
        };
        write!(xml, "<{element}>{content}</{element}>").unwrap();
    }
    xml + "</" + name + ">"
}

fn full_document(view: &View, values: &mut Vec<String>) -> String {
    let (reference, binding) = (view.reference(), view.binding());
    let names = binding.record_entities().iter().map(|id| &binding.schema().entity(*id).name);
    let mut names: Vec<&String> = names.collect();
    names.sort_by_key(|name| *name != "report");
    let records: String = names.iter().map(|name| filled(&reference, name, values)).collect();
    format!("<{0}>{records}</{0}>", view.root())
}

#[test]
fn every_built_in_report_is_found_by_its_name_and_root_and_has_no_tab() {
    let listed: Vec<_> = VIEWS.names_and_roots().filter(|it| it.0.starts_with("eia836-")).collect();
    assert!(listed.len() >= 11);
    for (name, root) in &listed {
        let view = VIEWS.get(name).unwrap_or_else(|faults| panic!("{faults}"));
        assert_eq!((view.root(), VIEWS.with_root(root).unwrap().name()), (*root, *name));
        let mut offered = ["change", "fleet", "unit", "design", "trace"]
            .into_iter()
            .flat_map(|it| VIEWS.offered_on(it));
        assert!(offered.any(|view| view.name() == *name), "no page offers {name}");
        assert!(VIEWS.iter().all(|view| view.name() != *name));
    }
}

#[test]
fn every_value_of_a_report_comes_back_from_the_integration_schema_and_is_drawn_as_text() {
    for view in VIEWS.reports() {
        let mut values = Vec::new();
        let read = VIEWS.validate(full_document(view, &mut values)).unwrap();
        let there = convert(&read, "integration");
        let back = convert(&VIEWS.validate(there.document.to_xml()).unwrap(), view.name());
        assert_eq!((&there.losses[..], &back.losses[..]), (&[][..], &[][..]), "{}", view.name());
        assert_eq!(back.document.to_xml(), read.to_xml());

        let page = read.to_html().unwrap();
        let missing: Vec<_> = values.iter().filter(|value| !page.contains(*value)).collect();
        assert!(missing.is_empty() && !page.contains("<i>"), "{} lacks {missing:?}", view.name());
    }
}

#[test]
fn a_compiled_report_has_a_heading_that_depends_on_its_records_alone() {
    let change = |serial: &str| {
        format!("change: part_number=P|serial_number={serial}|document_number=ECP-1")
    };
    let report = |serials: [&str; 2]| {
        let mut integration = Integration::new(&VIEWS);
        for serial in serials {
            integration.add_from(serial, &document("dip3", &[&change(serial)])).unwrap();
        }
        crate::valid(integration.to_view(&VIEWS.get("eia836-change-incorporation").unwrap()))
    };
    let xml = report(["2", "10"]).document.to_xml();

    assert!(
        xml.find("<title>Change Incorporation Report<").unwrap()
            < xml.find("<incorporation>").unwrap()
    );
    assert_eq!(report(["10", "2"]).document.to_xml(), xml);
    assert_ne!(lines(&report(["2", "11"]), "report"), lines(&report(["2", "10"]), "report"));
    let nothing =
        convert(&document("dip3", &["item: part_number=P"]), "eia836-change-incorporation");
    assert_eq!(nothing.document.record_count(), 0);
}

#[test]
fn a_headings_restrictions_pass_to_its_records() {
    let read = |header: &str| {
        VIEWS.read(format!(
            "<eia836_change_incorporation>
               <report><header><common_header>{header}</common_header></header><distribution>D</distribution></report>
               <incorporation><document_number>ECP-1</document_number></incorporation>
               <incorporation><document_number>ECP-2</document_number><distribution>B</distribution></incorporation>
             </eia836_change_incorporation>"
        ))
    };
    let xml = read("<document_number>R-1</document_number><export_control>Y</export_control>")
        .unwrap()
        .to_xml();

    assert!(
        xml.contains(">D; export controlled<") && xml.contains(">B; D; export controlled<"),
        "{xml}"
    );
    let refusal = read("<export_control>Y</export_control>").unwrap_err().to_string();
    assert!(refusal.contains("heading has no number"), "{refusal}");
}
