//! What the rows of each file mean.

use pdml_toolkit::identifier::{IdentifierError, is_rounded, tidy};

use super::item::{CANCELLED, Fact};
use super::layout::Subject;
use super::niin::{Classes, Niin};
use super::row::Row;
use super::sorter::Sorter;
use crate::reader::error::quoted;
use crate::reader::{Entry, EntryKind, ReadError, Sink};

/// Takes down what a row says about items, to be joined with what other files say.
pub fn note(row: &mut Row, sorter: &mut Sorter, classes: &mut Classes) -> Result<(), ReadError> {
    if row.subject() == Subject::Cancellations {
        return cancellation(row, sorter, classes);
    }
    let Some((niin, class)) = row.niin("NIIN") else { return Ok(()) };
    classes.mention(niin, class);
    match row.subject() {
        Subject::Items => item(row, niin, sorter, classes),
        Subject::Standardization => standardization(row, niin, sorter, classes),
        Subject::Management => {
            let (price, date) = (&row.price(), &row.date("EFFECTIVE_DATE"));
            let (unit, source) = (&row.text("UI"), &row.text("SOS"));
            sorter.add(niin, Fact::Management { price, date, unit, source })
        }
        Subject::Acquisition => sorter
            .add(niin, Fact::Acquisition { method: &row.text("AMC"), suffix: &row.text("AMSC") }),
        _ => sorter.add(niin, Fact::Codes { inc: &row.name_code(), demil: &row.text("DMIL") }),
    }
}

fn item(
    row: &mut Row,
    niin: Niin,
    sorter: &mut Sorter,
    classes: &mut Classes,
) -> Result<(), ReadError> {
    let class = row.class("FSC");
    classes.state(niin, class);
    let nsn = &class.map(|class| niin.spelt(Some(class))).unwrap_or_default();
    let (name, source) = (&row.text("ITEM_NAME"), &row.text("SOS"));
    sorter.add(niin, Fact::Identity { nsn, name, inc: &row.name_code(), source })?;

    // The numbers that were cancelled in this one's favour.
    let list = row.text("CANCELLED_NIIN");
    for text in list.split([',', ';', '|', ' ']).filter(|text| !text.is_empty()) {
        // Only a number that stands alone can have lost its zeros in a spreadsheet.
        match Niin::parse(text).ok().filter(|_| text.len() >= 9 || text == list) {
            Some((old, _)) if old == niin => {}
            Some((old, class)) => {
                classes.mention(old, class);
                sorter.add(old, Fact::Status(CANCELLED))?;
                sorter.add(old, Fact::Replacement { by: niin, reason: CANCELLED, date: "" })?;
            }
            None => row.warn(format!("CANCELLED_NIIN: {} is no NIIN", quoted(text))),
        }
    }
    Ok(())
}

/// `NIIN` is the number to use. All the other columns are about the cancelled one.
fn cancellation(
    row: &mut Row,
    sorter: &mut Sorter,
    classes: &mut Classes,
) -> Result<(), ReadError> {
    let code = row.text("NIIN_STAT_CD");
    let stated = status(&code).filter(|status| status.starts_with(CANCELLED));
    let names_itself = stated.is_some() && row.text("CANCELLED_NIIN").is_empty();
    let Some((old, class)) = row.niin(if names_itself { "NIIN" } else { "CANCELLED_NIIN" }) else {
        return Ok(());
    };
    classes.mention(old, row.class("CANCELLED_NIIN_FSC").or(class));
    sorter.add(old, Fact::Status(stated.unwrap_or(CANCELLED)))?;
    sorter.add(old, Fact::Codes { inc: "", demil: &row.text("DEMIL") })?;
    match other_number(row, "NIIN", classes).filter(|&new| new != old) {
        Some(by) => {
            let reason = if code == "7" { "duplicate" } else { CANCELLED };
            sorter.add(old, Fact::Replacement { by, reason, date: &row.date("EFF_DATE") })
        }
        None => Ok(()),
    }
}

fn standardization(
    row: &mut Row,
    niin: Niin,
    sorter: &mut Sorter,
    classes: &mut Classes,
) -> Result<(), ReadError> {
    let code = row.text("NIIN_STAT_CD");
    match status(&code) {
        Some(status) => sorter.add(niin, Fact::Status(status))?,
        None if code.is_empty() => {}
        None => sorter.add(niin, Fact::Status(&format!("NIIN status {code}")))?,
    }
    let Some(other) = other_number(row, "RELATED_NSN", classes).filter(|&other| other != niin)
    else {
        return Ok(());
    };
    // The item standardization code says which of the two is still bought.
    let (old, by) = match row.text("ISC").to_ascii_uppercase().as_str() {
        "3" | "E" => (niin, other),
        "1" | "B" => (other, niin),
        code => {
            let code = quoted(code);
            row.warn(format!(
                "ISC {code} does not say which number replaces which, so neither does"
            ));
            return Ok(());
        }
    };
    let date = &row.date("DT_STDZN_DEC");
    sorter.add(old, Fact::Replacement { by, reason: "standardization", date })
}

