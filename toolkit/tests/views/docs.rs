//! The generated pages of the manual. `PDML_BLESS=1` rewrites them.

use std::fs;

use crate::{VIEWS, repository};

fn assert_current(page: &str, wanted: &str) {
    let path = repository(page);
    if std::env::var("PDML_BLESS").is_ok_and(|value| value == "1") {
        fs::write(&path, wanted).unwrap();
    }
    let is_current = fs::read_to_string(path).is_ok_and(|text| text == wanted);
    assert!(is_current, "{page} is stale; run the tests with PDML_BLESS=1");
}

#[test]
fn each_view_has_its_current_field_reference() {
    for view in VIEWS.all() {
        let note = "<!-- Generated from the view's EXPRESS schema. Edit the remarks there. -->";
        let page = format!("docs/views/{}.md", view.name());
        assert_current(&page, &format!("{}\n{note}\n", view.field_reference()));
    }
    assert_eq!(fs::read_dir(repository("docs/views")).unwrap().count(), VIEWS.all().count());
}

#[test]
fn the_table_of_what_views_carry_is_current() {
    let page = fs::read_to_string(repository("docs/views.md")).unwrap();
    let (prose, _) = page.split_once("-->\n").unwrap();
    assert_current("docs/views.md", &format!("{prose}-->\n\n{}", VIEWS.carried()));
}

#[test]
fn every_record_and_field_is_explained() {
    for view in VIEWS.all() {
        for record in view.reference().records {
            assert_ne!(record.remark, "", "{}", record.name);
            for field in record.fields {
                assert_ne!(field.remark, "", "{}.{}", record.name, field.element);
            }
        }
    }
}

#[test]
fn the_manual_lists_every_shared_pattern_with_its_parameters() {
    let manual = fs::read_to_string(repository("docs/mapping.md")).unwrap();
    let patterns = fs::read_to_string(repository("schemas/integration/patterns.map")).unwrap();
    for line in patterns.lines().filter_map(|line| line.strip_prefix("PATTERN ")) {
        let (head, _) = line.split_once(" =").unwrap();
        assert!(manual.contains(&format!("`{head}`")), "{head}");
    }
}
