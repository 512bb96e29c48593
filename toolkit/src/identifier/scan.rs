//! What a scanner types for the Data Matrix of a UII label: an ISO/IEC 15434 message in format 05
//! (GS1), 06 (data identifiers) or 12 (text element identifiers, once called DD).

use super::{Cage, IdentifierError, PartNumber, Query, Serial, StockNumber, UnitName, tidy};

const HEADER: &str = "[)>";
/// Every separator is read as this one.
const GS: &str = "\u{1D}";

/// RS, GS and EOT: the character, its name, its picture, its sign in code page 437, and its key.
const SEPARATORS: [(char, &str, char, char, &str); 3] = [
    ('\u{1E}', "RS", '\u{241E}', '\u{25B2}', "^^"),
    ('\u{1D}', "GS", '\u{241D}', '\u{2194}', "^]"),
    ('\u{04}', "EOT", '\u{2404}', '\u{2666}', "^D"),
];

#[derive(Clone, Copy, PartialEq)]
enum Field {
    Cage,
    /// With the code of its agency before it.
    Enterprise,
    Duns,
    Dodaac,
    Part,
    /// The number that the part has had since it was modified.
    CurrentPart,
    Lot,
    Serial,
    CageAndSerial,
    Uii,
    StockNumber,
}

const APPLICATION_IDENTIFIERS: [(&str, Field); 7] = [
    ("8002", Field::Uii),
    ("8003", Field::Uii),
    ("8004", Field::Uii),
    ("7001", Field::StockNumber),
    ("240", Field::CurrentPart),
    ("01", Field::Part),
    ("21", Field::Serial),
];

const DATA_IDENTIFIERS: [(&str, Field); 13] = [
    ("17V", Field::Cage),
    ("18V", Field::Enterprise),
    ("12V", Field::Duns),
    ("7L", Field::Dodaac),
    ("1P", Field::Part),
    ("30P", Field::CurrentPart),
    ("1T", Field::Lot),
    ("S", Field::Serial),
    ("18S", Field::CageAndSerial),
    ("25S", Field::Uii),
    ("22S", Field::Uii),
    ("I", Field::Uii),
    ("N", Field::StockNumber),
];

const TEXT_IDENTIFIERS: [(&str, Field); 15] = [
    ("MFR ", Field::Cage),
    ("CAG ", Field::Cage),
    ("SPL ", Field::Cage),
    ("DUN ", Field::Duns),
    ("PNO ", Field::Part),
    ("PNR ", Field::CurrentPart),
    ("LOT ", Field::Lot),
    ("LTN ", Field::Lot),
    ("SER ", Field::Serial),
    ("SEQ ", Field::Serial),
    ("UCN ", Field::Serial),
    ("USN ", Field::CageAndSerial),
    ("UST ", Field::CageAndSerial),
    ("UID ", Field::Uii),
    ("NSN ", Field::StockNumber),
];

/// What follows the header, if `text` is a label. Some scanners put the symbology's code first.
pub(super) fn message(text: &str) -> Option<&str> {
    let text = text.trim();
    let coded = text.strip_prefix("]d").and_then(|rest| rest.get(1..));
    coded.unwrap_or(text).strip_prefix(HEADER)
}

/// A scanned label with pictures in place of its control characters. It reads as the same label.
pub fn printable(text: &str) -> String {
    let picture = |c: char| SEPARATORS.iter().find(|it| it.0 == c).map_or(c, |it| it.2);
    if message(text).is_some() { text.chars().map(picture).collect() } else { text.to_owned() }
}

pub(super) fn read(message: &str) -> Result<Query, IdentifierError> {
    let message = with_separators(message);
    let mut query = Query { is_label: true, ..Query::default() };
    let message = message.trim_start_matches(|c: char| !c.is_alphanumeric());
    let (format, data) = message.split_at_checked(2).ok_or(IdentifierError::NotALabel)?;
    // Whatever follows the format is this scanner's stand-in for GS.
    let stand_in = data.chars().next().filter(|c| !c.is_alphanumeric());
    let mut data = data.to_owned();
    if let Some(stand_in) = stand_in {
        data = data.trim_end_matches(|c: char| !c.is_alphanumeric()).replace(stand_in, GS);
    }
    match (format, stand_in) {
        ("05", Some(_)) => add(&fields(&data, &APPLICATION_IDENTIFIERS), false, &mut query),
        ("05", None) => {
            // A trade item's number has a fixed length.
            let pair = data.split_at_checked(16).filter(|_| data.starts_with("01"));
            let data = pair.map_or(data.clone(), |(item, rest)| [item, rest].join(GS));
            add(&fields(&data, &APPLICATION_IDENTIFIERS), false, &mut query);
        }
        ("06", Some(_)) => add(&fields(&data, &DATA_IDENTIFIERS), false, &mut query),
        ("06", None) => {
            let readings = divided(&data);
            for reading in &readings {
                add(&fields(reading, &DATA_IDENTIFIERS), readings.len() > 1, &mut query);
            }
        }
        ("12" | "DD", _) => {
            for (name, _) in TEXT_IDENTIFIERS {
                if stand_in == Some(' ') {
                    data =
                        data.replace(&format!("{GS}{}{GS}", name.trim()), &format!("{GS}{name}"));
                } else if stand_in.is_none() {
                    data = data.replace(name, &format!("{GS}{name}"));
                }
            }
            add(&fields(&data, &TEXT_IDENTIFIERS), false, &mut query);
        }
        _ => {}
    }
    if query.keys().is_empty() { Err(IdentifierError::NotALabel) } else { Ok(query) }
}