fn other_number(row: &mut Row, column: &str, classes: &mut Classes) -> Option<Niin> {
    let text = row.text(column);
    if text.bytes().all(|byte| byte == b'0') {
        return None;
    }
    let Ok((niin, class)) = Niin::parse(&text) else {
        row.warn(format!("{column}: {} is no stock number, and was read as empty", quoted(&text)));
        return None;
    };
    classes.mention(niin, class);
    Some(niin)
}

/// What a NIIN status code means.
fn status(code: &str) -> Option<&'static str> {
    Some(match code {
        "0" => "active",
        "1" => "active, not procurable",
        "3" | "5" | "7" => CANCELLED,
        "4" | "8" => "cancelled without replacement",
        "6" => "inactive",
        "9" => "to be cancelled",
        _ => return None,
    })
}

/// Gives the entry of a row that needs no other.
pub fn emit(row: &mut Row, classes: &Classes, sink: &mut dyn Sink) -> Result<(), ReadError> {
    let emit = &mut |kind, values: &[&str]| sink.entry(Entry { kind, values });
    let emitted = match row.subject() {
        Subject::Companies => organization(row, emit),
        Subject::References => reference(row, classes, emit),
        _ => characteristic(row, classes, emit),
    };
    emitted.unwrap_or(Ok(()))
}

fn nsn(row: &mut Row, classes: &Classes) -> Option<String> {
    Some(match row.niin("NIIN")? {
        (niin, None) => classes.nsn(niin),
        (niin, class) => niin.spelt(class),
    })
}

fn characteristic<T>(
    row: &mut Row,
    classes: &Classes,
    emit: impl FnOnce(EntryKind, &[&str]) -> T,
) -> Option<T> {
    let nsn = nsn(row, classes)?;
    let (code, reply) = (row.text("MRC"), row.text("CLEAR_TEXT_REPLY"));
    let requirement = row.text("REQUIREMENTS_STATEMENT");
    let requirement = if requirement.is_empty() { &code } else { &requirement };
    if requirement.is_empty() || reply.is_empty() {
        return row.leave_out("it has no requirement or no reply");
    }
    Some(emit(EntryKind::Characteristic, &[&nsn, requirement, &reply, &code]))
}

fn reference<T>(
    row: &mut Row,
    classes: &Classes,
    emit: impl FnOnce(EntryKind, &[&str]) -> T,
) -> Option<T> {
    let nsn = nsn(row, classes)?;
    let part = tidy(&row.text("PART_NUMBER"));
    if part.is_empty() {
        return row.leave_out("it has no PART_NUMBER");
    }
    if part.contains('+') && is_rounded(&part) {
        return row.leave_out(format!("PART_NUMBER: {}", IdentifierError::Rounded(part)));
    }
    let (cage, mut remarks) = (row.cage(), String::new());
    let stated = if cage.is_none() { row.text("CAGE_CODE") } else { "".into() };
    if !stated.is_empty() {
        remarks = format!("The CAGE code is given as {}", quoted(&stated));
        row.warn(format!("{} is no CAGE code, so the part has none", quoted(&stated)));
    }
    let cage = cage.as_ref().map_or("", |cage| cage.as_str());
    let (category, variation) = (row.text("RNCC"), row.text("RNVC"));
    Some(emit(EntryKind::Reference, &[&nsn, cage, &part, &category, &variation, &remarks]))
}

fn organization<T>(row: &mut Row, emit: impl FnOnce(EntryKind, &[&str]) -> T) -> Option<T> {
    let Some(cage) = row.cage() else {
        return row.leave_out(format!("{} is no CAGE code", quoted(&row.text("CAGE_CODE"))));
    };
    let region = format!("{} {}", row.text("STATE_PROVINCE"), row.text("ZIP_POSTAL_ZONE"));
    let (city, country) = (row.text("CITY"), row.text("COUNTRY"));
    let mut address = vec![&*city, region.trim(), &country];
    address.retain(|line| !line.is_empty());
    let (name, status) = (row.text("COMPANY"), row.text("CAGE_STATUS"));
    Some(emit(EntryKind::Company, &[cage.as_str(), &name, &address.join(", "), &status]))
}
