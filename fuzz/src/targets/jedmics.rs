//! An index gives records that its views have a place for, and loses no row or restriction in silence.

use pdml_toolkit::marking::Marking;

use super::has_line;
use crate::reader::{Draft, Field, ReadError, read_index};
use crate::samples::{VIEWS, files};

const IMAGES: [&str; 3] = ["images/00000001.C4", "a/00000002.tif", "b/00000002.TIF"];

pub fn samples() -> Vec<Vec<u8>> {
    files("fuzz/samples", &["rst", "dlf"])
}

pub fn check(bytes: &[u8]) -> bool {
    check_as("index.rst", bytes) | check_as("index.dlf", bytes)
}

fn check_as(name: &str, bytes: &[u8]) -> bool {
    let (records, report) = match read_index(name, bytes, &IMAGES) {
        Ok(read) => read,
        Err(ReadError::Unreadable { place, .. }) => {
            assert!(place.row.is_some_and(|row| has_line(bytes, row)), "no such row: {place}");
            return false;
        }
        Err(other) => panic!("a refusal without a place: {other}"),
    };
    for warning in &report.warnings {
        assert!(warning.place.row.is_some_and(|row| has_line(bytes, row)), "{warning}");
    }
    assert_eq!(records.is_empty(), report.rows_read() == 0);
    records.iter().for_each(check_record);

    if let Ok(text) = str::from_utf8(bytes)
        && !report.read.is_empty()
        && !text.starts_with('\u{FEFF}')
    {
        let rows = text.trim_end_matches(['\u{1A}', '\0']);
        let rows = rows.split(if text.contains('\n') { '\n' } else { '\r' });
        let is_data = |row: &&str| {
            let kind = row.split('|').next().unwrap_or_default().trim();
            ["IMAGE", "PARTN", "RLTNSHP"].iter().any(|it| it.eq_ignore_ascii_case(kind))
        };
        assert!(report.rows_read() + report.rows_left_out() >= rows.filter(is_data).count());

        let units = "\u{FEFF}".encode_utf16().chain(text.encode_utf16());
        let saved_again: Vec<u8> = units.flat_map(u16::to_le_bytes).collect();
        let again = read_index(name, &saved_again, &IMAGES).expect("UTF-16 should be read too");
        assert_eq!(again.0, records);
    }
    !records.is_empty()
}

fn check_record(record: &Draft) {
    let view = VIEWS.get(record.view).expect("a record should be of a view");
    let entity = view.binding().schema().entities.iter().find(|it| it.name == record.record);
    let attributes = &entity.expect("the view should have such records").attributes;
    let mut marking = Marking::read("");
    let mut is_restricted = false;
    for (name, field) in &record.fields {
        assert!(attributes.iter().any(|it| it.name == *name), "no place for {name}");
        let Field::Text(text) = field else { continue };
        match *name {
            "dist" | "distribution" => marking = Marking::read(text),
            "foreign" | "nuclear" | "export_control" => {
                is_restricted |= text.eq_ignore_ascii_case("Y");
            }
            "rights" | "data_rights" => is_restricted |= text.eq_ignore_ascii_case("L"),
            _ => {}
        }
    }
    assert!(!(is_restricted && marking.is_public()), "marked as public: {record:?}");
}
