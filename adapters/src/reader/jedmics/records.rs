//! The records that an IMAGE row gives.

use std::path::PathBuf;

use pdml_toolkit::protocol::location_of;

use super::row::Image;
use crate::reader::Draft;
use crate::reader::drawings::unpadded;

const MONTHS: [&str; 12] =
    ["JAN", "FEB", "MAR", "APR", "MAY", "JUN", "JUL", "AUG", "SEP", "OCT", "NOV", "DEC"];

/// Years of two digits from this one on are in the 1900s.
const FIRST_YEAR: u16 = 40;

/// A `jedmics` record for a drawing; `dip1` records for what that view would take for one.
pub(super) fn of(image: &Image, marking: &str, file: Option<&(String, PathBuf)>) -> Vec<Draft> {
    let (document, field) = (image.document(), |number| image.field(number));
    let elsewhere = || if field(44).is_empty() { field(43) } else { field(44) }.to_owned();
    let location = file.map_or_else(elsewhere, |(name, _)| location_of(name));
    let size = file.and_then(|(_, path)| path.metadata().ok());
    let size = size.map(|it| it.len().to_string()).unwrap_or_default();
    let (name, date) = (image.file_name(), date(field(7)));
    let [sheet, sheets, frame, frames, file_type] = [9, 10, 12, 13, 14].map(field).map(unpadded);
    let format = match (field(15), file_type) {
        ("", "1") if !field(22).eq_ignore_ascii_case("tif") => "C4",
        ("", "2") => "IGES",
        ("", "3") => "CGM",
        ("", "8") => "CALS",
        ("", "1" | "20") => "TIFF",
        (stated, _) => stated,
    };
    let file = [("file_name", &*name), ("file_size", &size), ("frame", frame)];
    let export = [("export_control", image.export_control())];

    if document.is_drawing() {
        let own = [
            ("drawing_number", &*document.number),
            ("cage_code", &document.cage),
            ("drawing_type", field(4)),
            ("drawing_size", field(5)),
            ("revision", &document.revision),
            ("revision_date", &date),
            ("title", field(8)),
            ("sheet", &[sheet, field(48)].concat()),
            ("number_sheets", sheets),
            ("sheet_revision", field(11)),
            ("number_frames", frames),
            ("file_type", file_type),
            ("file_type_format", format),
            ("file_type_source_flavor", field(16)),
            ("file_type_dest_flavor", field(17)),
            ("extension", field(22)),
            ("security", field(27)),
            ("rights", field(28)),
            ("foreign", field(29)),
            ("nuclear", field(30)),
            ("safety", field(31)),
            ("contl_code", field(35)),
            ("dist", &image.marking()),
            ("physical_location", &location),
        ];
        return vec![Draft::of("jedmics", "jedmics", &[&own[..], &file, &export].concat())];
    }
    let record = |name, own: &[(&'static str, &str)]| {
        Draft::of("dip1", name, &[&document.fields(), own, &[("distribution", marking)]].concat())
    };
    let held = [
        ("sheet_number", sheet),
        ("file_format", format),
        ("location", &location),
        ("security_level", field(27)),
        ("data_rights", field(28)),
    ];
    vec![
        record(
            "document",
            &[("title", field(8)), ("revision_date", &date), ("sheet_count", sheets)],
        ),
        record("sheet", &[("sheet_number", sheet), ("sheet_size", field(5))]),
        record("file", &[&held[..], &file, &export].concat()),
    ]
}

/// `27-JUN-96:15:50:59` as `1996-06-27`. Any other spelling stays as it is.
fn date(text: &str) -> String {
    let read = || {
        let mut parts = text.split(':').next()?.split('-');
        let (day, month, year) = (parts.next()?.parse::<u8>().ok()?, parts.next()?, parts.next()?);
        let month = MONTHS.iter().position(|name| name.eq_ignore_ascii_case(month))? + 1;
        let year = match (year.len(), year.parse::<u16>().ok()?) {
            (4, year) => year,
            (2, year @ FIRST_YEAR..) => 1900 + year,
            (2, year) => 2000 + year,
            _ => return None,
        };
        Some(format!("{year}-{month:02}-{day:02}"))
    };
    read().unwrap_or_else(|| text.to_owned())
}