fn with_separators(message: &str) -> String {
    let mut text = message.to_uppercase();
    for (control, name, picture, sign, key) in SEPARATORS {
        let code = u32::from(control);
        let named = ["<>", "{}", "[]", "()"].map(|it| format!("{}{name}{}", &it[..1], &it[1..]));
        let coded = [
            format!("\\X{code:02X}"),
            format!("\\U{code:04X}"),
            format!("<0X{code:02X}>"),
            format!("%{code:02X}"),
            format!("~D{code:03}"),
            format!("~{code:03}"),
            key.to_owned(),
        ];
        for stand_in in named.iter().chain(&coded) {
            text = text.replace(stand_in, GS);
        }
        text = text.replace([control, picture, sign], GS);
    }
    text
}

fn fields(data: &str, known: &[(&str, Field)]) -> Vec<(Field, String)> {
    let field = |element: &str| {
        known.iter().find_map(|(name, field)| Some((*field, tidy(element.strip_prefix(name)?))))
    };
    data.split(GS).filter_map(field).filter(|(_, value)| !value.is_empty()).collect()
}

/// Each way to put back the separators of format 06, which a browser's text field may have dropped.
fn divided(data: &str) -> Vec<String> {
    let enterprise = [("17V", 8), ("18VD", 9), ("18VUN", 14), ("12V", 12), ("7L", 8)];
    let length = enterprise.iter().find(|(name, _)| data.starts_with(name)).map_or(0, |it| it.1);
    let Some((enterprise, rest)) = data.split_at_checked(length) else { return Vec::new() };
    if !rest.starts_with("1P") && !rest.starts_with("1T") {
        return vec![[enterprise, rest].join(GS)];
    }
    let before_serial = |(at, _)| [enterprise, &rest[..at], &rest[at..]].join(GS);
    rest.match_indices('S').filter(|(at, _)| *at > 2).map(before_serial).collect()
}

fn add(fields: &[(Field, String)], is_guess: bool, query: &mut Query) {
    let get = |field: Field| fields.iter().find(|it| it.0 == field).map(|it| it.1.as_str());
    let joined = get(Field::CageAndSerial).and_then(|both| both.split_at_checked(5));
    let cage = get(Field::Cage)
        .or(joined.map(|(cage, _)| cage))
        .or_else(|| get(Field::Enterprise)?.strip_prefix('D'))
        .and_then(|code| Cage::parse(code).ok());
    let serial = get(Field::Serial).or(joined.map(|(_, serial)| serial));
    let stock_number = get(Field::StockNumber).and_then(|number| StockNumber::parse(number).ok());
    let parts: Vec<&str> = [Field::Part, Field::CurrentPart].into_iter().filter_map(get).collect();

    let enterprise = (cage.as_ref().map(|cage| format!("D{cage}")))
        .or_else(|| get(Field::Duns).map(|duns| format!("UN{duns}")))
        .or_else(|| get(Field::Dodaac).map(|dodaac| format!("LD{dodaac}")))
        .or_else(|| get(Field::Enterprise).map(str::to_owned));
    let within = get(Field::Part).or(get(Field::Lot)).unwrap_or_default();
    let built =
        enterprise.zip(serial).map(|(enterprise, serial)| [&enterprise, within, serial].concat());
    // A property book may hold the whole UII where others hold the serial.
    query.serials.extend(get(Field::Uii).or(built.as_deref()).and_then(Serial::stated));

    if let Some(serial) = serial {
        let parts = if parts.is_empty() { vec![""] } else { parts };
        let units = parts.iter().filter_map(|part| UnitName::new(cage.as_ref(), part, serial));
        let stocked = |unit| UnitName { stock_number: stock_number.clone(), is_guess, ..unit };
        query.units.extend(units.map(stocked));
    } else if let Some(uii) = get(Field::Uii) {
        query.units.extend(UnitName::concatenated(uii));
    } else {
        let numbers = parts.into_iter().filter_map(PartNumber::new);
        query.parts.extend(numbers.map(|number| (cage.clone(), number)));
        query.stock_numbers.extend(stock_number);
    }
}
